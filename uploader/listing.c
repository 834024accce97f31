#include "uploader/listing.h"

#include <stdlib.h>
#include <string.h>

#include "base/arena.h"
#include "formats/parts.h"
#include "uploader/inquiry.h"
#include "uploader/lookup.h"

enum { NUMBERS = 1000, PICTURE_REACH = 10, USUAL_FONTS = 3 };

static const char *const cannot_say = N_("this card cannot say which files it holds");

enum stage { INQUIRY, NAMED, LOW_PROGRAMS, PARTS, PROGRAMS, FONTS, PICTURES, ENDED };

struct bxc_search {
    struct bxc_arena arena;
    enum stage stage;
    bool programs_only;
    struct bxc_files known;
    struct bxc_name *named; /* worth trying before the search by number */
    size_t named_count;
    unsigned next; /* the position in this stage */
    struct bxc_inquiry inquiry;
    struct bxc_lookup lookup;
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
    return bxc_files_find(listing->search->known, name) != nullptr;
}

/* Whether a part of a program that has been found would have this number. */
static bool may_be_part(const struct bxc_listing *listing, unsigned number)
{
    unsigned owner = bxc_first_part_owner(number);

    return (owner < BXC_LOW_PROGRAMS && is_settled(listing, bxc_program_name(owner))) ||
           is_settled(listing, bxc_program_name(number - 1));
}

/* The name at the search's position, or false if its stage is over. */
static bool candidate(const struct bxc_listing *listing, struct bxc_name *name)
{
    struct bxc_search *search = listing->search;

    switch (search->stage) {
    case NAMED:
        if (search->next >= search->named_count)
            return false;
        *name = search->named[search->next];
        return true;
    case LOW_PROGRAMS:
        *name = bxc_program_name(search->next);
        return search->next < BXC_LOW_PROGRAMS && search->programs_left > 0;
    case PARTS:
        search->next = BXC_MAX(search->next, bxc_first_part_number(0));
        while (search->programs_left > 0 && search->next < NUMBERS &&
               !may_be_part(listing, search->next))
            search->next++;
        *name = bxc_program_name(search->next);
        return search->next < NUMBERS && search->programs_left > 0;
    case PROGRAMS:
        search->next = BXC_MAX(search->next, BXC_LOW_PROGRAMS);
        *name = bxc_program_name(search->next);
        return search->next < NUMBERS && search->programs_left > 0;
    case FONTS:
        *name = bxc_name_numbered("EOK"[search->next % 3], search->next / 3);
        return search->next < 3 * NUMBERS && search->fonts_left > 0;
    default:
        if (search->next >= search->picture_reach)
            search->next = BXC_MAX(search->next, NUMBERS - PICTURE_REACH);
        *name = bxc_name_numbered('T', search->next);
        return search->next < NUMBERS && !search->programs_only;
    }
}

static int by_upload_order(const void *left, const void *right)
{
    return bxc_name_compare(((const struct bxc_listed_file *)left)->name,
                            ((const struct bxc_listed_file *)right)->name);
}

static void add_named(struct bxc_search *search, struct bxc_name name)
{
    struct bxc_name *named =
        bxc_arena_grow(&search->arena, search->named, search->named_count, sizeof *named);

    if (named != nullptr && bxc_name_kind(name) != BXC_FILE_UNKNOWN) {
        search->named = named;
        named[search->named_count++] = name;
    }
}

static void add_file(struct bxc_listing *listing, const struct bxc_file_info *info)
{
    struct bxc_search *search = listing->search;
    enum bxc_file_kind kind = bxc_name_kind(info->name);
    struct bxc_listed_file *files =
        bxc_arena_grow(&search->arena, listing->files, listing->count, sizeof *files);

    if (files == nullptr)
        return;
    listing->files = files;
    files[listing->count++] = (struct bxc_listed_file){info->name, info->size_bytes, info->crc};
    /* Whether a card counts LOGO is not known. If it does, the search is long but still right. */
    search->programs_left -= kind == BXC_FILE_PROGRAM && !is_logo(info->name);
    search->fonts_left -= kind == BXC_FILE_FONT;
    if (search->stage == PICTURES)
        search->picture_reach = BXC_MAX(search->picture_reach, search->next + 1 + PICTURE_REACH);
}

