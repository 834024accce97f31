/* The options of bxc preview. */
#ifndef BXC_CLI_PREVIEW_OPTIONS_H
#define BXC_CLI_PREVIEW_OPTIONS_H

#include "cli/fleet_source.h"

/* Zero and null mean "not given". */
struct preview_options {
    const char *output;
    const char *program;
    const char *at;
    uint32_t after_ms;
    uint32_t duration_ms;
    int scale;
    struct bxc_size size;
    enum bxc_colors colors;
    bool play;
    bool watch;
    struct cli_fleet_options fleet;
    struct cli_source_options source;
};

#endif
