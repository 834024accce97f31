/* An input that is a subscription to an MQTT broker.
 *
 * A retained message comes again at each reconnection, and does not say how old it is. So that it
 * cannot pass for news, this remembers what each topic has said, and when. */
#include <stdlib.h>

#include "fleet/input/input.h"
#include "fleet/input/mqtt.h"
#include "fleet/input/payload.h"

/* Past this many, a replay is known only by being the same as the value that it would set. */
enum { MOST_TOPICS = 200000 };

struct hearing {
    uint64_t hash; /* of a payload */
    uint64_t ms;
};

struct topic {
    uint64_t hash; /* of its name, which may be long */
    struct hearing latest;
    struct hearing retained; /* the latest that is known to have been retained */
};

struct bxc_broker_input {
    struct bxc_input *input;
    struct bxc_mqtt *mqtt;
    struct bxc_map topics;
    struct bxc_arena arena;
};

/* Null if there is no room for another. */
static struct topic *find_topic(struct bxc_broker_input *broker, const char *name)
{
    uint64_t hash = bxc_bytes_hash(bxc_bytes_of(name));
    struct bxc_bytes key = {(const uint8_t *)&hash, sizeof hash};
    struct topic *topic = bxc_map_get(&broker->topics, key);

    if (topic != nullptr || broker->topics.count == MOST_TOPICS)
        return topic;
    topic = bxc_arena_alloc(&broker->arena, 1, sizeof *topic);
    if (topic == nullptr)
        return nullptr;
    topic->hash = hash;
    key.data = (const uint8_t *)&topic->hash;
    return bxc_map_put(&broker->topics, key, topic) ? topic : nullptr;
}

/* Tells the intake what it is about to get. A replay that is not the topic's latest message but is
 * its last replay has either been there all along, under messages that were not retained, or was
 * published anew during the outage. It is taken, but with its old age. */
static void judge(struct topic *topic, struct hearing heard, bool retained,
                  struct bxc_intake *intake)
{
    if (retained && heard.hash == topic->latest.hash) {
        intake->replay = BXC_REPLAYED_AGAIN;
        heard = topic->latest;
    } else if (retained && heard.hash == topic->retained.hash) {
        heard = topic->retained;
    }
    intake->age_ms = uv_now(intake->loop) - heard.ms;
    topic->latest = heard;
    if (retained)
        topic->retained = heard;
}

static void on_received(void *context, const char *name, struct bxc_bytes payload, bool retained)
{
    struct bxc_broker_input *broker = context;
    struct bxc_input *input = broker->input;
    struct bxc_intake *intake = &input->intake;
    struct topic *topic =
        payload.size <= BXC_FEED_MAX_MESSAGE_BYTES ? find_topic(broker, name) : nullptr;

    input->state.message_count++;
    intake->replay = retained ? BXC_REPLAYED : BXC_NOT_REPLAYED;
    intake->age_ms = 0;
    if (topic != nullptr)
        judge(topic, (struct hearing){bxc_bytes_hash(payload), uv_now(intake->loop)}, retained,
              intake);
    bxc_payload_take(intake, &input->spec.pattern, name, payload, input->owner->encoding);
}

static void on_drained(void *context)
{
    bxc_feed_sink_flush(((struct bxc_broker_input *)context)->input->intake.sink);
}

static void on_connected(void *context)
{
    bxc_input_opened(((struct bxc_broker_input *)context)->input);
}

static void on_lost(void *context, const struct bxc_error *error)
{
    bxc_input_lost(((struct bxc_broker_input *)context)->input, error);
}

enum bxc_status bxc_broker_input_open(struct bxc_input *input, struct bxc_error *error)
{
    struct bxc_broker_input *broker = calloc(1, sizeof *broker);
    const struct bxc_mqtt_options options = {
        .url = input->spec.url,
        .filter = input->spec.pattern.filter,
        .connected = on_connected,
        .lost = on_lost,
        .received = on_received,
        .drained = on_drained,
        .context = broker,
    };

    if (broker == nullptr)
        return BXC_NO_MEMORY(error);
    broker->input = input;
    input->broker = broker;
    return bxc_mqtt_open(input->intake.loop, &options, &broker->mqtt, error);
}

void bxc_broker_input_refresh(struct bxc_broker_input *broker)
{
    if (broker->mqtt != nullptr)
        bxc_mqtt_refresh(broker->mqtt);
}

void bxc_broker_input_close(struct bxc_broker_input *broker)
{
    if (broker == nullptr)
        return;
    bxc_mqtt_close(broker->mqtt);
    bxc_map_clear(&broker->topics);
    bxc_arena_clear(&broker->arena);
    free(broker);
}
