#include "uploader/inquiry.h"

static enum bxc_task_move ask_for(struct bxc_request *request, enum bxc_command command,
                                  enum bxc_ability ability)
{
    request->support = &request->card->abilities[ability];
    return bxc_ask(request, (struct bxc_message){.command = command});
}

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_inquiry *inquiry = (struct bxc_inquiry *)task;
    unsigned open = inquiry->topics & ~task->card->asked;

    if (open == 0)
        return BXC_TASK_ENDS;
    inquiry->topic = (enum bxc_topic)(open & -open);
    request->exact = true; /* a doubled refusal would hide what the card has to say */
    if (inquiry->topic == BXC_TOPIC_PANEL)
        return ask_for(request, BXC_CMD_PARAMS, BXC_CAN_PARAMS);
    if (inquiry->topic == BXC_TOPIC_STATUS)
        return ask_for(request, BXC_CMD_STATUS, BXC_CAN_STATUS);
    return inquiry->names_refused ? ask_for(request, BXC_CMD_FONTS, BXC_CAN_FONT_SIZES)
                                  : ask_for(request, BXC_CMD_FONT_DETAILS, BXC_CAN_FONT_NAMES);
}

static void keep_status(struct bxc_card_profile *card, const struct bxc_message *reply)
{
    const struct bxc_card_status *status = &reply->status;

    card->status = *status;
    card->status.live_ids = (struct bxc_bytes){};
    card->tells_brightness = bxc_message_has(reply, &status->brightness);
    card->tells_clock = bxc_message_has(reply, &status->clock);
    card->tells_programs = bxc_message_has(reply, &status->program_count);
    card->tells_live_ids = bxc_message_has(reply, &status->live_ids);
    card->live_ids = (struct bxc_live_ids){};
    for (size_t i = 0; i < status->live_ids.size; i++)
        bxc_live_ids_add(&card->live_ids, status->live_ids.data[i]);
}

static struct bxc_listed_font take_font(struct bxc_reader *list, bool named)
{
    if (named) {
        struct bxc_font_entry entry = bxc_take_font_entry(list);

        return (struct bxc_listed_font){entry.name, entry.cell};
    }

    struct bxc_font_size size = bxc_take_font_size(list);
    return (struct bxc_listed_font){{{size.chinese ? 'O' : 'E'}}, size.cell};
}

static void keep_fonts(struct bxc_card_profile *card, const struct bxc_message *reply)
{
    bool named = reply->command == BXC_CMD_FONT_DETAILS;
    struct bxc_reader list = bxc_reader_of(named ? reply->fonts : reply->font_sizes);

    for (card->font_count = 0; bxc_reader_left(&list) > 0; card->font_count++) {
        struct bxc_listed_font font = take_font(&list, named);

        if (card->font_count < BXC_PROFILE_FONTS)
            card->fonts[card->font_count] = font;
    }
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_inquiry *inquiry = (struct bxc_inquiry *)task;
    struct bxc_card_profile *card = task->card;
    bool refused = reply->error != BXC_ERR_NONE;

    if (refused && inquiry->topic == BXC_TOPIC_FONTS && !inquiry->names_refused) {
        inquiry->names_refused = true;
        return true;
    }
    card->asked |= inquiry->topic;
    if (refused)
        return true;
    card->told |= inquiry->topic;
    if (inquiry->topic == BXC_TOPIC_PANEL)
        card->panel = (struct bxc_panel){.model = bxc_model_of(reply->params.device_type),
                                         .size = reply->params.size,
                                         .colors = reply->params.colors};
    else if (inquiry->topic == BXC_TOPIC_STATUS)
        keep_status(card, reply);
    else
        keep_fonts(card, reply);
    return true;
}

void bxc_inquiry_init(struct bxc_inquiry *inquiry, unsigned topics)
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear};

    *inquiry = (struct bxc_inquiry){.task.type = &type, .topics = topics};
}
