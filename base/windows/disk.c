#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/disk_system.h"
#include "base/path.h"
#include "base/windows/native.h"

enum { SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, MOST_UNITS = 4096 };

/* ---- Names */

const char bxc_path_separators[] = "/\\";
const char bxc_path_forbidden[] = "/\\:*?\"<>|";

size_t bxc_path_drive_size(const char *path)
{
    return isalpha((unsigned char)path[0]) && path[1] == ':' ? 2 : 0;
}

/* An extension makes no difference: NUL.txt is NUL. */
bool bxc_path_is_reserved(const char *name)
{
    static const char *const names[] = {"CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"};
    size_t length = strcspn(name, ".:");

    while (length > 0 && name[length - 1] == ' ')
        length--;
    for (size_t i = 0; i < BXC_COUNT(names); i++) {
        if (length == strlen(names[i]) && _strnicmp(name, names[i], length) == 0)
            return true;
    }
    return length == 4 && isdigit((unsigned char)name[3]) &&
           (_strnicmp(name, "COM", 3) == 0 || _strnicmp(name, "LPT", 3) == 0);
}

/* Merely opening a serial port disturbs what is on it, so a device is known by its name. */
static bool is_device(const char *path)
{
    return (strspn(path, bxc_path_separators) == 2 && path[2] == '.') ||
           bxc_path_is_reserved(bxc_path_base(path));
}

int bxc_disk_descriptor(const char *path)
{
    return strcmp(path, "-") == 0 ? STDOUT_FILENO : -1;
}

/* INVALID_HANDLE_VALUE sets errno. */
static HANDLE open_handle(const char *path, DWORD access, DWORD creation, DWORD flags)
{
    wchar_t *wide = bxc_widen(path);

    if (wide == nullptr)
        return INVALID_HANDLE_VALUE;

    HANDLE handle = CreateFileW(wide, access, SHARE_ALL, nullptr, creation, flags, nullptr);
    int failure = bxc_last_errno();
    free(wide);
    errno = failure;
    return handle;
}

