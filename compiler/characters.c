#include "compiler/characters.h"

#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"
#include "compiler/drawn.h"
#include "fontgen/script.h"

/* Those of numbers, then the stand-in for any that is lacking. */
static const char always[] = "0123456789 +-.,:%/?";

/* ---- Which letters belong to values */

static bool is_color_escape(const struct bxc_letter *letters, size_t count, size_t at)
{
    return at + 2 < count && letters[at].character == '\\' && letters[at + 1].character == 'C';
}

/* Flags a run of numeric letters that has a value in it, from its first digit to its last: the
 * colon of "Free:${n}" belongs to the words. Returns where the run ends. */
static size_t flag_number(const struct bxc_letter *letters, size_t count, size_t at, bool *in_value)
{
    size_t first = count;
    size_t last = 0;
    bool has_value = false;

    for (; at < count; at++) {
        bool is_value = letters[at].origin == BXC_FROM_STAND_IN;

        if (is_color_escape(letters, count, at)) {
            at += 2;
        } else if (is_value ||
                   (letters[at].character < 0x80 && bxc_letter_is_digit(&letters[at]))) {
            first = BXC_MIN(first, at);
            last = at;
            has_value |= is_value;
        } else if (letters[at].character >= 0x80 || !bxc_letter_is_numeric(&letters[at])) {
            break;
        }
    }
    for (size_t i = first; has_value && i <= last; i++)
        in_value[i] = true;
    return at;
}

/* ---- Listing the characters, as an array in a buffer */

static void add_text(struct bxc_buffer *list, struct bxc_bytes text)
{
    for (size_t offset = 0; offset < text.size;) {
        uint32_t character;

        bxc_utf8_next(text, &offset, &character);
        BXC_PUT_VALUE(list, character);
    }
}

/* An Arabic letter has a form for each way in which it joins, and alef others after lam. They are
 * found by arranging it between strokes that join on both sides. */
static void add_forms(struct bxc_buffer *list, uint32_t letter)
{
    enum { STROKE = 0x640, LAM = 0x644, ALEF_FIRST = 0x622, ALEF_LAST = 0x627 };
    uint32_t probe[] = {letter, ' ', STROKE, letter, STROKE, ' ',    letter, STROKE,
                        letter, ' ', LAM,    letter, ' ',    STROKE, LAM,    letter};
    size_t count = letter >= ALEF_FIRST && letter <= ALEF_LAST ? BXC_COUNT(probe) : 9;
    int sources[BXC_COUNT(probe)];

    if (!bxc_starts_right_to_left(&letter, 1) || !bxc_arrange(probe, count, sources))
        return;
    for (size_t i = 0; i < count; i++) {
        if (probe[i] != 0 && probe[i] != STROKE)
            BXC_PUT_VALUE(list, probe[i]);
    }
}

static bool add_range(struct bxc_pass *pass, const struct bxc_repertoire *repertoire,
                      struct bxc_buffer *list, uint32_t first, uint32_t last)
{
    struct bxc_place place = repertoire->place;

    if (last < first)
        return bxc_error_at(pass->diagnostics, place,
                            "a range runs backwards, from U+%04X to U+%04X", first, last);
    if (list->size / sizeof first + (last - first) >= BXC_LIVE_MAX_CHARACTERS)
        return bxc_error_at(pass->diagnostics, place, "too many characters: the limit is %d",
                            BXC_LIVE_MAX_CHARACTERS);
    if (first == last && bxc_is_mark(first))
        return bxc_error_at(pass->diagnostics, place,
                            "U+%04X sits on another letter, and a value is drawn a letter at a "
                            "time; give such words as text, and choose one with 'when'",
                            first);
    if (!bxc_pass_spend_letters(pass, last - first, 0, place))
        return false;
    for (uint32_t character = first; character <= last; character++) {
        /* Between its ends, a range may well take in rare letters that the fonts lack. */
        if (bxc_is_graphic(character) &&
            (character == first || character == last ||
             bxc_typeface_has(&pass->source->fontgen, repertoire->typeface, character)))
            BXC_PUT_VALUE(list, character);
    }
    return true;
}

