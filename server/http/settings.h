/* The body of a request to change a sign's settings: {"power": true, "brightness": 9}. */
#ifndef BXC_SERVER_HTTP_SETTINGS_H
#define BXC_SERVER_HTTP_SETTINGS_H

#include "server/server.h"

/* Sets `power` and `brightness`, at least one of them to other than -1. Anything that is in doubt,
 * such as a member that is misspelt or repeated, is BXC_BAD_INPUT. */
enum bxc_status bxc_settings_parse(struct bxc_bytes json, struct bxc_settings_change *change,
                                   struct bxc_error *error);

#endif
