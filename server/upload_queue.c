#include "server/upload_queue.h"

#include <string.h>

static void append(struct bxc_ticket_list *list, struct bxc_upload_ticket *ticket)
{
    ticket->previous = list->last;
    ticket->next = nullptr;
    *(list->last != nullptr ? &list->last->next : &list->first) = ticket;
    list->last = ticket;
    list->count++;
}

static void take_out(struct bxc_ticket_list *list, struct bxc_upload_ticket *ticket)
{
    *(ticket->previous != nullptr ? &ticket->previous->next : &list->first) = ticket->next;
    *(ticket->next != nullptr ? &ticket->next->previous : &list->last) = ticket->previous;
    list->count--;
}

static bool has_room_for(const struct bxc_upload_queue *queue,
                         const struct bxc_upload_ticket *ticket)
{
    if (queue->admitted.count >= queue->most_count)
        return false;
    for (const struct bxc_upload_ticket *other = queue->admitted.first; other;
         other = other->next) {
        if (strcmp(other->member->line_key, ticket->member->line_key) == 0)
            return false;
    }
    return true;
}

static void admit(struct bxc_upload_queue *queue, struct bxc_upload_ticket *ticket)
{
    ticket->state = BXC_TICKET_ADMITTED;
    append(&queue->admitted, ticket);
}

bool bxc_upload_queue_join(struct bxc_upload_queue *queue, struct bxc_upload_ticket *ticket)
{
    if (ticket->state == BXC_TICKET_UNUSED && has_room_for(queue, ticket)) {
        admit(queue, ticket);
    } else if (ticket->state == BXC_TICKET_UNUSED) {
        ticket->state = BXC_TICKET_WAITING;
        append(&queue->waiting, ticket);
    }
    return ticket->state == BXC_TICKET_ADMITTED;
}

struct bxc_upload_ticket *bxc_upload_queue_leave(struct bxc_upload_queue *queue,
                                                 struct bxc_upload_ticket *ticket)
{
    bool was_admitted = ticket->state == BXC_TICKET_ADMITTED;

    if (ticket->state != BXC_TICKET_UNUSED)
        take_out(was_admitted ? &queue->admitted : &queue->waiting, ticket);
    ticket->state = BXC_TICKET_UNUSED;

    struct bxc_upload_ticket *next = was_admitted ? queue->waiting.first : nullptr;
    while (next != nullptr && !has_room_for(queue, next))
        next = next->next;
    if (next != nullptr) {
        take_out(&queue->waiting, next);
        admit(queue, next);
    }
    return next;
}
