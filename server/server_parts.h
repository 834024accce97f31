/* What the files of a server share. */
#ifndef BXC_SERVER_SERVER_PARTS_H
#define BXC_SERVER_SERVER_PARTS_H

#include "fleet/dial_in/acceptor.h"
#include "fleet/input/inputs.h"
#include "server/guests.h"
#include "server/keeper.h"
#include "server/worker.h"

enum { BXC_SIGN_EVENTS = 16 };

/* One card. It outlasts reloads for as long as the fleet has its line and address, under any name.
 */
struct bxc_server_sign {
    struct bxc_keeper keeper; /* first, so that a keeper or its task leads here */
    struct bxc_job job;
    struct bxc_server *server;
    struct bxc_server_sign *next, **link; /* among all, with those that are still leaving */
    struct bxc_guest *guests;
    bool ended; /* its keeper has */

    struct bxc_sign_event events[BXC_SIGN_EVENTS]; /* a ring; it owns the messages */
    size_t event_count;                            /* ever */
};

/* Apart from the server, since its memory must last until the loop has closed it. */
struct bxc_server_timer {
    uv_timer_t handle;
    struct bxc_server *server;
};

struct bxc_server {
    uv_loop_t *loop;
    struct bxc_server_options options;
    struct bxc_edition *edition; /* the one in force */
    struct bxc_keeper_host host;
    struct bxc_runner *runner;
    struct bxc_server_sign *signs;
    size_t sign_count; /* of those */
    size_t guest_count;
    struct bxc_feed_sink sink;
    struct bxc_inputs *inputs;
    struct bxc_acceptor *acceptor;   /* or null */
    struct bxc_saver *saver;         /* or null */
    struct bxc_publisher *publisher; /* or null */
    struct bxc_server_counts counts;

    struct bxc_error zone_error; /* why TZ cannot be used */
    bool clock_unfit;

    struct bxc_server_timer *timer;      /* for the next two */
    struct bxc_settings_change *settled; /* whose `done` is due */
    void (*stopped)(void *context);      /* set while it is stopping */
    bool stopping;
    uint64_t stop_ms;

    struct bxc_worker *reader;
    struct bxc_edition *reading;        /* the reader's, while it is busy */
    struct bxc_reload *served, *queued; /* by that reading, and by the next */
    bool rereads;
};

/* `sign` may be null. */
BXC_PRINTF(4)
void bxc_server_log(struct bxc_server *server, struct bxc_server_sign *sign,
                    enum bxc_log_level level, const char *format, ...);

/* ---- sign.c */

/* Null when memory runs out. It is not yet one of the server's. */
struct bxc_server_sign *bxc_server_sign_new(void);

/* Has a new sign keep the card of sign number `index` in the edition in force. */
void bxc_server_sign_start(struct bxc_server_sign *sign, struct bxc_server *server, size_t index);

/* Of one that has started. */
void bxc_server_sign_free(struct bxc_server_sign *sign);

void bxc_server_sign_add_event(struct bxc_server_sign *sign, enum bxc_log_level level,
                               const char *message);

/* With --cover, which is the card's display mode 1, any live area takes the program's place. */
void bxc_server_cover_program(const struct bxc_server *server, struct bxc_scene *scene);

/* ---- guests.c */

void bxc_server_sign_evict_guests(struct bxc_server_sign *sign);

/* ---- reload.c */

enum bxc_status bxc_server_open_reader(struct bxc_server *server, struct bxc_error *error);

/* Those who still wait are told that the server is stopping. */
void bxc_server_close_reader(struct bxc_server *server);

/* Shows what reading the edition found, and gives why it cannot be used. It may be null. */
enum bxc_status bxc_server_review(struct bxc_server *server, const struct bxc_edition *edition,
                                  struct bxc_error *error);

/* Tells the acceptor which ids are the fleet's, unless a removed sign has yet to be left in order:
 * that would cut its card off. */
void bxc_server_expect_cards(struct bxc_server *server);

/* Puts the edition in force in place of any other, or else changes nothing, and holds it. */
enum bxc_status bxc_server_install(struct bxc_server *server, struct bxc_edition *edition,
                                   struct bxc_reload_outcome *outcome);

/* Reviews and installs an edition that has been read, and counts that as a reload. */
void bxc_server_take_edition(struct bxc_server *server, struct bxc_edition *edition,
                             struct bxc_reload_outcome *outcome);

#endif
