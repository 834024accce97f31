/* One input among those of inputs.h, as the kinds of input see it. */
#ifndef BXC_FLEET_INPUT_INPUT_H
#define BXC_FLEET_INPUT_INPUT_H

#include "fleet/input/inputs.h"
#include "fleet/input/intake.h"
#include "fleet/input/spec.h"

struct bxc_input {
    struct bxc_input_state state;
    struct bxc_input_spec spec;
    const struct bxc_input_owner *owner;
    struct bxc_intake intake;

    /* Once it is opened, one of these. */
    struct bxc_port_input *port;
    struct bxc_broker_input *broker;
};

/* Tell the owner. */
void bxc_input_opened(struct bxc_input *input);
void bxc_input_lost(struct bxc_input *input, const struct bxc_error *error);

/* Lines or weights, from a serial port or a TCP server. Closing accepts null. */
enum bxc_status bxc_port_input_open(struct bxc_input *input, struct bxc_error *error);
void bxc_port_input_close(struct bxc_port_input *port);

/* Messages from an MQTT broker. Closing accepts null. */
enum bxc_status bxc_broker_input_open(struct bxc_input *input, struct bxc_error *error);
void bxc_broker_input_refresh(struct bxc_broker_input *broker);
void bxc_broker_input_close(struct bxc_broker_input *broker);

#endif
