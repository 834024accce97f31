/* One sign of a fleet, made ready to draw from what the deployment has compiled for it. */
#ifndef BXC_CLI_PREVIEW_FLEET_SIGN_H
#define BXC_CLI_PREVIEW_FLEET_SIGN_H

#include "cli/preview/sign.h"

/* Sets what all the signs have in common: the screen, and the scene's time and program. Close the
 * sign with preview_sign_close() whatever the status. */
enum bxc_status preview_fleet_sign_init(struct cli *cli, const struct preview_options *options,
                                        struct preview_sign *sign);

/* Replaces the sign's files, panel and live areas, and adds "missing_values" to its report. What is
 * wrong with a live value goes to the warner. */
enum bxc_status preview_fleet_sign_load(struct cli *cli, const struct preview_options *options,
                                        const struct bxc_portion *portion, struct bxc_warner warner,
                                        struct preview_sign *sign);

#endif
