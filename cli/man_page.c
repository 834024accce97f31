#include "cli/man_page.h"

#include "base/unicode.h"
#include "cli/help.h"
#include "cli/options.h"

static const char opening[] =

    ".TH BXC 1 \"\" \"bxc " BXC_VERSION "\"\n"
    ".SH NAME\n"
    "bxc \\- compile, preview and deploy content for Onbon BX\\-5K/6K LED signs\n"
    ".SH SYNOPSIS\n"
    ".B bxc\n.I FILE.led\n[\\fB\\-o\\fR \\fIOUT\\fR] [\\fB\\-D\\fR \\fIname=value\\fR]...\n.br\n"
    ".B bxc\n.I COMMAND\n[\\fIARGUMENT\\fR...]\n"
    ".SH DESCRIPTION\n"
    "bxc turns a text description of a sign into the files of its card, shows the result, and\n"
    "sends it to one sign or a fleet over TCP or serial lines. It also feeds live values to signs\n"
    "and controls three VDWALL video processors. Nothing has been tried on real hardware.\n"
    ".SH OPTIONS\n"
    "Every command takes these.\n";

static const char closing[] =
    ".SH EXIT STATUS\n"
    "0 done, 1 bad input, 2 bad usage, 3 a device failed or could not be reached.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n.BR LANGUAGE \", \" LC_ALL \", \" LC_MESSAGES \", \" LANG\n"
    "With zh_CN.UTF\\-8, messages are in Chinese.\n"
    ".TP\n.B NO_COLOR\nTurns colour off.\n"
    ".TP\n.B SOURCE_DATE_EPOCH\nThe time that a font in the spec dialect records.\n"
    ".SH SEE ALSO\n"
    "The manual and the samples, installed in share/doc/bxc.\n";

/* Moves the text to `out` with roff's special characters escaped. */
static void put_roff(struct bxc_buffer *out, struct bxc_buffer *text)
{
    for (size_t offset = 0; offset < text->size;) {
        bool opens_line = offset == 0 || text->data[offset - 1] == '\n';
        uint32_t c;

        bxc_utf8_next(bxc_buffer_bytes(text), &offset, &c);
        if (c > '~')
            bxc_put_format(out, "\\[u%04X]", c);
        else if (c == '\\' || c == '-' || c == '\'')
            bxc_put_text(out, c == '\\' ? "\\e" : c == '-' ? "\\-" : "\\(aq");
        else
            bxc_put_format(out, "%s%c", opens_line && c == '.' ? "\\&" : "", (char)c);
    }
    out->failed |= text->failed;
    bxc_buffer_clear(text);
}

/* Lines that keep their breaks, each after the prefix. */
static void put_verbatim(struct bxc_buffer *out, const char *prefix, const char *lines)
{
    struct bxc_buffer text = {};

    if (lines == nullptr)
        return;
    bxc_put_text(out, ".PP\n.nf\n");
    cli_put_lines(&text, prefix, lines);
    put_roff(out, &text);
    bxc_put_text(out, ".fi\n");
}

static void put_options(struct bxc_buffer *out, const struct cli_option *option)
{
    for (struct bxc_buffer text = {}; option->name != nullptr; option++) {
        bxc_put_text(out, ".TP\n\\fB");
        cli_put_option_name(&text, option);
        put_roff(out, &text);
        bxc_put_text(out, "\\fR\n");
        cli_put_option_help(&text, option);
        put_roff(out, &text);
        bxc_put_u8(out, '\n');
    }
}

static void put_command(struct bxc_buffer *out, const struct cli_command *command)
{
    struct bxc_buffer text = {};

    bxc_put_format(out, ".SS %s: ", command->name);
    cli_put_lines(&text, "", command->summary);
    put_roff(out, &text);
    put_verbatim(out, "bxc ", command->usage);
    put_verbatim(out, "", command->details);
    if (command->put_help != nullptr) {
        command->put_help(&text, (struct cli_words){});
        put_verbatim(out, "", bxc_buffer_text(&text));
        bxc_buffer_clear(&text);
    }
    for (const struct cli_option_group *group = command->groups; group && group->options; group++)
        put_options(out, group->options);
    put_verbatim(out, "$ ", command->examples);
}

void cli_put_man_page(struct bxc_buffer *out)
{
    enum bxc_locale before = bxc_locale_override(BXC_LOCALE_ENGLISH);

    bxc_put_text(out, opening);
    put_options(out, cli_common_options);
    bxc_put_text(out, ".SH COMMANDS\n");
    for (enum cli_topic topic = CLI_MAKING; topic <= CLI_OTHER; topic++) {
        for (const struct cli_command *const *command = cli_commands; *command != nullptr;
             command++) {
            if ((*command)->topic == topic)
                put_command(out, *command);
        }
    }
    bxc_put_text(out, closing);
    bxc_locale_override(before);
}
