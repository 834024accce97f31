/* Text for people: printf, with the format translated into the language in force.
 *
 * The arguments are always read and converted as the English format says, which the compiler has
 * checked. A translation only says where each one goes, in order or as `%2$s`, so a wrong one can
 * garble a message but never crash. In a translation, no limit cuts a character in two, and a
 * string's width is in a terminal's columns. */
#ifndef BXC_BASE_MESSAGE_H
#define BXC_BASE_MESSAGE_H

#include "base/arena.h"

enum { BXC_MESSAGE_MAX_ARGUMENTS = 24 };

/* Like snprintf(), and they return the length that the whole message has. */
BXC_PRINTF(3) size_t bxc_message(char *out, size_t size, const char *format, ...);
BXC_VPRINTF(3) size_t bxc_vmessage(char *out, size_t size, const char *format, va_list args);

/* The same with a translation that is given. */
BXC_VPRINTF(4)
size_t bxc_vmessage_as(char *out, size_t size, const char *translation, const char *format,
                       va_list args);

/* Like bxc_put_format() and bxc_arena_format(). */
BXC_PRINTF(2) void bxc_put_message(struct bxc_buffer *buffer, const char *format, ...);
BXC_VPRINTF(2) void bxc_put_vmessage(struct bxc_buffer *buffer, const char *format, va_list args);
BXC_PRINTF(2) char *bxc_arena_message(struct bxc_arena *arena, const char *format, ...);

/* Appends a translation whose arguments are text already. That of a `*` is null. */
void bxc_put_translation(struct bxc_buffer *buffer, const char *translation,
                         const char *const texts[], size_t count);

#endif
