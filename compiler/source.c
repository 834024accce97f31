#include "compiler/source.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/encoding.h"
#include "base/path.h"

static enum bxc_status parse(const char *path, bool confined, struct bxc_bytes text,
                             const char *encoding, struct bxc_diagnostics *diagnostics,
                             struct bxc_source **out, struct bxc_error *error)
{
    struct bxc_source *source = calloc(1, sizeof *source);

    *out = source;
    if (source == NULL)
        return BXC_NO_MEMORY(error);
    source->confined = confined;
    diagnostics->first_failure.status = BXC_OK;
    path = bxc_source_note_path(source, path);
    if (path != NULL)
        bxc_parse_tree(source, path, text, encoding, diagnostics);
    if (source->arena.failed)
        return BXC_NO_MEMORY(error);
    source->syntax_error = diagnostics->first_failure;
    if (source->syntax_error.status != BXC_OK)
        *error = source->syntax_error;
    return source->syntax_error.status;
}

enum bxc_status bxc_source_read(const char *path, const char *encoding,
                                struct bxc_diagnostics *diagnostics, struct bxc_source **source,
                                struct bxc_error *error)
{
    struct bxc_buffer text = {0};
    enum bxc_status status =
        bxc_encoding_read(path, BXC_SOURCE_MAX_BYTES, "a source", encoding, &text, error);

    *source = NULL;
    if (status == BXC_OK)
        status = parse(path, false, bxc_buffer_bytes(&text), encoding, diagnostics, source, error);
    bxc_buffer_clear(&text);
    return status;
}

enum bxc_status bxc_source_parse(const char *path, struct bxc_bytes text, const char *encoding,
                                 struct bxc_diagnostics *diagnostics, struct bxc_source **source,
                                 struct bxc_error *error)
{
    const char *name = path != NULL ? path : "source";
    struct bxc_buffer decoded = {0};

    *source = NULL;
    if (text.size > BXC_SOURCE_MAX_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: too large: the limit for a source is %d MiB",
                        name, BXC_SOURCE_MAX_BYTES >> 20);

    enum bxc_status status = bxc_encoding_decode(text, encoding, &decoded, error);
    if (status == BXC_OK)
        status = parse(name, path == NULL, bxc_buffer_bytes(&decoded), encoding, diagnostics,
                       source, error);
    else
        bxc_error_prefix(error, "%s", name);
    bxc_buffer_clear(&decoded);
    return status;
}

void bxc_source_free(struct bxc_source *source)
{
    if (source == NULL)
        return;
    bxc_codec_clear(&source->codec);
    bxc_fontgen_clear(&source->fontgen);
    bxc_map_clear(&source->drawn);
    bxc_map_clear(&source->built);
    bxc_map_clear(&source->shared);
    bxc_map_clear(&source->known_paths);
    bxc_arena_clear(&source->arena);
    free(source);
}

const char *const *bxc_source_paths(const struct bxc_source *source, size_t *count)
{
    *count = source->path_count;
    return source->paths;
}

const char *bxc_source_note_path(struct bxc_source *source, const char *path)
{
    char *copy = bxc_map_get(&source->known_paths, bxc_bytes_of(path));

    if (copy != NULL)
        return copy;

    const char **paths =
        bxc_arena_grow(&source->arena, source->paths, source->path_count, sizeof *paths);
    copy = bxc_arena_text(&source->arena, bxc_bytes_of(path));
    if (paths == NULL || copy == NULL ||
        !bxc_map_put(&source->known_paths, bxc_bytes_of(copy), copy)) {
        source->arena.failed = true;
        return NULL;
    }
    source->paths = paths;
    paths[source->path_count++] = copy;
    return copy;
}

/* C:\fonts, or \\server\fonts. */
static bool is_on_windows_drive(const char *path)
{
    if (path[0] == '\\')
        return path[1] == '\\';
    return path[0] != '\0' && path[1] == ':' && (path[2] == '\\' || path[2] == '/');
}

bool bxc_source_may_read(const struct bxc_source *source, const char *written,
                         struct bxc_place place, struct bxc_diagnostics *diagnostics)
{
    if (source->confined)
        return bxc_error_at(diagnostics, place,
                            "a source with no path of its own cannot read files");
    if (is_on_windows_drive(written))
        return bxc_error_at(diagnostics, place,
                            "this path is on a Windows drive; copy the file beside the source and "
                            "name it from there");
    return true;
}

static enum bxc_status check_path(const char *path, struct bxc_error *error)
{
    struct stat status;

    if (stat(path, &status) != 0)
        return BXC_FAIL_ERRNO(error, BXC_BAD_INPUT, errno, "%s", path);
    /* A pipe or a device could keep the compiler waiting for ever. */
    if (!S_ISREG(status.st_mode))
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: not a plain file", path);
    return BXC_OK;
}

const char *bxc_source_resolve(struct bxc_source *source, const char *written,
                               struct bxc_place place, struct bxc_diagnostics *diagnostics)
{
    struct bxc_arena scratch = {0};
    struct bxc_error error;

    if (!bxc_source_may_read(source, written, place, diagnostics))
        return NULL;

    /* The file called "-" is not standard input. */
    const char *path =
        bxc_path_resolve(&scratch, place.file->path, bxc_same_word(written, "-") ? "./-" : written);
    source->arena.failed |= path == NULL;
    path = path != NULL ? bxc_source_note_path(source, path) : NULL;
    bxc_arena_clear(&scratch);
    if (path == NULL || check_path(path, &error) == BXC_OK)
        return path;
    bxc_error_at(diagnostics, place, "%s", error.message);
    return NULL;
}

struct bxc_bytes bxc_source_share(struct bxc_source *source, struct bxc_bytes bytes)
{
    char *copy = bxc_map_get(&source->shared, bytes);

    if (copy != NULL)
        return (struct bxc_bytes){(const uint8_t *)copy, bytes.size};
    copy = bxc_arena_text(&source->arena, bytes);
    bytes = (struct bxc_bytes){(const uint8_t *)copy, copy != NULL ? bytes.size : 0};
    if (copy != NULL && !bxc_map_put(&source->shared, bytes, copy))
        source->arena.failed = true;
    return bytes;
}

const void *bxc_source_recall(const struct bxc_source *source, const struct bxc_buffer *key)
{
    return key->failed ? NULL : bxc_map_get(&source->built, bxc_buffer_bytes(key));
}

void bxc_source_remember(struct bxc_source *source, struct bxc_bytes key, const void *result)
{
    struct bxc_bytes copy = bxc_arena_copy(&source->arena, key);

    if (result != NULL && !source->arena.failed)
        source->arena.failed = !bxc_map_put(&source->built, copy, (void *)result);
}

void bxc_source_release(struct bxc_source *source, struct bxc_buffer *buffer)
{
    source->arena.failed |= buffer->failed;
    bxc_buffer_clear(buffer);
}
