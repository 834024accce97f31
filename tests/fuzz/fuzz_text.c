/* Card text through the scanner, measuring and drawing. The first bytes set the area's fields. */
#include <stdlib.h>

#include "formats/font.h"
#include "formats/pictures.h"
#include "layout/measure.h"
#include "layout/screen.h"
#include "layout/terminal.h"

/* Kept between inputs, since finding fonts for stand-ins is slow. */
static struct bxc_screen *screen;

static void free_screen(void)
{
    bxc_screen_free(screen);
}

static void require(bool condition)
{
    if (!condition)
        abort();
}

/* E000 and O000, both cut short, and T000 with the picture "a". Other fonts get stand-ins. */
static void make_screen(void)
{
    static struct bxc_buffer bytes[3];
    static uint8_t glyphs[1000] = {[200] = 0xFF, [260] = 0x5A};
    struct bxc_font font = {{"E000"}, .cell = {5, 4}, .glyphs = {glyphs, sizeof glyphs}};
    struct bxc_bitmap bitmap = {{9, 3}, (uint8_t[27]){BXC_RED, BXC_CYAN}};
    struct bxc_error error;

    bxc_font_write(&font, &bytes[0]);
    font = (struct bxc_font){{"O000"}, .cell = {9, 4}, BXC_GBK, .glyphs = font.glyphs};
    bxc_font_write(&font, &bytes[1]);
    bxc_pictures_write((struct bxc_name){"T000"},
                       &(struct bxc_named_bitmap){bxc_bytes_of("a"), &bitmap}, 1, BXC_COLORS_RGB,
                       &bytes[2]);

    const struct bxc_file files[] = {{{"E000"}, bxc_buffer_bytes(&bytes[0])},
                                     {{"O000"}, bxc_buffer_bytes(&bytes[1])},
                                     {{"T000"}, bxc_buffer_bytes(&bytes[2])}};
    screen = bxc_screen_new();
    require(screen != nullptr &&
            bxc_screen_load(screen, (struct bxc_files){files, 3}, nullptr, 0, &error) == BXC_OK);
    atexit(free_screen);
}

/* Each field is reduced to a little more than its range, so that seeds can be plain text. */
static struct bxc_overlay take_overlay(struct bxc_reader *reader)
{
    struct bxc_overlay overlay = {.area = bxc_area_default()};
    struct bxc_area *area = &overlay.area;
    uint8_t *const fields[] = {&area->effect, &area->direction, &area->align,
                               &area->valign, &area->lines,     &area->wrap,
                               &area->run,    &area->hold,      &area->speech.mode};

    for (size_t i = 0; i < BXC_COUNT(fields); i++)
        *fields[i] = bxc_take_u8(reader) % 8;
    area->speed = bxc_take_u8(reader);
    area->line_spacing_px = bxc_take_u8(reader) % 16;
    area->letter_spacing_px = bxc_take_u8(reader) % 16;
    area->x_px = bxc_take_u8(reader) % 48;
    area->y_px = bxc_take_u8(reader) % 24;
    area->size.width_px = bxc_take_u8(reader);
    area->size.height_px = bxc_take_u8(reader);
    overlay.elapsed_ms = bxc_take_le16(reader);
    area->text = bxc_take_rest(reader);
    return overlay;
}

static void check_scanner(struct bxc_bytes text)
{
    struct bxc_text_item item;
    size_t left = text.size;

    for (struct bxc_text_reader reader = {.rest = text}; bxc_text_read(&reader, &item);) {
        require(item.bytes.size > 0 && item.bytes.size + reader.rest.size == left);
        left = reader.rest.size;
    }
    require(left == 0);
}

static void check_measure(const struct bxc_area *area)
{
    struct bxc_measure measure = bxc_area_measure(area, nullptr);

    require(measure.widest_px <= measure.unwrapped_px);
    require(measure.page_count <= measure.line_count && measure.line_count <= area->text.size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t pixels[40 * 20];
    struct bxc_bitmap bitmap = {{40, 20}, pixels};
    struct bxc_reader reader = bxc_reader_of((struct bxc_bytes){data, size});
    struct bxc_overlay overlay = take_overlay(&reader);
    struct bxc_scene scene = {BXC_COLORS_RGB, .overlays = &overlay, .overlay_count = 1};
    struct bxc_buffer text = {};
    struct bxc_error error;

    if (screen == nullptr)
        make_screen();
    check_scanner(overlay.area.text);
    check_measure(&overlay.area);
    require(bxc_screen_draw(screen, &scene, &bitmap, &error) == BXC_OK);
    require(bxc_screen_timing(screen, &scene).steady_ms > 0);
    bxc_put_terminal(&text, &bitmap, size % 64, true);
    bxc_buffer_clear(&text);
    return 0;
}
