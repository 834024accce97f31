#include "fontgen/typeface.h"

#include "base/unicode.h"
#include "fontgen/choice.h"
#include "fontgen/script.h"
#include "fontgen/shaper.h"

enum { SMALLEST_EM_PX = 4, NO_FACE = -1, MOST_SAMPLE_LETTERS = 8, SMALLER_FILES = 3 };

/* One paragraph being set. */
struct setting {
    struct bxc_shaper shaper;
    struct bxc_arena scratch;
    struct bxc_letters letters;
    int *advances;
    int height_px, em_px, baseline;
    bool too_tall; /* why it failed */
};

static enum bxc_status open_source(struct bxc_fontgen *fontgen, const struct bxc_typeface *typeface,
                                   size_t index, struct bxc_face_wish wish,
                                   const struct bxc_face **face, struct bxc_error *error)
{
    BXC_TRY(bxc_fontgen_face(fontgen, &typeface->sources, index, wish, face, error));
    if (bxc_face_is_table(*face) || (*face)->map == BXC_MAP_GB || (*face)->map == BXC_MAP_OTHER)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "%s: a typeface must be a Unicode font; this can only make a card font",
                        (*face)->id.path);
    return BXC_OK;
}

enum bxc_status bxc_typeface_check_source(struct bxc_fontgen *fontgen,
                                          const struct bxc_typeface *typeface, size_t index,
                                          const char **path, struct bxc_error *error)
{
    struct bxc_face_wish wish = {.height_px = typeface->height_px, .language = BXC_CHINESE};
    const struct bxc_face *face;

    BXC_TRY(open_source(fontgen, typeface, index, wish, &face, error));
    *path = face->id.path;
    return BXC_OK;
}

static enum bxc_status open_sources(struct bxc_fontgen *fontgen,
                                    const struct bxc_typeface *typeface, struct bxc_face_wish wish,
                                    struct bxc_shaper *shaper, struct bxc_error *error)
{
    BXC_TRY(bxc_font_sources_check(&typeface->sources, error));
    if (typeface->height_px < BXC_TYPEFACE_MIN_PX || typeface->height_px > BXC_TYPEFACE_MAX_PX)
        return BXC_FAIL(error, BXC_BAD_INPUT, "a typeface is %d to %d pixels high, not %u",
                        BXC_TYPEFACE_MIN_PX, BXC_TYPEFACE_MAX_PX, typeface->height_px);
    for (size_t i = 0; i < typeface->sources.count; i++) {
        const struct bxc_face *face;

        BXC_TRY(open_source(fontgen, typeface, i, wish, &face, error));
        bxc_shaper_add(shaper, face);
    }
    return BXC_OK;
}

/* ---- Choosing a face for each character */

static bool has(const struct bxc_shaper *shaper, int face, uint32_t character)
{
    const struct bxc_face *font = shaper->faces[face].face;

    /* The shaper finds a symbol font's glyphs as we do, but knows no other spelling of a cell. */
    return (font->map == BXC_MAP_SYMBOL ? bxc_face_glyph(font, character, 0)
                                        : FT_Get_Char_Index(font->ft, character)) != 0;
}

/* A mark or a joiner is shaped with the letter before it only if they share a face. */
static int choose_face(const struct bxc_shaper *shaper, uint32_t character, bool is_mark,
                       int previous)
{
    bool is_space = bxc_is_space(character);

    if (bxc_is_invisible(character) || ((is_mark || is_space) && has(shaper, previous, character)))
        return previous;
    for (int face = 0; face < (int)shaper->face_count; face++) {
        if (has(shaper, face, character))
            return face;
    }
    return is_space ? previous : NO_FACE;
}

bool bxc_typeface_has(struct bxc_fontgen *fontgen, const struct bxc_typeface *typeface,
                      uint32_t character)
{
    struct bxc_face_wish wish = {.height_px = typeface->height_px, .language = BXC_CHINESE};
    struct bxc_shaper shaper = {};
    struct bxc_error ignored;
    bool found = open_sources(fontgen, typeface, wish, &shaper, &ignored) == BXC_OK &&
                 choose_face(&shaper, character, false, 0) != NO_FACE;

    bxc_shaper_clear(&shaper);
    return found;
}

