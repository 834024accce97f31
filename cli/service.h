/* The event loop of a command that serves until it is interrupted: the simulators. */
#ifndef BXC_CLI_SERVICE_H
#define BXC_CLI_SERVICE_H

#include "link/link.h"

struct cli_service {
    uv_loop_t loop;
    uv_signal_t signals[2];
};

/* From here on, SIGINT or SIGTERM makes uv_run() return. Close it with bxc_loop_close(). */
enum bxc_status cli_service_open(struct cli_service *service, struct bxc_error *error);

#endif
