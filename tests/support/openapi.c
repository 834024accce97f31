#include "tests/support/openapi.h"

#include <ctype.h>
#include <string.h>

json_t *openapi_document(void)
{
    static json_t *document;

    if (document == nullptr)
        document = json_load_file("server/http/openapi.json", JSON_REJECT_DUPLICATES, nullptr);
    assert_non_null(document);
    return document;
}

json_t *openapi_operation(const char *method, const char *path)
{
    char *key = bxc_arena_text(test_arena(), bxc_bytes_of(method));

    for (char *c = key; *c != '\0'; c++)
        *c = (char)tolower(*c);
    return json_object_get(json_object_get(json_object_get(openapi_document(), "paths"), path),
                           key);
}

static const char *text_of(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static const json_t *resolved(const json_t *node)
{
    const char *reference = text_of(node, "$ref");

    if (reference == nullptr)
        return node;

    char *rest = bxc_arena_text(test_arena(), bxc_bytes_of(reference + strlen("#/")));
    for (node = openapi_document(); rest != nullptr;)
        node = json_object_get(node, strsep(&rest, "/"));
    assert_non_null(node);
    return node;
}

static const char *type_of(const json_t *value)
{
    static const char *const names[] = {
        [JSON_OBJECT] = "object",   [JSON_ARRAY] = "array", [JSON_STRING] = "string",
        [JSON_INTEGER] = "integer", [JSON_REAL] = "number", [JSON_TRUE] = "boolean",
        [JSON_FALSE] = "boolean",   [JSON_NULL] = "null",
    };

    return names[json_typeof(value)];
}

static bool is_among(const json_t *value, const json_t *choices)
{
    for (size_t i = 0; i < json_array_size(choices); i++) {
        if (json_equal(value, json_array_get(choices, i)))
            return true;
    }
    return false;
}

static void check_value(json_t *value, const json_t *schema, const char *place);

static void check_members(json_t *object, const json_t *schema, const char *place)
{
    const json_t *required = json_object_get(schema, "required");
    const json_t *properties = json_object_get(schema, "properties");
    const json_t *others = json_object_get(schema, "additionalProperties");

    for (size_t i = 0; i < json_array_size(required); i++) {
        const char *key = json_string_value(json_array_get(required, i));

        if (json_object_get(object, key) == nullptr)
            fail_msg("%s lacks %s", place, key);
    }
    if (json_is_true(others))
        return;
    for (void *at = json_object_iter(object); at != nullptr;
         at = json_object_iter_next(object, at)) {
        const char *key = json_object_iter_key(at);
        const json_t *own = json_object_get(properties, key);

        if (own == nullptr && !json_is_object(others))
            fail_msg("%s.%s is not described", place, key);
        check_value(json_object_iter_value(at), own != nullptr ? own : others,
                    formatted("%s.%s", place, key));
    }
}

static void check_value(json_t *value, const json_t *schema, const char *place)
{
    schema = resolved(schema);
    if (json_is_null(value) && json_is_true(json_object_get(schema, "nullable")))
        return;
    if (strcmp(type_of(value), text_of(schema, "type")) != 0)
        fail_msg("%s is %s, and not %s", place, type_of(value), text_of(schema, "type"));

    const json_t *choices = json_object_get(schema, "enum");
    if (choices != nullptr && !is_among(value, choices))
        fail_msg("%s is none of its listed values", place);
    if (json_is_object(value))
        check_members(value, schema, place);
    for (size_t i = 0; i < json_array_size(value); i++)
        check_value(json_array_get(value, i), json_object_get(schema, "items"), place);
}

void openapi_check(const json_t *operation, struct http_reply reply)
{
    const json_t *responses = json_object_get(operation, "responses");
    const char *status = formatted("%d", reply.status);
    const json_t *response = resolved(json_object_get(responses, status));
    const char *type = http_header(reply, "Content-Type");

    if (response == nullptr) {
        response = resolved(json_object_get(responses, "default"));
        assert_contains(text_of(response, "description"), status);
    }

    const json_t *content = json_object_get(json_object_get(response, "content"),
                                            formatted("%.*s", (int)strcspn(type, ";"), type));
    if (content == nullptr)
        fail_msg("%s has no %s as %s", text_of(operation, "operationId"), status, type);
    if (strcmp(type, "application/json") != 0)
        return;

    json_t *body = json_loads(reply.body, JSON_REJECT_DUPLICATES, nullptr);
    assert_non_null(body);
    check_value(body, json_object_get(content, "schema"), text_of(operation, "operationId"));
    json_decref(body);
}
