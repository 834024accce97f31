#include "tests/uploader/rig.h"

#include <string.h>

#include "formats/program.h"

void rig_init(struct rig *rig, struct bxc_card_settings settings, size_t count, const char *faults,
              uint64_t seed)
{
    struct bxc_error error;

    *rig = (struct rig){
        .bus = {.cards = rig->cards, .count = count, .faults = {.late_ms = 700, .random = {seed}}},
        .options = {.timeout_ms = 500, .retries = BXC_DEFAULT_RETRIES},
        .now_ms = 1000,
    };
    if (faults != nullptr)
        assert_ok(bxc_faults_parse(&rig->bus.faults, faults, &error), &error);
    for (size_t i = 0; i < count; i++) {
        settings.address = i + 1;
        settings.latency_ms = RIG_LATENCY_MS;
        bxc_card_init(&rig->cards[i], &settings);
    }
}

static void drop_packets(struct rig *rig)
{
    while (rig->packet_count > 0)
        bxc_buffer_clear(&rig->packets[--rig->packet_count].bytes);
}

void rig_clear(struct rig *rig)
{
    drop_packets(rig);
    bxc_line_clear(&rig->line);
    for (size_t i = 0; i < rig->bus.count; i++)
        bxc_card_clear(&rig->cards[i]);
}

void rig_start(struct rig *rig, struct bxc_task *const *tasks, size_t count)
{
    drop_packets(rig);
    bxc_line_clear(&rig->line);
    memset(rig->commands, 0, sizeof rig->commands);
    memset(rig->whole_writes, 0, sizeof rig->whole_writes);
    rig->requests = 0;
    rig->line = (struct bxc_line){&rig->options, rig->talks, .count = count};
    for (size_t i = 0; i < count; i++) {
        rig->traffic[i] = (struct bxc_traffic){};
        rig->ended_ms[i] = 0;
        rig->talks[i] = (struct bxc_conversation){
            .name = "sign",
            .address = count == 1 ? BXC_ADDRESS_ANY : i + 1,
            .baud = rig->baud,
            .finds_baud = rig->answers_at_baud != 0,
            .task = tasks[i],
            .traffic = &rig->traffic[i],
        };
    }
}

size_t rig_slot(struct bxc_name name)
{
    return (name.text[0] * 4 + name.text[3] % 4) % RIG_FILE_SLOTS;
}

void rig_cut(struct rig *rig)
{
    rig->hanging_up = false;
    drop_packets(rig);
    bxc_line_failed(&rig->line, &(struct bxc_error){BXC_DEVICE_FAILED, "the line dropped"},
                    rig->now_ms);
}

/* A line keeps bytes in order, so a late reply holds up those behind it. */
static void queue(struct rig *rig, struct bxc_bytes bytes, uint64_t delay_ms)
{
    assert_true(rig->packet_count < RIG_PACKETS);
    if (bytes.size == 0)
        return;

    struct rig_packet *packet = &rig->packets[rig->packet_count++];
    *packet = (struct rig_packet){.at_ms = rig->now_ms + delay_ms};
    if (packet > rig->packets)
        packet->at_ms = BXC_MAX(packet->at_ms, packet[-1].at_ms + 1);
    bxc_put_bytes(&packet->bytes, bytes);
}

static void rewrite(struct rig *rig, const struct bxc_message *request, struct bxc_buffer *bytes)
{
    struct bxc_bytes line = keep(bytes);
    struct bxc_deframer deframer = {};
    struct bxc_buffer data = {};
    struct bxc_received received;
    struct bxc_message reply;
    struct bxc_error error;

    assert_true(bxc_deframer_next(&deframer, &line, &received));
    assert_ok(bxc_message_decode(received.frame.data, true, &reply, &error), &error);
    rig->rewrite(request, &reply);
    bxc_message_encode(&reply, &data);
    received.frame.data = keep(&data);
    bxc_frame_encode(&received.frame, bytes);
    bxc_deframer_clear(&deframer);
}

static void answer(struct rig *rig, const struct bxc_received *received,
                   const struct bxc_message *request)
{
    struct bxc_buffer bytes = {};
    struct bxc_reaction reaction = bxc_bus_hear(&rig->bus, received, rig->now_ms, &bytes);

    if (rig->rewrite != nullptr && bytes.size > 0)
        rewrite(rig, request, &bytes);

    struct bxc_bytes reply = bxc_buffer_bytes(&bytes);

    /* The two halves of a doubled reply come apart, as on a slow line: the worse case. */
    size_t first = reaction.fault == BXC_FAULT_DOUBLED_REPLY && !rig->doubles_together
                       ? reply.size / 2
                       : reply.size;
    if (reaction.cut) {
        rig_cut(rig);
    } else if (rig->requests != rig->lose_reply_to) {
        queue(rig, bxc_bytes_slice(reply, 0, first),
              RIG_LATENCY_MS + rig->extra_latency_ms + reaction.delay_ms +
                  bxc_transmit_time_ms(reply.size, rig->baud));
        queue(rig, bxc_bytes_from(reply, first), 0);
    }
    bxc_buffer_clear(&bytes);
}

