#include "cli/ctl/run.h"

#include "base/message.h"
#include "cli/output.h"
#include "formats/explain/message_report.h"

enum { INDENT = 2 };

static void init_sequence(void *task, const struct ctl_plan *plan)
{
    bxc_sequence_init(task, &plan->sequence);
}

static void clear_sequence(void *task)
{
    bxc_sequence_clear(task);
}

static const struct ctl_task_kind sequence = {sizeof(struct bxc_sequence), init_sequence,
                                              clear_sequence};

static enum bxc_status check_signs(const struct ctl_plan *plan, const struct bxc_fleet *fleet)
{
    struct bxc_error *error = &plan->cli->error;

    if (plan->one_sign && fleet->count > 1)
        return BXC_FAIL(error, BXC_BAD_USAGE, "this is for one sign at a time, not %zu; see --only",
                        fleet->count);
    for (size_t i = 0; i < fleet->count && plan->done == nullptr; i++) {
        if (fleet->members[i]->address == BXC_ADDRESS_SILENT)
            return BXC_FAIL(error, BXC_BAD_USAGE,
                            "%s: '%s' needs an answer, and no card answers address FFFF",
                            fleet->members[i]->name, plan->action->name);
    }
    return BXC_OK;
}

/* The user named one card, but all on its line will obey. Where the fleet file has cards that share
 * a line, that would leave them with one address, which only a visit can mend. */
static enum bxc_status address_every_card(const struct ctl_plan *plan, struct bxc_fleet *fleet)
{
    struct bxc_member *member = fleet->members[0];

    if (member->address > BXC_MAX_ADDRESS)
        return BXC_OK;
    if (fleet->cards.count > fleet->lines.count)
        return BXC_FAIL(&plan->cli->error, BXC_BAD_USAGE,
                        "this fleet has cards that share a line, and every card on a line obeys "
                        "'%s'; connect %s alone, and name it with --to",
                        plan->action->name, member->name);
    cli_warning("'%s' goes to FFFE and not to %u, so every card on the line obeys it",
                plan->action->name, member->address);
    member->address = BXC_ADDRESS_ANY;
    return BXC_OK;
}

static enum bxc_status confirm(const struct ctl_plan *plan, const struct bxc_fleet *fleet)
{
    struct cli *cli = plan->cli;

    if (plan->danger == nullptr || plan->options->signs.dry_run)
        return BXC_OK;

    const char *action =
        fleet->count == 1
            ? bxc_arena_message(&cli->arena, "%s on %s", plan->danger, fleet->members[0]->name)
            : bxc_arena_message(&cli->arena, "%s on %zu signs", plan->danger, fleet->count);
    if (action == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    return cli_confirm(cli, plan->options->yes, action);
}

/* How the signs of one run are shown. */
struct listing {
    bool alone;
    size_t name_columns;
};

static enum bxc_status show(struct cli *cli, const struct bxc_job *job, struct listing listing,
                            const struct ctl_result *result)
{
    bool silent = job->member->address == BXC_ADDRESS_SILENT;
    struct bxc_buffer text = {};

    if (cli->arena.failed)
        return BXC_NO_MEMORY(&cli->error);
    if (silent || result->line != nullptr) {
        if (!cli->quiet)
            cli_job_line(cli, job, listing.name_columns, silent ? "sent" : "done",
                         silent ? _("no card answers address FFFF") : result->line);
    } else if (!cli->json) {
        if (!listing.alone)
            cli_result(cli, "%s:", job->member->name);
        ctl_put_result(&text, result->report, listing.alone ? 0 : INDENT);
    }
    return cli_print_buffer(cli, &text);
}

static enum bxc_status conclude(struct ctl_plan *plan, const struct bxc_job *job,
                                struct listing listing, struct bxc_report *sign)
{
    struct ctl_result result = {bxc_report_group(sign, "result"), plan->done};

    if (plan->action->conclude != nullptr)
        BXC_TRY(plan->action->conclude(plan, job, &result));
    else
        bxc_message_describe_fields(&((const struct bxc_sequence *)job->task)->reply, &plan->codec,
                                    result.report);
    return show(plan->cli, job, listing, &result);
}

static enum bxc_status conclude_all(struct ctl_plan *plan, const struct bxc_job *jobs, size_t count)
{
    struct cli *cli = plan->cli;
    struct bxc_report *report = bxc_report_new(&cli->arena);
    struct bxc_report *signs = bxc_report_list(report, "signs");
    struct listing listing = {count == 1, cli_name_columns(jobs, count)};

    for (const struct bxc_job *job = jobs; job < jobs + count; job++) {
        struct bxc_report *sign = cli_job_report(signs, job);

        if (job->task->error.status == BXC_OK)
            BXC_TRY(conclude(plan, job, listing, sign));
        else if (!listing.alone)
            cli_job_line(cli, job, listing.name_columns, "failed", job->task->error.message);
    }

    enum bxc_status outcome = cli_jobs_outcome(cli, jobs, count);
    return cli->json ? cli_print_report(cli, report, outcome) : outcome;
}

static enum bxc_status run_on(struct ctl_plan *plan, const struct bxc_fleet *fleet)
{
    const struct ctl_task_kind *kind =
        plan->action->task != nullptr ? plan->action->task : &sequence;
    struct cli *cli = plan->cli;
    struct bxc_job *jobs = bxc_arena_alloc(&cli->arena, fleet->count, sizeof *jobs);
    char *tasks = bxc_arena_alloc(&cli->arena, fleet->count, kind->size);

    if (jobs == nullptr || tasks == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    for (size_t i = 0; i < fleet->count; i++) {
        jobs[i].member = fleet->members[i];
        jobs[i].task = (void *)(tasks + i * kind->size);
        kind->init(jobs[i].task, plan);
    }

    enum bxc_status status = cli_signs_run(cli, &plan->options->signs, jobs, fleet->count, nullptr);
    if (status == BXC_OK && !plan->options->signs.dry_run)
        status = conclude_all(plan, jobs, fleet->count);
    for (size_t i = 0; i < fleet->count; i++)
        kind->clear(jobs[i].task);
    return status;
}

enum bxc_status ctl_run(struct ctl_plan *plan)
{
    const struct ctl_options *options = plan->options;
    struct bxc_fleet fleet = {};
    enum bxc_status status = cli_signs_load(plan->cli, &options->signs, options->encoding, &fleet);

    if (status == BXC_OK)
        status = check_signs(plan, &fleet);
    if (status == BXC_OK && plan->to_every_card)
        status = address_every_card(plan, &fleet);
    if (status == BXC_OK)
        status = confirm(plan, &fleet);
    if (status == BXC_OK)
        status = run_on(plan, &fleet);
    bxc_fleet_clear(&fleet);
    return status;
}
