/* bxc backup */
#include "uploader/backup.h"
#include "base/disk.h"
#include "base/message.h"
#include "base/path.h"
#include "cli/output.h"
#include "cli/signs.h"
#include "fleet/card_files.h"

struct options {
    struct cli_sign_options signs;
    const char *output;
    const char *encoding;
    bool thorough;
};

#define FIELD(name) offsetof(struct options, name)

static const struct cli_option option_table[] = {
    {"output", 'o', CLI_TEXT, FIELD(output), "DIR", .help = "the folder to write"},
    {"thorough", .offset = FIELD(thorough), .help = "try the names of all 1,000 picture libraries"},
    {"encoding", 0, CLI_TEXT, FIELD(encoding), "NAME", .help = "the fleet file's encoding"},
    {},
};

static const struct cli_option_group groups[] = {
    {option_table, 0}, {cli_sign_option_table, FIELD(signs)}, {}};

struct sign {
    struct bxc_backup backup;
    const char *folder; /* null in a dry run */
    struct bxc_report *saved, *stale, *gaps;
    bool thorough;
};

/* Card files in the folder that the card does not have: restoring it would bring them back. */
static enum bxc_status find_stale(struct sign *sign, struct bxc_error *error)
{
    struct bxc_files files = {sign->backup.files, sign->backup.count};
    struct cli_words paths;

    BXC_TRY(bxc_card_files_list(sign->folder, false, &sign->backup.arena, &paths.items,
                                &paths.count, error));
    for (size_t i = 0; i < paths.count; i++) {
        const char *base = bxc_path_base(paths.items[i]);
        struct bxc_name name;

        BXC_TRY(bxc_name_parse(base, &name, error));
        if (bxc_files_find(files, name) == nullptr)
            bxc_report_format(sign->stale, nullptr, "%s", base);
    }
    return BXC_OK;
}

static enum bxc_status write_folder(struct sign *sign, struct bxc_error *error)
{
    struct bxc_backup *backup = &sign->backup;
    struct bxc_output *outputs = bxc_arena_alloc(&backup->arena, backup->count, sizeof *outputs);

    for (size_t i = 0; outputs != nullptr && i < backup->count; i++)
        outputs[i] = (struct bxc_output){
            bxc_path_join(&backup->arena, sign->folder, backup->files[i].name.text),
            backup->files[i].bytes};
    if (backup->arena.failed)
        return BXC_NO_MEMORY(error);
    BXC_TRY(bxc_disk_make_folder(sign->folder, error));
    BXC_TRY(bxc_disk_write_all(outputs, backup->count, error));
    for (size_t i = 0; i < backup->count; i++)
        bxc_report_format(sign->saved, nullptr, "%s", backup->files[i].name.text);
    return find_stale(sign, error);
}

static void save(struct bxc_backup *backup)
{
    struct sign *sign = (struct sign *)backup;

    sign->thorough = backup->listing.thorough;
    for (size_t i = 0; i < backup->gap_count; i++)
        bxc_report_text(sign->gaps, nullptr, bxc_bytes_of(backup->gaps[i]));
    if (sign->folder != nullptr)
        write_folder(sign, &backup->task.error);
}

static void put_names(struct bxc_buffer *out, const struct bxc_report *list)
{
    for (const struct bxc_report *name = list->first; name != nullptr; name = name->next)
        bxc_put_format(out, "%s ", (const char *)name->text.data);
}

static void tell(struct cli *cli, const struct bxc_job *job, size_t name_columns,
                 struct bxc_report *signs)
{
    const struct sign *sign = (const struct sign *)job->task;
    struct bxc_report *entry = cli_job_report(signs, job);
    struct bxc_buffer text = {};

    if (job->task->error.status != BXC_OK) {
        cli_job_line(cli, job, name_columns, "failed", job->task->error.message);
        return;
    }
    bxc_report_format(entry, "folder", "%s", sign->folder);

    struct bxc_report *files = bxc_report_list(entry, "files");
    for (const struct bxc_report *name = sign->saved->first; name != nullptr; name = name->next)
        bxc_report_text(files, nullptr, name->text);

