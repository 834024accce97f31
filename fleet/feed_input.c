#include "fleet/feed_input.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <unistd.h>

#include "fleet/feed_line.h"

enum { CHUNK_BYTES = 64 * 1024, WARNING_BURST = 20, WARNING_EVERY_MS = 1000 };

static void report_muted(struct bxc_feed_input *input)
{
    if (input->muted_count > 0)
        bxc_warn(input->warner, "%" PRIu64 " more warnings about the input are not shown",
                 input->muted_count);
    input->muted_count = 0;
}

static void warn(struct bxc_feed_input *input, const struct bxc_error *error)
{
    uint64_t now_ms = uv_now(input->handle.loop);

    input->bad_count++;
    input->allowance_ms = BXC_MIN(input->allowance_ms + now_ms - input->last_warning_ms,
                                  (uint64_t)WARNING_BURST * WARNING_EVERY_MS);
    input->last_warning_ms = now_ms;
    if (input->allowance_ms < WARNING_EVERY_MS) {
        input->muted_count++;
        return;
    }
    input->allowance_ms -= WARNING_EVERY_MS;
    report_muted(input);
    bxc_warn(input->warner, "input line %" PRIu64 ": %s", input->reader.number, error->message);
}

static enum bxc_status set_value(struct bxc_feed_input *input,
                                 const struct bxc_assignment *assignment, struct bxc_error *error)
{
    struct bxc_live_sign *sign = NULL;

    if (assignment->sign != NULL) {
        const struct bxc_member *member = bxc_fleet_find(input->fleet, assignment->sign);

        if (member == NULL)
            return BXC_FAIL(error, BXC_BAD_INPUT, "no sign is named '%.60s'", assignment->sign);
        if (member->index == SIZE_MAX)
            return BXC_OK; /* left out by --only */
        sign = &input->signs[member->index];
        bxc_runner_wake(input->runner, member);
    }
    input->for_all |= sign == NULL;
    BXC_TRY(bxc_feed_set(&input->show->feed, sign != NULL ? &sign->own : NULL, assignment->name,
                         assignment->value, (int64_t)uv_now(input->handle.loop), error));
    if (assignment->problem != NULL)
        return BXC_FAIL(error, BXC_BAD_INPUT, "'%.60s' is %s, so it is shown as empty",
                        assignment->name, assignment->problem);
    return BXC_OK;
}

static bool was_warned_of(struct bxc_feed_input *input, const char *name)
{
    uint64_t hash = bxc_bytes_hash(bxc_bytes_of(name));
    uint64_t *slot = &input->unused_names[hash % BXC_COUNT(input->unused_names)];
    bool known = *slot == hash;

    *slot = hash;
    return known;
}

static void assign(void *context, const struct bxc_assignment *assignment)
{
    struct bxc_feed_input *input = context;
    const struct bxc_feed *feed = &input->show->feed;
    struct bxc_error error;

    /* A feed may well carry more than the signs show, so that is said only once for each name, and
     * not at all for the nested details that messages from a broker often have. */
    if (bxc_feed_find(feed, assignment->name) == feed->count &&
        (assignment->problem != NULL || was_warned_of(input, assignment->name)))
        return;
    if (set_value(input, assignment, &error) != BXC_OK)
        warn(input, &error);
}

static void take_line(struct bxc_feed_input *input, enum bxc_got got, struct bxc_error *error)
{
    struct bxc_buffer *text = &input->reader.text;

    if (got == BXC_GOT_NO_TEXT || (got == BXC_GOT_BAD_LINE && error->status == BXC_BAD_USAGE))
        input->error = *error;
    else if (got == BXC_GOT_BAD_LINE ||
             (got == BXC_GOT_LINE && text->size > 0 &&
              bxc_feed_line_parse((char *)text->data, assign, input, error) != BXC_OK))
        warn(input, error);
}

static void stop_reading(struct bxc_feed_input *input)
{
    input->show->closing = true;
    if (!uv_is_closing(&input->handle))
        uv_close(&input->handle, NULL);
}

static void read_chunk(struct bxc_feed_input *input)
{
    uint8_t chunk[CHUNK_BYTES];
    ssize_t size = input->show->closing ? 0 : read(STDIN_FILENO, chunk, sizeof chunk);
    struct bxc_bytes bytes = {chunk, size > 0 ? (size_t)size : 0};
    struct bxc_error error;

    if (size < 0 && errno != EAGAIN && errno != EINTR)
        bxc_error_set_errno(&input->error, BXC_BAD_INPUT, errno, "cannot read");
    while (bytes.size > 0 && input->error.status == BXC_OK)
        take_line(input, bxc_line_reader_next(&input->reader, &bytes, &error), &error);

    /* Half a line that an interruption cut short might be half a number. */
    if (size == 0 && !input->show->closing)
        take_line(input, bxc_line_reader_end(&input->reader, &error), &error);
    if (size == 0 || input->error.status != BXC_OK)
        stop_reading(input);
    if (input->show->closing || input->for_all)
        bxc_runner_wake(input->runner, NULL);
    input->for_all = false;
}

static void on_poll(uv_poll_t *poll, int status, int events)
{
    (void)events;
    read_chunk(poll->data);
    /* libuv stops polling at an error such as a reset, but read() gives the data that came before
     * it first, and only then the cause. */
    if (status < 0 && !uv_is_closing((uv_handle_t *)poll))
        uv_poll_start(poll, UV_READABLE, on_poll);
}

static void on_idle(uv_idle_t *idle)
{
    read_chunk(idle->data);
}

void bxc_feed_input_start(struct bxc_feed_input *input, uv_loop_t *loop, struct bxc_runner *runner)
{
    int flags = fcntl(STDIN_FILENO, F_GETFL);

    input->runner = runner;
    input->allowance_ms = (uint64_t)WARNING_BURST * WARNING_EVERY_MS;
    input->last_warning_ms = uv_now(loop);
    if (uv_poll_init(loop, &input->poll, STDIN_FILENO) == 0) {
        fcntl(STDIN_FILENO, F_SETFL, flags); /* a terminal's flags are the shell's too */
        uv_poll_start(&input->poll, UV_READABLE, on_poll);
    } else {
        uv_idle_init(loop, &input->idle);
        uv_idle_start(&input->idle, on_idle);
    }
    input->handle.data = input;
}

void bxc_feed_input_stop(struct bxc_feed_input *input)
{
    stop_reading(input);
    report_muted(input);
    bxc_line_reader_clear(&input->reader);
}
