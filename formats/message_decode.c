/* A frame's data to a message. A request has one layout. A reply may have several, since cards and
 * their document need not agree, so each is tried and the bytes decide. */
#include <string.h>

#include "formats/command.h"

enum { MOST_LIVE_AREAS = 8 }; /* on any model */

/* ---- Fields */

struct decoder {
    struct bxc_reader reader;
    struct bxc_message *message;
    size_t count; /* from a BXC_FIELD_COUNT, or SIZE_MAX */
    const struct bxc_field *failed_field;
    bool unpadded; /* a label was shorter than its field */
};

static uint32_t take_number(struct bxc_reader *reader, size_t size)
{
    if (size == 1)
        return bxc_take_u8(reader);
    return size == 2 ? bxc_take_le16(reader) : bxc_take_le32(reader);
}

static void store_number(void *place, size_t size, uint32_t value)
{
    if (size == 1)
        *(uint8_t *)place = (uint8_t)value;
    else if (size == 2)
        *(uint16_t *)place = (uint16_t)BXC_MIN(value, UINT16_MAX);
    else
        *(uint32_t *)place = value;
}

/* After an overrun, the items that were whole. */
static struct bxc_bytes take_list(struct decoder *decoder, const struct bxc_field *field)
{
    struct bxc_reader *reader = &decoder->reader;
    size_t count = field->size > 0 ? take_number(reader, field->size) : decoder->count;
    size_t size = 0;

    if (field->size == 0 && count == SIZE_MAX)
        return bxc_take_rest(reader);
    if (bxc_item_is_byte(field->item))
        return bxc_take_bytes(reader, count);
    if (field->item == BXC_ITEM_PROMPT)
        bxc_take_bytes(reader, count * BXC_PROMPT_OFFSET_SIZE);

    size_t start = reader->offset;
    for (size_t i = 0; i < count && !reader->failed; i++)
        size += bxc_take_item(field->item, reader).size;
    return bxc_bytes_slice(reader->bytes, start, size);
}

static void take_deletions(struct bxc_reader *reader, struct bxc_live_update *update)
{
    uint8_t count = bxc_take_u8(reader);

    update->delete_all = count == BXC_DELETE_ALL;
    update->deleted_ids = bxc_take_bytes(reader, update->delete_all ? 0 : count);
}

static uint32_t number_from_wire(const struct bxc_field *field, uint32_t value)
{
    if (field->type == BXC_FIELD_FLAG)
        return value != 0;
    if (field->type == BXC_FIELD_COLORS && value == BXC_REPLY_RED_GREEN)
        return BXC_COLORS_RED_GREEN;
    return field->type == BXC_FIELD_COLUMNS ? value * BXC_COLUMN_PX : value;
}

static void take_label(struct decoder *decoder, const struct bxc_field *field, char *label)
{
    size_t left = bxc_reader_left(&decoder->reader);

    decoder->unpadded = decoder->message->is_reply && left < field->size;
    bxc_take_into(&decoder->reader, label, decoder->unpadded ? left : field->size);
}

static void take_field(struct decoder *decoder, const struct bxc_field *field)
{
    struct bxc_reader *reader = &decoder->reader;
    void *place = (char *)decoder->message + field->offset;

    switch (field->type) {
    case BXC_FIELD_STRING:
    case BXC_FIELD_IP:
    case BXC_FIELD_MAC:
        bxc_take_into(reader, place, field->size);
        break;
    case BXC_FIELD_NAME:
        *(struct bxc_name *)place =
            decoder->message->is_reply ? bxc_take_reported_name(reader) : bxc_take_name(reader);
        break;
    case BXC_FIELD_LABEL:
        take_label(decoder, field, place);
        break;
    case BXC_FIELD_CLOCK:
        *(struct bxc_clock *)place = bxc_take_clock(reader);
        break;
    case BXC_FIELD_STATUS_CLOCK:
        *(struct bxc_clock *)place = bxc_take_status_clock(reader);
        break;
    case BXC_FIELD_LIST:
        *(struct bxc_bytes *)place = take_list(decoder, field);
        break;
    case BXC_FIELD_COUNT:
        decoder->count = take_number(reader, field->size);
        break;
    case BXC_FIELD_DELETIONS:
        take_deletions(reader, place);
        break;
    case BXC_FIELD_LENGTH:
    case BXC_FIELD_PADDING:
        bxc_take_bytes(reader, field->size);
        break;
    default:
        store_number(place, field->size, number_from_wire(field, take_number(reader, field->size)));
    }
}

