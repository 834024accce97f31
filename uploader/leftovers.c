#include "uploader/leftovers.h"

#include <stdlib.h>

static bool is_owner(const struct bxc_leftovers *leftovers, unsigned number)
{
    return number < BXC_LOW_PROGRAMS && (leftovers->owners >> number & 1) != 0;
}

static bool is_ours(const struct bxc_leftovers *leftovers, unsigned number)
{
    return bxc_files_find(leftovers->files, bxc_program_name(number)) != nullptr;
}

/* ---- Which names to try */

/* Whether the card may have a program that is neither among the files nor found yet. */
static bool may_hold_more(const struct bxc_leftovers *leftovers)
{
    const struct bxc_card_profile *card = leftovers->task.card;
    bool counts = (card->told & BXC_TOPIC_STATUS) && card->tells_programs;

    return leftovers->suspect_count < BXC_MOST_LEFTOVERS &&
           (!counts ||
            card->status.program_count > leftovers->held_count + leftovers->suspect_count);
}

/* A program's parts have names that follow each other. So a name is worth trying if it is the first
 * for one of the owners, or if the one before it is `in_use`. */
static void try_next_name(struct bxc_leftovers *leftovers, bool in_use)
{
    leftovers->step = nullptr;
    while (++leftovers->number < BXC_PROGRAM_NUMBERS && may_hold_more(leftovers)) {
        if (!in_use && !is_owner(leftovers, bxc_first_part_owner(leftovers->number)))
            continue;
        in_use = is_ours(leftovers, leftovers->number);
        if (!in_use) {
            bxc_lookup_init(&leftovers->lookup, bxc_program_name(leftovers->number), false, false);
            leftovers->stage = BXC_LOOKING_UP;
            leftovers->step = &leftovers->lookup.task;
            return;
        }
    }
}

/* ---- The proof */

static void begin_reading(struct bxc_leftovers *leftovers, unsigned number)
{
    bxc_download_init(&leftovers->download, bxc_program_name(number));
    leftovers->stage = number == leftovers->number ? BXC_READING_SUSPECT : BXC_READING_OWNER;
    leftovers->step = &leftovers->download.task;
}

/* A program that could not be read is left blank, and is then a part of nothing. */
static void finish_reading(struct bxc_leftovers *leftovers, struct bxc_program *program)
{
    struct bxc_download *download = &leftovers->download;
    struct bxc_bytes bytes = bxc_arena_keep(&leftovers->arena, &download->bytes);
    struct bxc_error ignored;

    if (download->task.error.status != BXC_OK ||
        bxc_program_read(bytes, &leftovers->arena, program, &ignored) != BXC_OK)
        *program = (struct bxc_program){};
}

static void conclude(struct bxc_leftovers *leftovers, bool proven)
{
    if (proven)
        leftovers->names[leftovers->count++] = bxc_program_name(leftovers->number);
    else if (leftovers->stranger.text[0] == '\0')
        leftovers->stranger = bxc_program_name(leftovers->number);
    leftovers->suspect_count++;
    try_next_name(leftovers, true);
}

/* Tries the owners from the nearest down, since a program with many parts runs on into the names
 * of the next. */
static void seek_owner(struct bxc_leftovers *leftovers)
{
    for (; leftovers->owner < BXC_LOW_PROGRAMS; leftovers->owner--) {
        unsigned owner = leftovers->owner;

        if (!is_owner(leftovers, owner) || bxc_first_part_number(owner) > leftovers->number)
            continue;
        if (leftovers->copies[owner] == nullptr) {
            begin_reading(leftovers, owner);
            return;
        }
        if (bxc_programs_are_parts(leftovers->copies[owner], &leftovers->suspect))
            break;
    }
    conclude(leftovers, leftovers->owner < BXC_LOW_PROGRAMS);
}

static void finish_suspect(struct bxc_leftovers *leftovers)
{
    finish_reading(leftovers, &leftovers->suspect);
    leftovers->owner = BXC_LOW_PROGRAMS - 1;
    if (leftovers->suspect.area_bytes.size > 0)
        seek_owner(leftovers);
    else
        conclude(leftovers, false);
}

static void finish_owner(struct bxc_leftovers *leftovers)
{
    struct bxc_program *copy = bxc_arena_alloc(&leftovers->arena, 1, sizeof *copy);

    if (copy == nullptr) {
        (void)BXC_NO_MEMORY(&leftovers->task.error);
        return;
    }
    finish_reading(leftovers, copy);
    leftovers->copies[leftovers->owner] = copy;
    seek_owner(leftovers);
}

/* ---- The task */

static void finish_step(struct bxc_leftovers *leftovers)
{
    if (leftovers->stage == BXC_READING_OWNER)
        finish_owner(leftovers);
    else if (leftovers->stage == BXC_READING_SUSPECT)
        finish_suspect(leftovers);
    else if (leftovers->lookup.presence == BXC_PRESENT)
        begin_reading(leftovers, leftovers->number);
    else if (leftovers->stage == BXC_COUNTING || leftovers->lookup.presence == BXC_ABSENT ||
             bxc_profile_describes_programs(leftovers->task.card))
        try_next_name(leftovers, false);
    else
        leftovers->step = nullptr; /* the card cannot be asked about files */
}

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_leftovers *leftovers = (struct bxc_leftovers *)task;
    const struct bxc_request blank = *request;

    for (; leftovers->step != nullptr && task->error.status == BXC_OK; *request = blank) {
        if (bxc_task_ask(leftovers->step, request) == BXC_TASK_ASKS)
            return BXC_TASK_ASKS;
        finish_step(leftovers);
    }
    return BXC_TASK_ENDS;
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    return bxc_task_hear(((struct bxc_leftovers *)task)->step, reply);
}

struct bxc_leftovers *bxc_leftovers_new(struct bxc_files files, size_t held_count, uint64_t owners)
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear};
    struct bxc_leftovers *leftovers = malloc(sizeof *leftovers);

    if (leftovers == nullptr)
        return nullptr;
    *leftovers = (struct bxc_leftovers){.task.type = &type,
                                        .files = files,
                                        .owners = owners,
                                        .held_count = held_count,
                                        .step = &leftovers->inquiry.task};
    bxc_inquiry_init(&leftovers->inquiry, BXC_TOPIC_STATUS);
    return leftovers;
}

void bxc_leftovers_free(struct bxc_leftovers *leftovers)
{
    if (leftovers == nullptr)
        return;
    bxc_download_clear(&leftovers->download);
    bxc_arena_clear(&leftovers->arena);
    free(leftovers);
}
