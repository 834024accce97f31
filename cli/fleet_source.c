#include "cli/fleet_source.h"

#include "cli/output.h"
#include "formats/frame.h"

const struct cli_option cli_fleet_option_table[] = {
    {"fleet", 0, CLI_TEXT, offsetof(struct cli_fleet_options, path), "FILE",
     .help = "a CSV or .xlsx file of signs, whose columns are variables; targets are optional"},
    {"only", 0, CLI_TEXTS, offsetof(struct cli_fleet_options, only), "FILTER",
     .help = "only the signs with this NAME or COLUMN=VALUE; * and ? are wildcards"},
    {},
};

enum bxc_status cli_fleet_check_options(struct cli *cli, const struct cli_fleet_options *options)
{
    if (options->only.count > 0 && options->path == nullptr)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--only picks signs from a --fleet FILE");
    return BXC_OK;
}

static void remark(void *context, const char *message)
{
    struct cli_fleet *fleet = context;

    cli_warning("%s", message);
    bxc_report_text(fleet->remarks, nullptr, bxc_bytes_of(message));
    fleet->remark_count++;
}

enum bxc_status cli_fleet_read(struct cli *cli, const struct cli_fleet_options *options,
                               const struct cli_source_options *source, struct bxc_report *report,
                               struct cli_fleet *fleet)
{
    struct bxc_deployment *deployment = &fleet->deployment;

    /* Even a check builds everything: a whole font is drawn once for the fleet, where the glyphs in
     * use would be drawn again for each sign. */
    *fleet = (struct cli_fleet){
        .deployment = {cli->operands.items, cli->operands.count, BXC_BUILD_ALL,
                       .warner = {remark, fleet}, .fleet_path = options->path,
                       .needs_no_targets = true},
        .remarks = bxc_report_list(report, "remarks"),
    };
    BXC_TRY(cli_source_settings(cli, source, &deployment->settings));
    BXC_TRY(bxc_deployment_read_fleet(deployment, BXC_ADDRESS_ANY, &cli->error));
    if (deployment->source_count == 0)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--fleet needs a .led file to compile");
    if (bxc_fleet_select(&deployment->fleet, options->only.items, options->only.count,
                         &cli->error) != BXC_OK)
        return bxc_error_prefix(&cli->error, "--only");
    return BXC_OK;
}

void cli_fleet_report_diagnostics(const struct cli_fleet *fleet, struct bxc_report *report)
{
    const struct bxc_deployment *deployment = &fleet->deployment;

    bxc_diagnostics_report(deployment->source_count > 0 ? &deployment->sources[0].diagnostics
                                                        : &(struct bxc_diagnostics){},
                           report);
}
