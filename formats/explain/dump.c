#include "formats/explain/dump.h"

#include <stdlib.h>
#include <string.h>

#include "base/map.h"
#include "base/unicode.h"
#include "formats/explain/dump_line.h"

enum { ROW_BYTES = 16, OFFSET_MIN_DIGITS = 4, OFFSET_MAX_DIGITS = 8, UNIX_OFFSET_DIGITS = 7 };

struct line_mark {
    uint32_t offset, line;
};

/* A table as xxd, hexdump, od and Wireshark print one: rows of an offset, bytes and perhaps the
 * same bytes as characters. */
struct table {
    size_t offset_digits; /* 0 outside a table */
    size_t next_offset;
    bool octal;     /* od's offsets */
    bool repeating; /* after a "*": the last row goes on up to the next offset */
    struct bxc_buffer last_row;
};

struct reading {
    struct bxc_dump *dump;
    struct bxc_map streams[BXC_HEADING_RECEIVED + 1]; /* by heading, then link */
    struct bxc_stream *stream;                        /* that the last bytes went to */
    struct bxc_dump_label label; /* holds until the next, since some stand on a line alone */
    struct table table;
    struct bxc_buffer row; /* the present line's bytes */
    size_t line;
    struct bxc_error *error;
};

void bxc_dump_clear(struct bxc_dump *dump)
{
    for (size_t i = 0; i < dump->stream_count; i++) {
        bxc_buffer_clear(&dump->streams[i]->bytes);
        bxc_buffer_clear(&dump->streams[i]->lines);
    }
    bxc_arena_clear(&dump->arena);
    *dump = (struct bxc_dump){};
}

static struct bxc_stream *add_stream(struct bxc_dump *dump, struct bxc_bytes link)
{
    struct bxc_arena *arena = &dump->arena;
    struct bxc_stream *stream = bxc_arena_alloc(arena, 1, sizeof *stream);
    struct bxc_stream **streams =
        bxc_arena_grow(arena, dump->streams, dump->stream_count, sizeof *streams);
    const char *name = bxc_arena_text(arena, link);

    if (stream == nullptr || streams == nullptr || name == nullptr)
        return nullptr;
    stream->link = name;
    dump->streams = streams;
    dump->streams[dump->stream_count++] = stream;
    return stream;
}

/* Points `reading->stream` at the label's stream. */
static enum bxc_status choose_stream(struct reading *reading, struct bxc_map *streams)
{
    struct bxc_bytes link = reading->label.link;

    reading->stream = bxc_map_get(streams, link);
    if (reading->stream != nullptr)
        return BXC_OK;
    if (reading->dump->stream_count == BXC_CAPTURE_MAX_STREAMS)
        return BXC_FAIL(reading->error, BXC_BAD_INPUT,
                        "a capture may have at most %d links, counting each direction",
                        BXC_CAPTURE_MAX_STREAMS);
    reading->stream = add_stream(reading->dump, link);
    if (reading->stream == nullptr || !bxc_map_put(streams, link, reading->stream))
        return BXC_NO_MEMORY(reading->error);
    return BXC_OK;
}

/* Adds `size` bytes to the label's stream: `row`, as often as it takes. */
static enum bxc_status append(struct reading *reading, struct bxc_bytes row, size_t size)
{
    if (row.size == 0)
        return BXC_OK;
    if (size > BXC_CAPTURE_MAX_BYTES - reading->dump->size_bytes)
        return BXC_FAIL(reading->error, BXC_BAD_INPUT, "a capture may hold at most %d MiB",
                        BXC_CAPTURE_MAX_BYTES >> 20);
    BXC_TRY(choose_stream(reading, &reading->streams[reading->label.heading]));

    struct bxc_stream *stream = reading->stream;
    struct line_mark mark = {(uint32_t)stream->bytes.size, (uint32_t)reading->line};
    bxc_put_bytes(&stream->lines, (struct bxc_bytes){(const uint8_t *)&mark, sizeof mark});
    for (size_t done = 0; done < size; done += row.size)
        bxc_put_bytes(&stream->bytes, bxc_bytes_slice(row, 0, size - done));
    reading->dump->size_bytes += size;
    return stream->bytes.failed || stream->lines.failed ? BXC_NO_MEMORY(reading->error) : BXC_OK;
}

static size_t space_span(struct bxc_bytes text, size_t offset)
{
    size_t count = 0;

    while (offset + count < text.size &&
           (text.data[offset + count] == ' ' || text.data[offset + count] == '\t'))
        count++;
    return count;
}

/* The digits of a group of bytes at `offset`, or 0 if anything else stands there. */
static size_t group_span(struct bxc_bytes text, size_t offset)
{
    size_t count = bxc_hex_span(text, offset);
    bool ends = offset + count == text.size || space_span(text, offset + count) > 0;

    return ends && count % 2 == 0 ? count : 0;
}

/* A row's offset and what follows it. */
struct row {
    char offset[OFFSET_MAX_DIGITS + 1];
    bool colon;
    struct bxc_bytes rest;
};

static size_t row_offset(const struct row *row, bool octal)
{
    return strtoul(row->offset, nullptr, octal ? 8 : 16);
}

/* Plain hex can begin with a long group too. An offset has a colon, or is where the table has got
 * to, or begins with zeros and is not as long as the groups after it. */
