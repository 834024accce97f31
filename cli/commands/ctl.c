/* `bxc ctl`: finds the action, has it make its plan, checks that, and runs it. The actions are in
 * cli/ctl/. */
#include <string.h>

#include "cli/ctl/run.h"
#include "cli/ctl/values.h"
#include "cli/options.h"

extern const struct cli_command cli_ctl_command;

/* Suggests a word for the operand at `at`, from those that can follow the ones before it. */
static enum bxc_status suggest(struct cli *cli, size_t at)
{
    struct bxc_suggestion suggestion = {.typed = cli->operands.items[at]};
    struct cli_words before = {cli->operands.items, at};
    struct ctl_cursor cursor = {};
    const char *rest;

    for (const struct ctl_action *action; (action = ctl_action_next(&cursor)) != nullptr;) {
        if (ctl_action_match(action, before, &rest) < at || *rest == '\0')
            continue;

        const char *word = bxc_arena_format(&cli->arena, "%.*s", (int)strcspn(rest, " "), rest);
        if (word != nullptr)
            bxc_suggestion_offer(&suggestion, word);
    }
    return bxc_error_suggest(&cli->error, &suggestion);
}

static enum bxc_status fail_unknown(struct cli *cli)
{
    const char *first = cli->operands.items[0];
    struct bxc_buffer next = {};

    ctl_put_completions(&next, (struct cli_words){cli->operands.items, 1});

    bool begins_some = next.size > 0;
    bxc_buffer_clear(&next);
    if (!begins_some) {
        bxc_error_set(&cli->error, BXC_BAD_USAGE, "ctl has no command '%.60s'", first);
        return suggest(cli, 0);
    }
    bxc_error_set(&cli->error, BXC_BAD_USAGE, "'bxc ctl %s --help' lists the words that can follow",
                  first);
    return cli->operands.count > 1 ? suggest(cli, 1) : BXC_BAD_USAGE;
}

/* An option that does nothing here is a misunderstanding, and better told than ignored. */
static enum bxc_status check_options(const struct ctl_plan *plan)
{
    struct cli blank = {.help = true};
    struct ctl_options defaults = {};

    cli_options_parse(&blank, &cli_ctl_command, (struct cli_words){}, &defaults);
    bxc_arena_clear(&blank.arena);
    for (const struct cli_option *option = ctl_option_table; option->name != nullptr; option++) {
        if (ctl_option_changed(option, plan->options, &defaults) &&
            !ctl_action_takes(plan->action, option))
            return BXC_FAIL(&plan->cli->error, BXC_BAD_USAGE, "--%s does not apply", option->name);
    }
    return BXC_OK;
}

static enum bxc_status check_argument_count(const struct ctl_plan *plan)
{
    const struct ctl_action *action = plan->action;
    struct bxc_error *error = &plan->cli->error;

    if (plan->arguments.count < action->min_arguments)
        return BXC_FAIL(error, BXC_BAD_USAGE, "expected %s", action->arguments);
    if (plan->arguments.count > action->max_arguments && action->max_arguments > 2)
        return BXC_FAIL(error, BXC_BAD_USAGE, "it takes up to %zu arguments, not %zu",
                        action->max_arguments, plan->arguments.count);
    if (plan->arguments.count > action->max_arguments)
        return BXC_FAIL(error, BXC_BAD_USAGE, "unexpected argument '%.60s'",
                        plan->arguments.items[action->max_arguments]);
    return BXC_OK;
}

/* Checks every value and size, and completes the sequence. */
static enum bxc_status check_requests(struct ctl_plan *plan)
{
    struct bxc_error *error = &plan->cli->error;
    size_t largest = 0;
    size_t limit;

    BXC_TRY(ctl_buffer_bytes(plan, BXC_6K_BUFFER_BYTES, &limit));
    if (plan->cli->arena.failed)
        return BXC_NO_MEMORY(error);
    for (size_t i = 0; i < plan->count; i++) {
        size_t size = ctl_line_size(&plan->requests[i]);

        BXC_TRY(bxc_message_check(&plan->requests[i], error));
        largest = BXC_MAX(largest, size);
    }
    if (largest > limit)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "the request takes up to %zu bytes, and the card can receive %zu", largest,
                        limit);
    plan->sequence.requests = plan->requests;
    plan->sequence.count = plan->count;
    plan->sequence.buffer_bytes = plan->options->model == nullptr ? largest : 0;
    return BXC_OK;
}

static enum bxc_status make_plan(struct ctl_plan *plan)
{
    const struct ctl_action *action = plan->action;
    struct bxc_message first = {};

    first.command = action->command;
    plan->done = action->done != nullptr ? _(action->done) : nullptr;
    plan->danger = action->danger != nullptr ? _(action->danger) : nullptr;
    plan->one_sign = action->one_sign;
    plan->sequence.clock = bxc_moment_now;
    BXC_TRY(check_argument_count(plan));
    BXC_TRY(check_options(plan));
    BXC_TRY(ctl_add_request(plan, first));
    if (action->plan != nullptr)
        BXC_TRY(action->plan(plan));
    return check_requests(plan);
}

/* The first argument may have been meant as one more word of the name: "power shedule". */
static enum bxc_status explain_bad_plan(const struct ctl_plan *plan)
{
    struct cli *cli = plan->cli;

    if (cli->error.status == BXC_BAD_INPUT && !plan->action->reads_files)
        cli->error.status = BXC_BAD_USAGE;
    if (plan->arguments.count > 0 && strstr(cli->error.message, _("did you mean")) == nullptr)
        suggest(cli, cli->operands.count - plan->arguments.count);
    return bxc_error_prefix(&cli->error, "%s", plan->action->name);
}

static enum bxc_status run(struct cli *cli, const void *options)
{
    struct ctl_plan plan = {.cli = cli, .options = options};

    plan.action = ctl_action_find(cli->operands, &plan.arguments);
    if (plan.action == nullptr)
        return fail_unknown(cli);

    enum bxc_status status = make_plan(&plan);
    if (status != BXC_OK)
        status = explain_bad_plan(&plan);
    else
        status = plan.action->run != nullptr ? plan.action->run(&plan) : ctl_run(&plan);
    bxc_codec_clear(&plan.codec);
    return status;
}

static const struct cli_option_group groups[] = {
    {cli_sign_option_table, offsetof(struct ctl_options, signs)},
    {ctl_common_option_table, 0},
    {ctl_option_table, 0},
    {},
};

const struct cli_command cli_ctl_command = {
    .name = "ctl",
    .topic = CLI_SENDING,
    .summary = "ask or tell cards something: status, clock, power, files and more",
    .usage = "ctl COMMAND [ARGUMENT...] (--to TARGET... | --fleet FILE.csv)",
    .details = "Every value is checked before anything is sent. The exit status is 3 if any\n"
               "sign fails. 'bxc ctl COMMAND --help' tells more about one command.",
    .examples = "bxc ctl status --to /dev/ttyUSB0\n"
                "bxc ctl time --fleet signs.csv\n"
                "bxc ctl brightness schedule 07:00=15 20:00=4 --to 192.0.2.7\n"
                "bxc ctl power off --dry-run",
    .min_operands = 1,
    .max_operands = CLI_MANY,
    .groups = groups,
    .options_size = sizeof(struct ctl_options),
    .run = run,
    .put_help = ctl_put_help,
    .put_completions = ctl_put_completions,
    .takes = ctl_takes,
};
