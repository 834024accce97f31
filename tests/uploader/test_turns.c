/* How the tasks of a line take turns, and come and go, on a virtual clock. */
#include "tests/uploader/rig.h"
#include "uploader/upload.h"

/* Stands for a feed: it pings its card for ever, and notes the longest time without an answer. */
struct feed {
    struct bxc_task task;
    uint64_t interval_ms;
    uint64_t heard_ms, longest_ms;
    unsigned answers, misses;
};

static struct rig rig;
static struct feed feeds[RIG_CARDS];
static struct bxc_upload uploads[2];
static struct bxc_file files[2];
static struct bxc_error error;

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    const struct feed *feed = (struct feed *)task;

    request->wake_ms = feed->heard_ms + feed->interval_ms;
    request->exact = feed->interval_ms == 1; /* so that fences come into it too */
    return request->now_ms < request->wake_ms
               ? BXC_TASK_WAITS
               : bxc_ask(request, (struct bxc_message){.command = BXC_CMD_PING});
}

static bool hear(struct bxc_task *task, const struct bxc_message *)
{
    struct feed *feed = (struct feed *)task;

    if (feed->answers++ > 0)
        feed->longest_ms = BXC_MAX(feed->longest_ms, rig.now_ms - feed->heard_ms);
    feed->heard_ms = rig.now_ms;
    return true;
}

static void miss(struct bxc_task *task, const struct bxc_error *)
{
    ((struct feed *)task)->misses++;
}

/* Three cards at 9600 baud, each with a feed, which drop a transfer after 2 s of silence. */
static void begin(uint64_t interval_ms, const char *faults, uint64_t seed)
{
    static const struct bxc_task_type type = {ask, hear, miss, .yields = true};
    struct bxc_task *tasks[RIG_CARDS];

    rig_clear(&rig);
    rig_init(&rig, (struct bxc_card_settings){.traits = BXC_TRAIT(TRANSFER_TIMEOUT)}, RIG_CARDS,
             faults, seed);
    rig.baud = 9600;
    rig.options.timeout_ms = BXC_DEFAULT_TIMEOUT_MS;
    for (size_t i = 0; i < RIG_CARDS; i++) {
        feeds[i] = (struct feed){.task.type = &type, .interval_ms = interval_ms};
        tasks[i] = &feeds[i].task;
    }
    rig_start(&rig, tasks, RIG_CARDS);
    rig_run_for(&rig, 3000);
}

static void set_dead(size_t card, bool dead)
{
    rig.cards[card].settings.traits = BXC_TRAIT(TRANSFER_TIMEOUT) | (dead ? BXC_TRAIT(DEAD) : 0);
}

static void start_upload(size_t card, size_t font_bytes)
{
    files[0] = test_font("E000", font_bytes, -1);
    files[1] = test_program("P000", "hello");
    bxc_upload_clear(&uploads[card]);
    bxc_upload_init(&uploads[card], (struct bxc_files){files, 2}, &(struct bxc_panel){},
                    (struct bxc_upload_options){});
    bxc_conversation_add(&rig.talks[card], &uploads[card].task);
}

/* Gives the time that it took. */
static uint64_t await_upload(size_t card)
{
    uint64_t start_ms = rig.now_ms;

    while (bxc_line_take_ended(&rig.line) != &uploads[card].task) {
        assert_true(rig.now_ms - start_ms < 3600000);
        rig_run_for(&rig, 100);
    }
    return rig.now_ms - start_ms;
}

TEST(feeds_go_on_during_a_long_upload_and_cannot_starve_it)
{
    static const uint64_t intervals_ms[] = {1, 200, 1000};

    for (size_t i = 0; i < BXC_COUNT(intervals_ms); i++) {
        begin(intervals_ms[i], nullptr, 0);
        start_upload(0, 60000);
        assert_in_range(await_upload(0), 60000, 110000);
        assert_ok(uploads[0].task.error.status, &uploads[0].task.error);
        assert_int_equal(rig.commands[BXC_CMD_START_WRITE], 2);
        for (size_t card = 0; card < RIG_CARDS; card++)
            assert_in_range(feeds[card].longest_ms, 1, 3000);
    }
}

TEST(two_uploads_on_a_line_still_go_one_after_the_other)
{
    begin(200, nullptr, 0);
    start_upload(0, 20000);
    rig_run_for(&rig, 1000);
    start_upload(1, 20000);
    await_upload(0);
    assert_int_equal(uploads[1].task.done_bytes, 0);
    await_upload(1);
    assert_int_equal(rig.commands[BXC_CMD_START_WRITE], 4);
}

TEST(a_card_that_dies_does_not_break_an_upload_to_another)
{
    begin(200, nullptr, 0);
    start_upload(0, 60000);
    rig_run_for(&rig, 10000);
    set_dead(2, true);
    assert_in_range(await_upload(0), 50000, 100000);
    assert_ok(uploads[0].task.error.status, &uploads[0].task.error);
    assert_int_equal(rig.commands[BXC_CMD_START_WRITE], 2);
    assert_in_range(feeds[1].longest_ms, 1, 4000);
}

