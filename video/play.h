/* Checking a scene as a whole, and then playing it. Errors begin with the step's place and name. */
#ifndef BXC_VIDEO_PLAY_H
#define BXC_VIDEO_PLAY_H

#include "video/scene.h"
#include "video/session.h"

/* Checks every step against the state that those before it would leave, and sends no command. It
 * starts from the processor's state if the session can read it. In a session that cannot and never
 * will (`blind`), each command must also have all its values, and is given those that the scene
 * itself has set. */
enum bxc_status bxc_video_scene_rehearse(struct bxc_video_scene *scene,
                                         struct bxc_video_session *session, bool blind,
                                         struct bxc_error *error);

/* Appends the scene's own frames in hex, a line each, after a blind rehearsal. */
enum bxc_status bxc_video_scene_put_frames(const struct bxc_video_scene *scene, uint8_t unit,
                                           struct bxc_buffer *out, struct bxc_error *error);

/* A scene being played. Start from {.session = ...}; there is nothing to free. */
struct bxc_video_performance {
    struct bxc_video_session *session;
    struct bxc_video_request
        undo; /* takes back the last step if the next fails; or has no command */
};

/* Plays one step. They go in order, and stop at the first that fails. Adds to the group its
 * "command", any "line", either "confirmed" or what it read in "values", and "ok". */
enum bxc_status bxc_video_scene_play(const struct bxc_video_scene *scene, size_t index,
                                     struct bxc_video_performance *performance,
                                     struct bxc_report *report, struct bxc_error *error);

#endif
