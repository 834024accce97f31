#include "layout/label.h"

#include <string.h>

#include "base/unicode.h"
#include "fontgen/cache.h"
#include "fontgen/recipe.h"

/* Searching the installed fonts is slow, so it is given up after this many failures. */
enum { HEIGHT_PX = 16, MOST_MISSES = 64 };

void bxc_labeller_clear(struct bxc_labeller *labeller)
{
    bxc_fontgen_clear(&labeller->fontgen);
    *labeller = (struct bxc_labeller){};
}

static bool add_family(struct bxc_labeller *labeller, const char *family)
{
    for (size_t i = 0; family != nullptr && i < labeller->family_count; i++) {
        if (strcmp(labeller->families[i], family) == 0)
            return false;
    }
    if (family == nullptr || labeller->family_count == BXC_COUNT(labeller->families))
        return false;
    labeller->families[labeller->family_count++] = family;
    return true;
}

/* The families that stand in for a card's fonts are known to be clear at this size. */
static void add_stand_in(struct bxc_labeller *labeller, uint16_t width_px, enum bxc_charset charset)
{
    struct bxc_recipe recipe;
    struct bxc_error ignored;

    if (bxc_recipe_stand_in(&labeller->fontgen, (struct bxc_size){width_px, HEIGHT_PX}, charset,
                            &recipe, &ignored) == BXC_OK)
        add_family(labeller, recipe.sources.names[0]);
}

static bool add_family_with(struct bxc_labeller *labeller, uint32_t character)
{
    struct bxc_error ignored;
    FcConfig *installed;

    if (labeller->miss_count < MOST_MISSES &&
        bxc_fontgen_installed(&labeller->fontgen, &installed, &ignored) == BXC_OK &&
        add_family(labeller, bxc_family_with(installed, character)))
        return true;
    labeller->miss_count++;
    return false;
}

/* Puts '?' for the character at that offset. */
static void replace(struct bxc_buffer *text, size_t offset)
{
    size_t end = offset;
    uint32_t character;

    bxc_utf8_next(bxc_buffer_bytes(text), &end, &character);
    text->data[offset++] = '?';
    memmove(text->data + offset, text->data + end, text->size - end);
    bxc_buffer_truncate(text, text->size - (end - offset));
}

struct bxc_shaped_text bxc_label_draw(struct bxc_labeller *labeller, const char *name,
                                      uint16_t wrap_px, struct bxc_arena *arena)
{
    struct bxc_shaped_text shaped = {};
    struct bxc_buffer text = {};
    struct bxc_error ignored;

    if (labeller->family_count == 0) {
        add_stand_in(labeller, HEIGHT_PX / 2, BXC_ASCII);
        add_stand_in(labeller, HEIGHT_PX, BXC_GBK);
    }
    bxc_put_printable(&text, bxc_bytes_of(name));
    while (labeller->family_count > 0) {
        const struct bxc_typeface typeface = {
            {.names = labeller->families, .count = labeller->family_count}, HEIGHT_PX};
        const struct bxc_text_run run = {bxc_buffer_bytes(&text), BXC_WHITE};
        const struct bxc_paragraph paragraph = {&run, 1, .wrap_px = wrap_px};

        if (bxc_typeface_draw(&labeller->fontgen, &typeface, &paragraph, arena, &shaped,
                              &ignored) == BXC_OK)
            break;
        shaped.line_count = 0;
        if (shaped.missing == 0 || shaped.missing == '?')
            break;
        if (!add_family_with(labeller, shaped.missing))
            replace(&text, shaped.missing_offset);
    }
    arena->failed |= text.failed;
    bxc_buffer_clear(&text);
    return shaped;
}
