#include "simulator/bus.h"

static bool is_last_block(const struct bxc_frame *frame)
{
    struct bxc_message request;
    struct bxc_error ignored;

    return bxc_message_decode(frame->data, false, &request, &ignored) == BXC_OK &&
           request.command == BXC_CMD_WRITE_BLOCK && !request.is_reply && request.block.last;
}

static struct bxc_card *first_addressed(const struct bxc_bus *bus, const struct bxc_frame *frame)
{
    for (size_t i = 0; i < bus->count; i++) {
        if (bxc_card_addressed(&bus->cards[i], frame))
            return &bus->cards[i];
    }
    return nullptr;
}

/* Flips one bit between the start bytes and the end, which a CRC always shows. */
static void damage(struct bxc_buffer *answer, struct bxc_random *random)
{
    const size_t first = BXC_FRAME_START_COUNT + 1;

    if (answer->size <= first + 1)
        return;

    size_t at = first + bxc_random_below(random, (uint32_t)(answer->size - first - 1));
    uint8_t bit = (uint8_t)(1U << bxc_random_below(random, 8));

    /* One of the header's bytes says "no checksum" if it is 2. Every other flip is caught. */
    answer->data[at] ^= (answer->data[at] ^ bit) == BXC_CHECK_NONE ? 0x80 : bit;
}

static void repeat(struct bxc_buffer *answer)
{
    size_t size = answer->size;

    for (size_t i = 0; i < size; i++)
        bxc_put_u8(answer, answer->data[i]);
}

static void offer(struct bxc_bus *bus, const struct bxc_received *received, bool busy,
                  uint64_t now_ms, struct bxc_buffer *answer)
{
    size_t first_size = 0;
    bool collided = false;

    for (struct bxc_card *card = bus->cards; card < bus->cards + bus->count; card++) {
        bool was_busy = card->busy;

        card->busy |= busy;
        bxc_card_hear(card, received, now_ms, answer);
        card->busy = was_busy;
        if (first_size == 0) {
            first_size = answer->size;
        } else if (answer->size > first_size) {
            bxc_card_log(card, "warning: answered at the same time as another card");
            bxc_buffer_truncate(answer, first_size);
            collided = true;
        }
    }
    if (collided)
        answer->data[first_size / 2] ^= 0x80;
}

static void spoil_answer(struct bxc_bus *bus, struct bxc_reaction *reaction,
                         struct bxc_buffer *answer)
{
    if (reaction->cut || reaction->fault == BXC_FAULT_LOST_REPLY ||
        reaction->fault == BXC_FAULT_LOST_LAST_REPLY)
        bxc_buffer_truncate(answer, 0);
    else if (reaction->fault == BXC_FAULT_LATE_REPLY)
        reaction->delay_ms = bus->faults.late_ms;
    else if (reaction->fault == BXC_FAULT_DOUBLED_REPLY)
        repeat(answer);
    else if (reaction->fault == BXC_FAULT_DAMAGED_REPLY)
        damage(answer, &bus->faults.random);
}

struct bxc_reaction bxc_bus_hear(struct bxc_bus *bus, const struct bxc_received *received,
                                 uint64_t now_ms, struct bxc_buffer *answer)
{
    struct bxc_card *card = first_addressed(bus, &received->frame);
    struct bxc_reaction reaction = {};

    bxc_buffer_truncate(answer, 0);
    if (card == nullptr)
        return reaction;
    reaction.fault = bxc_faults_draw(&bus->faults, is_last_block(&received->frame));
    if (reaction.fault != BXC_FAULT_NONE) {
        bus->fault_count++;
        bxc_card_log(card, "fault: %s", bxc_word_name(bxc_fault_words, (int)reaction.fault));
    }
    if (reaction.fault == BXC_FAULT_RESTART)
        bxc_card_restart(card, now_ms);

    bool drops = reaction.fault == BXC_FAULT_CUT || reaction.fault == BXC_FAULT_RESTART;
    bool dropped_first = drops && bxc_random_below(&bus->faults.random, 2) == 0;

    reaction.cut = dropped_first || reaction.fault == BXC_FAULT_CUT;
    if (!dropped_first && reaction.fault != BXC_FAULT_LOST_REQUEST)
        offer(bus, received, reaction.fault == BXC_FAULT_BUSY, now_ms, answer);
    spoil_answer(bus, &reaction, answer);
    reaction.delay_ms += answer->size > 0 ? card->delay_ms : 0;
    return reaction;
}
