/* A command's line and a server's, joined by a relay, on a virtual clock. */
#include <string.h>

#include "fleet/via/directory.h"
#include "fleet/via/relay.h"
#include "tests/uploader/rig.h"
#include "uploader/upload.h"

enum { FRESH_MS = 500, PING_MS = 300 };

static struct rig rig; /* the server's line: two cards, each with a feed */
static struct bxc_relay relay;
static struct bxc_error error;

static struct feed {
    struct bxc_task task;
    uint64_t next_ms;
    unsigned answers;
} feeds[2];

static struct {
    struct bxc_line_options options;
    struct bxc_line line;
    struct bxc_conversation talk;
    struct bxc_traffic traffic;
    struct bxc_buffer inbox;
    uint64_t offered_ms;
    bool waiting, may_use_files;
    unsigned sent[BXC_CMD_COUNT], put_back_count;
} command;

static enum bxc_task_move ask_feed(struct bxc_task *task, struct bxc_request *request)
{
    request->wake_ms = ((struct feed *)task)->next_ms;
    return request->now_ms < request->wake_ms
               ? BXC_TASK_WAITS
               : bxc_ask(request, (struct bxc_message){.command = BXC_CMD_PING});
}

static bool hear_feed(struct bxc_task *task, const struct bxc_message *)
{
    ((struct feed *)task)->next_ms = rig.now_ms + PING_MS;
    ((struct feed *)task)->answers++;
    return true;
}

static void miss_feed(struct bxc_task *, const struct bxc_error *)
{
}

static void tell(struct bxc_relay *teller, struct bxc_via_message message)
{
    command.sent[teller->request.command] += message.kind == BXC_VIA_SENT;
    bxc_put_via_message(&command.inbox, message);
}

static bool reserve(struct bxc_relay *)
{
    return command.may_use_files;
}

static void begin(const char *faults, uint64_t seed)
{
    static const struct bxc_task_type type = {ask_feed, hear_feed, miss_feed, .yields = true};

    rig_clear(&rig);
    bxc_relay_clear(&relay);
    bxc_line_clear(&command.line);
    bxc_buffer_clear(&command.inbox);
    rig_init(&rig, (struct bxc_card_settings){}, 2, faults, seed);
    feeds[0] = feeds[1] = (struct feed){.task.type = &type};
    rig_start(&rig, (struct bxc_task *[]){&feeds[0].task, &feeds[1].task}, 2);
    bxc_relay_init(&relay, tell, reserve);
    bxc_conversation_add(rig.talks, &relay.task);

    memset(&command, 0, sizeof command);
    command.options = rig.options;
    command.options.queues = command.may_use_files = true;
    command.talk = (struct bxc_conversation){"sign", 1, .traffic = &command.traffic};
    command.line = (struct bxc_line){&command.options, &command.talk, .count = 1};
    bxc_line_opened(&command.line);
}

static bool offer(struct bxc_bytes frame, uint32_t wait_ms)
{
    struct bxc_buffer body = {};

    bxc_put_le32(&body, wait_ms);
    bxc_put_bytes(&body, frame);
    command.waiting = true;
    command.offered_ms = rig.now_ms;
    return bxc_relay_take(&relay, (struct bxc_via_message){BXC_VIA_FRAME, keep(&body)});
}

static void read_inbox(void)
{
    struct bxc_bytes rest = bxc_buffer_bytes(&command.inbox);

    for (struct bxc_via_message message; bxc_take_via_message(&rest, &message);) {
        bxc_error_set(&error, BXC_DEVICE_FAILED, "%.*s", (int)message.body.size, message.body.data);
        if (message.kind == BXC_VIA_SENT)
            bxc_line_sent(&command.line, rig.now_ms);
        else if (message.kind == BXC_VIA_PUT_BACK)
            bxc_line_put_back(&command.line);
        else if (message.kind == BXC_VIA_REFUSED)
            bxc_line_refused(&command.line, &error);
        else if (!command.waiting)
            bxc_line_received(&command.line, message.body, rig.now_ms);
        command.waiting &= message.kind == BXC_VIA_HEARD;
        command.put_back_count += message.kind == BXC_VIA_PUT_BACK;
    }
    bxc_buffer_truncate(&command.inbox, 0);
}

