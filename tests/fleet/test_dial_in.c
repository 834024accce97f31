/* The acceptor and a runner on one loop, with the test as the cards, on loopback. */
#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "fleet/dial_in/acceptor.h"
#include "fleet/dial_in/scanner.h"
#include "fleet/runner.h"
#include "simulator/caller.h"
#include "tests/support/http.h"
#include "uploader/sequence.h"

#define MODEM "dial-in:13800138000"
#define ETHERNET "dial-in:BX-NET000001"

static uv_loop_t loop;
static struct bxc_acceptor *acceptor;
static struct bxc_runner *runner;
static struct bxc_fleet fleet;
static struct bxc_job job;
static struct bxc_sequence ping;
static struct bxc_error error;
static const char *told;

/* ---- The scanner */

static const char *scan(struct bxc_bytes stream, size_t piece_size)
{
    static const char *const kinds[] = {"heartbeat", "login", "ack", "frame"};
    struct bxc_dial_scanner scanner = {};
    struct bxc_dialled found;
    const char *seen = "";

    for (size_t offset = 0; offset < stream.size; offset += piece_size) {
        struct bxc_bytes piece = bxc_bytes_slice(stream, offset, piece_size);

        while (bxc_dial_scanner_next(&scanner, &piece, &found))
            seen = formatted("%s%s(%s%.0zu) ", seen, kinds[found.kind], found.id, found.frame.size);
    }
    if (bxc_dial_scanner_pause(&scanner, &found))
        seen = formatted("%spause(%s) ", seen, found.id);
    bxc_dial_scanner_clear(&scanner);
    return seen;
}

/* Each part is the label of a frame, or after a quote is text. */
static struct bxc_bytes joined(const char *const *parts)
{
    struct bxc_buffer all = {};

    for (; *parts != nullptr; parts++)
        bxc_put_bytes(&all, **parts == '\'' ? bxc_bytes_of(*parts + 1) : vendor_frame(*parts));
    return keep(&all);
}

TEST(logins_keep_alives_and_frames_are_told_apart_however_they_arrive)
{
    static const struct {
        const char *parts[5], *seen;
    } cases[] = {
        {{"mock-heartbeat-printed"}, "heartbeat(BX-NET000001) "},
        {{"mock-heartbeat-shifted", "doc-ack"}, "heartbeat(BX-NET000001) frame(31) "},
        {{"mock-modem-login", "mock-modem-keep-alive", "doc-ack"},
         "login(13800138000) ack() frame(31) "},
        {{"'AT\r\ntel13800138000XYZ\r\n"}, "login(13800138000) "},
        {{"'telGATE\r\nack"}, "login(GATE) ack() "},
        {{"'telGATE", "doc-ack"}, "login(GATE) frame(31) "},
        {{"'telGATE  "}, "pause(GATE) "},
        {{"'telsnackbar001"}, "login(snackbar001) "},
        {{"mock-modem-login", "'hotel 12345678901"}, "login(13800138000) "},
        {{"'\xA5\xA5half", "mock-heartbeat-printed"}, "heartbeat(BX-NET000001) "},
        {{"'ac", "doc-ack", "'k"}, "frame(31) "},
        {{"'GET / HTTP/1.1\r\n\r\n"}, ""},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        assert_string_equal(scan(joined(cases[i].parts), SIZE_MAX / 2), cases[i].seen);
        assert_string_equal(scan(joined(cases[i].parts), 1), cases[i].seen);
    }
}

TEST(a_damaged_heartbeat_is_no_login)
{
    struct bxc_bytes sound = vendor_frame("mock-heartbeat-printed");

    for (size_t i = sound.size - 20; i < sound.size; i++) {
        struct bxc_bytes damaged = bxc_arena_copy(test_arena(), sound);

        ((uint8_t *)damaged.data)[i] ^= 0x10;
        assert_lacks(scan(damaged, sound.size), "heartbeat");
    }
}

