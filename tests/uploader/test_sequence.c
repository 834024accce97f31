/* Sequences, with the card's part played by hand. */
#include "tests/support/support.h"
#include "uploader/sequence.h"

#define ACK "a0 00 00 00 00"
#define NO_COMMAND "a0 01 02 00 00"
#define NO_FILE "a0 01 06 00 00"
#define PARAMS(type) "a2 0a 00 00 00 01 00 " type " 00 80 00 20 00 02 00 00 00 00 00 00 10 00 00"

static struct bxc_sequence sequence;
static struct bxc_request turn;

static const struct bxc_message clear_then_ping[] = {{.command = BXC_CMD_CLEAR},
                                                     {.command = BXC_CMD_PING}};

static void begin(const struct bxc_sequence_plan *plan)
{
    bxc_sequence_clear(&sequence);
    bxc_sequence_init(&sequence, plan);
    turn = (struct bxc_request){.address = BXC_ADDRESS_ANY};
}

static void exchange(enum bxc_command expected, const char *answer)
{
    struct bxc_buffer data = {};
    struct bxc_message reply;
    struct bxc_error error;

    assert_int_equal(bxc_task_ask(&sequence.task, &turn), BXC_TASK_ASKS);
    assert_int_equal(turn.message.command, expected);
    bxc_put_bytes(&data, hex(answer));
    assert_ok(bxc_message_decode(bxc_buffer_bytes(&data), true, &reply, &error), &error);
    assert_true(sequence.task.type->hear(&sequence.task, &reply));
    bxc_buffer_clear(&data);
}

static void assert_ended(enum bxc_status status)
{
    assert_int_equal(bxc_task_ask(&sequence.task, &turn), BXC_TASK_ENDS);
    assert_int_equal(sequence.task.error.status, status);
}

TEST(requests_go_in_order_and_the_last_reply_is_kept)
{
    const struct bxc_sequence_plan plan = {
        .requests = (struct bxc_message[]){{.command = BXC_CMD_PING}, {.command = BXC_CMD_FONTS}},
        2};

    begin(&plan);
    exchange(BXC_CMD_PING, ACK);
    exchange(BXC_CMD_FONTS, "a2 09 00 00 00 01 00 08 10");
    assert_ended(BXC_OK);
    assert_bytes(sequence.reply.font_sizes, hex("00 08 10"));
}

TEST(a_refusal_ends_it_in_plain_words)
{
    const struct bxc_sequence_plan plan = {.requests = clear_then_ping, 2};

    begin(&plan);
    exchange(BXC_CMD_CLEAR, NO_COMMAND);
    assert_ended(BXC_DEVICE_FAILED);
    assert_string_equal(sequence.task.error.message,
                        "clear: the card has no such command (error 2)");
}

TEST(the_fallback_is_tried_once)
{
    const struct bxc_sequence_plan plan = {
        .requests = clear_then_ping, 2, &(struct bxc_message){.command = BXC_CMD_LIVE}};

    begin(&plan);
    exchange(BXC_CMD_CLEAR, NO_COMMAND);
    exchange(BXC_CMD_LIVE, ACK);
    exchange(BXC_CMD_PING, ACK);
    assert_ended(BXC_OK);
    assert_true(sequence.fell_back);

    begin(&plan);
    exchange(BXC_CMD_CLEAR, NO_COMMAND);
    exchange(BXC_CMD_LIVE, NO_COMMAND);
    assert_ended(BXC_DEVICE_FAILED);
}

TEST(a_large_request_is_kept_from_a_small_card)
{
    const struct bxc_sequence_plan plan = {clear_then_ping, 1, .buffer_bytes = 513};

    begin(&plan);
    exchange(BXC_CMD_PARAMS, PARAMS("58"));
    assert_ended(BXC_DEVICE_FAILED);
    assert_contains(sequence.task.error.message, "a BX-5K2 can receive 512");

    for (int knows = 0; knows < 2; knows++) {
        begin(&plan);
        exchange(BXC_CMD_PARAMS, knows ? PARAMS("63") : NO_COMMAND);
        exchange(BXC_CMD_CLEAR, ACK);
        assert_ended(BXC_OK);
    }
}

static struct bxc_moment ticking_clock(void)
{
    static int64_t seconds;

    return bxc_moment_at(seconds += 10);
}

TEST(each_attempt_carries_the_time_of_sending)
{
    const struct bxc_sequence_plan plan = {&(struct bxc_message){.command = BXC_CMD_SET_CLOCK}, 1,
                                           .clock = ticking_clock, .sends_clock = true};

    begin(&plan);
    bxc_task_ask(&sequence.task, &turn);
    assert_int_equal(turn.message.clock.moment.time.second, 10);
    bxc_task_ask(&sequence.task, &turn);
    assert_int_equal(turn.message.clock.moment.time.second, 20);
}

TEST(a_file_missing_only_on_a_resend_was_deleted)
{
    const struct bxc_sequence_plan plan = {
        .requests = &(struct bxc_message){BXC_CMD_DELETE, .names = bxc_bytes_of("P001")}, 1};

    for (unsigned failures = 0; failures < 2; failures++) {
        begin(&plan);
        turn.resent = failures > 0;
        exchange(BXC_CMD_DELETE, NO_FILE);
        assert_ended(failures > 0 ? BXC_OK : BXC_DEVICE_FAILED);
    }
}

TEST(a_silent_broadcast_asks_for_no_answer)
{
    const struct bxc_sequence_plan plan = {clear_then_ping, 1, .buffer_bytes = 600};

    begin(&plan);
    turn.address = BXC_ADDRESS_SILENT;
    exchange(BXC_CMD_CLEAR, ACK);
    assert_true(turn.message.silent);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(requests_go_in_order_and_the_last_reply_is_kept),
        cmocka_unit_test(a_refusal_ends_it_in_plain_words),
        cmocka_unit_test(the_fallback_is_tried_once),
        cmocka_unit_test(a_large_request_is_kept_from_a_small_card),
        cmocka_unit_test(each_attempt_carries_the_time_of_sending),
        cmocka_unit_test(a_file_missing_only_on_a_resend_was_deleted),
        cmocka_unit_test(a_silent_broadcast_asks_for_no_answer),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
