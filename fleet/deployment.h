/* What each sign of a fleet is to get: the inputs compiled and loaded for every sign, before any is
 * touched. */
#ifndef BXC_FLEET_DEPLOYMENT_H
#define BXC_FLEET_DEPLOYMENT_H

#include "fleet/expectations.h"
#include "fleet/open_source.h"
#include "fleet/runner.h"

/* One sign's part of it. */
struct bxc_portion {
    struct bxc_compiled compiled;   /* with the files of all the inputs */
    struct bxc_variables variables; /* the fleet row over the defines */
    struct bxc_expectations expected;
};

/* Fill the first part and zero the rest. It must not move in memory. */
struct bxc_deployment {
    /* Sources, compiled files and folders; borrowed. A folder that holds a fleet's backup gives
     * each sign its own subfolder. */
    const char *const *paths;
    size_t path_count;
    enum bxc_build build;
    struct bxc_source_settings settings;
    struct bxc_warner warner;
    const char *fleet_path; /* for diagnostics, if the signs are from a file */
    bool needs_no_targets;  /* see struct bxc_fleet_file; no task can then be run */
    struct bxc_fleet fleet; /* cleared with the deployment */

    struct bxc_portion *portions; /* one for each of the fleet's members */
    struct bxc_job *jobs;         /* likewise, with no tasks */
    struct bxc_open_source *sources;
    size_t source_count;
    struct bxc_map restored; /* the distinct files of the signs' own folders */
    struct bxc_arena arena;
};

/* Fills the fleet from `fleet_path`, before opening. What a column means can depend on whether the
 * sources use it, so this reads them too. A sign with no address gets this one. */
enum bxc_status bxc_deployment_read_fleet(struct bxc_deployment *deployment, uint16_t address,
                                          struct bxc_error *error);

/* Close the deployment whatever the status. */
enum bxc_status bxc_deployment_open(struct bxc_deployment *deployment, struct bxc_error *error);
void bxc_deployment_close(struct bxc_deployment *deployment);

#endif
