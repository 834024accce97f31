/* A line's tasks, and whose turn it is. The rules are with struct bxc_conversation. */
#include <string.h>

#include "uploader/line_parts.h"

enum {
    /* A card drops a transfer after 2 s without a block. That must hold this, the wait for a feed's
     * card that has died, and the second that the next block takes at 9600 baud. */
    LONGEST_INTERLUDE_MS = 300,

    SILENCES_TO_BE_ABSENT = 2,
    ABSENT_SHARE = 3,                 /* such cards get one part in so many of the line's time */
    ABSENT_INTERLUDE_REST_MS = 10000, /* and far less during an upload */
};

/* ---- Tasks come and go */

void bxc_conversation_add(struct bxc_conversation *conversation, struct bxc_task *task)
{
    struct bxc_task **end = &conversation->task;

    while (*end != NULL)
        end = &(*end)->next;
    *end = task;
    task->next = NULL;
    task->waiting = conversation->traffic->ended = false;
}

struct bxc_task *bxc_line_take_ended(struct bxc_line *line)
{
    struct bxc_task *task = line->ended;

    if (task != NULL)
        line->ended = task->next;
    return task;
}

static void unlink_task(struct bxc_task **list, const struct bxc_task *task)
{
    while (*list != NULL && *list != task)
        list = &(*list)->next;
    if (*list != NULL)
        *list = task->next;
}

static bool is_in_flight(const struct bxc_line *line, const struct bxc_conversation *talk)
{
    return talk == bxc_line_talk(line) && line->flight != BXC_FLIGHT_NONE &&
           line->flight != BXC_FLIGHT_CONNECT;
}

void bxc_line_withdraw(struct bxc_line *line, struct bxc_conversation *conversation,
                       struct bxc_task *task)
{
    unlink_task(&line->ended, task);
    unlink_task(&conversation->task, task);
    conversation->traffic->ended = conversation->task == NULL;
    if (conversation->asker != task)
        return;
    conversation->asker = NULL;
    bxc_conversation_start_afresh(conversation);
    if (is_in_flight(line, conversation)) {
        line->flight = BXC_FLIGHT_ABANDONED;
        line->support = NULL;
        conversation->unsettled = true;
        conversation->fences = conversation->refused_fences = conversation->settlings = 0;
    }
}

/* Where an index points once the card at `gone` has been taken out. */
static size_t close_up(const struct bxc_line *line, size_t index, size_t gone)
{
    index -= index > gone;
    return index < line->count ? index : 0;
}

void bxc_line_remove(struct bxc_line *line, struct bxc_conversation *conversation)
{
    size_t gone = (size_t)(conversation - line->conversations);

    for (struct bxc_task *task = line->ended, *next; task != NULL; task = next) {
        next = task->next;
        if (task->card == &conversation->traffic->card)
            unlink_task(&line->ended, task);
    }
    if (is_in_flight(line, conversation)) { /* nobody may speak over its answer */
        line->flight = BXC_FLIGHT_NONE;
        line->not_before_ms = line->deadline_ms;
    }
    line->count--;
    memmove(conversation, conversation + 1, (line->count - gone) * sizeof *conversation);
    line->current = close_up(line, line->current, gone);
    line->turn = close_up(line, line->turn, gone);
    line->feed_turn = close_up(line, line->feed_turn, gone);
}

void bxc_line_cancel(struct bxc_line *line)
{
    for (size_t i = 0; i < line->count; i++) {
        for (struct bxc_task *task = line->conversations[i].task; task != NULL; task = task->next)
            bxc_task_cancel(task);
    }
}

/* ---- Among one card's tasks */

bool bxc_conversation_is_retrying(const struct bxc_conversation *talk)
{
    return talk->attempts + talk->hurries + talk->busy_count > 0;
}

/* Whether the card is known to lack the request, or has ignored it before and after a ping. */
static bool is_lacked(const struct bxc_conversation *talk, const struct bxc_request *request)
{
    return request->support != NULL && (*request->support == BXC_LACKS ||
                                        (talk->pinged && talk->failures >= BXC_SILENCES_TO_PING));
}

/* One search for a task that has something to ask. */
struct search {
    struct bxc_line *line;
    uint64_t now_ms;
    struct bxc_request *request;
    uint64_t wake_ms; /* the soonest that any of those who could not may */
};

