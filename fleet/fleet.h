/* A fleet: the signs that a command is for, from a fleet file or from a list of targets. */
#ifndef BXC_FLEET_FLEET_H
#define BXC_FLEET_FLEET_H

#include "base/arena.h"
#include "base/map.h"
#include "base/variables.h"
#include "link/target.h"

enum {
    BXC_FLEET_MAX_BYTES = 32 * 1024 * 1024,
    BXC_FLEET_MAX_SIGNS = 100000,
    BXC_ADDRESS_DOUBT_BYTES = 160,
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

/* Start from {}. */
struct bxc_fleet {
    struct bxc_member **members;
    size_t count;
    struct bxc_arena arena;
    struct bxc_map names, lines, cards;
};

void bxc_fleet_clear(struct bxc_fleet *fleet);

/* Whether the protocol sets the address aside for a card on TCP, which takes any of them for its
 * own: 0x8000 to 0xDFFF. */
bool bxc_address_is_for_tcp(unsigned address);

/* A card's address: up to 32767, or one for TCP in 0x hex, or FFFE or FFFF as they stand. */
enum bxc_status bxc_address_parse(const char *text, uint16_t *address, struct bxc_error *error);

/* The protocol document writes addresses as four hex digits, with no 0x. If text that was read as
 * decimal may have been meant so, this gives the words for a warning. */
bool bxc_address_is_doubtful(const char *text, uint16_t address,
                             char words[BXC_ADDRESS_DOUBT_BYTES]);

/* Adds a sign; the name and the variables must outlive the fleet. A name in use, and a card that
 * another member already reaches, are errors. */
enum bxc_status bxc_fleet_add(struct bxc_fleet *fleet, const char *name, const char *target,
                              uint16_t address, size_t row, struct bxc_variables variables,
                              struct bxc_error *error);

/* The same from a member that has all but its line_key and index. One with a target of {} can be
 * compiled for but not reached, and is on no line. */
enum bxc_status bxc_fleet_add_member(struct bxc_fleet *fleet, const struct bxc_member *draft,
                                     struct bxc_error *error);

/* Fails with the error for a cell that is needed, but holds a formula's error value. */
enum bxc_status bxc_fleet_fail_formula(const char *column, const char *cell,
                                       struct bxc_error *error);

/* The member with that name in any letter case, or null. */
struct bxc_member *bxc_fleet_find(const struct bxc_fleet *fleet, const char *name);

/* Whether two members, perhaps of different fleets, have the same line and the same address. */
bool bxc_member_same_card(const struct bxc_member *one, const struct bxc_member *other);

/* The member, left out or not, that is the same card as one of another fleet; or null. */
struct bxc_member *bxc_fleet_find_card(const struct bxc_fleet *fleet,
                                       const struct bxc_member *other);

/* Adds a sign for each target, named after it. Fails with BXC_BAD_USAGE. */
enum bxc_status bxc_fleet_add_targets(struct bxc_fleet *fleet, const char *const *targets,
                                      size_t count, uint16_t address, struct bxc_error *error);

/* Fails with BXC_BAD_USAGE if a member has the address that no card answers. */
enum bxc_status bxc_fleet_must_answer(const struct bxc_fleet *fleet, struct bxc_error *error);

/* Keeps the members that the filters pick. A filter is a name or "column=value", with * and ? as
 * wildcards; those on one column are alternatives, and those on different columns must all hold.
 * One that matches no sign is an error. */
enum bxc_status bxc_fleet_select(struct bxc_fleet *fleet, const char *const *filters, size_t count,
                                 struct bxc_error *error);

#endif
