#include "server/publisher.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/disk.h"
#include "base/unicode.h"
#include "fleet/input/mqtt.h"
#include "server/server_parts.h"

struct bxc_publisher {
    struct bxc_server *server;
    struct bxc_mqtt *mqtt;
    struct bxc_buffer prefix, id, own_topic, topic;
    struct bxc_buffer departed; /* names, each with a NUL, whose topics are yet to be deleted */
};

/* A broker may hang up on a topic with a control character or a non-character. */
static bool may_stand_in_topic(uint32_t character)
{
    bool non_character =
        (character >= 0xFDD0 && character <= 0xFDEF) || (character & 0xFFFE) == 0xFFFE;

    return !bxc_is_control(character) && !non_character &&
           (character > 0x7F || strchr("/+#%", (int)character) == nullptr);
}

void bxc_put_topic_level(struct bxc_buffer *out, const char *name)
{
    struct bxc_bytes text = bxc_bytes_of(name);
    uint32_t character;

    for (size_t start = 0, end = 0; start < text.size;) {
        bool plain = bxc_utf8_next(text, &end, &character) && may_stand_in_topic(character);

        for (; start < end; start++)
            bxc_put_format(out, plain ? "%c" : "%%%02X", text.data[start]);
    }
}

/* ---- Publishing */

/* While the broker is away nothing is kept, since everything is sent again when it is back. */
static bool publish(struct bxc_publisher *publisher, const char *name, const char *leaf,
                    const char *payload)
{
    struct bxc_buffer *topic = &publisher->topic;
    struct bxc_error unused;

    bxc_buffer_truncate(topic, 0);
    bxc_put_format(topic, "%s/", bxc_buffer_text(&publisher->prefix));
    bxc_put_topic_level(topic, name);
    bxc_put_format(topic, "/%s", leaf);
    return !topic->failed && bxc_mqtt_publish(publisher->mqtt, bxc_buffer_text(topic),
                                              bxc_bytes_of(payload), &unused) == BXC_OK;
}

void bxc_publisher_announce(struct bxc_publisher *publisher, const struct bxc_keeper *keeper)
{
    if (publisher != nullptr)
        publish(publisher, keeper->member->name, "state", bxc_sign_state_name(keeper->state));
}

static void introduce(struct bxc_publisher *publisher, const struct bxc_keeper *keeper)
{
    bxc_publisher_announce(publisher, keeper);
    publish(publisher, keeper->member->name, "server", bxc_buffer_text(&publisher->id));
}

/* The fleet's sign of exactly that name, since topics mind the case of letters; or null. */
static const struct bxc_member *find_exactly(const struct bxc_edition *edition, const char *name)
{
    const struct bxc_member *member = bxc_fleet_find(&edition->deployment.fleet, name);

    return member != nullptr && strcmp(member->name, name) == 0 ? member : nullptr;
}

static void withdraw_departed(struct bxc_publisher *publisher)
{
    struct bxc_buffer *names = &publisher->departed;

    for (size_t at = 0; at < names->size && !names->failed;) {
        const char *name = (const char *)names->data + at;

        if (find_exactly(publisher->server->edition, name) == nullptr &&
            !(publish(publisher, name, "state", "") && publish(publisher, name, "server", "")))
            return;
        at += strlen(name) + 1;
    }
    bxc_buffer_clear(names);
}

/* A sign that is still in the fleet file, but is now left out, is another server's to announce. */
void bxc_publisher_renew(struct bxc_publisher *publisher, const struct bxc_edition *older)
{
    if (publisher == nullptr)
        return;

    const struct bxc_edition *edition = publisher->server->edition;
    for (size_t i = 0; i < edition->sign_count; i++) {
        const struct bxc_keeper *keeper = edition->signs[i].keeper;
        const struct bxc_member *before = find_exactly(older, keeper->member->name);

        if (before == nullptr || before->index >= older->sign_count ||
            older->signs[before->index].keeper != keeper)
            introduce(publisher, keeper);
    }
    for (size_t i = 0; i < older->sign_count; i++) {
        const char *name = older->deployment.fleet.members[i]->name;

        if (find_exactly(edition, name) == nullptr)
            bxc_put_bytes(&publisher->departed,
                          (struct bxc_bytes){(const uint8_t *)name, strlen(name) + 1});
    }
    withdraw_departed(publisher);
}

