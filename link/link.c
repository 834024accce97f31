#include "link/link.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "link/resolver.h"
#include "link/serial.h"
#include "link/socket.h"

enum {
    READ_BYTES = 1024,
    KEEPALIVE_S = 60,
    ADOPTED_KEEPALIVE_S = 30,
    MOST_UNSENT_BYTES = 1024 * 1024
};

struct bxc_link {
    union {
        uv_handle_t handle;
        uv_stream_t stream;
        uv_tcp_t tcp;
        uv_pipe_t serial;
    };
    union {
        uv_connect_t connect;
        uv_write_t greeting;
    };
    const struct bxc_link_events *events; /* null once closed */
    void *context;
    struct bxc_host_query query;
    uint16_t port;
    uint32_t baud; /* 0 on TCP */
    struct bxc_serial device;
    char input[READ_BYTES];
};

struct write {
    uv_write_t request;
    char data[];
};

static enum bxc_status fail_uv(struct bxc_error *error, const char *action, int code)
{
    if (code == UV_EOF)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "the other end closed the connection");
    return BXC_FAIL(error, BXC_DEVICE_FAILED, "%s: %s", action, _(uv_strerror(code)));
}

static void report_failure(struct bxc_link *link, const char *action, int code)
{
    struct bxc_error error;

    if (link->events == nullptr)
        return;
    fail_uv(&error, action, code);
    link->events->failed(link->context, &error);
}

static void lend_input(uv_handle_t *handle, [[maybe_unused]] size_t suggested, uv_buf_t *buffer)
{
    struct bxc_link *link = handle->data;

    *buffer = uv_buf_init(link->input, sizeof link->input);
}

static void on_read(uv_stream_t *stream, ssize_t size, const uv_buf_t *buffer)
{
    struct bxc_link *link = stream->data;

    if (size < 0)
        report_failure(link, _("the line dropped"), (int)size);
    else if (size > 0 && link->events != nullptr)
        link->events->received(link->context,
                               (struct bxc_bytes){(const uint8_t *)buffer->base, (size_t)size});
}

static void start_reading(struct bxc_link *link, int result)
{
    if (link->events == nullptr)
        return;
    if (result == 0)
        result = uv_read_start(&link->stream, lend_input, on_read);
    if (result != 0)
        report_failure(link, _("cannot connect"), result);
    else
        link->events->opened(link->context);
}

/* Asked for any earlier, a keepalive that the system refuses would fail the connection. */
static void on_connect(uv_connect_t *request, int result)
{
    struct bxc_link *link = request->handle->data;

    if (result == 0 && link->events != nullptr)
        uv_tcp_keepalive(&link->tcp, 1, KEEPALIVE_S);
    start_reading(link, result);
}

static void on_greeting(uv_write_t *request, int result)
{
    start_reading(request->handle->data, result);
}

/* Goes on from a lookup that has its answer. */
static enum bxc_status connect_to_found(struct bxc_link *link, struct bxc_error *error)
{
    union bxc_socket_address *address = &link->query.address;

    if (link->query.result != 0)
        return fail_uv(error, _("cannot find the host"), link->query.result);
    if (address->any.sa_family == AF_INET)
        address->v4.sin_port = htons(link->port);
    else
        address->v6.sin6_port = htons(link->port);
    uv_tcp_nodelay(&link->tcp, 1);

    int result = uv_tcp_connect(&link->connect, &link->tcp, &address->any, on_connect);
    return result == 0 ? BXC_OK : fail_uv(error, _("cannot connect"), result);
}

static void on_resolved(void *context)
{
    struct bxc_link *link = context;
    struct bxc_error error;

    if (connect_to_found(link, &error) != BXC_OK)
        link->events->failed(link->context, &error);
}

static enum bxc_status open_tcp(struct bxc_link *link, const struct bxc_target *target,
                                struct bxc_error *error)
{
    link->port = target->port;
    link->query = (struct bxc_host_query){.answered = on_resolved, .context = link};
    if (bxc_host_query_start(bxc_loop_resolver(link->handle.loop), target->place, &link->query))
        return connect_to_found(link, error);
    return BXC_OK;
}

/* An empty write makes `opened` come from the loop, as it does after connecting. */
static int greet(struct bxc_link *link)
{
    const uv_buf_t nothing = uv_buf_init(link->input, 0);

    return uv_write(&link->greeting, &link->stream, &nothing, 1, on_greeting);
}

