/* A fleet file, from its bytes in any encoding to the signs that a filter picks. */
#include "base/encoding.h"
#include "fleet/fleet_file.h"
#include "formats/frame.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bxc_buffer text = {0};
    struct bxc_fleet fleet = {0};
    struct bxc_error error;

    if (bxc_encoding_decode((struct bxc_bytes){data, size}, NULL, &text, &error) == BXC_OK &&
        bxc_fleet_parse(&fleet, bxc_buffer_bytes(&text), "signs.csv", BXC_ADDRESS_ANY, &error) ==
            BXC_OK)
        bxc_fleet_select(&fleet, (const char *[]){"zone=n*", "*"}, 2, &error);
    bxc_fleet_clear(&fleet);
    bxc_buffer_clear(&text);
    return 0;
}
