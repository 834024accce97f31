#include "formats/font.h"

#include <string.h>

#include "formats/bcd.h"
#include "formats/crc.h"

enum {
    DETAILS_LENGTH = 22, /* as its last byte states it: the CRC and the fields */
    DETAILS_SIZE = DETAILS_LENGTH + 1,
    FIXED_SIZE = BXC_FILE_HEADER_SIZE + 5, /* width, height, encoding and CRC */
};

size_t bxc_cell_row_bytes(struct bxc_size cell)
{
    return ((size_t)cell.width_px + 7) / 8;
}

size_t bxc_cell_bytes(struct bxc_size cell)
{
    return bxc_cell_row_bytes(cell) * cell.height_px;
}

size_t bxc_font_file_size(struct bxc_size cell, enum bxc_charset charset, enum bxc_dialect dialect)
{
    return FIXED_SIZE + bxc_cell_bytes(cell) * bxc_charset_cell_count(charset) +
           (dialect == BXC_DIALECT_SPEC ? DETAILS_SIZE : 0);
}

bool bxc_font_default_cell(struct bxc_name name, struct bxc_size *cell)
{
    bool listed =
        strncmp(name.text + 1, "00", 2) == 0 && name.text[3] >= '0' && name.text[3] <= '2';

    cell->height_px = (uint16_t)(listed ? 16 + 8 * (name.text[3] - '0') : 16);
    cell->width_px = name.text[0] == 'E' ? cell->height_px / 2 : cell->height_px;
    return listed;
}

/* The document names the fields that the CRC covers but gives no example, and does not lay out the
 * time: we take the fields in file order, and the time as the set-clock command has it. */
void bxc_put_font_details(struct bxc_buffer *out, const struct bxc_font_details *details,
                          uint32_t glyph_bytes)
{
    size_t start = out->size;

    bxc_put_le16(out, 0);
    bxc_put_u8(out, details->quarter_turns);
    bxc_put_u8(out, details->italic);
    bxc_put_u8(out, details->bold);
    bxc_put_u8(out, details->underline);
    bxc_put_u8(out, details->version);
    bxc_put_u8(out, details->language);
    bxc_put_le16(out, details->typeface);
    bxc_put_le32(out, glyph_bytes);
    bxc_put_bcd_date(out, details->made.date);
    bxc_put_bcd_time(out, details->made.time);
    bxc_put_u8(out, bxc_date_valid(details->made.date) ? bxc_date_weekday(details->made.date) : 0);
    bxc_put_u8(out, DETAILS_LENGTH);
    bxc_patch_le16(out, start, bxc_crc(bxc_bytes_from(bxc_buffer_bytes(out), start + 2)));
}

bool bxc_take_font_details(struct bxc_reader *reader, struct bxc_font_details *details,
                           uint32_t *glyph_bytes)
{
    uint16_t crc = bxc_take_le16(reader);
    struct bxc_reader fields = bxc_reader_of(bxc_take_bytes(reader, DETAILS_SIZE - 2));

    details->quarter_turns = bxc_take_u8(&fields);
    details->italic = bxc_take_u8(&fields);
    details->bold = bxc_take_u8(&fields);
    details->underline = bxc_take_u8(&fields);
    details->version = bxc_take_u8(&fields);
    details->language = bxc_take_u8(&fields);
    details->typeface = bxc_take_le16(&fields);
    *glyph_bytes = bxc_take_le32(&fields);
    details->made.date = bxc_take_bcd_date(&fields);
    details->made.time = bxc_take_bcd_time(&fields);
    return !reader->failed && crc == bxc_crc(fields.bytes);
}

void bxc_font_write(const struct bxc_font *font, struct bxc_buffer *out)
{
    bool spec = font->dialect == BXC_DIALECT_SPEC;
    size_t start = bxc_file_begin(out, spec ? BXC_TYPE_LIBRARY : BXC_TYPE_SDK_FONT, font->name);

    bxc_put_u8(out, (uint8_t)font->cell.width_px);
    bxc_put_u8(out, (uint8_t)font->cell.height_px);
    bxc_put_bytes(out, font->glyphs);
    if (spec)
        bxc_put_font_details(out, &font->details, (uint32_t)font->glyphs.size);
    bxc_put_u8(out, (uint8_t)font->charset);
    bxc_file_end(out, start);
}

enum bxc_status bxc_font_read(struct bxc_bytes bytes, struct bxc_font *font,
                              struct bxc_error *error)
{
    struct bxc_envelope envelope;
    struct bxc_reader *reader = &envelope.body;

    BXC_TRY(bxc_file_open_as(bytes, BXC_FILE_FONT, &envelope, error));
    bool spec = envelope.type == BXC_TYPE_LIBRARY;
    size_t tail_size = 1 + (spec ? DETAILS_SIZE : 0);

    *font = (struct bxc_font){envelope.name, .dialect = spec ? BXC_DIALECT_SPEC : BXC_DIALECT_SDK};
    font->cell.width_px = bxc_take_u8(reader);
    font->cell.height_px = bxc_take_u8(reader);
    if (bxc_reader_left(reader) < tail_size)
        return BXC_FAIL(error, BXC_BAD_INPUT, "offset %zu: the font ends before its encoding",
                        reader->offset);
    if (bxc_cell_bytes(font->cell) == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "offset %d: a cell of %ux%u has no pixels",
                        BXC_FILE_HEADER_SIZE, font->cell.width_px, font->cell.height_px);
    font->glyphs = bxc_take_bytes(reader, bxc_reader_left(reader) - tail_size);

    /* The block's own CRC is not held against the file, since our reading of it is inferred. */
    uint32_t glyph_bytes;
    if (spec)
        bxc_take_font_details(reader, &font->details, &glyph_bytes);

    uint8_t encoding = bxc_take_u8(reader);
    if (encoding > BXC_GBK)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "offset %zu: encoding %u is not 0 (single-byte), 1 (GB2312) or 2 (GBK)",
                        reader->offset - 1, encoding);
    font->charset = encoding;
    return BXC_OK;
}

struct bxc_bytes bxc_font_glyph(const struct bxc_font *font, uint16_t code)
{
    size_t size = bxc_cell_bytes(font->cell);
    size_t cell;

    if (!bxc_charset_cell(font->charset, code, &cell) || (cell + 1) * size > font->glyphs.size)
        return (struct bxc_bytes){};
    return bxc_bytes_slice(font->glyphs, cell * size, size);
}

bool bxc_glyph_lit(struct bxc_bytes glyph, struct bxc_size cell, int x, int y)
{
    if (x < 0 || y < 0 || x >= cell.width_px || y >= cell.height_px)
        return false;

    size_t offset = (size_t)y * bxc_cell_row_bytes(cell) + (size_t)x / 8;
    return offset < glyph.size && (glyph.data[offset] & 0x80 >> x % 8);
}

bool bxc_glyph_blank(struct bxc_bytes glyph)
{
    for (size_t i = 0; i < glyph.size; i++) {
        if (glyph.data[i] != 0)
            return false;
    }
    return true;
}
