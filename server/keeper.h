/* A keeper: the task that keeps one card as an edition describes it, for as long as it is run.
 *
 * This is all of the server's policy for a sign. Like any task it does no I/O and reads no clock,
 * so a test can run months of it in seconds. It has several duties, and at each turn the most
 * pressing one that has something to ask gets the card:
 *
 *     keeper.c        finding a card that is away; an operator's settings; lighting the screen
 *     keeper_feed.c   live areas
 *     keeper_watch.c  the card's status, its clock and its notices
 *     keeper_files.c  checking and sending files, without wearing out the flash
 *     keeper_held.c   which files the card has; deleting programs that the source has lost */
#ifndef BXC_SERVER_KEEPER_H
#define BXC_SERVER_KEEPER_H

#include "server/edition.h"
#include "server/upload_queue.h"

enum {

    BXC_KEEPER_AUDIT_MS = 6 * 60 * 60 * 1000, /* between two looks at files that gave no cause */
    BXC_KEEPER_DRIFT_S = 5,                   /* the most that a card's clock may be out */
};

/* What keepers share, and how they reach whoever runs them. The calls come from inside a line's
 * turn, so they must not call a keeper. */
struct bxc_keeper_host {
    struct bxc_upload_options upload;
    uint32_t check_ms; /* between two questions about a card's status */
    struct bxc_upload_queue queue;

    /* False if this computer's clock is not fit to set a card's by. */
    bool (*local_time)(void *context, struct bxc_moment *moment);
    void (*log)(void *context, struct bxc_keeper *keeper, enum bxc_log_level level,
                const char *message);
    void (*changed)(void *context, struct bxc_keeper *keeper); /* its state has */
    void (*wake)(void *context, struct bxc_keeper *keeper);    /* it should be asked again */
    void (*settled)(void *context, struct bxc_settings_change *change); /* it has its outcome */
    void *context;
};

struct bxc_keeper_feed {
    struct bxc_live_sign *live; /* the edition's */

    /* The one before a reload, which may yet hear an answer. It hands over at the next turn. */
    struct bxc_live_sign *retiring;
    struct bxc_edition *retiring_edition;

    bool wipes;     /* every area on the card is to be deleted */
    bool estranged; /* what the live task knows of the card no longer holds */
    bool ended;     /* the card has the last values */
    uint64_t not_before_ms;
    uint64_t warned_ms; /* when its allowance of warnings is whole again */
};

struct bxc_keeper_watch {
    struct bxc_inquiry inquiry;
    uint64_t next_ms;
    bool pinging;          /* in place of a status that the card lacks */
    int power, brightness; /* see struct bxc_sign_status */
    char barcode[BXC_BARCODE_SIZE + 1];
    int program_count; /* since the files were last checked; -1 if the card has not said */

    struct bxc_buffer notices; /* for each, a byte for its kind, its message and a NUL */
    unsigned notice_kinds;     /* a bit for each */
};

struct bxc_keeper_clock {
    bool wrong;
    uint8_t support;  /* enum bxc_support, for setting it */
    bool known;       /* it has been set since the card was last away */
    int64_t offset_s; /* of local time from now_ms, when it was set */
    uint64_t set_ms;
    unsigned set_count; /* since it last stayed right for long */
};

enum bxc_file_need {
    BXC_NEED_NOTHING,
    BXC_NEED_LOOK, /* which is no news unless it finds something */
    BXC_NEED_UPLOAD,
};

struct bxc_keeper_files {
    /* What the card has acknowledged, in the keeper's edition. A file with no bytes is one of ours
     * whose content is not known. */
    struct bxc_file *held;
    size_t held_count;
    bool checked;    /* since the card was last away */
    bool doubtful;   /* the card cannot confirm them, so an upload would write them again */
    bool overridden; /* a command has changed them, and they are left so until a reload */

    enum bxc_file_need need;
    uint64_t due_ms, audit_ms;
    struct bxc_error failure;
    struct bxc_upload_ticket ticket;
    struct bxc_name pruned; /* the program that is being deleted */
    uint8_t delete_support; /* enum bxc_support */

    struct bxc_upload *upload; /* only while it runs */
    struct bxc_edition *upload_edition;
    const struct bxc_portion *upload_portion;
    bool writing, outdated;
    bool dropped_meanwhile; /* the link has */
    bool unanswered;        /* its latest request */
    unsigned silence_count; /* of uploads in a row that have ended so */

