/* BMP, through stb_image.
 *
 * stb_image trusts the file: it reads missing rows as black, takes colours that the palette lacks
 * from its stack, and misreads or refuses the headers that OS/2, Photoshop and GIMP write. So the
 * header is checked here, and the library gets the rows behind one of a single, complete kind. */
#include <stdlib.h>

#include "base/reader.h"
#include "fontgen/rgba/readers.h"

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC /* a program that links libbxc may have a copy of its own */
#define STBI_ONLY_BMP
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#define STBI_NO_FAILURE_STRINGS
#define STBI_ASSERT(condition) ((void)0)
/* The library declares static functions that it never defines, which gcc reports only at the end of
 * this file, so the warning cannot be turned on again. */
#pragma GCC diagnostic ignored "-Wunused-function"
#include <stb/stb_image.h>

enum {
    FILE_HEADER_BYTES = 14,
    OS2_HEADER_BYTES = 12,
    WINDOWS_HEADER_BYTES = 40, /* which the masks follow, or in later kinds continue */
    ALPHA_HEADER_BYTES = 56,   /* the first kind with a mask for opacity */
    V4_HEADER_BYTES = 108,
    MASK_BYTES = 4,
    PALETTE_COLORS = 256,
    PALETTE_ENTRY_BYTES = 4,
};

enum compression { UNCOMPRESSED = 0, BIT_FIELDS = 3 };

struct bmp {
    int32_t width_px, height_px; /* a negative height means that the top row comes first */
    uint16_t pixel_bits;
    uint32_t compression;
    struct bxc_bytes masks, palette, rows;
    size_t entry_bytes; /* in the palette */
};

static enum bxc_status read_header(struct bxc_bytes file, struct bmp *bmp, struct bxc_error *error)
{
    struct bxc_reader reader = bxc_reader_of(bxc_bytes_from(file, FILE_HEADER_BYTES - 4));
    uint32_t rows_offset = bxc_take_le32(&reader);
    uint32_t header_bytes = bxc_take_le32(&reader);
    bool os2 = header_bytes == OS2_HEADER_BYTES;
    struct bxc_bytes head =
        bxc_bytes_from(bxc_bytes_slice(file, 0, rows_offset), FILE_HEADER_BYTES);

    bmp->width_px = os2 ? bxc_take_le16(&reader) : (int32_t)bxc_take_le32(&reader);
    bmp->height_px = os2 ? bxc_take_le16(&reader) : (int32_t)bxc_take_le32(&reader);
    bxc_take_le16(&reader); /* planes */
    bmp->pixel_bits = bxc_take_le16(&reader);
    bmp->compression = os2 ? UNCOMPRESSED : bxc_take_le32(&reader);
    bmp->masks = bxc_bytes_slice(head, WINDOWS_HEADER_BYTES,
                                 (header_bytes >= ALPHA_HEADER_BYTES ? 4U : 3U) * MASK_BYTES);
    bmp->palette = bxc_bytes_from(head, header_bytes);
    bmp->entry_bytes = os2 ? BXC_RGBA_CHANNELS : PALETTE_ENTRY_BYTES;
    bmp->rows = bxc_bytes_from(file, rows_offset);

    if (reader.failed || rows_offset > file.size)
        return BXC_FAIL(error, BXC_BAD_INPUT, "damaged BMP: the file is cut short");
    if (header_bytes > head.size || (!os2 && header_bytes < WINDOWS_HEADER_BYTES))
        return BXC_FAIL(error, BXC_BAD_INPUT, "damaged BMP: its header is of no known kind");
    return BXC_OK;
}

static enum bxc_status check_rows(const struct bmp *bmp, struct bxc_size size,
                                  struct bxc_error *error)
{
    unsigned bits = bmp->pixel_bits;
    size_t row_bytes = ((size_t)size.width_px * bits + 7) / 8;
    size_t stride_bytes = (row_bytes + 3) / 4 * 4;

    if (bmp->compression != UNCOMPRESSED && bmp->compression != BIT_FIELDS)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "this BMP is compressed: save it without compression (RLE), or as PNG");
    if (bits != 1 && bits != 4 && bits != 8 && bits != 16 && bits != 24 && bits != 32)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "this BMP has %u bits a pixel: save it with 24, or as PNG", bits);
    if (bits <= 8 && bmp->palette.size < bmp->entry_bytes)
        return BXC_FAIL(error, BXC_BAD_INPUT, "damaged BMP: it has no palette");
    /* Some programs leave out the last row's padding. */
    if (bmp->rows.size < stride_bytes * (size.height_px - 1U) + row_bytes)
        return BXC_FAIL(error, BXC_BAD_INPUT, "damaged BMP: the file is cut short");
    return BXC_OK;
}

/* The same picture with a version 4 header and, if it has a palette, one that black fills up. */
static void put_plain_bmp(struct bxc_buffer *out, const struct bmp *bmp)
{
    uint32_t color_count = bmp->pixel_bits <= 8 ? PALETTE_COLORS : 0;

    bxc_put_padded(out, bxc_bytes_of("BM"), FILE_HEADER_BYTES - 4);
    bxc_put_le32(out, FILE_HEADER_BYTES + V4_HEADER_BYTES + color_count * PALETTE_ENTRY_BYTES);
    bxc_put_le32(out, V4_HEADER_BYTES);
    bxc_put_le32(out, (uint32_t)bmp->width_px);
    bxc_put_le32(out, (uint32_t)bmp->height_px);
    bxc_put_le16(out, 1); /* planes */
    bxc_put_le16(out, bmp->pixel_bits);
    bxc_put_le32(out, bmp->compression);
    bxc_put_fill(out, 0, 5 * sizeof(uint32_t)); /* sizes and counts that nothing needs */
    bxc_put_padded(out, bmp->compression == BIT_FIELDS ? bmp->masks : (struct bxc_bytes){},
                   V4_HEADER_BYTES - WINDOWS_HEADER_BYTES);
    for (size_t i = 0; i < color_count; i++)
        bxc_put_padded(out, bxc_bytes_slice(bmp->palette, i * bmp->entry_bytes, BXC_RGBA_CHANNELS),
                       PALETTE_ENTRY_BYTES);
    bxc_put_bytes(out, bmp->rows);
    bxc_put_fill(out, 0, 3); /* any padding that was left out */
}

enum bxc_status bxc_rgba_read_bmp(struct bxc_bytes file, struct bxc_rgba *image,
                                  struct bxc_error *error)
{
    struct bxc_buffer plain = {};
    struct bmp bmp;
    int width_px;
    int height_px;

    BXC_TRY(read_header(file, &bmp, error));
    BXC_TRY(bxc_rgba_set_size(image, bmp.width_px, llabs(bmp.height_px), error));
    BXC_TRY(check_rows(&bmp, image->size, error));
    put_plain_bmp(&plain, &bmp);

    enum bxc_status status = bxc_buffer_check(&plain, error);
    if (status == BXC_OK)
        image->pixels = stbi_load_from_memory(plain.data, (int)plain.size, &width_px, &height_px,
                                              nullptr, BXC_RGBA_BYTES);
    bxc_buffer_clear(&plain);
    if (status == BXC_OK && image->pixels == nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "this BMP's colours cannot be read: save it with 24 bits, or as PNG");
    return status;
}
