#include "layout/assets.h"

#include <string.h>

#include "fontgen/glyphs.h"
#include "layout/k_glyph.h"

/* Each size of stand-in takes a pass over the text, and real areas have two. */
enum { MAX_STAND_IN_SIZES = 8 };

/* A K font's stand-ins are found one at a time, which is slow. Any more are drawn as boxes. */
enum { MAX_K_GLYPHS = 500 };

struct font {
    struct bxc_font font;
    bool absent; /* only its cell is known */
};

struct picture_key {
    uint8_t bytes[BXC_NAME_SIZE + BXC_PICTURE_NAME_SIZE];
};

struct glyph_key {
    uint16_t width_px, height_px, code;
    uint16_t of_k_font; /* a flag, of a size that leaves the key no padding */
};

/* With no bytes when no installed font could draw it. */
struct glyph {
    struct glyph_key key;
    struct bxc_bytes bytes;
};

#define BYTES_OF(object) ((struct bxc_bytes){(const uint8_t *)&(object), sizeof(object)})

void bxc_assets_forget_files(struct bxc_assets *assets)
{
    bxc_map_clear(&assets->fonts);
    bxc_map_clear(&assets->pictures);
    bxc_map_clear(&assets->noted);
    bxc_arena_clear(&assets->arena);
    assets->stand_ins = nullptr;
    assets->stand_in_count = 0;
}

void bxc_assets_clear(struct bxc_assets *assets)
{
    bxc_assets_forget_files(assets);
    bxc_map_clear(&assets->glyphs);
    bxc_arena_clear(&assets->glyph_arena);
    bxc_fontgen_clear(&assets->fontgen);
}

/* Puts a value under a copy of the key. */
static enum bxc_status put(struct bxc_assets *assets, struct bxc_map *map, struct bxc_bytes key,
                           void *value, struct bxc_error *error)
{
    key = bxc_arena_copy(&assets->arena, key);
    if (key.data == nullptr || !bxc_map_put(map, key, value))
        return BXC_NO_MEMORY(error);
    return BXC_OK;
}

/* ---- Fonts */

static enum bxc_status add_font(struct bxc_assets *assets, struct font font,
                                struct bxc_error *error)
{
    struct font *kept = bxc_arena_alloc(&assets->arena, 1, sizeof *kept);

    if (kept == nullptr)
        return BXC_NO_MEMORY(error);
    *kept = font;
    return put(assets, &assets->fonts, BYTES_OF(font.font.name), kept, error);
}

enum bxc_status bxc_assets_add_font(struct bxc_assets *assets, struct bxc_bytes bytes,
                                    struct bxc_error *error)
{
    struct font font = {};

    BXC_TRY(bxc_font_read(bytes, &font.font, error));
    return add_font(assets, font, error);
}

enum bxc_status bxc_assets_add_absent(struct bxc_assets *assets, struct bxc_stand_in font,
                                      struct bxc_error *error)
{
    return add_font(assets, (struct font){{font.name, .cell = font.cell}, .absent = true}, error);
}

static const struct bxc_font *font_with_glyphs(const struct bxc_assets *assets,
                                               struct bxc_name name)
{
    const struct font *font = bxc_map_get(&assets->fonts, BYTES_OF(name));

    return font != nullptr && !font->absent && name.text[0] != 'K' ? &font->font : nullptr;
}

/* ---- Pictures */

static struct picture_key picture_key(struct bxc_name library, struct bxc_bytes name)
{
    struct picture_key key = {};

    memcpy(key.bytes, library.text, BXC_NAME_SIZE);
    if (name.size > 0)
        memcpy(key.bytes + BXC_NAME_SIZE, name.data, BXC_MIN(name.size, BXC_PICTURE_NAME_SIZE));
    return key;
}

enum bxc_status bxc_assets_add_pictures(struct bxc_assets *assets, struct bxc_bytes bytes,
                                        struct bxc_error *error)
{
    struct bxc_pictures pictures;

    BXC_TRY(bxc_pictures_read(bytes, &assets->arena, &pictures, error));
    /* Backwards, so that of two with one name the first is found. */
    for (size_t i = pictures.count; i-- > 0;) {
        struct picture_key key = picture_key(pictures.name, pictures.items[i].name);

        BXC_TRY(put(assets, &assets->pictures, BYTES_OF(key), &pictures.items[i].dots, error));
    }
    return BXC_OK;
}

