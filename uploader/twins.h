/* A file's twin: the same font, or the same program with hours, in the other dialect. A card that
 * refuses a file may take its twin, and one that holds the twin is up to date. */
#ifndef BXC_UPLOADER_TWINS_H
#define BXC_UPLOADER_TWINS_H

#include "base/map.h"
#include "formats/file.h"
#include "formats/model.h"

/* Twins are made when first needed, and once for a whole fleet. Start from {}. */
struct bxc_twins {
    struct bxc_map made;
    struct bxc_arena arena;
};

void bxc_twins_clear(struct bxc_twins *twins);

/* The twin, which lasts as long as `twins`; null if the file has none or `twins` is null. The
 * file's bytes must last as long, since their address is the key. */
const struct bxc_file *bxc_twin_of(struct bxc_twins *twins, const struct bxc_file *file);

/* The dialect of a font or of a program with hours. False for any other file. */
bool bxc_file_dialect(struct bxc_bytes file, enum bxc_dialect *dialect);

#endif
