#include "fleet/used_cells.h"

#include <string.h>

#include "compiler/mentions.h"
#include "fleet/sheet/table.h"

static enum bxc_mention mention(const struct bxc_deployment *deployment, enum bxc_build build,
                                const char *name)
{
    enum bxc_mention most = BXC_UNMENTIONED;

    for (size_t i = 0; i < deployment->source_count; i++) {
        enum bxc_mention own = bxc_source_mentions(deployment->sources[i].parsed, build, name);

        most = BXC_MAX(most, own);
    }
    return most;
}

bool bxc_deployment_uses(const struct bxc_deployment *deployment, enum bxc_build build,
                         const char *name)
{
    return mention(deployment, build, name) != BXC_UNMENTIONED;
}

static bool is_blank(const char *cell)
{
    return cell[0] == '\0';
}

/* Excel saves a long number, such as a telephone's, to CSV as 1.38001E+10. */
static bool is_cut_number(const char *cell)
{
    const char *exponent = cell + strspn(cell, "0123456789.,");

    return exponent > cell && strncmp(exponent, "E+", 2) == 0 &&
           strspn(exponent + 2, "0123456789") == 2 && exponent[4] == '\0';
}

/* The first member whose cell in that column is such, or null; and how many are. */
static const struct bxc_member *find(const struct bxc_fleet *fleet, const char *column,
                                     bool (*is_such)(const char *cell), size_t *count)
{
    const struct bxc_member *first = nullptr;

    *count = 0;
    for (size_t i = 0; i < fleet->count; i++) {
        const char *cell = bxc_variables_get(&fleet->members[i]->variables, column);

        if (cell != nullptr && is_such(cell) && ++*count == 1)
            first = fleet->members[i];
    }
    return first;
}

static enum bxc_status check_column(const struct bxc_deployment *deployment, const char *column,
                                    struct bxc_error *error)
{
    static const struct {
        bool (*is_such)(const char *cell);
        const char *words;
    } doubts[] = {{is_blank, N_("is blank")},
                  {is_cut_number, N_("looks like a number that lost digits")}};
    size_t count;
    const struct bxc_member *member;

    for (size_t i = 0; i < BXC_COUNT(doubts); i++) {
        if (doubts[i].is_such == is_blank &&
            mention(deployment, deployment->build, column) == BXC_OPTIONAL)
            continue;
        member = find(&deployment->fleet, column, doubts[i].is_such, &count);
        if (count == 1)
            bxc_warn(deployment->warner, "%s:%zu: sign %s: '%s' %s", deployment->fleet_path,
                     member->row, member->name, column, _(doubts[i].words));
        else if (count > 1)
            bxc_warn(deployment->warner, "%s:%zu: sign %s and %zu more: '%s' %s",
                     deployment->fleet_path, member->row, member->name, count - 1, column,
                     _(doubts[i].words));
    }
    member = find(&deployment->fleet, column, bxc_cell_is_error, &count);
    if (member != nullptr) {
        bxc_fleet_fail_formula(column, bxc_variables_get(&member->variables, column), error);
        return bxc_error_prefix(error, "%s:%zu: sign %s", deployment->fleet_path, member->row,
                                member->name);
    }
    return BXC_OK;
}

enum bxc_status bxc_used_cells_check(const struct bxc_deployment *deployment,
                                     struct bxc_error *error)
{
    struct bxc_variables widest = {};

    for (size_t i = 0; i < deployment->fleet.count; i++) {
        if (deployment->fleet.members[i]->variables.count > widest.count)
            widest = deployment->fleet.members[i]->variables;
    }
    for (size_t i = 0; i < widest.count; i++) {
        if (bxc_deployment_uses(deployment, deployment->build, widest.items[i].name))
            BXC_TRY(check_column(deployment, widest.items[i].name, error));
    }
    return BXC_OK;
}
