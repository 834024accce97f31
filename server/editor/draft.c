/* A draft: its diagnostics, its areas, and some of its show. */
#include <string.h>

#include "compiler/confinement.h"
#include "compiler/outline.h"
#include "compiler/scene.h"
#include "compiler/sketch.h"
#include "layout/image.h"
#include "layout/strip.h"
#include "server/editor/tasks.h"

enum {
    EASEL_MS = 60 * 1000, /* then it is made afresh, which brings in newly installed fonts */
    MAX_PANEL_PIXELS = 4 * 1024 * 1024,
};

struct draft {
    struct bxc_editor *editor;
    struct bxc_editor_job *job;
    struct bxc_open_source source;
    struct bxc_variables fixed_values, live_values; /* the view's over the sign's */
    struct bxc_compiled compiled;
    struct bxc_report *notes;
};

/* ---- Values */

/* The feed goes on changing its values, so the other thread gets copies. */
static void copy_fed_values(const struct bxc_server_sign *sign, struct bxc_arena *arena,
                            struct bxc_variables *values)
{
    struct bxc_variable *items = nullptr;
    struct bxc_sign_value value;

    for (size_t i = 0; bxc_server_sign_value(sign, i, &value); i++) {
        if (!value.fed || value.text == nullptr)
            continue;
        items = bxc_arena_grow(arena, items, values->count, sizeof *items);
        if (items == nullptr)
            return;
        items[values->count++] =
            (struct bxc_variable){bxc_arena_text(arena, bxc_bytes_of(value.name)),
                                  bxc_arena_text(arena, bxc_bytes_of(value.text))};
        values->items = items;
    }
}

enum bxc_status bxc_editor_gather_values(struct bxc_editor *editor, struct bxc_editor_job *job)
{
    editor->fixed_values = editor->options.content.settings.defines;
    editor->fed_values = (struct bxc_variables){.outer = &editor->fixed_values};
    if (job->view.sign == nullptr)
        return BXC_OK;

    const struct bxc_server_sign *sign = bxc_server_find(editor->server, job->view.sign);
    if (sign == nullptr) {
        bxc_error_set(&job->error, BXC_BAD_INPUT, "there is no sign named '%.200s'",
                      job->view.sign);
        return bxc_editor_refuse(job, BXC_EDITOR_NO_SUCH_SIGN);
    }

    size_t index = bxc_server_sign_status(sign).member->index;
    editor->fixed_values = editor->edition->deployment.portions[index].variables;
    copy_fed_values(sign, &job->arena, &editor->fed_values);
    return job->arena.failed ? BXC_NO_MEMORY(&job->error) : BXC_OK;
}

/* ---- The outline */

static void report_size(struct bxc_report *parent, struct bxc_size size)
{
    bxc_report_number(parent, "width", size.width_px);
    bxc_report_number(parent, "height", size.height_px);
}

static bool is_in_draft(const struct draft *draft, struct bxc_place place)
{
    return strcmp(place.file->path, draft->source.path) == 0;
}

static void report_place(const struct draft *draft, struct bxc_report *entry,
                         struct bxc_place place)
{
    if (is_in_draft(draft, place)) {
        bxc_report_number(entry, "from", place.offset);
        bxc_report_number(entry, "to", (int64_t)place.offset + place.size);
    } else {
        bxc_report_text(entry, "path", bxc_bytes_of(place.file->path));
    }
}

/* Why a new value cannot be written for the setting, or null if it can. */
static const char *lock_of(const struct draft *draft, const struct bxc_outline_area *area,
                           const struct bxc_outline_setting *setting)
{
    if (!is_in_draft(draft, setting->value.file != nullptr ? setting->value : area->block))
        return "included";
    if (area->damaged)
        return "damaged";
    return setting->varies ? "variable" : nullptr;
}

static void report_setting(const struct draft *draft, struct bxc_report *entry,
                           const struct bxc_outline_area *area,
                           const struct bxc_outline_setting *setting)
{
    const char *lock = lock_of(draft, area, setting);

    bxc_report_flag(entry, "stated", setting->value.file != nullptr);
    bxc_report_flag(entry, "conditional", setting->conditional);
    if (setting->value.file != nullptr)
        report_place(draft, entry, setting->value);
    if (lock != nullptr)
        bxc_report_text(entry, "lock", bxc_bytes_of(lock));
}

