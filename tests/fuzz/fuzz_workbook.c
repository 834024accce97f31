/* A workbook, to signs. Checksums would stop most changes to one at the door, so input that is no
 * ZIP archive is taken for its XML parts, with form feeds between them, and is packed first. */
#include <string.h>

#include "fleet/fleet_file.h"
#include "fleet/sheet/workbook.h"
#include "formats/frame.h"
#include "tests/support/workbook.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct bxc_fleet_file file = {"signs.xlsx", .address = BXC_ADDRESS_ANY};
    struct bxc_bytes bytes = {data, size};
    struct zip_entry parts[PART_COUNT] = {};
    struct bxc_buffer packed = {};
    struct bxc_fleet fleet = {};
    struct bxc_error error;

    if (!bxc_is_workbook(bytes)) {
        for (size_t i = 0; i < PART_COUNT && bytes.size > 0; i++) {
            const uint8_t *end = memchr(bytes.data, '\f', bytes.size);

            parts[i].data =
                bxc_bytes_slice(bytes, 0, end ? (size_t)(end - bytes.data) : bytes.size);
            bytes = bxc_bytes_from(bytes, parts[i].data.size + 1);
        }
        put_workbook(&packed, parts);
        bytes = bxc_buffer_bytes(&packed);
    }
    bxc_fleet_parse(&fleet, bytes, &file, &error);
    bxc_fleet_clear(&fleet);
    bxc_buffer_clear(&packed);
    return 0;
}
