/* Running the doctor's probes, and turning to tidying up when a phase is cut short. */
#include "uploader/doctor/probes.h"

enum { BUSY_ANSWERS = 2 }; /* one may be chance */

struct bxc_task *bxc_probe_ask(struct bxc_doctor *doctor, struct bxc_message request)
{
    bxc_sequence_init_step(&doctor->command, request, true);
    return &doctor->command.task;
}

struct bxc_task *bxc_probe_try(struct bxc_doctor *doctor, struct bxc_message request,
                               uint8_t *support)
{
    struct bxc_task *step = bxc_probe_ask(doctor, request);

    doctor->optional = true;
    doctor->support = BXC_UNTRIED;
    doctor->command.support = support != nullptr ? support : &doctor->support;
    return step;
}

struct bxc_task *bxc_probe_inquire(struct bxc_doctor *doctor, unsigned topics)
{
    bxc_profile_forget(doctor->task.card, topics);
    bxc_inquiry_init(&doctor->inquiry, topics);
    return &doctor->inquiry.task;
}

uint32_t bxc_probe_took_ms(const struct bxc_doctor *doctor)
{
    return (uint32_t)(doctor->now_ms - doctor->asked_ms);
}

static void enter(struct bxc_doctor *doctor, enum bxc_doctor_phase phase)
{
    static const struct bxc_probe *const tables[] = {
        bxc_call_probes, bxc_look_probes, bxc_try_probes, bxc_show_probes, bxc_tidy_probes};

    doctor->phase = phase;
    doctor->probe = tables[phase];
    doctor->round = 0;
    doctor->step = nullptr;
    doctor->wake_ms = doctor->pause_ms = 0;
}

static void next_round(struct bxc_doctor *doctor)
{
    doctor->step = nullptr;
    if (++doctor->round >= doctor->probe->rounds) {
        doctor->round = 0;
        doctor->probe++;
    }
    if (doctor->phase == BXC_DOCTOR_LOOK)
        doctor->found.card = *doctor->task.card;
}

static bool must_stop(struct bxc_doctor *doctor)
{
    if (doctor->phase == BXC_DOCTOR_TIDY)
        return false;
    if (doctor->arena.failed)
        (void)BXC_NO_MEMORY(&doctor->failure);
    if (doctor->cancelled && doctor->failure.status == BXC_OK &&
        (doctor->step == nullptr || !doctor->probe->outlasts_cancel))
        bxc_error_set(&doctor->failure, BXC_DEVICE_FAILED, "interrupted");
    return doctor->failure.status != BXC_OK;
}

/* False once the step has ended. */
static bool ask_step(struct bxc_doctor *doctor, struct bxc_request *request)
{
    if (doctor->probe->expects_busy && request->busy_count >= BUSY_ANSWERS) {
        doctor->response = (struct bxc_response){BXC_REFUSED, BXC_ERR_BUSY};
        return false;
    }
    if (bxc_task_ask(doctor->step, request) != BXC_TASK_ASKS)
        return false;
    doctor->request = request->message;
    doctor->asked_ms = request->now_ms;
    if (doctor->phase == BXC_DOCTOR_SHOW)
        request->display_mode = 1; /* the test card covers the program */
    return true;
}

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_doctor *doctor = (struct bxc_doctor *)task;
    const struct bxc_request blank = *request;

    doctor->now_ms = request->now_ms;
    doctor->found.address = request->address;
    for (;; next_round(doctor)) {
        if (must_stop(doctor))
            enter(doctor, BXC_DOCTOR_TIDY);
        if (doctor->probe->activity == nullptr)
            break;
        task->activity = doctor->probe->activity;
        *request = blank; /* a step that has ended may have filled some of it */
        if (doctor->pause_ms > 0)
            doctor->wake_ms = request->now_ms + doctor->pause_ms;
        doctor->pause_ms = 0;
        if (request->now_ms < doctor->wake_ms) {
            request->wake_ms = doctor->wake_ms;
            return BXC_TASK_WAITS;
        }
        if (doctor->step == nullptr) {
            doctor->response = (struct bxc_response){};
            doctor->optional = false;
            doctor->begun_ms = request->now_ms;
            doctor->step = doctor->probe->begin(doctor);
        }
        if (doctor->step != nullptr && ask_step(doctor, request))
            return BXC_TASK_ASKS;
        if (doctor->step != nullptr && doctor->probe->finish != nullptr)
            doctor->probe->finish(doctor);
    }
    task->error = doctor->failure;
    return BXC_TASK_ENDS;
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_doctor *doctor = (struct bxc_doctor *)task;

    /* Only a decoded reply has a group: the line makes one up for a request that is ignored. */
    bool ignored = reply->command == BXC_CMD_NACK && reply->group == 0;

    if (!bxc_task_hear(doctor->step, reply))
        return false;
    doctor->found.answers = true;
    doctor->response = (struct bxc_response){BXC_REFUSED, reply->error};
    if (ignored || reply->error == BXC_ERR_NONE)
        doctor->response.kind = ignored ? BXC_IGNORED : BXC_ACCEPTED;
    if (doctor->probe->watch != nullptr)
        doctor->probe->watch(doctor, reply);
    return true;
}

static void miss(struct bxc_task *task, const struct bxc_error *why)
{
    struct bxc_doctor *doctor = (struct bxc_doctor *)task;

    if (doctor->step == nullptr) {
        doctor->failure = *why;
        return;
    }
    bxc_task_miss(doctor->step, why);
    doctor->response = (struct bxc_response){.kind = BXC_IGNORED};

    /* With few retries, the line gives up before it can tell that a request is being ignored. */
    if (!doctor->optional && doctor->failure.status == BXC_OK)
        doctor->failure = doctor->step->error;
}

static void cancel(struct bxc_task *task)
{
    ((struct bxc_doctor *)task)->cancelled = true;
}

void bxc_doctor_init(struct bxc_doctor *doctor, struct bxc_moment (*clock)(void))
{
    *doctor = (struct bxc_doctor){.found.expected.clock = clock};
    bxc_doctor_start(doctor, BXC_DOCTOR_LOOK);
}

void bxc_doctor_start(struct bxc_doctor *doctor, enum bxc_doctor_phase phase)
{
    static const struct bxc_task_type type = {
        .ask = ask, .hear = hear, .miss = miss, .cancel = cancel};

    doctor->task = (struct bxc_task){.type = &type, .card = doctor->task.card};
    doctor->failure = (struct bxc_error){};
    enter(doctor, phase);
}

void bxc_doctor_clear(struct bxc_doctor *doctor)
{
    bxc_listing_clear(&doctor->listing);
    bxc_download_clear(&doctor->download);
    bxc_twins_clear(&doctor->twins);
    bxc_arena_clear(&doctor->arena);
}
