/* bxc doctor */
#include <string.h>
#include <unistd.h>

#include "base/console.h"
#include "base/disk.h"
#include "base/system_clock.h"
#include "cli/doctor/questions.h"
#include "cli/doctor/silence.h"
#include "cli/doctor/summary.h"
#include "cli/output.h"
#include "cli/render.h"
#include "cli/signs.h"
#include "cli/traffic.h"
#include "uploader/doctor/report.h"

struct options {
    struct cli_sign_options signs;
    bool write, yes;
    const char *output;
};

struct visit {
    struct cli *cli;
    struct cli_sign_options signs;
    struct bxc_member member; /* with the rate, once that is found */
    struct bxc_job job;
    struct bxc_doctor doctor;
    struct bxc_buffer frames; /* a line each */
};

/* ---- The conversation */

static enum bxc_status run_phase(struct visit *visit, enum bxc_doctor_phase phase)
{
    struct bxc_task *task = &visit->doctor.task;

    bxc_doctor_start(&visit->doctor, phase);
    BXC_TRY(cli_signs_run(visit->cli, &visit->signs, &visit->job, 1, nullptr));
    visit->cli->error = task->error;
    if (!visit->job.traffic.ended) /* by a second Ctrl-C */
        bxc_error_set(&visit->cli->error, BXC_DEVICE_FAILED, "abandoned");
    return visit->cli->error.status;
}

/* Calls once at each rate that C000 can set, the likeliest first, and then goes round again. */
static enum bxc_status find_rate(struct visit *visit)
{
    static const uint32_t rates[] = {9600, 57600, 115200, 19200, 4800, 2400};
    const int retries = visit->signs.retries;
    size_t calls = BXC_COUNT(rates) * (retries > 0 ? 2 : 1);
    enum bxc_status status = BXC_DEVICE_FAILED;

    visit->signs.retries = 0;
    for (size_t i = 0; i < calls && status == BXC_DEVICE_FAILED; i++) {
        visit->member.target.baud = rates[i % BXC_COUNT(rates)];
        status = run_phase(visit, BXC_DOCTOR_CALL);
        if (visit->doctor.cancelled || visit->job.traffic.requests == 0)
            return status;
    }
    visit->signs.retries = retries;
    if (status != BXC_DEVICE_FAILED || visit->job.traffic.received_bytes > 0)
        return status;
    visit->member.target.baud = 0;
    return BXC_FAIL(&visit->cli->error, status, "no answer at any rate from 2400 to 115200 baud");
}

static struct bxc_report *findings(struct visit *visit)
{
    struct bxc_report *report = bxc_report_new(&visit->cli->arena);

    bxc_report_text(report, "name", bxc_bytes_of(visit->member.name));
    bxc_doctor_report(report, &visit->doctor, &visit->job.traffic);
    return report;
}

static enum bxc_status look(struct visit *visit)
{
    struct cli *cli = visit->cli;

    cli_done(cli, "Examining %s", visit->member.name);
    if (visit->member.target.kind == BXC_TARGET_SERIAL && visit->member.target.baud == 0 &&
        cli->via == nullptr)
        BXC_TRY(find_rate(visit));
    BXC_TRY(run_phase(visit, BXC_DOCTOR_LOOK));

    const struct bxc_report *report = findings(visit);
    cli_doctor_print_group(cli, report, "card", _("The card"));
    cli_doctor_print_group(cli, report, "abilities", _("What it can do"));
    cli_doctor_print_group(cli, report, "line", _("The line"));
    return BXC_OK;
}

/* Sets the doctor's `cancelled` if the person presses Ctrl-C at a question. */
static enum bxc_status show_test_cards(struct visit *visit)
{
    struct bxc_doctor *doctor = &visit->doctor;
    const char *obstacle = bxc_doctor_obstacle(doctor, BXC_DOCTOR_SHOW);
    enum cli_answer answer = CLI_ANSWERED;

    if (obstacle != nullptr) {
        cli_note(visit->cli, "no test card is shown, since %s", obstacle);
        return BXC_OK;
    }
    fputs(_("\nNow look at the top left corner of the sign.\n"), stderr);
    for (; doctor->question < BXC_QUESTION_COUNT && answer < CLI_ENOUGH;
         doctor->question += answer == CLI_ANSWERED) {
        if (bxc_questions[doctor->question].has_picture &&
            !doctor->scratch[BXC_SCRATCH_PICTURES].written)
            continue;
        BXC_TRY(run_phase(visit, BXC_DOCTOR_SHOW));
        answer = CLI_ANSWERED;
        if (doctor->shown.kind == BXC_ACCEPTED)
            answer = cli_doctor_ask(visit->cli, doctor);
        else
            cli_warning("the card refused test card %d: %s", (int)doctor->question + 1,
                        bxc_card_error_text(doctor->shown.error));
    }
    doctor->cancelled |= answer == CLI_INTERRUPTED;
    return BXC_OK;
}

