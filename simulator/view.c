#include "simulator/view.h"

struct overlays {
    struct bxc_overlay items[BXC_CARD_LIVE_SLOTS + 1];
    size_t count;
    struct bxc_bytes pages[UINT8_MAX];
};

void bxc_card_view_clear(struct bxc_card_view *view)
{
    bxc_screen_free(view->screen);
    bxc_bitmap_clear(&view->bitmap);
    *view = (struct bxc_card_view){};
}

static enum bxc_status load(struct bxc_card_view *view, const struct bxc_card *card,
                            struct bxc_error *error)
{
    struct bxc_error problem;

    if (view->screen != nullptr && view->revision == card->flash.revision)
        return BXC_OK;
    if (view->screen == nullptr)
        view->screen = bxc_screen_new();
    /* A file that cannot be read is left out, as it would be on a card. */
    if (view->screen == nullptr || bxc_screen_load(view->screen, bxc_flash_files(&card->flash),
                                                   nullptr, 0, &problem) == BXC_SYSTEM_FAILED)
        return BXC_NO_MEMORY(error);
    view->revision = card->flash.revision;
    return BXC_OK;
}

static struct bxc_scene scene_of(const struct bxc_card *card, uint64_t now_ms)
{
    return (struct bxc_scene){
        .colors = card->settings.panel.colors,
        .moment = bxc_card_clock(card, now_ms),
        .elapsed_ms = now_ms - card->playing_since_ms,
        .locked = card->lock.locked ? card->lock.name : (struct bxc_name){""},
    };
}

static struct bxc_name name_playing(const struct bxc_screen *screen, const struct bxc_scene *scene)
{
    const struct bxc_program *program = bxc_screen_program(screen, scene);

    return program != nullptr ? program->name : (struct bxc_name){};
}

static struct bxc_area area_of(const struct bxc_special_area *special)
{
    struct bxc_area area = bxc_area_default();

    area.x_px = special->x_px;
    area.y_px = special->y_px;
    area.size = special->size;
    area.run = special->run;
    area.lines = special->lines;
    area.line_spacing_px = special->line_spacing_px;
    area.wrap = special->wrap;
    area.hold = (uint8_t)BXC_MIN(special->hold, UINT8_MAX);
    return area;
}

static void add_special(struct overlays *overlays, const struct bxc_card *card, uint64_t now_ms)
{
    const struct bxc_card_special *special = card->special;
    struct bxc_overlay *overlay = &overlays->items[overlays->count++];

    *overlay = (struct bxc_overlay){
        .area = area_of(&special->area),
        .elapsed_ms = now_ms - special->sent_ms,
        .pages = overlays->pages,
        .dots = {special->area.size, (uint16_t)bxc_cell_row_bytes(special->area.size),
                 bxc_dots_planes(card->settings.panel.colors), bxc_buffer_bytes(&special->dots)},
    };
    for (size_t i = 0; i < special->area.pages; i++) {
        if (special->pages[i].size > 0)
            overlays->pages[overlay->page_count++] = bxc_buffer_bytes(&special->pages[i]);
    }
}

static void gather(struct overlays *overlays, const struct bxc_card *card, uint64_t now_ms)
{
    overlays->count = 0;
    if (card->special != nullptr)
        add_special(overlays, card, now_ms);
    for (size_t id = 0; id < BXC_CARD_LIVE_SLOTS; id++) {
        const struct bxc_card_live *live = card->live[id];

        if (live != nullptr)
            overlays->items[overlays->count++] =
                (struct bxc_overlay){.area = live->area, .elapsed_ms = now_ms - live->sent_ms};
    }
}

enum bxc_status bxc_card_view_draw(struct bxc_card_view *view, const struct bxc_card *card,
                                   uint64_t now_ms, bool still, struct bxc_error *error)
{
    struct bxc_scene scene = scene_of(card, now_ms);
    struct overlays overlays;

    bxc_bitmap_clear(&view->bitmap);
    view->playing = (struct bxc_name){};
    BXC_TRY(bxc_bitmap_init(&view->bitmap, card->settings.panel.size, error));
    if (!bxc_card_lit(card))
        return BXC_OK;
    BXC_TRY(load(view, card, error));
    gather(&overlays, card, now_ms);
    scene.overlays = overlays.items;
    scene.overlay_count = overlays.count;
    scene.still = still;
    view->playing = name_playing(view->screen, &scene);
    return bxc_screen_draw(view->screen, &scene, &view->bitmap, error);
}

struct bxc_name bxc_card_playing(const struct bxc_card *card, uint64_t now_ms)
{
    struct bxc_scene scene = scene_of(card, now_ms);
    struct bxc_screen *screen = bxc_screen_new();
    struct bxc_file programs[UINT8_MAX + 1];
    size_t count = 0;
    struct bxc_error ignored;

    if (screen == nullptr)
        return (struct bxc_name){};
    for (size_t i = 0; i < card->flash.count && count < BXC_COUNT(programs); i++) {
        if (bxc_name_kind(card->flash.files[i].name) == BXC_FILE_PROGRAM)
            programs[count++] = card->flash.files[i];
    }
    /* Fonts are slow to check, and matter only to the length of a turn. */
    bxc_screen_load(screen, (struct bxc_files){programs, count}, nullptr, 0, &ignored);
    if (bxc_screen_playing(screen, &scene, 1) != nullptr)
        bxc_screen_load(screen, bxc_flash_files(&card->flash), nullptr, 0, &ignored);

    struct bxc_name playing = name_playing(screen, &scene);
    bxc_screen_free(screen);
    return playing;
}
