#include "fleet/feed_line.h"

#include <jansson.h>
#include <stdio.h>
#include <string.h>

#include "base/unicode.h"

enum { NUMBER_BYTES = 32 };

typedef void assign_function(void *context, const struct bxc_assignment *assignment);

/* Trims the text in place. */
static const char *trimmed(char *text)
{
    struct bxc_bytes bytes = bxc_trim(bxc_bytes_of(text));
    char *start = text + (bytes.data - (const uint8_t *)text);

    start[bytes.size] = '\0';
    return start;
}

static enum bxc_status parse_plain(char *line, assign_function *assign, void *context,
                                   struct bxc_error *error)
{
    char *equals = strchr(line, '=');

    if (equals == NULL && strstr(line, "＝") != NULL)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "expected name=value, with '=' for the full-width '＝'");
    if (equals == NULL)
        return BXC_FAIL(error, BXC_BAD_INPUT, "expected name=value or a JSON object, not '%.60s'",
                        line);
    *equals = '\0';

    /* The last colon, since a sign given with --to has one in its name. */
    char *colon = strrchr(line, ':');
    if (colon != NULL)
        *colon = '\0';

    struct bxc_assignment assignment = {
        .sign = colon != NULL ? trimmed(line) : NULL,
        .name = trimmed(colon != NULL ? colon + 1 : line),
        .value = bxc_bytes_of(equals + 1),
    };
    assign(context, &assignment);
    return BXC_OK;
}

/* What a JSON value shows as, or NULL for an object or an array. */
static const char *text_of(const json_t *value, char number[NUMBER_BYTES])
{
    if (json_is_integer(value))
        snprintf(number, NUMBER_BYTES, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        snprintf(number, NUMBER_BYTES, "%.15g", json_real_value(value));
    else if (json_is_boolean(value))
        return json_is_true(value) ? "true" : "false";
    else
        return json_is_null(value) ? "" : json_string_value(value);
    return number;
}

static enum bxc_status assign_members(json_t *object, assign_function *assign, void *context,
                                      struct bxc_error *error)
{
    const json_t *sign = json_object_get(object, "sign");
    char sign_number[NUMBER_BYTES];
    struct bxc_assignment assignment = {.sign = sign != NULL ? text_of(sign, sign_number) : NULL};

    if (sign != NULL && assignment.sign == NULL)
        return BXC_FAIL(error, BXC_BAD_INPUT, "\"sign\" must be the name of one sign");
    for (void *at = json_object_iter(object); at != NULL; at = json_object_iter_next(object, at)) {
        char number[NUMBER_BYTES];
        const char *text = text_of(json_object_iter_value(at), number);

        if (text == NULL || json_object_iter_value(at) == sign)
            continue; /* messages from a broker often carry nested details */
        assignment.name = json_object_iter_key(at);
        assignment.value = bxc_bytes_of(text);
        assign(context, &assignment);
    }
    return BXC_OK;
}

static enum bxc_status parse_json(const char *line, assign_function *assign, void *context,
                                  struct bxc_error *error)
{
    json_error_t problem;
    json_t *object = json_loads(line, 0, &problem);

    if (object == NULL)
        return BXC_FAIL(error, BXC_BAD_INPUT, "not JSON, at column %d: %s", problem.column,
                        problem.text);

    enum bxc_status status = assign_members(object, assign, context, error);
    json_decref(object);
    return status;
}

enum bxc_status bxc_feed_line_parse(char *line, assign_function *assign, void *context,
                                    struct bxc_error *error)
{
    line += strspn(line, " \t");
    if (line[0] == '\0' || (line[0] == '#' && strchr(line, '=') == NULL) ||
        strncmp(line, "# ", 2) == 0)
        return BXC_OK;
    if (line[0] == '{')
        return parse_json(line, assign, context, error);
    return parse_plain(line, assign, context, error);
}
