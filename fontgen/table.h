/* The vendor's .DZK glyph tables: bare cells, with nothing to say their size or charset. */
#ifndef BXC_FONTGEN_TABLE_H
#define BXC_FONTGEN_TABLE_H

#include "fontgen/face.h"
#include "fontgen/ink.h"
#include "formats/font.h"

/* Works out the table's charset from its length and the cell. GB2312 and GBK tables serve for each
 * other. If the length fits neither, the error says which cells it would fit. */
enum bxc_status bxc_table_read(const struct bxc_face *face, struct bxc_size cell,
                               enum bxc_charset wanted, struct bxc_font *table,
                               struct bxc_error *error);

/* The cell in a table's name, where the vendor writes 1216 for 12x16 and 816 for 8x16. False if the
 * path is no table's, or no such number agrees with the file's length. *letters tells whether that
 * length is an E font's. */
bool bxc_table_named_cell(const char *path, struct bxc_size *cell, bool *letters);

/* A code's trimmed ink, with its origin at the cell's bottom left corner. False if it is blank. */
bool bxc_table_ink(const struct bxc_font *table, uint16_t code, struct bxc_ink *ink);

#endif
