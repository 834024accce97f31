#include "server/http/connection.h"

#include <stdlib.h>

#include "base/parse.h"
#include "fleet/report_json.h"

enum {
    LINGER_MS = 2000,
    LIBRARY_BYTES = 2 * BXC_HTTP_MAX_HEAD_BYTES, /* for a connection; past it, it refuses itself */
};

const struct bxc_http_limits bxc_http_usual_limits = {
    .connections = 256,
    .waiting = 64,
    .unsent_bytes = 32 << 20,
    .request_ms = 10000,
    .wait_ms = 120000,
    .reply_ms = 60000,
    .idle_ms = 30000,
};

/* Each has a time limit. */
enum phase {
    RECEIVING,
    WAITING, /* for a handler that answers later; the library has it suspended */
    SENDING,
    IDLE,
    LINGERING, /* the library has closed its copy */
    ENDED,     /* we have hung up, which the library has yet to notice */
};

struct bxc_connection {
    struct bxc_http_request request; /* first, so that a request leads to its connection */
    const char *target;
    const struct bxc_route *route;
    bool judged; /* by its head */

    struct bxc_connections *all;
    struct bxc_connection *next;
    enum phase phase;
    bool handed_over; /* to another protocol */
    uv_tcp_t socket;
    uv_timer_t timer;
    int closed_handles;
};

/* ---- Phases */

static void on_time_limit(uv_timer_t *timer);

static void unlist(struct bxc_connection *connection)
{
    struct bxc_connection **link = &connection->all->first;

    while (*link != nullptr && *link != connection)
        link = &(*link)->next;
    if (*link != nullptr)
        *link = connection->next;
    connection->next = nullptr;
}

static void enter(struct bxc_connection *connection, enum phase phase)
{
    const struct bxc_http_limits *limits = &connection->all->limits;
    const uint32_t limits_ms[] = {
        [RECEIVING] = limits->request_ms, [WAITING] = limits->wait_ms, [SENDING] = limits->reply_ms,
        [IDLE] = limits->idle_ms,         [LINGERING] = LINGER_MS,
    };
    struct bxc_connection **link = &connection->all->first;

    if (connection->phase == ENDED)
        return;
    unlist(connection);
    connection->phase = phase;
    if (phase == ENDED) {
        uv_timer_stop(&connection->timer);
        return;
    }
    while (*link != nullptr)
        link = &(*link)->next;
    *link = connection;
    uv_update_time(connection->timer.loop); /* a handler may have taken long */
    uv_timer_start(&connection->timer, on_time_limit, limits_ms[phase], 0);
}

static size_t count_in(const struct bxc_connections *all, enum phase phase)
{
    size_t count = 0;

    for (const struct bxc_connection *each = all->first; each != nullptr; each = each->next)
        count += each->phase == phase;
    return count;
}

/* ---- Ending */

static void on_closed(uv_handle_t *handle)
{
    struct bxc_connection *connection = handle->data;

    if (++connection->closed_handles == 2)
        free(connection);
}

/* Once the library has let go of it. */
static void release(struct bxc_connection *connection)
{
    unlist(connection);
    uv_close((uv_handle_t *)&connection->socket, on_closed);
    uv_close((uv_handle_t *)&connection->timer, on_closed);
}

/* The library can answer only between the parts of a request, so one that is cut short in the
 * middle of a part is answered here. */
static void write_refusal(struct bxc_connection *connection, unsigned status, const char *message)
{
    struct bxc_buffer body = {}, reply = {};

    connection->all->api.replies[status]++;
    bxc_put_json_outcome(&body, nullptr, false, message, 0);
    bxc_put_format(&reply,
                   "HTTP/1.1 %u %s\r\nConnection: close\r\nContent-Type: " BXC_JSON_TYPE
                   "\r\nContent-Length: %zu\r\n\r\n%s\n",
                   status, MHD_get_reason_phrase_for(status), body.size + 1,
                   bxc_buffer_text(&body));

    uv_buf_t bytes = uv_buf_init((char *)reply.data, (unsigned)reply.size);
    uv_try_write((uv_stream_t *)&connection->socket, &bytes, 1);
    bxc_buffer_clear(&body);
    bxc_buffer_clear(&reply);
}

/* Frees its place. The refusal is for a client that has a request on its way. */
static void hang_up(struct bxc_connection *connection, unsigned status, const char *message)
{
    if (connection->phase == LINGERING) {
        release(connection);
        return;
    }
    if (connection->phase == RECEIVING)
        write_refusal(connection, status, message);
    bxc_socket_end(bxc_socket_of(&connection->socket));
    enter(connection, ENDED);
}

static void give_up_waiting(struct bxc_connection *connection, unsigned status, const char *message)
{
    struct bxc_http_request *request = &connection->request;

    request->abandon(request);
    bxc_http_reply_outcome(request, status, message, nullptr);
}