    unsigned write_count; /* of uploads that wrote, since the files last stayed right for long */
    uint64_t written_ms;  /* when the last of them ended */
    uint64_t rested_ms;   /* no other may write before this */
    unsigned drop_count;  /* of the link, since the last write or a long calm */
    uint64_t dropped_ms;
};

struct bxc_keeper {
    struct bxc_task task;
    struct bxc_keeper_host *host;
    struct bxc_edition *edition;
    const struct bxc_member *member; /* these two are the edition's */
    struct bxc_portion *portion;

    enum bxc_sign_state state;
    enum { BXC_CARD_UNMET, BXC_CARD_THERE, BXC_CARD_AWAY } presence;
    struct bxc_error absence;      /* why it is away */
    uint64_t seen_ms;              /* of its latest answer, or BXC_NEVER */
    struct bxc_sign_counts counts; /* other than the line's */

    const struct bxc_duty *asker; /* whose request is the latest */
    uint64_t now_ms;              /* when that was asked */
    const struct bxc_duty *last_heard;
    uint64_t lost_ms, next_ping_ms;
    unsigned drops;
    bool catching_up;  /* it has not been idle since its files were sent */
    bool perhaps_dark; /* the card may still be waiting for "end files" */
    bool nudged;       /* it has been sent that for being busy, and has not answered since */
    bool leaving;
    unsigned guest_count;
    struct bxc_settings_change *changes; /* oldest first */
    bool power_changed;                  /* for the first of those */

    struct bxc_keeper_feed feed;
    struct bxc_keeper_watch watch;
    struct bxc_keeper_clock clock;
    struct bxc_keeper_files files;
};

/* Starts to keep the card of the edition's sign number `index`, and holds the edition. The keeper
 * must not move in memory. */
void bxc_keeper_init(struct bxc_keeper *keeper, struct bxc_keeper_host *host,
                     struct bxc_edition *edition, size_t index);

/* Changes of settings that still wait are settled as failures. */
void bxc_keeper_clear(struct bxc_keeper *keeper);

/* The keeper that a task is, or null if it is some other kind. */
struct bxc_keeper *bxc_keeper_of(struct bxc_task *task);

/* After any of the calls below, have the task asked again. */

/* Moves to a newer edition, in which the same card is sign number `index`. Gives whether its files
 * differ. A keeper that has failed tries again at once either way. */
bool bxc_keeper_renew(struct bxc_keeper *keeper, struct bxc_adoption *adoption, size_t index);

/* Cancelling the task has it end once any upload has turned back and lit the screen, and the card
 * has the last values. This does the same but for the values: with `wipes` the live areas are taken
 * off, and otherwise they are left as they are. */
void bxc_keeper_abandon(struct bxc_keeper *keeper, bool wipes);

/* There is word that the card has come or gone, so it is asked without waiting for its turn. */
void bxc_keeper_look_now(struct bxc_keeper *keeper);

/* See bxc_server_change_settings(). */
enum bxc_status bxc_keeper_change_settings(struct bxc_keeper *keeper,
                                           struct bxc_settings_change *change,
                                           struct bxc_error *error);

/* Settles those that still wait, as failures. Only once the task is off its line. */
void bxc_keeper_refuse_changes(struct bxc_keeper *keeper);

/* For the coming and going of a struct bxc_guest. */
void bxc_keeper_lend(struct bxc_keeper *keeper);
void bxc_keeper_take_back(struct bxc_keeper *keeper, bool files_changed);

/* A guest has left the files half written, so the source's are to be put back. */
void bxc_keeper_mend_files(struct bxc_keeper *keeper);

/* A guest has gone, and may have changed the card's settings, or even its live areas. */
void bxc_keeper_note_visit(struct bxc_keeper *keeper, bool areas_changed);

/* The live task that knows what the card has accepted. */
struct bxc_live_sign *bxc_keeper_live(const struct bxc_keeper *keeper);

/* Why it is offline or has failed; otherwise null. */
const char *bxc_keeper_trouble(const struct bxc_keeper *keeper);

/* See bxc_server_sign_notice(). */
bool bxc_keeper_notice(const struct bxc_keeper *keeper, size_t index,
                       struct bxc_sign_notice *notice);

#endif
