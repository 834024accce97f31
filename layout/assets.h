/* The fonts and pictures that a screen draws with, and stand-ins for the fonts that it lacks. */
#ifndef BXC_LAYOUT_ASSETS_H
#define BXC_LAYOUT_ASSETS_H

#include "base/map.h"
#include "fontgen/fontgen.h"
#include "formats/pictures.h"
#include "layout/flow.h"
#include "layout/screen.h"

/* Start from {}. */
struct bxc_assets {
    struct bxc_arena arena;
    struct bxc_map fonts;    /* by name */
    struct bxc_map pictures; /* by library and name */
    struct bxc_map noted;    /* the names in `stand_ins` */
    struct bxc_stand_in *stand_ins;
    size_t stand_in_count;

    /* Stand-in glyphs, by cell and code. These outlast the files. */
    struct bxc_fontgen fontgen;
    struct bxc_arena glyph_arena;
    struct bxc_map glyphs;
    size_t k_glyph_count;
};

void bxc_assets_forget_files(struct bxc_assets *assets);
void bxc_assets_clear(struct bxc_assets *assets);

/* The bytes are borrowed. A later font replaces an earlier one of its name. */
enum bxc_status bxc_assets_add_font(struct bxc_assets *assets, struct bxc_bytes bytes,
                                    struct bxc_error *error);
enum bxc_status bxc_assets_add_pictures(struct bxc_assets *assets, struct bxc_bytes bytes,
                                        struct bxc_error *error);
enum bxc_status bxc_assets_add_absent(struct bxc_assets *assets, struct bxc_stand_in font,
                                      struct bxc_error *error);

struct bxc_sizes bxc_assets_sizes(const struct bxc_assets *assets);

/* Makes the stand-in glyphs that the text needs, and notes what they stand in for. Fails only when
 * memory runs out or the system cannot read the charset. */
enum bxc_status bxc_assets_prepare(struct bxc_assets *assets, const struct bxc_flow *flow,
                                   struct bxc_error *error);

/* False if there is neither the font nor a stand-in. A glyph that its font lacks has no bytes. */
bool bxc_assets_glyph(const struct bxc_assets *assets, const struct bxc_flow_piece *piece,
                      struct bxc_bytes *glyph);

/* Null if there is no such picture. */
const struct bxc_dots *bxc_assets_picture(const struct bxc_assets *assets, struct bxc_name library,
                                          struct bxc_bytes name);

#endif
