/* One attempt to talk to a broker: a libmosquitto client, from its settings to its end.
 *
 * libmosquitto looks the host up itself, and waits for the answer. It cannot be given an address
 * instead, since it holds the certificate against that same name. So each session connects on a
 * thread, and is the loop's from then on. */
#ifndef BXC_FLEET_INPUT_MQTT_SESSION_H
#define BXC_FLEET_INPUT_MQTT_SESSION_H

#include <mosquitto.h>

#include "fleet/input/mqtt.h"

/* A broker that has gone without a word is noticed within twice this. */
enum { BXC_MQTT_KEEPALIVE_S = 15 };

struct bxc_mqtt_session {
    struct mosquitto *client; /* its callbacks get this session */
    void *owner;
    struct bxc_error error; /* the first thing to go wrong */

    struct bxc_target broker;
    uv_mutex_t lock; /* for the rest */
    uv_cond_t returned;
    bool connecting;
    uv_async_t *done; /* null once nobody waits for the thread */
};

/* Makes a client with the options' login, TLS and will. */
enum bxc_status bxc_mqtt_session_new(const struct bxc_mqtt_options *options, const char *client_id,
                                     struct bxc_mqtt_session **session, struct bxc_error *error);

/* Starts the thread. Leave the session alone until `done` is signalled, except to free it. */
enum bxc_status bxc_mqtt_session_connect(struct bxc_mqtt_session *session, uv_async_t *done,
                                         struct bxc_error *error);

/* Records the failure of a libmosquitto call that has just returned, unless one came before. */
void bxc_mqtt_session_check(struct bxc_mqtt_session *session, int result);

/* A thread that is still connecting is left to free the session. Accepts null. */
void bxc_mqtt_session_free(struct bxc_mqtt_session *session);

#endif
