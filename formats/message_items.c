#include "formats/message_items.h"

#include <string.h>

#include "formats/bcd.h"

enum {
    FONT_DETAILS_SIZE = 23,
    PLAIN_FONT_ENTRY_LENGTH = BXC_NAME_SIZE + 2 + 1, /* a name, a size and a charset */
    FONT_ENTRY_LENGTH = PLAIN_FONT_ENTRY_LENGTH + FONT_DETAILS_SIZE, /* after the length itself */
};

struct bxc_name bxc_take_reported_name(struct bxc_reader *reader)
{
    struct bxc_name sent = bxc_take_name(reader);
    struct bxc_name name;
    struct bxc_error ignored;

    if (sent.text[strspn(sent.text, " \xFF")] == '\0')
        return (struct bxc_name){};
    return bxc_name_parse(sent.text, &name, &ignored) == BXC_OK ? name : sent;
}

void bxc_put_live_area(struct bxc_buffer *list, const struct bxc_area *area)
{
    size_t start = list->size;

    bxc_put_le16(list, 0);
    bxc_put_area(list, area);
    bxc_patch_le16(list, start, (uint16_t)(list->size - start - 2));
}

struct bxc_area bxc_take_live_area(struct bxc_reader *list)
{
    bxc_take_le16(list);
    return bxc_take_area(list);
}

void bxc_put_period(struct bxc_buffer *list, struct bxc_period period)
{
    bxc_put_bcd(list, period.on.hour);
    bxc_put_bcd(list, period.on.minute);
    bxc_put_bcd(list, period.off.hour);
    bxc_put_bcd(list, period.off.minute);
}

struct bxc_period bxc_take_period(struct bxc_reader *list)
{
    struct bxc_period period = {};

    period.on.hour = bxc_take_bcd(list);
    period.on.minute = bxc_take_bcd(list);
    period.off.hour = bxc_take_bcd(list);
    period.off.minute = bxc_take_bcd(list);
    return period;
}

static void put_size(struct bxc_buffer *list, struct bxc_size size)
{
    bxc_put_u8(list, (uint8_t)size.width_px);
    bxc_put_u8(list, (uint8_t)size.height_px);
}

static struct bxc_size take_size(struct bxc_reader *list)
{
    struct bxc_size size;

    size.width_px = bxc_take_u8(list);
    size.height_px = bxc_take_u8(list);
    return size;
}

void bxc_put_font_size(struct bxc_buffer *list, struct bxc_font_size font)
{
    bxc_put_u8(list, font.chinese);
    put_size(list, font.cell);
}

struct bxc_font_size bxc_take_font_size(struct bxc_reader *list)
{
    struct bxc_font_size font;

    font.chinese = bxc_take_u8(list);
    font.cell = take_size(list);
    return font;
}

/* The document says that the details' CRC tells new fonts from old, but not what a card sends for
 * an old one. We send FF, as erased flash reads: zeros would be their own valid CRC. */
void bxc_put_font_entry(struct bxc_buffer *list, const struct bxc_font_entry *font)
{
    bxc_put_u8(list, FONT_ENTRY_LENGTH);
    bxc_put_name(list, font->name);
    put_size(list, font->cell);
    if (font->has_details)
        bxc_put_font_details(list, &font->details, font->glyph_bytes);
    else
        bxc_put_fill(list, 0xFF, FONT_DETAILS_SIZE);
    bxc_put_u8(list, font->charset);
}

/* Whether the list ends after that many bytes, or has another entry there. */
static bool font_entry_ends(struct bxc_reader list, size_t length)
{
    bxc_take_bytes(&list, length);
    if (bxc_reader_left(&list) == 0)
        return !list.failed;
    bxc_take_u8(&list);
    return bxc_name_kind(bxc_take_reported_name(&list)) == BXC_FILE_FONT;
}

/* Nor does it say whether an entry's length counts itself, or only the details. The reading that
 * leads to the next entry is the right one. */
static size_t take_font_entry_length(struct bxc_reader *list)
{
    size_t stated = bxc_take_u8(list);
    const size_t lengths[] = {stated, BXC_MAX(stated, 1) - 1, FONT_ENTRY_LENGTH};

    for (size_t i = 0; i < BXC_COUNT(lengths); i++) {
        if (lengths[i] >= PLAIN_FONT_ENTRY_LENGTH && font_entry_ends(*list, lengths[i]))
            return lengths[i];
    }
    return BXC_MAX(stated, FONT_ENTRY_LENGTH);
}

/* An entry too short for the details is taken to be laid out like a font file that has none. */
struct bxc_font_entry bxc_take_font_entry(struct bxc_reader *list)
{
    size_t length = take_font_entry_length(list);
    struct bxc_reader entry = bxc_reader_of(bxc_take_bytes(list, length));
    struct bxc_font_entry font = {};

    font.name = bxc_take_reported_name(&entry);
    font.cell = take_size(&entry);
    if (length >= FONT_ENTRY_LENGTH)
        font.has_details =
            bxc_take_font_details(&entry, &font.details, &font.glyph_bytes) && font.glyph_bytes > 0;
    else
        bxc_take_bytes(&entry, length - PLAIN_FONT_ENTRY_LENGTH);
    font.charset = bxc_take_u8(&entry);
    return font;
}

void bxc_put_prompt(struct bxc_buffer *list, const struct bxc_bitmap *bitmap)
{
    bxc_put_u8(list, (uint8_t)bxc_cell_row_bytes(bitmap->size));
    put_size(list, bitmap->size);
    bxc_put_dots(list, bitmap, 1);
}

struct bxc_dots bxc_take_prompt(struct bxc_reader *list)
{
    struct bxc_dots dots = {.planes = 1};

    dots.width_bytes = bxc_take_u8(list);
    dots.size = take_size(list);
    dots.bytes = bxc_take_bytes(list, (size_t)dots.width_bytes * dots.size.height_px);
    return dots;
}
