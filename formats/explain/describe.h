/* Card files and areas explained field by field, in a report.
 *
 * What is unusual but readable goes in a list of oddities and is never a failure. Running out of
 * memory shows in the report's arena. */
#ifndef BXC_FORMATS_EXPLAIN_DESCRIBE_H
#define BXC_FORMATS_EXPLAIN_DESCRIBE_H

#include "base/calendar.h"
#include "base/report.h"
#include "formats/area.h"
#include "formats/charset.h"

/* Adds a file's name, kind, size and CRC, its own fields and "oddities" to `group`. A damaged file
 * also gets "error" and "error_offset_bytes", with as much as can still be read, and fails. */
enum bxc_status bxc_file_describe(struct bxc_bytes bytes, struct bxc_codec *codec,
                                  struct bxc_report *group, struct bxc_error *error);

/* Adds an area's fields to `group`. Those that only a live area uses are left out of others. */
void bxc_area_describe(const struct bxc_area *area, struct bxc_codec *codec,
                       struct bxc_report *group);

/* Adds card text as UTF-8, with its escapes as they stand. */
void bxc_report_card_text(struct bxc_report *parent, const char *key, struct bxc_codec *codec,
                          struct bxc_bytes text);

/* Adds "2026-12-21T09:00:00", or no value if there is no such moment. */
void bxc_report_moment(struct bxc_report *group, const char *key, struct bxc_moment moment);

/* Adds "width_px" and "height_px". */
void bxc_report_size(struct bxc_report *group, struct bxc_size size);

#endif
