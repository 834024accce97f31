#include "formats/explain/capture.h"

#include <stdlib.h>

#include "formats/explain/mend.h"

enum {
    SURE_START_COUNT = 3, /* so many A5 in a row are no accident */
    VERSION_OFFSET = 11,
    LONGEST_GLITCH = 16, /* stray bytes; more in a row are noise */

    /* Each damaged frame may claim to be 20 KiB long, so mending is rationed by the bytes cut so
     * far. Traffic in which every frame lacks an escape needs about half of this. */
    EFFORT_PER_BYTE = 4,
    EFFORT_AT_LEAST = 1024 * 1024,
};

struct cutter {
    struct bxc_capture *capture;
    bxc_foreign_size *foreign_size;
    struct bxc_deframer deframer;
    struct bxc_buffer body;
    size_t effort_left;
};

struct cut {
    enum bxc_piece_kind kind;
    size_t size;
};

static bool mend(struct cutter *cutter, struct bxc_bytes bytes, size_t *size)
{
    struct bxc_mended mended;

    if (cutter->effort_left == 0)
        return false;

    bool sound = bxc_frame_mend(bytes, &cutter->body, &mended);
    cutter->effort_left -= BXC_MIN(mended.effort, cutter->effort_left);
    *size = mended.received.line_size;
    return sound;
}

/* Cuts at an A5, which may as well be noise or part of another device's frame. */
static struct cut cut_frame(struct cutter *cutter, struct bxc_bytes bytes)
{
    struct bxc_bytes rest = bytes;
    struct bxc_received received;
    size_t starts = 1;
    size_t size;

    while (starts < bytes.size && bytes.data[starts] == BXC_FRAME_START)
        starts++;

    bool ended = bxc_deframer_next(&cutter->deframer, &rest, &received);
    struct bxc_bytes body = bxc_buffer_bytes(&cutter->deframer.body);
    bool likely = starts >= SURE_START_COUNT ||
                  (body.size > VERSION_OFFSET && body.data[VERSION_OFFSET] == BXC_PROTOCOL_VERSION);

    if (!ended)
        bxc_deframer_clear(&cutter->deframer);
    if (ended && received.fault == BXC_FRAME_SOUND)
        return (struct cut){BXC_PIECE_FRAME, bytes.size - rest.size};
    if (!likely)
        return (struct cut){BXC_PIECE_STRAY, starts};
    if (mend(cutter, bytes, &size))
        return (struct cut){BXC_PIECE_UNESCAPED, size};
    return (struct cut){ended ? BXC_PIECE_DAMAGED : BXC_PIECE_UNFINISHED, bytes.size - rest.size};
}

/* The size of the end of a card's frame with which a stream begins, or 0. Other devices' frames can
 * end in 5A too, and a tail can hold what looks like one, so they must account for all of it. */
static size_t tail_size(const struct cutter *cutter, struct bxc_bytes bytes)
{
    size_t end = 0;
    size_t covered = 0;

    while (end < bytes.size && bytes.data[end] != BXC_FRAME_START &&
           bytes.data[end] != BXC_FRAME_END)
        end++;
    if (end == bytes.size || bytes.data[end] != BXC_FRAME_END)
        return 0;
    end++;
    if (end > 2 * BXC_FRAME_MAX_SIZE || (end < bytes.size && bytes.data[end] != BXC_FRAME_START))
        return 0;
    for (size_t size = 1; covered < end && size > 0; covered += size)
        size = cutter->foreign_size(bxc_bytes_from(bytes, covered), false);
    return covered < end ? end : 0;
}

