#include "formats/explain/capture_report.h"

#include <string.h>

#include "formats/explain/describe.h"
#include "formats/explain/mend.h"
#include "formats/explain/message_report.h"
#include "formats/explain/oddities.h"

enum { SHOWN_BYTES = 32, ANSWER_OFFSET = 2, LIVE_RESERVED_OFFSET = 4 };

/* A file on its way to or from one card. */
struct bxc_carried_file {
    struct bxc_carried_file *older;
    uint32_t key[2]; /* the stream; the frame's two addresses */
    struct bxc_name name;
    struct bxc_buffer bytes;
    bool shown; /* so a last block that is sent again needs no remark */
};

/* One piece being described. */
struct entry {
    struct bxc_explainer *explainer;
    const struct bxc_piece *piece;
    struct bxc_bytes bytes;
    struct bxc_report *group, *oddities;
    struct bxc_error *error;
};

#define NOTE(entry, ...) bxc_report_format((entry)->oddities, nullptr, __VA_ARGS__)

void bxc_explainer_clear(struct bxc_explainer *explainer)
{
    for (struct bxc_carried_file *transfer = explainer->newest; transfer;
         transfer = transfer->older)
        bxc_buffer_clear(&transfer->bytes);
    bxc_map_clear(&explainer->transfers);
    bxc_arena_clear(&explainer->arena);
    bxc_codec_clear(&explainer->codec);
    explainer->newest = nullptr;
}

static struct bxc_carried_file *transfer_for(const struct entry *entry,
                                             const struct bxc_frame *frame)
{
    struct bxc_explainer *explainer = entry->explainer;
    const uint32_t key[] = {entry->piece->stream,
                            (uint32_t)frame->source << 16 | frame->destination};
    struct bxc_carried_file *transfer =
        bxc_map_get(&explainer->transfers, (struct bxc_bytes){(const uint8_t *)key, sizeof key});

    if (transfer != nullptr)
        return transfer;
    transfer = bxc_arena_alloc(&explainer->arena, 1, sizeof *transfer);
    if (transfer == nullptr)
        return nullptr;
    *transfer = (struct bxc_carried_file){explainer->newest, .key = {key[0], key[1]}};
    explainer->newest = transfer;

    struct bxc_bytes kept = {(const uint8_t *)transfer->key, sizeof key};
    return bxc_map_put(&explainer->transfers, kept, transfer) ? transfer : nullptr;
}

/* False if blocks before this one are missing. One that is sent again overwrites itself. */
static bool place_block(struct bxc_carried_file *transfer, const struct bxc_block *block)
{
    struct bxc_buffer *file = &transfer->bytes;

    if (block->offset == 0 || !bxc_name_equal(transfer->name, block->name)) {
        bxc_buffer_truncate(file, 0);
        transfer->name = block->name;
        transfer->shown = false;
    }
    if (block->offset > file->size)
        return false;
    if (!block->last && block->bytes.size > 0 && block->bytes.size <= file->size - block->offset) {
        memcpy(file->data + block->offset, block->bytes.data, block->bytes.size);
    } else {
        bxc_buffer_truncate(file, block->offset);
        bxc_put_bytes(file, block->bytes);
    }
    return true;
}

static enum bxc_status follow_block(const struct entry *entry, const struct bxc_frame *frame,
                                    const struct bxc_block *block)
{
    struct bxc_carried_file *transfer = transfer_for(entry, frame);

    if (transfer == nullptr)
        return BXC_NO_MEMORY(entry->error);

    bool placed = place_block(transfer, block);
    BXC_TRY(bxc_buffer_check(&transfer->bytes, entry->error));
    if (block->last && !placed && !transfer->shown)
        NOTE(entry, "the file cannot be shown: the capture lacks its block at offset %zu",
             transfer->bytes.size);
    if (!block->last || !placed)
        return BXC_OK;

    enum bxc_status status =
        bxc_file_describe(bxc_buffer_bytes(&transfer->bytes), &entry->explainer->codec,
                          bxc_report_group(entry->group, "file"), entry->error);
    bxc_buffer_clear(&transfer->bytes);
    transfer->shown = true;
    return status == BXC_OK ? BXC_OK : bxc_error_prefix(entry->error, "%s", block->name.text);
}

static void note_bytes(const struct entry *entry, const char *what, struct bxc_bytes bytes)
{
    struct bxc_buffer text = {};

    bxc_put_hex(&text, bxc_bytes_slice(bytes, 0, SHOWN_BYTES));
    NOTE(entry, "%s: %s%s", what, bxc_buffer_text(&text), bytes.size > SHOWN_BYTES ? " ..." : "");
    bxc_buffer_clear(&text);
}

static void note_reserved(const struct entry *entry, const char *what, struct bxc_bytes bytes)
{
    for (size_t i = 0; i < bytes.size; i++) {
        if (bytes.data[i] != 0) {
            note_bytes(entry, what, bytes);
            return;
        }
    }
}

