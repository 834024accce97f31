#include "fleet/dial_in/acceptor.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "fleet/dial_in/scanner.h"
#include "fleet/discovery.h"
#include "link/listener.h"

enum {
    SEARCHES_APART = 5, /* in waits for a modem's login */
    WARNINGS_A_MINUTE = 10,
    MINUTE_MS = 60000,
    ANSWERS_APART_MS = 1000, /* or a modem that echoes "ack" would be answered without end */
    PEER_BYTES = 64,
};

/* A connection: the state of one of the listener's peers. */
struct call {
    struct bxc_acceptor *acceptor;
    struct bxc_peer *peer;
    struct bxc_dial_scanner scanner;
    struct card *card;         /* once it has logged in */
    struct call *next, **from; /* until then, among the nameless; `from` is otherwise null */
    size_t login_bytes;
    uint64_t opened_ms, search_ms, answered_ms;
    bool modem, hung_up;
};

/* An id: one of the fleet's, or a stranger's. */
struct card {
    struct card *next, **from, *next_left;
    struct call *call;                   /* or null */
    const struct bxc_carrier_user *user; /* who has been lent the call; or null */
    bool expected, modem;
    unsigned generation; /* of the last fleet that had it */
    int64_t login_s;
    char peer[PEER_BYTES];
    char key[sizeof BXC_DIAL_IN_PREFIX + BXC_NETWORK_ID_SIZE];
};

struct bxc_acceptor {
    struct bxc_carrier carrier;
    struct bxc_acceptor_options options;
    uv_loop_t *loop;
    struct bxc_listener *listener;
    struct bxc_buffer search; /* the frame */

    struct bxc_map by_id;
    struct card *cards;
    struct card *strangers[BXC_DIAL_IN_STRANGERS];
    size_t expected_count, stranger_count;
    unsigned generation;

    struct call *nameless, **nameless_end; /* oldest first */
    size_t nameless_count;
    uint64_t warned_since_ms;
    unsigned warning_count;
};

static const char *id_of(const struct card *card)
{
    return card->key + strlen(BXC_DIAL_IN_PREFIX);
}

/* Anyone can cause a warning, so they are rationed. */
static struct bxc_warner sparingly(struct bxc_acceptor *acceptor)
{
    if (uv_now(acceptor->loop) - acceptor->warned_since_ms >= MINUTE_MS) {
        acceptor->warned_since_ms = uv_now(acceptor->loop);
        acceptor->warning_count = 0;
    }
    if (acceptor->warning_count == WARNINGS_A_MINUTE)
        return (struct bxc_warner){};
    acceptor->warning_count++;
    return acceptor->options.warner;
}

static void announce(const struct bxc_acceptor *acceptor, const struct card *card)
{
    if (card->expected && acceptor->options.changed != nullptr)
        acceptor->options.changed(acceptor->options.context, card->key,
                                  card->call != nullptr ? card->peer : nullptr);
}

/* ---- Ending a call */

static void leave_nameless(struct call *call)
{
    if (call->from == nullptr)
        return;
    *call->from = call->next;
    if (call->next != nullptr)
        call->next->from = call->from;
    else
        call->acceptor->nameless_end = call->from;
    call->from = nullptr;
    call->acceptor->nameless_count--;
}

static void end_loan(struct card *card, const char *why)
{
    const struct bxc_carrier_user *user = card->user;
    struct bxc_error error;

    bxc_error_set(&error, BXC_DEVICE_FAILED, "%s", why);
    if (user != nullptr)
        user->events->failed(user->context, &error);
}

/* Parts a call from its card, if it has one. */
static void log_out(struct call *call, const char *why)
{
    struct card *card = call->card;

    if (card == nullptr)
        return;
    call->card = nullptr;
    card->call = nullptr;
    end_loan(card, why);
    announce(call->acceptor, card);
}

static void hang_up(struct call *call, const char *why)
{
    call->hung_up = true;
    leave_nameless(call);
    bxc_peer_cut(call->peer);
    log_out(call, why);
}

static void refuse(struct call *call, const char *why)
{
    char peer[PEER_BYTES];

    bxc_peer_address(call->peer, peer, sizeof peer);
    bxc_warn(sparingly(call->acceptor), "hung up on %s, which %s", peer, why);
    hang_up(call, why);
}

