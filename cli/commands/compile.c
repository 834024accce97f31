/* bxc FILE.led */
#include <string.h>
#include <unistd.h>

#include "base/disk.h"
#include "base/path.h"
#include "cli/make_rule.h"
#include "cli/output.h"
#include "cli/source.h"
#include "formats/parts.h"

struct options {
    const char *output;
    bool deps;
    struct cli_source_options source;
};

static const struct cli_option option_table[] = {
    {"output", 'o', CLI_TEXT, offsetof(struct options, output), "OUT",
     .help =
         "a folder (DIR/) for all the files, or the one to write (P000); else the current folder"},
    {"deps", .offset = offsetof(struct options, deps),
     .help = "also write a rule for make: to FILE.d if one is named, else beside the output"},
    {},
};

/* What the command line asks for, and then what is to be written. */
struct job {
    const char *source_path;
    const char *deps_path; /* or null */
    const char *folder;    /* null for one file */
    const char *file_path;
    struct bxc_compile_options compile;
    struct bxc_compiled compiled;
    struct bxc_output *outputs; /* the files, then any rule */
    size_t output_count;
};

/* The last part of a path without its extension. */
static const char *stem_of(struct cli *cli, const char *path)
{
    const char *base = bxc_path_base(path);
    const char *dot = strrchr(base, '.');
    const char *stem = bxc_arena_format(
        &cli->arena, "%.*s", (int)(dot != nullptr ? (size_t)(dot - base) : strlen(base)), base);

    return stem != nullptr ? stem : "";
}

static void choose_output(struct cli *cli, const char *output, struct job *job)
{
    struct bxc_error unnamed;

    if (output == nullptr || *bxc_path_base(output) == '\0' || bxc_disk_is_folder(output))
        job->folder = output != nullptr ? output : "";
    else
        job->file_path = output;
    if (job->file_path != nullptr &&
        bxc_name_parse(stem_of(cli, output), &job->compile.name, &unnamed) == BXC_OK)
        job->compile.build = BXC_BUILD_ONE;
    else
        job->compile.name = (struct bxc_name){};
}

static enum bxc_status plan(struct cli *cli, const struct options *options, struct job *job)
{
    for (size_t i = 0; i < cli->operands.count; i++) {
        const char *operand = cli->operands.items[i];
        bool is_rule =
            options->deps && cli->operands.count > 1 && bxc_path_has_extension(operand, ".d");
        const char **path = is_rule ? &job->deps_path : &job->source_path;

        if (*path != nullptr)
            return BXC_FAIL(
                &cli->error, BXC_BAD_USAGE,
                "unexpected argument '%.60s': one source at a time, and -o before the output",
                operand);
        *path = operand;
    }
    choose_output(cli, options->output, job);
    BXC_TRY(cli_reserve_output(cli, job->file_path));
    if (options->deps && job->file_path != nullptr && job->deps_path == nullptr &&
        bxc_disk_is_stream(job->file_path))
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                        "--deps writes its rule beside the output, so -o must name a file");
    if (options->deps && job->deps_path == nullptr && job->folder == nullptr)
        job->deps_path = bxc_arena_format(&cli->arena, "%s.d", job->file_path);
    else if (options->deps && job->deps_path == nullptr)
        job->deps_path = bxc_arena_format(
            &cli->arena, "%s.d",
            bxc_path_join(&cli->arena, job->folder, stem_of(cli, job->source_path)));
    return cli->arena.failed ? BXC_NO_MEMORY(&cli->error) : BXC_OK;
}

static enum bxc_status list_outputs(struct cli *cli, struct job *job)
{
    struct bxc_files files = job->compiled.files;