/* characters: "characters" string, in which A-Z is a range */
static bool add_stated(struct bxc_pass *pass, const struct bxc_repertoire *repertoire,
                       const struct bxc_node *node, struct bxc_buffer *list)
{
    const char *value =
        node != nullptr && node->arguments != nullptr ? bxc_pass_value(pass, node) : "";
    struct bxc_bytes text = bxc_bytes_of(value != nullptr ? value : "");
    bool sound = value != nullptr;

    for (size_t offset = 0; sound && offset < text.size;) {
        uint32_t first;

        bxc_utf8_next(text, &offset, &first);

        uint32_t last = first;
        if (first != ' ' && offset + 1 < text.size && text.data[offset] == '-' &&
            text.data[offset + 1] != ' ') {
            offset++;
            bxc_utf8_next(text, &offset, &last);
        }
        sound = add_range(pass, repertoire, list, first, last);
    }
    return sound;
}

/* Sorts the list, and gives it to the repertoire without its repeats. */
static void keep_list(struct bxc_pass *pass, struct bxc_buffer *list,
                      struct bxc_repertoire *repertoire)
{
    uint32_t *characters = (void *)list->data;
    size_t kept = 0;

    if (characters == nullptr)
        return;
    qsort(characters, list->size / sizeof *characters, sizeof *characters, bxc_compare_characters);
    for (size_t i = 0; i < list->size / sizeof *characters; i++) {
        if (kept == 0 || characters[i] != characters[kept - 1])
            characters[kept++] = characters[i];
    }
    bxc_buffer_truncate(list, kept * sizeof *characters);

    struct bxc_bytes shared = bxc_source_share(pass->source, bxc_buffer_bytes(list));
    repertoire->characters = (const void *)shared.data;
    repertoire->count = shared.size / sizeof *characters;
}

static bool list_characters(struct bxc_pass *pass, const struct bxc_text_job *job,
                            const struct bxc_area_block *compiled,
                            struct bxc_repertoire *repertoire)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(job, &count);
    struct bxc_buffer list = {};
    bool sound = add_stated(pass, repertoire, bxc_node_first(compiled->block, "characters"), &list);

    add_text(&list, bxc_bytes_of(always));
    add_text(&list, bxc_bytes_of(compiled->mark));
    for (size_t i = 0; i < count; i++) {
        if (letters[i].origin == BXC_FROM_STAND_IN && !letters[i].in_escape) /* for the defaults */
            BXC_PUT_VALUE(&list, letters[i].character);
    }
    for (size_t i = list.size / sizeof(uint32_t); i-- > 0;)
        add_forms(&list, ((const uint32_t *)(void *)list.data)[i]);
    keep_list(pass, &list, repertoire);
    bxc_source_release(pass->source, &list);
    return sound && repertoire->count > 0;
}

/* ---- One size for all of the text */

/* Sets in_escape, which the letters do not have yet. The setter says what is wrong with any. */
static void find_escapes(struct bxc_text_job job)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(&job, &count);
    struct bxc_text_style style = {};
    struct bxc_escape escape;

    job.use = nullptr;
    for (size_t i = 0; i < count;)
        i += letters[i].character == '\\' ? bxc_letters_take_escape(&job, i, &style, &escape) : 1;
}

