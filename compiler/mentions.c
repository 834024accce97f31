#include "compiler/mentions.h"

#include <string.h>

#include "base/words.h"
#include "compiler/condition.h"
#include "compiler/source.h"
#include "compiler/template.h"

bool bxc_build_skips(enum bxc_build build, const struct bxc_node *node)
{
    return build == BXC_BUILD_LIVE &&
           (strcmp(node->keyword, "program") == 0 || strcmp(node->keyword, "config") == 0);
}

static enum bxc_mention own_mention(const struct bxc_node *node, const char *name)
{
    enum bxc_mention most = BXC_UNMENTIONED;
    struct bxc_segment segment;

    for (const struct bxc_clause *clause = node->clauses; clause != nullptr;
         clause = clause->next) {
        if (bxc_same_word(clause->name, name))
            most = BXC_OPTIONAL;
    }
    for (const struct bxc_argument *at = node->arguments; at != nullptr; at = at->next) {
        for (struct bxc_bytes rest = bxc_bytes_of(at->text);
             bxc_template_next(&rest, bxc_node_is_text(node), &segment);) {
            if (segment.name[0] != '\0' && bxc_same_word(segment.name, name))
                most = segment.has_default && most != BXC_NEEDED ? BXC_OPTIONAL : BXC_NEEDED;
        }
    }
    return most;
}

static enum bxc_mention mention(const struct bxc_node *node, enum bxc_build build, const char *name)
{
    if (!node->has_variables || bxc_build_skips(build, node))
        return BXC_UNMENTIONED;

    enum bxc_mention own = own_mention(node, name);
    enum bxc_mention most = own;
    for (const struct bxc_node *child = node->children; child != nullptr; child = child->next) {
        enum bxc_mention below = mention(child, build, name);

        most = BXC_MAX(most, below);
    }
    /* Inside `when note != ""`, a blank note is never shown. */
    return node->clauses != nullptr && own == BXC_OPTIONAL ? own : most;
}

enum bxc_mention bxc_node_mentions(const struct bxc_node *node, const char *name)
{
    return mention(node, BXC_BUILD_ALL, name);
}

enum bxc_mention bxc_source_mentions(const struct bxc_source *source, enum bxc_build build,
                                     const char *name)
{
    return mention(&source->root, build, name);
}