/* The signs go first, so that no reader takes their states from an earlier run for this one's. */
static void on_connected(void *context)
{
    struct bxc_publisher *publisher = context;
    const struct bxc_edition *edition = publisher->server->edition;
    struct bxc_error unused;

    withdraw_departed(publisher);
    for (size_t i = 0; i < edition->sign_count; i++)
        introduce(publisher, edition->signs[i].keeper);
    bxc_mqtt_publish(publisher->mqtt, bxc_buffer_text(&publisher->own_topic),
                     bxc_bytes_of("online"), &unused);
    bxc_server_log(publisher->server, nullptr, BXC_LOG_NOTE, "publishing to %s as %s",
                   publisher->server->options.publish, bxc_buffer_text(&publisher->id));
}

static void on_lost(void *context, const struct bxc_error *error)
{
    struct bxc_server *server = ((struct bxc_publisher *)context)->server;

    bxc_server_log(server, nullptr, BXC_LOG_WARNING, "publishing to %s: %s; still trying",
                   server->options.publish, error->message);
}

/* ---- Opening */

/* The same at every start, and another for a server on this computer that has other signs. */
static void put_default_id(struct bxc_buffer *out, const struct bxc_server_content *content)
{
    struct bxc_buffer choice = {};
    char host[UV_MAXHOSTNAMESIZE];
    size_t size = sizeof host;
    char *fleet =
        content->fleet_path != nullptr ? bxc_disk_real_path(content->fleet_path) : nullptr;

    bxc_put_format(&choice, "%s\n%u", fleet != nullptr ? fleet : "", content->address);
    for (size_t i = 0; i < content->target_count; i++)
        bxc_put_format(&choice, "\n%s", content->targets[i]);
    for (size_t i = 0; i < content->filter_count; i++)
        bxc_put_format(&choice, "\n%s", content->filters[i]);
    bxc_put_topic_level(out, uv_os_gethostname(host, &size) == 0 ? host : "bxc");
    bxc_put_format(out, "-%08" PRIx32, (uint32_t)bxc_bytes_hash(bxc_buffer_bytes(&choice)));
    bxc_buffer_clear(&choice);
    free(fleet);
}

static enum bxc_status name_topics(struct bxc_publisher *publisher, const char *prefix,
                                   struct bxc_error *error)
{
    const struct bxc_server_options *options = &publisher->server->options;
    size_t size = strlen(prefix);

    while (size > 0 && prefix[size - 1] == '/')
        size--;
    if (size == 0 || strpbrk(prefix, "+#") != nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE, "the prefix must be a topic, with no + or #");
    bxc_put_bytes(&publisher->prefix, bxc_bytes_slice(bxc_bytes_of(prefix), 0, size));
    if (options->id != nullptr)
        bxc_put_topic_level(&publisher->id, options->id);
    else
        put_default_id(&publisher->id, &options->content);
    bxc_put_format(&publisher->own_topic, "%s/servers/%s/state",
                   bxc_buffer_text(&publisher->prefix), bxc_buffer_text(&publisher->id));
    return publisher->prefix.failed || publisher->id.failed || publisher->own_topic.failed
               ? BXC_NO_MEMORY(error)
               : BXC_OK;
}

static enum bxc_status start(struct bxc_publisher *publisher, struct bxc_error *error)
{
    struct bxc_mqtt_options options = {.will_payload = "offline",
                                       .connected = on_connected,
                                       .lost = on_lost,
                                       .context = publisher};

    BXC_TRY(bxc_mqtt_url_parse(publisher->server->options.publish, &options.url, error));
    BXC_TRY(name_topics(publisher, options.url.topic, error));
    options.will_topic = bxc_buffer_text(&publisher->own_topic);
    return bxc_mqtt_open(publisher->server->loop, &options, &publisher->mqtt, error);
}

enum bxc_status bxc_publisher_open(struct bxc_server *server, struct bxc_publisher **publisher,
                                   struct bxc_error *error)
{
    *publisher = malloc(sizeof **publisher);
    if (*publisher == nullptr)
        return BXC_NO_MEMORY(error);
    **publisher = (struct bxc_publisher){.server = server};
    if (start(*publisher, error) == BXC_OK)
        return BXC_OK;
    bxc_publisher_close(*publisher);
    *publisher = nullptr;
    return bxc_error_prefix(error, "--publish");
}

void bxc_publisher_close(struct bxc_publisher *publisher)
{
    if (publisher == nullptr)
        return;
    bxc_mqtt_close(publisher->mqtt);
    bxc_buffer_clear(&publisher->prefix);
    bxc_buffer_clear(&publisher->id);
    bxc_buffer_clear(&publisher->own_topic);
    bxc_buffer_clear(&publisher->topic);
    bxc_buffer_clear(&publisher->departed);
    free(publisher);
}
