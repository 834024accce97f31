#include "cli/help.h"

#include <string.h>

#include "base/message.h"
#include "base/unicode.h"
#include "cli/options.h"
#include "link/serial.h"

enum { RIGHT_COLUMN = 26, LINE_COLUMNS = 80 };

size_t cli_word_length(const char *text)
{
    static const char closing[] = "，。；：？！、）";
    struct bxc_bytes word = {(const uint8_t *)text, strcspn(text, " ")};

    for (size_t end = 0; end < word.size;) {
        size_t start = end;
        uint32_t character;
        char next[4] = "";

        bxc_utf8_next(word, &end, &character);
        memcpy(next, text + end, BXC_MIN(word.size - end, sizeof next - 1));
        if (bxc_display_width(bxc_bytes_slice(word, start, end - start)) == 2 &&
            character != U'（' && strstr(closing, next) == nullptr)
            return end;
    }
    return word.size;
}

void cli_put_columns(struct bxc_buffer *out, const char *left, const char *right)
{
    size_t column = 2 + bxc_display_width(bxc_bytes_of(left));
    bool fresh = true;
    size_t space = 0;

    bxc_put_format(out, "  %s", left);
    while (*right != '\0') {
        struct bxc_bytes word = {(const uint8_t *)right, cli_word_length(right)};
        size_t width = bxc_display_width(word);

        if (fresh ? column + 2 > RIGHT_COLUMN : column + space + width > LINE_COLUMNS) {
            bxc_put_u8(out, '\n');
            column = 0;
        }
        size_t gap = column < RIGHT_COLUMN ? RIGHT_COLUMN - column : space;
        bxc_put_fill(out, ' ', gap);
        bxc_put_bytes(out, word);
        column += gap + width;
        fresh = false;
        space = right[word.size] == ' ';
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
        bxc_put_format(out, " %s", option->value_name != nullptr ? option->value_name : "WORD");
}

void cli_put_option_help(struct bxc_buffer *out, const struct cli_option *option)
{
    bxc_put_text(out, _(option->help));
    if (option->words != nullptr) {
        bxc_put_text(out, _(": "));
        bxc_put_words(out, option->words);
    }
    if (option->initial != nullptr)
        bxc_put_message(out, " (default %s)", option->initial);
}

static void put_option(struct bxc_buffer *out, const struct cli_option *option)
{
    struct bxc_buffer name = {};
    struct bxc_buffer help = {};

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
        for (const struct cli_option *option = group->options; option->name != nullptr; option++) {
            if (command->takes == nullptr || command->takes(operands, option))
                put_option(out, option);
        }
    }
    for (const struct cli_option *option = cli_common_options; option->name != nullptr; option++)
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

/* The texts are written with a serial port of Linux's, and shown with one of this system's. */
static void use_own_port_name(struct bxc_buffer *help)
{
    static const char written[] = "/dev/ttyUSB0";
    struct bxc_buffer shown = {.failed = help->failed};
    const char *rest = bxc_buffer_text(help);

    for (const char *at; (at = strstr(rest, written)) != nullptr; rest = at + strlen(written))
        bxc_put_format(&shown, "%.*s%s", (int)(at - rest), rest, bxc_serial_example);
    bxc_put_text(&shown, rest);
    bxc_buffer_clear(help);
    *help = shown;
}

void cli_put_help(struct bxc_buffer *out, const struct cli_command *command,
                  struct cli_words operands)
{
    bxc_put_message(out, "bxc %s: %s\n\nUsage:\n", command->name, _(command->summary));
    cli_put_lines(out, "  bxc ", command->usage);
    if (command->details != nullptr) {
        bxc_put_u8(out, '\n');
        cli_put_lines(out, "", _(command->details));
    }
    if (command->put_help != nullptr) {
        bxc_put_u8(out, '\n');
        command->put_help(out, operands);
    }
    bxc_put_text(out, _("\nOptions:\n"));
    put_options(out, command, operands);
    bxc_put_text(out, _("\nExamples:\n"));
    cli_put_lines(out, "  ", command->examples);
    use_own_port_name(out);
}

void cli_put_overview(struct bxc_buffer *out)
{
    static const char *const topics[] = {
        [CLI_MAKING] = N_("Make a sign"),
        [CLI_SENDING] = N_("Talk to signs"),
        [CLI_READING] = N_("Read files and traffic"),
        [CLI_OTHER] = N_("Other"),
    };

    bxc_put_text(out, _("bxc: compile, preview and deploy content for Onbon BX-5K/6K LED signs\n\n"
                        "Usage:\n"
                        "  bxc FILE.led [-o OUT] [-D name=value]...\n"
                        "  bxc COMMAND [ARGUMENT...]\n"
                        "  bxc --version\n"));
    for (size_t topic = 0; topic < BXC_COUNT(topics); topic++) {
        bxc_put_format(out, "\n%s%s\n", _(topics[topic]), _(":"));
        for (const struct cli_command *const *command = cli_commands; *command; command++) {
            if ((*command)->topic == topic)
                bxc_put_format(out, "  %-11s %s\n", (*command)->name, _((*command)->summary));
        }
    }
    bxc_put_text(out, _("\nExamples:\n"
                        "  bxc init shop.led\n"
                        "  bxc preview shop.led\n"
                        "  bxc upload shop.led --to /dev/ttyUSB0\n\n"
                        "Exit status: 0 done, 1 bad input, 2 bad usage, 3 a device failed.\n"
                        "'bxc COMMAND --help' gives a command's options.\n"));
    use_own_port_name(out);
}
