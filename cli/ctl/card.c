/* Actions on the card itself: what it is, its clock, its address and its label. */
#include "base/message.h"
#include "base/system_clock.h"
#include "cli/ctl/values.h"
#include "cli/output.h"
#include "formats/command.h"
#include "formats/explain/message_report.h"

static const struct bxc_sequence *sequence_of(const struct bxc_job *job)
{
    return (const struct bxc_sequence *)job->task;
}

static enum bxc_status conclude_ping(struct ctl_plan *plan, const struct bxc_job *job,
                                     struct ctl_result *result)
{
    struct bxc_buffer line = {};

    bxc_report_number(result->report, "latency_ms", job->traffic.latency_ms);
    bxc_put_message(&line, "answered in %ums", job->traffic.latency_ms);
    if (job->traffic.baud != 0) {
        bxc_report_number(result->report, "baud", job->traffic.baud);
        bxc_put_message(&line, " at %u baud", job->traffic.baud);
    }
    result->line = cli_keep_text(plan->cli, &line);
    return BXC_OK;
}

static void add_drift(struct bxc_report *report, const struct bxc_sequence *sequence)
{
    struct bxc_moment clock = sequence->reply.status.clock.moment;

    if (bxc_date_valid(clock.date) && bxc_time_valid(clock.time))
        bxc_report_number(report, "drift_s",
                          bxc_moment_seconds(clock) - bxc_moment_seconds(sequence->heard_at));
    else
        bxc_report_none(report, "drift_s");
}

/* Reading a card's clock does no harm, but its drift is only as good as this computer's. */
static enum bxc_status plan_drift(struct ctl_plan *)
{
    struct bxc_error doubt;

    if (bxc_clock_check(&doubt) != BXC_OK)
        cli_warning("the drift cannot be trusted: %s", doubt.message);
    return BXC_OK;
}

static enum bxc_status conclude_status(struct ctl_plan *plan, const struct bxc_job *job,
                                       struct ctl_result *result)
{
    bxc_message_describe_fields(&sequence_of(job)->reply, &plan->codec, result->report);
    add_drift(result->report, sequence_of(job));
    return BXC_OK;
}

static enum bxc_status conclude_time_show(struct ctl_plan *, const struct bxc_job *job,
                                          struct ctl_result *result)
{
    const struct bxc_sequence *sequence = sequence_of(job);

    bxc_report_moment(result->report, "clock", sequence->reply.status.clock.moment);
    bxc_report_moment(result->report, "computer_clock", sequence->heard_at);
    add_drift(result->report, sequence);
    return BXC_OK;
}

static enum bxc_status plan_time(struct ctl_plan *plan)
{
    struct bxc_moment *moment = &plan->requests->clock.moment;
    struct bxc_error *error = &plan->cli->error;
    struct cli_words typed = plan->arguments;

    if (typed.count == 0 || (typed.count == 1 && bxc_same_word(typed.items[0], "now"))) {
        plan->sequence.sends_clock = true;
        *moment = bxc_moment_now();
        return bxc_clock_check(error);
    }
    if (typed.count == 1 && bxc_parse_date(typed.items[0], &moment->date, error) == BXC_OK)
        return BXC_FAIL(error, BXC_BAD_USAGE, "give the time of day too, as in %.60sT09:00",
                        typed.items[0]);
    if (typed.count == 1)
        return bxc_parse_moment(typed.items[0], moment, error);
    BXC_TRY(bxc_parse_date(typed.items[0], &moment->date, error));
    return bxc_parse_time(typed.items[1], &moment->time, error);
}

static enum bxc_status conclude_time(struct ctl_plan *plan, const struct bxc_job *job,
                                     struct ctl_result *result)
{
    struct bxc_moment moment = sequence_of(job)->request.clock.moment;
    struct bxc_buffer line = {};

    bxc_report_moment(result->report, "clock", moment);
    bxc_put_text(&line, _("clock set to "));
    bxc_put_moment(&line, moment);
    result->line = cli_keep_text(plan->cli, &line);
    return BXC_OK;
}

static enum bxc_status plan_address(struct ctl_plan *plan)
{
    struct bxc_arena *arena = &plan->cli->arena;
    int64_t address;

