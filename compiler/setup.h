/* The sign that areas are compiled for: its panel, fonts and picture libraries. */
#ifndef BXC_COMPILER_SETUP_H
#define BXC_COMPILER_SETUP_H

#include "compiler/source.h"
#include "fontgen/recipe.h"
#include "formats/pictures.h"
#include "layout/measure.h"

struct bxc_declared_font {
    struct bxc_name name;     /* first, for sorting and searching */
    struct bxc_recipe recipe; /* with no sources if the font is already on the sign */
    const struct bxc_node *block;
    bool opened; /* this kind of build draws its glyphs, and its sources are sound */
};

struct bxc_declared_library {
    struct bxc_name name;
    struct bxc_bytes file;
    struct bxc_named_bitmap *pictures; /* by name; one that failed to load has no bitmap */
    size_t picture_count;
    const struct bxc_node *block;
};

/* It lives in the source, and does not change once it is made. */
struct bxc_setup {
    struct bxc_panel panel;
    enum bxc_dialect dialect; /* of both of the next, unless they are stated */
    enum bxc_dialect font_dialect, period_dialect;
    bool fixed_fonts, fixed_periods; /* stated in either way, so an upload keeps to it */
    struct bxc_name typeface_library;
    const struct bxc_node *block; /* the sign's, or null */
    bool faulty; /* the sign has an error, so what it seems to lack is not worth another */

    struct bxc_declared_font *fonts; /* by name, as are the libraries */
    size_t font_count;
    struct bxc_declared_library *libraries;
    size_t library_count;
    const struct bxc_map *drawn; /* the source's */
};

/* A picture that was made for a typeface. It is named for its pixels, so a program and the library
 * agree even when they are compiled apart. */
struct bxc_drawn {
    char name[BXC_PICTURE_NAME_SIZE + 1];
    struct bxc_bitmap bitmap;
};

/* Puts the lists in the order that the searches need. */
void bxc_setup_sort(struct bxc_setup *setup);

/* Each gives null for what the source does not declare. */
const struct bxc_declared_font *bxc_setup_font(const struct bxc_setup *setup, struct bxc_name name);
const struct bxc_declared_library *bxc_setup_library(const struct bxc_setup *setup,
                                                     struct bxc_name name);
const struct bxc_named_bitmap *bxc_library_picture(const struct bxc_declared_library *library,
                                                   struct bxc_bytes name);

/* A font's cell and charset, as declared or by default. False if the cell is only a guess. */
bool bxc_setup_describe_font(const struct bxc_setup *setup, struct bxc_name name,
                             struct bxc_absent_font *font);

/* For measuring areas. */
struct bxc_sizes bxc_setup_sizes(const struct bxc_setup *setup);

/* Fails unless the panel has the LEDs for the colour. */
enum bxc_status bxc_setup_check_color(const struct bxc_setup *setup, enum bxc_color color,
                                      struct bxc_error *error);

#endif
