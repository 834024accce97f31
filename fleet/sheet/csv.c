#include "fleet/sheet/csv.h"

#include <csv.h>
#include <string.h>

enum { OPTIONS = CSV_APPEND_NULL | CSV_REPALL_NL | CSV_STRICT | CSV_STRICT_FINI };

struct reader {
    struct bxc_table *table;
    struct bxc_error *error;
    struct csv_parser parser;
    size_t line;        /* being parsed */
    struct bxc_row row; /* being read */
    bool stray_quote;   /* this cell began with a quote, and has another that does not end it */
    bool warned;
};

/* `"Big" sign` opens a quoted cell that nothing closes, and it swallows the cells and rows after it
 * up to some later quote. One that has swallowed nothing has only lost its outer quotes. */
static enum bxc_status check_stray_quote(struct reader *reader, const char *cell)
{
    const struct bxc_table *table = reader->table;

    if (strchr(cell, '\n') != nullptr || strchr(cell, table->separator) != nullptr)
        return BXC_FAIL(reader->error, BXC_BAD_INPUT,
                        "a cell begins with a quote but does not end at the next; to show quotes, "
                        "double them, as in \"\"\"Big\"\" sign\"");
    if (!reader->warned)
        bxc_warn(table->warner,
                 "%s:%zu: a quoted cell has quotes that are not doubled; read as: %.200s",
                 table->path, reader->row.line, cell);
    reader->warned = true;
    return BXC_OK;
}

static void on_cell(void *data, size_t size, void *context)
{
    struct reader *reader = context;
    struct bxc_error *error = reader->error;
    const char *cell;

    if (error->status == BXC_OK &&
        bxc_table_keep(reader->table, (struct bxc_bytes){data, size}, &cell, error) == BXC_OK &&
        (!reader->stray_quote || check_stray_quote(reader, data) == BXC_OK))
        bxc_table_put(reader->table, reader->row.width++, cell, error);
    reader->stray_quote = false;
}

static void on_row([[maybe_unused]] int terminator, void *context)
{
    struct reader *reader = context;

    reader->row.spans_lines = reader->line > reader->row.line;
    if (reader->error->status == BXC_OK &&
        bxc_table_end_row(reader->table, reader->row, reader->error) == BXC_OK)
        reader->row = (struct bxc_row){.line = reader->line + 1};
}

/* libcsv would take a tab for padding even where it is the separator. */
static int is_padding(unsigned char c)
{
    return c == ' ';
}

/* The parser is strict, so that it stops at each quote that is out of place, and is then let past
 * that one byte. In a cell that is not quoted, such a quote is just an inch mark. */
static void parse_piece(struct reader *reader, struct bxc_bytes piece)
{
    struct csv_parser *parser = &reader->parser;

    while (piece.size > 0) {
        piece = bxc_bytes_from(piece,
                               csv_parse(parser, piece.data, piece.size, on_cell, on_row, reader));
        if (piece.size == 0)
            return;
        reader->stray_quote |= parser->quoted != 0;
        csv_set_opts(parser, OPTIONS & ~CSV_STRICT);
        if (csv_parse(parser, piece.data, 1, on_cell, on_row, reader) != 1) {
            (void)BXC_NO_MEMORY(reader->error);
            return;
        }
        csv_set_opts(parser, OPTIONS);
        piece = bxc_bytes_from(piece, 1);
    }
}

/* Feeds a line at a time, to know where each row begins. */
static void parse_lines(struct reader *reader, struct bxc_bytes text)
{
    while (text.size > 0 && reader->error->status == BXC_OK) {
        struct bxc_bytes piece = bxc_bytes_slice(text, 0, BXC_TABLE_MAX_CELL_BYTES);
        const uint8_t *end = memchr(piece.data, '\n', piece.size);

        piece.size = end != nullptr ? (size_t)(end - piece.data) + 1 : piece.size;
        parse_piece(reader, piece);
        if (csv_get_buffer_size(&reader->parser) > 2 * (size_t)BXC_TABLE_MAX_CELL_BYTES)
            bxc_error_set(reader->error, BXC_BAD_INPUT,
                          "a cell is over the limit of %d bytes; is a closing quote missing?",
                          BXC_TABLE_MAX_CELL_BYTES);
        reader->line += end != nullptr;
        text = bxc_bytes_from(text, piece.size);
    }
}

enum bxc_status bxc_csv_read(struct bxc_table *table, struct bxc_bytes text, char separator,
                             struct bxc_error *error)
{
    struct reader reader = {table, error, .line = 1, .row = {.line = 1}};

    table->separator = separator;
    error->status = BXC_OK;
    csv_init(&reader.parser, OPTIONS);
    csv_set_delim(&reader.parser, (unsigned char)separator);
    csv_set_space_func(&reader.parser, is_padding);
    parse_lines(&reader, text);
    if (error->status == BXC_OK && csv_fini(&reader.parser, on_cell, on_row, &reader) != 0)
        bxc_error_set(error, BXC_BAD_INPUT, "a quote in this row is never closed");
    csv_free(&reader.parser);
    if (error->status != BXC_OK)
        return bxc_error_prefix(error, "%s:%zu", table->path, reader.row.line);
    return BXC_OK;
}