    if (files.count == 0 && (job->compiled.live_count == 0 || job->folder == nullptr))
        return BXC_FAIL(&cli->error, BXC_BAD_INPUT, "%s makes no files", job->source_path);
    if (job->folder == nullptr && files.count > 1)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                        "%s makes %zu files, so -o takes a folder (%s/) or the name of one (%s)",
                        job->source_path, files.count,
                        bxc_disk_is_stream(job->file_path) ? "DIR" : job->file_path,
                        files.items[files.count - 1].name.text);
    job->outputs = bxc_arena_alloc(&cli->arena, files.count + 1, sizeof *job->outputs);
    for (size_t i = 0; job->outputs != nullptr && i < files.count; i++) {
        const char *path = job->folder != nullptr
                               ? bxc_path_join(&cli->arena, job->folder, files.items[i].name.text)
                               : job->file_path;

        job->outputs[job->output_count++] = (struct bxc_output){path, files.items[i].bytes};
    }
    return cli->arena.failed ? BXC_NO_MEMORY(&cli->error) : BXC_OK;
}

static enum bxc_status add_rule(struct cli *cli, const struct bxc_source *source, struct job *job)
{
    size_t count;
    const char *const *inputs = bxc_source_paths(source, &count);
    struct bxc_buffer rule = {};
    enum bxc_status status =
        cli_put_make_rule(&rule, job->outputs, job->output_count, inputs, count, &cli->error);

    job->outputs[job->output_count++] =
        (struct bxc_output){job->deps_path, bxc_bytes_of(cli_keep_text(cli, &rule))};
    return cli->arena.failed ? BXC_NO_MEMORY(&cli->error) : status;
}

static enum bxc_status protect_inputs(struct cli *cli, const struct bxc_source *source,
                                      const char *output)
{
    size_t count;
    const char *const *inputs = bxc_source_paths(source, &count);

    for (size_t i = 0; i < count; i++) {
        if (bxc_disk_same_file(output, inputs[i]))
            return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                            "%s is an input of this compilation, so it will not be overwritten",
                            output);
    }
    return BXC_OK;
}

/* The source's program that a file is made from, or null if it is no program. */
static const struct bxc_name *program_of(const struct bxc_compiled *compiled, struct bxc_name file)
{
    for (size_t i = 0; i < compiled->part_count; i++) {
        if (bxc_name_equal(compiled->parts[i].name, file))
            return &compiled->parts[i].program;
    }
    return nullptr;
}

static void tell_of_output(struct cli *cli, const struct job *job, size_t index)
{
    const struct bxc_output *output = &job->outputs[index];
    const struct bxc_file *file =
        index < job->compiled.files.count ? &job->compiled.files.items[index] : nullptr;
    const struct bxc_name *program =
        file != nullptr ? program_of(&job->compiled, file->name) : nullptr;

    if (program != nullptr && !bxc_name_equal(*program, file->name))
        cli_done(cli, "wrote %s (%zu bytes), a part of %s", output->path, output->bytes.size,
                 program->text);
    else
        cli_done(cli, "wrote %s (%zu bytes)", output->path, output->bytes.size);
}

/* An upload of the folder would send the parts of an earlier schedule too. They are the user's
 * files by now, so they are named and not deleted. */
static void warn_of_old_parts(struct cli *cli, const struct job *job)
{
    bool in_use = false; /* the number before, since a program's parts follow each other */

    for (unsigned number = 0; number < BXC_PROGRAM_NUMBERS; number++) {
        struct bxc_name name = bxc_program_name(number);
        unsigned owner = bxc_first_part_owner(number);
        const struct bxc_name *program = program_of(&job->compiled, name);

        if (program != nullptr) {
            in_use = in_use || !bxc_name_equal(*program, name);
        } else if (in_use || (owner < BXC_LOW_PROGRAMS &&
                              program_of(&job->compiled, bxc_program_name(owner)) != nullptr)) {
            const char *path = bxc_path_join(&cli->arena, job->folder, name.text);

            in_use = path != nullptr && access(path, F_OK) == 0;
            if (in_use)
                cli_warning("%s is not made by this source, but an upload of the folder would "
                            "send it; if it is left from an earlier schedule, delete it",
                            path);
        }
    }
}

