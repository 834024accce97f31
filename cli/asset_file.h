/* What `bxc font` and `bxc pictures` share: naming the library, and writing it with its sheet. */
#ifndef BXC_CLI_ASSET_FILE_H
#define BXC_CLI_ASSET_FILE_H

#include "base/report.h"
#include "cli/command.h"
#include "formats/bitmap.h"
#include "formats/file.h"

struct cli_asset_file_options {
    const char *output, *name, *sheet;
};

extern const struct cli_option cli_asset_file_option_table[];

struct cli_asset_file {
    struct bxc_name name;
    const char *path; /* null when only a sheet is wanted */
    const char *sheet_path;
};

/* Takes the name from --name or from the last part of -o, which must agree if both give one.
 * `usual` serves when -o is absent, a folder or a stream, and says which kind of file is being
 * made. */
enum bxc_status cli_asset_file_name(struct cli *cli, const struct cli_asset_file_options *options,
                                    struct bxc_name usual, struct cli_asset_file *library);

/* Writes the file and the sheet, both or neither, and adds them to the report. */
enum bxc_status cli_asset_file_write(struct cli *cli, const struct cli_asset_file *library,
                                     struct bxc_bytes file, const struct bxc_bitmap *sheet,
                                     struct bxc_report *report);

#endif
