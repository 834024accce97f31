/* Compiling only to look at the result, many times a second. A sketch's fonts have just the glyphs
 * that it shows, so its files must never go to a card. */
#ifndef BXC_COMPILER_SKETCH_H
#define BXC_COMPILER_SKETCH_H

#include "compiler/compile.h"
#include "fontgen/fontgen.h"
#include "layout/screen.h"

/* Exchanges the source's fonts with the caller's. Done before compiling and again before freeing
 * the source, it spares each of many sources the loading of the installed fonts' list. */
void bxc_source_swap_fontgen(struct bxc_source *source, struct bxc_fontgen *fontgen);

/* Draws the fonts that BXC_BUILD_SKETCH has left with no bytes: the glyphs that the programs use,
 * and those of the scene's overlays. The new list of files lives in the source. */
enum bxc_status bxc_sketch_fonts(struct bxc_source *source, const struct bxc_scene *scene,
                                 struct bxc_compiled *compiled, struct bxc_error *error);

#endif
