/* The HTTP plumbing, with routes and limits of the test's own. The server's loop has a thread to
 * itself, so that the clients can be plain blocking ones. */
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/http/connection.h"
#include "server/http/http.h"
#include "tests/support/http.h"

#define HOST "Host: localhost\r\n"
#define JSON "Content-Type: application/json\r\n"

enum { BODY_LIMIT = 1000, BIG_BYTES = 16 << 20, LONG_MS = 600000, SHORT_MS = 100 };

static uv_loop_t loop;
static uv_async_t stopper;
static pthread_t thread;
static struct bxc_http *http;
static int port;

static struct bxc_http_request *held[8];
static atomic_int held_count, abandoned_count;

static void echo(struct bxc_http_request *request)
{
    bxc_http_reply(request, 200, "text/plain", &request->body);
}

static void tell_name(struct bxc_http_request *request)
{
    bxc_put_text(&request->body, request->name);
    echo(request);
}

static void send_much(struct bxc_http_request *request)
{
    bxc_put_fill(&request->body, 'x', BIG_BYTES);
    echo(request);
}

static void count_abandoned(struct bxc_http_request *)
{
    abandoned_count++;
}

static void hold(struct bxc_http_request *request)
{
    request->abandon = count_abandoned;
    held[held_count] = request;
    held_count++;
}

static void answer_held(struct bxc_http_request *request)
{
    while (held_count > 0)
        echo(held[--held_count]);
    echo(request);
}

/* The other protocol: one line back, made of the early bytes. */
static void take_socket(void *context, uv_os_sock_t socket, struct bxc_bytes early)
{
    *(atomic_int *)context = socket;
    (void)!write(socket, early.data, early.size);
}

static atomic_int taken;

static void switch_over(struct bxc_http_request *request)
{
    bxc_http_reply_upgrade(request, "other", take_socket, (void *)&taken);
}

static const struct bxc_route routes[] = {
    {"POST", "/echo", echo, .max_body_bytes = BODY_LIMIT},
    {"GET", "/names/{name}", tell_name, .public = true},
    {"GET", "/much", send_much, .public = true},
    {"POST", "/hold", hold, .max_body_bytes = BODY_LIMIT, .slow = true},
    {"GET", "/answer", answer_held, .public = true},
    {"GET", "/switch", switch_over, .public = true},
    {},
};

static void on_stop(uv_async_t *handle)
{
    bxc_http_close(http);
    uv_close((uv_handle_t *)handle, nullptr);
}

static void *run_loop(void *unused)
{
    uv_run(&loop, UV_RUN_DEFAULT);
    return unused;
}

/* No time limit is in the way unless a case asks for it. */
static struct bxc_http_limits patient(void)
{
    struct bxc_http_limits limits = bxc_http_usual_limits;

    limits.request_ms = limits.wait_ms = limits.reply_ms = limits.idle_ms = LONG_MS;
    return limits;
}

static void serve(struct bxc_http_limits limits)
{
    const struct bxc_http_settings settings = {.listen = "0", .routes = routes, .limits = &limits};
    struct bxc_error error;

    held_count = abandoned_count = 0;
    assert_ok(bxc_loop_open(&loop, &error), &error);
    assert_ok(bxc_http_open(&loop, &settings, &http, &error), &error);
    port = (int)strtol(strrchr(bxc_http_url(http), ':') + 1, nullptr, 10);
    uv_async_init(&loop, &stopper, on_stop);
    assert_int_equal(pthread_create(&thread, nullptr, run_loop, nullptr), 0);
}

/* The loop ends only if closing has left no handle open. */
static void stop(void)
{
    uv_async_send(&stopper);
    pthread_join(thread, nullptr);
    bxc_loop_close(&loop);
}

static int begin(const char *text)
{
    int fd = http_connect(port);

    assert_true(http_send(fd, text));
    return fd;
}

static void expect_refusal(int fd, int status, const char *words)
{
    struct http_reply reply = http_receive(fd, false);

    assert_status(reply, status);
    assert_string_equal(json_at(reply.body, "ok"), "false");
    assert_contains(json_at(reply.body, "error"), words);
    close(fd);
}

static void await_count(const atomic_int *count, int expected)
{
    for (double deadline = now_seconds() + 30; *count != expected && now_seconds() < deadline;)
        usleep(1000);
    assert_int_equal(*count, expected);
}

