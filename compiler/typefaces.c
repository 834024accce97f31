/* Text in a typeface: each line becomes pictures, with the card's own fields between them. So are
 * a live area's values, which are spelt with an alphabet of pictures when they are known. */
#include <string.h>

#include "base/unicode.h"
#include "compiler/blocks.h"
#include "compiler/characters.h"
#include "compiler/drawn.h"
#include "fontgen/script.h"
#include "fontgen/typeface.h"
#include "layout/flow.h"

enum { DEFAULT_HEIGHT_PX = 16 };

/* A written line is a row of parts: stretches of text, and escapes that the card draws. */
struct part {
    size_t first, end;           /* its letters */
    struct bxc_text_style style; /* at its start */
    bool is_text;
    bool is_neutral; /* text with no letters, such as the colon of a clock */
    bool has_space;
    bool is_value; /* a live one, or some of the digits that it carries on */
    struct bxc_bytes card_text;
};

struct setter {
    struct bxc_pass *pass;
    const struct bxc_text_job *job;
    const struct bxc_area *area;
    struct bxc_typeface typeface;
    struct bxc_text_style style; /* of the text so far */
    struct bxc_text_style sent;  /* as the card has been told; no colour at first */
    enum bxc_color *colors;      /* of each letter; dark for those of an escape */
    struct bxc_buffer parts;     /* of the current line */
    struct bxc_buffer *out;

    bool live;
    struct bxc_repertoire repertoire; /* of a live area; empty unless it has values */
    unsigned value_colors;            /* a bit for each enum bxc_color */
};

/* ---- Pictures */

/* Appends the calls for a line, in strips that are no wider than the area: no source says what a
 * card does with a wider picture. */
static void put_line(struct setter *setter, const struct bxc_bitmap *line, struct bxc_buffer *out)
{
    struct bxc_pass *pass = setter->pass;
    size_t strip_px = setter->area->size.width_px;

    for (size_t x = 0; x < line->size.width_px; x += strip_px) {
        struct bxc_size size = {(uint16_t)BXC_MIN(strip_px, line->size.width_px - x),
                                line->size.height_px};
        struct bxc_buffer pixels = {};

        for (size_t y = 0; y < size.height_px; y++)
            bxc_put_bytes(&pixels, (struct bxc_bytes){line->pixels + y * line->size.width_px + x,
                                                      size.width_px});

        const struct bxc_drawn *drawn =
            bxc_drawn_share(pass->source, size, bxc_buffer_bytes(&pixels));
        bxc_source_release(pass->source, &pixels);
        if (drawn == nullptr)
            return;
        bxc_pass_use_drawn(pass, drawn);
        bxc_put_drawn_call(out, pass->setup->typeface_library, drawn);
    }
}

/* ---- Drawing a stretch of text */

/* A run for each letter, so that the run of a missing character is also its place. */
static struct bxc_paragraph paragraph_of(const struct setter *setter, const struct part *part,
                                         struct bxc_arena *arena, const struct bxc_letter ***places)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(setter->job, &count);
    struct bxc_text_run *runs = bxc_arena_alloc(arena, part->end - part->first, sizeof *runs);
    struct bxc_paragraph paragraph = {.runs = runs};
    struct bxc_buffer text = {};

    *places = bxc_arena_alloc(arena, part->end - part->first, sizeof **places);
    for (size_t i = part->first; i < part->end && runs != nullptr && *places != nullptr; i++) {
        if (setter->colors[i] == BXC_DARK)
            continue;
        bxc_buffer_truncate(&text, 0);
        bxc_put_utf8(&text, letters[i].character == '\t' ? ' ' : letters[i].character);
        (*places)[paragraph.run_count] = &letters[i];
        runs[paragraph.run_count++] = (struct bxc_text_run){
            bxc_arena_copy(arena, bxc_buffer_bytes(&text)), setter->colors[i]};
    }
    bxc_source_release(setter->pass->source, &text);
    return paragraph;
}

