/* mqtt://[USER@]HOST[:PORT]/TOPIC, and mqtts:// for TLS. */
#ifndef BXC_FLEET_INPUT_MQTT_URL_H
#define BXC_FLEET_INPUT_MQTT_URL_H

#include "link/target.h"

enum { BXC_MQTT_MAX_TOPIC_BYTES = 1024 };

struct bxc_mqtt_url {
    bool tls;
    char user[256]; /* empty for none */
    struct bxc_target broker;
    const char *topic; /* the rest of the text as it stands, with no %-escapes; never empty */
};

/* Whether the text starts with one of the two schemes. */
bool bxc_is_mqtt_url(const char *text);

/* The text is borrowed. Fails with BXC_BAD_USAGE. A URL with a password is refused, so do not quote
 * one that failed; the message does not. */
enum bxc_status bxc_mqtt_url_parse(const char *text, struct bxc_mqtt_url *url,
                                   struct bxc_error *error);

#endif
