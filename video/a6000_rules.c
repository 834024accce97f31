#include "video/a6000_rules.h"

#include <string.h>

#include "video/rules.h"

enum { PORTS_PER_CARD = 4, WALL_COUNT = 4 };

/* A frame, with its blanking, must have fewer pixels than this. */
enum { BLANK_WIDTH_PX = 64, BLANK_HEIGHT_PX = 24, LIMIT_60_HZ = 2475000, LIMIT_50_HZ = 2970000 };

enum bxc_status bxc_a6000_check_copy(const struct bxc_video_request *request,
                                     const struct bxc_video_settings *known,
                                     struct bxc_error *error)
{
    struct bxc_video_text to = bxc_video_request_value(request, "to");

    if (strcmp(to.chars, bxc_video_lookup("{card}_mode", request, known).chars) == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "mode %s is live, so nothing can be copied over it",
                        to.chars);
    return BXC_OK;
}

static bool is_50_hz(const char *resolution)
{
    return strstr(resolution, "@50") != nullptr;
}

static enum bxc_status check_has_rate(const char *resolution,
                                      const struct bxc_video_settings *known,
                                      struct bxc_error *error)
{
    if (is_50_hz(resolution) && strcmp(bxc_video_settings_get(known, "has_50hz").chars, "off") == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "this processor's firmware has no 50 Hz output");
    return BXC_OK;
}

enum bxc_status bxc_a6000_check_rate(const struct bxc_video_request *request,
                                     const struct bxc_video_settings *known,
                                     struct bxc_error *error)
{
    return check_has_rate(bxc_video_expand("{resolution} {raster}", request, known).chars, known,
                          error);
}

enum bxc_status bxc_a6000_check_timing(const struct bxc_video_request *request,
                                       const struct bxc_video_settings *known,
                                       struct bxc_error *error)
{
    struct bxc_video_text timing = bxc_video_request_value(request, "timing");
    unsigned limit = is_50_hz(timing.chars) ? LIMIT_50_HZ : LIMIT_60_HZ;
    struct bxc_video_rect size = {};

    bxc_video_rect_of(timing.chars, &size);
    unsigned pixels = (size.width_px + BLANK_WIDTH_PX) * (size.height_px + BLANK_HEIGHT_PX);
    if (pixels >= limit)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "%s has too many pixels: (width + %d) x (height + %d) is %u, and must be "
                        "below %u",
                        timing.chars, BLANK_WIDTH_PX, BLANK_HEIGHT_PX, pixels, limit);
    return check_has_rate(timing.chars, known, error);
}

static struct bxc_video_rect largest_wall(const struct bxc_video_request *request,
                                          const struct bxc_video_settings *known)
{
    struct bxc_video_rect size = bxc_video_output_size(request->device, known);
    unsigned ports = (bxc_video_is_fitted(known, "output-a") ? PORTS_PER_CARD : 0U) +
                     (bxc_video_is_fitted(known, "output-b") ? PORTS_PER_CARD : 0U);

    size.width_px *= ports;
    size.height_px *= ports;
    return size;
}

enum bxc_status bxc_a6000_check_wall(const struct bxc_video_request *request,
                                     const struct bxc_video_settings *known,
                                     struct bxc_error *error)
{
    struct bxc_video_text text = bxc_video_request_value(request, "size");
    struct bxc_video_rect largest = largest_wall(request, known);
    struct bxc_video_rect wall;

    if (bxc_video_rect_of(text.chars, &wall) && !bxc_video_rect_fits(wall, largest))
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s is larger than the %ux%u that the ports can span",
                        text.chars, largest.width_px, largest.height_px);
    return BXC_OK;
}

/* Nothing says which of four walls a tile belongs to, so any one will do. */
static bool lies_in_a_wall(struct bxc_video_rect tile, const struct bxc_video_request *request,
                           const struct bxc_video_settings *known)
{
    bool one_wall = strcmp(bxc_video_settings_get(known, "four_walls").chars, "off") == 0;

    for (int i = 1; i <= (one_wall ? 1 : WALL_COUNT); i++) {
        struct bxc_video_text name = bxc_video_text_of("m{output_mode}.wall%d", i);
        struct bxc_video_rect wall;

        if (!bxc_video_rect_of(bxc_video_lookup(name.chars, request, known).chars, &wall))
            wall = largest_wall(request, known);
        if (bxc_video_rect_fits(tile, wall))
            return true;
    }
    return false;
}

enum bxc_status bxc_a6000_check_tiles(const struct bxc_video_request *request,
                                      const struct bxc_video_settings *known,
                                      struct bxc_error *error)
{
    struct bxc_video_rect output = bxc_video_output_size(request->device, known);

    for (struct bxc_video_walk walk = bxc_video_walk_of(request->command->fields);
         bxc_video_walk_next(&walk);) {
        struct bxc_video_text text = bxc_video_slot_text(&walk.slot, request->frame.data);
        struct bxc_video_rect tile;

        if (!bxc_video_request_has(request, &walk.slot) || !bxc_video_rect_of(text.chars, &tile))
            continue;
        if (tile.width_px > output.width_px || tile.height_px > output.height_px)
            return BXC_FAIL(error, BXC_BAD_INPUT, "%s: %s is larger than an output of %ux%u",
                            walk.slot.path.chars, text.chars, output.width_px, output.height_px);
        if (!lies_in_a_wall(tile, request, known))
            return BXC_FAIL(error, BXC_BAD_INPUT, "%s: %s does not lie inside the wall",
                            walk.slot.path.chars, text.chars);
    }
    return BXC_OK;
}

void bxc_a6000_set_levels(const struct bxc_video_request *request,
                          struct bxc_video_settings *settings)
{
    struct bxc_video_text mask = bxc_video_request_value(request, "channels");
    struct bxc_video_request masked = *request;

    for (struct bxc_video_walk walk = bxc_video_walk_of(request->command->fields);
         bxc_video_walk_next(&walk);) {
        const char *path = walk.slot.path.chars;

        if (strncmp(path, "ch", 2) == 0 && strchr(mask.chars, path[2]) == nullptr)
            bxc_video_request_forget(&masked, &walk.slot);
    }
    bxc_video_store(&masked, settings);
}

static void copy_part(const struct bxc_video_request *request, const char *part,
                      struct bxc_video_settings *settings)
{
    struct bxc_video_text from =
        bxc_video_text_of("m%s.%s", bxc_video_request_value(request, "from").chars, part);
    struct bxc_video_text to =
        bxc_video_text_of("m%s.%s", bxc_video_request_value(request, "to").chars, part);

    if (strcmp(from.chars, to.chars) == 0)
        return;
    bxc_video_settings_forget(settings, to.chars);
    bxc_video_settings_copy(settings, from.chars, to.chars);
}

void bxc_a6000_copy_mode(const struct bxc_video_request *request,
                         struct bxc_video_settings *settings)
{
    struct bxc_video_text card = bxc_video_request_value(request, "card");

    copy_part(request, card.chars, settings);
    if (strcmp(card.chars, "output") == 0)
        copy_part(request, "wall", settings);
}

void bxc_a6000_apply_staged(const struct bxc_video_request *, struct bxc_video_settings *settings)
{
    bxc_video_settings_copy(settings, BXC_VIDEO_STAGED_PREFIX, "");
    bxc_video_settings_forget(settings, BXC_VIDEO_STAGED_PREFIX);
}
