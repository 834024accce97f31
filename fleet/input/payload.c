#include "fleet/input/payload.h"

#include <string.h>

#include "base/encoding.h"
#include "fleet/feed_json.h"

/* Payloads are UTF-8 by custom, so only one that is not has its encoding guessed. Firmware often
 * sends the NUL of a C string, and a script its line end. */
static enum bxc_status decode(struct bxc_bytes payload, const char *encoding,
                              struct bxc_buffer *text, struct bxc_error *error)
{
    if (payload.size > BXC_FEED_MAX_MESSAGE_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the message is over the limit of %d bytes",
                        BXC_FEED_MAX_MESSAGE_BYTES);
    if (payload.size > 0 &&
        memchr(payload.data, 0, payload.size) == payload.data + payload.size - 1)
        payload.size--;

    enum bxc_status status =
        bxc_encoding_decode(payload, encoding ? encoding : "UTF-8", text, error);
    if (status == BXC_BAD_INPUT && encoding == nullptr) {
        bxc_buffer_truncate(text, 0);
        status = bxc_encoding_decode(payload, nullptr, text, error);
    }
    while (text->size > 0 && text->data[text->size - 1] == '\n')
        bxc_buffer_truncate(text, text->size - 1);
    return status;
}

static enum bxc_status assign_nested(struct bxc_intake *intake, struct bxc_assignment *assignment,
                                     const char *text, struct bxc_error *error)
{
    json_t *value = bxc_feed_json_parse(text, error);

    if (value == nullptr)
        return error->status;
    bxc_assignment_read(assignment, value);
    bxc_intake_assign(intake, assignment);
    json_decref(value);
    return BXC_OK;
}

/* The assignment has the sign and the name from the topic, either of which may be null. */
static enum bxc_status assign(struct bxc_intake *intake, struct bxc_assignment *assignment,
                              const char *text, struct bxc_error *error)
{
    char first = text[strspn(text, " \t\n")];

    if ((first == '{' || first == '[') && assignment->name != nullptr &&
        bxc_feed_sink_uses_members(intake->sink, assignment->name))
        return assign_nested(intake, assignment, text, error);
    if (first == '{')
        return bxc_feed_object_parse(text, assignment->sign, bxc_intake_assign, intake, error);
    if (assignment->name != nullptr) {
        assignment->value = bxc_bytes_of(text);
        assignment->missing = text[0] == '\0'; /* which is how a retained message is deleted */
        bxc_intake_assign(intake, assignment);
    } else if (first != '\0') {
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "expected a JSON object, not '%.60s'; a bare value needs {name} in the "
                        "input's topic",
                        text);
    }
    return BXC_OK;
}

/* Null for level 0. */
static const char *copy_level(struct bxc_buffer *copy, const char *topic, size_t level)
{
    if (level == 0)
        return nullptr;
    bxc_put_bytes(copy, bxc_topic_level(topic, level));
    return bxc_buffer_text(copy);
}

void bxc_payload_take(struct bxc_intake *intake, const struct bxc_topic_pattern *pattern,
                      const char *topic, struct bxc_bytes payload, const char *encoding)
{
    struct bxc_buffer sign = {};
    struct bxc_buffer name = {};
    struct bxc_buffer text = {};
    struct bxc_assignment assignment = {
        .sign = copy_level(&sign, topic, pattern->sign_level),
        .name = copy_level(&name, topic, pattern->name_level),
    };
    struct bxc_error error;

    intake->topic = topic;
    if (decode(payload, encoding, &text, &error) != BXC_OK ||
        assign(intake, &assignment, bxc_buffer_text(&text), &error) != BXC_OK)
        bxc_intake_warn(intake, error.message);
    intake->topic = nullptr;
    bxc_buffer_clear(&sign);
    bxc_buffer_clear(&name);
    bxc_buffer_clear(&text);
}
