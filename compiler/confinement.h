/* Sources from someone who may use one folder and no more, as the editor's user may. */
#ifndef BXC_COMPILER_CONFINEMENT_H
#define BXC_COMPILER_CONFINEMENT_H

#include "compiler/compile.h"

/* Like bxc_source_parse() for text that is decoded already; `encoding` is that of its includes.
 * The source may name installed fonts, and files in or below the folder of `path`. Any other name
 * is an error, whose words do not depend on what is there. */
enum bxc_status bxc_source_parse_in_folder(const char *path, struct bxc_bytes text,
                                           const char *encoding,
                                           struct bxc_diagnostics *diagnostics,
                                           struct bxc_source **source, struct bxc_error *error);

/* Compiling looks only at the statements that count for one sign. This looks at every name of a
 * file, under any `when`, with the default of each variable. It gives whether any has a variable,
 * in which case only compiling for each sign can tell the rest. */
bool bxc_source_check_names(struct bxc_source *source, struct bxc_diagnostics *diagnostics);

/* Whether parsing, checking or compiling has so far refused a name for leaving the folder. */
bool bxc_source_has_strayed(const struct bxc_source *source);

#endif
