/* A recipe: everything that decides the glyphs of a card font. */
#ifndef BXC_FONTGEN_RECIPE_H
#define BXC_FONTGEN_RECIPE_H

#include "fontgen/fontgen.h"
#include "formats/font.h"

/* How outlines are fitted to the grid of LEDs. */
enum bxc_hinting {
    BXC_HINTING_AUTO,     /* whichever of the others suits the font */
    BXC_HINTING_FONT,     /* by the font's own instructions */
    BXC_HINTING_FREETYPE, /* by FreeType's auto-hinter */
    BXC_HINTING_STROKES,  /* by moving straight strokes onto whole pixels, which suits hanzi */
    BXC_HINTING_NONE,     /* not at all */
};

extern const struct bxc_word bxc_hinting_words[];

/* "0", "90", "180" and "270", as quarter turns. */
extern const struct bxc_word bxc_rotation_words[];

/* "thin" to "black", also spelt "100" to "900". */
extern const struct bxc_word bxc_weight_words[];

/* {} is the plain style. */
struct bxc_font_style {
    bool bold, italic, underline;
    int quarter_turns; /* clockwise, 0 to 3 */
    int pixel_size;    /* the em, up to BXC_CELL_MAX_PX; 0 fits it to the cell */
    int offset_x_px;   /* rightwards, up to BXC_CELL_MAX_PX either way */
    int offset_y_px;   /* downwards */
    enum bxc_hinting hinting;
    int weight; /* one of bxc_weight_words; 0 for regular, or for bold if that is set */
};

struct bxc_recipe {
    struct bxc_font_sources sources; /* borrowed */
    struct bxc_size cell;
    enum bxc_charset charset;
    struct bxc_font_style style;
};

/* Finds and opens source number `index` without drawing anything, and checks that it can serve the
 * cell. Gives its file, which lasts as long as `fontgen`. Errors name the source. */
enum bxc_status bxc_recipe_check_source(struct bxc_fontgen *fontgen,
                                        const struct bxc_recipe *recipe, size_t index,
                                        const char **path, struct bxc_error *error);

/* The cell of a font that was given no size, if a vendor's table among its sources has one in its
 * name, as SongTi_9_1216_GB2312.DZK has 12x16. Opens no file. *letters tells an E font's table. */
bool bxc_recipe_named_cell(const struct bxc_recipe *recipe, struct bxc_size *cell, bool *letters);

/* Appends the name of the face that source number `index` stands for: "Noto Sans CJK SC Regular".
 * *chosen tells whether that was our choice among several in a file that was named. */
enum bxc_status bxc_put_recipe_face(struct bxc_buffer *out, struct bxc_fontgen *fontgen,
                                    const struct bxc_recipe *recipe, size_t index, bool *chosen,
                                    struct bxc_error *error);

/* A recipe from the installed fonts, to stand in for a font that only the card has. Its sources
 * last as long as `fontgen`. Fails if no installed font has the charset's letters. */
enum bxc_status bxc_recipe_stand_in(struct bxc_fontgen *fontgen, struct bxc_size cell,
                                    enum bxc_charset charset, struct bxc_recipe *recipe,
                                    struct bxc_error *error);

/* Appends bytes that are equal for recipes with equal glyphs, as a key for caches. */
void bxc_put_recipe_key(struct bxc_buffer *out, const struct bxc_recipe *recipe);

#endif
