/* Card text: single- and double-byte characters mixed with the card's backslash escapes.
 *
 * From a \FKnnn to the next \FE or \FO, characters are UTF-16 instead, high byte first, while the
 * escapes stay one byte a letter. That is how the vendor's C# demo writes text for K fonts. */
#ifndef BXC_FORMATS_TEXT_H
#define BXC_FORMATS_TEXT_H

#include "formats/charset.h"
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
    bool utf16;               /* it is a K font's character, or half of one */
    uint32_t character;       /* that character; `code` has it too, or U+FFFD if it is too large */
    struct bxc_name file;     /* font or picture: O000, T000 */
    struct bxc_bytes picture; /* picture: its name */
    enum bxc_color color;
    char field;          /* clock: Y, L (month), D, W (weekday), H, M or S; temperature: C or F */
    uint8_t decimals;    /* temperature */
    const char *problem; /* bad: what is wrong and what was expected */
};

/* A place in a text. Start from {.rest = text}. */
struct bxc_text_reader {
    struct bxc_bytes rest;
    struct bxc_name k_font; /* the one in force, or empty */
};

/* Takes the next item; false at the text's end. A trail byte that looks like a backslash or a bar
 * stays with its character. */
bool bxc_text_read(struct bxc_text_reader *text, struct bxc_text_item *item);

/* The same for bytes that no K font has a part in, such as a picture's name or a single escape. */
bool bxc_text_next(struct bxc_bytes *text, struct bxc_text_item *item);

/* Keeps track of the K font in force, given each item in turn. */
void bxc_follow_k_font(struct bxc_name *k_font, const struct bxc_text_item *item);

/* The K font that is in force at the end of a text, or an empty name. */
struct bxc_name bxc_k_font_after(struct bxc_bytes text);

/* Why a K font's text cannot hold the character, as the end of a sentence about it; or null. */
const char *bxc_k_character_problem(uint32_t character);
void bxc_put_k_character(struct bxc_buffer *out, uint32_t character);

/* Like bxc_put_decoded(), for a whole text, which may use K fonts. */
void bxc_put_decoded_text(struct bxc_buffer *out, struct bxc_codec *codec, struct bxc_bytes text);

/* Appends \C and the colour's digit. */
void bxc_put_color_escape(struct bxc_buffer *out, enum bxc_color color);

#endif
