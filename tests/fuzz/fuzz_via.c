/* What either end of --via reads: a command's messages, and a server's reply and list of signs. */
#include <stdlib.h>

#include "fleet/via/directory.h"
#include "fleet/via/relay.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void tell(struct bxc_relay *relay, struct bxc_via_message message)
{
    if (relay->offered && message.kind != BXC_VIA_HEARD)
        abort();
}

static bool reserve(struct bxc_relay *)
{
    return true;
}

/* Nothing may reach the line that is for another card. */
static void relay_messages(struct bxc_bytes input)
{
    struct bxc_via_message message;
    struct bxc_relay relay;

    bxc_relay_init(&relay, tell, reserve);
    while (bxc_take_via_message(&input, &message) && bxc_relay_take(&relay, message)) {
        struct bxc_request request = {.address = BXC_ADDRESS_ANY};

        if (bxc_task_ask(&relay.task, &request) != BXC_TASK_ASKS)
            continue;
        if (request.relayed->destination != request.address)
            abort();
        relay.task.type->sent(&relay.task);
    }
    bxc_relay_clear(&relay);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bxc_bytes input = {data, size};
    struct bxc_via_reply reply;
    struct bxc_fleet fleet = {};
    struct bxc_error error;
    uint32_t timeout_ms;

    relay_messages(input);
    bxc_via_reply_read(input, 200, &reply, &error);
    bxc_via_directory_parse(reply.whole ? reply.body : input, &fleet, &timeout_ms, &error);
    bxc_fleet_clear(&fleet);
    return 0;
}