static enum bxc_task_move ask(const struct search *search, struct bxc_conversation *talk,
                              struct bxc_task *task)
{
    struct bxc_request *request = search->request;

    for (;;) {
        *request = (struct bxc_request){
            .now_ms = search->now_ms,
            .address = talk->address,
            .baud = talk->traffic->baud,
            .failures = talk->failures,
            .resent = talk->attempts + talk->hurries > 0,
            .doubtful = talk->doubts > 0,
            .drops = search->line->drops,
            .busy_count = talk->busy_count,
            .card = &talk->traffic->card,
            .wake_ms = BXC_NEVER,
        };

        enum bxc_task_move move = bxc_task_ask(task, request);
        if (move != BXC_TASK_ASKS || !is_lacked(talk, request))
            return move;

        struct bxc_message refusal = bxc_message_acknowledge(BXC_ERR_NO_COMMAND);
        *request->support = BXC_LACKS;
        bxc_conversation_start_afresh(talk);
        bxc_task_hear(task, &refusal);
    }
}

/* Finds the oldest of the card's feeds, or of its other tasks, that has something to ask, and sets
 * aside those that have ended. While one retries, the rest must wait. */
static bool find_asker(struct search *search, struct bxc_conversation *talk, bool feeds)
{
    for (struct bxc_task **place = &talk->task, *task; (task = *place) != NULL;) {
        bool retrying = bxc_conversation_is_retrying(talk) && talk->asker != NULL;

        if (task->type->yields != feeds || (retrying && task != talk->asker)) {
            place = &task->next;
            continue;
        }

        enum bxc_task_move move = ask(search, talk, task);
        task->waiting = move == BXC_TASK_WAITS;
        if (move == BXC_TASK_ASKS) {
            talk->asker = task;
            return true;
        }
        if (task->waiting) {
            search->wake_ms =
                BXC_MIN(search->wake_ms, BXC_MAX(search->request->wake_ms, search->now_ms + 1));
            place = &task->next;
        } else {
            *place = task->next;
            task->next = search->line->ended;
            search->line->ended = task;
        }
        if (task == talk->asker) {
            bxc_conversation_start_afresh(talk);
            talk->asker = NULL;
        }
        if (retrying) /* it has dropped its request, so those passed over may have a turn */
            search->wake_ms = BXC_MIN(search->wake_ms, search->now_ms + 1);
    }
    talk->traffic->ended = talk->task == NULL;
    return false;
}

/* ---- Among the cards */

uint64_t bxc_line_gap_end_ms(const struct bxc_line *line, const struct bxc_conversation *talk)
{
    return line->heard_ms == 0
               ? 0
               : line->heard_ms + BXC_MAX(talk->traffic->card.gap_ms, line->options->gap_ms);
}

static bool is_absent(const struct bxc_conversation *talk)
{
    return talk->silences >= SILENCES_TO_BE_ABSENT;
}

/* When the card may next be asked, apart from its gap. */
static uint64_t rest_end_ms(const struct bxc_line *line, const struct bxc_conversation *talk)
{
    return BXC_MAX(BXC_MAX(talk->not_before_ms, line->not_before_ms),
                   is_absent(talk) ? line->absent_rest_ms : 0);
}

static bool has_feed(const struct bxc_conversation *talk)
{
    for (const struct bxc_task *task = talk->task; task != NULL; task = task->next) {
        if (task->type->yields)
            return true;
    }
    return false;
}

/* A card that may not be there does not keep the others on its line waiting. */
static bool keeps_line(const struct bxc_conversation *talk)
{
    if (!talk->heard || (is_absent(talk) && talk->rationed))
        return false;
    for (const struct bxc_task *task = talk->task; task != NULL; task = task->next) {
        if (!task->type->yields && !task->waiting)
            return true;
    }
    return false;
}

/* Makes the card the one to be asked, unless it is too early for that. */
static bool take_turn(struct search *search, size_t index)
{
    struct bxc_line *line = search->line;
    const struct bxc_conversation *talk = &line->conversations[index];
    uint64_t ready_ms = BXC_MAX(rest_end_ms(line, talk), bxc_line_gap_end_ms(line, talk));

    if (search->now_ms < ready_ms) {
        search->wake_ms = BXC_MIN(search->wake_ms, ready_ms);
        return false;
    }
    line->current = index;
    return true;
}

