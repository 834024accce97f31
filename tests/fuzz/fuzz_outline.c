/* A font file can hold any outline at all. Each point is five bytes: x, y, and its kind. */
#include <stdlib.h>

#include "base/reader.h"
#include "fontgen/cover.h"
#include "fontgen/strokes.h"

enum { MOST_POINTS = 1200, EM_PX = 16, REACH = 2 * EM_PX * 64, ENDS_CONTOUR = 4 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FT_Vector points[MOST_POINTS];
    char tags[MOST_POINTS];
    short ends[MOST_POINTS];
    FT_Outline outline = {0, 0, points, (void *)tags, (void *)ends, 0};
    struct bxc_reader reader = bxc_reader_of((struct bxc_bytes){data, size});
    struct bxc_stroke_weight weight = {{bxc_take_u8(&reader), bxc_take_u8(&reader)}};
    struct bxc_ink ink = {};
    short count = (short)BXC_MIN(bxc_reader_left(&reader) / 5, MOST_POINTS);

    for (short i = 0; i < count; i++) {
        points[i].x = bxc_take_le16(&reader) % REACH - REACH / 4;
        points[i].y = bxc_take_le16(&reader) % REACH - REACH / 4;
        uint8_t kind = bxc_take_u8(&reader);
        tags[i] = (char)(kind % ENDS_CONTOUR);
        if ((kind & ENDS_CONTOUR) || i + 1 == count)
            ends[outline.n_contours++] = i;
    }
    outline.n_points = count;
    bxc_strokes_align(&outline, (const int[]){EM_PX, EM_PX}, weight);
    if (bxc_cover_draw(&outline, &ink)) {
        bxc_ink_trim(&ink);
        bxc_ink_embolden(&ink, EM_PX);
        bxc_ink_slant(&ink, EM_PX);
        bxc_ink_squeeze(&ink, EM_PX, EM_PX);
        if (ink.width > EM_PX || ink.height > EM_PX)
            abort();
    }
    bxc_ink_clear(&ink);
    return 0;
}
