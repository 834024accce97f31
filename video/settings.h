/* What is known of a processor's state: values as people write them, by name. Names ignore letter
 * case, and a dash in one is an underscore.
 *
 * Start from {}. Running out of memory sets `failed` and loses the value. */
#ifndef BXC_VIDEO_SETTINGS_H
#define BXC_VIDEO_SETTINGS_H

#include "base/arena.h"
#include "base/map.h"
#include "base/variables.h"
#include "video/field.h"

struct bxc_video_setting {
    struct bxc_video_text name, value;
    struct bxc_video_setting *next;
};

struct bxc_video_settings {
    struct bxc_video_setting *first, *last; /* in the order that they were first set */

    /* Asked in turn for a name that has no value here. Both are borrowed, and may be null. */
    const struct bxc_video_settings *outer;
    const struct bxc_variable *patterns; /* names are shell patterns; ends with {} */

    struct bxc_map by_name;
    struct bxc_arena arena;
    bool failed;
};

/* Forgets its own values and frees their memory. `outer` and `patterns` stay. */
void bxc_video_settings_clear(struct bxc_video_settings *settings);

/* An empty text if it is not known. */
struct bxc_video_text bxc_video_settings_get(const struct bxc_video_settings *settings,
                                             const char *name);

/* An empty value forgets the setting. */
void bxc_video_settings_set(struct bxc_video_settings *settings, const char *name,
                            const char *value);

/* For each of its own settings that starts with `from`, sets the one that starts with `to`. */
void bxc_video_settings_copy(struct bxc_video_settings *settings, const char *from, const char *to);

/* Forgets its own settings that start with `prefix`. */
void bxc_video_settings_forget(struct bxc_video_settings *settings, const char *prefix);

#endif
