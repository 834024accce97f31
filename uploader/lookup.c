#include "uploader/lookup.h"

#include "uploader/compare.h"

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_lookup *lookup = (struct bxc_lookup *)task;
    struct bxc_name name = lookup->info.name;

    if (lookup->ended)
        return BXC_TASK_ENDS;
    request->exact = true;
    request->support = (lookup->reading ? bxc_profile_read : bxc_profile_info)(task->card, name);
    return bxc_ask(request, lookup->reading
                                ? (struct bxc_message){BXC_CMD_READ_FILE, .block.name = name}
                                : (struct bxc_message){BXC_CMD_FILE_INFO, .file.name = name});
}

static void hear_head(struct bxc_lookup *lookup, struct bxc_bytes head)
{
    struct bxc_reader body = bxc_reader_of(bxc_bytes_from(head, BXC_FILE_HEADER_SIZE));

    if (lookup->presence == BXC_ABSENT) /* so its file information is not for this kind of file */
        *bxc_profile_info(lookup->task.card, lookup->info.name) = BXC_LACKS;
    lookup->info.size_bytes = bxc_stated_size(head);
    if (bxc_name_kind(lookup->info.name) == BXC_FILE_FONT) {
        lookup->cell.width_px = bxc_take_u8(&body);
        lookup->cell.height_px = bxc_take_u8(&body);
    }
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_lookup *lookup = (struct bxc_lookup *)task;
    bool missing = reply->error == BXC_ERR_NO_FILE || reply->error == BXC_ERR_FILE_NAME ||
                   (lookup->reading ? reply->error == BXC_ERR_NONE && reply->block.bytes.size == 0
                                    : bxc_info_says_missing(reply));

    lookup->refusal = reply->error;
    if (!missing && reply->error == BXC_ERR_NONE) {
        if (lookup->reading)
            hear_head(lookup, reply->block.bytes);
        else
            lookup->info = reply->file;
        lookup->presence = BXC_PRESENT;
        lookup->ended = true;
        return true;
    }
    if (missing)
        lookup->presence = BXC_ABSENT;
    lookup->ended = lookup->tried_other || (missing && !lookup->doubts_absence);
    lookup->tried_other = true;
    lookup->reading = !lookup->reading;
    return true;
}

void bxc_lookup_init(struct bxc_lookup *lookup, struct bxc_name name, bool doubts_absence,
                     bool wants_cell)
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear};

    *lookup = (struct bxc_lookup){.task.type = &type,
                                  .info.name = name,
                                  .doubts_absence = doubts_absence,
                                  .reading = wants_cell};
}
