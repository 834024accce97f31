#include "uploader/download.h"

#include "uploader/compare.h"

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_download *download = (struct bxc_download *)task;
    struct bxc_block wanted = {.name = download->name, .offset = (uint32_t)download->bytes.size};

    request->exact = true;
    request->support = bxc_profile_read(task->card, download->name);
    if (download->ended)
        return BXC_TASK_ENDS;
    return bxc_ask(request, (struct bxc_message){BXC_CMD_READ_FILE, .block = wanted});
}

/* A card may pad its last block, and may leave off the CRC. The file's own length says where it
 * ends, and each frame had a CRC of its own. But a file whose writing broke off also ends in blank
 * flash, and must not be given a CRC. */
static bool lacks_only_its_crc(struct bxc_bytes read, size_t size)
{
    if (read.size < size)
        return read.size >= size - BXC_FILE_CRC_SIZE;

    uint16_t crc = bxc_file_crc(bxc_bytes_slice(read, 0, size));
    uint8_t last = read.data[size - BXC_FILE_CRC_SIZE - 1];
    return crc == UINT16_MAX ? last != UINT8_MAX : crc == 0 && (last != 0 || read.size > size);
}

static void trim(struct bxc_buffer *bytes, size_t size)
{
    if (lacks_only_its_crc(bxc_buffer_bytes(bytes), size)) {
        bxc_buffer_truncate(bytes, size - BXC_FILE_CRC_SIZE);
        bxc_file_end(bytes, 0);
    }
    bxc_buffer_truncate(bytes, BXC_MIN(bytes->size, size));
}

static enum bxc_status take_block(struct bxc_download *download, const struct bxc_block *block,
                                  struct bxc_error *error)
{
    struct bxc_buffer *bytes = &download->bytes;
    struct bxc_envelope envelope;

    bxc_put_bytes(bytes, block->bytes);
    BXC_TRY(bxc_buffer_check(bytes, error));
    download->task.done_bytes = bytes->size;

    size_t size = bxc_stated_size(bxc_buffer_bytes(bytes));
    bool sized = size >= BXC_FILE_HEADER_SIZE + BXC_FILE_CRC_SIZE;
    download->ended = block->last || block->bytes.size == 0 || (sized && bytes->size >= size);
    if (bytes->size > BXC_FILE_MAX_BYTES)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "the card's answers never reach the file's end");
    if (!download->ended)
        return BXC_OK;
    if (sized)
        trim(bytes, size);
    if (bxc_file_open(bxc_buffer_bytes(&download->bytes), &envelope, error) != BXC_OK)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "as read from the card: %s", error->message);
    if (!bxc_name_equal(envelope.name, download->name))
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "the card gave %s instead", envelope.name.text);
    return BXC_OK;
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_download *download = (struct bxc_download *)task;

    download->refusal = reply->error;
    if (reply->error != BXC_ERR_NONE)
        bxc_task_refused(task, download->name.text, reply->error);
    else if (take_block(download, &reply->block, &task->error) != BXC_OK)
        bxc_error_prefix(&task->error, "%s", download->name.text);
    return true;
}

void bxc_download_init(struct bxc_download *download, struct bxc_name name)
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear};

    *download = (struct bxc_download){.task.type = &type, .name = name};
}

void bxc_download_clear(struct bxc_download *download)
{
    bxc_buffer_clear(&download->bytes);
}
