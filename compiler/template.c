#include "compiler/template.h"

#include <string.h>

#include "base/scan.h"
#include "base/unicode.h"
#include "base/words.h"

static bool has_pair(struct bxc_bytes text, size_t offset, const char pair[2])
{
    return offset + 1 < text.size && text.data[offset] == (uint8_t)pair[0] &&
           text.data[offset + 1] == (uint8_t)pair[1];
}

/* width: [ "<" | ">" | "0" ] digits */
static bool parse_width(struct bxc_scan *scan, struct bxc_segment *segment)
{
    uint64_t width;

    if (bxc_scan_text(scan, "<"))
        segment->padding = BXC_PAD_AFTER;
    else if (!bxc_scan_text(scan, ">") && bxc_scan_text(scan, "0"))
        segment->padding = BXC_PAD_ZEROS;
    if (bxc_scan_digits(scan, 10, &width) == 0 || !bxc_scan_ended(scan) || width < 1 ||
        width > BXC_VALUE_MAX_WIDTH)
        return false;
    segment->width = (size_t)width;
    return true;
}

/* Reads what stands between the braces, and returns its problem or NULL. */
static const char *parse_variable(struct bxc_bytes inside, struct bxc_segment *segment)
{
    struct bxc_scan scan = {inside, 0};
    size_t name_end = 0;
    bool has_width = false;

    while (scan.offset < inside.size && !has_width) {
        uint32_t character;

        has_width = bxc_scan_text(&scan, ":");
        if (!has_width) {
            bxc_utf8_next(inside, &scan.offset, &character);
            name_end = scan.offset;
        }
    }

    struct bxc_bytes name = bxc_trim(bxc_bytes_slice(inside, 0, name_end));
    if (name.size == 0 || name.size > BXC_VARIABLE_NAME_MAX_BYTES)
        return "expected a name of 1 to 63 bytes, as in ${name}";
    for (size_t i = 0; i < name.size; i++) {
        uint8_t byte = name.data[i];

        if (strchr("${\\\"=", byte) != NULL)
            return "a variable's name cannot hold $, {, \\, = or a quote";
        segment->name[i] = (char)(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
    }
    if (has_width && !parse_width(&scan, segment))
        return "expected a width from 1 to 255, as in ${kg:6}, ${kg:<6} or ${kg:06}";
    return NULL;
}

static size_t take_variable(struct bxc_bytes text, struct bxc_segment *segment)
{
    const uint8_t *brace = memchr(text.data, '}', text.size);
    size_t size = brace != NULL ? (size_t)(brace - text.data) + 1 : text.size;

    segment->text = bxc_bytes_slice(text, 0, size);
    segment->problem = brace != NULL ? parse_variable(bxc_bytes_slice(text, 2, size - 3), segment)
                                     : "this ${ is never closed";
    return size;
}

static bool is_quoted(struct bxc_bytes text, size_t offset, bool card_text)
{
    return has_pair(text, offset, "\\\"") || (card_text && has_pair(text, offset, "\\$"));
}

static size_t take_literal(struct bxc_bytes text, bool card_text, struct bxc_segment *segment)
{
    size_t start = is_quoted(text, 0, card_text) ? 1 : 0;
    size_t end = 2 * start;

    while (end < text.size && !has_pair(text, end, "${") && !is_quoted(text, end, card_text))
        end += has_pair(text, end, "\\\\") ? 2 : 1;
    segment->text = bxc_bytes_slice(text, start, end - start);
    return end;
}

bool bxc_template_next(struct bxc_bytes *rest, bool card_text, struct bxc_segment *segment)
{
    if (rest->size == 0)
        return false;
    *segment = (struct bxc_segment){0};
    *rest =
        bxc_bytes_from(*rest, has_pair(*rest, 0, "${") ? take_variable(*rest, segment)
                                                       : take_literal(*rest, card_text, segment));
    return true;
}

enum bxc_status bxc_variable_missing(const struct bxc_variables *variables, const char *name,
                                     struct bxc_error *error)
{
    struct bxc_suggestion suggestion = {.typed = name};

    for (; variables != NULL; variables = variables->outer) {
        for (size_t i = 0; i < variables->count; i++)
            bxc_suggestion_offer(&suggestion, variables->items[i].name);
    }
    bxc_error_set(error, BXC_BAD_INPUT,
                  "${%s} has no value: give it one with -D %s=... or a fleet column", name, name);
    return bxc_error_suggest(error, &suggestion);
}
