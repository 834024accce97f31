/* Font files, Ennn and Onnn: a table of equal glyph cells. */
#ifndef BXC_FORMATS_FONT_H
#define BXC_FORMATS_FONT_H

#include "base/calendar.h"
#include "formats/charset.h"
#include "formats/file.h"
#include "formats/model.h"

enum { BXC_CELL_MAX_PX = 255 };

/* What the spec dialect records about how the glyphs were made. */
struct bxc_font_details {
    uint8_t quarter_turns; /* clockwise */
    bool italic, bold, underline;
    uint8_t version;
    uint8_t language; /* 0 English, 1 Chinese */
    uint16_t typeface;
    struct bxc_moment made;
};

struct bxc_font {
    struct bxc_name name;
    enum bxc_dialect dialect;
    struct bxc_size cell;
    enum bxc_charset charset;
    struct bxc_font_details details;
    struct bxc_bytes glyphs; /* borrowed; a file from elsewhere may lack some cells */
};

/* A cell is `height` rows of this many bytes, the leftmost pixel in the top bit, 1 for lit. */
size_t bxc_cell_row_bytes(struct bxc_size cell);
size_t bxc_cell_bytes(struct bxc_size cell);

/* The size of a complete font's file. */
size_t bxc_font_file_size(struct bxc_size cell, enum bxc_charset charset, enum bxc_dialect dialect);

/* The size that the protocol document gives a font name: 16, 24 or 32 high for 000, 001 and 002,
 * and half as wide for E fonts. Other numbers get the size of 000, and false. */
bool bxc_font_default_cell(struct bxc_name name, struct bxc_size *cell);

/* Appends the whole file. */
void bxc_font_write(const struct bxc_font *font, struct bxc_buffer *out);

/* Reads either dialect. The glyphs point into `bytes`. */
enum bxc_status bxc_font_read(struct bxc_bytes bytes, struct bxc_font *font,
                              struct bxc_error *error);

/* A code's cell, or no bytes if the table lacks it. */
struct bxc_bytes bxc_font_glyph(const struct bxc_font *font, uint16_t code);

/* False outside the cell, and everywhere in a glyph with no bytes. */
bool bxc_glyph_lit(struct bxc_bytes glyph, struct bxc_size cell, int x, int y);
bool bxc_glyph_blank(struct bxc_bytes glyph);

/* The extended block, 22 bytes and its length, as it stands in a spec font file and in the answer
 * to the font details query. Taking it gives false if its CRC is wrong. */
void bxc_put_font_details(struct bxc_buffer *out, const struct bxc_font_details *details,
                          uint32_t glyph_bytes);
bool bxc_take_font_details(struct bxc_reader *reader, struct bxc_font_details *details,
                           uint32_t *glyph_bytes);

#endif
