#include "cli/service.h"

#include <signal.h>

#include "base/bytes.h"

static void on_signal(uv_signal_t *handle, int number)
{
    (void)number;
    uv_stop(handle->loop);
}

enum bxc_status cli_service_open(struct cli_service *service, struct bxc_error *error)
{
    static const int numbers[BXC_COUNT(service->signals)] = {SIGINT, SIGTERM};
    int result = uv_loop_init(&service->loop);

    if (result != 0)
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot start: %s", uv_strerror(result));
    for (size_t i = 0; i < BXC_COUNT(numbers); i++) {
        uv_signal_init(&service->loop, &service->signals[i]);
        uv_signal_start(&service->signals[i], on_signal, numbers[i]);
    }
    return BXC_OK;
}

static void close_handle(uv_handle_t *handle, void *unused)
{
    (void)unused;
    if (!uv_is_closing(handle))
        uv_close(handle, NULL);
}

void cli_service_close(struct cli_service *service)
{
    uv_walk(&service->loop, close_handle, NULL);
    uv_run(&service->loop, UV_RUN_DEFAULT);
    uv_loop_close(&service->loop);
}