/* ---- Ids */

/* Null when memory runs out. */
static struct card *find_or_add(struct bxc_acceptor *acceptor, const char *id)
{
    struct card *card = bxc_map_get(&acceptor->by_id, bxc_bytes_of(id));

    if (card != nullptr || (card = calloc(1, sizeof *card)) == nullptr)
        return card;
    snprintf(card->key, sizeof card->key, BXC_DIAL_IN_PREFIX "%.*s", BXC_NETWORK_ID_SIZE, id);
    if (!bxc_map_put(&acceptor->by_id, bxc_bytes_of(id_of(card)), card)) {
        free(card);
        return nullptr;
    }
    card->from = &acceptor->cards;
    card->next = acceptor->cards;
    if (card->next != nullptr)
        card->next->from = &card->next;
    acceptor->cards = card;
    return card;
}

/* For one that is not expected, and so is not lent. */
static void forget(struct bxc_acceptor *acceptor, struct card *card)
{
    if (card->call != nullptr)
        hang_up(card->call, "");
    bxc_map_remove(&acceptor->by_id, bxc_bytes_of(id_of(card)));
    *card->from = card->next;
    if (card->next != nullptr)
        card->next->from = card->from;
    free(card);
}

/* False if it was not listed. */
static bool unlist_stranger(struct bxc_acceptor *acceptor, const struct card *card)
{
    size_t before = acceptor->stranger_count;

    acceptor->stranger_count = 0;
    for (size_t i = 0; i < before; i++) {
        if (acceptor->strangers[i] != card)
            acceptor->strangers[acceptor->stranger_count++] = acceptor->strangers[i];
    }
    return acceptor->stranger_count < before;
}

static void list_stranger(struct bxc_acceptor *acceptor, struct card *card)
{
    if (!unlist_stranger(acceptor, card))
        bxc_warn(sparingly(acceptor), "%s has dialled in from %s, but is not in the fleet",
                 card->key, card->peer);
    if (acceptor->stranger_count == BXC_DIAL_IN_STRANGERS) {
        struct card *oldest = acceptor->strangers[0];

        unlist_stranger(acceptor, oldest);
        forget(acceptor, oldest);
    }
    acceptor->strangers[acceptor->stranger_count++] = card;
}

/* The newer of two calls wins: after a power cut the older is dead, though nothing says so yet. */
static void log_in(struct call *call, const struct bxc_dialled *login)
{
    struct bxc_acceptor *acceptor = call->acceptor;
    char peer[PEER_BYTES];

    leave_nameless(call);
    log_out(call, _("the card has taken another id"));

    struct card *card = find_or_add(acceptor, login->id);
    if (card == nullptr) {
        hang_up(call, _("out of memory"));
        return;
    }
    bxc_peer_address(call->peer, peer, sizeof peer);
    if (card->call != nullptr) {
        bxc_warn(sparingly(acceptor),
                 "%s has dialled in from %s while connected from %s; if this goes on, two cards "
                 "share that id",
                 card->key, peer, card->peer);
        hang_up(card->call, _("the card has dialled in again"));
    }
    call->card = card;
    card->call = call;
    card->modem = call->modem = login->kind == BXC_DIALLED_LOGIN;
    card->login_s = time(nullptr);
    memcpy(card->peer, peer, sizeof peer);
    if (!card->expected)
        list_stranger(acceptor, card);
    announce(acceptor, card);
}

enum bxc_status bxc_acceptor_expect(struct bxc_acceptor *acceptor, const struct bxc_fleet *fleet,
                                    struct bxc_error *error)
{
    acceptor->generation++;
    for (size_t i = 0; i < fleet->count; i++) {
        const struct bxc_target *target = &fleet->members[i]->target;

        if (target->kind != BXC_TARGET_DIAL_IN)
            continue;

        struct card *card = find_or_add(acceptor, target->place);
        if (card == nullptr)
            return BXC_NO_MEMORY(error);
        card->generation = acceptor->generation;
        if (card->expected)
            continue;
        card->expected = true;
        acceptor->expected_count++;
        if (unlist_stranger(acceptor, card) && card->call != nullptr)
            announce(acceptor, card);
    }

