/* The sign that a preview shows: a source compiled, card files loaded, or both. */
#ifndef BXC_CLI_PREVIEW_SIGN_H
#define BXC_CLI_PREVIEW_SIGN_H

#include "cli/preview/options.h"
#include "layout/screen.h"

struct preview_sign {
    struct bxc_open_source source; /* {} when there are only card files */
    struct bxc_screen *screen;
    struct bxc_size size;
    struct bxc_scene scene;    /* still, at the time asked for */
    struct bxc_overlay *spare; /* room for a copy of the scene's overlays */
    struct bxc_report *report; /* for --json */
};

/* Whether an operand is a source: a .led file, or standard input. */
bool preview_is_source(const char *path);

/* Loads the operands. Close the sign whatever the status, before clearing cli->arena. */
enum bxc_status preview_sign_open(struct cli *cli, const struct preview_options *options,
                                  struct preview_sign *sign);
void preview_sign_close(struct preview_sign *sign);

/* The files that the source has read or tried to; none without a source. */
struct cli_words preview_sign_paths(const struct preview_sign *sign);

/* The scene that long after its first text has come to rest. It lasts until the next call. */
struct bxc_scene preview_sign_after(const struct preview_sign *sign, uint64_t time_ms);

#endif
