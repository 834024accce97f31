#include "base/encoding.h"
#include "base/lines.h"
#include "tests/support/recode.h"

static const char sample[] = "name,text\ngate,欢迎光临 誠·\n\nlast,128×32\n";

/* The text, or the error's message. */
static const char *decoded(struct bxc_bytes raw, const char *encoding)
{
    struct bxc_buffer text = {};
    struct bxc_error error;
    enum bxc_status status = bxc_encoding_decode(raw, encoding, &text, &error);
    const char *result = (const char *)keep(&text).data;

    return status == BXC_OK ? result : formatted("%s", error.message);
}

static void put_line(struct bxc_buffer *out, const struct bxc_line_reader *reader, enum bxc_got got,
                     const struct bxc_error *error)
{
    if (got == BXC_GOT_LINE)
        bxc_put_format(out, "%s\n", bxc_buffer_text(&reader->text));
    else if (got != BXC_GOT_NOTHING)
        bxc_put_format(out, "[%d: %s]\n", (int)reader->number, error->message);
}

static const char *streamed(struct bxc_bytes raw, size_t piece_size)
{
    struct bxc_line_reader reader = {};
    struct bxc_buffer out = {};
    struct bxc_error error;

    for (size_t offset = 0; offset < raw.size; offset += piece_size) {
        struct bxc_bytes piece = bxc_bytes_slice(raw, offset, piece_size);

        while (piece.size > 0)
            put_line(&out, &reader, bxc_line_reader_next(&reader, &piece, &error), &error);
    }
    put_line(&out, &reader, bxc_line_reader_end(&reader, &error), &error);
    assert_true(reader.raw.capacity < 4 * (size_t)BXC_LINE_MAX_BYTES);
    bxc_line_reader_clear(&reader);
    return (const char *)keep(&out).data;
}

TEST(every_saved_form_reads_the_same)
{
    for (const struct saved_form *form = saved_forms; form->encoding != nullptr; form++) {
        assert_string_equal(decoded(saved_as(sample, form), nullptr), sample);
        assert_string_equal(streamed(saved_as(sample, form), 1), sample);
        assert_string_equal(streamed(saved_as(sample, form), 4096), sample);
    }
}

TEST(bytes_with_two_readings_are_refused_until_one_is_chosen)
{
    const struct bxc_bytes storey = bxc_bytes_of("a\n3\xC2\xA5"); /* 3楼 or 3¥ */

    assert_contains(decoded(storey, nullptr),
                    "line 2: the encoding is ambiguous: '楼' in gbk is '¥'");
    assert_string_equal(decoded(storey, "gbk"), "a\n3楼");
    assert_string_equal(decoded(storey, "utf-8"), "a\n3¥");
    assert_contains(decoded(bxc_bytes_of("\xD0\xA1\xD1\xA9"), nullptr), "ambiguous"); /* 小雪 */
    assert_contains(decoded(bxc_bytes_of("M\xFCller"), nullptr), "--encoding windows-1252");
    assert_string_equal(decoded(bxc_bytes_of("M\xFCller"), "windows-1252"), "Müller");
}

static struct bxc_bytes in_code_page(const char *text, const char *encoding)
{
    return saved_as(text, &(struct saved_form){encoding, false, "\n"});
}

TEST(a_doubtful_guess_at_gbk_is_refused_with_both_readings)
{
    const char *cases[][2] = {
        {"Вокзал", "windows-1251"},
        {"Рига", "windows-1251"},
        {"Київ Вокзал", "windows-1251"},
        {"ВОКЗАЛ МОСКВА ПЕРРОН ДЕПО", "windows-1251"},
        {"Größe", "windows-1252"},
        {"Köln", "windows-1252"},
        {"東京駅", "shift_jis"},
        {"歡迎光臨", "big5"},
        {"서울역 주차장 입구 만차 빈자리 남문 북문 동쪽 요금", "euc-kr"},
    };

    assert_contains(
        decoded(in_code_page("a\nb,Вокзал,c", "cp1251"), nullptr),
        "line 2: the encoding is ambiguous: '骂赙嚯' in gbk is 'Вокзал' in windows-1251");
    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_bytes raw = in_code_page(cases[i][0], cases[i][1]);

        assert_contains(decoded(raw, nullptr), formatted("--encoding %s", cases[i][1]));
        assert_string_equal(decoded(raw, cases[i][1]), cases[i][0]);
    }
    assert_contains(decoded(in_code_page("Σταθμοσ1", "cp1253"), nullptr), "--encoding");
}

