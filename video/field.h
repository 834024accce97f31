/* The layout of values in a frame, as tables, and the walk over them that every user of those
 * tables shares. */
#ifndef BXC_VIDEO_FIELD_H
#define BXC_VIDEO_FIELD_H

#include "base/words.h"

/* A setting's name, or a value as people write it. Empty means "not known". */
struct bxc_video_text {
    char chars[64];
};

BXC_PRINTF(1) struct bxc_video_text bxc_video_text_of(const char *format, ...);

enum bxc_video_type {
    BXC_VIDEO_END, /* a table ends with {} */
    BXC_VIDEO_GROUP,
    BXC_VIDEO_NUMBER,
    BXC_VIDEO_WORD,
    BXC_VIDEO_FLAG,      /* a word that is on or off */
    BXC_VIDEO_SET,       /* a bit for each word: A,C or all or none */
    BXC_VIDEO_SIZE,      /* 1920x1080 */
    BXC_VIDEO_RECT,      /* 960x540+0+0, sent as x, width, y, height */
    BXC_VIDEO_TIMING,    /* 2000x1000@60: a size, and a bit at `rate_at` that is 1 for 60 Hz */
    BXC_VIDEO_MOMENT,    /* six bytes, from the year less 2000 to the second */
    BXC_VIDEO_IP,        /* this and the rest are only ever read */
    BXC_VIDEO_MAC,       /* 02:00:00:00:00:01 */
    BXC_VIDEO_SIGNATURE, /* eight characters, which must be those of `initial` */
};

enum bxc_video_field_flag {
    /* It says what the frame is about, and is no setting. Keys tell apart the forms of a command,
     * and a reply's keys repeat those of its request. */
    BXC_VIDEO_KEY = 1 << 0,
    BXC_VIDEO_NAMED = 1 << 1,      /* only given as name=value */
    BXC_VIDEO_LEADS = 1 << 2,      /* its value is the default for the rest of its group */
    BXC_VIDEO_FROM_ONE = 1 << 3,   /* people write 1 for the wire's 0 */
    BXC_VIDEO_FROM_ZERO = 1 << 4,  /* repeats are numbered from 0 rather than 1 */
    BXC_VIDEO_EVEN = 1 << 5,       /* every number in it is even */
    BXC_VIDEO_FULL_WIDTH = 1 << 6, /* a rectangle spans the width of `inside` */
};

struct bxc_video_field {
    const char *name; /* dots nest it in a report; null for a group that adds no name */
    enum bxc_video_type type;
    uint16_t at; /* bytes from the start of the frame, or of the group that holds it */

    /* Where it shares bytes. For a rectangle, `bits` are those of x. 0 bits means all. */
    uint8_t shift, bits, width_bits;
    uint16_t rate_at;

    uint16_t min, max; /* of a number, a size's sides or a year; a max of 0 means all that fits */
    const struct bxc_word *words; /* null for a flag that is 1 when on */
    unsigned flags;

    const struct bxc_video_field *members;
    uint8_t count, stride; /* repeats: "ch" with a count of 4 is ch1 to ch4 */

    const char *initial; /* the default, as it would be typed */
    const char *inside;  /* what a rectangle must fit: a size, or the setting that holds one */
    const char *setting; /* where the value is kept, if not under the command's scope */
};

/* One value's place in a frame. */
struct bxc_video_slot {
    const struct bxc_video_field *field;
    size_t at;
    struct bxc_video_text path; /* "ch2.red" */
};

/* for (struct bxc_video_walk walk = bxc_video_walk_of(fields); bxc_video_walk_next(&walk);) */
struct bxc_video_walk {
    struct bxc_video_slot slot;
    struct bxc_video_level {
        const struct bxc_video_field *field;
        unsigned repeat;
        size_t at, path_size;
    } levels[6];
    size_t depth;
};

/* `fields` may be null. */
struct bxc_video_walk bxc_video_walk_of(const struct bxc_video_field *fields);

/* Steps to the next value, through groups and repeats. False after the last. */
bool bxc_video_walk_next(struct bxc_video_walk *walk);

/* The slot with that path. False if there is none. */
bool bxc_video_slot_find(const struct bxc_video_field *fields, const char *path,
                         struct bxc_video_slot *slot);

/* The one spelling of a name: lower case, with underscores for dashes. */
struct bxc_video_text bxc_video_name_of(const char *typed);

#endif
