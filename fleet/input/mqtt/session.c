#include "fleet/input/mqtt/session.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/system.h"

enum { WILL_QOS = 1, PARTING_NS = 200 * 1000 * 1000 };

/* ---- Failures in plain words */

/* Why TLS failed is only in libmosquitto's log. */
static void on_log(struct mosquitto *, void *context, int level, const char *text)
{
    static const char *const meanings[][2] = {
        {"host name verification failed", N_("the broker's certificate is for another host")},
        {"certificate verify failed",
         N_("the broker's certificate is not trusted, or is out of date; "
            "BXC_MQTT_CA can name a private authority's file")},
        {"Unable to load CA", N_("the file in BXC_MQTT_CA has no certificate in PEM form")},
        {"wrong version number", N_("the broker does not answer in TLS on this port")},
        {"unexpected eof", "the broker closed the connection"},
    };
    struct bxc_mqtt_session *session = context;

    if (level != MOSQ_LOG_ERR || session->error.status != BXC_OK)
        return;
    for (size_t i = 0; i < BXC_COUNT(meanings); i++) {
        if (strstr(text, meanings[i][0]) != nullptr)
            text = _(meanings[i][1]);
    }
    bxc_error_set(&session->error, BXC_DEVICE_FAILED, "%s", text);
}

void bxc_mqtt_session_check(struct bxc_mqtt_session *session, int result)
{
    struct bxc_error *error = &session->error;

    if (result == MOSQ_ERR_SUCCESS || error->status != BXC_OK)
        return;
    if (result == MOSQ_ERR_ERRNO)
        bxc_error_set_errno(error, BXC_DEVICE_FAILED, errno, "cannot reach the broker");
    else if (result == MOSQ_ERR_EAI)
        bxc_error_set(error, BXC_DEVICE_FAILED, "cannot find the host");
    else if (result == MOSQ_ERR_CONN_LOST || result == MOSQ_ERR_NO_CONN)
        bxc_error_set(error, BXC_DEVICE_FAILED, "the broker closed the connection");
    else if (result == MOSQ_ERR_KEEPALIVE)
        bxc_error_set(error, BXC_DEVICE_FAILED, "the broker has stopped answering");
    else
        bxc_error_set(error, BXC_DEVICE_FAILED, "MQTT failed: %s", mosquitto_strerror(result));
}

/* ---- Settings */

static enum bxc_status set_tls(struct mosquitto *client, struct bxc_error *error)
{
    const char *path = getenv("BXC_MQTT_CA");
    bool own_authority = path != nullptr && path[0] != '\0';
    int result = own_authority ? mosquitto_tls_set(client, path, nullptr, nullptr, nullptr, nullptr)
                               : mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, 1);

    if (result != MOSQ_ERR_SUCCESS && own_authority && result != MOSQ_ERR_NOT_SUPPORTED)
        return BXC_FAIL_ERRNO(error, BXC_BAD_INPUT, errno, "BXC_MQTT_CA: cannot read %s", path);
    if (result != MOSQ_ERR_SUCCESS)
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "this system's libmosquitto has no TLS");
    return BXC_OK;
}

static enum bxc_status configure(struct mosquitto *client, const struct bxc_mqtt_options *options,
                                 struct bxc_error *error)
{
    const char *will = options->will_payload;

    mosquitto_log_callback_set(client, on_log);
    mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
    if (options->url.user[0] != '\0' &&
        mosquitto_username_pw_set(client, options->url.user, getenv("BXC_MQTT_PASSWORD")) !=
            MOSQ_ERR_SUCCESS)
        return BXC_FAIL(error, BXC_BAD_USAGE, "MQTT does not allow that user's name");
    if (options->will_topic != nullptr &&
        mosquitto_will_set(client, options->will_topic, (int)strlen(will), will, WILL_QOS, true) !=
            MOSQ_ERR_SUCCESS)
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "cannot publish to '%.120s': is there a + or # in it?",
                        options->will_topic);
    return options->url.tls ? set_tls(client, error) : BXC_OK;
}

static void start_library(void)
{
    mosquitto_lib_init();
}

static void destroy(struct bxc_mqtt_session *session)
{
    mosquitto_destroy(session->client);
    uv_cond_destroy(&session->returned);
    uv_mutex_destroy(&session->lock);
    free(session);
}

enum bxc_status bxc_mqtt_session_new(const struct bxc_mqtt_options *options, const char *client_id,
                                     struct bxc_mqtt_session **session, struct bxc_error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    struct bxc_mqtt_session *made = calloc(1, sizeof *made);

    *session = nullptr;
    if (made == nullptr)
        return BXC_NO_MEMORY(error);
    pthread_once(&once, start_library);
    uv_mutex_init(&made->lock);
    uv_cond_init(&made->returned);
    made->broker = options->url.broker;
    made->client = mosquitto_new(client_id, true, made);

    enum bxc_status status = made->client != nullptr
                                 ? configure(made->client, options, error)
                                 : BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, errno, "cannot start");
    if (status == BXC_OK)
        *session = made;
    else
        destroy(made);
    return status;
}

/* ---- The thread */

static void *connect_client(void *context)
{
    struct bxc_mqtt_session *session = context;

    bxc_mqtt_session_check(session, mosquitto_connect(session->client, session->broker.place,
                                                      session->broker.port, BXC_MQTT_KEEPALIVE_S));
    uv_mutex_lock(&session->lock);
    session->connecting = false;
    uv_cond_signal(&session->returned);

    bool abandoned = session->done == nullptr;
    if (!abandoned)
        uv_async_send(session->done);
    uv_mutex_unlock(&session->lock);
    if (abandoned)
        destroy(session);
    return nullptr;
}

enum bxc_status bxc_mqtt_session_connect(struct bxc_mqtt_session *session, uv_async_t *done,
                                         struct bxc_error *error)
{
    pthread_t thread;

    session->done = done;
    session->connecting = true;

    int failure = bxc_thread_start(&thread, 0, connect_client, session);
    if (failure != 0) {
        session->connecting = false;
        return BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, failure, "cannot start to connect");
    }
    pthread_detach(thread);
    return BXC_OK;
}

/* The program is probably about to exit, which tears OpenSSL down under a thread that is using it.
 * A short wait lets such a one finish. One that takes longer is waiting for the network. */
void bxc_mqtt_session_free(struct bxc_mqtt_session *session)
{
    if (session == nullptr)
        return;
    uv_mutex_lock(&session->lock);
    if (session->connecting)
        uv_cond_timedwait(&session->returned, &session->lock, PARTING_NS);
    session->done = nullptr;

    bool ours = !session->connecting;
    uv_mutex_unlock(&session->lock);
    if (ours)
        destroy(session);
}
