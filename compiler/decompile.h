/* Card files back to a source that a person can read, edit and compile.
 *
 * Whatever the language cannot express is said in a comment and in a warning. With no warnings, the
 * source compiles to the same bytes: programs and configs are compiled back to make sure. */
#ifndef BXC_COMPILER_DECOMPILE_H
#define BXC_COMPILER_DECOMPILE_H

#include "base/disk.h"
#include "formats/file.h"

/* All of it lives in the arena. */
struct bxc_decompiled {
    struct bxc_bytes source;        /* UTF-8 with no control characters but its line ends */
    struct bxc_output *attachments; /* PNGs and glyph tables; their paths are names beside it */
    size_t attachment_count;
    const char **warnings; /* "P000: area 2: ..."; not yet printable */
    size_t warning_count;
    bool lacks_size; /* it has areas, but only a comment where the sign's size should be */
};

/* The files have different names and are in upload order. The attachments' names begin with `stem`;
 * with a null stem there are none. A damaged file fails, with its name and the offset. */
enum bxc_status bxc_decompile(struct bxc_files files, const char *stem, struct bxc_arena *arena,
                              struct bxc_decompiled *decompiled, struct bxc_error *error);

#endif
