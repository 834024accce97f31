#include "compiler/source.h"

#include <stdlib.h>

#include "base/disk.h"
#include "base/path.h"
#include "base/system.h"

void bxc_source_free(struct bxc_source *source)
{
    if (source == nullptr)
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

    if (copy != nullptr)
        return copy;

    const char **paths =
        bxc_arena_grow(&source->arena, source->paths, source->path_count, sizeof *paths);
    copy = bxc_arena_text(&source->arena, bxc_bytes_of(path));
    if (paths == nullptr || copy == nullptr ||
        !bxc_map_put(&source->known_paths, bxc_bytes_of(copy), copy)) {
        source->arena.failed = true;
        return nullptr;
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
    if (source->reach == BXC_REACH_NONE)
        return bxc_error_at(diagnostics, place,
                            "a source with no path of its own cannot read files");
    if (!bxc_system_is_windows && is_on_windows_drive(written))
        return bxc_error_at(diagnostics, place,
                            "this path is on a Windows drive; copy the file beside the source and "
                            "name it from there");
    return true;
}

static enum bxc_status check_path(const char *path, struct bxc_error *error)
{
    struct bxc_disk_info info;
    int failure = bxc_disk_examine(path, &info);

    if (failure != 0)
        return BXC_FAIL_ERRNO(error, BXC_BAD_INPUT, failure, "%s", path);
    /* A pipe or a device could keep the compiler waiting for ever. */
    if (info.kind != BXC_DISK_FILE)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: not a plain file", path);
    return BXC_OK;
}

const char *bxc_source_resolve(struct bxc_source *source, const char *written,
                               struct bxc_place place, struct bxc_diagnostics *diagnostics)
{
    struct bxc_arena scratch = {};
    struct bxc_error error;

    if (!bxc_source_may_read(source, written, place, diagnostics) ||
        !bxc_source_keeps_to_folder(source, written, place, diagnostics))
        return nullptr;

    /* The file called "-" is not standard input. */
    const char *path =
        bxc_path_resolve(&scratch, place.file->path, bxc_same_word(written, "-") ? "./-" : written);
    source->arena.failed |= path == nullptr;
    path = path != nullptr ? bxc_source_note_path(source, path) : nullptr;
    bxc_arena_clear(&scratch);
    if (path == nullptr || check_path(path, &error) == BXC_OK)
        return path;
    bxc_error_at(diagnostics, place, "%s", error.message);
    return nullptr;
}

struct bxc_bytes bxc_source_share(struct bxc_source *source, struct bxc_bytes bytes)
{
    return bxc_map_share(&source->shared, &source->arena, bytes);
}

const void *bxc_source_recall(const struct bxc_source *source, const struct bxc_buffer *key)
{
    return key->failed ? nullptr : bxc_map_get(&source->built, bxc_buffer_bytes(key));
}

void bxc_source_remember(struct bxc_source *source, struct bxc_bytes key, const void *result)
{
    struct bxc_bytes copy = bxc_arena_copy(&source->arena, key);

    if (result != nullptr && !source->arena.failed)
        source->arena.failed = !bxc_map_put(&source->built, copy, (void *)result);
}

void bxc_source_release(struct bxc_source *source, struct bxc_buffer *buffer)
{
    source->arena.failed |= buffer->failed;
    bxc_buffer_clear(buffer);
}
