#include "base/disk.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/path.h"
#include "base/scan.h"

enum { READ_CHUNK_BYTES = 16 * 1024, TEMPORARY_NAME_TRIES = 1000, MOST_LINKS = 40 };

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

    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (fd < 0)
        return BXC_FAIL_ERRNO(error, BXC_BAD_INPUT, errno, "%s", path);
    enum bxc_status status = read_all(fd, path, limit_bytes, what, out, error);
    close(fd);
    return status;
}

/* ---- Where a path leads */

static int descriptor_named(const char *path)
{
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};

    if (strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    for (size_t i = 0; i < BXC_COUNT(folders); i++) {
        struct bxc_scan scan = bxc_scan_of(path);
        uint64_t number;

        if (bxc_scan_text(&scan, folders[i]) && bxc_scan_digits(&scan, 10, &number) > 0 &&
            bxc_scan_ended(&scan) && number <= INT_MAX)
            return (int)number;
    }
    return -1;
}

/* Follows links to a descriptor's name, a file, or a name that is still free. realpath() would fail
 * on the last, and run through the first to whatever file the shell opened. NULL sets errno. */
static const char *follow_links(struct bxc_arena *arena, const char *path)
{
    if (strcmp(path, "-") == 0)
        return "/dev/stdout";
    for (int i = 0; i < MOST_LINKS && path != NULL; i++) {
        char target[PATH_MAX];
        ssize_t size = descriptor_named(path) < 0 ? readlink(path, target, sizeof target - 1) : -1;

        if (size < 0)
            return path;
        target[size] = '\0';
        path = target[0] == '/' ? bxc_arena_text(arena, bxc_bytes_of(target))
                                : bxc_path_sibling(arena, path, target);
    }
    errno = path != NULL ? ELOOP : ENOMEM;
    return NULL;
}

int bxc_disk_descriptor(const char *path)
{
    struct bxc_arena arena = {0};
    const char *final = follow_links(&arena, path);
    int fd = final != NULL ? descriptor_named(final) : -1;

    bxc_arena_clear(&arena);
    return fd;
}

bool bxc_disk_is_stream(const char *path)
{
    struct stat info;

    return bxc_disk_descriptor(path) >= 0 ||
           (stat(path, &info) == 0 && !S_ISREG(info.st_mode) && !S_ISDIR(info.st_mode));
}

bool bxc_disk_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;

    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* ---- Writing. Each step returns 0 or an errno value. */

static int write_bytes(int fd, struct bxc_bytes bytes)
{
    while (bytes.size > 0) {
        ssize_t written = write(fd, bytes.data, bytes.size);

        if (written >= 0)
            bytes = bxc_bytes_from(bytes, (size_t)written);
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

/* Closes a file, given how writing it went. */
static int finish(int fd, int failure)
{
    if (failure == 0 && fsync(fd) != 0 && errno != EINVAL && errno != EROFS)
        failure = errno;
    if (close(fd) != 0 && failure == 0)
        failure = errno;
    return failure;
}

/* Takes the room first, so that a full disk leaves the old content whole. */
static int overwrite(int fd, off_t old_size, struct bxc_bytes bytes)
{
    off_t size = (off_t)bytes.size;
    int failure = size > old_size ? posix_fallocate(fd, old_size, size - old_size) : 0;

    if (failure == ENOSPC || failure == EDQUOT || failure == EFBIG)
        return ftruncate(fd, old_size) == 0 ? failure : errno;
    failure = write_bytes(fd, bytes);
    return failure == 0 && ftruncate(fd, size) != 0 ? errno : failure;
}

/* A descriptor is used as it is, since opening its name again would lose the shell's ">>". */
static int write_in_place(const char *path, struct bxc_bytes bytes)
{
    struct stat old;
    int fd = bxc_disk_descriptor(path);

    if (fd >= 0)
        return write_bytes(fd, bytes);
    fd = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    if (fd < 0)
        return errno;
    if (fstat(fd, &old) == 0 && S_ISREG(old.st_mode))
        return finish(fd, overwrite(fd, old.st_size, bytes));
    return finish(fd, write_bytes(fd, bytes));
}

struct staged {
    const char *temporary; /* NULL for an output that is written in place */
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

static bool take_ownership_of(int fd, const struct stat *old)
{
    struct stat made;

    return (fstat(fd, &made) == 0 && made.st_uid == old->st_uid && made.st_gid == old->st_gid) ||
           fchown(fd, old->st_uid, old->st_gid) == 0;
}

/* Writes the output's temporary file, if it is to have one. It has none where the folder is
 * read-only, or where the new file could not be given to the old one's owner. */
static int stage(struct bxc_arena *arena, const struct bxc_output *output, struct staged *staged)
{
    struct stat old;

    if (bxc_disk_is_stream(output->path))
        return 0;

    bool exists = stat(output->path, &old) == 0;
    /* The system may refuse to follow a link, as it does a stranger's in /tmp, and then so do we.
     */
    if (!exists && errno != ENOENT)
        return errno;
    if (exists && S_ISDIR(old.st_mode))
        return EISDIR;
    if (exists && faccessat(AT_FDCWD, output->path, W_OK, AT_EACCESS) != 0)
        return errno;
    staged->final = follow_links(arena, output->path);
    if (staged->final == NULL)
        return errno;

    int fd = create_temporary(arena, staged);
    if (fd < 0)
        return exists && (errno == EACCES || errno == EROFS) ? 0 : errno;
    if (exists && !take_ownership_of(fd, &old)) {
        unlink(staged->temporary);
        staged->temporary = NULL;
        return close(fd) == 0 ? 0 : errno;
    }
    if (exists)
        fchmod(fd, old.st_mode & 0777);
    return finish(fd, write_bytes(fd, output->bytes));
}

static int commit(struct staged *staged, struct bxc_bytes bytes)
{
    /* A file that is mounted on its own, as in a container, cannot be renamed over. */
    if (rename(staged->temporary, staged->final) != 0)
        return errno == EBUSY ? write_in_place(staged->final, bytes) : errno;
    staged->temporary = NULL;
    return 0;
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
                                    struct staged *staged, size_t count, struct bxc_error *error)
{
    for (size_t i = 0; i < count; i++)
        BXC_TRY(blame(&outputs[i], stage(arena, &outputs[i], &staged[i]), error));
    for (size_t i = 0; i < count; i++) {
        if (staged[i].temporary == NULL)
            BXC_TRY(blame(&outputs[i], write_in_place(outputs[i].path, outputs[i].bytes), error));
    }
    for (size_t i = 0; i < count; i++) {
        if (staged[i].temporary != NULL)
            BXC_TRY(blame(&outputs[i], commit(&staged[i], outputs[i].bytes), error));
    }
    return BXC_OK;
}

enum bxc_status bxc_disk_write_all(const struct bxc_output *outputs, size_t count,
                                   struct bxc_error *error)
{
    struct bxc_arena arena = {0};
    struct staged *staged = bxc_arena_alloc(&arena, count, sizeof *staged);

    if (staged == NULL)
        return BXC_NO_MEMORY(error);

    enum bxc_status status = write_staged(&arena, outputs, staged, count, error);
    for (size_t i = 0; i < count; i++) {
        if (staged[i].temporary != NULL)
            unlink(staged[i].temporary);
    }
    bxc_arena_clear(&arena);
    return status;
}

enum bxc_status bxc_disk_write(const char *path, struct bxc_bytes bytes, struct bxc_error *error)
{
    return bxc_disk_write_all(&(struct bxc_output){path, bytes}, 1, error);
}

/* ---- Folders */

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