static enum bxc_status report_missing(struct bxc_fontgen *fontgen, struct bxc_bytes spelling,
                                      uint32_t character, struct bxc_error *error)
{
    FcConfig *config;

    if (bxc_is_control(character))
        return BXC_FAIL(error, BXC_BAD_INPUT, "a typeface cannot draw the control character U+%04X",
                        character);
    BXC_TRY(bxc_fontgen_installed(fontgen, &config, error));
    const char *family = bxc_family_with(config, character);
    bxc_error_set(error, BXC_BAD_INPUT, "the typeface has no '%.*s' (U+%04X)", (int)spelling.size,
                  (const char *)spelling.data, character);
    if (family == nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s, nor has any installed font", error->message);
    return BXC_FAIL(error, BXC_BAD_INPUT, "%s; \"%s\" has it", error->message, family);
}

static size_t count_characters(const struct bxc_paragraph *paragraph)
{
    size_t count = 0;
    uint32_t character;

    for (size_t i = 0; i < paragraph->run_count; i++) {
        for (size_t offset = 0; offset < paragraph->runs[i].text.size; count++)
            bxc_utf8_next(paragraph->runs[i].text, &offset, &character);
    }
    return count;
}

/* Kana or hangul show whose forms the hanzi should have. Otherwise they get the cards' own. */
static enum bxc_language language_of(const struct bxc_paragraph *paragraph)
{
    uint32_t character;

    for (size_t i = 0; i < paragraph->run_count; i++) {
        for (size_t offset = 0; offset < paragraph->runs[i].text.size;) {
            bxc_utf8_next(paragraph->runs[i].text, &offset, &character);
            if (character >= U'ぁ' && character <= U'ヺ')
                return BXC_JAPANESE;
            if (character >= U'가' && character <= U'힣')
                return BXC_KOREAN;
        }
    }
    return BXC_CHINESE;
}

static enum bxc_status read_letters(struct bxc_fontgen *fontgen, struct setting *setting,
                                    const struct bxc_paragraph *paragraph, size_t count,
                                    struct bxc_shaped_text *shaped, struct bxc_error *error)
{
    uint32_t *characters = bxc_arena_alloc(&setting->scratch, count, sizeof *characters);
    uint8_t *faces = bxc_arena_alloc(&setting->scratch, count, 1);
    uint8_t *colors = bxc_arena_alloc(&setting->scratch, count, 1);
    int face = 0;

    setting->advances = bxc_arena_alloc(&setting->scratch, count, sizeof *setting->advances);
    if (setting->scratch.failed)
        return BXC_NO_MEMORY(error);
    setting->letters = (struct bxc_letters){characters, faces, colors, count};
    for (size_t run = 0, i = 0; run < paragraph->run_count; run++) {
        struct bxc_bytes text = paragraph->runs[run].text;

        for (size_t start = 0, end = 0; start < text.size; start = end, i++) {
            bxc_utf8_next(text, &end, &characters[i]);
            struct bxc_bytes spelling = bxc_bytes_slice(text, start, end - start);
            face = choose_face(&setting->shaper, characters[i], bxc_display_width(spelling) == 0,
                               face);
            if (face == NO_FACE) {
                *shaped = (struct bxc_shaped_text){
                    .missing = characters[i], .missing_run = run, .missing_offset = start};
                return report_missing(fontgen, spelling, characters[i], error);
            }
            faces[i] = (uint8_t)face;
            colors[i] = (uint8_t)paragraph->runs[run].color;
        }
    }
    return BXC_OK;
}

/* ---- Fitting the height */

/* Room is kept for a script's tall and deep letters whether or not the text has them, so that
 * "one" and "Jump" come out the same size. */
static const struct script_sample {
    uint32_t first, last;
    const uint_least32_t *text;
} samples[] = {
    {0x0021, 0x052F, U"Hdgp"},   {0x1E00, 0x1FFF, U"Hdgp"}, {0x0590, 0x05FF, U"לק"},
    {0x0600, 0x06FF, U"لا ج ي"}, {0x0900, 0x097F, U"कि कु"}, {0x0E00, 0x0E7F, U"ปี่ รูไ"},
    {0x2E80, 0x9FFF, U"国章"},
};

/* The face of the paragraph's first character in that script, or NO_FACE. */
static int face_of_script(struct bxc_letters letters, const struct script_sample *script)
{
    for (size_t i = 0; i < letters.count; i++) {
        if (letters.characters[i] >= script->first && letters.characters[i] <= script->last)
            return letters.faces[i];
    }
    return NO_FACE;
}

static enum bxc_status include_samples(struct setting *setting, struct bxc_line_box *box,
                                       struct bxc_error *error)
{
    for (size_t i = 0; i < BXC_COUNT(samples); i++) {
        int face = face_of_script(setting->letters, &samples[i]);
        uint32_t characters[MOST_SAMPLE_LETTERS];
        uint8_t faces[MOST_SAMPLE_LETTERS];
        struct bxc_letters sample = {characters, faces, (uint8_t[MOST_SAMPLE_LETTERS]){}, 0};
        struct bxc_line_box own;

        if (face == NO_FACE || !bxc_face_has_outlines(setting->shaper.faces[face].face))
            continue;
        for (const uint_least32_t *at = samples[i].text; *at != 0; at++) {
            characters[sample.count] = *at;
            faces[sample.count] = (uint8_t)face;
            sample.count += has(&setting->shaper, face, *at);
        }
        BXC_TRY(bxc_shaper_measure(&setting->shaper, sample, &own, nullptr, error));
        box->above = BXC_MAX(box->above, own.above);
        box->below = BXC_MAX(box->below, own.below);
    }
    return BXC_OK;
}

/* Sets the size, the baseline and the advances. */
static enum bxc_status fit_height(struct setting *setting, struct bxc_error *error)
{
    int height = setting->height_px;
    bool cramped = bxc_is_cramped(height); /* then no row can be kept in reserve */
    int needed = 0;

    for (int em_px = cramped ? height * 5 / 4 : height; em_px >= SMALLEST_EM_PX;) {
        struct bxc_line_box box = {};
        struct bxc_line_box text = {};

        bxc_shaper_set_size(&setting->shaper, em_px);
        if (!cramped)
            BXC_TRY(include_samples(setting, &box, error));
        if (box.above + box.below <= height)
            BXC_TRY(bxc_shaper_measure(&setting->shaper, setting->letters, &text, setting->advances,
                                       error));
        int above = BXC_MAX(box.above, text.above);
        int below = BXC_MAX(box.below, text.below);
        needed = above + below;
        if (needed <= height) {
            setting->em_px = em_px;
            setting->baseline = bxc_letter_baseline(height, above, below);
            return BXC_OK;
        }
        em_px = BXC_MIN(em_px - 1, em_px * (height + 2) / BXC_MAX(needed, 1));
    }
    setting->too_tall = true;
    for (size_t i = 0; i < setting->letters.count; i++)
        BXC_TRY(bxc_face_blame_color(setting->shaper.faces[setting->letters.faces[i]].face, error));
    return BXC_FAIL(error, BXC_BAD_INPUT,
                    "the text cannot be drawn %d pixels high in this typeface: it takes %d", height,
                    needed);
}

static enum bxc_status adopt_fit(struct setting *setting, const struct bxc_typeface_fit *fit,
                                 struct bxc_error *error)
{
    struct bxc_line_box box;

    setting->em_px = fit->em_px;
    setting->baseline = fit->baseline;
    bxc_shaper_set_size(&setting->shaper, fit->em_px);
    return bxc_shaper_measure(&setting->shaper, setting->letters, &box, setting->advances, error);
}

/* ---- Wrapping */

/* The best place to end a line that starts at `start`, up to `limit`; failing any, the first. */
static size_t choose_end(const struct setting *setting, size_t start, size_t limit)
{
    const uint32_t *characters = setting->letters.characters;
    enum bxc_break best = BXC_BREAK_AWKWARD;
    size_t end = start;

    if (limit == setting->letters.count)
        return limit;
    for (size_t i = start + 1; i < setting->letters.count && (i <= limit || end == start); i++) {
        enum bxc_break quality = bxc_break_between(characters[i - 1], characters[i]);

        if (setting->advances[i] != BXC_INSIDE_CLUSTER && quality >= best) {
            best = quality;
            end = i;
        }
    }
    return end != start ? end : setting->letters.count;
}

/* How far a line could run, by the widths that the letters have in the unbroken paragraph. */
static size_t estimate_limit(const struct setting *setting, size_t start, int wrap_px)
{
    size_t limit = start;

    for (int width = 0; limit < setting->letters.count; limit++) {
        width += BXC_MAX(setting->advances[limit], 0);
        if (width > wrap_px && !bxc_is_space(setting->letters.characters[limit]))
            break;
    }
    return limit;
}

struct line {
    struct bxc_letters letters;
    struct bxc_line_box box;
    size_t end;
};

static enum bxc_status measure_line(struct setting *setting, size_t start, size_t end, bool trim,
                                    struct line *line, struct bxc_error *error)
{
    line->end = end;
    while (trim && end > start && bxc_is_space(setting->letters.characters[end - 1]))
        end--;
    line->letters = bxc_letters_slice(setting->letters, start, end);
    return bxc_shaper_measure(&setting->shaper, line->letters, &line->box, nullptr, error);
}

static int width_of(const struct line *line)
{
    return line->box.right - line->box.left;
}

/* Letters change shape at the end of a line, so each try is shaped again and measured. */
static enum bxc_status next_line(struct setting *setting, size_t start, int wrap_px,
                                 struct line *line, struct bxc_error *error)
{
    size_t count = setting->letters.count;
    size_t limit = wrap_px != 0 ? estimate_limit(setting, start, wrap_px) : count;

    if (limit == count) {
        BXC_TRY(measure_line(setting, start, count, false, line, error));
        if (wrap_px == 0 || width_of(line) <= wrap_px)
            return BXC_OK;
    }
    for (;;) {
        size_t end = choose_end(setting, start, limit);

        BXC_TRY(measure_line(setting, start, end, true, line, error));
        if (width_of(line) <= wrap_px || end > limit)
            return BXC_OK;
        limit = end - 1;
    }
}

/* Whether the letter at `at` is a digit that continues a number. */
static bool continues_number(struct bxc_letters letters, size_t at)
{
    const uint32_t *text = letters.characters;

    if (at == letters.count || text[at] < '0' || text[at] > '9')
        return false;
    if (at > 1 && (text[at - 1] == '.' || text[at - 1] == ',' || text[at - 1] == ':'))
        at--;
    return text[at - 1] >= '0' && text[at - 1] <= '9';
}

static enum bxc_status draw_line(struct setting *setting, const struct line *line,
                                 struct bxc_arena *arena, struct bxc_shaped_text *shaped,
                                 struct bxc_error *error)
{
    int width = BXC_MAX(width_of(line), 1);
    int height = setting->height_px;

    if (width > BXC_PANEL_MAX_PX)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "the text is %d pixels wide, and the limit for a line is %d", width,
                        BXC_PANEL_MAX_PX);
    shaped->lines = bxc_arena_grow(arena, shaped->lines, shaped->line_count, sizeof *shaped->lines);
    uint8_t *pixels = bxc_arena_alloc(arena, (size_t)width, (size_t)height);
    if (shaped->lines == nullptr || pixels == nullptr)
        return BXC_NO_MEMORY(error);

    struct bxc_bitmap *bitmap = &shaped->lines[shaped->line_count++];
    int baseline = BXC_MAX(BXC_MIN(setting->baseline, height - line->box.below), line->box.above);
    *bitmap = (struct bxc_bitmap){{(uint16_t)width, (uint16_t)height}, pixels};
    return bxc_shaper_draw(&setting->shaper, line->letters, -line->box.left, baseline, bitmap,
                           error);
}

