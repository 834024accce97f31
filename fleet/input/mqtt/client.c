/* mqtt.h by libmosquitto: one session after another, each driven by a poll of its socket.
 *
 * Everything is at QoS 0. Only the newest value matters, so there is nothing to send twice. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "fleet/input/mqtt/session.h"
#include "fleet/input/retry.h"
#include "link/socket.h"

enum {
    TICK_MS = 1000,
    BATCH_MESSAGES = 256, /* then the loop's other work has a turn */
    MOST_QOS = 2,         /* a higher code in a SUBACK is a refusal */
};

struct bxc_mqtt {
    struct bxc_mqtt_options options;

    /* The same for every session. The broker then ends one that it still holds, and publishes its
     * will, before the next begins and not some time after. */
    char client_id[24];

    enum { WAITING, CONNECTING, GREETING, CONNECTED } stage;
    struct bxc_mqtt_session *session;
    uint64_t started_ms;
    struct bxc_retry retry;
    bool heard; /* a message, in the latest read */

    uv_timer_t timer; /* ticks while there is a session, and otherwise waits for the next */
    uv_async_t thread_done;
    int closed_count; /* of those two */

    /* libmosquitto closes its descriptor without notice, which libuv does not allow for one that it
     * polls. So the poll is of a copy. */
    uv_poll_t *poll;
    uv_os_sock_t polled_socket;
    int polled_events;
};

static void start_session(uv_timer_t *timer);
static void on_poll(uv_poll_t *poll, int status, int events);

/* ---- The end of a session */

static void tell_lost(struct bxc_mqtt *mqtt, const struct bxc_error *error)
{
    if (bxc_retry_is_news(&mqtt->retry, error))
        mqtt->options.lost(mqtt->options.context, error);
}

static void free_poll(uv_handle_t *poll)
{
    free(poll);
}

static void end_session(struct bxc_mqtt *mqtt)
{
    if (mqtt->poll != nullptr) {
        uv_close((uv_handle_t *)mqtt->poll, free_poll);
        bxc_socket_close(mqtt->polled_socket);
    }
    bxc_mqtt_session_free(mqtt->session);
    mqtt->poll = nullptr;
    mqtt->session = nullptr;
    mqtt->stage = WAITING;
}

/* The error is a copy, as it is usually the session's. */
static void drop(struct bxc_mqtt *mqtt, struct bxc_error error)
{
    uint64_t delay_ms = bxc_retry_fail(&mqtt->retry, uv_now(mqtt->timer.loop));

    end_session(mqtt);
    uv_timer_start(&mqtt->timer, start_session, delay_ms, 0);
    tell_lost(mqtt, &error);
}

/* ---- What the broker says */

static void become_connected(struct bxc_mqtt *mqtt)
{
    mqtt->stage = CONNECTED;
    bxc_retry_succeed(&mqtt->retry, uv_now(mqtt->timer.loop));
    mqtt->options.connected(mqtt->options.context);
}

static void on_connack(struct mosquitto *client, void *context, int code)
{
    enum { BAD_LOGIN = 4, NOT_AUTHORISED = 5 };
    struct bxc_mqtt_session *session = context;
    struct bxc_mqtt *mqtt = session->owner;

    if (code == BAD_LOGIN || code == NOT_AUTHORISED)
        bxc_error_set(&session->error, BXC_DEVICE_FAILED,
                      "the broker refused the login; check USER@ and BXC_MQTT_PASSWORD");
    else if (code != 0)
        bxc_error_set(&session->error, BXC_DEVICE_FAILED, "the broker answered: %s",
                      mosquitto_connack_string(code));
    else if (mqtt->options.filter != nullptr)
        bxc_mqtt_session_check(session,
                               mosquitto_subscribe(client, nullptr, mqtt->options.filter, 0));
    else if (mqtt->stage != CONNECTED)
        become_connected(mqtt);
}

static void on_suback(struct mosquitto *, void *context, [[maybe_unused]] int id, int count,
                      const int *granted)
{
    struct bxc_mqtt_session *session = context;
    struct bxc_mqtt *mqtt = session->owner;

    if (count < 1 || granted[0] > MOST_QOS)
        bxc_error_set(&session->error, BXC_DEVICE_FAILED, "the broker refused the subscription");
    else if (mqtt->stage != CONNECTED)
        become_connected(mqtt);
}