static void on_time_limit(uv_timer_t *timer)
{
    struct bxc_connection *connection = timer->data;
    const struct bxc_http_limits *limits = &connection->all->limits;
    bool waiting = connection->phase == WAITING;
    struct bxc_buffer message = {};

    bxc_put_text(&message, waiting ? _("the work may still be done, but has not ended within ")
                                   : _("the request did not all arrive within "));
    bxc_put_duration(&message, waiting ? limits->wait_ms : limits->request_ms);
    if (waiting)
        give_up_waiting(connection, MHD_HTTP_GATEWAY_TIMEOUT, bxc_buffer_text(&message));
    else
        hang_up(connection, MHD_HTTP_REQUEST_TIMEOUT, bxc_buffer_text(&message));
    bxc_buffer_clear(&message);
}

static void on_allocate(uv_handle_t *, size_t suggested, uv_buf_t *buffer)
{
    buffer->base = malloc(suggested);
    buffer->len = (unsigned)suggested;
}

static void on_leftovers(uv_stream_t *socket, ssize_t size, const uv_buf_t *buffer)
{
    free(buffer->base);
    if (size < 0)
        release(socket->data);
}

/* Closing a socket with bytes unread resets it, and a client that is still sending a refused body
 * would then see that in place of the refusal. So the rest is read and dropped, for a while. */
static void linger(struct bxc_connection *connection)
{
    if (connection->phase == ENDED || connection->handed_over || connection->all->closing ||
        uv_read_start((uv_stream_t *)&connection->socket, on_allocate, on_leftovers) != 0)
        release(connection);
    else
        enter(connection, LINGERING);
}

/* ---- Making room */

static struct bxc_connection *oldest_in(const struct bxc_connections *all, enum phase phase)
{
    struct bxc_connection *each = all->first;

    while (each != nullptr && each->phase != phase)
        each = each->next;
    return each;
}

/* Turning the newcomer away would let a few silent clients keep everyone out. */
static void make_room_for_connection(struct bxc_connections *all)
{
    struct bxc_connection *stalest = oldest_in(all, LINGERING);
    size_t count = 0;

    for (struct bxc_connection *each = all->first; each != nullptr; each = each->next, count++) {
        if (stalest == nullptr && each->phase != WAITING)
            stalest = each;
    }
    if (count >= all->limits.connections && stalest != nullptr)
        hang_up(stalest, MHD_HTTP_SERVICE_UNAVAILABLE,
                _("the server is at its limit of connections, and this one was the slowest"));
}

static void make_room_for_reply(struct bxc_connections *all, size_t size)
{
    struct bxc_connection *oldest;

    for (const struct bxc_connection *each = all->first; each != nullptr; each = each->next)
        size += each->phase == SENDING ? each->request.response_bytes : 0;
    while (size > all->limits.unsent_bytes && (oldest = oldest_in(all, SENDING)) != nullptr) {
        size -= oldest->request.response_bytes;
        hang_up(oldest, 0, nullptr);
    }
}

/* ---- A request, as the library tells of it */

static void on_answered(struct bxc_http_request *request)
{
    struct bxc_connection *connection = (struct bxc_connection *)request;

    request->api->replies[request->status]++;
    if (connection->phase == WAITING) {
        MHD_resume_connection(request->library);
        bxc_pump_wake(connection->all->pump);
    }
    make_room_for_reply(connection->all, request->response_bytes);
    enter(connection, SENDING);
}

/* The library decodes a path whole, after which %2F looks like a slash, so we keep it as it came.
 */
static void *on_request_line([[maybe_unused]] void *unused, const char *target,
                             struct MHD_Connection *library)
{
    struct bxc_connection *connection =
        MHD_get_connection_info(library, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    struct bxc_http_request *request = &connection->request;

    request->api = &connection->all->api;
    request->library = library;
    request->answered = on_answered;
    connection->target = bxc_arena_text(&request->arena, bxc_bytes_of(target ? target : ""));
    connection->judged = false;
    if (connection->phase == IDLE)
        enter(connection, RECEIVING);
    return connection;
}

static enum MHD_Result send_answer(struct bxc_connection *connection)
{
    struct bxc_http_request *request = &connection->request;

    return MHD_queue_response(request->library, request->status, request->response);
}

static enum MHD_Result on_head(struct bxc_connection *connection, struct bxc_http_request_line line)
{
    connection->judged = true;
    connection->route = bxc_admit(&connection->all->admission, &connection->request, line,
                                  uv_now(connection->timer.loop));

    /* An answer at this point closes the connection, which is worth it only to be spared a body. */
    if (connection->route == nullptr && bxc_http_request_has_body(&connection->request))
        return send_answer(connection);
    return MHD_YES;
}

static enum MHD_Result on_body(struct bxc_connection *connection, struct bxc_bytes part)
{
    struct bxc_buffer *body = &connection->request.body;
    struct bxc_error error;

