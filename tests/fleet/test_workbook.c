#include <stdlib.h>

#include "fleet/sheet/number_format.h"
#include "tests/fleet/listing.h"
#include "tests/support/process.h"
#include "tests/support/workbook.h"

#define TEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define HEADER "<row>" TEXT("name") TEXT("target") TEXT("text") TEXT("port") "</row>"
#define SIGN(cells) "<row>" TEXT("a") TEXT("h1") cells "</row>"

static struct bxc_bytes packed(const struct zip_entry parts[PART_COUNT])
{
    struct bxc_buffer file = {};

    put_workbook(&file, parts);
    return keep(&file);
}

static const char *read_book(struct bxc_bytes bytes)
{
    return listed(bytes, "f.xlsx", nullptr, 0);
}

/* A sheet with the header and these rows, in a workbook with one other part of its own. */
static const char *read_rows(const char *rows, const char *after, enum workbook_part part,
                             const char *xml)
{
    struct zip_entry parts[PART_COUNT] = {};

    parts[SHEET].data = bxc_bytes_of(
        formatted("<worksheet><sheetData>" HEADER "%s</sheetData>%s</worksheet>", rows, after));
    parts[part].data = bxc_bytes_of(xml);
    return read_book(packed(parts));
}

TEST(cells_of_each_kind_read_as_they_are_seen)
{
    const char *strings =
        "<x:sst><x:si><x:t>东门</x:t></x:si><x:si/><x:si><x:r><x:t>Big </x:t></x:r><x:r><x:rPr/>"
        "<x:t>sign</x:t></x:r><x:rPh><x:t>ビッグ</x:t></x:rPh></x:si></x:sst>";
    const char *cases[][2] = {
        {"<c t='s'><v>0</v></c>", "东门"},
        {"<c t='s'><v>1</v></c>", ""},
        {"<c t='s'><v>2</v></c>", "Big sign"},
        {TEXT(" a_x000D_\nb_x005F_x0041_ &amp; "), "a\nb_x0041_ &"},
        {"<c><v>2.2999999999999998</v></c>", "2.3"},
        {"<c t='b'><v>1</v></c>", "TRUE"},
        {"<c t='str'><f>A1&amp;B1</f><v>007</v></c>", "007"},
        {"<c t='str'><f>T(1)</f><v/></c>", ""},
        {"<c t='e'><f>NA()</f><v>#N/A</v></c>", "#N/A"},
        {"<c><f>1+1</f><v/></c>", "#UNCALCULATED!"},
        {"<c r='F2'><v>1</v></c><c r='XFD2' s='1'/>", ""},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_string_equal(read_rows(formatted(SIGN("%s"), cases[i][0]), "", STRINGS, strings),
                            formatted("a=h1:5005/FFFE:%s ", cases[i][1]));
}

TEST(numbers_keep_their_format_or_else_their_value)
{
    const char *cases[][3] = {
        {"13800138000", "General", "13800138000"},
        {"1E-5", "", "0.00001"},
        {"-0", "", "0"},
        {"100", "@", "100"},
        {"5006", "0_);[Red]\\(0\\)", "5006"},
        {"5.5", "\"¥\"#,##0.00", "¥5.50"},
        {"-1234567.891", "[$€-407]#,##0.0#", "-€1,234,567.89"},
        {"1.005", "0.00", "1.01"},
        {"-0.001", "0.0", "0.0"},
        {"7", "000\\号", "007号"},
        {"0.125", "0.0%", "12.5%"},
        {"2.5", "General\" days\"", "2.5 days"},
        {"12500", "0.0,", "12500"},
        {"12500", "0.00E+00", "12500"},
        {"1.5", "# ?/?", "1.5"},
        {"1234567", "000-0000", "1234567"},
        {"46381", "yyyy\"年\"m\"月\"d\"日\"", "2026-12-25"},
        {"0.35416666666666669", "[$-409]h:mm AM/PM", "08:30"},
        {"1", "[h]:mm", "24:00"},
        {"46381.500347222", "m/d/yy h:mm", "2026-12-25 12:00:30"},
        {"-1", "yyyy", "-1"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_buffer text = {};

        bxc_put_formatted_number(&text, cases[i][0], cases[i][1], false);
        assert_string_equal((const char *)keep(&text).data, cases[i][2]);
    }
}

TEST(a_style_picks_the_format)
{
    const char *styles =
        "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='0.000'/></numFmts><cellStyleXfs>"
        "<xf numFmtId='9'/></cellStyleXfs><cellXfs><xf/><xf numFmtId='164'/><xf numFmtId='14'/>"
        "</cellXfs></styleSheet>";
    struct zip_entry parts[PART_COUNT] = {
        {.data = bxc_bytes_of(
             "<a><sheetData>" HEADER SIGN("<c s='2'><v>1</v></c>") "</sheetData></a>")},
        [STYLES].data = bxc_bytes_of(styles),
        [BOOK].data =
            bxc_bytes_of("<workbook><workbookPr date1904='true'/><sheets><sheet "
                         "state='hidden' r:id='z'/><sheet r:id='a'/></sheets></workbook>")};

    assert_contains(read_rows(SIGN("<c s='1'><v>2</v></c>"), "", STYLES, styles), ":2.000 ");
    assert_contains(read_rows(SIGN("<c s='2'><v>46381</v></c>"), "", STYLES, styles),
                    ":2026-12-25 ");
    assert_contains(read_book(packed(parts)), ":1904-01-02 ");
}

TEST(merged_cells_serve_each_of_their_rows_and_hidden_rows_count)
{
    const char *rows = SIGN(TEXT("x") "<c><v>5006</v></c>") "<row hidden='1'>" TEXT("b")
        TEXT("h2") "</row><row r='9'>" TEXT("c") TEXT("h3") "</row>";

    assert_string_equal(
        read_rows(rows, "<mergeCells><mergeCell ref='D2:D3'/><mergeCell ref='C2:C9'/></mergeCells>",
                  STRINGS, ""),
        "[f.xlsx:3: this row is hidden, but hidden rows count like the rest] "
        "a=h1:5006/FFFE:x b=h2:5006/FFFE:x c=h3:5005/FFFE:x ");
}

TEST(what_cannot_be_read_is_named)
{
    const char *cases[][2] = {
        {"<row r='7'>" TEXT("a") "</row>", "f.xlsx:7: 'a' has no target"},
        {SIGN("<c/><c><f>1</f></c>"), "f.xlsx:2: 'port' is a formula with no result"},
        {SIGN("<c t='s'><v>0</v></c>"),
         "f.xlsx:2: the workbook is damaged: a cell's text is missing"},
        {SIGN("<c r='IW2'><v>1</v></c>"), "f.xlsx:2: too many columns"},
        {formatted(SIGN(TEXT("%08193d")), 1), "f.xlsx:2: a cell is over the limit"},
        {formatted("<row r='%02000000d'/>", 1), "is over 1 MiB"},
        {"<row r='1'/>", "rows are out of order"},
        {"<row>", "sheet7.xml: mismatched tag"},
    };
    struct bxc_buffer other = {};

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_contains(read_rows(cases[i][0], "", STRINGS, ""), cases[i][1]);
    assert_contains(read_rows("", "", STRINGS, "<!DOCTYPE a [<!ENTITY b 'c'>]><sst/>"),
                    "document type");
    assert_contains(read_rows("", "", SHEET, "<worksheet/>"), "on the first sheet");
    for (int i = 0; i < 33; i++)
        bxc_put_text(&other, "<a>");
    assert_contains(read_rows("", "", SHEET, (const char *)keep(&other).data), "nested too deeply");
    for (int i = 0; i < 10000; i++)
        bxc_put_format(&other, "<a%d/>", i);
    assert_contains(read_rows((const char *)keep(&other).data, "", STRINGS, ""), "different tags");
    assert_contains(read_book(hex("d0 cf 11 e0 a1 b1 1a e1 00")), "choose Excel Workbook (.xlsx)");
    put_zip(&other, &(struct zip_entry){"content.xml", .data = bxc_bytes_of("<ods/>")}, 1);
    assert_contains(read_book(keep(&other)), "not an .xlsx workbook");
    assert_contains(listed(bxc_bytes_of("<html>"), "f.xls", nullptr, 0), "save it as .xlsx");
}

TEST(a_workbook_that_is_cut_or_changed_never_gives_other_signs)
{
    struct bxc_bytes whole = read_bytes("tests/data/fleets/signs.xlsx");
    const char *right = "east=127.0.0.1:5005/1:- west=127.0.0.1:5006/FFFE:- ";
    uint8_t *copy = (uint8_t *)bxc_arena_copy(test_arena(), whole).data;

    assert_string_equal(read_book(whole), right);
    for (size_t i = 4; i < whole.size; i++) {
        assert_contains(read_book(bxc_bytes_slice(whole, 0, BXC_MIN(i, whole.size - 22))),
                        "f.xlsx: ");
        copy[i] ^= 0x10;

        const char *result = read_book((struct bxc_bytes){copy, whole.size});
        assert_contains(result, result[0] == 'f' ? "f.xlsx:" : right);
        copy[i] ^= 0x10;
    }
}

TEST(short_numbers_cannot_grow_into_endless_text)
{
    struct bxc_buffer rows = {};

    for (int i = 0; i < 1100 * 200; i++)
        bxc_put_format(&rows, "%s<c><v>1E307</v></c>%s", i % 200 == 0 ? "<row>" : "",
                       i % 200 == 199 ? "</row>" : "");
    assert_contains(read_rows((const char *)keep(&rows).data, "", STRINGS, ""),
                    "the cells come to more than the limit of 64 MiB");
}

/* Deflated spaces: each zero byte in the middle stands for 1,032 more. */
static struct bxc_bytes four_gigabytes(void)
{
    struct bxc_buffer data = {};

    bxc_put_bytes(&data, hex("ed c1 31 01 00 00 00 c2 a0 2a eb 9f d2 10 be 40 01"));
    bxc_put_fill(&data, 0, 4000005);
    bxc_put_bytes(&data, hex("7c 06"));
    return keep(&data);
}

TEST(a_small_file_that_unpacks_to_gigabytes_is_refused_within_a_gibibyte)
{
#ifdef __SANITIZE_ADDRESS__
    const char *cap = ""; /* ASan reserves terabytes */
#else
    const char *emulator = getenv("EMULATOR"); /* which reserves all of its machine's addresses */
    const char *cap = emulator != nullptr && emulator[0] != '\0' ? "" : "ulimit -v 1048576;";
#endif
    const struct {
        uint32_t stated_size;
        const char *message;
    } cases[] = {
        {6256 + 1032 * 4000000U, "unpacks to more than the limit of 64 MiB"},
        {60 << 20, "the workbook is damaged"},
        {1000, "the workbook is damaged"},
    };
    struct bxc_bytes data = four_gigabytes();

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        for (enum workbook_part part = SHEET; part <= STRINGS; part++) {
            struct zip_entry parts[PART_COUNT] = {};

            parts[part] = (struct zip_entry){nullptr, data, cases[i].stated_size};
            write_bytes("bomb.xlsx", packed(parts));

            struct outcome outcome = run("%s bxc ctl ping --dry-run --fleet bomb.xlsx", cap);
            assert_exit(outcome, 1);
            assert_contains(outcome.err, cases[i].message);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cells_of_each_kind_read_as_they_are_seen),
        cmocka_unit_test(numbers_keep_their_format_or_else_their_value),
        cmocka_unit_test(a_style_picks_the_format),
        cmocka_unit_test(merged_cells_serve_each_of_their_rows_and_hidden_rows_count),
        cmocka_unit_test(what_cannot_be_read_is_named),
        cmocka_unit_test(a_workbook_that_is_cut_or_changed_never_gives_other_signs),
        cmocka_unit_test(short_numbers_cannot_grow_into_endless_text),
        cmocka_unit_test(a_small_file_that_unpacks_to_gigabytes_is_refused_within_a_gibibyte),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
