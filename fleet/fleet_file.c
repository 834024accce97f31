#include "fleet/fleet_file.h"

#include <csv.h>
#include <string.h>

#include "base/encoding.h"
#include "base/unicode.h"
#include "base/words.h"

enum { HEADER_SEARCH_BYTES = 64 * 1024, NO_COLUMN = BXC_FLEET_MAX_COLUMNS };

struct table {
    struct bxc_fleet *fleet; /* NULL while only looking for the header */
    struct bxc_arena *arena;
    struct bxc_error *error;
    uint16_t address;
    size_t line;     /* being parsed */
    size_t row_line; /* on which this row began */
    const char *cells[BXC_FLEET_MAX_COLUMNS];
    size_t cell_count;
    size_t filled_count; /* up to the last cell that is not empty */
    const char *columns[BXC_FLEET_MAX_COLUMNS];
    size_t column_count; /* 0 until the header is found */
    size_t name_column, target_column, address_column;
};

static size_t find_cell(const struct table *table, const char *text)
{
    for (size_t i = 0; i < table->filled_count; i++) {
        if (bxc_same_word(table->cells[i], text))
            return i;
    }
    return NO_COLUMN;
}

/* Rows above the header are titles. */
static enum bxc_status try_header(struct table *table)
{
    table->name_column = find_cell(table, "name");
    table->target_column = find_cell(table, "target");
    table->address_column = find_cell(table, "address");
    if (table->name_column == NO_COLUMN || table->target_column == NO_COLUMN)
        return BXC_OK;
    table->column_count = table->cell_count;
    for (size_t i = 0; i < table->cell_count; i++) {
        table->columns[i] = table->cells[i];
        if (table->cells[i][0] != '\0' && find_cell(table, table->cells[i]) != i)
            return BXC_FAIL(table->error, BXC_BAD_INPUT, "two columns are named '%s'",
                            table->cells[i]);
    }
    return BXC_OK;
}

static const char *cell(const struct table *table, size_t column)
{
    return column < table->cell_count ? table->cells[column] : "";
}

static enum bxc_status add_row(struct table *table)
{
    const char *name = cell(table, table->name_column);
    const char *target = cell(table, table->target_column);
    const char *address_text = cell(table, table->address_column);
    uint16_t address = table->address;

    if (table->cells[0][0] == '#' && table->cell_count < table->column_count)
        return BXC_OK; /* a comment; "#1 gate" in a full row is a name */
    if (table->filled_count > table->column_count)
        return BXC_FAIL(
            table->error, BXC_BAD_INPUT,
            "%zu cells, but the header has %zu; put quotes around a cell that holds the "
            "separator",
            table->filled_count, table->column_count);
    if (target[0] == '\0')
        return BXC_FAIL(table->error, BXC_BAD_INPUT, "'%s' has no target", name);
    if (address_text[0] != '\0')
        BXC_TRY(bxc_address_parse(address_text, &address, table->error));

    /* A short row lacks the later variables: only a source that uses one of them fails. */
    size_t count = BXC_MIN(table->cell_count, table->column_count);
    struct bxc_variable *items = bxc_arena_alloc(table->arena, count, sizeof *items);
    if (items == NULL)
        return BXC_NO_MEMORY(table->error);
    for (size_t i = 0; i < count; i++)
        items[i] = (struct bxc_variable){table->columns[i], table->cells[i]};
    return bxc_fleet_add(table->fleet, name, target, address, table->row_line,
                         (struct bxc_variables){items, count, NULL}, table->error);
}

static void on_cell(void *data, size_t size, void *context)
{
    struct table *table = context;

    if (table->error->status != BXC_OK)
        return;
    if (table->cell_count == BXC_FLEET_MAX_COLUMNS) {
        bxc_error_set(table->error, BXC_BAD_INPUT, "too many columns: the limit is %d",
                      BXC_FLEET_MAX_COLUMNS);
        return;
    }

    struct bxc_bytes text = bxc_trim((struct bxc_bytes){data, size});
    const char *copy = text.size > 0 ? bxc_arena_text(table->arena, text) : "";
    if (copy == NULL) {
        (void)BXC_NO_MEMORY(table->error);
        return;
    }
    table->cells[table->cell_count++] = copy;
    table->filled_count = text.size > 0 ? table->cell_count : table->filled_count;
}

static void on_row(int terminator, void *context)
{
    struct table *table = context;

    (void)terminator;
    if (table->error->status == BXC_OK && table->filled_count > 0) {
        if (table->column_count == 0)
            try_header(table);
        else if (table->fleet != NULL)
            add_row(table);
    }
    table->cell_count = table->filled_count = 0;
    if (table->error->status == BXC_OK)
        table->row_line = table->line + 1;
}

