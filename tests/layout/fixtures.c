#include "tests/layout/fixtures.h"

#include <gif_lib.h>
#include <png.h>
#include <string.h>

#include "formats/font.h"

static const char letters[] = ".RGYBMCW";

struct bxc_area text_area(int width_px, int height_px, const char *text)
{
    struct bxc_area area = bxc_area_default();

    area.size = (struct bxc_size){width_px, height_px};
    area.x_in_pixels = area.width_in_pixels = true;
    area.text = bxc_bytes_of(text);
    return area;
}

struct bxc_file readable_font(void)
{
    uint8_t glyphs[256];
    struct bxc_font font = {{"E000"}, .cell = {8, 1}, .glyphs = {glyphs, sizeof glyphs}};
    struct bxc_buffer bytes = {};

    for (size_t i = 0; i < sizeof glyphs; i++)
        glyphs[i] = i;
    bxc_font_write(&font, &bytes);
    return (struct bxc_file){font.name, keep(&bytes)};
}

struct bxc_file program_file(struct bxc_program program, struct bxc_area *areas, size_t area_count)
{
    struct bxc_buffer bytes = {};

    program.areas = areas;
    program.area_count = area_count;
    bxc_program_write(&program, &bytes);
    return (struct bxc_file){program.name, keep(&bytes)};
}

static uint8_t *lasting_bytes(size_t size)
{
    uint8_t *bytes = bxc_arena_alloc(test_arena(), size + 1, 1);

    assert_non_null(bytes);
    return bytes;
}

struct bxc_bitmap bitmap_of(const char *rows)
{
    size_t width_px = strcspn(rows, "|");
    struct bxc_bitmap bitmap = {{width_px, (strlen(rows) + 1) / (width_px + 1)},
                                lasting_bytes(strlen(rows))};

    for (uint8_t *pixel = bitmap.pixels; *rows != '\0'; rows++) {
        if (*rows != '|')
            *pixel++ = strchr(letters, *rows) - letters;
    }
    return bitmap;
}

const char *rows_of(const struct bxc_bitmap *bitmap)
{
    struct bxc_buffer text = {};

    for (int y = 0; y < bitmap->size.height_px; y++) {
        bxc_put_text(&text, y > 0 ? "|" : "");
        for (int x = 0; x < bitmap->size.width_px; x++)
            bxc_put_u8(&text, letters[bxc_bitmap_get(bitmap, x, y)]);
    }
    return (const char *)keep(&text).data;
}

const char *reading_of(const struct bxc_bitmap *bitmap)
{
    struct bxc_buffer text = {};

    for (int y = 0; y < bitmap->size.height_px; y++) {
        bxc_put_text(&text, y > 0 ? "|" : "");
        for (int x = 0; x < bitmap->size.width_px; x += 8) {
            unsigned code = 0;

            for (int i = 0; i < 8; i++)
                code = code << 1 | (bxc_bitmap_get(bitmap, x + i, y) != BXC_DARK);
            bxc_put_u8(&text, code != 0 ? code : ' ');
        }
    }
    return (const char *)keep(&text).data;
}

struct rgb_image decode_png(struct bxc_bytes png)
{
    png_image image = {.version = PNG_IMAGE_VERSION};

    assert_true(png_image_begin_read_from_memory(&image, png.data, png.size));
    image.format = PNG_FORMAT_RGB;

    uint8_t *pixels = lasting_bytes((size_t)image.width * image.height * 3);
    assert_true(png_image_finish_read(&image, nullptr, pixels, 0, nullptr));
    return (struct rgb_image){(int)image.width, (int)image.height, pixels, 0};
}

static int read_gif(GifFileType *file, GifByteType *data, int size)
{
    struct bxc_reader *reader = file->UserData;

    bxc_take_into(reader, data, size);
    return reader->failed ? 0 : size;
}

static void lay_frame(GifFileType *file, int index, struct rgb_image *frame)
{
    const SavedImage *saved = &file->SavedImages[index];
    const GifImageDesc *box = &saved->ImageDesc;
    GraphicsControlBlock control;

    assert_true(DGifSavedExtensionToGCB(file, index, &control));
    frame->duration_ms = control.DelayTime * 10;
    for (int i = 0; i < box->Width * box->Height; i++) {
        int at = (box->Top + i / box->Width) * frame->width_px + box->Left + i % box->Width;

        if (saved->RasterBits[i] != control.TransparentColor)
            memcpy(frame->pixels + 3 * at, &file->SColorMap->Colors[saved->RasterBits[i]], 3);
    }
}

struct rgb_image *decode_gif(struct bxc_bytes gif, size_t *frame_count)
{
    struct bxc_reader reader = bxc_reader_of(gif);
    int code;
    GifFileType *file = DGifOpen(&reader, read_gif, &code);

    assert_non_null(file);
    assert_true(DGifSlurp(file));

    struct rgb_image *frames = bxc_arena_alloc(test_arena(), file->ImageCount, sizeof *frames);
    size_t size = (size_t)file->SWidth * file->SHeight * 3;
    assert_non_null(frames);
    for (int i = 0; i < file->ImageCount; i++) {
        frames[i] = (struct rgb_image){file->SWidth, file->SHeight, lasting_bytes(size), 0};
        /* Grey shows wherever the first frame is transparent. */
        memset(frames[i].pixels, 128, size);
        if (i > 0)
            memcpy(frames[i].pixels, frames[i - 1].pixels, size);
        lay_frame(file, i, &frames[i]);
    }
    *frame_count = file->ImageCount;
    DGifCloseFile(file, &code);
    return frames;
}

struct bxc_bitmap pure_bitmap(struct rgb_image image)
{
    size_t count = (size_t)image.width_px * image.height_px;
    struct bxc_bitmap bitmap = {{image.width_px, image.height_px}, lasting_bytes(count)};

    for (size_t i = 0; i < 3 * count; i++) {
        assert_true(image.pixels[i] == 0 || image.pixels[i] == 255);
        bitmap.pixels[i / 3] |= (image.pixels[i] & 1) << i % 3;
    }
    return bitmap;
}
