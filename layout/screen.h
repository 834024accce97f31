/* What a sign shows: its programs and live areas, drawn with its fonts and pictures.
 *
 * Previews and the simulator both draw here. Files and areas may hold any bytes. A screen is used
 * from one thread at a time. */
#ifndef BXC_LAYOUT_SCREEN_H
#define BXC_LAYOUT_SCREEN_H

#include "formats/bitmap.h"
#include "formats/program.h"

struct bxc_screen;

/* A screen with no files, or null when memory runs out. Keep it between drawings: it remembers the
 * stand-in glyphs that it has made. */
struct bxc_screen *bxc_screen_new(void);
void bxc_screen_free(struct bxc_screen *screen);

/* A font or a picture library that is on the sign but not among the files. */
struct bxc_stand_in {
    struct bxc_name name;
    struct bxc_size cell;
};

/* Replaces the screen's files. Their bytes are borrowed until the next load; the lists are not.
 * A font with no file is drawn with a stand-in, of the size in `absent` or else of its default
 * size.
 *
 * A damaged file is left out and the rest are loaded: the first such gives BXC_BAD_INPUT, with its
 * name in the error. After any failure the screen can still be drawn. */
enum bxc_status bxc_screen_load(struct bxc_screen *screen, struct bxc_files files,
                                const struct bxc_stand_in *absent, size_t absent_count,
                                struct bxc_error *error);

/* An area that covers the program: a live area, or the special area. Whoever holds it removes it
 * when it expires. It shows its dots if they have bytes, else its pages in turn if it has any, else
 * the area's own text. */
struct bxc_overlay {
    struct bxc_area area;
    uint64_t elapsed_ms; /* since it was last sent */
    const struct bxc_bytes *pages;
    size_t page_count;
    struct bxc_dots dots;
};

/* Everything but the files that decides what is shown. */
struct bxc_scene {
    enum bxc_colors colors;   /* an LED that the panel lacks stays dark */
    struct bxc_moment moment; /* for the schedules and the clock fields */
    uint64_t elapsed_ms;      /* since the programs began to take turns */
    bool still;               /* every area rests on its first page, so scrolling text is in view */
    bool unscheduled;         /* programs play whatever their dates, days and hours */
    struct bxc_name locked;   /* the only program to play, whatever its schedule; or empty */
    const struct bxc_overlay *overlays; /* later ones cover earlier ones */
    size_t overlay_count;
};

/* Redraws all of `bitmap`, which the caller has made the size of the sign. Fails only when memory
 * runs out. */
enum bxc_status bxc_screen_draw(struct bxc_screen *screen, const struct bxc_scene *scene,
                                struct bxc_bitmap *bitmap, struct bxc_error *error);

/* The program whose turn it is, or null. It lasts until the next load. */
const struct bxc_program *bxc_screen_program(const struct bxc_screen *screen,
                                             const struct bxc_scene *scene);

/* All the programs that take turns, by name: number `index`, or null after the last. LOGO is among
 * them only if it is locked or there is no other. */
const struct bxc_program *bxc_screen_playing(const struct bxc_screen *screen,
                                             const struct bxc_scene *scene, size_t index);

struct bxc_timing {
    uint64_t arrival_ms; /* the elapsed time at which the first text has all scrolled in */
    uint64_t cycle_ms;   /* how long it takes to show everything once */
    uint64_t steady_ms;  /* from the scene's time until anything but a clock field may change */
    size_t text_bytes;   /* that drawing the scene reads, as a measure of its cost */
};

struct bxc_timing bxc_screen_timing(const struct bxc_screen *screen, const struct bxc_scene *scene);

/* What has been drawn with a stand-in since the last load. The list lasts until the next call that
 * changes the screen. */
const struct bxc_stand_in *bxc_screen_stand_ins(const struct bxc_screen *screen, size_t *count);

#endif