TEST(dead_cards_leave_most_of_the_line_to_the_living_and_each_is_found_again)
{
    for (size_t back = 1; back < RIG_CARDS; back++) {
        begin(200, nullptr, 0);
        set_dead(1, true);
        set_dead(2, true);
        rig_run_for(&rig, 20000);
        feeds[0].answers = 0;
        rig_run_for(&rig, 300000);
        assert_true(feeds[0].answers > 300000 / 280 * 6 / 10);
        assert_true(feeds[0].longest_ms < 6000 && feeds[1].misses > 0 && feeds[2].misses > 0);

        feeds[back].answers = 0;
        set_dead(back, false);
        rig_run_for(&rig, 25000);
        assert_true(feeds[back].answers > 0);
    }
}

TEST(an_upload_whose_card_dies_makes_way_for_the_feeds)
{
    begin(200, nullptr, 0);
    start_upload(0, 60000);
    rig_run_for(&rig, 10000);
    set_dead(0, true);
    await_upload(0);
    assert_contains(uploads[0].task.error.message, "no answer");
    assert_in_range(feeds[1].longest_ms, 1, 12000);
}

TEST(uploads_and_feeds_all_get_through_a_noisy_line)
{
    for (uint64_t seed = 0; seed < 30; seed++) {
        begin(1 + seed * 30, "all=5%", seed);
        start_upload(0, 8000);
        await_upload(0);
        assert_ok(uploads[0].task.error.status, &uploads[0].task.error);
        for (size_t card = 0; card < RIG_CARDS; card++)
            assert_in_range(feeds[card].longest_ms, 1, 30000);
    }
}

TEST(the_answer_to_a_withdrawn_task_reaches_no_other)
{
    const struct bxc_message missing = {BXC_CMD_DELETE, .names = bxc_bytes_of("P777")};
    static const uint32_t delays_ms[] = {100, 2500}; /* within its timeout, and after it */
    struct bxc_sequence deleting;

    for (size_t i = 0; i < BXC_COUNT(delays_ms); i++) {
        begin(60000, nullptr, 0);
        rig_run_for(&rig, 61000);
        rig.extra_latency_ms = delays_ms[i];
        feeds[0].interval_ms = 0;
        for (uint32_t before = rig.requests; rig.requests == before;)
            rig_run_for(&rig, 1);
        rig.extra_latency_ms = 0;

        unsigned answers = feeds[0].answers;
        bxc_line_withdraw(&rig.line, rig.talks, &feeds[0].task);
        bxc_sequence_init_step(&deleting, missing, false);
        bxc_conversation_add(rig.talks, &deleting.task);
        rig_run_for(&rig, 10000);
        assert_ptr_equal(bxc_line_take_ended(&rig.line), &deleting.task);
        assert_int_equal(deleting.reply.error, BXC_ERR_NO_FILE);
        assert_int_equal(feeds[0].answers, answers);
    }
}

TEST(a_card_may_be_removed_at_any_moment)
{
    for (size_t moment = 0; moment < 90; moment++) {
        size_t gone = moment % RIG_CARDS;

        begin(1, nullptr, 0);
        rig_run_for(&rig, 1 + moment * 3);
        bxc_line_remove(&rig.line, &rig.talks[gone]);
        for (size_t card = 0; card < RIG_CARDS; card++)
            feeds[card].answers = 0;
        rig_run_for(&rig, 5000);
        for (size_t card = 0; card < RIG_CARDS; card++)
            assert_int_equal(feeds[card].answers > 0, card != gone);
    }
}

TEST(one_upload_is_cancelled_with_its_screen_lit_and_the_feeds_go_on)
{
    begin(200, nullptr, 0);
    start_upload(0, 60000);
    rig_run_for(&rig, 10000);
    bxc_task_cancel(&uploads[0].task);
    assert_in_range(await_upload(0), 1, 5000);
    assert_string_equal(uploads[0].task.error.message, "interrupted");
    assert_int_equal(rig.commands[BXC_CMD_END_FILES], 1);
    assert_ok(feeds[0].task.error.status, &error);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(feeds_go_on_during_a_long_upload_and_cannot_starve_it),
        cmocka_unit_test(two_uploads_on_a_line_still_go_one_after_the_other),
        cmocka_unit_test(a_card_that_dies_does_not_break_an_upload_to_another),
        cmocka_unit_test(dead_cards_leave_most_of_the_line_to_the_living_and_each_is_found_again),
        cmocka_unit_test(an_upload_whose_card_dies_makes_way_for_the_feeds),
        cmocka_unit_test(uploads_and_feeds_all_get_through_a_noisy_line),
        cmocka_unit_test(the_answer_to_a_withdrawn_task_reaches_no_other),
        cmocka_unit_test(a_card_may_be_removed_at_any_moment),
        cmocka_unit_test(one_upload_is_cancelled_with_its_screen_lit_and_the_feeds_go_on),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
