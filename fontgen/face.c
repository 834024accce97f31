#include "fontgen/face.h"

#include <stdlib.h>
#include <strings.h>

#include FT_BDF_H
#include FT_GZIP_H
#include FT_MULTIPLE_MASTERS_H
#include FT_SFNT_NAMES_H
#include FT_TRUETYPE_IDS_H
#include FT_TRUETYPE_TABLES_H

#include "base/disk.h"
#include "base/path.h"
#include "base/reader.h"
#include "fontgen/fontgen.h"
#include "fontgen/grid.h"
#include "formats/charset.h"
#include "formats/file.h"

enum {
    GZIP_SIZE_FIELD = 4,
    SYMBOL_BASE = 0xF000,
    GB_SEVEN_BITS = 0x7F7F,
    FIXED_ONE = 0x10000,
    MOST_AXES = 32,
    LEAST_BOLD_WEIGHT = 600,
};

static enum bxc_status check_file(const char *path, struct bxc_error *error)
{
    struct bxc_disk_info file;
    int failure = bxc_disk_examine(path, &file);

    if (failure == 0)
        failure = bxc_disk_check_readable(path);
    if (failure != 0)
        return BXC_FAIL_ERRNO(error, BXC_BAD_INPUT, failure, "%s", path);
    if (file.kind != BXC_DISK_FILE)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: is a %s, not a font file", path,
                        file.kind == BXC_DISK_FOLDER ? _("folder") : _("device or a pipe"));
    if (file.size_bytes == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: the file is empty", path);
    if (file.size_bytes > BXC_FONT_MAX_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: too large: the limit for a font is %d MiB", path,
                        BXC_FONT_MAX_BYTES >> 20);
    return BXC_OK;
}

static enum bxc_status read_table(struct bxc_face *face, struct bxc_arena *arena,
                                  struct bxc_error *error)
{
    struct bxc_buffer bytes = {};
    enum bxc_status status =
        bxc_disk_read(face->id.path, BXC_FILE_MAX_BYTES, _("a glyph table"), &bytes, error);

    if (status == BXC_OK)
        face->bytes = bxc_arena_copy(arena, bxc_buffer_bytes(&bytes));
    bxc_buffer_clear(&bytes);
    return status == BXC_OK && face->bytes.data == nullptr ? BXC_NO_MEMORY(error) : status;
}

static void *allocate(FT_Memory, long size)
{
    return malloc((size_t)size);
}

static void release(FT_Memory, void *block)
{
    free(block);
}

static enum bxc_status unpack(struct bxc_bytes packed, struct bxc_face *face,
                              struct bxc_arena *arena, struct bxc_error *error)
{
    struct FT_MemoryRec_ memory = {.alloc = allocate, .free = release};
    struct bxc_reader end = bxc_reader_of(bxc_bytes_from(packed, packed.size - GZIP_SIZE_FIELD));
    FT_ULong size = bxc_take_le32(&end);

    if (size == 0 || size > BXC_FONT_MAX_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: damaged, or larger than %d MiB when unpacked",
                        face->id.path, BXC_FONT_MAX_BYTES >> 20);
    uint8_t *bytes = bxc_arena_alloc(arena, size, 1);
    if (bytes == nullptr)
        return BXC_NO_MEMORY(error);
    if (FT_Gzip_Uncompress(&memory, bytes, &size, packed.data, (FT_ULong)packed.size) != 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: the compressed font is damaged", face->id.path);
    face->bytes = (struct bxc_bytes){bytes, size};
    return BXC_OK;
}

/* FreeType reads .pcf.gz by itself, but unpacks it again from the start at every step back. */
static enum bxc_status read_packed(struct bxc_face *face, struct bxc_arena *arena,
                                   struct bxc_error *error)
{
    struct bxc_buffer packed = {};
    enum bxc_status status =
        bxc_disk_read(face->id.path, BXC_FONT_MAX_BYTES, _("a font"), &packed, error);

