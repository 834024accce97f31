/* How library code fails: it returns a status and leaves the detail in the caller's error.
 * The calls here translate their formats, as those of base/message.h do. */
#ifndef BXC_BASE_ERROR_H
#define BXC_BASE_ERROR_H

#include "base/bytes.h"
#include "base/locale.h"

enum bxc_status {
    BXC_OK,
    BXC_BAD_INPUT,     /* a file or a value is wrong */
    BXC_BAD_USAGE,     /* the command line or the call is wrong */
    BXC_DEVICE_FAILED, /* a device refused or could not be reached */
    BXC_SYSTEM_FAILED, /* no memory, a full disk and the like */
};

/* The message is lower case with no full stop, and names the place, then the cause. It may quote
 * untrusted bytes, so whoever shows it passes it through bxc_put_printable(). */
struct bxc_error {
    enum bxc_status status;
    char message[512];
};

/* Records a failure. The arguments may include the error's present message. */
BXC_PRINTF(3)
void bxc_error_set(struct bxc_error *error, enum bxc_status status, const char *format, ...);

/* Records "<message>: <the words for errno_value>". */
BXC_PRINTF(4)
void bxc_error_set_errno(struct bxc_error *error, enum bxc_status status, int errno_value,
                         const char *format, ...);

/* Puts "<place>: " before the message and returns the error's status. */
BXC_PRINTF(2) enum bxc_status bxc_error_prefix(struct bxc_error *error, const char *format, ...);

/* Where library code tells of something that is no failure. Messages are like an error's. */
struct bxc_warner {
    void (*warn)(void *context, const char *message); /* null drops them */
    void *context;
};

BXC_PRINTF(2) void bxc_warn(struct bxc_warner warner, const char *format, ...);

/* `return BXC_FAIL(...)`. Macros, so that static analysis sees which status comes back. */
#define BXC_FAIL(error, status, ...) \
    (bxc_error_set((error), (status), __VA_ARGS__), (enum bxc_status)(status))
#define BXC_FAIL_ERRNO(error, status, ...) \
    (bxc_error_set_errno((error), (status), __VA_ARGS__), (enum bxc_status)(status))
#define BXC_NO_MEMORY(error) BXC_FAIL((error), BXC_SYSTEM_FAILED, "out of memory")

/* Returns a failed call's status. Only for functions that hold nothing to release. */
#define BXC_TRY(call) \
    do { \
        enum bxc_status tried_ = (call); \
        if (tried_ != BXC_OK) \
            return tried_; \
    } while (0)

#endif