    if (plan->arguments.count == 0)
        return BXC_OK;
    BXC_TRY(bxc_parse_number(plan->arguments.items[0], 1, BXC_MAX_ADDRESS, &address,
                             &plan->cli->error));
    *plan->requests = (struct bxc_message){BXC_CMD_SET_ADDRESS, .address = (uint16_t)address};
    plan->one_sign = plan->to_every_card = true;
    plan->done = bxc_arena_message(arena, "address set to %d", (int)address);
    plan->danger =
        bxc_arena_message(arena, "give address %d to every card that hears it", (int)address);
    return BXC_OK;
}

static enum bxc_status plan_client_text(struct ctl_plan *plan)
{
    struct bxc_message *request = plan->requests;

    if (plan->arguments.count == 0)
        return BXC_OK;
    *request = (struct bxc_message){BXC_CMD_SET_CLIENT_TEXT, .client = {.overwrite = true}};
    plan->done = _("client text set");
    return ctl_ascii(plan, _("the client text"), plan->arguments.items[0], request->client.text,
                     BXC_CLIENT_TEXT_SIZE);
}

static enum bxc_status plan_card_info(struct ctl_plan *plan)
{
    uint8_t *shown = &plan->requests->card_info;

    BXC_TRY(ctl_word(plan, plan->arguments.items[0], bxc_card_info_words, shown));
    plan->done =
        *shown == BXC_CARD_INFO_SHOWN ? _("card information on") : _("card information off");
    return BXC_OK;
}

static const struct bxc_word time_choices[] = {{"now", 0}, {}};

const struct ctl_action ctl_card_actions[] = {
    {"ping", .command = BXC_CMD_PING, .summary = "see whether the card answers, and how fast",
     .details = "On a serial port with no rate given, this also finds the rate.",
     .conclude = conclude_ping},
    {"status", .command = BXC_CMD_STATUS,
     .summary = "show the power, brightness, clock and what is playing", .plan = plan_drift,
     .conclude = conclude_status},
    {"params", .command = BXC_CMD_PARAMS,
     .summary = "show the model, size, colours and panel settings"},
    {"firmware", .command = BXC_CMD_FIRMWARE,
     .summary = "show the firmware's name, version and date",
     .details = "The vendor's SDK asks this, but the protocol document omits it, so a card\n"
                "may answer that it has no such command."},
    {"time", "[now|DATE TIME]", 0, 2, BXC_CMD_SET_CLOCK,
     N_("set the clock: to this computer's, or to the time given"),
     N_("With no argument this SETS the card's clock; 'time show' only reads it.\n"
        "A card knows no time zone, so it gets local time: TZ chooses another."),
     "2026-12-21T09:00:00", .choices = time_choices, .done = N_("clock set"), .plan = plan_time,
     .conclude = conclude_time},
    {"time show", .command = BXC_CMD_STATUS,
     .summary = "read the clock, and how far it has drifted",
     .details = "The drift is in seconds, and positive when the card is ahead.", .plan = plan_drift,
     .conclude = conclude_time_show},
    {"address", "[N]", 0, 1, BXC_CMD_ADDRESS, N_("show the card's address, or set it to 1..32767"),
     N_("It is set through address FFFE, whatever --address says. Every card on the\n"
        "line obeys, so connect only the one that is meant.\n"
        "Setting it (A2 06) asks first, or needs --yes."),
     "7", .plan = plan_address},
    {"client-text", "[TEXT]", 0, 1, BXC_CMD_CLIENT_TEXT, N_("show the card's label, or set it"),
     N_("The label (set with A1 09) is up to 16 ASCII characters."), "GATE-2",
     .plan = plan_client_text},
    {"card-info", "on|off", 1, 1, BXC_CMD_CARD_INFO,
     N_("show or hide the card's own rotating information"), .choices = bxc_card_info_words,
     .plan = plan_card_info},
    {"reset", .command = BXC_CMD_RESET, .summary = "erase everything but the firmware, and restart",
     .details = "This is no mere restart: fonts, programs and settings are all lost.",
     .done = N_("erased and restarting"), .danger = N_("erase every file and restart the card")},
    {},
};
