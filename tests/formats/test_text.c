/* Card text and its character sets. */
#include "formats/charset.h"
#include "formats/text.h"
#include "tests/support/support.h"

/* A letter for each item. */
static const char *kinds_in(const char *text)
{
    struct bxc_text_reader rest = {.rest = bxc_bytes_of(text)};
    struct bxc_buffer out = {};
    struct bxc_text_item item;

    while (bxc_text_read(&rest, &item))
        bxc_put_u8(&out, "cnFCTDW!"[item.kind]);
    return (const char *)keep(&out).data;
}

TEST(every_escape_is_one_item)
{
    assert_string_equal(kinds_in("\\FO000\\C1a\\n\\T000star|\\DH\\WC01\\FKA00"), "FCcnTDWF");
}

TEST(a_trail_byte_is_never_a_backslash_or_a_bar)
{
    assert_string_equal(kinds_in("\xD5\x5Cn"), "cc");
    assert_string_equal(kinds_in("\\T000\x83\x7C|a"), "Tc");
}

TEST(broken_escapes_are_bad_items)
{
    const char *texts[] = {"\\",      "\\x",     "\\C8",       "\\FO00",
                           "\\FX000", "\\T000|", "\\T000star", "\\T000ninebytes|",
                           "\\Dx",    "\\WC2",   "\\WK01",     "\xB0"};

    for (size_t i = 0; i < BXC_COUNT(texts); i++)
        assert_int_equal(kinds_in(texts[i])[0], '!');
}

TEST(five_is_cyan_and_six_is_magenta)
{
    struct bxc_buffer out = {};

    bxc_put_color_escape(&out, BXC_GREEN | BXC_BLUE);
    bxc_put_color_escape(&out, BXC_RED | BXC_BLUE);
    assert_string_equal(keep(&out).data, "\\C5\\C6");
}

TEST(the_traps_in_iconv_are_handled)
{
    const uint32_t cases[][3] = {
        /* character, GB2312, GBK */
        {0x6B22, 0xBBB6, 0xBBB6}, {0x00B7, 0xA1A4, 0xA1A4}, {0x30FB, 0xA1A4, 0xA1A4},
        {0x2014, 0xA1AA, 0xA1AA}, {0x2015, 0xA1AA, 0xA844}, {0x8AA0, 0, 0xD55C},
        {0x20AC, 0, 0},           {0x1F600, 0, 0},          {'\t', 0, 0},
    };
    struct bxc_codec codec = {};

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        assert_int_equal(bxc_codec_encode(&codec, BXC_GB2312, cases[i][0]), cases[i][1]);
        assert_int_equal(bxc_codec_encode(&codec, BXC_GBK, cases[i][0]), cases[i][2]);
    }
    for (uint32_t character = 0; character < 0x3100; character++) {
        uint32_t twin = bxc_character_twin(character);

        assert_true(twin == 0 || bxc_codec_encode(&codec, BXC_GB2312, twin) != 0);
    }
    bxc_codec_clear(&codec);
}

TEST(every_cell_has_one_code_and_gb2312_has_6763_hanzi)
{
    struct bxc_codec codec = {};
    size_t hanzi = 0;
    size_t found;

    for (enum bxc_charset charset = BXC_ASCII; charset <= BXC_GBK; charset++) {
        for (size_t cell = 0; cell < bxc_charset_cell_count(charset); cell++) {
            uint16_t code = bxc_charset_code(charset, cell);
            uint32_t character = bxc_codec_decode(&codec, charset, code);

            assert_true(bxc_charset_cell(charset, code, &found) && found == cell);
            hanzi += charset == BXC_GB2312 && character >= 0x4E00 && character <= 0x9FFF;
        }
    }
    assert_int_equal(hanzi, 6763);
    assert_true(bxc_charset_cell(BXC_GBK, 0x8280, &found) && found == 190 + 0x3F);
    bxc_codec_clear(&codec);
}

TEST(a_k_font_has_utf16_until_the_next_e_or_o_font)
{
    assert_string_equal(kinds_in("\\FK300\x04\x14\\C2\x04\x5C\\n\\DH\x04\x30\\FO000ab"),
                        "FcCcnDcFcc");
    assert_string_equal(kinds_in("\\FK400\x5C\x71\xD8\x42\xDF\xB7"), "Fcc");
    assert_string_equal(kinds_in("\\FK400\xD8\x42\x30\x42\x30"), "F!c!");
}

TEST(every_character_that_a_k_font_may_have_reads_back)
{
    struct bxc_buffer bytes = {};
    struct bxc_text_item item;

    for (uint32_t character = 0; character <= 0x10FFFF; character += character < 0x10400 ? 1 : 97) {
        if ((character >= 0xD800 && character <= 0xDFFF) || bxc_k_character_problem(character))
            continue;
        bxc_buffer_truncate(&bytes, 0);
        bxc_put_k_character(&bytes, character);
        bxc_put_text(&bytes, "1");

        struct bxc_text_reader text = {bxc_buffer_bytes(&bytes), {"K000"}};
        assert_true(bxc_text_read(&text, &item));
        assert_int_equal(item.character, character);
        assert_int_equal(text.rest.size, 1);
    }
    bxc_buffer_clear(&bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_escape_is_one_item),
        cmocka_unit_test(a_trail_byte_is_never_a_backslash_or_a_bar),
        cmocka_unit_test(broken_escapes_are_bad_items),
        cmocka_unit_test(five_is_cyan_and_six_is_magenta),
        cmocka_unit_test(the_traps_in_iconv_are_handled),
        cmocka_unit_test(every_cell_has_one_code_and_gb2312_has_6763_hanzi),
        cmocka_unit_test(a_k_font_has_utf16_until_the_next_e_or_o_font),
        cmocka_unit_test(every_character_that_a_k_font_may_have_reads_back),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
