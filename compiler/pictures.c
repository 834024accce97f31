/* Picture libraries: those of pictures blocks, and the one that typefaces fill. */
#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"
#include "compiler/blocks.h"
#include "fontgen/image.h"

#define IMAGE(member) BXC_FIELD(struct bxc_image_options, member)

static const struct bxc_property library_properties[] = {
    {"picture", "star \"star.png\"", BXC_PROPERTY_OWN, .repeats = true, .may_have_block = true},
    {0},
};

/* In a picture's own block, or in the library's for all of its pictures. */
static const struct bxc_property image_properties[] = {
    {"size", "16x16", BXC_PROPERTY_SIZE, IMAGE(fit), .max = BXC_PANEL_MAX_PX},
    {"threshold", "128", BXC_PROPERTY_NUMBER, IMAGE(threshold), .min = 1, .max = 255},
    {"dither", NULL, BXC_PROPERTY_WORD, IMAGE(dither), .words = bxc_on_off_words},
    {0},
};

/* The name in card text, or no bytes after an error. */
static struct bxc_bytes read_name(struct bxc_pass *pass, const struct bxc_node *node,
                                  struct bxc_name library)
{
    const char *name = bxc_pass_expand(pass, node->arguments);
    struct bxc_buffer encoded = {0};
    struct bxc_bytes result = {0};
    struct bxc_error error;

    if (name == NULL)
        return result;
    if (bxc_picture_name_encode(&pass->source->codec, bxc_bytes_of(name), &encoded, &error) !=
        BXC_OK)
        bxc_error_at(pass->diagnostics, node->arguments->place, "%s", error.message);
    else if (bxc_pass_claim(
                 pass, bxc_arena_format(&pass->scratch, "picture '%s' of %s", name, library.text),
                 node))
        result = bxc_source_share(pass->source, bxc_buffer_bytes(&encoded));
    bxc_source_release(pass->source, &encoded);
    return result;
}

static const struct bxc_bitmap *load(struct bxc_pass *pass, const char *path,
                                     const struct bxc_image_options *options,
                                     struct bxc_place place)
{
    struct bxc_bitmap loaded;
    struct bxc_error error;

    if (bxc_image_load(path, options, &loaded, &error) != BXC_OK) {
        bxc_error_at(pass->diagnostics, place, "%s", error.message);
        return NULL;
    }

    struct bxc_bitmap *kept = bxc_arena_alloc(&pass->source->arena, 1, sizeof *kept);
    struct bxc_bytes pixels = {loaded.pixels, (size_t)loaded.size.width_px * loaded.size.height_px};
    if (kept != NULL)
        *kept = (struct bxc_bitmap){loaded.size,
                                    (uint8_t *)bxc_arena_text(&pass->source->arena, pixels)};
    bxc_bitmap_clear(&loaded);
    return pass->source->arena.failed ? NULL : kept;
}

static const struct bxc_bitmap *load_once(struct bxc_pass *pass, const struct bxc_argument *file,
                                          const struct bxc_image_options *options)
{
    const char *written = bxc_pass_expand(pass, file);
    const char *path =
        written != NULL ? bxc_source_resolve(pass->source, written, file->place, pass->diagnostics)
                        : NULL;
    struct bxc_buffer key = {0};

    if (path == NULL)
        return NULL;
    bxc_put_format(&key, "image %d %ux%u %d %d %s", options->colors, options->fit.width_px,
                   options->fit.height_px, options->threshold, options->dither, path);

    const struct bxc_bitmap *bitmap = bxc_source_recall(pass->source, &key);
    if (bitmap == NULL) {
        bitmap = load(pass, path, options, file->place);
        bxc_source_remember(pass->source, bxc_buffer_bytes(&key), bitmap);
    }
    bxc_source_release(pass->source, &key);
    if (bitmap != NULL &&
        !bxc_pass_spend_pixels(pass, (size_t)bitmap->size.width_px * bitmap->size.height_px,
                               file->place))
        return NULL;
    return bitmap;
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

    struct bxc_named_bitmap picture = {read_name(pass, node, library->name), NULL};
    if (bxc_pass_read_block(pass, node, image_properties, NULL, &options))
        picture.bitmap = load_once(pass, node->arguments->next, &options);

    struct bxc_named_bitmap *pictures = bxc_arena_grow(&pass->source->arena, library->pictures,
                                                       library->picture_count, sizeof picture);
    if (pictures == NULL || picture.name.size == 0)
        return;
    library->pictures = pictures;
    pictures[library->picture_count++] = picture;
}

static struct bxc_bytes write_library(struct bxc_pass *pass, struct bxc_name name,
                                      const struct bxc_named_bitmap *pictures, size_t count,
                                      enum bxc_colors colors, struct bxc_place place)
{
    struct bxc_buffer bytes = {0};
    struct bxc_bytes file = {0};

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
    if (!bxc_pass_sole_name(pass, block, BXC_FILE_PICTURES, "a library's name, such as T000",
                            &library->name) ||
        !bxc_pass_claim(pass, bxc_arena_format(&pass->scratch, "library %s", library->name.text),
                        block))
        return false;

    bool sound = bxc_pass_read_block(pass, block, library_properties, image_properties, &options);
    for (const struct bxc_node *node = bxc_node_first(block, "picture");
         node != NULL && !bxc_pass_stopped(pass); node = bxc_node_next(node)) {
        if (node->arguments != NULL)
            add_picture(pass, node, options, library);
    }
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

    if (pictures == NULL)
        return (struct bxc_bytes){0};
    qsort(drawn, count, sizeof *drawn, compare_drawn);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || drawn[i] != drawn[i - 1])
            pictures[kept++] =
                (struct bxc_named_bitmap){bxc_bytes_of(drawn[i]->name), &drawn[i]->bitmap};
    }
    return write_library(pass, pass->setup->typeface_library, pictures, kept,
                         pass->setup->panel.colors, pass->source->root.place);
}
