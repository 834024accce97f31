#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

#include "layout/leds.h"

enum { DELAY_UNIT_MS = 10, LONGEST_DELAY_MS = UINT16_MAX * DELAY_UNIT_MS };

/* A frame is held back until the next different one, since its delay is written in front of it. */
struct bxc_gif {
    GifFileType *file;
    struct bxc_buffer *out;
    struct bxc_leds leds;
    struct bxc_bitmap written, held;
    uint64_t held_ms;
    bool holding;
    size_t frame_count;
    uint8_t *row;
};

/* In LEDs; the right and bottom are outside. */
struct box {
    int left, top, right, bottom;
};

static int append(GifFileType *file, const GifByteType *data, int size)
{
    struct bxc_gif *gif = file->UserData;

    if (gif->out != nullptr)
        bxc_put_bytes(gif->out, (struct bxc_bytes){data, (size_t)size});
    return size;
}

static size_t led_count(const struct bxc_bitmap *bitmap)
{
    return (size_t)bitmap->size.width_px * bitmap->size.height_px;
}

/* The index after the LEDs' colours is the transparent one. */
static bool put_header(struct bxc_gif *gif)
{
    static const char application[] = "NETSCAPE2.0";
    static const uint8_t loop_for_ever[] = {1, 0, 0};
    const struct bxc_leds *leds = &gif->leds;
    ColorMapObject *map = GifMakeMapObject(1 << GifBitSize(leds->palette_size + 1), nullptr);

    if (map == nullptr)
        return false;
    for (int i = 0; i < leds->palette_size; i++)
        map->Colors[i] =
            (GifColorType){leds->palette[i][0], leds->palette[i][1], leds->palette[i][2]};
    EGifSetGifVersion(gif->file, true);

    bool put = EGifPutScreenDesc(gif->file, (int)leds->width_px, (int)leds->height_px, 8, 0, map) &&
               EGifPutExtensionLeader(gif->file, APPLICATION_EXT_FUNC_CODE) &&
               EGifPutExtensionBlock(gif->file, sizeof application - 1, application) &&
               EGifPutExtensionBlock(gif->file, sizeof loop_for_ever, loop_for_ever) &&
               EGifPutExtensionTrailer(gif->file);
    GifFreeMapObject(map);
    return put;
}

static enum bxc_status start(struct bxc_gif *gif, struct bxc_size size, int scale,
                             struct bxc_error *error)
{
    int code;

    BXC_TRY(bxc_leds_init(&gif->leds, size, scale, error));
    BXC_TRY(bxc_bitmap_init(&gif->written, size, error));
    BXC_TRY(bxc_bitmap_init(&gif->held, size, error));
    /* No LED has this colour, so all of the first frame is a change. */
    memset(gif->written.pixels, UINT8_MAX, led_count(&gif->written));
    gif->row = malloc(gif->leds.width_px);
    gif->file = EGifOpen(gif, append, &code);
    if (gif->row == nullptr || gif->file == nullptr || !put_header(gif))
        return BXC_NO_MEMORY(error);
    return BXC_OK;
}

enum bxc_status bxc_gif_open(struct bxc_size size, int scale, struct bxc_buffer *out,
                             struct bxc_gif **gif, struct bxc_error *error)
{
    *gif = calloc(1, sizeof **gif);
    if (*gif == nullptr)
        return BXC_NO_MEMORY(error);
    (*gif)->out = out;

    enum bxc_status status = start(*gif, size, scale, error);
    if (status != BXC_OK) {
        bxc_gif_free(*gif);
        *gif = nullptr;
    }
    return status;
}

/* At least one LED, since a frame cannot be empty. */
static struct box changed_box(const struct bxc_gif *gif)
{
    struct bxc_size size = gif->held.size;
    struct box box = {size.width_px, size.height_px, 0, 0};

