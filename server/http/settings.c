#include "server/http/settings.h"

#include <jansson.h>
#include <string.h>

#define EXAMPLE "{\"power\": true, \"brightness\": 9}"

static enum bxc_status read_member(const char *name, const json_t *value,
                                   struct bxc_settings_change *change, struct bxc_error *error)
{
    if (strcmp(name, "power") == 0) {
        if (!json_is_boolean(value))
            return BXC_FAIL(error, BXC_BAD_INPUT, "power must be true or false");
        change->power = json_is_true(value);
        return BXC_OK;
    }
    if (strcmp(name, "brightness") == 0) {
        double level = json_number_value(value); /* some encoders write 9 as 9.0 */

        if (!json_is_number(value) || level < 0 || level > (double)BXC_MAX_BRIGHTNESS ||
            level != (int)level)
            return BXC_FAIL(error, BXC_BAD_INPUT, "brightness must be a whole number from 0 to %d",
                            BXC_MAX_BRIGHTNESS);
        change->brightness = (int)level;
        return BXC_OK;
    }
    return BXC_FAIL(error, BXC_BAD_INPUT, "'%.60s' is no setting; they are power and brightness",
                    name);
}

static enum bxc_status read_object(json_t *object, struct bxc_settings_change *change,
                                   struct bxc_error *error)
{
    if (json_object_size(object) == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the body must be an object such as %s", EXAMPLE);
    for (void *at = json_object_iter(object); at != nullptr; at = json_object_iter_next(object, at))
        BXC_TRY(read_member(json_object_iter_key(at), json_object_iter_value(at), change, error));
    return BXC_OK;
}

enum bxc_status bxc_settings_parse(struct bxc_bytes json, struct bxc_settings_change *change,
                                   struct bxc_error *error)
{
    json_error_t problem;
    json_t *object = json_loadb(json.size > 0 ? (const char *)json.data : "", json.size,
                                JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &problem);

    change->power = change->brightness = -1;
    if (object == nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the body is not JSON such as %s: %s", EXAMPLE,
                        problem.text);

    enum bxc_status status = read_object(object, change, error);
    json_decref(object);
    return status;
}
