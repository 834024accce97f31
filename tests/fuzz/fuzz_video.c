/* Everything that video/ parses. The first byte chooses a device and what the rest is: captured
 * traffic, requests to a simulator, replies to a session, a scene or saved settings. */
#include "base/encoding.h"
#include "video/backup.h"
#include "video/play.h"
#include "video/simulator.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A line on which each request brings the next piece of the input. */
struct replay {
    struct bxc_blocking_link port;
    struct bxc_bytes rest;
    size_t piece_size;
    bool asked;
    uint64_t now_ms;
};

static enum bxc_status send_bytes(struct bxc_blocking_link *port,
                                  [[maybe_unused]] struct bxc_bytes bytes, struct bxc_error *)
{
    ((struct replay *)port)->asked = true;
    return BXC_OK;
}

static enum bxc_status receive_bytes(struct bxc_blocking_link *port, uint64_t deadline_ms,
                                     struct bxc_buffer *out, struct bxc_error *error)
{
    struct replay *replay = (struct replay *)port;
    size_t size = bxc_video_capture_size(replay->rest, false);

    if (replay->asked) {
        size = size != 0 ? size : replay->piece_size;
        bxc_put_bytes(out, bxc_bytes_slice(replay->rest, 0, size));
        replay->rest = bxc_bytes_from(replay->rest, size);
    } else {
        replay->now_ms = deadline_ms;
    }
    replay->asked = false;
    return bxc_buffer_check(out, error);
}

static uint64_t now_ms(struct bxc_blocking_link *port)
{
    return ((struct replay *)port)->now_ms;
}

static void as_capture(const struct bxc_video_device *, struct bxc_bytes bytes)
{
    struct bxc_video_capture capture = {};
    struct bxc_arena arena = {};

    while (bytes.size > 0) {
        size_t size = bxc_video_capture_size(bytes, false);

        if (size > 0)
            bxc_video_capture_describe(&capture, bxc_bytes_slice(bytes, 0, size),
                                       bxc_report_new(&arena));
        bytes = bxc_bytes_from(bytes, BXC_MAX(size, 1));
    }
    bxc_arena_clear(&arena);
}

static void as_requests(const struct bxc_video_device *device, struct bxc_bytes bytes)
{
    struct bxc_video_simulator simulator;
    struct bxc_video_listener listener = {};
    struct bxc_buffer replies = {};

    bxc_video_simulator_init(&simulator, device);
    bxc_video_simulator_hear(&simulator, &listener, bytes, 0, &replies);
    bxc_video_simulator_clear(&simulator);
    bxc_buffer_clear(&replies);
}

static void as_replies(const struct bxc_video_device *device, struct bxc_bytes bytes)
{
    const char *text = device == &bxc_video_a6000
                           ? "tiles 8x8\nborder 1 on\ncustom-resolution 1000x1000\nstatus"
                           : "source dvi\nbrightness 70\nstatus";
    struct replay replay = {{send_bytes, receive_bytes, now_ms, 0}, bytes, .piece_size = 40};
    struct bxc_video_session session = {
        .client = {device, &replay.port, .unit = 1, .timeout_ms = 1000, .retries = 1}};
    struct bxc_video_scene scene = {.device = device};
    struct bxc_video_performance performance = {.session = &session};
    struct bxc_error error;
    enum bxc_status status = bxc_video_scene_parse(&scene, "scene", bxc_bytes_of(text), &error);

    for (size_t i = 0; i < scene.count && status == BXC_OK; i++)
        status =
            bxc_video_scene_play(&scene, i, &performance, bxc_report_new(&scene.arena), &error);
    bxc_video_scene_clear(&scene);
    bxc_video_session_clear(&session);
}

static void as_scene(const struct bxc_video_device *device, struct bxc_bytes bytes)
{
    struct bxc_video_session session = {.client = {device, .unit = 1}};
    struct bxc_video_scene scene = {.device = device};
    struct bxc_buffer text = {};
    struct bxc_buffer frames = {};
    struct bxc_error error;

    if (bxc_encoding_decode(bytes, nullptr, &text, &error) == BXC_OK &&
        bxc_video_scene_parse(&scene, "scene", bxc_buffer_bytes(&text), &error) == BXC_OK &&
        bxc_video_scene_rehearse(&scene, &session, true, &error) == BXC_OK)
        bxc_video_scene_put_frames(&scene, 1, &frames, &error);
    bxc_video_scene_clear(&scene);
    bxc_video_session_clear(&session);
    bxc_buffer_clear(&text);
    bxc_buffer_clear(&frames);
}

static void as_saved_settings(const struct bxc_video_device *device, struct bxc_bytes bytes)
{
    struct bxc_video_settings saved = {};
    struct bxc_buffer text = {};
    struct bxc_error error;
    bool edited = device != &bxc_video_a6000;

    if (bxc_encoding_decode(bytes, nullptr, &text, &error) == BXC_OK)
        bxc_video_backup_parse("saved", bxc_buffer_bytes(&text), edited, &saved, &error);
    bxc_video_settings_clear(&saved);
    bxc_buffer_clear(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static void (*const readers[])(const struct bxc_video_device *, struct bxc_bytes) = {
        as_capture, as_requests, as_replies, as_scene, as_saved_settings};

    if (size > 0)
        readers[data[0] / 3 % BXC_COUNT(readers)](bxc_video_devices[data[0] % 3],
                                                  (struct bxc_bytes){data + 1, size - 1});
    return 0;
}
