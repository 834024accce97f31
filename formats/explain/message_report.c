#include "formats/explain/message_report.h"

#include "base/message.h"
#include "base/unicode.h"
#include "formats/command.h"

enum { DATA_SHOWN_BYTES = 16 };

static void add_number(struct bxc_report *group, const char *key, const struct bxc_field *field,
                       uint32_t value)
{
    if (field->words != nullptr)
        bxc_report_word(group, key, field->words, (int)value);
    else
        bxc_report_number(group, key, (int64_t)value * (field->unit_ms != 0 ? field->unit_ms : 1));
}

static void add_area(struct bxc_report *group, struct bxc_bytes item, struct bxc_codec *codec)
{
    struct bxc_reader reader = bxc_reader_of(item);
    uint16_t stated_size = bxc_take_le16(&reader);
    struct bxc_area area = bxc_take_area(&reader);

    bxc_area_describe(&area, codec, group);
    if (stated_size != item.size - 2)
        bxc_report_number(group, "wrong_length_bytes", stated_size);
}

static void add_font_size(struct bxc_report *group, struct bxc_font_size font)
{
    bxc_report_format(group, "language", "%s", font.chinese ? "chinese" : "english");
    bxc_report_size(group, font.cell);
}

static void add_font_entry(struct bxc_report *group, struct bxc_font_entry font)
{
    bxc_report_text(group, "name", bxc_bytes_of(font.name.text));
    bxc_report_size(group, font.cell);
    bxc_report_word(group, "charset", bxc_charset_words, font.charset);
    if (!font.has_details)
        return;
    bxc_report_flag(group, "bold", font.details.bold);
    bxc_report_flag(group, "italic", font.details.italic);
    bxc_report_flag(group, "underline", font.details.underline);
    bxc_report_number(group, "rotate_degrees", font.details.quarter_turns * 90);
    bxc_report_number(group, "glyph_bytes", font.glyph_bytes);
    bxc_report_moment(group, "made", font.details.made);
}

static void add_period(struct bxc_report *list, struct bxc_period period)
{
    bxc_report_format(list, nullptr, "%02u:%02u..%02u:%02u", period.on.hour, period.on.minute,
                      period.off.hour, period.off.minute);
}

static void add_item(struct bxc_report *list, const struct bxc_field *field, struct bxc_bytes item,
                     struct bxc_codec *codec)
{
    struct bxc_reader reader = bxc_reader_of(item);

    switch (field->item) {
    case BXC_ITEM_NAME:
        bxc_report_text(list, nullptr, item);
        break;
    case BXC_ITEM_PERIOD:
        add_period(list, bxc_take_period(&reader));
        break;
    case BXC_ITEM_AREA:
        add_area(bxc_report_group(list, nullptr), item, codec);
        break;
    case BXC_ITEM_FONT_SIZE:
        add_font_size(bxc_report_group(list, nullptr), bxc_take_font_size(&reader));
        break;
    case BXC_ITEM_FONT_ENTRY:
        add_font_entry(bxc_report_group(list, nullptr), bxc_take_font_entry(&reader));
        break;
    case BXC_ITEM_PROMPT:
        bxc_report_size(bxc_report_group(list, nullptr), bxc_take_prompt(&reader).size);
        break;
    default:
        add_number(list, nullptr, field, bxc_take_u8(&reader));
    }
}

/* A block's bytes would bury everything else, so only their start is shown. */
static void add_data(struct bxc_report *group, struct bxc_bytes data)
{
    if (bxc_report_find(group, "size_bytes") == nullptr)
        bxc_report_number(group, "size_bytes", (int64_t)data.size);
    bxc_report_hex(group, "first_bytes", bxc_bytes_slice(data, 0, DATA_SHOWN_BYTES));
}

/* A bare "0" would read as a count, where it is the id of one area. */
static void caption_ids(struct bxc_report *list, struct bxc_bytes ids)
{
    struct bxc_buffer caption = {};

    if (ids.size == 0)
        return;
    bxc_put_message(&caption, bxc_plural(ids.size, "%zu (id", "%zu (ids"), ids.size);
    for (size_t i = 0; i < ids.size; i++)
        bxc_put_format(&caption, " %u%s", ids.data[i], i + 1 < ids.size ? "," : ")");
    bxc_report_caption(list, bxc_buffer_text(&caption));
    bxc_buffer_clear(&caption);
}

static void add_list(struct bxc_report *group, const struct bxc_field *field,
                     struct bxc_bytes bytes, struct bxc_codec *codec)
{
    if (field->item == BXC_ITEM_DATA) {
        add_data(group, bytes);
    } else if (field->item == BXC_ITEM_TEXT) {
        bxc_report_card_text(group, field->key, codec, bytes);
    } else {
        struct bxc_report *list = bxc_report_list(group, field->key);

        for (struct bxc_reader items = bxc_reader_of(bytes); bxc_reader_left(&items) > 0;)
            add_item(list, field, bxc_take_item(field->item, &items), codec);
        if (field->item == BXC_ITEM_ID)
            caption_ids(list, bytes);
    }
}

static void add_deletions(struct bxc_report *group, const char *key,
                          const struct bxc_live_update *update)
{
    bxc_report_flag(group, "delete_all", update->delete_all);

    struct bxc_report *list = bxc_report_list(group, key);
    for (size_t i = 0; i < update->deleted_ids.size; i++)
        bxc_report_number(list, nullptr, update->deleted_ids.data[i]);
    caption_ids(list, update->deleted_ids);
}