    for (int y = 0, i = 0; y < size.height_px; y++) {
        for (int x = 0; x < size.width_px; x++, i++) {
            if (gif->held.pixels[i] != gif->written.pixels[i])
                box = (struct box){BXC_MIN(box.left, x), BXC_MIN(box.top, y),
                                   BXC_MAX(box.right, x + 1), y + 1};
        }
    }
    return box.right > 0 ? box : (struct box){0, 0, 1, 1};
}

static bool put_row(struct bxc_gif *gif, struct box box, int y)
{
    int scale = gif->leds.scale;
    size_t start = (size_t)(y / scale) * gif->held.size.width_px;
    const uint8_t *held = gif->held.pixels + start;
    const uint8_t *written = gif->written.pixels + start;
    uint8_t *out = gif->row;

    for (int x = box.left; x < box.right; x++, out += scale) {
        if (held[x] == written[x])
            memset(out, gif->leds.palette_size, (size_t)scale);
        else
            bxc_leds_draw(&gif->leds, held[x], y % scale, out);
    }
    return EGifPutLine(gif->file, gif->row, (box.right - box.left) * scale);
}

static bool put_frame(struct bxc_gif *gif, uint64_t duration_ms)
{
    GraphicsControlBlock control = {.DisposalMode = DISPOSE_DO_NOT,
                                    .DelayTime = (int)(duration_ms / DELAY_UNIT_MS),
                                    .TransparentColor = gif->leds.palette_size};
    GifByteType extension[4];
    struct box box = changed_box(gif);
    int scale = gif->leds.scale;
    bool put = EGifPutExtension(gif->file, GRAPHICS_EXT_FUNC_CODE,
                                (int)EGifGCBToExtension(&control, extension), extension) &&
               EGifPutImageDesc(gif->file, box.left * scale, box.top * scale,
                                (box.right - box.left) * scale, (box.bottom - box.top) * scale,
                                false, nullptr);

    for (int y = box.top * scale; put && y < box.bottom * scale; y++)
        put = put_row(gif, box, y);
    memcpy(gif->written.pixels, gif->held.pixels, led_count(&gif->held));
    gif->frame_count++;
    return put;
}

static enum bxc_status release_frame(struct bxc_gif *gif, struct bxc_error *error)
{
    do {
        uint64_t duration_ms = BXC_MIN(gif->held_ms, LONGEST_DELAY_MS);

        if (!put_frame(gif, duration_ms))
            return BXC_NO_MEMORY(error);
        gif->held_ms -= duration_ms;
    } while (gif->held_ms > 0);
    return bxc_buffer_check(gif->out, error);
}

enum bxc_status bxc_gif_add(struct bxc_gif *gif, const struct bxc_bitmap *bitmap,
                            uint32_t duration_ms, struct bxc_error *error)
{
    if (gif->holding && memcmp(gif->held.pixels, bitmap->pixels, led_count(bitmap)) != 0)
        BXC_TRY(release_frame(gif, error));
    memcpy(gif->held.pixels, bitmap->pixels, led_count(bitmap));
    gif->held_ms += duration_ms;
    gif->holding = true;
    return BXC_OK;
}

enum bxc_status bxc_gif_finish(struct bxc_gif *gif, size_t *frame_count, struct bxc_error *error)
{
    int code;

    BXC_TRY(release_frame(gif, error));
    EGifCloseFile(gif->file, &code);
    gif->file = nullptr;
    *frame_count = gif->frame_count;
    return bxc_buffer_check(gif->out, error);
}

void bxc_gif_free(struct bxc_gif *gif)
{
    int code;

    if (gif == nullptr)
        return;
    gif->out = nullptr; /* closing writes a trailer, and the buffer may be gone */
    if (gif->file != nullptr)
        EGifCloseFile(gif->file, &code);
    bxc_bitmap_clear(&gif->written);
    bxc_bitmap_clear(&gif->held);
    free(gif->row);
    free(gif);
}