/* Moves `feed_turn` on to a feed that has something to ask, and need wait only for its gap. */
static bool find_feed(struct search *search)
{
    struct bxc_line *line = search->line;

    for (size_t i = 0; i < line->count; i++) {
        size_t index = (line->feed_turn + i) % line->count;
        struct bxc_conversation *talk = &line->conversations[index];

        if (search->now_ms >= rest_end_ms(line, talk) && find_asker(search, talk, true)) {
            line->feed_turn = index;
            return true;
        }
    }
    return false;
}

static bool find_card(struct search *search)
{
    struct bxc_line *line = search->line;

    for (size_t i = 0; i < line->count; i++) {
        size_t index = (line->turn + i) % line->count;
        struct bxc_conversation *talk = &line->conversations[index];

        if (!find_asker(search, talk, false) && !find_asker(search, talk, true))
            continue;
        if (take_turn(search, index)) {
            line->turn = index;
            line->owed_ms = 0;
            return true;
        }
        if (keeps_line(talk))
            break;
    }
    return false;
}

/* Whether the card whose turn it is has a long task in hand, which it means to go on with. */
static bool is_kept(struct search *search)
{
    struct bxc_conversation *talk = &search->line->conversations[search->line->turn];

    return find_asker(search, talk, false) || keeps_line(talk);
}

enum bxc_task_move bxc_line_choose(struct bxc_line *line, uint64_t now_ms,
                                   struct bxc_request *request, uint64_t *wake_ms)
{
    struct search search = {line, now_ms, request, BXC_NEVER};
    bool fed = false;

    for (size_t i = 0; i < line->count && line->owed_ms > 0 && !fed; i++)
        fed = has_feed(&line->conversations[i]);
    line->interlude = fed && is_kept(&search) && find_feed(&search);

    bool found = line->interlude ? take_turn(&search, line->feed_turn) : find_card(&search);
    *wake_ms = search.wake_ms;
    if (found)
        return BXC_TASK_ASKS;
    for (size_t i = 0; i < line->count; i++) {
        if (line->conversations[i].task != NULL)
            return BXC_TASK_WAITS;
    }
    return BXC_TASK_ENDS;
}

/* A fence or a probe ends no turn, since the request that it was sent for must follow it. */
void bxc_line_note_answer(struct bxc_line *line, uint64_t now_ms)
{
    uint64_t took_ms = BXC_MAX(now_ms - line->sent_ms, 1);
    bool ends_turn = line->flight == BXC_FLIGHT_TASK;

    if (line->interlude) {
        line->owed_ms = line->owed_ms > took_ms ? line->owed_ms - took_ms : !ends_turn;
        line->feed_turn = (line->current + ends_turn) % line->count;
    } else if (ends_turn && !bxc_line_talk(line)->asker->type->yields) {
        line->owed_ms = BXC_MIN(took_ms, LONGEST_INTERLUDE_MS);
    }
}

void bxc_line_note_silence(struct bxc_line *line, uint64_t now_ms)
{
    struct bxc_conversation *talk = bxc_line_talk(line);
    uint64_t waited_ms = now_ms - line->sent_ms;
    uint64_t period_ms = line->interlude ? ABSENT_INTERLUDE_REST_MS : ABSENT_SHARE * waited_ms;
    size_t absent_count = 0;
    bool fed = false;

    talk->silences = BXC_MIN(talk->silences + 1, SILENCES_TO_BE_ABSENT);
    for (size_t i = 0; i < line->count; i++) {
        const struct bxc_conversation *other = &line->conversations[i];

        absent_count += is_absent(other);
        fed |= other->heard && !is_absent(other) && (line->interlude || has_feed(other));
    }
    talk->rationed = is_absent(talk) && fed;
    if (!talk->rationed)
        return;

    /* It sits out a period for each of the absent, so that they all have their turn. */
    line->absent_rest_ms = line->sent_ms + period_ms;
    talk->not_before_ms = line->sent_ms + absent_count * period_ms;
}

void bxc_line_note_failure(struct bxc_line *line)
{
    size_t next = (line->current + 1) % line->count;

    line->owed_ms = 0;
    if (line->interlude)
        line->feed_turn = next;
    else if (!keeps_line(bxc_line_talk(line)))
        line->turn = next;
}
