/* What an MQTT message assigns: the members of a JSON object, or a bare value to the variable that
 * its topic names. */
#ifndef BXC_FLEET_INPUT_PAYLOAD_H
#define BXC_FLEET_INPUT_PAYLOAD_H

#include "fleet/input/intake.h"
#include "fleet/input/topic.h"

/* Gives the intake the message's assignments, or a warning. `encoding` may be null. */
void bxc_payload_take(struct bxc_intake *intake, const struct bxc_topic_pattern *pattern,
                      const char *topic, struct bxc_bytes payload, const char *encoding);

#endif
