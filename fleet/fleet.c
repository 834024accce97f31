#include "fleet/fleet.h"

#include <ctype.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/message.h"
#include "base/parse.h"
#include "base/words.h"
#include "fleet/sheet/table.h"
#include "formats/frame.h"

enum { NAME_MAX_BYTES = 300, LAST_TCP_ADDRESS = 0xDFFF };

void bxc_fleet_clear(struct bxc_fleet *fleet)
{
    bxc_map_clear(&fleet->names);
    bxc_map_clear(&fleet->lines);
    bxc_map_clear(&fleet->cards);
    bxc_arena_clear(&fleet->arena);
    *fleet = (struct bxc_fleet){};
}

bool bxc_address_is_for_tcp(unsigned address)
{
    return address >= BXC_ADDRESS_HOST && address <= LAST_TCP_ADDRESS;
}

enum bxc_status bxc_address_parse(const char *text, uint16_t *address, struct bxc_error *error)
{
    static const struct bxc_word broadcasts[] = {
        {"fffe", BXC_ADDRESS_ANY}, {"ffff", BXC_ADDRESS_SILENT}, {}};
    const struct bxc_word *broadcast = bxc_word_find(broadcasts, text);
    int64_t number = broadcast != nullptr ? broadcast->value : 0;
    bool valid =
        broadcast != nullptr || bxc_parse_number(text, 0, UINT16_MAX, &number, error) == BXC_OK;

    /* Such an address reaches any card, so 40000 is better taken for a slip. 32768 is how --json
     * writes the usual one. */
    if (valid && number > BXC_ADDRESS_HOST && number < BXC_ADDRESS_ANY)
        valid = bxc_address_is_for_tcp((unsigned)number) && strpbrk(text, "xX") != nullptr;
    if (!valid)
        return BXC_FAIL(
            error, BXC_BAD_INPUT,
            "an address is a number up to 32767, 0x8000 to 0xDFFF (a card on TCP), FFFE "
            "(any card) or FFFF (every card, with no answer), not '%.60s'",
            text);
    *address = (uint16_t)number;
    return BXC_OK;
}

bool bxc_address_is_doubtful(const char *text, uint16_t address,
                             char words[BXC_ADDRESS_DOUBT_BYTES])
{
    bool four_digits = strspn(text, "0123456789") == 4 && text[4] == '\0';

    if (!four_digits || address < 10 || (text[0] != '0' && text[0] < '8'))
        return false;
    bxc_message(words, BXC_ADDRESS_DOUBT_BYTES,
                "address %.4s is read as decimal; write 0x%.4s if it is hex%s, or 0x%X to keep it",
                text, text, text[0] != '0' ? _(" (a card on TCP)") : "", address);
    return true;
}

enum bxc_status bxc_fleet_fail_formula(const char *column, const char *cell,
                                       struct bxc_error *error)
{
    if (strcmp(cell, BXC_CELL_UNCALCULATED) == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "'%s' is a formula with no result; open the workbook in a spreadsheet and "
                        "save it again",
                        column);
    return BXC_FAIL(error, BXC_BAD_INPUT, "'%s' is %s, a spreadsheet's error; mend its formula",
                    column, cell);
}

/* The text with its ASCII letters in lower case, cut to fit. */
static const char *fold(const char *text, char *folded, size_t size)
{
    size_t length = strnlen(text, size - 1);

    for (size_t i = 0; i < length; i++)
        folded[i] = (char)(text[i] > 0 ? tolower(text[i]) : text[i]);
    folded[length] = '\0';
    return folded;
}

struct bxc_member *bxc_fleet_find(const struct bxc_fleet *fleet, const char *name)
{
    char folded[NAME_MAX_BYTES + 2];

    return bxc_map_get(&fleet->names, bxc_bytes_of(fold(name, folded, sizeof folded)));
}

/* Files the member under a lasting copy of the key, and returns that copy or null. */
static const char *file_under(struct bxc_fleet *fleet, struct bxc_map *map, const char *key,
                              struct bxc_member *member)
{
    const char *copy = bxc_arena_text(&fleet->arena, bxc_bytes_of(key));

