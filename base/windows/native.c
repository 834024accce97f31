#include "base/windows/native.h"

#include <errno.h>
#include <stdlib.h>

wchar_t *bxc_widen(const char *text)
{
    bool is_utf8 = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, nullptr, 0) > 0;
    UINT code_page = is_utf8 ? CP_UTF8 : CP_ACP;
    int count = MultiByteToWideChar(code_page, 0, text, -1, nullptr, 0);
    wchar_t *wide = calloc((size_t)count + 1, sizeof *wide);

    if (wide == nullptr)
        errno = ENOMEM;
    else
        MultiByteToWideChar(code_page, 0, text, -1, wide, count);
    return wide;
}

bool bxc_put_narrow(struct bxc_buffer *out, UINT code_page, const wchar_t *text, size_t count)
{
    enum { MOST_BYTES_A_UNIT = 4 };
    bool lacks_nothing = code_page == CP_UTF8;
    char *narrow = malloc(MOST_BYTES_A_UNIT * count + 1);
    BOOL replaced = FALSE;

    if (narrow == nullptr) {
        out->failed = true;
        return false;
    }

    int size = WideCharToMultiByte(code_page, lacks_nothing ? 0 : WC_NO_BEST_FIT_CHARS, text,
                                   (int)count, narrow, (int)(MOST_BYTES_A_UNIT * count), nullptr,
                                   lacks_nothing ? nullptr : &replaced);
    bxc_put_bytes(out, (struct bxc_bytes){(const uint8_t *)narrow, (size_t)size});
    free(narrow);
    return !replaced && (size > 0 || count == 0);
}

int bxc_last_errno(void)
{
    static const struct {
        DWORD code;
        int errno_value;
    } meanings[] = {
        {ERROR_FILE_NOT_FOUND, ENOENT},      {ERROR_PATH_NOT_FOUND, ENOENT},
        {ERROR_INVALID_DRIVE, ENOENT},       {ERROR_BAD_NETPATH, ENOENT},
        {ERROR_BAD_NET_NAME, ENOENT},        {ERROR_NOT_READY, ENODEV},
        {ERROR_INVALID_NAME, EINVAL},        {ERROR_BAD_PATHNAME, EINVAL},
        {ERROR_DIRECTORY, ENOTDIR},          {ERROR_ACCESS_DENIED, EACCES},
        {ERROR_WRITE_PROTECT, EROFS},        {ERROR_SHARING_VIOLATION, EBUSY},
        {ERROR_LOCK_VIOLATION, EBUSY},       {ERROR_USER_MAPPED_FILE, EBUSY},
        {ERROR_FILE_EXISTS, EEXIST},         {ERROR_ALREADY_EXISTS, EEXIST},
        {ERROR_DISK_FULL, ENOSPC},           {ERROR_HANDLE_DISK_FULL, ENOSPC},
        {ERROR_NOT_ENOUGH_MEMORY, ENOMEM},   {ERROR_OUTOFMEMORY, ENOMEM},
        {ERROR_TOO_MANY_OPEN_FILES, EMFILE}, {ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG},
        {ERROR_INVALID_HANDLE, EBADF},       {ERROR_OPERATION_ABORTED, EINTR},
    };
    DWORD code = GetLastError();

    for (size_t i = 0; i < BXC_COUNT(meanings); i++) {
        if (meanings[i].code == code)
            return meanings[i].errno_value;
    }
    return EIO;
}
