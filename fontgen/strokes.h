/* Hinting for hanzi: moves the level and upright strokes of an outline onto whole pixels.
 *
 * Free Chinese fonts carry no hints. Drawn as they are, equal strokes come out one or two pixels
 * thick by chance, and close ones run together. FreeType's auto-hinter still merges strokes, and
 * takes longer than everything else put together. */
#ifndef BXC_FONTGEN_STROKES_H
#define BXC_FONTGEN_STROKES_H

#include <ft2build.h>
#include FT_FREETYPE_H

/* The thickness of a font's ordinary strokes in thousandths of the em, or 0 if it is not known:
 * across upright strokes, then across level ones. */
struct bxc_stroke_weight {
    int per_mille[2];
};

/* The outline is in 26.6 pixels, for an em of the given width and height. */
struct bxc_stroke_weight bxc_strokes_measure(const FT_Outline *outline, const int em_px[2]);

/* Gives ordinary strokes one thickness and, where the glyph has room, a dark pixel between them. */
void bxc_strokes_align(FT_Outline *outline, const int em_px[2], struct bxc_stroke_weight weight);

#endif
