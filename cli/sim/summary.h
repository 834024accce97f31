/* What bxc sim says of its cards: where they are, and in the end what became of them. */
#ifndef BXC_CLI_SIM_SUMMARY_H
#define BXC_CLI_SIM_SUMMARY_H

#include "cli/command.h"
#include "simulator/site.h"

/* A fleet file with a row for each card. */
enum bxc_status cli_sim_write_fleet(struct cli *cli, const struct bxc_site *site, const char *path);

enum bxc_status cli_sim_print_summary(struct cli *cli, struct bxc_site *site);

#endif
