/* A session wired straight to a simulated processor, with a clock that only waiting moves. */
#ifndef BXC_TESTS_VIDEO_RIG_H
#define BXC_TESTS_VIDEO_RIG_H

#include "tests/support/support.h"
#include "video/scene.h"
#include "video/session.h"
#include "video/simulator.h"

struct rig {
    struct bxc_blocking_link port;
    struct bxc_video_simulator simulator;
    struct bxc_video_listener listener;
    struct bxc_video_session session;
    uint64_t now_ms;
    struct bxc_buffer coming; /* handed over a byte at a time */

    /* Hex to give in place of the simulator's reply, by the number of the request from 0. */
    const char *forged[32];
    bool drops_reply_bit; /* the simulator never hears a command that asks for a reply */
    size_t request_count;
    struct bxc_buffer sent; /* a line of hex for each request */

    struct bxc_report *steps; /* of the last scene */
    struct bxc_error error;
};

/* Unit 1, a timeout of 2 s and two retries. It lasts until rig_free(). */
struct rig *rig_new(const struct bxc_video_device *device);
void rig_free(struct rig *rig);

void rig_preset(struct rig *rig, const char *assignment);

/* Parses, rehearses and plays a scene called "scene". */
enum bxc_status rig_play(struct rig *rig, const char *text);

/* The simulator's setting. */
const char *rig_setting(const struct rig *rig, const char *name);

/* How many requests had that id, without any reply bit. */
size_t rig_count_sent(const struct rig *rig, uint8_t id);

/* A report on one line: "a.b=1 c=x,y ". Every item ends in a space, and the first follows one. */
const char *report_line(const struct bxc_report *report);

/* The frame that starts with these bytes, is filled with zeros and ends in their XOR. */
struct bxc_bytes video_frame(const char *start, size_t size);

/* The rows of tests/data/video.tsv. */
struct video_vector {
    const char *device, *command;
    struct bxc_bytes frame;
};

/* Ends with a null device. */
const struct video_vector *video_vectors(void);

#endif
