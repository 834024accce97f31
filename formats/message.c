#include "formats/message.h"

#include <string.h>

#include "formats/bcd.h"
#include "formats/command.h"

enum {
    ANSWER_WANTED = 1,
    NO_ANSWER = 2,
    RESERVED_SIZE = 2,
    DELETE_ALL = 0xFF,
    REPLY_RED_GREEN = 2,
    COLUMN_PX = 8,
    PROMPT_OFFSET_SIZE = 4,
};

/* ---- Fields in a message */

const struct bxc_field *bxc_message_fields(const struct bxc_message *message)
{
    static const struct bxc_field none[] = {{0}};
    const struct bxc_command_info *info = &bxc_commands[message->command];
    const struct bxc_field *fields = message->is_reply ? info->reply : info->request;

    return fields != NULL && !message->bare ? fields : none;
}

const void *bxc_field_in(const struct bxc_field *field, const struct bxc_message *message)
{
    return (const char *)message + field->offset;
}

uint32_t bxc_field_number(const struct bxc_field *field, const struct bxc_message *message)
{
    const void *place = bxc_field_in(field, message);

    if (field->size == 1)
        return *(const uint8_t *)place;
    return field->size == 2 ? *(const uint16_t *)place : *(const uint32_t *)place;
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

struct bxc_bytes bxc_field_list(const struct bxc_field *field, const struct bxc_message *message)
{
    return *(const struct bxc_bytes *)bxc_field_in(field, message);
}

static bool is_byte(enum bxc_item_type type)
{
    return type == BXC_ITEM_DATA || type == BXC_ITEM_TEXT || type == BXC_ITEM_NUMBER;
}

struct bxc_bytes bxc_take_item(enum bxc_item_type type, struct bxc_reader *list)
{
    size_t start = list->offset;

    switch (type) {
    case BXC_ITEM_DATA:
    case BXC_ITEM_TEXT:
    case BXC_ITEM_NUMBER:
        bxc_take_u8(list);
        break;
    case BXC_ITEM_NAME:
        bxc_take_name(list);
        break;
    case BXC_ITEM_PERIOD:
        bxc_take_period(list);
        break;
    case BXC_ITEM_AREA:
        bxc_take_live_area(list);
        break;
    case BXC_ITEM_FONT_SIZE:
        bxc_take_font_size(list);
        break;
    case BXC_ITEM_FONT_ENTRY:
        bxc_take_font_entry(list);
        break;
    case BXC_ITEM_PROMPT:
        bxc_take_prompt(list);
        break;
    }
    return bxc_bytes_slice(list->bytes, start, list->failed ? 0 : list->offset - start);
}

size_t bxc_items_count(enum bxc_item_type type, struct bxc_bytes list)
{
    struct bxc_reader reader = bxc_reader_of(list);
    size_t count = 0;

    if (is_byte(type))
        return list.size;
    while (bxc_take_item(type, &reader).size > 0)
        count++;
    return count;
}

/* ---- Encoding */

static void put_number(struct bxc_buffer *out, size_t size, size_t value)
{
    for (size_t i = 0; i < size; i++)
        bxc_put_u8(out, (uint8_t)(value >> 8 * i));
}

static void put_clock(struct bxc_buffer *out, const struct bxc_clock *clock, bool weekday_last)
{
    uint8_t weekday = clock->weekday;

    if (weekday == 0 && bxc_date_valid(clock->moment.date))
        weekday = bxc_date_weekday(clock->moment.date);
    bxc_put_bcd_date(out, clock->moment.date);
    if (!weekday_last)
        bxc_put_u8(out, weekday);
    bxc_put_bcd_time(out, clock->moment.time);
    if (weekday_last)
        bxc_put_u8(out, weekday);
}

static void put_list(struct bxc_buffer *out, const struct bxc_field *field, struct bxc_bytes list)
{
    size_t count = bxc_items_count(field->item, list);
    struct bxc_reader items = bxc_reader_of(list);

    put_number(out, field->size, count);
    /* The document does not say where offsets count from. A picture library's count from the end
     * of their table, so ours do too. */
    for (size_t i = 0; field->item == BXC_ITEM_PROMPT && i < count; i++) {
        put_number(out, PROMPT_OFFSET_SIZE, items.offset);
        bxc_take_prompt(&items);
    }
    bxc_put_bytes(out, list);
}

static void put_deletions(struct bxc_buffer *out, const struct bxc_live_update *update)
{
    bxc_put_u8(out, update->delete_all ? DELETE_ALL : (uint8_t)update->deleted_ids.size);
    if (!update->delete_all)
        bxc_put_bytes(out, update->deleted_ids);
}

static uint32_t wire_number(const struct bxc_field *field, const struct bxc_message *message)
{
    uint32_t value = bxc_field_number(field, message);

    if (field->type == BXC_FIELD_COLORS && value == BXC_COLORS_RED_GREEN)
        return REPLY_RED_GREEN;
    return field->type == BXC_FIELD_COLUMNS ? value / COLUMN_PX : value;
}

static void put_field(struct bxc_buffer *out, const struct bxc_field *field,
                      const struct bxc_message *message)
{
    const void *place = bxc_field_in(field, message);

    switch (field->type) {
    case BXC_FIELD_STRING:
    case BXC_FIELD_IP:
    case BXC_FIELD_MAC:
        bxc_put_bytes(out, (struct bxc_bytes){place, field->size});
        break;
    case BXC_FIELD_CLOCK:
    case BXC_FIELD_STATUS_CLOCK:
        put_clock(out, place, field->type == BXC_FIELD_CLOCK);
        break;
    case BXC_FIELD_LIST:
        put_list(out, field, bxc_field_list(field, message));
        break;
    case BXC_FIELD_COUNT:
        put_number(out, field->size, bxc_field_list(field, message).size);
        break;
    case BXC_FIELD_DELETIONS:
        put_deletions(out, place);
        break;
    case BXC_FIELD_LENGTH:
    case BXC_FIELD_PADDING:
        bxc_put_fill(out, field->fill, field->size);
        break;
    default:
        put_number(out, field->size, wire_number(field, message));
    }
}

static size_t reserved_size(const struct bxc_message *message)
{
    unsigned quirk = message->is_reply ? BXC_REPLY_UNRESERVED : BXC_REQUEST_UNRESERVED;

    return bxc_commands[message->command].quirks & quirk ? 0 : RESERVED_SIZE;
}

static void put_header(struct bxc_buffer *out, const struct bxc_message *message)
{
    const struct bxc_command_info *info = &bxc_commands[message->command];
    uint8_t header[] = {info->group, info->code, message->silent ? NO_ANSWER : ANSWER_WANTED, 0, 0};

    if (message->command == BXC_CMD_UNKNOWN) {
        header[0] = message->group;
        header[1] = message->code;
    }
    if (message->is_reply && info->reply_code != 0)
        header[1] = info->reply_code;
    /* A heartbeat has no room for an error. */
    if (message->is_reply && (message->command != BXC_CMD_DISCOVER || message->bare))
        header[2] = message->error;
    bxc_put_bytes(out, (struct bxc_bytes){header, 3 + reserved_size(message)});
}

void bxc_message_encode(const struct bxc_message *message, struct bxc_buffer *out)
{
    const struct bxc_field *fields = bxc_message_fields(message);

    put_header(out, message);

    size_t start = out->size;
    for (const struct bxc_field *field = fields; field->type != BXC_FIELD_END; field++)
        put_field(out, field, message);
    bxc_put_bytes(out, message->extra);
    if (fields->type == BXC_FIELD_LENGTH)
        bxc_patch_le16(out, start, (uint16_t)(out->size - start - fields->size));
}

/* ---- Decoding */

struct decoder {
    struct bxc_reader reader;
    struct bxc_message *message;
    size_t count; /* from a BXC_FIELD_COUNT, or SIZE_MAX */
    const struct bxc_field *failed_field;
};

static uint32_t take_number(struct bxc_reader *reader, size_t size)
{
    if (size == 1)
        return bxc_take_u8(reader);
    return size == 2 ? bxc_take_le16(reader) : bxc_take_le32(reader);
}

static void take_clock(struct bxc_reader *reader, struct bxc_clock *clock, bool weekday_last)
{
    clock->moment.date = bxc_take_bcd_date(reader);
    if (!weekday_last)
        clock->weekday = bxc_take_u8(reader);
    clock->moment.time = bxc_take_bcd_time(reader);
    if (weekday_last)
        clock->weekday = bxc_take_u8(reader);
}

/* After an overrun, the items that were whole. */
static struct bxc_bytes take_list(struct decoder *decoder, const struct bxc_field *field)
{
    struct bxc_reader *reader = &decoder->reader;
    size_t count = field->size > 0 ? take_number(reader, field->size) : decoder->count;
    size_t size = 0;

    if (field->size == 0 && count == SIZE_MAX)
        return bxc_take_rest(reader);
    if (is_byte(field->item))
        return bxc_take_bytes(reader, count);
    if (field->item == BXC_ITEM_PROMPT)
        bxc_take_bytes(reader, count * PROMPT_OFFSET_SIZE);

    size_t start = reader->offset;
    for (size_t i = 0; i < count && !reader->failed; i++)
        size += bxc_take_item(field->item, reader).size;
    return bxc_bytes_slice(reader->bytes, start, size);
}

static void take_deletions(struct bxc_reader *reader, struct bxc_live_update *update)
{
    uint8_t count = bxc_take_u8(reader);

    update->delete_all = count == DELETE_ALL;
    update->deleted_ids = bxc_take_bytes(reader, update->delete_all ? 0 : count);
}

static uint32_t number_from_wire(const struct bxc_field *field, uint32_t value)
{
    if (field->type == BXC_FIELD_FLAG)
        return value != 0;
    if (field->type == BXC_FIELD_COLORS && value == REPLY_RED_GREEN)
        return BXC_COLORS_RED_GREEN;
    return field->type == BXC_FIELD_COLUMNS ? value * COLUMN_PX : value;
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
    case BXC_FIELD_CLOCK:
    case BXC_FIELD_STATUS_CLOCK:
        take_clock(reader, place, field->type == BXC_FIELD_CLOCK);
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
        bxc_take_bytes(reader, field->optional ? BXC_MIN(field->size, bxc_reader_left(reader))
                                               : field->size);
        break;
    default:
        store_number(place, field->size, number_from_wire(field, take_number(reader, field->size)));
    }
}

