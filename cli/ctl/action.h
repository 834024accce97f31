/* What `bxc ctl` can do: a row for each of its commands, called actions here to keep them apart
 * from bxc's commands and from the card's.
 *
 * An action turns its arguments into a plan, which is checked in full before any sign is reached.
 * Dispatch, help and completions all read these rows. */
#ifndef BXC_CLI_CTL_ACTION_H
#define BXC_CLI_CTL_ACTION_H

#include "cli/ctl/options.h"
#include "uploader/sequence.h"

struct ctl_action;

struct ctl_plan {
    struct cli *cli;
    const struct ctl_options *options;
    const struct ctl_action *action;
    struct cli_words arguments; /* after the action's own words */
    struct bxc_codec codec;

    struct bxc_message *requests; /* the first starts out as the action's command */
    size_t count;
    struct bxc_sequence_plan sequence; /* but for the requests, which are put in last */

    /* These start out as the action's. */
    const char *done;
    const char *danger;
    bool one_sign;

    bool to_every_card; /* a card takes it only at FFFE, and not at its own address */
};

/* What one sign answered. */
struct ctl_result {
    struct bxc_report *report;
    const char *line; /* shown to people in place of the report; starts as the plan's `done` */
};

/* A kind of task other than a sequence. Its struct begins with a struct bxc_task. */
struct ctl_task_kind {
    size_t size;
    void (*init)(void *task, const struct ctl_plan *plan);
    void (*clear)(void *task);
};

struct ctl_action {
    const char *name;      /* one word or more; null ends a table */
    const char *arguments; /* as help shows them, or null */
    size_t min_arguments, max_arguments;
    enum bxc_command command;
    const char *summary;
    const char *details;            /* sentences, in lines of up to 76 columns; or null */
    const char *example;            /* the arguments and options of one, or null */
    const char *options;            /* the names of those that it takes, between spaces; or null */
    const struct bxc_word *choices; /* for completing its arguments, or null */
    const char *ignores;            /* like `options`, for common ones that mean nothing to it */

    const char *done;   /* what to say on success; null to show the card's reply */
    const char *danger; /* what the user must agree to, or null */
    bool one_sign;      /* it makes no sense on several at once */
    bool reads_files;   /* so a fault is bad input, not bad usage */

    /* Each may be null. The first fills in the plan. The second replaces all that follows. */
    enum bxc_status (*plan)(struct ctl_plan *plan);
    enum bxc_status (*run)(struct ctl_plan *plan);
    const struct ctl_task_kind *task;

    /* For a sign whose task succeeded. The default gives the fields of the last reply. */
    enum bxc_status (*conclude)(struct ctl_plan *plan, const struct bxc_job *job,
                                struct ctl_result *result);
};

struct ctl_topic {
    const char *title; /* null ends the list */
    const struct ctl_action *actions;
};

extern const struct ctl_topic ctl_topics[];

extern const struct ctl_action ctl_card_actions[];
extern const struct ctl_action ctl_file_actions[];
extern const struct ctl_action ctl_screen_actions[];
extern const struct ctl_action ctl_special_actions[];
extern const struct ctl_action ctl_device_actions[];
extern const struct ctl_action ctl_network_actions[];

/* Start from {}, and call until it gives null. */
struct ctl_cursor {
    size_t topic, row;
};

const struct ctl_action *ctl_action_next(struct ctl_cursor *cursor);

/* How many of the operands agree with the action's name, word by word. `rest` is what is left of
 * the name: empty if they spell it all. */
size_t ctl_action_match(const struct ctl_action *action, struct cli_words operands,
                        const char **rest);

/* The action with the longest name that the operands start with, and its arguments; or null. */
const struct ctl_action *ctl_action_find(struct cli_words operands, struct cli_words *arguments);

/* Of ctl_option_table it takes those that it names, and of the other tables all but `ignores`. */
bool ctl_action_takes(const struct ctl_action *action, const struct cli_option *option);

/* For struct cli_command. */
void ctl_put_help(struct bxc_buffer *out, struct cli_words operands);
void ctl_put_completions(struct bxc_buffer *out, struct cli_words operands);
bool ctl_takes(struct cli_words operands, const struct cli_option *option);

#endif