/* Fills in the part's card text, and says whether it reads from right to left. */
static bool draw(struct setter *setter, struct part *part, uint16_t wrap_px)
{
    struct bxc_pass *pass = setter->pass;
    struct bxc_arena arena = {};
    const struct bxc_letter **places;
    struct bxc_paragraph paragraph = paragraph_of(setter, part, &arena, &places);
    struct bxc_shaped_text shaped = {};
    struct bxc_buffer calls = {};
    struct bxc_error error;

    paragraph.wrap_px = wrap_px;
    paragraph.fit = setter->repertoire.count > 0 ? &setter->repertoire.fit : nullptr;
    if (paragraph.run_count > 0 && !bxc_pass_stopped(pass) &&
        bxc_pass_spend_letters(pass, paragraph.run_count, setter->typeface.height_px,
                               bxc_letter_place(places[0])) &&
        bxc_typeface_draw(&pass->source->fontgen, &setter->typeface, &paragraph, &arena, &shaped,
                          &error) != BXC_OK) {
        bxc_letter_complain(setter->job, places[shaped.missing != 0 ? shaped.missing_run : 0],
                            BXC_AN_ERROR, "%s", error.message);
        shaped.line_count = 0;
    }
    if (shaped.splits_number)
        bxc_warn_at(pass->diagnostics, BXC_WARN_SPLIT_NUMBER, bxc_letter_place(places[0]),
                    "a line ends inside a number; make the typeface smaller or the area wider");
    for (size_t i = 0; i < shaped.line_count; i++) {
        bxc_put_text(&calls, i > 0 ? "\\n" : "");
        put_line(setter, &shaped.lines[i], &calls);
    }
    part->card_text = bxc_arena_copy(&pass->scratch, bxc_buffer_bytes(&calls));
    bxc_source_release(pass->source, &calls);
    pass->scratch.failed |= arena.failed;
    bxc_arena_clear(&arena);
    return shaped.right_to_left;
}

/* ---- Lines */

static bool same_height(const void *context, struct bxc_name, struct bxc_size *cell)
{
    cell->width_px = cell->height_px = *(const uint16_t *)context;
    return true;
}

/* Where the card would wrap text of this height, or 0. */
static uint16_t wrap_width(const struct setter *setter)
{
    struct bxc_sizes sizes = {same_height, nullptr, &setter->typeface.height_px};
    struct bxc_area area = *setter->area;

    area.text = bxc_bytes_of("x");
    return bxc_flow_of(&area, &sizes, (struct bxc_moment){}).wraps ? area.size.width_px : 0;
}

static void put_part(struct setter *setter, const struct part *part)
{
    bool is_field = !part->is_text && !part->is_value && part->card_text.data[1] != 'T';

    if (is_field && !bxc_name_equal(part->style.narrow_font, setter->sent.narrow_font))
        bxc_put_format(setter->out, "\\F%s", part->style.narrow_font.text);
    if (is_field)
        setter->sent.narrow_font = part->style.narrow_font;
    if ((is_field || part->is_value) && part->style.color != setter->sent.color) {
        bxc_put_color_escape(setter->out, part->style.color);
        setter->sent.color = part->style.color;
    }
    bxc_put_bytes(setter->out, part->card_text);
}

/* Whether parts i - 1 and i keep their order in text that runs from right to left, as the hours,
 * colon and minutes of a clock do. A live value with a space beside it is a word by itself. */
static bool is_joined(const struct part *parts, size_t count, size_t i)
{
    if ((parts[i].is_value && parts[i - 1].has_space) ||
        (parts[i].has_space && parts[i - 1].is_value))
        return false;
    if (!parts[i].is_text)
        return !parts[i - 1].is_text || (parts[i - 1].is_neutral && i > 1);
    return parts[i].is_neutral && i + 1 < count;
}

