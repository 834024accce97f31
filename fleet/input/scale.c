#include "fleet/input/scale.h"

#include <string.h>

#include "base/locale.h"

enum {
    DATA_BITS = 0x7F, /* at 8N1, the parity of an indicator with 7 data bits is the top bit */
    MOST_BETWEEN = 3, /* bytes from one frame to the next: a checksum and a line end */
    CHECKSUM_PROOF = 3,
    CHECKSUM_MOST_CREDIT = 20,
};

static struct bxc_bytes frame_of(const struct bxc_scale *scale)
{
    return (struct bxc_bytes){scale->frame, scale->size};
}

/* Keeps the last `most` bytes. */
static void push(struct bxc_scale *scale, uint8_t byte, size_t most)
{
    if (scale->size == most)
        memmove(scale->frame, scale->frame + 1, --scale->size);
    scale->frame[scale->size++] = byte;
}

/* ---- Finding frames. Each of these takes a byte, and gives true if that ends a sound frame. */

static bool take_yaohua(struct bxc_scale *scale, uint8_t byte, struct bxc_weighing *weighing)
{
    push(scale, byte, BXC_YAOHUA_BYTES);
    return bxc_yaohua_read(frame_of(scale), weighing);
}

static bool end_bare(struct bxc_scale *scale, struct bxc_weighing *weighing)
{
    struct bxc_bytes frame = frame_of(scale);

    scale->size = 0;
    return bxc_yaohua_bare_read(frame, scale->format == BXC_SCALE_YAOHUA_REVERSED, weighing);
}

/* With no end mark, only what follows a frame shows that noise has not added a byte to it. */
static bool take_bare(struct bxc_scale *scale, uint8_t byte, struct bxc_weighing *weighing)
{
    bool line_end = byte == '\r' || byte == '\n';
    bool sound = (byte == '=' || line_end) && end_bare(scale, weighing);

    if (!line_end)
        push(scale, byte, sizeof scale->frame);
    return sound;
}

/* Some indicators follow the CR with a byte that makes the frame's sum 0 in 7 bits. Once a few
 * frames have had one, a frame waits for its checksum and is held to it, until many in a row have
 * not. A checksum of STX proves nothing, as it may be the start of the next frame. */
static bool take_toledo(struct bxc_scale *scale, uint8_t byte, struct bxc_weighing *weighing)
{
    bool checked = scale->checksum_credit >= CHECKSUM_PROOF;
    bool after_frame = bxc_toledo_read(frame_of(scale), weighing);
    unsigned sum = byte;

    for (size_t i = 0; i < scale->size; i++)
        sum += scale->frame[i];
    push(scale, byte, BXC_TOLEDO_BYTES);
    if (!after_frame)
        return !checked && bxc_toledo_read(frame_of(scale), weighing);

    bool matches = (sum & DATA_BITS) == 0;
    if (!matches && scale->checksum_credit > 0)
        scale->checksum_credit--;
    else if (matches && byte != BXC_STX && ++scale->checksum_credit >= CHECKSUM_PROOF)
        scale->checksum_credit = CHECKSUM_MOST_CREDIT;
    return checked && matches;
}

static bool same_shape(struct bxc_scale_shape a, struct bxc_scale_shape b)
{
    return a.size == b.size && a.marked == b.marked;
}

/* A line has no checksum, and one that has lost a digit or its start is still a number. But a
 * stream of lines keeps its shape, so a line of another shape is believed only if the next is like
 * it. An indicator that sends a line now and then has to be taken at its word. */
static bool fits_the_stream(struct bxc_scale *scale, struct bxc_scale_shape shape)
{
    bool repeated = same_shape(shape, scale->previous);
    bool wary = scale->streaming || (scale->usual.marked && !shape.marked);

    scale->previous = shape;
    if (wary && !repeated && !same_shape(shape, scale->usual))
        return false;
    scale->streaming |= repeated && scale->byte_ms - scale->frame_ms < BXC_SCALE_BREAK_MS;
    scale->usual = shape;
    return true;
}