static void check_live(const struct entry *entry, struct bxc_bytes data,
                       const struct bxc_live_update *update)
{
    struct bxc_reader list = bxc_reader_of(update->areas);

    note_reserved(entry, _("the command's reserved bytes are not zero"),
                  bxc_bytes_slice(data, LIVE_RESERVED_OFFSET, 1));
    if (update->process_mode > 1)
        NOTE(entry, "process mode %u is not in the protocol document", update->process_mode);
    for (size_t number = 1; bxc_reader_left(&list) > 0 && !list.failed; number++) {
        struct bxc_reader length = list;
        size_t stated = bxc_take_le16(&length);
        struct bxc_area area = bxc_take_live_area(&list);

        if (stated != list.offset - length.offset)
            NOTE(entry, "area %zu: its length says %zu bytes, but its fields take %zu", number,
                 stated, list.offset - length.offset);
        bxc_area_oddities(&area, number, entry->oddities);
    }
}

static void check_message(const struct entry *entry, const struct bxc_frame *frame,
                          const struct bxc_message *message)
{
    uint8_t answer = frame->data.data[ANSWER_OFFSET];
    struct bxc_error range;

    if (!message->is_reply && answer != 1 && answer != 2)
        NOTE(entry, "the response byte is %u, not 1 (answer) or 2 (do not)", answer);
    note_reserved(entry, _("the command's reserved bytes are not zero"), message->reserved);
    if (message->extra.size > 0)
        note_bytes(entry, _("bytes with no known meaning"), message->extra);
    if (message->is_reply || message->command == BXC_CMD_UNKNOWN)
        return;
    if (message->command == BXC_CMD_LIVE)
        check_live(entry, frame->data, &message->live);
    else if (bxc_message_check(message, &range) != BXC_OK)
        NOTE(entry, "%s", range.message);
}

/* Only what differs from the usual header is shown. */
static void describe_header(const struct entry *entry, const struct bxc_frame *frame)
{
    static const struct bxc_word check_words[] = {
        {"sum", BXC_CHECK_SUM}, {"none", BXC_CHECK_NONE}, {}};
    const struct bxc_model *model = bxc_model_of(frame->device_type);
    struct bxc_report *group = entry->group;

    bxc_report_number(group, "source", frame->source);
    bxc_report_number(group, "destination", frame->destination);
    if (model != nullptr)
        bxc_report_text(group, "model", bxc_bytes_of(model->name));
    else if (frame->device_type != BXC_DEVICE_ANY)
        NOTE(entry, "device type %02X is no known model's", frame->device_type);
    if (frame->has_barcode)
        bxc_report_card_text(group, "barcode", &entry->explainer->codec,
                             (struct bxc_bytes){frame->barcode, sizeof frame->barcode});
    if (frame->check_mode != BXC_CHECK_CRC)
        bxc_report_word(group, "check", check_words, frame->check_mode);
    if (frame->display_mode != 0)
        bxc_report_number(group, "display_mode", frame->display_mode);
    if (frame->version != BXC_PROTOCOL_VERSION)
        NOTE(entry, "the protocol version is %u, not %d", frame->version, BXC_PROTOCOL_VERSION);
    note_reserved(entry, _("the header's reserved bytes are not zero"),
                  (struct bxc_bytes){frame->reserved, sizeof frame->reserved});
    if (!bxc_frame_is_reply(frame) &&
        entry->bytes.size > (model != nullptr ? model->buffer_bytes : BXC_6K_BUFFER_BYTES))
        NOTE(entry, "at %zu bytes it is larger than the card's receive buffer", entry->bytes.size);
}

/* What a damaged frame seems to say is shown too, but nothing is built on it. */
static enum bxc_status describe_frame(const struct entry *entry,
                                      const struct bxc_received *received)
{
    const struct bxc_frame *frame = &received->frame;
    struct bxc_report *group = entry->group;
    struct bxc_message message;
    bool is_reply = frame->destination == BXC_ADDRESS_HOST && frame->source == BXC_ADDRESS_HOST
                        ? bxc_frame_reads_as_reply(frame)
                        : bxc_frame_is_reply(frame);
    enum bxc_status status = bxc_message_decode(frame->data, is_reply, &message, entry->error);

    if (frame->data.size <= ANSWER_OFFSET) {
        bxc_report_hex(group, "bytes", bxc_bytes_slice(entry->bytes, 0, SHOWN_BYTES));
        return status;
    }
    bxc_report_format(group, "device", "card");
    bxc_report_format(group, "direction", "%s", message.is_reply ? "reply" : "request");
    bxc_report_format(group, "command", "%s", bxc_command_name(message.command));
    bxc_report_format(group, "code", "%02X %02X", message.group, message.code);
    describe_header(entry, frame);
    if (message.silent)
        bxc_report_flag(group, "answer_wanted", false);
    if (message.error != BXC_ERR_NONE) {
        bxc_report_format(group, "card_error", "%s", bxc_card_error_text(message.error));
        bxc_report_number(group, "card_error_code", message.error);
    }
    bxc_message_describe_fields(&message, &entry->explainer->codec,
                                bxc_report_group(group, "fields"));
    if (status != BXC_OK || received->fault != BXC_FRAME_SOUND)
        return status;
    check_message(entry, frame, &message);
    if (message.command == (message.is_reply ? BXC_CMD_READ_FILE : BXC_CMD_WRITE_BLOCK) &&
        message.error == BXC_ERR_NONE && !message.bare)
        return follow_block(entry, frame, &message.block);
    return BXC_OK;
}

