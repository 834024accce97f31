/* What compiled content expects to find on its card. */
#ifndef BXC_FLEET_EXPECTATIONS_H
#define BXC_FLEET_EXPECTATIONS_H

#include "compiler/compile.h"
#include "uploader/survey.h"

/* Adds the fonts and pictures that a source uses and does not make, and its live areas. */
void bxc_expect_source(struct bxc_expectations *expected, const struct bxc_compiled *compiled);

/* Adds the fonts among the files, for a feed, which does not send them. */
void bxc_expect_fonts_of(struct bxc_expectations *expected, struct bxc_files files);

/* For when all of a sign's files are known: what they bring is not expected to be there already,
 * and their programs may need the clock. */
void bxc_expect_files(struct bxc_expectations *expected, struct bxc_files files);

/* Copies what a survey has found for `older`, if that expects the same files. Gives whether it
 * does.
 */
bool bxc_expect_as_found(struct bxc_expectations *expected, const struct bxc_expectations *older);

#endif
