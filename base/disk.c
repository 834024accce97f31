#include "base/disk.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/path.h"

enum { READ_CHUNK_BYTES = 16 * 1024, TEMPORARY_NAME_TRIES = 1000 };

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
                    whole_mib ? limit_bytes >> 20 : limit_bytes, whole_mib ? "MiB" : "bytes");
}

enum bxc_status bxc_disk_read(const char *path, size_t limit_bytes, const char *what,
                              struct bxc_buffer *out, struct bxc_error *error)
{
    if (strcmp(path, "-") == 0)
        return read_all(STDIN_FILENO, "standard input", limit_bytes, what, out, error);

    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (fd < 0)
        return BXC_FAIL_ERRNO(error, BXC_BAD_INPUT, errno, "%s", path);
    enum bxc_status status = read_all(fd, path, limit_bytes, what, out, error);
    close(fd);
    return status;
}

/* Writes the bytes and closes the file. Returns 0 or an errno value. */
static int write_and_close(int fd, struct bxc_bytes bytes, bool sync)
{
    int failure = 0;

    while (bytes.size > 0 && failure == 0) {
        ssize_t written = write(fd, bytes.data, bytes.size);

        if (written >= 0)
            bytes = bxc_bytes_from(bytes, (size_t)written);
        else if (errno != EINTR)
            failure = errno;
    }
    if (failure == 0 && sync && fsync(fd) != 0 && errno != EINVAL)
        failure = errno;
    if (close(fd) != 0 && failure == 0)
        failure = errno;
    return failure;
}

struct staged {
    const char *temporary; /* NULL when there is nothing to rename or remove */
    const char *final;
};

/* mkstemp() would ignore the umask, which cannot be read safely among threads. */
static int create_temporary(struct bxc_arena *arena, struct staged *staged)
{
    for (int i = 0; i < TEMPORARY_NAME_TRIES; i++) {
        const char *name = bxc_arena_format(arena, ".bxc-%ld-%.32s-%d", (long)getpid(),
                                            bxc_path_base(staged->final), i);
        const char *path = name != NULL ? bxc_path_sibling(arena, staged->final, name) : NULL;

        if (path == NULL)
            return -1;
        int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (fd >= 0)
            staged->temporary = path;
        if (fd >= 0 || errno != EEXIST)
            return fd;
    }
    return -1;
}

/* Returns 0 or an errno value. */
static int stage(struct bxc_arena *arena, const struct bxc_output *output, struct staged *staged)
{
    struct stat old;
    bool exists = stat(output->path, &old) == 0;

    if (exists && !S_ISREG(old.st_mode)) {
        int fd = open(output->path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
        return fd < 0 ? errno : write_and_close(fd, output->bytes, false);
    }

    char *resolved = exists ? realpath(output->path, NULL) : NULL;
    staged->final = bxc_arena_text(arena, bxc_bytes_of(resolved ? resolved : output->path));
    free(resolved);
    if (staged->final == NULL)
        return ENOMEM;

    int fd = create_temporary(arena, staged);
    if (fd < 0)
        return errno;
    if (exists)
        fchmod(fd, old.st_mode & 0777);
    return write_and_close(fd, output->bytes, true);
}

enum bxc_status bxc_disk_write_all(const struct bxc_output *outputs, size_t count,
                                   struct bxc_error *error)
{
    struct bxc_arena arena = {0};
    struct staged *staged = bxc_arena_alloc(&arena, count, sizeof *staged);
    enum bxc_status status = BXC_OK;

    if (staged == NULL)
        return BXC_NO_MEMORY(error);
    for (size_t i = 0; i < count && status == BXC_OK; i++) {
        int failure = stage(&arena, &outputs[i], &staged[i]);

        if (failure != 0)
            status = BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, failure, "%s: cannot write",
                                    outputs[i].path);
    }
    for (size_t i = 0; i < count; i++) {
        if (staged[i].temporary == NULL)
            continue;
        if (status == BXC_OK && rename(staged[i].temporary, staged[i].final) != 0)
            status = BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, errno, "%s: cannot replace",
                                    outputs[i].path);
        if (status != BXC_OK)
            unlink(staged[i].temporary);
    }
    bxc_arena_clear(&arena);
    return status;
}

enum bxc_status bxc_disk_write(const char *path, struct bxc_bytes bytes, struct bxc_error *error)
{
    return bxc_disk_write_all(&(struct bxc_output){path, bytes}, 1, error);
}

bool bxc_disk_is_folder(const char *path)
{
    struct stat info;

    return stat(path, &info) == 0 && S_ISDIR(info.st_mode);
}

enum bxc_status bxc_disk_make_folder(const char *path, struct bxc_error *error)
{
    char *partial = strdup(path);
    int failure = ENOTDIR;

    if (partial == NULL)
        return BXC_NO_MEMORY(error);
    for (size_t i = 0; path[i] != '\0'; i++) {
        if (path[i + 1] != '/' && path[i + 1] != '\0')
            continue;
        partial[i + 1] = '\0';
        if (mkdir(partial, 0777) != 0 && errno != EEXIST && failure == ENOTDIR)
            failure = errno;
        partial[i + 1] = path[i + 1];
    }
    free(partial);
    if (!bxc_disk_is_folder(path))
        return BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, failure, "%s: cannot make the folder",
                              path);
    return BXC_OK;
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

enum bxc_status bxc_disk_list(const char *path, struct bxc_arena *arena, const char ***names,
                              size_t *count, struct bxc_error *error)
{
    struct dirent **entries;
    int found = scandir(path, &entries, is_visible, by_name);

    if (found < 0)
        return BXC_FAIL_ERRNO(error, BXC_BAD_INPUT, errno, "%s", path);
    *count = (size_t)found;
    *names = bxc_arena_alloc(arena, *count, sizeof **names);
    for (size_t i = 0; i < *count; i++) {
        if (*names != NULL)
            (*names)[i] = bxc_arena_text(arena, bxc_bytes_of(entries[i]->d_name));
        free(entries[i]);
    }
    free(entries);
    return arena->failed ? BXC_NO_MEMORY(error) : BXC_OK;
}
