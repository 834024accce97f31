/* The blocks that describe the sign itself: sign and config. */
#include <string.h>

#include "compiler/blocks.h"
#include "formats/config.h"

#define SETUP(member) BXC_FIELD(struct bxc_setup, member)

const struct bxc_property bxc_panel_properties[] = {
    {"model", "BX-6K3", BXC_PROPERTY_MODEL, SETUP(panel.model)},
    {"size", "128x32", BXC_PROPERTY_SIZE, SETUP(panel.size), .max = BXC_PANEL_MAX_PX},
    {"colors", "red-green", BXC_PROPERTY_WORD, SETUP(panel.colors), .words = bxc_colors_words},
    {"flash", "2M", BXC_PROPERTY_BYTES, SETUP(panel.flash_bytes), .min = 1024,
     .max = BXC_BUILD_MAX_BYTES},
    {"dialect", "sdk", BXC_PROPERTY_WORD, SETUP(dialect), .words = bxc_dialect_words},
    {"font-dialect", "sdk", BXC_PROPERTY_WORD, SETUP(font_dialect), .words = bxc_dialect_words},
    {"period-dialect", "sdk", BXC_PROPERTY_WORD, SETUP(period_dialect), .words = bxc_dialect_words},
    {"typeface-library", "T999", .type = BXC_PROPERTY_OWN},
    {},
};

/* Gives whether the source states the dialect, by its own keyword or by `dialect`. */
static bool settle_dialect(const struct bxc_setup *setup, const char *keyword,
                           enum bxc_dialect *dialect)
{
    if (bxc_node_first(setup->block, keyword) != nullptr)
        return true;
    *dialect = setup->dialect;
    return bxc_node_first(setup->block, "dialect") != nullptr;
}

static void read_sign(struct bxc_pass *pass, struct bxc_setup *setup)
{
    const struct bxc_node *block = bxc_node_first(pass->root, "sign");

    setup->block = block;
    setup->panel.colors = BXC_COLORS_RED_GREEN;
    if (block == nullptr) {
        setup->faulty = bxc_pass_failed(pass); /* it may be misspelt, or in a lost include */
        return;
    }
    if (block->arguments != nullptr)
        bxc_error_at(pass->diagnostics, bxc_node_value_place(block), "a sign block has no name");
    setup->faulty =
        !bxc_pass_read_block(pass, block, bxc_panel_properties, nullptr, setup) || !block->is_block;
    setup->fixed_fonts = settle_dialect(setup, "font-dialect", &setup->font_dialect);
    setup->fixed_periods = settle_dialect(setup, "period-dialect", &setup->period_dialect);
}

static void read_fonts(struct bxc_pass *pass, struct bxc_setup *setup)
{
    for (const struct bxc_node *block = bxc_node_first(pass->root, "font");
         block != nullptr && !bxc_pass_stopped(pass); block = bxc_node_next(block)) {
        struct bxc_declared_font *fonts =
            bxc_arena_grow(&pass->source->arena, setup->fonts, setup->font_count, sizeof *fonts);

        if (fonts == nullptr)
            return;
        setup->fonts = fonts;
        setup->font_count += bxc_compile_font(pass, block, &fonts[setup->font_count]);
    }
}

static void read_libraries(struct bxc_pass *pass, struct bxc_setup *setup)
{
    for (const struct bxc_node *block = bxc_node_first(pass->root, "pictures");
         block != nullptr && !bxc_pass_stopped(pass); block = bxc_node_next(block)) {
        struct bxc_declared_library *libraries = bxc_arena_grow(
            &pass->source->arena, setup->libraries, setup->library_count, sizeof *libraries);

        if (libraries == nullptr)
            return;
        setup->libraries = libraries;
        setup->library_count +=
            bxc_compile_library(pass, block, setup->panel.colors, &libraries[setup->library_count]);
    }
}

