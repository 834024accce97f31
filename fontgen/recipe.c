#include "fontgen/recipe.h"

#include <string.h>

#include "base/message.h"
#include "base/path.h"
#include "fontgen/cell.h"
#include "fontgen/choice.h"
#include "fontgen/table.h"

const struct bxc_word bxc_hinting_words[] = {
    {"auto", BXC_HINTING_AUTO},         {"font", BXC_HINTING_FONT},
    {"freetype", BXC_HINTING_FREETYPE}, {"strokes", BXC_HINTING_STROKES},
    {"none", BXC_HINTING_NONE},         {}};

const struct bxc_word bxc_rotation_words[] = {{"0", 0}, {"90", 1}, {"180", 2}, {"270", 3}, {}};

const struct bxc_word bxc_weight_words[] = {{"thin", 100},       {"extra-light", 200},
                                            {"light", 300},      {"regular", 400},
                                            {"medium", 500},     {"semi-bold", 600},
                                            {"bold", 700},       {"extra-bold", 800},
                                            {"black", 900},      {"100", 100},
                                            {"200", 200},        {"300", 300},
                                            {"400", 400},        {"500", 500},
                                            {"600", 600},        {"700", 700},
                                            {"800", 800},        {"900", 900},
                                            {"extralight", 200}, {"semibold", 600},
                                            {"extrabold", 800},  {}};

enum bxc_status bxc_recipe_check_source(struct bxc_fontgen *fontgen,
                                        const struct bxc_recipe *recipe, size_t index,
                                        const char **path, struct bxc_error *error)
{
    struct bxc_fitted_source source;

    BXC_TRY(bxc_fitted_source_open(fontgen, recipe, index, &source, error));
    *path = source.face.id.path;
    if (bxc_face_is_table(&source.face) || bxc_face_has_outlines(&source.face))
        return BXC_OK;
    return bxc_fit_face(&source.face, recipe, &(int){}, &source.fit, error);
}

bool bxc_recipe_named_cell(const struct bxc_recipe *recipe, struct bxc_size *cell, bool *letters)
{
    struct bxc_arena scratch = {};
    bool found = false;

    for (size_t i = 0; i < recipe->sources.count && !found; i++) {
        const char *path = bxc_font_source_path(&scratch, &recipe->sources, i);

        found = path != nullptr && bxc_table_named_cell(path, cell, letters);
    }
    bxc_arena_clear(&scratch);
    if (found && recipe->style.quarter_turns % 2 != 0)
        *cell = (struct bxc_size){cell->height_px, cell->width_px};
    return found;
}

enum bxc_status bxc_put_recipe_face(struct bxc_buffer *out, struct bxc_fontgen *fontgen,
                                    const struct bxc_recipe *recipe, size_t index, bool *chosen,
                                    struct bxc_error *error)
{
    struct bxc_fitted_source source;
    const struct bxc_face *face = &source.face;

    *chosen = false;
    BXC_TRY(bxc_fitted_source_open(fontgen, recipe, index, &source, error));
    if (bxc_face_is_table(face) || face->ft->family_name == nullptr) {
        bxc_put_text(out, bxc_path_base(face->id.path));
        return BXC_OK;
    }
    bxc_put_text(out, face->ft->family_name);
    if (face->id.weight != 0)
        bxc_put_message(out, " at weight %d", face->weight);
    else if (face->ft->style_name != nullptr)
        bxc_put_format(out, " %s", face->ft->style_name);
    *chosen = (face->ft->num_faces > 1 || face->variable) &&
              strstr(recipe->sources.names[index], bxc_path_base(face->id.path)) != nullptr;
    return BXC_OK;
}

enum bxc_status bxc_recipe_stand_in(struct bxc_fontgen *fontgen, struct bxc_size cell,
                                    enum bxc_charset charset, struct bxc_recipe *recipe,
                                    struct bxc_error *error)
{
    enum { MOST_NAMES = 3, HANZI = 0x56FD };
    /* Zen Hei Sharp has bitmaps from 12 to 16 px, in the style of the vendor's, and outlines. */
    static const char *const favourites[][MOST_NAMES] = {
        {"DejaVu Sans Mono", "Liberation Mono", "Noto Sans Mono"},
        {"WenQuanYi Zen Hei Sharp", "Noto Sans CJK SC", "WenQuanYi Micro Hei"},
    };
    bool wide = charset != BXC_ASCII;
    const char **names = bxc_fontgen_alloc(fontgen, 1, sizeof *names);
    FcConfig *config;

    if (names == nullptr)
        return BXC_NO_MEMORY(error);
    BXC_TRY(bxc_fontgen_installed(fontgen, &config, error));
    for (size_t i = 0; i < MOST_NAMES && names[0] == nullptr; i++) {
        struct bxc_installed_face found;
        struct bxc_error absent;

        if (bxc_family_find(config, favourites[wide][i], (struct bxc_face_wish){}, &found,
                            &absent) == BXC_OK)
            names[0] = favourites[wide][i];
    }
    if (names[0] == nullptr)
        names[0] = bxc_family_with(config, wide ? HANZI : 'A');
    if (names[0] == nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT, "no installed font has %s; install %s",
                        wide ? _("hanzi") : _("Latin letters"),
                        wide ? "fonts-wqy-zenhei" : "fonts-dejavu-core");
    *recipe = (struct bxc_recipe){{.names = names, .count = 1}, cell, .charset = charset};
    return BXC_OK;
}

void bxc_put_recipe_key(struct bxc_buffer *out, const struct bxc_recipe *recipe)
{
    const struct bxc_font_style *style = &recipe->style;
    const char *named_in = recipe->sources.named_in;

    bxc_put_format(out, "%ux%u %d %d%d%d %d %d %d,%d %d %d %s", recipe->cell.width_px,
                   recipe->cell.height_px, recipe->charset, style->bold, style->italic,
                   style->underline, style->quarter_turns, style->pixel_size, style->offset_x_px,
                   style->offset_y_px, style->hinting, style->weight,
                   named_in != nullptr ? named_in : "");
    for (size_t i = 0; i < recipe->sources.count; i++) {
        bxc_put_u8(out, 0);
        bxc_put_text(out, recipe->sources.names[i]);
    }
}
