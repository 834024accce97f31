#include "base/map.h"
#include "base/reader.h"
#include "tests/support/support.h"

TEST(fields_name_their_byte_order)
{
    struct bxc_buffer out = {};

    bxc_put_le16(&out, 0x0102);
    bxc_put_be32(&out, 0x03040506);
    bxc_put_padded(&out, bxc_bytes_of("a"), 3);

    struct bxc_reader reader = bxc_reader_of(keep(&out));
    assert_bytes(reader.bytes, hex("02 01 03 04 05 06 61 00 00"));
    assert_int_equal(bxc_take_be16(&reader), 0x0201);
    assert_int_equal(bxc_take_le32(&reader), 0x06050403);
    assert_bytes(bxc_take_padded(&reader, 3), bxc_bytes_of("a"));
}

TEST(a_reader_stays_failed_at_the_missing_field)
{
    struct bxc_reader reader = bxc_reader_of(hex("01 02 03"));

    bxc_take_u8(&reader);
    assert_int_equal(bxc_take_le32(&reader), 0);
    assert_int_equal(bxc_take_u8(&reader), 0);
    assert_true(reader.failed && reader.offset == 1);
}

TEST(impossible_sizes_fail_without_harm)
{
    struct bxc_buffer out = {};
    struct bxc_arena arena = {};

    bxc_put_fill(&out, 0, SIZE_MAX - 1);
    bxc_put_u8(&out, 1);
    assert_true(out.failed && out.size == 0);
    assert_null(bxc_arena_alloc(&arena, SIZE_MAX / 2, 4));
    assert_true(arena.failed);
}

TEST(arrays_and_maps_keep_their_items_as_they_grow)
{
    struct bxc_map map = {};
    const char **keys = nullptr;

    for (size_t i = 0; i < 1000; i++) {
        keys = bxc_arena_grow(test_arena(), keys, i, sizeof *keys);
        keys[i] = formatted("key %zu", i);
        assert_true(bxc_map_put(&map, bxc_bytes_of(keys[i]), (void *)keys[i]));
    }
    for (size_t i = 0; i < 1000; i++)
        assert_ptr_equal(bxc_map_get(&map, bxc_bytes_of(formatted("key %zu", i))), keys[i]);
    assert_null(bxc_map_get(&map, bxc_bytes_of("key")));

    size_t count = map.count;
    for (size_t i = 0; i < 2 * count; i += 2)
        bxc_map_remove(&map, bxc_bytes_of(formatted("key %zu", i)));
    for (size_t i = 0; i < count; i++)
        assert_ptr_equal(bxc_map_get(&map, bxc_bytes_of(keys[i])), i % 2 ? keys[i] : nullptr);
    assert_int_equal(map.count, count / 2);
    bxc_map_clear(&map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_name_their_byte_order),
        cmocka_unit_test(a_reader_stays_failed_at_the_missing_field),
        cmocka_unit_test(impossible_sizes_fail_without_harm),
        cmocka_unit_test(arrays_and_maps_keep_their_items_as_they_grow),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
