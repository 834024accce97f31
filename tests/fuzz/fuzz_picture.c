/* A picture file of any format. Its size chooses the options, so that a real file is a seed. */
#include <stdlib.h>

#include "fontgen/image.h"

enum { FIT_PX = 32 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bxc_image_options options = {
        .colors = size & 1 ? BXC_COLORS_RGB : BXC_COLORS_RED,
        .fit = {FIT_PX, FIT_PX},
        .dither = size & 2,
        .invert = size & 4,
        .background = {(enum bxc_background_kind)(size >> 3 & 3), {(uint8_t)size, 128, 255}},
    };
    struct bxc_image image;
    struct bxc_error error = {};

    if (bxc_image_decode((struct bxc_bytes){data, size}, &options, &image, &error) != BXC_OK) {
        if (error.message[0] == '\0')
            abort();
        return 0;
    }
    if (BXC_MAX(image.bitmap.size.width_px, image.bitmap.size.height_px) != FIT_PX)
        abort();
    bxc_bitmap_clear(&image.bitmap);
    return 0;
}
