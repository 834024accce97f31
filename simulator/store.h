/* A card's files in a folder on this computer, each under its card name. */
#ifndef BXC_SIMULATOR_STORE_H
#define BXC_SIMULATOR_STORE_H

#include "simulator/card.h"

/* Gives the card the folder's files; a folder that does not exist has none. Other names are left
 * alone. A file that the card would refuse is an error, which begins with its path. */
enum bxc_status bxc_store_load(const char *folder, struct bxc_card *card, struct bxc_error *error);

/* Writes a file whole or not at all, making the folder if need be. With no bytes, deletes it. */
enum bxc_status bxc_store_write(const char *folder, struct bxc_file file, struct bxc_error *error);

#endif
