#include "compiler/condition.h"

#include <string.h>

#include "base/unicode.h"
#include "compiler/decimal.h"
#include "compiler/template.h"

enum {
    DIFFERENT = BXC_TEST_LESS | BXC_TEST_GREATER | BXC_TEST_UNLIKE,
    AT_MOST = BXC_TEST_LESS | BXC_TEST_EQUAL,
    AT_LEAST = BXC_TEST_GREATER | BXC_TEST_EQUAL,
};

/* The longer spellings come first, so that "<=" is not read as "<". */
static const struct bxc_word operators[] = {
    {"<=", AT_MOST},       {">=", AT_LEAST},     {"!=", DIFFERENT},       {"==", BXC_TEST_EQUAL},
    {"<>", DIFFERENT},     {"≤", AT_MOST},       {"≥", AT_LEAST},         {"≠", DIFFERENT},
    {"=", BXC_TEST_EQUAL}, {"<", BXC_TEST_LESS}, {">", BXC_TEST_GREATER}, {},
};

/* ---- Parsing */

/* The lexer ends a word only at a space, so "free<=0" is split here. */
struct splitter {
    struct bxc_arena *arena;
    struct bxc_diagnostics *diagnostics;
    const struct bxc_argument *argument; /* or null at the end */
    size_t offset;
    struct bxc_place place; /* of the latest token */
};

static const struct bxc_word *operator_at(const char *text)
{
    for (const struct bxc_word *word = operators; word->name != nullptr; word++) {
        if (strncmp(text, word->name, strlen(word->name)) == 0)
            return word;
    }
    return nullptr;
}

static size_t token_size(const char *text)
{
    const struct bxc_word *word = operator_at(text);
    size_t size = 0;

    if (word != nullptr)
        return strlen(word->name);
    while (text[size] != '\0' && operator_at(text + size) == nullptr)
        size += strncmp(text + size, "${", 2) == 0 ? strcspn(text + size, "}") : 1;
    return size;
}

/* The next token as an argument of its own; null at the end, or with no memory. */
static const struct bxc_argument *take(struct splitter *splitter)
{
    const struct bxc_argument *whole = splitter->argument;
    struct bxc_argument *token =
        whole != nullptr ? bxc_arena_alloc(splitter->arena, 1, sizeof *token) : nullptr;

    if (token == nullptr)
        return nullptr;

    const char *text = whole->text + splitter->offset;
    size_t size = whole->quoted ? strlen(text) : token_size(text);
    *token = *whole;
    token->next = nullptr;
    token->text = bxc_arena_text(splitter->arena, (struct bxc_bytes){(const uint8_t *)text, size});
    /* Unless full-width characters were folded, the word lines up with the file. */
    if (strlen(whole->text) == whole->place.size) {
        token->place.offset += (uint32_t)splitter->offset;
        token->place.size = (uint32_t)size;
    }
    splitter->place = token->place;
    splitter->offset += size;
    if (text[size] == '\0') {
        splitter->argument = whole->next;
        splitter->offset = 0;
    }
    return token->text != nullptr ? token : nullptr;
}

static bool is_word(const struct bxc_argument *token, const char *word)
{
    return token != nullptr && !token->quoted && bxc_same_word(token->text, word);
}

static const struct bxc_word *as_operator(const struct bxc_argument *token)
{
    return token != nullptr && !token->quoted ? operator_at(token->text) : nullptr;
}

static bool expected(const struct splitter *splitter, const char *what)
{
    return bxc_error_at(splitter->diagnostics, splitter->place, "expected %s", what);
}

static bool parse_name(struct splitter *splitter, struct bxc_clause *clause)
{
    const struct bxc_argument *token = take(splitter);
    char name[BXC_VARIABLE_NAME_MAX_BYTES + 1] = "";
    struct bxc_decimal number;

    if (token == nullptr || as_operator(token) != nullptr)
        return expected(splitter, _("a condition, as in: when free < 10 { color yellow }"));
    if (strstr(token->text, "${") != nullptr)
        return expected(splitter, _("the variable's name alone, with no ${}"));
    if (!token->quoted && bxc_decimal_parse(bxc_bytes_of(token->text), &number) &&
        number.unit.size == 0)
        return expected(splitter, _("the variable's name first, and then the number"));

    const char *problem = bxc_variable_name_parse(bxc_bytes_of(token->text), name);
    if (problem != nullptr)
        return bxc_error_at(splitter->diagnostics, token->place, "%s", problem);
    clause->name = bxc_arena_text(splitter->arena, bxc_bytes_of(name));
    clause->place = token->place;
    return clause->name != nullptr;
}

/* clause: name ( operator value | "missing" ) */
static bool parse_clause(struct splitter *splitter, struct bxc_clause *clause)
{
    if (!parse_name(splitter, clause))
        return false;

    const struct bxc_argument *token = take(splitter);
    const struct bxc_word *comparison = as_operator(token);
    if (is_word(token, "missing")) {
        clause->test = BXC_TEST_MISSING;
        return true;
    }
    if (comparison == nullptr)
        return expected(splitter, _("=, !=, <, <=, >, >= or 'missing' after the name"));
    clause->test = (unsigned)comparison->value;
    clause->argument = take(splitter);
    if (clause->argument == nullptr || as_operator(clause->argument) != nullptr)
        return expected(splitter, _("a value to compare with, as in: free <= 0"));
    return true;
}

