/* JPEG, through libjpeg-turbo, turned the way up that its Exif data gives. */
#include <setjmp.h>
#include <stdio.h> /* jpeglib.h needs FILE, and jerror.h needs jpeglib.h */
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

#include "base/reader.h"
#include "fontgen/rgba/readers.h"

/* Each scan of a progressive file may go over the whole picture for a few bytes, so a small file
 * with thousands would take minutes. Encoders write about ten. */
enum { MOST_SCANS = 100 };

enum { EXIF_MARKER = JPEG_APP0 + 1, EXIF_ORIENTATION_TAG = 0x0112 };

/* How stored pixels reach their places: rows become columns first, and the mirrors follow. */
struct turn {
    bool transposes, mirrors_x, mirrors_y;
};

struct decoding {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf escape;
    struct turn turn;
    struct bxc_error *error;
};

/* ---- Exif */

static uint16_t take_16(struct bxc_reader *reader, bool big_endian)
{
    return big_endian ? bxc_take_be16(reader) : bxc_take_le16(reader);
}

/* Exif data is a TIFF file: "II" or "MM" for the byte order, 42, and the offset of a directory.
 * That is a count of entries, each with a tag, a type, a count and four bytes of value. Where the
 * data is damaged the picture stays as it is stored, as it does in a viewer. */
static struct turn read_turn(struct bxc_bytes tiff)
{
    static const struct turn by_orientation[] = {
        [2] = {false, true, false}, [3] = {false, true, true}, [4] = {false, false, true},
        [5] = {true, false, false}, [6] = {true, true, false}, [7] = {true, true, true},
        [8] = {true, false, true},
    };
    bool big_endian = bxc_bytes_start_with(tiff, bxc_bytes_of("MM"));
    struct bxc_reader reader = bxc_reader_of(bxc_bytes_from(tiff, 4));
    uint32_t directory = big_endian ? bxc_take_be32(&reader) : bxc_take_le32(&reader);

    reader = bxc_reader_of(bxc_bytes_from(tiff, directory));
    for (unsigned left = take_16(&reader, big_endian); left > 0 && !reader.failed; left--) {
        uint16_t tag = take_16(&reader, big_endian);

        bxc_take_bytes(&reader, 2 + 4);
        uint16_t value = take_16(&reader, big_endian);
        bxc_take_bytes(&reader, 2);
        if (tag == EXIF_ORIENTATION_TAG && value < BXC_COUNT(by_orientation))
            return by_orientation[value];
    }
    return (struct turn){};
}

/* Reads the segment where it lies in the file. jpeg_save_markers() would keep a copy of every one,
 * however many the file has. */
static boolean on_exif_marker(j_decompress_ptr jpeg)
{
    static const uint8_t mark[] = {'E', 'x', 'i', 'f', 0, 0};
    struct decoding *decoding = jpeg->client_data;
    struct bxc_reader reader =
        bxc_reader_of((struct bxc_bytes){jpeg->src->next_input_byte, jpeg->src->bytes_in_buffer});
    size_t length = bxc_take_be16(&reader); /* which counts its own two bytes */
    struct bxc_bytes segment = bxc_take_bytes(&reader, BXC_MAX(length, 2) - 2);

    if (reader.failed)
        ERREXIT(jpeg, JERR_INPUT_EOF);
    if (bxc_bytes_start_with(segment, (struct bxc_bytes){mark, sizeof mark}))
        decoding->turn = read_turn(bxc_bytes_from(segment, sizeof mark));
    jpeg->src->skip_input_data(jpeg, (long)reader.offset);
    return TRUE;
}

/* ---- Faults, which the library would otherwise print before it exits */

static void on_error(j_common_ptr jpeg)
{
    struct decoding *decoding = jpeg->client_data;
    int code = jpeg->err->msg_code;
    char message[JMSG_LENGTH_MAX];

    jpeg->err->format_message(jpeg, message);
    if (code == JERR_OUT_OF_MEMORY)
        bxc_error_set(decoding->error, BXC_SYSTEM_FAILED, "out of memory");
    else if (code == JWRN_JPEG_EOF || code == JERR_INPUT_EOF)
        bxc_error_set(decoding->error, BXC_BAD_INPUT, "damaged JPEG: the file is cut short");
    else
        bxc_error_set(decoding->error, BXC_BAD_INPUT, "damaged or unusual JPEG: %s", message);
    longjmp(decoding->escape, 1);
}

/* After most warnings the library makes up the pixels that it could not read, so they are errors
 * here. These three are slips of real cameras and editors that cost no pixel. */
