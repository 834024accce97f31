/* This program has its own getaddrinfo(), so no name is looked up anywhere. */
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "fleet/runner.h"
#include "link/resolver.h"
#include "tests/support/sim.h"
#include "uploader/sequence.h"

static atomic_int search_count;
static atomic_bool held; /* searches do not end while it is set */

/* Every name is 127.0.0.1, after 200 ms; but "none.invalid" is nobody's. */
/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's are reserved */
int getaddrinfo(const char *name, [[maybe_unused]] const char *service, const struct addrinfo *,
                struct addrinfo **found)
{
    struct answer {
        struct addrinfo info;
        struct sockaddr_in address;
    } *answer;

    search_count++;
    do
        usleep(200 * 1000);
    while (held);
    if (strcmp(name, "none.invalid") == 0 || (answer = calloc(1, sizeof *answer)) == nullptr)
        return EAI_NONAME;
    uv_ip4_addr("127.0.0.1", 0, &answer->address);
    answer->info = (struct addrinfo){.ai_family = AF_INET,
                                     .ai_addrlen = sizeof answer->address,
                                     .ai_addr = (struct sockaddr *)&answer->address};
    *found = &answer->info;
    return 0;
}

void freeaddrinfo(struct addrinfo *found)
{
    free(found);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

static struct bxc_error error;

static void on_ended([[maybe_unused]] void *context, struct bxc_task *)
{
}

/* Pings each target at once, and gives the first error, or "". */
static const char *ping_all(const char *const *targets, size_t count)
{
    static const struct bxc_message ping = {.command = BXC_CMD_PING};
    static const struct bxc_sequence_plan plan = {&ping, .count = 1};
    const struct bxc_runner_options options = {
        {.timeout_ms = BXC_DEFAULT_TIMEOUT_MS, .retries = 2}, count, .ended = on_ended};
    struct bxc_sequence *pings = bxc_arena_alloc(test_arena(), count, sizeof *pings);
    struct bxc_job *jobs = bxc_arena_alloc(test_arena(), count, sizeof *jobs);
    struct bxc_fleet fleet = {};
    struct bxc_runner *runner;
    const char *failure = "";
    uv_loop_t loop;

    assert_ok(bxc_loop_open(&loop, &error), &error);
    assert_ok(bxc_runner_new(&loop, &options, &runner, &error), &error);
    for (size_t i = 0; i < count; i++) {
        assert_ok(bxc_fleet_add(&fleet, targets[i], targets[i], BXC_ADDRESS_ANY, 0,
                                (struct bxc_variables){}, &error),
                  &error);
        jobs[i].member = fleet.members[i];
        bxc_sequence_init(&pings[i], &plan);
        assert_ok(bxc_runner_start(runner, &jobs[i], &pings[i].task, &error), &error);
    }
    uv_run(&loop, UV_RUN_DEFAULT);
    bxc_runner_free(runner);
    bxc_loop_close(&loop);
    for (size_t i = count; i-- > 0;) {
        if (pings[i].task.error.status != BXC_OK)
            failure = formatted("%s", pings[i].task.error.message);
        bxc_sequence_clear(&pings[i]);
    }
    bxc_fleet_clear(&fleet);
    return failure;
}

TEST(three_hundred_slow_names_all_connect)
{
    enum { COUNT = 300 };
    struct sim sim = sim_start("--count %d", COUNT);
    const char *row = read_text(sim.fleet);
    const char *targets[COUNT];

    for (size_t i = 0; i < COUNT; i++) {
        row = strchr(row, ':') + 1;
        targets[i] = formatted("sign%zu.invalid:%ld", i, strtol(row, nullptr, 10));
    }
    assert_string_equal(ping_all(targets, COUNT), "");
    sim_stop(&sim);
}

TEST(a_name_that_nobody_has_is_said_to_be_so)
{
    assert_contains(ping_all((const char *[]){"none.invalid"}, 1), "cannot find the host");
}

static void count_answer(void *context)
{
    ++*(int *)context;
}

TEST(a_search_that_outlasts_its_asker_serves_the_next)
{
    int answers = 0;
    struct bxc_host_query queries[4];
    uv_loop_t loop;

    for (size_t i = 0; i < BXC_COUNT(queries); i++)
        queries[i] = (struct bxc_host_query){count_answer, .context = &answers};
    assert_ok(bxc_loop_open(&loop, &error), &error);

    struct bxc_resolver *resolver = bxc_loop_resolver(&loop);
    search_count = 0;
    held = true;
    assert_false(bxc_host_query_start(resolver, "a.invalid", &queries[0]));
    assert_false(bxc_host_query_start(resolver, "b.invalid", &queries[1]));
    uv_run(&loop, UV_RUN_NOWAIT);
    bxc_host_query_cancel(&queries[0]);
    bxc_host_query_cancel(&queries[1]);
    assert_false(bxc_host_query_start(resolver, "a.invalid", &queries[2]));
    assert_false(bxc_host_query_start(resolver, "a.invalid", &queries[3]));
    held = false;
    uv_run(&loop, UV_RUN_DEFAULT);
    assert_int_equal(answers, 2);
    assert_true(bxc_host_query_start(resolver, "b.invalid", &queries[1]));
    assert_int_equal(ntohl(queries[1].address.v4.sin_addr.s_addr), INADDR_LOOPBACK);
    assert_int_equal(search_count, 2);

    /* An answer is used once, as a sign may move; and closing answers nobody. */
    assert_false(bxc_host_query_start(resolver, "b.invalid", &queries[1]));
    uv_run(&loop, UV_RUN_NOWAIT);
    bxc_loop_close(&loop);
    assert_int_equal(search_count, 3);
    assert_int_equal(answers, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_hundred_slow_names_all_connect),
        cmocka_unit_test(a_name_that_nobody_has_is_said_to_be_so),
        cmocka_unit_test(a_search_that_outlasts_its_asker_serves_the_next),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
