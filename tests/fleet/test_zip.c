#include <string.h>

#include "fleet/sheet/zip.h"
#include "tests/support/support.h"

static const char content[] = "gate,gate,gate,gate,gate,gate\n";

/* A.txt, as Info-ZIP's `zip -fz -z` packs it: deflated, in ZIP64's form, and with a comment. */
static const char archive[] =
    "50 4b 03 04 2d 00 00 00 08 00 f5 8e 95 5d 78 a7 b1 e8 ff ff ff ff ff ff ff ff 05 00 "
    "14 00 41 2e 74 78 74 01 00 10 00 1e 00 00 00 00 00 00 00 0b 00 00 00 00 00 00 00 4b "
    "4f 2c 49 d5 49 c7 41 70 01 00 50 4b 01 02 1e 03 2d 00 00 00 08 00 f5 8e 95 5d 78 a7 "
    "b1 e8 0b 00 00 00 ff ff ff ff 05 00 0c 00 00 00 00 00 01 00 00 00 a4 81 00 00 00 00 "
    "41 2e 74 78 74 01 00 08 00 1e 00 00 00 00 00 00 00 50 4b 06 06 2c 00 00 00 00 00 00 "
    "00 1e 03 2d 00 00 00 00 00 00 00 00 00 01 00 00 00 00 00 00 00 01 00 00 00 00 00 00 "
    "00 3f 00 00 00 00 00 00 00 42 00 00 00 00 00 00 00 50 4b 06 07 00 00 00 00 81 00 00 "
    "00 00 00 00 00 01 00 00 00 50 4b 05 06 00 00 00 00 01 00 01 00 3f 00 00 00 ff ff ff "
    "ff 04 00 6e 6f 74 65";

/* Null if any step refuses. */
static const char *unpacked(struct bxc_bytes bytes, const char *name)
{
    struct bxc_zip zip;
    struct bxc_zip_entry entry;
    struct bxc_unzipper unzipper;
    struct bxc_buffer text = {};
    uint8_t chunk[7];
    int size = -1;

    if (!bxc_zip_read(bytes, &zip) || !bxc_zip_find(&zip, name, &entry))
        return nullptr;
    if (bxc_unzipper_open(&unzipper, &zip, &entry)) {
        while ((size = bxc_unzipper_read(&unzipper, chunk, sizeof chunk)) > 0)
            bxc_put_bytes(&text, (struct bxc_bytes){chunk, (size_t)size});
    }
    bxc_unzipper_close(&unzipper);

    const char *kept = (const char *)keep(&text).data;
    return size == 0 ? kept : nullptr;
}

TEST(a_file_is_found_in_any_case_and_unpacked_in_pieces)
{
    assert_string_equal(unpacked(hex(archive), "a.TXT"), content);
    assert_null(unpacked(hex(archive), "A.tx"));
    assert_null(unpacked(hex(archive), ""));
}

TEST(no_damage_gives_other_content)
{
    struct bxc_bytes whole = hex(archive);
    size_t refused = 0;

    for (size_t i = 0; i < whole.size * 8; i++) {
        uint8_t *damaged = (uint8_t *)bxc_arena_copy(test_arena(), whole).data;

        damaged[i / 8] ^= 1 << i % 8;

        const char *text = unpacked((struct bxc_bytes){damaged, whole.size}, "A.txt");
        if (text != nullptr)
            assert_string_equal(text, content);
        refused += text == nullptr;
    }
    assert_true(refused > whole.size);
    for (size_t size = 0; size < whole.size - strlen("note"); size++)
        assert_null(unpacked(bxc_bytes_slice(whole, 0, size), "A.txt"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_is_found_in_any_case_and_unpacked_in_pieces),
        cmocka_unit_test(no_damage_gives_other_content),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
