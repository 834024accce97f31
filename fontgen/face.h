/* One opened font file: a FreeType face, or the bytes of a vendor's glyph table. */
#ifndef BXC_FONTGEN_FACE_H
#define BXC_FONTGEN_FACE_H

#include <ft2build.h>
#include FT_FREETYPE_H

#include "base/arena.h"
#include "base/error.h"

/* What a face's character map is indexed by. */
enum bxc_face_map {
    BXC_MAP_UNICODE,
    BXC_MAP_SYMBOL, /* a byte, perhaps moved to U+F000 as Windows does */
    BXC_MAP_GB,     /* the card's own codes, as old Chinese fonts are */
};

struct bxc_face {
    const char *path;
    long index;             /* in a collection */
    struct bxc_bytes bytes; /* a table, or a font that was compressed; otherwise none */
    FT_Face ft;             /* NULL for a table; for one thread at a time */
    enum bxc_face_map map;
    bool hinted_by_hand; /* it has instructions that were written for black and white */
};

/* The path is borrowed, any bytes live in the arena, and `ft` is freed with the library. Errors
 * begin with the path. */
enum bxc_status bxc_face_open(FT_Library library, const char *path, long index,
                              struct bxc_arena *arena, struct bxc_face *face,
                              struct bxc_error *error);

/* Opens the same font in another thread's library. */
bool bxc_face_copy(FT_Library library, const struct bxc_face *face, struct bxc_face *copy);

bool bxc_face_is_table(const struct bxc_face *face);
bool bxc_face_has_outlines(const struct bxc_face *face);

/* The glyph for a character, whose card code may be given as well; 0 if there is none. */
unsigned bxc_face_glyph(const struct bxc_face *face, uint32_t character, uint16_t code);

/* The em of the largest bitmap strike up to `limit_px`, or 0. */
int bxc_face_strike(const struct bxc_face *face, int limit_px);

/* Sets the em. A face with no outlines takes only the height of one of its strikes. */
bool bxc_face_set_size(const struct bxc_face *face, int width_px, int height_px);

#endif
