/* A scene: commands for one processor, to be checked as a whole and then sent in order. A command
 * line is a scene of one step. */
#ifndef BXC_VIDEO_SCENE_H
#define BXC_VIDEO_SCENE_H

#include "base/arena.h"
#include "video/request.h"

enum { BXC_VIDEO_MAX_STEPS = 1000, BXC_VIDEO_MAX_WAIT_MS = 60 * 60 * 1000 };

enum bxc_video_step_kind {
    BXC_VIDEO_STEP_COMMAND,
    BXC_VIDEO_STEP_READ,
    BXC_VIDEO_STEP_STATUS,
    BXC_VIDEO_STEP_WAIT,
};

struct bxc_video_step {
    enum bxc_video_step_kind kind;
    struct bxc_video_request request; /* of a command or a read */
    uint32_t wait_ms;
    const char *name;
    size_t line_number; /* 0 if it is not from a file */
};

/* Start from {.device = ...}. */
struct bxc_video_scene {
    const struct bxc_video_device *device;
    const char *path; /* borrowed; null if it is not from a file */
    struct bxc_video_step *steps;
    size_t count;
    struct bxc_arena arena;
};

void bxc_video_scene_clear(struct bxc_video_scene *scene);

/* Adds "status", "wait 2s", a read or a command, with any command that must follow it. Fails as
 * bxc_video_request_parse() does. */
enum bxc_status bxc_video_scene_add(struct bxc_video_scene *scene, const char *const *words,
                                    size_t count, struct bxc_error *error);

/* Adds the lines of a file, as bxc_encoding_read() gave it. Fails with BXC_BAD_INPUT and the line,
 * also if there are none. */
enum bxc_status bxc_video_scene_parse(struct bxc_video_scene *scene, const char *path,
                                      struct bxc_bytes text, struct bxc_error *error);

/* What a user must agree to before the scene is played, or null. */
const char *bxc_video_scene_erases(const struct bxc_video_scene *scene);

#endif