static void tell(struct cli *cli, const struct job *job)
{
    const struct bxc_compiled *compiled = &job->compiled;
    struct bxc_buffer needs = {};

    for (size_t i = 0; i < job->output_count; i++)
        tell_of_output(cli, job, i);
    if (job->folder != nullptr)
        warn_of_old_parts(cli, job);
    for (size_t i = 0; i < compiled->need_count; i++)
        bxc_put_format(&needs, "%s%s", i > 0 ? ", " : "", compiled->needs[i].text);
    if (compiled->need_count > 0)
        cli_note(cli, "%s also needs %s on the sign; -o DIR/ writes every file",
                 job->compile.name.text, bxc_buffer_text(&needs));
    if (compiled->files.count == 0)
        cli_note(cli, "%s has only live areas, which are not files; 'bxc live' sends them",
                 job->source_path);
    bxc_buffer_clear(&needs);
}

static enum bxc_status compile(struct cli *cli, const struct options *options,
                               struct bxc_open_source *source, struct job *job)
{
    BXC_TRY(plan(cli, options, job));
    BXC_TRY(cli_source_open(cli, &options->source, job->source_path, source));
    BXC_TRY(bxc_open_source_compile(source, job->compile, &job->compiled, &cli->error));
    BXC_TRY(list_outputs(cli, job));
    if (job->deps_path != nullptr)
        BXC_TRY(add_rule(cli, source->parsed, job));
    for (size_t i = 0; i < job->output_count; i++)
        BXC_TRY(protect_inputs(cli, source->parsed, job->outputs[i].path));
    if (job->folder != nullptr && job->folder[0] != '\0')
        BXC_TRY(bxc_disk_make_folder(job->folder, &cli->error));
    BXC_TRY(bxc_disk_write_all(job->outputs, job->output_count, &cli->error));
    tell(cli, job);
    return BXC_OK;
}

static void report_files(const struct job *job, struct bxc_report *report)
{
    struct bxc_report *files = bxc_report_list(report, "files");
    struct bxc_report *needs = bxc_report_list(report, "needs");

    for (size_t i = 0; i < job->compiled.files.count; i++) {
        const struct bxc_file *file = &job->compiled.files.items[i];
        const struct bxc_name *program = program_of(&job->compiled, file->name);
        struct bxc_report *entry = bxc_report_group(files, nullptr);

        bxc_report_text(entry, "name", bxc_bytes_of(file->name.text));
        bxc_report_text(entry, "path", bxc_bytes_of(job->outputs[i].path));
        bxc_report_number(entry, "size_bytes", (int64_t)file->bytes.size);
        if (program != nullptr && !bxc_name_equal(*program, file->name))
            bxc_report_text(entry, "part_of", bxc_bytes_of(program->text));
    }
    for (size_t i = 0; i < job->compiled.need_count; i++)
        bxc_report_text(needs, nullptr, bxc_bytes_of(job->compiled.needs[i].text));
}

static enum bxc_status run(struct cli *cli, const void *options)
{
    struct bxc_open_source source = {};
    struct job job = {};
    enum bxc_status status = compile(cli, options, &source, &job);

    if (cli->json) {
        struct bxc_report *report = bxc_report_new(&cli->arena);

        if (status == BXC_OK)
            report_files(&job, report);
        bxc_diagnostics_report(&source.diagnostics, report);
        status = cli_print_report(cli, report, status);
    }
    bxc_open_source_close(&source);
    return status;
}

const struct cli_command cli_compile_command = {
    .name = "compile",
    .topic = CLI_MAKING,
    .summary = "compile a source into the card's files; the word itself may be left out",
    .usage = "FILE.led [-o OUT] [-D NAME=VALUE]... [--deps [FILE.d]]",
    .details = "Each file is written under its name on the card. With -o P000 only that file is\n"
               "built and written, and a program with no name takes that one. If anything is\n"
               "wrong, nothing is written.",
    .examples = "bxc shop.led -o build/\n"
                "bxc shop.led -o P000\n"
                "bxc gate.led -D name=North -o north/ --deps",
    .min_operands = 1,
    .max_operands = 2,
    .groups =
        (const struct cli_option_group[]){
            {option_table, 0}, {cli_source_option_table, offsetof(struct options, source)}, {}},
    .options_size = sizeof(struct options),
    .run = run,
};
