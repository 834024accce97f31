#include "formats/message.h"

#include "formats/command.h"

/* ---- Fields in a message */

const struct bxc_field *bxc_message_fields(const struct bxc_message *message)
{
    static const struct bxc_field none[] = {{}};
    const struct bxc_command_info *info = &bxc_commands[message->command];
    const struct bxc_field *fields = message->is_reply ? info->reply : info->request;

    return fields != nullptr && !message->bare ? fields : none;
}

uint32_t bxc_field_bit(const struct bxc_field *field, const struct bxc_message *message)
{
    return UINT32_C(1) << (field - bxc_message_fields(message));
}

/* 0 if the message's command has no such field. */
static uint32_t bit_of_member(const struct bxc_message *message, const void *member)
{
    const struct bxc_field *field = bxc_message_fields(message);

    for (; field->type != BXC_FIELD_END; field++) {
        if (bxc_field_in(field, message) == member)
            return bxc_field_bit(field, message);
    }
    return 0;
}

bool bxc_message_has(const struct bxc_message *message, const void *member)
{
    return (bit_of_member(message, member) & ~message->absent) != 0;
}

void bxc_message_omit(struct bxc_message *message, const void *member)
{
    message->absent |= bit_of_member(message, member);
}

size_t bxc_message_reserved_size(const struct bxc_message *message)
{
    unsigned quirks = bxc_commands[message->command].quirks;
    bool unreserved = message->is_reply ? message->unreserved : quirks & BXC_REQUEST_UNRESERVED;

    return unreserved ? 0 : BXC_RESERVED_SIZE;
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

struct bxc_bytes bxc_field_list(const struct bxc_field *field, const struct bxc_message *message)
{
    return *(const struct bxc_bytes *)bxc_field_in(field, message);
}

bool bxc_item_is_byte(enum bxc_item_type type)
{
    return type == BXC_ITEM_DATA || type == BXC_ITEM_TEXT || type == BXC_ITEM_NUMBER ||
           type == BXC_ITEM_ID;
}

struct bxc_bytes bxc_take_item(enum bxc_item_type type, struct bxc_reader *list)
{
    size_t start = list->offset;

    switch (type) {
    case BXC_ITEM_DATA:
    case BXC_ITEM_TEXT:
    case BXC_ITEM_NUMBER:
    case BXC_ITEM_ID:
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

    if (bxc_item_is_byte(type))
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

static void put_list(struct bxc_buffer *out, const struct bxc_field *field, struct bxc_bytes list)
{
    size_t count = bxc_items_count(field->item, list);
    struct bxc_reader items = bxc_reader_of(list);

    put_number(out, field->size, count);
    /* The document does not say where offsets count from. A picture library's count from the end
     * of their table, so ours do too. */
    for (size_t i = 0; field->item == BXC_ITEM_PROMPT && i < count; i++) {
        put_number(out, BXC_PROMPT_OFFSET_SIZE, items.offset);
        bxc_take_prompt(&items);
    }
    bxc_put_bytes(out, list);
}

static void put_deletions(struct bxc_buffer *out, const struct bxc_live_update *update)
{
    bxc_put_u8(out, update->delete_all ? BXC_DELETE_ALL : (uint8_t)update->deleted_ids.size);
    if (!update->delete_all)
        bxc_put_bytes(out, update->deleted_ids);
}

static uint32_t wire_number(const struct bxc_field *field, const struct bxc_message *message)
{
    uint32_t value = bxc_field_number(field, message);

    if (field->type == BXC_FIELD_COLORS && value == BXC_COLORS_RED_GREEN)
        return BXC_REPLY_RED_GREEN;
    return field->type == BXC_FIELD_COLUMNS ? value / BXC_COLUMN_PX : value;
}

static void put_field(struct bxc_buffer *out, const struct bxc_field *field,
                      const struct bxc_message *message)
{
    const void *place = bxc_field_in(field, message);

    switch (field->type) {
    case BXC_FIELD_STRING:
    case BXC_FIELD_NAME:
    case BXC_FIELD_LABEL:
    case BXC_FIELD_IP:
    case BXC_FIELD_MAC:
        bxc_put_bytes(out, (struct bxc_bytes){place, field->size});
        break;
    case BXC_FIELD_CLOCK:
        bxc_put_clock(out, place);
        break;
    case BXC_FIELD_STATUS_CLOCK:
        bxc_put_status_clock(out, place);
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

static void put_header(struct bxc_buffer *out, const struct bxc_message *message)
{
    const struct bxc_command_info *info = &bxc_commands[message->command];
    uint8_t header[] = {info->group, info->code,
                        message->silent ? BXC_NO_ANSWER : BXC_ANSWER_WANTED, 0, 0};

    if (message->command == BXC_CMD_UNKNOWN) {
        header[0] = message->group;
        header[1] = message->code;
    }
    if (message->is_reply && info->reply_code != 0)
        header[1] = info->reply_code;
    /* A heartbeat has no room for an error. */
    if (message->is_reply && (message->command != BXC_CMD_DISCOVER || message->bare))
        header[2] = message->error;
    bxc_put_bytes(out, (struct bxc_bytes){header, 3 + bxc_message_reserved_size(message)});
}

void bxc_message_encode(const struct bxc_message *message, struct bxc_buffer *out)
{
    const struct bxc_field *fields = bxc_message_fields(message);

    put_header(out, message);

    size_t start = out->size;
    for (const struct bxc_field *field = fields; field->type != BXC_FIELD_END; field++) {
        if (!(message->absent & bxc_field_bit(field, message)))
            put_field(out, field, message);
    }
    bxc_put_bytes(out, message->extra);
    if (fields->type == BXC_FIELD_LENGTH)
        bxc_patch_le16(out, start, (uint16_t)(out->size - start - fields->size));
}
