#include "tests/fleet/listing.h"

#include "fleet/fleet_file.h"
#include "formats/frame.h"

static void put_warning(void *out, const char *message)
{
    bxc_put_format(out, "[%s] ", message);
}

const char *listed(struct bxc_bytes bytes, const char *path, const char *const *filters,
                   size_t count)
{
    struct bxc_buffer out = {};
    const struct bxc_fleet_file file = {path, nullptr, BXC_ADDRESS_ANY,
                                        .warner = {put_warning, &out}};
    struct bxc_fleet fleet = {};
    struct bxc_error error;
    bool read = bxc_fleet_parse(&fleet, bytes, &file, &error) == BXC_OK &&
                bxc_fleet_select(&fleet, filters, count, &error) == BXC_OK;

    if (!read)
        bxc_put_text(&out, error.message);
    for (size_t i = 0; read && i < fleet.count; i++) {
        const struct bxc_member *member = fleet.members[i];
        const char *text = bxc_variables_get(&member->variables, "text");

        bxc_put_format(&out, "%s=", member->name);
        bxc_put_target(&out, &member->target);
        if (member->target.baud != 0)
            bxc_put_format(&out, "@%u", member->target.baud);
        bxc_put_format(&out, "/%X:%s ", member->address, text != nullptr ? text : "-");
    }
    bxc_fleet_clear(&fleet);
    return (const char *)keep(&out).data;
}
