#include <stdio.h>

#include "server/keeper_parts.h"

enum {
    LONGEST_PING_PAUSE_MS = 10 * BXC_SECOND_MS,
    BUSY_TO_NUDGE = 3,
};

enum bxc_task_move bxc_wait_until(struct bxc_request *request, uint64_t wake_ms)
{
    request->wake_ms = wake_ms;
    return BXC_TASK_WAITS;
}

uint64_t bxc_doubling_ms(uint64_t first_ms, unsigned count, uint64_t most_ms)
{
    return count == 0 ? 0 : BXC_MIN(first_ms << BXC_MIN(count - 1, 32), most_ms);
}

void bxc_keeper_log(struct bxc_keeper *keeper, enum bxc_log_level level, const char *format, ...)
{
    char message[2 * sizeof keeper->absence.message];
    va_list args;

    va_start(args, format);
    vsnprintf(message, sizeof message, format, args);
    va_end(args);
    keeper->host->log(keeper->host->context, keeper, level, message);
}

bool bxc_keeper_is_free(const struct bxc_keeper *keeper)
{
    return keeper->files.upload == nullptr && keeper->guest_count == 0 && !keeper->leaving;
}

void bxc_keeper_forget_profile(struct bxc_keeper *keeper)
{
    struct bxc_card_profile *card = keeper->task.card;

    *card = (struct bxc_card_profile){.panel = card->panel, .telnet = card->telnet};
}

/* ---- Its state */

const char *bxc_sign_state_name(enum bxc_sign_state state)
{
    static const char *const names[BXC_SIGN_STATE_COUNT] = {"online", "updating", "offline",
                                                            "failed"};

    return names[state];
}

static const struct bxc_error *failure_of(const struct bxc_keeper *keeper)
{
    return keeper->files.failure.status != BXC_OK ? &keeper->files.failure
                                                  : &keeper->feed.live->task.error;
}

static enum bxc_sign_state state_of(const struct bxc_keeper *keeper)
{
    if (keeper->presence == BXC_CARD_AWAY)
        return BXC_SIGN_OFFLINE;
    if (keeper->files.writing)
        return BXC_SIGN_UPDATING;
    if (failure_of(keeper)->status != BXC_OK)
        return BXC_SIGN_FAILED;
    return keeper->files.need == BXC_NEED_UPLOAD || keeper->catching_up ? BXC_SIGN_UPDATING
                                                                        : BXC_SIGN_ONLINE;
}

const char *bxc_keeper_trouble(const struct bxc_keeper *keeper)
{
    if (keeper->state == BXC_SIGN_OFFLINE)
        return keeper->absence.message;
    return keeper->state == BXC_SIGN_FAILED ? failure_of(keeper)->message : nullptr;
}

void bxc_keeper_announce(struct bxc_keeper *keeper)
{
    enum bxc_sign_state state = state_of(keeper);

    if (state == keeper->state || keeper->leaving)
        return;
    keeper->state = state;
    if (bxc_keeper_trouble(keeper) != nullptr)
        bxc_keeper_log(keeper, state == BXC_SIGN_FAILED ? BXC_LOG_ERROR : BXC_LOG_WARNING, "%s: %s",
                       bxc_sign_state_name(state), bxc_keeper_trouble(keeper));
    else
        bxc_keeper_log(keeper, BXC_LOG_NOTE, "%s", bxc_sign_state_name(state));
    keeper->host->changed(keeper->host->context, keeper);
}

/* ---- An operator's settings */

static void settle_change(struct bxc_keeper *keeper, const struct bxc_error *outcome)
{
    struct bxc_settings_change *change = keeper->changes;

    keeper->changes = change->next;
    keeper->power_changed = false;
    change->outcome = *outcome;
    keeper->host->settled(keeper->host->context, change);
}

static bool power_is_next(const struct bxc_keeper *keeper)
{
    return keeper->changes->power >= 0 && !keeper->power_changed;
}

static enum bxc_task_move ask_setting(struct bxc_keeper *keeper, struct bxc_request *request)
{
    const struct bxc_settings_change *change = keeper->changes;

    if (change == nullptr)
        return BXC_TASK_WAITS;
    request->exact = true; /* after the power, too */
    if (power_is_next(keeper))
        return bxc_ask(request, (struct bxc_message){BXC_CMD_POWER, .power = change->power > 0
                                                                                 ? BXC_POWER_ON
                                                                                 : BXC_POWER_OFF});

    const struct bxc_brightness fixed = {BXC_BRIGHTNESS_FIXED,
                                         .level = (uint8_t)change->brightness};
    return bxc_ask(request, (struct bxc_message){BXC_CMD_BRIGHTNESS, .brightness = fixed});
}

