#include "formats/area.h"

enum { IN_PIXELS = 0x8000, UNIT_PX = 8 };

const struct bxc_word bxc_effect_words[] = {
    {"static", BXC_STATIC},
    {"instant", BXC_INSTANT},
    {"scroll-left", BXC_SCROLL_LEFT},
    {"scroll-right", BXC_SCROLL_RIGHT},
    {"scroll-up", BXC_SCROLL_UP},
    {"scroll-down", BXC_SCROLL_DOWN},
    {"静止", BXC_STATIC},
    {"静止显示", BXC_STATIC},
    {"快速打出", BXC_INSTANT},
    {"立即显示", BXC_INSTANT},
    {"左移", BXC_SCROLL_LEFT},
    {"向左移动", BXC_SCROLL_LEFT},
    {"右移", BXC_SCROLL_RIGHT},
    {"向右移动", BXC_SCROLL_RIGHT},
    {"上移", BXC_SCROLL_UP},
    {"向上移动", BXC_SCROLL_UP},
    {"下移", BXC_SCROLL_DOWN},
    {"向下移动", BXC_SCROLL_DOWN},
    {},
};

const struct bxc_word bxc_lines_words[] = {
    {"single", BXC_SINGLE_LINE},
    {"multi", BXC_MULTI_LINE},
    {"单行", BXC_SINGLE_LINE},
    {"多行", BXC_MULTI_LINE},
    {},
};

const struct bxc_word bxc_wrap_words[] = {
    {"auto", BXC_WRAP_AUTO},
    {"manual", BXC_WRAP_MANUAL},
    {"自动", BXC_WRAP_AUTO},
    {"手动", BXC_WRAP_MANUAL},
    {},
};

const struct bxc_word bxc_align_words[] = {
    {"left", BXC_ALIGN_LEFT},    {"center", BXC_ALIGN_CENTER},
    {"right", BXC_ALIGN_RIGHT},  {"centre", BXC_ALIGN_CENTER},
    {"居左", BXC_ALIGN_LEFT},    {"左对齐", BXC_ALIGN_LEFT},
    {"居中", BXC_ALIGN_CENTER},  {"居右", BXC_ALIGN_RIGHT},
    {"右对齐", BXC_ALIGN_RIGHT}, {},
};

const struct bxc_word bxc_valign_words[] = {
    {"top", BXC_ALIGN_TOP},
    {"middle", BXC_ALIGN_MIDDLE},
    {"bottom", BXC_ALIGN_BOTTOM},
    {"center", BXC_ALIGN_MIDDLE},
    {"centre", BXC_ALIGN_MIDDLE},
    {"居上", BXC_ALIGN_TOP},
    {"上对齐", BXC_ALIGN_TOP},
    {"居中", BXC_ALIGN_MIDDLE},
    {"居下", BXC_ALIGN_BOTTOM},
    {"下对齐", BXC_ALIGN_BOTTOM},
    {},
};

const struct bxc_word bxc_run_words[] = {
    {"loop", BXC_RUN_LOOP}, {"once", BXC_RUN_ONCE}, {"until-expired", BXC_RUN_UNTIL_EXPIRED},
    {"循环", BXC_RUN_LOOP}, {"一次", BXC_RUN_ONCE}, {},
};

const struct bxc_word bxc_direction_words[] = {
    {"left-to-right", BXC_LEFT_TO_RIGHT},
    {"right-to-left", BXC_RIGHT_TO_LEFT},
    {"down-then-right", BXC_DOWN_THEN_RIGHT},
    {"down-then-left", BXC_DOWN_THEN_LEFT},
    {"ltr", BXC_LEFT_TO_RIGHT},
    {"rtl", BXC_RIGHT_TO_LEFT},
    {"从左到右", BXC_LEFT_TO_RIGHT},
    {"从右到左", BXC_RIGHT_TO_LEFT},
    {},
};

struct bxc_area bxc_area_default(void)
{
    return (struct bxc_area){
        .live_id = BXC_NOT_LIVE,
        .speech = {.volume = 5, .speed = 5},
        .lines = BXC_MULTI_LINE,
        .wrap = BXC_WRAP_AUTO,
        .effect = BXC_STATIC,
        .speed = 10,
        .hold = 5000 / BXC_HOLD_UNIT_MS,
    };
}

static void put_horizontal(struct bxc_buffer *out, uint16_t pixels, bool in_pixels)
{
    bxc_put_le16(out, (uint16_t)(in_pixels ? pixels | IN_PIXELS : pixels / UNIT_PX));
}

