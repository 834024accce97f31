#include "compiler/template.h"

#include <string.h>

#include "base/scan.h"
#include "base/unicode.h"
#include "base/words.h"
#include "compiler/decimal.h"

static bool has_pair(struct bxc_bytes text, size_t offset, const char pair[2])
{
    return offset + 1 < text.size && text.data[offset] == (uint8_t)pair[0] &&
           text.data[offset + 1] == (uint8_t)pair[1];
}

/* format: [ [ "<" | ">" | "0" ] digits ] [ "." digit ], with at least one of the two */
static bool parse_format(struct bxc_bytes text, struct bxc_segment *segment)
{
    struct bxc_scan scan = {text, 0};
    uint64_t number;

    if (bxc_scan_text(&scan, "<"))
        segment->padding = BXC_PAD_AFTER;
    else if (!bxc_scan_text(&scan, ">") && bxc_scan_text(&scan, "0"))
        segment->padding = BXC_PAD_ZEROS;
    if (bxc_scan_digits(&scan, 10, &number) > 0 && number <= BXC_VALUE_MAX_WIDTH)
        segment->width = (size_t)number;
    if (segment->width == 0 && scan.offset > 0)
        return false;
    if (bxc_scan_text(&scan, ".")) {
        if (bxc_scan_digits(&scan, 10, &number) == 0 || number > BXC_MAX_DECIMALS)
            return false;
        segment->rounds = true;
        segment->decimals = (int)number;
    }
    return scan.offset > 0 && bxc_scan_ended(&scan);
}

/* Takes what follows the first `mark` off the text, and says whether there was one. */
static bool split_off(struct bxc_bytes *text, const char *mark, struct bxc_bytes *after)
{
    for (struct bxc_scan scan = {*text, 0}; scan.offset < text->size;) {
        size_t end = scan.offset;
        uint32_t character;

        if (bxc_scan_text(&scan, mark)) {
            *after = bxc_bytes_from(*text, scan.offset);
            text->size = end;
            return true;
        }
        bxc_utf8_next(*text, &scan.offset, &character);
    }
    return false;
}

static bool has_any(struct bxc_bytes text, const char *characters)
{
    for (size_t i = 0; i < text.size; i++) {
        if (strchr(characters, text.data[i]) != nullptr)
            return true;
    }
    return false;
}

const char *bxc_variable_name_parse(struct bxc_bytes text, char *name)
{
    text = bxc_trim(text);
    if (text.size == 0 || text.size > BXC_VARIABLE_NAME_MAX_BYTES)
        return _("expected a name of 1 to 63 bytes, as in ${name}");
    if (has_any(text, "${\\\"="))
        return _("a variable's name cannot hold $, {, \\, = or a quote");
    for (size_t i = 0; i < text.size; i++) {
        uint8_t byte = text.data[i];

        name[i] = (char)(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
    }
    name[text.size] = '\0';
    return nullptr;
}

/* variable: "${" name [ ":" format ] [ "|" default ] "}". Returns its problem or null. */
static const char *parse_variable(struct bxc_bytes inside, struct bxc_segment *segment)
{
    struct bxc_bytes format;

    segment->has_default = split_off(&inside, "|", &segment->default_text);

    bool has_format = split_off(&inside, ":", &format);
    const char *problem = bxc_variable_name_parse(inside, segment->name);
    if (problem != nullptr)
        return problem;
    if (has_format && !parse_format(format, segment))
        return _("expected a width from 1 to 255 or up to 9 decimals, as in ${kg:6}, ${kg:<6}, "
                 "${kg:06}, ${kg:6.1} or ${kg:.1}");
    if (has_any(segment->default_text, "{\\"))
        return _("a default is plain text, with no escape or variable; 'when NAME missing' can do "
                 "more");
    if (segment->default_text.size > BXC_DEFAULT_MAX_BYTES)
        return _("a default is at most 255 bytes");
    return nullptr;
}

static size_t take_variable(struct bxc_bytes text, struct bxc_segment *segment)
{
    const uint8_t *brace = memchr(text.data, '}', text.size);
    size_t size = brace != nullptr ? (size_t)(brace - text.data) + 1 : text.size;

    segment->text = bxc_bytes_slice(text, 0, size);
    segment->problem = brace != nullptr
                           ? parse_variable(bxc_bytes_slice(text, 2, size - 3), segment)
                           : _("this ${ is never closed");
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
    *segment = (struct bxc_segment){};
    *rest =
        bxc_bytes_from(*rest, has_pair(*rest, 0, "${") ? take_variable(*rest, segment)
                                                       : take_literal(*rest, card_text, segment));
    return true;
}

bool bxc_value_is_blank(const char *value)
{
    return value == nullptr || bxc_trim(bxc_bytes_of(value)).size == 0;
}

bool bxc_segment_value(const struct bxc_segment *segment, const struct bxc_variables *variables,
                       struct bxc_bytes *value)
{
    const char *given = bxc_variables_get(variables, segment->name);

    if (segment->has_default && bxc_value_is_blank(given))
        *value = segment->default_text;
    else if (given != nullptr)
        *value = bxc_bytes_of(given);
    return given != nullptr || segment->has_default;
}

const char *bxc_variable_like(const struct bxc_variables *variables, const char *name)
{
    struct bxc_suggestion suggestion = {.typed = name};

    for (; variables != nullptr; variables = variables->outer) {
        for (size_t i = 0; i < variables->count; i++)
            bxc_suggestion_offer(&suggestion, variables->items[i].name);
    }
    return suggestion.best;
}

enum bxc_status bxc_variable_missing(const struct bxc_variables *variables, const char *name,
                                     struct bxc_error *error)
{
    bxc_error_set(error, BXC_BAD_INPUT,
                  "${%s} has no value: give it one with -D %s=... or a fleet column", name, name);
    return bxc_error_suggest(
        error, &(struct bxc_suggestion){name, .best = bxc_variable_like(variables, name)});
}
