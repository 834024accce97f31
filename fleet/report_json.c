#include "fleet/report_json.h"

#include <jansson.h>

#include "base/unicode.h"

/* Jansson wants valid UTF-8 and escapes only the C0 controls, so the rest become U+FFFD. */
static json_t *json_of_text(struct bxc_bytes text)
{
    struct bxc_buffer valid = {};

    for (size_t offset = 0; offset < text.size;) {
        uint32_t c;

        bxc_utf8_next(text, &offset, &c);
        bxc_put_utf8(&valid, c >= ' ' && bxc_is_control(c) ? BXC_REPLACEMENT_CHARACTER : c);
    }
    json_t *json = valid.failed ? nullptr : json_stringn(bxc_buffer_text(&valid), valid.size);
    bxc_buffer_clear(&valid);
    return json;
}

static json_t *json_of(const struct bxc_report *node);

/* Takes over `json`; gives it back filled, or null. */
static json_t *add_members(json_t *json, const struct bxc_report *node)
{
    for (const struct bxc_report *member = node->first; member && json; member = member->next) {
        int failed = node->kind == BXC_REPORT_LIST
                         ? json_array_append_new(json, json_of(member))
                         : json_object_set_new(json, member->key, json_of(member));
        if (failed) {
            json_decref(json);
            return nullptr;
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

/* Takes over `json`, which is null if memory ran out. */
static void put_json(struct bxc_buffer *out, json_t *json, size_t indent)
{
    size_t flags = JSON_ENCODE_ANY | (indent > 0 ? JSON_INDENT(indent) : JSON_COMPACT);

    if (json == nullptr || json_dump_callback(json, put_chunk, out, flags) != 0)
        out->failed = true;
    json_decref(json);
}

void bxc_put_json(struct bxc_buffer *out, const struct bxc_report *node)
{
    put_json(out, node != nullptr && !node->arena->failed ? json_of(node) : nullptr, 0);
}

void bxc_put_json_outcome(struct bxc_buffer *out, const struct bxc_report *group, bool ok,
                          const char *error_message, size_t indent)
{
    json_t *document = json_pack("{sb}", "ok", ok);

    if (!ok && error_message[0] != '\0')
        json_object_set_new(document, "error", json_of_text(bxc_bytes_of(error_message)));
    put_json(out, group != nullptr ? add_members(document, group) : document, indent);
}
