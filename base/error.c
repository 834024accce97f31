#include "base/error.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/message.h"
#include "base/system.h"

/* Sets the message to the formatted text, then ": " and `cause` if there is one. */
BXC_VPRINTF(3)
static void compose(struct bxc_error *error, const char *cause, const char *format, va_list args)
{
    char head[sizeof error->message];
    char whole[sizeof error->message];

    bxc_vmessage(head, sizeof head, format, args);
    if (cause[0] == '\0') {
        memcpy(error->message, head, sizeof head);
        return;
    }
    /* A very long place gives way, so that the cause is never the part that is cut. */
    int room = (int)sizeof error->message - 3 - (int)strlen(cause);
    bxc_message(whole, sizeof whole, "%.*s: %s", BXC_MAX(room, 64), head, cause);
    memcpy(error->message, whole, sizeof whole);
}

void bxc_error_set(struct bxc_error *error, enum bxc_status status, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    compose(error, "", format, args);
    va_end(args);
    error->status = status;
}

void bxc_error_set_errno(struct bxc_error *error, enum bxc_status status, int errno_value,
                         const char *format, ...)
{
    char cause[128];
    va_list args;

    if (!bxc_errno_words(errno_value, cause, sizeof cause))
        bxc_message(cause, sizeof cause, "error %d", errno_value);
    cause[0] = (char)tolower((unsigned char)cause[0]);
    va_start(args, format);
    compose(error, _(cause), format, args);
    va_end(args);
    error->status = status;
}

enum bxc_status bxc_error_prefix(struct bxc_error *error, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    compose(error, error->message, format, args);
    va_end(args);
    return error->status;
}

void bxc_warn(struct bxc_warner warner, const char *format, ...)
{
    char message[1024];
    va_list args;

    va_start(args, format);
    bxc_vmessage(message, sizeof message, format, args);
    va_end(args);
    if (warner.warn != nullptr)
        warner.warn(warner.context, message);
}