TEST(the_simulator_sends_the_heartbeat_that_the_document_prints)
{
    struct bxc_card_settings settings = {
        .ip = {{192, 0, 2, 10}, {255, 255, 255, 0}, {192, 0, 2, 1}, 5005}};
    struct bxc_buffer out = {};
    struct bxc_card card;

    settings.panel.model = bxc_model_of(0x63);
    bxc_card_init(&card, &settings);
    memcpy(card.mac, hex("02 00 00 12 34 56").data, sizeof card.mac);
    strcpy(card.network_id, "BX-NET000001");
    bxc_caller_put_keep_alive(&out, &card, false);
    assert_bytes(keep(&out), vendor_frame("mock-heartbeat-printed"));
    bxc_card_clear(&card);
}

/* ---- The acceptor */

static void on_changed([[maybe_unused]] void *context, const char *line_key, const char *peer)
{
    told = formatted("%s%s %s\n", told, line_key, peer != nullptr ? "came" : "went");
}

static void on_warning([[maybe_unused]] void *context, const char *message)
{
    told = formatted("%s%s\n", told, message);
}

static void on_ended([[maybe_unused]] void *context, struct bxc_task *task)
{
    told = formatted("%sended: %s.\n", told, task->error.message);
}

static void expect(const char *target)
{
    if (job.member != nullptr)
        bxc_runner_remove(runner, &job);
    bxc_fleet_clear(&fleet);
    assert_ok(
        bxc_fleet_add(&fleet, "a", target, BXC_ADDRESS_ANY, 0, (struct bxc_variables){}, &error),
        &error);
    job = (struct bxc_job){.member = fleet.members[0]};
    assert_ok(bxc_acceptor_expect(acceptor, &fleet, &error), &error);
}

static void begin(const char *target, struct bxc_acceptor_times times)
{
    const struct bxc_acceptor_options options = {"127.0.0.1:0", times, on_changed,
                                                 .warner.warn = on_warning};

    told = "";
    job.member = nullptr;
    assert_ok(bxc_loop_open(&loop, &error), &error);
    assert_ok(bxc_acceptor_open(&loop, &options, &acceptor, &error), &error);

    const struct bxc_runner_options settings = {
        {.timeout_ms = 1}, 1, true, on_ended, .dial_in = bxc_acceptor_carrier(acceptor)};
    assert_ok(bxc_runner_new(&loop, &settings, &runner, &error), &error);
    expect(target);
}

static int end([[maybe_unused]] void **state)
{
    bxc_runner_free(runner);
    bxc_acceptor_close(acceptor);
    bxc_loop_close(&loop);
    bxc_fleet_clear(&fleet);
    bxc_sequence_clear(&ping);
    return 0;
}

static const struct bxc_acceptor_times patient = {60000, 60000, 60000};

static void turn(double started)
{
    assert_true(now_seconds() - started < 30);
    uv_run(&loop, UV_RUN_NOWAIT);
    usleep(200);
}

/* Forgets what has been told, once that is among it. */
static void await_told(const char *part)
{
    for (double started = now_seconds(); strstr(told, part) == nullptr;)
        turn(started);
    told = "";
}

static void say(int card, struct bxc_bytes bytes)
{
    assert_int_equal(send(card, bytes.data, bytes.size, MSG_NOSIGNAL), bytes.size);
}

static int dial(struct bxc_bytes greeting)
{
    int card = http_connect(bxc_acceptor_target(acceptor).port);

    say(card, greeting);
    uv_run(&loop, UV_RUN_NOWAIT);
    return card;
}

/* So many bytes, or fewer if the server hangs up. */
static struct bxc_bytes hear(int card, size_t size)
{
    struct bxc_buffer heard = {};
    ssize_t got = 1;
    uint8_t byte;

    for (double started = now_seconds(); heard.size < size && got != 0;) {
        got = recv(card, &byte, 1, MSG_DONTWAIT);
        if (got > 0)
            bxc_put_u8(&heard, byte);
        else if (errno == ECONNRESET)
            break;
        else
            turn(started);
    }
    return keep(&heard);
}

static void assert_hears(int card, const char *label)
{
    assert_bytes(hear(card, vendor_frame(label).size), vendor_frame(label));
}

