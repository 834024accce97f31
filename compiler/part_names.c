/* Names for the parts of programs.
 *
 * They depend on the source alone, never on today's date. Parts normally take the names that
 * formats/parts.h sets aside, which do not move when another program is edited. But a card plays
 * its programs in the order of their names, so such a part comes after all the programs that kept
 * their own. Where that would change who follows whom, and the source has left numbers free between
 * its programs, the parts take those instead. */
#include "compiler/playlist.h"
#include "formats/parts.h"

enum { MOST_ORDERED_PARTS = 64 }; /* twice what any card takes; the check is cubic */

/* By number. */
struct names {
    const struct bxc_playlist_entry *owners[BXC_PROGRAM_NUMBERS];
    bool taken[BXC_PROGRAM_NUMBERS];
};

/* The first free number from this one on, going round after P999. */
static unsigned take_number(struct names *names, unsigned number)
{
    while (names->taken[number % BXC_PROGRAM_NUMBERS])
        number++;
    names->taken[number % BXC_PROGRAM_NUMBERS] = true;
    return number % BXC_PROGRAM_NUMBERS;
}

/* Whether the program's parts can all stand between it and the next program. The last program has
 * no need to. */
static bool fits_before_next(const struct names *names, unsigned number)
{
    for (unsigned next = number + 1; next < BXC_PROGRAM_NUMBERS; next++) {
        if (names->owners[next] != nullptr)
            return next - number >= names->owners[number]->periods.count;
    }
    return false;
}

static void give_names(struct bxc_playlist playlist, bool in_gaps)
{
    struct names names = {};

    for (size_t i = 0; i < playlist.count; i++) {
        unsigned number = bxc_program_number(playlist.entries[i].name);

        playlist.entries[i].parts[0].name = playlist.entries[i].name;
        if (number < BXC_PROGRAM_NUMBERS) {
            names.owners[number] = &playlist.entries[i];
            names.taken[number] = true;
        }
    }
    for (unsigned number = 0; number < BXC_PROGRAM_NUMBERS; number++) {
        const struct bxc_playlist_entry *entry = names.owners[number];

        if (entry == nullptr)
            continue;

        unsigned first = in_gaps && fits_before_next(&names, number)
                             ? number + 1
                             : bxc_first_part_number(number);
        for (size_t i = 1; i < entry->periods.count; i++)
            entry->parts[i].name = bxc_program_name(take_number(&names, first));
    }
}

struct turn {
    const struct bxc_program *period;
    unsigned number, owner;
};

/* Turns go round and round, so three are in the same order if one list is a rotation of the other.
 * A rotation keeps the parity of the pairs that are out of order. */
static bool keep_their_order(const struct turn *a, const struct turn *b, const struct turn *c)
{
    int swaps = ((a->number < b->number) != (a->owner < b->owner)) +
                ((b->number < c->number) != (b->owner < c->owner)) +
                ((a->number < c->number) != (a->owner < c->owner));

    return swaps % 2 == 0 ||
           !bxc_programs_meet((const struct bxc_program *[]){a->period, b->period, c->period}, 3);
}

/* Whether the parts that play together always follow each other as their programs do. */
static bool order_is_kept(struct bxc_playlist playlist)
{
    struct turn turns[MOST_ORDERED_PARTS];
    size_t count = 0;

    for (size_t i = 0; i < playlist.count; i++) {
        const struct bxc_playlist_entry *entry = &playlist.entries[i];
        unsigned owner = bxc_program_number(entry->name);

        for (size_t j = 0;
             j < entry->periods.count && owner < BXC_PROGRAM_NUMBERS && count < BXC_COUNT(turns);
             j++)
            turns[count++] = (struct turn){&entry->periods.items[j],
                                           bxc_program_number(entry->parts[j].name), owner};
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            for (size_t k = 0; k < j; k++) {
                if (!keep_their_order(&turns[i], &turns[j], &turns[k]))
                    return false;
            }
        }
    }
    return true;
}

void bxc_name_parts(struct bxc_playlist playlist)
{
    give_names(playlist, false);
    if (order_is_kept(playlist))
        return;
    give_names(playlist, true);
    if (!order_is_kept(playlist))
        give_names(playlist, false);
}