    return copy != nullptr && bxc_map_put(map, bxc_bytes_of(copy), member) ? copy : nullptr;
}

static enum bxc_status fail_clash(const struct bxc_member *member, const char *relation,
                                  const struct bxc_member *earlier, const char *advice,
                                  struct bxc_error *error)
{
    if (earlier->row == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "'%s' %s '%s'%s", member->name, relation,
                        earlier->name, advice);
    return BXC_FAIL(error, BXC_BAD_INPUT, "'%s' %s '%s' on line %zu%s", member->name, relation,
                    earlier->name, earlier->row, advice);
}

static enum bxc_status claim_name(struct bxc_fleet *fleet, struct bxc_member *member,
                                  struct bxc_error *error)
{
    const struct bxc_member *earlier = bxc_fleet_find(fleet, member->name);
    char folded[NAME_MAX_BYTES + 1];

    if (member->name[0] == '\0' || strlen(member->name) > NAME_MAX_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "a sign needs a name, of at most %d bytes",
                        NAME_MAX_BYTES);
    if (earlier != nullptr)
        return fail_clash(member, _("is a duplicate of the name"), earlier, "", error);
    if (!file_under(fleet, &fleet->names, fold(member->name, folded, sizeof folded), member))
        return BXC_NO_MEMORY(error);
    return BXC_OK;
}

/* `key` holds the line's key, and gets the address added. */
static enum bxc_status claim_card(struct bxc_fleet *fleet, struct bxc_member *member,
                                  struct bxc_buffer *key, struct bxc_error *error)
{
    const struct bxc_member *first = bxc_map_get(&fleet->lines, bxc_buffer_bytes(key));

    member->line_key = first != nullptr
                           ? first->line_key
                           : file_under(fleet, &fleet->lines, bxc_buffer_text(key), member);
    bxc_put_format(key, " %u", member->address);

    /* A broadcast address, or one for TCP, reaches every card on its line. */
    const struct bxc_member *earlier = bxc_map_get(&fleet->cards, bxc_buffer_bytes(key));
    if (first != nullptr && BXC_MAX(first->address, member->address) >= BXC_ADDRESS_HOST)
        earlier = first;
    if (earlier != nullptr)
        return fail_clash(member, _("is the same card as"), earlier,
                          _("; cards that share a line each need an address of their own"), error);
    if (key->failed || member->line_key == nullptr ||
        !file_under(fleet, &fleet->cards, bxc_buffer_text(key), member))
        return BXC_NO_MEMORY(error);
    return BXC_OK;
}

enum bxc_status bxc_fleet_add(struct bxc_fleet *fleet, const char *name, const char *target,
                              uint16_t address, size_t row, struct bxc_variables variables,
                              struct bxc_error *error)
{
    struct bxc_member member = {name, .address = address, .row = row, .variables = variables};

    BXC_TRY(bxc_target_parse(target, BXC_CARD_PORT, &member.target, error));
    return bxc_fleet_add_member(fleet, &member, error);
}

enum bxc_status bxc_fleet_add_member(struct bxc_fleet *fleet, const struct bxc_member *draft,
                                     struct bxc_error *error)
{
    if (fleet->count == BXC_FLEET_MAX_SIGNS)
        return BXC_FAIL(error, BXC_BAD_INPUT, "too many signs: the limit is %d",
                        BXC_FLEET_MAX_SIGNS);

    struct bxc_member *member = bxc_arena_alloc(&fleet->arena, 1, sizeof *member);
    struct bxc_member **members =
        bxc_arena_grow(&fleet->arena, fleet->members, fleet->count, sizeof *members);
    if (member == nullptr || members == nullptr)
        return BXC_NO_MEMORY(error);
    fleet->members = members;
    *member = *draft;
    member->index = fleet->count;
    BXC_TRY(claim_name(fleet, member, error));

    struct bxc_buffer key = {};
    bxc_put_target_key(&key, &member->target);
    enum bxc_status status =
        member->target.place[0] != '\0' ? claim_card(fleet, member, &key, error) : BXC_OK;
    bxc_buffer_clear(&key);
    if (status == BXC_OK)
        members[fleet->count++] = member;
    return status;
}

