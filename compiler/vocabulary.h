/* The language's words, for an editor to complete and colour. They come from the tables by which
 * the compiler reads a source, so a new property is among them at once. */
#ifndef BXC_COMPILER_VOCABULARY_H
#define BXC_COMPILER_VOCABULARY_H

#include "base/report.h"

/* Adds the group "blocks", with a list for each kind of block, and "source" for what stands outside
 * all. An item has a "keyword", whether it opens a "block", an "example" if it takes a value, and
 * "values" if that is one of some words. */
void bxc_vocabulary_report(struct bxc_report *parent);

#endif