    /* Listing one stranger may forget another, so those that have left are first set apart. */
    struct card *left = nullptr;
    for (struct card *card = acceptor->cards; card != nullptr; card = card->next) {
        if (card->expected && card->generation != acceptor->generation) {
            card->next_left = left;
            left = card;
        }
    }
    for (struct card *card; (card = left) != nullptr;) {
        left = card->next_left;
        card->expected = false;
        acceptor->expected_count--;
        end_loan(card, _("the card has left the fleet"));
        if (card->call != nullptr)
            list_stranger(acceptor, card);
        else
            forget(acceptor, card);
    }
    return BXC_OK;
}

bool bxc_acceptor_stranger(const struct bxc_acceptor *acceptor, size_t index,
                           struct bxc_stranger *stranger)
{
    if (index >= acceptor->stranger_count)
        return false;

    const struct card *card = acceptor->strangers[index];
    *stranger = (struct bxc_stranger){id_of(card), card->peer, card->modem, card->call != nullptr,
                                      card->login_s};
    return true;
}

/* ---- What comes over a call */

/* The vendor's Windows SDK does not answer this, but its Java one does, and a modem may expect it.
 * A card skips what is outside a frame. */
static void answer_keep_alive(struct call *call)
{
    uint64_t now_ms = uv_now(call->acceptor->loop);

    if (call->answered_ms != 0 && now_ms - call->answered_ms < ANSWERS_APART_MS)
        return;
    call->answered_ms = now_ms;
    bxc_peer_send(call->peer, bxc_bytes_of(BXC_MODEM_KEEP_ALIVE), 0);
}

static void take(struct call *call, const struct bxc_dialled *found)
{
    const struct card *card = call->card;

    switch (found->kind) {
    case BXC_DIALLED_LOGIN:
        log_in(call, found);
        break;
    case BXC_DIALLED_HEARTBEAT: /* from behind a modem, it only answers a search that crossed */
        if (card == nullptr || (!call->modem && strcmp(id_of(card), found->id) != 0))
            log_in(call, found);
        break;
    case BXC_DIALLED_KEEP_ALIVE:
        if (card != nullptr && card->expected && call->modem)
            answer_keep_alive(call);
        break;
    case BXC_DIALLED_FRAME:
        if (card != nullptr && card->user != nullptr)
            card->user->events->received(card->user->context, found->frame);
    }
}

static void on_received(void *context, struct bxc_peer *peer, struct bxc_bytes bytes)
{
    const struct bxc_acceptor_times *times = &((struct bxc_acceptor *)context)->options.times;
    struct call *call = bxc_peer_state(peer);
    struct bxc_dialled found;

    call->login_bytes += call->card == nullptr ? bytes.size : 0;
    while (!call->hung_up && bxc_dial_scanner_next(&call->scanner, &bytes, &found))
        take(call, &found);
    if (call->card != nullptr)
        bxc_peer_set_alarm(peer, times->silence_ms);
    else if (!call->hung_up && call->login_bytes > BXC_DIAL_IN_LOGIN_BYTES)
        refuse(call, _("has sent too much without logging in"));
    else if (call->scanner.stage == BXC_DIAL_NAMING)
        bxc_peer_set_alarm(peer, times->search_ms);
}

static void on_alarm(void *context, struct bxc_peer *peer)
{
    struct bxc_acceptor *acceptor = context;
    const struct bxc_acceptor_times *times = &acceptor->options.times;
    struct call *call = bxc_peer_state(peer);
    uint64_t age_ms = uv_now(acceptor->loop) - call->opened_ms;
    struct bxc_dialled found;

    if (call->card != nullptr) {
        hang_up(call, _("the card has fallen silent"));
    } else if (bxc_dial_scanner_pause(&call->scanner, &found)) {
        log_in(call, &found);
        bxc_peer_set_alarm(peer, times->silence_ms);
    } else if (age_ms >= times->login_ms) {
        refuse(call, _("has not logged in"));
    } else {
        bxc_peer_send(peer, bxc_buffer_bytes(&acceptor->search), 0);
        bxc_peer_set_alarm(
            peer, (uint32_t)BXC_MIN(SEARCHES_APART * times->search_ms, times->login_ms - age_ms));
    }
}

