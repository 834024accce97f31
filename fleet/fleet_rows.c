#include "fleet/fleet_rows.h"

#include <stdio.h>
#include <string.h>

#include "base/message.h"
#include "base/parse.h"
#include "base/words.h"
#include "fleet/swallowed_signs.h"
#include "formats/frame.h"
#include "link/serial.h"

/* Each is told of at its first row only, since a fleet may have thousands like it. */
enum doubt {
    DOUBT_COMMENT,
    DOUBT_NOT_COMMENT,
    DOUBT_UNNAMED_COLUMN,
    DOUBT_ADDRESS,
    DOUBT_PORT,
    DOUBT_BAUD,
    DOUBT_COUNT,
};

enum { NUMBER_BYTES = 32 };

struct reader {
    struct bxc_fleet *fleet;
    const struct bxc_table *table;
    const struct bxc_fleet_file *file;
    struct bxc_fleet_header header; /* less the columns that turn out to be mere variables */
    size_t shown_port_column;       /* one of those, or BXC_NO_COLUMN */
    bool translated;                /* its headings for the name and the target are not our own */
    const struct bxc_row *row;
    bool told[DOUBT_COUNT];
};

BXC_PRINTF(3) static void doubt(struct reader *reader, enum doubt kind, const char *format, ...)
{
    char message[800];
    va_list args;

    if (reader->told[kind])
        return;
    reader->told[kind] = true;
    va_start(args, format);
    bxc_vmessage(message, sizeof message, format, args);
    va_end(args);
    bxc_warn(reader->file->warner, "%s:%zu: %s", reader->file->path, reader->row->line, message);
}

static const char *cell_of(const struct reader *reader, enum bxc_role role)
{
    return bxc_row_cell(reader->row, reader->header.columns[role]);
}

static const char *heading_of(const struct reader *reader, enum bxc_role role)
{
    return bxc_row_cell(reader->header.row, reader->header.columns[role]);
}

static bool starts_with_digit(const char *text)
{
    int64_t number;
    struct bxc_error ignored;

    return (text[0] >= '0' && text[0] <= '9') ||
           bxc_parse_number(text, 0, INT32_MAX, &number, &ignored) == BXC_OK; /* full-width */
}

/* Programs that hold a column as floating point write 1 as "1.0". */
static const char *without_zero_decimals(const char *text, char whole[NUMBER_BYTES])
{
    size_t digits = strspn(text, "0123456789");
    const char *rest = text + digits;

    if (digits == 0 || digits >= NUMBER_BYTES || (*rest != '.' && *rest != ',') ||
        rest[1 + strspn(rest + 1, "0")] != '\0' || strlen(rest) > 3) /* 5.000 may be 5,000 */
        return text;
    snprintf(whole, NUMBER_BYTES, "%.*s", (int)digits, text);
    return whole;
}

/* ---- The header */

static bool is_used(const struct reader *reader, enum bxc_role role)
{
    const struct bxc_fleet_file *file = reader->file;

    return file->is_used != nullptr && reader->header.columns[role] != BXC_NO_COLUMN &&
           file->is_used(file->context, heading_of(reader, role));
}

/* The first cell of a column that holds only words, or null. */
static const char *only_words(const struct reader *reader, enum bxc_role role)
{
    const struct bxc_table *table = reader->table;
    const char *first = nullptr;

    for (const struct bxc_row *row = reader->header.row + 1; row < table->rows + table->row_count;
         row++) {
        const char *cell = bxc_row_cell(row, reader->header.columns[role]);

        if (starts_with_digit(cell) || bxc_cell_is_error(cell))
            return nullptr;
        first = first == nullptr && cell[0] != '\0' ? cell : first;
    }
    return first;
}

/* A ferry company's `port` is Dover, or berth 4: a column that the source uses, or that holds no
 * number, says nothing about the link. Under its own heading an address is always one. */
