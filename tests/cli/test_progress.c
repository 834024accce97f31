#include "cli/progress.h"
#include "tests/support/support.h"

TEST(progress_shows_the_rate_the_time_left_and_the_signs_in_trouble)
{
    struct bxc_member members[] = {
        {.name = "done"}, {.name = "东门\033"}, {.name = "dead"}, {.name = "idle"}};
    struct bxc_task tasks[] = {
        {.done_bytes = 20480, .total_bytes = 20480},
        {.done_bytes = 10240, .total_bytes = 20480},
        {.error = {BXC_DEVICE_FAILED,
                   "no answer, and a reason that is much too long for this line"}},
        {},
    };
    struct bxc_job jobs[] = {
        {&members[0], &tasks[0], .traffic.ended = true},
        {&members[1], &tasks[1], .traffic.trouble = "busy"},
        {&members[2], &tasks[2], .traffic.ended = true},
        {&members[3], .task = &tasks[3]},
    };
    struct bxc_buffer text = {};

    cli_put_progress(&text, jobs, BXC_COUNT(jobs), 15000, 62);
    assert_string_equal(keep(&text).data,
                        "[############........]  62%  2/4 signs  2.0 KiB/s  10s left\n"
                        "  东门\\x1B: retrying: busy\n"
                        "  dead: failed: no answer, and a reason that is much too long\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(progress_shows_the_rate_the_time_left_and_the_signs_in_trouble),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
