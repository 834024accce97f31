#include "cli/decode/entry.h"

#include <inttypes.h>
#include <string.h>

#include "base/message.h"
#include "base/unicode.h"
#include "cli/render.h"
#include "formats/frame.h"

enum { INDENT = 2 };

/* Unlinks a member and gives it, or null. */
static struct bxc_report *take(struct bxc_report *group, const char *key)
{
    for (struct bxc_report **link = &group->first; *link != nullptr; link = &(*link)->next) {
        struct bxc_report *member = *link;

        if (strcmp(member->key, key) == 0) {
            *link = member->next;
            return member;
        }
    }
    return nullptr;
}

/* Appends a member between two texts, or nothing if the entry lacks it. */
static bool put_member(struct bxc_buffer *out, struct bxc_report *entry, const char *before,
                       const char *key, const char *after)
{
    const struct bxc_report *member = take(entry, key);

    if (member == nullptr)
        return false;
    bxc_put_text(out, before);
    if (member->kind == BXC_REPORT_NUMBER)
        bxc_put_format(out, "%" PRId64, member->number);
    else
        bxc_put_printable(out, member->text);
    bxc_put_text(out, after);
    return true;
}

/* Which card a request is for, or a reply from. The computer's own address tells nobody anything.
 */
static void put_card(struct bxc_buffer *out, struct bxc_report *entry, bool reply)
{
    const struct bxc_report *source = take(entry, "source");
    const struct bxc_report *destination = take(entry, "destination");

    if (source == nullptr || destination == nullptr)
        return;

    int64_t address = (reply ? source : destination)->number;
    bxc_put_text(out, reply ? _(" from ") : _(" to "));
    if (address == BXC_ADDRESS_ANY || address == BXC_ADDRESS_SILENT)
        bxc_put_text(out, address == BXC_ADDRESS_ANY ? _("any card") : _("every card"));
    else
        bxc_put_message(out, "card %lld", (long long)address);
    take(entry, "device");
}

static bool has_text(const struct bxc_report *entry, const char *key, const char *text)
{
    const struct bxc_report *member = bxc_report_find(entry, key);

    return member != nullptr && bxc_bytes_equal(member->text, bxc_bytes_of(text));
}

static const char *words_for_no_command(const struct bxc_report *entry)
{
    if (has_text(entry, "status", "tail"))
        return _("the end of a frame that began before the capture");
    if (has_text(entry, "status", "unfinished"))
        return _("a frame that the capture ends inside");
    return has_text(entry, "status", "stray") ? _("part of no frame")
                                              : _("a frame with no command");
}

/* "line 3: gate: start-write request (A1 05) to any card, 39 bytes" */
static void put_headline(struct bxc_buffer *out, struct bxc_report *entry)
{
    bool reply = has_text(entry, "direction", "reply");

    if (!put_member(out, entry, _("line "), "line", ": "))
        put_member(out, entry, _("offset "), "offset_bytes", ": ");
    put_member(out, entry, "", "link", ": ");
    if (!put_member(out, entry, "", "command", ""))
        bxc_put_text(out, words_for_no_command(entry));
    if (take(entry, "direction") != nullptr)
        bxc_put_format(out, " %s", reply ? _("reply") : _("request"));
    put_member(out, entry, " (", "code", ")");
    put_card(out, entry, reply);
    put_member(out, entry, reply ? _(" from ") : _(" to "), "device", "");
    put_member(out, entry, _(" unit "), "unit", "");

    const struct bxc_report *size = bxc_report_find(entry, "size_bytes");
    put_member(out, entry, ", ", "size_bytes",
               size && size->number == 1 ? _(" byte\n") : _(" bytes\n"));
    take(entry, "offset_bytes");
    take(entry, "status");
}

/* Puts the members of "fields" in its place, and drops a list of no oddities. */
static void flatten(struct bxc_report *entry)
{
    const struct bxc_report *oddities = bxc_report_find(entry, "oddities");
    struct bxc_report *fields = bxc_report_find(entry, "fields");

    if (oddities != nullptr && oddities->first == nullptr)
        take(entry, "oddities");
    if (fields != nullptr && fields->first != nullptr) {
        fields->last->next = fields->next;
        fields->next = fields->first;
    }
    take(entry, "fields");
}

void cli_put_decoded_entry(struct bxc_buffer *out, struct bxc_report *entry, const char *problem)
{
    put_headline(out, entry);
    if (problem != nullptr) {
        bxc_put_fill(out, ' ', INDENT);
        bxc_put_text(out, _("error: "));
        bxc_put_printable(out, bxc_bytes_of(problem));
        bxc_put_u8(out, '\n');
    }
    flatten(entry);
    cli_put_table(out, entry, INDENT);
}
