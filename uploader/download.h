/* Reading a card's files back. To find out which it holds, see uploader/listing.h. */
#ifndef BXC_UPLOADER_DOWNLOAD_H
#define BXC_UPLOADER_DOWNLOAD_H

#include "formats/file.h"
#include "uploader/task.h"

/* A task that reads one file. It succeeds only with a file whose length and CRC are sound. */
struct bxc_download {
    struct bxc_task task;
    struct bxc_name name;
    struct bxc_buffer bytes;
    uint8_t refusal; /* the card's error code, if that is why it failed */
    bool ended;
};

void bxc_download_init(struct bxc_download *download, struct bxc_name name);
void bxc_download_clear(struct bxc_download *download);

#endif
