/* Font blocks: reading them, drawing their files, and finding glyphs that came out blank or cut. */
#include <string.h>

#include "base/message.h"
#include "base/unicode.h"
#include "compiler/blocks.h"
#include "fontgen/glyphs.h"

#define RECIPE(member) BXC_FIELD(struct bxc_recipe, member)

const struct bxc_property bxc_font_properties[] = {
    {"size", "16x16", BXC_PROPERTY_SIZE, RECIPE(cell), .max = BXC_CELL_MAX_PX},
    {"from", "\"DejaVu Sans Mono\"", .type = BXC_PROPERTY_OWN},
    {"charset", "gbk", BXC_PROPERTY_WORD, RECIPE(charset), .words = bxc_charset_words},
    {},
};

const struct bxc_property bxc_style_properties[] = {
    {"bold", nullptr, BXC_PROPERTY_WORD, RECIPE(style.bold), .words = bxc_on_off_words},
    {"italic", nullptr, BXC_PROPERTY_WORD, RECIPE(style.italic), .words = bxc_on_off_words},
    {"underline", nullptr, BXC_PROPERTY_WORD, RECIPE(style.underline), .words = bxc_on_off_words},
    {"rotate", "90", BXC_PROPERTY_WORD, RECIPE(style.quarter_turns), .words = bxc_rotation_words},
    {"pixel-size", "14", BXC_PROPERTY_NUMBER, RECIPE(style.pixel_size), .min = 1,
     .max = BXC_CELL_MAX_PX},
    {"offset", "0,-1", BXC_PROPERTY_POINT, RECIPE(style.offset_x_px), .min = -BXC_CELL_MAX_PX,
     .max = BXC_CELL_MAX_PX},
    {"hinting", "none", BXC_PROPERTY_WORD, RECIPE(style.hinting), .words = bxc_hinting_words},
    {"weight", "light", BXC_PROPERTY_WORD, RECIPE(style.weight), .words = bxc_weight_words},
    {},
};

/* ---- Reading */

struct bxc_font_sources bxc_compile_font_sources(struct bxc_pass *pass,
                                                 const struct bxc_argument *first, size_t count)
{
    const char *names[BXC_FONT_MAX_SOURCES];
    struct bxc_font_sources none = {};
    const struct bxc_argument *argument = first;

    for (size_t i = 0; i < count; i++, argument = argument->next) {
        if (i == BXC_FONT_MAX_SOURCES) {
            bxc_error_at(pass->diagnostics, argument->place, "too many fonts: the limit is %d",
                         BXC_FONT_MAX_SOURCES);
            return none;
        }

        const char *name = bxc_pass_expand(pass, argument);
        if (name == nullptr ||
            !bxc_source_keeps_to_folder(pass->source, name, argument->place, pass->diagnostics))
            return none;
        names[i] = (const char *)bxc_source_share(pass->source, bxc_bytes_of(name)).data;
    }

    struct bxc_bytes list = bxc_source_share(
        pass->source, (struct bxc_bytes){(const uint8_t *)names, count * sizeof *names});
    if (pass->source->arena.failed)
        return none;
    return (struct bxc_font_sources){(const void *)list.data, count, first->place.file->path};
}

static bool open_sources(struct bxc_pass *pass, const struct bxc_recipe *recipe,
                         const struct bxc_argument *argument)
{
    bool sound = true;

    for (size_t i = 0; i < recipe->sources.count; i++, argument = argument->next) {
        struct bxc_error error;
        const char *path;

        if (!bxc_source_may_read(pass->source, recipe->sources.names[i], argument->place,
                                 pass->diagnostics))
            return false;
        if (bxc_recipe_check_source(&pass->source->fontgen, recipe, i, &path, &error) == BXC_OK)
            bxc_source_note_path(pass->source, path);
        else
            sound = bxc_error_at(pass->diagnostics, argument->place, "%s", error.message);
    }
    return sound;
}

