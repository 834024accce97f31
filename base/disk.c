#include "base/disk.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/disk_system.h"
#include "base/path.h"

enum { READ_CHUNK_BYTES = 16 * 1024 };

static enum bxc_status read_all(int fd, const char *path, size_t limit_bytes, const char *what,
                                struct bxc_buffer *out, struct bxc_error *error)
{
    uint8_t chunk[READ_CHUNK_BYTES];

    for (size_t total = 0; total <= limit_bytes;) {
        ssize_t got = read(fd, chunk, sizeof chunk);

        if (got == 0)
            return bxc_buffer_check(out, error);
        if (got < 0 && errno != EINTR)
            return BXC_FAIL_ERRNO(error, BXC_BAD_INPUT, errno, "%s", path);
        if (got > 0) {
            bxc_put_bytes(out, (struct bxc_bytes){chunk, (size_t)got});
            total += (size_t)got;
        }
    }
    bool whole_mib = limit_bytes % (1 << 20) == 0;
    return BXC_FAIL(error, BXC_BAD_INPUT, "%s: too large: the limit for %s is %zu %s", path, what,
                    whole_mib ? limit_bytes >> 20 : limit_bytes, whole_mib ? "MiB" : _("bytes"));
}

enum bxc_status bxc_disk_read(const char *path, size_t limit_bytes, const char *what,
                              struct bxc_buffer *out, struct bxc_error *error)
{
    if (strcmp(path, "-") == 0)
        return read_all(STDIN_FILENO, _("standard input"), limit_bytes, what, out, error);

    int fd = bxc_disk_open_to_read(path);
    if (fd < 0)
        return BXC_FAIL_ERRNO(error, BXC_BAD_INPUT, errno, "%s", path);
    enum bxc_status status = read_all(fd, path, limit_bytes, what, out, error);
    close(fd);
    return status;
}

/* ---- What a path leads to */

bool bxc_disk_exists(const char *path)
{
    struct bxc_disk_info info;

    return bxc_disk_examine(path, &info) == 0;
}

bool bxc_disk_is_folder(const char *path)
{
    struct bxc_disk_info info;

    return bxc_disk_examine(path, &info) == 0 && info.kind == BXC_DISK_FOLDER;
}

bool bxc_disk_is_stream(const char *path)
{
    struct bxc_disk_info info;

    return bxc_disk_descriptor(path) >= 0 ||
           (bxc_disk_examine(path, &info) == 0 && info.kind == BXC_DISK_DEVICE);
}

bool bxc_disk_same_file(const char *a, const char *b)
{
    struct bxc_disk_info first;
    struct bxc_disk_info second;

    return bxc_disk_examine(a, &first) == 0 && bxc_disk_examine(b, &second) == 0 &&
           first.kind == BXC_DISK_FILE && first.volume == second.volume &&
           first.number == second.number;
}

/* ---- Writing */