static bool hear_setting(struct bxc_keeper *keeper, const struct bxc_message *reply)
{
    const struct bxc_settings_change *change = keeper->changes;
    bool is_power = power_is_next(keeper);
    struct bxc_task verdict = {};

    keeper->watch.next_ms = 0; /* for the notices */
    if (reply->error != BXC_ERR_NONE) {
        bxc_task_refused(&verdict, is_power ? "power" : "brightness", reply->error);
    } else if (is_power) {
        keeper->power_changed = true;
        keeper->watch.power = change->power;
        bxc_keeper_log(keeper, BXC_LOG_NOTE,
                       change->power > 0 ? N_("switched on") : N_("switched off"));
    } else {
        keeper->watch.brightness = change->brightness;
        bxc_keeper_log(keeper, BXC_LOG_NOTE, "brightness set to %d", change->brightness);
    }
    if (!is_power || change->brightness < 0 || reply->error != BXC_ERR_NONE)
        settle_change(keeper, &verdict.error);
    return true;
}

static const struct bxc_duty settings_duty = {ask_setting, hear_setting, settle_change};

enum bxc_status bxc_keeper_change_settings(struct bxc_keeper *keeper,
                                           struct bxc_settings_change *change,
                                           struct bxc_error *error)
{
    struct bxc_settings_change **end = &keeper->changes;

    if (change->brightness < -1 || change->brightness > BXC_MAX_BRIGHTNESS)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the brightness is from 0 to %d, not %d",
                        BXC_MAX_BRIGHTNESS, change->brightness);
    if (change->power < 0 && change->brightness < 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "give the power, the brightness or both");
    if (keeper->leaving)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "the server is stopping");
    if (keeper->presence == BXC_CARD_AWAY)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "the sign is offline, so nothing was changed: %s",
                        keeper->absence.message);
    while (*end != nullptr)
        end = &(*end)->next;
    change->next = nullptr;
    *end = change;
    return BXC_OK;
}

void bxc_keeper_refuse_changes(struct bxc_keeper *keeper)
{
    const struct bxc_error gone = {BXC_DEVICE_FAILED, N_("the server no longer keeps this sign")};

    while (keeper->changes != nullptr)
        settle_change(keeper, &gone);
}

/* ---- Lighting a screen that an upload could not */

static enum bxc_task_move ask_to_light(struct bxc_keeper *keeper, struct bxc_request *request)
{
    if (!keeper->perhaps_dark || keeper->files.upload != nullptr || keeper->guest_count > 0)
        return BXC_TASK_WAITS;
    request->support = &request->card->abilities[BXC_CAN_END];
    return bxc_ask(request, (struct bxc_message){.command = BXC_CMD_END_FILES});
}

static bool hear_lit(struct bxc_keeper *keeper, const struct bxc_message *)
{
    keeper->perhaps_dark = false;
    return true;
}

static const struct bxc_duty lighting_duty = {ask_to_light, hear_lit, nullptr};

/* Some cards are too busy for anything else while they wait for "end files", which a server that
 * was killed never sent. */
static bool needs_nudge(const struct bxc_keeper *keeper, const struct bxc_request *request)
{
    return request->busy_count >= BUSY_TO_NUDGE && !keeper->nudged && bxc_keeper_is_free(keeper);
}

/* ---- Finding a card that is away */

/* A short outage is soon over. A long one must not cost the other cards on the line much time. */
static void pause_pings(struct bxc_keeper *keeper)
{
    uint64_t pause_ms = BXC_SECOND_MS + (keeper->now_ms - keeper->lost_ms) / 16;

    keeper->next_ping_ms = keeper->now_ms + BXC_MIN(pause_ms, LONGEST_PING_PAUSE_MS);
}

void bxc_keeper_lose_card(struct bxc_keeper *keeper, const struct bxc_error *why)
{
    if (keeper->presence != BXC_CARD_AWAY) {
        keeper->lost_ms = keeper->now_ms;
        keeper->counts.outages++;
    }
    keeper->presence = BXC_CARD_AWAY;
    keeper->absence = *why;
    pause_pings(keeper);
    bxc_keeper_files_step_aside(keeper);
    while (keeper->changes != nullptr)
        settle_change(keeper, why);
}

static enum bxc_task_move ask_ping(struct bxc_keeper *keeper, struct bxc_request *request)
{
    if (keeper->presence == BXC_CARD_AWAY && request->failures > 0)
        pause_pings(keeper); /* one attempt at a time */
    if (keeper->leaving || request->now_ms < keeper->next_ping_ms)
        return bxc_wait_until(request, keeper->next_ping_ms);
    request->addressed = true; /* even a stale answer shows that it is there */
    return bxc_ask(request, (struct bxc_message){.command = BXC_CMD_PING});
}

