#include "compiler/playlist.h"

#include "formats/parts.h"

enum { MOST_EXCLUSIVE_DATES = 200 }; /* ranges in a source; every program is tried against each */

/* The schedule of a program that has no time left. Its file is still made, since the card may hold
 * an older one that plays. The date is a Monday, and the day Tuesday. */
static const struct bxc_program never = {
    .first_day = {BXC_FIRST_YEAR, 1, 1}, .last_day = {BXC_FIRST_YEAR, 1, 1}, .days = 1 << 2};

static bool is_logo(struct bxc_name name)
{
    return bxc_program_number(name) == BXC_PROGRAM_NUMBERS;
}

/* ---- The blocks */

static bool has_program(struct bxc_pass *pass, const struct bxc_node *root, struct bxc_name name)
{
    for (const struct bxc_node *block = bxc_node_first(root, "program");
         block != nullptr && !bxc_pass_stopped(pass); block = bxc_node_next(block)) {
        const char *own =
            block->arguments != nullptr ? bxc_pass_expand(pass, block->arguments) : nullptr;

        if (own != nullptr && bxc_same_word(own, name.text))
            return true;
    }
    return false;
}

/* What a program with no name is called: the name that was asked for, if no other has it. */
static struct bxc_name default_name(struct bxc_pass *pass, const struct bxc_node *root)
{
    struct bxc_name name = pass->options->name;

    if (pass->options->build == BXC_BUILD_ONE && bxc_name_kind(name) == BXC_FILE_PROGRAM &&
        !has_program(pass, root, name))
        return name;
    return bxc_program_default().name;
}

static struct bxc_playlist compile_blocks(struct bxc_pass *pass, const struct bxc_node *root)
{
    /* No two programs have one name, and LOGO is the only one with no number. */
    size_t room = BXC_MIN(bxc_node_count(root, "program"), BXC_PROGRAM_NUMBERS + 1);
    struct bxc_playlist playlist = {bxc_arena_alloc(&pass->scratch, room, sizeof *playlist.entries),
                                    0};
    struct bxc_name name = default_name(pass, root);

    for (const struct bxc_node *block = bxc_node_first(root, "program");
         block != nullptr && !bxc_pass_stopped(pass); block = bxc_node_next(block)) {
        const struct bxc_program_block *program = bxc_compile_program(pass, block, name);

        if (program != nullptr)
            playlist.entries[playlist.count++] =
                (struct bxc_playlist_entry){program, .name = program->file.name};
    }
    return playlist;
}

/* ---- Their periods */

struct exclusives {
    const struct bxc_schedule *items[MOST_EXCLUSIVE_DATES];
    size_t count;
};

static void list_exclusives(struct bxc_pass *pass, struct bxc_playlist playlist,
                            struct exclusives *exclusives)
{
    size_t date_count = 0;

    exclusives->count = 0;
    for (size_t i = 0; i < playlist.count; i++) {
        const struct bxc_program_block *program = playlist.entries[i].program;

        if (!program->schedule->exclusive)
            continue;
        date_count += BXC_MAX(program->schedule->date_count, 1U);
        if (date_count > MOST_EXCLUSIVE_DATES) {
            bxc_error_at(pass->diagnostics, bxc_node_place_of(program->block, "exclusive"),
                         "too many exclusive dates: the limit for a source is %d dates or ranges "
                         "of them",
                         MOST_EXCLUSIVE_DATES);
            exclusives->count = 0;
            return;
        }
        exclusives->items[exclusives->count++] = program->schedule;
    }
}

/* The source holds equal schedules once, so a fleet whose signs share them works this out once. */
static struct bxc_periods recall_periods(struct bxc_source *source,
                                         const struct bxc_schedule *schedule,
                                         const struct bxc_schedule *const *exclusives, size_t count)
{
    struct bxc_buffer key = {};

    bxc_put_text(&key, "periods");
    BXC_PUT_VALUE(&key, schedule);
    for (size_t i = 0; i < count; i++)
        BXC_PUT_VALUE(&key, exclusives[i]);

    const struct bxc_periods *known = bxc_source_recall(source, &key);
    struct bxc_periods *made = known == nullptr && !key.failed
                                   ? bxc_arena_alloc(&source->arena, 1, sizeof *made)
                                   : nullptr;
    if (made != nullptr) {
        *made = bxc_periods_of(schedule, exclusives, count, &source->arena);
        bxc_source_remember(source, bxc_buffer_bytes(&key), made);
        known = made;
    }
    bxc_source_release(source, &key);
    return known != nullptr ? *known : (struct bxc_periods){};
}

static void find_periods(struct bxc_pass *pass, struct bxc_playlist_entry *entry,
                         const struct exclusives *exclusives)
{
    const struct bxc_program_block *program = entry->program;
    bool yields = !program->schedule->exclusive && !is_logo(entry->name);

    entry->periods = recall_periods(pass->source, program->schedule, exclusives->items,
                                    yields ? exclusives->count : 0);
    if (entry->periods.count > 1 && is_logo(entry->name)) {
        bxc_error_at(pass->diagnostics, program->block->place,
                     "a card has one LOGO, so it can have only one run of dates and one of hours");
        entry->periods.count = 1;
    }
    if (entry->periods.count == 0 && entry->periods.cut) {
        struct bxc_allowance allowance = bxc_pass_allow(pass, program->block);

        bxc_warn_at(pass->diagnostics, BXC_WARN_NEVER_PLAYS,
                    bxc_node_place_of(program->block, "dates"),
                    "exclusive programs take all of its time, so %s never plays; make it "
                    "exclusive too, and it takes turns with them",
                    entry->name.text);
        bxc_pass_restore(pass, allowance);
    }
    if (entry->periods.count == 0)
        entry->periods = (struct bxc_periods){&never, 1, entry->periods.cut};
}

