#include "fontgen/choice.h"

#include <stdlib.h>
#include <string.h>

#include "base/disk.h"
#include "base/parse.h"
#include "base/path.h"
#include "fontgen/recipe.h"

enum {
    SMALL_PX = 18, /* up to here, hanzi drawn by hand are far clearer than any outline */
    MOST_SIBLINGS = 4,
    MOST_MEMBERS = 128, /* faces of a collection, or named styles of a face, that are looked at */
    STYLE_SHIFT = 16,   /* FreeType keeps a named style's number in the top half of an index */
    NEAR_WEIGHT = 50,
};

/* ---- The faces of one file */

/* Another face of the same file, or null if it is damaged. */
static const struct bxc_face *sibling(struct bxc_fontgen *fontgen, const struct bxc_face *face,
                                      long index)
{
    const struct bxc_face *other;
    struct bxc_error unusable;

    return bxc_fontgen_open(fontgen, (struct bxc_face_id){face->id.path, index, 0}, &other,
                            &unusable) == BXC_OK
               ? other
               : nullptr;
}

/* A compressed file would be unpacked again for each face, so only its first is looked at. */
static long count_faces(const struct bxc_face *face)
{
    return face->bytes.size > 0 ? 1 : BXC_MIN(face->ft->num_faces, MOST_MEMBERS);
}

static bool is_called(const struct bxc_face *face, const char *name)
{
    return face->ft != nullptr &&
           bxc_name_is_of_face(name, face->ft->family_name, face->ft->style_name);
}

/* The face itself or one of its named styles, if any has that name. */
static const struct bxc_face *style_called(struct bxc_fontgen *fontgen, const struct bxc_face *face,
                                           const char *name)
{
    long count = face->bytes.size > 0 ? 0 : face->ft->style_flags >> STYLE_SHIFT;

    for (long style = 0; style <= BXC_MIN(count, MOST_MEMBERS); style++) {
        const struct bxc_face *other =
            sibling(fontgen, face, style << STYLE_SHIFT | face->id.index);

        if (other != nullptr && is_called(other, name))
            return other;
    }
    return nullptr;
}

/* Lower is better. Having the characters matters most, then their forms, the slant and the weight.
 */
static int distance(const struct bxc_face *face, struct bxc_face_wish wish)
{
    static const uint32_t samples[] = {[BXC_ANY_LANGUAGE] = 'A',
                                       [BXC_CHINESE] = U'门',
                                       [BXC_JAPANESE] = U'あ',
                                       [BXC_KOREAN] = U'한'};
    int total = bxc_face_glyph(face, samples[wish.language], 0) == 0;

    total = total * 2 + !bxc_family_is_for(face->ft->family_name, wish.language);
    total = total * 2 + (face->italic != wish.italic);
    return total * 2 * BXC_WEIGHT_MAX + abs(face->weight - bxc_wished_weight(wish));
}

static const struct bxc_face *best_of_collection(struct bxc_fontgen *fontgen,
                                                 const struct bxc_face *first,
                                                 struct bxc_face_wish wish)
{
    const struct bxc_face *best = first;

    for (long index = 1; index < count_faces(first); index++) {
        const struct bxc_face *other = sibling(fontgen, first, index);

        if (other != nullptr && distance(other, wish) < distance(best, wish))
            best = other;
    }
    return best;
}

static bool is_same_with_strikes(FT_Face plain, FT_Face other)
{
    return other->num_fixed_sizes > 0 && other->num_glyphs == plain->num_glyphs &&
           other->style_flags == plain->style_flags && plain->family_name != nullptr &&
           other->family_name != nullptr &&
           strncmp(other->family_name, plain->family_name, strlen(plain->family_name)) == 0;
}

/* A collection may keep a font's bitmaps in a second copy of it, as WenQuanYi Zen Hei does in
 * "Zen Hei Sharp". */
static const struct bxc_face *with_strikes(struct bxc_fontgen *fontgen, const struct bxc_face *face)
{
    FT_Face plain = face->ft;

    if (plain == nullptr || plain->num_fixed_sizes > 0 || plain->num_faces > MOST_SIBLINGS)
        return face;
    for (long index = face->id.index + 1; index < plain->num_faces; index++) {
        const struct bxc_face *other = sibling(fontgen, face, index);

        if (other != nullptr && is_same_with_strikes(plain, other->ft))
            return other;
    }
    return face;
}

/* ---- Weights */

/* Fonts disagree on the numbers, so a style's name counts as well. */
static bool has_weight(const struct bxc_face *face, int weight)
{
    return abs(face->weight - weight) <= NEAR_WEIGHT ||
           is_called(face, bxc_word_name(bxc_weight_words, weight));
}