/* It may have been restarted, written to or swapped meanwhile. */
static bool hear_ping(struct bxc_keeper *keeper, const struct bxc_message *)
{
    keeper->presence = BXC_CARD_THERE;
    keeper->catching_up = true;
    keeper->clock = (struct bxc_keeper_clock){};
    keeper->watch.next_ms = 0;
    keeper->feed.estranged = true;

    keeper->feed.not_before_ms = keeper->now_ms + BXC_FEED_GRACE_MS;
    bxc_keeper_forget_profile(keeper);
    bxc_keeper_files_returned(keeper);
    return true;
}

static const struct bxc_duty ping_duty = {ask_ping, hear_ping, nullptr};

void bxc_keeper_look_now(struct bxc_keeper *keeper)
{
    keeper->next_ping_ms = keeper->watch.next_ms = 0;
}

/* ---- Taking turns */

static enum bxc_task_move ask_duty(struct bxc_keeper *keeper, const struct bxc_duty *duty,
                                   struct bxc_request *request)
{
    struct bxc_request own = *request;

    own.wake_ms = BXC_NEVER;

    enum bxc_task_move move = duty->ask(keeper, &own);
    keeper->asker = move == BXC_TASK_ASKS ? duty : nullptr;
    /* Another duty's ACK may come twice, and pass for the answer to this request. */
    own.exact |= duty != keeper->last_heard && duty != &ping_duty;
    if (move == BXC_TASK_ASKS)
        *request = own;
    else
        request->wake_ms = BXC_MIN(request->wake_ms, own.wake_ms);
    return move;
}

static enum bxc_task_move ask_duties(struct bxc_keeper *keeper, struct bxc_request *request)
{
    static const struct bxc_duty *const duties[] = {
        &lighting_duty,    &settings_duty,  &bxc_wiping_duty, &bxc_feed_duty,
        &bxc_pruning_duty, &bxc_clock_duty, &bxc_status_duty, &bxc_files_duty,
    };
    enum bxc_task_move move = BXC_TASK_WAITS;

    if (keeper->presence != BXC_CARD_THERE)
        return ask_duty(keeper, &ping_duty, request);
    for (size_t i = 0; i < BXC_COUNT(duties) && move == BXC_TASK_WAITS; i++)
        move = ask_duty(keeper, duties[i], request);
    return move;
}

/* The line counts attempts by task, so a request that is being retried keeps the turn. If its duty
 * drops it, the task must wait for a moment: that makes the line start its count afresh. */
static enum bxc_task_move ask_again(struct bxc_keeper *keeper, struct bxc_request *request)
{
    if (needs_nudge(keeper, request))
        keeper->nudged = keeper->perhaps_dark = true;
    else if (ask_duty(keeper, keeper->asker, request) == BXC_TASK_ASKS)
        return BXC_TASK_ASKS;
    keeper->asker = nullptr;
    return bxc_wait_until(request, request->now_ms);
}

static enum bxc_task_move next_move(struct bxc_keeper *keeper, struct bxc_request *request)
{
    enum bxc_task_move move;

    if (keeper->asker != nullptr && (request->resent || request->busy_count > 0))
        return ask_again(keeper, request);
    while ((move = ask_duties(keeper, request)) == BXC_TASK_ENDS)
        continue;
    if (move == BXC_TASK_ASKS)
        return move;
    keeper->catching_up &= keeper->files.need == BXC_NEED_UPLOAD;
    return keeper->leaving && (keeper->feed.ended || keeper->presence != BXC_CARD_THERE)
               ? BXC_TASK_ENDS
               : BXC_TASK_WAITS;
}

static const struct bxc_task_type yielding, unyielding;

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_keeper *keeper = (struct bxc_keeper *)task;

    keeper->now_ms = request->now_ms;
    bxc_keeper_feed_hand_over(keeper);
    if (request->drops != keeper->drops && keeper->presence == BXC_CARD_THERE)
        bxc_keeper_files_dropped(keeper);
    keeper->drops = request->drops;

    enum bxc_task_move move = next_move(keeper, request);
    task->type = keeper->files.upload != nullptr ? &unyielding : &yielding;
    bxc_keeper_announce(keeper);
    return move;
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_keeper *keeper = (struct bxc_keeper *)task;
    const struct bxc_duty *duty = keeper->asker;

    if (!duty->hear(keeper, reply))
        return false;
    if (!bxc_message_unsupported(reply)) /* which the line may say on the card's behalf */
        keeper->seen_ms = keeper->now_ms;
    keeper->nudged &= duty == &lighting_duty;
    keeper->last_heard = duty;
    keeper->asker = nullptr;
    return true;
}