/* Reads what follows the three bytes of the header into a message that holds only that header,
 * passing over the fields that it marks absent. If the data ends within the optional fields, those
 * that are not whole become absent too, and their bytes are left in `extra`. */
static struct decoder take_body(struct bxc_reader reader, struct bxc_message *message)
{
    struct decoder decoder = {.reader = reader, .message = message, .count = SIZE_MAX};
    const struct bxc_field *field = bxc_message_fields(message);
    const struct bxc_message header = *message;
    size_t reserved = bxc_message_reserved_size(message);
    uint32_t optional_tail = 0; /* the bits of the last optional field and of all after it */

    if (message->bare || message->command == BXC_CMD_UNKNOWN)
        reserved = BXC_MIN(bxc_reader_left(&reader), BXC_RESERVED_SIZE);
    message->reserved = bxc_take_bytes(&decoder.reader, reserved);
    for (; field->type != BXC_FIELD_END && !decoder.reader.failed; field++) {
        uint32_t bit = bxc_field_bit(field, message);

        if (message->absent & bit)
            continue;
        if (field->optional) {
            optional_tail = ~(bit - 1);
            decoder.reader.failed = bxc_reader_left(&decoder.reader) == 0;
        }
        take_field(&decoder, field);
        decoder.failed_field = field;
    }
    if (decoder.reader.failed && optional_tail != 0) {
        *message = header;
        message->absent |= optional_tail;
        return take_body(reader, message);
    }
    message->extra = bxc_take_rest(&decoder.reader);
    return decoder;
}

/* ---- The forms of a reply */

/* A reply's data, read in one of the forms that it may have. */
struct reading {
    struct bxc_message message;
    bool whole; /* it has every field that it must have */
    bool exact; /* and ends where a field does */
};

static struct reading read_as(struct bxc_reader reader, struct bxc_message form)
{
    struct decoder decoder = take_body(reader, &form);
    bool whole = !decoder.reader.failed;

    return (struct reading){form, whole, whole && form.extra.size == 0 && !decoder.unpadded};
}

/* The document prints three replies without the reserved bytes, and the SDK reads them with. The
 * length tells which was sent. Where it fits neither, two zeros are taken for reserved bytes. */
static struct reading read_reserved_or_not(struct bxc_reader reader, struct bxc_message form)
{
    struct reading with = read_as(reader, form);

    form.unreserved = true;

    struct reading without = read_as(reader, form);
    if (with.exact || without.exact)
        return with.exact ? with : without;
    return with.whole && (bxc_take_le16(&reader) == 0 || !without.whole) ? with : without;
}

static bool lists_live_areas(const struct reading *reading)
{
    return reading->whole && bxc_message_has(&reading->message, &reading->message.status.live_ids);
}

/* A BX-5K1 does "not support" the two bytes about the special area, which may mean that it leaves
 * them out. Then the count of live areas stands in place of the special area's flag. The length
 * tells which was sent; where it fits both or neither, the values do. */
static struct reading read_status(struct bxc_reader reader, struct bxc_message form)
{
    struct reading full = read_as(reader, form);

    bxc_message_omit(&form, &form.status.has_special_area);
    bxc_message_omit(&form, &form.status.special_pages);

    struct reading bx5k1 = read_as(reader, form);
    if (!lists_live_areas(&bx5k1))
        return full;

    const struct bxc_card_status *status = &full.message.status;
    bool flag_fits = bx5k1.message.status.live_ids.size <= 1;
    if (full.exact && lists_live_areas(&full))
        return flag_fits || !bx5k1.exact ? full : bx5k1;

