/* What a video processor is: its framing, and a table of its commands and reads.
 *
 * The tables speak of a processor's state as named settings, such as "input_a.brightness". A
 * command stores its values under those names and a reply is made of them, which is all that the
 * simulator and the checks before sending know of either. In a string marked "a template", {name}
 * stands for the command's value of that name, or else for the setting. */
#ifndef BXC_VIDEO_DEVICE_H
#define BXC_VIDEO_DEVICE_H

#include "base/variables.h"
#include "video/field.h"

struct bxc_video_request;
struct bxc_video_settings;

enum {
    BXC_VIDEO_TCP_PORT = 7,
    BXC_VIDEO_EVERY_UNIT = 0,
};

/* The codes in error replies. The A6000 has the first four and BXC_VIDEO_OUT_OF_RANGE. */
enum bxc_video_code {
    BXC_VIDEO_NO_ERROR = 0x00,
    BXC_VIDEO_WRONG_LENGTH = 0x04,
    BXC_VIDEO_WRONG_PROTOCOL = 0x05,
    BXC_VIDEO_WRONG_CHECKSUM = 0x06,
    BXC_VIDEO_BUSY = 0x07,
    BXC_VIDEO_BUS_CONFLICT = 0x08,
    BXC_VIDEO_CARD_ABSENT = 0x09,
    BXC_VIDEO_PASS_THROUGH = 0x0A,
    BXC_VIDEO_WRONG_STATE = 0x0B,
    BXC_VIDEO_OUT_OF_RANGE = 0x0C,
    BXC_VIDEO_WRONG_MODE = 0x0D,
};

enum bxc_video_command_flag {
    BXC_VIDEO_POLLS = 1 << 0,     /* the processor is busy afterwards, until a read says not */
    BXC_VIDEO_KEEPS = 1 << 1,     /* values left out stay as the processor has them */
    BXC_VIDEO_STAGED = 1 << 2,    /* its values wait for a later command */
    BXC_VIDEO_UNSETTLES = 1 << 3, /* it changes more than can be foreseen */
    BXC_VIDEO_PLAIN_ID = 1 << 4,  /* sent without the bit that asks for a reply */
};

/* Met unless the setting (a template) is known and is none of "a,b,c". */
struct bxc_video_condition {
    const char *setting;
    const char *one_of;
    const char *advice; /* may be null */
};

/* One form of a command. Rows with one name stand together, and the first that fits is used. */
struct bxc_video_command {
    const char *name; /* a read's is "read NAME" */
    uint8_t id;       /* a read's selector */
    const struct bxc_video_field *fields;
    const char *help;
    uint16_t size_bytes; /* of the whole frame; 0 for the device's usual size */
    unsigned flags;

    const struct bxc_video_field *reply; /* only a read has one */
    uint16_t reply_size_bytes;
    uint8_t misprinted_selector; /* what the document says that the reply repeats, if not `id` */

    /* Before sending. */
    const char *erases;   /* what a user must agree to: "reset every setting" */
    const char *needs[3]; /* the reads that its rules rest on (templates) */
    const char *card;     /* which must be fitted (a template) */
    struct bxc_video_condition when[2];
    enum bxc_status (*rule)(const struct bxc_video_request *request,
                            const struct bxc_video_settings *known, struct bxc_error *error);

    /* What it does: each value is stored under `scope` and its path, and `sets` as well (all
     * templates), unless there is an `effect` to do something else. */
    const char *scope;
    struct bxc_variable sets[3];
    void (*effect)(const struct bxc_video_request *request, struct bxc_video_settings *settings);

    /* After sending. */
    uint8_t wait_s;
    const char *shown_by; /* the read that confirms it, on a device that does not answer */
    const char *then;     /* a command that must follow, or else this one is taken back */
};

/* A read that `status` makes, if `card` is null or fitted. It goes in a group unless that is null.
 */
struct bxc_video_status_part {
    const char *read;
    const char *group;
    const char *card;
};

struct bxc_video_device {
    const char *name;  /* as typed */
    const char *title; /* as printed on it */
    uint32_t baud;
    uint8_t min_unit, max_unit;

    uint8_t type;           /* a frame's first byte */
    uint8_t id_at;          /* where its id is */
    uint8_t values_at;      /* where its values, or a read's selector, start */
    uint8_t usual_size;     /* of a request that states none */
    bool has_length;        /* otherwise every frame has the usual size */
    uint8_t reply_bit;      /* in an id, asks for an echo */
    bool answers_commands;  /* otherwise an echo may or may not come */
    bool anonymous_replies; /* a reply need not repeat the id or the selector */

    const struct bxc_word *errors; /* the codes that it has, in plain words; null if unknown */
    const struct bxc_video_command *commands; /* ends with {} */

    const char *probe;     /* a read whose reply an echo cannot pass for */
    const char *idle_when; /* what the setting "idle" holds, or lists, when it is (a template) */
    const char *largest;   /* the size that a rectangle must fit if the resolution is not known */
    const struct bxc_video_status_part *status; /* ends with {} */

    /* The simulator's settings when new, by shell pattern. The first match counts. */
    const struct bxc_variable *factory; /* ends with {} */
};

extern const struct bxc_video_device bxc_video_a6000, bxc_video_lvs600, bxc_video_lvp;

/* Ends with null. */
extern const struct bxc_video_device *const bxc_video_devices[];

/* The device with that name in any letter case. Fails with BXC_BAD_USAGE. */
enum bxc_status bxc_video_device_find(const char *name, const struct bxc_video_device **device,
                                      struct bxc_error *error);

/* The device whose frames start with that byte, or null. */
const struct bxc_video_device *bxc_video_device_of(uint8_t type);

#endif
