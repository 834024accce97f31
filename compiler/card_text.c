/* From letters to card text: characters to codes, and escapes checked against the sign. */
#include <stdio.h>
#include <string.h>

#include "base/unicode.h"
#include "compiler/letters.h"

struct encoder {
    const struct bxc_text_job *job;
    struct bxc_text_style style;
    enum bxc_charset charset; /* of the wide font */
    struct bxc_name k_font;   /* in force, or empty */
    bool lacking;             /* a stretch of characters with no code has been reported */
    struct bxc_buffer *out;
};

static void use(const struct bxc_text_job *job, const struct bxc_letter *letter,
                struct bxc_name file, uint16_t code)
{
    if (job->use != nullptr)
        job->use(job->context, letter, file, letter->origin == BXC_FROM_STAND_IN ? 0 : code);
}

/* ---- Escapes */

static bool same_value(const struct bxc_letter *a, const struct bxc_letter *b)
{
    return a->origin != BXC_FROM_SOURCE && a->argument == b->argument && a->start == b->start;
}

/* Parses the front of the letters as card text, and returns how many of them the item took. */
static size_t parse_escape(const struct bxc_text_job *job, const struct bxc_letter *letters,
                           size_t count, struct bxc_escape *escape)
{
    size_t ends[BXC_LONGEST_ESCAPE_LETTERS];
    size_t size = 0;
    size_t taken = 0;

    for (size_t i = 0; i < BXC_MIN(count, BXC_LONGEST_ESCAPE_LETTERS); i++) {
        uint16_t code = bxc_codec_encode(job->codec, BXC_GBK, letters[i].character);

        if (code == 0 || size + 2 > sizeof escape->bytes)
            break;
        if (code > UINT8_MAX)
            escape->bytes[size++] = (uint8_t)(code >> 8);
        escape->bytes[size++] = (uint8_t)code;
        ends[taken++] = size;
        /* Stopping as soon as it is whole spares converting the text after it. */
        struct bxc_bytes text = {escape->bytes, size};
        if (taken > 1 && bxc_text_next(&text, &escape->item) && escape->item.kind != BXC_TEXT_BAD)
            return taken;
    }
    while (taken > 1 && ends[taken - 2] >= escape->item.bytes.size)
        taken--;
    return taken;
}

/* A broken escape that runs into a value takes that value with it, and a picture its bar. */
static size_t extent_of_broken(const struct bxc_letter *letters, size_t count, size_t taken)
{
    bool is_picture = taken > 1 && letters[1].character == 'T';

    for (size_t i = taken; is_picture && i < count && letters[i].character != '\\'; i++) {
        if (letters[i].origin == BXC_FROM_SOURCE && letters[i].character == '|')
            return i + 1;
    }
    if (taken < count && (taken == 1 || letters[taken].origin != BXC_FROM_SOURCE))
        taken++;
    while (taken < count && same_value(&letters[taken - 1], &letters[taken]))
        taken++;
    return taken;
}

static enum bxc_status check_picture(const struct bxc_text_job *job,
                                     const struct bxc_text_item *item, struct bxc_error *error)
{
    const struct bxc_declared_library *library = bxc_setup_library(job->setup, item->file);
    struct bxc_buffer name = {};

    if (library == nullptr || library->block->damaged ||
        bxc_library_picture(library, item->picture) != nullptr)
        return BXC_OK;
    bxc_put_decoded(&name, job->codec, item->picture);
    bxc_error_set(error, BXC_BAD_INPUT, "%s has no picture '%s'", item->file.text,
                  bxc_buffer_text(&name));

    struct bxc_suggestion suggestion = {.typed = bxc_buffer_text(&name)};
    for (size_t i = 0; i < library->picture_count; i++)
        bxc_suggestion_offer(&suggestion, (const char *)library->pictures[i].name.data);
    bxc_error_suggest(error, &suggestion);
    bxc_buffer_clear(&name);
    return BXC_BAD_INPUT;
}

static enum bxc_status check_escape(const struct bxc_text_job *job,
                                    const struct bxc_text_item *item, struct bxc_error *error)
{
    if (item->kind == BXC_TEXT_BAD)
        return BXC_FAIL(error, BXC_BAD_INPUT, "bad escape: %s", item->problem);
    if (item->kind == BXC_TEXT_COLOR)
        return bxc_setup_check_color(job->setup, item->color, error);
    return item->kind == BXC_TEXT_PICTURE ? check_picture(job, item, error) : BXC_OK;
}

