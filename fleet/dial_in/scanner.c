#include "fleet/dial_in/scanner.h"

#include <string.h>

enum {
    /* The vendor's SDK takes a heartbeat only if this many bytes precede it in the frame's data.
     * That is most likely its mistake, but a card may have been made to suit it. */
    HEARTBEAT_SHIFT = 15,
    LONGEST_FRAME_BYTES = 2 * BXC_FRAME_MAX_SIZE + BXC_FRAME_OVERHEAD, /* with every byte escaped */
};

void bxc_dial_scanner_clear(struct bxc_dial_scanner *scanner)
{
    bxc_deframer_clear(&scanner->deframer);
    bxc_buffer_clear(&scanner->frame);
}

static bool name(struct bxc_dial_scanner *scanner, enum bxc_dialled_kind kind, const char *id,
                 struct bxc_dialled *found)
{
    size_t size = strlen(id);

    while (size > 0 && id[size - 1] == ' ')
        size--;
    *found = (struct bxc_dialled){.kind = kind};
    memcpy(found->id, id, size);
    scanner->stage = BXC_DIAL_NAMED;
    return true;
}

bool bxc_dial_scanner_pause(struct bxc_dial_scanner *scanner, struct bxc_dialled *found)
{
    return scanner->stage == BXC_DIAL_NAMING &&
           name(scanner, BXC_DIALLED_LOGIN, scanner->id, found);
}

/* ---- Outside frames */

static bool take_id_byte(struct bxc_dial_scanner *scanner, struct bxc_bytes *input,
                         struct bxc_dialled *found)
{
    uint8_t byte = input->data[0];
    size_t size = strlen(scanner->id);

    if (byte == '\0' || byte == '\r' || byte == '\n' || byte == BXC_FRAME_START)
        return bxc_dial_scanner_pause(scanner, found);
    *input = bxc_bytes_from(*input, 1);
    scanner->id[size] = (char)byte;
    return size + 1 == BXC_MODEM_ID_SIZE && bxc_dial_scanner_pause(scanner, found);
}

/* Once it has a name, "tel" is more likely the middle of a frame that has lost its start. */
static bool take_loose_byte(struct bxc_dial_scanner *scanner, struct bxc_bytes *input,
                            struct bxc_dialled *found)
{
    char *word = scanner->word;

    memmove(word, word + 1, sizeof scanner->word - 1);
    word[sizeof scanner->word - 1] = (char)input->data[0];
    *input = bxc_bytes_from(*input, 1);
    if (scanner->stage == BXC_DIAL_NAMELESS &&
        memcmp(word, BXC_MODEM_LOGIN, sizeof scanner->word) == 0)
        scanner->stage = BXC_DIAL_NAMING;
    *found = (struct bxc_dialled){.kind = BXC_DIALLED_KEEP_ALIVE};
    return memcmp(word, BXC_MODEM_KEEP_ALIVE, sizeof scanner->word) == 0;
}

/* ---- Frames */

static bool read_heartbeat(struct bxc_bytes data, struct bxc_message *message)
{
    struct bxc_error ignored;

    return bxc_message_decode(data, true, message, &ignored) == BXC_OK &&
           message->command == BXC_CMD_DISCOVER && message->is_reply && !message->bare;
}

/* A file that is being read back may hold anything, so only a frame that is no known reply is
 * searched for a shifted heartbeat. */
static bool is_heartbeat(const struct bxc_received *received, struct bxc_message *message)
{
    struct bxc_bytes data = received->frame.data;

    return received->fault == BXC_FRAME_SOUND &&
           (read_heartbeat(data, message) ||
            (message->command == BXC_CMD_UNKNOWN &&
             read_heartbeat(bxc_bytes_from(data, HEARTBEAT_SHIFT), message)));
}

static bool take_frame_bytes(struct bxc_dial_scanner *scanner, struct bxc_bytes *input,
                             struct bxc_dialled *found)
{
    struct bxc_buffer *frame = &scanner->frame;
    struct bxc_bytes before = *input;
    struct bxc_received received;
    struct bxc_message message;

    if (scanner->deframer.line_size == 0) {
        bxc_buffer_truncate(frame, 0);
        frame->failed = false;
        memset(scanner->word, 0, sizeof scanner->word);
    }

    bool whole = bxc_deframer_next(&scanner->deframer, input, &received);
    bxc_put_bytes(frame, bxc_bytes_slice(before, 0,
                                         BXC_MIN(before.size - input->size,
                                                 LONGEST_FRAME_BYTES - frame->size)));
    if (!whole || received.fault == BXC_FRAME_CUT || received.line_size > frame->size)
        return false;
    if (is_heartbeat(&received, &message))
        return name(scanner, BXC_DIALLED_HEARTBEAT, message.heartbeat.network_id, found);
    *found = (struct bxc_dialled){BXC_DIALLED_FRAME, .frame = bxc_buffer_bytes(frame)};
    return true;
}

bool bxc_dial_scanner_next(struct bxc_dial_scanner *scanner, struct bxc_bytes *input,
                           struct bxc_dialled *found)
{
    bool whole = false;

    while (input->size > 0 && !whole) {
        if (scanner->stage == BXC_DIAL_NAMING)
            whole = take_id_byte(scanner, input, found);
        else if (scanner->deframer.line_size > 0 || input->data[0] == BXC_FRAME_START)
            whole = take_frame_bytes(scanner, input, found);
        else
            whole = take_loose_byte(scanner, input, found);
    }
    return whole;
}
