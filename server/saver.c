#include "server/saver.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/disk.h"
#include "base/system_clock.h"
#include "fleet/report_json.h"
#include "server/state_file.h"
#include "server/worker.h"

enum {
    /* A value that is set by hand now and then is saved at once. A steady feed soon uses up that
     * allowance, and is then saved once in each period. */
    GATHER_MS = 250,
    PERIOD_MS = 30000,
    BURST = 5,

    MOST_DAMAGED_FILES = 100,
};

struct bxc_saver {
    uv_timer_t timer;
    const char *path;
    struct bxc_edition *const *edition;
    struct bxc_warner warner;
    struct bxc_worker *worker;
    bool changed;
    uint64_t paid_ms; /* when the allowance is whole again */
    bool failing;     /* which has been told */

    /* The worker's, while it is busy. */
    struct bxc_arena arena;
    struct bxc_report *report;
    struct bxc_error outcome;
};

static struct bxc_state_time time_now(struct bxc_saver *saver)
{
    struct bxc_error unset;
    bool set = bxc_clock_check_with(bxc_moment_now().date, nullptr, &unset) == BXC_OK;

    uv_update_time(saver->timer.loop);
    return (struct bxc_state_time){uv_now(saver->timer.loop), set ? bxc_wall_clock_ms() : 0};
}

/* ---- Writing */

static void take_values(struct bxc_saver *saver)
{
    saver->report = bxc_state_report(*saver->edition, time_now(saver), &saver->arena);
    saver->changed = false;
}

static void write_values(void *context)
{
    struct bxc_saver *saver = context;
    struct bxc_buffer text = {};

    saver->outcome.status = BXC_OK;
    if (!saver->arena.failed)
        bxc_put_json(&text, saver->report);
    bxc_put_u8(&text, '\n');
    if (saver->arena.failed || text.failed)
        (void)BXC_NO_MEMORY(&saver->outcome);
    else
        bxc_disk_write(saver->path, bxc_buffer_bytes(&text), &saver->outcome);
    bxc_buffer_clear(&text);
    bxc_arena_clear(&saver->arena);
}

static void on_timer(uv_timer_t *timer)
{
    struct bxc_saver *saver = timer->data;

    saver->paid_ms = BXC_MAX(saver->paid_ms, uv_now(timer->loop)) + PERIOD_MS;
    take_values(saver);
    bxc_worker_start(saver->worker);
}

static void plan_writing(struct bxc_saver *saver)
{
    const uint64_t allowance_ms = (uint64_t)(BURST - 1) * PERIOD_MS;
    uint64_t covered_ms = uv_now(saver->timer.loop) + allowance_ms;
    uint64_t owed_ms = saver->paid_ms > covered_ms ? saver->paid_ms - covered_ms : 0;

    uv_timer_start(&saver->timer, on_timer, BXC_MAX(owed_ms, GATHER_MS), 0);
}

static void on_written(void *context)
{
    struct bxc_saver *saver = context;
    bool failed = saver->outcome.status != BXC_OK;

    if (failed && !saver->failing)
        bxc_warn(saver->warner, "the values are not being saved: %s; still trying",
                 saver->outcome.message);
    else if (!failed && saver->failing)
        bxc_warn(saver->warner, "%s: the values are being saved again", saver->path);
    saver->failing = failed;
    saver->changed |= failed;
    if (saver->changed)
        plan_writing(saver);
}

void bxc_saver_note_change(struct bxc_saver *saver)
{
    if (saver == nullptr || saver->changed)
        return;
    saver->changed = true;
    if (!bxc_worker_is_busy(saver->worker))
        plan_writing(saver);
}

static enum bxc_status write_now(struct bxc_saver *saver, struct bxc_error *error)
{
    take_values(saver);
    write_values(saver);
    *error = saver->outcome;
    return error->status;
}

/* ---- Reading */

/* A site must come back by itself after a power cut, so this does not keep the server from
 * starting.
 */
static enum bxc_status put_aside(struct bxc_saver *saver, struct bxc_error *error)
{
    const char *aside = bxc_arena_format(&saver->arena, "%s.damaged", saver->path);

    for (int i = 2; aside != nullptr && access(aside, F_OK) == 0; i++) {
        if (i > MOST_DAMAGED_FILES)
            return BXC_FAIL(error, BXC_BAD_INPUT, "%s is damaged, like %d before it: %s",
                            saver->path, MOST_DAMAGED_FILES, error->message);
        aside = bxc_arena_format(&saver->arena, "%s.damaged-%d", saver->path, i);
    }
    if (aside == nullptr)
        return BXC_NO_MEMORY(error);
    if (rename(saver->path, aside) != 0)
        return BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, errno,
                              "%s is damaged, and cannot be put aside", saver->path);
    bxc_warn(saver->warner, "%s is damaged (%s), so it is now %s and no values are restored",
             saver->path, error->message, aside);
    return write_now(saver, error);
}

static enum bxc_status restore(struct bxc_saver *saver, struct bxc_error *error)
{
    struct bxc_buffer text = {};

    if (bxc_disk_is_stream(saver->path))
        return BXC_FAIL(error, BXC_BAD_USAGE, "%s: the state needs a plain file", saver->path);
    if (access(saver->path, F_OK) != 0 && errno == ENOENT)
        return write_now(saver, error);
    if (bxc_disk_read(saver->path, BXC_STATE_MAX_BYTES, _("a state file"), &text, error) !=
        BXC_OK) {
        bxc_buffer_clear(&text);
        return error->status;
    }

    enum bxc_state_verdict verdict =
        bxc_state_restore(*saver->edition, bxc_buffer_bytes(&text), time_now(saver), error);
    bxc_buffer_clear(&text);
    if (verdict == BXC_STATE_FILE_FOREIGN)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: %s, so it is left alone", saver->path,
                        error->message);
    return verdict == BXC_STATE_FILE_DAMAGED ? put_aside(saver, error) : BXC_OK;
}

enum bxc_status bxc_saver_open(uv_loop_t *loop, const char *path,
                               struct bxc_edition *const *edition, struct bxc_warner warner,
                               struct bxc_saver **saver, struct bxc_error *error)
{
    *saver = malloc(sizeof **saver);
    if (*saver == nullptr)
        return BXC_NO_MEMORY(error);
    **saver = (struct bxc_saver){.path = path, .edition = edition, .warner = warner};
    uv_timer_init(loop, &(*saver)->timer);
    (*saver)->timer.data = *saver;

    enum bxc_status status =
        bxc_worker_new(loop, write_values, on_written, *saver, &(*saver)->worker, error);
    if (status == BXC_OK)
        status = restore(*saver, error);
    if (status != BXC_OK) {
        (*saver)->outcome.status = BXC_OK; /* so that closing does not try again */
        bxc_saver_close(*saver);
        *saver = nullptr;
    }
    return status;
}

void bxc_saver_close(struct bxc_saver *saver)
{
    struct bxc_error error;

    if (saver == nullptr)
        return;
    bxc_worker_free(saver->worker);
    if ((saver->changed || saver->outcome.status != BXC_OK) && write_now(saver, &error) != BXC_OK)
        bxc_warn(saver->warner, "the last values were not saved: %s", error.message);
    bxc_arena_clear(&saver->arena);
    uv_close((uv_handle_t *)&saver->timer, bxc_free_handle_data);
}
