/* Each public call is a function that fails with an error, wrapped by CALL. */
#include <stdlib.h>

#include "base/system_clock.h"
#include "base/unicode.h"
#include "fleet/rollout.h"
#include "libbxc/handles.h"

enum { LIVE_INTERVAL_MS = 1000, NS_PER_MS = 1000000 };

#define CALL(sign, call) BXC_PUBLIC_CALL(sign, (bxc_buffer_clear(&(sign)->warning), (call)))

static void warn(struct bxc_sign *sign, const char *message)
{
    bxc_buffer_clear(&sign->warning);
    bxc_put_printable(&sign->warning, bxc_bytes_of(message));
}

struct bxc_sign *bxc_sign_new(void)
{
    struct bxc_sign *sign = calloc(1, sizeof *sign);

    if (sign != nullptr)
        sign->patience = (struct bxc_line_options){.timeout_ms = BXC_DEFAULT_TIMEOUT_MS,
                                                   .retries = BXC_DEFAULT_RETRIES};
    return sign;
}

static void stop_showing(struct bxc_sign *sign)
{
    bxc_live_sign_clear(&sign->live);
    bxc_live_show_clear(&sign->show);
    sign->shown = nullptr;
}

void bxc_sign_free(struct bxc_sign *sign)
{
    if (sign == nullptr)
        return;
    bxc_public_close(sign);
    bxc_fleet_clear(&sign->fleet);
    stop_showing(sign);
    bxc_buffer_clear(&sign->error);
    bxc_buffer_clear(&sign->warning);
    free(sign);
}

const char *bxc_sign_error(const struct bxc_sign *sign)
{
    return bxc_public_text(sign != nullptr ? &sign->error : nullptr);
}

const char *bxc_sign_warning(const struct bxc_sign *sign)
{
    return bxc_public_text(sign != nullptr ? &sign->warning : nullptr);
}

static enum bxc_status open_sign(struct bxc_sign *sign, const char *target, unsigned address,
                                 struct bxc_error *error)
{
    if (target == nullptr || sign->runner != nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE, "a sign is opened once, with a target");
    if (address > BXC_MAX_ADDRESS && address != BXC_SIGN_ANY_ADDRESS &&
        !bxc_address_is_for_tcp(address))
        return BXC_FAIL(
            error, BXC_BAD_INPUT,
            "an address is at most %d, 0x8000 to 0xDFFF (a card on TCP), or BXC_SIGN_ANY_ADDRESS",
            BXC_MAX_ADDRESS);
    bxc_fleet_clear(&sign->fleet);
    BXC_TRY(bxc_fleet_add(&sign->fleet, "sign", target, (uint16_t)address, 0,
                          (struct bxc_variables){}, error));
    return bxc_public_open(sign, error);
}

enum bxc_result bxc_sign_open(struct bxc_sign *sign, const char *target, unsigned address)
{
    CALL(sign, open_sign(sign, target, address, &error));
}

static enum bxc_status set_patience(struct bxc_sign *sign, unsigned timeout_ms, unsigned retries,
                                    struct bxc_error *error)
{
    if (sign->runner != nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE, "the patience is set before the sign is opened");
    if (timeout_ms == 0 || timeout_ms > BXC_MAX_TIMEOUT_MS || retries > BXC_MAX_RETRIES)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "the timeout is from 1 to %d ms, with up to %d retries", BXC_MAX_TIMEOUT_MS,
                        BXC_MAX_RETRIES);
    sign->patience.timeout_ms = timeout_ms;
    sign->patience.retries = retries;
    return BXC_OK;
}

enum bxc_result bxc_sign_set_patience(struct bxc_sign *sign, unsigned timeout_ms, unsigned retries)
{
    CALL(sign, set_patience(sign, timeout_ms, retries, &error));
}

/* ---- Files */

/* An upload may have several things to say. */
static void add_warning(void *context, const char *message)
{
    struct bxc_sign *sign = context;

    bxc_put_text(&sign->warning, sign->warning.size > 0 ? "; " : "");
    bxc_put_printable(&sign->warning, bxc_bytes_of(message));
}

