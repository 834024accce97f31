/* A live value, rewritten in characters that the card has.
 *
 * In a source, a character that the card lacks is an error for its author to mend. A feed has no
 * author at hand, so it gets the nearest thing that reads the same, and a warning. That is done
 * before the value's width is counted. */
#ifndef BXC_COMPILER_LIVE_VALUE_H
#define BXC_COMPILER_LIVE_VALUE_H

#include "compiler/letters.h"

/* Where a value is about to go. */
struct bxc_value_place {
    struct bxc_letter letter;  /* for warnings */
    struct bxc_name wide_font; /* an O font or a K font */
    size_t columns;            /* that it may take */
    bool within_number;        /* as after "12." or "12:", where its leading zeros count */
};

/* Leaves the text in job->live_value, with no control character and no backslash.
 *
 * A numeral has its sign moved up to its digits, and if it is too wide it loses its spaces, plus
 * sign and leading zeros. True if it is a numeral that can do without those. */
bool bxc_live_value_rewrite(const struct bxc_text_job *job, const struct bxc_value_place *place,
                            struct bxc_bytes value);

#endif