static bool check_charset(struct bxc_pass *pass, struct bxc_declared_font *font)
{
    bool wide = font->name.text[0] == 'O';

    if (font->name.text[0] == 'K' || wide == (font->recipe.charset != BXC_ASCII))
        return true;
    font->recipe.charset = wide ? BXC_GB2312 : BXC_ASCII;
    return bxc_error_at(pass->diagnostics, bxc_node_place_of(font->block, "charset"), "%s",
                        wide ? _("an O font is gb2312 or gbk; ASCII goes in an E font")
                             : _("an E font is ascii; Chinese goes in an O font"));
}

static bool check_buildable(struct bxc_pass *pass, const struct bxc_declared_font *font)
{
    size_t size = bxc_font_file_size(font->recipe.cell, font->recipe.charset, BXC_DIALECT_SPEC);

    if (font->name.text[0] == 'K')
        return bxc_error_at(pass->diagnostics, bxc_node_place_of(font->block, "from"),
                            "the layout of K fonts is not known, so they cannot be built; "
                            "'typeface' in an area draws any script");
    if (size > BXC_FILE_MAX_BYTES)
        return bxc_error_at(pass->diagnostics, bxc_node_place_of(font->block, "size"),
                            "this font would take %zu MiB: the limit for a file is %d MiB",
                            size >> 20, BXC_FILE_MAX_BYTES >> 20);
    return true;
}

static void warn_of_unused_style(struct bxc_pass *pass, const struct bxc_node *block)
{
    for (const struct bxc_property *property = bxc_style_properties; property->name != nullptr;
         property++) {
        const struct bxc_node *node = bxc_node_first(block, property->name);

        if (node != nullptr)
            bxc_warn_at(pass->diagnostics, BXC_WARN_NO_EFFECT, node->place,
                        "'%s' has no effect on a font with no 'from'", property->name);
    }
}

static bool is_drawn(const struct bxc_compile_options *options, struct bxc_name name)
{
    if (options->build == BXC_BUILD_ONE)
        return bxc_name_equal(options->name, name);
    return options->build != BXC_BUILD_LIVE;
}

bool bxc_compile_font(struct bxc_pass *pass, const struct bxc_node *block,
                      struct bxc_declared_font *font)
{
    struct bxc_recipe *recipe = &font->recipe;
    const struct bxc_node *from = bxc_node_first(block, "from");

    *font = (struct bxc_declared_font){.block = block};
    if (!bxc_pass_sole_name(pass, block, BXC_FILE_FONT, _("a font's name, such as E000 or O000"),
                            &font->name) ||
        !bxc_pass_claim(pass, bxc_arena_message(&pass->scratch, "font %s", font->name.text), block))
        return false;
    recipe->charset = font->name.text[0] == 'O' ? BXC_GB2312 : BXC_ASCII;

    bool sized = bxc_font_default_cell(font->name, &recipe->cell) || bxc_node_first(block, "size");
    bool sound =
        bxc_pass_read_block(pass, block, bxc_font_properties, bxc_style_properties, recipe);
    sound &= check_charset(pass, font);
    if (sound && from != nullptr)
        recipe->sources =
            bxc_compile_font_sources(pass, from->arguments, bxc_node_argument_count(from));
    if (bxc_node_first(block, "size") == nullptr && pass->source->reach != BXC_REACH_NONE)
        sized |= bxc_recipe_named_cell(recipe, &recipe->cell, &(bool){false});
    if (sound && !sized)
        sound = bxc_error_at(pass->diagnostics, block->place,
                             "%s needs a 'size': only fonts 000 to 002 have a usual one",
                             font->name.text);
    if (sound && from == nullptr)
        warn_of_unused_style(pass, block);
    if (!sound || from == nullptr || !check_buildable(pass, font))
        recipe->sources = (struct bxc_font_sources){};
    font->opened = recipe->sources.count > 0 && is_drawn(pass->options, font->name) &&
                   open_sources(pass, recipe, from->arguments);
    return true;
}

