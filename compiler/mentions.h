/* Which variables a source asks for. */
#ifndef BXC_COMPILER_MENTIONS_H
#define BXC_COMPILER_MENTIONS_H

#include "compiler/compile.h"
#include "compiler/tree.h"

enum bxc_mention {
    BXC_UNMENTIONED,
    BXC_OPTIONAL, /* only in conditions or with a default, where a blank value is in order */
    BXC_NEEDED,
};

/* Whether such a build leaves out a statement that is outside all blocks. */
bool bxc_build_skips(enum bxc_build build, const struct bxc_node *node);

/* How a name, in any letter case, is used in a statement and below it. */
enum bxc_mention bxc_node_mentions(const struct bxc_node *node, const char *name);

/* The same, wherever such a build would look. */
enum bxc_mention bxc_source_mentions(const struct bxc_source *source, enum bxc_build build,
                                     const char *name);

#endif