static void report_area(const struct draft *draft, struct bxc_report *entry,
                        const struct bxc_outline_area *area)
{
    bool is_live = area->program.text[0] == '\0';
    struct bxc_report *block = bxc_report_group(entry, "block");

    report_place(draft, block, area->block);
    if (is_in_draft(draft, area->block))
        bxc_report_number(block, "body", area->body_offset);
    bxc_report_text(entry, is_live ? "live" : "program",
                    bxc_bytes_of(is_live ? area->name : area->program.text));
    bxc_report_number(entry, "x", area->x_px);
    bxc_report_number(entry, "y", area->y_px);
    report_size(entry, area->size);
    report_setting(draft, bxc_report_group(entry, "at"), area, &area->at);
    report_setting(draft, bxc_report_group(entry, "size"), area, &area->sized);
}

static void report_outline(const struct draft *draft, const struct bxc_outline *outline)
{
    struct bxc_report *report = draft->job->report;
    struct bxc_report *panel = bxc_report_group(report, "panel");
    struct bxc_report *areas = bxc_report_list(report, "areas");
    struct bxc_report *variables = bxc_report_list(report, "variables");
    const struct bxc_model *model = outline->panel.model;

    report_size(panel, outline->panel.size);
    /* The fifth generation may take X and the width only in bytes. */
    bxc_report_number(panel, "step", model != nullptr && model->generation == 5 ? 8 : 1);
    for (size_t i = 0; i < outline->area_count; i++)
        report_area(draft, bxc_report_group(areas, nullptr), &outline->areas[i]);
    for (size_t i = 0; i < outline->variable_count; i++) {
        struct bxc_report *entry = bxc_report_group(variables, nullptr);
        const char *value = bxc_variables_get(&draft->editor->fed_values, outline->variables[i]);

        bxc_report_text(entry, "name", bxc_bytes_of(outline->variables[i]));
        if (value != nullptr)
            bxc_report_text(entry, "value", bxc_bytes_of(value));
    }
}

/* ---- The show */

/* A schedule may have made several files of one program. */
static const char *program_of(const struct bxc_compiled *compiled, const struct bxc_name *file)
{
    for (size_t i = 0; i < compiled->part_count; i++) {
        if (bxc_name_equal(compiled->parts[i].name, *file))
            return compiled->parts[i].program.text;
    }
    return file->text;
}

static enum bxc_status report_strip(const struct draft *draft, const struct bxc_strip *strip)
{
    struct bxc_editor_job *job = draft->job;
    struct bxc_report *show = bxc_report_group(job->report, "show");
    struct bxc_report *frames = bxc_report_list(show, "frames");
    struct bxc_buffer png = {};
    struct bxc_buffer text = {};
    enum bxc_status status = bxc_png_write(&strip->bitmap, 1, &png, &job->error);

    for (size_t i = 0; i < strip->frame_count; i++) {
        struct bxc_report *entry = bxc_report_group(frames, nullptr);

        bxc_report_number(entry, "duration_ms", strip->frames[i].duration_ms);
        bxc_report_text(entry, "program",
                        bxc_bytes_of(program_of(&draft->compiled, &strip->frames[i].program)));
    }
    report_size(show, strip->size);
    bxc_put_base64(&text, bxc_buffer_bytes(&png));
    bxc_report_text(show, "png", bxc_buffer_bytes(&text));
    job->arena.failed |= text.failed;
    bxc_buffer_clear(&png);
    bxc_buffer_clear(&text);
    return status;
}

static void add_note(void *notes, const char *message)
{
    bxc_report_text(notes, nullptr, bxc_bytes_of(message));
}

static enum bxc_status draw_strip(struct draft *draft, const struct bxc_scene *scene,
                                  struct bxc_overlay *spare)
{
    struct bxc_editor_job *job = draft->job;
    struct bxc_screen *screen = draft->editor->easel.screen;
    struct bxc_strip strip = {draft->compiled.panel.size, job->view.from_ms,
                              .duration_ms = job->view.duration_ms};

