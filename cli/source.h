/* A .led source on the command line: its options, compiling it, and printing its diagnostics.
 *
 * Diagnostics go to standard error as they arise. After any error among them the call fails with
 * BXC_BAD_INPUT, and cli->error sums them up (under --json it is the first of them). */
#ifndef BXC_CLI_SOURCE_H
#define BXC_CLI_SOURCE_H

#include "cli/command.h"
#include "compiler/compile.h"

struct cli_source_options {
    struct cli_words defines;  /* -D name=value */
    struct cli_words warnings; /* -W */
    const char *encoding;      /* --encoding, for the command's other text files too; or NULL */
};

/* The option group that fills the struct above. */
extern const struct cli_option cli_source_option_table[];

struct cli_source {
    const char *path;
    struct bxc_source *parsed;          /* may be NULL if opening failed */
    struct bxc_variables defines;       /* the -D values; they live in cli->arena */
    struct bxc_diagnostics diagnostics; /* set its `subject` before compiling a fleet's row */
    struct bxc_date today;
    size_t printed_count;
    bool truncation_printed;
};

/* Reads the options and parses the file. A syntax error is left for compiling to report, with the
 * other mistakes. Close the source whatever the status. */
enum bxc_status cli_source_open(struct cli *cli, const struct cli_source_options *options,
                                const char *path, struct cli_source *source);

/* bxc_compile(). NULL variables stand for the -D values: a fleet row has &source->defines as its
 * outer list. A `today` of {0} stands for this computer's date. */
enum bxc_status cli_source_compile(struct cli *cli, struct cli_source *source,
                                   struct bxc_compile_options options,
                                   struct bxc_compiled *compiled);

/* Frees the source and everything compiled from it. Accepts a source of {0}. */
void cli_source_close(struct cli_source *source);

#endif
