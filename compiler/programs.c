/* Program blocks, each on its own. compiler/playlist.c puts them together. */
#include "base/message.h"
#include "compiler/blocks.h"
#include "compiler/periods.h"
#include "formats/parts.h"

enum { WEEK_DAYS = 7 };

static bool plays_on_some_day(const struct bxc_schedule *schedule)
{
    for (size_t i = 0; i < schedule->date_count; i++) {
        for (int32_t day = 0; day < WEEK_DAYS; day++) {
            if (bxc_schedule_has_day(schedule, schedule->dates[i].first + day))
                return true;
        }
    }
    return false;
}

static void check_dates(struct bxc_pass *pass, const struct bxc_node *block, struct bxc_name name,
                        const struct bxc_schedule *schedule)
{
    struct bxc_date today = pass->options->today;
    int32_t last_day = INT32_MIN;

    if (schedule->date_count == 0)
        return;
    for (size_t i = 0; i < schedule->date_count; i++)
        last_day = BXC_MAX(last_day, schedule->dates[i].last);
    if (bxc_schedule_small_hours_s(schedule) > 0)
        last_day++;

    struct bxc_date last = bxc_day_date(last_day);
    if (bxc_date_valid(today) && last_day < bxc_date_days(today))
        bxc_warn_at(pass->diagnostics, BXC_WARN_EXPIRED, bxc_node_place_of(block, "dates"),
                    "the dates of %s have passed: it ended on %04u-%02u-%02u", name.text, last.year,
                    last.month, last.day);
    if (!plays_on_some_day(schedule))
        bxc_warn_at(pass->diagnostics, BXC_WARN_NEVER_PLAYS, bxc_node_place_of(block, "days"),
                    "none of these days falls within the dates, so %s never plays", name.text);
}

/* Why the program cannot be exclusive, or null. `sound` is false if a statement could not be read,
 * which may have been its dates. */
static const char *objection_to_exclusive(const struct bxc_schedule *schedule, bool is_logo,
                                          bool sound)
{
    bool every_day =
        schedule->days == BXC_EVERY_DAY || (schedule->days | BXC_EVERY_DAY) == UINT8_MAX;

    if (is_logo)
        return _("LOGO is shown at power-on and takes no turns, so it cannot be exclusive");
    if (sound && schedule->date_count == 0 && every_day)
        return _(
            "'exclusive' keeps the other programs off this one's dates, so it needs 'dates' or "
            "'days'; without them no other would ever play");
    return nullptr;
}

static void settle_schedule(struct bxc_pass *pass, const struct bxc_node *block,
                            struct bxc_stated_program *stated, bool sound)
{
    struct bxc_schedule *schedule = &stated->schedule;
    bool is_logo = bxc_program_number(stated->program.name) == BXC_PROGRAM_NUMBERS;
    const char *objection =
        schedule->exclusive ? objection_to_exclusive(schedule, is_logo, sound) : nullptr;

    if (objection != nullptr)
        bxc_error_at(pass->diagnostics, bxc_node_place_of(block, "exclusive"), "%s", objection);
    schedule->exclusive = schedule->exclusive && sound && objection == nullptr;

    const char *keyword = schedule->card_hours ? "card-hours" : "hours";
    if (is_logo && schedule->hour_count == 1)
        schedule->card_hours = true;
    if (schedule->card_hours && bxc_schedule_has_night(schedule))
        bxc_warn_at(pass->diagnostics, BXC_WARN_OVERNIGHT, bxc_node_place_of(block, keyword),
                    "these hours cross midnight, which a card may not take; %s",
                    is_logo ? _("a card has one LOGO, so they cannot be sent as two programs")
                            : _("'hours' sends them as two programs, which is safe"));
    check_dates(pass, block, stated->program.name, schedule);
}

/* False once there are more than even the format allows. */
static bool check_area_count(struct bxc_pass *pass, const struct bxc_node *node, size_t earlier)
{
    const struct bxc_model *model = pass->setup->panel.model;

    if (model != nullptr && earlier == model->max_areas)
        bxc_error_at(pass->diagnostics, node->place, "too many areas: a %s takes %u in a program",
                     model->name, model->max_areas);
    if (model == nullptr && earlier == bxc_model_utmost().max_areas)
        bxc_warn_at(pass->diagnostics, BXC_WARN_MODEL_LIMIT, node->place,
                    "too many areas: no model takes more than %zu in a program", earlier);
    if (model == nullptr && earlier == BXC_PROGRAM_MAX_AREAS)
        bxc_error_at(pass->diagnostics, node->place, "too many areas: a program holds %d",
                     BXC_PROGRAM_MAX_AREAS);
    return earlier < BXC_PROGRAM_MAX_AREAS;
}

