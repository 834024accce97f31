/* bxc preview */
#include <string.h>

#include "cli/output.h"
#include "cli/preview/fleet.h"
#include "cli/preview/loop.h"
#include "cli/preview/show.h"
#include "layout/film.h"
#include "layout/image.h"

enum { DAY_MS = BXC_DAY_SECONDS * 1000 };

#define FIELD(name) offsetof(struct preview_options, name)

static const struct cli_option option_table[] = {
    {"output", 'o', CLI_TEXT, FIELD(output), "FILE",
     .help = "write a .png or an animated .gif instead of drawing in the terminal"},
    {"program", 0, CLI_TEXT, FIELD(program), "NAME",
     .help = "show only this program, whatever its schedule"},
    {"at", 0, CLI_TEXT, FIELD(at), "TIME",
     .help = "set the clock, as in 2026-12-21T09:00, and show the programs that play then"},
    {"after", 0, CLI_DURATION, FIELD(after_ms), "TIME", .max = DAY_MS,
     .help = "show the sign this long into its show, as in 5s: a later page, say"},
    {"duration", 0, CLI_DURATION, FIELD(duration_ms), "TIME", .min = BXC_FILM_FRAME_MS,
     .max = BXC_FILM_MAX_MS, .help = "the length of a GIF, instead of everything once"},
    {"scale", 0, CLI_NUMBER, FIELD(scale), "N", .min = 1, .max = BXC_SCALE_MAX,
     .help = "pixels along an LED; 1 gives pure colours on black"},
    {"size", 0, CLI_SIZE, FIELD(size), "WxH", .max = BXC_PANEL_MAX_PX,
     .help = "the sign's size, for files that do not state it"},
    {"colors", 0, CLI_WORD, FIELD(colors), .words = bxc_colors_words,
     .help = "the sign's LEDs, for files that do not state them"},
    {"play", 0, CLI_FLAG, FIELD(play), .help = "animate the sign in the terminal until Ctrl-C"},
    {"watch", 0, CLI_FLAG, FIELD(watch),
     .help = "draw again whenever the source or a file that it uses is saved, until Ctrl-C"},
    {},
};

static const struct cli_option_group groups[] = {{option_table, 0},
                                                 {cli_fleet_option_table, FIELD(fleet)},
                                                 {cli_source_option_table, FIELD(source)},
                                                 {}};

/* What is wrong with the options, or null. */
static const char *misuse(const struct cli *cli, const struct preview_options *options)
{
    const char *output = options->output;
    bool gif = preview_makes_gif(options);
    size_t source_count = 0;

    for (size_t i = 0; i < cli->operands.count; i++) {
        source_count += preview_is_source(cli->operands.items[i]);
        if (options->watch && strcmp(cli->operands.items[i], "-") == 0)
            return _("--watch needs a file, not standard input");
    }
    if (source_count > 1)
        return _("a preview shows one sign, so give one source");
    if (output != nullptr && !gif && !cli_output_suits(output, ".png"))
        return _("-o takes a name that ends in .png or .gif");
    if (options->fleet.path != nullptr && (gif || options->play || options->watch))
        return _("--fleet makes one still sheet, so it does not go with a GIF, --play or --watch");
    if (options->duration_ms > 0 && !gif)
        return _("--duration is the length of a GIF, so it needs -o NAME.gif");
    if (options->after_ms > 0 && (gif || options->play))
        return _("--after picks one instant, so it does not go with a GIF or --play");
    if (cli->json && (options->watch || options->play))
        return _("--json is one document, so it does not go with --watch or --play");
    if (options->play && (output != nullptr || !cli_is_terminal(stdout)))
        return _("--play needs a terminal; for a file, use -o NAME.gif instead");
    return nullptr;
}

static enum bxc_status preview_once(struct cli *cli, const struct preview_options *options)
{
    struct preview_sign sign;
    enum bxc_status status = preview_sign_open(cli, options, &sign);

    if (status == BXC_OK)
        status = preview_show(cli, options, &sign);
    if (cli->json) {
        bxc_diagnostics_report(&sign.source.diagnostics, sign.report);
        status = cli_print_report(cli, sign.report, status);
    }
    preview_sign_close(&sign);
    return status;
}

static enum bxc_status run(struct cli *cli, const void *parsed)
{
    const struct preview_options *options = parsed;
    const char *problem = misuse(cli, options);

    if (problem != nullptr)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "%s", problem);
    BXC_TRY(cli_fleet_check_options(cli, &options->fleet));
    BXC_TRY(cli_reserve_output(cli, options->output));
    if (options->fleet.path != nullptr)
        return preview_fleet(cli, options);
    if (options->watch || options->play)
        return preview_until_stopped(cli, options);
    return preview_once(cli, options);
}

const struct cli_command cli_preview_command = {
    .name = "preview",
    .topic = CLI_MAKING,
    .summary = "show what a sign will look like, in the terminal or as a PNG or GIF",
    .usage = "preview FILE.led [FILE...] [-o OUT.png|OUT.gif]\n"
             "preview FILE.led --fleet signs.csv [-o OUT.png]\n"
             "preview FILE... --size WxH [-o OUT.png|OUT.gif]",
    .details = "Draws the compiled bytes with the compiled fonts. A FILE is a card file or a\n"
               "folder of them; beside a source, they supply what is already on the sign. A\n"
               "font that is not here is drawn with a stand-in of its size. Live areas take\n"
               "their values from -D. Wrapping, paging and speeds are a model of the card.",
    .examples = "bxc preview shop.led\n"
                "bxc preview shop.led -o shop.gif --at 2026-12-21T09:00\n"
                "bxc preview shop.led --watch --play\n"
                "bxc preview weighbridge.led -D weight=12480 -o weight.png\n"
                "bxc preview carpark.led --fleet signs.csv -D free=12 -o all.png\n"
                "bxc preview backup/ --size 128x32 --program P001",
    .min_operands = 1,
    .max_operands = CLI_MANY,
    .groups = groups,
    .options_size = sizeof(struct preview_options),
    .run = run,
};
