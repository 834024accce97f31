#include "cli/help.h"

#include <string.h>

#include "base/unicode.h"
#include "cli/options.h"

enum { RIGHT_COLUMN = 26, LINE_COLUMNS = 80 };

void cli_put_columns(struct bxc_buffer *out, const char *left, const char *right)
{
    size_t column = 2 + bxc_display_width(bxc_bytes_of(left));
    bool fresh = true;

    bxc_put_format(out, "  %s", left);
    while (*right != '\0') {
        struct bxc_bytes word = {(const uint8_t *)right, strcspn(right, " ")};
        size_t width = bxc_display_width(word);

        if (fresh ? column + 2 > RIGHT_COLUMN : column + 1 + width > LINE_COLUMNS) {
            bxc_put_u8(out, '\n');
            column = 0;
        }
        size_t gap = column < RIGHT_COLUMN ? RIGHT_COLUMN - column : 1;
        bxc_put_fill(out, ' ', gap);
        bxc_put_bytes(out, word);
        column += gap + width;
        fresh = false;
        right += word.size + strspn(right + word.size, " ");
    }
    bxc_put_u8(out, '\n');
}

void cli_put_option_name(struct bxc_buffer *out, const struct cli_option *option)
{
    if (option->letter != '\0')
        bxc_put_format(out, "-%c, ", option->letter);
    bxc_put_format(out, "--%s", option->name);
    if (option->type != CLI_FLAG)
        bxc_put_format(out, " %s", option->value_name != NULL ? option->value_name : "WORD");
}

void cli_put_option_help(struct bxc_buffer *out, const struct cli_option *option)
{
    bxc_put_text(out, option->help);
    if (option->words != NULL) {
        bxc_put_text(out, ": ");
        bxc_put_words(out, option->words);
    }
    if (option->initial != NULL)
        bxc_put_format(out, " (default %s)", option->initial);
}

static void put_option(struct bxc_buffer *out, const struct cli_option *option)
{
    struct bxc_buffer name = {0};
    struct bxc_buffer help = {0};

    cli_put_option_name(&name, option);
    cli_put_option_help(&help, option);
    cli_put_columns(out, bxc_buffer_text(&name), bxc_buffer_text(&help));
    bxc_buffer_clear(&name);
    bxc_buffer_clear(&help);
}

static void put_options(struct bxc_buffer *out, const struct cli_command *command,
                        struct cli_words operands)
{
    for (const struct cli_option_group *group = command->groups; group && group->options; group++) {
        for (const struct cli_option *option = group->options; option->name != NULL; option++) {
            if (command->takes == NULL || command->takes(operands, option))
                put_option(out, option);
        }
    }
    for (const struct cli_option *option = cli_common_options; option->name != NULL; option++)
        put_option(out, option);
}

void cli_put_lines(struct bxc_buffer *out, const char *prefix, const char *lines)
{
    while (*lines != '\0') {
        size_t length = strcspn(lines, "\n");

        bxc_put_format(out, "%s%.*s\n", length > 0 ? prefix : "", (int)length, lines);
        lines += length + (lines[length] == '\n');
    }
}

void cli_put_help(struct bxc_buffer *out, const struct cli_command *command,
                  struct cli_words operands)
{
    bxc_put_format(out, "bxc %s: %s\n\nUsage:\n", command->name, command->summary);
    cli_put_lines(out, "  bxc ", command->usage);
    if (command->details != NULL) {
        bxc_put_u8(out, '\n');
        cli_put_lines(out, "", command->details);
    }
    if (command->put_help != NULL) {
        bxc_put_u8(out, '\n');
        command->put_help(out, operands);
    }
    bxc_put_text(out, "\nOptions:\n");
    put_options(out, command, operands);
    bxc_put_text(out, "\nExamples:\n");
    cli_put_lines(out, "  ", command->examples);
}

void cli_put_overview(struct bxc_buffer *out)
{
    static const char *const topics[] = {
        [CLI_MAKING] = "Make a sign",
        [CLI_SENDING] = "Talk to signs",
        [CLI_READING] = "Read files and traffic",
        [CLI_OTHER] = "Other",
    };

    bxc_put_text(out, "bxc: compile, preview and deploy content for Onbon BX-5K/6K LED signs\n\n"
                      "Usage:\n"
                      "  bxc FILE.led [-o OUT] [-D name=value]...\n"
                      "  bxc COMMAND [ARGUMENT...]\n"
                      "  bxc --version\n");
    for (size_t topic = 0; topic < BXC_COUNT(topics); topic++) {
        bxc_put_format(out, "\n%s:\n", topics[topic]);
        for (const struct cli_command *const *command = cli_commands; *command; command++) {
            if ((*command)->topic == topic)
                bxc_put_format(out, "  %-11s %s\n", (*command)->name, (*command)->summary);
        }
    }
    bxc_put_text(out, "\nExamples:\n"
                      "  bxc init shop.led\n"
                      "  bxc preview shop.led\n"
                      "  bxc upload shop.led --to /dev/ttyUSB0\n\n"
                      "Exit status: 0 done, 1 bad input, 2 bad usage, 3 a device failed.\n"
                      "'bxc COMMAND --help' gives a command's options.\n");
}
