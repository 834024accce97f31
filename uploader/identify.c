#include "uploader/identify.h"

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_identify *identify = (struct bxc_identify *)task;

    request->optional = true;
    return identify->ended ? BXC_TASK_ENDS
                           : bxc_ask(request, (struct bxc_message){.command = BXC_CMD_PARAMS});
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_identify *identify = (struct bxc_identify *)task;

    identify->ended = true;
    if (reply->error == BXC_ERR_NONE)
        identify->panel = (struct bxc_panel){
            .model = bxc_model_of(reply->params.device_type),
            .size = reply->params.size,
            .colors = reply->params.colors,
        };
    return true;
}

void bxc_identify_init(struct bxc_identify *identify)
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear};

    *identify = (struct bxc_identify){.task.type = &type};
}

enum bxc_status bxc_panel_check(const struct bxc_panel *card, const struct bxc_panel *source,
                                struct bxc_error *error)
{
    if (card->model != NULL && source->model != NULL &&
        card->model->generation != source->model->generation)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "the card is a %s, but the source is for a %s",
                        card->model->name, source->model->name);
    if (card->size.width_px != 0 && source->size.width_px != 0 &&
        (card->size.width_px != source->size.width_px ||
         card->size.height_px != source->size.height_px))
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "the sign is %ux%u, but the source is for %ux%u",
                        card->size.width_px, card->size.height_px, source->size.width_px,
                        source->size.height_px);
    return BXC_OK;
}

bool bxc_panel_lacks_colors(const struct bxc_panel *card, const struct bxc_panel *source,
                            struct bxc_error *words)
{
    const char *has = bxc_word_name(bxc_colors_words, (int)card->colors);

    if (has == NULL || (source->colors & ~card->colors) == 0)
        return false;
    bxc_error_set(words, BXC_DEVICE_FAILED,
                  "the sign is %s, but the source is for %s, so some text may not show; say "
                  "'colors %s' in its sign block",
                  has, bxc_word_name(bxc_colors_words, (int)source->colors), has);
    return true;
}
