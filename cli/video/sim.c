/* A simulated processor on a TCP port or a pseudo-terminal, until it is interrupted. */
#include <signal.h>

#include "cli/output.h"
#include "cli/video/video.h"
#include "simulator/server.h"
#include "video/simulator.h"

/* The real port, 7, is for root alone. */
enum { DEFAULT_PORT = 5007 };

struct service {
    struct cli_video *video;
    struct bxc_video_simulator simulator;
    uv_loop_t loop;
    uv_signal_t signals[2];
};

static void on_received(void *context, struct bxc_peer *peer, struct bxc_bytes bytes)
{
    struct service *service = context;
    struct bxc_buffer replies = {0};
    bool trace = service->video->options->trace;

    if (trace)
        cli_video_trace(service->video, true, bytes);
    bxc_video_simulator_hear(&service->simulator, bxc_peer_state(peer), bytes,
                             uv_now(&service->loop), &replies);
    if (replies.size > 0) {
        if (trace)
            cli_video_trace(service->video, false, bxc_buffer_bytes(&replies));
        bxc_peer_send(peer, bxc_buffer_bytes(&replies), 0);
    }
    bxc_buffer_clear(&replies);
}

static void on_signal(uv_signal_t *signal, int number)
{
    (void)number;
    uv_stop(signal->loop);
}

static enum bxc_status announce(struct cli_video *video, const struct bxc_server *server)
{
    struct bxc_target target = bxc_server_target(server);
    enum bxc_status status = BXC_OK;

    BXC_TRY(cli_video_name(video, &target));
    cli_result(video->cli, "listening on %s", video->name);
    if (video->cli->json)
        status = cli_print_report(video->cli, cli_video_report(video), BXC_OK);
    fflush(stdout);
    return status;
}

static enum bxc_status serve(struct service *service, const struct bxc_server_settings *settings)
{
    static const struct bxc_server_events events = {sizeof(struct bxc_video_listener), on_received,
                                                    NULL};
    static const int stops[] = {SIGINT, SIGTERM};
    struct bxc_error *error = &service->video->cli->error;
    struct bxc_server *server = NULL;

    if (uv_loop_init(&service->loop) != 0)
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot start the event loop");
    for (size_t i = 0; i < BXC_COUNT(stops); i++) {
        uv_signal_init(&service->loop, &service->signals[i]);
        uv_signal_start(&service->signals[i], on_signal, stops[i]);
    }

    enum bxc_status status =
        bxc_server_open(&service->loop, settings, &events, service, &server, error);
    if (status == BXC_OK)
        status = announce(service->video, server);
    if (status == BXC_OK)
        uv_run(&service->loop, UV_RUN_DEFAULT);

    bxc_server_close(server);
    for (size_t i = 0; i < BXC_COUNT(stops); i++)
        uv_close((uv_handle_t *)&service->signals[i], NULL);
    uv_run(&service->loop, UV_RUN_DEFAULT);
    uv_loop_close(&service->loop);
    return status;
}

static enum bxc_status set_up_and_serve(struct service *service)
{
    const struct cli_video *video = service->video;
    const struct cli_video_options *options = video->options;
    struct bxc_error *error = &video->cli->error;
    struct bxc_target at = {.place = "127.0.0.1", .port = DEFAULT_PORT};

    if (options->to.count > 0 || options->dry_run || (options->pty && options->listen != NULL))
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "sim takes either --listen or --pty, and neither --to nor --dry-run");
    if (options->unit == BXC_VIDEO_EVERY_UNIT)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--unit: 0 is every unit, so none can have it");
    if (options->listen != NULL && bxc_listen_parse(options->listen, DEFAULT_PORT, &at, error))
        return BXC_FAIL(error, BXC_BAD_USAGE, "--listen: %s", error->message);
    for (size_t i = 1; i < video->words.count; i++)
        BXC_TRY(bxc_video_simulator_preset(&service->simulator, video->words.items[i], error));

    service->simulator.unit = (uint8_t)options->unit;
    service->simulator.busy_ms = options->busy_ms;
    service->simulator.fault = (enum bxc_video_fault)options->fault;
    service->simulator.good_requests = (unsigned)options->fault_after;
    return serve(service, &(struct bxc_server_settings){
                              .pty = options->pty,
                              .host = at.place,
                              .port = at.port,
                              .baud = options->pty ? video->device->baud : at.baud,
                          });
}

enum bxc_status cli_video_sim(struct cli_video *video)
{
    struct service service = {.video = video};

    bxc_video_simulator_init(&service.simulator, video->device);
    enum bxc_status status = set_up_and_serve(&service);
    bxc_video_simulator_clear(&service.simulator);
    return status;
}
