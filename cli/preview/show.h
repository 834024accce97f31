/* Showing a loaded sign: as a PNG, as a GIF or in the terminal. */
#ifndef BXC_CLI_PREVIEW_SHOW_H
#define BXC_CLI_PREVIEW_SHOW_H

#include "cli/preview/sign.h"

/* Writes or prints the preview, says what stood in for what, and fills the sign's report. */
enum bxc_status preview_show(struct cli *cli, const struct preview_options *options,
                             struct preview_sign *sign);

/* The sign in motion in the terminal. Start from {0}. */
struct preview_player {
    struct bxc_buffer shown;
    size_t line_count;
};

/* Draws the sign as it is at that time over the last drawing, if it differs. */
enum bxc_status preview_play(struct cli *cli, struct preview_sign *sign, uint64_t time_ms,
                             struct preview_player *player);

/* Whether the output is to be a GIF, rather than a PNG or the terminal. */
bool preview_makes_gif(const struct preview_options *options);

#endif
