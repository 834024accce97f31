/* The card's character sets: Unicode to codes and back, and a code's cell in a glyph table.
 *
 * A code is one byte below 80, or two bytes as lead << 8 | trail. */
#ifndef BXC_FORMATS_CHARSET_H
#define BXC_FORMATS_CHARSET_H

#include <iconv.h>

#include "base/words.h"

/* The values are those of a font file's encoding byte. */
enum bxc_charset { BXC_ASCII, BXC_GB2312, BXC_GBK };

extern const struct bxc_word bxc_charset_words[];

/* 256, 8,836 or 23,940. */
size_t bxc_charset_cell_count(enum bxc_charset charset);

/* False if the table has no cell for the code. */
bool bxc_charset_cell(enum bxc_charset charset, uint16_t code, size_t *cell);
uint16_t bxc_charset_code(enum bxc_charset charset, size_t cell);

/* Holds iconv descriptors, opened when first needed. Start from {}; use from one thread. */
struct bxc_codec {
    iconv_t converters[3][2]; /* by charset, then direction */
    bool tried[3][2];
    uint16_t *codes[3]; /* by charset, then character; only where iconv cannot encode */
};

void bxc_codec_clear(struct bxc_codec *codec);

/* Fails, naming the cause and the cure, if this system's iconv lacks the charset. Then no character
 * has a code, so ask this before blaming one. */
enum bxc_status bxc_charset_check(enum bxc_charset charset, struct bxc_error *error);

/* The code of a character in card text, or 0 if it has none. Printable ASCII is itself in every
 * charset. Both spellings of the middle dot and of the dash are accepted. */
uint16_t bxc_codec_encode(struct bxc_codec *codec, enum bxc_charset charset, uint32_t character);

/* The character of a code, or 0 for an unassigned or control code. For BXC_ASCII, the codes above
 * 7F are Windows-1252: an E font has cells for them, though card text cannot reach those. */
uint32_t bxc_codec_decode(struct bxc_codec *codec, enum bxc_charset charset, uint16_t code);

/* The other spelling of the same cell (U+00B7 and U+30FB; U+2014 and U+2015), or 0. */
uint32_t bxc_character_alias(uint32_t character);

/* A character that GB2312 has and that looks like this one, which it lacks (￥ for ¥), or 0. */
uint32_t bxc_character_twin(uint32_t character);

/* Appends a code's one or two bytes. */
void bxc_put_code(struct bxc_buffer *out, uint16_t code);

/* Appends GBK bytes as UTF-8, escapes untouched. A byte that is no character becomes \xNN. */
void bxc_put_decoded(struct bxc_buffer *out, struct bxc_codec *codec, struct bxc_bytes text);

#endif
