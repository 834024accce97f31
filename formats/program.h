/* Program files, P000 to P999 and LOGO: a schedule and some areas. */
#ifndef BXC_FORMATS_PROGRAM_H
#define BXC_FORMATS_PROGRAM_H

#include "base/arena.h"
#include "formats/area.h"
#include "formats/bcd.h"
#include "formats/file.h"

enum {
    BXC_PROGRAM_MAX_AREAS = 255, /* the format's limit; a model's is lower */
    BXC_EVERY_DAY = 1,           /* otherwise `days` has bit 1 for Monday to bit 7 for Sunday */
};

/* How a file's area lengths relate to its areas. */
enum bxc_area_lengths {
    BXC_LENGTHS_INCLUSIVE, /* each counts its own four bytes: what we write */
    BXC_LENGTHS_EXCLUSIVE,
    BXC_LENGTHS_WRONG,
};

struct bxc_program {
    struct bxc_name name;
    enum bxc_dialect dialect; /* matters, and is detected, only with hours */
    uint8_t priority;
    uint16_t duration_s; /* 0: until its areas have been shown */
    uint8_t repeat;
    struct bxc_date first_day, last_day; /* a first year of BXC_ANY_YEAR means always */
    uint8_t days;
    bool has_hours;
    struct bxc_time from, until;
    struct bxc_area *areas;
    size_t area_count;
    enum bxc_area_lengths area_lengths; /* as read; ignored when writing */
    struct bxc_bytes area_bytes;        /* likewise: all of the file's that follow its schedule */
};

/* P000 with no areas and the language's defaults. */
struct bxc_program bxc_program_default(void);

/* Appends the whole file. */
void bxc_program_write(const struct bxc_program *program, struct bxc_buffer *out);

/* Reads either dialect. The areas live in the arena and their texts point into `bytes`. */
enum bxc_status bxc_program_read(struct bxc_bytes bytes, struct bxc_arena *arena,
                                 struct bxc_program *program, struct bxc_error *error);

/* Whether the dates, days and hours all allow that moment. */
bool bxc_program_plays_at(const struct bxc_program *program, struct bxc_moment moment);

#endif
