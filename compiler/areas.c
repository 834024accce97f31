/* An area or live block: its properties, its text and its speech. */
#include <string.h>

#include "base/message.h"
#include "base/unicode.h"
#include "compiler/blocks.h"

enum { MARK_MAX_BYTES = 32 };

/* What is learnt about an area's fonts while its text is encoded. */
struct font_watch {
    struct bxc_pass *pass;
    const struct bxc_area *area;
    struct bxc_name last;         /* to have drawn something */
    struct bxc_absent_font first; /* of a known height */
    bool mixed;
};

static void complain(struct bxc_pass *pass, const struct bxc_letter *letter, int warning,
                     const char *message)
{
    if (bxc_pass_stopped(pass))
        return;
    if (warning == BXC_AN_ERROR)
        bxc_error_at(pass->diagnostics, bxc_letter_place(letter), "%s", message);
    else
        bxc_warn_at(pass->diagnostics, (enum bxc_warning)warning, bxc_letter_place(letter), "%s",
                    message);
}

static void on_complaint(void *context, const struct bxc_letter *letter, int warning,
                         const char *message)
{
    complain(((struct font_watch *)context)->pass, letter, warning, message);
}

/* The protocol document allows the card's own wrapping only with one size of font. */
static void check_height(struct font_watch *watch, const struct bxc_letter *letter,
                         struct bxc_absent_font font)
{
    bool wraps = watch->area->wrap == BXC_WRAP_AUTO;

    if (watch->first.cell.height_px == 0)
        watch->first = font;
    if (watch->mixed || font.cell.height_px == watch->first.cell.height_px)
        return;
    watch->mixed = true;

    const char *message = bxc_arena_message(
        &watch->pass->scratch,
        "fonts of different heights in one area: %s is %u px and %s is %u px; %s", font.name.text,
        font.cell.height_px, watch->first.name.text, watch->first.cell.height_px,
        wraps ? _("name both with 'font', or say 'wrap manual'")
              : _("their baselines may not line up"));
    if (message != nullptr)
        complain(watch->pass, letter, wraps ? BXC_AN_ERROR : BXC_WARN_MIXED_FONTS, message);
}

static void check_k_font(struct bxc_pass *pass, const struct bxc_letter *letter,
                         struct bxc_name name)
{
    const struct bxc_model *model = pass->setup->panel.model;
    struct bxc_absent_font font;

    bxc_setup_describe_font(pass->setup, name, &font);
    if (model != nullptr && model->generation == 5)
        bxc_warn_at(pass->diagnostics, BXC_WARN_UNKNOWN_FONT, bxc_letter_place(letter),
                    "a %s has no K fonts; 'typeface' draws any script", model->name);
    else if (bxc_setup_font(pass->setup, name) == nullptr)
        bxc_warn_at(pass->diagnostics, BXC_WARN_UNKNOWN_FONT, bxc_letter_place(letter),
                    "K fonts have no default size, so %s is taken as %ux%u; declare it with: font "
                    "%s { size WxH }",
                    name.text, font.cell.width_px, font.cell.height_px, name.text);
}

static void check_font(struct font_watch *watch, const struct bxc_letter *letter,
                       struct bxc_name name)
{
    struct bxc_diagnostics *diagnostics = watch->pass->diagnostics;
    struct bxc_absent_font font;

    if (name.text[0] == 'K')
        check_k_font(watch->pass, letter, name);
    else if (bxc_setup_describe_font(watch->pass->setup, name, &font))
        check_height(watch, letter, font);
    else
        bxc_warn_at(
            diagnostics, BXC_WARN_UNKNOWN_FONT, bxc_letter_place(letter),
            "the size of %s is not known, so it is taken as %ux%u; declare it with: font %s "
            "{ size WxH }",
            name.text, font.cell.width_px, font.cell.height_px, name.text);
}

static void on_use(void *context, const struct bxc_letter *letter, struct bxc_name file,
                   uint16_t code)
{
    struct font_watch *watch = context;

    if (code != 0)
        bxc_note_glyph(watch->pass, file, code, bxc_letter_place(letter));
    if (bxc_name_equal(file, watch->last))
        return;
    watch->last = file;
    bxc_pass_use(watch->pass, file);
    if (bxc_name_kind(file) == BXC_FILE_FONT)
        check_font(watch, letter, file);
}