static void on_message(struct mosquitto *, void *context, const struct mosquitto_message *message)
{
    struct bxc_mqtt *mqtt = ((struct bxc_mqtt_session *)context)->owner;

    mqtt->heard = true;
    if (mqtt->options.filter != nullptr)
        mqtt->options.received(mqtt->options.context, message->topic,
                               (struct bxc_bytes){message->payload, (size_t)message->payloadlen},
                               message->retain);
}

/* ---- The socket */

static void watch(struct bxc_mqtt *mqtt)
{
    int events = UV_READABLE | UV_DISCONNECT |
                 (mosquitto_want_write(mqtt->session->client) ? UV_WRITABLE : 0);

    if (events != mqtt->polled_events)
        uv_poll_start(mqtt->poll, events, on_poll);
    mqtt->polled_events = events;
}

static void carry_on(struct bxc_mqtt *mqtt)
{
    if (mqtt->session->error.status == BXC_OK)
        watch(mqtt);
    else
        drop(mqtt, mqtt->session->error);
}

static void read_batch(struct bxc_mqtt *mqtt)
{
    struct bxc_mqtt_session *session = mqtt->session;
    size_t count = 0;

    do {
        mqtt->heard = false;
        bxc_mqtt_session_check(session, mosquitto_loop_read(session->client, 1));
    } while (mqtt->heard && session->error.status == BXC_OK && ++count < BATCH_MESSAGES);
    if (mqtt->options.drained != nullptr)
        mqtt->options.drained(mqtt->options.context);
}

static void on_poll(uv_poll_t *poll, int status, int events)
{
    struct bxc_mqtt *mqtt = poll->data;
    struct bxc_mqtt_session *session = mqtt->session;

    read_batch(mqtt);
    if (session->error.status == BXC_OK && (events & UV_WRITABLE))
        bxc_mqtt_session_check(session, mosquitto_loop_write(session->client, 1));

    /* libmosquitto takes a hang-up in the middle of a TLS handshake for a reason to try again. */
    if (status < 0 || ((events & UV_DISCONNECT) && mqtt->stage == GREETING))
        bxc_mqtt_session_check(session, MOSQ_ERR_CONN_LOST);
    carry_on(mqtt);
}

static enum bxc_status start_polling(struct bxc_mqtt *mqtt, struct bxc_error *error)
{
    uv_os_sock_t socket = bxc_socket_copy((uv_os_sock_t)mosquitto_socket(mqtt->session->client));

    if (socket == BXC_NO_SOCKET)
        return BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, errno, "cannot watch the connection");

    uv_poll_t *poll = malloc(sizeof *poll);
    if (poll == nullptr || uv_poll_init_socket(mqtt->timer.loop, poll, socket) != 0) {
        free(poll);
        bxc_socket_close(socket);
        return BXC_NO_MEMORY(error);
    }
    poll->data = mqtt;
    mqtt->poll = poll;
    mqtt->polled_socket = socket;
    mqtt->polled_events = 0;
    return BXC_OK;
}

/* ---- The start of a session */

static void on_thread_done(uv_async_t *async)
{
    struct bxc_mqtt *mqtt = async->data;
    struct bxc_mqtt_session *session = mqtt->session;

    mqtt->stage = GREETING;
    mqtt->started_ms = uv_now(async->loop);
    session->owner = mqtt;
    mosquitto_connect_callback_set(session->client, on_connack);
    mosquitto_subscribe_callback_set(session->client, on_suback);
    mosquitto_message_callback_set(session->client, on_message);
    if (session->error.status == BXC_OK)
        start_polling(mqtt, &session->error);
    carry_on(mqtt);
}

static void on_tick(uv_timer_t *timer)
{
    struct bxc_error no_answer;
    struct bxc_mqtt *mqtt = timer->data;
    bool overdue = uv_now(timer->loop) - mqtt->started_ms > BXC_RETRY_PATIENCE_MS;

    bxc_error_set(&no_answer, BXC_DEVICE_FAILED, "the broker does not answer");
    if (mqtt->stage == CONNECTED) {
        /* This sends a ping when one is due, and hangs up if the last had no answer. */
        mosquitto_loop_misc(mqtt->session->client);
        if (mosquitto_socket(mqtt->session->client) < 0)
            bxc_mqtt_session_check(mqtt->session, MOSQ_ERR_KEEPALIVE);
        carry_on(mqtt);
    } else if (overdue && mqtt->stage == GREETING) {
        drop(mqtt, no_answer);
    } else if (overdue) {
        tell_lost(mqtt, &no_answer); /* the thread cannot be hurried, and may yet get through */
    }
}

