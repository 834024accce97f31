#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/disk_system.h"
#include "base/path.h"
#include "base/scan.h"

enum { MOST_LINKS = 40 };

/* ---- Names */

const char bxc_path_separators[] = "/";
const char bxc_path_forbidden[] = "/";

size_t bxc_path_drive_size([[maybe_unused]] const char *path)
{
    return 0;
}

bool bxc_path_is_reserved([[maybe_unused]] const char *name)
{
    return false;
}

const char *bxc_disk_library_path(struct bxc_arena *, const char *path)
{
    return path;
}

char *bxc_disk_real_path(const char *path)
{
    return realpath(path, nullptr);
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
 * on the last, and run through the first to whatever file the shell opened. Null sets errno. */
static const char *follow_links(struct bxc_arena *arena, const char *path)
{
    if (strcmp(path, "-") == 0)
        return "/dev/stdout";
    for (int i = 0; i < MOST_LINKS && path != nullptr; i++) {
        char target[PATH_MAX];
        ssize_t size = descriptor_named(path) < 0 ? readlink(path, target, sizeof target - 1) : -1;

        if (size < 0)
            return path;
        target[size] = '\0';
        path = target[0] == '/' ? bxc_arena_text(arena, bxc_bytes_of(target))
                                : bxc_path_sibling(arena, path, target);
    }
    errno = path != nullptr ? ELOOP : ENOMEM;
    return nullptr;
}

int bxc_disk_descriptor(const char *path)
{
    struct bxc_arena arena = {};
    const char *final = follow_links(&arena, path);
    int fd = final != nullptr ? descriptor_named(final) : -1;

    bxc_arena_clear(&arena);
    return fd;
}

static int64_t nanoseconds(struct timespec time)
{
    return (int64_t)time.tv_sec * 1000000000 + time.tv_nsec;
}

int bxc_disk_examine(const char *path, struct bxc_disk_info *info)
{
    struct stat found;

    *info = (struct bxc_disk_info){};
    if (stat(path, &found) != 0)
        return errno;
    *info = (struct bxc_disk_info){
        .kind = S_ISREG(found.st_mode)   ? BXC_DISK_FILE
                : S_ISDIR(found.st_mode) ? BXC_DISK_FOLDER
                                         : BXC_DISK_DEVICE,
        .size_bytes = (uint64_t)found.st_size,
        .volume = found.st_dev,
        .number = found.st_ino,
        .written_ns = nanoseconds(found.st_mtim),
        .changed_ns = nanoseconds(found.st_ctim),
    };
    return 0;
}

/* ---- Reading */

int bxc_disk_check_readable(const char *path)
{
    return access(path, R_OK) == 0 ? 0 : errno;
}

int bxc_disk_open_to_read(const char *path)
{
    return open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
}

/* ---- Writing. Each step returns 0 or an errno value. */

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
    failure = bxc_disk_write_bytes(fd, bytes);
    return failure == 0 && ftruncate(fd, size) != 0 ? errno : failure;
}

/* A descriptor is used as it is, since opening its name again would lose the shell's ">>". */
int bxc_disk_write_in_place(const char *path, struct bxc_bytes bytes)
{
    struct stat old;
    int fd = bxc_disk_descriptor(path);

    if (fd >= 0)
        return bxc_disk_write_bytes(fd, bytes);
    fd = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    if (fd < 0)
        return errno;
    if (fstat(fd, &old) == 0 && S_ISREG(old.st_mode))
        return finish(fd, overwrite(fd, old.st_size, bytes));
    return finish(fd, bxc_disk_write_bytes(fd, bytes));
}

/* mkstemp() would ignore the umask, which cannot be read safely among threads. */
static int create_temporary(struct bxc_arena *arena, struct bxc_staged *staged)
{
    for (int i = 0; i < BXC_TEMPORARY_NAME_TRIES; i++) {
        const char *path = bxc_disk_temporary_name(arena, staged->final, i);

        if (path == nullptr)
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

/* An output has no temporary file where the folder is
 * read-only, or where the new file could not be given to the old one's owner. */
int bxc_disk_stage(struct bxc_arena *arena, const struct bxc_output *output,
                   struct bxc_staged *staged)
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
    if (staged->final == nullptr)
        return errno;

    int fd = create_temporary(arena, staged);
    if (fd < 0)
        return exists && (errno == EACCES || errno == EROFS) ? 0 : errno;
    if (exists && !take_ownership_of(fd, &old)) {
        unlink(staged->temporary);
        staged->temporary = nullptr;
        return close(fd) == 0 ? 0 : errno;
    }
    if (exists)
        fchmod(fd, old.st_mode & 0777);
    return finish(fd, bxc_disk_write_bytes(fd, output->bytes));
}

int bxc_disk_commit(struct bxc_staged *staged, struct bxc_bytes bytes)
{
    /* A file that is mounted on its own, as in a container, cannot be renamed over. */
    if (rename(staged->temporary, staged->final) != 0)
        return errno == EBUSY ? bxc_disk_write_in_place(staged->final, bytes) : errno;
    staged->temporary = nullptr;
    return 0;
}

int bxc_disk_remove(const char *path)
{
    return unlink(path) == 0 ? 0 : errno;
}

/* ---- Folders */

int bxc_disk_add_folder(const char *path)
{
    return mkdir(path, 0777) == 0 ? 0 : errno;
}

int bxc_disk_put_names(struct bxc_buffer *out, const char *path)
{
    struct dirent **entries;
    int count = scandir(path, &entries, nullptr, nullptr);

    if (count < 0)
        return errno;
    for (int i = 0; i < count; i++) {
        bxc_put_text(out, entries[i]->d_name);
        bxc_put_u8(out, 0);
        free(entries[i]);
    }
    free(entries);
    return 0;
}
