/* A card's program has one run of dates and one period within a day. A program that needs more is
 * sent as several files, its parts, which differ only in their names and schedules. The first part
 * has the program's own name.
 *
 * The compiler names the others by the rule here, and an upload looks there for the ones that a
 * source no longer makes. Signs hold these names, so the rule cannot change. */
#ifndef BXC_FORMATS_PARTS_H
#define BXC_FORMATS_PARTS_H

#include "formats/program.h"

enum {
    BXC_PROGRAM_NUMBERS = 1000, /* P000 to P999 */
    BXC_LOW_PROGRAMS = 50,      /* those below P050 have names set aside for their parts */
};

/* 12 for P012; BXC_PROGRAM_NUMBERS for LOGO and for any name that is not a program's. */
unsigned bxc_program_number(struct bxc_name name);
struct bxc_name bxc_program_name(unsigned number);

/* The number from which a program's further parts take the free names. That is 501 for P000, 511
 * for P001 and so on, well clear of the names that people choose and in the programs' own order.
 * From P050 on it is just the next number. */
unsigned bxc_first_part_number(unsigned number);

/* The other way: the low program whose first further part has this number, or else
 * BXC_PROGRAM_NUMBERS. */
unsigned bxc_first_part_owner(unsigned number);

/* Whether there is a moment at which the schedules of all these programs let them play. Hours that
 * only share an end, as 08:00..12:00 and 12:00..14:00 do, have none. Hours that cross midnight
 * count as the whole day. */
bool bxc_programs_meet(const struct bxc_program *const *programs, size_t count);

/* Whether two programs that were read from files can be parts of one: they differ only in their
 * names and schedules, and never play at once. */
bool bxc_programs_are_parts(const struct bxc_program *a, const struct bxc_program *b);

#endif
