#include "fleet/input/mqtt_url.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/unicode.h"

enum { PLAIN_PORT = 1883, TLS_PORT = 8883 };

static bool starts_with(const char *text, const char *scheme)
{
    return strncasecmp(text, scheme, strlen(scheme)) == 0;
}

bool bxc_is_mqtt_url(const char *text)
{
    return starts_with(text, "mqtt://") || starts_with(text, "mqtts://");
}

/* A broker hangs up on anything else. */
static bool is_plain_text(const char *text)
{
    struct bxc_bytes bytes = bxc_bytes_of(text);
    uint32_t character;

    for (size_t offset = 0; offset < bytes.size;) {
        if (!bxc_utf8_next(bytes, &offset, &character) || bxc_is_control(character))
            return false;
    }
    return true;
}

static enum bxc_status fail_password(struct bxc_error *error)
{
    return BXC_FAIL(error, BXC_BAD_USAGE,
                    "a password goes in BXC_MQTT_PASSWORD, as others can read a command line");
}

/* [USER@]HOST[:PORT], which runs up to `end`. A user's name may have an @ of its own. */
static enum bxc_status parse_authority(const char *start, const char *end, struct bxc_mqtt_url *url,
                                       struct bxc_error *error)
{
    const char *host = end;
    char place[sizeof url->broker.place + 1];

    while (host > start && host[-1] != '@')
        host--;

    size_t user_size = host > start ? (size_t)(host - start) - 1 : 0;
    if (memchr(start, ':', user_size) != nullptr)
        return fail_password(error);
    if (user_size >= sizeof url->user)
        return BXC_FAIL(error, BXC_BAD_USAGE, "a user's name has at most %zu bytes",
                        sizeof url->user - 1);
    memcpy(url->user, start, user_size);
    snprintf(place, sizeof place, "%.*s", (int)(end - host), host);
    if (place[0] == '\0' || place[0] == '.')
        return BXC_FAIL(error, BXC_BAD_USAGE, "expected the broker's host after '//'");
    if (bxc_target_parse(place, url->tls ? TLS_PORT : PLAIN_PORT, &url->broker, error) == BXC_OK)
        return BXC_OK;

    /* A password with a slash in it looks like a bad port, which the error would quote. */
    if (strchr(end, '@') != nullptr && strchr(place, ':') != nullptr)
        return fail_password(error);
    return error->status = BXC_BAD_USAGE;
}

enum bxc_status bxc_mqtt_url_parse(const char *text, struct bxc_mqtt_url *url,
                                   struct bxc_error *error)
{
    if (!bxc_is_mqtt_url(text))
        return BXC_FAIL(error, BXC_BAD_USAGE, "expected mqtt://[USER@]HOST[:PORT]/TOPIC");
    if (!is_plain_text(text))
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "an MQTT address is UTF-8, with no control character");

    const char *start = strchr(text, '/') + 2;
    const char *end = start + strcspn(start, "/");

    *url = (struct bxc_mqtt_url){.tls = starts_with(text, "mqtts"), .topic = end + (*end == '/')};
    BXC_TRY(parse_authority(start, end, url, error));
    if (url->topic[0] == '\0')
        return BXC_FAIL(error, BXC_BAD_USAGE, "expected a topic, as in mqtt://HOST/TOPIC");
    if (strlen(url->topic) > BXC_MQTT_MAX_TOPIC_BYTES)
        return BXC_FAIL(error, BXC_BAD_USAGE, "a topic has at most %d bytes",
                        BXC_MQTT_MAX_TOPIC_BYTES);
    return BXC_OK;
}