/* When too many are nameless the oldest goes, so that silent ones cannot shut the cards out. */
static void on_opened(void *context, struct bxc_peer *peer)
{
    struct bxc_acceptor *acceptor = context;
    struct call *call = bxc_peer_state(peer);

    if (acceptor->nameless_count >= acceptor->expected_count + BXC_DIAL_IN_SPARE_LOGINS)
        refuse(acceptor->nameless, _("is the oldest of too many that have not logged in"));
    *call = (struct call){acceptor, peer, .from = acceptor->nameless_end,
                          .opened_ms = uv_now(acceptor->loop)};
    *acceptor->nameless_end = call;
    acceptor->nameless_end = &call->next;
    acceptor->nameless_count++;
    bxc_peer_set_alarm(peer, acceptor->options.times.search_ms);
}

static void on_closed([[maybe_unused]] void *context, struct bxc_peer *peer)
{
    struct call *call = bxc_peer_state(peer);

    leave_nameless(call);
    log_out(call, _("the card has hung up"));
    bxc_dial_scanner_clear(&call->scanner);
}

/* ---- Lending a call to a runner */

static enum bxc_status lend(struct bxc_carrier *carrier, const struct bxc_carrier_user *user,
                            void **channel, struct bxc_error *error)
{
    const struct bxc_acceptor *acceptor = (struct bxc_acceptor *)carrier;
    struct card *card = bxc_map_get(&acceptor->by_id, bxc_bytes_of(user->target->place));

    if (card == nullptr || card->call == nullptr || !card->expected)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "the card has not dialled in");
    card->user = user;
    *channel = card;
    return BXC_OK;
}

static enum bxc_status send_frame(void *channel, const struct bxc_line_step *step,
                                  struct bxc_error *)
{
    bxc_peer_send(((struct card *)channel)->call->peer, step->frame, 0);
    return BXC_OK;
}

/* The call stays up, since only the card can make another. */
static void take_back(void *channel)
{
    ((struct card *)channel)->user = nullptr;
}

struct bxc_carrier *bxc_acceptor_carrier(struct bxc_acceptor *acceptor)
{
    return &acceptor->carrier;
}

/* ---- The port */

static enum bxc_status start(struct bxc_acceptor *acceptor, struct bxc_error *error)
{
    static const struct bxc_listener_events events = {sizeof(struct call), on_received, on_closed,
                                                      on_opened, on_alarm};
    struct bxc_target place;

    BXC_TRY(bxc_listen_parse(acceptor->options.listen, BXC_DIAL_IN_PORT, &place, error));
    bxc_put_search(&acceptor->search);
    BXC_TRY(bxc_buffer_check(&acceptor->search, error));

    const struct bxc_listener_settings settings = {.host = place.place, .port = place.port};
    return bxc_listener_open(acceptor->loop, &settings, &events, acceptor, &acceptor->listener,
                             error);
}

enum bxc_status bxc_acceptor_open(uv_loop_t *loop, const struct bxc_acceptor_options *options,
                                  struct bxc_acceptor **acceptor, struct bxc_error *error)
{
    static const struct bxc_carrier_type type = {lend, send_frame, take_back,
                                                 .opens_at_once = true};
    struct bxc_acceptor *opened = malloc(sizeof *opened);

    *acceptor = nullptr;
    if (opened == nullptr)
        return BXC_NO_MEMORY(error);
    *opened =
        (struct bxc_acceptor){{.type = &type}, *options, loop, .nameless_end = &opened->nameless};

    enum bxc_status status = start(opened, error);
    if (status == BXC_OK)
        *acceptor = opened;
    else
        bxc_acceptor_close(opened);
    return status;
}

struct bxc_target bxc_acceptor_target(const struct bxc_acceptor *acceptor)
{
    return bxc_listener_target(acceptor->listener);
}

void bxc_acceptor_close(struct bxc_acceptor *acceptor)
{
    if (acceptor == nullptr)
        return;
    acceptor->options.changed = nullptr;
    bxc_listener_close(acceptor->listener);
    while (acceptor->cards != nullptr)
        forget(acceptor, acceptor->cards);
    bxc_map_clear(&acceptor->by_id);
    bxc_buffer_clear(&acceptor->search);
    free(acceptor);
}
