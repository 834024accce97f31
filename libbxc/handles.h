/* The insides of the public handles. */
#ifndef BXC_LIBBXC_HANDLES_H
#define BXC_LIBBXC_HANDLES_H

#include "libbxc/bxc.h"
#include "uploader/live.h"
#include "uploader/runner.h"

struct bxc_content {
    struct bxc_buffer error, diagnostics;
    struct bxc_arena arena;
    struct bxc_variable *defines;
    struct bxc_variables variables;
    struct bxc_source *source; /* NULL until a compilation has succeeded */
    struct bxc_compiled compiled;
};

struct bxc_sign {
    /* The one task that the runner knows. It never ends, so the link stays open, and it hands its
     * turns to the task of whichever call is in progress. */
    struct bxc_task relay;
    struct bxc_task *guest;
    bool guest_may_wait;

    struct bxc_buffer error, warning;
    struct bxc_line_options patience;
    struct bxc_fleet fleet; /* of one */
    struct bxc_traffic traffic;
    uv_loop_t loop;
    struct bxc_runner *runner; /* NULL until it is opened */

    const struct bxc_content *shown;
    struct bxc_live_show show;
    struct bxc_live_sign live;
};

/* Ends a public call: keeps the error's message, printable, or none for BXC_OK. */
enum bxc_result bxc_public_result(struct bxc_buffer *kept, enum bxc_status status,
                                  const struct bxc_error *error);

/* The text of a kept message. */
const char *bxc_public_text(const struct bxc_buffer *kept);

/* Runs a task on the sign until it ends or, unless it `may_wait`, has nothing to ask. Gives its
 * error. */
enum bxc_status bxc_relay_run(struct bxc_sign *sign, struct bxc_task *task, bool may_wait,
                              struct bxc_error *error);

enum bxc_status bxc_relay_open(struct bxc_sign *sign, const char *target, uint16_t address,
                               struct bxc_error *error);
void bxc_relay_close(struct bxc_sign *sign);

#endif
