/* The topic of an MQTT input, such as "parking/{sign}/{name}": an MQTT filter in which a level may
 * also give the sign or the variable. */
#ifndef BXC_FLEET_INPUT_TOPIC_H
#define BXC_FLEET_INPUT_TOPIC_H

#include "fleet/input/mqtt_url.h"

struct bxc_topic_pattern {
    char filter[BXC_MQTT_MAX_TOPIC_BYTES + 1]; /* with + for those two levels */
    size_t sign_level, name_level;             /* from 1, or 0 if there is none */
};

/* The text is the topic of a parsed URL. Fails with BXC_BAD_USAGE. */
enum bxc_status bxc_topic_pattern_parse(const char *text, struct bxc_topic_pattern *pattern,
                                        struct bxc_error *error);

/* One level of a topic, counted from 1; empty if the topic is shorter. */
struct bxc_bytes bxc_topic_level(const char *topic, size_t level);

#endif