static bool find_fit(struct bxc_pass *pass, const struct bxc_text_job *job,
                     struct bxc_repertoire *repertoire)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(job, &count);
    struct bxc_buffer text = {};
    struct bxc_shaped_text shaped = {};
    struct bxc_error error;

    if (!bxc_pass_spend_letters(pass, count + repertoire->count, 0, repertoire->place))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (!letters[i].in_escape && letters[i].origin == BXC_FROM_SOURCE)
            bxc_put_utf8(&text, letters[i].character == '\t' ? ' ' : letters[i].character);
    }
    for (size_t i = 0; i < repertoire->count; i++)
        bxc_put_utf8(&text, repertoire->characters[i]);

    struct bxc_text_run run = {bxc_buffer_bytes(&text), BXC_RED};
    enum bxc_status status =
        bxc_typeface_draw(&pass->source->fontgen, repertoire->typeface,
                          &(struct bxc_paragraph){&run, .run_count = 1}, nullptr, &shaped, &error);
    bxc_source_release(pass->source, &text);
    repertoire->fit = shaped.fit;
    if (status == BXC_OK)
        return true;

    size_t at = 0;
    while (at < count && (letters[at].character != shaped.missing || letters[at].in_escape))
        at++;
    return bxc_error_at(pass->diagnostics,
                        at < count && shaped.missing != 0 ? bxc_letter_place(&letters[at])
                                                          : repertoire->place,
                        "%s", error.message);
}

bool bxc_repertoire_read(struct bxc_pass *pass, const struct bxc_text_job *job,
                         const struct bxc_area_block *compiled, const struct bxc_typeface *typeface,
                         struct bxc_repertoire *repertoire)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(job, &count);
    bool stated = bxc_node_first(compiled->block, "characters") != nullptr;
    bool has_value = false;

    *repertoire = (struct bxc_repertoire){
        typeface, bxc_node_place_of(compiled->block, stated ? "characters" : "typeface"),
        .in_value = bxc_arena_alloc(&pass->scratch, count + 1, sizeof *repertoire->in_value)};
    if (repertoire->in_value == nullptr)
        return false;
    find_escapes(*job);
    for (size_t i = 0; i < count; i++)
        has_value |= letters[i].origin == BXC_FROM_STAND_IN && !letters[i].in_escape;
    if (!has_value)
        return true;
    for (size_t at = 0; at < count; at++)
        at = flag_number(letters, count, at, repertoire->in_value);
    return list_characters(pass, job, compiled, repertoire) && find_fit(pass, job, repertoire);
}

/* ---- Drawing */

static bool draw_character(struct bxc_pass *pass, const struct bxc_repertoire *repertoire,
                           uint32_t character, enum bxc_color color, struct bxc_bitmap *bitmap)
{
    struct bxc_buffer text = {};
    struct bxc_shaped_text shaped;
    struct bxc_error error;

    bxc_put_utf8(&text, character);

    struct bxc_text_run run = {bxc_buffer_bytes(&text), color};
    enum bxc_status status = bxc_typeface_draw(
        &pass->source->fontgen, repertoire->typeface,
        &(struct bxc_paragraph){&run, 1, .fit = &repertoire->fit}, &pass->scratch, &shaped, &error);
    bxc_source_release(pass->source, &text);
    if (status != BXC_OK)
        return bxc_error_at(pass->diagnostics, repertoire->place, "%s", error.message);
    if (shaped.line_count > 0)
        *bitmap = shaped.lines[0];
    return shaped.line_count > 0;
}

static bool is_dark_column(const struct bxc_bitmap *bitmap, int x)
{
    int y = 0;

    while (y < bitmap->size.height_px && bxc_bitmap_get(bitmap, x, y) == BXC_DARK)
        y++;
    return y == bitmap->size.height_px;
}

/* The bitmap with dark columns added or taken away at its sides, to come as near that width as it
 * can with all of its ink. */
