#include "simulator/bus.h"
#include "tests/simulator/rig.h"

struct trial {
    struct bxc_reaction reaction;
    struct bxc_bytes answer;
};

static struct bxc_bus bus_of(struct rig *rig, const char *faults)
{
    struct bxc_bus bus = {.cards = &rig->card, .count = 1, .faults.late_ms = 700};
    struct bxc_error error;

    assert_ok(bxc_faults_parse(&bus.faults, faults, &error), &error);
    return bus;
}

static struct trial try_line(struct bxc_bus *bus, struct bxc_bytes line)
{
    struct bxc_received received = rig_deframed(line);
    struct bxc_buffer answer = {};
    struct bxc_reaction reaction = bxc_bus_hear(bus, &received, 0, &answer);

    return (struct trial){reaction, keep(&answer)};
}

TEST(each_fault_does_what_its_name_says)
{
    const size_t ack = vendor_frame("doc-ack").size;
    const struct {
        const char *fault;
        bool carried_out;
        size_t answer_size;
        uint32_t delay_ms;
    } cases[] = {
        {"lost-request=1", false, 0, 0},   {"lost-reply=1", true, 0, 0},
        {"late-reply=1", true, ack, 700},  {"doubled-reply=1", true, 2 * ack, 0},
        {"busy=100%", false, ack, 0},      {"lost-last-reply=1", true, ack, 0},
        {"damaged-reply=1", true, ack, 0},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct rig *rig = rig_open((struct bxc_card_settings){});
        struct bxc_bus bus = bus_of(rig, cases[i].fault);
        struct trial trial = try_line(&bus, vendor_frame("sdk-power-off"));

        assert_int_equal(!bxc_card_lit(&rig->card), cases[i].carried_out);
        assert_int_equal(trial.answer.size, cases[i].answer_size);
        assert_int_equal(trial.reaction.delay_ms, cases[i].delay_ms);
        assert_false(trial.reaction.cut);
        if (trial.reaction.fault == BXC_FAULT_BUSY)
            assert_bytes(rig_deframed(trial.answer).frame.data, hex("a0 01 03 00 00"));
        rig_close(rig);
    }
}

TEST(a_damaged_reply_never_passes_for_a_sound_one)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});
    struct bxc_bus bus = bus_of(rig, "damaged-reply=100%");

    for (int i = 0; i < 3000; i++) {
        struct trial trial = try_line(&bus, vendor_frame(i % 2 ? "sdk-ping" : "sdk-params"));

        assert_int_not_equal(rig_deframed(trial.answer).fault, BXC_FRAME_SOUND);
    }
    rig_close(rig);
}

TEST(a_file_is_stored_though_its_last_answer_is_lost)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});
    struct bxc_bus bus = bus_of(rig, "lost-last-reply=100%");

    assert_bytes(try_line(&bus, vendor_frame("doc-start-write")).answer, vendor_frame("doc-ack"));
    assert_int_equal(try_line(&bus, vendor_frame("doc-example-9")).answer.size, 0);
    assert_int_equal(rig->card.flash.count, 1);
    rig_close(rig);
}

TEST(cuts_and_restarts_fall_on_both_sides_of_a_request)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});
    struct bxc_bus cutting = bus_of(rig, "cut=1");
    struct bxc_bus restarting = bus_of(rig, "restart=1");
    int cuts = 0;

    for (int i = 0; i < 100; i++) {
        struct trial trial = try_line(&cutting, vendor_frame("sdk-ping"));

        assert_true(trial.reaction.cut && trial.answer.size == 0);
    }
    assert_in_range(rig->card.counts.requests, 30, 70);
    for (int i = 0; i < 100; i++)
        cuts += try_line(&restarting, vendor_frame("sdk-ping")).reaction.cut;
    assert_in_range(cuts, 30, 70);
    assert_int_equal(rig->card.counts.restarts, 100);
    rig_close(rig);
}

