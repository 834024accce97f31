#include "cli/signs.h"

#include "base/encoding.h"
#include "base/unicode.h"
#include "cli/output.h"
#include "uploader/fleet_file.h"
#include "uploader/line.h"

#define FIELD(name) offsetof(struct cli_sign_options, name)

_Static_assert(BXC_DEFAULT_TIMEOUT_MS == 2000 && BXC_DEFAULT_RETRIES == 6, "see the table");

const struct cli_option cli_sign_option_table[] = {
    {"to", 0, CLI_TEXTS, FIELD(to), "TARGET",
     .help = "a sign: HOST[:PORT] or /dev/ttyUSB0[@BAUD]; may be repeated"},
    {"fleet", 0, CLI_TEXT, FIELD(fleet), "FILE",
     .help = "a CSV file of signs: name, target, address"},
    {"only", 0, CLI_TEXTS, FIELD(only), "FILTER",
     .help = "only the signs with this NAME or COLUMN=VALUE; * and ? are wildcards"},
    {"address", 0, CLI_TEXT, FIELD(address), "N", "FFFE",
     .help = "the card to pick on a shared line"},
    {"timeout", 0, CLI_DURATION, FIELD(timeout_ms), "TIME", "2s", 1, 600000,
     .help = "how long to wait for each answer"},
    {"retries", 0, CLI_NUMBER, FIELD(retries), "N", "6", 0, 1000,
     .help = "how often to repeat a request"},
    {"jobs", 'j', CLI_NUMBER, FIELD(jobs), "N", NULL, 1, BXC_FLEET_MAX_SIGNS,
     .help = "work on at most this many signs at once"},
    {"trace", .offset = FIELD(trace), .help = "show every frame, in hex, on standard error"},
    {"dry-run", 'n', .offset = FIELD(dry_run),
     .help = "connect to nothing; print the frames that an empty card would get"},
    {0},
};

static enum bxc_status load_file(const char *path, const char *encoding, uint16_t address,
                                 struct bxc_fleet *fleet, struct bxc_error *error)
{
    struct bxc_buffer text = {0};
    enum bxc_status status =
        bxc_encoding_read(path, BXC_FLEET_MAX_BYTES, "a fleet file", encoding, &text, error);

    if (status == BXC_OK)
        status = bxc_fleet_parse(fleet, bxc_buffer_bytes(&text), path, address, error);
    bxc_buffer_clear(&text);
    return status;
}

/* A sign on the command line is named after its target. */
static enum bxc_status add_targets(struct cli_words targets, uint16_t address,
                                   struct bxc_fleet *fleet, struct bxc_error *error)
{
    for (size_t i = 0; i < targets.count; i++) {
        const char *target = targets.items[i];

        if (bxc_fleet_add(fleet, target, target, address, 0, (struct bxc_variables){0}, error) !=
            BXC_OK)
            return BXC_FAIL(error, BXC_BAD_USAGE, "--to: %s", error->message);
    }
    return BXC_OK;
}

enum bxc_status cli_signs_load(struct cli *cli, const struct cli_sign_options *options,
                               const char *encoding, struct bxc_fleet *fleet)
{
    struct bxc_error *error = &cli->error;
    uint16_t address;

    *fleet = (struct bxc_fleet){0};
    if (bxc_address_parse(options->address, &address, error) != BXC_OK)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--address: %s", error->message);
    if (options->fleet != NULL && options->to.count > 0)
        return BXC_FAIL(error, BXC_BAD_USAGE, "give --to or --fleet, not both");
    if (options->fleet != NULL)
        BXC_TRY(load_file(options->fleet, encoding, address, fleet, error));
    else if (options->to.count > 0)
        BXC_TRY(add_targets(options->to, address, fleet, error));
    else if (options->dry_run)
        BXC_TRY(
            add_targets((struct cli_words){(const char *[]){"sign"}, 1}, address, fleet, error));
    else
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "which sign? Give --to HOST, --to /dev/ttyUSB0 or --fleet FILE");
    if (bxc_fleet_select(fleet, options->only.items, options->only.count, error) != BXC_OK)
        return bxc_error_prefix(error, "--only");
    return BXC_OK;
}

enum bxc_status cli_signs_must_answer(struct cli *cli, const struct bxc_fleet *fleet)
{
    for (size_t i = 0; i < fleet->count; i++) {
        if (fleet->members[i]->address == BXC_ADDRESS_SILENT)
            return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                            "%s: no card answers address FFFF, and this needs answers",
                            fleet->members[i]->name);
    }
    return BXC_OK;
}

struct bxc_report *cli_job_report(struct bxc_report *list, const struct cli_job *job)
{
    struct bxc_report *sign = bxc_report_group(list, NULL);
    const struct bxc_error *error = &job->task->error;
    struct bxc_buffer target = {0};

    bxc_put_target(&target, &job->member->target);
    bxc_report_text(sign, "name", bxc_bytes_of(job->member->name));
    bxc_report_text(sign, "target", bxc_buffer_bytes(&target));
    bxc_report_number(sign, "address", job->member->address);
    bxc_report_flag(sign, "ok", error->status == BXC_OK);
    if (error->status != BXC_OK)
        bxc_report_text(sign, "error", bxc_bytes_of(error->message));
    bxc_buffer_clear(&target);
    return sign;
}

static size_t name_width(const struct cli_job *job)
{
    return bxc_display_width(bxc_bytes_of(job->member->name));
}

size_t cli_name_columns(const struct cli_job *jobs, size_t count)
{
    size_t columns = 0;

    for (size_t i = 0; i < count; i++)
        columns = BXC_MAX(columns, name_width(&jobs[i]));
    return columns;
}

void cli_job_line(const struct cli *cli, const struct cli_job *job, size_t name_columns,
                  const char *result, const char *detail)
{
    enum { RESULT_COLUMNS = 12 };

    cli_result(cli, "%s%*s  %-*s%s", job->member->name, (int)(name_columns - name_width(job)), "",
               detail[0] != '\0' ? RESULT_COLUMNS : 0, result, detail);
}

enum bxc_status cli_jobs_outcome(struct cli *cli, const struct cli_job *jobs, size_t count)
{
    size_t failed_count = 0;

    for (size_t i = 0; i < count; i++)
        failed_count += jobs[i].task->error.status != BXC_OK;
    if (failed_count == 0)
        return BXC_OK;
    if (count == 1)
        return BXC_FAIL(&cli->error, BXC_DEVICE_FAILED, "%s: %s", jobs[0].member->name,
                        jobs[0].task->error.message);
    return BXC_FAIL(&cli->error, BXC_DEVICE_FAILED, "%zu of %zu signs failed", failed_count, count);
}
