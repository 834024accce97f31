/* Picture libraries, Tnnn: named bitmaps that card text calls with \T. */
#ifndef BXC_FORMATS_PICTURES_H
#define BXC_FORMATS_PICTURES_H

#include "base/arena.h"
#include "formats/bitmap.h"
#include "formats/charset.h"
#include "formats/text.h"

enum { BXC_LIBRARY_MAX_PICTURES = 65535 };

/* A picture to write. Its name is in card text's encoding. */
struct bxc_named_bitmap {
    struct bxc_bytes name;
    const struct bxc_bitmap *bitmap;
};

/* Fails unless the name has 1 to 8 bytes and no bar, backslash or control character. */
enum bxc_status bxc_picture_name_check(struct bxc_bytes name, struct bxc_error *error);

/* Fills an empty buffer with a UTF-8 name in card text's encoding, and checks it. */
enum bxc_status bxc_picture_name_encode(struct bxc_codec *codec, struct bxc_bytes name,
                                        struct bxc_buffer *out, struct bxc_error *error);

/* Appends the whole file. The names have been checked and are all different. */
void bxc_pictures_write(struct bxc_name name, const struct bxc_named_bitmap *pictures, size_t count,
                        enum bxc_colors colors, struct bxc_buffer *out);

/* A picture that was read. */
struct bxc_picture {
    struct bxc_bytes name;
    struct bxc_dots dots;
};

struct bxc_pictures {
    struct bxc_name name;
    uint8_t planes; /* inferred from the sizes: the file does not say */
    struct bxc_picture *items;
    size_t count;
};

/* The list lives in the arena, and its names and dots point into `bytes`. */
enum bxc_status bxc_pictures_read(struct bxc_bytes bytes, struct bxc_arena *arena,
                                  struct bxc_pictures *pictures, struct bxc_error *error);

#endif
