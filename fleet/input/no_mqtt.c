/* Stands in for mqtt/ in a build without it. No client is ever opened. */
#include "fleet/input/mqtt.h"

static enum bxc_status fail_left_out(struct bxc_error *error)
{
    return BXC_FAIL(error, BXC_BAD_USAGE, "MQTT was left out of this build of bxc");
}

enum bxc_status bxc_mqtt_open(uv_loop_t *, const struct bxc_mqtt_options *, struct bxc_mqtt **mqtt,
                              struct bxc_error *error)
{
    *mqtt = nullptr;
    return fail_left_out(error);
}

enum bxc_status bxc_mqtt_publish(struct bxc_mqtt *, [[maybe_unused]] const char *topic,
                                 [[maybe_unused]] struct bxc_bytes payload, struct bxc_error *error)
{
    return fail_left_out(error);
}

void bxc_mqtt_refresh(struct bxc_mqtt *)
{
}

void bxc_mqtt_close(struct bxc_mqtt *)
{
}
