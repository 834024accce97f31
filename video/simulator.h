/* A processor of any of the three kinds, with no I/O: bytes and the time go in, replies come out.
 *
 * It does what the tables say. Where the documents are silent it is a guess: in its factory values,
 * in how long it is busy, and in which LVP commands are echoed (all that ask). */
#ifndef BXC_VIDEO_SIMULATOR_H
#define BXC_VIDEO_SIMULATOR_H

#include "video/frame.h"
#include "video/settings.h"

enum bxc_video_fault {
    BXC_VIDEO_FAULT_NONE,
    BXC_VIDEO_FAULT_SILENT,  /* it obeys and does not reply */
    BXC_VIDEO_FAULT_SHORT,   /* replies lose their end */
    BXC_VIDEO_FAULT_DAMAGED, /* replies have a wrong checksum */
    BXC_VIDEO_FAULT_REFUSE,  /* commands are out of range, or on an LVP ignored; reads work */
    BXC_VIDEO_FAULT_ECHO,    /* it is only an echo service */
};

extern const struct bxc_word bxc_video_fault_words[];

/* Made by bxc_video_simulator_init(), and not moved afterwards. */
struct bxc_video_simulator {
    const struct bxc_video_device *device;
    uint8_t unit;
    uint32_t busy_ms; /* after a command that the documents say takes time */
    enum bxc_video_fault fault;
    unsigned good_requests; /* that it handles before the fault begins */

    struct bxc_video_settings presets; /* which a reset keeps */
    struct bxc_video_settings settings;
    uint64_t busy_until_ms;
};

/* What one client has sent of its next frame. Start from {}. */
struct bxc_video_listener {
    uint8_t data[BXC_VIDEO_MAX_FRAME_BYTES];
    size_t size;
    uint64_t heard_ms;
};

/* Unit 1, never busy and with no fault. */
void bxc_video_simulator_init(struct bxc_video_simulator *simulator,
                              const struct bxc_video_device *device);
void bxc_video_simulator_clear(struct bxc_video_simulator *simulator);

/* Changes a factory value that a read with no arguments shows: "fitted=A,B,K". */
enum bxc_status bxc_video_simulator_preset(struct bxc_video_simulator *simulator,
                                           const char *assignment, struct bxc_error *error);

/* Takes bytes in any pieces, and appends the replies to the requests that they complete. */
void bxc_video_simulator_hear(struct bxc_video_simulator *simulator,
                              struct bxc_video_listener *listener, struct bxc_bytes bytes,
                              uint64_t now_ms, struct bxc_buffer *out);

#endif