static int begin_held(const char *body)
{
    int before = held_count;
    int fd = begin(formatted("POST /hold HTTP/1.1\r\n" HOST JSON "Content-Length: %zu\r\n\r\n%s",
                             strlen(body), body));

    await_count(&held_count, before + 1);
    return fd;
}

/* Reads until the server closes, and gives the number of bytes. */
static size_t drain(int fd)
{
    static char bytes[65536];
    size_t total = 0;
    ssize_t size;

    while ((size = read(fd, bytes, sizeof bytes)) > 0)
        total += size;
    assert_int_equal(size, 0);
    close(fd);
    return total;
}

TEST(one_connection_carries_many_requests_even_after_a_refusal)
{
    serve(patient());
    int fd = begin("GET /names/a HTTP/1.1\r\n" HOST "\r\n"
                   "GET /absent HTTP/1.1\r\n" HOST "\r\n"
                   "HEAD /names/abc HTTP/1.1\r\n" HOST "\r\n"
                   "POST /echo HTTP/1.1\r\n" HOST JSON "Transfer-Encoding: chunked\r\n\r\n"
                   "2\r\nab\r\n1\r\nc\r\n0\r\n\r\n");

    assert_string_equal(http_receive(fd, false).body, "a");
    assert_status(http_receive(fd, false), 404);
    assert_string_equal(http_header(http_receive(fd, true), "Content-Length"), "3");
    assert_string_equal(http_receive(fd, false).body, "abc");
    stop();
    assert_int_equal(drain(fd), 0);
}

TEST(a_request_may_come_a_byte_at_a_time)
{
    const char *request = "POST /echo HTTP/1.1\r\n" HOST JSON "Content-Length: 2\r\n\r\n{}";

    serve(patient());
    int fd = http_connect(port);
    for (const char *c = request; *c != '\0'; c++, usleep(200))
        assert_true(http_send(fd, formatted("%c", *c)));
    assert_string_equal(http_receive(fd, false).body, "{}");
    close(fd);
    stop();
}

TEST(a_client_that_has_finished_gets_all_its_answers_and_then_the_end)
{
    serve(patient());
    for (int round = 0; round < 20; round++) {
        int fd =
            begin("GET /names/a HTTP/1.1\r\n" HOST "\r\nGET /names/b HTTP/1.1\r\n" HOST "\r\n");

        shutdown(fd, SHUT_WR);
        assert_string_equal(http_receive(fd, false).body, "a");
        assert_string_equal(http_receive(fd, false).body, "b");
        assert_int_equal(drain(fd), 0);
    }
    stop();
}

TEST(a_head_with_two_readings_is_refused)
{
    static const struct {
        const char *head, *words;
    } cases[] = {
        {"GET /names/a HTTP/1.1\r\n", "no Host"},
        {"GET /names/a HTTP/1.1\r\n" HOST "host: example.com\r\n", "Host more than once"},
        {"POST /echo HTTP/1.1\r\n" HOST JSON "Content-Type: text/plain\r\n", "Content-Type more"},
        {"POST /echo HTTP/1.1\r\n" HOST JSON "Content-Length: 1\r\nTransfer-Encoding: chunked\r\n",
         "either Content-Length or"},
        {"POST /echo HTTP/1.1\r\n" HOST JSON "Transfer-Encoding: gzip\r\n", "chunked"},
        {"GET /names/100% HTTP/1.1\r\n" HOST, "%25"},
    };

    serve(patient());
    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        expect_refusal(begin(formatted("%s\r\n", cases[i].head)), 400, cases[i].words);

    int old = begin("GET /names/a HTTP/1.0\r\n\r\n");
    assert_status(http_receive(old, false), 200);
    close(old);
    stop();
}

TEST(a_body_past_the_limit_is_refused_before_it_comes)
{
    const char *head = "POST /echo HTTP/1.1\r\n" HOST JSON;

    serve(patient());
    assert_int_equal(http_post(port, "/echo", formatted("%*s", BODY_LIMIT, "")).bytes.size,
                     BODY_LIMIT);
    expect_refusal(begin(formatted("%sContent-Length: %d\r\n\r\n", head, BODY_LIMIT + 1)), 413,
                   "limit of 1000 bytes");
    expect_refusal(begin(formatted("%sContent-Length: 99999999999\r\n\r\n", head)), 413, "limit");
    expect_refusal(begin(formatted("%sTransfer-Encoding: chunked\r\n\r\nfffff\r\n%*s", head,
                                   BODY_LIMIT + 1, "")),
                   413, "limit of 1000 bytes");

    /* Many clients send it all before they read anything. */
    expect_refusal(begin(formatted("%sContent-Length: 8000000\r\n\r\n%8000000s", head, "")), 413,
                   "limit");
    stop();
}

