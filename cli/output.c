#include "cli/output.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/console.h"
#include "base/disk.h"
#include "base/message.h"
#include "base/path.h"
#include "base/unicode.h"
#include "cli/render.h"
#include "cli/window.h"

struct label {
    const char *text;
    const char *color;
};

BXC_VPRINTF(3)
static void print_line(FILE *stream, const struct label *label, const char *format, va_list args)
{
    struct bxc_buffer raw = {};
    struct bxc_buffer line = {};

    if (stream == stderr)
        fflush(stdout); /* keeps the two in order when they share a pipe */
    if (label != nullptr && cli_wants_color(stream))
        bxc_put_format(&line, "\r\033[Kbxc: \033[1;%sm%s:\033[0m ", label->color, _(label->text));
    else if (label != nullptr)
        bxc_put_format(&line, "bxc: %s: ", _(label->text));
    bxc_put_vmessage(&raw, format, args);
    bxc_put_printable(&line, bxc_buffer_bytes(&raw));
    bxc_put_u8(&line, '\n');
    fputs(line.failed ? _("bxc: out of memory\n") : bxc_buffer_text(&line), stream);
    bxc_buffer_clear(&raw);
    bxc_buffer_clear(&line);
}

/* The body of a function whose last named parameter is `format`. */
#define PRINT_LINE(stream, label) \
    do { \
        va_list args; \
        va_start(args, format); \
        print_line((stream), (label), format, args); \
        va_end(args); \
    } while (0)

static const struct label note_label = {N_("note"), "36"};
static const struct label warning_label = {N_("warning"), "35"};
static const struct label error_label = {N_("error"), "31"};

enum bxc_status cli_reserve_output(struct cli *cli, const char *path)
{
    if (path == nullptr || bxc_disk_descriptor(path) != STDOUT_FILENO)
        return BXC_OK;
    if (cli->json || cli->stdout_reserved)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                        "standard output is taken by %s, so name a file in place of '%s'",
                        cli->json ? "--json" : _("another output"), path);
    cli->stdout_reserved = true;
    return BXC_OK;
}

bool cli_output_suits(const char *path, const char *extension)
{
    return bxc_path_has_extension(path, extension) || bxc_disk_is_stream(path);
}

static FILE *results_stream(const struct cli *cli)
{
    return cli->stdout_reserved ? stderr : stdout;
}

void cli_result(const struct cli *cli, const char *format, ...)
{
    if (!cli->json)
        PRINT_LINE(results_stream(cli), nullptr);
}

void cli_done(const struct cli *cli, const char *format, ...)
{
    if (!cli->json && !cli->quiet)
        PRINT_LINE(results_stream(cli), nullptr);
}

void cli_note(const struct cli *cli, const char *format, ...)
{
    if (!cli->quiet)
        PRINT_LINE(stderr, &note_label);
}

void cli_warning(const char *format, ...)
{
    PRINT_LINE(stderr, &warning_label);
}

static void warn([[maybe_unused]] void *context, const char *message)
{
    cli_warning("%s", message);
}

const struct bxc_warner cli_warner = {.warn = warn};

void cli_error(const char *format, ...)
{
    PRINT_LINE(stderr, &error_label);
}

void cli_trace(const char *format, ...)
{
    PRINT_LINE(stderr, nullptr);
}

enum bxc_status cli_print_buffer(struct cli *cli, struct bxc_buffer *text)
{
    enum bxc_status status = bxc_buffer_check(text, &cli->error);

    if (status == BXC_OK) /* main() checks the stream */
        fwrite(bxc_buffer_text(text), 1, text->size, results_stream(cli));
    bxc_buffer_clear(text);
    return status;
}

enum bxc_status cli_print_report(struct cli *cli, const struct bxc_report *report,
                                 enum bxc_status outcome)
{
    struct bxc_buffer text = {};

    if (report == nullptr || report->arena->failed)
        return BXC_NO_MEMORY(&cli->error);
    if (cli->json)
        cli_put_json(&text, report, outcome == BXC_OK, cli->error.message);
    else
        cli_put_table(&text, report, 0);
    BXC_TRY(cli_print_buffer(cli, &text));
    cli->json_printed = cli->json;
    return outcome;
}

bool cli_is_terminal(FILE *stream)
{
    const char *terminal = getenv("TERM");

    return bxc_is_terminal(fileno(stream)) &&
           (terminal == nullptr || strcmp(terminal, "dumb") != 0);
}

bool cli_wants_color(FILE *stream)
{
    const char *no_color = getenv("NO_COLOR");

    return cli_is_terminal(stream) && (no_color == nullptr || no_color[0] == '\0');
}

size_t cli_terminal_columns(FILE *stream)
{
    return cli_window_of(stream).columns;
}

enum bxc_status cli_confirm(struct cli *cli, bool yes, const char *action)
{
    char answer[16];

    if (yes)
        return BXC_OK;
    if (!bxc_is_terminal(STDIN_FILENO) || !bxc_is_terminal(STDERR_FILENO))
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "this would %s; add --yes to go ahead", action);
    cli_trace("This will %s.", action);
    fputs(_("Go ahead? [y/N] "), stderr);
    if (fgets(answer, sizeof answer, stdin) != nullptr) {
        answer[strcspn(answer, "\r\n")] = '\0';
        if (bxc_same_word(answer, "y") || bxc_same_word(answer, "yes") || strcmp(answer, "是") == 0)
            return BXC_OK;
    }
    return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "not confirmed, so nothing was sent");
}