static bool take_line(struct bxc_scale *scale, uint8_t byte, struct bxc_weighing *weighing)
{
    bool line_end = byte == '\r' || byte == '\n';

    if (byte == BXC_STX)
        scale->size = 0;
    if (!line_end)
        push(scale, byte, sizeof scale->frame);
    if (!line_end && byte != BXC_ETX)
        return false;

    struct bxc_scale_shape shape = {.size = scale->size};
    bool sound = scale->size < sizeof scale->frame &&
                 bxc_scale_line_read(frame_of(scale), weighing, &shape.marked) &&
                 (shape.marked || scale->in_step);

    if (!sound && scale->size > 0 && scale->started)
        scale->stray_count += sizeof scale->frame; /* no need to wait and see */
    scale->size = 0;
    scale->in_step = true;
    return sound && (weighing->overload || fits_the_stream(scale, shape));
}

static const struct {
    bool (*take)(struct bxc_scale *scale, uint8_t byte, struct bxc_weighing *weighing);
    size_t frame_bytes;
} formats[] = {
    [BXC_SCALE_YAOHUA] = {take_yaohua, BXC_YAOHUA_BYTES},
    [BXC_SCALE_YAOHUA_REVERSED] = {take_bare, BXC_YAOHUA_BARE_BYTES},
    [BXC_SCALE_YAOHUA_PLAIN] = {take_bare, BXC_YAOHUA_BARE_BYTES},
    [BXC_SCALE_TOLEDO] = {take_toledo, BXC_TOLEDO_BYTES},
    [BXC_SCALE_LINE] = {take_line, BXC_SCALE_MAX_FRAME_BYTES - MOST_BETWEEN},
};

/* ---- From frames to news */

static void judge_dummy_zeros(struct bxc_scale *scale, struct bxc_scale_news *news)
{
    if (news->weighing.misplaced && !scale->distrusted)
        news->complaint =
            _("the indicator says that its weights end in dummy zeros, but sent another "
              "digit there; as they may be ten times out, no weight is shown");
    scale->distrusted |= news->weighing.misplaced;
    if (scale->distrusted && news->weighing.dummies)
        news->weighing.weight[0] = '\0';
}

static struct bxc_scale_news accept_frame(struct bxc_scale *scale,
                                          const struct bxc_weighing *weighing, uint64_t now_ms)
{
    struct bxc_scale_news news = {.weighed = true, .weighing = *weighing};

    if (strcmp(weighing->weight, scale->steady.weight) != 0) {
        scale->steady = *weighing;
        scale->steady_ms = now_ms;
    }
    if (!weighing->flagged)
        news.weighing.stable = now_ms - scale->steady_ms >= BXC_SCALE_STEADY_MS;
    judge_dummy_zeros(scale, &news);
    scale->frame_ms = now_ms;
    scale->stray_count = 0;
    scale->started = true;
    scale->complained = false;
    return news;
}

/* At the start, the tail of one frame is to be expected before the first whole one. */
static const char *complaint_of_strays(struct bxc_scale *scale)
{
    size_t frame_bytes = formats[scale->format].frame_bytes + MOST_BETWEEN;

    if (scale->complained || scale->stray_count <= frame_bytes * (scale->started ? 1 : 2))
        return nullptr;
    scale->complained = true;
    return scale->started ? _("a damaged frame is ignored")
                          : _("what it sends is not in this format; check that, and the baud rate");
}

struct bxc_scale_news bxc_scale_take(struct bxc_scale *scale, uint8_t byte, uint64_t now_ms)
{
    struct bxc_weighing weighing;

    scale->byte_ms = now_ms;
    scale->stray_count++;
    if (formats[scale->format].take(scale, byte & DATA_BITS, &weighing))
        return accept_frame(scale, &weighing, now_ms);
    return (struct bxc_scale_news){.complaint = complaint_of_strays(scale)};
}

struct bxc_scale_news bxc_scale_wait(struct bxc_scale *scale, uint64_t now_ms)
{
    uint64_t silent_ms = now_ms - scale->byte_ms;
    struct bxc_weighing weighing;

    if (formats[scale->format].take == take_bare && scale->size == BXC_YAOHUA_BARE_BYTES &&
        silent_ms >= BXC_SCALE_PAUSE_MS && end_bare(scale, &weighing))
        return accept_frame(scale, &weighing, scale->byte_ms);

    /* The cable was out. What comes next is the tail of some other frame, not of this one. */
    if (scale->size > 0 && silent_ms >= BXC_SCALE_BREAK_MS) {
        scale->size = 0;
        scale->in_step = false;
    }
    return (struct bxc_scale_news){};
}

void bxc_scale_restart(struct bxc_scale *scale)
{
    *scale = (struct bxc_scale){.format = scale->format, .distrusted = scale->distrusted};
}
