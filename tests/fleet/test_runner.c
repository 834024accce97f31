/* The runner as a long-lived caller uses it, against simulated cards on loopback. */
#include "fleet/runner.h"
#include "tests/support/sim.h"
#include "tests/uploader/rig.h"
#include "uploader/upload.h"

static const struct bxc_message ping = {.command = BXC_CMD_PING};
static const struct bxc_sequence_plan one_ping = {&ping, .count = 1};

static struct {
    uv_loop_t loop;
    struct bxc_fleet fleet;
    struct bxc_runner *runner;
    struct bxc_job jobs[2];
    struct bxc_sequence pings[2];
    struct bxc_upload upload;
    unsigned pings_left, running;
} site;

static struct bxc_error error;

static void give(size_t sign, struct bxc_task *task)
{
    site.running++;
    assert_ok(bxc_runner_start(site.runner, &site.jobs[sign], task, &error), &error);
}

static void give_ping(size_t sign)
{
    bxc_sequence_clear(&site.pings[sign]);
    bxc_sequence_init(&site.pings[sign], &one_ping);
    give(sign, &site.pings[sign].task);
}

/* Each ping's end starts one on the other sign, until none is left. */
static void on_ended([[maybe_unused]] void *context, struct bxc_task *task)
{
    assert_ok(task->error.status, &task->error);
    if (task != &site.upload.task && site.pings_left > 0) {
        site.pings_left--;
        give_ping(task == &site.pings[0].task);
    }
    if (--site.running == 0)
        uv_stop(&site.loop);
}

static void open_site(const char *first, const char *second, bool keeps_links)
{
    const struct bxc_runner_options options = {
        {.timeout_ms = 5000}, 1, keeps_links, .ended = on_ended};

    for (uint16_t i = 0; i < 2; i++) {
        assert_ok(bxc_fleet_add(&site.fleet, i ? "b" : "a", i ? second : first, i + 1, 0,
                                (struct bxc_variables){}, &error),
                  &error);
        site.jobs[i] = (struct bxc_job){.member = site.fleet.members[i]};
    }
    assert_ok(bxc_loop_open(&site.loop, &error), &error);
    assert_ok(bxc_runner_new(&site.loop, &options, &site.runner, &error), &error);
}

static void close_site(void)
{
    bxc_runner_free(site.runner);
    bxc_loop_close(&site.loop);
    bxc_fleet_clear(&site.fleet);
}

TEST(a_line_takes_new_tasks_while_others_run_and_after_all_have_ended)
{
    const struct bxc_file font = test_font("E000", 20000, -1);
    struct sim sim = sim_start("--address 1 --address 2");

    open_site(sim.target, sim.target, true);
    bxc_upload_init(&site.upload, (struct bxc_files){&font, 1}, &(struct bxc_panel){},
                    (struct bxc_upload_options){});
    for (int round = 0; round < 2; round++) {
        site.pings_left = 9;
        give_ping(0);
        if (round == 0)
            give(0, &site.upload.task);
        uv_run(&site.loop, UV_RUN_DEFAULT);
        assert_true(site.pings_left == 0 && site.jobs[0].traffic.ended);
    }
    assert_int_equal(site.jobs[1].traffic.requests, 10);
    bxc_upload_clear(&site.upload);
    close_site();
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.files.0.name"), "E000");
}

TEST(a_line_that_has_closed_queues_again_for_its_next_task)
{
    struct sim first = sim_start(" ");
    struct sim second = sim_start("--address 2");

    open_site(first.target, second.target, false);
    site.pings_left = 5;
    give_ping(0);
    uv_run(&site.loop, UV_RUN_DEFAULT);
    close_site();
    assert_string_equal(json_at(sim_stop(&first), "cards.0.requests"), "3");
    assert_string_equal(json_at(sim_stop(&second), "cards.0.requests"), "3");
}

/* A fleet of one sign, as if its file had been read again. */
static const struct bxc_member *reread(struct bxc_fleet *fleet, const char *target,
                                       uint16_t address)
{
    bxc_fleet_clear(fleet);
    assert_ok(bxc_fleet_add(fleet, "a", target, address, 0, (struct bxc_variables){}, &error),
              &error);
    return fleet->members[0];
}

static void ping_and_wait(size_t sign)
{
    give_ping(sign);
    uv_run(&site.loop, UV_RUN_DEFAULT);
}

static void count_link(uv_handle_t *handle, void *count)
{
    *(size_t *)count += handle->type == UV_TCP && !uv_is_closing(handle);
}

static size_t link_count(void)
{
    size_t count = 0;

    uv_walk(&site.loop, count_link, &count);
    return count;
}

