#include "fleet/feed_line.h"

#include <string.h>

#include "base/unicode.h"
#include "base/words.h"
#include "fleet/feed_json.h"

/* Trims the text in place. */
static const char *trimmed(char *text)
{
    struct bxc_bytes bytes = bxc_trim(bxc_bytes_of(text));
    char *start = text + (bytes.data - (const uint8_t *)text);

    start[bytes.size] = '\0';
    return start;
}

static enum bxc_status parse_plain(char *line, bxc_assign_function *assign, void *context,
                                   struct bxc_error *error)
{
    char *equals = strchr(line, '=');

    if (equals == nullptr && strstr(line, "＝") != nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "expected name=value, with '=' for the full-width '＝'");
    if (equals == nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT, "expected name=value or a JSON object, not '%.60s'",
                        line);
    *equals = '\0';

    /* The last colon, since a sign given with --to has one in its name. */
    char *colon = strrchr(line, ':');
    if (colon != nullptr)
        *colon = '\0';

    struct bxc_assignment assignment = {
        .sign = colon != nullptr ? trimmed(line) : nullptr,
        .name = trimmed(colon != nullptr ? colon + 1 : line),
        .value = bxc_bytes_of(equals + 1),
    };
    assign(context, &assignment);
    return BXC_OK;
}

/* The old value would be stale, so one that cannot be shown is empty. */
void bxc_assignment_read(struct bxc_assignment *assignment, json_t *value)
{
    const char *text = json_is_string(value) ? json_string_value(value) : "";

    if (json_is_boolean(value))
        text = json_is_true(value) ? "true" : "false";
    assignment->value = bxc_bytes_of(text);
    assignment->problem = nullptr;
    assignment->nested = json_is_object(value) || json_is_array(value) ? value : nullptr;
    if (json_is_number(value))
        assignment->problem = _("NaN or infinite");
    else if (assignment->nested != nullptr)
        assignment->problem = _("an object or an array");
}

/* The member's key without the spaces round it, in the caller's buffer. */
static const char *name_of(void *member, struct bxc_buffer *name)
{
    bxc_buffer_truncate(name, 0);
    bxc_put_bytes(name, bxc_trim(bxc_bytes_of(json_object_iter_key(member))));
    return bxc_buffer_text(name);
}

/* Leaves the sign null if no member names one. */
static enum bxc_status find_sign(json_t *object, struct bxc_buffer *name, const char **sign,
                                 struct bxc_error *error)
{
    for (void *at = json_object_iter(object); at != nullptr;
         at = json_object_iter_next(object, at)) {
        struct bxc_assignment member;

        if (!bxc_same_word(name_of(at, name), "sign"))
            continue;
        bxc_assignment_read(&member, json_object_iter_value(at));
        if (member.problem != nullptr || *sign != nullptr)
            return BXC_FAIL(error, BXC_BAD_INPUT, "\"sign\" must be the name of one sign");
        *sign = (const char *)member.value.data;
    }
    return bxc_buffer_check(name, error);
}

static enum bxc_status assign_members(json_t *object, const char *addressee,
                                      struct bxc_buffer *name, bxc_assign_function *assign,
                                      void *context, struct bxc_error *error)
{
    struct bxc_assignment assignment = {};

    if (!json_is_object(object))
        return BXC_FAIL(error, BXC_BAD_INPUT, "expected a JSON object, not an array");
    BXC_TRY(find_sign(object, name, &assignment.sign, error));
    if (assignment.sign == nullptr)
        assignment.sign = addressee;
    else if (addressee != nullptr && !bxc_same_word(assignment.sign, addressee))
        return BXC_FAIL(error, BXC_BAD_INPUT, "it was sent to '%.60s', but its \"sign\" is '%.60s'",
                        addressee, assignment.sign);
    for (void *at = json_object_iter(object); at != nullptr;
         at = json_object_iter_next(object, at)) {
        assignment.name = name_of(at, name);
        bxc_assignment_read(&assignment, json_object_iter_value(at));
        if (!bxc_same_word(assignment.name, "sign"))
            assign(context, &assignment);
    }
    return BXC_OK;
}

enum bxc_status bxc_feed_object_parse(const char *text, const char *sign,
                                      bxc_assign_function *assign, void *context,
                                      struct bxc_error *error)
{
    json_t *object = bxc_feed_json_parse(text, error);
    struct bxc_buffer name = {};

    if (object == nullptr)
        return error->status;

    enum bxc_status status = assign_members(object, sign, &name, assign, context, error);
    bxc_buffer_clear(&name);
    json_decref(object);
    return status;
}

/* Spaces, and the bytes that frame a message on a serial line, such as STX and ETX. */
static bool is_framing(char byte)
{
    return byte != '\0' && (uint8_t)byte <= ' ';
}

enum bxc_status bxc_feed_line_parse(char *line, bxc_assign_function *assign, void *context,
                                    struct bxc_error *error)
{
    while (is_framing(line[0]))
        line++;
    if (line[0] == '\0' || (line[0] == '#' && strchr(line, '=') == nullptr) ||
        strncmp(line, "# ", 2) == 0)
        return BXC_OK;
    if (line[0] != '{')
        return parse_plain(line, assign, context, error);
    for (char *last = line + strlen(line) - 1; is_framing(*last); last--)
        *last = '\0';
    return bxc_feed_object_parse(line, nullptr, assign, context, error);
}
