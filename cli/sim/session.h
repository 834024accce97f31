/* One run of bxc sim, from listening to the signal that ends it. */
#ifndef BXC_CLI_SIM_SESSION_H
#define BXC_CLI_SIM_SESSION_H

#include "cli/command.h"
#include "simulator/site.h"

/* The options, checked. */
struct cli_sim_plan {
    struct bxc_site_settings site; /* without its callbacks */
    const size_t *dead;            /* indexes of cards */
    size_t dead_count;
    const char *fleet_path; /* may be null */
    bool trace;

    bool searchable; /* on this UDP port: */
    uint16_t search_port;
    bool must_be_searchable; /* otherwise a port that is taken is only worth a note */

    size_t shown_card; /* the index of the one whose screen is printed or written */
    bool prints_screen;
    const char *png_path; /* may be null */
    int scale;
};

enum bxc_status cli_sim_run(struct cli *cli, const struct cli_sim_plan *plan);

#endif
