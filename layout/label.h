/* A name as a small picture, to caption something on a sheet. It is drawn in whichever installed
 * fonts have its characters. */
#ifndef BXC_LAYOUT_LABEL_H
#define BXC_LAYOUT_LABEL_H

#include "fontgen/typeface.h"

/* Start from {}. It keeps the fonts that it has found, for the next name. */
struct bxc_labeller {
    struct bxc_fontgen fontgen;
    const char *families[BXC_FONT_MAX_SOURCES];
    size_t family_count;
    size_t miss_count; /* of searches for a character that no installed font has */
};

void bxc_labeller_clear(struct bxc_labeller *labeller);

/* The name in white, in lines no wider than `wrap_px`, in the arena. A character that cannot be
 * drawn is shown as '?'. With no font installed there are no lines. */
struct bxc_shaped_text bxc_label_draw(struct bxc_labeller *labeller, const char *name,
                                      uint16_t wrap_px, struct bxc_arena *arena);

#endif