/* True once the command has no task left. */
static bool run_for(uint64_t duration_ms)
{
    for (uint64_t end_ms = rig.now_ms + duration_ms; rig.now_ms < end_ms;) {
        struct bxc_line_step step = bxc_line_step(&command.line, rig.now_ms);

        if (step.action == BXC_LINE_ENDED)
            return bxc_line_take_ended(&command.line) != nullptr;
        if (step.action == BXC_LINE_SEND)
            assert_true(offer(step.frame, step.wait_ms));
        rig_run_for(&rig, 2);
        if (relay.offered && rig.now_ms - command.offered_ms >= FRESH_MS)
            bxc_relay_put_back(&relay);
        read_inbox();
    }
    return false;
}

static void run(struct bxc_task *task)
{
    bxc_conversation_add(&command.talk, task);
    assert_true(run_for(600000));
}

TEST(an_upload_gets_through_a_noisy_line_and_the_server_repeats_none_of_it)
{
    const struct bxc_file files[] = {test_font("E000", 6000, -1), test_program("P000", "hello")};
    struct bxc_upload upload;

    for (uint64_t seed = 0; seed < 100; seed++) {
        begin("all=8%", seed);
        bxc_upload_init(&upload, (struct bxc_files){files, 2}, &(struct bxc_panel){},
                        (struct bxc_upload_options){});
        run(&upload.task);
        assert_ok(upload.task.error.status, &upload.task.error);
        for (size_t i = 0; i < BXC_COUNT(files); i++)
            assert_bytes(bxc_card_file(rig.cards, files[i].name), files[i].bytes);
        assert_true(bxc_card_lit(rig.cards) && rig.cards[1].flash.count == 0);
        assert_true(relay.effects.changed_files && !relay.effects.in_file &&
                    !relay.effects.in_batch);
        assert_int_equal(rig.commands[BXC_CMD_WRITE_BLOCK], command.sent[BXC_CMD_WRITE_BLOCK]);
        assert_int_equal(rig.commands[BXC_CMD_START_WRITE], command.sent[BXC_CMD_START_WRITE]);
        assert_true(feeds[0].answers > 0 && feeds[1].answers > 0);
        bxc_upload_clear(&upload);
    }
}

/* The card accepts every ping of the feed's, and refuses every one of these. */
TEST(no_late_or_doubled_answer_to_the_feed_passes_for_the_commands)
{
    const struct bxc_message missing = {BXC_CMD_DELETE, .names = bxc_bytes_of("P777")};
    struct bxc_sequence deleting;

    begin("late-reply=10%,doubled-reply=30%", 1);
    for (unsigned i = 0; i < 500; i++) {
        rig_run_for(&rig, 1 + i * 7 % PING_MS);
        read_inbox();
        bxc_sequence_init_step(&deleting, missing, true);
        run(&deleting.task);
        assert_ok(deleting.task.error.status, &deleting.task.error);
        assert_int_equal(deleting.reply.error, BXC_ERR_NO_FILE);
    }
}

TEST(a_frame_that_must_wait_is_made_afresh_and_costs_no_retry)
{
    struct bxc_sequence step;

    begin(nullptr, 0);
    command.may_use_files = false;
    bxc_sequence_init_step(&step, (struct bxc_message){.command = BXC_CMD_PING}, false);
    run(&step.task);

    bxc_sequence_init_step(&step, (struct bxc_message){.command = BXC_CMD_FORMAT}, false);
    bxc_conversation_add(&command.talk, &step.task);
    assert_false(run_for(60000));
    assert_true(rig.commands[BXC_CMD_FORMAT] == 0 && command.put_back_count > 100);
    command.may_use_files = true;
    assert_true(run_for(5000));
    assert_ok(step.task.error.status, &step.task.error);
    assert_true(rig.commands[BXC_CMD_FORMAT] == 1 && command.traffic.retries == 0);
}

