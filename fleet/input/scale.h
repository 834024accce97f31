/* The continuous output of a weighing indicator, from bytes to weighings, with no I/O.
 *
 * Reading starts in the middle of a frame and the line may be noisy, so a weighing comes only from
 * a frame that is whole as far as its format can show. The layouts are from the makers' manuals. */
#ifndef BXC_FLEET_INPUT_SCALE_H
#define BXC_FLEET_INPUT_SCALE_H

#include "fleet/input/scale_frames.h"

enum {
    BXC_SCALE_STEADY_MS = 1000, /* unchanged for this long is stable, where no flag says */
    BXC_SCALE_PAUSE_MS = 250,   /* silence that ends a frame which has no end mark */
    BXC_SCALE_BREAK_MS = 1000,  /* silence after which an unfinished frame is given up */
    BXC_SCALE_MAX_FRAME_BYTES = 64,
};

enum bxc_scale_format {
    BXC_SCALE_YAOHUA,
    BXC_SCALE_YAOHUA_REVERSED,
    BXC_SCALE_YAOHUA_PLAIN,
    BXC_SCALE_TOLEDO,
    BXC_SCALE_LINE,
};

/* What one line has in common with the next from the same indicator. */
struct bxc_scale_shape {
    size_t size;
    bool marked; /* its start cannot be mistaken */
};

/* Start from {.format}. */
struct bxc_scale {
    enum bxc_scale_format format;
    bool distrusted; /* a Toledo frame has shown that its dummy zeros are not as we read them */

    uint8_t frame[BXC_SCALE_MAX_FRAME_BYTES];
    size_t size;
    uint64_t byte_ms, frame_ms; /* when the latest of each came */
    size_t stray_count;         /* bytes since that frame */
    bool started;               /* there has been a frame */
    bool complained;            /* since that frame */

    struct bxc_weighing steady;
    uint64_t steady_ms; /* since when the weight has been that */

    unsigned checksum_credit; /* Toledo: the evidence that frames end with a checksum */

    bool in_step;   /* lines: the one in hand began after the end of another */
    bool streaming; /* lines of the usual shape have come in quick succession */
    struct bxc_scale_shape usual, previous;
};

struct bxc_scale_news {
    bool weighed;
    struct bxc_weighing weighing;
    const char *complaint; /* for a warning, or null; one for each run of bad input */
};

/* For a new connection. */
void bxc_scale_restart(struct bxc_scale *scale);

struct bxc_scale_news bxc_scale_take(struct bxc_scale *scale, uint8_t byte, uint64_t now_ms);

/* Call several times a second, so that silence is noticed. */
struct bxc_scale_news bxc_scale_wait(struct bxc_scale *scale, uint64_t now_ms);

#endif
