#include "fleet/input/spec.h"

#include <stdio.h>
#include <string.h>

#include "base/words.h"

enum { LINES = -1, MQTT = -2, MQTTS = -3 };

static const struct bxc_word kinds[] = {
    {"mqtt", MQTT},
    {"mqtts", MQTTS},
    {"lines", LINES},
    {"yaohua", BXC_SCALE_YAOHUA},
    {"yaohua-reversed", BXC_SCALE_YAOHUA_REVERSED},
    {"yaohua-plain", BXC_SCALE_YAOHUA_PLAIN},
    {"toledo", BXC_SCALE_TOLEDO},
    {"scale", BXC_SCALE_LINE},
    {},
};

static enum bxc_status parse_target(const char *text, struct bxc_target *target,
                                    struct bxc_error *error)
{
    if (strncmp(text, "//", 2) == 0)
        return BXC_FAIL(error, BXC_BAD_USAGE, "expected HOST:PORT or /dev/ttyS1, with no '//'");
    if (bxc_target_parse(text, 0, target, error) != BXC_OK)
        return error->status = BXC_BAD_USAGE;
    if (target->kind == BXC_TARGET_SERIAL && target->baud == 0)
        target->baud = BXC_INPUT_DEFAULT_BAUD;
    if (target->kind != BXC_TARGET_SERIAL && target->port == 0)
        return BXC_FAIL(error, BXC_BAD_USAGE, "'%.60s' needs its port, as in HOST:PORT", text);
    return BXC_OK;
}

enum bxc_status bxc_input_spec_parse(const char *text, struct bxc_input_spec *spec,
                                     struct bxc_error *error)
{
    size_t size = strcspn(text, ":");
    char word[32];
    int kind;

    *spec = (struct bxc_input_spec){.kind = BXC_INPUT_MQTT};
    snprintf(word, sizeof word, "%.*s", (int)size, text);
    if (text[size] == '\0')
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "'%.60s' does not say what it sends; write an input as in "
                        "lines:/dev/ttyS1, toledo:HOST:PORT or mqtt://HOST/TOPIC",
                        text);
    if (bxc_word_parse(kinds, word, &kind, error) != BXC_OK)
        return error->status = BXC_BAD_USAGE;
    if (kind == MQTT || kind == MQTTS) {
        BXC_TRY(bxc_mqtt_url_parse(text, &spec->url, error));
        return bxc_topic_pattern_parse(spec->url.topic, &spec->pattern, error);
    }
    spec->kind = kind == LINES ? BXC_INPUT_LINES : BXC_INPUT_SCALE;
    if (kind != LINES)
        spec->format = (enum bxc_scale_format)kind;
    return parse_target(text + size + 1, &spec->target, error);
}