static enum bxc_status set_paragraph(struct bxc_fontgen *fontgen, struct setting *setting,
                                     const struct bxc_paragraph *paragraph, struct bxc_arena *arena,
                                     struct bxc_shaped_text *shaped, struct bxc_error *error)
{
    size_t count = count_characters(paragraph);
    struct line line = {};

    if (count == 0)
        return BXC_OK;
    if (count > BXC_TYPEFACE_MAX_CHARACTERS)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "the text has %zu characters, and the limit for a paragraph is %d", count,
                        BXC_TYPEFACE_MAX_CHARACTERS);
    BXC_TRY(read_letters(fontgen, setting, paragraph, count, shaped, error));
    shaped->right_to_left = bxc_starts_right_to_left(setting->letters.characters, count);
    setting->shaper.right_to_left = shaped->right_to_left;
    BXC_TRY(paragraph->fit != nullptr ? adopt_fit(setting, paragraph->fit, error)
                                      : fit_height(setting, error));
    while (arena != nullptr && line.end < count) {
        BXC_TRY(next_line(setting, line.end, paragraph->wrap_px, &line, error));
        BXC_TRY(draw_line(setting, &line, arena, shaped, error));
        shaped->splits_number |= continues_number(setting->letters, line.end);
    }
    return BXC_OK;
}

