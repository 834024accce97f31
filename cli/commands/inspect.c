/* bxc inspect */
#include "base/disk.h"
#include "cli/output.h"
#include "cli/render.h"
#include "fleet/card_files.h"
#include "formats/explain/describe.h"
#include "layout/image.h"
#include "layout/sheet.h"

struct options {
    const char *output;
    int scale;
};

struct inspection {
    struct cli *cli;
    const struct options *options;
    struct bxc_codec codec;
    struct bxc_report *files;
    size_t count, failures;
};

static enum bxc_status draw_sheet(struct cli *cli, struct bxc_bytes bytes, struct bxc_bitmap *sheet,
                                  struct bxc_error *error)
{
    struct bxc_envelope envelope;
    struct bxc_pictures pictures;
    struct bxc_font font;

    BXC_TRY(bxc_file_open(bytes, &envelope, error));
    switch (bxc_name_kind(envelope.name)) {
    case BXC_FILE_FONT:
        BXC_TRY(bxc_font_read(bytes, &font, error));
        return bxc_font_sheet(&font, sheet, error);
    case BXC_FILE_PICTURES:
        BXC_TRY(bxc_pictures_read(bytes, &cli->arena, &pictures, error));
        return bxc_pictures_sheet(&pictures, sheet, error);
    default:
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "-o draws a font or a picture library, and %s is neither; bxc preview "
                        "draws programs",
                        envelope.name.text);
    }
}

static enum bxc_status write_sheet(const struct inspection *inspection, struct bxc_bytes bytes,
                                   struct bxc_error *error)
{
    struct bxc_bitmap sheet = {};
    struct bxc_buffer png = {};
    enum bxc_status status = draw_sheet(inspection->cli, bytes, &sheet, error);

    if (status == BXC_OK)
        status = bxc_png_write(&sheet, inspection->options->scale, &png, error);
    if (status == BXC_OK)
        status = bxc_disk_write(inspection->options->output, bxc_buffer_bytes(&png), error);
    bxc_buffer_clear(&png);
    bxc_bitmap_clear(&sheet);
    return status;
}

static enum bxc_status examine(struct inspection *inspection, const char *path,
                               struct bxc_report *group, struct bxc_error *error)
{
    struct bxc_buffer bytes = {};
    enum bxc_status status =
        bxc_disk_read(path, BXC_FILE_MAX_BYTES, _("a card file"), &bytes, error);

    if (status == BXC_OK) {
        status = bxc_file_describe(bxc_buffer_bytes(&bytes), &inspection->codec, group, error);
        if (status == BXC_OK && inspection->options->output != nullptr)
            status = write_sheet(inspection, bxc_buffer_bytes(&bytes), error);
        if (status != BXC_OK)
            bxc_error_prefix(error, "%s", path);
    }
    bxc_buffer_clear(&bytes);
    return status;
}

/* A file's failure is told and counted, and does not stop the others. */
static void inspect_file(struct inspection *inspection, const char *path)
{
    struct bxc_report *group = bxc_report_group(inspection->files, nullptr);
    struct bxc_error error;

    bxc_report_text(group, "path", bxc_bytes_of(path));
    inspection->count++;
    if (examine(inspection, path, group, &error) == BXC_OK) {
        if (inspection->options->output != nullptr)
            bxc_report_text(group, "sheet", bxc_bytes_of(inspection->options->output));
        return;
    }
    inspection->failures++;
    if (bxc_report_find(group, "error") == nullptr)
        bxc_report_text(group, "error", bxc_bytes_of(error.message));
    cli_error("%s%s", error.message,
              bxc_path_is_source(path) ? _(" (bxc check reads sources, and bxc decode captures)")
                                       : "");
}

static enum bxc_status inspect_folder(struct inspection *inspection, const char *folder)
{
    struct cli_words paths;

    BXC_TRY(bxc_card_files_list(folder, true, &inspection->cli->arena, &paths.items, &paths.count,
                                &inspection->cli->error));
    for (size_t i = 0; i < paths.count; i++)
        inspect_file(inspection, paths.items[i]);
    return BXC_OK;
}

static enum bxc_status print_tables(struct cli *cli, const struct bxc_report *files)
{
    struct bxc_buffer text = {};

    for (const struct bxc_report *file = files->first; file != nullptr; file = file->next) {
        cli_put_table(&text, file, 0);
        bxc_put_text(&text, file->next != nullptr ? "\n" : "");
    }
    return cli_print_buffer(cli, &text);
}

static enum bxc_status run(struct cli *cli, const void *given)
{
    const struct options *options = given;
    struct bxc_report *report = bxc_report_new(&cli->arena);
    struct inspection inspection = {cli, options, .files = bxc_report_list(report, "files")};
    enum bxc_status status = BXC_OK;

    if (options->output != nullptr &&
        (cli->operands.count > 1 || bxc_disk_is_folder(cli->operands.items[0])))
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "-o draws one file, so name only one");
    if (options->output != nullptr && !cli_output_suits(options->output, ".png"))
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "-o takes a name that ends in .png");
    BXC_TRY(cli_reserve_output(cli, options->output));
    for (size_t i = 0; i < cli->operands.count; i++) {
        if (!bxc_disk_is_folder(cli->operands.items[i]))
            inspect_file(&inspection, cli->operands.items[i]);
        else if (inspect_folder(&inspection, cli->operands.items[i]) != BXC_OK)
            status = cli->error.status;
    }
    bxc_codec_clear(&inspection.codec);
    if (inspection.files == nullptr || cli->arena.failed)
        return BXC_NO_MEMORY(&cli->error);
    if (status == BXC_OK && inspection.failures > 0) {
        status = BXC_BAD_INPUT;
        if (cli->json || inspection.count > 1)
            bxc_error_set(&cli->error, status, "%zu of %zu files failed", inspection.failures,
                          inspection.count);
    }
    if (cli->json)
        return cli_print_report(cli, report, status);
    BXC_TRY(print_tables(cli, inspection.files));
    return status;
}

static const struct cli_option inspect_options[] = {
    {"output", 'o', CLI_TEXT, offsetof(struct options, output), "FILE.png",
     .help = "also draw the font or the picture library"},
    {"scale", 0, CLI_NUMBER, offsetof(struct options, scale), "N", .min = 1, .max = BXC_SCALE_MAX,
     .help = "pixels along an LED; 1 gives pure colours on black"},
    {},
};

const struct cli_command cli_inspect_command = {
    .name = "inspect",
    .topic = CLI_READING,
    .summary = "explain card files field by field",
    .usage = "inspect FILE...",
    .details = "Reads programs, fonts, picture libraries and C000 in either dialect, or a\n"
               "folder of them. What is unusual is listed under oddities. A damaged file\n"
               "gets the offset of the damage, and the exit status is then 1.",
    .examples = "bxc inspect P000\n"
                "bxc inspect backup/ --json\n"
                "bxc inspect O000 -o O000.png",
    .min_operands = 1,
    .max_operands = CLI_MANY,
    .groups = (const struct cli_option_group[]){{inspect_options, 0}, {}},
    .options_size = sizeof(struct options),
    .run = run,
};
