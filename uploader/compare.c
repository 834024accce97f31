#include "uploader/compare.h"

enum { LENGTH_AT = 5, TAIL_BYTES = 32, LARGEST_SECTOR_BYTES = 64 * 1024 };

bool bxc_info_says_missing(const struct bxc_message *reply)
{
    if (reply->error != BXC_ERR_NONE)
        return reply->error == BXC_ERR_NO_FILE;
    return reply->file.size_bytes == 0 || reply->file.size_bytes == UINT32_MAX;
}

uint32_t bxc_stated_size(struct bxc_bytes start)
{
    struct bxc_reader reader = bxc_reader_of(bxc_bytes_from(start, LENGTH_AT));

    return bxc_take_le32(&reader);
}

static bool is_large(const struct bxc_compare *compare)
{
    return compare->file->bytes.size > BXC_READ_BACK_BYTES;
}

/* The file without its CRC, which follows from it and which a card may leave off. */
static struct bxc_bytes content_of(const struct bxc_file *file)
{
    return bxc_bytes_slice(file->bytes, 0, file->bytes.size - BXC_FILE_CRC_SIZE);
}

/* What the CRC of a whole file comes to, and what erased flash or padding reads as. */
static bool says_nothing(uint16_t crc)
{
    return crc == 0 || crc == UINT16_MAX;
}

static void ask_info(struct bxc_compare *compare)
{
    compare->stage = compare->info_tried ? BXC_COMPARED : BXC_ASKING_INFO;
}

static void read_from(struct bxc_compare *compare, size_t offset)
{
    compare->stage = BXC_READING;
    compare->offset = (uint32_t)offset;
    compare->at_tail = offset > 0;
}

/* Goes on at the file's end, if that is enough and its length is known to match. */
static bool skip_to_tail(struct bxc_compare *compare)
{
    if (compare->options.read_all || !is_large(compare) || compare->tail_tried ||
        compare->held_bytes != compare->file->bytes.size)
        return false;
    compare->tail_tried = true;
    read_from(compare, compare->file->bytes.size - TAIL_BYTES);
    return true;
}

static void read_back(struct bxc_compare *compare)
{
    if (compare->read_tried)
        compare->stage = BXC_COMPARED;
    else if (!skip_to_tail(compare))
        read_from(compare, 0);
}

/* ---- File information */

/* A card may leave the CRC out of the size, or give the flash that the file takes. */
static bool size_fits(uint32_t told, size_t size)
{
    for (uint32_t sector = 2; sector <= LARGEST_SECTOR_BYTES; sector *= 2) {
        if (told == (size + sector - 1) / sector * sector)
            return true;
    }
    return told == size || told == size - BXC_FILE_CRC_SIZE;
}

/* How the card would have to give CRCs for this to be that file; BXC_CRC_UNSEEN if it cannot be. */
static enum bxc_crc_style match(const struct bxc_file_info *info, const struct bxc_file *file)
{
    uint16_t crc = bxc_file_crc(file->bytes);

    if (!size_fits(info->size_bytes, file->bytes.size))
        return BXC_CRC_UNSEEN;
    if (says_nothing(info->crc))
        return BXC_CRC_USELESS;
    if (info->crc == crc)
        return BXC_CRC_PLAIN;
    return info->crc == (uint16_t)(crc << 8 | crc >> 8) ? BXC_CRC_SWAPPED : BXC_CRC_UNSEEN;
}

static void weigh_info(struct bxc_compare *compare, const struct bxc_file_info *info)
{
    static const enum bxc_likeness likenesses[] = {
        [BXC_CRC_UNSEEN] = BXC_DIFFERENT,
        [BXC_CRC_PLAIN] = BXC_SAME_OUTSIDE,
        [BXC_CRC_SWAPPED] = BXC_SAME_OUTSIDE,
        [BXC_CRC_USELESS] = BXC_LIKENESS_UNKNOWN,
    };
    enum bxc_crc_style style = match(info, compare->file);

    if (style == BXC_CRC_UNSEEN && info->size_bytes != compare->file->bytes.size) {
        const struct bxc_file *twin = bxc_twin_of(compare->options.twins, compare->file);

        if (twin != nullptr && (style = match(info, twin)) != BXC_CRC_UNSEEN)
            compare->file = twin;
    }
    compare->held_bytes = info->size_bytes;
    compare->crc_style = style;
    compare->likeness = likenesses[style];
}

static void hear_info(struct bxc_compare *compare, const struct bxc_message *reply)
{
    struct bxc_card_profile *card = compare->task.card;
    bool settled = false;

    compare->info_tried = true;
    if (bxc_info_says_missing(reply)) {
        compare->likeness = BXC_MISSING;
        settled = !compare->options.doubts_absence;
    } else if (reply->error == BXC_ERR_NONE) {
        weigh_info(compare, &reply->file);
        /* A swapped CRC may be chance, until reading has shown that it is the card's way. */
        settled = !compare->options.read_all &&
                  (compare->crc_style == BXC_CRC_PLAIN ||
                   (compare->crc_style == BXC_CRC_SWAPPED && card->crc_style == BXC_CRC_SWAPPED));
    }
    compare->by_info = compare->likeness;
    if (settled)
        compare->stage = BXC_COMPARED;
    else
        read_back(compare);
}

