/* A running mosquitto on a free loopback port, for a test to talk to.
 *
 *     struct broker broker = broker_start(0);
 *     struct process live = start("bxc live a.led --from %s/parking/{name} ...", broker.url);
 *     broker_publish(&broker, "parking/free", "42", true);
 *     broker_stop(&broker);
 */
#ifndef BXC_TESTS_BROKER_H
#define BXC_TESTS_BROKER_H

#include "tests/support/process.h"

#define BROKER_USER "gate"
#define BROKER_PASSWORD "open-sesame"

enum broker_feature {
    BROKER_TLS = 1,        /* with a certificate for "localhost" from a private authority */
    BROKER_LOGIN = 2,      /* lets in only BROKER_USER */
    BROKER_PERSISTENT = 4, /* keeps its retained messages from broker_stop() to broker_resume() */
};

struct broker {
    struct process process;
    int port;
    const char *url;     /* such as "mqtt://127.0.0.1:40000", to put "/TOPIC" after */
    const char *options; /* with which mosquitto_pub and mosquitto_sub reach it */
    const char *ca;      /* with TLS, the path of the authority's certificate */
    const char *log;     /* for await_text(). A subscription is the line "CLIENT QOS FILTER" */
    const char *settings;
};

/* Starts one with a sum of features, and waits until it listens. */
struct broker broker_start(unsigned features);

void broker_stop(struct broker *broker);

/* Starts a stopped one again on its old port, with a new log. */
void broker_resume(struct broker *broker);

/* Returns once the broker has the message. */
void broker_publish(const struct broker *broker, const char *topic, const char *payload,
                    bool retained);

/* Starts a subscriber, and waits until it has subscribed. Its output has the line "TOPIC PAYLOAD"
 * for each message. End it with finish() and SIGTERM. */
struct process broker_watch(const struct broker *broker, const char *filter);

/* The first of `count` free loopback ports in a row, from `first` on. Something that is to come
 * back on its port asks for one below 32768: the system gives those above to any new connection. */
int lasting_ports(int first, int count);

#endif
