/* bxc check */
#include "base/message.h"
#include "cli/fleet_source.h"
#include "cli/help.h"
#include "cli/output.h"

struct options {
    struct cli_fleet_options fleet;
    struct cli_source_options source;
};

/* `scope` is empty, or says how many signs were checked. */
static void sum_up(struct cli *cli, const char *path, size_t warning_count, const char *scope)
{
    if (warning_count == 0)
        cli_done(cli, "%s: no problems found%s", path, scope);
    else
        cli_done(cli, bxc_plural(warning_count, "%s: %zu warning%s", "%s: %zu warnings%s"), path,
                 warning_count, scope);
}

static enum bxc_status check_source(struct cli *cli, const struct options *options,
                                    struct bxc_report *report)
{
    struct bxc_open_source source;
    struct bxc_compiled compiled;
    enum bxc_status status =
        cli_source_open(cli, &options->source, cli->operands.items[0], &source);

    if (status == BXC_OK)
        status =
            bxc_open_source_compile(&source, (struct bxc_compile_options){.build = BXC_BUILD_CHECK},
                                    &compiled, &cli->error);
    if (status == BXC_OK)
        sum_up(cli, source.path, source.diagnostics.warning_count, "");
    bxc_diagnostics_report(&source.diagnostics, report);
    bxc_open_source_close(&source);
    return status;
}

static enum bxc_status check_fleet(struct cli *cli, const struct options *options,
                                   struct bxc_report *report)
{
    struct cli_fleet fleet;
    struct bxc_deployment *deployment = &fleet.deployment;
    enum bxc_status status = cli_fleet_read(cli, &options->fleet, &options->source, report, &fleet);
    size_t count = deployment->fleet.count;
    char scope[64];

    if (status == BXC_OK) {
        bxc_report_number(report, "sign_count", (int64_t)count);
        status = bxc_deployment_open(deployment, &cli->error);
    }
    bxc_message(scope, sizeof scope, bxc_plural(count, " for %zu sign", " for %zu signs"), count);
    if (status == BXC_OK)
        sum_up(cli, deployment->paths[0],
               deployment->sources[0].diagnostics.warning_count + fleet.remark_count, scope);
    cli_fleet_report_diagnostics(&fleet, report);
    bxc_deployment_close(deployment);
    return status;
}

static enum bxc_status run(struct cli *cli, const void *parsed)
{
    const struct options *options = parsed;
    struct bxc_report *report = bxc_report_new(&cli->arena);

    BXC_TRY(cli_fleet_check_options(cli, &options->fleet));

    enum bxc_status status = options->fleet.path != nullptr ? check_fleet(cli, options, report)
                                                            : check_source(cli, options, report);
    return cli->json ? cli_print_report(cli, report, status) : status;
}

static void put_warning_names(struct bxc_buffer *out, struct cli_words)
{
    struct bxc_buffer names = {};

    bxc_put_words(&names, bxc_warning_words);
    bxc_put_text(out, _("\nWarnings:\n"));
    cli_put_columns(out, "NAME", bxc_buffer_text(&names));
    bxc_buffer_clear(&names);
}

const struct cli_command cli_check_command = {
    .name = "check",
    .topic = CLI_MAKING,
    .summary = "report a source's errors and warnings, and write nothing",
    .usage = "check FILE.led [-D NAME=VALUE]... [--fleet signs.csv]",
    .details = "Finds what compiling would, but draws only the glyphs that the text uses.",
    .examples = "bxc check shop.led\n"
                "bxc check shop.led -Werror -Wno-text-paged\n"
                "bxc check gate.led -D name=North --json\n"
                "bxc check carpark.led --fleet signs.csv",
    .min_operands = 1,
    .max_operands = 1,
    .groups =
        (const struct cli_option_group[]){
            {cli_fleet_option_table, offsetof(struct options, fleet)},
            {cli_source_option_table, offsetof(struct options, source)},
            {}},
    .options_size = sizeof(struct options),
    .run = run,
    .put_help = put_warning_names,
};