int bxc_disk_write_bytes(int fd, struct bxc_bytes bytes)
{
    while (bytes.size > 0) {
        ssize_t written = write(fd, bytes.data, (unsigned)BXC_MIN(bytes.size, (size_t)INT_MAX));

        if (written >= 0)
            bytes = bxc_bytes_from(bytes, (size_t)written);
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

const char *bxc_disk_temporary_name(struct bxc_arena *arena, const char *final, int attempt)
{
    enum { MOST_NAME_BYTES = 32 };
    const char *base = bxc_path_base(final);
    size_t kept = strnlen(base, MOST_NAME_BYTES);

    /* Half a character is no part of a name on Windows. */
    while (kept > 0 && (base[kept] & 0xC0) == 0x80)
        kept--;

    const char *name =
        bxc_arena_format(arena, ".bxc-%ld-%.*s-%d", (long)getpid(), (int)kept, base, attempt);
    return name != nullptr ? bxc_path_sibling(arena, final, name) : nullptr;
}

static enum bxc_status blame(const struct bxc_output *output, int failure, struct bxc_error *error)
{
    if (failure == 0)
        return BXC_OK;
    return BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, failure, "%s: cannot write",
                          strcmp(output->path, "-") == 0 ? _("standard output") : output->path);
}

/* The steps that are likeliest to fail come first, and those that cannot be undone last. */
static enum bxc_status write_staged(struct bxc_arena *arena, const struct bxc_output *outputs,
                                    struct bxc_staged *staged, size_t count,
                                    struct bxc_error *error)
{
    for (size_t i = 0; i < count; i++)
        BXC_TRY(blame(&outputs[i], bxc_disk_stage(arena, &outputs[i], &staged[i]), error));
    for (size_t i = 0; i < count; i++) {
        if (staged[i].temporary == nullptr)
            BXC_TRY(blame(&outputs[i], bxc_disk_write_in_place(outputs[i].path, outputs[i].bytes),
                          error));
    }
    for (size_t i = 0; i < count; i++) {
        if (staged[i].temporary != nullptr)
            BXC_TRY(blame(&outputs[i], bxc_disk_commit(&staged[i], outputs[i].bytes), error));
    }
    return BXC_OK;
}

enum bxc_status bxc_disk_write_all(const struct bxc_output *outputs, size_t count,
                                   struct bxc_error *error)
{
    struct bxc_arena arena = {};
    struct bxc_staged *staged = bxc_arena_alloc(&arena, count, sizeof *staged);

    if (staged == nullptr)
        return BXC_NO_MEMORY(error);

    enum bxc_status status = write_staged(&arena, outputs, staged, count, error);
    for (size_t i = 0; i < count; i++) {
        if (staged[i].temporary != nullptr)
            bxc_disk_remove(staged[i].temporary);
    }
    bxc_arena_clear(&arena);
    return status;
}

enum bxc_status bxc_disk_write(const char *path, struct bxc_bytes bytes, struct bxc_error *error)
{
    return bxc_disk_write_all(&(struct bxc_output){path, bytes}, 1, error);
}

/* ---- Folders */

enum bxc_status bxc_disk_make_folder(const char *path, struct bxc_error *error)
{
    char *partial = strdup(path);
    int failure = ENOTDIR;

    if (partial == nullptr)
        return BXC_NO_MEMORY(error);
    for (size_t i = 0; path[i] != '\0'; i++) {
        if (strchr(bxc_path_separators, path[i + 1]) == nullptr) /* nor the end */
            continue;
        partial[i + 1] = '\0';

        int refusal = bxc_disk_add_folder(partial);
        if (refusal != 0 && refusal != EEXIST && failure == ENOTDIR)
            failure = refusal;
        partial[i + 1] = path[i + 1];
    }
    free(partial);
    if (!bxc_disk_is_folder(path))
        return BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, failure, "%s: cannot make the folder",
                              path);
    return BXC_OK;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

enum bxc_status bxc_disk_list(const char *path, struct bxc_arena *arena, const char ***names,
                              size_t *count, struct bxc_error *error)
{
    struct bxc_buffer found = {};
    int failure = bxc_disk_put_names(&found, path);
    struct bxc_bytes all = bxc_arena_keep(arena, &found);
    size_t most = 0;

    if (failure != 0)
        return BXC_FAIL_ERRNO(error, BXC_BAD_INPUT, failure, "%s", path);
    for (size_t i = 0; i < all.size; i++)
        most += all.data[i] == '\0';
    *count = 0;
    *names = bxc_arena_alloc(arena, most, sizeof **names);
    if (arena->failed)
        return BXC_NO_MEMORY(error);
    for (const char *name = (const char *)all.data; most-- > 0; name += strlen(name) + 1) {
        if (name[0] != '.')
            (*names)[(*count)++] = name;
    }
    qsort(*names, *count, sizeof **names, by_name);
    return BXC_OK;
}
