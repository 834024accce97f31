/* The compiler: parse a source once, then compile it for each sign.
 *
 * A source owns everything that its compilations give, until it is freed. What two of them have in
 * common is built once and held once, so equal files have equal addresses. Use a source from one
 * thread at a time.
 *
 * Mistakes in the source go to the diagnostics. The call then fails with BXC_BAD_INPUT, and the
 * error repeats the first of them as "path:line:column: message". */
#ifndef BXC_COMPILER_COMPILE_H
#define BXC_COMPILER_COMPILE_H

#include "base/calendar.h"
#include "compiler/diagnostics.h"
#include "compiler/live.h"
#include "formats/charset.h"
#include "formats/file.h"

enum {
    BXC_SOURCE_MAX_BYTES = 4 * 1024 * 1024, /* with everything that it includes */
    BXC_SOURCE_MAX_LINE_BYTES = 64 * 1024,
    BXC_SOURCE_MAX_NESTING = 8,
    BXC_SOURCE_MAX_INCLUDES = 256,
    BXC_SOURCE_MAX_INCLUDE_DEPTH = 16,
    BXC_TEXT_MAX_CHARACTERS = 64 * 1024,    /* in one area, with its values */
    BXC_BUILD_MAX_BYTES = 64 * 1024 * 1024, /* all of one sign's files */
};

struct bxc_source;

/* Reads and parses a file ("-" is standard input) and what it includes. `encoding` is an iconv name
 * or null. Free *source whatever the status: after a syntax error it is there to be asked for its
 * paths, and compiling it reports the other mistakes and fails. If the file itself cannot be read,
 * *source is null and there is only the error. */
enum bxc_status bxc_source_read(const char *path, const char *encoding,
                                struct bxc_diagnostics *diagnostics, struct bxc_source **source,
                                struct bxc_error *error);

/* The same from bytes in memory, which are copied. Files that they name are relative to `path`.
 * With a null path the source is confined: it can include nothing and open no font or picture. */
enum bxc_status bxc_source_parse(const char *path, struct bxc_bytes text, const char *encoding,
                                 struct bxc_diagnostics *diagnostics, struct bxc_source **source,
                                 struct bxc_error *error);

/* Accepts null. */
void bxc_source_free(struct bxc_source *source);

/* Every file that parsing and compiling have read or tried to, once each: the source first, then
 * includes, fonts and pictures. The list lasts until the next compilation. */
const char *const *bxc_source_paths(const struct bxc_source *source, size_t *count);

enum bxc_build {
    BXC_BUILD_ALL,
    BXC_BUILD_ONE,   /* checks everything, but gives only the file `name` and opens no other font */
    BXC_BUILD_CHECK, /* gives no files; of each font it draws only the glyphs that are used */
    BXC_BUILD_LIVE,  /* gives no files, and skips the fonts, the programs and the config */
    BXC_BUILD_SKETCH, /* gives every file, but its fonts wait for compiler/sketch.h */
};

struct bxc_compile_options {
    const struct bxc_variables *variables; /* may be null; not kept */
    enum bxc_build build;
    struct bxc_name name;  /* for BXC_BUILD_ONE; a program with no name takes it, if it can */
    struct bxc_date today; /* for the warning about dates that have passed; {} for none */
};

/* A font that is not among the files. */
struct bxc_absent_font {
    struct bxc_name name;
    struct bxc_size cell; /* as declared, or the default for its name */
    enum bxc_charset charset;
    bool optional; /* only a live value could need it */
};

/* A program file, and the program of the source that it is made from. A schedule may need several
 * (formats/parts.h), of which the first has the program's own name. */
struct bxc_part {
    struct bxc_name name, program;
};

struct bxc_compiled {
    struct bxc_panel panel;
    struct bxc_files files; /* in upload order */

    const struct bxc_part *parts; /* all that the source makes, even those not among the files */
    size_t part_count;

    const struct bxc_live *live; /* by id */
    size_t live_count;

    /* The library whose pictures live areas call for their typefaces, or {}. A feed does not send
     * it, but shows nothing with another version. For BXC_BUILD_LIVE it has bytes if the programs,
     * whose pictures are in it too, compile with the values at hand. */
    struct bxc_file live_pictures;

    /* Those that are declared or used, but were not built. */
    const struct bxc_absent_font *absent_fonts;
    size_t absent_font_count;

    /* Likewise, the picture libraries. */
    const struct bxc_name *absent_libraries;
    size_t absent_library_count;

    bool fixed_fonts, fixed_periods; /* the source names their dialect */

    /* For BXC_BUILD_ONE: the source's other files that this one uses, or that its schedule needs.
     */
    const struct bxc_name *needs;
    size_t need_count;

    const struct bxc_setup *setup; /* the compiler's own */
};

/* A block that an earlier compilation saw with the same values is not looked at again, so its
 * warnings are not repeated.
 *
 * On failure *compiled is empty. Asking for a name that the source does not make is BXC_BAD_INPUT
 * with only the error, which lists the names that it does. */
enum bxc_status bxc_compile(struct bxc_source *source, const struct bxc_compile_options *options,
                            struct bxc_diagnostics *diagnostics, struct bxc_compiled *compiled,
                            struct bxc_error *error);

#endif