const struct bxc_dots *bxc_assets_picture(const struct bxc_assets *assets, struct bxc_name library,
                                          struct bxc_bytes name)
{
    struct picture_key key = picture_key(library, name);

    return bxc_map_get(&assets->pictures, BYTES_OF(key));
}

/* ---- Sizes */

static bool font_size(const void *context, struct bxc_name name, struct bxc_size *cell)
{
    const struct bxc_assets *assets = context;
    const struct font *font = bxc_map_get(&assets->fonts, BYTES_OF(name));

    if (font != nullptr)
        *cell = font->font.cell;
    return font != nullptr;
}

static bool picture_size(const void *context, struct bxc_name library, struct bxc_bytes name,
                         struct bxc_size *size)
{
    const struct bxc_dots *dots = bxc_assets_picture(context, library, name);

    if (dots != nullptr)
        *size = dots->size;
    return dots != nullptr;
}

struct bxc_sizes bxc_assets_sizes(const struct bxc_assets *assets)
{
    return (struct bxc_sizes){font_size, picture_size, assets};
}

/* ---- Stand-ins */

/* The glyphs to draw in one go: one cell, and all single-byte or all double-byte. */
struct batch {
    struct bxc_size cell;
    enum bxc_charset charset;
    struct bxc_arena arena;
    uint16_t *codes;
    size_t count;
    bool left_some; /* the text needs another batch */
};

static struct glyph_key key_of(const struct bxc_flow_piece *piece)
{
    return (struct glyph_key){piece->size.width_px, piece->size.height_px, piece->code,
                              piece->file.text[0] == 'K'};
}

static struct glyph *find_glyph(const struct bxc_assets *assets, struct glyph_key key)
{
    return bxc_map_get(&assets->glyphs, BYTES_OF(key));
}

/* Null when memory runs out. */
static struct glyph *add_glyph(struct bxc_assets *assets, struct glyph_key key)
{
    struct glyph *glyph = bxc_arena_alloc(&assets->glyph_arena, 1, sizeof *glyph);

    if (glyph == nullptr)
        return nullptr;
    glyph->key = key;
    return bxc_map_put(&assets->glyphs, BYTES_OF(glyph->key), glyph) ? glyph : nullptr;
}

static enum bxc_status note_stand_in(struct bxc_assets *assets, const struct bxc_flow_piece *piece,
                                     struct bxc_error *error)
{
    if (bxc_map_get(&assets->noted, BYTES_OF(piece->file)) != nullptr)
        return BXC_OK;

    struct bxc_stand_in *list =
        bxc_arena_grow(&assets->arena, assets->stand_ins, assets->stand_in_count, sizeof *list);
    if (list == nullptr)
        return BXC_NO_MEMORY(error);
    assets->stand_ins = list;
    list[assets->stand_in_count++] = (struct bxc_stand_in){piece->file, piece->size};
    return put(assets, &assets->noted, BYTES_OF(piece->file), assets, error);
}

static enum bxc_charset smallest_charset(uint16_t code)
{
    size_t cell;

    if (code <= UINT8_MAX)
        return BXC_ASCII;
    return bxc_charset_cell(BXC_GB2312, code, &cell) ? BXC_GB2312 : BXC_GBK;
}

static enum bxc_status draw_k_glyph(struct bxc_assets *assets, const struct bxc_flow_piece *piece,
                                    struct bxc_error *error)
{
    if (assets->k_glyph_count == MAX_K_GLYPHS)
        return BXC_OK;

    struct glyph *glyph = add_glyph(assets, key_of(piece));
    if (glyph == nullptr)
        return BXC_NO_MEMORY(error);
    glyph->bytes = bxc_k_glyph(&assets->fontgen, piece->code, piece->size, &assets->glyph_arena);
    assets->k_glyph_count++;
    return BXC_OK;
}

