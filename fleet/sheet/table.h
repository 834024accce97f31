/* Rows of text, as a CSV file or a workbook's sheet gives them. Knows nothing of signs. */
#ifndef BXC_FLEET_SHEET_TABLE_H
#define BXC_FLEET_SHEET_TABLE_H

#include "base/arena.h"

enum {
    BXC_TABLE_MAX_ROWS = 150000, /* that hold something: room for a fleet and its comments */
    BXC_TABLE_MAX_COLUMNS = 256,
    BXC_TABLE_MAX_CELL_BYTES = 8192,
    BXC_TABLE_MAX_TEXT_BYTES = 64 * 1024 * 1024, /* a workbook's 1E300 is 301 digits */
};

/* Stands for a formula whose result was not saved with it. */
#define BXC_CELL_UNCALCULATED "#UNCALCULATED!"

struct bxc_row {
    size_t line;        /* on which it begins, or its number in the sheet */
    const char **cells; /* trimmed UTF-8, up to the last that is not empty */
    size_t count;
    size_t width; /* with the empty cells at its end; SIZE_MAX in a sheet, whose rows never end */
    bool spans_lines; /* of a CSV file */
};

/* Start from {arena, path, warner}. Rows with nothing in them are left out. */
struct bxc_table {
    struct bxc_arena *arena; /* holds the rows and their cells */
    const char *path;        /* for messages */
    struct bxc_warner warner;

    struct bxc_row *rows;
    size_t row_count;
    char separator; /* 0 in a sheet */

    const char *pending[BXC_TABLE_MAX_COLUMNS]; /* the row that is being read */
    size_t pending_count;
    size_t text_bytes;
};

/* "" past the row's end. */
const char *bxc_row_cell(const struct bxc_row *row, size_t column);

/* Whether the text is what a spreadsheet puts in place of a result, such as #N/A. */
bool bxc_cell_is_error(const char *text);

/* For readers, whose errors these leave without a place. A cell's text is trimmed and kept, then
 * put in the pending row, which is ended with all but its cells and their count filled in. */
enum bxc_status bxc_table_keep(struct bxc_table *table, struct bxc_bytes text, const char **cell,
                               struct bxc_error *error);
enum bxc_status bxc_table_put(struct bxc_table *table, size_t column, const char *cell,
                              struct bxc_error *error);
enum bxc_status bxc_table_end_row(struct bxc_table *table, struct bxc_row row,
                                  struct bxc_error *error);

#endif
