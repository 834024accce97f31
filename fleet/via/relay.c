#include "fleet/via/relay.h"

#include "base/reader.h"

enum { SHORTEST_WAIT_MS = 500 }; /* or the line would speak over the card's answer */

static bool writes_files(enum bxc_command command)
{
    return command == BXC_CMD_BEGIN_FILES || command == BXC_CMD_START_WRITE ||
           command == BXC_CMD_WRITE_BLOCK || command == BXC_CMD_DELETE ||
           command == BXC_CMD_FORMAT || command == BXC_CMD_RESET;
}

static bool uses_files(enum bxc_command command)
{
    return writes_files(command) || command == BXC_CMD_END_FILES || command == BXC_CMD_FILE_INFO ||
           command == BXC_CMD_READ_FILE;
}

static void note_effects(struct bxc_relay_effects *effects, const struct bxc_message *request)
{
    enum bxc_command command = request->command;

    effects->changed_files |= writes_files(command);
    effects->changed_areas |= command == BXC_CMD_LIVE || command == BXC_CMD_CLEAR;
    if (command == BXC_CMD_BEGIN_FILES || command == BXC_CMD_END_FILES)
        effects->in_batch = command == BXC_CMD_BEGIN_FILES;
    else if (writes_files(command))
        effects->in_file = command == BXC_CMD_START_WRITE ||
                           (command == BXC_CMD_WRITE_BLOCK && !request->block.last);
}

static void settle(struct bxc_relay *relay, enum bxc_via_kind kind, const char *words)
{
    relay->offered = false;
    relay->tell(relay, (struct bxc_via_message){(uint8_t)kind, bxc_bytes_of(words)});
}

void bxc_relay_put_back(struct bxc_relay *relay)
{
    settle(relay, BXC_VIA_PUT_BACK, "");
}

bool bxc_relay_take(struct bxc_relay *relay, struct bxc_via_message message)
{
    struct bxc_reader reader = bxc_reader_of(message.body);
    struct bxc_received received;
    struct bxc_error error;

    if (message.kind != BXC_VIA_FRAME || relay->offered)
        return false;
    relay->wait_ms = bxc_take_le32(&reader);

    struct bxc_bytes bytes = bxc_take_rest(&reader);
    if (!bxc_deframer_next(&relay->deframer, &bytes, &received) || bytes.size > 0 ||
        received.fault != BXC_FRAME_SOUND)
        return false;
    relay->frame = received.frame;
    relay->offered = true;
    if (bxc_message_decode(relay->frame.data, false, &relay->request, &error) != BXC_OK)
        settle(relay, BXC_VIA_REFUSED, error.message);
    return true;
}

/* ---- The task */

static const struct bxc_task_type yielding, unyielding;

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_relay *relay = (struct bxc_relay *)task;
    enum bxc_command command = relay->request.command;

    if (relay->offered &&
        (relay->frame.destination != request->address || request->address == BXC_ADDRESS_SILENT))
        settle(relay, BXC_VIA_REFUSED,
               _("the server passes on only what is addressed to this sign's own card"));
    if (!relay->offered || (uses_files(command) && !relay->reserve(relay)))
        return BXC_TASK_WAITS;

    /* As an upload of our own does, it keeps the line while its screen may be dark. */
    bool writing = writes_files(command) || relay->effects.in_file || relay->effects.in_batch;
    task->type = writing ? &unyielding : &yielding;
    request->relayed = &relay->frame;
    request->relayed_wait_ms = BXC_MAX(relay->wait_ms, SHORTEST_WAIT_MS);
    return bxc_ask(request, relay->request);
}

static void sent(struct bxc_task *task)
{
    struct bxc_relay *relay = (struct bxc_relay *)task;

    note_effects(&relay->effects, &relay->request);
    settle(relay, BXC_VIA_SENT, "");
    relay->flying = true;
}

static void overhear(struct bxc_task *task, struct bxc_bytes bytes)
{
    struct bxc_relay *relay = (struct bxc_relay *)task;

    relay->tell(relay, (struct bxc_via_message){BXC_VIA_HEARD, bytes});
}

/* The command has had the reply already, as bytes. */
static bool hear(struct bxc_task *task, const struct bxc_message *)
{
    ((struct bxc_relay *)task)->flying = false;
    return true;
}

/* The command sees for itself that a frame got no answer, but not that the line cannot be opened.
 */
static void miss(struct bxc_task *task, const struct bxc_error *why)
{
    struct bxc_relay *relay = (struct bxc_relay *)task;

    if (relay->offered && !relay->flying)
        settle(relay, BXC_VIA_REFUSED, why->message);
    relay->flying = false;
}

static const struct bxc_task_type yielding = {ask, hear, miss, .yields = true, sent, overhear};
static const struct bxc_task_type unyielding = {ask, hear, miss, .sent = sent, overhear};

void bxc_relay_init(struct bxc_relay *relay, bxc_relay_tell_fn *tell, bxc_relay_reserve_fn *reserve)
{
    *relay = (struct bxc_relay){.task.type = &yielding, .tell = tell, .reserve = reserve};
}

void bxc_relay_clear(struct bxc_relay *relay)
{
    bxc_deframer_clear(&relay->deframer);
}
