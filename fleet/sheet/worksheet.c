#include "fleet/sheet/worksheet.h"

#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"
#include "fleet/sheet/number_format.h"

enum cell_type { NUMBER, SHARED, BOOLEAN, TEXT };

struct reader {
    struct bxc_table *table;
    const struct bxc_worksheet *sheet;
    struct bxc_buffer strings; /* the shared ones, each followed by a NUL */
    struct bxc_buffer starts;  /* a struct shared for each */

    size_t row, column;
    bool in_row, hidden, warned;
    enum cell_type type;
    const char *format;
    bool has_formula, has_value;
    struct bxc_buffer value, formatted;
    size_t merged_count; /* of the cells that merging has looked at */
};

/* Strings serve every sheet, so one is checked and kept only when a cell of ours uses it. */
struct shared {
    size_t offset;
    const char *cell;
};

/* ---- Strings */

/* Characters that XML cannot hold are written as _x000D_ is. Lines end in \n, as in other text. */
static void put_unescaped(struct bxc_buffer *out, struct bxc_bytes text)
{
    enum { ESCAPE_SIZE = 7 };

    for (size_t i = 0; i < text.size; i++) {
        const char *at = (const char *)text.data + i;

        if (text.size - i >= ESCAPE_SIZE && at[0] == '_' && at[1] == 'x' && at[6] == '_' &&
            strspn(at + 2, "0123456789ABCDEFabcdef") == 4) {
            uint32_t character = (uint32_t)strtoul(at + 2, nullptr, 16);
            bool valid = character != 0 && (character < 0xD800 || character > 0xDFFF);

            if (character != '\r')
                bxc_put_utf8(out, valid ? character : BXC_REPLACEMENT_CHARACTER);
            i += ESCAPE_SIZE - 1;
        } else if (*at != '\r') {
            bxc_put_u8(out, text.data[i]);
        }
    }
}

/* A string is one <t>, or a <t> in each run <r>. Those in <rPh> only say how to pronounce it. */
static bool ends_text(const struct bxc_element *element)
{
    return element->closes && strcmp(element->name, "t") == 0 &&
           strcmp(element->parent, "rPh") != 0;
}

static enum bxc_status visit_strings(void *context, const struct bxc_element *element,
                                     struct bxc_error *error)
{
    struct reader *reader = context;

    if (ends_text(element)) {
        put_unescaped(&reader->strings, element->text);
    } else if (bxc_element_is(element, "sst", "si") && !element->closes) {
        bxc_put_u8(&reader->strings, '\0');

        struct shared string = {.offset = reader->strings.size};
        bxc_put_bytes(&reader->starts, (struct bxc_bytes){(const uint8_t *)&string, sizeof string});
    }
    BXC_TRY(bxc_buffer_check(&reader->strings, error));
    return bxc_buffer_check(&reader->starts, error);
}

static enum bxc_status find_shared(struct reader *reader, const char *number, const char **cell,
                                   struct bxc_error *error)
{
    char *end;
    unsigned long index = strtoul(number, &end, 10);

    if (end == number || index >= reader->starts.size / sizeof(struct shared))
        return BXC_FAIL(error, BXC_BAD_INPUT, "the workbook is damaged: a cell's text is missing");

    struct shared *string = (struct shared *)(void *)reader->starts.data + index;
    if (string->cell == nullptr)
        BXC_TRY(bxc_table_keep(reader->table,
                               bxc_bytes_of(bxc_buffer_text(&reader->strings) + string->offset),
                               &string->cell, error));
    *cell = string->cell;
    return BXC_OK;
}

/* ---- Cells */

/* Reads a reference such as "AB12", with the column from 0, and gives what follows it. */
static const char *parse_reference(const char *text, size_t *column, size_t *row)
{
    size_t letters = 0;
    char *end;

    for (; *text >= 'A' && *text <= 'Z' && letters < BXC_TABLE_MAX_COLUMNS; text++)
        letters = letters * 26 + (size_t)(*text - 'A' + 1);
    if (letters > 0)
        *column = letters - 1;
    *row = strtoul(text, &end, 10);
    return end;
}

static void open_cell(struct reader *reader, const struct bxc_element *element)
{
    const char *type = bxc_element_attribute(element, "t");
    unsigned long style = strtoul(bxc_element_attribute(element, "s"), nullptr, 10);
    size_t row;

    parse_reference(bxc_element_attribute(element, "r"), &reader->column, &row);
    if (type[0] == '\0' || strcmp(type, "n") == 0)
        reader->type = NUMBER;
    else if (strcmp(type, "s") == 0)
        reader->type = SHARED;
    else
        reader->type = strcmp(type, "b") == 0 ? BOOLEAN : TEXT;
    reader->format = style < reader->sheet->format_count ? reader->sheet->formats[style] : "";
    reader->has_formula = reader->has_value = false;
    bxc_buffer_truncate(&reader->value, 0);
}

static enum bxc_status cell_text(struct reader *reader, const char **cell, struct bxc_error *error)
{
    const char *value = bxc_buffer_text(&reader->value);
    struct bxc_buffer *text = &reader->value;

    if (!reader->has_value) {
        *cell = reader->has_formula ? BXC_CELL_UNCALCULATED : "";
        return BXC_OK;
    }
    if (reader->type == SHARED)
        return find_shared(reader, value, cell, error);
    if (reader->type == BOOLEAN) {
        *cell = strcmp(value, "0") == 0 ? "FALSE" : "TRUE";
        return BXC_OK;
    }
    if (reader->type == NUMBER) {
        text = &reader->formatted;
        bxc_buffer_truncate(text, 0);
        bxc_put_formatted_number(text, value, reader->format, reader->sheet->days_from_1904);
    }
    BXC_TRY(bxc_buffer_check(text, error));
    return bxc_table_keep(reader->table, bxc_buffer_bytes(text), cell, error);
}

