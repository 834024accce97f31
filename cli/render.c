#include "cli/render.h"

#include <inttypes.h>
#include <string.h>

#include "base/unicode.h"
#include "fleet/report_json.h"

enum { INDENT = 2, LONGEST_JOINED_ITEM = 24 };

static bool has_members(const struct bxc_report *node)
{
    return node->kind == BXC_REPORT_GROUP || node->kind == BXC_REPORT_LIST;
}

/* Whether the node takes lines of its own rather than the rest of its key's. */
static bool is_block(const struct bxc_report *node)
{
    for (const struct bxc_report *item = node->first; item != nullptr; item = item->next) {
        if (node->kind == BXC_REPORT_GROUP || has_members(item) ||
            item->text.size > LONGEST_JOINED_ITEM)
            return true;
    }
    return false;
}

static void put_inline(struct bxc_buffer *out, const struct bxc_report *node)
{
    if (node->kind == BXC_REPORT_TEXT || node->text.size > 0) {
        bxc_put_printable(out, node->text);
        return;
    }
    if (node->kind == BXC_REPORT_NUMBER)
        bxc_put_format(out, "%" PRId64, node->number);
    else if (node->kind == BXC_REPORT_FLAG)
        bxc_put_text(out, node->number != 0 ? _("yes") : _("no"));
    else if (node->first == nullptr)
        bxc_put_text(out, _("none"));
    for (const struct bxc_report *item = node->first; item != nullptr; item = item->next) {
        put_inline(out, item);
        bxc_put_text(out, item->next != nullptr ? ", " : "");
    }
}

/* Each item of a list starts with a dash. */
static void put_item(struct bxc_buffer *out, const struct bxc_report *item, size_t indent)
{
    size_t start = out->size;

    if (is_block(item)) {
        cli_put_table(out, item, indent + INDENT);
    } else {
        bxc_put_fill(out, ' ', indent + INDENT);
        put_inline(out, item);
        bxc_put_u8(out, '\n');
    }
    if (!out->failed)
        out->data[start + indent] = '-';
}

static void put_member(struct bxc_buffer *out, const struct bxc_report *member, size_t indent,
                       size_t key_width)
{
    size_t start = out->size;

    bxc_put_fill(out, ' ', indent);
    bxc_put_printable(out, bxc_bytes_of(_(member->key)));
    for (size_t i = start; i < out->size; i++)
        out->data[i] = out->data[i] == '_' ? ' ' : out->data[i];
    if (is_block(member)) {
        bxc_put_text(out, ":\n");
        cli_put_table(out, member, indent + INDENT);
        return;
    }
    bxc_put_fill(out, ' ', key_width + 2 - bxc_display_width(bxc_bytes_of(_(member->key))));
    put_inline(out, member);
    bxc_put_u8(out, '\n');
}

void cli_put_table(struct bxc_buffer *out, const struct bxc_report *group, size_t indent)
{
    size_t key_width = 0;

    for (const struct bxc_report *node = group->first; node != nullptr; node = node->next) {
        if (node->key != nullptr && !is_block(node))
            key_width = BXC_MAX(key_width, bxc_display_width(bxc_bytes_of(_(node->key))));
    }
    for (const struct bxc_report *node = group->first; node != nullptr; node = node->next) {
        if (node->key != nullptr)
            put_member(out, node, indent, key_width);
        else
            put_item(out, node, indent);
    }
}

void cli_put_json(struct bxc_buffer *out, const struct bxc_report *group, bool ok,
                  const char *error_message)
{
    bxc_put_json_outcome(out, group, ok, error_message, INDENT);
    bxc_put_u8(out, '\n');
}
