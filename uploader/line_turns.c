/* A line's tasks, and whose turn it is. The rules are with struct bxc_conversation. */
#include <string.h>

#include "uploader/line_parts.h"
#include "uploader/pace.h"

enum {
    /* A card drops a transfer after 2 s without a block. That must hold this, the wait for a feed's
     * card that has died, and the second that the next block takes at 9600 baud. */
    LONGEST_INTERLUDE_MS = 300,

    /* How long a task keeps the line with nothing to ask: a relay waits for each of its frames. */
    HOLD_MS = 1000,

    SILENCES_TO_BE_ABSENT = 2,
    ABSENT_SHARE = 3,                 /* such cards get one part in so many of the line's time */
    ABSENT_INTERLUDE_REST_MS = 10000, /* and far less during an upload */
};

/* ---- Tasks come and go */

void bxc_conversation_add(struct bxc_conversation *conversation, struct bxc_task *task)
{
    struct bxc_task **end = &conversation->task;

    while (*end != nullptr)
        end = &(*end)->next;
    *end = task;
    task->next = nullptr;
    task->waiting = conversation->traffic->ended = false;
}

struct bxc_task *bxc_line_take_ended(struct bxc_line *line)
{
    struct bxc_task *task = line->ended;

    if (task != nullptr)
        line->ended = task->next;
    return task;
}

static void unlink_task(struct bxc_task **list, const struct bxc_task *task)
{
    while (*list != nullptr && *list != task)
        list = &(*list)->next;
    if (*list != nullptr)
        *list = task->next;
}

