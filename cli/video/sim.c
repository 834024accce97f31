/* A simulated processor on a TCP port or a pseudo-terminal, until it is interrupted. */
#include "cli/options.h"
#include "cli/output.h"
#include "cli/service.h"
#include "cli/traffic.h"
#include "cli/video/video.h"
#include "link/listener.h"
#include "video/simulator.h"

/* The real port, 7, is for root alone. */
enum { DEFAULT_PORT = 5007 };

struct session {
    struct cli_video *video;
    struct bxc_video_simulator simulator;
    struct cli_service service;
};

static void on_received(void *context, struct bxc_peer *peer, struct bxc_bytes bytes)
{
    struct session *session = context;
    struct bxc_buffer replies = {};
    bool trace = session->video->options->trace;

    if (trace)
        cli_trace_bytes(nullptr, session->video->name, true, bytes);
    bxc_video_simulator_hear(&session->simulator, bxc_peer_state(peer), bytes,
                             uv_now(&session->service.loop), &replies);
    if (replies.size > 0) {
        if (trace)
            cli_trace_bytes(nullptr, session->video->name, false, bxc_buffer_bytes(&replies));
        bxc_peer_send(peer, bxc_buffer_bytes(&replies), 0);
    }
    bxc_buffer_clear(&replies);
}

static enum bxc_status announce(struct cli_video *video, const struct bxc_listener *listener)
{
    enum bxc_status status = BXC_OK;

    video->name = cli_target_name(video->cli, bxc_listener_target(listener));
    cli_result(video->cli, "listening on %s", video->name);
    if (video->cli->json)
        status = cli_print_report(video->cli, cli_video_report(video), BXC_OK);
    fflush(stdout);
    return status;
}

static enum bxc_status serve(struct session *session, const struct bxc_listener_settings *settings)
{
    static const struct bxc_listener_events events = {sizeof(struct bxc_video_listener),
                                                      .received = on_received};
    struct bxc_error *error = &session->video->cli->error;
    struct bxc_listener *listener = nullptr;

    BXC_TRY(cli_service_open(&session->service, error));

    enum bxc_status status =
        bxc_listener_open(&session->service.loop, settings, &events, session, &listener, error);
    if (status == BXC_OK)
        status = announce(session->video, listener);
    if (status == BXC_OK)
        uv_run(&session->service.loop, UV_RUN_DEFAULT);

    bxc_listener_close(listener);
    bxc_loop_close(&session->service.loop);
    return status;
}

static enum bxc_status set_up_and_serve(struct session *session)
{
    const struct cli_video *video = session->video;
    const struct cli_video_options *options = video->options;
    struct bxc_error *error = &video->cli->error;
    struct bxc_target at = {.place = "127.0.0.1", .port = DEFAULT_PORT};

    if (options->to.count > 0 || options->dry_run || (options->pty && options->listen != nullptr))
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "sim takes either --listen or --pty, and neither --to nor --dry-run");
    if (options->unit == BXC_VIDEO_EVERY_UNIT)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--unit: 0 is every unit, so none can have it");
    if (options->listen != nullptr)
        BXC_TRY(cli_blame_option(video->cli, "listen",
                                 bxc_listen_parse(options->listen, DEFAULT_PORT, &at, error)));
    for (size_t i = 1; i < video->words.count; i++)
        BXC_TRY(bxc_video_simulator_preset(&session->simulator, video->words.items[i], error));

    session->simulator.unit = (uint8_t)options->unit;
    session->simulator.busy_ms = options->busy_ms;
    session->simulator.fault = (enum bxc_video_fault)options->fault;
    session->simulator.good_requests = (unsigned)options->fault_after;
    return serve(session, &(struct bxc_listener_settings){
                              .pty = options->pty,
                              .host = at.place,
                              .port = at.port,
                              .baud = options->pty ? video->device->baud : at.baud,
                          });
}

enum bxc_status cli_video_sim(struct cli_video *video)
{
    struct session session = {.video = video};

    bxc_video_simulator_init(&session.simulator, video->device);
    enum bxc_status status = set_up_and_serve(&session);
    bxc_video_simulator_clear(&session.simulator);
    return status;
}
