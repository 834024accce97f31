/* bxc live */
#include <unistd.h>

#include "base/console.h"
#include "cli/output.h"
#include "cli/signs.h"

struct options {
    struct cli_deployment_options deployment;
    struct cli_words from;
    uint32_t interval_ms;
    bool once, cover, force;
};

#define FIELD(name) offsetof(struct options, name)

static const struct cli_option option_table[] = {
    {"from", 0, CLI_TEXTS, FIELD(from), "INPUT",
     .help = "read values from this, and not from standard input; may be repeated"},
    {"interval", 0, CLI_DURATION, FIELD(interval_ms), "TIME", "1s", 0, 3600000,
     .help = "the least time between two updates of a card"},
    {"once", .offset = FIELD(once), .help = "send the -D values and exit, reading no input"},
    {"cover", .offset = FIELD(cover),
     .help = "show live areas in place of the program, rather than beside it"},
    {"force", 'f', .offset = FIELD(force),
     .help = "send areas even if the card says that its panel is too small"},
    {},
};

static const struct cli_option_group groups[] = {
    {cli_sign_option_table, FIELD(deployment.signs)},
    {option_table, 0},
    {cli_source_option_table, FIELD(deployment.source)},
    {},
};

static void tell(void *context, const struct bxc_live_sign *sign, bool trouble, const char *message)
{
    if (trouble)
        cli_warning("%s: %s", sign->name, message);
    else
        cli_note(context, "%s: %s", sign->name, message);
}

static void tell_of_input(void *context, const struct bxc_input_state *state, bool again)
{
    if (state->open)
        cli_note(context, again ? N_("%s: reading again") : N_("%s: reading"), state->name);
    else
        cli_warning("%s: %s; still trying", state->name, state->lost.message);
}

/* Whether -D and the fleet file leave nothing for a person at the terminal to type, and no
 * counter has a midnight to wait for. */
static bool has_every_value(const struct bxc_deployment *deployment)
{
    for (size_t i = 0; i < deployment->fleet.count; i++) {
        const struct bxc_portion *portion = &deployment->portions[i];

        for (size_t j = 0; j < portion->compiled.live_count; j++) {
            const struct bxc_live *live = &portion->compiled.live[j];

            if (live->counts_days)
                return false;
            for (size_t k = 0; k < live->variable_count; k++) {
                if (bxc_variables_get(&portion->variables, live->variables[k]) == nullptr)
                    return false;
            }
        }
    }
    return true;
}

/* Gives whether anything was sent to it. */
static bool tell_of_sign(struct cli *cli, const struct bxc_job *job, size_t name_columns,
                         struct bxc_report *signs)
{
    const struct bxc_live_sign *sign = (const struct bxc_live_sign *)job->task;
    struct bxc_report *entry = cli_job_report(signs, job);

    bxc_report_number(entry, "updates", (int64_t)sign->update_count);
    bxc_report_number(entry, "retries", job->traffic.retries);

    struct bxc_report *waiting = bxc_report_list(entry, "waiting");
    for (size_t i = 0; i < sign->slot_count; i++) {
        if (sign->slots[i].waiting_for != nullptr)
            bxc_report_format(waiting, nullptr, "%s", sign->slots[i].live->name);
    }
    bxc_live_sign_tell_unsent(sign);
    if (job->task->error.status != BXC_OK && name_columns > 0)
        cli_job_line(cli, job, name_columns, "failed", job->task->error.message);
    return sign->update_count > 0;
}

static enum bxc_status summarise(struct cli *cli, const struct bxc_job *jobs, size_t count,
                                 const struct bxc_feed_input *input, const struct options *options)
{
    struct bxc_report *report = bxc_report_new(&cli->arena);
    size_t name_columns = count > 1 ? cli_name_columns(jobs, count) : 0;
    enum bxc_status status = cli_jobs_outcome(cli, jobs, count);
    bool sent = false;

    /* An input could not start, so it is no news that the areas lack their values. */
    if (input->inputs != nullptr && input->error.status != BXC_OK)
        return BXC_FAIL(&cli->error, input->error.status, "%s", input->error.message);
    bxc_report_number(report, "lines", (int64_t)input->message_count);
    bxc_report_number(report, "warnings", (int64_t)input->bad_count);

    struct bxc_report *signs = bxc_report_list(report, "signs");
    for (size_t i = 0; i < count; i++)
        sent |= tell_of_sign(cli, &jobs[i], name_columns, signs);
    if (status == BXC_OK && options->once && !sent)
        status =
            BXC_FAIL(&cli->error, BXC_BAD_INPUT, "nothing was sent, as no area has its values");
    if (input->error.status != BXC_OK)
        status = BXC_FAIL(&cli->error, input->error.status, "%s", input->error.message);
    return cli->json && !options->deployment.signs.dry_run ? cli_print_report(cli, report, status)
                                                           : status;
}

