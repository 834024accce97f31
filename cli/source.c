#include "cli/source.h"

#include <string.h>

#include "base/unicode.h"
#include "cli/output.h"

#define OPTION(member) offsetof(struct cli_source_options, member)

const struct cli_option cli_source_option_table[] = {
    {"define", 'D', CLI_TEXTS, OPTION(defines), "NAME=VALUE", .help = "give ${NAME} a value"},
    {"warn", 'W', CLI_TEXTS, OPTION(warnings), "SETTING",
     .help =
         "-Wno-NAME silences a warning; -Werror=NAME makes it an error, and -Werror all of them"},
    {"encoding", 0, CLI_TEXT, OPTION(encoding), "NAME",
     .help = "the encoding of text files that do not show theirs: utf-8, gbk, windows-1252..."},
    {0},
};

static enum bxc_status read_defines(struct cli *cli, struct cli_words words,
                                    struct bxc_variables *defines)
{
    struct bxc_variable *items = bxc_arena_alloc(&cli->arena, words.count, sizeof *items);

    for (size_t i = 0; items != NULL && i < words.count; i++) {
        const char *word = words.items[i];
        size_t length = strcspn(word, "=");
        struct bxc_bytes name = bxc_trim(bxc_bytes_slice(bxc_bytes_of(word), 0, length));

        if (word[length] != '=' || name.size == 0)
            return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "-D takes name=value, not '%.60s'", word);
        items[i] = (struct bxc_variable){bxc_arena_text(&cli->arena, name), word + length + 1};
    }
    if (cli->arena.failed)
        return BXC_NO_MEMORY(&cli->error);
    *defines = (struct bxc_variables){items, words.count, NULL};
    return BXC_OK;
}

static void print_new_diagnostics(struct cli_source *source)
{
    struct bxc_buffer text = {0};

    bxc_diagnostics_sort(&source->diagnostics, source->printed_count);
    bxc_put_diagnostics(&text, &source->diagnostics, source->printed_count,
                        cli_wants_color(stderr));
    fputs(bxc_buffer_text(&text), stderr);
    bxc_buffer_clear(&text);
    source->printed_count = source->diagnostics.count;
    if (source->diagnostics.truncated && !source->truncation_printed)
        cli_warning("there are more: only the first %d errors and %d warnings are shown",
                    BXC_MAX_ERRORS, BXC_MAX_WARNINGS);
    source->truncation_printed = source->diagnostics.truncated;
}

/* Prints what a step found. Its first error has been shown, so cli->error only counts them. */
static enum bxc_status conclude(struct cli *cli, struct cli_source *source, enum bxc_status status)
{
    const struct bxc_diagnostics *diagnostics = &source->diagnostics;
    size_t count = diagnostics->error_count;

    if (diagnostics->count > source->printed_count || diagnostics->truncated)
        print_new_diagnostics(source);
    if (status == BXC_BAD_INPUT && count > 0 && !cli->json)
        bxc_error_set(&cli->error, status, "%s has %s%zu error%s", source->path,
                      count == BXC_MAX_ERRORS ? "at least " : "", count, count == 1 ? "" : "s");
    return status;
}

enum bxc_status cli_source_open(struct cli *cli, const struct cli_source_options *options,
                                const char *path, struct cli_source *source)
{
    *source = (struct cli_source){.path = path, .today = bxc_moment_now().date};
    BXC_TRY(read_defines(cli, options->defines, &source->defines));
    for (size_t i = 0; i < options->warnings.count; i++)
        BXC_TRY(bxc_diagnostics_configure(&source->diagnostics, options->warnings.items[i],
                                          &cli->error));

    enum bxc_status status = bxc_source_read(path, options->encoding, &source->diagnostics,
                                             &source->parsed, &cli->error);
    /* After a syntax error, compiling finds the other mistakes for the same run, and fails. */
    if (status != BXC_BAD_INPUT || source->parsed == NULL)
        return status;
    cli->error = (struct bxc_error){0};
    return BXC_OK;
}

enum bxc_status cli_source_compile(struct cli *cli, struct cli_source *source,
                                   struct bxc_compile_options options,
                                   struct bxc_compiled *compiled)
{
    if (options.variables == NULL)
        options.variables = &source->defines;
    if (options.today.year == 0)
        options.today = source->today;
    return conclude(
        cli, source,
        bxc_compile(source->parsed, &options, &source->diagnostics, compiled, &cli->error));
}

void cli_source_close(struct cli_source *source)
{
    bxc_source_free(source->parsed);
    bxc_diagnostics_clear(&source->diagnostics);
    source->parsed = NULL;
}
