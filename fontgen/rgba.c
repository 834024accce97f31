#include "fontgen/rgba.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "fontgen/image.h"

struct decoding {
    struct bxc_bytes rest;
    struct bxc_rgba *image;
    struct bxc_error *error;
};

/* Renaming a file does not convert it, but people try. */
static const char *other_format(struct bxc_bytes bytes)
{
    static const struct {
        size_t offset;
        const char *mark, *name;
    } formats[] = {
        {0, "\xFF\xD8\xFF", "a JPEG"}, {0, "BM", "a BMP"},        {0, "GIF8", "a GIF"},
        {8, "WEBP", "a WebP"},         {0, "II*", "a TIFF"},      {0, "MM", "a TIFF"},
        {4, "ftyphei", "a HEIC"},      {4, "ftypavi", "an AVIF"}, {0, "8BPS", "a Photoshop"},
        {0, "%PDF", "a PDF"},          {0, "<svg", "an SVG"},     {0, "<?xml", "an SVG or XML"},
    };

    for (size_t i = 0; i < BXC_COUNT(formats); i++) {
        if (bxc_bytes_start_with(bxc_bytes_from(bytes, formats[i].offset),
                                 bxc_bytes_of(formats[i].mark)))
            return formats[i].name;
    }
    return NULL;
}

static enum bxc_status check_signature(struct bxc_bytes bytes, struct bxc_error *error)
{
    if (bytes.size == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the file is empty");
    if (bxc_bytes_start_with(bytes, bxc_bytes_of("\x89PNG")))
        return BXC_OK;
    if (other_format(bytes) != NULL)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "this is %s file, not a PNG: open it in a paint program and save it as PNG",
                        other_format(bytes));
    return BXC_FAIL(error, BXC_BAD_INPUT, "not a PNG file");
}

static void on_error(png_structp png, const char *message)
{
    struct decoding *decoding = png_get_error_ptr(png);

    bxc_error_set(decoding->error, BXC_BAD_INPUT, "damaged PNG: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, const char *message)
{
    (void)png;
    (void)message;
}

static void on_read(png_structp png, uint8_t *out, size_t size)
{
    struct decoding *decoding = png_get_io_ptr(png);

    if (size > decoding->rest.size)
        png_error(png, "the file is cut short");
    memcpy(out, decoding->rest.data, size);
    decoding->rest = bxc_bytes_from(decoding->rest, size);
}

/* libpng leaves this by longjmp() on any fault, so it holds nothing but what is in the image. */
static enum bxc_status read_pixels(png_structp png, png_infop info, struct bxc_rgba *image,
                                   struct bxc_error *error)
{
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX); /* ours has the better message */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1); /* all but the pixels' */
    png_read_info(png, info);

    size_t width = png_get_image_width(png, info);
    size_t height = png_get_image_height(png, info);
    if (BXC_MAX(width, height) > BXC_PANEL_MAX_PX || width * height > BXC_IMAGE_MAX_PIXELS)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "%zux%zu is too large: the limit for an image is %d pixels a side and %d "
                        "megapixels",
                        width, height, BXC_PANEL_MAX_PX, BXC_IMAGE_MAX_PIXELS >> 20);
    image->size = (struct bxc_size){(uint16_t)width, (uint16_t)height};
    image->pixels = calloc(width * height, BXC_RGBA_BYTES);
    if (image->pixels == NULL)
        return BXC_NO_MEMORY(error);

    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFF, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    for (int pass = 0; pass < passes; pass++) {
        for (size_t y = 0; y < height; y++)
            png_read_row(png, image->pixels + y * width * BXC_RGBA_BYTES, NULL);
    }
    png_read_end(png, NULL);
    return BXC_OK;
}

static enum bxc_status read_guarded(png_structp png, png_infop info, struct decoding *decoding)
{
    if (setjmp(png_jmpbuf(png)) != 0)
        return BXC_BAD_INPUT;
    png_set_read_fn(png, decoding, on_read);
    return read_pixels(png, info, decoding->image, decoding->error);
}

enum bxc_status bxc_rgba_from_png(struct bxc_bytes png, struct bxc_rgba *image,
                                  struct bxc_error *error)
{
    struct decoding decoding = {png, image, error};

    *image = (struct bxc_rgba){0};
    BXC_TRY(check_signature(png, error));

    png_structp reader =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, &decoding, on_error, on_warning);
    png_infop info = png_create_info_struct(reader);
    enum bxc_status status =
        info != NULL ? read_guarded(reader, info, &decoding) : BXC_NO_MEMORY(error);
    png_destroy_read_struct(&reader, &info, NULL);
    if (status != BXC_OK) {
        free(image->pixels);
        image->pixels = NULL;
    }
    return status;
}
