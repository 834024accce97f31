#include "cli/signs.h"

#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"
#include "cli/output.h"
#include "cli/traffic.h"
#include "fleet/fleet_file.h"
#include "fleet/via/directory.h"
#include "fleet/via/tunnel.h"
#include "link/listener.h"
#include "link/serial.h"
#include "server/http/http.h"

#define FIELD(name) offsetof(struct cli_sign_options, name)

const struct cli_option cli_sign_option_table[] = {
    {"to", 0, CLI_TEXTS, FIELD(to), "TARGET",
     .help = "a sign: HOST[:PORT] or /dev/ttyUSB0[@BAUD]; may be repeated"},
    {"fleet", 0, CLI_TEXT, FIELD(fleet), "FILE",
     .help = "a CSV or .xlsx file of signs: name, target; address, port, baud"},
    {"via", 0, CLI_TEXT, FIELD(via), "HOST:PORT",
     .help = "the signs of that 'bxc serve', on its lines; pick them with --only"},
    {"only", 0, CLI_TEXTS, FIELD(only), "FILTER",
     .help = "only the signs with this NAME or COLUMN=VALUE; * and ? are wildcards"},
    {"address", 0, CLI_TEXT, FIELD(address), "N", "FFFE",
     .help = "the card to pick on a shared line"},
    CLI_PATIENCE_OPTIONS(struct cli_sign_options),
    {"gap", 0, CLI_DURATION, FIELD(gap_ms), "TIME", nullptr, 0, 10000,
     .help = "keep quiet this long after each answer, for a slow RS-485 card"},
    {"jobs", 'j', CLI_NUMBER, FIELD(jobs), "N", nullptr, 1, BXC_FLEET_MAX_SIGNS,
     .help = "work on at most this many signs at once"},
    {"trace", .offset = FIELD(trace), .help = "show every frame, in hex, on standard error"},
    {"dry-run", 'n', .offset = FIELD(dry_run),
     .help = "connect to nothing; print the frames that an empty card would get"},
    {},
};

enum bxc_status cli_signs_check(struct cli *cli, const struct cli_sign_options *options,
                                uint16_t *address)
{
    struct bxc_error *error = &cli->error;
    char doubt[BXC_ADDRESS_DOUBT_BYTES];

    if (bxc_address_parse(options->address, address, error) != BXC_OK)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--address: %s", error->message);
    if (bxc_address_is_doubtful(options->address, *address, doubt))
        cli_warning("%s", doubt);
    if (options->fleet != nullptr && options->to.count > 0)
        return BXC_FAIL(error, BXC_BAD_USAGE, "give --to or --fleet, not both");
    if (options->via != nullptr &&
        (options->fleet != nullptr || options->to.count > 0 || *address != BXC_ADDRESS_ANY))
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "--via stands in place of --to, --fleet and --address; pick its signs with "
                        "--only");
    return BXC_OK;
}

static enum bxc_status ask_server(struct cli *cli, const char *place, struct bxc_fleet *fleet)
{
    static const char scheme[] = "http://"; /* as the server prints it */
    struct bxc_via_server server = {.token = getenv("BXC_TOKEN")};
    struct bxc_error *error = &cli->error;
    uint32_t timeout_ms;

    if (strncmp(place, scheme, strlen(scheme)) == 0)
        place += strlen(scheme);
    if (bxc_listen_parse(place, BXC_HTTP_DEFAULT_PORT, &server.place, error) != BXC_OK)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--via: %s", error->message);
    if (bxc_via_directory_fetch(&server, fleet, &timeout_ms, error) != BXC_OK)
        return bxc_error_prefix(error, "--via %s", place);
    if (fleet->count == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "--via %s: the server has no signs", place);
    cli->via = bxc_arena_alloc(&cli->arena, 1, sizeof *cli->via);
    if (cli->via == nullptr)
        return BXC_NO_MEMORY(error);
    bxc_via_init(cli->via, &server, timeout_ms);
    return BXC_OK;
}

