/* Checks that concern several programs. */
#include <string.h>

#include "base/message.h"
#include "compiler/playlist.h"
#include "formats/parts.h"

enum { MOST_LISTED = 6 }; /* programs, in an explanation */

/* ---- Exclusive programs */

static bool have_same_days(const struct bxc_schedule *a, const struct bxc_schedule *b)
{
    return a->days == b->days && memcmp(a->dates, b->dates, sizeof a->dates) == 0;
}

static bool play_together(struct bxc_periods a, struct bxc_periods b)
{
    for (size_t i = 0; i < a.count; i++) {
        for (size_t j = 0; j < b.count; j++) {
            if (bxc_programs_meet((const struct bxc_program *[]){&a.items[i], &b.items[j]}, 2))
                return true;
        }
    }
    return false;
}

/* Two with the very same dates are plainly meant to take turns. */
static bool overlap_by_chance(const struct bxc_playlist_entry *a,
                              const struct bxc_playlist_entry *b)
{
    return a->program->schedule->exclusive && b->program->schedule->exclusive &&
           !have_same_days(a->program->schedule, b->program->schedule) &&
           play_together(a->periods, b->periods);
}

void bxc_check_exclusive_overlap(struct bxc_pass *pass, struct bxc_playlist playlist)
{
    for (size_t i = 0; i < playlist.count; i++) {
        const struct bxc_playlist_entry *entry = &playlist.entries[i];
        size_t other = 0;

        while (other < i && !overlap_by_chance(entry, &playlist.entries[other]))
            other++;
        if (other == i)
            continue;

        struct bxc_allowance allowance = bxc_pass_allow(pass, entry->program->block);
        bxc_warn_at(pass->diagnostics, BXC_WARN_EXCLUSIVE_OVERLAP,
                    bxc_node_place_of(entry->program->block, "exclusive"),
                    "%s and %s are both exclusive, so they take turns on the dates that they "
                    "share; to show one alone, leave those dates out of the other",
                    playlist.entries[other].name.text, entry->name.text);
        bxc_pass_restore(pass, allowance);
    }
}

/* ---- The count */

/* LOGO is shown at power-on, and is not one of the programs that take turns. */
static size_t count_of(const struct bxc_playlist_entry *entry)
{
    return bxc_program_number(entry->name) < BXC_PROGRAM_NUMBERS ? entry->periods.count : 0;
}

/* The program that takes the count past the limit, or null. */
static const struct bxc_node *first_past(struct bxc_playlist playlist, size_t limit)
{
    size_t count = 0;

    for (size_t i = 0; i < playlist.count; i++) {
        count += count_of(&playlist.entries[i]);
        if (count > limit)
            return playlist.entries[i].program->block;
    }
    return nullptr;
}

static bool has_past_dates(const struct bxc_schedule *schedule, struct bxc_date today)
{
    for (size_t i = 0; i < schedule->date_count && bxc_date_valid(today); i++) {
        if (schedule->dates[i].last < bxc_date_days(today))
            return true;
    }
    return false;
}

static void put_split_programs(struct bxc_buffer *out, struct bxc_playlist playlist)
{
    size_t listed = 0;

    for (size_t i = 0; i < playlist.count; i++) {
        const struct bxc_playlist_entry *entry = &playlist.entries[i];

        if (count_of(entry) > 1 && listed++ < MOST_LISTED)
            bxc_put_message(out, listed > 1 ? ", %s %zu" : N_("%s needs %zu"), entry->name.text,
                            count_of(entry));
    }
    if (listed > MOST_LISTED)
        bxc_put_message(out, ", and %zu more need several", listed - MOST_LISTED);
}

/* Why there are more programs than the source shows; empty if there are not. */
static const char *explain_count(struct bxc_pass *pass, struct bxc_playlist playlist)
{
    struct bxc_buffer text = {};
    size_t program_count = 0;
    size_t part_count = 0;
    bool cut = false;
    bool past = false;

    for (size_t i = 0; i < playlist.count; i++) {
        const struct bxc_playlist_entry *entry = &playlist.entries[i];

        program_count += count_of(entry) > 0;
        part_count += count_of(entry);
        cut |= entry->periods.cut;
        past |= has_past_dates(entry->program->schedule, pass->options->today);
    }
    if (part_count == program_count)
        return "";
    bxc_put_message(
        &text,
        ", and the schedules make %s%zu of the source's %zu. On a card each has one run "
        "of dates and one period within a day%s, so ",
        part_count > BXC_PROGRAM_NUMBERS ? _("at least ") : "", part_count, program_count,
        cut ? _(", and exclusive dates cut the others' runs in two") : "");
    put_split_programs(&text, playlist);
    if (past)
        bxc_put_text(&text, _(". Dates that have passed count too: take them out"));
    return (const char *)bxc_arena_keep(&pass->scratch, &text).data;
}

static bool check_size(struct bxc_pass *pass, struct bxc_playlist playlist)
{
    uint64_t copied_bytes = 0;

    for (size_t i = 0; i < playlist.count; i++) {
        const struct bxc_playlist_entry *entry = &playlist.entries[i];

        copied_bytes += (uint64_t)(entry->periods.count - 1) * entry->program->file.bytes.size;
        if (copied_bytes > BXC_BUILD_MAX_BYTES)
            return bxc_error_at(pass->diagnostics, entry->program->block->place,
                                "%s's schedule needs %zu copies of it, which takes the files past "
                                "the limit for a sign, %d MiB",
                                entry->name.text, entry->periods.count, BXC_BUILD_MAX_BYTES >> 20);
    }
    return true;
}

bool bxc_check_part_count(struct bxc_pass *pass, struct bxc_playlist playlist)
{
    const struct bxc_model *model = pass->setup->panel.model;
    unsigned limit = model != nullptr ? model->max_programs : bxc_model_utmost().max_programs;
    const struct bxc_node *block = first_past(playlist, limit);
    bool nameable = first_past(playlist, BXC_PROGRAM_NUMBERS) == nullptr;

    if (block == nullptr)
        return check_size(pass, playlist);
    if (model != nullptr) {
        bxc_error_at(pass->diagnostics, block->place, "too many programs: a %s takes %u%s",
                     model->name, limit, explain_count(pass, playlist));
    } else if (!nameable) {
        bxc_error_at(pass->diagnostics, block->place, "too many programs: there are names for %d%s",
                     BXC_PROGRAM_NUMBERS, explain_count(pass, playlist));
    } else {
        struct bxc_allowance allowance = bxc_pass_allow(pass, block);

        bxc_warn_at(pass->diagnostics, BXC_WARN_MODEL_LIMIT, block->place,
                    "too many programs: no model takes more than %u%s", limit,
                    explain_count(pass, playlist));
        bxc_pass_restore(pass, allowance);
    }
    return nameable && check_size(pass, playlist);
}
