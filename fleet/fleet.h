/* A fleet: the signs that a command is for, from a CSV file or from a list of targets. */
#ifndef BXC_FLEET_FLEET_H
#define BXC_FLEET_FLEET_H

#include "base/arena.h"
#include "base/map.h"
#include "base/variables.h"
#include "link/target.h"

enum {
    BXC_FLEET_MAX_BYTES = 32 * 1024 * 1024,
    BXC_FLEET_MAX_SIGNS = 100000,
    BXC_FLEET_MAX_COLUMNS = 256,
    BXC_FLEET_MAX_CELL_BYTES = 8192,
};

struct bxc_member {
    const char *name;
    struct bxc_target target;
    const char *line_key; /* the same pointer for all the signs that share a line */
    uint16_t address;
    size_t index;                   /* among the members, or SIZE_MAX once it is left out */
    size_t row;                     /* its line in the file, or 0 */
    struct bxc_variables variables; /* the row's cells, with no outer list */
};

/* Start from {0}. */
struct bxc_fleet {
    struct bxc_member **members;
    size_t count;
    struct bxc_arena arena;
    struct bxc_map names, lines, cards;
};

void bxc_fleet_clear(struct bxc_fleet *fleet);

/* A card's address: 1 to 32767, 0x hex, or FFFE or FFFF as they stand. */
enum bxc_status bxc_address_parse(const char *text, uint16_t *address, struct bxc_error *error);

/* Adds a sign; the name and the variables must outlive the fleet. A name in use, and a card that
 * another member already reaches, are errors. */
enum bxc_status bxc_fleet_add(struct bxc_fleet *fleet, const char *name, const char *target,
                              uint16_t address, size_t row, struct bxc_variables variables,
                              struct bxc_error *error);

/* The member with that name in any letter case, or NULL. */
struct bxc_member *bxc_fleet_find(const struct bxc_fleet *fleet, const char *name);

/* Fails with BXC_BAD_USAGE if a member has the address that no card answers. */
enum bxc_status bxc_fleet_must_answer(const struct bxc_fleet *fleet, struct bxc_error *error);

/* Keeps the members that the filters pick. A filter is a name or "column=value", with * and ? as
 * wildcards; those on one column are alternatives, and those on different columns must all hold.
 * One that matches no sign is an error. */
enum bxc_status bxc_fleet_select(struct bxc_fleet *fleet, const char *const *filters, size_t count,
                                 struct bxc_error *error);

#endif
