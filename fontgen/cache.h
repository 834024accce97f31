/* Faces and the list of installed fonts, each opened once. Whatever these calls give lasts until
 * bxc_fontgen_clear(). */
#ifndef BXC_FONTGEN_CACHE_H
#define BXC_FONTGEN_CACHE_H

#include "fontgen/face.h"
#include "fontgen/family.h"
#include "fontgen/fontgen.h"

/* Fails unless there are from 1 to BXC_FONT_MAX_SOURCES. */
enum bxc_status bxc_font_sources_check(const struct bxc_font_sources *sources,
                                       struct bxc_error *error);

/* The file that source number `index` would be, in the arena; null when memory runs out. */
char *bxc_font_source_path(struct bxc_arena *arena, const struct bxc_font_sources *sources,
                           size_t index);

enum bxc_status bxc_fontgen_open(struct bxc_fontgen *fontgen, struct bxc_face_id id,
                                 const struct bxc_face **face, struct bxc_error *error);

/* Like bxc_family_find(). The error also quotes any complaint of Fontconfig's. */
enum bxc_status bxc_fontgen_family(struct bxc_fontgen *fontgen, const char *name,
                                   struct bxc_face_wish wish, struct bxc_installed_face *found,
                                   struct bxc_error *error);

/* The list of installed fonts. */
enum bxc_status bxc_fontgen_installed(struct bxc_fontgen *fontgen, FcConfig **config,
                                      struct bxc_error *error);

/* Zeroed memory, or null. */
void *bxc_fontgen_alloc(struct bxc_fontgen *fontgen, size_t count, size_t item_size);

#endif
