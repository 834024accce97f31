/* An INPUT of --from, as it is written: an MQTT URL, lines:TARGET or INDICATOR:TARGET. */
#ifndef BXC_FLEET_INPUT_SPEC_H
#define BXC_FLEET_INPUT_SPEC_H

#include "fleet/input/scale.h"
#include "fleet/input/topic.h"

enum { BXC_INPUT_DEFAULT_BAUD = 9600 };

struct bxc_input_spec {
    enum { BXC_INPUT_MQTT, BXC_INPUT_LINES, BXC_INPUT_SCALE } kind;

    struct bxc_mqtt_url url;
    struct bxc_topic_pattern pattern;

    struct bxc_target target; /* a serial one has its rate filled in */
    enum bxc_scale_format format;
};

/* The text is borrowed. Fails with BXC_BAD_USAGE, in words that quote no password. */
enum bxc_status bxc_input_spec_parse(const char *text, struct bxc_input_spec *spec,
                                     struct bxc_error *error);

#endif
