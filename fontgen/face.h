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
    BXC_MAP_SYMBOL, /* a byte, moved to U+F000 as Windows does for Wingdings */
    BXC_MAP_OTHER,  /* some code page, of which only ASCII is understood */
    BXC_MAP_GB,     /* the card's own codes, as old Chinese fonts are */
};

/* Which face of which file. */
struct bxc_face_id {
    const char *path;
    long index; /* as FreeType numbers a collection's faces and a variable font's named styles */
    int weight; /* to set a variable font to, or as near as it goes; 0 leaves it */
};

struct bxc_face {
    struct bxc_face_id id;
    struct bxc_bytes bytes; /* a table, or a font that was compressed; otherwise none */
    FT_Face ft;             /* null for a table; for one thread at a time */
    enum bxc_face_map map;
    bool hinted_by_hand; /* it has instructions that were written for black and white */
    bool has_symbols;    /* its glyphs for the bytes are at U+F000, whatever its map is */
    bool variable;       /* in its weight */
    bool bold, italic;
    int weight;
    int grid_px; /* the em of a pixel font that is stored as outlines; otherwise 0 */
};

/* The path is borrowed, any bytes live in the arena, and `ft` is freed with the library. Errors
 * begin with the path. */
enum bxc_status bxc_face_open(FT_Library library, struct bxc_face_id id, struct bxc_arena *arena,
                              struct bxc_face *face, struct bxc_error *error);

/* Opens the same font in another thread's library. */
bool bxc_face_copy(FT_Library library, const struct bxc_face *face, struct bxc_face *copy);

bool bxc_face_is_table(const struct bxc_face *face);
bool bxc_face_has_outlines(const struct bxc_face *face);

/* Fails, naming the cause, if the face is a colour font. It is for explaining another failure: such
 * a font can be drawn if it has plain outlines too, or at the size of its pictures. */
enum bxc_status bxc_face_blame_color(const struct bxc_face *face, struct bxc_error *error);

/* The glyph for a character, whose card code may be given as well; 0 if there is none. */
unsigned bxc_face_glyph(const struct bxc_face *face, uint32_t character, uint16_t code);

/* The em of the largest bitmap strike up to `limit_px`, or 0. */
int bxc_face_strike(const struct bxc_face *face, int limit_px);

/* Sets the em. A face with no outlines takes only the height of one of its strikes. */
bool bxc_face_set_size(const struct bxc_face *face, int width_px, int height_px);

#endif