    if (status == BXC_OK)
        status = unpack(bxc_buffer_bytes(&packed), face, arena, error);
    bxc_buffer_clear(&packed);
    return status;
}

/* FreeType selects a character map only if it is Unicode. Of the others, the first is usually the
 * Macintosh's, which lacks most of the glyphs. */
static void select_map(FT_Face ft)
{
    if (ft->charmap == nullptr && ft->num_charmaps > 0 &&
        FT_Select_Charmap(ft, FT_ENCODING_MS_SYMBOL) != 0 &&
        FT_Select_Charmap(ft, FT_ENCODING_PRC) != 0)
        FT_Set_Charmap(ft, ft->charmaps[0]);
}

/* Sets a variable font to the weight in its id, and reads its style from where its axes then stand:
 * FreeType's flags are always those of the default. */
static void settle_axes(FT_Library library, struct bxc_face *face)
{
    FT_Fixed at[MOST_AXES];
    FT_MM_Var *design;

    if (!FT_HAS_MULTIPLE_MASTERS(face->ft) || FT_Get_MM_Var(face->ft, &design) != 0)
        return;
    FT_UInt count = BXC_MIN(design->num_axis, MOST_AXES);
    if (FT_Get_Var_Design_Coordinates(face->ft, count, at) != 0)
        count = 0;
    for (FT_UInt i = 0; i < count; i++) {
        const FT_Var_Axis *axis = &design->axis[i];

        if (axis->tag == FT_MAKE_TAG('s', 'l', 'n', 't') ||
            axis->tag == FT_MAKE_TAG('i', 't', 'a', 'l'))
            face->italic |= at[i] != 0;
        /* Apple's first variable fonts count weights from about 0.5 to 3. */
        if (axis->tag != FT_MAKE_TAG('w', 'g', 'h', 't') || axis->maximum < 100 * FIXED_ONE)
            continue;
        if (face->id.weight != 0) {
            at[i] = BXC_MAX(BXC_MIN(face->id.weight * FIXED_ONE, axis->maximum), axis->minimum);
            FT_Set_Var_Design_Coordinates(face->ft, count, at);
        }
        face->variable = true;
        face->weight = (int)(at[i] / FIXED_ONE);
        face->bold = face->weight >= LEAST_BOLD_WEIGHT;
    }
    FT_Done_MM_Var(library, design);
}

static void read_style(struct bxc_face *face)
{
    const FT_ULong symbol_code_page = 1UL << 31;
    const TT_OS2 *os2 = FT_Get_Sfnt_Table(face->ft, FT_SFNT_OS2);

    face->bold = (face->ft->style_flags & FT_STYLE_FLAG_BOLD) != 0;
    face->italic = (face->ft->style_flags & FT_STYLE_FLAG_ITALIC) != 0;
    face->weight = face->bold ? BXC_WEIGHT_BOLD : BXC_WEIGHT_REGULAR;
    if (os2 != nullptr && os2->usWeightClass >= 100 && os2->usWeightClass <= BXC_WEIGHT_MAX)
        face->weight = os2->usWeightClass;
    face->has_symbols = os2 != nullptr && os2->ulCodePageRange1 == symbol_code_page;
}

static FT_Error open_file(FT_Library library, const char *path, long index, FT_Face *ft)
{
    struct bxc_arena arena = {};
    const char *name = bxc_disk_library_path(&arena, path);
    FT_Error failure =
        name != nullptr ? FT_New_Face(library, name, index, ft) : FT_Err_Out_Of_Memory;

    bxc_arena_clear(&arena);
    return failure;
}

static FT_Error new_face(FT_Library library, struct bxc_face *face, long index)
{
    FT_Error failure = face->bytes.size == 0
                           ? open_file(library, face->id.path, index, &face->ft)
                           : FT_New_Memory_Face(library, face->bytes.data,
                                                (FT_Long)face->bytes.size, index, &face->ft);

    if (failure != 0)
        return failure;
    select_map(face->ft);
    read_style(face);
    settle_axes(library, face);
    return 0;
}

static enum bxc_status explain(FT_Library library, struct bxc_face *face, FT_Error failure,
                               struct bxc_error *error)
{
    if (failure == FT_Err_Out_Of_Memory)
        return BXC_NO_MEMORY(error);
    if (face->id.index > 0 && new_face(library, face, 0) == 0 &&
        face->id.index >= face->ft->num_faces)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: has no face #%ld: the last is #%ld",
                        face->id.path, face->id.index, face->ft->num_faces - 1);
    return BXC_FAIL(error, BXC_BAD_INPUT,
                    "%s: damaged, or not a TTF, TTC, OTF, BDF or PCF font (a vendor's glyph table "
                    "must be named *.DZK)",
                    face->id.path);
}