TEST(short_and_unusual_chinese_is_not_called_doubtful)
{
    const char *texts[] = {"南门", "西门",     "重庆", "深圳",   "泸州", "浏阳", "鑫",   "A区",
                           "東門", "歡迎光臨", "出口", "停車場", "亳州", "张堃", "A栋b", "衢州"};

    for (size_t i = 0; i < BXC_COUNT(texts); i++)
        assert_string_equal(decoded(in_code_page(texts[i], "GBK"), nullptr), texts[i]);
}

TEST(gb18030_and_the_euro_of_windows_are_both_read_as_gbk)
{
    assert_string_equal(decoded(in_code_page("东门,𠮷", "GB18030"), nullptr), "东门,𠮷");
    assert_string_equal(decoded(in_code_page("a,𠮷", "GB18030"), "gbk"), "a,𠮷");
    assert_string_equal(decoded(in_code_page("东门停车 5€", "GB18030"), nullptr), "东门停车 5€");
    assert_string_equal(decoded(hex("b6 ab c3 c5 35 80"), nullptr), "东门5€");
}

TEST(a_letter_that_waits_for_an_accent_is_not_lost)
{
    assert_string_equal(decoded(bxc_bytes_of("s=OPEN"), "cp1258"), "s=OPEN");
    assert_string_equal(decoded(hex("f9 ec e5 ed"), "cp1255"), "שלום");
    assert_string_equal(decoded(hex("f9"), "cp1255"), "ש");
}

TEST(everyday_utf8_is_not_called_ambiguous)
{
    const char *texts[] = {"café",   "25°C",   "¥100",  "a · b", "10µs",
                           "Привет", "Müller", "مرحبا", "Łódź"};

    for (size_t i = 0; i < BXC_COUNT(texts); i++)
        assert_string_equal(decoded(bxc_bytes_of(texts[i]), nullptr), texts[i]);
}

TEST(what_is_not_text_gets_its_line)
{
    assert_contains(decoded(hex("61 0a 62 63 64 65 66 67 68 69 00 6a"), nullptr),
                    "line 2: a NUL byte");
    assert_contains(decoded(bxc_bytes_of("欢迎光临\n\xFF"), nullptr),
                    "line 2: byte FF is not UTF-8");
    assert_contains(decoded(bxc_bytes_of("a\r\nb\r\ncaf\xE9\""), nullptr),
                    "line 3: the text is not");
    assert_contains(decoded(hex("ff fe 61 00 62"), nullptr), "not valid UTF-16LE");
    assert_contains(decoded(bxc_bytes_of("a"), "klingon"), "unknown encoding");
}

TEST(a_stream_learns_its_encoding_from_earlier_lines)
{
    assert_string_equal(streamed(bxc_bytes_of("\xBB\xB6\xD3\xAD\n3\xC2\xA5"), 3), "欢迎\n3楼\n");
    assert_string_equal(streamed(bxc_bytes_of("\xBB\xB6\n欢迎\n3¥\n"), 3), "欢\n欢迎\n3¥\n");
}

TEST(a_stream_skips_a_long_line_and_gives_up_on_an_endless_one)
{
    struct bxc_buffer raw = {};

    bxc_put_fill(&raw, 'x', BXC_LINE_MAX_BYTES + 1);
    bxc_put_text(&raw, "\nnext\n");
    assert_string_equal(streamed(keep(&raw), 1000),
                        "[1: the line is over the limit of 65536 bytes]\nnext\n");
    bxc_put_fill(&raw, 0, BXC_ENDLESS_LINE_BYTES + 1);
    assert_contains(streamed(keep(&raw), 1 << 16), "no line end in 16 MiB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_saved_form_reads_the_same),
        cmocka_unit_test(bytes_with_two_readings_are_refused_until_one_is_chosen),
        cmocka_unit_test(a_doubtful_guess_at_gbk_is_refused_with_both_readings),
        cmocka_unit_test(short_and_unusual_chinese_is_not_called_doubtful),
        cmocka_unit_test(gb18030_and_the_euro_of_windows_are_both_read_as_gbk),
        cmocka_unit_test(a_letter_that_waits_for_an_accent_is_not_lost),
        cmocka_unit_test(everyday_utf8_is_not_called_ambiguous),
        cmocka_unit_test(what_is_not_text_gets_its_line),
        cmocka_unit_test(a_stream_learns_its_encoding_from_earlier_lines),
        cmocka_unit_test(a_stream_skips_a_long_line_and_gives_up_on_an_endless_one),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
