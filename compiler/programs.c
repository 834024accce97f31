/* Program blocks. */
#include "compiler/blocks.h"

enum { WEEK_DAYS = 7 };

static bool plays_on_some_day(const struct bxc_program *program)
{
    int32_t day_count = bxc_date_days(program->last_day) - bxc_date_days(program->first_day) + 1;
    int weekday = bxc_date_weekday(program->first_day);

    for (int32_t i = 0; i < BXC_MIN(day_count, WEEK_DAYS); i++) {
        if (program->days >> ((weekday - 1 + i) % WEEK_DAYS + 1) & 1)
            return true;
    }
    return program->days == BXC_EVERY_DAY;
}

static void check_schedule(struct bxc_pass *pass, const struct bxc_node *block,
                           const struct bxc_program *program)
{
    struct bxc_date today = pass->options->today;
    struct bxc_date last = program->last_day;

    if (program->has_hours && bxc_time_seconds(program->until) < bxc_time_seconds(program->from))
        bxc_warn_at(pass->diagnostics, BXC_WARN_OVERNIGHT, bxc_node_place_of(block, "hours"),
                    "these hours cross midnight, which a card may not take; two programs are safe, "
                    "one to 24:00 and one from 00:00");
    if (program->first_day.year == BXC_ANY_YEAR)
        return;
    if (bxc_date_valid(today) && bxc_date_days(last) < bxc_date_days(today))
        bxc_warn_at(pass->diagnostics, BXC_WARN_EXPIRED, bxc_node_place_of(block, "dates"),
                    "the dates of %s have passed: it ended on %04u-%02u-%02u", program->name.text,
                    last.year, last.month, last.day);
    if (!plays_on_some_day(program))
        bxc_warn_at(pass->diagnostics, BXC_WARN_NEVER_PLAYS, bxc_node_place_of(block, "days"),
                    "none of these days falls within the dates, so %s never plays",
                    program->name.text);
}

/* False once there are more than even the format allows. */
static bool check_area_count(struct bxc_pass *pass, const struct bxc_node *node, size_t earlier)
{
    const struct bxc_model *model = pass->setup->panel.model;

    if (model != NULL && earlier == model->max_areas)
        bxc_error_at(pass->diagnostics, node->place, "too many areas: a %s takes %u in a program",
                     model->name, model->max_areas);
    if (model == NULL && earlier == bxc_model_utmost().max_areas)
        bxc_warn_at(pass->diagnostics, BXC_WARN_MODEL_LIMIT, node->place,
                    "too many areas: no model takes more than %zu in a program", earlier);
    if (model == NULL && earlier == BXC_PROGRAM_MAX_AREAS)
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
         node != NULL && !bxc_pass_stopped(pass) &&
         check_area_count(pass, node, program->area_count);
         node = bxc_node_next(node)) {
        struct bxc_area_block *compiled = &blocks[program->area_count];
        struct bxc_allowance allowance = bxc_pass_allow(pass, node);

        if (node->arguments != NULL)
            bxc_error_at(pass->diagnostics, bxc_node_value_place(node),
                         "an area has no name; its properties go between the braces");
        *compiled = bxc_compile_area(pass, node, NULL);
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
    struct bxc_program program = bxc_program_default();
    struct bxc_allowance allowance = bxc_pass_allow(pass, block);
    struct bxc_buffer bytes = {0};

    program.name = name;
    program.dialect = pass->setup->period_dialect;

    bool sound = bxc_pass_read_block(pass, block, bxc_program_properties, NULL, &program);
    check_schedule(pass, block, &program);
    compile_areas(pass, block, &program);
    if (sound && block->is_block && program.area_count == 0)
        bxc_warn_at(pass->diagnostics, BXC_WARN_EMPTY, block->place,
                    "%s has no areas, so it shows a dark screen", name.text);
    bxc_pass_restore(pass, allowance);

    bxc_program_write(&program, &bytes);
    if (bytes.size > BXC_FILE_MAX_BYTES)
        bxc_error_at(pass->diagnostics, block->place,
                     "%s is too large: the limit for a file is %d MiB", name.text,
                     BXC_FILE_MAX_BYTES >> 20);
    if (made != NULL)
        *made = (struct bxc_program_block){
            block,
            {name, bxc_source_share(pass->source, bxc_buffer_bytes(&bytes))},
            bxc_pass_take_uses(pass)};
    bxc_source_release(pass->source, &bytes);
    return made;
}

const struct bxc_program_block *bxc_compile_program(struct bxc_pass *pass,
                                                    const struct bxc_node *block,
                                                    struct bxc_name default_name)
{
    struct bxc_name name = default_name;
    struct bxc_buffer key = {0};

    if (block->arguments != NULL &&
        !bxc_pass_sole_name(pass, block, BXC_FILE_PROGRAM, "a program's name, P000 to P999 or LOGO",
                            &name))
        return NULL;
    if (!bxc_pass_claim(pass, bxc_arena_format(&pass->scratch, "program %s", name.text), block))
        return NULL;
    bxc_put_text(&key, "program");
    bxc_put_name(&key, name);
    BXC_PUT_VALUE(&key, block);
    BXC_PUT_VALUE(&key, pass->live); /* which stands for the setup too */
    BXC_PUT_VALUE(&key, pass->options->today);
    bxc_pass_put_values(pass, &key, block, false);

    const struct bxc_program_block *program = bxc_source_recall(pass->source, &key);
    if (program == NULL) {
        program = make_program(pass, block, name);
        bxc_pass_remember(pass, &key, program);
    }
    bxc_source_release(pass->source, &key);
    return program;
}