/* An upload has its own ways with a silent card, such as smaller blocks, so while one runs it alone
 * says whether the card is lost. A line that cannot be opened tells even those who have not asked.
 */
static void miss(struct bxc_task *task, const struct bxc_error *why)
{
    struct bxc_keeper *keeper = (struct bxc_keeper *)task;
    const struct bxc_duty *duty = keeper->asker;

    keeper->asker = nullptr;
    if (duty != nullptr && duty->miss != nullptr)
        duty->miss(keeper, why);
    if (keeper->files.upload == nullptr)
        bxc_keeper_lose_card(keeper, why);
    bxc_keeper_announce(keeper);
}

static void cancel(struct bxc_task *task)
{
    struct bxc_keeper *keeper = (struct bxc_keeper *)task;

    keeper->leaving = true;
    bxc_keeper_files_step_aside(keeper);
}

/* To its line, a keeper is an upload while it runs one, and otherwise a feed. */
static const struct bxc_task_type yielding = {ask, hear, miss, cancel, .yields = true};
static const struct bxc_task_type unyielding = {ask, hear, miss, .cancel = cancel};

struct bxc_keeper *bxc_keeper_of(struct bxc_task *task)
{
    return task->type->ask == ask ? (struct bxc_keeper *)task : nullptr;
}

/* ---- Its life */

static void take_up(struct bxc_keeper *keeper, struct bxc_edition *edition, size_t index)
{
    struct bxc_edition *older = keeper->edition;

    keeper->edition = bxc_edition_hold(edition);
    keeper->member = keeper->files.ticket.member = edition->deployment.fleet.members[index];
    keeper->portion = &edition->deployment.portions[index];
    edition->signs[index].keeper = keeper;
    bxc_keeper_feed_renew(keeper, older);
}

void bxc_keeper_init(struct bxc_keeper *keeper, struct bxc_keeper_host *host,
                     struct bxc_edition *edition, size_t index)
{
    *keeper = (struct bxc_keeper){
        .task.type = &yielding,
        .host = host,
        .state = BXC_SIGN_UPDATING,
        .seen_ms = BXC_NEVER,
        .watch = {.power = -1, .brightness = -1, .program_count = -1},
        .files.need = BXC_NEED_UPLOAD,
    };
    bxc_inquiry_init(&keeper->watch.inquiry, BXC_TOPIC_STATUS);
    take_up(keeper, edition, index);
}

bool bxc_keeper_renew(struct bxc_keeper *keeper, struct bxc_adoption *adoption, size_t index)
{
    struct bxc_edition *older = keeper->edition;
    const struct bxc_portion *older_portion = keeper->portion;

    take_up(keeper, adoption->edition, index);

    bool differs = bxc_keeper_files_renew(keeper, older_portion, adoption);
    bxc_edition_release(older);
    bxc_keeper_announce(keeper);
    return differs;
}

void bxc_keeper_abandon(struct bxc_keeper *keeper, bool wipes)
{
    cancel(&keeper->task);
    bxc_keeper_feed_abandon(keeper, wipes);
}

void bxc_keeper_lend(struct bxc_keeper *keeper)
{
    keeper->guest_count++;
    bxc_keeper_files_step_aside(keeper);
}

void bxc_keeper_take_back(struct bxc_keeper *keeper, bool files_changed)
{
    keeper->guest_count--;
    keeper->watch.next_ms = 0;
    if (!files_changed)
        return;

    /* The guest may have been cut off in the middle of an upload. */
    keeper->perhaps_dark = keeper->feed.estranged = keeper->files.overridden = true;
    bxc_keeper_files_disturbed(keeper);
}

void bxc_keeper_mend_files(struct bxc_keeper *keeper)
{
    keeper->files.overridden = false;
    bxc_keeper_files_disturbed(keeper);
}

void bxc_keeper_note_visit(struct bxc_keeper *keeper, bool areas_changed)
{
    keeper->feed.estranged |= areas_changed;
    bxc_keeper_look_now(keeper);
}

void bxc_keeper_clear(struct bxc_keeper *keeper)
{
    bxc_keeper_refuse_changes(keeper);
    bxc_keeper_files_clear(keeper);
    bxc_buffer_clear(&keeper->watch.notices);
    bxc_edition_release(keeper->feed.retiring_edition);
    bxc_edition_release(keeper->edition);
}
