#include "uploader/compare.h"

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_compare *compare = (struct bxc_compare *)task;
    struct bxc_name name = compare->file->name;
    struct bxc_card_traits *traits = compare->traits;
    bool reading = compare->likeness == BXC_SAME_OUTSIDE;
    struct bxc_message message = {BXC_CMD_FILE_INFO, .file.name = name};

    if (compare->ended)
        return BXC_TASK_ENDS;
    if (reading)
        message = (struct bxc_message){BXC_CMD_READ_FILE,
                                       .block = {.name = name, .offset = compare->offset}};
    request->exact = compare->exact;
    request->optional = !(reading ? traits->has_read : traits->has_file_info);
    return bxc_ask(request, message);
}

static void hear_info(struct bxc_compare *compare, const struct bxc_message *reply)
{
    struct bxc_bytes ours = compare->file->bytes;

    if (bxc_message_unsupported(reply))
        compare->traits->lacks_file_info = true;
    else if (reply->error != BXC_ERR_NONE)
        compare->likeness = BXC_ABSENT;
    else if (reply->file.size_bytes != ours.size || reply->file.crc != bxc_file_crc(ours))
        compare->likeness = BXC_DIFFERENT;
    else
        compare->likeness = BXC_SAME_OUTSIDE;
    compare->ended =
        compare->likeness != BXC_SAME_OUTSIDE || !compare->read_back || compare->traits->lacks_read;
}

static void hear_bytes(struct bxc_compare *compare, const struct bxc_message *reply)
{
    struct bxc_bytes rest = bxc_bytes_from(compare->file->bytes, compare->offset);
    struct bxc_bytes read = reply->block.bytes;

    compare->ended = true;
    if (bxc_message_unsupported(reply))
        compare->traits->lacks_read = true;
    else if (reply->error != BXC_ERR_NONE || read.size == 0 || !bxc_bytes_start_with(rest, read))
        compare->likeness = BXC_DIFFERENT_INSIDE;
    else if (read.size == rest.size)
        compare->likeness = BXC_SAME;
    else
        compare->ended = false;
    compare->offset += (uint32_t)read.size;
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_compare *compare = (struct bxc_compare *)task;
    bool reading = compare->likeness == BXC_SAME_OUTSIDE;

    *(reading ? &compare->traits->has_read : &compare->traits->has_file_info) =
        !bxc_message_unsupported(reply);
    (reading ? hear_bytes : hear_info)(compare, reply);
    return true;
}

void bxc_compare_init(struct bxc_compare *compare, const struct bxc_file *file,
                      struct bxc_card_traits *traits, bool read_back, bool exact)
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear};

    *compare = (struct bxc_compare){
        .task.type = &type,
        .file = file,
        .traits = traits,
        .read_back = read_back,
        .exact = exact,
        .ended = traits->lacks_file_info,
    };
}