enum bxc_status bxc_typeface_draw(struct bxc_fontgen *fontgen, const struct bxc_typeface *typeface,
                                  const struct bxc_paragraph *paragraph, struct bxc_arena *arena,
                                  struct bxc_shaped_text *shaped, struct bxc_error *error)
{
    const struct bxc_typeface_fit *fit = paragraph->fit;
    struct bxc_face_wish wish = {
        .height_px = fit != nullptr ? (uint16_t)fit->file_height_px : typeface->height_px,
        .language = fit != nullptr ? (enum bxc_language)fit->language : language_of(paragraph)};

    /* A family of bitmap fonts has a file for each size, and its tallest may not fit the line. */
    for (;; wish.height_px--) {
        struct setting setting = {.height_px = typeface->height_px};
        enum bxc_status status = open_sources(fontgen, typeface, wish, &setting.shaper, error);

        *shaped = (struct bxc_shaped_text){};
        if (status == BXC_OK)
            status = set_paragraph(fontgen, &setting, paragraph, arena, shaped, error);
        shaped->fit = (struct bxc_typeface_fit){setting.em_px, setting.baseline, wish.height_px,
                                                (int)wish.language};
        bxc_shaper_clear(&setting.shaper);
        bxc_arena_clear(&setting.scratch);
        if (!setting.too_tall || wish.height_px + SMALLER_FILES == typeface->height_px)
            return status;
    }
}