/* Reads what follows the three bytes of the header into a message that holds only that header. */
static struct decoder take_body(struct bxc_reader reader, size_t reserved,
                                struct bxc_message *message)
{
    struct decoder decoder = {.reader = reader, .message = message, .count = SIZE_MAX};
    const struct bxc_field *field = bxc_message_fields(message);

    message->reserved = bxc_take_bytes(&decoder.reader, reserved);
    for (; field->type != BXC_FIELD_END && !decoder.reader.failed; field++) {
        if (field->optional && bxc_reader_left(&decoder.reader) == 0)
            break;
        take_field(&decoder, field);
        decoder.failed_field = field;
    }
    message->extra = bxc_take_rest(&decoder.reader);
    return decoder;
}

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

/* Reads reserved bytes and the command's fields, or gives false. Three replies are printed without
 * those bytes; cards may send them all the same, and only an exact length can tell. */
static bool take_reply_fields(struct bxc_reader reader, struct bxc_message *message)
{
    struct bxc_message trial = *message;

    if (take_body(reader, RESERVED_SIZE, &trial).reader.failed)
        return false;
    if (reserved_size(message) == 0 && (trial.extra.size > 0 || trial.error != BXC_ERR_NONE))
        return false;
    *message = trial;
    return true;
}

/* True if that read the whole reply. */
static bool take_reply(struct bxc_reader reader, uint8_t status, struct bxc_message *message)
{
    const struct bxc_command_info *info = &bxc_commands[message->command];

    message->error = status;
    if (info->reply != NULL && take_reply_fields(reader, message)) {
        if (info->quirks & BXC_REPLY_ASKS_FOR_ANSWER && status <= NO_ANSWER)
            message->error = BXC_ERR_NONE;
        return true;
    }
    /* A refusal need not carry its command's fields, nor even the reserved bytes. */
    message->bare = info->reply == NULL || status != BXC_ERR_NONE;
    return false;
}

