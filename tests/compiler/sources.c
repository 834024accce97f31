#include "tests/compiler/sources.h"

#include <stdlib.h>
#include <string.h>

#include "formats/text.h"
#include "layout/image.h"

struct kept_source {
    struct bxc_source *source;
    struct kept_source *next;
};

static struct kept_source *kept_sources;

static void free_sources(void)
{
    while (kept_sources != nullptr) {
        struct kept_source *next = kept_sources->next;

        bxc_source_free(kept_sources->source);
        free(kept_sources);
        kept_sources = next;
    }
}

static void keep_source(struct bxc_source *source)
{
    struct kept_source *kept = malloc(sizeof *kept);

    assert_non_null(kept);
    if (kept_sources == nullptr)
        atexit(free_sources);
    *kept = (struct kept_source){source, kept_sources};
    kept_sources = kept;
}

struct attempt attempt_with(const char *text, struct bxc_compile_options options,
                            const char *setting)
{
    struct attempt result = {};
    struct bxc_diagnostics diagnostics = {};
    struct bxc_buffer printed = {};

    if (setting != nullptr)
        assert_ok(bxc_diagnostics_configure(&diagnostics, setting, &result.error), &result.error);
    result.status = bxc_source_parse(scratch("test.led"), bxc_bytes_of(text), "utf-8", &diagnostics,
                                     &result.source, &result.error);
    keep_source(result.source);
    if (result.source != nullptr)
        result.status =
            bxc_compile(result.source, &options, &diagnostics, &result.compiled, &result.error);
    bxc_diagnostics_sort(&diagnostics, 0);
    bxc_put_diagnostics(&printed, &diagnostics, 0, false);
    result.printed = formatted("%s", bxc_buffer_text(&printed));
    bxc_buffer_clear(&printed);
    bxc_diagnostics_clear(&diagnostics);
    return result;
}

struct attempt attempt(const char *text)
{
    return attempt_with(text, (struct bxc_compile_options){.today = {2026, 12, 21}}, nullptr);
}

struct bxc_compiled compile_cleanly(const char *text)
{
    struct attempt result = attempt(text);

    assert_string_equal(result.printed, "");
    assert_ok(result.status, &result.error);
    return result.compiled;
}

const struct bxc_variables *variables_of(const char *name, ...)
{
    struct bxc_variables *variables = bxc_arena_alloc(test_arena(), 1, sizeof *variables);
    struct bxc_variable *items = nullptr;
    va_list args;

    va_start(args, name);
    for (; name != nullptr; name = va_arg(args, const char *)) {
        items = bxc_arena_grow(test_arena(), items, variables->count, sizeof *items);
        items[variables->count++] = (struct bxc_variable){name, va_arg(args, const char *)};
    }
    va_end(args);
    variables->items = items;
    return variables;
}

struct bxc_bytes compiled_file(const struct bxc_compiled *compiled, const char *name)
{
    struct bxc_name wanted;
    struct bxc_error error;

    assert_ok(bxc_name_parse(name, &wanted, &error), &error);

    const struct bxc_file *file = bxc_files_find(compiled->files, wanted);
    assert_non_null(file);
    return file->bytes;
}

struct bxc_program compiled_program(const struct bxc_compiled *compiled, const char *name)
{
    struct bxc_program program;
    struct bxc_error error;

    assert_ok(bxc_program_read(compiled_file(compiled, name), test_arena(), &program, &error),
              &error);
    return program;
}

const char *card_text_of(struct bxc_bytes text)
{
    struct bxc_codec codec = {};
    struct bxc_buffer decoded = {};

    bxc_put_decoded_text(&decoded, &codec, text);

    const char *copy = formatted("%s", bxc_buffer_text(&decoded));
    bxc_buffer_clear(&decoded);
    bxc_codec_clear(&codec);
    return copy;
}

void write_yellow_png(const char *name, uint16_t width_px, uint16_t height_px)
{
    struct bxc_bitmap bitmap;
    struct bxc_buffer png = {};
    struct bxc_error error;

    assert_ok(bxc_bitmap_init(&bitmap, (struct bxc_size){width_px, height_px}, &error), &error);
    memset(bitmap.pixels, BXC_YELLOW, (size_t)width_px * height_px);
    assert_ok(bxc_png_write(&bitmap, 1, &png, &error), &error);
    bxc_bitmap_clear(&bitmap);
    write_bytes(name, keep(&png));
}
