/* bxc decompile */
#include <string.h>
#include <unistd.h>

#include "base/path.h"
#include "cli/output.h"
#include "compiler/decompile.h"
#include "fleet/card_files.h"

struct options {
    const char *output;
};

static enum bxc_status check_arguments(struct cli *cli, const char *output)
{
    struct bxc_name name;
    struct bxc_error ignored;

    for (size_t i = 0; i < cli->operands.count; i++) {
        if (bxc_path_is_source(cli->operands.items[i]))
            return BXC_FAIL(&cli->error, BXC_BAD_INPUT,
                            "%s: is a source already; name compiled files, such as P000",
                            cli->operands.items[i]);
    }
    if (output != nullptr && (bxc_name_parse(bxc_path_base(output), &name, &ignored) == BXC_OK ||
                              bxc_path_base(output)[0] == '\0' || bxc_disk_is_folder(output)))
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                        "-o names the source to write, such as sign.led, not '%s'", output);
    return BXC_OK;
}

/* "shop" for "signs/shop.led". */
static const char *stem_of(struct bxc_arena *arena, const char *path)
{
    const char *base = bxc_path_base(path);
    size_t size = strlen(base) - (bxc_path_has_extension(base, ".led") ? strlen(".led") : 0);

    return bxc_arena_text(arena, bxc_bytes_slice(bxc_bytes_of(base), 0, size));
}

static enum bxc_status write_files(struct cli *cli, const char *path,
                                   const struct bxc_decompiled *decompiled, struct bxc_report *list)
{
    size_t count = 1 + decompiled->attachment_count;
    struct bxc_output *outputs = bxc_arena_alloc(&cli->arena, count, sizeof *outputs);

    if (outputs == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    outputs[0] = (struct bxc_output){path, decompiled->source};
    for (size_t i = 1; i < count; i++) {
        outputs[i] = decompiled->attachments[i - 1];
        outputs[i].path = bxc_path_sibling(&cli->arena, path, outputs[i].path);
    }
    if (cli->arena.failed)
        return BXC_NO_MEMORY(&cli->error);
    BXC_TRY(bxc_disk_write_all(outputs, count, &cli->error));
    for (size_t i = 0; i < count; i++) {
        struct bxc_report *file = bxc_report_group(list, nullptr);

        cli_done(cli, "wrote %s", outputs[i].path);
        bxc_report_text(file, "path", bxc_bytes_of(outputs[i].path));
        bxc_report_number(file, "size_bytes", (int64_t)outputs[i].bytes.size);
    }
    return BXC_OK;
}

static enum bxc_status run(struct cli *cli, const void *given)
{
    const struct options *options = given;
    const char *output =
        options->output != nullptr && bxc_disk_descriptor(options->output) != STDOUT_FILENO
            ? options->output
            : nullptr;
    bool has_folder = output != nullptr && !bxc_disk_is_stream(output); /* for attachments */
    struct bxc_report *report = bxc_report_new(&cli->arena);
    struct bxc_decompiled decompiled;
    struct bxc_files files;

    BXC_TRY(check_arguments(cli, output));
    BXC_TRY(bxc_card_files_load(cli->operands.items, cli->operands.count, &cli->arena, &files,
                                &cli->error));
    BXC_TRY(bxc_decompile(files, has_folder ? stem_of(&cli->arena, output) : nullptr, &cli->arena,
                          &decompiled, &cli->error));
    bxc_report_text(report, "source", decompiled.source);

    struct bxc_report *written = bxc_report_list(report, "files");
    if (output != nullptr)
        BXC_TRY(write_files(cli, output, &decompiled, written));
    else if (!cli->json)
        fwrite(decompiled.source.data, 1, decompiled.source.size, stdout);
    if (output != nullptr && decompiled.lacks_size)
        cli_note(cli,
                 "the files do not settle the sign's size; 'bxc ctl params' shows it, and "
                 "it is checked once you add it to the sign block of %s",
                 output);

    struct bxc_report *warnings = bxc_report_list(report, "warnings");
    for (size_t i = 0; i < decompiled.warning_count; i++) {
        cli_warning("%s", decompiled.warnings[i]);
        bxc_report_text(warnings, nullptr, bxc_bytes_of(decompiled.warnings[i]));
    }
    return cli->json ? cli_print_report(cli, report, BXC_OK) : BXC_OK;
}

static const struct cli_option decompile_options[] = {
    {"output", 'o', CLI_TEXT, offsetof(struct options, output), "FILE.led",
     .help = "write the source here, with its pictures and glyph tables beside it"},
    {},
};

const struct cli_command cli_decompile_command = {
    .name = "decompile",
    .topic = CLI_READING,
    .summary = "turn card files back into a source",
    .usage = "decompile FILE... [-o FILE.led]",
    .details = "Reads programs, fonts, picture libraries and C000, or a folder of them, and\n"
               "prints one source. What the language cannot express gets a comment and a\n"
               "warning; with no warning, the source compiles to the same bytes.",
    .examples = "bxc decompile P000\n"
                "bxc decompile backup/ -o gate.led",
    .min_operands = 1,
    .max_operands = CLI_MANY,
    .groups = (const struct cli_option_group[]){{decompile_options, 0}, {}},
    .options_size = sizeof(struct options),
    .run = run,
};
