/* Picture libraries: those of pictures blocks, and the one that typefaces fill. */
#include <stdlib.h>
#include <string.h>

#include "base/message.h"
#include "base/unicode.h"
#include "compiler/blocks.h"
#include "fontgen/notices.h"

#define IMAGE(member) BXC_FIELD(struct bxc_image_options, member)

const struct bxc_property bxc_library_properties[] = {
    {"picture", "star \"star.png\"", BXC_PROPERTY_OWN, .repeats = true, .may_have_block = true},
    {},
};

/* In a picture's own block, or in the library's for all of its pictures. */
const struct bxc_property bxc_image_properties[] = {
    {"size", "16x16", BXC_PROPERTY_SIZE, IMAGE(fit), .max = BXC_PANEL_MAX_PX},
    {"threshold", "128", BXC_PROPERTY_NUMBER, IMAGE(threshold), .min = 1, .max = 255},
    {"dither", nullptr, BXC_PROPERTY_WORD, IMAGE(dither), .words = bxc_on_off_words},
    {"invert", nullptr, BXC_PROPERTY_WORD, IMAGE(invert), .words = bxc_on_off_words},
    {"background", "white", .type = BXC_PROPERTY_OWN},
    {"allow", "animated", BXC_PROPERTY_OWN, .words = bxc_warning_words, .repeats = true},
    {},
};

/* Lays a block's image properties over the options. `table` has its other properties. */
static bool read_options(struct bxc_pass *pass, const struct bxc_node *block,
                         const struct bxc_property *table, struct bxc_image_options *options)
{
    const struct bxc_node *background = bxc_node_first(block, "background");
    bool sound = bxc_pass_read_block(pass, block, table, bxc_image_properties, options);
    struct bxc_error error;

    if (!sound || background == nullptr)
        return sound;

    const char *text = bxc_pass_value(pass, background);
    return text != nullptr &&
           (bxc_background_parse(text, &options->background, &error) == BXC_OK ||
            bxc_error_at(pass->diagnostics, bxc_node_value_place(background), "%s", error.message));
}

/* The name in card text, or no bytes after an error. */
static struct bxc_bytes read_name(struct bxc_pass *pass, const struct bxc_node *node,
                                  struct bxc_name library)
{
    const char *name = bxc_pass_expand(pass, node->arguments);
    struct bxc_buffer encoded = {};
    struct bxc_bytes result = {};
    struct bxc_error error;

    if (name == nullptr)
        return result;
    if (bxc_picture_name_encode(&pass->source->codec, bxc_bytes_of(name), &encoded, &error) !=
        BXC_OK)
        bxc_error_at(pass->diagnostics, node->arguments->place, "%s", error.message);
    else if (bxc_pass_claim(
                 pass, bxc_arena_message(&pass->scratch, "picture '%s' of %s", name, library.text),
                 node))
        result = bxc_source_share(pass->source, bxc_buffer_bytes(&encoded));
    bxc_source_release(pass->source, &encoded);
    return result;
}

static const struct bxc_image *load(struct bxc_pass *pass, const char *path,
                                    const struct bxc_image_options *options, struct bxc_place place)
{
    struct bxc_image loaded;
    struct bxc_error error;

    if (bxc_image_load(path, options, &loaded, &error) != BXC_OK) {
        bxc_error_at(pass->diagnostics, place, "%s", error.message);
        return nullptr;
    }

    struct bxc_image *kept = bxc_arena_alloc(&pass->source->arena, 1, sizeof *kept);
    struct bxc_size size = loaded.bitmap.size;
    struct bxc_bytes pixels = {loaded.bitmap.pixels, (size_t)size.width_px * size.height_px};
    if (kept != nullptr) {
        *kept = loaded;
        kept->bitmap.pixels = (uint8_t *)bxc_arena_text(&pass->source->arena, pixels);
    }
    bxc_bitmap_clear(&loaded.bitmap);
    return pass->source->arena.failed ? nullptr : kept;
}

/* A blank picture gets no warning in a source, where it serves as a spacer. */
static void warn_of_notices(struct bxc_pass *pass, const struct bxc_image *image, const char *path,
                            struct bxc_place place)
{
    static const struct {
        enum bxc_image_notice notice;
        enum bxc_warning warning;
    } rows[] = {
        {BXC_IMAGE_ANIMATED, BXC_WARN_ANIMATED},
        {BXC_IMAGE_LIT_BACKGROUND, BXC_WARN_LIT_BACKGROUND},
        {BXC_IMAGE_LOST_IN_BACKGROUND, BXC_WARN_LOST_DETAIL},
        {BXC_IMAGE_LOST_IN_DARK, BXC_WARN_LOST_DETAIL},
        {BXC_IMAGE_UNLIT, BXC_WARN_LOST_DETAIL},
    };

    for (size_t i = 0; i < BXC_COUNT(rows); i++) {
        struct bxc_buffer text = {};

        if (!image->notices[rows[i].notice])
            continue;
        bxc_put_image_notice(&text, rows[i].notice, true);
        bxc_warn_at(pass->diagnostics, rows[i].warning, place, "%s: %s", path,
                    bxc_buffer_text(&text));
        bxc_source_release(pass->source, &text);
    }
}

