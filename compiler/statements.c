/* Reading a block's statements and their arguments. */
#include <string.h>

#include "base/message.h"
#include "compiler/lexer.h"
#include "compiler/pass.h"

enum { MOST_PROPERTIES = 40 }; /* in a block's tables together */

/* ---- Arguments */

static enum bxc_status put_segment(const struct bxc_pass *pass, const struct bxc_segment *segment,
                                   struct bxc_buffer *out, struct bxc_error *error)
{
    struct bxc_bytes text = segment->text;

    if (segment->problem != nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s", segment->problem);
    if (segment->width > 0 || segment->rounds)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "a value has a width or decimals only in 'text' and 'speak'");
    if (segment->name[0] != '\0' && !bxc_segment_value(segment, pass->options->variables, &text))
        return bxc_variable_missing(pass->options->variables, segment->name, error);
    if (out->size + text.size > BXC_ARGUMENT_MAX_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "too long: the limit here is %d bytes",
                        BXC_ARGUMENT_MAX_BYTES);
    bxc_put_bytes(out, text);
    return BXC_OK;
}

/* The arguments from `first` up to `end`. */
static const char *expand(struct bxc_pass *pass, const struct bxc_argument *first,
                          const struct bxc_argument *end)
{
    struct bxc_buffer text = {};
    struct bxc_segment segment;
    struct bxc_error error;
    bool sound = true;

    if (first != nullptr && first->next == end && strpbrk(first->text, "$\\") == nullptr)
        return first->text;
    for (const struct bxc_argument *at = first; at != end && sound; at = at->next) {
        if (at != first)
            bxc_put_u8(&text, ' ');
        for (struct bxc_bytes rest = bxc_bytes_of(at->text);
             sound && bxc_template_next(&rest, false, &segment);) {
            if (put_segment(pass, &segment, &text, &error) != BXC_OK)
                sound = bxc_error_at(pass->diagnostics, at->place, "%s", error.message);
        }
    }

    const char *copy = sound ? bxc_arena_text(&pass->scratch, bxc_buffer_bytes(&text)) : nullptr;
    bxc_source_release(pass->source, &text);
    return copy;
}

const char *bxc_pass_expand(struct bxc_pass *pass, const struct bxc_argument *argument)
{
    return expand(pass, argument, argument->next);
}

const char *bxc_pass_value(struct bxc_pass *pass, const struct bxc_node *node)
{
    return expand(pass, node->arguments, nullptr);
}

/* Full-width characters in a variable's value read as they would have in the source. */
static const char *folded(struct bxc_pass *pass, const char *text)
{
    return text != nullptr ? bxc_word_fold(&pass->scratch, bxc_bytes_of(text)) : nullptr;
}

bool bxc_pass_word(struct bxc_pass *pass, const struct bxc_node *block, const char *keyword,
                   const struct bxc_word *words, int *value)
{
    const struct bxc_node *node = bxc_node_first(block, keyword);
    const char *text = node != nullptr && node->arguments != nullptr
                           ? folded(pass, bxc_pass_value(pass, node))
                           : nullptr;
    struct bxc_error error;

    return text != nullptr &&
           (bxc_word_parse(words, text, value, &error) == BXC_OK ||
            bxc_error_at(pass->diagnostics, bxc_node_value_place(node), "%s", error.message));
}

bool bxc_pass_name(struct bxc_pass *pass, const struct bxc_argument *argument,
                   enum bxc_file_kind kind, const char *expected, struct bxc_name *name)
{
    const char *text = folded(pass, bxc_pass_expand(pass, argument));
    struct bxc_error error;

    if (text == nullptr)
        return false;
    if (bxc_name_parse(text, name, &error) == BXC_OK && bxc_name_kind(*name) == kind)
        return true;
    return bxc_error_at(
        pass->diagnostics, argument->place, "expected %s, not '%.60s'%s", expected, text,
        kind == BXC_FILE_FONT && text[0] == '0' ? _("; it begins with the letter O") : "");
}

bool bxc_pass_sole_name(struct bxc_pass *pass, const struct bxc_node *node, enum bxc_file_kind kind,
                        const char *expected, struct bxc_name *name)
{
    if (node->arguments == nullptr || node->arguments->next != nullptr)
        return bxc_error_at(pass->diagnostics, bxc_node_value_place(node), "'%s' takes %s",
                            node->keyword, expected);
    return bxc_pass_name(pass, node->arguments, kind, expected, name);
}

static bool fail_twice(struct bxc_pass *pass, const char *description, const struct bxc_node *node,
                       const struct bxc_node *first)
{
    return bxc_error_at(pass->diagnostics, node->place, "%s is given twice; the first is at %s:%zu",
                        description, first->place.file->path, bxc_place_line(first->place));
}

bool bxc_pass_claim(struct bxc_pass *pass, const char *description, const struct bxc_node *node)
{
    if (description == nullptr)
        return false;

    const struct bxc_node *owner = bxc_map_get(&pass->claims, bxc_bytes_of(description));
    if (owner != nullptr)
        return fail_twice(pass, description, node, owner);
    pass->scratch.failed |= !bxc_map_put(&pass->claims, bxc_bytes_of(description), (void *)node);
    return true;
}

/* ---- Blocks */

/* The rows of a block's tables, each with the first statement that it has met. */
struct rows {
    const struct bxc_property *properties[MOST_PROPERTIES];
    const struct bxc_node *given[MOST_PROPERTIES];
    size_t count;
};