static void set_aside_mere_variables(struct reader *reader)
{
    size_t *columns = reader->header.columns;
    const char *word = only_words(reader, BXC_ROLE_PORT);

    reader->shown_port_column = BXC_NO_COLUMN;
    if (is_used(reader, BXC_ROLE_PORT)) {
        reader->shown_port_column = columns[BXC_ROLE_PORT];
        columns[BXC_ROLE_PORT] = BXC_NO_COLUMN;
    } else if (word != nullptr) {
        doubt(reader, DOUBT_PORT, "'%s' holds words such as '%.60s', so it is not the TCP port",
              heading_of(reader, BXC_ROLE_PORT), word);
        columns[BXC_ROLE_PORT] = BXC_NO_COLUMN;
    }
    if (is_used(reader, BXC_ROLE_BAUD))
        columns[BXC_ROLE_BAUD] = BXC_NO_COLUMN;
    if (!reader->translated && !bxc_same_word(heading_of(reader, BXC_ROLE_ADDRESS), "address") &&
        is_used(reader, BXC_ROLE_ADDRESS))
        columns[BXC_ROLE_ADDRESS] = BXC_NO_COLUMN;
}

static enum bxc_status read_header(struct reader *reader, struct bxc_error *error)
{
    const struct bxc_row *row = reader->header.row;

    for (size_t i = 0; i < row->count; i++) {
        for (size_t j = 0; j < i && row->cells[i][0] != '\0'; j++) {
            if (bxc_same_word(row->cells[i], row->cells[j]))
                return BXC_FAIL(error, BXC_BAD_INPUT, "two columns are named '%s'", row->cells[i]);
        }
    }
    reader->translated = !bxc_same_word(heading_of(reader, BXC_ROLE_NAME), "name") ||
                         !bxc_same_word(heading_of(reader, BXC_ROLE_TARGET), "target");
    set_aside_mere_variables(reader);
    return BXC_OK;
}

/* ---- Which rows are signs */

static const char *target_text(const struct reader *reader)
{
    const char *target = cell_of(reader, BXC_ROLE_TARGET);

    return target[0] != '\0' ? target : cell_of(reader, BXC_ROLE_SERIAL);
}

/* # begins a comment, but also names such as "#1" and "#2 gate". A spreadsheet pads a comment with
 * empty cells, and a person leaves them off a sign, so the row's width does not settle it. */
static bool is_comment(struct reader *reader)
{
    const struct bxc_row *row = reader->row;
    const char *first = row->cells[0];

    if (first[0] != '#' || bxc_cell_is_error(first))
        return false;

    struct bxc_target target;
    struct bxc_error ignored;
    bool has_target = bxc_target_parse(target_text(reader), 0, &target, &ignored) == BXC_OK;
    if (first[1] >= '0' && first[1] <= '9' && (has_target || strchr(first, ' ') == nullptr))
        return false;
    if (row->count > 1 && row->width >= reader->header.row->width) {
        if (has_target)
            doubt(reader, DOUBT_NOT_COMMENT,
                  "'%.60s' is taken for a sign: a full row is no comment", first);
        return false;
    }
    if (has_target)
        doubt(reader, DOUBT_COMMENT,
              "'%.60s' is taken for a comment; if it is a sign, give the row all of its cells",
              first);
    return true;
}

/* As lists that were pasted together have, and headings that are merged over two rows. */
static bool repeats_header(const struct reader *reader)
{
    return bxc_same_word(cell_of(reader, BXC_ROLE_NAME), heading_of(reader, BXC_ROLE_NAME)) &&
           bxc_same_word(cell_of(reader, BXC_ROLE_TARGET), heading_of(reader, BXC_ROLE_TARGET));
}

/* ---- One sign */

/* In a sheet, a cell with no heading is a note in the margin. In CSV it may be the end of the cell
 * before, cut off by a separator. */
static enum bxc_status check_cells(struct reader *reader, struct bxc_error *error)
{
    const struct bxc_row *header = reader->header.row;
    const struct bxc_row *row = reader->row;

