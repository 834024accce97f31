#include "cli/render.h"

#include <inttypes.h>
#include <jansson.h>
#include <string.h>

#include "base/unicode.h"

enum { INDENT = 2, LONGEST_JOINED_ITEM = 24 };

static bool has_members(const struct bxc_report *node)
{
    return node->kind == BXC_REPORT_GROUP || node->kind == BXC_REPORT_LIST;
}

/* Whether the node takes lines of its own rather than the rest of its key's. */
static bool is_block(const struct bxc_report *node)
{
    for (const struct bxc_report *item = node->first; item != NULL; item = item->next) {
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
        bxc_put_text(out, node->number != 0 ? "yes" : "no");
    else if (node->first == NULL)
        bxc_put_text(out, "none");
    for (const struct bxc_report *item = node->first; item != NULL; item = item->next) {
        put_inline(out, item);
        bxc_put_text(out, item->next != NULL ? ", " : "");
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
    bxc_put_printable(out, bxc_bytes_of(member->key));
    for (size_t i = start; i < out->size; i++)
        out->data[i] = out->data[i] == '_' ? ' ' : out->data[i];
    if (is_block(member)) {
        bxc_put_text(out, ":\n");
        cli_put_table(out, member, indent + INDENT);
        return;
    }
    bxc_put_fill(out, ' ', key_width + 2 - bxc_display_width(bxc_bytes_of(member->key)));
    put_inline(out, member);
    bxc_put_u8(out, '\n');
}

void cli_put_table(struct bxc_buffer *out, const struct bxc_report *group, size_t indent)
{
    size_t key_width = 0;

    for (const struct bxc_report *node = group->first; node != NULL; node = node->next) {
        if (node->key != NULL && !is_block(node))
            key_width = BXC_MAX(key_width, bxc_display_width(bxc_bytes_of(node->key)));
    }
    for (const struct bxc_report *node = group->first; node != NULL; node = node->next) {
        if (node->key != NULL)
            put_member(out, node, indent, key_width);
        else
            put_item(out, node, indent);
    }
}

/* Jansson wants valid UTF-8 and escapes only the C0 controls, so the rest become U+FFFD. */
static json_t *json_of_text(struct bxc_bytes text)
{
    struct bxc_buffer valid = {0};

    for (size_t offset = 0; offset < text.size;) {
        uint32_t c;

        bxc_utf8_next(text, &offset, &c);
        bxc_put_utf8(&valid, c >= ' ' && bxc_is_control(c) ? BXC_REPLACEMENT_CHARACTER : c);
    }
    json_t *json = valid.failed ? NULL : json_stringn(bxc_buffer_text(&valid), valid.size);
    bxc_buffer_clear(&valid);
    return json;
}

static json_t *json_of(const struct bxc_report *node);

/* Takes over `json`; gives it back filled, or NULL. */
static json_t *add_members(json_t *json, const struct bxc_report *node)
{
    for (const struct bxc_report *member = node->first; member && json; member = member->next) {
        int failed = node->kind == BXC_REPORT_LIST
                         ? json_array_append_new(json, json_of(member))
                         : json_object_set_new(json, member->key, json_of(member));
        if (failed) {
            json_decref(json);
            return NULL;
        }
    }
    return json;
}

static json_t *json_of(const struct bxc_report *node)
{
    switch (node->kind) {
    case BXC_REPORT_GROUP:
        return add_members(json_object(), node);
    case BXC_REPORT_LIST:
        return add_members(json_array(), node);
    case BXC_REPORT_TEXT:
        return json_of_text(node->text);
    case BXC_REPORT_NUMBER:
        return json_integer(node->number);
    case BXC_REPORT_FLAG:
        return json_boolean(node->number);
    case BXC_REPORT_NONE:
        break;
    }
    return json_null();
}

static int put_chunk(const char *chunk, size_t size, void *out)
{
    bxc_put_bytes(out, (struct bxc_bytes){(const uint8_t *)chunk, size});
    return 0;
}

void cli_put_json(struct bxc_buffer *out, const struct bxc_report *group, bool ok,
                  const char *error_message)
{
    json_t *document = json_pack("{sb}", "ok", ok);

    if (!ok && error_message[0] != '\0')
        json_object_set_new(document, "error", json_of_text(bxc_bytes_of(error_message)));
    document = add_members(document, group);
    if (document == NULL || json_dump_callback(document, put_chunk, out, JSON_INDENT(INDENT)) != 0)
        out->failed = true;
    bxc_put_u8(out, '\n');
    json_decref(document);
}