static void finish_line(struct setter *setter)
{
    struct part *parts = (void *)setter->parts.data;
    size_t count = setter->parts.size / sizeof *parts;
    bool decided = false;
    bool right_to_left = false;

    for (size_t i = 0; i < count; i++) {
        bool leftwards =
            parts[i].is_text && draw(setter, &parts[i], count == 1 ? wrap_width(setter) : 0);

        right_to_left |= leftwards && !decided;
        decided |= parts[i].is_text && !parts[i].is_neutral;
    }
    for (size_t end = count; end > 0;) {
        size_t first = right_to_left ? end - 1 : 0;

        while (first > 0 && is_joined(parts, count, first))
            first--;
        for (size_t i = first; i < end; i++)
            put_part(setter, &parts[i]);
        end = first;
    }
    bxc_buffer_truncate(&setter->parts, 0);
}

static void add_letter(struct setter *setter, size_t index, uint32_t character)
{
    size_t count = setter->parts.size / sizeof(struct part);
    struct part *last = count > 0 ? (struct part *)(void *)setter->parts.data + count - 1 : nullptr;
    bool neutral = !bxc_has_direction(character);

    setter->colors[index] = setter->style.color;
    if (last != nullptr && last->is_text) {
        last->end = index + 1;
        last->is_neutral &= neutral;
        last->has_space |= bxc_is_space(character);
        return;
    }

    struct part part = {index, index + 1, setter->style,
                        true,  neutral,   .has_space = bxc_is_space(character)};
    BXC_PUT_VALUE(&setter->parts, part);
}

/* The letters from `first` to `last` as the source has them. */
static struct bxc_bytes spelling_of(const struct bxc_letter *first, const struct bxc_letter *last)
{
    return bxc_bytes_slice(bxc_bytes_of(first->argument->text), first->start,
                           last->start + last->size - first->start);
}

static void add_part(struct setter *setter, struct bxc_bytes card_text, bool is_value)
{
    struct part part = {.style = setter->style,
                        .is_value = is_value,
                        .card_text = bxc_arena_copy(&setter->pass->scratch, card_text)};

    if (is_value)
        setter->value_colors |= 1U << setter->style.color;
    if (part.card_text.size > 0)
        BXC_PUT_VALUE(&setter->parts, part);
}

/* Returns how many letters the escape took. */
static size_t add_escape(struct setter *setter, size_t first)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(setter->job, &count) + first;
    struct bxc_escape escape;
    size_t taken = bxc_letters_take_escape(setter->job, first, &setter->style, &escape);
    enum bxc_text_kind kind = escape.item.kind;
    bool has_value = false;

    for (size_t i = 0; i < taken; i++)
        has_value |= letters[i].origin == BXC_FROM_STAND_IN;
    if (setter->live && (kind == BXC_TEXT_PICTURE || (has_value && letters[1].character == 'T'))) {
        add_part(setter, spelling_of(letters, &letters[taken - 1]), false);
    } else if (has_value && setter->live) {
        bxc_letter_complain(
            setter->job, letters, BXC_AN_ERROR,
            "a typeface is drawn before any value comes, so a value can only choose "
            "a picture here; 'when' can choose a colour");
    } else if (kind == BXC_TEXT_NEWLINE) {
        finish_line(setter);
        bxc_put_bytes(setter->out, escape.item.bytes);
    } else if (kind == BXC_TEXT_PICTURE || kind == BXC_TEXT_CLOCK || kind == BXC_TEXT_TEMPERATURE) {
        add_part(setter, escape.item.bytes, false);
    }
    return taken;
}

/* Returns how many letters stand for the same piece of the source. */
static size_t add_value(struct setter *setter, size_t first)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(setter->job, &count);
    size_t end = first + 1;

    while (end < count && letters[end].origin == BXC_FROM_STAND_IN &&
           letters[end].argument == letters[first].argument &&
           letters[end].start == letters[first].start)
        end++;
    add_part(setter, spelling_of(&letters[first], &letters[first]), true);
    return end - first;
}

static void set_text(struct setter *setter)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(setter->job, &count);

    setter->colors = bxc_arena_alloc(&setter->pass->scratch, count, sizeof *setter->colors);
    if (setter->colors == nullptr)
        return;
    for (size_t i = 0; i < count;) {
        if (letters[i].character == '\\') {
            i += add_escape(setter, i);
        } else if (setter->live && setter->repertoire.in_value[i]) {
            i += add_value(setter, i);
        } else {
            if (letters[i].character != 0)
                add_letter(setter, i, letters[i].character);
            i++;
        }
    }
    finish_line(setter);
    bxc_source_release(setter->pass->source, &setter->parts);
}