    if (row->count > header->width)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "%zu cells, but the header has %zu; put quotes around a cell that holds "
                        "the separator",
                        row->count, header->width);
    if (row->count > header->count && reader->table->separator != 0)
        doubt(reader, DOUBT_UNNAMED_COLUMN,
              "'%.60s' is under no heading, and is not used; if it belongs to the cell before, put "
              "quotes around that",
              row->cells[row->count - 1]);
    for (enum bxc_role role = 0; role < BXC_ROLE_COUNT; role++) {
        if (bxc_cell_is_error(cell_of(reader, role)))
            return bxc_fleet_fail_formula(heading_of(reader, role), cell_of(reader, role), error);
    }
    return BXC_OK;
}

static enum bxc_status read_port(struct reader *reader, struct bxc_target *target,
                                 struct bxc_error *error)
{
    enum { LOWEST_LIKELY_PORT = 1024 };
    const char *heading = heading_of(reader, BXC_ROLE_PORT);
    size_t shown = reader->shown_port_column;
    char whole[NUMBER_BYTES];
    const char *text = without_zero_decimals(
        shown != BXC_NO_COLUMN ? bxc_row_cell(reader->row, shown) : cell_of(reader, BXC_ROLE_PORT),
        whole);
    int64_t port = 0;
    bool valid = text[0] == '\0' || bxc_parse_number(text, 1, UINT16_MAX, &port, error) == BXC_OK;

    if (shown != BXC_NO_COLUMN) {
        if (target->port == 0 && port >= LOWEST_LIKELY_PORT && port != BXC_CARD_PORT)
            doubt(
                reader, DOUBT_PORT,
                "the source uses ${%s}, so %s is not taken for the TCP port; to choose one, write "
                "the target as HOST:PORT",
                bxc_row_cell(reader->header.row, shown), text);
    } else if (target->port == 0) {
        if (!valid)
            return bxc_error_prefix(error, "'%s'", heading);
        target->port = (uint16_t)port;
    } else if (text[0] != '\0' && port != target->port) {
        doubt(reader, DOUBT_PORT, "'%s' is %.60s, but the target's own port, %u, is used", heading,
              text, target->port);
    }
    target->port = target->port != 0 ? target->port : BXC_CARD_PORT;
    return BXC_OK;
}

/* A word such as "auto" or "-" states no rate, and the right one is then found by trying. */
static enum bxc_status read_baud(struct reader *reader, struct bxc_target *target,
                                 struct bxc_error *error)
{
    char whole[NUMBER_BYTES];
    const char *text = without_zero_decimals(cell_of(reader, BXC_ROLE_BAUD), whole);
    uint32_t baud = 0;

    if (!starts_with_digit(text))
        return BXC_OK;
    if (target->baud == 0)
        return bxc_serial_parse_baud(text, &target->baud, error);
    if (bxc_serial_parse_baud(text, &baud, error) != BXC_OK || baud != target->baud)
        doubt(reader, DOUBT_BAUD, "'%s' is %.60s, but the target's own rate, %u, is used",
              heading_of(reader, BXC_ROLE_BAUD), text, target->baud);
    return BXC_OK;
}

static enum bxc_status read_target(struct reader *reader, struct bxc_member *member,
                                   struct bxc_error *error)
{
    const char *text = target_text(reader);

    if (text[0] == '\0' && member->name[0] == '\0')
        return BXC_FAIL(error, BXC_BAD_INPUT, "this row has neither a name nor a target");
    if (text[0] == '\0')
        return BXC_FAIL(error, BXC_BAD_INPUT, "'%s' has no target", member->name);
    if (cell_of(reader, BXC_ROLE_TARGET)[0] != '\0' && cell_of(reader, BXC_ROLE_SERIAL)[0] != '\0')
        return BXC_FAIL(error, BXC_BAD_INPUT, "'%s' has both '%s' and '%s'; leave one empty",
                        member->name, heading_of(reader, BXC_ROLE_TARGET),
                        heading_of(reader, BXC_ROLE_SERIAL));
    BXC_TRY(bxc_target_parse(text, 0, &member->target, error));
    if (member->target.kind == BXC_TARGET_TCP)
        BXC_TRY(read_port(reader, &member->target, error));
    return read_baud(reader, &member->target, error);
}