static void carry(struct rig *rig, struct bxc_line_step step)
{
    struct bxc_deframer deframer = {};
    struct bxc_received received;
    struct bxc_message request;
    struct bxc_error error;

    rig->requests++;
    rig->now_ms += bxc_transmit_time_ms(step.frame.size, rig->baud);
    rig->largest_frame = BXC_MAX(rig->largest_frame, step.frame.size);
    if (rig->echoes)
        queue(rig, step.frame, 1);
    assert_true(bxc_deframer_next(&deframer, &step.frame, &received));
    assert_ok(bxc_message_decode(received.frame.data, false, &request, &error), &error);
    rig->commands[request.command]++;
    if (request.command == BXC_CMD_WRITE_BLOCK && request.block.last)
        rig->whole_writes[rig_slot(request.block.name)]++;
    if (rig->before_request != nullptr)
        rig->before_request(rig, &request);
    if (request.command != rig->ignored &&
        (rig->answers_at_baud == 0 || step.baud == rig->answers_at_baud))
        answer(rig, &received, &request);
    if (rig->requests == rig->cancel_after)
        bxc_line_cancel(&rig->line);
    bxc_deframer_clear(&deframer);
}

static void wait_until(struct rig *rig, uint64_t until_ms)
{
    if (rig->packet_count == 0 || rig->packets[0].at_ms > until_ms) {
        rig->now_ms = BXC_MAX(rig->now_ms, until_ms);
        return;
    }

    struct rig_packet packet = rig->packets[0];
    memmove(rig->packets, rig->packets + 1, --rig->packet_count * sizeof packet);
    rig->now_ms = BXC_MAX(rig->now_ms, packet.at_ms);
    bxc_line_received(&rig->line, bxc_buffer_bytes(&packet.bytes), rig->now_ms);
    bxc_buffer_clear(&packet.bytes);
    rig->hanging_up = rig->hangs_up;
}

bool rig_run_for(struct rig *rig, uint64_t duration_ms)
{
    for (uint64_t end_ms = rig->now_ms + duration_ms; rig->now_ms < end_ms;) {
        struct bxc_line_step step = bxc_line_step(&rig->line, rig->now_ms);

        for (size_t i = 0; i < rig->line.count; i++) {
            if (rig->traffic[i].ended && rig->ended_ms[i] == 0)
                rig->ended_ms[i] = rig->now_ms;
        }
        if (step.action == BXC_LINE_ENDED)
            return true;
        if (rig->hanging_up || (step.action == BXC_LINE_CONNECT && rig->refuses_connections))
            rig_cut(rig);
        else if (step.action == BXC_LINE_WAIT)
            wait_until(rig, BXC_MIN(step.until_ms, end_ms));
        else if (step.action == BXC_LINE_SEND)
            carry(rig, step);
        else if (step.action == BXC_LINE_DISCONNECT)
            drop_packets(rig);
        else
            bxc_line_opened(&rig->line);
    }
    return false;
}

void rig_run(struct rig *rig, struct bxc_task *task)
{
    rig_start(rig, &task, 1);
    assert_true(rig_run_for(rig, UINT64_C(1000) * BXC_DAY_SECONDS));
}

static struct bxc_name name_of(const char *text)
{
    struct bxc_name name;
    struct bxc_error error;

    assert_ok(bxc_name_parse(text, &name, &error), &error);
    return name;
}

struct bxc_file test_program(const char *name, const char *text)
{
    struct bxc_program program = bxc_program_default();
    struct bxc_area area = bxc_area_default();
    struct bxc_buffer bytes = {};

    area.size = (struct bxc_size){128, 32};
    area.text = bxc_bytes_of(text);
    program.name = name_of(name);
    program.areas = &area;
    program.area_count = 1;
    bxc_program_write(&program, &bytes);
    return (struct bxc_file){program.name, keep(&bytes)};
}

struct bxc_file test_timed_program(const char *name)
{
    struct bxc_buffer bytes = {};
    struct bxc_program program;
    struct bxc_error error;

    assert_ok(bxc_program_read(test_program(name, "by day").bytes, test_arena(), &program, &error),
              &error);
    program.has_hours = true;
    program.from = (struct bxc_time){8, 0, 0};
    program.until = (struct bxc_time){20, 0, 0};
    bxc_program_write(&program, &bytes);
    return (struct bxc_file){program.name, keep(&bytes)};
}

struct bxc_file test_font(const char *name, size_t size_bytes, int fill)
{
    struct bxc_font font = {name_of(name), .cell = {16, 16}, .charset = name[0] == 'O'};
    struct bxc_random random = {size_bytes};
    struct bxc_buffer bytes = {};

    while (bytes.size < size_bytes - 14)
        bxc_put_u8(&bytes, fill < 0 ? (int)bxc_random_below(&random, 256) : fill);
    font.glyphs = keep(&bytes);
    bxc_font_write(&font, &bytes);
    return (struct bxc_file){font.name, keep(&bytes)};
}

struct bxc_file test_sized_font(const char *name, uint16_t width_px, uint16_t height_px)
{
    struct bxc_font font = {name_of(name), .cell = {width_px, height_px}};
    struct bxc_buffer bytes = {};

    bxc_font_write(&font, &bytes);
    return (struct bxc_file){font.name, keep(&bytes)};
}

struct bxc_file test_collision(struct bxc_file program)
{
    /* Adding a multiple of the CRC's polynomial changes the bytes and not the CRC. */
    static const uint8_t multiple[] = {0x03, 0x40, 0x01};
    struct bxc_file twin = {program.name, bxc_arena_copy(test_arena(), program.bytes)};
    struct bxc_envelope envelope;
    struct bxc_error error;

    for (size_t i = 0; i < sizeof multiple; i++)
        ((uint8_t *)twin.bytes.data)[twin.bytes.size - 8 + i] ^= multiple[i];
    assert_ok(bxc_file_open(twin.bytes, &envelope, &error), &error);
    return twin;
}
