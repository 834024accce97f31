/* Any bytes as a capture, read as bxc decode would and as the data of frames: every byte must land
 * in exactly one piece, and every piece must be explained without a control character. */
#include <stdlib.h>
#include <string.h>

#include "base/reader.h"
#include "cli/decode/entry.h"
#include "cli/decode/input.h"
#include "formats/explain/capture_report.h"
#include "formats/frame.h"
#include "video/capture.h"

/* A "*" in a table stands for any number of bytes, which would only slow the search. */
enum { MOST_BYTES = 64 * 1024 };

static void explain(const struct bxc_dump *dump, const struct bxc_capture *capture)
{
    struct bxc_explainer explainer = {.dump = dump};
    struct bxc_video_capture video = {};
    size_t covered = 0;

    for (size_t i = 0; i < capture->count; i++) {
        const struct bxc_piece *piece = &capture->pieces[i];
        struct bxc_arena arena = {};
        struct bxc_report *entry = bxc_report_new(&arena);
        struct bxc_buffer text = {};
        struct bxc_error error;
        enum bxc_status status = bxc_piece_describe(&explainer, piece, entry, &error);

        if (piece->kind == BXC_PIECE_FOREIGN)
            bxc_video_capture_describe(&video, bxc_piece_bytes(dump, piece), entry);
        cli_put_decoded_entry(&text, entry, status != BXC_OK ? error.message : nullptr);
        if (status == BXC_SYSTEM_FAILED || strchr(bxc_buffer_text(&text), '\033') != nullptr)
            abort();
        covered += bxc_piece_bytes(dump, piece).size;
        bxc_buffer_clear(&text);
        bxc_arena_clear(&arena);
    }
    for (size_t i = 0; i < dump->stream_count; i++)
        covered -= dump->streams[i]->bytes.size;
    if (covered != 0)
        abort();
    bxc_explainer_clear(&explainer);
}

static void decode(struct bxc_bytes bytes, enum cli_capture_format format)
{
    struct bxc_dump dump = {};
    struct bxc_capture capture = {};
    struct bxc_error error;

    if (cli_capture_read(bytes, format, nullptr, &dump, &error) == BXC_OK &&
        dump.size_bytes <= MOST_BYTES &&
        bxc_capture_cut(&capture, &dump, bxc_video_capture_size, &error) == BXC_OK)
        explain(&dump, &capture);
    bxc_capture_clear(&capture);
    bxc_dump_clear(&dump);
}

/* Mutation seldom makes a good CRC, so the input is also cut up into the data of sound frames, each
 * behind a byte of its length. */
static void decode_as_frames(struct bxc_bytes bytes)
{
    struct bxc_buffer line = {};

    for (struct bxc_reader reader = bxc_reader_of(bytes); bxc_reader_left(&reader) > 0;) {
        uint8_t head = bxc_take_u8(&reader);
        size_t size = BXC_MIN((size_t)head / 2, bxc_reader_left(&reader));
        struct bxc_frame request = bxc_frame_request(1, bxc_take_bytes(&reader, size));
        struct bxc_frame reply = bxc_frame_reply(&request, request.data);

        bxc_frame_encode(head % 2 == 0 ? &request : &reply, &line);
    }
    decode(bxc_buffer_bytes(&line), CLI_CAPTURE_RAW);
    bxc_buffer_clear(&line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct bxc_codec codec; /* kept open, or each run would load iconv's module again */

    bxc_codec_decode(&codec, BXC_GBK, 0xB0A1);
    decode((struct bxc_bytes){data, size}, CLI_CAPTURE_AUTO);
    decode_as_frames((struct bxc_bytes){data, size});
    return 0;
}