static enum bxc_face_map map_of(FT_Face ft)
{
    const char *encoding;
    const char *registry = nullptr;

    if (ft->charmap->encoding == FT_ENCODING_UNICODE)
        return BXC_MAP_UNICODE;
    if (ft->charmap->encoding == FT_ENCODING_MS_SYMBOL)
        return BXC_MAP_SYMBOL;
    FT_Get_BDF_Charset_ID(ft, &encoding, &registry);
    if (ft->charmap->encoding == FT_ENCODING_PRC ||
        (registry != nullptr && strncasecmp(registry, "gb", 2) == 0))
        return BXC_MAP_GB;
    return BXC_MAP_OTHER;
}

/* ttfautohint signs the version string. Its instructions align only heights, for grey pixels. */
static bool hinted_by_machine(FT_Face ft)
{
    static const char signature[] = "t\0t\0f\0a\0u\0t\0o\0h\0i\0n\0t"; /* in UTF-16 */
    struct bxc_bytes wanted = {(const uint8_t *)signature, sizeof signature - 1};
    FT_SfntName name;

    for (FT_UInt i = 0; i < FT_Get_Sfnt_Name_Count(ft); i++) {
        if (FT_Get_Sfnt_Name(ft, i, &name) != 0 || name.name_id != TT_NAME_ID_VERSION_STRING)
            continue;
        struct bxc_bytes text = {name.string, name.string_len};
        for (; text.size > 0; text = bxc_bytes_from(text, 1)) {
            if (bxc_bytes_start_with(text, wanted))
                return true;
        }
    }
    return false;
}

static bool hinted_by_hand(const struct bxc_face *face)
{
    enum { ANY_SIZE_PX = 16 };
    unsigned glyph = bxc_face_glyph(face, 'H', 0);

    return glyph != 0 && bxc_face_has_outlines(face) &&
           bxc_face_set_size(face, ANY_SIZE_PX, ANY_SIZE_PX) &&
           FT_Load_Glyph(face->ft, glyph, FT_LOAD_NO_BITMAP | FT_LOAD_NO_AUTOHINT) == 0 &&
           face->ft->glyph->control_len > 0 && !hinted_by_machine(face->ft);
}

enum bxc_status bxc_face_open(FT_Library library, struct bxc_face_id id, struct bxc_arena *arena,
                              struct bxc_face *face, struct bxc_error *error)
{
    const char *path = id.path;

    *face = (struct bxc_face){id, .weight = BXC_WEIGHT_REGULAR};
    BXC_TRY(check_file(path, error));
    if (bxc_path_has_extension(path, ".dzk"))
        return read_table(face, arena, error);
    if (bxc_path_has_extension(path, ".gz"))
        BXC_TRY(read_packed(face, arena, error));