TEST(a_head_past_the_limit_is_refused)
{
    const char *start = "GET /names/a HTTP/1.1\r\n" HOST "Filler: ";
    int room = BXC_HTTP_MAX_HEAD_BYTES - (int)strlen(start) - 4;

    serve(patient());
    int fd = begin(formatted("%s%0*d\r\n\r\n", start, room, 0));
    assert_status(http_receive(fd, false), 200);
    close(fd);
    expect_refusal(begin(formatted("%s%0*d\r\n\r\n", start, room + 1, 0)), 431, "16384 bytes");

    fd = begin(formatted("%s%0200000d", start, 0)); /* with no end in sight */
    assert_status(http_receive(fd, false), 431);
    close(fd);
    stop();
}

TEST(a_request_that_drips_or_never_comes_is_cut_off)
{
    static const char *const starts[] = {
        "GET /names/",
        "GET /names/a HTTP/1.1\r\n" HOST "Filler: ",
        "POST /echo HTTP/1.1\r\n" HOST JSON "Content-Length: 1000\r\n\r\n",
    };
    struct bxc_http_limits limits = patient();

    limits.request_ms = SHORT_MS;
    serve(limits);
    expect_refusal(http_connect(port), 408, "within 100ms");
    for (size_t i = 0; i < BXC_COUNT(starts); i++) {
        struct pollfd client = {.fd = http_connect(port), .events = POLLIN};

        http_send(client.fd, starts[i]);
        while (poll(&client, 1, SHORT_MS / 5) == 0)
            http_send(client.fd, "x");
        expect_refusal(client.fd, 408, "within 100ms");
    }
    stop();
}

TEST(an_idle_connection_is_closed_without_a_word)
{
    struct bxc_http_limits limits = patient();

    limits.idle_ms = SHORT_MS;
    serve(limits);
    int fd = begin("GET /names/a HTTP/1.1\r\n" HOST "\r\n");
    assert_status(http_receive(fd, false), 200);
    assert_int_equal(drain(fd), 0);
    stop();
}

TEST(silent_clients_make_way_for_a_newcomer)
{
    struct bxc_http_limits limits = patient();
    int silent[40];

    limits.connections = 10;
    serve(limits);
    int waiting = begin_held("kept");
    for (size_t i = 0; i < BXC_COUNT(silent); i++)
        silent[i] = http_connect(port);
    assert_status(http_get(port, "/answer"), 200);
    assert_string_equal(http_receive(waiting, false).body, "kept");
    close(waiting);

    /* The newest eight have shared the ten places with the one that waited and the newcomer. */
    for (size_t i = 0; i < BXC_COUNT(silent) - 8; i++)
        expect_refusal(silent[i], 503, "limit of connections");
    for (size_t i = BXC_COUNT(silent) - 8; i < BXC_COUNT(silent); i++) {
        assert_true(http_send(silent[i], "GET /names/a HTTP/1.1\r\n" HOST "\r\n"));
        assert_status(http_receive(silent[i], false), 200);
        close(silent[i]);
    }
    stop();
}

TEST(replies_that_are_not_read_are_dropped_for_newer_ones)
{
    struct bxc_http_limits limits = patient();

    limits.unsent_bytes = BIG_BYTES + 100;
    serve(limits);
    int stalled = begin("GET /much HTTP/1.1\r\n" HOST "\r\n");
    assert_status(http_receive(stalled, true), 200);
    assert_string_equal(http_get(port, "/names/a").body, "a");
    assert_int_equal(http_get(port, "/much").bytes.size, BIG_BYTES);
    assert_in_range(drain(stalled), 0, BIG_BYTES - 1);
    stop();
}

TEST(a_reply_that_is_read_too_slowly_is_cut_off)
{
    struct bxc_http_limits limits = patient();
    char bytes[4096];
    size_t total = 0;
    ssize_t size;

    limits.reply_ms = SHORT_MS;
    serve(limits);
    int fd = begin("GET /much HTTP/1.1\r\n" HOST "\r\n");
    for (; (size = read(fd, bytes, sizeof bytes)) > 0; usleep(100))
        total += size;
    assert_in_range(total, 0, BIG_BYTES - 1);
    close(fd);
    stop();
}

