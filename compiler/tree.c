#include "compiler/tree.h"

#include <string.h>

const struct bxc_node *bxc_node_find(const struct bxc_node *node, const char *keyword)
{
    while (node != NULL && (node->keyword[0] != keyword[0] || strcmp(node->keyword, keyword) != 0))
        node = node->next;
    return node;
}

struct bxc_place bxc_node_value_place(const struct bxc_node *node)
{
    struct bxc_place place = node->arguments != NULL ? node->arguments->place : node->place;

    for (const struct bxc_argument *last = node->arguments; last != NULL; last = last->next)
        place.size = last->place.offset + last->place.size - place.offset;
    return place;
}

struct bxc_place bxc_node_place_of(const struct bxc_node *block, const char *keyword)
{
    const struct bxc_node *node = bxc_node_find(block->children, keyword);

    return node != NULL ? bxc_node_value_place(node) : block->place;
}