/* Empty cells that were only given a style often run on far past the last column. */
static enum bxc_status close_cell(struct reader *reader, struct bxc_error *error)
{
    size_t column = reader->column++;
    const char *cell;

    BXC_TRY(bxc_buffer_check(&reader->value, error));
    BXC_TRY(cell_text(reader, &cell, error));
    return cell[0] != '\0' ? bxc_table_put(reader->table, column, cell, error) : BXC_OK;
}

/* ---- Rows */

static enum bxc_status open_row(struct reader *reader, const struct bxc_element *element,
                                struct bxc_error *error)
{
    const char *number = bxc_element_attribute(element, "r");
    size_t row = number[0] != '\0' ? strtoul(number, nullptr, 10) : reader->row + 1;

    if (row <= reader->row)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the workbook is damaged: its rows are out of order");
    reader->row = row;
    reader->column = 0;
    reader->in_row = true;
    reader->hidden = bxc_element_flag(element, "hidden");
    return BXC_OK;
}

static enum bxc_status close_row(struct reader *reader, struct bxc_error *error)
{
    struct bxc_table *table = reader->table;

    if (reader->hidden && table->pending_count > 0 && !reader->warned) {
        bxc_warn(table->warner, "%s:%zu: this row is hidden, but hidden rows count like the rest",
                 table->path, reader->row);
        reader->warned = true;
    }
    BXC_TRY(bxc_table_end_row(table, (struct bxc_row){reader->row, .width = SIZE_MAX}, error));
    reader->in_row = false;
    return BXC_OK;
}

/* The first of the table's rows with this number or a later one. */
static size_t row_from(const struct bxc_table *table, size_t number)
{
    size_t low = 0;

    for (size_t high = table->row_count; low < high;) {
        size_t middle = low + (high - low) / 2;

        if (table->rows[middle].line < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Cells merged down a column are stored in the top one, but read as belonging to every row: one
 * address beside several signs, say. */
static enum bxc_status merge(struct reader *reader, const char *range, struct bxc_error *error)
{
    enum { MOST_MERGED = 4 * 1024 * 1024 };
    struct bxc_table *table = reader->table;
    size_t column = 0;
    size_t last_column;
    size_t top;
    size_t bottom = 0;

    range = parse_reference(range, &column, &top);
    if (*range == ':')
        parse_reference(range + 1, &last_column, &bottom);

    size_t i = row_from(table, top);
    if (i == table->row_count || table->rows[i].line != top || column >= table->rows[i].count)
        return BXC_OK;
    for (const char *cell = table->rows[i++].cells[column];
         cell[0] != '\0' && i < table->row_count && table->rows[i].line <= bottom; i++) {
        struct bxc_row *row = &table->rows[i];

        reader->merged_count += column < row->count ? 1 : column + 1;
        if (reader->merged_count > MOST_MERGED)
            return BXC_FAIL(error, BXC_BAD_INPUT, "too many merged cells");
        if (column >= row->count) {
            const char **cells = bxc_arena_alloc(table->arena, column + 1, sizeof *cells);

            if (cells == nullptr)
                return BXC_NO_MEMORY(error);
            for (size_t j = 0; j < column; j++)
                cells[j] = bxc_row_cell(row, j);
            row->cells = cells;
            row->count = column + 1;
        }
        row->cells[column] = cell;
    }
    return BXC_OK;
}

static enum bxc_status visit_sheet(void *context, const struct bxc_element *element,
                                   struct bxc_error *error)
{
    struct reader *reader = context;

    if (bxc_element_is(element, "sheetData", "row"))
        return element->closes ? close_row(reader, error) : open_row(reader, element, error);
    if (bxc_element_is(element, "mergeCells", "mergeCell") && !element->closes)
        return merge(reader, bxc_element_attribute(element, "ref"), error);
    if (!reader->in_row)
        return BXC_OK;
    if (bxc_element_is(element, "row", "c") && element->closes)
        return close_cell(reader, error);
    if (bxc_element_is(element, "row", "c"))
        open_cell(reader, element);
    reader->has_formula |= bxc_element_is(element, "c", "f");
    if (ends_text(element) || (bxc_element_is(element, "c", "v") && element->closes)) {
        put_unescaped(&reader->value, element->text);
        reader->has_value |= element->text.size > 0 || reader->type == TEXT;
    }
    return BXC_OK;
}

enum bxc_status bxc_worksheet_read(struct bxc_table *table, struct bxc_package *package,
                                   const struct bxc_worksheet *sheet, size_t *row,
                                   struct bxc_error *error)
{
    struct reader reader = {table, sheet, .format = ""};
    enum bxc_status status = BXC_OK;

    if (sheet->strings_part != nullptr)
        status = bxc_package_read(package, sheet->strings_part, visit_strings, &reader, error);
    if (status == BXC_OK)
        status = bxc_package_read(package, sheet->part, visit_sheet, &reader, error);
    *row = reader.in_row ? reader.row : 0;
    bxc_buffer_clear(&reader.strings);
    bxc_buffer_clear(&reader.starts);
    bxc_buffer_clear(&reader.value);
    bxc_buffer_clear(&reader.formatted);
    return status;
}
