#include "cli/asset_file.h"

#include <string.h>

#include "base/disk.h"
#include "base/path.h"
#include "cli/output.h"
#include "layout/image.h"

#define AT(field) offsetof(struct cli_asset_file_options, field)

const struct cli_option cli_asset_file_option_table[] = {
    {"output", 'o', CLI_TEXT, AT(output), "FILE",
     .help = "the file to write, named as on the card, or a folder"},
    {"name", 0, CLI_TEXT, AT(name), "NAME", .help = "the name on the card, if -o does not give it"},
    {"sheet", 0, CLI_TEXT, AT(sheet), "X.png",
     .help = "draw the result in a picture; without -o, write only that"},
    {},
};

/* "out/O001" and "O001.bin" both say O001. */
static bool name_in_path(const char *path, struct bxc_name *name)
{
    const char *base = bxc_path_base(path);
    struct bxc_name stem = {};
    struct bxc_error not_a_name;

    if (strcspn(base, ".") != BXC_NAME_SIZE)
        return false;
    memcpy(stem.text, base, BXC_NAME_SIZE);
    return bxc_name_parse(stem.text, name, &not_a_name) == BXC_OK;
}

static bool is_folder(const char *output)
{
    return output == nullptr || *bxc_path_base(output) == '\0' || bxc_disk_is_folder(output);
}

static enum bxc_status choose_name(const struct cli_asset_file_options *options,
                                   struct bxc_name usual, struct bxc_name *name,
                                   struct bxc_error *error)
{
    struct bxc_name in_path = usual;
    bool is_file = !is_folder(options->output) && !bxc_disk_is_stream(options->output);
    bool path_names = is_file && name_in_path(options->output, &in_path);

    *name = in_path;
    if (options->name != nullptr && bxc_name_parse(options->name, name, error) != BXC_OK)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--name: %s", error->message);
    if (path_names && !bxc_name_equal(*name, in_path))
        return BXC_FAIL(error, BXC_BAD_USAGE, "-o says %s but --name says %s", in_path.text,
                        name->text);
    if (is_file && !path_names && options->name == nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "the card knows a file by a name such as %s: use one for -o, or add --name",
                        usual.text);
    if (bxc_name_kind(*name) != bxc_name_kind(usual))
        return BXC_FAIL(error, BXC_BAD_USAGE, "%s is the name of a %s file; use one such as %s",
                        name->text, bxc_file_kind_name(bxc_name_kind(*name)), usual.text);
    return BXC_OK;
}

enum bxc_status cli_asset_file_name(struct cli *cli, const struct cli_asset_file_options *options,
                                    struct bxc_name usual, struct cli_asset_file *library)
{
    const char *output = options->output;

    *library = (struct cli_asset_file){.path = output, .sheet_path = options->sheet};
    BXC_TRY(cli_reserve_output(cli, output));
    BXC_TRY(cli_reserve_output(cli, options->sheet));
    BXC_TRY(choose_name(options, usual, &library->name, &cli->error));
    if (options->sheet != nullptr && !cli_output_suits(options->sheet, ".png"))
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--sheet: the name must end in .png");
    if (is_folder(output) && (output != nullptr || options->sheet == nullptr))
        library->path = bxc_path_join(&cli->arena, output ? output : "", library->name.text);
    return cli->arena.failed ? BXC_NO_MEMORY(&cli->error) : BXC_OK;
}

static enum bxc_status write_outputs(struct cli *cli, const struct cli_asset_file *library,
                                     struct bxc_bytes file, struct bxc_bytes png)
{
    struct bxc_output outputs[2];
    size_t count = 0;

    if (library->path != nullptr) {
        const char *folder = bxc_path_sibling(&cli->arena, library->path, ".");

        if (folder == nullptr)
            return BXC_NO_MEMORY(&cli->error);
        if (file.size > BXC_FILE_MAX_BYTES)
            return BXC_FAIL(&cli->error, BXC_BAD_INPUT,
                            "%s would have %zu bytes, and the limit for a card file is %d MiB",
                            library->name.text, file.size, BXC_FILE_MAX_BYTES >> 20);
        BXC_TRY(bxc_disk_make_folder(folder, &cli->error));
        outputs[count++] = (struct bxc_output){library->path, file};
    }
    if (library->sheet_path != nullptr)
        outputs[count++] = (struct bxc_output){library->sheet_path, png};
    return bxc_disk_write_all(outputs, count, &cli->error);
}

static void report_path(struct bxc_report *report, const char *key, const char *path)
{
    if (path != nullptr)
        bxc_report_text(report, key, bxc_bytes_of(path));
    else
        bxc_report_none(report, key);
}

enum bxc_status cli_asset_file_write(struct cli *cli, const struct cli_asset_file *library,
                                     struct bxc_bytes file, const struct bxc_bitmap *sheet,
                                     struct bxc_report *report)
{
    struct bxc_buffer png = {};
    enum bxc_status status = BXC_OK;

    if (library->sheet_path != nullptr)
        status = bxc_png_write(sheet, 0, &png, &cli->error);
    if (status == BXC_OK)
        status = write_outputs(cli, library, file, bxc_buffer_bytes(&png));
    bxc_buffer_clear(&png);

    bxc_report_text(report, "name", bxc_bytes_of(library->name.text));
    report_path(report, "path", library->path);
    report_path(report, "sheet", library->sheet_path);
    bxc_report_number(report, "size_bytes", (int64_t)file.size);
    return status;
}
