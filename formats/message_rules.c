/* What messages mean beyond their layout: which values are allowed, and what answers what. */

#include "formats/command.h"

static enum bxc_status check_number(const struct bxc_field *field, uint32_t value,
                                    struct bxc_error *error)
{
    if (field->words != nullptr && bxc_word_name(field->words, (int)value) == nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%u has no meaning", value);
    if (field->max != 0 && value > field->max)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%u is above the limit of %u", value, field->max);
    if (field->type == BXC_FIELD_COLUMNS && value % 8 != 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%u is not a multiple of 8", value);
    return BXC_OK;
}

static enum bxc_status check_period(struct bxc_period period, struct bxc_error *error)
{
    if (!bxc_time_valid(period.on) || !bxc_time_valid(period.off))
        return BXC_FAIL(error, BXC_BAD_INPUT, "a period has an impossible time");
    if (bxc_time_seconds(period.on) >= bxc_time_seconds(period.off))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "%02u:%02u..%02u:%02u must end after it starts; a period cannot cross "
                        "midnight, so write two, the first ending at 23:59",
                        period.on.hour, period.on.minute, period.off.hour, period.off.minute);
    return BXC_OK;
}

static enum bxc_status check_list(const struct bxc_field *field, struct bxc_bytes list,
                                  struct bxc_error *error)
{
    size_t count = bxc_items_count(field->item, list);
    size_t limit = field->size == 1 ? UINT8_MAX : UINT16_MAX;
    struct bxc_reader items = bxc_reader_of(list);

    if (field->max_items != 0)
        limit = field->max_items;
    if (count > limit)
        return BXC_FAIL(error, BXC_BAD_INPUT, "there are %zu%s, and a card takes %zu at most",
                        count, field->item == BXC_ITEM_TEXT ? _(" bytes") : "", limit);
    for (size_t i = 0; field->item == BXC_ITEM_NUMBER && i < count; i++)
        BXC_TRY(check_number(field, bxc_take_u8(&items), error));
    for (size_t i = 0; field->item == BXC_ITEM_PERIOD && i < count; i++)
        BXC_TRY(check_period(bxc_take_period(&items), error));
    return BXC_OK;
}

static enum bxc_status check_clock(const struct bxc_clock *clock, struct bxc_error *error)
{
    if (!bxc_date_valid(clock->moment.date) || !bxc_time_valid(clock->moment.time) ||
        clock->weekday > 7)
        return BXC_FAIL(error, BXC_BAD_INPUT, "that date or time does not exist");
    return BXC_OK;
}

static enum bxc_status check_field(const struct bxc_field *field, const struct bxc_message *message,
                                   struct bxc_error *error)
{
    switch (field->type) {
    case BXC_FIELD_NUMBER:
    case BXC_FIELD_COLUMNS:
        return check_number(field, bxc_field_number(field, message), error);
    case BXC_FIELD_LIST:
        return check_list(field, bxc_field_list(field, message), error);
    case BXC_FIELD_CLOCK:
        return check_clock(bxc_field_in(field, message), error);
    default:
        return BXC_OK;
    }
}

enum bxc_status bxc_message_check(const struct bxc_message *request, struct bxc_error *error)
{
    const struct bxc_field *field = bxc_message_fields(request);

    for (; field->type != BXC_FIELD_END; field++) {
        if (field->key != nullptr && check_field(field, request, error) != BXC_OK)
            return bxc_error_prefix(error, "%s", field->key);
    }
    if (request->command == BXC_CMD_BRIGHTNESS &&
        request->brightness.mode == BXC_BRIGHTNESS_SCHEDULED &&
        request->brightness.table.size != BXC_HALF_HOURS)
        return BXC_FAIL(error, BXC_BAD_INPUT, "table: a schedule needs %d levels", BXC_HALF_HOURS);
    return BXC_OK;
}

struct bxc_message bxc_message_acknowledge(enum bxc_card_error error)
{
    return (struct bxc_message){.command = error == BXC_ERR_NONE ? BXC_CMD_ACK : BXC_CMD_NACK,
                                .is_reply = true,
                                .error = (uint8_t)error,
                                .bare = true};
}

/* For a reply of the request's own command that has its fields. */
static bool is_about_the_same(const struct bxc_message *request, const struct bxc_message *reply)
{
    switch (request->command) {
    case BXC_CMD_FILE_INFO:
        return bxc_name_equal(request->file.name, reply->file.name);
    case BXC_CMD_READ_FILE:
        /* A card might give the address after the block, as it does when it is written to. */
        return bxc_name_equal(request->block.name, reply->block.name) &&
               (reply->block.offset == request->block.offset ||
                reply->block.offset == request->block.offset + reply->block.bytes.size);
    case BXC_CMD_WRITE_BLOCK:
        /* No block's acceptance asks for address 0, so that one cannot be late. A block's own
         * address may be the double of the answer before, which only the sender can judge. */
        return reply->next_offset >= request->block.offset || reply->next_offset == 0;
    default:
        return true;
    }
}

bool bxc_message_answers(const struct bxc_message *request, const struct bxc_message *reply)
{
    bool refused = reply->error != BXC_ERR_NONE;

    if (!reply->is_reply)
        return false;
    if (reply->command == BXC_CMD_NACK)
        return refused; /* one without a reason is damage, and must not pass for success */
    if (reply->command == BXC_CMD_ACK)
        return refused || bxc_commands[request->command].reply == nullptr ||
               request->command == BXC_CMD_WRITE_BLOCK;
    if (reply->command != request->command)
        return false;
    if (refused && reply->command == BXC_CMD_FILE_INFO && !reply->bare)
        return reply->file.name.text[0] == '\0' || is_about_the_same(request, reply);
    return refused || is_about_the_same(request, reply);
}

bool bxc_message_unsupported(const struct bxc_message *reply)
{
    return reply->error == BXC_ERR_NO_COMMAND || reply->error == BXC_ERR_NO_GROUP;
}
