#include "fleet/feed_input.h"

#include <errno.h>

enum { CHUNK_BYTES = 64 * 1024 };

static void stop_reading(struct bxc_feed_input *input)
{
    input->show->closing = true;
    if (input->inputs != nullptr)
        bxc_inputs_close(input->inputs);
    if (input->inputs != nullptr && !uv_is_closing((uv_handle_t *)&input->prepare))
        uv_close((uv_handle_t *)&input->prepare, nullptr);
    bxc_standard_input_close(input->standard);
    input->standard = nullptr;
}

/* ---- Standard input */

static void take_line(struct bxc_feed_input *input, enum bxc_got got, struct bxc_error *error)
{
    if (got == BXC_GOT_NO_TEXT || (got == BXC_GOT_BAD_LINE && error->status == BXC_BAD_USAGE))
        input->error = *error;
    else
        bxc_intake_line(&input->intake, &input->reader, got, error);
}

static void read_chunk(void *context)
{
    struct bxc_feed_input *input = context;
    uint8_t chunk[CHUNK_BYTES];
    ssize_t size =
        input->show->closing ? 0 : bxc_standard_input_read(input->standard, chunk, sizeof chunk);
    struct bxc_bytes bytes = {chunk, size > 0 ? (size_t)size : 0};
    struct bxc_error error;

    if (size < 0 && errno != EAGAIN && errno != EINTR)
        bxc_error_set_errno(&input->error, BXC_BAD_INPUT, errno, "cannot read");
    while (bytes.size > 0 && input->error.status == BXC_OK)
        take_line(input, bxc_line_reader_next(&input->reader, &bytes, &error), &error);

    /* Half a line that an interruption cut short might be half a number. */
    if (size == 0 && !input->show->closing)
        take_line(input, bxc_line_reader_end(&input->reader, &error), &error);
    if (input->error.status != BXC_OK)
        bxc_error_prefix(&input->error, "standard input");
    if (size == 0 || input->error.status != BXC_OK)
        stop_reading(input);
    if (input->show->closing)
        bxc_runner_wake(input->runner, nullptr);
    bxc_feed_sink_flush(&input->sink);
}

static void start_standard_input(struct bxc_feed_input *input, uv_loop_t *loop)
{
    input->intake = (struct bxc_intake){loop, &input->sink, .warner = input->owner.warner};
    input->reader.encoding = input->owner.encoding;
    input->standard = bxc_standard_input_open(loop, read_chunk, input);
    if (input->standard == nullptr) {
        input->error.status = BXC_NO_MEMORY(&input->error);
        stop_reading(input);
    }
}

/* ---- Other inputs */

/* A sign ends once it has the last values, so new ones must stop coming. */
static void on_prepare(uv_prepare_t *prepare)
{
    struct bxc_feed_input *input = prepare->data;

    if (input->show->closing)
        stop_reading(input);
}

static void start_inputs(struct bxc_feed_input *input, uv_loop_t *loop)
{
    input->owner.sink = &input->sink;
    uv_prepare_init(loop, &input->prepare);
    input->prepare.data = input;
    uv_prepare_start(&input->prepare, on_prepare);
    if (bxc_inputs_open(input->inputs, loop, &input->owner, &input->error) != BXC_OK)
        stop_reading(input);
}

/* ---- Either */

static struct bxc_feed_own *own_of(void *context, const struct bxc_member *member)
{
    return &((struct bxc_feed_input *)context)->signs[member->index].own;
}

static void wake(void *context, const struct bxc_member *member)
{
    bxc_runner_wake(((struct bxc_feed_input *)context)->runner, member);
}

void bxc_feed_input_start(struct bxc_feed_input *input, uv_loop_t *loop, struct bxc_runner *runner)
{
    input->runner = runner;
    input->sink = (struct bxc_feed_sink){own_of, wake, .context = input};
    bxc_feed_sink_point(&input->sink, &input->show->feed, input->fleet);
    (input->inputs != nullptr ? start_inputs : start_standard_input)(input, loop);
}

void bxc_feed_input_stop(struct bxc_feed_input *input)
{
    const struct bxc_input_state *state;

    stop_reading(input);
    bxc_intake_tell_muted(&input->intake);
    input->message_count = input->reader.number;
    input->bad_count = input->intake.bad_count;
    for (size_t i = 0; input->inputs && (state = bxc_inputs_state(input->inputs, i)) != nullptr;
         i++) {
        input->message_count += state->message_count;
        input->bad_count += state->bad_count;
    }
    bxc_line_reader_clear(&input->reader);
    bxc_feed_sink_clear(&input->sink);
}
