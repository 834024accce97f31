#include "compiler/mentions.h"

#include <string.h>

#include "base/words.h"
#include "compiler/source.h"
#include "compiler/template.h"

static bool node_mentions(const struct bxc_node *node, const char *name)
{
    struct bxc_segment segment;

    for (const struct bxc_argument *at = node->arguments; at != NULL; at = at->next) {
        for (struct bxc_bytes rest = bxc_bytes_of(at->text);
             bxc_template_next(&rest, bxc_node_is_text(node), &segment);) {
            if (segment.name[0] != '\0' && bxc_same_word(segment.name, name))
                return true;
        }
    }
    for (const struct bxc_node *child = node->children; child != NULL; child = child->next) {
        if (child->has_variables && node_mentions(child, name))
            return true;
    }
    return false;
}

bool bxc_source_mentions(const struct bxc_source *source, enum bxc_build build, const char *name)
{
    for (const struct bxc_node *node = source->root.children; node != NULL; node = node->next) {
        bool skipped = build == BXC_BUILD_LIVE && (strcmp(node->keyword, "program") == 0 ||
                                                   strcmp(node->keyword, "config") == 0);

        if (!skipped && node->has_variables && node_mentions(node, name))
            return true;
    }
    return false;
}
