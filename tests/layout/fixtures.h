/* Small signs to draw, and reading images back, for the tests of layout/ and bxc preview. */
#ifndef BXC_TESTS_LAYOUT_FIXTURES_H
#define BXC_TESTS_LAYOUT_FIXTURES_H

#include "layout/screen.h"
#include "tests/support/support.h"

/* An area of that size and text, with the language's defaults. */
struct bxc_area text_area(int width_px, int height_px, const char *text);

/* E000 with 8x1 cells that each hold their own code, so that a screen can be read as text. */
struct bxc_file readable_font(void);

/* The program with those areas, as a file. */
struct bxc_file program_file(struct bxc_program program, struct bxc_area *areas, size_t area_count);

/* Letters from ".RGYBMCW" to a bitmap and back, with "|" between rows. */
struct bxc_bitmap bitmap_of(const char *rows);
const char *rows_of(const struct bxc_bitmap *bitmap);

/* What a bitmap drawn with readable_font() says, with "|" between rows. */
const char *reading_of(const struct bxc_bitmap *bitmap);

struct rgb_image {
    int width_px, height_px;
    uint8_t *pixels; /* red, green, blue */
    int duration_ms; /* of a GIF's frame */
};

/* Decoded by libpng and giflib. A GIF's frames are each laid over the one before. */
struct rgb_image decode_png(struct bxc_bytes png);
struct rgb_image *decode_gif(struct bxc_bytes gif, size_t *frame_count);

/* Fails the test unless every channel is 0 or 255. */
struct bxc_bitmap pure_bitmap(struct rgb_image image);

#endif
