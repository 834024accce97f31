/* A compiled sign on a screen of layout/, as every kind of preview shows it. */
#ifndef BXC_COMPILER_SCENE_H
#define BXC_COMPILER_SCENE_H

#include "compiler/compile.h"
#include "layout/screen.h"

/* What a preview shows for a live value that was not given. */
#define BXC_MISSING_VALUE "?"

/* bxc_screen_load(), with a stand-in for each font that the source leaves to the sign. */
enum bxc_status bxc_scene_load_files(struct bxc_screen *screen, const struct bxc_compiled *compiled,
                                     struct bxc_arena *arena, struct bxc_error *error);

/* Who hears what rendering the live areas has to say. `lack` may be null. */
struct bxc_scene_listener {
    struct bxc_warner warner;
    void (*lack)(void *context, const char *area, const char *variable);
    void *context;
};

/* Makes the live areas the scene's overlays, in the arena, as they are on the scene's date. `spare`
 * gets room for as many again, which bxc_film_scene() needs.
 *
 * An area that lacks a value is drawn with BXC_MISSING_VALUE, since a dark one would show nothing
 * of its layout. Defaults and conditions go without, as they would on the sign. */
enum bxc_status bxc_scene_add_live(struct bxc_scene *scene, const struct bxc_compiled *compiled,
                                   const struct bxc_variables *variables,
                                   struct bxc_scene_listener listener, struct bxc_arena *arena,
                                   struct bxc_overlay **spare, struct bxc_error *error);

/* The least size that holds every area that the scene can show, for a sign with none stated. */
struct bxc_size bxc_scene_extent(const struct bxc_screen *screen, const struct bxc_scene *scene);

#endif
