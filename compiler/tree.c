#include "compiler/tree.h"

#include <string.h>

static const struct bxc_node *find(const struct bxc_node *node, const char *keyword)
{
    while (node != nullptr &&
           (node->keyword[0] != keyword[0] || strcmp(node->keyword, keyword) != 0))
        node = node->next;
    return node;
}

const struct bxc_node *bxc_node_first(const struct bxc_node *block, const char *keyword)
{
    return find(block->children, keyword);
}

const struct bxc_node *bxc_node_next(const struct bxc_node *node)
{
    return find(node->next, node->keyword);
}

bool bxc_node_may_have(const struct bxc_node *block, const char *keyword)
{
    const struct bxc_node *when = bxc_node_first(block, "when");

    while (when != nullptr && bxc_node_first(when, keyword) == nullptr)
        when = bxc_node_next(when);
    return when != nullptr || bxc_node_first(block, keyword) != nullptr;
}

bool bxc_node_is_text(const struct bxc_node *node)
{
    return strcmp(node->keyword, "text") == 0 || strcmp(node->keyword, "speak") == 0;
}

size_t bxc_node_count(const struct bxc_node *block, const char *keyword)
{
    size_t count = 0;

    for (const struct bxc_node *at = bxc_node_first(block, keyword); at != nullptr;
         at = bxc_node_next(at))
        count++;
    return count;
}

size_t bxc_node_argument_count(const struct bxc_node *node)
{
    size_t count = 0;

    for (const struct bxc_argument *at = node->arguments; at != nullptr; at = at->next)
        count++;
    return count;
}

struct bxc_place bxc_node_value_place(const struct bxc_node *node)
{
    struct bxc_place place = node->arguments != nullptr ? node->arguments->place : node->place;

    for (const struct bxc_argument *last = node->arguments; last != nullptr; last = last->next)
        place.size = last->place.offset + last->place.size - place.offset;
    return place;
}

struct bxc_place bxc_node_place_of(const struct bxc_node *block, const char *keyword)
{
    const struct bxc_node *node = bxc_node_first(block, keyword);

    return node != nullptr ? bxc_node_value_place(node) : block->place;
}