    bool values_fit = flag_fits && (status->has_special_area || status->special_pages == 0) &&
                      lists_live_areas(&full) && status->live_ids.size <= MOST_LIVE_AREAS;
    return values_fit && !bx5k1.exact ? full : bx5k1;
}

/* Errors 1 and 2 say that the card does not know the command, which a full answer disproves. In a
 * few replies the document has the request's 01 or 02 in that byte. */
static bool is_no_error(const struct bxc_message *reply)
{
    return bxc_commands[reply->command].quirks & BXC_REPLY_ASKS_FOR_ANSWER &&
           reply->error <= BXC_NO_ANSWER &&
           (reply->command != BXC_CMD_FILE_INFO || reply->file.size_bytes > 0);
}

/* Reads a reply's fields, in whichever form they have. False leaves the message as it was. */
static bool take_reply_fields(struct bxc_reader reader, struct bxc_message *message)
{
    const struct bxc_command_info *info = &bxc_commands[message->command];
    bool two_forms = info->quirks & BXC_REPLY_UNRESERVED;
    struct reading reading;

    if (info->reply == nullptr || (two_forms && message->error != BXC_ERR_NONE))
        return false;
    if (two_forms)
        reading = read_reserved_or_not(reader, *message);
    else if (message->command == BXC_CMD_STATUS)
        reading = read_status(reader, *message);
    else
        reading = read_as(reader, *message);
    if (!reading.whole)
        return false;
    *message = reading.message;
    if (is_no_error(message))
        message->error = BXC_ERR_NONE;
    return true;
}

/* True if that read the whole reply. */
static bool take_reply(struct bxc_reader reader, struct bxc_message *message)
{
    if (message->command == BXC_CMD_WRITE_BLOCK && message->error == BXC_ERR_NONE &&
        bxc_reader_left(&reader) <= BXC_RESERVED_SIZE)
        message->command = BXC_CMD_ACK;
    if (take_reply_fields(reader, message))
        return true;
    /* A refusal need not carry its command's fields, nor even the reserved bytes. */
    message->bare =
        bxc_commands[message->command].reply == nullptr || message->error != BXC_ERR_NONE;
    return false;
}

/* ---- The message */

static void identify(struct bxc_message *message)
{
    for (enum bxc_command command = BXC_CMD_ACK; command < BXC_CMD_COUNT; command++) {
        const struct bxc_command_info *info = &bxc_commands[command];
        bool own_reply_code = info->reply_code != 0 && info->reply_code == message->code;

        if (info->group == message->group && (info->code == message->code || own_reply_code)) {
            message->command = command;
            message->is_reply |= own_reply_code || command <= BXC_CMD_NACK;
            return;
        }
    }
}

enum bxc_status bxc_message_decode(struct bxc_bytes data, bool is_reply,
                                   struct bxc_message *message, struct bxc_error *error)
{
    struct bxc_reader reader = bxc_reader_of(data);

    *message = (struct bxc_message){};
    message->is_reply = is_reply;
    message->group = bxc_take_u8(&reader);
    message->code = bxc_take_u8(&reader);

    uint8_t status = bxc_take_u8(&reader);
    if (reader.failed)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the data is too short to hold a command");
    identify(message);
    message->error = message->is_reply ? status : BXC_ERR_NONE;
    message->silent = !message->is_reply && status == BXC_NO_ANSWER;
    if (message->is_reply && take_reply(reader, message))
        return BXC_OK;

    struct decoder decoder = take_body(reader, message);
    if (!decoder.reader.failed)
        return BXC_OK;

    const char *key = decoder.failed_field != nullptr ? decoder.failed_field->key : nullptr;
    return BXC_FAIL(error, BXC_BAD_INPUT, "offset %zu: the %s %s ends within its %s",
                    decoder.reader.offset, bxc_command_name(message->command),
                    message->is_reply ? _("reply") : _("request"),
                    key != nullptr ? key : _("fixed bytes"));
}