static void finish_inquiry(struct bxc_listing *listing)
{
    const struct bxc_card_profile *card = listing->task.card;
    struct bxc_search *search = listing->search;

    if (!(card->told & BXC_TOPIC_STATUS) || !card->tells_programs)
        bxc_error_set(&listing->task.error, BXC_DEVICE_FAILED, "%s: it does not count its programs",
                      _(cannot_say));
    search->stage = NAMED;
    search->programs_left += card->status.program_count;
    if (bxc_name_kind(card->status.playing) == BXC_FILE_PROGRAM)
        add_named(search, card->status.playing);
    if (!search->programs_only)
        add_named(search, (struct bxc_name){"C000"});
    add_named(search, (struct bxc_name){"LOGO"});
    if (search->programs_only)
        return;
    search->fonts_left = card->told & BXC_TOPIC_FONTS ? (long)card->font_count : 0;
    for (long i = 0; i < BXC_MIN(search->fonts_left, BXC_PROFILE_FONTS); i++)
        add_named(search, card->fonts[i].name);
    for (unsigned i = 0; i < 2 * USUAL_FONTS && card->abilities[BXC_CAN_FONT_NAMES] != BXC_WORKS;
         i++)
        add_named(search, bxc_name_numbered("EO"[i % 2], i / 2));

    listing->shows_live_areas = bxc_live_ids_any(&card->live_ids);
    search->picture_reach = listing->thorough ? NUMBERS : PICTURE_REACH;
}

static void finish_lookup(struct bxc_listing *listing)
{
    struct bxc_search *search = listing->search;
    const struct bxc_lookup *lookup = &search->lookup;

    /* Once it has described a program, any refusal is its way of saying that it lacks one. */
    bool can_say = bxc_profile_describes_programs(listing->task.card);

    if (lookup->presence == BXC_PRESENT)
        add_file(listing, &lookup->info);
    else if (lookup->presence == BXC_PRESENCE_UNKNOWN && !can_say &&
             bxc_name_kind(lookup->info.name) == BXC_FILE_PROGRAM)
        bxc_task_refused(&listing->task, _(cannot_say), lookup->refusal);
    else if (lookup->presence == BXC_PRESENCE_UNKNOWN && search->stage > PROGRAMS)
        search->next = 3 * NUMBERS; /* it can only be asked about programs */
    search->next++;
}

/* Of the next name, or else the search has ended. */
static void begin_lookup(struct bxc_listing *listing)
{
    struct bxc_search *search = listing->search;
    struct bxc_name name;

    for (; search->stage < ENDED; search->stage++, search->next = 0) {
        for (; candidate(listing, &name); search->next++) {
            /* The likely names also show whether file information is for programs only. */
            bool likely = bxc_name_kind(name) != BXC_FILE_PROGRAM &&
                          (search->stage == NAMED || search->next == 0);

            if (!is_settled(listing, name)) {
                bxc_lookup_init(&search->lookup, name, likely, false);
                return;
            }
        }
    }
}

static struct bxc_task *step_of(struct bxc_search *search)
{
    return search->stage == INQUIRY ? &search->inquiry.task : &search->lookup.task;
}

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_listing *listing = (struct bxc_listing *)task;
    struct bxc_search *search = listing->search;

    while (search->stage != ENDED && task->error.status == BXC_OK) {
        if (bxc_task_ask(step_of(search), request) == BXC_TASK_ASKS)
            return BXC_TASK_ASKS;
        (search->stage == INQUIRY ? finish_inquiry : finish_lookup)(listing);
        begin_lookup(listing);
        if (search->arena.failed)
            (void)BXC_NO_MEMORY(&task->error);
    }
    listing->unfound_programs = (size_t)BXC_MAX(search->programs_left, 0);
    listing->unfound_fonts = (size_t)BXC_MAX(search->fonts_left, 0);
    if (listing->count > 1)
        qsort(listing->files, listing->count, sizeof *listing->files, by_upload_order);
    return BXC_TASK_ENDS;
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    return bxc_task_hear(step_of(((struct bxc_listing *)task)->search), reply);
}

void bxc_listing_init(struct bxc_listing *listing)
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear};

    *listing =
        (struct bxc_listing){.task.type = &type, .search = calloc(1, sizeof *listing->search)};
    if (listing->search == nullptr)
        (void)BXC_NO_MEMORY(&listing->task.error);
    else
        bxc_inquiry_init(&listing->search->inquiry, BXC_TOPIC_STATUS | BXC_TOPIC_FONTS);
}

void bxc_listing_init_programs(struct bxc_listing *listing, struct bxc_files known,
                               size_t held_count)
{
    bxc_listing_init(listing);
    if (listing->search == nullptr)
        return;
    bxc_inquiry_init(&listing->search->inquiry, BXC_TOPIC_STATUS);
    listing->search->programs_only = true;
    listing->search->known = known;
    listing->search->programs_left = -(long)held_count;
}

enum bxc_status bxc_listing_init_names(struct bxc_listing *listing, const struct bxc_name *names,
                                       size_t count, struct bxc_error *error)
{
    bxc_listing_init(listing);
    for (size_t i = 0; i < count && listing->search != nullptr; i++)
        add_file(listing, &(struct bxc_file_info){.name = names[i]});
    return listing->count == count ? BXC_OK : BXC_NO_MEMORY(error);
}

void bxc_listing_clear(struct bxc_listing *listing)
{
    if (listing->search != nullptr)
        bxc_arena_clear(&listing->search->arena);
    free(listing->search);
    *listing = (struct bxc_listing){};
}