/* A variable font opens at whatever weight its maker drew first, which is often Thin. */
static enum bxc_status vary_weight(struct bxc_fontgen *fontgen, int weight,
                                   const struct bxc_face **face, struct bxc_error *error)
{
    struct bxc_face_id id = (*face)->id;
    const struct bxc_face *named = nullptr;

    if (!(*face)->variable || (*face)->weight == weight)
        return BXC_OK;
    if (id.index >> STYLE_SHIFT == 0)
        named = style_called(fontgen, *face, bxc_word_name(bxc_weight_words, weight));
    if (named != nullptr) {
        *face = named;
        return BXC_OK;
    }
    id.weight = weight;
    return bxc_fontgen_open(fontgen, id, face, error);
}

static enum bxc_status suit_weight(struct bxc_fontgen *fontgen, const char *name,
                                   struct bxc_face_wish wish, const struct bxc_face **face,
                                   struct bxc_error *error)
{
    BXC_TRY(vary_weight(fontgen, bxc_wished_weight(wish), face, error));
    if (wish.weight == 0 || has_weight(*face, wish.weight))
        return BXC_OK;
    return BXC_FAIL(error, BXC_BAD_INPUT,
                    "%s: has no %s weight (%d), and the nearest is %d; to use that, name its style "
                    "after a family, or add #0 to a file",
                    name, bxc_word_name(bxc_weight_words, wish.weight), wish.weight,
                    (*face)->weight);
}

/* ---- Names */

static bool names_a_file(const char *name, const char *path)
{
    static const char *const extensions[] = {".ttf", ".ttc", ".otf", ".otc",  ".otb",   ".bdf",
                                             ".pcf", ".gz",  ".dzk", ".woff", ".woff2", ".fon"};

    for (size_t i = 0; i < BXC_COUNT(extensions); i++) {
        if (bxc_path_has_extension(path, extensions[i]))
            return true;
    }
    return strpbrk(name, "/\\") != nullptr || (bxc_disk_exists(path) && !bxc_disk_is_folder(path));
}

/* Cuts "#2" or "#Bold" off the end of a path and returns what followed the #, or null if there is
 * none or it is part of the name of a file or a family. */
static const char *take_selector(char *path)
{
    char *mark = strrchr(path, '#');

    if (mark == nullptr || bxc_disk_exists(path) || strpbrk(mark, bxc_path_separators) != nullptr ||
        names_a_file("", mark))
        return nullptr;
    *mark = '\0';
    return mark + 1;
}

static enum bxc_status open_selected(struct bxc_fontgen *fontgen, const char *path,
                                     const char *selector, const struct bxc_face **face,
                                     struct bxc_error *error)
{
    const struct bxc_face *first;
    int64_t number;

    if (bxc_parse_number(selector, 0, UINT16_MAX, &number, error) == BXC_OK)
        return bxc_fontgen_open(fontgen, (struct bxc_face_id){path, (long)number, 0}, face, error);
    BXC_TRY(bxc_fontgen_open(fontgen, (struct bxc_face_id){path, 0, 0}, &first, error));
    for (long index = 0; index < count_faces(first); index++) {
        const struct bxc_face *member = sibling(fontgen, first, index);

        *face = member != nullptr ? style_called(fontgen, member, selector) : nullptr;
        if (*face != nullptr)
            return BXC_OK;
    }
    return BXC_FAIL(error, BXC_BAD_INPUT,
                    "%s: has no face or style called '%.100s' ('fc-scan' lists those that it has)",
                    path, selector);
}

static enum bxc_status find_face(struct bxc_fontgen *fontgen, char *path, const char *name,
                                 struct bxc_face_wish wish, const struct bxc_face **face,
                                 struct bxc_error *error)
{
    const char *selector = take_selector(path);
    bool is_file = names_a_file(name, path);
    struct bxc_installed_face found = {path, 0, false};

    if (is_file && selector != nullptr)
        return open_selected(fontgen, path, selector, face, error);
    if (!is_file)
        BXC_TRY(bxc_fontgen_family(fontgen, name, wish, &found, error));
    BXC_TRY(
        bxc_fontgen_open(fontgen, (struct bxc_face_id){found.path, found.index, 0}, face, error));
    if (is_file)
        *face = best_of_collection(fontgen, *face, wish);
    if (!found.by_style)
        BXC_TRY(suit_weight(fontgen, name, wish, face, error));
    if (wish.height_px <= SMALL_PX)
        *face = with_strikes(fontgen, *face);
    return BXC_OK;
}

enum bxc_status bxc_fontgen_face(struct bxc_fontgen *fontgen,
                                 const struct bxc_font_sources *sources, size_t index,
                                 struct bxc_face_wish wish, const struct bxc_face **face,
                                 struct bxc_error *error)
{
    const char *name = sources->names[index];
    struct bxc_arena scratch = {};

    if (name[0] == '\0')
        return BXC_FAIL(error, BXC_BAD_INPUT, "the name of a font file or family is empty");

    char *path = bxc_font_source_path(&scratch, sources, index);
    enum bxc_status status =
        path != nullptr ? find_face(fontgen, path, name, wish, face, error) : BXC_NO_MEMORY(error);
    bxc_arena_clear(&scratch);
    return status;
}
