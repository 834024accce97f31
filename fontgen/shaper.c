#include "fontgen/shaper.h"

#include <hb-ft.h>
#include <math.h>

#include FT_ADVANCES_H

#include "fontgen/runs.h"
#include "fontgen/script.h"

/* What to do with a line's glyphs. Either pointer may be null. */
struct pen {
    int x, baseline;
    struct bxc_line_box box;
    int *advances;
    struct bxc_bitmap *bitmap;
};

/* What shaping chose, and where it goes. */
struct glyph {
    FT_Face ft;
    unsigned index;
    size_t cluster; /* the first of the letters that it stands for */
    hb_glyph_position_t position;
};

void bxc_shaper_clear(struct bxc_shaper *shaper)
{
    bxc_ink_clear(&shaper->ink);
}

void bxc_shaper_add(struct bxc_shaper *shaper, const struct bxc_face *face)
{
    shaper->faces[shaper->face_count++] = (struct bxc_shaper_face){
        face, .plain_letters = bxc_raster_for(face, BXC_HINTING_AUTO, false),
        .plain_squares = bxc_raster_for(face, BXC_HINTING_AUTO, true)};
}

void bxc_shaper_set_size(struct bxc_shaper *shaper, int em_px)
{
    for (size_t i = 0; i < shaper->face_count; i++) {
        struct bxc_shaper_face *entry = &shaper->faces[i];
        int strike_px = bxc_face_strike(entry->face, em_px);
        int grid_px = entry->face->grid_px != 0 ? em_px - em_px % entry->face->grid_px : 0;
        int size_px = em_px;

        if (strike_px != em_px && bxc_suits_grid(grid_px, em_px)) {
            entry->letters = entry->squares = bxc_raster_on_grid(entry->plain_letters, grid_px);
            continue;
        }
        if (!bxc_face_has_outlines(entry->face))
            size_px = strike_px != 0 ? strike_px : bxc_face_strike(entry->face, UINT16_MAX);
        bool is_strike = bxc_face_strike(entry->face, size_px) == size_px;
        entry->letters = bxc_raster_sized(entry->plain_letters, size_px, is_strike);
        entry->squares = bxc_raster_sized(entry->plain_squares, size_px, is_strike);
    }
}

struct bxc_letters bxc_letters_slice(struct bxc_letters letters, size_t start, size_t end)
{
    return (struct bxc_letters){letters.characters + start, letters.faces + start,
                                letters.colors + start, end - start};
}

static bool shape(const struct bxc_shaper_face *entry, struct bxc_letters letters,
                  struct bxc_run run, hb_buffer_t *buffer)
{
    int em_px = entry->letters.em_height_px;

    if (!bxc_face_set_size(entry->face, em_px, em_px))
        return false;

    /* The whole line goes in, since a letter's form may depend on its neighbours in other runs. */
    hb_buffer_clear_contents(buffer);
    hb_buffer_add_utf32(buffer, letters.characters, (int)letters.count, (unsigned)run.start,
                        (int)run.count);
    hb_buffer_set_flags(buffer, HB_BUFFER_FLAG_BOT | HB_BUFFER_FLAG_EOT);
    hb_buffer_set_script(buffer, run.script);
    hb_buffer_set_direction(buffer, run.right_to_left ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);

    /* The language would otherwise come from the locale, and with it the output. */
    hb_buffer_set_language(buffer, hb_language_from_string("und", -1));

    hb_font_t *font = hb_ft_font_create_referenced(entry->face->ft);
    hb_shape(font, buffer, nullptr, 0);
    hb_font_destroy(font);
    return hb_buffer_allocation_successful(buffer);
}

static int whole_px(double units)
{
    return (int)lround(units / 64);
}

/* Shaping works with unhinted widths. Even spacing needs the hinted ones, plus any kerning. */
static int advance_of(const struct glyph *glyph, const struct bxc_ink *ink)
{
    FT_Fixed unhinted;

    if (glyph->position.x_advance == 0)
        return 0;
    if (FT_Get_Advance(glyph->ft, glyph->index, FT_LOAD_NO_HINTING, &unhinted) != 0)
        return ink->advance;

    /* Rounded towards zero, since a pixel of kerning is enough to make small letters touch. */
    int kerning_px = (int)((glyph->position.x_advance - unhinted / 1024) / 64);
    return BXC_MAX(ink->advance + kerning_px, 0);
}

static void stamp(const struct bxc_ink *ink, int left, int top, uint8_t color,
                  struct bxc_bitmap *bitmap)
{
    for (int y = 0; y < ink->height; y++) {
        for (int x = 0; x < ink->width; x++) {
            if (bxc_ink_row(ink, y)[x])
                bxc_bitmap_set(bitmap, left + x, top + y, color);
        }
    }
}

