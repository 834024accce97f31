/* What every input does with what it has read: hands it to the sink, and warns of what cannot be
 * used without flooding the log. */
#ifndef BXC_FLEET_INPUT_INTAKE_H
#define BXC_FLEET_INPUT_INTAKE_H

#include <uv.h>

#include "fleet/feed_sink.h"

/* Fill the first part and zero the rest. */
struct bxc_intake {
    uv_loop_t *loop;
    struct bxc_feed_sink *sink;
    struct bxc_warner warner;
    const char *name; /* null for standard input */

    /* Of the message in hand, for the input to set. Warnings name its line or its topic, if any. */
    uint64_t line;
    const char *topic;
    enum bxc_replay replay;
    uint64_t age_ms;

    uint64_t bad_count;
    uint64_t quiet_ms; /* when all the warnings so far will have had their share of time */
    uint64_t muted_count;
    uint64_t told[256]; /* hashes of the unknown names that have had their warning */
};

/* A bxc_assign_function, whose context is the intake. */
void bxc_intake_assign(void *context, const struct bxc_assignment *assignment);

/* Takes what the line reader has just given: a line, or the error for a bad one. */
void bxc_intake_line(struct bxc_intake *intake, struct bxc_line_reader *reader, enum bxc_got got,
                     struct bxc_error *error);

void bxc_intake_warn(struct bxc_intake *intake, const char *message);

/* Tells how many warnings were held back since the last one, if any were. */
void bxc_intake_tell_muted(struct bxc_intake *intake);

#endif
