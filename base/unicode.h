/* UTF-8 text: its characters, their width on a terminal, and making it safe to show. */
#ifndef BXC_BASE_UNICODE_H
#define BXC_BASE_UNICODE_H

#include "base/buffer.h"

enum { BXC_REPLACEMENT_CHARACTER = 0xFFFD };

/* Reads the character at *offset, which is inside the text, and steps past it. A byte that begins
 * no valid character is stepped over alone and gives false and U+FFFD. */
bool bxc_utf8_next(struct bxc_bytes text, size_t *offset, uint32_t *character);

void bxc_put_utf8(struct bxc_buffer *buffer, uint32_t character);

/* C0 and C1 controls, and the marks that reorder a line. */
bool bxc_is_control(uint32_t character);

/* The ASCII character that a full-width or typographic one stands for, or 0. */
char bxc_ascii_twin(uint32_t character);

/* Whether the character, or its ASCII twin, is one of these; and whether it is one of 0 to 9. */
bool bxc_is_among(uint32_t character, const char *characters);
bool bxc_is_digit(uint32_t character);

/* The text without the ASCII, no-break and ideographic spaces at its ends. */
struct bxc_bytes bxc_trim(struct bxc_bytes text);

/* Appends valid UTF-8 with no control characters: those and stray bytes become \xNN or \uNNNN.
 * Everything from a file or a device goes through here on its way to a terminal. */
void bxc_put_printable(struct bxc_buffer *buffer, struct bxc_bytes text);

/* The terminal columns that printable text takes: two for a hanzi, none for a combining mark. */
size_t bxc_display_width(struct bxc_bytes text);

#endif
