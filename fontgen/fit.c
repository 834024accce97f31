#include "fontgen/fit.h"

enum {
    SMALLEST_EM_PX = 4,
    CAPITAL_PX = 7, /* the least that draws every capital well */
    ANY_STRIKE_PX = 4 * BXC_CELL_MAX_PX
};

/* The `typical` characters decide the width, since the few wider ones can be narrowed. The `tall`
 * ones count only for the height. */
struct samples {
    const uint_least32_t *typical, *tall;
};

/* A face is measured by the first row that it has. */
static const struct samples letter_samples[] = {{U"0Hn8", U"bdfghjklpqyAO"},
                                                {U"０Ｈｎ８", U"ｂｄｇｊｐｙ"},
                                                {U"Нно", U"бруф"},
                                                {U"Ηηο", U"βξρφ"},
                                                {}};
static const struct samples square_samples[] = {
    {U"国中面永体鹰", U"章事"}, {U"あのア", U""}, {U"●■→", U""}, {}};

/* What the samples take up, in pixels. */
struct extent {
    int above, below, width;
};

struct fitting {
    const struct bxc_face *face;
    const struct samples *samples; /* or null */
    struct bxc_size room;
    int cell_height_px; /* which is the room and any underline */
    bool squares;
    bool half_width; /* the letters of an E font */
    int baseline;    /* 0 if it is free */
    bool as_drawn;   /* as in struct bxc_fit, once a size is chosen */
    struct bxc_ink ink;
};

struct bxc_size bxc_upright_cell(const struct bxc_recipe *recipe)
{
    struct bxc_size cell = recipe->cell;

    return recipe->style.quarter_turns % 2 ? (struct bxc_size){cell.height_px, cell.width_px}
                                           : cell;
}

int bxc_underline_px(const struct bxc_recipe *recipe)
{
    return recipe->style.underline ? BXC_MAX(bxc_upright_cell(recipe).height_px / 16, 1) : 0;
}

static const struct samples *samples_in(const struct bxc_face *face, const struct samples *rows)
{
    for (; rows->typical != nullptr; rows++) {
        if (bxc_face_glyph(face, rows->typical[0], 0) != 0)
            return rows;
    }
    return nullptr;
}

static bool within_room(const struct fitting *fitting, struct extent extent, int spacing_px)
{
    int above = BXC_MAX(extent.above, fitting->baseline);

    return extent.width + spacing_px <= fitting->room.width_px &&
           above + extent.below <= fitting->room.height_px &&
           (fitting->baseline == 0 || extent.above <= fitting->baseline);
}

/* With nothing to measure, the proportions of most fonts. */
static struct extent guess_extent(const struct fitting *fitting, const struct bxc_raster *raster)
{
    int em = raster->em_height_px;
    int below = em / 6;

    if (bxc_face_has_outlines(fitting->face) || !bxc_face_set_size(fitting->face, em, em))
        return (struct extent){em - below, below, em / 2};
    const FT_Size_Metrics *metrics = &fitting->face->ft->size->metrics;
    return (struct extent){(int)(metrics->ascender / 64), (int)(-metrics->descender / 64),
                           (int)(metrics->max_advance / 64)};
}

static void include(struct fitting *fitting, const struct bxc_raster *raster,
                    const uint_least32_t *characters, bool typical, struct extent *extent)
{
    struct bxc_ink *ink = &fitting->ink;

    for (; *characters != 0; characters++) {
        unsigned glyph = bxc_face_glyph(fitting->face, *characters, 0);

        if (glyph == 0 || !bxc_raster_draw(fitting->face, glyph, raster, ink))
            continue;
        extent->above = BXC_MAX(extent->above, ink->top);
        extent->below = BXC_MAX(extent->below, ink->height - ink->top);
        if (typical)
            extent->width = BXC_MAX(extent->width, ink->width);
    }
}

static struct extent measure(struct fitting *fitting, const struct bxc_raster *raster)
{
    struct extent extent = {};

    if (fitting->samples == nullptr)
        return guess_extent(fitting, raster);
    include(fitting, raster, fitting->samples->typical, true, &extent);
    if (fitting->squares || !bxc_is_cramped(fitting->room.height_px))
        include(fitting, raster, fitting->samples->tall, false, &extent);
    else
        extent.below = fitting->room.height_px > CAPITAL_PX ? 1 : 0;
    return extent;
}