/* libcsv would take a tab for padding even where it is the separator. */
static int is_padding(unsigned char c)
{
    return c == ' ';
}

/* Feeds a line at a time, to know where each row begins. */
static void parse_lines(struct table *table, struct csv_parser *parser, struct bxc_bytes text)
{
    while (text.size > 0 && table->error->status == BXC_OK) {
        struct bxc_bytes piece = bxc_bytes_slice(text, 0, BXC_FLEET_MAX_CELL_BYTES);
        const uint8_t *end = memchr(piece.data, '\n', piece.size);

        piece.size = end != NULL ? (size_t)(end - piece.data) + 1 : piece.size;
        if (csv_parse(parser, piece.data, piece.size, on_cell, on_row, table) != piece.size)
            (void)BXC_NO_MEMORY(table->error);
        if (csv_get_buffer_size(parser) > BXC_FLEET_MAX_CELL_BYTES)
            bxc_error_set(table->error, BXC_BAD_INPUT,
                          "a cell is over the limit of %d bytes; is a closing quote missing?",
                          BXC_FLEET_MAX_CELL_BYTES);
        table->line += end != NULL;
        text = bxc_bytes_from(text, piece.size);
    }
}

static void parse(struct table *table, struct bxc_bytes text, unsigned char separator)
{
    struct csv_parser parser;

    table->line = table->row_line = 1;
    table->error->status = BXC_OK;
    csv_init(&parser, CSV_REPALL_NL);
    csv_set_delim(&parser, separator);
    csv_set_space_func(&parser, is_padding);
    parse_lines(table, &parser, text);

    /* A stray quote inside a cell is an inch mark, but one left open would swallow later rows. */
    csv_set_opts(&parser, CSV_STRICT | CSV_STRICT_FINI);
    if (table->error->status == BXC_OK && csv_fini(&parser, on_cell, on_row, table) != 0)
        bxc_error_set(table->error, BXC_BAD_INPUT, "a quote in this row is never closed");
    csv_free(&parser);
}

/* The separator with which a header appears, or 0. Excel's "sep=" line is then just a title. */
static unsigned char find_separator(struct bxc_bytes text)
{
    bool stated = text.size > 4 && bxc_bytes_start_with(text, bxc_bytes_of("sep="));
    const unsigned char separators[] = {stated ? text.data[4] : ',', ',', ';', '\t'};

    for (size_t i = 0; i < BXC_COUNT(separators); i++) {
        struct bxc_arena arena = {0};
        struct bxc_error ignored;
        struct table trial = {.arena = &arena, .error = &ignored};

        parse(&trial, bxc_bytes_slice(text, 0, HEADER_SEARCH_BYTES), separators[i]);
        bxc_arena_clear(&arena);
        if (trial.column_count > 0)
            return separators[i];
    }
    return 0;
}

static bool holds(struct bxc_bytes text, const char *part)
{
    for (; text.size > 0; text = bxc_bytes_from(text, 1)) {
        if (bxc_bytes_start_with(text, bxc_bytes_of(part)))
            return true;
    }
    return false;
}

enum bxc_status bxc_fleet_parse(struct bxc_fleet *fleet, struct bxc_bytes text, const char *path,
                                uint16_t address, struct bxc_error *error)
{
    struct table table = {fleet, &fleet->arena, error, .address = address};
    unsigned char separator = find_separator(text);

    if (separator == 0) {
        bool full_width = holds(bxc_bytes_slice(text, 0, 256), "，");

        return BXC_FAIL(
            error, BXC_BAD_INPUT,
            "%s:1: no header row with the columns 'name' and 'target', among at most %d%s", path,
            BXC_FLEET_MAX_COLUMNS,
            full_width ? "; a full-width comma (，) does not separate cells" : "");
    }
    parse(&table, text, separator);
    if (error->status != BXC_OK)
        return bxc_error_prefix(error, "%s:%zu", path, table.row_line);
    if (fleet->count == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: has a header but no signs", path);
    return BXC_OK;
}

enum bxc_status bxc_fleet_read(struct bxc_fleet *fleet, const char *path, const char *encoding,
                               uint16_t address, struct bxc_error *error)
{
    struct bxc_buffer text = {0};
    enum bxc_status status =
        bxc_encoding_read(path, BXC_FLEET_MAX_BYTES, "a fleet file", encoding, &text, error);

    if (status == BXC_OK)
        status = bxc_fleet_parse(fleet, bxc_buffer_bytes(&text), path, address, error);
    bxc_buffer_clear(&text);
    return status;
}