static const struct bxc_bitmap *load_once(struct bxc_pass *pass, const struct bxc_argument *file,
                                          const struct bxc_image_options *options)
{
    const char *written = bxc_pass_expand(pass, file);
    const char *path = written != nullptr ? bxc_source_resolve(pass->source, written, file->place,
                                                               pass->diagnostics)
                                          : nullptr;
    const uint8_t *paper = options->background.color;
    struct bxc_buffer key = {};

    if (path == nullptr)
        return nullptr;
    bxc_put_format(&key, "image %d %ux%u %d %d %d %d %02X%02X%02X %s", options->colors,
                   options->fit.width_px, options->fit.height_px, options->threshold,
                   options->dither, options->invert, options->background.kind, paper[0], paper[1],
                   paper[2], path);

    const struct bxc_image *image = bxc_source_recall(pass->source, &key);
    if (image == nullptr) {
        image = load(pass, path, options, file->place);
        bxc_source_remember(pass->source, bxc_buffer_bytes(&key), image);
    }
    bxc_source_release(pass->source, &key);
    if (image == nullptr)
        return nullptr;
    warn_of_notices(pass, image, written, file->place);

    struct bxc_size size = image->bitmap.size;
    return bxc_pass_spend_pixels(pass, (size_t)size.width_px * size.height_px, file->place)
               ? &image->bitmap
               : nullptr;
}

/* picture: "picture" name file [ block ] */
static void add_picture(struct bxc_pass *pass, const struct bxc_node *node,
                        struct bxc_image_options options, struct bxc_declared_library *library)
{
    if (bxc_node_argument_count(node) != 2) {
        bxc_error_at(pass->diagnostics, bxc_node_value_place(node),
                     "expected a name and a file, as in: picture star \"star.png\"");
        return;
    }

    struct bxc_named_bitmap picture = {read_name(pass, node, library->name), nullptr};
    struct bxc_allowance earlier = bxc_pass_allow(pass, node);
    if (read_options(pass, node, nullptr, &options))
        picture.bitmap = load_once(pass, node->arguments->next, &options);
    bxc_pass_restore(pass, earlier);

    struct bxc_named_bitmap *pictures = bxc_arena_grow(&pass->source->arena, library->pictures,
                                                       library->picture_count, sizeof picture);
    if (pictures == nullptr || picture.name.size == 0)
        return;
    library->pictures = pictures;
    pictures[library->picture_count++] = picture;
}

static struct bxc_bytes write_library(struct bxc_pass *pass, struct bxc_name name,
                                      const struct bxc_named_bitmap *pictures, size_t count,
                                      enum bxc_colors colors, struct bxc_place place)
{
    struct bxc_buffer bytes = {};
    struct bxc_bytes file = {};

    if (count <= BXC_LIBRARY_MAX_PICTURES)
        bxc_pictures_write(name, pictures, count, colors, &bytes);
    if (count > BXC_LIBRARY_MAX_PICTURES || bytes.size > BXC_FILE_MAX_BYTES)
        bxc_error_at(pass->diagnostics, place,
                     "%s is too large: the limits for a library are %d pictures and %d MiB",
                     name.text, BXC_LIBRARY_MAX_PICTURES, BXC_FILE_MAX_BYTES >> 20);
    else
        file = bxc_source_share(pass->source, bxc_buffer_bytes(&bytes));
    bxc_source_release(pass->source, &bytes);
    return file;
}

bool bxc_compile_library(struct bxc_pass *pass, const struct bxc_node *block,
                         enum bxc_colors colors, struct bxc_declared_library *library)
{
    struct bxc_image_options options = {.colors = colors};
    size_t failures = pass->diagnostics->failures;

    *library = (struct bxc_declared_library){.block = block};
    if (!bxc_pass_sole_name(pass, block, BXC_FILE_PICTURES, _("a library's name, such as T000"),
                            &library->name) ||
        !bxc_pass_claim(pass, bxc_arena_message(&pass->scratch, "library %s", library->name.text),
                        block))
        return false;

    struct bxc_allowance earlier = bxc_pass_allow(pass, block);
    bool sound = read_options(pass, block, bxc_library_properties, &options);
    for (const struct bxc_node *node = bxc_node_first(block, "picture");
         node != nullptr && !bxc_pass_stopped(pass); node = bxc_node_next(node)) {
        if (node->arguments != nullptr)
            add_picture(pass, node, options, library);
    }
    bxc_pass_restore(pass, earlier);
    if (!sound || pass->diagnostics->failures > failures || bxc_pass_stopped(pass))
        return true;
    if (library->picture_count == 0)
        bxc_error_at(pass->diagnostics, block->place,
                     "%s has no pictures; a library that is already on the sign needs no block",
                     library->name.text);
    else
        library->file = write_library(pass, library->name, library->pictures,
                                      library->picture_count, colors, block->place);
    return true;
}

static int compare_drawn(const void *a, const void *b)
{
    return strcmp((*(const struct bxc_drawn *const *)a)->name,
                  (*(const struct bxc_drawn *const *)b)->name);
}

struct bxc_bytes bxc_build_typeface_library(struct bxc_pass *pass, const struct bxc_drawn **drawn,
                                            size_t count)
{
    struct bxc_named_bitmap *pictures = bxc_arena_alloc(&pass->scratch, count, sizeof *pictures);
    size_t kept = 0;

    if (pictures == nullptr)
        return (struct bxc_bytes){};
    qsort(drawn, count, sizeof *drawn, compare_drawn);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || drawn[i] != drawn[i - 1])
            pictures[kept++] =
                (struct bxc_named_bitmap){bxc_bytes_of(drawn[i]->name), &drawn[i]->bitmap};
    }
    return write_library(pass, pass->setup->typeface_library, pictures, kept,
                         pass->setup->panel.colors, pass->source->root.place);
}
