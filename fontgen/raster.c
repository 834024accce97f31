#include "fontgen/raster.h"

#include <stdlib.h>

#include FT_BITMAP_H
#include FT_OUTLINE_H

enum {
    PIXEL = 64,      /* in FreeType's 26.6 units */
    LARGEST_EMS = 8, /* a glyph that reaches further from its origin is taken to be damaged */
    HALF_COVERED = 128,
    FAINT = 56,       /* the least cover that may still be the heart of a thin stroke */
    THIN_STROKE = 116 /* the least cover across such a stroke */
};

/* Keeps a damaged glyph from costing time and memory, or overflowing a coordinate. */
static bool is_sound(FT_GlyphSlot slot, int em_px)
{
    FT_Pos limit = (FT_Pos)em_px * LARGEST_EMS * PIXEL;
    FT_BBox box = {
        (FT_Pos)slot->bitmap_left * PIXEL, ((FT_Pos)slot->bitmap_top - slot->bitmap.rows) * PIXEL,
        ((FT_Pos)slot->bitmap_left + slot->bitmap.width) * PIXEL, (FT_Pos)slot->bitmap_top * PIXEL};

    if (slot->format == FT_GLYPH_FORMAT_OUTLINE)
        FT_Outline_Get_CBox(&slot->outline, &box);
    else if (slot->format != FT_GLYPH_FORMAT_BITMAP)
        return false;
    return BXC_MIN(box.xMin, box.yMin) > -limit && BXC_MAX(box.xMax, box.yMax) < limit &&
           labs(slot->advance.x) < limit;
}

static struct bxc_stroke_weight measure_weight(const struct bxc_face *face)
{
    enum { SAMPLE = 0x9762, EM_PX = 64 }; /* 面 has many strokes of both kinds */
    unsigned glyph = bxc_face_glyph(face, SAMPLE, 0);

    if (glyph == 0)
        glyph = bxc_face_glyph(face, 'H', 0);
    if (glyph == 0 || !bxc_face_set_size(face, EM_PX, EM_PX) ||
        FT_Load_Glyph(face->ft, glyph, FT_LOAD_NO_BITMAP | FT_LOAD_NO_HINTING) != 0 ||
        !is_sound(face->ft->glyph, EM_PX))
        return (struct bxc_stroke_weight){0};
    return bxc_strokes_measure(&face->ft->glyph->outline, (const int[]){EM_PX, EM_PX});
}

struct bxc_raster bxc_raster_for(const struct bxc_face *face, enum bxc_hinting hinting, bool hanzi)
{
    struct bxc_raster raster = {.hinting = hinting};

    /* A "tricky" font puts its glyphs together with its instructions. */
    if (FT_IS_TRICKY(face->ft) || !bxc_face_has_outlines(face))
        raster.hinting = BXC_HINTING_FONT;
    else if (hinting == BXC_HINTING_AUTO && hanzi)
        raster.hinting = BXC_HINTING_STROKES;
    else if (hinting == BXC_HINTING_AUTO)
        raster.hinting = face->hinted_by_hand ? BXC_HINTING_FONT : BXC_HINTING_FREETYPE;
    if (raster.hinting == BXC_HINTING_STROKES)
        raster.weight = measure_weight(face);
    return raster;
}

struct bxc_raster bxc_raster_sized(struct bxc_raster raster, int em_px, bool use_strike)
{
    raster.em_width_px = raster.em_height_px = em_px;
    raster.use_strike = use_strike;
    return raster;
}

int bxc_letter_baseline(int height_px, int above_px, int below_px)
{
    int usual = (height_px * 13 + 8) / 16;

    return BXC_MAX(BXC_MIN(usual, height_px - below_px), BXC_MIN(above_px, height_px));
}

static FT_Int32 load_flags(const struct bxc_raster *raster)
{
    static const FT_Int32 flags[] = {
        [BXC_HINTING_FONT] = FT_LOAD_TARGET_MONO | FT_LOAD_NO_AUTOHINT,
        [BXC_HINTING_FREETYPE] = FT_LOAD_TARGET_MONO | FT_LOAD_FORCE_AUTOHINT,
        [BXC_HINTING_STROKES] = FT_LOAD_NO_HINTING,
        [BXC_HINTING_NONE] = FT_LOAD_NO_HINTING,
    };

    return flags[raster->hinting] | (raster->use_strike ? 0 : (FT_Int32)FT_LOAD_NO_BITMAP);
}

