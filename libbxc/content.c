#include <stdlib.h>

#include "libbxc/handles.h"

struct bxc_content *bxc_content_new(void)
{
    return calloc(1, sizeof(struct bxc_content));
}

void bxc_content_free(struct bxc_content *content)
{
    if (content == nullptr)
        return;
    bxc_source_free(content->source);
    bxc_buffer_clear(&content->error);
    bxc_buffer_clear(&content->diagnostics);
    bxc_arena_clear(&content->arena);
    free(content);
}

static enum bxc_status define(struct bxc_content *content, const char *name, const char *value,
                              struct bxc_error *error)
{
    struct bxc_arena *arena = &content->arena;
    size_t count = content->variables.count;

    if (name == nullptr || value == nullptr || content->source != nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "a variable needs a name and a value, before compiling");

    struct bxc_variable *items = bxc_arena_grow(arena, content->defines, count, sizeof *items);
    struct bxc_variable item = {bxc_arena_text(arena, bxc_bytes_of(name)),
                                bxc_arena_text(arena, bxc_bytes_of(value))};
    if (items == nullptr || item.name == nullptr || item.value == nullptr)
        return BXC_NO_MEMORY(error);
    items[count] = item;
    content->defines = items;
    content->variables = (struct bxc_variables){items, count + 1, nullptr};
    return BXC_OK;
}

enum bxc_result bxc_content_define(struct bxc_content *content, const char *name, const char *value)
{
    BXC_PUBLIC_CALL(content, define(content, name, value, &error));
}

/* From `text` if there is any, else from the file. */
static enum bxc_status compile(struct bxc_content *content, const char *path, const char *text,
                               struct bxc_error *error)
{
    struct bxc_compile_options options = {&content->variables, .today = bxc_moment_now().date};
    struct bxc_diagnostics diagnostics = {};
    struct bxc_source *source = nullptr;

    if (path == nullptr || content->source != nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE, "a content handle compiles one source");

    enum bxc_status status =
        text != nullptr
            ? bxc_source_parse(path, bxc_bytes_of(text), "UTF-8", &diagnostics, &source, error)
            : bxc_source_read(path, nullptr, &diagnostics, &source, error);
    if (status == BXC_OK)
        status = bxc_compile(source, &options, &diagnostics, &content->compiled, error);
    bxc_buffer_clear(&content->diagnostics);
    bxc_put_diagnostics(&content->diagnostics, &diagnostics, 0, false);
    bxc_diagnostics_clear(&diagnostics);
    if (status == BXC_OK)
        content->source = source;
    else
        bxc_source_free(source);
    return status;
}

enum bxc_result bxc_content_compile(struct bxc_content *content, const char *path)
{
    BXC_PUBLIC_CALL(content, compile(content, path, nullptr, &error));
}

enum bxc_result bxc_content_compile_text(struct bxc_content *content, const char *text)
{
    BXC_PUBLIC_CALL(content, compile(content, text != nullptr ? "text" : nullptr, text, &error));
}

const char *bxc_content_error(const struct bxc_content *content)
{
    return bxc_public_text(content != nullptr ? &content->error : nullptr);
}

const char *bxc_content_diagnostics(const struct bxc_content *content)
{
    return bxc_public_text(content != nullptr ? &content->diagnostics : nullptr);
}

const unsigned char *bxc_content_file(const struct bxc_content *content, size_t index,
                                      const char **name, size_t *size_bytes)
{
    if (content == nullptr || index >= content->compiled.files.count)
        return nullptr;

    const struct bxc_file *file = &content->compiled.files.items[index];
    if (name != nullptr)
        *name = file->name.text;
    if (size_bytes != nullptr)
        *size_bytes = file->bytes.size;
    return file->bytes.data;
}
