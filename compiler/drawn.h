/* The pictures that are made for typefaces. */
#ifndef BXC_COMPILER_DRAWN_H
#define BXC_COMPILER_DRAWN_H

#include "compiler/setup.h"

/* The source's one picture with these pixels, or null when memory runs out. */
const struct bxc_drawn *bxc_drawn_share(struct bxc_source *source, struct bxc_size size,
                                        struct bxc_bytes pixels);

/* Appends the escape that shows it. */
void bxc_put_drawn_call(struct bxc_buffer *out, struct bxc_name library,
                        const struct bxc_drawn *drawn);

#endif
