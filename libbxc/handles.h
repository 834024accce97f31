/* The insides of the public handles. */
#ifndef BXC_LIBBXC_HANDLES_H
#define BXC_LIBBXC_HANDLES_H

#include "fleet/live.h"
#include "fleet/runner.h"
#include "libbxc/bxc.h"

struct bxc_content {
    struct bxc_buffer error, diagnostics;
    struct bxc_arena arena;
    struct bxc_variable *defines;
    struct bxc_variables variables;
    struct bxc_source *source; /* null until a compilation has succeeded */
    struct bxc_compiled compiled;
};

struct bxc_sign {
    struct bxc_buffer error, warning;
    struct bxc_line_options patience;
    struct bxc_fleet fleet; /* of one */
    struct bxc_job job;
    uv_loop_t loop;
    struct bxc_runner *runner; /* null until it is opened */

    const struct bxc_content *shown;
    struct bxc_live_show show;
    struct bxc_live_sign live;
};

/* Ends a public call: keeps the error's message, printable, or none for BXC_OK. */
enum bxc_result bxc_public_result(struct bxc_buffer *kept, enum bxc_status status,
                                  const struct bxc_error *error);

/* The body of a public call on either handle. `call` gives a status, and may use `error`. */
#define BXC_PUBLIC_CALL(handle, call) \
    struct bxc_error error; \
    return (handle) == nullptr ? BXC_RESULT_SYSTEM_FAILED \
                               : bxc_public_result(&(handle)->error, (call), &error)

/* The text of a kept message. */
const char *bxc_public_text(const struct bxc_buffer *kept);

/* Gives the sign its loop and runner, for the member of its fleet; and takes them away again. */
enum bxc_status bxc_public_open(struct bxc_sign *sign, struct bxc_error *error);
void bxc_public_close(struct bxc_sign *sign);

/* Runs a task on the sign until it ends, and gives its error. */
enum bxc_status bxc_public_run(struct bxc_sign *sign, struct bxc_task *task,
                               struct bxc_error *error);

#endif