static enum bxc_status describe_delimited(const struct entry *entry)
{
    struct bxc_deframer deframer = {};
    struct bxc_bytes input = entry->bytes;
    struct bxc_bytes next_start = bxc_bytes_of("\xA5"); /* what ended a frame that was cut */
    struct bxc_received received = {.fault = BXC_FRAME_SHORT};
    struct bxc_buffer fault = {};

    if (!bxc_deframer_next(&deframer, &input, &received))
        bxc_deframer_next(&deframer, &next_start, &received);

    enum bxc_status status = describe_frame(entry, &received);
    if (entry->piece->kind == BXC_PIECE_DAMAGED) {
        bxc_put_frame_fault(&fault, &received, entry->bytes, bxc_buffer_bytes(&deframer.body));
        status = BXC_FAIL(entry->error, BXC_BAD_INPUT, "%s", bxc_buffer_text(&fault));
    }
    bxc_buffer_clear(&fault);
    bxc_deframer_clear(&deframer);
    return status;
}

static enum bxc_status report_missing_escape(const struct entry *entry,
                                             const struct bxc_mended *mended)
{
    uint8_t bare = entry->bytes.data[mended->first_bare];
    bool delimiter = bare == BXC_FRAME_START || bare == BXC_FRAME_END;
    struct bxc_buffer corrected = {};

    bxc_frame_encode(&mended->received.frame, &corrected);
    bxc_report_number(entry->group, "missing_escapes", (int64_t)mended->bare_count);
    bxc_report_hex(entry->group, "corrected", bxc_buffer_bytes(&corrected));
    bxc_buffer_clear(&corrected);
    return BXC_FAIL(entry->error, BXC_BAD_INPUT,
                    "missing escape: the %02X at byte %zu must be sent as %02X %02X; read "
                    "unescaped, the frame is sound",
                    bare, mended->first_bare, bare + delimiter, 1 + delimiter);
}

static enum bxc_status describe_mended(const struct entry *entry)
{
    struct bxc_buffer body = {};
    struct bxc_mended mended;
    enum bxc_status status = bxc_frame_mend(entry->bytes, &body, &mended)
                                 ? describe_frame(entry, &mended.received)
                                 : BXC_NO_MEMORY(entry->error);

    if (entry->piece->kind == BXC_PIECE_HEADLESS)
        NOTE(entry, "the capture lacks this frame's start bytes");
    if (status != BXC_SYSTEM_FAILED && mended.bare_count > 0)
        status = report_missing_escape(entry, &mended);
    bxc_buffer_clear(&body);
    return status;
}

enum bxc_status bxc_piece_describe(struct bxc_explainer *explainer, const struct bxc_piece *piece,
                                   struct bxc_report *group, struct bxc_error *error)
{
    static const char *const statuses[BXC_PIECE_KIND_COUNT] = {
        [BXC_PIECE_FRAME] = "sound",           [BXC_PIECE_FOREIGN] = "sound",
        [BXC_PIECE_UNESCAPED] = "unescaped",   [BXC_PIECE_DAMAGED] = "damaged",
        [BXC_PIECE_HEADLESS] = "sound",        [BXC_PIECE_TAIL] = "tail",
        [BXC_PIECE_UNFINISHED] = "unfinished", [BXC_PIECE_STRAY] = "stray",
    };

    if (group == nullptr)
        return BXC_NO_MEMORY(error);

    const struct entry entry = {
        explainer,
        piece,
        bxc_piece_bytes(explainer->dump, piece),
        group,
        bxc_oddities_new(group->arena),
        error,
    };
    const char *link = explainer->dump->streams[piece->stream]->link;
    enum bxc_status status = BXC_OK;

    if (piece->line > 0)
        bxc_report_number(group, "line", piece->line);
    if (link[0] != '\0')
        bxc_report_text(group, "link", bxc_bytes_of(link));
    bxc_report_number(group, "offset_bytes", piece->offset);
    bxc_report_number(group, "size_bytes", piece->size);
    bxc_report_text(group, "status", bxc_bytes_of(statuses[piece->kind]));
    if (piece->kind == BXC_PIECE_FRAME || piece->kind == BXC_PIECE_DAMAGED)
        status = describe_delimited(&entry);
    else if (piece->kind == BXC_PIECE_UNESCAPED || piece->kind == BXC_PIECE_HEADLESS)
        status = describe_mended(&entry);
    else if (piece->kind != BXC_PIECE_FOREIGN)
        bxc_report_hex(group, "bytes", bxc_bytes_slice(entry.bytes, 0, SHOWN_BYTES));
    bxc_report_oddities(group, entry.oddities);
    return status;
}