static void on_message(j_common_ptr jpeg, int level)
{
    int code = jpeg->err->msg_code;

    if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
        code != JWRN_NOT_SEQUENTIAL)
        on_error(jpeg);
}

static void on_progress(j_common_ptr jpeg)
{
    struct decoding *decoding = jpeg->client_data;

    if (decoding->jpeg.input_scan_number <= MOST_SCANS)
        return;
    bxc_error_set(decoding->error, BXC_BAD_INPUT, "too many scans: the limit for a JPEG is %d",
                  MOST_SCANS);
    longjmp(decoding->escape, 1);
}

/* ---- Pixels */

/* Each of cyan, magenta and yellow takes away one colour of light, and black takes away all. A file
 * with Adobe's marker stores what is left, and any other the amount of ink. */
static void cmyk_to_rgba(uint8_t *pixel, bool adobe)
{
    unsigned flip = adobe ? 0 : BXC_RGBA_FULL;
    unsigned left_by_black = pixel[BXC_RGBA_CHANNELS] ^ flip;

    for (int channel = 0; channel < BXC_RGBA_CHANNELS; channel++)
        pixel[channel] = (uint8_t)((pixel[channel] ^ flip) * left_by_black / BXC_RGBA_FULL);
    pixel[BXC_RGBA_OPACITY] = BXC_RGBA_FULL;
}

static uint8_t *place_of(const struct bxc_rgba *image, struct turn turn, size_t column, size_t row)
{
    size_t x = turn.transposes ? row : column;
    size_t y = turn.transposes ? column : row;

    return bxc_rgba_at(image, turn.mirrors_x ? image->size.width_px - 1U - x : x,
                       turn.mirrors_y ? image->size.height_px - 1U - y : y);
}

/* The library leaves this by longjmp() on any fault, so it holds nothing but what is in the image
 * and in the library's own pool. */
static enum bxc_status read_pixels(struct decoding *decoding, struct bxc_rgba *image)
{
    struct jpeg_decompress_struct *jpeg = &decoding->jpeg;

    jpeg_read_header(jpeg, TRUE);

    struct turn turn = decoding->turn; /* a later segment must not change it */
    bool cmyk = jpeg->out_color_space == JCS_CMYK;
    BXC_TRY(bxc_rgba_allocate(image, turn.transposes ? jpeg->image_height : jpeg->image_width,
                              turn.transposes ? jpeg->image_width : jpeg->image_height,
                              decoding->error));
    if (!cmyk)
        jpeg->out_color_space = JCS_EXT_RGBA;
    jpeg_start_decompress(jpeg);

    JSAMPARRAY rows = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE,
                                              jpeg->output_width * BXC_RGBA_BYTES, 1);
    for (size_t row = 0; row < jpeg->output_height; row++) {
        jpeg_read_scanlines(jpeg, rows, 1);
        for (size_t column = 0; column < jpeg->output_width; column++) {
            uint8_t *pixel = place_of(image, turn, column, row);

            memcpy(pixel, rows[0] + column * BXC_RGBA_BYTES, BXC_RGBA_BYTES);
            if (cmyk)
                cmyk_to_rgba(pixel, jpeg->saw_Adobe_marker);
        }
    }
    jpeg_finish_decompress(jpeg);
    return BXC_OK;
}

static enum bxc_status read_guarded(struct decoding *decoding, struct bxc_bytes file,
                                    struct bxc_rgba *image)
{
    if (setjmp(decoding->escape) != 0)
        return decoding->error->status;
    jpeg_create_decompress(&decoding->jpeg);
    decoding->jpeg.progress = &decoding->progress;
    jpeg_mem_src(&decoding->jpeg, file.data, (unsigned long)file.size);
    jpeg_set_marker_processor(&decoding->jpeg, EXIF_MARKER, on_exif_marker);
    return read_pixels(decoding, image);
}

enum bxc_status bxc_rgba_read_jpeg(struct bxc_bytes file, struct bxc_rgba *image,
                                   struct bxc_error *error)
{
    struct decoding decoding = {.progress = {.progress_monitor = on_progress}, .error = error};

    decoding.jpeg.client_data = &decoding;
    decoding.jpeg.err = jpeg_std_error(&decoding.errors);
    decoding.errors.error_exit = on_error;
    decoding.errors.emit_message = on_message;

    enum bxc_status status = read_guarded(&decoding, file, image);
    jpeg_destroy_decompress(&decoding.jpeg);
    return status;
}
