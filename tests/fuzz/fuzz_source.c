/* A source, then after any NUL a value for its variables. The source is confined, so it can read no
 * file. Whatever compiles must be sound files, and live areas that any value leaves sound. */
#include <stdlib.h>
#include <string.h>

#include "compiler/outline.h"
#include "formats/program.h"
#include "formats/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void check_text(struct bxc_bytes text)
{
    struct bxc_text_item item;

    for (struct bxc_text_reader reader = {.rest = text}; bxc_text_read(&reader, &item);)
        require(item.kind != BXC_TEXT_BAD && item.code >= ' ');
}

static void check_files(struct bxc_files files, struct bxc_arena *arena)
{
    for (size_t i = 0; i < files.count; i++) {
        struct bxc_program program;
        struct bxc_error error;

        if (bxc_name_kind(files.items[i].name) != BXC_FILE_PROGRAM)
            continue;
        require(bxc_program_read(files.items[i].bytes, arena, &program, &error) == BXC_OK);
        for (size_t area = 0; area < program.area_count; area++)
            check_text(program.areas[area].text);
    }
}

static void check_live(const struct bxc_compiled *compiled, const struct bxc_variables *variables)
{
    struct bxc_live_render render = {.today = {2026, 12, 21}};
    struct bxc_error error;

    for (size_t i = 0; i < compiled->live_count; i++) {
        require(bxc_live_render(&compiled->live[i], variables, &render, &error) == BXC_OK);
        require(render.area.text.size + render.area.speech.text.size < BXC_6K_BUFFER_BYTES);
        check_text(render.area.text);
        check_text(render.area.speech.text);
    }
    bxc_live_render_clear(&render);
}

/* An editor writes at these places, so they must be in the text, whatever is wrong with it. */
static void check_outline(struct bxc_source *source, const struct bxc_compile_options *options)
{
    struct bxc_outline outline;
    struct bxc_error error;

    require(bxc_outline(source, options, options->variables, &outline, &error) == BXC_OK);
    for (size_t i = 0; i < outline.area_count; i++) {
        const struct bxc_outline_area *area = &outline.areas[i];
        size_t end = (size_t)area->block.offset + area->block.size;

        require(area->block.offset < area->body_offset && area->body_offset <= end &&
                end <= area->block.file->text.size);
        require(area->at.value.offset + area->at.value.size <= end &&
                area->sized.value.offset + area->sized.value.size <= end);
    }
}

static void check_printing(struct bxc_diagnostics *diagnostics)
{
    struct bxc_buffer text = {};

    bxc_diagnostics_sort(diagnostics, 0);
    bxc_put_diagnostics(&text, diagnostics, 0, false);
    for (size_t i = 0; i < text.size; i++)
        require(text.data[i] >= ' ' || text.data[i] == '\n');
    bxc_buffer_clear(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bxc_arena arena = {};
    struct bxc_bytes input = {data, size};
    size_t length = size > 0 ? strnlen((const char *)data, size) : 0;
    const struct bxc_variable items[] = {
        {"v", bxc_arena_text(&arena, bxc_bytes_from(input, length + 1))}, {"n", "2"}};
    struct bxc_variables variables = {items, BXC_COUNT(items), nullptr};
    struct bxc_compile_options options = {&variables, .today = {2026, 12, 21}};
    struct bxc_diagnostics diagnostics = {};
    struct bxc_compiled compiled;
    struct bxc_source *source;
    struct bxc_error error;

    bxc_source_parse(nullptr, bxc_bytes_slice(input, 0, length), "UTF-8", &diagnostics, &source,
                     &error);
    if (source != nullptr &&
        bxc_compile(source, &options, &diagnostics, &compiled, &error) == BXC_OK) {
        check_files(compiled.files, &arena);
        check_live(&compiled, &variables);
    }
    require(source == nullptr || (diagnostics.failures > 0) == (compiled.panel.colors == 0));
    if (source != nullptr)
        check_outline(source, &options);
    check_printing(&diagnostics);
    bxc_source_free(source);
    bxc_diagnostics_clear(&diagnostics);
    bxc_arena_clear(&arena);
    return 0;
}
