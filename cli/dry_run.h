/* --dry-run: each sign is played by an empty simulated card, and the frames to it are printed. */
#ifndef BXC_CLI_DRY_RUN_H
#define BXC_CLI_DRY_RUN_H

#include "cli/signs.h"

/* Set `cli`, and zero the rest. */
struct cli_dry_run {
    struct cli *cli;
    struct cli_understudy *cards;    /* of the signs whose tasks have not ended */
    struct bxc_buffer answer, lines; /* the frames that are not yet printed, in hex */
};

/* Prints the frame and gives the card's answer, which lasts until the next call. */
struct bxc_bytes cli_dry_run_answer(struct cli_dry_run *dry_run, const struct bxc_job *job,
                                    struct bxc_bytes frame);

/* Prints the JSON document, if one is wanted, and frees everything. */
enum bxc_status cli_dry_run_end(struct cli_dry_run *dry_run);

#endif
