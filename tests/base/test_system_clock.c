#include <stdlib.h>

#include "base/system_clock.h"
#include "tests/support/support.h"

static const struct bxc_date today = {2026, 12, 21};
static struct bxc_error error;

TEST(a_clock_that_was_never_set_is_refused)
{
    assert_int_equal(bxc_clock_check_with((struct bxc_date){1970, 1, 1}, nullptr, &error),
                     BXC_SYSTEM_FAILED);
    assert_contains(error.message, "not set: it says 1970-01-01");
    assert_int_equal(bxc_clock_check_with((struct bxc_date){2000, 1, 3}, nullptr, &error),
                     BXC_SYSTEM_FAILED);
    assert_ok(bxc_clock_check_with(today, nullptr, &error), &error);
}

TEST(a_zone_is_a_file_or_a_rule)
{
    const char *const known[] = {
        "",          "UTC",          "Etc/UTC",
        "CST-8",     "<+0530>-5:30", "CET-1CEST,M3.5.0,M10.5.0/3",
        "Asia/Here", ":Asia/Here",   scratch("zones/Asia/Here"),
    };
    const char *const unknown[] = {"Asia/Beijing", "Asia", "asia/here", "CST", "+8", "notes"};

    write_bytes("zones/Asia/Here", bxc_bytes_of("TZif2"));
    write_bytes("zones/notes", bxc_bytes_of("no zone"));
    setenv("TZDIR", scratch("zones"), 1);
    for (size_t i = 0; i < BXC_COUNT(known); i++)
        assert_ok(bxc_clock_check_with(today, known[i], &error), &error);
    for (size_t i = 0; i < BXC_COUNT(unknown); i++) {
        assert_int_equal(bxc_clock_check_with(today, unknown[i], &error), BXC_BAD_INPUT);
        assert_contains(error.message, unknown[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clock_that_was_never_set_is_refused),
        cmocka_unit_test(a_zone_is_a_file_or_a_rule),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