static void start_ping(void)
{
    static const struct bxc_message request = {.command = BXC_CMD_PING};
    static const struct bxc_sequence_plan plan = {&request, .count = 1};

    bxc_sequence_clear(&ping);
    bxc_sequence_init(&ping, &plan);
    assert_ok(bxc_runner_start(runner, &job, &ping.task, &error), &error);
}

/* The ping must be the very next thing that the card hears. */
static void assert_answers_ping(int card)
{
    start_ping();
    assert_hears(card, "mock-dialled-ping-by-sdk");
    say(card, vendor_frame("doc-ack"));
    await_told("ended: .");
}

TEST(a_modem_logs_in_is_asked_and_has_its_keep_alive_answered)
{
    begin(MODEM, patient);
    start_ping();
    await_told("ended: the card has not dialled in.");

    int card = dial(vendor_frame("mock-modem-login"));
    await_told(MODEM " came");
    start_ping();
    assert_hears(card, "mock-dialled-ping-by-sdk");
    say(card, joined((const char *[]){"'ackack", "doc-ack", nullptr}));
    await_told("ended: .");
    assert_hears(card, "mock-modem-keep-alive");
    assert_answers_ping(card);
    close(card);
    await_told(MODEM " went");
}

TEST(an_ethernet_card_is_searched_for_until_it_answers_and_no_heartbeat_is_a_reply)
{
    static const char *const forms[] = {"mock-heartbeat-printed", "mock-heartbeat-shifted"};

    begin(ETHERNET, (struct bxc_acceptor_times){100, 60000, 60000});
    for (size_t i = 0; i < BXC_COUNT(forms); i++) {
        int card = dial(bxc_bytes_of(""));

        assert_hears(card, "mock-dialled-search-by-sdk");
        assert_hears(card, "mock-dialled-search-by-sdk");
        say(card, vendor_frame(forms[i]));
        await_told(ETHERNET " came");
        start_ping();
        assert_hears(card, "mock-dialled-ping-by-sdk");
        say(card, joined((const char *[]){forms[i], "mock-heartbeat-printed", "doc-ack", nullptr}));
        await_told("ended: .");
        assert_answers_ping(card);
        close(card);
        await_told(ETHERNET " went");
    }
}

TEST(the_newer_of_two_connections_with_one_id_wins)
{
    begin(MODEM, patient);

    int older = dial(vendor_frame("mock-modem-login"));
    await_told("came");
    assert_answers_ping(older);

    int newer = dial(vendor_frame("mock-modem-login"));
    assert_int_equal(hear(older, 1).size, 0);
    assert_contains(told, "two cards share that id");
    await_told(MODEM " went\n" MODEM " came");
    assert_answers_ping(newer);
    close(older);
    close(newer);
}

TEST(a_card_that_takes_another_id_gets_no_more_of_the_old_ones_requests)
{
    struct bxc_buffer heartbeat = {};
    struct bxc_card other;

    begin(ETHERNET, patient);
    bxc_card_init(&other, &(struct bxc_card_settings){});
    strcpy(other.network_id, "OTHER");
    bxc_caller_put_keep_alive(&heartbeat, &other, false);
    bxc_card_clear(&other);

    int card = dial(vendor_frame("mock-heartbeat-printed"));
    await_told("came");
    assert_answers_ping(card);
    say(card, keep(&heartbeat));
    await_told(ETHERNET " went\ndial-in:OTHER has dialled in");
    start_ping();
    await_told("has not dialled in");
    close(card);
}

TEST(a_stranger_is_listed_and_sent_nothing_until_the_fleet_has_its_id)
{
    struct bxc_stranger stranger;

    begin(ETHERNET, patient);

    int card = dial(joined((const char *[]){"mock-modem-login", "'ack", nullptr}));
    await_told(MODEM " has dialled in from 127.0.0.1:");
    assert_true(bxc_acceptor_stranger(acceptor, 0, &stranger));
    assert_string_equal(stranger.id, "13800138000");
    assert_contains(stranger.peer, "127.0.0.1:");
    assert_true(stranger.modem && stranger.connected && stranger.login_s > 0);

    expect(MODEM);
    await_told(MODEM " came");
    assert_false(bxc_acceptor_stranger(acceptor, 0, &stranger));
    assert_answers_ping(card);

    expect(ETHERNET);
    assert_true(bxc_acceptor_stranger(acceptor, 0, &stranger) && stranger.connected);
    close(card);
    for (double started = now_seconds(); stranger.connected; turn(started))
        assert_true(bxc_acceptor_stranger(acceptor, 0, &stranger));
}