TEST(answers_that_come_later_hold_up_nobody_and_have_a_limit)
{
    struct bxc_http_limits limits = patient();

    limits.waiting = 2;
    serve(limits);
    int patient_one = begin_held("first");
    close(begin_held("gone"));

    struct http_reply surplus = http_post(port, "/hold", "third");
    assert_status(surplus, 503);
    assert_string_equal(http_header(surplus, "Retry-After"), "1");
    assert_status(http_get(port, "/answer"), 200);
    assert_string_equal(http_receive(patient_one, false).body, "first");
    close(patient_one);
    stop();
    assert_int_equal(abandoned_count, 0);
}

TEST(a_wait_ends_at_its_limit)
{
    struct bxc_http_limits limits = patient();

    limits.wait_ms = SHORT_MS;
    serve(limits);
    expect_refusal(begin_held(""), 504, "has not ended within 100ms");
    stop();
    assert_int_equal(abandoned_count, 1);
}

TEST(closing_answers_those_who_wait)
{
    serve(patient());
    int waiting = begin_held("");
    int half = begin("POST /echo HTTP/1.1\r\n" HOST JSON "Content-Length: 9\r\n\r\n{");
    assert_status(http_get(port, "/names/a"), 200);
    stop();
    expect_refusal(waiting, 503, "stopping");
    assert_int_equal(abandoned_count, 1);
    close(half);
}

TEST(an_upgraded_connection_leaves_http_behind)
{
    char text[8] = "";

    serve(patient());
    assert_status(http_get(port, "/switch"), 426);
    taken = -1;
    int fd =
        begin("GET /switch HTTP/1.1\r\n" HOST "Connection: Upgrade\r\nUpgrade: other\r\n\r\nhi");
    assert_status(http_receive(fd, true), 101);
    assert_int_equal(read(fd, text, 2), 2);
    assert_status(http_get(port, "/names/a"), 200);
    stop();

    assert_int_equal(write(taken, "!", 1), 1);
    assert_int_equal(read(fd, text + 2, 1), 1);
    assert_true(http_send(fd, "?"));
    assert_int_equal(recv(taken, text + 3, 1, 0), 1);
    assert_string_equal(text, "hi!?");
    close(taken);
    assert_int_equal(drain(fd), 0);
}

/* As in a server whose signs have taken the descriptors that select() can watch. */
TEST(descriptors_past_a_thousand_are_served)
{
    int fillers[1100];

    if (bxc_spare_descriptors() < BXC_COUNT(fillers))
        skip();
    for (size_t i = 0; i < BXC_COUNT(fillers); i++)
        fillers[i] = dup(STDERR_FILENO);
    serve(patient());
    assert_string_equal(http_get(port, "/names/a").body, "a");
    stop();
    for (size_t i = 0; i < BXC_COUNT(fillers); i++)
        close(fillers[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_connection_carries_many_requests_even_after_a_refusal),
        cmocka_unit_test(a_request_may_come_a_byte_at_a_time),
        cmocka_unit_test(a_client_that_has_finished_gets_all_its_answers_and_then_the_end),
        cmocka_unit_test(a_head_with_two_readings_is_refused),
        cmocka_unit_test(a_body_past_the_limit_is_refused_before_it_comes),
        cmocka_unit_test(a_head_past_the_limit_is_refused),
        cmocka_unit_test(a_request_that_drips_or_never_comes_is_cut_off),
        cmocka_unit_test(an_idle_connection_is_closed_without_a_word),
        cmocka_unit_test(silent_clients_make_way_for_a_newcomer),
        cmocka_unit_test(replies_that_are_not_read_are_dropped_for_newer_ones),
        cmocka_unit_test(a_reply_that_is_read_too_slowly_is_cut_off),
        cmocka_unit_test(answers_that_come_later_hold_up_nobody_and_have_a_limit),
        cmocka_unit_test(a_wait_ends_at_its_limit),
        cmocka_unit_test(closing_answers_those_who_wait),
        cmocka_unit_test(an_upgraded_connection_leaves_http_behind),
        cmocka_unit_test(descriptors_past_a_thousand_are_served),
    };

    signal(SIGPIPE, SIG_IGN);
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
