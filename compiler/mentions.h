/* Which variables a source uses, known from its text alone, before any of them has a value. */
#ifndef BXC_COMPILER_MENTIONS_H
#define BXC_COMPILER_MENTIONS_H

#include "compiler/compile.h"

/* Whether ${name}, in any letter case, stands anywhere that such a build would look. */
bool bxc_source_mentions(const struct bxc_source *source, enum bxc_build build, const char *name);

#endif