static const struct bxc_drawn *share_resized(struct bxc_pass *pass, const struct bxc_bitmap *bitmap,
                                             int width_px)
{
    int left = BXC_MIN(bitmap->size.width_px - width_px, 0) / 2;
    int right = BXC_MAX(bitmap->size.width_px, left + width_px);
    struct bxc_buffer pixels = {};

    while (right - left > width_px && is_dark_column(bitmap, left))
        left++;
    while (right - left > width_px && is_dark_column(bitmap, right - 1))
        right--;
    for (int y = 0; y < bitmap->size.height_px; y++) {
        for (int x = left; x < right; x++)
            bxc_put_u8(&pixels, bxc_bitmap_get(bitmap, x, y));
    }

    struct bxc_size size = {(uint16_t)(right - left), bitmap->size.height_px};
    const struct bxc_drawn *drawn = bxc_drawn_share(pass->source, size, bxc_buffer_bytes(&pixels));
    bxc_source_release(pass->source, &pixels);
    return drawn;
}

/* Digits, signs and the space that pads them are of one width, so that columns line up and a number
 * does not jump about. */
static const struct bxc_drawn *const *
draw_all(struct bxc_pass *pass, const struct bxc_repertoire *repertoire, enum bxc_color color)
{
    size_t count = repertoire->count;
    struct bxc_bitmap *bitmaps = bxc_arena_alloc(&pass->scratch, count, sizeof *bitmaps);
    const struct bxc_drawn **pictures =
        bxc_arena_alloc(&pass->source->arena, count, sizeof *pictures);
    uint16_t digit_px = 0;

    if (bitmaps == nullptr || pictures == nullptr ||
        !bxc_pass_spend_letters(pass, count, repertoire->typeface->height_px, repertoire->place))
        return nullptr;
    for (size_t i = 0; i < count; i++) {
        uint32_t character = repertoire->characters[i];

        if (!draw_character(pass, repertoire, character, color, &bitmaps[i]))
            return nullptr;
        if (character >= '0' && character <= '9')
            digit_px = BXC_MAX(digit_px, bitmaps[i].size.width_px);
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t character = repertoire->characters[i];
        bool is_figure = character < 0x80 && bxc_is_among(character, " +-0123456789");

        pictures[i] =
            share_resized(pass, &bitmaps[i], is_figure ? digit_px : bitmaps[i].size.width_px);
        if (pictures[i] == nullptr)
            return nullptr;
    }
    return pictures;
}

static const struct bxc_drawn *const *
draw_once(struct bxc_pass *pass, const struct bxc_repertoire *repertoire, enum bxc_color color)
{
    struct bxc_buffer key = {};

    bxc_put_text(&key, "alphabet");
    BXC_PUT_VALUE(&key, repertoire->typeface->sources);
    BXC_PUT_VALUE(&key, repertoire->typeface->height_px);
    BXC_PUT_VALUE(&key, repertoire->characters);
    BXC_PUT_VALUE(&key, repertoire->fit);
    BXC_PUT_VALUE(&key, color);

    const struct bxc_drawn *const *pictures = bxc_source_recall(pass->source, &key);
    if (pictures == nullptr) {
        pictures = draw_all(pass, repertoire, color);
        if (!key.failed)
            bxc_source_remember(pass->source, bxc_buffer_bytes(&key), (const void *)pictures);
    }
    bxc_source_release(pass->source, &key);
    return pictures;
}

const struct bxc_alphabet *
bxc_repertoire_draw(struct bxc_pass *pass, const struct bxc_repertoire *repertoire, unsigned colors)
{
    struct bxc_alphabet *alphabet = bxc_arena_alloc(&pass->source->arena, 1, sizeof *alphabet);

    if (alphabet == nullptr)
        return nullptr;
    *alphabet = (struct bxc_alphabet){pass->setup->typeface_library, repertoire->characters,
                                      .count = repertoire->count};
    for (unsigned color = 0; color < BXC_COUNT(alphabet->pictures); color++) {
        if (!(colors >> color & 1))
            continue;
        alphabet->pictures[color] = draw_once(pass, repertoire, (enum bxc_color)color);
        if (alphabet->pictures[color] == nullptr)
            return nullptr;
        for (size_t i = 0; i < alphabet->count; i++)
            bxc_pass_use_drawn(pass, alphabet->pictures[color][i]);
    }
    return alphabet;
}
