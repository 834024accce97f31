#include "uploader/listing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/arena.h"

enum { NUMBERS = 1000, PICTURE_REACH = 10 };

enum stage { STATUS, FONT_NAMES, FONT_COUNT, NAMED, PROGRAMS, FONTS, PICTURES, ENDED };

struct bxc_search {
    struct bxc_arena arena;
    enum stage stage;
    bool programs_only;
    struct bxc_files known;
    struct bxc_name *named; /* worth trying before the search by number */
    size_t named_count;
    unsigned next; /* the position in this stage */
    struct bxc_name asked;
    long programs_left, fonts_left;
    unsigned picture_reach;
};

static bool is_logo(struct bxc_name name)
{
    return strcmp(name.text, "LOGO") == 0;
}

static bool is_settled(const struct bxc_listing *listing, struct bxc_name name)
{
    for (size_t i = 0; i < listing->count; i++) {
        if (bxc_name_equal(listing->files[i].name, name))
            return true;
    }
    return bxc_files_find(listing->search->known, name) != NULL;
}

static struct bxc_name numbered(char letter, unsigned number)
{
    struct bxc_name name;

    snprintf(name.text, sizeof name.text, "%c%03u", letter, number % NUMBERS);
    return name;
}

/* The name at the search's position, or false if its stage is over. */
static bool candidate(struct bxc_search *search, struct bxc_name *name)
{
    switch (search->stage) {
    case NAMED:
        if (search->next >= search->named_count)
            return false;
        *name = search->named[search->next];
        return true;
    case PROGRAMS:
        *name = numbered('P', search->next);
        return search->next < NUMBERS && search->programs_left > 0;
    case FONTS:
        *name = numbered("EOK"[search->next % 3], search -> next / 3);
        return search->next < 3 * NUMBERS && search->fonts_left > 0;
    default:
        if (search->next >= search->picture_reach)
            search->next = BXC_MAX(search->next, NUMBERS - PICTURE_REACH);
        *name = numbered('T', search->next);
        return search->next < NUMBERS && !search->programs_only;
    }
}

static int by_upload_order(const void *left, const void *right)
{
    return bxc_name_compare(((const struct bxc_listed_file *)left)->name,
                            ((const struct bxc_listed_file *)right)->name);
}

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    static const enum bxc_command openings[] = {[STATUS] = BXC_CMD_STATUS,
                                                [FONT_NAMES] = BXC_CMD_FONT_DETAILS,
                                                [FONT_COUNT] = BXC_CMD_FONTS};
    struct bxc_listing *listing = (struct bxc_listing *)task;
    struct bxc_search *search = listing->search;

    request->exact = true;
    if (search->stage < NAMED)
        return bxc_ask(request, (struct bxc_message){.command = openings[search->stage]});
    for (; search->stage < ENDED; search->stage++, search->next = 0) {
        for (; candidate(search, &search->asked); search->next++) {
            if (!is_settled(listing, search->asked))
                return bxc_ask(request,
                               (struct bxc_message){BXC_CMD_FILE_INFO, .file.name = search->asked});
        }
    }
    if (listing->count > 1)
        qsort(listing->files, listing->count, sizeof *listing->files, by_upload_order);
    return BXC_TASK_ENDS;
}

static void add_named(struct bxc_search *search, struct bxc_name name)
{
    struct bxc_name *named =
        bxc_arena_grow(&search->arena, search->named, search->named_count, sizeof *named);

    if (named != NULL && bxc_name_kind(name) != BXC_FILE_UNKNOWN) {
        search->named = named;
        named[search->named_count++] = name;
    }
}

static void hear_status(struct bxc_search *search, const struct bxc_card_status *status)
{
    search->programs_left += status->program_count;
    if (bxc_name_kind(status->playing) == BXC_FILE_PROGRAM)
        add_named(search, status->playing);
    add_named(search, (struct bxc_name){"LOGO"});
    if (!search->programs_only)
        add_named(search, (struct bxc_name){"C000"});
    search->stage = search->programs_only ? NAMED : FONT_NAMES;
}

static void hear_fonts(struct bxc_search *search, const struct bxc_message *reply)
{
    bool named = search->stage == FONT_NAMES;
    struct bxc_reader list = bxc_reader_of(named ? reply->fonts : reply->font_sizes);

    search->stage = named && reply->error != BXC_ERR_NONE ? FONT_COUNT : NAMED;
    for (; reply->error == BXC_ERR_NONE && bxc_reader_left(&list) > 0; search->fonts_left++) {
        if (named)
            add_named(search, bxc_take_font_entry(&list).name);
        else
            bxc_take_font_size(&list);
    }
}

static void add_file(struct bxc_listing *listing, const struct bxc_file_info *info)
{
    struct bxc_search *search = listing->search;
    enum bxc_file_kind kind = bxc_name_kind(info->name);
    struct bxc_listed_file *files =
        bxc_arena_grow(&search->arena, listing->files, listing->count, sizeof *files);

    if (files == NULL)
        return;
    listing->files = files;
    files[listing->count++] = (struct bxc_listed_file){info->name, info->size_bytes, info->crc};
    /* Whether a card counts LOGO is not known. If it does, the search is long but still right. */
    search->programs_left -= kind == BXC_FILE_PROGRAM && !is_logo(info->name);
    search->fonts_left -= kind == BXC_FILE_FONT;
    if (search->stage == PICTURES)
        search->picture_reach = search->next + 1 + PICTURE_REACH;
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_listing *listing = (struct bxc_listing *)task;
    struct bxc_search *search = listing->search;

    if (search->stage == FONT_NAMES || search->stage == FONT_COUNT) {
        hear_fonts(search, reply);
    } else if (search->stage == STATUS && reply->error == BXC_ERR_NONE) {
        hear_status(search, &reply->status);
    } else if (search->stage == STATUS || bxc_message_unsupported(reply)) {
        bxc_task_refused(task, "this card cannot say which files it holds", reply->error);
    } else {
        if (reply->error == BXC_ERR_NONE)
            add_file(listing, &reply->file);
        else if (reply->error != BXC_ERR_NO_FILE && reply->error != BXC_ERR_FILE_NAME)
            bxc_task_refused(task, search->asked.text, reply->error);
        search->next++;
    }
    if (search->arena.failed)
        (void)BXC_NO_MEMORY(&task->error);
    return true;
}

void bxc_listing_init(struct bxc_listing *listing)
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear};

    *listing =
        (struct bxc_listing){.task.type = &type, .search = calloc(1, sizeof *listing->search)};
    if (listing->search == NULL)
        (void)BXC_NO_MEMORY(&listing->task.error);
    else
        listing->search->picture_reach = PICTURE_REACH;
}

void bxc_listing_init_programs(struct bxc_listing *listing, struct bxc_files known,
                               size_t held_count)
{
    bxc_listing_init(listing);
    if (listing->search == NULL)
        return;
    listing->search->programs_only = true;
    listing->search->known = known;
    listing->search->programs_left = -(long)held_count;
}

void bxc_listing_clear(struct bxc_listing *listing)
{
    if (listing->search != NULL)
        bxc_arena_clear(&listing->search->arena);
    free(listing->search);
    *listing = (struct bxc_listing){0};
}
