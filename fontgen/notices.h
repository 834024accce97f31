/* Noticing that a picture will not look on the sign as it does in its file, and saying so. */
#ifndef BXC_FONTGEN_NOTICES_H
#define BXC_FONTGEN_NOTICES_H

#include "fontgen/image.h"

/* Sets the image's notices, given the pixels that its bitmap was reduced from. The options have
 * their threshold filled in. */
void bxc_image_review(struct bxc_image *image, const struct bxc_rgba *pixels,
                      const struct bxc_image_options *options);

/* Appends what is wrong and its cure, which is spelt for a source or for the command line. */
void bxc_put_image_notice(struct bxc_buffer *out, enum bxc_image_notice notice, bool in_source);

#endif
