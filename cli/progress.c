#include "cli/progress.h"

#include <stdio.h>
#include <string.h>

#include "base/message.h"
#include "base/unicode.h"
#include "cli/window.h"

enum { BAR_COLUMNS = 20, MOST_TROUBLES = 5 };

struct totals {
    double fraction; /* each sign counts alike, since sizes are known only once a sign is asked */
    uint64_t done_bytes;
    size_t ended, failed, retrying;
};

void cli_put_byte_count(struct bxc_buffer *out, uint64_t count)
{
    if (count < 1024)
        bxc_put_format(out, "%u B", (unsigned)count);
    else if (count < 1 << 20)
        bxc_put_format(out, "%.1f KiB", (double)count / 1024);
    else
        bxc_put_format(out, "%.1f MiB", (double)count / (1 << 20));
}

static const char *trouble_of(const struct bxc_job *job)
{
    return job->traffic.ended ? "" : job->traffic.trouble;
}

static struct totals add_up(const struct bxc_job *jobs, size_t count)
{
    struct totals totals = {};

    for (size_t i = 0; i < count; i++) {
        const struct bxc_task *task = jobs[i].task;

        totals.done_bytes += task->done_bytes;
        totals.ended += jobs[i].traffic.ended;
        totals.failed += task->error.status != BXC_OK;
        totals.retrying += trouble_of(&jobs[i])[0] != '\0';
        if (jobs[i].traffic.ended)
            totals.fraction += 1;
        else if (task->total_bytes > 0)
            totals.fraction += BXC_MIN((double)task->done_bytes / (double)task->total_bytes, 1);
    }
    totals.fraction /= (double)count;
    return totals;
}

/* Moves `line` to `out`, made printable. */
static void end_line(struct bxc_buffer *out, struct bxc_buffer *line)
{
    bxc_put_printable(out, bxc_buffer_bytes(line));
    bxc_put_u8(out, '\n');
    bxc_buffer_clear(line);
}

static void put_bar(struct bxc_buffer *line, const struct totals *totals, size_t count,
                    uint64_t elapsed_ms)
{
    size_t filled = (size_t)(totals->fraction * (double)BAR_COLUMNS);

    bxc_put_u8(line, '[');
    bxc_put_fill(line, '#', filled);
    bxc_put_fill(line, '.', BAR_COLUMNS - filled);
    bxc_put_format(line, "] %3d%%", (int)(totals->fraction * 100));
    if (count > 1)
        bxc_put_message(line, "  %zu/%zu signs", totals->ended, count);
    if (totals->done_bytes > 0 && elapsed_ms > 0) {
        bxc_put_text(line, "  ");
        cli_put_byte_count(line, totals->done_bytes * 1000 / elapsed_ms);
        bxc_put_text(line, "/s");
    }
    if (totals->fraction > 0) {
        double left_ms = (double)elapsed_ms * (1 - totals->fraction) / totals->fraction;

        bxc_put_text(line, "  ");
        bxc_put_duration(line, ((uint64_t)left_ms / 1000 + 1) * 1000);
        bxc_put_text(line, _(" left"));
    }
}

void cli_put_progress(struct bxc_buffer *out, const struct bxc_job *jobs, size_t count,
                      uint64_t elapsed_ms, size_t columns)
{
    struct totals totals = add_up(jobs, count);
    struct bxc_buffer line = {};
    size_t listed = 0;

    if (count == 1 && jobs->task->activity != nullptr)
        bxc_put_format(&line, "  %s...", _(jobs->task->activity));
    else
        put_bar(&line, &totals, count, elapsed_ms);
    end_line(out, &line);
    for (size_t i = 0; i < count && listed < MOST_TROUBLES; i++) {
        const struct bxc_error *error = &jobs[i].task->error;

        if (error->status != BXC_OK)
            bxc_put_message(&line, "  %s: failed: %s", jobs[i].member->name, error->message);
        else if (trouble_of(&jobs[i])[0] != '\0')
            bxc_put_message(&line, "  %s: retrying: %s", jobs[i].member->name,
                            trouble_of(&jobs[i]));
        else
            continue;
        end_line(out, &line);
        listed++;
    }
    if (totals.failed + totals.retrying > listed) {
        bxc_put_message(&line, "  %zu failed and %zu retrying in all", totals.failed,
                        totals.retrying);
        end_line(out, &line);
    }
    /* The last column stays free, since some terminals wrap as soon as it is filled. */
    cli_window_cut((struct cli_window){columns - 1, cli_window_of(stderr).rows}, out);
}

void cli_redraw(const char *text, size_t *shown)
{
    cli_window_erase(stderr, *shown);
    fputs(text, stderr);
    for (*shown = 0; (text = strchr(text, '\n')) != nullptr; text++)
        ++*shown;
}
