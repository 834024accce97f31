/* A sign's result as people read it. */
#include <inttypes.h>

#include "base/unicode.h"
#include "cli/ctl/run.h"
#include "cli/render.h"

enum { MOST_COLUMNS = 16, GAP = 2 };

struct table {
    struct bxc_buffer *out; /* null while the columns are being measured */
    size_t indent;
    size_t widths[MOST_COLUMNS];
};

static void put_cell(struct bxc_buffer *cell, const struct bxc_report *value, bool heading)
{
    if (heading) {
        for (const char *c = _(value->key); *c != '\0'; c++)
            bxc_put_u8(cell, *c == '_' ? ' ' : (uint8_t)*c);
    } else if (value->kind == BXC_REPORT_NUMBER) {
        bxc_put_format(cell, "%" PRId64, value->number);
    } else if (value->kind == BXC_REPORT_FLAG) {
        bxc_put_text(cell, value->number != 0 ? _("yes") : _("no"));
    } else {
        bxc_put_printable(cell, value->text.size > 0 ? value->text : bxc_bytes_of("-"));
    }
}

static void add_row(struct table *table, const struct bxc_report *row, bool heading)
{
    const struct bxc_report *value = row->first;
    struct bxc_buffer cell = {};
    size_t padding = table->indent;

    for (size_t i = 0; value != nullptr && i < MOST_COLUMNS; i++, value = value->next) {
        bxc_buffer_truncate(&cell, 0);
        put_cell(&cell, value, heading);

        size_t width = bxc_display_width(bxc_buffer_bytes(&cell));
        table->widths[i] = BXC_MAX(table->widths[i], width);
        if (table->out != nullptr) {
            bxc_put_fill(table->out, ' ', padding);
            bxc_put_bytes(table->out, bxc_buffer_bytes(&cell));
        }
        padding = table->widths[i] - width + GAP;
    }
    if (table->out != nullptr)
        bxc_put_u8(table->out, '\n');
    bxc_buffer_clear(&cell);
}

static size_t member_count(const struct bxc_report *group)
{
    size_t count = 0;

    for (const struct bxc_report *member = group->first; member != nullptr; member = member->next)
        count++;
    return count;
}

/* Rows may lack their last values, so the longest names the columns. */
static void add_rows(struct table *table, const struct bxc_report *list)
{
    const struct bxc_report *longest = list->first;

    for (const struct bxc_report *row = list->first; row != nullptr; row = row->next) {
        if (member_count(row) > member_count(longest))
            longest = row;
    }
    add_row(table, longest, true);
    for (const struct bxc_report *row = list->first; row != nullptr; row = row->next)
        add_row(table, row, false);
}

void ctl_put_result(struct bxc_buffer *out, const struct bxc_report *result, size_t indent)
{
    const struct bxc_report *list = result->first;
    struct table table = {.indent = indent};

    if (list == nullptr || list->next != nullptr || list->kind != BXC_REPORT_LIST ||
        list->first == nullptr) {
        cli_put_table(out, result, indent);
        return;
    }
    add_rows(&table, list);
    table.out = out;
    add_rows(&table, list);
}