static enum bxc_status open_serial(struct bxc_link *link, const struct bxc_target *target,
                                   struct bxc_error *error)
{
    BXC_TRY(bxc_serial_open(target->place, target->baud, &link->device, error));
    link->baud = target->baud;

    int result = uv_pipe_open(&link->serial, link->device.fd);
    if (result != 0)
        close(link->device.fd);
    else
        result = greet(link);
    return result == 0 ? BXC_OK : fail_uv(error, _("cannot open the port"), result);
}

/* Null when memory runs out. */
static struct bxc_link *new_link(uv_loop_t *loop, bool tcp, const struct bxc_link_events *events,
                                 void *context)
{
    struct bxc_link *link = calloc(1, sizeof *link);

    if (link == nullptr)
        return nullptr;
    if (tcp)
        uv_tcp_init(loop, &link->tcp);
    else
        uv_pipe_init(loop, &link->serial, 0);
    link->handle.data = link;
    link->events = events;
    link->context = context;
    return link;
}

enum bxc_status bxc_link_open(uv_loop_t *loop, const struct bxc_target *target,
                              const struct bxc_link_events *events, void *context,
                              struct bxc_link **link, struct bxc_error *error)
{
    bool tcp = target->kind == BXC_TARGET_TCP;

    *link = nullptr;
    if (target->kind == BXC_TARGET_DIAL_IN)
        return BXC_FAIL(error, BXC_DEVICE_FAILED,
                        "only 'bxc serve --accept' can reach a card that dials in");
    BXC_TRY(bxc_hold_standard_descriptors(error));

    struct bxc_link *opened = new_link(loop, tcp, events, context);
    if (opened == nullptr)
        return BXC_NO_MEMORY(error);

    enum bxc_status status = (tcp ? open_tcp : open_serial)(opened, target, error);
    if (status == BXC_OK)
        *link = opened;
    else
        bxc_link_close(opened);
    return status;
}

enum bxc_status bxc_link_adopt(uv_loop_t *loop, uv_os_sock_t socket,
                               const struct bxc_link_events *events, void *context,
                               struct bxc_link **link, struct bxc_error *error)
{
    struct bxc_link *opened = new_link(loop, true, events, context);
    int result = opened != nullptr ? uv_tcp_open(&opened->tcp, socket) : UV_ENOMEM;

    if (result != 0)
        bxc_socket_close(socket);
    else
        result = greet(opened);
    *link = result == 0 ? opened : nullptr;
    if (result != 0) {
        bxc_link_close(opened);
        return fail_uv(error, _("cannot connect"), result);
    }
    uv_tcp_nodelay(&opened->tcp, 1);
    uv_tcp_keepalive(&opened->tcp, 1, ADOPTED_KEEPALIVE_S);
    return BXC_OK;
}

uv_os_sock_t bxc_link_copy_socket(const struct bxc_link *link)
{
    return bxc_socket_copy(bxc_socket_of(&link->tcp));
}

void bxc_link_mark_served(struct bxc_link *link, const struct bxc_target *server)
{
    if (link->baud != 0)
        bxc_serial_mark_served(&link->device, server);
}

static void on_written(uv_write_t *request, int result)
{
    struct bxc_link *link = request->handle->data;

    free(request);
    if (result != 0)
        report_failure(link, _("the line dropped"), result);
}

enum bxc_status bxc_link_write(struct bxc_link *link, struct bxc_bytes bytes,
                               struct bxc_error *error)
{
    if (uv_stream_get_write_queue_size(&link->stream) > MOST_UNSENT_BYTES)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "the other end has stopped reading");

    struct write *write = malloc(sizeof *write + bytes.size);
    if (write == nullptr)
        return BXC_NO_MEMORY(error);
    memcpy(write->data, bytes.data, bytes.size);

    uv_buf_t buffer = uv_buf_init(write->data, (unsigned)bytes.size);
    int result = uv_write(&write->request, &link->stream, &buffer, 1, on_written);
    if (result == 0)
        return BXC_OK;
    free(write);
    return fail_uv(error, _("the line dropped"), result);
}

enum bxc_status bxc_link_set_baud(struct bxc_link *link, uint32_t baud, struct bxc_error *error)
{
    if (link->baud == 0 || link->baud == baud)
        return BXC_OK;
    link->baud = baud;
    return bxc_serial_set_baud(&link->device, baud, error);
}

void bxc_link_close(struct bxc_link *link)
{
    if (link == nullptr)
        return;
    link->events = nullptr;
    bxc_host_query_cancel(&link->query);
    uv_close(&link->handle, bxc_free_handle_data);
    bxc_serial_release(&link->device);
}
