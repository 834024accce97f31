/* Card text: single- and double-byte characters mixed with the card's backslash escapes. */
#ifndef BXC_FORMATS_TEXT_H
#define BXC_FORMATS_TEXT_H

#include "formats/file.h"
#include "formats/model.h"

enum { BXC_PICTURE_NAME_SIZE = 8 };

enum bxc_text_kind {
    BXC_TEXT_CHARACTER,
    BXC_TEXT_NEWLINE,     /* \n */
    BXC_TEXT_FONT,        /* \FO000 */
    BXC_TEXT_COLOR,       /* \C1 */
    BXC_TEXT_PICTURE,     /* \T000star| */
    BXC_TEXT_CLOCK,       /* \DH */
    BXC_TEXT_TEMPERATURE, /* \WC01 */
    BXC_TEXT_BAD,         /* a broken escape or half a character */
};

struct bxc_text_item {
    enum bxc_text_kind kind;
    struct bxc_bytes bytes;   /* all of the item; never empty */
    uint16_t code;            /* character: above FF if double-byte */
    struct bxc_name file;     /* font or picture: O000, T000 */
    struct bxc_bytes picture; /* picture: its name */
    enum bxc_color color;
    char field;          /* clock: Y, L (month), D, W (weekday), H, M or S; temperature: C or F */
    uint8_t decimals;    /* temperature */
    const char *problem; /* bad: what is wrong and what was expected */
};

/* Takes the next item off the front of `text`; false at its end. A trail byte that looks like a
 * backslash or a bar stays with its character. */
bool bxc_text_next(struct bxc_bytes *text, struct bxc_text_item *item);

/* Appends \C and the colour's digit. */
void bxc_put_color_escape(struct bxc_buffer *out, enum bxc_color color);

#endif
