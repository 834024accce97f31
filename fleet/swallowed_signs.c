#include "fleet/swallowed_signs.h"

#include <string.h>

#include "base/unicode.h"
#include "link/target.h"

/* Takes what stands before the next `end` off the text, and that byte too. */
static struct bxc_bytes take_until(struct bxc_bytes *text, char end)
{
    const uint8_t *found = memchr(text->data, end, text->size);
    struct bxc_bytes part =
        bxc_bytes_slice(*text, 0, found != nullptr ? (size_t)(found - text->data) : text->size);

    *text = bxc_bytes_from(*text, part.size + 1);
    return part;
}

/* Any word is a host name, so most cells are at best a possible target. */
enum likeness { NO_TARGET, POSSIBLE_TARGET, PLAIN_TARGET };

static enum likeness likeness_of(struct bxc_bytes cell)
{
    struct bxc_target target;
    struct bxc_error ignored;
    char text[sizeof target.place] = "";

    cell = bxc_trim(cell);
    if (cell.size == 0 || cell.size >= sizeof text)
        return NO_TARGET;
    memcpy(text, cell.data, cell.size);
    if (bxc_target_parse(text, 0, &target, &ignored) != BXC_OK)
        return NO_TARGET;

    bool is_ip = target.place[strspn(target.place, "0123456789.")] == '\0';
    bool is_port = target.kind == BXC_TARGET_SERIAL &&
                   (strncmp(text, "/dev/", 5) == 0 || strchr(text, '/') == nullptr) &&
                   text[0] != '.';
    return is_ip || target.port != 0 || is_port ? PLAIN_TARGET : POSSIBLE_TARGET;
}

/* A line at either end of the cell is only part of a row, so its target may be in any place. */
static bool looks_like_sign(struct bxc_bytes line, char separator,
                            const struct bxc_fleet_header *header)
{
    size_t cell_count = 1;

    for (size_t i = 0; i < line.size; i++)
        cell_count += line.data[i] == (uint8_t)separator;
    for (size_t column = 0; line.size > 0; column++) {
        enum likeness likeness = likeness_of(take_until(&line, separator));

        if (likeness == PLAIN_TARGET ||
            (likeness == POSSIBLE_TARGET && column == header->columns[BXC_ROLE_TARGET] &&
             cell_count >= header->row->count))
            return true;
    }
    return false;
}

enum bxc_status bxc_check_swallowed_signs(const struct bxc_table *table,
                                          const struct bxc_fleet_header *header,
                                          const struct bxc_row *row, struct bxc_error *error)
{
    /* A whole row inside quotes is one cell, and could pass for a comment. */
    if (!row->spans_lines && row->width > 1)
        return BXC_OK;
    for (size_t i = 0; i < row->count; i++) {
        if (strchr(row->cells[i], table->separator) == nullptr &&
            strchr(row->cells[i], '\n') == nullptr)
            continue;
        for (struct bxc_bytes rest = bxc_bytes_of(row->cells[i]); rest.size > 0;) {
            struct bxc_bytes line = take_until(&rest, '\n');

            /* An address alone on its line is a note, unless a tab beside it was trimmed away. */
            bool has_cells = table->separator == '\t' ||
                             memchr(line.data, table->separator, line.size) != nullptr;
            if (has_cells && looks_like_sign(line, table->separator, header))
                return BXC_FAIL(error, BXC_BAD_INPUT,
                                "a quoted cell runs on over '%.*s', which looks like a sign of its "
                                "own; is a closing quote missing?",
                                (int)BXC_MIN(line.size, 100), (const char *)line.data);
        }
    }
    return BXC_OK;
}