bool bxc_member_same_card(const struct bxc_member *one, const struct bxc_member *other)
{
    return one->address == other->address && strcmp(one->line_key, other->line_key) == 0;
}

struct bxc_member *bxc_fleet_find_card(const struct bxc_fleet *fleet,
                                       const struct bxc_member *other)
{
    char key[PATH_MAX + 16];

    snprintf(key, sizeof key, "%s %u", other->line_key, other->address);
    return bxc_map_get(&fleet->cards, bxc_bytes_of(key));
}

enum bxc_status bxc_fleet_add_targets(struct bxc_fleet *fleet, const char *const *targets,
                                      size_t count, uint16_t address, struct bxc_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (bxc_fleet_add(fleet, targets[i], targets[i], address, 0, (struct bxc_variables){},
                          error) != BXC_OK)
            return BXC_FAIL(error, BXC_BAD_USAGE, "--to: %s", error->message);
    }
    return BXC_OK;
}

enum bxc_status bxc_fleet_must_answer(const struct bxc_fleet *fleet, struct bxc_error *error)
{
    for (size_t i = 0; i < fleet->count; i++) {
        if (fleet->members[i]->address == BXC_ADDRESS_SILENT)
            return BXC_FAIL(error, BXC_BAD_USAGE,
                            "%s: no card answers address FFFF, and this needs answers",
                            fleet->members[i]->name);
    }
    return BXC_OK;
}

struct filter {
    const char *column;
    const char *pattern;
    bool used;
};

static bool matches(const struct filter *filter, const struct bxc_member *member)
{
    char pattern[NAME_MAX_BYTES + 1];
    char folded[BXC_TABLE_MAX_CELL_BYTES + 1];
    const char *value = bxc_same_word(filter->column, "name")
                            ? member->name
                            : bxc_variables_get(&member->variables, filter->column);

    return value != nullptr && (bxc_same_word(filter->pattern, value) ||
                                fnmatch(fold(filter->pattern, pattern, sizeof pattern),
                                        fold(value, folded, sizeof folded), 0) == 0);
}

static bool is_picked(struct filter *filters, size_t count, const struct bxc_member *member)
{
    bool picked = true;

    for (size_t i = 0; i < count; i++) {
        bool column_holds = matches(&filters[i], member);

        filters[i].used |= column_holds;
        for (size_t j = 0; j < count && !column_holds && picked; j++)
            column_holds =
                bxc_same_word(filters[i].column, filters[j].column) && matches(&filters[j], member);
        picked = picked && column_holds;
    }
    return picked;
}

static struct filter parse_filter(struct bxc_fleet *fleet, const char *text)
{
    const char *equals = strchr(text, '=');

    if (equals == nullptr || bxc_fleet_find(fleet, text) != nullptr)
        return (struct filter){"name", text, false};
    return (struct filter){bxc_arena_format(&fleet->arena, "%.*s", (int)(equals - text), text),
                           equals + 1, false};
}

enum bxc_status bxc_fleet_select(struct bxc_fleet *fleet, const char *const *filters, size_t count,
                                 struct bxc_error *error)
{
    struct filter *parsed = bxc_arena_alloc(&fleet->arena, count, sizeof *parsed);
    size_t kept = 0;

    for (size_t i = 0; parsed != nullptr && i < count; i++)
        parsed[i] = parse_filter(fleet, filters[i]);
    if (parsed == nullptr || fleet->arena.failed)
        return BXC_NO_MEMORY(error);
    for (size_t i = 0; i < fleet->count; i++) {
        struct bxc_member *member = fleet->members[i];

        member->index = is_picked(parsed, count, member) ? kept : SIZE_MAX;
        if (member->index == kept)
            fleet->members[kept++] = member;
    }
    fleet->count = kept;
    for (size_t i = 0; i < count; i++) {
        if (!parsed[i].used)
            return BXC_FAIL(error, BXC_BAD_INPUT, "no sign matches '%s'", filters[i]);
    }
    return kept > 0 ? BXC_OK : BXC_FAIL(error, BXC_BAD_INPUT, "no sign matches every filter");
}
