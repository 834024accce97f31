/* A line: the cards behind one link, taking turns, with one request in flight.
 *
 * This is everything about requests that is not I/O. The caller does what bxc_line_step() says,
 * reports what the link did, and supplies the time, so a test can run an hour of faults at once.
 *
 * Replies carry no sequence number. After any retry or stray reply, the line therefore asks for the
 * card's status before the next request: whatever was still on its way arrives before that answer
 * does, and cannot be taken for a later one. */
#ifndef BXC_UPLOADER_LINE_H
#define BXC_UPLOADER_LINE_H

#include "formats/frame.h"
#include "link/target.h"
#include "uploader/task.h"

struct bxc_line_options {
    uint32_t timeout_ms; /* for an answer, on top of the time that the bytes take */
    unsigned retries;    /* of each request, and of connecting */
    uint32_t gap_ms;     /* the least quiet after an answer; a card may turn out to need more */

    /* Shown each frame as it is on the wire. May be null. */
    void (*trace)(void *context, const char *name, bool sent, struct bxc_bytes bytes);
    void *context;

    /* The frames go to another program's line, where each waits for its turn. The caller then says
     * what became of it, with bxc_line_sent() and the two after it, and passes on no bytes
     * meanwhile. */
    bool queues;
};

/* One card on a line, and its tasks. The caller fills the first part and zeroes the rest.
 *
 * A task that does not yield, such as an upload, keeps the line for as long as it has something to
 * ask, so two uploads go one after the other: on one card, the older first. Between its requests
 * the feeds of all the cards get up to half of the time. Cards that have stopped answering get a
 * third of the time between them, if another card has a feed. */
struct bxc_conversation {
    const char *name;
    uint16_t address;
    uint32_t baud;         /* 0 if not stated */
    bool serial;           /* the link is a serial port */
    bool finds_baud;       /* on a serial port: try 9600, then 57600 */
    struct bxc_task *task; /* the oldest, or null */
    struct bxc_traffic *traffic;

    struct bxc_task *asker;             /* whose request is in flight or being retried */
    const struct bxc_task *last_sender; /* whose request the card got last, if it is still here */
    unsigned attempts; /* of the present request that have failed, other than by "busy" */
    unsigned failures; /* those of them that may not have reached the card whole */
    unsigned hurries;  /* early repeats of it, which count as neither */
    unsigned busy_count;
    uint64_t busy_since_ms;
    unsigned fences;         /* status queries that have gone unanswered */
    unsigned refused_fences; /* those of them during which a refusal came */
    unsigned settlings;      /* status queries that were answered, since the last other request */
    unsigned doubts;         /* times that fencing was given up since it last worked */
    unsigned silences;       /* timeouts in a row */
    uint64_t not_before_ms;
    bool heard;         /* the card is known to be there */
    bool pinged;        /* it has answered one since it began to ignore the present request */
    bool unsettled;     /* a reply to an earlier request may still come */
    bool missed_prompt; /* the attempt before this one came right after an answer, and got none */
    struct {
        enum bxc_command command;
        bool bare, refused;
    } last_reply; /* whose double may come next */
    enum bxc_command last_command;
};

enum bxc_line_flight {
    BXC_FLIGHT_NONE,
    BXC_FLIGHT_CONNECT,
    BXC_FLIGHT_TASK,
    BXC_FLIGHT_PING, /* among the retries of an optional request */
    BXC_FLIGHT_FENCE,
    BXC_FLIGHT_BAUD_PROBE,
    BXC_FLIGHT_ABANDONED, /* its task has been withdrawn, but the card may yet answer */
};

/* Set the first three, borrowing both pointers, and zero the rest. */
struct bxc_line {
    const struct bxc_line_options *options;
    struct bxc_conversation *conversations;
    size_t count;