enum bxc_status bxc_message_decode(struct bxc_bytes data, bool is_reply,
                                   struct bxc_message *message, struct bxc_error *error)
{
    struct bxc_reader reader = bxc_reader_of(data);

    memset(message, 0, sizeof *message); /* an initialiser would clear only one of the union's */
    message->is_reply = is_reply;
    message->group = bxc_take_u8(&reader);
    message->code = bxc_take_u8(&reader);

    uint8_t status = bxc_take_u8(&reader);
    if (reader.failed)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the data is too short to hold a command");
    identify(message);
    if (message->is_reply && take_reply(reader, status, message))
        return BXC_OK;
    message->silent = !message->is_reply && status == NO_ANSWER;

    size_t reserved = message->bare || message->command == BXC_CMD_UNKNOWN
                          ? BXC_MIN(bxc_reader_left(&reader), RESERVED_SIZE)
                          : reserved_size(message);
    struct decoder decoder = take_body(reader, reserved, message);
    if (!decoder.reader.failed)
        return BXC_OK;

    const char *key = decoder.failed_field != NULL ? decoder.failed_field->key : NULL;
    return BXC_FAIL(error, BXC_BAD_INPUT, "offset %zu: the %s %s ends within its %s",
                    decoder.reader.offset, bxc_command_name(message->command),
                    message->is_reply ? "reply" : "request", key != NULL ? key : "fixed bytes");
}
