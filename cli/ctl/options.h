/* The options of `bxc ctl`. Each action names those that it takes. */
#ifndef BXC_CLI_CTL_OPTIONS_H
#define BXC_CLI_CTL_OPTIONS_H

#include "cli/signs.h"

struct ctl_options {
    struct cli_sign_options signs;
    bool yes;
    const char *encoding;

    const char *output;
    const char *model;
    bool store;

    int voice, volume, speech_speed;
    const char *replays;
    uint32_t pause_ms;

    const char *at;
    struct bxc_size size;
    int pages;
    const char *run;
    uint32_t expire_ms, hold_ms;
    int lines, wrap, line_spacing_px, charset;
    int colors, threshold;
    bool dither, invert;
    const char *background;

    const char *gateway;
    int port;
    const char *server, *password, *network_id;
    uint32_t heartbeat_ms;
    const char *barcode;
};

/* Those that every action takes, and the rest. Both fill the whole struct. */
extern const struct cli_option ctl_common_option_table[];
extern const struct cli_option ctl_option_table[];

/* Whether one of the rest has another value than in `defaults`. */
bool ctl_option_changed(const struct cli_option *option, const struct ctl_options *options,
                        const struct ctl_options *defaults);

#endif
