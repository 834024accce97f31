#include "base/random.h"
#include "simulator/pool.h"
#include "tests/support/support.h"

static void assert_empty(const struct bxc_pool *pool)
{
    for (size_t i = 0; i < BXC_COUNT(pool->buckets); i++)
        assert_null(pool->buckets[i]);
}

TEST(a_file_is_held_once_while_it_arrives_and_after_a_common_start)
{
    static struct bxc_pool pool;
    struct bxc_share shares[4] = {};
    const char *const ends[] = {"x", "y", "x", "y"};

    for (size_t i = 0; i < 4; i++) {
        assert_true(bxc_share_append(&shares[i], &pool, 5, bxc_bytes_of("same")));
        assert_ptr_equal(shares[i].blob, shares[0].blob);
    }
    for (size_t i = 0; i < 4; i++)
        assert_true(bxc_share_append(&shares[i], &pool, 5, bxc_bytes_of(ends[i])));
    assert_ptr_equal(shares[0].blob, shares[2].blob);
    assert_ptr_equal(shares[1].blob, shares[3].blob);
    assert_bytes(bxc_share_bytes(&shares[2]), bxc_bytes_of("samex"));
    assert_bytes(bxc_share_bytes(&shares[3]), bxc_bytes_of("samey"));
    for (size_t i = 0; i < 4; i++)
        bxc_share_release(&shares[i]);
    assert_empty(&pool);
}

TEST(each_share_keeps_its_own_bytes_whatever_the_others_do)
{
    enum { SIZE = 12, SHARES = 8 };
    static struct bxc_pool pool;
    struct bxc_share shares[SHARES] = {};
    uint8_t expected[SHARES][SIZE];
    struct bxc_random random = {1};

    for (int step = 0; step < 20000; step++) {
        size_t who = bxc_random_below(&random, SHARES);
        size_t at = shares[who].size;
        size_t size = bxc_random_below(&random, 5);

        if (at + size > SIZE) {
            bxc_share_release(&shares[who]);
            continue;
        }
        for (size_t i = 0; i < size; i++)
            expected[who][at + i] = bxc_random_below(&random, 6) == 0;
        assert_true(bxc_share_append(&shares[who], &pool, SIZE,
                                     (struct bxc_bytes){expected[who] + at, size}));
        for (size_t i = 0; i < SHARES; i++)
            assert_bytes(bxc_share_bytes(&shares[i]),
                         ((struct bxc_bytes){expected[i], shares[i].size}));
    }
    for (size_t i = 0; i < SHARES; i++)
        bxc_share_release(&shares[i]);
    assert_empty(&pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_is_held_once_while_it_arrives_and_after_a_common_start),
        cmocka_unit_test(each_share_keeps_its_own_bytes_whatever_the_others_do),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
