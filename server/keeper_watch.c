/* A keeper's watch on its card: the status, and what follows from it for the clock, the files and
 * the notices. */
#include <stdlib.h>
#include <string.h>

#include "server/keeper_parts.h"

enum { DAY_MS = 24 * BXC_HOUR_MS, FIRST_CLOCK_REST_MS = 5 * BXC_SECOND_MS };

/* ---- The clock */

static int64_t offset_s(const struct bxc_keeper *keeper, struct bxc_moment local)
{
    return bxc_moment_seconds(local) - (int64_t)(keeper->now_ms / BXC_SECOND_MS);
}

/* A card keeps local time and knows nothing of daylight saving, so a change of that is one more way
 * of being wrong. One that does not tell its time is set daily, and when local time has jumped. */
static void judge_clock(struct bxc_keeper *keeper, const struct bxc_card_profile *card)
{
    struct bxc_keeper_clock *clock = &keeper->clock;
    struct bxc_moment shown = card->status.clock.moment;
    int64_t *drift_s = &keeper->portion->expected.drift_s;
    struct bxc_moment local;

    *drift_s = 0;
    if (!keeper->host->local_time(keeper->host->context, &local)) {
        clock->wrong = false;
    } else if (!(card->told & BXC_TOPIC_STATUS) || !card->tells_clock) {
        clock->wrong = !clock->known || keeper->now_ms - clock->set_ms >= DAY_MS ||
                       llabs(offset_s(keeper, local) - clock->offset_s) > BXC_KEEPER_DRIFT_S;
    } else if (!bxc_date_valid(shown.date) || !bxc_time_valid(shown.time)) {
        clock->wrong = true;
    } else {
        *drift_s = bxc_moment_seconds(shown) - bxc_moment_seconds(local);
        clock->wrong = llabs(*drift_s) > BXC_KEEPER_DRIFT_S;
    }
    if (!clock->wrong && keeper->now_ms - clock->set_ms >= BXC_HOUR_MS)
        clock->set_count = 0;
}

/* A clock that will not stay set is tried less and less often. */
static bool clock_is_due(const struct bxc_keeper *keeper)
{
    const struct bxc_keeper_clock *clock = &keeper->clock;

    return clock->wrong && keeper->now_ms - clock->set_ms >=
                               bxc_doubling_ms(FIRST_CLOCK_REST_MS, clock->set_count, DAY_MS);
}

static enum bxc_task_move ask_clock(struct bxc_keeper *keeper, struct bxc_request *request)
{
    struct bxc_moment local;

    if (!clock_is_due(keeper) || !bxc_keeper_is_free(keeper) ||
        !keeper->host->local_time(keeper->host->context, &local))
        return BXC_TASK_WAITS;
    keeper->clock.offset_s = offset_s(keeper, local);
    request->support = &keeper->clock.support; /* a card that ignores it is not thereby lost */
    return bxc_ask(request, (struct bxc_message){BXC_CMD_SET_CLOCK, .clock = {.moment = local}});
}

static bool hear_clock(struct bxc_keeper *keeper, const struct bxc_message *reply)
{
    struct bxc_keeper_clock *clock = &keeper->clock;
    int64_t drift_s = keeper->portion->expected.drift_s;

    clock->support = BXC_UNTRIED;
    if (reply->error != BXC_ERR_NONE)
        bxc_keeper_log(keeper, BXC_LOG_WARNING, "its clock cannot be set: %s",
                       bxc_card_error_text(reply->error));
    else if (drift_s != 0)
        bxc_keeper_log(keeper, BXC_LOG_NOTE,
                       drift_s > 0 ? N_("clock set; it was %lld s fast")
                                   : N_("clock set; it was %lld s slow"),
                       llabs(drift_s));
    else
        bxc_keeper_log(keeper, BXC_LOG_NOTE, "clock set");
    keeper->counts.clock_settings += reply->error == BXC_ERR_NONE;
    clock->wrong = false;
    clock->known = true;
    clock->set_ms = keeper->now_ms;
    clock->set_count++;
    keeper->watch.next_ms = 0; /* to see whether that has held */
    return true;
}

const struct bxc_duty bxc_clock_duty = {ask_clock, hear_clock, nullptr};

/* ---- Notices */

struct noticing {
    struct bxc_keeper *keeper;
    unsigned old_kinds;
};

static void keep_notice(void *context, enum bxc_notice_kind kind, const char *message)
{
    const struct noticing *noticing = context;
    struct bxc_keeper_watch *watch = &noticing->keeper->watch;

    if (!(noticing->old_kinds & 1U << kind))
        bxc_keeper_log(noticing->keeper, BXC_LOG_WARNING, "%s", message);
    watch->notice_kinds |= 1U << kind;
    bxc_put_u8(&watch->notices, (uint8_t)kind);
    bxc_put_text(&watch->notices, message);
    bxc_put_u8(&watch->notices, 0);
}

