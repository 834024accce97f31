/* bxc check */
#include "cli/help.h"
#include "cli/output.h"
#include "cli/source.h"

static enum bxc_status check(struct cli *cli, const struct cli_source_options *options,
                             struct bxc_open_source *source)
{
    struct bxc_compiled compiled;

    BXC_TRY(cli_source_open(cli, options, cli->operands.items[0], source));
    BXC_TRY(bxc_open_source_compile(source, (struct bxc_compile_options){.build = BXC_BUILD_CHECK},
                                    &compiled, &cli->error));

    size_t count = source->diagnostics.warning_count;
    if (count == 0)
        cli_done(cli, "%s: no problems found", source->path);
    else
        cli_done(cli, "%s: %zu warning%s", source->path, count, count == 1 ? "" : "s");
    return BXC_OK;
}

static enum bxc_status run(struct cli *cli, const void *options)
{
    struct bxc_open_source source;
    enum bxc_status status = check(cli, options, &source);

    if (cli->json) {
        struct bxc_report *report = bxc_report_new(&cli->arena);

        bxc_diagnostics_report(&source.diagnostics, report);
        status = cli_print_report(cli, report, status);
    }
    bxc_open_source_close(&source);
    return status;
}

static void put_warning_names(struct bxc_buffer *out, struct cli_words operands)
{
    struct bxc_buffer names = {0};

    (void)operands;
    bxc_put_words(&names, bxc_warning_words);
    bxc_put_text(out, "\nWarnings:\n");
    cli_put_columns(out, "NAME", bxc_buffer_text(&names));
    bxc_buffer_clear(&names);
}

const struct cli_command cli_check_command = {
    .name = "check",
    .topic = CLI_MAKING,
    .summary = "report a source's errors and warnings, and write nothing",
    .usage = "check FILE.led [-D NAME=VALUE]...",
    .details = "Finds what compiling would, but draws only the glyphs that the text uses.",
    .examples = "bxc check shop.led\n"
                "bxc check shop.led -Werror -Wno-text-paged\n"
                "bxc check gate.led -D name=North --json",
    .min_operands = 1,
    .max_operands = 1,
    .groups = (const struct cli_option_group[]){{cli_source_option_table, 0}, {0}},
    .options_size = sizeof(struct cli_source_options),
    .run = run,
    .put_help = put_warning_names,
};
