/* Actions on the files that a card holds. */
#include <string.h>

#include "base/disk.h"
#include "base/message.h"
#include "base/path.h"
#include "cli/ctl/values.h"
#include "cli/output.h"
#include "uploader/download.h"
#include "uploader/listing.h"

enum { MOST_NAMES = 100 }; /* which fit a 5K card's buffer */

static void add_file(struct bxc_report *group, struct bxc_listed_file file)
{
    bxc_report_text(group, "name", bxc_bytes_of(file.name.text));
    bxc_report_format(group, "kind", "%s", bxc_file_kind_name(bxc_name_kind(file.name)));
    bxc_report_number(group, "size_bytes", file.size_bytes);
    bxc_report_format(group, "crc", "%04X", file.crc);
}

static void init_listing(void *task, const struct ctl_plan *)
{
    bxc_listing_init(task);
}

static void clear_listing(void *task)
{
    bxc_listing_clear(task);
}

static enum bxc_status conclude_files(struct ctl_plan *, const struct bxc_job *job,
                                      struct ctl_result *result)
{
    const struct bxc_listing *listing = (const struct bxc_listing *)job->task;
    struct bxc_report *list = bxc_report_list(result->report, "files");

    for (size_t i = 0; i < listing->count; i++)
        add_file(bxc_report_group(list, nullptr), listing->files[i]);
    return BXC_OK;
}

static enum bxc_status plan_info(struct ctl_plan *plan)
{
    return bxc_name_parse(plan->arguments.items[0], &plan->requests->file.name, &plan->cli->error);
}

static enum bxc_status plan_get(struct ctl_plan *plan)
{
    BXC_TRY(cli_reserve_output(plan->cli, plan->options->output));
    return bxc_name_parse(plan->arguments.items[0], &plan->requests->block.name, &plan->cli->error);
}

static void init_download(void *task, const struct ctl_plan *plan)
{
    bxc_download_init(task, plan->requests->block.name);
}

static void clear_download(void *task)
{
    bxc_download_clear(task);
}

static enum bxc_status conclude_get(struct ctl_plan *plan, const struct bxc_job *job,
                                    struct ctl_result *result)
{
    const struct bxc_download *download = (const struct bxc_download *)job->task;
    struct bxc_bytes bytes = bxc_buffer_bytes(&download->bytes);
    struct cli *cli = plan->cli;
    const char *path =
        plan->options->output != nullptr ? plan->options->output : download->name.text;

    if (path[0] != '\0' && *bxc_path_base(path) == '\0')
        BXC_TRY(bxc_disk_make_folder(path, &cli->error));
    if (bxc_disk_is_folder(path))
        path = bxc_path_join(&cli->arena, path, download->name.text);
    if (path == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    BXC_TRY(bxc_disk_write(path, bytes, &cli->error));
    add_file(result->report,
             (struct bxc_listed_file){download->name, (uint32_t)bytes.size, bxc_file_crc(bytes)});
    bxc_report_text(result->report, "path", bxc_bytes_of(path));
    result->line = bxc_arena_message(&cli->arena, "%s (%zu bytes) written to %s",
                                     download->name.text, bytes.size, path);
    return BXC_OK;
}

static enum bxc_status put_doomed_name(struct ctl_plan *plan, const char *argument,
                                       struct bxc_buffer *list)
{
    struct bxc_name name;

    BXC_TRY(bxc_name_parse(argument, &name, &plan->cli->error));
    if (bxc_name_kind(name) == BXC_FILE_CONFIG)
        plan->danger = _("delete the card's address and panel settings");
    bxc_put_name(list, name);
    return BXC_OK;
}

static enum bxc_status plan_delete(struct ctl_plan *plan)
{
    return ctl_list(plan, put_doomed_name, &plan->requests->names);
}

static const struct ctl_task_kind listing = {sizeof(struct bxc_listing), init_listing,
                                             clear_listing};
static const struct ctl_task_kind download = {sizeof(struct bxc_download), init_download,
                                              clear_download};

const struct ctl_action ctl_file_actions[] = {
    {"files", .command = BXC_CMD_FILE_INFO, .summary = "list the files on the card",
     .details = "No command lists them, so names are tried until the card's counts of\n"
                "programs and fonts are met. A picture library with an unusual number can\n"
                "be missed: 'info' asks for any name.",
     .task = &listing, .conclude = conclude_files},
    {"fonts", .command = BXC_CMD_FONTS, .summary = "list the sizes of the card's fonts"},
    {"fonts details", .command = BXC_CMD_FONT_DETAILS,
     .summary = "list the fonts by name, on newer firmware"},
    {"info", "NAME", 1, 1, BXC_CMD_FILE_INFO, N_("show one file's size and CRC"), .example = "P000",
     .plan = plan_info},
    {"get", "NAME", 1, 1, BXC_CMD_READ_FILE, N_("copy a file from the card"),
     N_("It is written only once its length and CRC are proved sound: to -o, or\n"
        "under its own name. For a fleet, see 'bxc backup'."),
     "P000 -o old/", "output", .one_sign = true, .plan = plan_get, .task = &download,
     .conclude = conclude_get},
    {"delete", "NAME...", 1, MOST_NAMES, BXC_CMD_DELETE, N_("delete the files named"),
     N_("Deleting C000 asks first, or needs --yes."), "P001 T000", .done = N_("deleted"),
     .plan = plan_delete},
    {"delete programs", .command = BXC_CMD_DELETE,
     .summary = "delete every program, but no font or picture", .done = N_("programs deleted"),
     .danger = N_("delete every program")},
    {"format", .command = BXC_CMD_FORMAT, .summary = "erase every file, fonts included",
     .done = N_("formatted"), .danger = N_("erase every file, fonts included,")},
    {},
};