/* A phase that fails has tidied up by itself. */
static enum bxc_status try_things(struct visit *visit)
{
    struct cli *cli = visit->cli;
    const char *obstacle = bxc_doctor_obstacle(&visit->doctor, BXC_DOCTOR_TRY);

    if (obstacle != nullptr) {
        cli_warning("nothing is written, since %s", obstacle);
        return BXC_OK;
    }
    BXC_TRY(run_phase(visit, BXC_DOCTOR_TRY));
    cli_doctor_print_group(cli, findings(visit), "trials", _("Tried with scratch files"));
    if (bxc_is_terminal(STDIN_FILENO) && bxc_is_terminal(STDERR_FILENO))
        BXC_TRY(show_test_cards(visit));
    BXC_TRY(run_phase(visit, BXC_DOCTOR_TIDY));
    return visit->doctor.cancelled ? BXC_FAIL(&cli->error, BXC_DEVICE_FAILED, "interrupted")
                                   : BXC_OK;
}

/* Adds to the error whatever is still on the card, which is a failure in itself. */
static enum bxc_status account_for_card(struct visit *visit, enum bxc_status status)
{
    struct bxc_error *error = &visit->cli->error;
    struct bxc_buffer text = {};

    bxc_doctor_put_leftovers(&text, &visit->doctor);
    const char *left = cli_keep_text(visit->cli, &text);
    if (left[0] != '\0')
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "%s%s",
                        status != BXC_OK ? error->message : _("the card could not be put back"),
                        left);
    if (status != BXC_OK)
        return BXC_FAIL(error, status, "%s; the card is as it was", error->message);
    return BXC_OK;
}

/* ---- The report */

static void add_reach(struct bxc_report *list, const struct visit *visit)
{
    const struct bxc_member *member = &visit->member;
    const char *target = cli_target_name(visit->cli, member->target);

    if (visit->signs.via != nullptr) {
        bxc_report_format(list, nullptr, "--via %s", visit->signs.via);
        bxc_report_format(list, nullptr, "--only %s", member->name);
        return;
    }
    if (member->target.baud != 0)
        bxc_report_format(list, nullptr, "--to %s@%u", target, member->target.baud);
    else
        bxc_report_format(list, nullptr, "--to %s", target);
    if (member->address != BXC_ADDRESS_ANY)
        bxc_report_format(list, nullptr,
                          member->address <= BXC_MAX_ADDRESS ? "--address %u" : "--address 0x%X",
                          member->address);
    if (visit->signs.gap_ms > visit->job.traffic.card.gap_ms)
        bxc_report_format(list, nullptr, "--gap %ums", visit->signs.gap_ms);
}

static struct bxc_report *make_report(struct visit *visit)
{
    const struct bxc_doctor *doctor = &visit->doctor;
    const char *lines = bxc_buffer_text(&visit->frames);
    struct bxc_report *report = findings(visit);

    if (doctor->found.complete)
        add_reach(bxc_report_list(report, "options"), visit);
    else if (!doctor->cancelled)
        cli_doctor_explain_silence(report, &visit->job, strchr(lines, '<') != nullptr);
    bxc_doctor_conclude(report, doctor, &visit->job.traffic);
    bxc_report_text(report, "version", bxc_bytes_of(BXC_VERSION));

    struct bxc_report *frames = bxc_report_list(report, "frames");
    for (; *lines != '\0' && !visit->frames.failed; lines += strcspn(lines, "\n") + 1)
        bxc_report_format(frames, nullptr, "%.*s", (int)strcspn(lines, "\n"), lines);
    return report;
}

/* A saved report is JSON, and is sent to people who may not read the user's language. */
static struct bxc_report *make_english_report(struct visit *visit)
{
    enum bxc_locale before = bxc_locale_override(BXC_LOCALE_ENGLISH);
    struct bxc_report *report = make_report(visit);

    bxc_locale_override(before);
    return report;
}

static enum bxc_status save(struct cli *cli, const char *path, const struct bxc_report *report,
                            enum bxc_status outcome)
{
    struct bxc_buffer text = {};
    struct bxc_error error;

    cli_put_json(&text, report, outcome == BXC_OK, cli->error.message);

    bool saved = bxc_buffer_check(&text, &error) == BXC_OK &&
                 bxc_disk_write(path, bxc_buffer_bytes(&text), &error) == BXC_OK;
    bxc_buffer_clear(&text);
    if (saved) {
        cli_done(cli, "The report is in %s.", path);
    } else if (outcome == BXC_OK) {
        cli->error = error;
        return error.status;
    } else {
        cli_error("%s", error.message);
    }
    return outcome;
}