static void add_notice(void *sign, enum bxc_notice_kind, const char *message)
{
    add_warning(sign, message);
}

static enum bxc_status upload(struct bxc_sign *sign, const struct bxc_content *content,
                              unsigned flags, struct bxc_error *error)
{
    struct bxc_twins twins = {};
    struct bxc_upload_options options = {.force = flags & BXC_SIGN_FORCE,
                                         .prune = flags & BXC_SIGN_PRUNE,
                                         .keep_fonts = flags & BXC_SIGN_KEEP_FONTS,
                                         .twins = &twins};
    bool configures = false;
    struct bxc_upload task;

    if (content == nullptr || content->source == nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE, "the content has not been compiled");

    struct bxc_portion portion = {content->compiled, .expected.whole = true};
    BXC_TRY(bxc_rollout_check_files(portion.compiled.files, options, &configures, error));
    if (configures && !(flags & BXC_SIGN_CONFIGURE))
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "the content has C000, which needs BXC_SIGN_CONFIGURE");
    bxc_expect_source(&portion.expected, &portion.compiled);
    bxc_expect_files(&portion.expected, portion.compiled.files);
    bxc_profile_forget(&sign->job.traffic.card, BXC_TOPIC_PANEL); /* a handle outlasts cards */
    bxc_rollout_init_upload(&task, &portion, options);

    enum bxc_status status = bxc_public_run(sign, &task.task, error);
    bxc_upload_remarks(&task, &sign->job.traffic.card, (struct bxc_warner){add_warning, sign});
    bxc_upload_notices(&task, &sign->job.traffic.card, (struct bxc_notice_sink){add_notice, sign});
    bxc_upload_clear(&task);
    bxc_twins_clear(&twins);
    sign->live.acquaintance = BXC_LIVE_STRANGER; /* its fonts may have changed */
    return status;
}

enum bxc_result bxc_sign_upload(struct bxc_sign *sign, const struct bxc_content *content,
                                unsigned flags)
{
    CALL(sign, upload(sign, content, flags, &error));
}

/* ---- Live values */

static void tell(void *context, const struct bxc_live_sign *, bool trouble, const char *message)
{
    if (trouble)
        warn(context, message);
}

static enum bxc_status show(struct bxc_sign *sign, const struct bxc_content *content,
                            struct bxc_error *error)
{
    if (content == nullptr || content->compiled.live_count == 0)
        return BXC_FAIL(error, BXC_BAD_USAGE, "the content has no live area");
    stop_showing(sign);
    sign->shown = content;
    sign->show = (struct bxc_live_show){LIVE_INTERVAL_MS, .tell = tell, .context = sign};
    bxc_live_sign_init(&sign->live, &sign->show, "sign", &content->compiled, &content->variables);
    *error = sign->live.task.error;
    if (error->status != BXC_OK)
        stop_showing(sign);
    return error->status;
}

enum bxc_result bxc_sign_show(struct bxc_sign *sign, const struct bxc_content *content)
{
    CALL(sign, show(sign, content, &error));
}

static enum bxc_status check_showing(const struct bxc_sign *sign, struct bxc_error *error)
{
    return sign->shown != nullptr ? BXC_OK
                                  : BXC_FAIL(error, BXC_BAD_USAGE, "call bxc_sign_show() first");
}

/* The same clock as that of the sign's loop, which reads it only during a call. */
static int64_t now_ms(void)
{
    return (int64_t)(uv_hrtime() / NS_PER_MS);
}

static enum bxc_status set(struct bxc_sign *sign, const char *name, const char *value,
                           struct bxc_error *error)
{
    BXC_TRY(check_showing(sign, error));
    if (name == nullptr || value == nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE, "a live value needs a name and a value");
    return bxc_feed_set(&sign->show.feed, nullptr, name, bxc_bytes_of(value), now_ms(), error);
}

enum bxc_result bxc_sign_set(struct bxc_sign *sign, const char *name, const char *value)
{
    CALL(sign, set(sign, name, value, &error));
}

static enum bxc_status unset(struct bxc_sign *sign, const char *name, struct bxc_error *error)
{
    BXC_TRY(check_showing(sign, error));
    if (name == nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE, "a live value needs a name");
    return bxc_feed_unset(&sign->show.feed, nullptr, name, now_ms(), error);
}