static enum bxc_status read_address(struct reader *reader, uint16_t *address,
                                    struct bxc_error *error)
{
    char whole[NUMBER_BYTES];
    const char *text = without_zero_decimals(cell_of(reader, BXC_ROLE_ADDRESS), whole);
    char words[BXC_ADDRESS_DOUBT_BYTES];

    *address = reader->file->address;
    if (text[0] == '\0')
        return BXC_OK;
    BXC_TRY(bxc_address_parse(text, address, error));
    if (bxc_address_is_doubtful(text, *address, words))
        doubt(reader, DOUBT_ADDRESS, "%s", words);
    return BXC_OK;
}

/* A short row lacks the later variables: only a source that uses one of them fails. Under a
 * translated header, 名称 is ${name} as well, and so on. */
static enum bxc_status read_variables(const struct reader *reader, struct bxc_variables *variables,
                                      struct bxc_error *error)
{
    const struct bxc_row *header = reader->header.row;
    size_t width = BXC_MIN(reader->row->width, header->count);
    struct bxc_variable *items = bxc_arena_alloc(
        &reader->fleet->arena, width + (reader->translated ? BXC_ROLE_COUNT : 0), sizeof *items);
    size_t count = 0;

    if (items == nullptr)
        return BXC_NO_MEMORY(error);
    for (enum bxc_role role = 0; reader->translated && role < BXC_ROLE_COUNT; role++) {
        const char *value = role == BXC_ROLE_TARGET ? target_text(reader) : cell_of(reader, role);

        if (reader->header.columns[role] < width &&
            !bxc_same_word(heading_of(reader, role), bxc_role_name(role)))
            items[count++] = (struct bxc_variable){bxc_role_name(role), value};
    }
    for (size_t i = 0; i < width; i++)
        items[count++] = (struct bxc_variable){header->cells[i], bxc_row_cell(reader->row, i)};
    *variables = (struct bxc_variables){items, count, nullptr};
    return BXC_OK;
}

static enum bxc_status add_row(struct reader *reader, struct bxc_error *error)
{
    struct bxc_member member = {cell_of(reader, BXC_ROLE_NAME), .row = reader->row->line};

    BXC_TRY(bxc_check_swallowed_signs(reader->table, &reader->header, reader->row, error));
    if (is_comment(reader) || repeats_header(reader))
        return BXC_OK;
    BXC_TRY(check_cells(reader, error));
    if (reader->header.columns[BXC_ROLE_TARGET] != BXC_NO_COLUMN)
        BXC_TRY(read_target(reader, &member, error));
    BXC_TRY(read_address(reader, &member.address, error));
    BXC_TRY(read_variables(reader, &member.variables, error));
    return bxc_fleet_add_member(reader->fleet, &member, error);
}

enum bxc_status bxc_fleet_add_rows(struct bxc_fleet *fleet, const struct bxc_table *table,
                                   const struct bxc_fleet_header *header,
                                   const struct bxc_fleet_file *file, struct bxc_error *error)
{
    struct reader reader = {fleet, table, file, *header, .row = header->row};
    enum bxc_status status = read_header(&reader, error);

    if (status == BXC_OK)
        status = bxc_check_swallowed_signs(table, header, header->row, error);
    while (status == BXC_OK && ++reader.row < table->rows + table->row_count)
        status = add_row(&reader, error);
    if (status != BXC_OK)
        return bxc_error_prefix(error, "%s:%zu", file->path, reader.row->line);
    if (fleet->count == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: has a header but no signs", file->path);
    return BXC_OK;
}