    FT_Error failure = new_face(library, face, id.index);
    if (failure != 0)
        return explain(library, face, failure, error);
    if (face->ft->charmap == nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: damaged: the font has no character map", path);
    if (!bxc_face_has_outlines(face) && face->ft->num_fixed_sizes == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: damaged: the font has no glyphs", path);
    face->map = map_of(face->ft);
    face->hinted_by_hand = hinted_by_hand(face);
    face->grid_px = bxc_grid_detect(face);
    return BXC_OK;
}

bool bxc_face_copy(FT_Library library, const struct bxc_face *face, struct bxc_face *copy)
{
    *copy = *face;
    return bxc_face_is_table(face) || new_face(library, copy, face->id.index) == 0;
}

bool bxc_face_is_table(const struct bxc_face *face)
{
    return face->ft == nullptr;
}

bool bxc_face_has_outlines(const struct bxc_face *face)
{
    return face->ft != nullptr && FT_IS_SCALABLE(face->ft);
}

enum bxc_status bxc_face_blame_color(const struct bxc_face *face, struct bxc_error *error)
{
    if (bxc_face_is_table(face) || !FT_HAS_COLOR(face->ft))
        return BXC_OK;
    return BXC_FAIL(error, BXC_BAD_INPUT,
                    "%s: is a colour font, whose emoji are pictures that bxc does not scale; use "
                    "an outline font such as \"Noto Sans Symbols2\", or a picture",
                    face->id.path);
}

static unsigned either_glyph(FT_Face ft, FT_ULong first, FT_ULong second)
{
    unsigned glyph = FT_Get_Char_Index(ft, first);

    return glyph != 0 || second == 0 ? glyph : FT_Get_Char_Index(ft, second);
}

unsigned bxc_face_glyph(const struct bxc_face *face, uint32_t character, uint16_t code)
{
    /* A symbol font has a glyph for each byte, whatever character that byte usually is. */
    uint32_t byte = code != 0 ? code : character;
    uint32_t symbol = byte <= UINT8_MAX ? SYMBOL_BASE + byte : 0;

    if (face->map == BXC_MAP_SYMBOL)
        return symbol != 0 ? either_glyph(face->ft, symbol, byte)
                           : FT_Get_Char_Index(face->ft, character);
    if (face->map == BXC_MAP_UNICODE)
        return either_glyph(face->ft, character,
                            face->has_symbols && symbol != 0 ? symbol
                                                             : bxc_character_alias(character));
    if (face->map == BXC_MAP_GB && code > 0xFF) {
        size_t cell;
        bool seven_bits = !FT_IS_SFNT(face->ft) && bxc_charset_cell(BXC_GB2312, code, &cell);

        return either_glyph(face->ft, code, seven_bits ? code & GB_SEVEN_BITS : 0);
    }
    return character < 0x80 ? either_glyph(face->ft, character, SYMBOL_BASE + character) : 0;
}

static int strike_px(FT_Face ft, int strike)
{
    return (int)((ft->available_sizes[strike].y_ppem + 32) / 64);
}

int bxc_face_strike(const struct bxc_face *face, int limit_px)
{
    int best = 0;

    for (int i = 0; i < face->ft->num_fixed_sizes; i++) {
        if (strike_px(face->ft, i) <= limit_px)
            best = BXC_MAX(best, strike_px(face->ft, i));
    }
    return best;
}

bool bxc_face_set_size(const struct bxc_face *face, int width_px, int height_px)
{
    FT_Face ft = face->ft;

    /* Setting a size runs the font's set-up program again, even if it is the same size. */
    if (FT_IS_SCALABLE(ft))
        return (ft->size->metrics.x_ppem == width_px && ft->size->metrics.y_ppem == height_px) ||
               FT_Set_Pixel_Sizes(ft, (FT_UInt)width_px, (FT_UInt)height_px) == 0;
    for (int i = 0; i < ft->num_fixed_sizes; i++) {
        if (strike_px(ft, i) == height_px)
            return FT_Select_Size(ft, i) == 0;
    }
    return false;
}
