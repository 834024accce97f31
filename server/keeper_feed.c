/* A keeper's live areas. fleet/live.h does the work; this says when it may. */
#include "server/keeper_parts.h"

enum {
    UPLOAD_PAUSE_MS = 10 * BXC_SECOND_MS,

    /* A value that never fits, sent every second for months, must not fill the disk. */
    WARNING_BURST = 10,
    WARNING_EVERY_MS = BXC_MINUTE_MS,
};

static void tell([[maybe_unused]] void *context, const struct bxc_live_sign *live, bool trouble,
                 const char *message)
{
    struct bxc_keeper *keeper = ((const struct bxc_edition_sign *)live)->keeper;
    uint64_t owed_ms = BXC_MAX(keeper->feed.warned_ms, keeper->now_ms) - keeper->now_ms;

    if (owed_ms > (uint64_t)(WARNING_BURST - 1) * WARNING_EVERY_MS)
        return;
    keeper->feed.warned_ms = keeper->now_ms + owed_ms + WARNING_EVERY_MS;
    bxc_keeper_log(keeper, trouble ? BXC_LOG_WARNING : BXC_LOG_NOTE, "%s", message);
}

/* ---- From one edition to the next */

void bxc_keeper_feed_renew(struct bxc_keeper *keeper, struct bxc_edition *older)
{
    struct bxc_keeper_feed *feed = &keeper->feed;

    /* After two reloads with no turn between them, only the oldest task has met the card. */
    if (older != nullptr && feed->retiring == nullptr) {
        feed->retiring = feed->live;
        feed->retiring_edition = bxc_edition_hold(older);
    }
    feed->live = &keeper->edition->signs[keeper->member->index].live;
    keeper->edition->show.tell = tell;
}

void bxc_keeper_feed_hand_over(struct bxc_keeper *keeper)
{
    struct bxc_keeper_feed *feed = &keeper->feed;

    if (feed->retiring == nullptr)
        return;
    bxc_live_sign_inherit(feed->live, feed->retiring);
    bxc_edition_release(feed->retiring_edition);
    feed->retiring = nullptr;
    feed->retiring_edition = nullptr;
}

struct bxc_live_sign *bxc_keeper_live(const struct bxc_keeper *keeper)
{
    return keeper->feed.retiring != nullptr ? keeper->feed.retiring : keeper->feed.live;
}

/* ---- Deleting every area */

static bool has_areas(const struct bxc_live_sign *live)
{
    return live->slot_count > 0 || live->orphans.size > 0;
}

void bxc_keeper_feed_abandon(struct bxc_keeper *keeper, bool wipes)
{
    keeper->feed.wipes = wipes && has_areas(bxc_keeper_live(keeper));
    keeper->feed.ended = true;
}

static enum bxc_task_move ask_to_wipe(struct bxc_keeper *keeper, struct bxc_request *request)
{
    if (!keeper->feed.wipes)
        return BXC_TASK_WAITS;

    return bxc_ask(request, (struct bxc_message){BXC_CMD_LIVE, .live = {.delete_all = true}});
}

/* The reply does not matter: a card may refuse because it has none. */
static bool hear_wiped(struct bxc_keeper *keeper, const struct bxc_message *)
{
    keeper->feed.wipes = false;
    keeper->feed.estranged = true;
    return true;
}

static void miss_wipe(struct bxc_keeper *keeper, const struct bxc_error *)
{
    keeper->feed.wipes = false;
}

const struct bxc_duty bxc_wiping_duty = {ask_to_wipe, hear_wiped, miss_wipe};

/* ---- Feeding */

/* The feed goes on during an upload. But a card that is taking files may put off or ignore all
 * else, and would drop the transfer while that was retried. */
static bool hinders_upload(const struct bxc_keeper *keeper, const struct bxc_request *request)
{
    return keeper->files.writing && (request->busy_count > 0 || request->resent);
}

static enum bxc_task_move ask_feed(struct bxc_keeper *keeper, struct bxc_request *request)
{
    struct bxc_keeper_feed *feed = &keeper->feed;

    if (hinders_upload(keeper, request))
        feed->not_before_ms = request->now_ms + UPLOAD_PAUSE_MS;
    feed->ended |= keeper->leaving && !has_areas(feed->live);
    if (feed->ended || !has_areas(feed->live))
        return BXC_TASK_WAITS;
    if (request->now_ms < feed->not_before_ms &&
        (!keeper->leaving || keeper->files.upload != nullptr))
        return bxc_wait_until(request, feed->not_before_ms);
    if (feed->estranged)
        bxc_live_sign_forget_card(feed->live);
    feed->estranged = false;
    bxc_live_sign_withhold_pictures(feed->live, !bxc_keeper_holds(keeper, BXC_FILE_PICTURES));
    keeper->edition->show.closing |= keeper->leaving;

    enum bxc_task_move move = bxc_task_ask(&feed->live->task, request);
    feed->ended = move == BXC_TASK_ENDS && keeper->leaving;
    return move == BXC_TASK_ASKS ? move : BXC_TASK_WAITS;
}

static bool hear_feed(struct bxc_keeper *keeper, const struct bxc_message *reply)
{
    return bxc_task_hear(&bxc_keeper_live(keeper)->task, reply);
}

static void miss_feed(struct bxc_keeper *keeper, const struct bxc_error *why)
{
    bxc_task_miss(&bxc_keeper_live(keeper)->task, why);
}

const struct bxc_duty bxc_feed_duty = {ask_feed, hear_feed, miss_feed};
