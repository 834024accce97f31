#include "base/lines.h"

#include <string.h>
#include <strings.h>

#include "base/encoding.h"
#include "base/message.h"

void bxc_line_reader_clear(struct bxc_line_reader *reader)
{
    bxc_buffer_clear(&reader->text);
    bxc_buffer_clear(&reader->raw);
}

/* Two bytes tell UTF-16 from the rest: they are its mark, or one of them is a NUL. */
static void choose_unit(struct bxc_line_reader *reader)
{
    size_t mark_size;
    const char *marked = bxc_encoding_marked(bxc_buffer_bytes(&reader->raw), &mark_size);
    bool stated = reader->encoding != nullptr && mark_size == 0;
    const char *name = stated ? reader->encoding : marked;

    reader->unit_size = name != nullptr && strncasecmp(name, "UTF-16", 6) == 0 ? 2 : 1;
    if (reader->unit_size == 2) {
        reader->big_endian = strcasecmp(name, "UTF-16BE") == 0;
        reader->encoding = reader->big_endian ? "UTF-16BE" : "UTF-16LE";
        reader->doubtful = reader->big_endian && !stated && mark_size == 0;
    }
}

/* The code unit that this byte completes, or 0. */
static unsigned last_unit(const struct bxc_line_reader *reader, uint8_t previous, uint8_t byte)
{
    if (reader->unit_size < 2)
        return byte;
    if (reader->raw_size % 2 != 0)
        return 0;
    return (unsigned)(reader->big_endian ? previous << 8 | byte : byte << 8 | previous);
}

static enum bxc_status decode_as(struct bxc_line_reader *reader, const char *encoding,
                                 struct bxc_error *error)
{
    bxc_buffer_truncate(&reader->text, 0);
    return bxc_encoding_decode(bxc_buffer_bytes(&reader->raw), encoding, &reader->text, error);
}

/* One short line is little to guess from, so earlier lines settle doubts. They do not overrule
 * three-byte UTF-8, or one damaged line could garble the stream for good. */
static enum bxc_status decode_unknown(struct bxc_line_reader *reader, struct bxc_error *error)
{
    static const char gbk[] = "GBK";
    uint8_t highest = 0;

    for (size_t i = 0; i < reader->raw.size; i++)
        highest = BXC_MAX(highest, reader->raw.data[i]);
    if (highest < 0x80)
        return decode_as(reader, "UTF-8", error);
    if (reader->learned == gbk && highest < 0xE0 && decode_as(reader, gbk, error) == BXC_OK)
        return BXC_OK;
    if (decode_as(reader, nullptr, error) != BXC_OK)
        return reader->learned != nullptr ? decode_as(reader, reader->learned, error)
                                          : error->status;
    reader->learned = reader->text.size > reader->raw.size ? gbk : "UTF-8";
    return BXC_OK;
}

static enum bxc_got finish_line(struct bxc_line_reader *reader, struct bxc_error *error)
{
    char place[48];
    enum bxc_status status = bxc_buffer_check(&reader->raw, error);

    reader->number++;
    if (reader->raw_size > BXC_LINE_MAX_BYTES)
        status = BXC_FAIL(error, BXC_BAD_INPUT, "the line is over the limit of %d bytes",
                          BXC_LINE_MAX_BYTES);
    else if (status == BXC_OK && reader->encoding != nullptr)
        status = decode_as(reader, reader->encoding, error);
    else if (status == BXC_OK)
        status = decode_unknown(reader, error);
    if (status != BXC_OK && strncmp(error->message, place,
                                    bxc_message(place, sizeof place, "line %zu: ", (size_t)1)) == 0)
        bxc_error_set(error, status, "%s", error->message + strlen(place));
    bxc_buffer_truncate(&reader->raw, 0);
    reader->raw_size = 0;
    reader->raw.failed = reader->text.failed = false;
    return status == BXC_OK ? BXC_GOT_LINE : BXC_GOT_BAD_LINE;
}

/* Takes one byte, and says whether it ended a line. */
static bool take(struct bxc_line_reader *reader, uint8_t byte)
{
    struct bxc_buffer *raw = &reader->raw;
    uint8_t previous = raw->size > 0 ? raw->data[raw->size - 1] : 0;

    /* A serial line often gives one NUL as it is switched on. Taken for UTF-16, what follows would
     * never have a line end. */
    if (reader->doubtful && byte != 0) {
        reader->unit_size = 1;
        reader->encoding = nullptr;
        bxc_buffer_consume(raw, BXC_MIN(raw->size, 1));
        reader->raw_size = raw->size;
    }
    reader->doubtful = false;
    if (reader->raw_size++ > BXC_LINE_MAX_BYTES + 2)
        bxc_buffer_truncate(raw, 0);
    bxc_put_u8(raw, byte);
    if (reader->unit_size == 0 && raw->size == 2)
        choose_unit(reader);

    unsigned unit = last_unit(reader, previous, byte);
    if (unit != '\n' && unit != '\r')
        return false;

    size_t end_size = BXC_MAX(reader->unit_size, 1);
    bxc_buffer_truncate(raw, raw->size - end_size);
    reader->raw_size -= end_size;

    bool second_half = unit == '\n' && reader->after_return && reader->raw_size == 0;
    reader->after_return = unit == '\r';
    return !second_half;
}

enum bxc_got bxc_line_reader_next(struct bxc_line_reader *reader, struct bxc_bytes *input,
                                  struct bxc_error *error)
{
    for (size_t i = 0; i < input->size; i++) {
        if (take(reader, input->data[i])) {
            *input = bxc_bytes_from(*input, i + 1);
            return finish_line(reader, error);
        }
    }
    *input = bxc_bytes_from(*input, input->size);
    if (reader->raw_size <= BXC_ENDLESS_LINE_BYTES)
        return BXC_GOT_NOTHING;
    bxc_error_set(error, BXC_BAD_INPUT, "no line end in %d MiB: this is not text",
                  BXC_ENDLESS_LINE_BYTES >> 20);
    return BXC_GOT_NO_TEXT;
}

enum bxc_got bxc_line_reader_end(struct bxc_line_reader *reader, struct bxc_error *error)
{
    return reader->raw_size > 0 ? finish_line(reader, error) : BXC_GOT_NOTHING;
}
