/* What a command is: one file in cli/commands/ that defines `cli_<file name>_command`.
 *
 * The build lists those files, and main() parses the options, runs the command, prints its error
 * and turns its status into the exit status. Help, the manual page and the shell completions are
 * all written from these tables. */
#ifndef BXC_CLI_COMMAND_H
#define BXC_CLI_COMMAND_H

#include "base/arena.h"
#include "base/words.h"

/* A list of arguments. The strings are argv's. */
struct cli_words {
    const char **items;
    size_t count;
};

/* Each type says what stands at the option's offset. */
enum cli_option_type {
    CLI_FLAG,     /* bool */
    CLI_TEXT,     /* const char *, null if not given */
    CLI_TEXTS,    /* struct cli_words: the option may be repeated */
    CLI_NUMBER,   /* int, from min to max */
    CLI_WORD,     /* int or an enum, from words */
    CLI_DURATION, /* uint32_t milliseconds, from min to max */
    CLI_BYTES,    /* uint32_t, from min to max: 512K */
    CLI_SIZE,     /* struct bxc_size, each side up to max */
};

struct cli_option {
    const char *name; /* without the dashes; null ends a table */
    char letter;      /* or 0 */
    enum cli_option_type type;
    size_t offset;          /* in its group's struct */
    const char *value_name; /* "FILE"; a word option lists its words */
    const char *initial;    /* the default as it would be typed; without one the field is zero */
    int min, max;
    const struct bxc_word *words;
    const char *help;
};

/* A table of options, and where its struct lies in the command's. Commands share tables. */
struct cli_option_group {
    const struct cli_option *options; /* null ends the list */
    size_t offset;
};

/* One run of the program. */
struct cli {
    bool json;  /* standard output is one JSON document */
    bool quiet; /* only results, warnings and errors */
    bool help;
    struct cli_words operands;
    struct bxc_arena arena; /* freed at exit */
    struct bxc_error error; /* printed at exit, unless its message is empty */
    struct bxc_via *via;    /* how the signs are reached, once --via has named them; or null */
    bool json_printed;
    bool stdout_reserved; /* for a file: see cli_reserve_output() */
};

/* Moves the buffer's text to cli->arena. Out of memory, it gives "" and the arena has failed. */
const char *cli_keep_text(struct cli *cli, struct bxc_buffer *text);

/* Where `bxc --help` lists a command. */
enum cli_topic { CLI_MAKING, CLI_SENDING, CLI_READING, CLI_OTHER };

struct cli_command {
    const char *name;
    enum cli_topic topic;
    const char *summary;  /* one line, lower case */
    const char *usage;    /* what follows "bxc "; a line for each form */
    const char *details;  /* sentences, in lines of up to 78 columns */
    const char *examples; /* a command a line */
    size_t min_operands, max_operands;
    const struct cli_option_group *groups;
    size_t options_size; /* of the struct that the groups fill and run() gets */
    enum bxc_status (*run)(struct cli *cli, const void *options);

    /* For a command whose operands are words of its own (ctl, video). Both may be null. The first
     * appends their help, narrowed by any operands; the second the words that may follow the
     * operands, one a line, for shell completion. */
    void (*put_help)(struct bxc_buffer *out, struct cli_words operands);
    void (*put_completions)(struct bxc_buffer *out, struct cli_words operands);

    /* Whether help for those operands lists one of the groups' options. Null lists them all. */
    bool (*takes)(struct cli_words operands, const struct cli_option *option);
};

#define CLI_MANY SIZE_MAX

/* Ends with null. */
extern const struct cli_command *const cli_commands[];

/* The command with that name, or null. */
const struct cli_command *cli_command_find(const char *name);

#endif