/* The largest em up to `em_px` that leaves a dark column between neighbours. */
static int fit_outlines(struct fitting *fitting, struct bxc_raster raster, int em_px)
{
    while (em_px > SMALLEST_EM_PX) {
        raster = bxc_raster_sized(raster, em_px, false);
        struct extent extent = measure(fitting, &raster);
        if (within_room(fitting, extent, 1))
            break;

        /* Hinting moves an edge by a pixel or so: skip the sizes that are out by more. */
        int by_width = em_px * (fitting->room.width_px + 1) / BXC_MAX(extent.width, 1);
        int by_height =
            em_px * (fitting->room.height_px + 2) / BXC_MAX(extent.above + extent.below, 1);
        em_px = BXC_MIN(em_px - 1, BXC_MIN(by_width, by_height));
    }
    return BXC_MAX(em_px, SMALLEST_EM_PX);
}

/* Takes up what one side of the cell has to spare: hanzi need every row for their strokes, and
 * letters in a wide cell would look lost. */
static struct bxc_raster stretch(struct fitting *fitting, struct bxc_raster raster)
{
    int em_px = raster.em_height_px;
    struct bxc_raster larger = raster;
    int *side = fitting->squares ? &larger.em_height_px : &larger.em_width_px;
    int most = fitting->squares ? BXC_MIN(em_px * 5 / 4, fitting->room.height_px) : em_px * 3 / 2;
    int spacing_px = fitting->squares ? 1 : 2 + fitting->room.width_px / 8;

    if (fitting->samples == nullptr || !(fitting->squares || fitting->half_width))
        return raster;
    while (++*side <= most && within_room(fitting, measure(fitting, &larger), spacing_px))
        raster = larger;
    return raster;
}

/* The largest strike that fits, or 0. Strikes have their spacing drawn in. */
static int fit_strikes(struct fitting *fitting, struct bxc_raster raster, int largest_px)
{
    bool has_outlines = bxc_face_has_outlines(fitting->face);
    int em_px = bxc_face_strike(fitting->face, has_outlines ? largest_px : ANY_STRIKE_PX);

    /* With no outlines to turn to, a strike that fits only when plain is squeezed later. */
    if (!has_outlines)
        raster.embolden = raster.slant = false;
    for (; em_px > 0; em_px = bxc_face_strike(fitting->face, em_px - 1)) {
        raster = bxc_raster_sized(raster, em_px, true);
        if (within_room(fitting, measure(fitting, &raster), 0))
            break;
    }
    return em_px;
}

/* The largest multiple of a pixel font's grid that fits, or 0. */
static int fit_grid(struct fitting *fitting, struct bxc_raster raster)
{
    int grid_px = fitting->face->grid_px;
    int best = 0;

    /* The letters of some are less than half an em high. */
    for (int em_px = grid_px; grid_px != 0 && em_px <= 3 * fitting->room.height_px;
         em_px += grid_px) {
        raster = bxc_raster_on_grid(raster, em_px);
        if (!within_room(fitting, measure(fitting, &raster), 0))
            break;
        best = em_px;
    }
    return best;
}

/* Whether the face has a strike that was drawn for this very cell: as high, with narrow and wide
 * letters alike as wide. Its ink may leave room for a larger size, but that room is its spacing. */
static bool has_own_strike(struct fitting *fitting, struct bxc_raster raster)
{
    int em_px = fitting->cell_height_px;

    if (!fitting->half_width || bxc_face_strike(fitting->face, em_px) != em_px)
        return false;
    raster = bxc_raster_sized(raster, em_px, true);
    for (const char *at = "0iM"; *at != '\0'; at++) {
        unsigned glyph = bxc_face_glyph(fitting->face, (uint8_t)*at, 0);

        if (glyph == 0 || !bxc_raster_draw(fitting->face, glyph, &raster, &fitting->ink) ||
            fitting->ink.advance != fitting->room.width_px)
            return false;
    }
    return fitting->baseline == 0 || within_room(fitting, measure(fitting, &raster), 0);
}

static struct bxc_raster given_size(const struct bxc_face *face, struct bxc_raster raster,
                                    const struct bxc_font_style *style)
{
    int em_px = style->pixel_size;
    bool is_strike = bxc_face_strike(face, em_px) == em_px;

    if (!is_strike && style->hinting == BXC_HINTING_AUTO && face->grid_px != 0 &&
        em_px % face->grid_px == 0)
        return bxc_raster_on_grid(raster, em_px);
    return bxc_raster_sized(raster, is_strike || bxc_face_has_outlines(face) ? em_px : 0,
                            is_strike);
}