/* ---- Blank and cut glyphs */

static bool is_space(uint16_t code)
{
    return code == ' ' || code == 0xA1A1;
}

void bxc_note_glyph(struct bxc_pass *pass, struct bxc_name font, uint16_t code,
                    struct bxc_place place)
{
    struct bxc_glyph_use use = {bxc_setup_font(pass->setup, font), code, place};
    const bool *silenced = pass->diagnostics->silenced;

    if (use.font == nullptr || !use.font->opened || is_space(code) ||
        (silenced[BXC_WARN_BLANK_GLYPH] && silenced[BXC_WARN_CLIPPED_GLYPH]))
        return;

    uint8_t identity[BXC_NAME_SIZE + sizeof code];
    struct bxc_bytes key = {identity, sizeof identity};
    memcpy(identity, font.text, BXC_NAME_SIZE);
    memcpy(identity + BXC_NAME_SIZE, &code, sizeof code);
    if (bxc_map_get(&pass->glyphs_seen, key) != nullptr)
        return;
    pass->scratch.failed |=
        !bxc_map_put(&pass->glyphs_seen, bxc_arena_copy(&pass->scratch, key), pass);
    BXC_PUT_VALUE(&pass->glyph_uses, use);
}

static const struct bxc_glyph_use *glyph_uses(const struct bxc_pass *pass, size_t *count)
{
    *count = pass->glyph_uses.size / sizeof(struct bxc_glyph_use);
    return (const void *)pass->glyph_uses.data;
}

/* A font's file, the glyph table inside it, and the characters that its cell cut. */
struct built_font {
    struct bxc_bytes file, table;
    const uint32_t *clipped;
    size_t clipped_count;
};

static bool is_clipped(const struct built_font *built, uint32_t character)
{
    for (size_t i = 0; i < built->clipped_count; i++) {
        if (built->clipped[i] == character)
            return true;
    }
    return false;
}

static void warn_of_glyphs(struct bxc_pass *pass, const struct bxc_declared_font *declared,
                           const struct built_font *built)
{
    struct bxc_font font = {
        .cell = declared->recipe.cell, .charset = declared->recipe.charset, .glyphs = built->table};
    size_t count;
    const struct bxc_glyph_use *uses = glyph_uses(pass, &count);

    for (size_t i = 0; i < count; i++) {
        struct bxc_buffer spelling = {};

        if (uses[i].font != declared)
            continue;
        bool blank = bxc_glyph_blank(bxc_font_glyph(&font, uses[i].code));
        if (!blank && built->clipped_count == 0)
            continue;

        uint32_t character = bxc_codec_decode(&pass->source->codec, font.charset, uses[i].code);
        bxc_put_utf8(&spelling, character);
        if (is_clipped(built, character))
            bxc_warn_at(pass->diagnostics, BXC_WARN_CLIPPED_GLYPH, uses[i].place,
                        "the cell of font %s cuts '%s'; check its 'pixel-size' and 'offset'",
                        declared->name.text, bxc_buffer_text(&spelling));
        else if (blank)
            bxc_warn_at(pass->diagnostics, BXC_WARN_BLANK_GLYPH, uses[i].place,
                        "'%s' is blank in font %s; add a font that has it to 'from'",
                        bxc_buffer_text(&spelling), declared->name.text);
        bxc_buffer_clear(&spelling);
    }
}

/* ---- Drawing */

static enum bxc_status check_used_glyphs(struct bxc_pass *pass,
                                         const struct bxc_declared_font *font,
                                         struct bxc_error *error)
{
    size_t use_count;
    const struct bxc_glyph_use *uses = glyph_uses(pass, &use_count);
    uint16_t *codes = nullptr;
    size_t count = 0;
    struct bxc_glyphs glyphs;