/* ---- The statement */

/* Takes the height off the end of the arguments, if it is there. False after an error. */
static bool read_height(struct bxc_pass *pass, const struct bxc_node *statement, size_t *count,
                        uint16_t *height_px)
{
    const struct bxc_argument *last = statement->arguments;
    struct bxc_error error;
    int64_t number;

    while (last->next != nullptr)
        last = last->next;
    if (last == statement->arguments || last->quoted)
        return true;
    --*count;

    const char *text = bxc_pass_expand(pass, last);
    if (text == nullptr)
        return false;
    if (bxc_parse_number(text, BXC_TYPEFACE_MIN_PX, BXC_TYPEFACE_MAX_PX, &number, &error) != BXC_OK)
        return bxc_error_at(pass->diagnostics, last->place,
                            "a family's name goes in quotes, and then its height: %s",
                            error.message);
    *height_px = (uint16_t)number;
    return true;
}

/* typeface: "typeface" family { family } [ height ] */
static bool read_typeface(struct bxc_pass *pass, const struct bxc_node *statement,
                          struct bxc_typeface *typeface)
{
    size_t count = bxc_node_argument_count(statement);
    const struct bxc_argument *argument = statement->arguments;

    if (!read_height(pass, statement, &count, &typeface->height_px))
        return false;
    typeface->sources = bxc_compile_font_sources(pass, argument, count);
    for (size_t i = 0; i < typeface->sources.count; i++, argument = argument->next) {
        struct bxc_error error;
        const char *path;

        if (!bxc_source_may_read(pass->source, typeface->sources.names[i], argument->place,
                                 pass->diagnostics))
            return false;
        if (bxc_typeface_check_source(&pass->source->fontgen, typeface, i, &path, &error) != BXC_OK)
            return bxc_error_at(pass->diagnostics, argument->place, "%s", error.message);
        bxc_source_note_path(pass->source, path);
    }
    return typeface->sources.count > 0;
}

/* The card would apply these to the pictures, not to the letters in them. */
static void drop_extensions(struct bxc_pass *pass, struct bxc_area_block *compiled)
{
    static const char *const keywords[] = {"direction", "letter-spacing"};

    for (size_t i = 0; i < BXC_COUNT(keywords); i++) {
        const struct bxc_node *node = bxc_node_first(compiled->block, keywords[i]);

        if (node != nullptr)
            bxc_warn_at(
                pass->diagnostics, BXC_WARN_NO_EFFECT, node->place,
                "'%s' has no effect with a typeface, which takes it from the text and the font",
                keywords[i]);
    }
    compiled->area.extension_size = compiled->area.letter_spacing_px = 0;
    compiled->area.direction = BXC_LEFT_TO_RIGHT;
}

void bxc_compile_typeface(struct bxc_pass *pass, const struct bxc_node *statement,
                          const struct bxc_text_job *job, struct bxc_area_block *compiled,
                          struct bxc_buffer *out)
{
    uint16_t room_px = BXC_MAX(compiled->area.size.height_px, BXC_TYPEFACE_MIN_PX);
    struct setter setter = {
        pass,
        job,
        &compiled->area,
        {.height_px = BXC_MIN(room_px, DEFAULT_HEIGHT_PX)},
        compiled->style,
        {{"E000"}, {"O000"}, BXC_DARK},
        .out = out,
        .live = compiled->live != nullptr,
    };

    drop_extensions(pass, compiled);
    if (!read_typeface(pass, statement, &setter.typeface))
        return;
    if (setter.live &&
        !bxc_repertoire_read(pass, job, compiled, &setter.typeface, &setter.repertoire))
        return;
    set_text(&setter);
    if (setter.value_colors != 0)
        compiled->alphabet = bxc_repertoire_draw(pass, &setter.repertoire, setter.value_colors);
}