static void read_fonts(struct bxc_pass *pass, const struct bxc_node *node,
                       struct bxc_area_block *compiled, struct bxc_buffer *prefix)
{
    char letters[4] = "";

    for (const struct bxc_argument *at = node->arguments; at != nullptr; at = at->next) {
        struct bxc_name name;

        if (!bxc_pass_name(pass, at, BXC_FILE_FONT, _("a font's name, such as E001 or O001"),
                           &name))
            return;
        if (strchr(letters, name.text[0]) != nullptr) {
            bxc_error_at(
                pass->diagnostics, at->place,
                "an area starts with one E font and one O font; \\F in its text changes them");
            return;
        }
        if (strchr(letters, 'K') != nullptr)
            bxc_warn_at(pass->diagnostics, BXC_WARN_UNKNOWN_FONT, at->place,
                        "%s ends the K font before the text begins; name the K font last",
                        name.text);
        letters[strlen(letters)] = name.text[0];
        if (name.text[0] == 'E')
            compiled->style.narrow_font = name;
        else if (name.text[0] == 'O')
            compiled->style.wide_font = name;
        bxc_put_format(prefix, "\\F%s", name.text);
    }
}

static void read_style(struct bxc_pass *pass, struct bxc_area_block *compiled)
{
    const struct bxc_node *fonts = bxc_node_first(compiled->block, "font");
    struct bxc_buffer prefix = {};
    struct bxc_error error;
    int color;

    compiled->style = (struct bxc_text_style){{"E000"}, {"O000"}, BXC_RED};
    if (fonts != nullptr)
        read_fonts(pass, fonts, compiled, &prefix);
    if (bxc_pass_word(pass, compiled->block, "color", bxc_color_words, &color)) {
        compiled->style.color = (enum bxc_color)color;
        bxc_put_color_escape(&prefix, compiled->style.color);
        if (bxc_setup_check_color(pass->setup, compiled->style.color, &error) != BXC_OK)
            bxc_error_at(pass->diagnostics, bxc_node_place_of(compiled->block, "color"), "%s",
                         error.message);
    }
    compiled->prefix = bxc_source_share(pass->source, bxc_buffer_bytes(&prefix));
    bxc_source_release(pass->source, &prefix);
}

static void fail_after_text(struct bxc_pass *pass, const char *keyword,
                            const struct bxc_argument *extra)
{
    struct bxc_bytes typed = bxc_bytes_from(extra->place.file->text, extra->place.offset);
    size_t size = 0;
    uint32_t character;

    bxc_utf8_next(typed, &size, &character);
    if (!extra->quoted && (extra->text[0] == ',' || extra->text[0] == '.'))
        bxc_error_at(pass->diagnostics, extra->place,
                     "'%.*s' cannot follow a string: a statement ends with ';' or a new line",
                     (int)size, (const char *)typed.data);
    else
        bxc_error_at(pass->diagnostics, extra->place,
                     "'%s' takes one string; write \\\" for a quote inside it", keyword);
}

/* text: "text" ( string | word with a variable ) */
static void expand(struct bxc_pass *pass, const struct bxc_text_job *job,
                   const struct bxc_node *block, const char *keyword)
{
    for (const struct bxc_node *node = bxc_node_first(block, keyword);
         node != nullptr && !bxc_pass_stopped(pass); node = bxc_node_next(node)) {
        const struct bxc_argument *text = node->arguments;

        if (text != nullptr && !text->quoted && (!node->has_variables || text->next != nullptr))
            bxc_error_at(pass->diagnostics, bxc_node_value_place(node),
                         "text goes in double quotes");
        else if (text != nullptr && text->next != nullptr)
            fail_after_text(pass, keyword, text->next);
    }
    bxc_letters_expand(job, block, keyword);
    pass->character_count += pass->letters.size / sizeof(struct bxc_letter);
    if (pass->character_count > BXC_PASS_MAX_CHARACTERS && !pass->over_limit) {
        pass->over_limit = true;
        bxc_error_at(pass->diagnostics, block->place,
                     "too much text: the limit for all areas is %d million characters",
                     BXC_PASS_MAX_CHARACTERS >> 20);
    }
}