    for (size_t i = 0; i < use_count; i++) {
        if (uses[i].font != font)
            continue;
        codes = bxc_arena_grow(&pass->scratch, codes, count, sizeof *codes);
        if (codes == nullptr)
            return BXC_NO_MEMORY(error);
        codes[count++] = uses[i].code;
    }
    if (count == 0)
        return BXC_OK;
    BXC_TRY(
        bxc_glyphs_build_some(&pass->source->fontgen, &font->recipe, codes, count, &glyphs, error));
    warn_of_glyphs(pass, font,
                   &(struct built_font){.table = bxc_buffer_bytes(&glyphs.table),
                                        glyphs.clipped,
                                        glyphs.clipped_count});
    bxc_glyphs_clear(&glyphs);
    return BXC_OK;
}

static enum bxc_status draw_file(struct bxc_pass *pass, const struct bxc_declared_font *font,
                                 struct built_font *built, struct bxc_error *error)
{
    struct bxc_glyphs glyphs;
    struct bxc_buffer bytes = {};

    BXC_TRY(bxc_glyphs_build(&pass->source->fontgen, &font->recipe, &glyphs, error));

    enum bxc_status status = bxc_glyphs_write(&glyphs, &font->recipe, font->name,
                                              pass->setup->font_dialect, &bytes, error);
    uint32_t *clipped =
        bxc_arena_alloc(&pass->source->arena, glyphs.clipped_count + 1, sizeof *clipped);
    if (clipped != nullptr) {
        built->clipped = memcpy(clipped, glyphs.clipped, glyphs.clipped_count * sizeof *clipped);
        built->clipped_count = glyphs.clipped_count;
    }
    bxc_glyphs_clear(&glyphs);
    if (status == BXC_OK)
        built->file = bxc_source_share(pass->source, bxc_buffer_bytes(&bytes));
    bxc_source_release(pass->source, &bytes);
    return status;
}

static enum bxc_status build(struct bxc_pass *pass, const struct bxc_declared_font *font,
                             const struct built_font **result, struct bxc_error *error)
{
    struct built_font *built = bxc_arena_alloc(&pass->source->arena, 1, sizeof *built);
    struct bxc_font parsed;

    if (built == nullptr)
        return BXC_NO_MEMORY(error);
    BXC_TRY(draw_file(pass, font, built, error));
    BXC_TRY(bxc_font_read(built->file, &parsed, error));
    built->table = parsed.glyphs;
    *result = built;
    return BXC_OK;
}

static enum bxc_status build_once(struct bxc_pass *pass, const struct bxc_declared_font *font,
                                  struct bxc_bytes *file, struct bxc_error *error)
{
    struct bxc_buffer key = {};

    bxc_put_format(&key, "font %s %d ", font->name.text, pass->setup->font_dialect);
    bxc_put_recipe_key(&key, &font->recipe);

    const struct built_font *built = bxc_source_recall(pass->source, &key);
    if (built == nullptr && build(pass, font, &built, error) == BXC_OK)
        bxc_source_remember(pass->source, bxc_buffer_bytes(&key), built);
    bxc_source_release(pass->source, &key);
    if (built == nullptr)
        return error->status;
    warn_of_glyphs(pass, font, built);
    *file = built->file;
    return BXC_OK;
}

struct bxc_bytes bxc_build_font(struct bxc_pass *pass, const struct bxc_declared_font *font)
{
    struct bxc_bytes file = {};
    struct bxc_error error = {};
    enum bxc_build kind = pass->options->build;
    enum bxc_status status = kind == BXC_BUILD_CHECK || kind == BXC_BUILD_SKETCH
                                 ? check_used_glyphs(pass, font, &error)
                                 : build_once(pass, font, &file, &error);

    if (status != BXC_OK)
        bxc_error_at(pass->diagnostics, bxc_node_place_of(font->block, "from"), "%s",
                     error.message);
    return file;
}
