#include "compiler/counters.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/message.h"
#include "compiler/mentions.h"

static const struct bxc_word step_words[] = {{"since", 1}, {"until", -1}, {}};

/* Finds where a counter stands in anything that is settled once, at compile time. */
static void check_uses(struct bxc_pass *pass, const struct bxc_node *block, bool in_live,
                       const char *name)
{
    for (const struct bxc_node *node = block->children; node != nullptr; node = node->next) {
        struct bxc_node alone = *node;

        if (!node->has_variables || bxc_pass_stopped(pass))
            continue;
        alone.children = nullptr;
        if (!(in_live && (bxc_node_is_text(node) || node->clauses != nullptr)) &&
            bxc_node_mentions(&alone, name) != BXC_UNMENTIONED)
            bxc_error_at(pass->diagnostics, bxc_node_value_place(node),
                         "'%s' is a counter, which changes every day, so only the text and the "
                         "conditions of a live area can use it",
                         name);
        check_uses(pass, node, in_live || strcmp(node->keyword, "live") == 0, name);
    }
}

static bool read_date(struct bxc_pass *pass, const struct bxc_argument *argument,
                      struct bxc_counter *counter)
{
    const char *text = bxc_pass_expand(pass, argument);
    struct bxc_date today = pass->options->today;
    struct bxc_date date;
    struct bxc_error error;

    if (text == nullptr)
        return false;
    if (bxc_parse_date(text, &date, &error) != BXC_OK)
        return bxc_error_at(pass->diagnostics, argument->place, "%s", error.message);
    counter->day = bxc_date_days(date);
    if (bxc_date_valid(today) && (bxc_date_days(today) - counter->day) * counter->step < 0)
        bxc_warn_at(pass->diagnostics, BXC_WARN_EXPIRED, argument->place,
                    counter->step > 0 ? N_("this date is yet to come, so ${%s} is below zero")
                                      : N_("this date has passed, so ${%s} is below zero"),
                    counter->name);
    return true;
}

/* counter: "counter" name ( "since" | "until" ) date */
static bool read_counter(struct bxc_pass *pass, const struct bxc_node *node,
                         struct bxc_counter *counter)
{
    const struct bxc_argument *first = node->arguments;
    char name[BXC_VARIABLE_NAME_MAX_BYTES + 1];
    struct bxc_error error;
    int step;

    if (bxc_node_argument_count(node) != 3)
        return bxc_error_at(pass->diagnostics, bxc_node_value_place(node),
                            "expected a name, 'since' or 'until', and a date, as in: counter safe "
                            "since 2026-03-01");

    const char *problem = bxc_variable_name_parse(bxc_bytes_of(first->text), name);
    if (problem != nullptr)
        return bxc_error_at(pass->diagnostics, first->place, "%s", problem);
    if (bxc_word_parse(step_words, first->next->text, &step, &error) != BXC_OK)
        return bxc_error_at(pass->diagnostics, first->next->place, "%s", error.message);
    counter->name = (const char *)bxc_source_share(pass->source, bxc_bytes_of(name)).data;
    counter->step = step;
    check_uses(pass, &pass->source->root, false, name);
    return counter->name != nullptr &&
           bxc_pass_claim(pass, bxc_arena_message(&pass->scratch, "counter '%s'", name), node) &&
           read_date(pass, first->next->next, counter);
}

struct bxc_counters bxc_compile_counters(struct bxc_pass *pass)
{
    struct bxc_counter items[BXC_MAX_COUNTERS];
    size_t count = 0;

    for (const struct bxc_node *node = bxc_node_first(pass->root, "counter");
         node != nullptr && !bxc_pass_stopped(pass); node = bxc_node_next(node)) {
        if (count == BXC_MAX_COUNTERS) {
            bxc_error_at(pass->diagnostics, node->place, "too many counters: the limit is %d",
                         BXC_MAX_COUNTERS);
            break;
        }
        count += node->arguments != nullptr && read_counter(pass, node, &items[count]);
    }

    struct bxc_bytes shared = bxc_source_share(
        pass->source, (struct bxc_bytes){(const uint8_t *)items, count * sizeof *items});
    return (struct bxc_counters){(const void *)shared.data, shared.size / sizeof *items};
}

const char *bxc_counters_find(struct bxc_counters counters, const char *name)
{
    for (size_t i = 0; i < counters.count; i++) {
        if (strcmp(counters.items[i].name, name) == 0)
            return counters.items[i].name;
    }
    return nullptr;
}

const struct bxc_variables *bxc_counters_count(struct bxc_counters counters, struct bxc_date today,
                                               const struct bxc_variables *outer,
                                               struct bxc_counts *counts)
{
    for (size_t i = 0; i < counters.count; i++) {
        const struct bxc_counter *counter = &counters.items[i];

        counts->items[i] = (struct bxc_variable){counter->name, nullptr};
        if (!bxc_date_valid(today))
            continue;
        snprintf(counts->texts[i], sizeof counts->texts[i], "%" PRId32,
                 (bxc_date_days(today) - counter->day) * counter->step);
        counts->items[i].value = counts->texts[i];
    }
    counts->variables = (struct bxc_variables){counts->items, counters.count, outer};
    return &counts->variables;
}
