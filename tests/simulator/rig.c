#include "tests/simulator/rig.h"

#include <stdio.h>

#include "base/random.h"

enum { BLOCK_BYTES = 200 };

static void log_line(void *context, const struct bxc_card *, const char *line)
{
    bxc_put_format(context, "%s\n", line);
}

struct rig *rig_open(struct bxc_card_settings settings)
{
    struct rig *rig = bxc_arena_alloc(test_arena(), 1, sizeof *rig);

    assert_non_null(rig);
    rig->host = (struct bxc_card_host){.codec = &rig->codec, .context = &rig->log, .log = log_line};
    settings.host = &rig->host;
    settings.clock_s = bxc_moment_seconds((struct bxc_moment){{2026, 12, 21}, {9, 0, 0}});
    bxc_card_init(&rig->card, &settings);
    return rig;
}

void rig_close(struct rig *rig)
{
    bxc_card_clear(&rig->card);
    bxc_codec_clear(&rig->codec);
    bxc_buffer_clear(&rig->log);
}

static const char *text_of(struct bxc_buffer *buffer)
{
    const char *text = formatted("%s", bxc_buffer_text(buffer));

    bxc_buffer_clear(buffer);
    return text;
}

const char *rig_log(struct rig *rig)
{
    return text_of(&rig->log);
}

struct bxc_bytes rig_framed(struct bxc_frame frame)
{
    struct bxc_buffer line = {};

    bxc_frame_encode(&frame, &line);
    return keep(&line);
}

struct bxc_received rig_deframed(struct bxc_bytes line)
{
    struct bxc_deframer deframer = {};
    struct bxc_received received = {.fault = BXC_FRAME_SHORT};

    if (bxc_deframer_next(&deframer, &line, &received))
        received.frame.data = bxc_arena_copy(test_arena(), received.frame.data);
    bxc_deframer_clear(&deframer);
    return received;
}

struct bxc_bytes rig_send(struct rig *rig, struct bxc_bytes line)
{
    struct bxc_deframer deframer = {};
    struct bxc_received received;
    struct bxc_buffer answer = {};

    while (bxc_deframer_next(&deframer, &line, &received))
        bxc_card_hear(&rig->card, &received, rig->now_ms, &answer);
    bxc_deframer_clear(&deframer);
    return keep(&answer);
}

const char *rig_ask_line(struct rig *rig, struct bxc_bytes line)
{
    struct bxc_bytes answer = rig_send(rig, line);
    struct bxc_received received = rig_deframed(answer);
    struct bxc_buffer text = {};

    assert_true(answer.size == 0 || received.fault == BXC_FRAME_SOUND);
    bxc_put_hex(&text, received.frame.data);
    return text_of(&text);
}

const char *rig_ask_vendor(struct rig *rig, const char *label)
{
    return rig_ask_line(rig, vendor_frame(label));
}

const char *rig_ask(struct rig *rig, const char *data)
{
    return rig_ask_line(rig, rig_framed(bxc_frame_request(BXC_ADDRESS_ANY, hex(data))));
}

const char *rig_ask_message(struct rig *rig, struct bxc_message request)
{
    struct bxc_buffer data = {};

    bxc_message_encode(&request, &data);
    return rig_ask_line(rig, rig_framed(bxc_frame_request(BXC_ADDRESS_ANY, keep(&data))));
}

static struct bxc_name name_of(const char *text)
{
    struct bxc_name name = {};

    snprintf(name.text, sizeof name.text, "%s", text);
    return name;
}

static int error_of(struct rig *rig, struct bxc_message request)
{
    struct bxc_bytes reply = hex(rig_ask_message(rig, request));

    assert_true(reply.size > 2);
    return reply.data[2];
}

int rig_write(struct rig *rig, const char *name, struct bxc_bytes file)
{
    struct bxc_block block = {.name = name_of(name)};
    int error = error_of(
        rig, (struct bxc_message){BXC_CMD_START_WRITE, .start = {true, block.name, file.size}});

    for (; error == 0 && block.offset < file.size; block.offset += BLOCK_BYTES, block.number++) {
        block.bytes = bxc_bytes_slice(file, block.offset, BLOCK_BYTES);
        block.last = block.offset + BLOCK_BYTES >= file.size;
        error = error_of(rig, (struct bxc_message){BXC_CMD_WRITE_BLOCK, .block = block});
    }
    return error;
}

struct bxc_bytes rig_file(const char *name, size_t size, uint64_t seed)
{
    struct bxc_random random = {seed};
    struct bxc_buffer out = {};

    bxc_file_begin(&out, name[0] == 'P' ? BXC_TYPE_PROGRAM : BXC_TYPE_LIBRARY, name_of(name));
    while (out.size + 2 < size)
        bxc_put_u8(&out, bxc_random_below(&random, 256));
    bxc_file_end(&out, 0);
    return keep(&out);
}
