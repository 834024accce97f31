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
    {},
};

static enum bxc_status read_defines(struct cli *cli, struct cli_words words,
                                    struct bxc_variables *defines)
{
    struct bxc_variable *items = bxc_arena_alloc(&cli->arena, words.count, sizeof *items);

    for (size_t i = 0; items != nullptr && i < words.count; i++) {
        const char *word = words.items[i];
        size_t length = strcspn(word, "=");
        struct bxc_bytes name = bxc_trim(bxc_bytes_slice(bxc_bytes_of(word), 0, length));

        if (word[length] != '=' || name.size == 0)
            return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "-D takes name=value, not '%.60s'", word);
        items[i] = (struct bxc_variable){bxc_arena_text(&cli->arena, name), word + length + 1};
    }
    if (cli->arena.failed)
        return BXC_NO_MEMORY(&cli->error);
    *defines = (struct bxc_variables){items, words.count, nullptr};
    return BXC_OK;
}

static void print_new_diagnostics(struct bxc_open_source *source)
{
    struct bxc_buffer text = {};

    bxc_diagnostics_sort(&source->diagnostics, source->shown_count);
    bxc_put_diagnostics(&text, &source->diagnostics, source->shown_count, cli_wants_color(stderr));
    fputs(bxc_buffer_text(&text), stderr);
    bxc_buffer_clear(&text);
    source->shown_count = source->diagnostics.count;
    if (source->diagnostics.truncated && !source->truncation_shown)
        cli_warning("there are more: only the first %d errors and %d warnings are shown",
                    BXC_MAX_ERRORS, BXC_MAX_WARNINGS);
    source->truncation_shown = source->diagnostics.truncated;
}

/* Prints what a step found. Its first error has been shown, so cli->error only counts them. */
static void on_compiled(void *context, struct bxc_open_source *source, enum bxc_status status)
{
    struct cli *cli = context;
    const struct bxc_diagnostics *diagnostics = &source->diagnostics;
    size_t count = diagnostics->error_count;

    if (diagnostics->count > source->shown_count || diagnostics->truncated)
        print_new_diagnostics(source);
    if (status == BXC_BAD_INPUT && count > 0 && !cli->json)
        bxc_error_set(&cli->error, status,
                      count == BXC_MAX_ERRORS
                          ? "%s has at least %zu errors"
                          : bxc_plural(count, "%s has %zu error", "%s has %zu errors"),
                      source->path, count);
}

enum bxc_status cli_source_settings(struct cli *cli, const struct cli_source_options *options,
                                    struct bxc_source_settings *settings)
{
    *settings = (struct bxc_source_settings){.warnings = options->warnings.items,
                                             options->warnings.count,
                                             options->encoding,
                                             .compiled = on_compiled,
                                             cli};
    return read_defines(cli, options->defines, &settings->defines);
}

enum bxc_status cli_source_open(struct cli *cli, const struct cli_source_options *options,
                                const char *path, struct bxc_open_source *source)
{
    *source = (struct bxc_open_source){};
    BXC_TRY(cli_source_settings(cli, options, &source->settings));
    return bxc_open_source_read(source, path, source->settings, &cli->error);
}