static enum bxc_status conclude(struct visit *visit, const struct options *options,
                                enum bxc_status status)
{
    struct cli *cli = visit->cli;
    const struct bxc_report *report = make_report(visit);

    if (status != BXC_OK)
        bxc_error_prefix(&cli->error, "%s", visit->member.name);
    if (cli->arena.failed || visit->frames.failed)
        return status != BXC_OK ? status : BXC_NO_MEMORY(&cli->error);
    if (!visit->doctor.cancelled) {
        cli_doctor_print_conclusions(cli, report);
        cli_done(cli, "%s", "");
    }
    if (status == BXC_OK)
        cli_done(cli, options->write
                          ? "The card is as it was."
                          : N_("Nothing was written. 'bxc doctor --write' finds out more."));
    if (options->output != nullptr)
        status = save(cli, options->output, make_english_report(visit), status);
    return cli->json ? cli_print_report(cli, report, status) : status;
}

static enum bxc_status examine(struct cli *cli, const struct options *options,
                               const struct bxc_member *member)
{
    struct visit visit = {cli, options->signs, *member,
                          .job = {&visit.member, .task = &visit.doctor.task}};
    struct bxc_error clock_problem;
    bool has_clock = bxc_clock_check(&clock_problem) == BXC_OK;

    if (!has_clock)
        cli_warning("%s; so the card's clock is not judged", clock_problem.message);
    visit.signs.transcript = &visit.frames;
    bxc_doctor_init(&visit.doctor, has_clock ? bxc_moment_now : nullptr);

    /* Between runs, a stop signal waits for the next, so that the card is left in order. */
    bxc_hold_stop_signals(true);

    enum bxc_status status = look(&visit);
    if (status == BXC_OK && options->write)
        status = account_for_card(&visit, try_things(&visit));
    bxc_hold_stop_signals(false);
    status = conclude(&visit, options, status);
    bxc_doctor_clear(&visit.doctor);
    bxc_buffer_clear(&visit.frames);
    return status;
}

static enum bxc_status prepare(struct cli *cli, const struct options *options,
                               struct bxc_fleet *fleet)
{
    if (options->signs.dry_run)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                        "--dry-run leaves nothing to examine; 'bxc sim' is a card to try it on");
    BXC_TRY(cli_reserve_output(cli, options->output));
    BXC_TRY(cli_signs_load(cli, &options->signs, nullptr, fleet));
    BXC_TRY(bxc_fleet_must_answer(fleet, &cli->error));
    if (fleet->count > 1)
        return BXC_FAIL(
            &cli->error, BXC_BAD_USAGE,
            "the doctor sees one sign at a time: give one --to, or pick it with --only");
    return cli_confirm(cli, options->yes || !options->write,
                       _("write scratch files, disturb the sign briefly, then put it all back"));
}

static enum bxc_status run(struct cli *cli, const void *options)
{
    struct bxc_fleet fleet = {};
    enum bxc_status status = prepare(cli, options, &fleet);

    if (status == BXC_OK)
        status = examine(cli, options, fleet.members[0]);
    bxc_fleet_clear(&fleet);
    return status;
}

static bool takes(struct cli_words, const struct cli_option *option)
{
    return strcmp(option->name, "jobs") != 0 && strcmp(option->name, "dry-run") != 0;
}

static const struct cli_option doctor_options[] = {
    {"write", .offset = offsetof(struct options, write),
     .help = "also try scratch files and, on a terminal, test cards; then remove them"},
    {"yes", 'y', .offset = offsetof(struct options, yes), .help = "do not ask before writing"},
    {"output", 'o', CLI_TEXT, offsetof(struct options, output), "FILE",
     .help = "save the report, in JSON with every frame; 'bxc decode' reads it"},
    {},
};

const struct cli_command cli_doctor_command = {
    .name = "doctor",
    .topic = CLI_SENDING,
    .summary = "examine a sign: the first command to run on a real one",
    .usage = "doctor --to TARGET [--write] [-o FILE]",
    .details = "Finds the card's rate, says what it is and what it can do, and lists whatever\n"
               "would keep content from showing. It ends with the sign block and the options\n"
               "to use. Without --write it only reads; with it, it puts the card back as it\n"
               "was, after Ctrl-C too. The exit status is 3 if the card does not answer.",
    .examples = "bxc doctor --to /dev/ttyUSB0\n"
                "bxc doctor --to 192.0.2.10 --write -o report.json",
    .groups =
        (const struct cli_option_group[]){
            {doctor_options, 0}, {cli_sign_option_table, offsetof(struct options, signs)}, {}},
    .options_size = sizeof(struct options),
    .run = run,
    .takes = takes,
};
