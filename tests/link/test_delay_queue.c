#include "link/delay_queue.h"
#include "tests/support/support.h"

TEST(bytes_take_ten_bit_times_each_and_rounding_does_not_add_up)
{
    struct bxc_delay_queue queue = {.baud = 9600};

    for (int i = 0; i < 960; i++)
        assert_true(bxc_delay_queue_put(&queue, bxc_bytes_of("x"), 5000));
    assert_int_equal(bxc_delay_queue_due_ms(&queue), 5002);
    assert_int_equal(bxc_delay_queue_peek(&queue, 5001).size, 0);
    while (queue.size > 1)
        bxc_delay_queue_consume(&queue, bxc_delay_queue_peek(&queue, 6000).size);
    assert_in_range(bxc_delay_queue_due_ms(&queue), 6000, 6001);
    bxc_delay_queue_clear(&queue);
    assert_int_equal(bxc_delay_queue_due_ms(&queue), UINT64_MAX);
}

TEST(late_bytes_hold_up_those_behind_them)
{
    struct bxc_delay_queue queue = {};

    bxc_delay_queue_put(&queue, bxc_bytes_of("late"), 900);
    bxc_delay_queue_put(&queue, bxc_bytes_of("prompt"), 100);
    assert_int_equal(bxc_delay_queue_peek(&queue, 899).size, 0);
    bxc_delay_queue_consume(&queue, 1);
    assert_bytes(bxc_delay_queue_peek(&queue, 900), bxc_bytes_of("ate"));
    bxc_delay_queue_consume(&queue, 3);
    assert_bytes(bxc_delay_queue_peek(&queue, 900), bxc_bytes_of("prompt"));
    bxc_delay_queue_clear(&queue);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_take_ten_bit_times_each_and_rounding_does_not_add_up),
        cmocka_unit_test(late_bytes_hold_up_those_behind_them),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
