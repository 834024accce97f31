/* How commands and replies bear on a processor's settings, as the tables say. The simulator lives
 * by this; a client uses it to learn a processor's state and to foresee a scene. */
#ifndef BXC_VIDEO_MODEL_H
#define BXC_VIDEO_MODEL_H

#include "video/request.h"
#include "video/settings.h"

#define BXC_VIDEO_STAGED_PREFIX "staged."

/* The template with each {name} filled in, or an empty text if one is not known. `request` may be
 * null. */
struct bxc_video_text bxc_video_expand(const char *pattern, const struct bxc_video_request *request,
                                       const struct bxc_video_settings *settings);

/* The value of the setting that a template names. */
struct bxc_video_text bxc_video_lookup(const char *pattern, const struct bxc_video_request *request,
                                       const struct bxc_video_settings *settings);

/* The name of the setting behind a slot of the request or of its reply; empty for a key. */
struct bxc_video_text bxc_video_setting_name(const struct bxc_video_request *request,
                                             const struct bxc_video_slot *slot,
                                             const struct bxc_video_settings *settings);

/* Whether the setting holds a value that a command staged and none has yet applied. */
bool bxc_video_is_staged(const char *name);

/* Does what the command does. */
void bxc_video_apply(const struct bxc_video_request *request, struct bxc_video_settings *settings);

/* Stores the request's values, which is the usual effect and a part of some others. */
void bxc_video_store(const struct bxc_video_request *request, struct bxc_video_settings *settings);

/* The effect of a factory reset. */
void bxc_video_reset(const struct bxc_video_request *request, struct bxc_video_settings *settings);

/* Gives the request the values that it lacks. Fails with BXC_BAD_INPUT if one is not known. */
enum bxc_status bxc_video_complete(struct bxc_video_request *request,
                                   const struct bxc_video_settings *settings,
                                   struct bxc_error *error);

/* Stores what a reply says. The request's command is the form that the reply has. */
void bxc_video_learn(const struct bxc_video_request *read, const struct bxc_video_frame *reply,
                     struct bxc_video_settings *settings);

/* The reply to a read, with no unit or sum yet. What is not known is 0. */
struct bxc_video_frame bxc_video_answer(const struct bxc_video_request *read,
                                        const struct bxc_video_settings *settings);

#endif
