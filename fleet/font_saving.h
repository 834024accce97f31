/* What a large font costs, against drawing the few characters that it is there for. */
#ifndef BXC_FLEET_FONT_SAVING_H
#define BXC_FLEET_FONT_SAVING_H

#include "compiler/compile.h"

struct bxc_font_saving {
    size_t character_count; /* the different ones that programs and live areas have in the font */
    size_t picture_bytes;   /* about what `typeface` would send in its place */
};

/* False unless the file is a font whose text would take a small fraction of it as pictures. */
bool bxc_font_saving(const struct bxc_compiled *compiled, const struct bxc_file *file,
                     struct bxc_font_saving *saving);

#endif
