#include "cli/doctor/summary.h"

#include <string.h>

#include "base/message.h"
#include "base/unicode.h"
#include "cli/help.h"
#include "cli/output.h"
#include "cli/render.h"

enum { INDENT = 2, TEXT_COLUMNS = 74 };

static void print(struct cli *cli, struct bxc_buffer *text)
{
    if (!cli->json)
        cli_print_buffer(cli, text);
    bxc_buffer_clear(text);
    fflush(stdout); /* the next phase may take a while */
}

static void put_heading(struct bxc_buffer *out, const struct cli *cli, const char *heading)
{
    bool bold = !cli->stdout_reserved && cli_wants_color(stdout);

    bxc_put_format(out, bold ? "\n\033[1m%s\033[0m\n" : "\n%s\n", heading);
}

void cli_doctor_print_group(struct cli *cli, const struct bxc_report *report, const char *key,
                            const char *heading)
{
    const struct bxc_report *group = bxc_report_find(report, key);
    struct bxc_buffer text = {};

    if (group == nullptr || cli->quiet)
        return;
    put_heading(&text, cli, heading);
    cli_put_table(&text, group, INDENT);
    print(cli, &text);
}

static const char *text_of(const struct bxc_report *node)
{
    return node != nullptr && node->text.data != nullptr ? (const char *)node->text.data : "";
}

/* How much of the text goes on one line. It is not broken inside a command or a phrase in quotes.
 */
static size_t line_length(const char *text)
{
    struct bxc_bytes whole = bxc_bytes_of(text);
    size_t length = whole.size;
    bool quoted = false;

    for (size_t end = 0; end < whole.size;) {
        size_t start = end + (text[end] == ' ');

        end = start + cli_word_length(text + start);
        if (bxc_display_width(bxc_bytes_slice(whole, 0, end)) > TEXT_COLUMNS)
            return length;
        for (size_t i = start; i < end; i++) {
            if (text[i] == '\'')
                quoted = !quoted && i == start;
        }
        length = quoted ? length : end;
    }
    return whole.size;
}

static void put_item(struct bxc_buffer *out, const char *text)
{
    for (const char *lead = "  - "; *text != '\0'; lead = "    ") {
        size_t length = line_length(text);

        bxc_put_text(out, lead);
        bxc_put_printable(out, (struct bxc_bytes){(const uint8_t *)text, length});
        bxc_put_u8(out, '\n');
        text += length + (text[length] == ' ');
    }
}

/* A list of "kind" and "message". An empty one is left out, unless there are words for `none`. */
static void put_messages(struct bxc_buffer *out, struct cli *cli, const struct bxc_report *list,
                         const char *heading, const char *none)
{
    if (list == nullptr || (list->first == nullptr && none == nullptr))
        return;
    put_heading(out, cli, heading);
    if (list->first == nullptr)
        bxc_put_format(out, "  %s\n", none);
    for (const struct bxc_report *item = list->first; item != nullptr; item = item->next)
        put_item(out, text_of(bxc_report_find(item, "message")));
}

static void put_traits(struct bxc_buffer *out, struct cli *cli, const struct bxc_report *report)
{
    const struct bxc_report *name = bxc_report_find(report, "traits")->first;
    const struct bxc_report *note = bxc_report_find(report, "trait_notes")->first;
    const struct bxc_report *untested = bxc_report_find(report, "untested");

    put_heading(out, cli, _("Its quirks"));
    if (name == nullptr)
        bxc_put_text(out, _("  None was found.\n"));
    for (; name != nullptr; name = name->next, note = note->next)
        bxc_put_message(out, "  - it %s (%s)\n", text_of(note), text_of(name));
    for (const struct bxc_report *item = untested ? untested->first : nullptr; item;
         item = item->next)
        bxc_put_message(out, "  Not tried: %s, since %s.\n", text_of(bxc_report_find(item, "kind")),
                        text_of(bxc_report_find(item, "message")));
}

static void put_settings(struct bxc_buffer *out, struct cli *cli, const struct bxc_report *report)
{
    put_heading(out, cli, _("Begin your source with"));
    for (const char *line = text_of(bxc_report_find(report, "sign_block")); *line != '\0';
         line += strcspn(line, "\n") + 1)
        bxc_put_format(out, "  %.*s\n", (int)strcspn(line, "\n"), line);
    put_heading(out, cli, _("Upload it with"));
    bxc_put_text(out, "  bxc upload FILE.led");
    for (const struct bxc_report *option = bxc_report_find(report, "options")->first;
         option != nullptr; option = option->next) {
        bxc_put_u8(out, ' ');
        bxc_put_printable(out, option->text);
    }
    bxc_put_u8(out, '\n');
}

void cli_doctor_print_conclusions(struct cli *cli, const struct bxc_report *report)
{
    bool examined = bxc_report_find(report, "sign_block") != nullptr;
    struct bxc_buffer text = {};

    if (cli->arena.failed)
        return;
    if (examined && !cli->quiet)
        put_traits(&text, cli, report);
    put_messages(&text, cli, bxc_report_find(report, "problems"),
                 examined ? _("What would keep content from showing") : _("What to check"),
                 _("Nothing was found."));
    put_messages(&text, cli, bxc_report_find(report, "advice"), _("Advice"), nullptr);
    if (examined)
        put_settings(&text, cli, report);
    print(cli, &text);
}
