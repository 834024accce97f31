#include "simulator/wire.h"
#include "tests/support/support.h"

TEST(bytes_take_ten_bit_times_each_and_rounding_does_not_add_up)
{
    struct bxc_wire wire = {.baud = 9600};

    for (int i = 0; i < 960; i++)
        assert_true(bxc_wire_put(&wire, bxc_bytes_of("x"), 5000));
    assert_int_equal(bxc_wire_due_ms(&wire), 5002);
    assert_int_equal(bxc_wire_peek(&wire, 5001).size, 0);
    while (wire.size > 1)
        bxc_wire_consume(&wire, bxc_wire_peek(&wire, 6000).size);
    assert_in_range(bxc_wire_due_ms(&wire), 6000, 6001);
    bxc_wire_clear(&wire);
    assert_int_equal(bxc_wire_due_ms(&wire), UINT64_MAX);
}

TEST(late_bytes_hold_up_those_behind_them)
{
    struct bxc_wire wire = {0};

    bxc_wire_put(&wire, bxc_bytes_of("late"), 900);
    bxc_wire_put(&wire, bxc_bytes_of("prompt"), 100);
    assert_int_equal(bxc_wire_peek(&wire, 899).size, 0);
    bxc_wire_consume(&wire, 1);
    assert_bytes(bxc_wire_peek(&wire, 900), bxc_bytes_of("ate"));
    bxc_wire_consume(&wire, 3);
    assert_bytes(bxc_wire_peek(&wire, 900), bxc_bytes_of("prompt"));
    bxc_wire_clear(&wire);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_take_ten_bit_times_each_and_rounding_does_not_add_up),
        cmocka_unit_test(late_bytes_hold_up_those_behind_them),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
