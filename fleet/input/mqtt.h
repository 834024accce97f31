/* A client of one MQTT broker on a libuv loop, which connects again for as long as it takes.
 *
 * The URL's user has the password BXC_MQTT_PASSWORD. With TLS the broker's certificate must have
 * the URL's host, and come from an authority in the file BXC_MQTT_CA or, without that, from one
 * that the system trusts. The process must ignore or block SIGPIPE. */
#ifndef BXC_FLEET_INPUT_MQTT_H
#define BXC_FLEET_INPUT_MQTT_H

#include "fleet/input/mqtt_url.h"
#include "link/loop.h"

struct bxc_mqtt;

/* The strings are borrowed. Calls come only from the loop; they may publish, but not close. */
struct bxc_mqtt_options {
    struct bxc_mqtt_url url; /* its topic is not used */
    const char *filter;      /* what to subscribe to, or null */

    /* If set, the broker publishes and retains this when the connection ends in any way. */
    const char *will_topic, *will_payload;

    /* Each time that it has connected and subscribed. The broker may have lost what it retained, so
     * a publisher sends everything again. */
    void (*connected)(void *context);

    /* It could not connect, or was cut off. Further failures for the same reason are not told. */
    void (*lost)(void *context, const struct bxc_error *error);

    /* Only with a filter. `retained` marks what the broker kept from before the subscription. */
    void (*received)(void *context, const char *topic, struct bxc_bytes payload, bool retained);
    void *context;

    /* If set, follows each batch of messages. */
    void (*drained)(void *context);
};

/* Starts to connect. It fails only for what waiting cannot cure. The options are copied. */
enum bxc_status bxc_mqtt_open(uv_loop_t *loop, const struct bxc_mqtt_options *options,
                              struct bxc_mqtt **mqtt, struct bxc_error *error);

/* Queues a copy for the broker to retain; an empty payload deletes the topic's. Nothing is kept
 * from one connection to the next, and between them this fails with BXC_DEVICE_FAILED. A topic with
 * + or #, or that is not UTF-8 text, is BXC_BAD_INPUT. */
enum bxc_status bxc_mqtt_publish(struct bxc_mqtt *mqtt, const char *topic, struct bxc_bytes payload,
                                 struct bxc_error *error);

/* Subscribes again if it is connected, which has the broker repeat what it retains. */
void bxc_mqtt_refresh(struct bxc_mqtt *mqtt);

/* Sends what can be sent without waiting, and hangs up. No call follows, and the memory is freed
 * when the loop next runs. Accepts null. */
void bxc_mqtt_close(struct bxc_mqtt *mqtt);

#endif