    struct bxc_report *gaps = bxc_report_list(entry, "gaps");
    for (const struct bxc_report *gap = sign->gaps->first; gap != nullptr; gap = gap->next) {
        bxc_report_text(gaps, nullptr, gap->text);
        cli_warning("%s: %s", job->member->name, (const char *)gap->text.data);
    }
    bxc_report_flag(entry, "thorough", sign->thorough);
    put_names(&text, sign->saved);
    bxc_put_message(&text, text.size > 0 ? "in %s" : N_("no files in %s"), sign->folder);
    if (!cli->quiet)
        cli_job_line(cli, job, name_columns, "saved", bxc_buffer_text(&text));
    bxc_buffer_truncate(&text, 0);
    put_names(&text, sign->stale);
    if (text.size > 0)
        cli_warning("%s also holds %sfrom before, which the card does not have", sign->folder,
                    bxc_buffer_text(&text));
    bxc_buffer_clear(&text);
}

static enum bxc_status summarise(struct cli *cli, const struct bxc_job *jobs, size_t count)
{
    struct bxc_report *report = bxc_report_new(&cli->arena);
    struct bxc_report *signs = bxc_report_list(report, "signs");
    size_t name_columns = cli_name_columns(jobs, count);
    bool hasty = false;

    if (cli->arena.failed)
        return BXC_NO_MEMORY(&cli->error);
    for (size_t i = 0; i < count; i++) {
        tell(cli, &jobs[i], name_columns, signs);
        hasty |=
            jobs[i].task->error.status == BXC_OK && !((const struct sign *)jobs[i].task)->thorough;
    }
    if (hasty)
        cli_note(cli, "a picture library that only a live area uses is missed unless it is near "
                      "T000 or T999; --thorough tries every name");

    enum bxc_status status = cli_jobs_outcome(cli, jobs, count);
    return cli->json ? cli_print_report(cli, report, status) : status;
}

static enum bxc_status back_up(struct cli *cli, const struct options *options, const char *folder,
                               const struct bxc_fleet *fleet)
{
    struct sign *signs = bxc_arena_alloc(&cli->arena, fleet->count, sizeof *signs);
    struct bxc_job *jobs = bxc_arena_alloc(&cli->arena, fleet->count, sizeof *jobs);
    bool several =
        options->signs.fleet != nullptr || options->signs.to.count > 1 || fleet->count > 1;
    bool dry_run = options->signs.dry_run;

    if (signs == nullptr || jobs == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    BXC_TRY(bxc_fleet_must_answer(fleet, &cli->error));
    if (!dry_run)
        BXC_TRY(bxc_disk_make_folder(folder, &cli->error));
    for (size_t i = 0; i < fleet->count; i++) {
        const struct bxc_member *member = fleet->members[i];

        bxc_backup_init(&signs[i].backup, save);
        if (!dry_run)
            signs[i].folder =
                several ? bxc_backup_folder(&cli->arena, folder, member->name) : folder;
        signs[i].saved = bxc_report_new(&cli->arena);
        signs[i].backup.listing.thorough = options->thorough;
        signs[i].gaps = bxc_report_new(&cli->arena);
        signs[i].stale = bxc_report_new(&cli->arena);
        jobs[i] = (struct bxc_job){member, .task = &signs[i].backup.task};
    }

    enum bxc_status status = cli_signs_run(cli, &options->signs, jobs, fleet->count, nullptr);
    if (status == BXC_OK && !dry_run)
        status = summarise(cli, jobs, fleet->count);
    for (size_t i = 0; i < fleet->count; i++)
        bxc_backup_clear(&signs[i].backup);
    return status;
}

static enum bxc_status run(struct cli *cli, const void *values)
{
    const struct options *options = values;
    const char *folder = cli->operands.count > 0 ? cli->operands.items[0] : options->output;
    struct bxc_fleet fleet;

    if (folder == nullptr || bxc_disk_is_stream(folder) ||
        (cli->operands.count > 0 && options->output != nullptr))
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "name one folder to write, as in -o backup/");

    enum bxc_status status = cli_signs_load(cli, &options->signs, options->encoding, &fleet);
    if (status == BXC_OK)
        status = back_up(cli, options, folder, &fleet);
    bxc_fleet_clear(&fleet);
    return status;
}

const struct cli_command cli_backup_command = {
    .name = "backup",
    .topic = CLI_SENDING,
    .summary = "read a card's files into a folder that upload restores",
    .usage = "backup [-o] DIR (--to TARGET... | --fleet signs.csv)",
    .details = "Each file is kept under its card name, and a sign's files are written only once\n"
               "all of them have been read. With a fleet, each sign gets a subfolder.",
    .examples = "bxc backup -o gate/ --to 192.0.2.7\n"
                "bxc upload gate/ --to 192.0.2.7\n"
                "bxc backup -o before/ --fleet signs.csv",
    .max_operands = 1,
    .groups = groups,
    .options_size = sizeof(struct options),
    .run = run,
};