static enum bxc_status want(struct bxc_assets *assets, struct batch *batch,
                            const struct bxc_flow_piece *piece, struct bxc_error *error)
{
    enum bxc_charset charset = smallest_charset(piece->code);
    struct glyph_key key = key_of(piece);
    struct bxc_size cell = piece->size;

    if (find_glyph(assets, key) != nullptr)
        return BXC_OK;
    if (key.of_k_font)
        return draw_k_glyph(assets, piece, error);
    if (batch->count > 0 &&
        (cell.width_px != batch->cell.width_px || cell.height_px != batch->cell.height_px ||
         (charset == BXC_ASCII) != (batch->charset == BXC_ASCII))) {
        batch->left_some = true;
        return BXC_OK;
    }

    batch->codes = bxc_arena_grow(&batch->arena, batch->codes, batch->count, sizeof *batch->codes);
    if (batch->codes == nullptr || add_glyph(assets, key) == nullptr)
        return BXC_NO_MEMORY(error);
    batch->codes[batch->count++] = piece->code;
    batch->cell = cell;
    batch->charset = BXC_MAX(batch->charset, charset);
    return BXC_OK;
}

static enum bxc_status gather(struct bxc_assets *assets, const struct bxc_flow *flow,
                              struct batch *batch, struct bxc_error *error)
{
    struct bxc_flow_piece seen[UINT8_MAX + 1] = {}; /* the last glyph with each low byte */

    for (struct bxc_pen pen = bxc_flow_start(flow); pen.piece.kind != BXC_FLOW_END;
         bxc_flow_advance(flow, &pen)) {
        const struct bxc_flow_piece *piece = &pen.piece;
        struct bxc_flow_piece *last = &seen[piece->code & UINT8_MAX];

        if (piece->kind == BXC_FLOW_PICTURE &&
            bxc_assets_picture(assets, piece->file, pen.item.picture) == nullptr)
            BXC_TRY(note_stand_in(assets, piece, error));
        if (piece->kind != BXC_FLOW_GLYPH ||
            (last->code == piece->code && bxc_name_equal(last->file, piece->file)))
            continue;
        *last = *piece;
        if (font_with_glyphs(assets, piece->file) == nullptr) {
            BXC_TRY(note_stand_in(assets, piece, error));
            BXC_TRY(want(assets, batch, piece, error));
        }
    }
    return BXC_OK;
}

/* A computer with no suitable font is no reason to show nothing, so that is no failure. */
static enum bxc_status draw_batch(struct bxc_assets *assets, const struct batch *batch,
                                  struct bxc_error *error)
{
    struct bxc_recipe recipe;
    struct bxc_glyphs glyphs;
    struct bxc_error cause;

    BXC_TRY(bxc_charset_check(batch->charset, error));
    if (bxc_recipe_stand_in(&assets->fontgen, batch->cell, batch->charset, &recipe, &cause) !=
            BXC_OK ||
        bxc_glyphs_build_some(&assets->fontgen, &recipe, batch->codes, batch->count, &glyphs,
                              &cause) != BXC_OK)
        return BXC_OK;

    struct bxc_font font = {
        .cell = batch->cell, .charset = batch->charset, .glyphs = bxc_buffer_bytes(&glyphs.table)};
    for (size_t i = 0; i < batch->count; i++) {
        struct glyph_key key = {batch->cell.width_px, batch->cell.height_px, batch->codes[i],
                                false};

        find_glyph(assets, key)->bytes =
            bxc_arena_copy(&assets->glyph_arena, bxc_font_glyph(&font, batch->codes[i]));
    }
    bxc_glyphs_clear(&glyphs);
    return assets->glyph_arena.failed ? BXC_NO_MEMORY(error) : BXC_OK;
}

enum bxc_status bxc_assets_prepare(struct bxc_assets *assets, const struct bxc_flow *flow,
                                   struct bxc_error *error)
{
    for (int i = 0; i < MAX_STAND_IN_SIZES; i++) {
        struct batch batch = {};
        enum bxc_status status = gather(assets, flow, &batch, error);

        if (status == BXC_OK && batch.count > 0)
            status = draw_batch(assets, &batch, error);
        bxc_arena_clear(&batch.arena);
        if (status != BXC_OK || !batch.left_some)
            return status;
    }
    return BXC_OK;
}

bool bxc_assets_glyph(const struct bxc_assets *assets, const struct bxc_flow_piece *piece,
                      struct bxc_bytes *glyph)
{
    const struct bxc_font *font = font_with_glyphs(assets, piece->file);

    if (font != nullptr) {
        *glyph = bxc_font_glyph(font, piece->code);
        return true;
    }

    const struct glyph *stand_in = find_glyph(assets, key_of(piece));
    *glyph = stand_in != nullptr ? stand_in->bytes : (struct bxc_bytes){};
    return glyph->size > 0;
}
