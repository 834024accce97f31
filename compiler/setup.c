#include "compiler/setup.h"

#include <stdlib.h>
#include <string.h>

/* Fonts and libraries both begin with their names. */
static int compare_names(const void *a, const void *b)
{
    return memcmp(a, b, BXC_NAME_SIZE);
}

static int compare_pictures(const void *a, const void *b)
{
    struct bxc_bytes left = ((const struct bxc_named_bitmap *)a)->name;
    struct bxc_bytes right = ((const struct bxc_named_bitmap *)b)->name;

    if (left.size != right.size)
        return left.size < right.size ? -1 : 1;
    return memcmp(left.data, right.data, left.size);
}

void bxc_setup_sort(struct bxc_setup *setup)
{
    if (setup->font_count > 0)
        qsort(setup->fonts, setup->font_count, sizeof *setup->fonts, compare_names);
    if (setup->library_count > 0)
        qsort(setup->libraries, setup->library_count, sizeof *setup->libraries, compare_names);
    for (size_t i = 0; i < setup->library_count; i++) {
        struct bxc_declared_library *library = &setup->libraries[i];

        if (library->picture_count > 0)
            qsort(library->pictures, library->picture_count, sizeof *library->pictures,
                  compare_pictures);
    }
}

const struct bxc_declared_font *bxc_setup_font(const struct bxc_setup *setup, struct bxc_name name)
{
    if (setup->font_count == 0)
        return nullptr;
    return bsearch(&name, setup->fonts, setup->font_count, sizeof *setup->fonts, compare_names);
}

const struct bxc_declared_library *bxc_setup_library(const struct bxc_setup *setup,
                                                     struct bxc_name name)
{
    if (setup->library_count == 0)
        return nullptr;
    return bsearch(&name, setup->libraries, setup->library_count, sizeof *setup->libraries,
                   compare_names);
}

const struct bxc_named_bitmap *bxc_library_picture(const struct bxc_declared_library *library,
                                                   struct bxc_bytes name)
{
    struct bxc_named_bitmap wanted = {name, nullptr};

    if (library->picture_count == 0)
        return nullptr;
    return bsearch(&wanted, library->pictures, library->picture_count, sizeof wanted,
                   compare_pictures);
}

bool bxc_setup_describe_font(const struct bxc_setup *setup, struct bxc_name name,
                             struct bxc_absent_font *font)
{
    const struct bxc_declared_font *declared = bxc_setup_font(setup, name);

    font->name = name;
    if (declared == nullptr) {
        font->charset = name.text[0] == 'O' ? BXC_GB2312 : BXC_ASCII;
        return bxc_font_default_cell(name, &font->cell);
    }
    font->cell = declared->recipe.cell;
    font->charset = declared->recipe.charset;
    return true;
}

static bool font_size(const void *context, struct bxc_name name, struct bxc_size *cell)
{
    const struct bxc_declared_font *font = bxc_setup_font(context, name);

    if (font != nullptr)
        *cell = font->recipe.cell;
    return font != nullptr;
}

static const struct bxc_bitmap *find_bitmap(const struct bxc_setup *setup,
                                            struct bxc_name library_name, struct bxc_bytes name)
{
    const struct bxc_declared_library *library = bxc_setup_library(setup, library_name);

    if (library != nullptr) {
        const struct bxc_named_bitmap *picture = bxc_library_picture(library, name);
        return picture != nullptr ? picture->bitmap : nullptr;
    }
    if (!bxc_name_equal(library_name, setup->typeface_library))
        return nullptr;

    const struct bxc_drawn *drawn = bxc_map_get(setup->drawn, name);
    return drawn != nullptr ? &drawn->bitmap : nullptr;
}

static bool picture_size(const void *context, struct bxc_name library, struct bxc_bytes name,
                         struct bxc_size *size)
{
    const struct bxc_bitmap *bitmap = find_bitmap(context, library, name);

    if (bitmap != nullptr)
        *size = bitmap->size;
    return bitmap != nullptr;
}

struct bxc_sizes bxc_setup_sizes(const struct bxc_setup *setup)
{
    return (struct bxc_sizes){font_size, picture_size, setup};
}

enum bxc_status bxc_setup_check_color(const struct bxc_setup *setup, enum bxc_color color,
                                      struct bxc_error *error)
{
    if (setup->faulty || (color & ~(unsigned)setup->panel.colors) == 0)
        return BXC_OK;
    return BXC_FAIL(error, BXC_BAD_INPUT,
                    "a %s sign cannot show %s; if this one can, say 'colors %s' in its sign block",
                    bxc_word_name(bxc_colors_words, (int)setup->panel.colors),
                    bxc_word_name(bxc_color_words, (int)color),
                    color & BXC_BLUE ? "rgb" : "red-green");
}