/* Drops what is remembered of a task that is about to leave. */
static void forget_task(struct bxc_line *line, struct bxc_conversation *talk,
                        const struct bxc_task *task)
{
    if (line->holder == task)
        line->holder = nullptr;
    if (line->overhearer == task)
        line->overhearer = nullptr;
    if (talk->last_sender == task)
        talk->last_sender = nullptr;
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
    forget_task(line, conversation, task);
    conversation->traffic->ended = conversation->task == nullptr;
    if (conversation->asker != task)
        return;
    conversation->asker = nullptr;
    bxc_conversation_start_afresh(conversation);
    if (is_in_flight(line, conversation)) {
        line->flight = BXC_FLIGHT_ABANDONED;
        line->support = nullptr;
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

    for (struct bxc_task *task = line->ended, *next; task != nullptr; task = next) {
        next = task->next;
        if (task->card == &conversation->traffic->card)
            unlink_task(&line->ended, task);
    }
    for (struct bxc_task *task = conversation->task; task != nullptr; task = task->next)
        forget_task(line, conversation, task);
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
        for (struct bxc_task *task = line->conversations[i].task; task != nullptr;
             task = task->next)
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
    return request->support != nullptr &&
           (*request->support == BXC_LACKS ||
            (talk->pinged && talk->failures >= BXC_SILENCES_TO_PING));
}

/* One search for a task that has something to ask. */
struct search {
    struct bxc_line *line;
    uint64_t now_ms;
    struct bxc_request *request;
    uint64_t wake_ms; /* the soonest that any of those who could not may */
};

static void wake_by(struct search *search, uint64_t wake_ms)
{
    search->wake_ms = BXC_MIN(search->wake_ms, wake_ms);
}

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

/* Whom a search is for. A task may change its type when it is asked. */
enum whom { HOLDER, UNYIELDING, YIELDING, INTERLUDE };

static bool is_worth_asking(const struct bxc_line *line, const struct bxc_task *task,
                            enum whom whom)
{
    return whom == HOLDER ? task == line->holder
                          : whom == INTERLUDE || task->type->yields == (whom == YIELDING);
}

static void set_aside(struct bxc_line *line, struct bxc_conversation *talk, struct bxc_task **place)
{
    struct bxc_task *task = *place;

    *place = task->next;
    task->next = line->ended;
    line->ended = task;
    forget_task(line, talk, task);
}

/* Finds the first such task of the card that has something to ask, and sets aside those that have
 * ended. While one retries, the rest must wait. */
static bool find_asker(struct search *search, struct bxc_conversation *talk, enum whom whom)
{
    for (struct bxc_task **place = &talk->task, *task; (task = *place) != nullptr;) {
        bool retrying = bxc_conversation_is_retrying(talk) && talk->asker != nullptr;

        if (!is_worth_asking(search->line, task, whom) || (retrying && task != talk->asker)) {
            place = &task->next;
            continue;
        }

        enum bxc_task_move move = ask(search, talk, task);
        task->waiting = move == BXC_TASK_WAITS;
        if (move == BXC_TASK_ASKS &&
            (whom != INTERLUDE ||
             (task->type->yields && bxc_pace_is_brief(&search->request->message)))) {
            talk->asker = task;
            return true;
        }
        if (task->waiting)
            wake_by(search, BXC_MAX(search->request->wake_ms, search->now_ms + 1));
        if (move == BXC_TASK_ENDS)
            set_aside(search->line, talk, place);
        else
            place = &task->next;
        if (move != BXC_TASK_ASKS && task == talk->asker) {
            bxc_conversation_start_afresh(talk);
            talk->asker = nullptr;
            if (retrying) /* it has dropped its request, so those passed over may have a turn */
                wake_by(search, search->now_ms + 1);
        }
    }
    talk->traffic->ended = talk->task == nullptr;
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
    for (const struct bxc_task *task = talk->task; task != nullptr; task = task->next) {
        if (task->type->yields)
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
        wake_by(search, ready_ms);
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

        if (search->now_ms >= rest_end_ms(line, talk) && find_asker(search, talk, INTERLUDE)) {
            line->feed_turn = index;
            return true;
        }
    }
    return false;
}

/* The same outside an interlude. A task that does not yield then holds the line. */
static bool take_own_turn(struct search *search, size_t index)
{
    struct bxc_line *line = search->line;
    struct bxc_task *task = line->conversations[index].asker;

    if (!take_turn(search, index))
        return false;
    line->turn = index;
    line->owed_ms = 0;
    if (!task->type->yields) {
        line->holder = task;
        line->hold_end_ms = BXC_NEVER;
    }
    return true;
}

static bool find_card(struct search *search)
{
    struct bxc_line *line = search->line;

    for (size_t i = 0; i < line->count; i++) {
        size_t index = (line->turn + i) % line->count;
        struct bxc_conversation *talk = &line->conversations[index];

        if ((find_asker(search, talk, UNYIELDING) || find_asker(search, talk, YIELDING)) &&
            take_own_turn(search, index))
            return true;
    }
    return false;
}

/* Only its holder and the feeds may use a line that is held. */
static bool find_on_held_line(struct search *search)
{
    struct bxc_line *line = search->line;
    struct bxc_conversation *talk = &line->conversations[line->turn];
    bool asks = find_asker(search, talk, HOLDER);

    if (line->hold_end_ms == BXC_NEVER) /* its last request is over */
        line->hold_end_ms = search->now_ms + HOLD_MS;
    if (line->holder == nullptr ||
        (search->now_ms >= line->hold_end_ms && (!asks || line->holder->type->yields))) {
        line->holder = nullptr;
        return find_card(search);
    }
    if (!asks)
        wake_by(search, line->hold_end_ms);
    if (line->owed_ms > 0 || !asks) {
        line->interlude = find_feed(search);
        if (line->interlude)
            return take_turn(search, line->feed_turn);
        asks = asks && find_asker(search, talk, HOLDER); /* the search has spoilt its request */
        if (line->holder == nullptr)
            return find_card(search);
    }
    return asks && take_own_turn(search, line->turn);
}

enum bxc_task_move bxc_line_choose(struct bxc_line *line, uint64_t now_ms,
                                   struct bxc_request *request, uint64_t *wake_ms)
{
    struct search search = {line, now_ms, request, BXC_NEVER};

    line->interlude = false;

    bool found = line->holder != nullptr ? find_on_held_line(&search) : find_card(&search);
    *wake_ms = search.wake_ms;
    if (found)
        return BXC_TASK_ASKS;
    for (size_t i = 0; i < line->count; i++) {
        if (line->conversations[i].task != nullptr)
            return BXC_TASK_WAITS;
    }
    return BXC_TASK_ENDS;
}

/* A fence or a probe ends no turn, since the request that it was sent for must follow it. */
void bxc_line_note_answer(struct bxc_line *line, uint64_t now_ms)
{
    struct bxc_conversation *talk = bxc_line_talk(line);
    uint64_t took_ms = BXC_MAX(now_ms - line->sent_ms, 1);
    bool ends_turn = line->flight == BXC_FLIGHT_TASK;
    size_t next = (line->current + ends_turn) % line->count;

    if (line->interlude) {
        line->owed_ms = line->owed_ms > took_ms ? line->owed_ms - took_ms : !ends_turn;
        line->feed_turn = next;
    } else if (line->holder == nullptr) {
        line->turn = next;
    } else if (ends_turn) {
        line->owed_ms = BXC_MIN(took_ms, LONGEST_INTERLUDE_MS);
    }
    if (ends_turn && talk->asker->type->yields) { /* it goes behind the card's other tasks */
        unlink_task(&talk->task, talk->asker);
        bxc_conversation_add(talk, talk->asker);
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
    if (!is_absent(talk) || !fed)
        return;
    if (!line->interlude)
        line->holder = nullptr;

    /* It sits out a period for each of the absent, so that they all have their turn. */
    line->absent_rest_ms = line->sent_ms + period_ms;
    talk->not_before_ms = line->sent_ms + absent_count * period_ms;
}

/* A card that may not be there does not keep the others on its line waiting. */
void bxc_line_note_failure(struct bxc_line *line)
{
    size_t next = (line->current + 1) % line->count;

    line->owed_ms = 0;
    if (line->interlude) {
        line->feed_turn = next;
    } else if (line->holder == nullptr || !bxc_line_talk(line)->heard) {
        line->holder = nullptr;
        line->turn = next;
    }
}
