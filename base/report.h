/* A tree of named values. Whatever explains something (a file, a frame, a device's state) builds
 * one, and the command line shows it as a table or as JSON.
 *
 * Keys are snake_case and, being JSON keys, a promise to scripts. Items of a list have a null key.
 * Keys and texts are copied, and formats and captions are translated.
 *
 * Every call accepts a null parent and does nothing, so a builder goes
 * on after memory runs out, and its caller looks at the arena's `failed` once. */
#ifndef BXC_BASE_REPORT_H
#define BXC_BASE_REPORT_H

#include "base/arena.h"

enum bxc_report_kind {
    BXC_REPORT_GROUP,
    BXC_REPORT_LIST,
    BXC_REPORT_TEXT,
    BXC_REPORT_NUMBER,
    BXC_REPORT_FLAG,
    BXC_REPORT_NONE, /* no value: null in JSON */
};

struct bxc_report {
    enum bxc_report_kind kind;
    const char *key;
    struct bxc_bytes text; /* UTF-8, but untrusted; also a caption */
    int64_t number;        /* also a flag's 0 or 1 */
    struct bxc_report *first, *last, *next;
    struct bxc_arena *arena;
};

/* An empty group that lives in the arena, with everything added to it. */
struct bxc_report *bxc_report_new(struct bxc_arena *arena);

struct bxc_report *bxc_report_group(struct bxc_report *parent, const char *key);
struct bxc_report *bxc_report_list(struct bxc_report *parent, const char *key);

void bxc_report_number(struct bxc_report *parent, const char *key, int64_t number);
void bxc_report_flag(struct bxc_report *parent, const char *key, bool flag);
void bxc_report_none(struct bxc_report *parent, const char *key);
void bxc_report_text(struct bxc_report *parent, const char *key, struct bxc_bytes text);
BXC_PRINTF(3)
void bxc_report_format(struct bxc_report *parent, const char *key, const char *format, ...);

/* Gives a list, or a node with no value, the words that people are shown for it. JSON ignores them.
 */
void bxc_report_caption(struct bxc_report *node, const char *caption);

/* "a5 01 ff" */
void bxc_report_hex(struct bxc_report *parent, const char *key, struct bxc_bytes bytes);

/* The value's name in `words`, or "unknown (N)". */
struct bxc_word;
void bxc_report_word(struct bxc_report *parent, const char *key, const struct bxc_word *words,
                     int value);

/* The group's member with that key, or null. */
struct bxc_report *bxc_report_find(const struct bxc_report *group, const char *key);

#endif
