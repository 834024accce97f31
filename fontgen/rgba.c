#include "fontgen/rgba.h"

#include <stdlib.h>

#include "fontgen/rgba/readers.h"
#include "formats/model.h"

/* A file's name is no guide, since renaming one does not convert it but people try. The formats
 * with no reader are here to be named in the refusal. */
static const struct format {
    size_t offset;
    const char *mark, *name;
    enum bxc_status (*read)(struct bxc_bytes file, struct bxc_rgba *image, struct bxc_error *error);
} formats[] = {
    {0, "\x89PNG", .read = bxc_rgba_read_png},
    {0, "\xFF\xD8\xFF", .read = bxc_rgba_read_jpeg},
    {0, "GIF8", .read = bxc_rgba_read_gif},
    {0, "BM", .read = bxc_rgba_read_bmp},
    {8, "WEBP", .name = N_("a WebP")},
    {0, "II*", .name = N_("a TIFF")},
    {0, "MM", .name = N_("a TIFF")},
    {4, "ftyphei", .name = N_("a HEIC")},
    {4, "ftypavi", .name = N_("an AVIF")},
    {0, "8BPS", .name = N_("a Photoshop")},
    {0, "%PDF", .name = N_("a PDF or Illustrator")},
    {0, "%!PS", .name = N_("a PostScript")},
    {8, "CDR", .name = N_("a CorelDRAW")},
    {0, "<svg", .name = N_("an SVG")},
    {0, "<?xml", .name = N_("an SVG or XML")},
};

enum bxc_status bxc_rgba_set_size(struct bxc_rgba *image, int64_t width_px, int64_t height_px,
                                  struct bxc_error *error)
{
    if (BXC_MIN(width_px, height_px) <= 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "an image of %lldx%lld has no pixels",
                        (long long)width_px, (long long)height_px);
    if (BXC_MAX(width_px, height_px) > BXC_PANEL_MAX_PX ||
        width_px * height_px > BXC_RGBA_MAX_PIXELS)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "%lldx%lld is too large: the limit for an image is %d pixels "
                        "a side and %d megapixels",
                        (long long)width_px, (long long)height_px, BXC_PANEL_MAX_PX,
                        BXC_RGBA_MAX_PIXELS >> 20);
    image->size = (struct bxc_size){(uint16_t)width_px, (uint16_t)height_px};
    return BXC_OK;
}

enum bxc_status bxc_rgba_allocate(struct bxc_rgba *image, int64_t width_px, int64_t height_px,
                                  struct bxc_error *error)
{
    BXC_TRY(bxc_rgba_set_size(image, width_px, height_px, error));
    image->pixels = calloc((size_t)(width_px * height_px), BXC_RGBA_BYTES);
    return image->pixels != nullptr ? BXC_OK : BXC_NO_MEMORY(error);
}

static const struct format *format_of(struct bxc_bytes file)
{
    for (size_t i = 0; i < BXC_COUNT(formats); i++) {
        if (bxc_bytes_start_with(bxc_bytes_from(file, formats[i].offset),
                                 bxc_bytes_of(formats[i].mark)))
            return &formats[i];
    }
    return nullptr;
}

enum bxc_status bxc_rgba_decode(struct bxc_bytes file, struct bxc_rgba *image,
                                struct bxc_error *error)
{
    const struct format *format = format_of(file);

    *image = (struct bxc_rgba){};
    if (file.size == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the file is empty");
    if (format == nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT, "not a PNG, JPEG, GIF or BMP file");
    if (format->read == nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "this is %s file: open it in a paint program and save it as PNG, JPEG, "
                        "GIF or BMP",
                        _(format->name));

    enum bxc_status status = format->read(file, image, error);
    if (status != BXC_OK) {
        free(image->pixels);
        image->pixels = nullptr;
    }
    return status;
}
