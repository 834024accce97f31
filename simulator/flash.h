/* The files in a simulated card's flash. */
#ifndef BXC_SIMULATOR_FLASH_H
#define BXC_SIMULATOR_FLASH_H

#include "formats/file.h"
#include "simulator/pool.h"

/* Start from {}. */
struct bxc_flash {
    struct bxc_file *files; /* in the order of their names */
    struct bxc_share *shares;
    size_t count;
    size_t used_bytes;
    uint64_t revision; /* changes whenever the files do */
};

void bxc_flash_clear(struct bxc_flash *flash);

/* They last until the next change. */
struct bxc_files bxc_flash_files(const struct bxc_flash *flash);

/* Adds or replaces a file, and takes over the share. False, and no change, if memory ran out. */
bool bxc_flash_put(struct bxc_flash *flash, struct bxc_name name, struct bxc_share *contents);

/* Does nothing if there is no such file. */
void bxc_flash_remove(struct bxc_flash *flash, struct bxc_name name);

#endif