static bool is_row(const struct table *table, struct bxc_bytes line, struct row *row)
{
    size_t start = bxc_bytes_start_with(line, bxc_bytes_of("0x")) ? 2 : 0;
    size_t digits = bxc_hex_span(line, start);
    size_t end = start + digits;

    if (digits < OFFSET_MIN_DIGITS || digits > OFFSET_MAX_DIGITS)
        return false;
    *row = (struct row){.colon = end < line.size && line.data[end] == ':'};
    memcpy(row->offset, line.data + start, digits);
    end += row->colon;

    size_t spaces = space_span(line, end);
    row->rest = bxc_bytes_from(line, end + spaces);
    size_t group = group_span(row->rest, 0);
    if (row->rest.size == 0)
        return digits == table->offset_digits;
    if (spaces == 0 || group == 0)
        return false;
    if (row->colon || digits == table->offset_digits)
        return row->colon || group != digits;
    return group != digits && row->offset[0] == '0' &&
           (digits > OFFSET_MIN_DIGITS || row_offset(row, false) == 0);
}

/* Takes groups up to the column of characters, which is behind a wider gap than any but the one in
 * the middle of a row. hexdump and od -x print 16-bit words, high byte first, and no characters. */
static void take_groups(const struct row *row, struct bxc_buffer *out)
{
    struct bxc_bytes text = row->rest;
    bool words =
        !row->colon && strlen(row->offset) == UNIX_OFFSET_DIGITS && group_span(text, 0) == 4;

    for (size_t offset = 0, span; (span = group_span(text, offset)) > 0;) {
        size_t gap = space_span(text, offset + span);

        if (words && span == 4) {
            bxc_put_unhexed(out, bxc_bytes_slice(text, offset + 2, 2));
            bxc_put_unhexed(out, bxc_bytes_slice(text, offset, 2));
        } else {
            bxc_put_unhexed(out, bxc_bytes_slice(text, offset, span));
        }
        offset += span + gap;
        if (gap > 1 && !words && !(gap == 2 && span == 2 && out->size == ROW_BYTES / 2))
            break;
    }
}

static enum bxc_status read_row(struct reading *reading, const struct row *row)
{
    struct table *table = &reading->table;
    struct bxc_bytes last = bxc_buffer_bytes(&table->last_row);

    if (row_offset(row, false) == 0)
        table->octal = false;
    else if (table->next_offset == last.size && row_offset(row, false) > last.size)
        table->octal = row_offset(row, true) <= last.size; /* the second row tells */

    size_t offset = row_offset(row, table->octal);
    if (table->repeating && offset > table->next_offset)
        BXC_TRY(append(reading, last, offset - table->next_offset));

    /* The closing offset shows whether the last word was padded. */
    if (row->rest.size == 0 && last.size > 0 && offset + 1 == table->next_offset)
        bxc_buffer_truncate(&reading->stream->bytes, reading->stream->bytes.size - 1);

    take_groups(row, &reading->row);
    bxc_buffer_truncate(&table->last_row, 0);
    bxc_put_bytes(&table->last_row, bxc_buffer_bytes(&reading->row));
    table->offset_digits = row->rest.size > 0 ? strlen(row->offset) : 0;
    table->next_offset = offset + reading->row.size;
    table->repeating = false;
    return bxc_buffer_check(&table->last_row, reading->error);
}

static enum bxc_status read_loose_line(struct reading *reading, struct bxc_bytes line)
{
    struct bxc_dump_label label;

    BXC_TRY(bxc_dump_line_read(line, &label, &reading->row, reading->error));
    if (label.heading != BXC_HEADING_UNSTATED)
        reading->label = label;
    else if (reading->row.size == 0)
        reading->dump->skipped_lines++;
    reading->table.offset_digits = 0;
    reading->table.repeating = false;
    return BXC_OK;
}

static enum bxc_status read_line(struct reading *reading, struct bxc_bytes line)
{
    struct row row;

    bxc_buffer_truncate(&reading->row, 0);
    if (line.size == 0)
        return BXC_OK;
    if (reading->table.offset_digits > 0 && bxc_bytes_equal(line, bxc_bytes_of("*")))
        reading->table.repeating = true;
    else if (is_row(&reading->table, line, &row))
        BXC_TRY(read_row(reading, &row));
    else
        BXC_TRY(read_loose_line(reading, line));
    BXC_TRY(bxc_buffer_check(&reading->row, reading->error));
    return append(reading, bxc_buffer_bytes(&reading->row), reading->row.size);
}

enum bxc_status bxc_dump_read_hex(struct bxc_dump *dump, struct bxc_bytes text,
                                  struct bxc_error *error)
{
    struct reading reading = {.dump = dump, .error = error};
    enum bxc_status status = BXC_OK;

    while (status == BXC_OK && text.size > 0) {
        const uint8_t *end = memchr(text.data, '\n', text.size);
        size_t size = end != nullptr ? (size_t)(end - text.data) : text.size;

        reading.line++;
        if (read_line(&reading, bxc_trim(bxc_bytes_slice(text, 0, size))) != BXC_OK)
            status = bxc_error_prefix(error, "line %zu", reading.line);
        text = bxc_bytes_from(text, size + 1);
    }
    for (size_t i = 0; i < BXC_COUNT(reading.streams); i++)
        bxc_map_clear(&reading.streams[i]);
    bxc_buffer_clear(&reading.table.last_row);
    bxc_buffer_clear(&reading.row);
    return status;
}

enum bxc_status bxc_dump_read_raw(struct bxc_dump *dump, struct bxc_bytes bytes,
                                  struct bxc_error *error)
{
    struct reading reading = {.dump = dump, .error = error};
    enum bxc_status status = append(&reading, bytes, bytes.size);

    bxc_map_clear(&reading.streams[BXC_HEADING_UNSTATED]);
    return status;
}

size_t bxc_stream_line(const struct bxc_stream *stream, size_t offset)
{
    const struct line_mark *marks = (const struct line_mark *)stream->lines.data;
    size_t low = 0;
    size_t high = stream->lines.size / sizeof *marks;

    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;

        *(marks[middle].offset <= offset ? &low : &high) = middle;
    }
    return high > 0 ? marks[low].line : 0;
}
