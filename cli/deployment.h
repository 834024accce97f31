/* What each sign of a run is to get: the operands compiled and loaded for every sign, before any
 * is touched. */
#ifndef BXC_CLI_DEPLOYMENT_H
#define BXC_CLI_DEPLOYMENT_H

#include "cli/signs.h"
#include "cli/source.h"

struct cli_deployment_options {
    struct cli_sign_options signs;
    struct cli_source_options source;
};

struct cli_share {
    struct bxc_compiled compiled;   /* with the files of all the operands */
    struct bxc_variables variables; /* the fleet row over the -D values */
};

struct cli_deployment {
    struct bxc_fleet fleet;
    struct cli_share *shares; /* one for each of the fleet's members */
    struct cli_job *jobs;     /* likewise, complete but for their tasks */
    struct cli_source *sources;
    size_t source_count;
    struct bxc_map restored; /* the distinct files of the signs' own folders */
};

/* The operands are sources, compiled files and folders. A folder that holds a fleet's backup gives
 * each sign its own subfolder. Close the deployment whatever the status. */
enum bxc_status cli_deployment_open(struct cli *cli, const struct cli_deployment_options *options,
                                    enum bxc_build build, struct cli_deployment *deployment);
void cli_deployment_close(struct cli_deployment *deployment);

/* A sign's subfolder of a fleet's backup, in the arena; NULL when memory runs out. */
const char *cli_sign_folder(struct bxc_arena *arena, const char *folder, const char *name);

#endif