static void renew_notices(struct bxc_keeper *keeper, const struct bxc_card_profile *card)
{
    struct noticing noticing = {keeper, keeper->watch.notice_kinds};
    const struct bxc_notice_sink sink = {keep_notice, &noticing};
    struct bxc_files files = keeper->portion->compiled.files;
    size_t held_count = 0;

    keeper->watch.notice_kinds = 0;
    bxc_buffer_clear(&keeper->watch.notices);
    for (size_t i = 0; i < keeper->files.held_count; i++)
        held_count += bxc_name_kind(keeper->files.held[i].name) == BXC_FILE_PROGRAM;

    /* A source of live areas alone is meant to be shown over whatever the card plays. */
    if (bxc_files_have(files, BXC_FILE_PROGRAM))
        bxc_notices_of_programs(files, held_count, card, sink);
    bxc_notices_of_survey(&keeper->portion->expected, card, sink);
    for (int kind = 0; kind < BXC_NOTICE_KIND_COUNT; kind++) {
        if (noticing.old_kinds & ~keeper->watch.notice_kinds & 1U << kind)
            bxc_keeper_log(keeper, BXC_LOG_NOTE, "the notice '%s' no longer holds",
                           bxc_word_name(bxc_notice_words, kind));
    }
}

bool bxc_keeper_notice(const struct bxc_keeper *keeper, size_t index,
                       struct bxc_sign_notice *notice)
{
    const struct bxc_buffer *notices = &keeper->watch.notices;

    for (size_t at = 0; at < notices->size && !notices->failed; index--) {
        const char *message = (const char *)notices->data + at + 1;

        *notice =
            (struct bxc_sign_notice){bxc_word_name(bxc_notice_words, notices->data[at]), message};
        if (index == 0)
            return true;
        at += strlen(message) + 2;
    }
    *notice = (struct bxc_sign_notice){"changed", BXC_KEEPER_OVERRIDDEN_WORDS};
    return index == 0 && keeper->files.overridden && keeper->files.checked;
}

/* ---- The status */

static enum bxc_task_move ask_status(struct bxc_keeper *keeper, struct bxc_request *request)
{
    struct bxc_keeper_watch *watch = &keeper->watch;

    if (!bxc_keeper_is_free(keeper))
        return BXC_TASK_WAITS;
    if (request->now_ms < watch->next_ms)
        return bxc_wait_until(request, watch->next_ms);
    watch->pinging = request->card->abilities[BXC_CAN_STATUS] == BXC_LACKS;
    if (watch->pinging)
        return bxc_ask(request, (struct bxc_message){.command = BXC_CMD_PING});
    bxc_profile_forget(request->card, BXC_TOPIC_STATUS);
    return bxc_task_ask(&watch->inquiry.task, request);
}

/* On a serial line a card can be swapped or wiped between two questions, and the link shows
 * nothing.
 */
static void judge_identity(struct bxc_keeper *keeper, struct bxc_card_profile *card)
{
    struct bxc_keeper_watch *watch = &keeper->watch;
    int program_count = card->tells_programs ? card->status.program_count : -1;
    bool swapped = watch->barcode[0] != '\0' && card->status.barcode[0] != '\0' &&
                   strcmp(watch->barcode, card->status.barcode) != 0;

    if (card->status.barcode[0] != '\0')
        memcpy(watch->barcode, card->status.barcode, sizeof watch->barcode);
    if (swapped) {
        bxc_keeper_log(keeper, BXC_LOG_NOTE, "another card answers, with barcode %s",
                       watch->barcode);
        card->panel = (struct bxc_panel){};
        bxc_keeper_forget_profile(keeper);
        keeper->clock = (struct bxc_keeper_clock){};
        keeper->feed.estranged = true;
        bxc_keeper_files_swapped(keeper);
    } else if (watch->program_count >= 0 && program_count != watch->program_count) {
        bxc_keeper_files_disturbed(keeper);
    }
    watch->program_count = program_count;
}

static bool hear_status(struct bxc_keeper *keeper, const struct bxc_message *reply)
{
    struct bxc_keeper_watch *watch = &keeper->watch;
    struct bxc_card_profile *card = keeper->task.card;

    watch->next_ms = keeper->now_ms + keeper->host->check_ms;
    if (!watch->pinging)
        bxc_task_hear(&watch->inquiry.task, reply);
    if (!watch->pinging && reply->error == BXC_ERR_NONE) {
        watch->power = card->status.power != BXC_POWER_OFF;
        watch->brightness = card->tells_brightness ? card->status.brightness : -1;
        bxc_live_sign_hear_status(bxc_keeper_live(keeper), reply);
        judge_identity(keeper, card);
    }
    judge_clock(keeper, card);

    /* What is about to be put right is not worth a notice. */
    if (!clock_is_due(keeper) &&
        (keeper->files.need == BXC_NEED_NOTHING || keeper->files.due_ms > keeper->now_ms))
        renew_notices(keeper, card);
    return true;
}

const struct bxc_duty bxc_status_duty = {ask_status, hear_status, nullptr};