static void start_session(uv_timer_t *timer)
{
    struct bxc_mqtt *mqtt = timer->data;
    struct bxc_error error;

    mqtt->stage = CONNECTING;
    mqtt->started_ms = uv_now(timer->loop);
    uv_timer_start(timer, on_tick, TICK_MS, TICK_MS);
    if ((mqtt->session == nullptr &&
         bxc_mqtt_session_new(&mqtt->options, mqtt->client_id, &mqtt->session, &error) != BXC_OK) ||
        bxc_mqtt_session_connect(mqtt->session, &mqtt->thread_done, &error) != BXC_OK)
        drop(mqtt, error);
}

/* ---- The interface */

static enum bxc_status prepare(struct bxc_mqtt *mqtt, uv_loop_t *loop, struct bxc_error *error)
{
    uint64_t id;
    int result = uv_random(nullptr, nullptr, &id, sizeof id, 0, nullptr);

    if (result == 0) {
        snprintf(mqtt->client_id, sizeof mqtt->client_id, "bxc%016" PRIx64, id);
        BXC_TRY(bxc_mqtt_session_new(&mqtt->options, mqtt->client_id, &mqtt->session, error));
        result = uv_async_init(loop, &mqtt->thread_done, on_thread_done);
    }
    if (result != 0)
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot start: %s", _(uv_strerror(result)));
    return BXC_OK;
}

enum bxc_status bxc_mqtt_open(uv_loop_t *loop, const struct bxc_mqtt_options *options,
                              struct bxc_mqtt **mqtt, struct bxc_error *error)
{
    struct bxc_mqtt *opened = calloc(1, sizeof *opened);

    *mqtt = nullptr;
    if (opened == nullptr)
        return BXC_NO_MEMORY(error);
    opened->options = *options;
    if (prepare(opened, loop, error) != BXC_OK) {
        bxc_mqtt_session_free(opened->session);
        free(opened);
        return error->status;
    }
    uv_timer_init(loop, &opened->timer);
    opened->timer.data = opened->thread_done.data = opened;
    uv_timer_start(&opened->timer, start_session, 0, 0);
    *mqtt = opened;
    return BXC_OK;
}

/* A failure of the connection here is noted in the session, and the next poll or tick ends that. */
enum bxc_status bxc_mqtt_publish(struct bxc_mqtt *mqtt, const char *topic, struct bxc_bytes payload,
                                 struct bxc_error *error)
{
    if (mqtt->stage != CONNECTED)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "the broker is not connected");

    int result = mosquitto_publish(mqtt->session->client, nullptr, topic, (int)payload.size,
                                   payload.data, 0, true);
    if (result == MOSQ_ERR_INVAL || result == MOSQ_ERR_MALFORMED_UTF8 ||
        result == MOSQ_ERR_PAYLOAD_SIZE)
        return BXC_FAIL(error, BXC_BAD_INPUT, "MQTT does not allow this message to '%.120s'",
                        topic);
    bxc_mqtt_session_check(mqtt->session, result);
    watch(mqtt);
    if (result != MOSQ_ERR_SUCCESS)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "%s", mqtt->session->error.message);
    return BXC_OK;
}

void bxc_mqtt_refresh(struct bxc_mqtt *mqtt)
{
    if (mqtt->stage != CONNECTED || mqtt->options.filter == nullptr)
        return;
    bxc_mqtt_session_check(mqtt->session, mosquitto_subscribe(mqtt->session->client, nullptr,
                                                              mqtt->options.filter, 0));
    watch(mqtt);
}

static void on_closed(uv_handle_t *handle)
{
    struct bxc_mqtt *mqtt = handle->data;

    if (++mqtt->closed_count == 2)
        free(mqtt);
}

void bxc_mqtt_close(struct bxc_mqtt *mqtt)
{
    if (mqtt == nullptr)
        return;

    /* A polite goodbye would cancel the will. */
    if (mqtt->stage == CONNECTED && mqtt->options.will_topic == nullptr)
        mosquitto_disconnect(mqtt->session->client);
    else if (mqtt->stage == CONNECTED)
        mosquitto_loop_write(mqtt->session->client, 1);
    end_session(mqtt);
    uv_close((uv_handle_t *)&mqtt->thread_done, on_closed);
    uv_close((uv_handle_t *)&mqtt->timer, on_closed);
}
