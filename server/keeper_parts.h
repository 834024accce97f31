/* What the files of a keeper share. */
#ifndef BXC_SERVER_KEEPER_PARTS_H
#define BXC_SERVER_KEEPER_PARTS_H

#include "server/keeper.h"

enum { BXC_SECOND_MS = 1000, BXC_MINUTE_MS = 60 * BXC_SECOND_MS, BXC_HOUR_MS = 60 * BXC_MINUTE_MS };

#define BXC_KEEPER_OVERRIDDEN_WORDS \
    N_("a command has changed the card's files; a reload puts back those of the source")

/* How long the feed waits for a card's files to be checked. They are usually found in order sooner,
 * and areas that call pictures then need not be taken off and put back. */
enum { BXC_FEED_GRACE_MS = 2 * BXC_SECOND_MS };

/* Like a task's calls, with two differences. A duty never ends: BXC_TASK_ENDS says that something
 * has changed, and every duty should be asked anew. And it is the keeper that decides whether a
 * miss means that the card is away; `miss` may be null. */
struct bxc_duty {
    enum bxc_task_move (*ask)(struct bxc_keeper *keeper, struct bxc_request *request);
    bool (*hear)(struct bxc_keeper *keeper, const struct bxc_message *reply);
    void (*miss)(struct bxc_keeper *keeper, const struct bxc_error *why);
};

extern const struct bxc_duty bxc_wiping_duty, bxc_pruning_duty, bxc_feed_duty, bxc_status_duty,
    bxc_clock_duty, bxc_files_duty;

/* For `return bxc_wait_until(...)`. */
enum bxc_task_move bxc_wait_until(struct bxc_request *request, uint64_t wake_ms);

/* `first_ms`, doubled for each time after the first, up to `most_ms`; 0 for a count of 0. */
uint64_t bxc_doubling_ms(uint64_t first_ms, unsigned count, uint64_t most_ms);

BXC_PRINTF(3)
void bxc_keeper_log(struct bxc_keeper *keeper, enum bxc_log_level level, const char *format, ...);

/* Whether it may start something that can wait: no upload runs, nobody else is using the card, and
 * the keeper is not leaving. */
bool bxc_keeper_is_free(const struct bxc_keeper *keeper);

/* What a line has learnt of a card may be of another card by now, or a wrong guess made during a
 * fault, which a command would forget as it ended and a server would keep for months. */
void bxc_keeper_forget_profile(struct bxc_keeper *keeper);

/* Logs its state and tells the host, if that has changed. */
void bxc_keeper_announce(struct bxc_keeper *keeper);

void bxc_keeper_lose_card(struct bxc_keeper *keeper, const struct bxc_error *why);

/* ---- keeper_feed.c */

/* Takes up the live task of the keeper's edition. `older` is the edition before it, or null. */
void bxc_keeper_feed_renew(struct bxc_keeper *keeper, struct bxc_edition *older);

/* Completes that. Only while no request is in flight. */
void bxc_keeper_feed_hand_over(struct bxc_keeper *keeper);

void bxc_keeper_feed_abandon(struct bxc_keeper *keeper, bool wipes);

/* ---- keeper_files.c */

/* These tell of what may have changed the card's files: it has come back, its link has dropped, it
 * has shown plainly that they are others, or it is another card. */
void bxc_keeper_files_returned(struct bxc_keeper *keeper);
void bxc_keeper_files_dropped(struct bxc_keeper *keeper);
void bxc_keeper_files_disturbed(struct bxc_keeper *keeper);
void bxc_keeper_files_swapped(struct bxc_keeper *keeper);

/* `older` is the portion that the keeper had. Gives whether the files differ. */
bool bxc_keeper_files_renew(struct bxc_keeper *keeper, const struct bxc_portion *older,
                            struct bxc_adoption *adoption);

/* Gives up its place in the queue, unless an upload runs. */
void bxc_keeper_files_step_aside(struct bxc_keeper *keeper);
void bxc_keeper_files_clear(struct bxc_keeper *keeper);

/* ---- keeper_held.c */

struct bxc_files bxc_keeper_held(const struct bxc_keeper *keeper);

/* Whether the list has a file of that name, with the same bytes. */
bool bxc_file_is_among(const struct bxc_file *file, struct bxc_files files);

/* Takes in what the upload that is running has found and done so far. */
void bxc_keeper_note_held(struct bxc_keeper *keeper);

/* Whether the card is known to hold each of the portion's files of that kind. */
bool bxc_keeper_holds(const struct bxc_keeper *keeper, enum bxc_file_kind kind);

#endif