    size_t current;          /* the card that was asked last */
    size_t turn, feed_turn;  /* where the search for the next begins; and in an interlude */
    struct bxc_task *holder; /* the task that keeps the line, on the card of `turn`; or null */
    uint64_t hold_end_ms;    /* when it loses that, if it has nothing more to ask */
    uint64_t owed_ms;        /* by it to the feeds */
    bool interlude;          /* the request is a feed's, and is paid for from that */
    uint64_t absent_rest_ms; /* until when the cards that have stopped answering are left alone */
    bool connected;
    unsigned connect_failures, drops;
    struct bxc_task *ended; /* those that bxc_line_take_ended() has yet to give */
    unsigned silences;      /* timeouts in a row */
    uint32_t baud;          /* of the request in flight */
    enum bxc_line_flight flight;
    struct bxc_task *overhearer; /* the relay whose frame was the last to be sent, or null */
    uint8_t *support;            /* the request's */
    bool hurried, prompt;        /* it has the shorter wait; it came right after an answer */
    bool damaged;                /* a reply came, but could not be read */
    bool refused;                /* a refusal came, which may or may not be its answer */
    bool put_off;     /* the card is busy, perhaps with an earlier copy that it will answer */
    bool fresh;       /* nothing has come since the link opened */
    char ignored[80]; /* what came and was no answer, or empty */
    uint64_t heard_ms, sent_ms, wait_ms, deadline_ms, last_deadline_ms, not_before_ms;
    struct bxc_buffer data, frame, traced;
    struct bxc_deframer deframer;
};

/* Frees the memory, and takes the link to be closed. The line may be used again. */
void bxc_line_clear(struct bxc_line *line);

/* Gives the card another task, at any time. It is borrowed until it has ended. */
void bxc_conversation_add(struct bxc_conversation *conversation, struct bxc_task *task);

/* A task that has ended, and is the caller's again; or null. */
struct bxc_task *bxc_line_take_ended(struct bxc_line *line);

/* Takes a task back at once, whether it has ended or not. If its request is in flight, the answer
 * is waited for and goes to nobody. Does nothing if the line does not have the task. */
void bxc_line_withdraw(struct bxc_line *line, struct bxc_conversation *conversation,
                       struct bxc_task *task);

/* Withdraws all of a card's tasks, and closes up the array over it. A line that is left with no
 * card is good only for bxc_line_clear(). */
void bxc_line_remove(struct bxc_line *line, struct bxc_conversation *conversation);

enum bxc_line_action {
    BXC_LINE_WAIT,       /* step again at until_ms, or after anything has happened */
    BXC_LINE_CONNECT,    /* open the link, then call bxc_line_opened() or bxc_line_failed() */
    BXC_LINE_SEND,       /* write the frame, at that rate if it is not 0 */
    BXC_LINE_DISCONNECT, /* close the link, or stop opening it */
    BXC_LINE_ENDED,      /* every task has */
};

struct bxc_line_step {
    enum bxc_line_action action;
    uint64_t until_ms;      /* may be BXC_NEVER */
    struct bxc_bytes frame; /* lasts until the next call */
    uint32_t baud;
    uint64_t wait_ms; /* for the frame's answer */
};

/* Call it until it says to wait or has ended. */
struct bxc_line_step bxc_line_step(struct bxc_line *line, uint64_t now_ms);

void bxc_line_opened(struct bxc_line *line);
void bxc_line_received(struct bxc_line *line, struct bxc_bytes bytes, uint64_t now_ms);

/* For a line that `queues`. The frame has gone out; or it has not, and should be made afresh; or it
 * has not, and its task is to miss it at once. */
void bxc_line_sent(struct bxc_line *line, uint64_t now_ms);
void bxc_line_put_back(struct bxc_line *line);
void bxc_line_refused(struct bxc_line *line, const struct bxc_error *why);

/* The link did not open, or has dropped; the caller has closed it. */
void bxc_line_failed(struct bxc_line *line, const struct bxc_error *why, uint64_t now_ms);

/* Tells the tasks that the user wants to stop. Those that must tidy up go on to do so. */
void bxc_line_cancel(struct bxc_line *line);

#endif
