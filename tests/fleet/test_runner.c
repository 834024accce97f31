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
static void on_ended(void *context, struct bxc_task *task)
{
    (void)context;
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
                                (struct bxc_variables){0}, &error),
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
    bxc_upload_init(&site.upload, (struct bxc_files){&font, 1}, &(struct bxc_panel){0},
                    (struct bxc_upload_options){0});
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_line_takes_new_tasks_while_others_run_and_after_all_have_ended),
        cmocka_unit_test(a_line_that_has_closed_queues_again_for_its_next_task),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