static void put_glyph(struct pen *pen, const struct glyph *glyph, const struct bxc_ink *ink,
                      uint8_t color)
{
    int left = pen->x + whole_px(glyph->position.x_offset) + ink->left;
    int above = whole_px(glyph->position.y_offset) + ink->top;
    int advance = advance_of(glyph, ink);

    if (ink->height > 0) {
        pen->box.left = BXC_MIN(pen->box.left, left);
        pen->box.right = BXC_MAX(pen->box.right, left + ink->width);
        pen->box.above = BXC_MAX(pen->box.above, above);
        pen->box.below = BXC_MAX(pen->box.below, ink->height - above);
    }
    if (pen->bitmap != nullptr)
        stamp(ink, left, pen->baseline - above, color, pen->bitmap);
    if (pen->advances != nullptr)
        pen->advances[glyph->cluster] = BXC_MAX(pen->advances[glyph->cluster], 0) + advance;
    pen->x += advance;
    pen->box.right = BXC_MAX(pen->box.right, pen->x);
}

/* A font may list a character and leave its glyph empty, as colour fonts do. A blank that shaping
 * chose is another matter: it is part of a ligature that some other glyph draws. */
static enum bxc_status check_blank(const struct bxc_face *face, unsigned glyph, uint32_t character,
                                   struct bxc_error *error)
{
    if (!bxc_is_graphic(character) || glyph != bxc_face_glyph(face, character, 0))
        return BXC_OK;
    BXC_TRY(bxc_face_blame_color(face, error));
    return BXC_FAIL(error, BXC_BAD_INPUT,
                    "%s: its glyph for U+%04X is blank; name a font that draws it before this one",
                    face->id.path, character);
}

static enum bxc_status put_glyphs(struct bxc_shaper *shaper, struct bxc_letters letters,
                                  hb_buffer_t *shaped, struct pen *pen, struct bxc_error *error)
{
    unsigned count = 0;
    const hb_glyph_info_t *glyphs = hb_buffer_get_glyph_infos(shaped, &count);
    const hb_glyph_position_t *positions = hb_buffer_get_glyph_positions(shaped, nullptr);

    for (size_t i = 0; i < count; i++) {
        size_t letter = glyphs[i].cluster;
        uint32_t character = letters.characters[letter];
        const struct bxc_shaper_face *entry = &shaper->faces[letters.faces[letter]];
        const struct bxc_raster *raster =
            bxc_is_square(character) ? &entry->squares : &entry->letters;
        const struct glyph glyph = {entry->face->ft, glyphs[i].codepoint, letter, positions[i]};

        if (!bxc_raster_draw(entry->face, glyph.index, raster, &shaper->ink)) {
            BXC_TRY(bxc_buffer_check(&shaper->ink.storage, error));
            return BXC_FAIL(error, BXC_BAD_INPUT, "%s: damaged: cannot draw U+%04X",
                            entry->face->id.path, character);
        }
        if (shaper->ink.height == 0)
            BXC_TRY(check_blank(entry->face, glyph.index, character, error));
        if (glyph.index == 0 && bxc_is_space(character))
            shaper->ink.width = shaper->ink.height = 0; /* a font with no space: not its box */
        put_glyph(pen, &glyph, &shaper->ink, letters.colors[letter]);
    }
    return BXC_OK;
}

static enum bxc_status write_line(struct bxc_shaper *shaper, struct bxc_letters letters,
                                  struct pen *pen, struct bxc_error *error)
{
    if (letters.count == 0)
        return BXC_OK;

    struct bxc_arena arena = {};
    struct bxc_runs runs = {};
    hb_buffer_t *buffer = hb_buffer_create();
    enum bxc_status status = bxc_runs_find(letters.characters, letters.faces, letters.count,
                                           shaper->right_to_left, &arena, &runs)
                                 ? BXC_OK
                                 : BXC_NO_MEMORY(error);

    for (size_t i = 0; status == BXC_OK && i < runs.count; i++) {
        struct bxc_run run = runs.items[i];

        status = shape(&shaper->faces[letters.faces[run.start]], letters, run, buffer)
                     ? put_glyphs(shaper, letters, buffer, pen, error)
                     : BXC_FAIL(error, BXC_BAD_INPUT, "the text cannot be shaped");
    }
    hb_buffer_destroy(buffer);
    bxc_arena_clear(&arena);
    return status;
}

enum bxc_status bxc_shaper_measure(struct bxc_shaper *shaper, struct bxc_letters letters,
                                   struct bxc_line_box *box, int *advances, struct bxc_error *error)
{
    struct pen pen = {.advances = advances};

    for (size_t i = 0; advances != nullptr && i < letters.count; i++)
        advances[i] = BXC_INSIDE_CLUSTER;
    enum bxc_status status = write_line(shaper, letters, &pen, error);
    *box = pen.box;
    return status;
}

enum bxc_status bxc_shaper_draw(struct bxc_shaper *shaper, struct bxc_letters letters, int x,
                                int baseline, struct bxc_bitmap *bitmap, struct bxc_error *error)
{
    struct pen pen = {x, baseline, .bitmap = bitmap};

    return write_line(shaper, letters, &pen, error);
}
