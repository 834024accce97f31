/* PNG, through libpng. */
#include <png.h>
#include <string.h>

#include "base/reader.h"
#include "fontgen/rgba/readers.h"
#include "formats/model.h"

enum { SIGNATURE_BYTES = 8, CHUNK_TYPE_BYTES = 4 };

struct decoding {
    struct bxc_bytes rest;
    struct bxc_rgba *image;
    struct bxc_error *error;
};

static void on_error(png_structp png, const char *message)
{
    struct decoding *decoding = png_get_error_ptr(png);

    bxc_error_set(decoding->error, BXC_BAD_INPUT, "damaged PNG: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp, [[maybe_unused]] const char *message)
{
}

static void on_read(png_structp png, uint8_t *out, size_t size)
{
    struct decoding *decoding = png_get_io_ptr(png);

    if (size > decoding->rest.size)
        png_error(png, _("the file is cut short"));
    memcpy(out, decoding->rest.data, size);
    decoding->rest = bxc_bytes_from(decoding->rest, size);
}

/* libpng leaves this by longjmp() on any fault, so it holds nothing but what is in the image. */
static enum bxc_status read_pixels(png_structp png, png_infop info, struct bxc_rgba *image,
                                   struct bxc_error *error)
{
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX); /* ours has the better message */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1); /* all but the pixels' */
    png_read_info(png, info);
    BXC_TRY(bxc_rgba_allocate(image, png_get_image_width(png, info),
                              png_get_image_height(png, info), error));

    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFF, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    for (int pass = 0; pass < passes; pass++) {
        for (size_t y = 0; y < image->size.height_px; y++)
            png_read_row(png, bxc_rgba_at(image, 0, y), nullptr);
    }
    png_read_end(png, nullptr);
    return BXC_OK;
}

static enum bxc_status read_guarded(png_structp png, png_infop info, struct decoding *decoding)
{
    if (setjmp(png_jmpbuf(png)) != 0)
        return BXC_BAD_INPUT;
    png_set_read_fn(png, decoding, on_read);
    return read_pixels(png, info, decoding->image, decoding->error);
}

/* An animated PNG counts its frames in an acTL chunk, which libpng passes over. */
static bool is_animated(struct bxc_bytes file)
{
    struct bxc_reader reader = bxc_reader_of(bxc_bytes_from(file, SIGNATURE_BYTES));

    while (!reader.failed) {
        uint32_t size = bxc_take_be32(&reader);

        if (bxc_bytes_equal(bxc_take_bytes(&reader, CHUNK_TYPE_BYTES), bxc_bytes_of("acTL")))
            return bxc_take_be32(&reader) > 1;
        bxc_take_bytes(&reader, size);
        bxc_take_be32(&reader); /* the CRC */
    }
    return false;
}

enum bxc_status bxc_rgba_read_png(struct bxc_bytes file, struct bxc_rgba *image,
                                  struct bxc_error *error)
{
    struct decoding decoding = {file, image, error};
    png_structp reader =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, &decoding, on_error, on_warning);
    png_infop info = png_create_info_struct(reader);
    enum bxc_status status =
        info != nullptr ? read_guarded(reader, info, &decoding) : BXC_NO_MEMORY(error);

    /* On a 32-bit system, libpng itself refuses a vast width, and calls the file damaged. */
    if (status != BXC_OK && png_get_image_width(reader, info) > BXC_PANEL_MAX_PX)
        status = bxc_rgba_set_size(image, png_get_image_width(reader, info),
                                   png_get_image_height(reader, info), error);
    png_destroy_read_struct(&reader, &info, nullptr);
    image->animated = is_animated(file);
    return status;
}