static enum bxc_status feed(struct cli *cli, const struct options *options,
                            struct bxc_deployment *deployment, struct bxc_inputs *inputs)
{
    const struct cli_sign_options *sign_options = &options->deployment.signs;
    size_t count = deployment->fleet.count;
    struct bxc_live_sign *signs = bxc_arena_alloc(&cli->arena, count, sizeof *signs);
    struct bxc_live_show show = {options->interval_ms, options->cover, sign_options->dry_run,
                                 options->force,       .tell = tell,   .context = cli};
    struct bxc_feed_input input = {
        &show, &deployment->fleet, signs, inputs,
        .owner = {nullptr, options->deployment.source.encoding, cli_warner, tell_of_input, cli}};
    bool typed = inputs == nullptr && bxc_is_terminal(STDIN_FILENO);

    if (signs == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    if (deployment->portions[0].compiled.live_count == 0)
        return BXC_FAIL(&cli->error, BXC_BAD_INPUT, "%s has no live block", cli->operands.items[0]);
    if (inputs != nullptr)
        BXC_TRY(bxc_inputs_check(inputs, &deployment->fleet, &cli->error));
    for (size_t i = 0; i < count; i++) {
        const struct bxc_portion *portion = &deployment->portions[i];

        bxc_live_sign_init(&signs[i], &show, deployment->fleet.members[i]->name, &portion->compiled,
                           &portion->variables);
        deployment->jobs[i].task = &signs[i].task;
    }
    show.closing = options->once || (typed && has_every_value(deployment));
    if (!show.closing && typed)
        cli_note(cli, "reading name=value lines; Ctrl-D ends");

    enum bxc_status status =
        cli_signs_run(cli, sign_options, deployment->jobs, count, show.closing ? nullptr : &input);
    if (status == BXC_OK)
        status = summarise(cli, deployment->jobs, count, &input, options);
    for (size_t i = 0; i < count; i++)
        bxc_live_sign_clear(&signs[i]);
    bxc_live_show_clear(&show);
    return status;
}

static enum bxc_status run(struct cli *cli, const void *values)
{
    const struct options *options = values;
    struct bxc_deployment deployment;
    struct bxc_inputs *inputs = nullptr;

    if (options->from.count > 0 && options->once)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--once reads no input, so it takes no --from");
    if (options->from.count > 0)
        BXC_TRY(bxc_inputs_new(options->from.items, options->from.count, &inputs, &cli->error));

    enum bxc_status status =
        cli_deployment_open(cli, &options->deployment, BXC_BUILD_LIVE, &deployment);
    if (status == BXC_OK)
        status = feed(cli, options, &deployment, inputs);
    bxc_deployment_close(&deployment);
    bxc_inputs_free(inputs);
    return status;
}

const struct cli_command cli_live_command = {
    .name = "live",
    .topic = CLI_SENDING,
    .summary = "show live values as they come, without writing flash",
    .usage =
        "live FILE.led (--to TARGET... | --fleet signs.csv) [--from INPUT]... [-D name=value]...",
    .details = "Each line of input is name=value or a JSON object. In a fleet, SIGN:name=value or\n"
               "a \"sign\" member sends it to one sign. Only the newest values are sent, and the\n"
               "last before exiting. With -D and no input, it sends once and exits.\n"
               "\n"
               "An INPUT is mqtt[s]://[USER@]HOST[:PORT]/TOPIC, in which {sign} and {name} may be\n"
               "levels; lines:TARGET; or a weighing indicator: yaohua:TARGET, yaohua-reversed:,\n"
               "yaohua-plain:, toledo: or scale:. BXC_MQTT_PASSWORD is the user's password, and\n"
               "BXC_MQTT_CA the file of a private certificate authority.",
    .examples =
        "bxc live weighbridge.led --to /dev/ttyUSB0 --from toledo:/dev/ttyS1@4800\n"
        "bxc live weighbridge.led --to 192.0.2.7 -D weight=12500\n"
        "bxc live carpark.led --fleet signs.csv --from 'mqtt://192.0.2.1/parking/{sign}/{name}'\n"
        "count-spaces | bxc live carpark.led --to 192.0.2.7",
    .min_operands = 1,
    .max_operands = 1,
    .groups = groups,
    .options_size = sizeof(struct options),
    .run = run,
};