    if (connection->route == nullptr)
        return MHD_NO;
    if (bxc_check_body_size(connection->route, body->size + part.size, &error) != BXC_OK) {
        write_refusal(connection, MHD_HTTP_CONTENT_TOO_LARGE, error.message);
        return MHD_NO;
    }
    bxc_put_bytes(body, part);
    return body->failed ? MHD_NO : MHD_YES;
}

static enum MHD_Result on_whole_request(struct bxc_connection *connection)
{
    struct bxc_http_request *request = &connection->request;
    struct bxc_connections *all = connection->all;

    if (request->status == 0 && all->closing)
        bxc_http_reply_error(request, MHD_HTTP_SERVICE_UNAVAILABLE, "the server is stopping");
    if (request->status == 0 && connection->route->slow &&
        count_in(all, WAITING) >= all->limits.waiting) {
        bxc_http_reply_error(request, MHD_HTTP_SERVICE_UNAVAILABLE,
                             "%zu requests are waiting already, which is the limit",
                             all->limits.waiting);
        bxc_http_reply_header(request, MHD_HTTP_HEADER_RETRY_AFTER, "1");
    }
    if (request->status == 0)
        connection->route->handle(request);
    if (request->status != 0)
        return send_answer(connection);
    MHD_suspend_connection(request->library);
    enter(connection, WAITING);
    return MHD_YES;
}

/* Called for the head, for each part of the body, at the end, and again after any wait. */
static enum MHD_Result on_progress([[maybe_unused]] void *unused, struct MHD_Connection *,
                                   [[maybe_unused]] const char *path, const char *method,
                                   const char *version, const char *part, size_t *part_size,
                                   void **context)
{
    struct bxc_connection *connection = *context;
    struct bxc_bytes bytes = {(const uint8_t *)part, *part_size};

    *part_size = 0;
    if (connection == nullptr || connection->target == nullptr || connection->phase == ENDED)
        return MHD_NO;
    if (!connection->judged)
        return on_head(connection,
                       (struct bxc_http_request_line){method, connection->target, version});
    return bytes.size > 0 ? on_body(connection, bytes) : on_whole_request(connection);
}

static void on_request_ended([[maybe_unused]] void *unused, struct MHD_Connection *, void **context,
                             enum MHD_RequestTerminationCode)
{
    struct bxc_connection *connection = *context;

    if (connection == nullptr)
        return;
    connection->handed_over = connection->request.take != nullptr;
    bxc_http_request_clear(&connection->request);
    enter(connection, IDLE);
    bxc_socket_repeat_end(bxc_socket_of(&connection->socket));
}

static void on_joined_or_left(void *context, struct MHD_Connection *, void **own,
                              enum MHD_ConnectionNotificationCode event)
{
    struct bxc_connections *all = context;
    struct bxc_connection *connection = *own;

    if (event == MHD_CONNECTION_NOTIFY_STARTED) {
        *own = all->joining;
        all->joining = nullptr;
    } else {
        bxc_http_request_clear(&connection->request);
        linger(connection);
    }
}

/* ---- All of them */

enum bxc_status bxc_connections_open(struct bxc_connections *all, uv_loop_t *loop,
                                     struct bxc_error *error)
{
    const struct MHD_OptionItem options[] = {
        {MHD_OPTION_NOTIFY_CONNECTION, (intptr_t)on_joined_or_left, all},
        {MHD_OPTION_URI_LOG_CALLBACK, (intptr_t)on_request_line, nullptr},
        {MHD_OPTION_NOTIFY_COMPLETED, (intptr_t)on_request_ended, nullptr},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, LIBRARY_BYTES, nullptr},
        /* It also counts those that have ENDED. */
        {MHD_OPTION_CONNECTION_LIMIT, (intptr_t)(2 * all->limits.connections), nullptr},
        {MHD_OPTION_END, 0, nullptr},
    };

    return bxc_pump_open(loop, on_progress, options, &all->pump, error);
}

void bxc_connections_accept(struct bxc_connections *all, uv_stream_t *listener)
{
    struct bxc_connection *connection = calloc(1, sizeof *connection);

    if (connection == nullptr)
        return;
    connection->all = all;
    uv_tcp_init(listener->loop, &connection->socket);
    uv_timer_init(listener->loop, &connection->timer);
    connection->socket.data = connection->timer.data = connection;
    make_room_for_connection(all);
    enter(connection, RECEIVING);

    all->joining = connection;
    if (uv_accept(listener, (uv_stream_t *)&connection->socket) == 0)
        bxc_pump_add(all->pump, &connection->socket);
    if (all->joining != nullptr) {
        write_refusal(connection, MHD_HTTP_SERVICE_UNAVAILABLE,
                      _("the server has no room for another connection"));
        release(connection);
    }
    all->joining = nullptr;
}

void bxc_connections_close(struct bxc_connections *all)
{
    struct bxc_connection *waiting;

    all->closing = true;
    while ((waiting = oldest_in(all, WAITING)) != nullptr)
        give_up_waiting(waiting, MHD_HTTP_SERVICE_UNAVAILABLE, "the server is stopping");
    bxc_pump_close(all->pump);
    while (all->first != nullptr)
        release(all->first);
}
