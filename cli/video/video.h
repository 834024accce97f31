/* What the parts of `bxc video` share. */
#ifndef BXC_CLI_VIDEO_VIDEO_H
#define BXC_CLI_VIDEO_VIDEO_H

#include "cli/command.h"
#include "video/session.h"

struct cli_video_options {
    struct cli_words to;
    int unit;
    uint32_t timeout_ms;
    int retries;
    bool no_wait, trace, dry_run, yes, force;
    const char *output;
    const char *encoding;

    /* The simulator's. */
    const char *listen;
    bool pty;
    uint32_t busy_ms;
    int fault;
    int fault_after;
};

/* One run of the command. */
struct cli_video {
    struct cli *cli;
    const struct cli_video_options *options;
    const struct bxc_video_device *device;
    struct cli_words words; /* the operands after the device */
    struct bxc_video_session session;
    const char *name; /* of the target, once there is one */
};

/* What bxc does with a processor besides its own commands. Ends with {}. */
struct cli_video_action {
    const char *name;
    const char *usage;
    const char *help;
    const struct bxc_video_device *only; /* or null for all */
    enum bxc_status (*run)(struct cli_video *video);
};

extern const struct cli_video_action cli_video_actions[];

enum bxc_status cli_video_command_line(struct cli_video *video);
enum bxc_status cli_video_scene(struct cli_video *video);
enum bxc_status cli_video_save(struct cli_video *video);
enum bxc_status cli_video_restore(struct cli_video *video);
enum bxc_status cli_video_sim(struct cli_video *video);

/* Gives the session a link to the target, which connects when first used. */
enum bxc_status cli_video_connect(struct cli_video *video);

/* Passes a status on, with the target's name before the error if the processor failed. */
enum bxc_status cli_video_blame(struct cli_video *video, enum bxc_status status);

/* Appends the text of the file that the action's one operand names. */
enum bxc_status cli_video_read_file(struct cli_video *video, const char *what,
                                    struct bxc_buffer *text);

/* A report that opens with "device", "target" and "unit" under --json, and is otherwise empty. */
struct bxc_report *cli_video_report(const struct cli_video *video);

void cli_video_put_help(struct bxc_buffer *out, struct cli_words operands);
void cli_video_put_completions(struct bxc_buffer *out, struct cli_words operands);

#endif