/* condition: clause { "and" clause } */
bool bxc_condition_parse(struct bxc_node *when, struct bxc_arena *arena,
                         struct bxc_diagnostics *diagnostics)
{
    struct splitter splitter = {arena, diagnostics, when->arguments, .place = when->place};
    const struct bxc_argument *token;
    struct bxc_clause **tail = &when->clauses;
    size_t count = 0;

    do {
        if (count++ == BXC_CONDITION_MAX_CLAUSES)
            return bxc_error_at(diagnostics, splitter.place,
                                "too many comparisons: the limit for a condition is %d",
                                BXC_CONDITION_MAX_CLAUSES);
        *tail = bxc_arena_alloc(arena, 1, sizeof **tail);
        if (*tail == nullptr || !parse_clause(&splitter, *tail))
            return false;
        tail = &(*tail)->next;
        token = take(&splitter);
    } while (is_word(token, "and"));
    if (is_word(token, "or") || is_word(token, "||"))
        return expected(&splitter,
                        _("'and' or '{'; there is no 'or', so give each case its own 'when'"));
    if (token != nullptr)
        return expected(&splitter, _("'and' or '{'; a value with spaces goes in quotes"));
    return when->is_block ||
           expected(&splitter, _("a block after the condition: when ... { ... }"));
}

/* ---- Testing */

static bool is_number(const char *text, struct bxc_decimal *number)
{
    return bxc_decimal_parse(bxc_bytes_of(text), number) && number->unit.size == 0;
}

static enum bxc_test outcome_of(int order)
{
    if (order == 0)
        return BXC_TEST_EQUAL;
    return order < 0 ? BXC_TEST_LESS : BXC_TEST_GREATER;
}

static enum bxc_test compare(const char *value, const char *constant)
{
    struct bxc_decimal numbers[2];
    bool is_value_number = is_number(value, &numbers[0]);

    /* By their letters, "###" and "-" would be at most 0, and a broken counter would say "full". */
    if (is_value_number != is_number(constant, &numbers[1]))
        return BXC_TEST_UNLIKE;
    if (is_value_number)
        return outcome_of(bxc_decimal_compare(&numbers[0], &numbers[1]));

    struct bxc_bytes left = bxc_trim(bxc_bytes_of(value));
    struct bxc_bytes right = bxc_trim(bxc_bytes_of(constant));
    size_t common = BXC_MIN(left.size, right.size);
    int order = common > 0 ? memcmp(left.data, right.data, common) : 0;
    return outcome_of(order != 0 ? order : (left.size > common) - (right.size > common));
}

enum bxc_test bxc_clause_outcome(const struct bxc_clause *clause, const char *value)
{
    /* An empty cell or a JSON null is no value, unless emptiness is the very thing asked about. */
    bool asks_for_blank = clause->constant != nullptr && bxc_value_is_blank(clause->constant);

    if (value == nullptr || (bxc_value_is_blank(value) && !asks_for_blank))
        return BXC_TEST_MISSING;
    return clause->constant != nullptr ? compare(value, clause->constant) : BXC_TEST_UNLIKE;
}

bool bxc_clause_is_baffled(const struct bxc_clause *clause, enum bxc_test outcome)
{
    return outcome == BXC_TEST_UNLIKE && clause->test != DIFFERENT &&
           (clause->test & (BXC_TEST_LESS | BXC_TEST_GREATER));
}

/* ---- Reasoning */

/* The outcomes that `b` could have for the values that pass `a`. */
static unsigned outcomes_given(const struct bxc_clause *a, const struct bxc_clause *b)
{
    enum { ANY = DIFFERENT | BXC_TEST_EQUAL | BXC_TEST_MISSING };

    if (strcmp(a->name, b->name) != 0)
        return ANY;
    if (a->test == BXC_TEST_MISSING)
        return bxc_clause_outcome(b, nullptr) | bxc_clause_outcome(b, "");
    if (bxc_value_is_blank(a->constant))
        return a->constant == b->constant ? a->test : ANY;

    unsigned outcome = bxc_clause_outcome(b, a->constant);
    if (outcome == BXC_TEST_EQUAL)
        return a->test;
    if (a->test == BXC_TEST_EQUAL || b->test == BXC_TEST_MISSING)
        return outcome;
    /* All that is below a constant is below any larger one too, and likewise above. */
    return (a->test & ~(unsigned)BXC_TEST_EQUAL) == outcome ? outcome : DIFFERENT | BXC_TEST_EQUAL;
}

static unsigned outcomes_given_all(const struct bxc_clause *list, const struct bxc_clause *clause)
{
    unsigned outcomes = ~0U;

    for (; list != nullptr; list = list->next)
        outcomes &= outcomes_given(list, clause);
    return outcomes;
}

bool bxc_conditions_conflict(const struct bxc_clause *a, const struct bxc_clause *b)
{
    while (b != nullptr && (outcomes_given_all(a, b) & b->test))
        b = b->next;
    return b != nullptr;
}

bool bxc_condition_implies(const struct bxc_clause *a, const struct bxc_clause *b)
{
    while (b != nullptr && !(outcomes_given_all(a, b) & ~b->test))
        b = b->next;
    return b == nullptr;
}
