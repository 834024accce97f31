#include "tests/fontgen/pictures.h"

#include <gif_lib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>

static const char letters[] = ".RGYBMCW";

const char *decoded(struct bxc_bytes file, struct bxc_image_options options)
{
    struct bxc_image image;
    struct bxc_error error;

    if (bxc_image_decode(file, &options, &image, &error) != BXC_OK)
        return formatted("error: %s", error.message);
    const char *art = bitmap_art(&image.bitmap);
    bxc_bitmap_clear(&image.bitmap);
    return art;
}

static int width_of(const char *art)
{
    return (int)strcspn(art, " ");
}

static int height_of(const char *art)
{
    return (int)(strlen(art) + 1) / (width_of(art) + 1);
}

static int color_at(const char *art, int x, int y)
{
    return (int)(strchr(letters, art[y * (width_of(art) + 1) + x]) - letters);
}

/* Progressive: the mean of every block, and then a scan for each coefficient of each component. */
static void plan_scans(struct jpeg_compress_struct *jpeg, int count)
{
    jpeg_scan_info *scans = bxc_arena_alloc(test_arena(), count, sizeof *scans);

    assert_non_null(scans);
    scans[0] = (jpeg_scan_info){.comps_in_scan = 3, .component_index = {0, 1, 2}};
    for (int i = 1; i < count; i++)
        scans[i] = (jpeg_scan_info){1, {(i - 1) % 3}, .Ss = (i + 2) / 3, .Se = (i + 2) / 3};
    jpeg->scan_info = scans;
    jpeg->num_scans = count;
}

static void write_jpeg_row(struct jpeg_compress_struct *jpeg, struct jpeg_spec spec)
{
    uint8_t *row = bxc_arena_alloc(test_arena(), jpeg->image_width, 4);
    uint8_t flip = spec.without_adobe_marker ? 0xFF : 0;

    assert_non_null(row);
    for (unsigned x = 0; x < jpeg->image_width; x++) {
        int color =
            color_at(spec.art, (int)x / JPEG_BLOCK_PX, (int)jpeg->next_scanline / JPEG_BLOCK_PX);
        bool black_ink = color == BXC_DARK && jpeg->in_color_space == JCS_CMYK;

        for (int channel = 0; channel < 3; channel++)
            row[4 * x + channel] = (black_ink || color >> channel & 1 ? 0xFF : 0) ^ flip;
        row[4 * x + 3] = (black_ink ? 0 : 0xFF) ^ flip;
    }
    jpeg_write_scanlines(jpeg, &row, 1);
}

struct bxc_bytes encode_jpeg(struct jpeg_spec spec)
{
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    unsigned char *data = nullptr;
    unsigned long size = 0;

    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &data, &size);
    jpeg.image_width = width_of(spec.art) * JPEG_BLOCK_PX;
    jpeg.image_height = height_of(spec.art) * JPEG_BLOCK_PX;
    jpeg.input_components = 4;
    jpeg.in_color_space =
        spec.color_space == JCS_CMYK || spec.color_space == JCS_YCCK ? JCS_CMYK : JCS_EXT_RGBX;
    jpeg_set_defaults(&jpeg);
    if (spec.color_space != 0)
        jpeg_set_colorspace(&jpeg, spec.color_space);
    jpeg.write_Adobe_marker &= !spec.without_adobe_marker;
    if (spec.scan_count > 0)
        plan_scans(&jpeg, spec.scan_count);
    jpeg_start_compress(&jpeg, TRUE);
    if (spec.exif.size > 0)
        jpeg_write_marker(&jpeg, JPEG_APP0 + 1, spec.exif.data, spec.exif.size);
    while (jpeg.next_scanline < jpeg.image_height)
        write_jpeg_row(&jpeg, spec);
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);

    struct bxc_bytes file = bxc_arena_copy(test_arena(), (struct bxc_bytes){data, size});
    free(data);
    return file;
}

static int on_gif_write(GifFileType *gif, const GifByteType *data, int size)
{
    bxc_put_bytes(gif->UserData, (struct bxc_bytes){data, size});
    return size;
}

struct bxc_bytes encode_gif(struct gif_spec spec)
{
    int width = width_of(spec.art);
    int height = height_of(spec.art);
    struct bxc_buffer out = {};
    GifFileType *gif = EGifOpen(&out, on_gif_write, nullptr);
    GifColorType colors[8];
    ColorMapObject map = {8, 3, false, colors};
    GifByteType *indexes = bxc_arena_alloc(test_arena(), width, height);
    GifByteType control[4] = {spec.transparent != 0, 0, 0,
                              strchr(letters, spec.transparent) - letters};

    assert_non_null(indexes);
    for (int i = 0; i < 8; i++)
        colors[i] = (GifColorType){(i & 1) * 0xFF, (i >> 1 & 1) * 0xFF, (i >> 2) * 0xFF};
    for (int i = 0; i < width * height; i++)
        indexes[i] = color_at(spec.art, i % width, i / width);
    EGifSetGifVersion(gif, true);
    EGifPutScreenDesc(gif, width + 2 * spec.left, height + 2 * spec.top, 8, 0,
                      spec.local_palette ? nullptr : &map);
    for (int i = 0; i <= spec.animated; i++) {
        static const int firsts[] = {0, 4, 2, 1};
        static const int steps[] = {8, 8, 4, 2};

        EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, sizeof control, control);
        EGifPutImageDesc(gif, spec.left, spec.top, width, height, spec.interlaced,
                         spec.local_palette ? &map : nullptr);
        for (int pass = 0; pass < (spec.interlaced ? 4 : 1); pass++) {
            for (int y = firsts[pass]; y < height; y += spec.interlaced ? steps[pass] : 1)
                EGifPutLine(gif, indexes + y * width, width);
        }
        memset(indexes, 0, (size_t)width * height); /* a second frame is black */
    }
    EGifCloseFile(gif, nullptr);
    return keep(&out);
}

struct bxc_bytes encode_bmp(struct bmp_spec spec)
{
    bool os2 = spec.header_bytes == 12;
    struct bxc_bytes extra = hex(spec.extra);
    struct bxc_bytes rows = hex(spec.rows);
    size_t extra_size = BXC_MAX(extra.size, (size_t)BXC_MAX(spec.header_bytes - 40, 0));
    size_t offset = 14 + (os2 ? 12 : 40) + extra_size;
    struct bxc_buffer out = {};

    bxc_put_text(&out, "BM");
    bxc_put_le32(&out, offset + rows.size);
    bxc_put_le32(&out, 0);
    bxc_put_le32(&out, offset);
    bxc_put_le32(&out, spec.header_bytes);
    bxc_put_le32(&out, os2 ? spec.width | spec.height << 16 : spec.width);
    if (!os2)
        bxc_put_le32(&out, spec.height);
    bxc_put_le16(&out, 1);
    bxc_put_le16(&out, spec.pixel_bits);
    if (!os2) {
        bxc_put_le32(&out, spec.compression);
        bxc_put_fill(&out, 0, 20);
    }
    bxc_put_padded(&out, extra, extra_size);
    bxc_put_bytes(&out, rows);
    return keep(&out);
}
