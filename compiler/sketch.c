#include "compiler/sketch.h"

#include "compiler/pass.h"
#include "fontgen/glyphs.h"

enum { FIRST_LEAD_BYTE = 0x81 };

void bxc_source_swap_fontgen(struct bxc_source *source, struct bxc_fontgen *fontgen)
{
    struct bxc_fontgen own = source->fontgen;

    source->fontgen = *fontgen;
    *fontgen = own;
}

/* Appends to an array of codes. Whatever might be a double-byte character is taken for one, in any
 * font: a glyph too many costs less than following the text's escapes would. */
static void add_wide_codes(struct bxc_buffer *codes, struct bxc_bytes text)
{
    for (size_t i = 0; i + 1 < text.size; i++) {
        uint16_t code = (uint16_t)(text.data[i] << 8 | text.data[i + 1]);

        if (text.data[i] >= FIRST_LEAD_BYTE)
            BXC_PUT_VALUE(codes, code);
    }
}

/* All of ASCII is among them, for the clock's digits and whatever else the card adds. */
static void list_codes(struct bxc_buffer *codes, struct bxc_files files,
                       const struct bxc_scene *scene)
{
    for (int character = ' '; character <= '~'; character++) {
        uint16_t code = (uint16_t)character;

        BXC_PUT_VALUE(codes, code);
    }
    for (size_t i = 0; i < files.count; i++) {
        if (bxc_name_kind(files.items[i].name) == BXC_FILE_PROGRAM)
            add_wide_codes(codes, files.items[i].bytes);
    }
    for (size_t i = 0; i < scene->overlay_count; i++)
        add_wide_codes(codes, scene->overlays[i].area.text);
}

static enum bxc_status draw_font(struct bxc_source *source, const struct bxc_declared_font *font,
                                 const struct bxc_buffer *codes, struct bxc_bytes *file,
                                 struct bxc_error *error)
{
    struct bxc_glyphs glyphs;
    struct bxc_buffer bytes = {};

    BXC_TRY(bxc_glyphs_build_some(&source->fontgen, &font->recipe, (const void *)codes->data,
                                  codes->size / sizeof(uint16_t), &glyphs, error));

    enum bxc_status status =
        bxc_glyphs_write(&glyphs, &font->recipe, font->name, BXC_DIALECT_SDK, &bytes, error);
    bxc_glyphs_clear(&glyphs);
    *file = bxc_arena_keep(&source->arena, &bytes);
    return source->arena.failed ? BXC_NO_MEMORY(error) : status;
}

enum bxc_status bxc_sketch_fonts(struct bxc_source *source, const struct bxc_scene *scene,
                                 struct bxc_compiled *compiled, struct bxc_error *error)
{
    struct bxc_files *files = &compiled->files;
    struct bxc_file *items = bxc_arena_alloc(&source->arena, files->count + 1, sizeof *items);
    struct bxc_buffer codes = {};

    if (items == nullptr)
        return BXC_NO_MEMORY(error);
    list_codes(&codes, *files, scene);

    enum bxc_status status = bxc_buffer_check(&codes, error);
    for (size_t i = 0; i < files->count && status == BXC_OK; i++) {
        const struct bxc_declared_font *font =
            bxc_setup_font(compiled->setup, files->items[i].name);

        items[i] = files->items[i];
        if (font != nullptr)
            status = draw_font(source, font, &codes, &items[i].bytes, error);
    }
    bxc_buffer_clear(&codes);
    if (status == BXC_OK)
        files->items = items;
    return status;
}