static struct bxc_bytes keep(struct bxc_pass *pass, struct bxc_buffer *text)
{
    struct bxc_bytes copy = bxc_arena_copy(&pass->scratch, bxc_buffer_bytes(text));

    bxc_source_release(pass->source, text);
    return copy;
}

static void ignore_complaint([[maybe_unused]] void *context, const struct bxc_letter *,
                             [[maybe_unused]] int warning, [[maybe_unused]] const char *message)
{
}

/* Makes a typeface's template the text that is rendered, and replaces it with the card text of its
 * stand-ins. Whatever was wrong with those has been said of the source's own text. */
static void adopt_template(struct bxc_pass *pass, struct bxc_text_job job,
                           struct bxc_area_block *compiled, struct bxc_buffer *text)
{
    struct bxc_node *nodes = bxc_arena_alloc(&pass->source->arena, 2, sizeof *nodes);
    struct bxc_argument *argument = bxc_arena_alloc(&pass->source->arena, 1, sizeof *argument);
    const char *copy = (const char *)bxc_source_share(pass->source, bxc_buffer_bytes(text)).data;

    bxc_buffer_truncate(text, 0);
    if (nodes == nullptr || argument == nullptr || copy == nullptr)
        return;
    *argument = (struct bxc_argument){copy, .place = bxc_node_place_of(compiled->block, "text")};
    nodes[1] = (struct bxc_node){"text", .arguments = argument};
    nodes[0] = (struct bxc_node){"live", .children = &nodes[1]};
    compiled->texts = nodes;
    compiled->prefix = (struct bxc_bytes){};
    job.alphabet = compiled->alphabet;
    job.complain = ignore_complaint;
    job.use = nullptr;
    bxc_letters_expand(&job, compiled->texts, "text");
    bxc_letters_encode(&job, compiled->style, text);
}

static void compile_text(struct bxc_pass *pass, struct bxc_text_job job,
                         struct bxc_area_block *compiled)
{
    const struct bxc_node *typeface = bxc_node_first(compiled->block, "typeface");
    struct bxc_buffer text = {};

    job.use = on_use;
    job.shaped = typeface != nullptr;
    expand(pass, &job, compiled->block, "text");
    if (typeface == nullptr) {
        bxc_put_bytes(&text, compiled->prefix);
        bxc_letters_encode(&job, compiled->style, &text);
    } else if (typeface->arguments != nullptr && compiled->placed) {
        bxc_compile_typeface(pass, typeface, &job, compiled, &text);
        if (compiled->live != nullptr)
            adopt_template(pass, job, compiled, &text);
    }
    compiled->area.text = keep(pass, &text);
}

/* Warns of settings that need another statement, which a live area may have in any `when`. */
static void check_companions(struct bxc_pass *pass, const struct bxc_area_block *compiled)
{
    static const char *const pairs[][2] = {
        {"voice", "speak"},         {"volume", "speak"},        {"speech-speed", "speak"},
        {"speech-repeat", "speak"}, {"characters", "typeface"},
    };
    const struct bxc_node *whole = compiled->live != nullptr ? compiled->live : compiled->block;

    for (size_t i = 0; i < BXC_COUNT(pairs); i++) {
        const struct bxc_node *node = bxc_node_first(compiled->block, pairs[i][0]);

        if (node != nullptr && !bxc_node_may_have(whole, pairs[i][1]))
            bxc_warn_at(pass->diagnostics, BXC_WARN_NO_EFFECT, node->place,
                        "'%s' has no effect without '%s'", pairs[i][0], pairs[i][1]);
    }
}

static void compile_speech(struct bxc_pass *pass, struct bxc_text_job job,
                           struct bxc_area_block *compiled)
{
    const struct bxc_node *block = compiled->block;
    const struct bxc_node *speak = bxc_node_first(block, "speak");
    const struct bxc_model *model = pass->setup->panel.model;
    struct bxc_speech *speech = &compiled->area.speech;
    struct bxc_buffer text = {};