static void add_rows(struct rows *rows, const struct bxc_property *table)
{
    for (; table != nullptr && table->name != nullptr && rows->count < MOST_PROPERTIES; table++)
        rows->properties[rows->count++] = table;
}

/* The row's number, or the count. */
static size_t find_row(const struct rows *rows, const char *keyword)
{
    size_t i = 0;

    while (i < rows->count && (rows->properties[i]->name[0] != keyword[0] ||
                               strcmp(rows->properties[i]->name, keyword) != 0))
        i++;
    return i;
}

static bool fail_unknown(struct bxc_pass *pass, const struct bxc_node *block,
                         const struct rows *rows, const struct bxc_node *node)
{
    struct bxc_suggestion suggestion = {.typed = node->keyword};
    struct bxc_word names[MOST_PROPERTIES + 1] = {};
    struct bxc_buffer list = {};

    for (size_t i = 0; i < rows->count; i++) {
        names[i] = (struct bxc_word){rows->properties[i]->name, (int)i};
        bxc_suggestion_offer(&suggestion, names[i].name);
    }
    if (node->is_block)
        bxc_suggestion_offer(&suggestion, "when");
    if (suggestion.best != nullptr) {
        bxc_put_message(&list, "did you mean '%s'?", suggestion.best);
    } else {
        bxc_put_text(&list, _("it takes "));
        bxc_put_words(&list, names);
    }
    bxc_error_at(pass->diagnostics, node->place, "unknown keyword '%.60s' in this %s; %s",
                 node->keyword, block->keyword, bxc_buffer_text(&list));
    bxc_buffer_clear(&list);
    return false;
}

/* Finds `size 8x16 from "X"`, where a semicolon was left out. */
static bool check_run_on(struct bxc_pass *pass, const struct rows *rows,
                         const struct bxc_node *node)
{
    for (const struct bxc_argument *at = node->arguments; at != nullptr; at = at->next) {
        if (at != node->arguments && !at->quoted && find_row(rows, at->text) < rows->count)
            return bxc_error_at(pass->diagnostics, at->place,
                                "'%s' begins a statement: put ';' or a new line before it",
                                at->text);
    }
    return true;
}

static bool check_form(struct bxc_pass *pass, const struct bxc_property *property,
                       const struct bxc_node *node)
{
    if (property->is_block && !node->is_block)
        return bxc_error_at(pass->diagnostics, node->place, "'%s' needs a block, as in: %s %s",
                            property->name, property->name, property->example);
    if (!property->is_block && node->is_block && !property->may_have_block)
        return bxc_error_at(pass->diagnostics, node->place, "'%s' takes no block", property->name);
    if (!property->is_block && node->arguments == nullptr && property->example != nullptr)
        return bxc_error_at(pass->diagnostics, node->place, "'%s' needs a value, as in: %s %s",
                            property->name, property->name, property->example);
    return true;
}

bool bxc_pass_store(struct bxc_pass *pass, const struct bxc_property *property,
                    const struct bxc_node *node, void *object)
{
    const char *text = node->arguments != nullptr ? bxc_pass_value(pass, node) : "on";
    struct bxc_error error;

    if (node->has_variables && property->type != BXC_PROPERTY_LABEL)
        text = folded(pass, text);
    return text != nullptr &&
           (bxc_property_parse(property, text, object, &error) == BXC_OK ||
            bxc_error_at(pass->diagnostics, bxc_node_value_place(node), "%s", error.message));
}

static bool read_statement(struct bxc_pass *pass, const struct bxc_node *block, struct rows *rows,
                           const struct bxc_node *node, void *object)
{
    size_t row = find_row(rows, node->keyword);

    if (row == rows->count)
        return fail_unknown(pass, block, rows, node);

    const struct bxc_property *property = rows->properties[row];
    if (rows->given[row] != nullptr && !property->repeats)
        return fail_twice(pass, property->name, node, rows->given[row]);
    rows->given[row] = node;
    return check_form(pass, property, node) && check_run_on(pass, rows, node) &&
           (property->type == BXC_PROPERTY_OWN || bxc_pass_store(pass, property, node, object));
}

bool bxc_pass_read_block(struct bxc_pass *pass, const struct bxc_node *block,
                         const struct bxc_property *table, const struct bxc_property *more,
                         void *object)
{
    struct rows rows = {};
    bool sound = !block->damaged;

    add_rows(&rows, table);
    add_rows(&rows, more);
    for (const struct bxc_node *node = block->children; node != nullptr; node = node->next) {
        if (bxc_pass_stopped(pass))
            return false;
        sound &= read_statement(pass, block, &rows, node, object);
    }
    return sound;
}

struct bxc_allowance bxc_pass_allow(struct bxc_pass *pass, const struct bxc_node *block)
{
    struct bxc_allowance earlier;

    memcpy(earlier.silenced, pass->diagnostics->silenced, sizeof earlier.silenced);
    for (const struct bxc_node *node = bxc_node_first(block, "allow"); node != nullptr;
         node = bxc_node_next(node)) {
        for (const struct bxc_argument *at = node->arguments;
             at != nullptr && !bxc_pass_stopped(pass); at = at->next) {
            struct bxc_error error;
            int warning;

            if (bxc_word_parse(bxc_warning_words, at->text, &warning, &error) == BXC_OK)
                pass->diagnostics->silenced[warning] = true;
            else
                bxc_error_at(pass->diagnostics, at->place, "%s", error.message);
        }
    }
    return earlier;
}

void bxc_pass_restore(struct bxc_pass *pass, struct bxc_allowance earlier)
{
    memcpy(pass->diagnostics->silenced, earlier.silenced, sizeof earlier.silenced);
}
