/* A task: a conversation with one card, as a state machine that does no I/O and reads no clock.
 *
 * A task says what to ask and hears the answers. Its line (uploader/line.h) does the rest: framing,
 * timeouts, resending, "busy", reconnecting, and keeping stale replies away. Embed struct bxc_task
 * first in a struct of your own. */
#ifndef BXC_UPLOADER_TASK_H
#define BXC_UPLOADER_TASK_H

#include "uploader/profile.h"

#define BXC_NEVER UINT64_MAX

/* One turn to speak. */
struct bxc_request {
    /* Given to the task. */
    uint64_t now_ms;
    uint16_t address;    /* the card's */
    uint32_t baud;       /* of its line, or 0 if not known */
    unsigned failures;   /* how often this request has gone unanswered or arrived damaged */
    bool resent;         /* an earlier attempt may have been carried out */
    bool doubtful;       /* `exact` cannot be honoured: the card has not answered what it takes */
    unsigned drops;      /* of the link so far, at each of which the card may have restarted */
    unsigned busy_count; /* how often the card has been too busy for this request */
    struct bxc_card_profile *card;

    /* Filled by the task. */
    struct bxc_message message; /* its bytes are encoded as soon as ask() returns */
    const uint8_t *barcode;     /* BXC_BARCODE_SIZE bytes to pick one card, or null */
    uint8_t display_mode;
    bool
        exact; /* spend a round trip, if need be, so that no earlier answer passes for this one's */
    bool urgent;    /* the card gives up on a silent line, so resend by the measured round trip */
    bool addressed; /* the task can tell its answer from stale ones, so they need not drain first */
    uint64_t wake_ms; /* with BXC_TASK_WAITS; BXC_NEVER at first */

    /* For a request that the card may lack: its enum bxc_support, which the line keeps. The task
     * then hears "no such command" if the card is known to lack it, ignores it while answering
     * pings, or gives an answer that cannot be read. */
    uint8_t *support;

    /* For a relay: the frame to send, of which `message` is the reading, and how long its owner
     * waits for the answer. The owner does the retrying, so it is sent once and then heard or
     * missed, and "busy" is an answer like any other. */
    const struct bxc_frame *relayed;
    uint64_t relayed_wait_ms;
};

enum bxc_task_move { BXC_TASK_ASKS, BXC_TASK_WAITS, BXC_TASK_ENDS };

struct bxc_task;

struct bxc_task_type {
    /* Gives the request that is due. It is called anew for each attempt, and perhaps more often,
     * so it moves on only in hear() and miss(). A task whose error is set is not asked again. */
    enum bxc_task_move (*ask)(struct bxc_task *task, struct bxc_request *request);

    /* Gets a reply for which bxc_message_answers() holds, but never "busy" or "checksum error".
     * For BXC_ADDRESS_SILENT it is a made-up ACK. Returns false for a reply that it knows to be
     * stale, and the wait goes on. */
    bool (*hear)(struct bxc_task *task, const struct bxc_message *reply);

    /* Every retry has been used. If null, that becomes the task's error. */
    void (*miss)(struct bxc_task *task, const struct bxc_error *why);

    /* The user wants to stop. If null, the task fails as interrupted. */
    void (*cancel)(struct bxc_task *task);

    /* It is a feed, or like one: its requests may go between those of an upload, and it lets the
     * other cards on its line go first whenever it has to retry. An upload does not, since its
     * screen may be dark meanwhile. A task may change its type in ask(), request by request. */
    bool yields;

    /* For a relay: its frame is going out; and these bytes have come before any other frame did. */
    void (*sent)(struct bxc_task *task);
    void (*overhear)(struct bxc_task *task, struct bxc_bytes bytes);
};

struct bxc_task {
    const struct bxc_task_type *type;
    struct bxc_error error; /* BXC_OK unless it failed; does not name the sign */
    uint64_t done_bytes;    /* progress, for tasks that move files */
    uint64_t total_bytes;
    const char *activity; /* or what it is doing, for a task that has no such measure */

    struct bxc_card_profile *card; /* from its first turn on */

    /* Its line's. */
    struct bxc_task *next;
    bool waiting; /* it has nothing to ask */
};

/* Sets the request's message, for `return bxc_ask(...)`. */
enum bxc_task_move bxc_ask(struct bxc_request *request, struct bxc_message message);

/* The bytes that a request to that address takes on the line, escapes and all. */
size_t bxc_request_line_size(const struct bxc_message *message, uint16_t address);

/* Asks a task, or a step that a larger task has handed the turn to. One that has failed ends. */
enum bxc_task_move bxc_task_ask(struct bxc_task *task, struct bxc_request *request);
bool bxc_task_hear(struct bxc_task *task, const struct bxc_message *reply);
void bxc_task_miss(struct bxc_task *task, const struct bxc_error *why);

/* Tells it to stop. One that must tidy up goes on to do so. */
void bxc_task_cancel(struct bxc_task *task);

/* Fails the task with the card's refusal in plain words, after "`subject`: " unless it is null. */
void bxc_task_refused(struct bxc_task *task, const char *subject, uint8_t card_error);

/* What a line has seen of one card. */
struct bxc_traffic {
    bool ended;        /* it has no task left */
    uint32_t requests; /* frames sent */
    uint32_t retries;
    uint64_t sent_bytes, received_bytes;
    uint32_t baud;       /* as stated or found; 0 if not known */
    uint32_t latency_ms; /* the quickest answer, less the time of its bytes at that rate */
    struct bxc_card_profile card;
    char trouble[96]; /* why the present request is being retried, or empty */
};

#endif