enum bxc_result bxc_sign_unset(struct bxc_sign *sign, const char *name)
{
    CALL(sign, unset(sign, name, &error));
}

static enum bxc_status update(struct bxc_sign *sign, bool to_the_end, struct bxc_error *error)
{
    BXC_TRY(check_showing(sign, error));
    sign->show.closing = to_the_end;
    sign->show.polled = !to_the_end;
    sign->live.task.error.status = BXC_OK;
    BXC_TRY(bxc_public_run(sign, &sign->live.task, error));
    if (to_the_end)
        bxc_live_sign_tell_unsent(&sign->live);
    if (sign->live.lost.status != BXC_OK)
        *error = sign->live.lost;
    return error->status;
}

enum bxc_result bxc_sign_update(struct bxc_sign *sign)
{
    CALL(sign, update(sign, false, &error));
}

enum bxc_result bxc_sign_flush(struct bxc_sign *sign)
{
    CALL(sign, update(sign, true, &error));
}

/* ---- Everyday commands */

static enum bxc_status command(struct bxc_sign *sign, struct bxc_message request,
                               struct bxc_error *error)
{
    bool sets_clock = request.command == BXC_CMD_SET_CLOCK;
    const struct bxc_sequence_plan plan = {&request, 1, .clock = bxc_moment_now,
                                           .sends_clock = sets_clock};
    struct bxc_sequence sequence;

    BXC_TRY(bxc_message_check(&request, error));
    bxc_sequence_init(&sequence, &plan);

    enum bxc_status status = bxc_public_run(sign, &sequence.task, error);
    bxc_sequence_clear(&sequence);
    return status;
}

enum bxc_result bxc_sign_ping(struct bxc_sign *sign)
{
    CALL(sign, command(sign, (struct bxc_message){.command = BXC_CMD_PING}, &error));
}

enum bxc_result bxc_sign_power(struct bxc_sign *sign, int on)
{
    struct bxc_message request = {BXC_CMD_POWER, .power = on ? BXC_POWER_ON : BXC_POWER_OFF};

    CALL(sign, command(sign, request, &error));
}

enum bxc_result bxc_sign_brightness(struct bxc_sign *sign, unsigned level)
{
    struct bxc_message request = {
        BXC_CMD_BRIGHTNESS,
        .brightness = {BXC_BRIGHTNESS_FIXED, .level = (uint8_t)BXC_MIN(level, UINT8_MAX)}};

    CALL(sign, command(sign, request, &error));
}

static enum bxc_status set_clock(struct bxc_sign *sign, struct bxc_error *error)
{
    struct bxc_message request = {BXC_CMD_SET_CLOCK, .clock.moment = bxc_moment_now()};

    BXC_TRY(bxc_clock_check(error));
    return command(sign, request, error);
}

enum bxc_result bxc_sign_set_clock(struct bxc_sign *sign)
{
    CALL(sign, set_clock(sign, &error));
}

static enum bxc_status lock(struct bxc_sign *sign, const char *program, bool locked,
                            struct bxc_error *error)
{
    struct bxc_message request = {BXC_CMD_LOCK, .lock.locked = locked};

    BXC_TRY(bxc_name_parse(program != nullptr ? program : "", &request.lock.name, error));
    return command(sign, request, error);
}

enum bxc_result bxc_sign_lock(struct bxc_sign *sign, const char *program)
{
    CALL(sign, lock(sign, program, true, &error));
}

enum bxc_result bxc_sign_unlock(struct bxc_sign *sign, const char *program)
{
    CALL(sign, lock(sign, program, false, &error));
}

static enum bxc_status clear(struct bxc_sign *sign, struct bxc_error *error)
{
    BXC_TRY(command(sign, (struct bxc_message){BXC_CMD_LIVE, .live.delete_all = true}, error));
    return sign->shown != nullptr ? show(sign, sign->shown, error) : BXC_OK;
}

enum bxc_result bxc_sign_clear(struct bxc_sign *sign)
{
    CALL(sign, clear(sign, &error));
}
