/* One card's screen, kept up to date in the terminal and in a PNG file. */
#ifndef BXC_CLI_SIM_MONITOR_H
#define BXC_CLI_SIM_MONITOR_H

#include "simulator/view.h"

/* Start from {}, and set what is wanted. */
struct cli_sim_monitor {
    bool prints;          /* on standard output: in motion on a terminal, otherwise each change */
    const char *png_path; /* or null */
    int scale;

    struct bxc_card_view view;
    struct bxc_buffer printed;
    size_t erasable_lines;     /* of it, at the foot of the terminal */
    struct bxc_bitmap written; /* what the file shows */
};

void cli_sim_monitor_clear(struct cli_sim_monitor *monitor);

/* Prints or writes whatever has changed. */
enum bxc_status cli_sim_monitor_update(struct cli_sim_monitor *monitor, const struct bxc_card *card,
                                       uint64_t now_ms, struct bxc_error *error);

/* Makes way for a line of text; the next update draws the screen again below it. */
void cli_sim_monitor_erase(struct cli_sim_monitor *monitor);

#endif
