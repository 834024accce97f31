#include "fleet/sheet/table.h"

#include <string.h>

#include "base/unicode.h"

const char *bxc_row_cell(const struct bxc_row *row, size_t column)
{
    return column < row->count ? row->cells[column] : "";
}

bool bxc_cell_is_error(const char *text)
{
    /* Excel's and WPS's; Google's; and the commonest as translated programs write them to CSV. */
    static const char *const values[] = {
        "#N/A",
        "#REF!",
        "#VALUE!",
        "#DIV/0!",
        "#NAME?",
        "#NULL!",
        "#NUM!",
        "#SPILL!",
        "#CALC!",
        "#FIELD!",
        "#BLOCKED!",
        "#CONNECT!",
        "#BUSY!",
        "#UNKNOWN!",
        "#GETTING_DATA",
        "#ERROR!",
        "#NV",
        "#BEZUG!",
        "#WERT!",
        "#N/D",
        "#¡REF!",
        "#¡VALOR!",
        "#VALOR!",
        "#VALEUR!",
        "#Н/Д",
        "#ССЫЛКА!",
        "#ЗНАЧ!",
        "#ДЕЛ/0!",
        BXC_CELL_UNCALCULATED,
    };

    for (size_t i = 0; text[0] == '#' && i < BXC_COUNT(values); i++) {
        if (strcmp(text, values[i]) == 0)
            return true;
    }
    /* LibreOffice's run from Err:501 up. */
    return strncmp(text, "Err:5", 5) == 0 && strspn(text + 5, "0123456789") == 2 && text[7] == '\0';
}

enum bxc_status bxc_table_keep(struct bxc_table *table, struct bxc_bytes text, const char **cell,
                               struct bxc_error *error)
{
    text = bxc_trim(text);
    if (text.size > BXC_TABLE_MAX_CELL_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "a cell is over the limit of %d bytes",
                        BXC_TABLE_MAX_CELL_BYTES);
    table->text_bytes += text.size;
    if (table->text_bytes > BXC_TABLE_MAX_TEXT_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the cells come to more than the limit of %d MiB",
                        BXC_TABLE_MAX_TEXT_BYTES >> 20);
    *cell = text.size > 0 ? bxc_arena_text(table->arena, text) : "";
    return *cell != nullptr ? BXC_OK : BXC_NO_MEMORY(error);
}

enum bxc_status bxc_table_put(struct bxc_table *table, size_t column, const char *cell,
                              struct bxc_error *error)
{
    if (column >= BXC_TABLE_MAX_COLUMNS)
        return BXC_FAIL(error, BXC_BAD_INPUT, "too many columns: the limit is %d",
                        BXC_TABLE_MAX_COLUMNS);
    if (cell[0] == '\0')
        return BXC_OK;
    while (table->pending_count <= column)
        table->pending[table->pending_count++] = "";
    table->pending[column] = cell;
    return BXC_OK;
}

enum bxc_status bxc_table_end_row(struct bxc_table *table, struct bxc_row row,
                                  struct bxc_error *error)
{
    row.count = table->pending_count;
    table->pending_count = 0;
    if (row.count == 0)
        return BXC_OK;
    if (table->row_count == BXC_TABLE_MAX_ROWS)
        return BXC_FAIL(error, BXC_BAD_INPUT, "too many rows: the limit is %d", BXC_TABLE_MAX_ROWS);

    struct bxc_row *rows = bxc_arena_grow(table->arena, table->rows, table->row_count, sizeof row);
    row.cells = bxc_arena_alloc(table->arena, row.count, sizeof *row.cells);
    if (rows == nullptr || row.cells == nullptr)
        return BXC_NO_MEMORY(error);
    memcpy(row.cells, table->pending, row.count * sizeof *row.cells);
    table->rows = rows;
    rows[table->row_count++] = row;
    return BXC_OK;
}
