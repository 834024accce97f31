/* The stages of a pass: one for each kind of block. Results live in the source. */
#ifndef BXC_COMPILER_BLOCKS_H
#define BXC_COMPILER_BLOCKS_H

#include "compiler/pass.h"
#include "compiler/schedule.h"

/* ---- sign.c */

/* Reads the sign, font and pictures blocks. Null only when memory runs out. */
const struct bxc_setup *bxc_compile_setup(struct bxc_pass *pass);

/* The file of the config block, or none. */
struct bxc_file bxc_compile_config(struct bxc_pass *pass);

/* ---- fonts.c */

/* Reads a font block. False if it has no name to go by. */
bool bxc_compile_font(struct bxc_pass *pass, const struct bxc_node *block,
                      struct bxc_declared_font *font);

/* The first `count` arguments as font sources; none after an error. */
struct bxc_font_sources bxc_compile_font_sources(struct bxc_pass *pass,
                                                 const struct bxc_argument *first, size_t count);

/* Notes a glyph to look at when its font is drawn. */
void bxc_note_glyph(struct bxc_pass *pass, struct bxc_name font, uint16_t code,
                    struct bxc_place place);

/* Draws an opened font and warns of the blank glyphs that were noted. Returns its file, or no bytes
 * for BXC_BUILD_CHECK and after an error. */
struct bxc_bytes bxc_build_font(struct bxc_pass *pass, const struct bxc_declared_font *font);

/* ---- pictures.c */

/* Reads a pictures block and makes its file. False if it has no name to go by. */
bool bxc_compile_library(struct bxc_pass *pass, const struct bxc_node *block,
                         enum bxc_colors colors, struct bxc_declared_library *library);

/* The library of these pictures, which may repeat and which it sorts. */
struct bxc_bytes bxc_build_typeface_library(struct bxc_pass *pass, const struct bxc_drawn **drawn,
                                            size_t count);

/* ---- areas.c */

struct bxc_area_block {
    const struct bxc_node *block;
    struct bxc_area area;        /* its texts live in the scratch arena */
    bool placed;                 /* its position and size are sound */
    struct bxc_text_style style; /* at the start of its text */
    struct bxc_bytes prefix;     /* the escapes for `font` and `color` */

    /* For a live area. */
    const struct bxc_node *live;         /* its block, with the `when`s that `block` has lost */
    const char *mark;                    /* for a number that does not fit */
    const struct bxc_node *texts;        /* the block whose `text` lines are rendered */
    const struct bxc_alphabet *alphabet; /* if its values are in a typeface */
};

/* Reads and checks an area, with a null `live`, or else one variant of that live block, whose text
 * then has stand-ins for its values. The caller sees to `allow`. */
struct bxc_area_block bxc_compile_area(struct bxc_pass *pass, const struct bxc_node *block,
                                       const struct bxc_node *live);

/* ---- fitting.c */

/* Settles the area's position, size and units. False if they are wrong or not known. */
bool bxc_place_area(struct bxc_pass *pass, const struct bxc_node *block, struct bxc_area *area);

/* Warns of text that will not show whole. */
void bxc_check_fit(struct bxc_pass *pass, const struct bxc_area_block *compiled);

/* Reports the last of the areas if it overlaps an earlier one. */
void bxc_check_overlap(struct bxc_pass *pass, const struct bxc_area_block *areas, size_t count);

/* ---- typefaces.c */

/* Appends card text that calls the job's letters as pictures, drawn as the statement says. For a
 * live area it appends a template instead, which has the source's own ${...} between the calls, and
 * gives the area its alphabet. */
void bxc_compile_typeface(struct bxc_pass *pass, const struct bxc_node *statement,
                          const struct bxc_text_job *job, struct bxc_area_block *compiled,
                          struct bxc_buffer *out);

/* ---- programs.c */

struct bxc_program_block {
    const struct bxc_node *block;
    struct bxc_file file; /* with no dates, days or hours: compiler/playlist.h adds them */
    const struct bxc_schedule *schedule; /* the source's one copy */
    struct bxc_uses uses;
};

/* Null if it has no name to go by, or one that is taken. */
const struct bxc_program_block *bxc_compile_program(struct bxc_pass *pass,
                                                    const struct bxc_node *block,
                                                    struct bxc_name default_name);

/* ---- live_blocks.c */

struct bxc_live_blocks {
    struct bxc_live *items; /* by id */
    size_t count;
    struct bxc_uses uses;
};

/* All of the source's. Null only when memory runs out. */
const struct bxc_live_blocks *bxc_compile_live(struct bxc_pass *pass);

/* Warns of each live area that covers part of the area. */
void bxc_check_live_overlap(struct bxc_pass *pass, const struct bxc_area_block *area);

#endif
