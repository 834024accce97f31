/* An area's text on its way to the card, in two steps: templates and values become letters, and
 * letters become card text.
 *
 * Each letter remembers where it came from. That places diagnostics, and it keeps a value from ever
 * being read as anything but text. Both steps mend what they complain about and go on, because a
 * live feed must not stop. */
#ifndef BXC_COMPILER_LETTERS_H
#define BXC_COMPILER_LETTERS_H

#include "compiler/alphabet.h"
#include "compiler/setup.h"
#include "compiler/template.h"

enum bxc_origin {
    BXC_FROM_SOURCE,
    BXC_FROM_VALUE,   /* or its padding */
    BXC_FROM_MARK,    /* that stands for a number */
    BXC_FROM_STAND_IN /* for a live value, which is not known yet */
};

struct bxc_letter {
    const struct bxc_argument *argument;
    uint32_t start, size; /* in the argument's text: the letter itself, or its whole ${...} */
    uint32_t character;   /* 0 holds the place of an empty value */
    uint8_t origin;       /* enum bxc_origin */
    bool spare;           /* padding, without which the value reads the same */
    bool in_escape;       /* this and the next are set by encoding */
    uint32_t card_offset;
};

/* In place of a warning. */
enum { BXC_AN_ERROR = BXC_WARNING_COUNT };

enum { BXC_LONGEST_ESCAPE_LETTERS = 14 }; /* \T000, a name and a bar */

/* The fonts and colour in force. */
struct bxc_text_style {
    struct bxc_name narrow_font, wide_font;
    enum bxc_color color;
};

struct bxc_text_job {
    const struct bxc_setup *setup;
    struct bxc_codec *codec;
    struct bxc_buffer *letters; /* an array of struct bxc_letter */

    const struct bxc_variables *variables;
    bool stand_ins;       /* for every value, as wide as its width says or else one digit */
    bool shaped;          /* by a typeface, so that no character is two columns wide */
    bool card_only;       /* no typeface could help: speech, or a feed under way */
    size_t value_columns; /* that any one value may take */
    const char *mark;     /* for a number that is cut; or null */

    /* For a live area in a typeface: the pictures that stand for characters. Otherwise null. */
    const struct bxc_alphabet *alphabet;

    /* Only for live values: where each is rewritten, and the fonts that the text starts in. */
    struct bxc_buffer *live_value;
    struct bxc_name wide_font, k_font;

    /* `warning` is an enum bxc_warning or BXC_AN_ERROR. */
    void (*complain)(void *context, const struct bxc_letter *letter, int warning,
                     const char *message);
    /* Told of each font and library that draws something: a code, or 0 if it is not known. May be
     * null. */
    void (*use)(void *context, const struct bxc_letter *letter, struct bxc_name file,
                uint16_t code);
    void *context;
};

/* The letters so far, until the next is added. */
struct bxc_letter *bxc_letters_of(const struct bxc_text_job *job, size_t *count);

struct bxc_place bxc_letter_place(const struct bxc_letter *letter);

BXC_PRINTF(4)
void bxc_letter_complain(const struct bxc_text_job *job, const struct bxc_letter *letter,
                         int warning, const char *format, ...);

/* Says why the font has no code for the letter, and what would cure that. */
void bxc_letter_complain_of_lack(const struct bxc_text_job *job, const struct bxc_letter *letter,
                                 struct bxc_name wide_font);

/* Replaces the letters with those of the block's statements that have this keyword, a line each.
 * False, with no letters, if there are too many. */
bool bxc_letters_expand(const struct bxc_text_job *job, const struct bxc_node *block,
                        const char *keyword);

/* Whose strings an area says in words of its own: those of `speak`, or if it has none, of `text`.
 */
const char *bxc_spoken_keyword(const struct bxc_node *block);

/* Whether the letter is a digit, and whether it can be part of a number: a sign or a separator. */
bool bxc_letter_is_digit(const struct bxc_letter *letter);
bool bxc_letter_is_numeric(const struct bxc_letter *letter);

/* Whether the character, straight after digits and before `next`, makes them another number, as in
 * 12万, 12k or 12-. */
bool bxc_is_number_suffix(uint32_t character, uint32_t next);

/* Puts the job's mark in place of these letters, cut so that it is no wider than they were. */
void bxc_letters_mark(const struct bxc_text_job *job, size_t first, size_t count);

/* Takes a letter off the end of the mark that this one is in. False if it is as short as can be. */
bool bxc_letters_shorten_mark(const struct bxc_text_job *job, size_t at);

/* Removes a spare space, or a number's plus sign and leading zeros together. False if the letter is
 * not spare, or keeps two numbers apart. */
bool bxc_letters_shed(const struct bxc_text_job *job, size_t at);

/* Appends the letters as card text, which starts in the given style, and in any K font that the
 * escapes already in `out` have chosen. */
void bxc_letters_encode(const struct bxc_text_job *job, struct bxc_text_style style,
                        struct bxc_buffer *out);

struct bxc_escape {
    struct bxc_text_item item; /* points into `bytes`; BXC_TEXT_BAD is to be left out */
    uint8_t bytes[24];
};

/* Reads and checks the escape whose backslash is letter number `first`, and changes the style as it
 * says. Returns how many letters it took. */
size_t bxc_letters_take_escape(const struct bxc_text_job *job, size_t first,
                               struct bxc_text_style *style, struct bxc_escape *escape);

#endif