/* Once there are more parts than names, the programs that remain are left out of the list. */
static void find_all_periods(struct bxc_pass *pass, struct bxc_playlist *playlist)
{
    struct exclusives exclusives;
    size_t part_count = 0;
    size_t done = 0;

    list_exclusives(pass, *playlist, &exclusives);
    for (; done < playlist->count && part_count <= BXC_PROGRAM_NUMBERS + 1; done++) {
        find_periods(pass, &playlist->entries[done], &exclusives);
        part_count += playlist->entries[done].periods.count;
    }
    playlist->count = done;
}

/* ---- Their files */

/* The program that has a part of that name, or null. */
static const struct bxc_playlist_entry *find_owner(struct bxc_playlist playlist,
                                                   struct bxc_name name)
{
    for (size_t i = 0; i < playlist.count; i++) {
        const struct bxc_playlist_entry *entry = &playlist.entries[i];

        if (bxc_files_find((struct bxc_files){entry->parts, entry->periods.count}, name) != nullptr)
            return entry;
    }
    return nullptr;
}

bool bxc_playlist_needs(struct bxc_playlist playlist, struct bxc_name file, struct bxc_name other)
{
    const struct bxc_playlist_entry *entry = find_owner(playlist, file);
    const struct bxc_playlist_entry *other_entry = find_owner(playlist, other);

    if (entry == nullptr || bxc_name_equal(file, other))
        return false;
    if (other_entry != nullptr)
        return other_entry == entry ||
               (entry->program->schedule->exclusive && other_entry->periods.cut);
    for (size_t i = 0; i < entry->program->uses.name_count; i++) {
        if (bxc_name_equal(entry->program->uses.names[i], other))
            return true;
    }
    return false;
}

/* A program with no name takes the one that was asked for. But whoever has been told that P000
 * needs P501, and asks for that, means the part. */
static void name_parts(struct bxc_pass *pass, const struct bxc_node *root,
                       struct bxc_playlist playlist)
{
    struct bxc_name asked = pass->options->name;
    struct bxc_name usual = bxc_program_default().name;

    for (size_t i = 0; i < playlist.count; i++) {
        struct bxc_playlist_entry *entry = &playlist.entries[i];

        if (entry->program->block->arguments != nullptr || is_logo(entry->name) ||
            bxc_name_equal(entry->name, usual) || has_program(pass, root, usual))
            continue;
        entry->name = usual;
        bxc_name_parts(playlist);
        if (find_owner(playlist, asked) != nullptr)
            return;
        entry->name = asked;
    }
    bxc_name_parts(playlist);
}

static struct bxc_bytes write_part(struct bxc_pass *pass, struct bxc_bytes unscheduled,
                                   struct bxc_name name, const struct bxc_program *period)
{
    struct bxc_buffer bytes = {};
    struct bxc_program program;
    struct bxc_error error;

    /* The compiler wrote this file, so it can only be unreadable after some other failure. */
    if (bxc_program_read(unscheduled, &pass->scratch, &program, &error) != BXC_OK)
        return (struct bxc_bytes){};
    program.name = name;
    program.dialect = pass->setup->period_dialect;
    program.first_day = period->first_day;
    program.last_day = period->last_day;
    program.days = period->days;
    program.has_hours = period->has_hours;
    program.from = period->from;
    program.until = period->until;
    bxc_program_write(&program, &bytes);

    struct bxc_bytes shared = bxc_source_share(pass->source, bxc_buffer_bytes(&bytes));
    bxc_source_release(pass->source, &bytes);
    return shared;
}

/* Gives the named parts their bytes, which an earlier sign of the fleet may have had too. */
static void write_parts(struct bxc_pass *pass, struct bxc_playlist_entry *entry)
{
    struct bxc_buffer key = {};

    bxc_put_text(&key, "parts");
    BXC_PUT_VALUE(&key, entry->program);
    BXC_PUT_VALUE(&key, entry->periods.items);
    for (size_t i = 0; i < entry->periods.count; i++)
        bxc_put_name(&key, entry->parts[i].name);

    const struct bxc_bytes *known = bxc_source_recall(pass->source, &key);
    struct bxc_bytes *made =
        known == nullptr ? bxc_arena_alloc(&pass->source->arena, entry->periods.count, sizeof *made)
                         : nullptr;
    for (size_t i = 0; made != nullptr && i < entry->periods.count; i++)
        entry->parts[i].bytes = made[i] = write_part(
            pass, entry->program->file.bytes, entry->parts[i].name, &entry->periods.items[i]);
    for (size_t i = 0; known != nullptr && i < entry->periods.count; i++)
        entry->parts[i].bytes = known[i];
    if (made != nullptr)
        bxc_pass_remember(pass, &key, made);
    bxc_source_release(pass->source, &key);
}

struct bxc_playlist bxc_compile_playlist(struct bxc_pass *pass, const struct bxc_node *root)
{
    struct bxc_playlist playlist = compile_blocks(pass, root);

    find_all_periods(pass, &playlist);
    if (!bxc_check_part_count(pass, playlist))
        return (struct bxc_playlist){};
    bxc_check_exclusive_overlap(pass, playlist);
    for (size_t i = 0; i < playlist.count; i++) {
        struct bxc_playlist_entry *entry = &playlist.entries[i];

        entry->parts = bxc_arena_alloc(&pass->scratch, entry->periods.count, sizeof *entry->parts);
    }
    if (bxc_pass_stopped(pass))
        return (struct bxc_playlist){};
    name_parts(pass, root, playlist);
    for (size_t i = 0; i < playlist.count; i++)
        write_parts(pass, &playlist.entries[i]);
    return playlist;
}
