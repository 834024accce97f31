/* Errors and named warnings about a source, collected for the caller to show. */
#ifndef BXC_COMPILER_DIAGNOSTICS_H
#define BXC_COMPILER_DIAGNOSTICS_H

#include "base/report.h"
#include "base/words.h"

/* Past these, diagnostics still count but are not kept. */
enum { BXC_MAX_ERRORS = 50, BXC_MAX_WARNINGS = 100 };

enum bxc_warning {
    BXC_WARN_TEXT_OVERFLOW,
    BXC_WARN_TEXT_PAGED,
    BXC_WARN_TOO_TALL,
    BXC_WARN_BLANK_GLYPH,
    BXC_WARN_CLIPPED_GLYPH,
    BXC_WARN_EXPIRED,
    BXC_WARN_NEVER_PLAYS,
    BXC_WARN_OVERNIGHT,
    BXC_WARN_EXCLUSIVE_OVERLAP,
    BXC_WARN_LOOKALIKE,
    BXC_WARN_MIXED_FONTS,
    BXC_WARN_UNKNOWN_FONT,
    BXC_WARN_PIXEL_UNITS,
    BXC_WARN_MODEL_LIMIT,
    BXC_WARN_LIVE_COUNT,
    BXC_WARN_LIVE_ID,
    BXC_WARN_LIVE_OVERLAP,
    BXC_WARN_EMPTY,
    BXC_WARN_NO_EFFECT,
    BXC_WARN_SPLIT_NUMBER,
    BXC_WARN_LIT_BACKGROUND,
    BXC_WARN_LOST_DETAIL,
    BXC_WARN_ANIMATED,
    BXC_WARNING_COUNT,
};

/* The names that follow -W. */
extern const struct bxc_word bxc_warning_words[];

/* A source file's path and its text in UTF-8. */
struct bxc_source_file {
    const char *path;
    struct bxc_bytes text;
};

/* Some bytes of one line of a source file. */
struct bxc_place {
    const struct bxc_source_file *file;
    uint32_t offset, size;
};

/* Its strings are copies, so it outlives the source. They are not yet printable. */
struct bxc_diagnostic {
    bool is_error;
    const char *warning; /* its name, also when it was made an error; null for a plain error */
    const char *path;
    uint32_t offset;
    size_t line, column; /* from 1; the column counts characters */
    const char *message;
    const char *subject;                 /* or null */
    const char *before, *marked, *after; /* the line, shortened if it is long */
};

/* Start from {}. A warning is kept once for its place however often the source is compiled, and
 * an error once for its place and message. */
struct bxc_diagnostics {
    const char *subject; /* the caller's name for what it compiles next ("sign gate-3"), or null */
    struct bxc_diagnostic *items;
    size_t count;
    size_t error_count, warning_count; /* of the items */
    size_t failures;                   /* every error, repeated and surplus ones too */
    bool truncated;                    /* some were not kept */

    struct bxc_error first_failure; /* of the latest parse or compilation */
    bool all_fatal;
    bool silenced[BXC_WARNING_COUNT];
    int8_t fatal[BXC_WARNING_COUNT]; /* 1 always, -1 never, 0 as `all_fatal` says */
    struct bxc_arena arena;
};

/* Frees the items. The warning settings stay. */
void bxc_diagnostics_clear(struct bxc_diagnostics *diagnostics);

/* Applies what follows -W: NAME, no-NAME, error, no-error, error=NAME or no-error=NAME. Fails with
 * BXC_BAD_USAGE. */
enum bxc_status bxc_diagnostics_configure(struct bxc_diagnostics *diagnostics, const char *setting,
                                          struct bxc_error *error);

/* Puts the items from number `first` on in the order of their lines, file by file. */
void bxc_diagnostics_sort(struct bxc_diagnostics *diagnostics, size_t first);

/* Append one item, or those from number `first` on, as a compiler prints them, safe for a terminal.
 */
void bxc_put_diagnostic(struct bxc_buffer *out, const struct bxc_diagnostic *item, bool color);
void bxc_put_diagnostics(struct bxc_buffer *out, const struct bxc_diagnostics *diagnostics,
                         size_t first, bool color);

/* Adds "errors" and "warnings", which are counts, and the list "diagnostics". */
void bxc_diagnostics_report(const struct bxc_diagnostics *diagnostics, struct bxc_report *parent);

/* For the compiler's stages. The first returns false, for `return bxc_error_at(...)`. */
BXC_PRINTF(3)
bool bxc_error_at(struct bxc_diagnostics *diagnostics, struct bxc_place place, const char *format,
                  ...);
BXC_PRINTF(4)
void bxc_warn_at(struct bxc_diagnostics *diagnostics, enum bxc_warning warning,
                 struct bxc_place place, const char *format, ...);

/* The number of the place's line, from 1. */
size_t bxc_place_line(struct bxc_place place);

#endif
