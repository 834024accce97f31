/* The files of a ZIP archive that is in memory, stored or deflated. zlib does the inflating.
 *
 * minizip would do this job, but Debian's, version 1.1, misreads ZIP64's sizes wherever a long has
 * 64 bits, and so refuses a workbook in that form. */
#ifndef BXC_FLEET_SHEET_ZIP_H
#define BXC_FLEET_SHEET_ZIP_H

#include <zlib.h>

#include "base/bytes.h"

struct bxc_zip {
    struct bxc_bytes bytes;     /* borrowed */
    struct bxc_bytes directory; /* the list of its files */
};

/* False if it is damaged or cut short. */
bool bxc_zip_read(struct bxc_bytes bytes, struct bxc_zip *zip);

/* A file, as the directory describes it. */
struct bxc_zip_entry {
    uint16_t flags, method;
    uint32_t crc;
    uint64_t size_bytes, packed_bytes, offset;
};

/* By its name, in any letter case. */
bool bxc_zip_find(const struct bxc_zip *zip, const char *name, struct bxc_zip_entry *entry);

/* A file that is being unpacked. It must not move in memory. */
struct bxc_unzipper {
    struct bxc_zip_entry entry;
    struct bxc_bytes packed; /* what is left */
    uint64_t done_bytes;
    uLong crc;
    z_stream stream;
};

/* False if the file cannot be unpacked. Close it either way. */
bool bxc_unzipper_open(struct bxc_unzipper *unzipper, const struct bxc_zip *zip,
                       const struct bxc_zip_entry *entry);
void bxc_unzipper_close(struct bxc_unzipper *unzipper);

/* Gives the number of bytes, 0 at the end, or -1 for damage. It never gives more in all than the
 * entry's size, so a file that holds more than it says fails its checksum. */
int bxc_unzipper_read(struct bxc_unzipper *unzipper, void *out, int size);

#endif