static void compile_areas(struct bxc_pass *pass, const struct bxc_node *block,
                          struct bxc_program *program)
{
    size_t room = BXC_MIN(bxc_node_count(block, "area"), BXC_PROGRAM_MAX_AREAS);
    struct bxc_area_block *blocks = bxc_arena_alloc(&pass->scratch, room, sizeof *blocks);

    program->areas = bxc_arena_alloc(&pass->scratch, room, sizeof *program->areas);
    for (const struct bxc_node *node = bxc_node_first(block, "area");
         node != nullptr && !bxc_pass_stopped(pass) &&
         check_area_count(pass, node, program->area_count);
         node = bxc_node_next(node)) {
        struct bxc_area_block *compiled = &blocks[program->area_count];
        struct bxc_allowance allowance = bxc_pass_allow(pass, node);

        if (node->arguments != nullptr)
            bxc_error_at(pass->diagnostics, bxc_node_value_place(node),
                         "an area has no name; its properties go between the braces");
        *compiled = bxc_compile_area(pass, node, nullptr);
        program->areas[program->area_count++] = compiled->area;
        bxc_check_overlap(pass, blocks, program->area_count);
        bxc_check_live_overlap(pass, compiled);
        bxc_pass_restore(pass, allowance);
    }
}

static const struct bxc_program_block *
make_program(struct bxc_pass *pass, const struct bxc_node *block, struct bxc_name name)
{
    struct bxc_program_block *made = bxc_arena_alloc(&pass->source->arena, 1, sizeof *made);
    struct bxc_stated_program stated = {bxc_program_default(), {.days = BXC_EVERY_DAY}};
    struct bxc_allowance allowance = bxc_pass_allow(pass, block);
    struct bxc_buffer bytes = {};

    stated.program.name = name;

    bool sound = bxc_pass_read_block(pass, block, bxc_program_properties, nullptr, &stated);
    settle_schedule(pass, block, &stated, sound);
    compile_areas(pass, block, &stated.program);
    if (sound && block->is_block && stated.program.area_count == 0)
        bxc_warn_at(pass->diagnostics, BXC_WARN_EMPTY, block->place,
                    "%s has no areas, so it shows a dark screen", name.text);
    bxc_pass_restore(pass, allowance);

    struct bxc_bytes schedule =
        bxc_source_share(pass->source, (struct bxc_bytes){(const uint8_t *)&stated.schedule,
                                                          sizeof stated.schedule});
    bxc_program_write(&stated.program, &bytes);
    if (bytes.size > BXC_FILE_MAX_BYTES)
        bxc_error_at(pass->diagnostics, block->place,
                     "%s is too large: the limit for a file is %d MiB", name.text,
                     BXC_FILE_MAX_BYTES >> 20);
    if (made != nullptr)
        *made = (struct bxc_program_block){
            block,
            {name, bxc_source_share(pass->source, bxc_buffer_bytes(&bytes))},
            (const void *)schedule.data,
            bxc_pass_take_uses(pass)};
    bxc_source_release(pass->source, &bytes);
    return schedule.data != nullptr ? made : nullptr;
}

const struct bxc_program_block *bxc_compile_program(struct bxc_pass *pass,
                                                    const struct bxc_node *block,
                                                    struct bxc_name default_name)
{
    struct bxc_name name = default_name;
    struct bxc_buffer key = {};

    if (block->arguments != nullptr &&
        !bxc_pass_sole_name(pass, block, BXC_FILE_PROGRAM,
                            _("a program's name, P000 to P999 or LOGO"), &name))
        return nullptr;
    if (!bxc_pass_claim(pass, bxc_arena_message(&pass->scratch, "program %s", name.text), block))
        return nullptr;
    bxc_put_text(&key, "program");
    bxc_put_name(&key, name);
    BXC_PUT_VALUE(&key, block);
    BXC_PUT_VALUE(&key, pass->live); /* which stands for the setup too */
    BXC_PUT_VALUE(&key, pass->options->today);
    bxc_pass_put_values(pass, &key, block, false);

    const struct bxc_program_block *program = bxc_source_recall(pass->source, &key);
    if (program == nullptr) {
        program = make_program(pass, block, name);
        bxc_pass_remember(pass, &key, program);
    }
    bxc_source_release(pass->source, &key);
    return program;
}
