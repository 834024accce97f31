/* A fleet file, from its bytes in any encoding to the signs that a filter picks. */
#include "fleet/fleet_file.h"
#include "formats/frame.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct bxc_fleet_file file = {"signs.csv", .address = BXC_ADDRESS_ANY};
    struct bxc_fleet fleet = {};
    struct bxc_error error;

    if (bxc_fleet_parse(&fleet, (struct bxc_bytes){data, size}, &file, &error) == BXC_OK)
        bxc_fleet_select(&fleet, (const char *[]){"zone=n*", "*"}, 2, &error);
    bxc_fleet_clear(&fleet);
    return 0;
}