static bool take_bitmap(FT_GlyphSlot slot, struct bxc_ink *ink)
{
    FT_Bitmap grey;

    FT_Bitmap_Init(&grey);
    bool taken = FT_Bitmap_Convert(slot->library, &slot->bitmap, &grey, 1) == 0 &&
                 bxc_ink_reset(ink, (int)grey.width, (int)grey.rows);
    for (int y = 0; taken && y < ink->height; y++) {
        for (int x = 0; x < ink->width; x++)
            bxc_ink_row(ink, y)[x] = grey.buffer[y * ink->width + x] * 2 >= grey.num_grays;
    }
    FT_Bitmap_Done(slot->library, &grey);
    ink->left = slot->bitmap_left;
    ink->top = slot->bitmap_top;
    return taken;
}

/* Whether a stroke too thin to half cover any pixel passes through this one. */
static bool is_ridge(const uint8_t *cover, ptrdiff_t step)
{
    return cover[0] > cover[-step] && cover[0] >= cover[step] &&
           cover[-step] + cover[0] + cover[step] >= THIN_STROKE;
}

static void light_row(const uint8_t *cover, int stride, int width, uint8_t *row)
{
    for (int x = 0; x < width; x++) {
        row[x] = cover[x] >= HALF_COVERED;
        if (cover[x] >= FAINT && cover[x] < HALF_COVERED)
            row[x] = is_ridge(cover + x, 1) || is_ridge(cover + x, stride);
    }
}

/* Lights the pixels by how much of each the outline covers. That follows unhinted curves better
 * than sampling their centres does, and FreeType is several times quicker at it. */
static bool take_cover(FT_GlyphSlot slot, struct bxc_ink *ink)
{
    FT_BBox box;

    FT_Outline_Get_CBox(&slot->outline, &box);
    int left = (int)(box.xMin >> 6);
    int bottom = (int)(box.yMin >> 6);
    int width = (int)((box.xMax + PIXEL - 1) >> 6) - left;
    int height = (int)((box.yMax + PIXEL - 1) >> 6) - bottom;

    /* The cover goes below the ink, with a dark border for is_ridge() to look into. */
    if (!bxc_ink_reset(ink, width, 2 * height + 2))
        return false;
    FT_Bitmap cover = {(unsigned)height, (unsigned)width,
                       ink->stride,      bxc_ink_row(ink, height + 1),
                       .num_grays = 256, .pixel_mode = FT_PIXEL_MODE_GRAY};
    FT_Outline_Translate(&slot->outline, -left * PIXEL, -bottom * PIXEL);
    if (FT_Outline_Get_Bitmap(slot->library, &slot->outline, &cover) != 0)
        return false;
    for (int y = 0; y < height; y++)
        light_row(bxc_ink_row(ink, height + 1 + y), ink->stride, width, bxc_ink_row(ink, y));
    ink->height = height;
    ink->left = left;
    ink->top = bottom + height;
    return true;
}

static bool take_glyph(FT_GlyphSlot slot, const struct bxc_raster *raster, struct bxc_ink *ink)
{
    if (slot->format == FT_GLYPH_FORMAT_BITMAP)
        return take_bitmap(slot, ink);
    if (raster->hinting == BXC_HINTING_STROKES)
        bxc_strokes_align(&slot->outline, (const int[]){raster->em_width_px, raster->em_height_px},
                          raster->weight);
    if (raster->hinting == BXC_HINTING_STROKES || raster->hinting == BXC_HINTING_NONE)
        return take_cover(slot, ink);
    return FT_Render_Glyph(slot, FT_RENDER_MODE_MONO) == 0 && take_bitmap(slot, ink);
}

bool bxc_raster_draw(const struct bxc_face *face, unsigned glyph, const struct bxc_raster *raster,
                     struct bxc_ink *ink)
{
    FT_GlyphSlot slot = face->ft->glyph;

    if (!bxc_face_set_size(face, raster->em_width_px, raster->em_height_px) ||
        FT_Load_Glyph(face->ft, glyph, load_flags(raster)) != 0 ||
        !is_sound(slot, BXC_MAX(raster->em_width_px, raster->em_height_px)) ||
        !take_glyph(slot, raster, ink))
        return false;
    ink->advance = (int)((slot->advance.x + PIXEL / 2) / PIXEL);
    bxc_ink_trim(ink);
    if (raster->embolden)
        bxc_ink_embolden(ink, raster->em_height_px);
    if (raster->slant)
        bxc_ink_slant(ink, raster->em_height_px);
    return true;
}
