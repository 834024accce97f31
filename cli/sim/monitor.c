#include "cli/sim/monitor.h"

#include <string.h>

#include "base/disk.h"
#include "base/message.h"
#include "cli/output.h"
#include "cli/window.h"
#include "layout/image.h"
#include "layout/terminal.h"

void cli_sim_monitor_clear(struct cli_sim_monitor *monitor)
{
    bxc_card_view_clear(&monitor->view);
    bxc_buffer_clear(&monitor->printed);
    bxc_bitmap_clear(&monitor->written);
}

void cli_sim_monitor_erase(struct cli_sim_monitor *monitor)
{
    if (monitor->erasable_lines == 0)
        return;
    cli_window_erase(stdout, monitor->erasable_lines);
    fflush(stdout);
    monitor->erasable_lines = 0;
    bxc_buffer_truncate(&monitor->printed, 0);
}

/* What the drawing cannot show. */
static void put_caption(struct bxc_buffer *out, const struct bxc_card *card,
                        struct bxc_name playing, uint64_t now_ms)
{
    if (!bxc_card_lit(card))
        bxc_put_text(out, card->blanked ? _("blanked\n") : _("off\n"));
    else
        bxc_put_message(out, "%s%s, brightness %u\n",
                        playing.text[0] != '\0' ? playing.text : _("no program"),
                        card->lock.locked ? _(" (locked)") : "", bxc_card_brightness(card, now_ms));
}

static enum bxc_status print(struct cli_sim_monitor *monitor, const struct bxc_card *card,
                             uint64_t now_ms, struct bxc_error *error)
{
    bool moves = cli_is_terminal(stdout);
    struct bxc_buffer text = {};

    BXC_TRY(bxc_card_view_draw(&monitor->view, card, now_ms, !moves, error));
    bxc_put_terminal(&text, &monitor->view.bitmap, moves ? cli_terminal_columns(stdout) : 0,
                     cli_wants_color(stdout));
    put_caption(&text, card, monitor->view.playing, now_ms);

    size_t lines = moves ? cli_window_cut(cli_window_of(stdout), &text) : 0;
    if (!text.failed &&
        !bxc_bytes_equal(bxc_buffer_bytes(&text), bxc_buffer_bytes(&monitor->printed))) {
        cli_sim_monitor_erase(monitor);
        fputs(bxc_buffer_text(&text), stdout);
        fflush(stdout);
        monitor->erasable_lines = lines;
    }
    bxc_buffer_clear(&monitor->printed);
    monitor->printed = text;
    return bxc_buffer_check(&text, error);
}

static bool same_picture(const struct bxc_bitmap *a, const struct bxc_bitmap *b)
{
    return a->size.width_px == b->size.width_px && a->size.height_px == b->size.height_px &&
           memcmp(a->pixels, b->pixels, (size_t)a->size.width_px * a->size.height_px) == 0;
}

static enum bxc_status write_png(struct cli_sim_monitor *monitor, const struct bxc_card *card,
                                 uint64_t now_ms, struct bxc_error *error)
{
    struct bxc_buffer png = {};

    BXC_TRY(bxc_card_view_draw(&monitor->view, card, now_ms, true, error));
    if (same_picture(&monitor->view.bitmap, &monitor->written))
        return BXC_OK;
    bxc_bitmap_clear(&monitor->written);
    monitor->written = monitor->view.bitmap;
    monitor->view.bitmap = (struct bxc_bitmap){};

    enum bxc_status status = bxc_png_write(&monitor->written, monitor->scale, &png, error);
    if (status == BXC_OK)
        status = bxc_disk_write(monitor->png_path, bxc_buffer_bytes(&png), error);
    bxc_buffer_clear(&png);
    return status;
}

enum bxc_status cli_sim_monitor_update(struct cli_sim_monitor *monitor, const struct bxc_card *card,
                                       uint64_t now_ms, struct bxc_error *error)
{
    if (monitor->png_path != nullptr)
        BXC_TRY(write_png(monitor, card, now_ms, error));
    return monitor->prints ? print(monitor, card, now_ms, error) : BXC_OK;
}