TEST(only_the_latest_strangers_are_kept_and_few_are_warned_of)
{
    enum { COUNT = BXC_DIAL_IN_STRANGERS + 1 };
    struct bxc_stranger stranger;
    int cards[COUNT];

    begin(MODEM, patient);
    for (int i = 0; i < COUNT; i++) {
        const char *id = formatted("\x1B%03d", i);

        cards[i] = dial(bxc_bytes_of(formatted("tel%s\n", id)));
        for (double started = now_seconds();
             !bxc_acceptor_stranger(acceptor, BXC_MIN(i, COUNT - 2), &stranger) ||
             strcmp(stranger.id, id) != 0;)
            turn(started);
    }
    assert_int_equal(hear(cards[0], 1).size, 0);
    assert_false(bxc_acceptor_stranger(acceptor, BXC_DIAL_IN_STRANGERS, &stranger));
    assert_in_range(strlen(told), 1, 2000);
    for (int i = 0; i < COUNT; i++)
        close(cards[i]);
}

TEST(silent_connections_cannot_shut_a_card_out)
{
    enum { COUNT = BXC_DIAL_IN_SPARE_LOGINS + 1 };
    int silent[COUNT];

    begin(MODEM, patient);
    for (int i = 0; i < COUNT; i++)
        silent[i] = dial(bxc_bytes_of("te"));

    int card = dial(vendor_frame("mock-modem-login"));
    assert_int_equal(hear(silent[0], 1).size, 0);
    assert_contains(told, "the oldest of too many");
    await_told(MODEM " came");
    assert_answers_ping(card);
    close(card);
    for (int i = 0; i < COUNT; i++)
        close(silent[i]);
}

TEST(a_connection_that_says_too_much_without_logging_in_is_dropped)
{
    begin(MODEM, patient);

    int card = dial(bxc_bytes_of(formatted("%*s", BXC_DIAL_IN_LOGIN_BYTES + 1, "")));
    assert_int_equal(hear(card, 1).size, 0);
    assert_contains(told, "too much without logging in");
    close(card);
}

TEST(a_connection_that_never_logs_in_or_falls_silent_is_dropped)
{
    begin("dial-in:GATE", (struct bxc_acceptor_times){100, 300, 200});

    int card = dial(bxc_bytes_of(""));
    hear(card, 1000);
    await_told("has not logged in");
    close(card);

    card = dial(bxc_bytes_of("telGATE"));
    hear(card, 1000);
    await_told("dial-in:GATE came\ndial-in:GATE went");
    close(card);
}

#define SERVED(test) cmocka_unit_test_teardown(test, end)

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(logins_keep_alives_and_frames_are_told_apart_however_they_arrive),
        cmocka_unit_test(a_damaged_heartbeat_is_no_login),
        cmocka_unit_test(the_simulator_sends_the_heartbeat_that_the_document_prints),
        SERVED(a_modem_logs_in_is_asked_and_has_its_keep_alive_answered),
        SERVED(an_ethernet_card_is_searched_for_until_it_answers_and_no_heartbeat_is_a_reply),
        SERVED(the_newer_of_two_connections_with_one_id_wins),
        SERVED(a_card_that_takes_another_id_gets_no_more_of_the_old_ones_requests),
        SERVED(a_stranger_is_listed_and_sent_nothing_until_the_fleet_has_its_id),
        SERVED(only_the_latest_strangers_are_kept_and_few_are_warned_of),
        SERVED(silent_connections_cannot_shut_a_card_out),
        SERVED(a_connection_that_says_too_much_without_logging_in_is_dropped),
        SERVED(a_connection_that_never_logs_in_or_falls_silent_is_dropped),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