static enum bxc_status refuse_dial_in(const struct bxc_fleet *fleet, struct bxc_error *error)
{
    for (size_t i = 0; i < fleet->count; i++) {
        if (fleet->members[i]->target.kind == BXC_TARGET_DIAL_IN)
            return BXC_FAIL(error, BXC_BAD_USAGE,
                            "%s: a card that dials in needs 'bxc serve --accept'; reach it --via "
                            "that server",
                            fleet->members[i]->name);
    }
    return BXC_OK;
}

/* `deployment` is the one that the fleet is part of, or null. */
static enum bxc_status load(struct cli *cli, const struct cli_sign_options *options,
                            const char *encoding, struct bxc_deployment *deployment,
                            struct bxc_fleet *fleet)
{
    struct bxc_error *error = &cli->error;
    uint16_t address;

    *fleet = (struct bxc_fleet){};
    BXC_TRY(cli_signs_check(cli, options, &address));

    const struct bxc_fleet_file file = {options->fleet, encoding, address, .warner = cli_warner};
    if (options->via != nullptr)
        BXC_TRY(ask_server(cli, options->via, fleet));
    else if (options->fleet != nullptr && deployment != nullptr)
        BXC_TRY(bxc_deployment_read_fleet(deployment, address, error));
    else if (options->fleet != nullptr)
        BXC_TRY(bxc_fleet_read(fleet, &file, error));
    else if (options->to.count > 0)
        BXC_TRY(bxc_fleet_add_targets(fleet, options->to.items, options->to.count, address, error));
    else if (options->dry_run)
        BXC_TRY(bxc_fleet_add_targets(fleet, (const char *[]){"sign"}, 1, address, error));
    else
        return BXC_FAIL(error, BXC_BAD_USAGE, "which sign? Give --to HOST, --to %s or --fleet FILE",
                        bxc_serial_example);
    if (bxc_fleet_select(fleet, options->only.items, options->only.count, error) != BXC_OK)
        return bxc_error_prefix(error, "--only");
    if (cli->via != nullptr)
        cli->via->lingers = fleet->count == 1;
    return options->dry_run || cli->via != nullptr ? BXC_OK : refuse_dial_in(fleet, error);
}

enum bxc_status cli_signs_load(struct cli *cli, const struct cli_sign_options *options,
                               const char *encoding, struct bxc_fleet *fleet)
{
    return load(cli, options, encoding, nullptr, fleet);
}

enum bxc_status cli_deployment_open(struct cli *cli, const struct cli_deployment_options *options,
                                    enum bxc_build build, struct bxc_deployment *deployment)
{
    *deployment = (struct bxc_deployment){cli->operands.items, cli->operands.count, build,
                                          .warner = cli_warner, .fleet_path = options->signs.fleet};
    if (options->signs.via != nullptr)
        deployment->fleet_path = _("the server's fleet");
    BXC_TRY(cli_source_settings(cli, &options->source, &deployment->settings));
    BXC_TRY(load(cli, &options->signs, options->source.encoding, deployment, &deployment->fleet));
    return bxc_deployment_open(deployment, &cli->error);
}

struct bxc_report *cli_job_report(struct bxc_report *list, const struct bxc_job *job)
{
    struct bxc_report *sign = bxc_report_group(list, nullptr);
    const struct bxc_error *error = &job->task->error;
    struct bxc_buffer target = {};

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

static size_t name_width(const struct bxc_job *job)
{
    return bxc_display_width(bxc_bytes_of(job->member->name));
}

size_t cli_name_columns(const struct bxc_job *jobs, size_t count)
{
    size_t columns = 0;

    for (size_t i = 0; i < count; i++)
        columns = BXC_MAX(columns, name_width(&jobs[i]));
    return columns;
}

void cli_job_line(const struct cli *cli, const struct bxc_job *job, size_t name_columns,
                  const char *result, const char *detail)
{
    enum { RESULT_COLUMNS = 12 };

    cli_result(cli, "%s%*s  %-*s%s", job->member->name, (int)(name_columns - name_width(job)), "",
               detail[0] != '\0' ? RESULT_COLUMNS : 0, result, detail);
}

enum bxc_status cli_jobs_outcome(struct cli *cli, const struct bxc_job *jobs, size_t count)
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
