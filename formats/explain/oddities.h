/* What other programs write that the protocol document does not allow, or that cannot show as
 * meant. Cards may well take it, so readers report it and go on.
 *
 * Each call adds a sentence an oddity to a report's list. */
#ifndef BXC_FORMATS_EXPLAIN_ODDITIES_H
#define BXC_FORMATS_EXPLAIN_ODDITIES_H

#include "base/report.h"
#include "formats/font.h"
#include "formats/pictures.h"
#include "formats/program.h"

/* An empty list, to gather oddities in while the fields that come before them are described. */
struct bxc_report *bxc_oddities_new(struct bxc_arena *arena);

/* Copies the list to `group`, as "oddities". */
void bxc_report_oddities(struct bxc_report *group, const struct bxc_report *oddities);

/* `number` counts from 1, and begins each sentence: "area 2: ...". */
void bxc_area_oddities(const struct bxc_area *area, size_t number, struct bxc_report *oddities);

void bxc_program_oddities(const struct bxc_program *program, struct bxc_report *oddities);
void bxc_font_oddities(const struct bxc_font *font, struct bxc_report *oddities);
void bxc_pictures_oddities(const struct bxc_pictures *pictures, struct bxc_report *oddities);

#endif
