#include "cli/service.h"

#include <signal.h>

static void on_signal(uv_signal_t *handle, [[maybe_unused]] int number)
{
    uv_stop(handle->loop);
}

enum bxc_status cli_service_open(struct cli_service *service, struct bxc_error *error)
{
    static const int numbers[BXC_COUNT(service->signals)] = {SIGINT, SIGTERM};

    BXC_TRY(bxc_loop_open(&service->loop, error));
    for (size_t i = 0; i < BXC_COUNT(numbers); i++) {
        uv_signal_init(&service->loop, &service->signals[i]);
        uv_signal_start(&service->signals[i], on_signal, numbers[i]);
    }
    return BXC_OK;
}
