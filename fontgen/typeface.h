/* Text in any script and any font, shaped and drawn here instead of by the card. */
#ifndef BXC_FONTGEN_TYPEFACE_H
#define BXC_FONTGEN_TYPEFACE_H

#include "base/arena.h"
#include "fontgen/fontgen.h"
#include "formats/bitmap.h"

enum {
    BXC_TYPEFACE_MIN_PX = 5,
    BXC_TYPEFACE_MAX_PX = 255,
    BXC_TYPEFACE_MAX_CHARACTERS = 8192, /* in one paragraph */
};

struct bxc_typeface {
    struct bxc_font_sources sources; /* each character comes from the first that has it */
    uint16_t height_px;              /* of every line */
};

/* A stretch of UTF-8 in one colour. Letters join across runs. */
struct bxc_text_run {
    struct bxc_bytes text;
    enum bxc_color color;
};

/* The size at which some text fits its lines, and the fonts' files that were chosen for it. */
struct bxc_typeface_fit {
    int em_px, baseline;
    int file_height_px, language;
};

/* Text with no line break in it. */
struct bxc_paragraph {
    const struct bxc_text_run *runs;
    size_t run_count;
    uint16_t wrap_px; /* 0 keeps one line, which fails if wider than BXC_PANEL_MAX_PX */

    /* That of some text that has this in it, so that pieces of one line match; or null. */
    const struct bxc_typeface_fit *fit;
};

/* A bitmap a line, each height_px high and as wide as its text; none for an empty paragraph. The
 * bitmaps and their pixels live in the arena, and are not cleared. */
struct bxc_shaped_text {
    struct bxc_bitmap *lines;
    size_t line_count;
    bool right_to_left; /* the paragraph's direction, by its first letter */
    bool splits_number; /* a line ends inside one */
    struct bxc_typeface_fit fit;

    /* After a failure, the character that no source has and where it stands, or 0. */
    uint32_t missing;
    size_t missing_run, missing_offset;
};

/* Finds and opens source number `index`, and gives its file, which lasts as long as `fontgen`. */
enum bxc_status bxc_typeface_check_source(struct bxc_fontgen *fontgen,
                                          const struct bxc_typeface *typeface, size_t index,
                                          const char **path, struct bxc_error *error);

/* Whether any of its sources, which have been checked, has the character. */
bool bxc_typeface_has(struct bxc_fontgen *fontgen, const struct bxc_typeface *typeface,
                      uint32_t character);

/* Shapes, wraps and draws a paragraph. Its letters are as large as fits the height with nothing
 * clipped, on one baseline. The error for a missing character names an installed family with it.
 * With no arena it only finds the fit. */
enum bxc_status bxc_typeface_draw(struct bxc_fontgen *fontgen, const struct bxc_typeface *typeface,
                                  const struct bxc_paragraph *paragraph, struct bxc_arena *arena,
                                  struct bxc_shaped_text *shaped, struct bxc_error *error);

#endif