TEST(a_short_command_goes_between_the_blocks_of_the_servers_own_upload)
{
    const struct bxc_file font = test_font("E000", 60000, -1);
    struct bxc_sequence step;
    struct bxc_upload upload;

    for (size_t card = 0; card < 2; card++) {
        begin(nullptr, 0);
        rig.baud = rig.talks[0].baud = rig.talks[1].baud = 9600;
        bxc_upload_init(&upload, (struct bxc_files){&font, 1}, &(struct bxc_panel){},
                        (struct bxc_upload_options){});
        bxc_conversation_add(&rig.talks[card], &upload.task);
        rig_run_for(&rig, 5000);
        bxc_sequence_init_step(&step, (struct bxc_message){BXC_CMD_POWER, .power = BXC_POWER_OFF},
                               false);
        run(&step.task);
        assert_false(bxc_card_lit(rig.cards));
        assert_in_range(upload.task.done_bytes, 1, 20000);
        bxc_upload_clear(&upload);
    }
}

TEST(a_command_hears_why_it_cannot_reach_the_card)
{
    static const char *const causes[] = {"no answer (7 attempts)", "the line dropped",
                                         "only what is addressed to this sign"};
    struct bxc_sequence step;

    for (size_t i = 0; i < BXC_COUNT(causes); i++) {
        begin(nullptr, 0);
        rig.ignored = BXC_CMD_CLEAR;
        rig.refuses_connections = i == 1;
        command.talk.address = i == 2 ? BXC_ADDRESS_ANY : 1;
        bxc_sequence_init_step(&step, (struct bxc_message){.command = BXC_CMD_CLEAR}, false);
        run(&step.task);
        assert_contains(step.task.error.message, causes[i]);
        assert_int_equal(rig.commands[BXC_CMD_CLEAR], i == 0 ? 7 : 0);
    }
}

TEST(only_one_sound_frame_at_a_time_is_taken)
{
    struct bxc_bytes frame = vendor_frame("doc-live");

    begin(nullptr, 0);
    assert_false(bxc_relay_take(&relay, (struct bxc_via_message){.kind = BXC_VIA_SENT}));
    assert_false(bxc_relay_take(&relay, (struct bxc_via_message){.kind = BXC_VIA_FRAME}));
    assert_true(offer(frame, 0));
    assert_false(offer(frame, 0));
    begin(nullptr, 0);
    assert_false(offer(bxc_bytes_slice(frame, 0, frame.size - 1), 0));
}

TEST(a_reply_is_read_only_when_whole_and_a_refusal_is_put_in_words)
{
    static const struct {
        const char *text, *outcome;
    } cases[] = {
        {"HTTP/1.1 200 OK\r\ncontent-length: 2\r\n\r\n{}S", "{}|S"},
        {"HTTP/1.1 404 No\r\nContent-Length: 16\r\n\r\n{\"error\":\"gone\"}", "refuses: gone"},
        {"HTTP/1.1 401 No\r\n\r\n", "BXC_TOKEN"},
        {"HTTP/1.1 500 No\r\n\r\n", "HTTP status 500"},
        {"HTTP/1.1 200 OK\r\nContent-Length: 999999999999\r\n\r\n", "not 'bxc serve'"},
        {"SSH-2.0", "not 'bxc serve'"},
    };
    struct bxc_via_reply reply;

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        bool read = bxc_via_reply_read(bxc_bytes_of(cases[i].text), 200, &reply, &error) == BXC_OK;

        assert_contains(read ? formatted("%.*s|%.*s", (int)reply.body.size, reply.body.data,
                                         (int)reply.rest.size, reply.rest.data)
                             : error.message,
                        cases[i].outcome);
    }
    for (size_t size = 0; size < strlen(cases[0].text) - 1; size++) {
        assert_ok(bxc_via_reply_read(bxc_bytes_slice(bxc_bytes_of(cases[0].text), 0, size), 200,
                                     &reply, &error),
                  &error);
        assert_false(reply.whole);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_upload_gets_through_a_noisy_line_and_the_server_repeats_none_of_it),
        cmocka_unit_test(no_late_or_doubled_answer_to_the_feed_passes_for_the_commands),
        cmocka_unit_test(a_frame_that_must_wait_is_made_afresh_and_costs_no_retry),
        cmocka_unit_test(a_short_command_goes_between_the_blocks_of_the_servers_own_upload),
        cmocka_unit_test(a_command_hears_why_it_cannot_reach_the_card),
        cmocka_unit_test(only_one_sound_frame_at_a_time_is_taken),
        cmocka_unit_test(a_reply_is_read_only_when_whole_and_a_refusal_is_put_in_words),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
