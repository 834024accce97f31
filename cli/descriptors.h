/* The limit on open files, which is what bounds the number of signs at once. */
#ifndef BXC_CLI_DESCRIPTORS_H
#define BXC_CLI_DESCRIPTORS_H

#include <stddef.h>

/* Raises the limit as far as is allowed, and gives the number of connections that fit under it
 * beside the program's own files: at least 1. */
size_t cli_spare_descriptors(void);

#endif