TEST(a_job_moves_to_its_new_member_with_its_link_and_a_line_goes_with_its_last_job)
{
    struct sim sim = sim_start("--address 1 --address 2");
    struct bxc_fleet fleets[2] = {};

    open_site(sim.target, sim.target, true);
    ping_and_wait(1);
    for (int i = 0; i < 20; i++) {
        assert_true(bxc_runner_move(site.runner, site.jobs, reread(&fleets[i % 2], sim.target, 1)));
        assert_int_equal(link_count(), 1);
        ping_and_wait(0);
    }
    assert_int_equal(site.jobs[0].traffic.requests, 20);
    assert_false(bxc_runner_move(site.runner, site.jobs, reread(&fleets[0], sim.target, 3)));

    bxc_runner_remove(site.runner, &site.jobs[1]);
    assert_int_equal(link_count(), 1);
    bxc_runner_remove(site.runner, &site.jobs[0]);
    assert_int_equal(link_count(), 0);
    ping_and_wait(1);
    close_site();
    bxc_fleet_clear(&fleets[0]);
    bxc_fleet_clear(&fleets[1]);
    sim_stop(&sim);
}

TEST(a_job_may_be_removed_while_it_works_or_queues)
{
    struct sim first = sim_start(" ");
    struct sim second = sim_start("--address 2");

    open_site(first.target, second.target, false);
    for (size_t round = 0; round < 12; round++) {
        size_t gone = round % 2;

        give_ping(0);
        give_ping(1);
        for (size_t turn = 0; turn < round / 2 && site.jobs[0].traffic.requests == 0; turn++)
            uv_run(&site.loop, UV_RUN_NOWAIT);
        site.running -= !site.jobs[gone].traffic.ended;
        bxc_runner_remove(site.runner, &site.jobs[gone]);
        if (site.running > 0)
            uv_run(&site.loop, UV_RUN_DEFAULT);
        assert_true(site.jobs[!gone].traffic.ended && site.jobs[gone].traffic.requests == 0);
        bxc_runner_remove(site.runner, &site.jobs[!gone]);
    }
    close_site();
    sim_stop(&first);
    sim_stop(&second);
}

static size_t ask_count;

static enum bxc_task_move count_and_wait(struct bxc_task *, struct bxc_request *)
{
    ask_count++;
    return BXC_TASK_WAITS;
}

static size_t count_asks(void)
{
    ask_count = 0;
    uv_run(&site.loop, UV_RUN_NOWAIT);
    return ask_count;
}

/* Tasks that only wait open no link. */
TEST(waking_one_of_10000_lines_asks_one_task_and_waking_all_asks_each_once)
{
    enum { LINES = 10000 };
    static const struct bxc_task_type type = {count_and_wait, .yields = true};
    static struct bxc_job jobs[LINES];
    static struct bxc_task tasks[LINES];
    const struct bxc_runner_options options = {.most_lines = SIZE_MAX, .ended = on_ended};

    assert_ok(bxc_loop_open(&site.loop, &error), &error);
    assert_ok(bxc_runner_new(&site.loop, &options, &site.runner, &error), &error);
    for (size_t i = 0; i < LINES; i++) {
        const char *target = formatted("127.0.0.1:%zu", i + 1);

        assert_ok(
            bxc_fleet_add(&site.fleet, target, target, 1, 0, (struct bxc_variables){}, &error),
            &error);
        jobs[i].member = site.fleet.members[i];
        tasks[i].type = &type;
        assert_ok(bxc_runner_start(site.runner, &jobs[i], &tasks[i], &error), &error);
    }
    assert_int_equal(count_asks(), LINES);
    bxc_runner_wake(site.runner, jobs[7].member);
    assert_int_equal(count_asks(), 1);
    for (size_t i = 0; i < LINES; i += 2)
        bxc_runner_remove(site.runner, &jobs[i]);
    for (int round = 0; round < 2; round++) {
        for (int i = 0; i < 1000; i++)
            bxc_runner_wake(site.runner, nullptr);
        assert_int_equal(count_asks(), LINES / 2);
    }
    close_site();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_line_takes_new_tasks_while_others_run_and_after_all_have_ended),
        cmocka_unit_test(a_line_that_has_closed_queues_again_for_its_next_task),
        cmocka_unit_test(
            a_job_moves_to_its_new_member_with_its_link_and_a_line_goes_with_its_last_job),
        cmocka_unit_test(a_job_may_be_removed_while_it_works_or_queues),
        cmocka_unit_test(waking_one_of_10000_lines_asks_one_task_and_waking_all_asks_each_once),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