static void apply_escape(const struct bxc_text_job *job, const struct bxc_letter *whole,
                         const struct bxc_text_item *item, struct bxc_text_style *style)
{
    bool is_font = item->kind == BXC_TEXT_FONT;

    if (item->kind == BXC_TEXT_COLOR)
        style->color = item->color;
    else if (item->kind == BXC_TEXT_CLOCK || item->kind == BXC_TEXT_TEMPERATURE)
        use(job, whole, style->narrow_font, 0);
    else if (is_font && item->file.text[0] == 'E')
        style->narrow_font = item->file;
    else if (is_font && item->file.text[0] == 'O')
        style->wide_font = item->file;
    else if (is_font || item->kind == BXC_TEXT_PICTURE)
        use(job, whole, item->file, 0);
}

/* One letter that spans the escape, with the origin of any value in it. */
static struct bxc_letter span(struct bxc_letter *letters, size_t count)
{
    struct bxc_letter whole = letters[0];

    for (size_t i = 0; i < count; i++) {
        letters[i].in_escape = true;
        whole.origin = BXC_MAX(whole.origin, letters[i].origin);
        if (letters[i].argument == whole.argument)
            whole.size = letters[i].start + letters[i].size - whole.start;
    }
    return whole;
}

size_t bxc_letters_take_escape(const struct bxc_text_job *job, size_t first,
                               struct bxc_text_style *style, struct bxc_escape *escape)
{
    size_t count;
    struct bxc_letter *letters = bxc_letters_of(job, &count) + first;
    struct bxc_text_item *item = &escape->item;
    struct bxc_error error;

    count -= first;
    *item = (struct bxc_text_item){BXC_TEXT_BAD, .problem = _("for a backslash, write ＼")};

    size_t taken = BXC_MAX(parse_escape(job, letters, count, escape), 1);
    /* Otherwise \C${color}${kg} could take a colour from the weight, or lend it a digit. */
    if (item->kind != BXC_TEXT_BAD && taken < count &&
        same_value(&letters[taken - 1], &letters[taken]))
        *item =
            (struct bxc_text_item){BXC_TEXT_BAD, .problem = _("the value goes on past its end")};
    if (item->kind == BXC_TEXT_BAD)
        taken = extent_of_broken(letters, count, taken);

    struct bxc_letter whole = span(letters, taken);
    if (whole.origin == BXC_FROM_STAND_IN) {
        item->kind = BXC_TEXT_BAD;
    } else if (check_escape(job, item, &error) != BXC_OK) {
        bxc_letter_complain(job, &whole, BXC_AN_ERROR, "%s", error.message);
        item->kind = BXC_TEXT_BAD;
    }
    apply_escape(job, &whole, item, style);
    return taken;
}

/* ---- Characters */

/* "'é' (U+00E9)", in the caller's buffer. */
static const char *named(struct bxc_buffer *name, uint32_t character)
{
    if (!bxc_is_control(character)) {
        bxc_put_u8(name, '\'');
        bxc_put_utf8(name, character);
        bxc_put_text(name, "' ");
    }
    bxc_put_format(name, "(U+%04X)", character);
    return bxc_buffer_text(name);
}

void bxc_letter_complain_of_lack(const struct bxc_text_job *job, const struct bxc_letter *letter,
                                 struct bxc_name wide_font)
{
    struct bxc_absent_font font;
    struct bxc_buffer name = {};
    struct bxc_error error;

    bxc_setup_describe_font(job->setup, wide_font, &font);
    named(&name, letter->character);
    if (bxc_is_control(letter->character))
        bxc_letter_complain(job, letter, BXC_AN_ERROR, "a control character %s cannot be shown",
                            bxc_buffer_text(&name));
    else if (letter->character == BXC_REPLACEMENT_CHARACTER)
        bxc_letter_complain(job, letter, BXC_AN_ERROR,
                            "a character is damaged, or the text is not UTF-8");
    else if (job->alphabet != nullptr)
        bxc_letter_complain(job, letter, BXC_AN_ERROR, "%s is not among the area's 'characters'",
                            bxc_buffer_text(&name));
    else if (bxc_charset_check(font.charset, &error) != BXC_OK)
        bxc_letter_complain(job, letter, BXC_AN_ERROR, "%s", error.message);
    else if (bxc_codec_encode(job->codec, BXC_GBK, letter->character) != 0)
        bxc_letter_complain(job, letter, BXC_AN_ERROR,
                            "%s is not in GB2312; GBK has it, so say 'charset gbk' in font %s",
                            bxc_buffer_text(&name), wide_font.text);
    else
        bxc_letter_complain(job, letter, BXC_AN_ERROR, "%s is not in %s%s", bxc_buffer_text(&name),
                            font.charset == BXC_GBK ? "GBK" : "GB2312",
                            job->card_only ? _(", so the card cannot show or say it")
                                           : _("; 'typeface' in the area draws any script"));
    bxc_buffer_clear(&name);
}

