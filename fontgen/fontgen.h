/* What drawing glyphs and shaping text keep between calls: FreeType, Fontconfig, and the fonts
 * found and opened so far. Each is started when first needed, so an unused one costs nothing. */
#ifndef BXC_FONTGEN_FONTGEN_H
#define BXC_FONTGEN_FONTGEN_H

#include "base/error.h"

enum {
    BXC_FONT_MAX_BYTES = 256 * 1024 * 1024, /* a font file; the largest collections are half that */
    BXC_FONT_MAX_SOURCES = 16,              /* in one recipe or typeface */
    BXC_FONTGEN_MAX_JOBS = 64,
};

/* Weights are OpenType's, from 100 for thin to 900 for black. */
enum { BXC_WEIGHT_REGULAR = 400, BXC_WEIGHT_BOLD = 700, BXC_WEIGHT_MAX = 1000 };

/* Start from {}; use from one thread at a time. */
struct bxc_fontgen {
    int jobs; /* threads that draw a table; 0 for one a core. The result does not depend on it */
    struct bxc_font_cache *cache;
};

void bxc_fontgen_clear(struct bxc_fontgen *fontgen);

/* Forgets all but the list of installed fonts, so that no file is held open while it may change. */
void bxc_fontgen_close_faces(struct bxc_fontgen *fontgen);

/* Fonts as the user named them, the later ones filling the gaps of the earlier.
 *
 * A name is a file (TTF, TTC, OTF, BDF, PCF or a vendor's .DZK table) if it has a folder or such an
 * extension or if there is such a file; "fonts.ttc#1" and "variable.ttf#Bold" pick a face.
 * Otherwise it is an installed family, perhaps with a style: "DejaVu Sans Bold". An unknown family
 * is an error. */
struct bxc_font_sources {
    const char *const *names;
    size_t count;
    const char *named_in; /* the file that paths are relative to; null for the current folder */
};

#endif