    if (strip.size.width_px == 0)
        strip.size = bxc_scene_extent(screen, scene);
    if (strip.size.width_px == 0)
        return BXC_OK;
    if (strip.size.width_px * strip.size.height_px > MAX_PANEL_PIXELS) {
        add_note(draft->notes, _("this sign is too large to draw here; 'bxc preview' draws it"));
        return BXC_OK;
    }

    enum bxc_status status = bxc_strip_draw(screen, scene, spare, &strip, &job->error);
    if (status == BXC_OK)
        status = report_strip(draft, &strip);
    bxc_bitmap_clear(&strip.bitmap);
    return status;
}

static enum bxc_status report_show(struct draft *draft)
{
    struct bxc_editor_job *job = draft->job;
    struct bxc_compiled *compiled = &draft->compiled;
    struct bxc_scene scene = {compiled->panel.colors, job->view.moment,
                              .unscheduled = job->view.unscheduled};
    const struct bxc_scene_listener listener = {.warner = {add_note, draft->notes}};
    struct bxc_overlay *spare = nullptr;

    /* The program that was chosen may just have been renamed. */
    if (bxc_files_find(compiled->files, job->view.program) != nullptr)
        scene.locked = job->view.program;
    BXC_TRY(bxc_scene_add_live(&scene, compiled, &draft->live_values, listener, &job->arena, &spare,
                               &job->error));
    BXC_TRY(bxc_sketch_fonts(draft->source.parsed, &scene, compiled, &job->error));
    BXC_TRY(bxc_scene_load_files(draft->editor->easel.screen, compiled, &job->arena, &job->error));
    return draw_strip(draft, &scene, spare);
}

/* ---- The whole */

/* Mistakes in the draft are what the job is there to find, so they do not fail it. */
static enum bxc_status examine(struct draft *draft)
{
    struct bxc_editor_job *job = draft->job;
    struct bxc_source *source = draft->source.parsed;
    struct bxc_diagnostics *diagnostics = &draft->source.diagnostics;
    const struct bxc_compile_options options = {&draft->fixed_values, BXC_BUILD_SKETCH,
                                                .today = job->view.moment.date};
    struct bxc_outline outline;

    if (bxc_compile(source, &options, diagnostics, &draft->compiled, &job->error) ==
        BXC_SYSTEM_FAILED)
        return BXC_SYSTEM_FAILED;
    bxc_source_check_names(source, diagnostics);
    bxc_diagnostics_sort(diagnostics, 0);
    bxc_editor_report_diagnostics(draft->editor, job, diagnostics);
    BXC_TRY(bxc_outline(source, &options, &draft->live_values, &outline, &job->error));
    report_outline(draft, &outline);
    draft->notes = bxc_report_list(job->report, "notes");
    if (diagnostics->failures == 0 && report_show(draft) == BXC_SYSTEM_FAILED)
        return BXC_SYSTEM_FAILED;
    if (diagnostics->failures == 0 && job->error.status != BXC_OK)
        add_note(draft->notes, job->error.message);
    return BXC_OK;
}

void bxc_easel_clear(struct bxc_easel *easel)
{
    bxc_fontgen_clear(&easel->fontgen);
    bxc_screen_free(easel->screen);
    easel->screen = nullptr;
}

enum bxc_status bxc_editor_draw(struct bxc_editor *editor, struct bxc_editor_job *job)
{
    struct bxc_easel *easel = &editor->easel;
    struct bxc_variables given = job->view.values;
    struct draft draft = {editor, job,
                          .fixed_values = {given.items, given.count, &editor->fixed_values},
                          .live_values = {given.items, given.count, &editor->fed_values}};

    if (easel->screen == nullptr || editor->now_ms - easel->made_ms > EASEL_MS) {
        bxc_easel_clear(easel);
        easel->made_ms = editor->now_ms;
        easel->screen = bxc_screen_new();
    }
    if (easel->screen == nullptr)
        return BXC_NO_MEMORY(&job->error);

    enum bxc_status status = bxc_editor_parse(editor, job, &draft.source);
    if (status == BXC_OK) {
        bxc_source_swap_fontgen(draft.source.parsed, &easel->fontgen);
        status = examine(&draft);
        bxc_source_swap_fontgen(draft.source.parsed, &easel->fontgen);
        bxc_fontgen_close_faces(&easel->fontgen);
    }
    bxc_open_source_close(&draft.source);
    return status;
}