static struct cut cut_next(struct cutter *cutter, struct bxc_bytes bytes,
                           const struct bxc_piece *last)
{
    bool first = last == nullptr;
    size_t size;

    if (bytes.data[0] == BXC_FRAME_START)
        return cut_frame(cutter, bytes);
    if (first && mend(cutter, bytes, &size))
        return (struct cut){BXC_PIECE_HEADLESS, size};
    size = first ? tail_size(cutter, bytes) : 0;
    if (size > 0)
        return (struct cut){BXC_PIECE_TAIL, size};
    size = cutter->foreign_size(bytes, !first && last->kind == BXC_PIECE_STRAY &&
                                           last->size > LONGEST_GLITCH);
    return size > 0 ? (struct cut){BXC_PIECE_FOREIGN, size} : (struct cut){BXC_PIECE_STRAY, 1};
}

static enum bxc_status cut_stream(struct cutter *cutter, const struct bxc_dump *dump, size_t index,
                                  struct bxc_error *error)
{
    struct bxc_capture *capture = cutter->capture;
    struct bxc_bytes bytes = bxc_buffer_bytes(&dump->streams[index]->bytes);
    struct bxc_piece *last = nullptr;

    for (size_t offset = 0; offset < bytes.size;) {
        struct cut cut = cut_next(cutter, bxc_bytes_from(bytes, offset), last);

        if (last == nullptr || last->kind != BXC_PIECE_STRAY || cut.kind != BXC_PIECE_STRAY) {
            if (capture->count == BXC_CAPTURE_MAX_PIECES)
                return BXC_FAIL(error, BXC_BAD_INPUT, "a capture may have at most %d frames",
                                BXC_CAPTURE_MAX_PIECES);
            last = (struct bxc_piece *)bxc_buffer_extend(&capture->storage, sizeof *last);
            if (last == nullptr || cutter->body.failed || cutter->deframer.body.failed)
                return BXC_NO_MEMORY(error);
            *last = (struct bxc_piece){cut.kind, (uint32_t)index, (uint32_t)offset, 0, 0};
            capture->count++;
            capture->counts[cut.kind]++;
        }
        last->size += (uint32_t)cut.size;
        offset += cut.size;
        cutter->effort_left += EFFORT_PER_BYTE * cut.size;
    }
    return BXC_OK;
}

/* A line belongs to one stream, so offsets order the pieces that begin on it. */
static int compare_pieces(const void *left, const void *right)
{
    const struct bxc_piece *a = left;
    const struct bxc_piece *b = right;

    if (a->line != b->line)
        return a->line < b->line ? -1 : 1;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

static void put_in_order(struct bxc_capture *capture, const struct bxc_dump *dump)
{
    struct bxc_piece *pieces = (struct bxc_piece *)capture->storage.data;

    for (size_t i = 0; i < capture->count; i++)
        pieces[i].line =
            (uint32_t)bxc_stream_line(dump->streams[pieces[i].stream], pieces[i].offset);
    if (dump->stream_count > 1 && capture->count > 1)
        qsort(pieces, capture->count, sizeof *pieces, compare_pieces);
}

enum bxc_status bxc_capture_cut(struct bxc_capture *capture, const struct bxc_dump *dump,
                                bxc_foreign_size *foreign_size, struct bxc_error *error)
{
    struct cutter cutter = {capture, foreign_size, .effort_left = EFFORT_AT_LEAST};
    enum bxc_status status = BXC_OK;

    for (size_t i = 0; status == BXC_OK && i < dump->stream_count; i++)
        status = cut_stream(&cutter, dump, i, error);
    if (status == BXC_OK)
        put_in_order(capture, dump);
    capture->pieces = (const struct bxc_piece *)capture->storage.data;
    bxc_deframer_clear(&cutter.deframer);
    bxc_buffer_clear(&cutter.body);
    return status;
}

void bxc_capture_clear(struct bxc_capture *capture)
{
    bxc_buffer_clear(&capture->storage);
    *capture = (struct bxc_capture){};
}

struct bxc_bytes bxc_piece_bytes(const struct bxc_dump *dump, const struct bxc_piece *piece)
{
    return bxc_bytes_slice(bxc_buffer_bytes(&dump->streams[piece->stream]->bytes), piece->offset,
                           piece->size);
}
