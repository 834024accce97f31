/* Shorthand for the rows of the devices' tables. Only those tables include this. */
#ifndef BXC_VIDEO_TABLES_H
#define BXC_VIDEO_TABLES_H

#include "video/rules.h"

/* Tables written in place. */
#define FIELDS(...) ((const struct bxc_video_field[]){__VA_ARGS__, {}})
#define WORDS(...) ((const struct bxc_word[]){__VA_ARGS__, {}})

/* The start of a field. Offsets are the documents' own byte numbers. */
#define FIELD(kind, called, offset) .name = (called), .type = BXC_VIDEO_##kind, .at = (offset)
#define NUMBER(called, offset, low, high) FIELD(NUMBER, called, offset), .min = (low), .max = (high)
#define BYTE(called, offset) FIELD(NUMBER, called, offset)
#define WORD(called, offset, table) FIELD(WORD, called, offset), .words = (table)
#define SET(called, offset, table) FIELD(SET, called, offset), .words = (table)
#define FLAG(called, offset) FIELD(FLAG, called, offset)
#define RECT(called, offset) FIELD(RECT, called, offset)
#define GROUP(called, offset, table) FIELD(GROUP, called, offset), .members = (table)

/* What may follow it. */
#define BITS(lowest, how_many) .shift = (lowest), .bits = (how_many)
#define TIMES(how_many, bytes_apart) .count = (how_many), .stride = (bytes_apart)
#define KEY .flags = BXC_VIDEO_KEY
#define KEY_FROM_ONE .flags = (BXC_VIDEO_KEY | BXC_VIDEO_FROM_ONE)
#define FROM_ONE .flags = BXC_VIDEO_FROM_ONE
#define ON_OUTPUT .inside = "resolution"

#endif
