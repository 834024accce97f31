/* Whose turn it is to have its files checked and sent.
 *
 * Only so many uploads run at once, which bounds their memory and the load on a site's network.
 * Only one runs on a line: two would each keep a screen dark for twice as long. */
#ifndef BXC_SERVER_UPLOAD_QUEUE_H
#define BXC_SERVER_UPLOAD_QUEUE_H

#include <stddef.h>

#include "fleet/fleet.h"

/* One sign's place. Set `member` and zero the rest. */
struct bxc_upload_ticket {
    const struct bxc_member *member;
    enum { BXC_TICKET_UNUSED, BXC_TICKET_WAITING, BXC_TICKET_ADMITTED } state;
    struct bxc_upload_ticket *next, *previous;
};

struct bxc_ticket_list {
    struct bxc_upload_ticket *first, *last;
    size_t count;
};

/* Set `most_count` and zero the rest. */
struct bxc_upload_queue {
    size_t most_count;
    struct bxc_ticket_list admitted, waiting;
};

/* Joins the queue unless the ticket is in it, and gives whether its turn has come. */
bool bxc_upload_queue_join(struct bxc_upload_queue *queue, struct bxc_upload_ticket *ticket);

/* Takes the ticket out, if it is in. Gives the one that is admitted in its place, or null. */
struct bxc_upload_ticket *bxc_upload_queue_leave(struct bxc_upload_queue *queue,
                                                 struct bxc_upload_ticket *ticket);

#endif