/* A file or a folder, only to ask about it. */
static HANDLE open_to_ask(const char *path)
{
    return open_handle(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

/* A descriptor in binary mode, or -1 with errno set. */
static int open_file(const char *path, DWORD access, DWORD creation)
{
    HANDLE handle = open_handle(path, access, creation, FILE_ATTRIBUTE_NORMAL);

    if (handle == INVALID_HANDLE_VALUE) {
        int failure = errno;

        errno = bxc_disk_is_folder(path) ? EISDIR : failure;
        return -1;
    }

    int fd = _open_osfhandle((intptr_t)handle, _O_BINARY);
    if (fd < 0)
        CloseHandle(handle);
    return fd;
}

/* Takes the \\?\ off C:\signs or UNC\server\signs, and turns the backslashes. */
static char *plain_path(wchar_t *wide)
{
    struct bxc_buffer path = {};
    bool is_shared = wcsncmp(wide, L"\\\\?\\UNC\\", 8) == 0;

    wide += is_shared ? 7 : 4;
    for (wchar_t *at = wide; (at = wcschr(at, L'\\')) != nullptr;)
        *at = L'/';
    bxc_put_text(&path, is_shared ? "/" : "");
    bxc_put_narrow(&path, CP_UTF8, wide, wcslen(wide));

    char *copy = path.failed ? nullptr : strdup(bxc_buffer_text(&path));
    bxc_buffer_clear(&path);
    errno = ENOMEM;
    return copy;
}

char *bxc_disk_real_path(const char *path)
{
    wchar_t real[MOST_UNITS];

    errno = ENODEV;

    HANDLE handle = is_device(path) ? INVALID_HANDLE_VALUE : open_to_ask(path);
    if (handle == INVALID_HANDLE_VALUE)
        return nullptr;

    DWORD count = GetFinalPathNameByHandleW(handle, real, MOST_UNITS, VOLUME_NAME_DOS);
    int failure = count == 0 ? bxc_last_errno() : ENAMETOOLONG;
    CloseHandle(handle);
    errno = failure;
    return count > 0 && count < MOST_UNITS ? plain_path(real) : nullptr;
}

/* Where the code page lacks a character of the name, the short name may do, which is ASCII. */
const char *bxc_disk_library_path(struct bxc_arena *arena, const char *path)
{
    struct bxc_buffer narrow = {};
    wchar_t short_name[MOST_UNITS];
    wchar_t *wide = bxc_widen(path);

    if (wide == nullptr)
        return nullptr;
    if (!bxc_put_narrow(&narrow, GetACP(), wide, wcslen(wide))) {
        DWORD count = GetShortPathNameW(wide, short_name, MOST_UNITS);

        bxc_buffer_truncate(&narrow, 0);
        bxc_put_narrow(&narrow, GetACP(), short_name, count < MOST_UNITS ? count : 0);
    }
    free(wide);
    path = (const char *)bxc_arena_keep(arena, &narrow).data;
    return arena->failed ? nullptr : path;
}

/* Windows counts tenths of a microsecond from 1601. */
static int64_t nanoseconds(FILETIME time)
{
    const uint64_t before_1970 = UINT64_C(116444736000000000);

    return (int64_t)((((uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime) - before_1970) *
                     100);
}

int bxc_disk_examine(const char *path, struct bxc_disk_info *info)
{
    BY_HANDLE_FILE_INFORMATION found;

    *info = (struct bxc_disk_info){};
    if (is_device(path)) {
        info->kind = BXC_DISK_DEVICE;
        return 0;
    }

    HANDLE handle = open_to_ask(path);
    if (handle == INVALID_HANDLE_VALUE)
        return errno;

    int failure = GetFileInformationByHandle(handle, &found) ? 0 : bxc_last_errno();
    CloseHandle(handle);
    if (failure != 0)
        return failure;
    *info = (struct bxc_disk_info){
        .kind = found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? BXC_DISK_FOLDER : BXC_DISK_FILE,
        .size_bytes = (uint64_t)found.nFileSizeHigh << 32 | found.nFileSizeLow,
        .volume = found.dwVolumeSerialNumber,
        .number = (uint64_t)found.nFileIndexHigh << 32 | found.nFileIndexLow,
        .written_ns = nanoseconds(found.ftLastWriteTime),
        .changed_ns = nanoseconds(found.ftLastWriteTime),
    };
    return 0;
}

/* ---- Reading */

static int check_access(const char *path, DWORD access)
{
    HANDLE handle = open_handle(path, access, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);

    if (handle == INVALID_HANDLE_VALUE)
        return errno;
    CloseHandle(handle);
    return 0;
}

int bxc_disk_check_readable(const char *path)
{
    return is_device(path) ? 0 : check_access(path, GENERIC_READ);
}

int bxc_disk_open_to_read(const char *path)
{
    return open_file(path, GENERIC_READ, OPEN_EXISTING);
}

/* ---- Writing. Each step returns 0 or an errno value. */

/* Writes a file from its start, cuts off whatever it had beyond that, and closes it. */
static int fill(int fd, struct bxc_bytes bytes)
{
    HANDLE handle = (HANDLE)_get_osfhandle(fd);
    int failure = bxc_disk_write_bytes(fd, bytes);

    if (failure == 0 && GetFileType(handle) == FILE_TYPE_DISK &&
        !(SetEndOfFile(handle) && FlushFileBuffers(handle)))
        failure = bxc_last_errno();
    close(fd);
    return failure;
}

int bxc_disk_write_in_place(const char *path, struct bxc_bytes bytes)
{
    int fd = bxc_disk_descriptor(path);

    if (fd >= 0)
        return bxc_disk_write_bytes(fd, bytes);
    fd = open_file(path, GENERIC_WRITE, OPEN_EXISTING);
    return fd < 0 ? errno : fill(fd, bytes);
}

/* The file itself is to be replaced, and not a link to it. */
static const char *follow_links(struct bxc_arena *arena, const char *path)
{
    char *real = bxc_disk_real_path(path);

    if (real != nullptr)
        path = bxc_arena_text(arena, bxc_bytes_of(real));
    free(real);
    return path;
}

int bxc_disk_stage(struct bxc_arena *arena, const struct bxc_output *output,
                   struct bxc_staged *staged)
{
    struct bxc_disk_info old;

    if (bxc_disk_is_stream(output->path))
        return 0;

    bool exists = bxc_disk_examine(output->path, &old) == 0;
    if (old.kind == BXC_DISK_FOLDER)
        return EISDIR;

    int failure = exists ? check_access(output->path, GENERIC_WRITE) : 0;
    if (failure != 0)
        return failure;
    staged->final = follow_links(arena, output->path);
    for (int i = 0; staged->final != nullptr && i < BXC_TEMPORARY_NAME_TRIES; i++) {
        const char *path = bxc_disk_temporary_name(arena, staged->final, i);
        int fd = path != nullptr ? open_file(path, GENERIC_WRITE, CREATE_NEW) : -1;

        if (fd >= 0) {
            staged->temporary = path;
            return fill(fd, output->bytes);
        }
        if (errno != EEXIST) /* in a read-only folder, a file is written in place */
            return exists && errno == EACCES ? 0 : errno;
    }
    return staged->final == nullptr ? ENOMEM : EEXIST;
}

/* The new file takes the old one's permissions, where the disk has such things. */
static void copy_permissions(const wchar_t *from, const wchar_t *to)
{
    alignas(SECURITY_DESCRIPTOR) char permissions[4096];
    DWORD size;

    if (GetFileSecurityW(from, DACL_SECURITY_INFORMATION, permissions, sizeof permissions, &size))
        SetFileSecurityW(to, DACL_SECURITY_INFORMATION, permissions);
}

/* A file cannot be renamed over while it is open, as it is for a moment to a virus scanner. */
static int replace(const wchar_t *from, const wchar_t *to)
{
    enum { TRIES = 20, PAUSE_MS = 50 };

    copy_permissions(to, from);
    for (int i = 1; !MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH);
         i++) {
        int failure = bxc_last_errno();

        if (i == TRIES || (failure != EACCES && failure != EBUSY))
            return failure;
        Sleep(PAUSE_MS);
    }
    return 0;
}

int bxc_disk_commit(struct bxc_staged *staged, struct bxc_bytes bytes)
{
    wchar_t *from = bxc_widen(staged->temporary);
    wchar_t *to = bxc_widen(staged->final);
    int failure = from != nullptr && to != nullptr ? replace(from, to) : ENOMEM;

    free(from);
    free(to);
    if (failure == 0)
        staged->temporary = nullptr;

    /* A program that keeps it open, as a viewer may, still lets it be written. */
    if ((failure == EACCES || failure == EBUSY) && bxc_disk_exists(staged->final))
        return bxc_disk_write_in_place(staged->final, bytes);
    return failure;
}

int bxc_disk_remove(const char *path)
{
    wchar_t *wide = bxc_widen(path);
    int failure = wide == nullptr ? ENOMEM : DeleteFileW(wide) ? 0 : bxc_last_errno();

    free(wide);
    return failure;
}

/* ---- Folders */

int bxc_disk_add_folder(const char *path)
{
    /* Asked to make a drive or a share that is there, Windows says that access is denied. */
    if (bxc_disk_exists(path))
        return EEXIST;

    wchar_t *wide = bxc_widen(path);
    int failure = wide == nullptr ? ENOMEM : CreateDirectoryW(wide, nullptr) ? 0 : bxc_last_errno();
    free(wide);
    return failure;
}

int bxc_disk_put_names(struct bxc_buffer *out, const char *path)
{
    struct bxc_arena arena = {};
    const char *pattern = bxc_path_join(&arena, path, "*");
    wchar_t *wide = pattern != nullptr ? bxc_widen(pattern) : nullptr;
    WIN32_FIND_DATAW entry;

    bxc_arena_clear(&arena);
    if (wide == nullptr)
        return ENOMEM;

    HANDLE search = FindFirstFileW(wide, &entry);
    for (bool more = search != INVALID_HANDLE_VALUE; more; more = FindNextFileW(search, &entry)) {
        if ((entry.dwFileAttributes & FILE_ATTRIBUTE_HIDDEN) == 0)
            bxc_put_narrow(out, CP_UTF8, entry.cFileName, wcslen(entry.cFileName) + 1);
    }

    /* The root of an empty drive has not even "." in it. */
    bool ended = GetLastError() == ERROR_NO_MORE_FILES || GetLastError() == ERROR_FILE_NOT_FOUND;
    int failure = ended ? 0 : bxc_last_errno();
    if (search != INVALID_HANDLE_VALUE)
        FindClose(search);
    free(wide);
    return failure;
}