/* The library that the sign names, or else the last that the source leaves free. */
static void choose_typeface_library(struct bxc_pass *pass, struct bxc_setup *setup)
{
    const struct bxc_node *node =
        setup->block != nullptr ? bxc_node_first(setup->block, "typeface-library") : nullptr;
    struct bxc_name *name = &setup->typeface_library;

    if (node != nullptr && node->arguments != nullptr &&
        bxc_pass_sole_name(pass, node, BXC_FILE_PICTURES, _("a library's name, such as T999"),
                           name)) {
        if (bxc_setup_library(setup, *name) != nullptr)
            bxc_error_at(pass->diagnostics, bxc_node_value_place(node),
                         "%s is declared by a pictures block; choose a free name", name->text);
        return;
    }
    for (unsigned number = 1000; number-- > 0;) {
        *name = bxc_name_numbered('T', number);
        if (bxc_setup_library(setup, *name) == nullptr)
            return;
    }
}

static const struct bxc_setup *make_setup(struct bxc_pass *pass)
{
    struct bxc_setup *setup = bxc_arena_alloc(&pass->source->arena, 1, sizeof *setup);

    if (setup == nullptr)
        return nullptr;
    setup->drawn = &pass->source->drawn;
    read_sign(pass, setup);
    read_fonts(pass, setup);
    read_libraries(pass, setup);
    bxc_setup_sort(setup);
    choose_typeface_library(pass, setup);
    return setup;
}

const struct bxc_setup *bxc_compile_setup(struct bxc_pass *pass)
{
    struct bxc_buffer key = {};

    bxc_put_text(&key, "setup");
    BXC_PUT_VALUE(&key, pass->options->build);
    bxc_put_name(&key, pass->options->name);
    for (const struct bxc_node *node = pass->root->children; node != nullptr; node = node->next) {
        if (strcmp(node->keyword, "sign") == 0 || strcmp(node->keyword, "font") == 0 ||
            strcmp(node->keyword, "pictures") == 0)
            bxc_pass_put_values(pass, &key, node, false);
    }

    const struct bxc_setup *setup = bxc_source_recall(pass->source, &key);
    if (setup == nullptr) {
        setup = make_setup(pass);
        bxc_pass_remember(pass, &key, setup);
    }
    bxc_source_release(pass->source, &key);
    return setup;
}

/* A config that disagreed with the sign would set the card up for some other panel. */
static void check_config(struct bxc_pass *pass, const struct bxc_node *block,
                         const struct bxc_config *config)
{
    const struct bxc_panel *panel = &pass->setup->panel;

    if (config->size.width_px == 0)
        bxc_error_at(pass->diagnostics, block->place,
                     "a config needs the panel's size: give 'size' here or in the sign block");
    else if (panel->size.width_px != 0 && (config->size.width_px != panel->size.width_px ||
                                           config->size.height_px != panel->size.height_px))
        bxc_error_at(pass->diagnostics, bxc_node_place_of(block, "size"),
                     "the sign block says that the size is %ux%u", panel->size.width_px,
                     panel->size.height_px);
    if (config->colors != panel->colors && pass->setup->block != nullptr &&
        bxc_node_first(pass->setup->block, "colors") != nullptr)
        bxc_error_at(pass->diagnostics, bxc_node_place_of(block, "colors"),
                     "the sign block says that the colours are %s",
                     bxc_word_name(bxc_colors_words, (int)panel->colors));
}

struct bxc_file bxc_compile_config(struct bxc_pass *pass)
{
    const struct bxc_node *block = bxc_node_first(pass->root, "config");
    struct bxc_config config = bxc_config_default();
    struct bxc_buffer bytes = {};

    if (block == nullptr)
        return (struct bxc_file){};
    config.size = pass->setup->panel.size;
    config.colors = (uint8_t)pass->setup->panel.colors;
    if (block->arguments != nullptr)
        bxc_pass_sole_name(pass, block, BXC_FILE_CONFIG, _("the name C000, or none"), &config.name);
    if (bxc_pass_read_block(pass, block, bxc_config_properties, nullptr, &config) &&
        !pass->setup->faulty)
        check_config(pass, block, &config);
    bxc_config_write(&config, &bytes);

    struct bxc_file file = {config.name, bxc_source_share(pass->source, bxc_buffer_bytes(&bytes))};
    bxc_source_release(pass->source, &bytes);
    return file;
}
