/* Unlike the rest of the protocol, a library's numbers are big-endian. */
#include "formats/pictures.h"

#include "base/unicode.h"

enum { ENTRY_SIZE = BXC_PICTURE_NAME_SIZE + 4, PICTURE_HEADER_SIZE = 6 };

enum bxc_status bxc_picture_name_check(struct bxc_bytes name, struct bxc_error *error)
{
    struct bxc_text_item item;

    if (name.size == 0 || name.size > BXC_PICTURE_NAME_SIZE)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "a picture's name has 1 to 8 bytes (a hanzi takes two), not %zu",
                        name.size);
    while (bxc_text_next(&name, &item)) {
        if (item.kind != BXC_TEXT_CHARACTER || item.code < ' ' || item.code == '|')
            return BXC_FAIL(
                error, BXC_BAD_INPUT,
                "a picture's name cannot hold a bar, a backslash or a control character");
    }
    return BXC_OK;
}

enum bxc_status bxc_picture_name_encode(struct bxc_codec *codec, struct bxc_bytes name,
                                        struct bxc_buffer *out, struct bxc_error *error)
{
    for (size_t offset = 0; offset < name.size;) {
        uint32_t character;

        bxc_utf8_next(name, &offset, &character);
        uint16_t code = bxc_codec_encode(codec, BXC_GBK, character);
        if (code == 0 && character >= 0x80)
            BXC_TRY(bxc_charset_check(BXC_GBK, error));
        if (code == 0)
            return BXC_FAIL(error, BXC_BAD_INPUT,
                            "a picture's name cannot hold U+%04X: it must be ASCII or Chinese",
                            character);
        bxc_put_code(out, code);
    }
    BXC_TRY(bxc_buffer_check(out, error));
    return bxc_picture_name_check(bxc_buffer_bytes(out), error);
}

static uint16_t runs_in_row(struct bxc_size size)
{
    return (uint16_t)((size.width_px + 7) / 8);
}

void bxc_pictures_write(struct bxc_name name, const struct bxc_named_bitmap *pictures, size_t count,
                        enum bxc_colors colors, struct bxc_buffer *out)
{
    size_t start = bxc_file_begin(out, BXC_TYPE_LIBRARY, name);
    uint8_t planes = bxc_dots_planes(colors);
    size_t offset = 0;

    bxc_put_be16(out, (uint16_t)count);
    for (size_t i = 0; i < count; i++) {
        struct bxc_size size = pictures[i].bitmap->size;

        bxc_put_padded(out, pictures[i].name, BXC_PICTURE_NAME_SIZE);
        bxc_put_be32(out, (uint32_t)offset);
        offset += PICTURE_HEADER_SIZE + (size_t)runs_in_row(size) * size.height_px * planes;
    }
    for (size_t i = 0; i < count; i++) {
        struct bxc_size size = pictures[i].bitmap->size;

        bxc_put_be16(out, runs_in_row(size));
        bxc_put_be16(out, size.width_px);
        bxc_put_be16(out, size.height_px);
        bxc_put_dots(out, pictures[i].bitmap, planes);
    }
    bxc_file_end(out, start);
}

/* Reads the pictures as having that many planes, and gives the offset at which the last ends. */
static enum bxc_status read_items(struct bxc_reader table, struct bxc_pictures *pictures,
                                  uint8_t planes, size_t *end, struct bxc_error *error)
{
    size_t data_start = table.offset + pictures->count * ENTRY_SIZE;

    pictures->planes = planes;
    *end = data_start;
    for (size_t i = 0; i < pictures->count; i++) {
        struct bxc_dots *dots = &pictures->items[i].dots;
        struct bxc_reader data = {table.bytes, data_start, false};

        pictures->items[i].name = bxc_take_padded(&table, BXC_PICTURE_NAME_SIZE);
        bxc_take_bytes(&data, bxc_take_be32(&table));
        size_t start = data.offset;
        dots->planes = planes;
        dots->width_bytes = bxc_take_be16(&data);
        dots->size.width_px = bxc_take_be16(&data);
        dots->size.height_px = bxc_take_be16(&data);
        uint64_t size = (uint64_t)dots->width_bytes * dots->size.height_px * planes;
        dots->bytes = bxc_take_bytes(&data, (size_t)BXC_MIN(size, UINT32_MAX));
        if (data.failed)
            return BXC_FAIL(error, BXC_BAD_INPUT,
                            "offset %zu: picture %zu of %zu runs past the end of the file", start,
                            i + 1, pictures->count);
        if (dots->width_bytes < runs_in_row(dots->size))
            return BXC_FAIL(error, BXC_BAD_INPUT, "offset %zu: %u pixels do not fit in %u bytes",
                            start, dots->size.width_px, dots->width_bytes);
        *end = BXC_MAX(*end, data.offset);
    }
    return BXC_OK;
}

enum bxc_status bxc_pictures_read(struct bxc_bytes bytes, struct bxc_arena *arena,
                                  struct bxc_pictures *pictures, struct bxc_error *error)
{
    struct bxc_envelope envelope;
    struct bxc_error not_rgb;
    size_t end;

    BXC_TRY(bxc_file_open_as(bytes, BXC_FILE_PICTURES, &envelope, error));
    *pictures = (struct bxc_pictures){envelope.name, .count = bxc_take_be16(&envelope.body)};
    if (envelope.body.failed || pictures->count * ENTRY_SIZE > bxc_reader_left(&envelope.body))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "offset %d: the library ends inside its list of names",
                        BXC_FILE_HEADER_SIZE);
    pictures->items = bxc_arena_alloc(arena, pictures->count, sizeof *pictures->items);
    if (pictures->items == nullptr)
        return BXC_NO_MEMORY(error);

    /* Three planes if that, and not two, makes the last picture end with the file. */
    size_t file_end = envelope.body.bytes.size;
    BXC_TRY(read_items(envelope.body, pictures, 2, &end, error));
    if (end == file_end ||
        (read_items(envelope.body, pictures, 3, &end, &not_rgb) == BXC_OK && end == file_end))
        return BXC_OK;
    return read_items(envelope.body, pictures, 2, &end, error);
}
