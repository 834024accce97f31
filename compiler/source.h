/* Inside a bxc_source: its tree, and the store of what its compilations share. */
#ifndef BXC_COMPILER_SOURCE_H
#define BXC_COMPILER_SOURCE_H

#include "base/map.h"
#include "compiler/compile.h"
#include "compiler/tree.h"
#include "fontgen/fontgen.h"

/* The files that a source may name. */
enum bxc_reach { BXC_REACH_ANY, BXC_REACH_FOLDER, BXC_REACH_NONE };

struct bxc_source {
    struct bxc_arena arena; /* `failed` stands for any want of memory */
    struct bxc_node root;
    enum bxc_reach reach;
    bool strayed;                  /* it has named one outside its folder */
    struct bxc_error syntax_error; /* the first, if its status is not BXC_OK */

    struct bxc_map known_paths;
    const char **paths;
    size_t path_count;

    struct bxc_map shared; /* bytes, to their one copy */
    struct bxc_map built;  /* a description of some work, to its result */
    struct bxc_map drawn;  /* the name of a picture made for a typeface, to its bxc_drawn */
    struct bxc_codec codec;
    struct bxc_fontgen fontgen;
};

/* False, after an error, if the source is confined or the path can only be on another machine. */
bool bxc_source_may_read(const struct bxc_source *source, const char *written,
                         struct bxc_place place, struct bxc_diagnostics *diagnostics);

/* False, after an error, if the source must keep to its folder and this name does not. Every name
 * of a file or a font passes through here before anything is asked of the disk. */
bool bxc_source_keeps_to_folder(struct bxc_source *source, const char *written,
                                struct bxc_place place, struct bxc_diagnostics *diagnostics);

/* The file that a statement names, relative to the statement's own file, and now among the source's
 * paths. Null, after an error, if it is not a plain file that the source may read. */
const char *bxc_source_resolve(struct bxc_source *source, const char *written,
                               struct bxc_place place, struct bxc_diagnostics *diagnostics);

/* Adds to the list that bxc_source_paths() gives, and returns the lasting copy or null. */
const char *bxc_source_note_path(struct bxc_source *source, const char *path);

/* The source's one copy of these bytes, aligned for any type and followed by a NUL. */
struct bxc_bytes bxc_source_share(struct bxc_source *source, struct bxc_bytes bytes);

/* Results by a key that says everything they depend on. A key begins with a word for its kind of
 * work, and is copied. A key that ran out of memory finds nothing. */
const void *bxc_source_recall(const struct bxc_source *source, const struct bxc_buffer *key);
void bxc_source_remember(struct bxc_source *source, struct bxc_bytes key, const void *result);

/* Frees a buffer, and notes whether it had run out of memory. */
void bxc_source_release(struct bxc_source *source, struct bxc_buffer *buffer);

#endif
