/* A source as a front end uses it: parsed once under the user's settings, compiled any number of
 * times, and with its diagnostics handed over as they arise. */
#ifndef BXC_FLEET_OPEN_SOURCE_H
#define BXC_FLEET_OPEN_SOURCE_H

#include "compiler/compile.h"

struct bxc_open_source;

/* All of it is borrowed. */
struct bxc_source_settings {
    struct bxc_variables defines;
    const char *const *warnings; /* for bxc_diagnostics_configure() */
    size_t warning_count;
    const char *encoding; /* or null */

    /* Called after each compilation, to show the new diagnostics. It may reword the error. */
    void (*compiled)(void *context, struct bxc_open_source *source, enum bxc_status status);
    void *context;

    bool keeps_to_folder; /* see compiler/confinement.h */
};

struct bxc_open_source {
    const char *path;
    struct bxc_source_settings settings;
    struct bxc_source *parsed; /* may be null if opening failed */
    struct bxc_diagnostics diagnostics;
    struct bxc_date today;
    size_t shown_count; /* these two are for `compiled` to keep */
    bool truncation_shown;
};

/* Parses the file. A syntax error is left for compiling to report, with the other mistakes. Close
 * the source whatever the status. */
enum bxc_status bxc_open_source_read(struct bxc_open_source *source, const char *path,
                                     struct bxc_source_settings settings, struct bxc_error *error);

/* The same for decoded text in place of the file's. It always keeps to the folder. */
enum bxc_status bxc_open_source_draft(struct bxc_open_source *source, const char *path,
                                      struct bxc_bytes text, struct bxc_source_settings settings,
                                      struct bxc_error *error);

/* bxc_compile(). Null variables stand for the defines, and a `today` of {} for this computer's. */
enum bxc_status bxc_open_source_compile(struct bxc_open_source *source,
                                        struct bxc_compile_options options,
                                        struct bxc_compiled *compiled, struct bxc_error *error);

/* Frees the source and everything compiled from it. Accepts a source of {}. */
void bxc_open_source_close(struct bxc_open_source *source);

#endif