/* Bitmaps drawn by hand beat outlines, even when they are an eighth smaller. */
static struct bxc_raster choose_size(struct fitting *fitting, struct bxc_raster raster,
                                     int largest_px)
{
    fitting->as_drawn = has_own_strike(fitting, raster);
    if (fitting->as_drawn)
        return bxc_raster_sized(raster, fitting->cell_height_px, true);

    int outline_px =
        bxc_face_has_outlines(fitting->face) ? fit_outlines(fitting, raster, largest_px) : 0;
    int strike_px = fit_strikes(fitting, raster, largest_px);
    int grid_px = fit_grid(fitting, raster);

    fitting->as_drawn = grid_px > strike_px && bxc_suits_grid(grid_px, outline_px);
    if (fitting->as_drawn)
        return bxc_raster_on_grid(raster, grid_px);
    if (strike_px * 8 >= outline_px * 7)
        return bxc_raster_sized(raster, strike_px, true);
    return stretch(fitting, bxc_raster_sized(raster, outline_px, false));
}

static int choose_baseline(struct fitting *fitting, const struct bxc_raster *raster)
{
    struct extent extent = measure(fitting, raster);
    struct extent designed = guess_extent(fitting, raster);
    int height = fitting->room.height_px;

    if (!bxc_face_has_outlines(fitting->face) && designed.above + designed.below == height)
        return designed.above; /* a bitmap font made for this very cell */
    if (fitting->squares)
        return extent.above + (height - extent.above - extent.below) / 2;
    return bxc_letter_baseline(height, extent.above, extent.below);
}

static struct bxc_fit fit_kind(struct fitting *fitting, const struct bxc_font_style *style)
{
    const struct bxc_face *face = fitting->face;
    struct bxc_raster raster = bxc_raster_for(face, style->hinting, fitting->squares);
    int height = fitting->room.height_px;
    int largest_px = fitting->half_width ? height : BXC_MIN(height, fitting->room.width_px);

    raster.embolden = style->bold && !face->bold;
    raster.slant = style->italic && !face->italic;
    if (fitting->half_width && fitting->samples != nullptr)
        largest_px = height * 5 / 4; /* their ink is less than an em high */

    raster = style->pixel_size != 0 ? given_size(face, raster, style)
                                    : choose_size(fitting, raster, largest_px);

    struct bxc_fit fit = {raster, fitting->room, fitting->baseline, fitting->as_drawn};
    if (fit.raster.em_height_px == 0 && fitting->baseline != 0) {
        fitting->baseline = 0; /* bitmaps that cannot share the baseline are better than none */
        return fit_kind(fitting, style);
    }
    if (fit.raster.em_height_px != 0 && fit.baseline == 0)
        fit.baseline = choose_baseline(fitting, &fit.raster);
    return fit;
}

static enum bxc_status refuse(const struct bxc_face *face, const struct bxc_recipe *recipe,
                              struct bxc_error *error)
{
    int strike_px = bxc_face_strike(face, ANY_STRIKE_PX);

    BXC_TRY(bxc_face_blame_color(face, error));
    if (recipe->style.pixel_size != 0)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "%s: a bitmap font of %d px cannot be drawn at a pixel size of %d",
                        face->id.path, strike_px, recipe->style.pixel_size);
    return BXC_FAIL(error, BXC_BAD_INPUT, "%s: a bitmap font of %d px does not fit a %ux%u cell",
                    face->id.path, strike_px, recipe->cell.width_px, recipe->cell.height_px);
}

enum bxc_status bxc_fit_face(const struct bxc_face *face, const struct bxc_recipe *recipe,
                             int *baseline, struct bxc_face_fit *fit, struct bxc_error *error)
{
    struct fitting fitting = {face,
                              samples_in(face, letter_samples),
                              bxc_upright_cell(recipe),
                              bxc_upright_cell(recipe).height_px,
                              .half_width = recipe->charset == BXC_ASCII,
                              .baseline = *baseline};

    if (bxc_face_has_outlines(face) && fitting.room.height_px > bxc_underline_px(recipe))
        fitting.room.height_px -= (uint16_t)bxc_underline_px(recipe);
    fit->letters = fit->squares = fit_kind(&fitting, &recipe->style);
    if (*baseline == 0 && (fitting.samples != nullptr || fitting.half_width))
        *baseline = fit->letters.baseline;

    if (recipe->charset != BXC_ASCII) {
        fitting.samples = samples_in(face, square_samples);
        fitting.squares = true;
        fitting.baseline = 0;
        fit->squares = fit_kind(&fitting, &recipe->style);
    }
    /* Long descenders may be all that keeps a strike's letters out: those few are moved later. */
    if (fit->letters.raster.em_height_px == 0)
        fit->letters = fit->squares;

    enum bxc_status status = bxc_buffer_check(&fitting.ink.storage, error);
    bxc_ink_clear(&fitting.ink);
    return status == BXC_OK && fit->squares.raster.em_height_px == 0 ? refuse(face, recipe, error)
                                                                     : status;
}