static void add_clock(struct bxc_report *group, const char *key, const struct bxc_clock *clock)
{
    static const struct bxc_word weekdays[] = {{"mon", 1}, {"tue", 2}, {"wed", 3}, {"thu", 4},
                                               {"fri", 5}, {"sat", 6}, {"sun", 7}, {}};

    bxc_report_moment(group, key, clock->moment);
    if (clock->weekday != 0)
        bxc_report_word(group, "weekday", weekdays, clock->weekday);
}

static void add_model(struct bxc_report *group, const char *key, uint8_t device_type)
{
    const struct bxc_model *model = bxc_model_of(device_type);

    if (model != nullptr)
        bxc_report_format(group, key, "%s", model->name);
    else
        bxc_report_format(group, key, "unknown (0x%02X)", device_type);
}

/* Besides NULs, a card may fill a field with spaces, or with the FF of erased flash. */
static struct bxc_bytes unpadded(const char *string)
{
    struct bxc_bytes text = bxc_bytes_of(string);

    while (text.size > 0 && (text.data[text.size - 1] == ' ' || text.data[text.size - 1] == 0xFF))
        text.size--;
    return text;
}

/* Whether a field holds characters of GB2312 and then only NULs, when read as UTF-16 with the low
 * byte first or as the card's own bytes. If so, appends the characters. */
static bool read_label(struct bxc_bytes field, bool utf16, struct bxc_codec *codec,
                       struct bxc_buffer *out)
{
    bool ended = false;

    for (struct bxc_reader reader = bxc_reader_of(field); bxc_reader_left(&reader) > 0;) {
        uint16_t code = utf16 ? bxc_take_le16(&reader) : bxc_take_u8(&reader);

        if (!utf16 && code >= 0x80)
            code = (uint16_t)(code << 8 | bxc_take_u8(&reader));

        uint32_t character = utf16 ? code : bxc_codec_decode(codec, BXC_GB2312, code);
        if (code == 0) {
            ended = true;
        } else if (ended || bxc_codec_encode(codec, BXC_GB2312, character) == 0) {
            bxc_buffer_truncate(out, 0);
            return false;
        } else {
            bxc_put_utf8(out, character);
        }
    }
    return true;
}

/* The document asks for ASCII, and the vendor's C# demo writes UTF-16. Nearly any two bytes are
 * some character in UTF-16, so that reading is the second choice, and only for common ones. */
static void add_label(struct bxc_report *group, const char *key, struct bxc_bytes field,
                      struct bxc_codec *codec)
{
    struct bxc_buffer text = {};

    if (read_label(field, false, codec, &text) || read_label(field, true, codec, &text))
        bxc_report_text(group, key, bxc_buffer_bytes(&text));
    else
        bxc_report_card_text(group, key, codec, unpadded((const char *)field.data));
    bxc_buffer_clear(&text);
}

static void add_field(struct bxc_report *group, const struct bxc_field *field,
                      const struct bxc_message *message, struct bxc_codec *codec)
{
    const void *place = bxc_field_in(field, message);
    const uint8_t *bytes = place;

    switch (field->type) {
    case BXC_FIELD_FLAG:
        bxc_report_flag(group, field->key, bytes[0]);
        break;
    case BXC_FIELD_CRC:
        bxc_report_format(group, field->key, "%04X", bxc_field_number(field, message));
        break;
    case BXC_FIELD_MODEL:
        add_model(group, field->key, bytes[0]);
        break;
    case BXC_FIELD_STRING:
    case BXC_FIELD_NAME:
        bxc_report_card_text(group, field->key, codec, unpadded(place));
        break;
    case BXC_FIELD_LABEL:
        add_label(group, field->key, (struct bxc_bytes){bytes, field->size}, codec);
        break;
    case BXC_FIELD_IP:
        bxc_report_format(group, field->key, "%u.%u.%u.%u", bytes[0], bytes[1], bytes[2], bytes[3]);
        break;
    case BXC_FIELD_MAC:
        bxc_report_format(group, field->key, "%02X:%02X:%02X:%02X:%02X:%02X", bytes[0], bytes[1],
                          bytes[2], bytes[3], bytes[4], bytes[5]);
        break;
    case BXC_FIELD_CLOCK:
    case BXC_FIELD_STATUS_CLOCK:
        add_clock(group, field->key, place);
        break;
    case BXC_FIELD_LIST:
        add_list(group, field, bxc_field_list(field, message), codec);
        break;
    case BXC_FIELD_COUNT:
        bxc_report_number(group, field->key, (int64_t)bxc_field_list(field, message).size);
        break;
    case BXC_FIELD_DELETIONS:
        add_deletions(group, field->key, place);
        break;
    default:
        add_number(group, field->key, field, bxc_field_number(field, message));
    }
}

void bxc_message_describe_fields(const struct bxc_message *message, struct bxc_codec *codec,
                                 struct bxc_report *group)
{
    const struct bxc_field *field = bxc_message_fields(message);

    for (; field->type != BXC_FIELD_END; field++) {
        if (field->key == nullptr)
            continue;
        if (!(message->absent & bxc_field_bit(field, message))) {
            add_field(group, field, message, codec);
        } else if (message->is_reply) {
            bxc_report_none(group, field->key);
            bxc_report_caption(bxc_report_find(group, field->key), "not reported");
        }
    }
}
