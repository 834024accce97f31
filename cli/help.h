/* The text of --help, written from the command tables. */
#ifndef BXC_CLI_HELP_H
#define BXC_CLI_HELP_H

#include "cli/command.h"

/* `bxc --help` */
void cli_put_overview(struct bxc_buffer *out);

/* `bxc COMMAND [OPERAND...] --help` */
void cli_put_help(struct bxc_buffer *out, const struct cli_command *command,
                  struct cli_words operands);

/* An option's two columns: "-o, --output FILE", and its help with its words and default. */
void cli_put_option_name(struct bxc_buffer *out, const struct cli_option *option);
void cli_put_option_help(struct bxc_buffer *out, const struct cli_option *option);

/* A line of two columns. The right one is wrapped, and starts below a left one that is too wide. */
void cli_put_columns(struct bxc_buffer *out, const char *left, const char *right);

/* Each line of the text, after the prefix unless it is empty. */
void cli_put_lines(struct bxc_buffer *out, const char *prefix, const char *lines);

/* The bytes up to where a line may first be broken: a space, or the end of a hanzi that no closing
 * punctuation follows. */
size_t cli_word_length(const char *text);

#endif