/* ---- Reading back */

/* The bytes have spoken, which also shows what the file's information was worth. */
static void conclude(struct bxc_compare *compare, enum bxc_likeness likeness)
{
    struct bxc_card_profile *card = compare->task.card;

    if (compare->by_info == BXC_MISSING)
        *bxc_profile_info(card, compare->file->name) = BXC_LACKS;
    else if (likeness >= BXC_SAME_OUTSIDE && compare->by_info == BXC_SAME_OUTSIDE)
        card->crc_style = compare->crc_style;
    else if (likeness >= BXC_SAME_OUTSIDE &&
             (compare->by_info == BXC_DIFFERENT || compare->crc_style == BXC_CRC_USELESS))
        card->crc_style = BXC_CRC_USELESS;
    compare->likeness = likeness;
    compare->stage = BXC_COMPARED;
}

/* The stated length tells a file from its twin. */
static void hear_head(struct bxc_compare *compare, struct bxc_bytes head)
{
    compare->held_bytes = bxc_stated_size(head);
    if (compare->held_bytes == compare->file->bytes.size)
        return;

    const struct bxc_file *twin = bxc_twin_of(compare->options.twins, compare->file);
    if (twin != nullptr && compare->held_bytes == twin->bytes.size)
        compare->file = twin;
}

/* The end of the content is the same, so the CRC after it decides, if the card gives one. */
static void hear_tail(struct bxc_compare *compare, struct bxc_bytes tail)
{
    struct bxc_reader after = bxc_reader_of(bxc_bytes_from(tail, TAIL_BYTES - BXC_FILE_CRC_SIZE));
    uint16_t crc = bxc_take_le16(&after);

    *bxc_profile_read(compare->task.card, compare->file->name) = BXC_WORKS;
    if (says_nothing(crc))
        read_from(compare, 0);
    else
        conclude(compare,
                 crc == bxc_file_crc(compare->file->bytes) ? BXC_SAME_OUTSIDE : BXC_DIFFERENT);
}

static void hear_bytes(struct bxc_compare *compare, const struct bxc_block *block)
{
    bool at_head = compare->offset == 0;

    if (at_head)
        hear_head(compare, block->bytes);

    /* Whatever lies past the content is the CRC or padding. */
    struct bxc_bytes rest = bxc_bytes_from(content_of(compare->file), compare->offset);
    struct bxc_bytes read = bxc_bytes_slice(block->bytes, 0, rest.size);
    if (!bxc_bytes_start_with(rest, read) ||
        (read.size < rest.size && (block->last || read.size == 0)))
        conclude(compare, BXC_DIFFERENT);
    else if (compare->at_tail)
        hear_tail(compare, block->bytes);
    else if (read.size == rest.size)
        conclude(compare, BXC_SAME);
    else if (!at_head || !skip_to_tail(compare))
        compare->offset += (uint32_t)read.size;
}

static void hear_refusal(struct bxc_compare *compare, uint8_t refusal)
{
    if (compare->at_tail) { /* it may only read from the start */
        read_from(compare, 0);
        return;
    }
    compare->read_tried = true;
    if (refusal == BXC_ERR_NO_FILE && compare->held_bytes == 0)
        compare->likeness = BXC_MISSING;
    if (compare->likeness == BXC_MISSING && !compare->options.doubts_absence)
        compare->stage = BXC_COMPARED;
    else
        ask_info(compare);
}

/* ---- The task */

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_compare *compare = (struct bxc_compare *)task;
    struct bxc_name name = compare->file->name;

    if (compare->stage == BXC_ASKING_INFO && !compare->read_tried &&
        task->card->crc_style == BXC_CRC_USELESS)
        read_back(compare);
    if (compare->stage == BXC_COMPARED)
        return BXC_TASK_ENDS;
    request->exact = compare->options.exact;
    if (compare->stage == BXC_ASKING_INFO) {
        request->support = bxc_profile_info(task->card, name);
        return bxc_ask(request, (struct bxc_message){BXC_CMD_FILE_INFO, .file.name = name});
    }
    request->support = bxc_profile_read(task->card, name);
    if (compare->at_tail && *request->support != BXC_LACKS)
        request->support = &compare->tail_support;
    return bxc_ask(request,
                   (struct bxc_message){BXC_CMD_READ_FILE,
                                        .block = {.name = name, .offset = compare->offset}});
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_compare *compare = (struct bxc_compare *)task;

    if (compare->stage == BXC_ASKING_INFO)
        hear_info(compare, reply);
    else if (reply->error == BXC_ERR_NONE)
        hear_bytes(compare, &reply->block);
    else
        hear_refusal(compare, reply->error);
    return true;
}

static void miss(struct bxc_task *task, const struct bxc_error *why)
{
    struct bxc_compare *compare = (struct bxc_compare *)task;

    if (compare->stage == BXC_READING && compare->at_tail)
        read_from(compare, 0);
    else
        task->error = *why;
}

void bxc_compare_init(struct bxc_compare *compare, const struct bxc_file *file,
                      struct bxc_compare_options options)
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear, .miss = miss};

    *compare = (struct bxc_compare){.task.type = &type, .file = file, .options = options};
    if (options.read_all && !is_large(compare))
        read_from(compare, 0); /* its information would add nothing */
}
