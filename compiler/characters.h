/* What the values of a live area in a typeface may be spelt with, and drawing that as an alphabet.
 */
#ifndef BXC_COMPILER_CHARACTERS_H
#define BXC_COMPILER_CHARACTERS_H

#include "compiler/blocks.h"
#include "fontgen/typeface.h"

enum { BXC_LIVE_MAX_CHARACTERS = 4096 }; /* room for all the common hanzi */

struct bxc_repertoire {
    const struct bxc_typeface *typeface;
    struct bxc_place place;

    /* For each of the job's letters, whether it is left for the feed to spell: a value, or digits
     * and points that run on into one. The number as a whole can then be kept from being cut. */
    bool *in_value;

    const uint32_t *characters; /* in order, and in the source; none if the text has no value */
    size_t count;
    struct bxc_typeface_fit fit; /* at which they and the rest of the text all fit */
};

/* From the area's `characters`, its mark and the job's letters. False after an error. */
bool bxc_repertoire_read(struct bxc_pass *pass, const struct bxc_text_job *job,
                         const struct bxc_area_block *compiled, const struct bxc_typeface *typeface,
                         struct bxc_repertoire *repertoire);

/* Draws it in the colours that have a bit in the mask. Null after an error. */
const struct bxc_alphabet *bxc_repertoire_draw(struct bxc_pass *pass,
                                               const struct bxc_repertoire *repertoire,
                                               unsigned colors);

#endif
