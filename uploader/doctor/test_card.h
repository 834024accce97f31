/* The doctor's scratch files, and the numbered test cards that it shows with them: the things that
 * only a person in front of the sign can settle. */
#ifndef BXC_UPLOADER_DOCTOR_TEST_CARD_H
#define BXC_UPLOADER_DOCTOR_TEST_CARD_H

#include "formats/program.h"

enum { BXC_TEST_CARD_WIDTH_PX = 32, BXC_TEST_CARD_HEIGHT_PX = 16, BXC_TEST_CARD_ID = 0 };

enum bxc_scratch_id {
    BXC_SCRATCH_PROGRAM,
    BXC_SCRATCH_FONT,
    BXC_SCRATCH_PICTURES,
    BXC_SCRATCH_COUNT,
};

/* Each appends a whole file, in the SDK's dialect. The program is blank, and its hours take in
 * `now` or leave it out. The font is 8x16, with the digits and a solid block for '#'. */
void bxc_put_test_program(struct bxc_buffer *out, struct bxc_name name, struct bxc_time now,
                          bool plays_now);
void bxc_put_test_font(struct bxc_buffer *out, struct bxc_name name);
void bxc_put_test_pictures(struct bxc_buffer *out, struct bxc_name name, enum bxc_colors colors);

enum bxc_question_id {
    BXC_ASK_DIGITS,
    BXC_ASK_COLORS,
    BXC_ASK_PICTURE,
    BXC_ASK_UNITS,
    BXC_ASK_WRAPPING,
    BXC_ASK_YEAR,
    BXC_ASK_MOVING,
    BXC_QUESTION_COUNT,
};

struct bxc_choice {
    const char *key; /* in a report; null ends the list */
    const char *words;
    const char *advice;     /* null if the card does as we expect */
    enum bxc_colors colors; /* that it shows the panel to have, or 0 */
};

struct bxc_question {
    const char *key;
    const char *words;
    const char *text; /* card text, after the font */
    uint16_t x_px, width_px;
    bool has_picture; /* it follows the text */
    bool moves;       /* the area is first shown at the left edge, and then sent to its place */
    struct bxc_choice choices[5];
};

extern const struct bxc_question bxc_questions[BXC_QUESTION_COUNT];

struct bxc_test_kit {
    struct bxc_file font, pictures;
};

/* The live area that is a question's test card. Its text is in the arena. */
struct bxc_area bxc_test_area(enum bxc_question_id id, struct bxc_test_kit kit,
                              struct bxc_arena *arena);

#endif