static uint16_t take_horizontal(struct bxc_reader *reader, bool *in_pixels)
{
    uint16_t value = bxc_take_le16(reader);

    *in_pixels = value & IN_PIXELS;
    if (*in_pixels)
        return (uint16_t)(value - IN_PIXELS);
    return (uint16_t)(BXC_MIN(value, UINT16_MAX / UNIT_PX) * UNIT_PX);
}

static void put_counted(struct bxc_buffer *out, struct bxc_bytes text)
{
    bxc_put_le32(out, (uint32_t)text.size);
    bxc_put_bytes(out, text);
}

static struct bxc_bytes take_counted(struct bxc_reader *reader)
{
    return bxc_take_bytes(reader, bxc_take_le32(reader));
}

static void put_speech(struct bxc_buffer *out, const struct bxc_speech *speech)
{
    bxc_put_u8(out, speech->mode);
    if (speech->mode == BXC_SILENT)
        return;
    bxc_put_u8(out, (uint8_t)(speech->repeat << 4 | (speech->voice & 15)));
    bxc_put_u8(out, speech->volume);
    bxc_put_u8(out, speech->speed);
    if (speech->mode == BXC_SPEAK_OWN_TEXT)
        put_counted(out, speech->text);
}

static void take_speech(struct bxc_reader *reader, struct bxc_speech *speech)
{
    speech->mode = bxc_take_u8(reader);
    if (speech->mode == BXC_SILENT)
        return;

    uint8_t packed = bxc_take_u8(reader);
    speech->voice = packed & 15;
    speech->repeat = packed >> 4;
    speech->volume = bxc_take_u8(reader);
    speech->speed = bxc_take_u8(reader);
    if (speech->mode == BXC_SPEAK_OWN_TEXT)
        speech->text = take_counted(reader);
}

void bxc_put_area(struct bxc_buffer *out, const struct bxc_area *area)
{
    const uint8_t extension[] = {area->direction, area->letter_spacing_px};

    bxc_put_u8(out, area->type);
    put_horizontal(out, area->x_px, area->x_in_pixels);
    bxc_put_le16(out, area->y_px);
    put_horizontal(out, area->size.width_px, area->width_in_pixels);
    bxc_put_le16(out, area->size.height_px);
    bxc_put_u8(out, area->live_id);
    bxc_put_u8(out, area->line_spacing_px);
    bxc_put_u8(out, area->run);
    bxc_put_le16(out, area->expire_s);
    put_speech(out, &area->speech);
    bxc_put_u8(out, area->extension_size);
    bxc_put_padded(out, (struct bxc_bytes){extension, sizeof extension}, area->extension_size);
    bxc_put_u8(out, (uint8_t)(area->valign << 2 | (area->align & 3)));
    bxc_put_u8(out, area->lines);
    bxc_put_u8(out, area->wrap);
    bxc_put_u8(out, area->effect);
    bxc_put_u8(out, area->exit_mode);
    bxc_put_u8(out, area->speed);
    bxc_put_u8(out, area->hold);
    put_counted(out, area->text);
}

struct bxc_area bxc_take_area(struct bxc_reader *reader)
{
    struct bxc_area area = bxc_area_default();

    area.type = bxc_take_u8(reader);
    area.x_px = take_horizontal(reader, &area.x_in_pixels);
    area.y_px = bxc_take_le16(reader);
    area.size.width_px = take_horizontal(reader, &area.width_in_pixels);
    area.size.height_px = bxc_take_le16(reader);
    area.live_id = bxc_take_u8(reader);
    area.line_spacing_px = bxc_take_u8(reader);
    area.run = bxc_take_u8(reader);
    area.expire_s = bxc_take_le16(reader);
    take_speech(reader, &area.speech);
    area.extension_size = bxc_take_u8(reader);

    struct bxc_reader extension = bxc_reader_of(bxc_take_bytes(reader, area.extension_size));
    area.direction = bxc_take_u8(&extension);
    area.letter_spacing_px = bxc_take_u8(&extension);

    uint8_t alignment = bxc_take_u8(reader);
    area.align = alignment & 3;
    area.valign = alignment >> 2;
    area.lines = bxc_take_u8(reader);
    area.wrap = bxc_take_u8(reader);
    area.effect = bxc_take_u8(reader);
    area.exit_mode = bxc_take_u8(reader);
    area.speed = bxc_take_u8(reader);
    area.hold = bxc_take_u8(reader);
    area.text = take_counted(reader);
    return area;
}

bool bxc_areas_overlap(const struct bxc_area *a, const struct bxc_area *b)
{
    return a->x_px < b->x_px + b->size.width_px && b->x_px < a->x_px + a->size.width_px &&
           a->y_px < b->y_px + b->size.height_px && b->y_px < a->y_px + a->size.height_px;
}