    if (speak == nullptr)
        return;
    if (model != nullptr && !model->speech)
        bxc_error_at(pass->diagnostics, speak->place,
                     "a %s has no speech; the models whose names end in -YY do", model->name);
    /* With a typeface the area's own text is pictures, so the card is given the words as well. */
    speech->mode = speak->arguments == nullptr && bxc_node_first(block, "typeface") == nullptr
                       ? BXC_SPEAK_AREA_TEXT
                       : BXC_SPEAK_OWN_TEXT;
    if (speech->mode == BXC_SPEAK_AREA_TEXT)
        return;
    job.card_only = true;
    expand(pass, &job, block, bxc_spoken_keyword(block));
    bxc_letters_encode(&job, compiled->style, &text);
    speech->text = keep(pass, &text);
}

/* Older firmware has no extension bytes, so they go out only when they are asked for. */
static uint8_t extension_size_of(const struct bxc_node *block)
{
    if (bxc_node_first(block, "letter-spacing") != nullptr)
        return 2;
    return bxc_node_first(block, "direction") != nullptr;
}

static bool is_showable(struct bxc_pass *pass, struct bxc_bytes text, bool by_card)
{
    for (size_t offset = 0; offset < text.size;) {
        uint32_t character;

        bxc_utf8_next(text, &offset, &character);
        if (character == '\\' ||
            (by_card && bxc_codec_encode(&pass->source->codec, BXC_GB2312, character) == 0))
            return false;
    }
    return true;
}

static const char *read_mark(struct bxc_pass *pass, const struct bxc_node *block)
{
    const struct bxc_node *node = bxc_node_first(block, "overflow");
    const char *mark =
        node != nullptr && node->arguments != nullptr ? bxc_pass_value(pass, node) : nullptr;
    bool by_card =
        bxc_node_first(block, "typeface") == nullptr || bxc_node_first(block, "speak") != nullptr;
    struct bxc_error error;

    if (mark == nullptr)
        return "###";

    bool showable = is_showable(pass, bxc_bytes_of(mark), by_card);
    if (!showable && bxc_charset_check(BXC_GB2312, &error) != BXC_OK)
        bxc_error_at(pass->diagnostics, bxc_node_value_place(node), "%s", error.message);
    else if (mark[0] == '\0' || strlen(mark) > MARK_MAX_BYTES || !showable)
        bxc_error_at(pass->diagnostics, bxc_node_value_place(node),
                     "expected a short mark %swith no escapes, such as \"---\"",
                     by_card ? _("in ASCII or GB2312 ") : "");
    mark = (const char *)bxc_source_share(pass->source, bxc_bytes_of(mark)).data;
    return mark != nullptr ? mark : "";
}

struct bxc_area_block bxc_compile_area(struct bxc_pass *pass, const struct bxc_node *block,
                                       const struct bxc_node *live)
{
    struct bxc_area_block compiled = {block, .area = bxc_area_default(), .live = live,
                                      .texts = block};
    struct font_watch watch = {pass, .area = &compiled.area};
    struct bxc_text_job job = {
        pass->setup,
        &pass->source->codec,
        &pass->letters,
        pass->options->variables,
        .stand_ins = live != nullptr,
        .value_columns = BXC_TEXT_MAX_CHARACTERS,
        .complain = on_complaint,
        .context = &watch,
    };
    size_t failures = pass->diagnostics->failures;
    bool sound =
        bxc_pass_read_block(pass, block, bxc_area_properties,
                            live != nullptr ? bxc_live_properties : nullptr, &compiled.area);

    compiled.placed = sound && block->is_block && bxc_place_area(pass, block, &compiled.area);
    compiled.area.extension_size = extension_size_of(block);
    if (live != nullptr)
        compiled.mark = read_mark(pass, block);
    check_companions(pass, &compiled);
    read_style(pass, &compiled);
    compile_text(pass, job, &compiled);
    compile_speech(pass, job, &compiled);
    if (compiled.placed && pass->diagnostics->failures == failures)
        bxc_check_fit(pass, &compiled);
    return compiled;
}
