/* The event loop of a command that serves until it is interrupted: the simulators. */
#ifndef BXC_CLI_SERVICE_H
#define BXC_CLI_SERVICE_H

#include <uv.h>

#include "base/error.h"

struct cli_service {
    uv_loop_t loop;
    uv_signal_t signals[2];
};

/* From here on, SIGINT or SIGTERM makes uv_run() return. After a failure nothing is open. */
enum bxc_status cli_service_open(struct cli_service *service, struct bxc_error *error);

/* Closes the loop, with any handles that their owners have not begun to close. */
void cli_service_close(struct cli_service *service);

#endif