static uint16_t encode_lookalike(const struct encoder *encoder, const struct bxc_letter *letter)
{
    uint32_t twin = letter->character == '\t' ? ' ' : bxc_character_twin(letter->character);
    uint16_t code = bxc_codec_encode(encoder->job->codec, encoder->charset, twin);
    struct bxc_buffer names[2] = {};

    if (code != 0)
        bxc_letter_complain(encoder->job, letter, BXC_WARN_LOOKALIKE,
                            "the card's fonts lack %s, so it is shown as %s",
                            named(&names[0], letter->character), named(&names[1], twin));
    bxc_buffer_clear(&names[0]);
    bxc_buffer_clear(&names[1]);
    return code;
}

static void encode_character(struct encoder *encoder, const struct bxc_letter *letter)
{
    uint16_t code = bxc_codec_encode(encoder->job->codec, encoder->charset, letter->character);

    if (code == 0)
        code = encode_lookalike(encoder, letter);
    if (code == 0 && !encoder->lacking)
        bxc_letter_complain_of_lack(encoder->job, letter, encoder->style.wide_font);
    encoder->lacking = code == 0 || (encoder->lacking && code == ' ');
    if (code != 0)
        use(encoder->job, letter,
            code > UINT8_MAX ? encoder->style.wide_font : encoder->style.narrow_font, code);
    bxc_put_code(encoder->out, code != 0 ? code : '?');
}

static void encode_k_character(const struct encoder *encoder, const struct bxc_letter *letter)
{
    uint32_t character = letter->character == '\t' ? ' ' : letter->character;
    const char *problem = bxc_k_character_problem(character);
    struct bxc_buffer name = {};

    if (problem != nullptr)
        bxc_letter_complain(encoder->job, letter, BXC_AN_ERROR, "%s %s", named(&name, character),
                            problem);
    bxc_buffer_clear(&name);
    use(encoder->job, letter, encoder->k_font, 0); /* nothing says which characters it has */
    bxc_put_k_character(encoder->out, problem == nullptr ? character : '?');
}

static void note_charset(struct encoder *encoder)
{
    struct bxc_absent_font font;

    bxc_setup_describe_font(encoder->job->setup, encoder->style.wide_font, &font);
    encoder->charset = font.charset;
}

void bxc_letters_encode(const struct bxc_text_job *job, struct bxc_text_style style,
                        struct bxc_buffer *out)
{
    struct encoder encoder = {job, style, .k_font = bxc_k_font_after(bxc_buffer_bytes(out)),
                              .out = out};
    size_t count;
    struct bxc_letter *letters = bxc_letters_of(job, &count);

    note_charset(&encoder);
    for (size_t i = 0; i < count;) {
        size_t end = i + 1;
        uint32_t card_offset = (uint32_t)out->size;
        struct bxc_escape escape;

        if (letters[i].character == '\\') {
            end = i + bxc_letters_take_escape(job, i, &encoder.style, &escape);
            if (escape.item.kind != BXC_TEXT_BAD)
                bxc_put_bytes(out, escape.item.bytes);
            bxc_follow_k_font(&encoder.k_font, &escape.item);
            note_charset(&encoder);
            encoder.lacking = false;
        } else if (letters[i].character != 0 && job->alphabet != nullptr) {
            bxc_put_letter_call(out, job->alphabet, letters[i].character, encoder.style.color);
        } else if (letters[i].character != 0 && encoder.k_font.text[0] != '\0') {
            encode_k_character(&encoder, &letters[i]);
        } else if (letters[i].character != 0) {
            encode_character(&encoder, &letters[i]);
        }
        while (i < end)
            letters[i++].card_offset = card_offset;
    }
}
