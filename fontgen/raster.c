#include "fontgen/raster.h"

#include FT_BITMAP_H

#include "fontgen/cover.h"
#include "fontgen/specks.h"

enum {
    PIXEL = 64,      /* in FreeType's 26.6 units */
    LARGEST_EMS = 8, /* a glyph that reaches further from its origin is taken to be damaged */
};

/* Keeps a damaged glyph from costing time and memory, or overflowing a coordinate. */
static bool is_sound(FT_GlyphSlot slot, int em_px)
{
    const FT_Glyph_Metrics *metrics = &slot->metrics;
    const FT_Pos lengths[] = {metrics->horiBearingX, metrics->horiBearingY, metrics->width,
                              metrics->height, slot->advance.x};
    FT_Pos limit = (FT_Pos)em_px * LARGEST_EMS * PIXEL;

    for (size_t i = 0; i < BXC_COUNT(lengths); i++) {
        if (lengths[i] <= -limit || lengths[i] >= limit)
            return false;
    }
    return slot->format == FT_GLYPH_FORMAT_OUTLINE || slot->format == FT_GLYPH_FORMAT_BITMAP;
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
        return (struct bxc_stroke_weight){};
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

struct bxc_raster bxc_raster_on_grid(struct bxc_raster raster, int em_px)
{
    raster.hinting = BXC_HINTING_NONE;
    return bxc_raster_sized(raster, em_px, false);
}

bool bxc_suits_grid(int grid_em_px, int fitted_em_px)
{
    return grid_em_px != 0 && grid_em_px * 4 >= fitted_em_px * 3;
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

/* The grey that is lit: half, or half of the darkest in a glyph that is faint all over. */
static int threshold_of(const FT_Bitmap *grey)
{
    int half = (grey->num_grays + 1) / 2;
    int darkest = 0;

    for (size_t i = 0; i < (size_t)grey->width * grey->rows && darkest < half; i++)
        darkest = BXC_MAX(darkest, grey->buffer[i]);
    return BXC_MAX(darkest < half ? (darkest + 1) / 2 : half, 1);
}

/* Leaves a dark border of one pixel, as bxc_cover_draw() does. */
static bool take_bitmap(FT_GlyphSlot slot, struct bxc_ink *ink)
{
    FT_Bitmap grey;

    FT_Bitmap_Init(&grey);
    bool taken = FT_Bitmap_Convert(slot->library, &slot->bitmap, &grey, 1) == 0 &&
                 bxc_ink_reset(ink, (int)grey.width + 2, (int)grey.rows + 2);
    int threshold = taken ? threshold_of(&grey) : 0;
    for (unsigned y = 0; taken && y < grey.rows; y++) {
        for (unsigned x = 0; x < grey.width; x++)
            bxc_ink_row(ink, (int)y + 1)[x + 1] = grey.buffer[y * grey.width + x] >= threshold;
    }
    FT_Bitmap_Done(slot->library, &grey);
    ink->left = slot->bitmap_left - 1;
    ink->top = slot->bitmap_top + 1;
    return taken;
}

static bool take_glyph(FT_GlyphSlot slot, const struct bxc_raster *raster, struct bxc_ink *ink)
{
    if (slot->format == FT_GLYPH_FORMAT_BITMAP)
        return take_bitmap(slot, ink);
    if (raster->hinting == BXC_HINTING_STROKES)
        bxc_strokes_align(&slot->outline, (const int[]){raster->em_width_px, raster->em_height_px},
                          raster->weight);

    bool drawn = raster->hinting == BXC_HINTING_STROKES || raster->hinting == BXC_HINTING_NONE
                     ? bxc_cover_draw(&slot->outline, ink)
                     : FT_Render_Glyph(slot, FT_RENDER_MODE_MONO) == 0 && take_bitmap(slot, ink);
    return drawn && bxc_specks_restore(slot->library, &slot->outline, ink);
}

static bool draw_trimmed(const struct bxc_face *face, unsigned glyph,
                         const struct bxc_raster *raster, struct bxc_ink *ink)
{
    FT_GlyphSlot slot = face->ft->glyph;

    if (!bxc_face_set_size(face, raster->em_width_px, raster->em_height_px) ||
        FT_Load_Glyph(face->ft, glyph, load_flags(raster)) != 0 ||
        !is_sound(slot, BXC_MAX(raster->em_width_px, raster->em_height_px)) ||
        !take_glyph(slot, raster, ink))
        return false;
    ink->advance = (int)((slot->advance.x + PIXEL / 2) / PIXEL);
    bxc_ink_trim(ink);
    return true;
}

/* Hinting can squash a small glyph to nothing, and a strike can have a blank in its place. */
static bool draw_plain_instead(const struct bxc_face *face, unsigned glyph,
                               struct bxc_raster raster, struct bxc_ink *ink)
{
    int advance = ink->advance;

    raster.hinting = BXC_HINTING_NONE;
    raster.use_strike = false;
    bool drawn = draw_trimmed(face, glyph, &raster, ink);
    ink->advance = advance;
    return drawn;
}

bool bxc_raster_draw(const struct bxc_face *face, unsigned glyph, const struct bxc_raster *raster,
                     struct bxc_ink *ink)
{
    if (!draw_trimmed(face, glyph, raster, ink) ||
        (ink->height == 0 && bxc_face_has_outlines(face) &&
         !draw_plain_instead(face, glyph, *raster, ink)))
        return false;
    if (raster->embolden)
        bxc_ink_embolden(ink, raster->em_height_px);
    if (raster->slant)
        bxc_ink_slant(ink, raster->em_height_px);
    return true;
}
