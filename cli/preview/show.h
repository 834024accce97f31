/* Showing a loaded sign: as a PNG, as a GIF or in the terminal. */
#ifndef BXC_CLI_PREVIEW_SHOW_H
#define BXC_CLI_PREVIEW_SHOW_H

#include "cli/preview/sign.h"

/* Writes or prints the preview, says what stood in for what, and fills the sign's report. */
enum bxc_status preview_show(struct cli *cli, const struct preview_options *options,
                             struct preview_sign *sign);

/* The sign in motion in the terminal. Start from {}. */
struct preview_player {
    struct bxc_buffer shown;
    size_t line_count;
};

/* Draws the sign as it is at that time over the last drawing, if it differs. */
enum bxc_status preview_play(struct cli *cli, struct preview_sign *sign, uint64_t time_ms,
                             struct preview_player *player);

/* Whether the output is to be a GIF, rather than a PNG or the terminal. */
bool preview_makes_gif(const struct preview_options *options);

/* ---- The steps of preview_show(), which a fleet's preview takes for each sign */

/* Reports the panel, the clock and the programs that take turns, and gives how many those are. */
size_t preview_report_scene(struct cli *cli, struct preview_sign *sign);

/* Adds "program", which is null for null. */
void preview_report_program(struct bxc_report *parent, const struct bxc_program *program);

/* Whether the sign has programs, but none that plays at the scene's time. */
bool preview_is_idle(const struct preview_sign *sign);

/* Prints the scene, or reports it under --json. A still one is drawn once for each program. */
enum bxc_status preview_print(struct cli *cli, struct preview_sign *sign,
                              const struct bxc_scene *scene, size_t program_count);

/* Reports what has been drawn with a stand-in, and gives `notes` a sentence for each. */
void preview_describe_stand_ins(struct preview_sign *sign, struct bxc_warner notes);

/* Pictures are PNG and GIF files too, and a preview must not replace one. */
enum bxc_status preview_check_not_input(struct cli *cli, struct cli_words inputs,
                                        const char *output);

/* Writes an image's file, and reports its path and size. */
enum bxc_status preview_save(struct cli *cli, const char *path, struct bxc_bytes image,
                             struct bxc_report *report);

#endif
