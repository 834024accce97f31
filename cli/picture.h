/* Loading a picture file for a command. */
#ifndef BXC_CLI_PICTURE_H
#define BXC_CLI_PICTURE_H

#include "cli/command.h"
#include "fontgen/image.h"

/* Warns of whatever the sign will not show as the file has it. `background` is the value of
 * --background, or null. The caller clears the bitmap. */
enum bxc_status cli_picture_load(struct cli *cli, const char *path,
                                 struct bxc_image_options options, const char *background,
                                 struct bxc_bitmap *bitmap);

#endif
