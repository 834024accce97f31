/* States of a process in which libuv, left to itself, aborts. Each case runs in a child, and this
 * process opens no sign before the last, so that each child is libuv's first user. */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "libbxc/bxc.h"
#include "tests/support/sim.h"

static const char *target;
static struct bxc_sign *inherited;
static int spare_count;

/* The result of the call, or 128 plus the signal that ended it. */
static int in_child(int (*call)(void))
{
    int status;

    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0)
        _exit(call());
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static int ping_anew(void)
{
    struct bxc_sign *sign = bxc_sign_new();
    enum bxc_result result = bxc_sign_set_patience(sign, 5000, 0);

    if (result == BXC_RESULT_OK)
        result = bxc_sign_open(sign, target, BXC_SIGN_ANY_ADDRESS);
    if (result == BXC_RESULT_OK)
        result = bxc_sign_ping(sign);
    bxc_sign_free(sign);
    return result;
}

static void close_standard_descriptors(void)
{
    for (int fd = 0; fd < 3; fd++)
        close(fd);
}

static int ping_with_nothing_open(void)
{
    close_standard_descriptors();
    return ping_anew();
}

/* What the program prints must not find its way to the sign. */
static int close_between_calls(void)
{
    struct bxc_sign *sign = bxc_sign_new();
    int failed = bxc_sign_open(sign, target, BXC_SIGN_ANY_ADDRESS);

    close_standard_descriptors();
    failed = failed || bxc_sign_ping(sign) || write(STDOUT_FILENO, "x", 1) >= 0;
    bxc_sign_free(sign);
    return failed;
}

TEST(closed_standard_descriptors_do_no_harm)
{
    struct sim sim = sim_start(" ");

    target = sim.target;
    assert_int_equal(in_child(ping_with_nothing_open), BXC_RESULT_OK);
    assert_int_equal(in_child(close_between_calls), BXC_RESULT_OK);
    run_ok("bxc ctl ping --to %s <&-", target);
    run_ok("bxc ctl ping --to %s <&- 2>&-", target);
    assert_contains(run("bxc ctl ping --to %s >&-", target).err, "cannot write the output");
    assert_contains(run("bxc live \"$ROOT\"/samples/weighbridge.led --to %s <&-", target).err,
                    "standard input: cannot read");
    sim_stop(&sim);
}

static int ping_with_few_descriptors(void)
{
    enum { LIMIT = 64 };

    setrlimit(RLIMIT_NOFILE, &(struct rlimit){LIMIT, LIMIT});
    while (open("/dev/null", O_RDONLY) >= 0)
        continue;
    for (int i = 1; i <= spare_count; i++)
        close(LIMIT - i);
    return ping_anew();
}

TEST(too_few_descriptors_are_an_error)
{
    struct sim sim = sim_start(" ");

    target = sim.target;
    for (spare_count = 0; spare_count < 16; spare_count++) {
        int result = in_child(ping_with_few_descriptors);

        assert_in_range(result, spare_count <= 2 ? BXC_RESULT_SYSTEM_FAILED : BXC_RESULT_OK,
                        spare_count < 15 ? BXC_RESULT_SYSTEM_FAILED : BXC_RESULT_OK);
    }
    sim_stop(&sim);
}

static int free_inherited(void)
{
    bxc_sign_free(inherited);
    return 0;
}

static int ping_inherited(void)
{
    return bxc_sign_ping(inherited) || bxc_sign_power(inherited, 1) || free_inherited();
}

static int ping_as_a_daemon(void)
{
    close_standard_descriptors();
    return in_child(ping_inherited);
}

TEST(a_forked_child_gets_its_own_link_and_leaves_the_parents_alone)
{
    int (*const calls[])(void) = {ping_inherited, free_inherited, ping_anew, ping_as_a_daemon};
    struct sim sim = sim_start(" ");

    target = sim.target;
    inherited = bxc_sign_new();
    assert_int_equal(bxc_sign_set_patience(inherited, 5000, 0), BXC_RESULT_OK);
    assert_int_equal(bxc_sign_open(inherited, target, BXC_SIGN_ANY_ADDRESS), BXC_RESULT_OK);
    for (size_t i = 0; i < BXC_COUNT(calls); i++) {
        assert_int_equal(in_child(calls[i]), 0);
        assert_int_equal(bxc_sign_ping(inherited), BXC_RESULT_OK);
    }
    bxc_sign_free(inherited);
    sim_stop(&sim);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(closed_standard_descriptors_do_no_harm),
        cmocka_unit_test(too_few_descriptors_are_an_error),
        cmocka_unit_test(a_forked_child_gets_its_own_link_and_leaves_the_parents_alone),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