TEST(a_seed_repeats_its_faults_at_the_rate_asked_for)
{
    struct bxc_faults faults = {.random = {5}};
    unsigned counts[BXC_FAULT_COUNT] = {};
    struct bxc_error error;

    assert_ok(bxc_faults_parse(&faults, "all=7%,restart=0", &error), &error);

    struct bxc_faults again = faults;
    for (int i = 0; i < 100000; i++) {
        enum bxc_fault fault = bxc_faults_draw(&faults, false);

        assert_int_equal(fault, bxc_faults_draw(&again, false));
        counts[fault]++;
    }
    for (int fault = BXC_FAULT_LOST_REQUEST; fault <= BXC_FAULT_CUT; fault++)
        assert_in_range(counts[fault], 880, 1120);
    assert_int_equal(counts[BXC_FAULT_RESTART] + counts[BXC_FAULT_LOST_LAST_REPLY], 0);
}

TEST(rates_are_read_strictly)
{
    const char *const bad[][2] = {
        {"bussy", "did you mean 'busy'"}, {"busy=", "not a rate"},
        {"busy=10", "not a rate"},        {"busy=101%", "not a rate"},
        {"busy=-1", "not a rate"},        {"busy=0.0000001", "not a rate"},
        {"busy=60%,cut=41%", "add up"},   {"busy,", "lost-request"},
    };
    struct bxc_faults faults = {};
    struct bxc_error error;

    assert_ok(bxc_faults_parse(&faults, "BUSY=2.5%,cut=.05,restart", &error), &error);
    assert_int_equal(faults.rates[BXC_FAULT_BUSY], 25000);
    assert_int_equal(faults.rates[BXC_FAULT_CUT], 50000);
    assert_int_equal(faults.rates[BXC_FAULT_RESTART], 100000);
    for (size_t i = 0; i < BXC_COUNT(bad); i++) {
        assert_int_equal(bxc_faults_parse(&(struct bxc_faults){}, bad[i][0], &error),
                         BXC_BAD_INPUT);
        assert_contains(error.message, bad[i][1]);
    }
}

TEST(cards_share_a_line_and_collide_on_a_broadcast)
{
    struct bxc_card cards[2];
    struct bxc_bus bus = {.cards = cards, .count = 2};

    bxc_card_init(&cards[0], &(struct bxc_card_settings){.address = 1});
    bxc_card_init(&cards[1], &(struct bxc_card_settings){.address = 2});

    struct bxc_frame to_second = bxc_frame_request(2, vendor_data("sdk-power-off"));
    assert_int_equal(rig_deframed(try_line(&bus, rig_framed(to_second)).answer).frame.source, 2);
    assert_true(bxc_card_lit(&cards[0]) && !bxc_card_lit(&cards[1]));
    assert_int_equal(rig_deframed(try_line(&bus, vendor_frame("sdk-power-on")).answer).fault,
                     BXC_FRAME_BAD_CHECKSUM);
    assert_true(bxc_card_lit(&cards[1]));
    bxc_card_clear(&cards[0]);
    bxc_card_clear(&cards[1]);
}

TEST(all_gives_restarts_a_hundredth_and_adds_up_to_its_rate)
{
    struct bxc_faults faults = {};
    struct bxc_error error;
    uint32_t total = 0;

    assert_ok(bxc_faults_parse(&faults, "all=10%", &error), &error);
    for (int fault = BXC_FAULT_LOST_REQUEST; fault <= BXC_FAULT_CUT; fault++) {
        assert_in_range(faults.rates[fault], 14142, 14143);
        total += faults.rates[fault];
    }
    assert_int_equal(total, 99000);
    assert_int_equal(faults.rates[BXC_FAULT_RESTART], 1000);
    assert_int_equal(faults.rates[BXC_FAULT_LOST_LAST_REPLY], 100000);

    assert_ok(bxc_faults_parse(&faults, "all=10%,restart=2%", &error), &error);
    assert_int_equal(faults.rates[BXC_FAULT_RESTART], 20000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_fault_does_what_its_name_says),
        cmocka_unit_test(a_damaged_reply_never_passes_for_a_sound_one),
        cmocka_unit_test(a_file_is_stored_though_its_last_answer_is_lost),
        cmocka_unit_test(cuts_and_restarts_fall_on_both_sides_of_a_request),
        cmocka_unit_test(a_seed_repeats_its_faults_at_the_rate_asked_for),
        cmocka_unit_test(rates_are_read_strictly),
        cmocka_unit_test(cards_share_a_line_and_collide_on_a_broadcast),
        cmocka_unit_test(all_gives_restarts_a_hundredth_and_adds_up_to_its_rate),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
