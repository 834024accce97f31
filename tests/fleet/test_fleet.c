#include <string.h>

#include "base/random.h"
#include "fleet/fleet_file.h"
#include "fleet/sheet/table.h"
#include "formats/frame.h"
#include "tests/fleet/listing.h"

static const char *picked(const char *csv, const char *const *filters, size_t count)
{
    return listed(bxc_bytes_of(csv), "f.csv", filters, count);
}

static const char *parsed(const char *csv)
{
    return picked(csv, nullptr, 0);
}

/* Each case is a file, and part of what it gives. A case that expects no warning gets none. */
static void check_cases(const char *header, const char *const (*cases)[2], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *result = parsed(formatted("%s%s", header, cases[i][0]));

        assert_contains(result, cases[i][1]);
        if (strchr(cases[i][1], '[') == nullptr)
            assert_lacks(result, "[f.csv");
    }
}

TEST(spreadsheet_forms_give_the_same_fleet)
{
    const char *forms[] = {
        "name,target,address,text\na,192.0.2.1,,\"x, y\"\nb,/dev/ttyS9,2,东门\n",
        "NAME;Target;Address;TEXT\na;192.0.2.1;;x, y\nb;/dev/ttyS9;2;东门",
        "name\ttarget\taddress\ttext\na\t192.0.2.1\t\tx, y\nb\t/dev/ttyS9\t0x2\t东门\n",
        "sep=|\nname|target|address|text\na|192.0.2.1|FFFE|x, y\nb|/dev/ttyS9|2|东门\n",
        /* NOLINTNEXTLINE(readability-redundant-parentheses): they show that no comma is missing */
        ("Signs, north;;;\n\n name ; target ;address; text;;\n;;;\n a ;192.0.2.1 ;; \"x, y\" ;;\n\n"
         "# spare\n　b;/dev/ttyS9; 2;东门\xC2\xA0\n\n"),
    };

    for (size_t i = 0; i < BXC_COUNT(forms); i++)
        assert_string_equal(parsed(forms[i]), "a=192.0.2.1:5005/FFFE:x, y b=/dev/ttyS9/2:东门 ");
}

TEST(a_bad_row_is_named_by_its_line)
{
    const char *cases[][2] = {
        {"a,h1,,\"two\nlines\"\n\nA,h2\n", "f.csv:5: 'A' is a duplicate of the name 'a' on line 2"},
        {"a,h1\nb,H1:5005\n", "f.csv:3: 'b' is the same card as 'a' on line 2"},
        {"a,h1,1\nb,h1,2\nc,h1,2\n", "f.csv:4: 'c' is the same card as 'b' on line 3"},
        {"a,h1,1\nb,h1\n", "f.csv:3: 'b' is the same card as 'a'"},
        {"a,h1,40000\n", "f.csv:2: an address is"},
        {"a,h1:0\n", "f.csv:2: target 'h1:0': the port"},
        {"a,192.0.2.010\n", "no leading zeros"},
        {"a,192.0.2\n", "four numbers"},
        {"a,COM3\n", "/dev/ttyUSB0"},
        {"a,/dev/ttyS0@9601\n", "did you mean '9600'"},
        {"a,\n", "f.csv:2: 'a' has no target"},
        {",,,total\n", "f.csv:2: this row has neither a name nor a target"},
        {",h1\n", "f.csv:2: a sign needs a name"},
        {"a,h1,,x,y\n", "f.csv:2: 5 cells, but the header has 4"},
        {"a,h1,,\"open\nb,h2,,x\n", "f.csv:2: a quote in this row is never closed"},
        {"", "no signs"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_contains(parsed(formatted("name,target,address,text\n%s", cases[i][0])),
                        cases[i][1]);
    assert_contains(parsed("name,host\na,h1\n"), "no header row");
    assert_contains(parsed("name，target\na，h1\n"), "full-width comma");
    assert_contains(parsed("name,target,Name\na,h1,b\n"), "f.csv:1: two columns are named 'Name'");
}

TEST(a_stray_quote_costs_no_sign)
{
    const char *const cases[][2] = {
        {"a,h1,\"Big\" sign\nb,h2,N\nc,h3,\"G, e\"\nd,h4,S\n",
         "f.csv:2: a cell begins with a quote"},
        {"a,h1,x\n\"b\" 2,h2,\"N\"\n", "f.csv:3: a cell begins with a quote"},
        {"a,h1,\"Big\nb,h2,N\nc,h3,12\"\n", "f.csv:2: a quoted cell runs on over 'b,"},
        {"a,h1,\"Big\nb,192.0.2.2\"\n", "f.csv:2: a quoted cell runs on over 'b,"},
        {"# a,\"note\nb,h2,12\"\nc,h3,x\n", "f.csv:2: a quoted cell runs on over 'b,"},
        {"a,h1,12\" sign\nb,h2,5\"\n", "a=h1:5005/FFFE:12\" sign b=h2:5005/FFFE:5\" "},
        {"a,h1,\"\"\"Big\"\" sign\"\n", ":\"Big\" sign "},
        {"a,h1,\"Gate\nnorth, east\"\n", ":Gate\nnorth, east "},
        {"a,h1,\"\nb,192.0.2.2,12\"\n", "f.csv:2: a quoted cell runs on over 'b,"},
        {"\"East\ngate\",192.0.2.1,x\n", "East\ngate=192.0.2.1:5005"},
        {"a,h1,\"a 5\" sign\"\n",
         "[f.csv:2: a quoted cell has quotes that are not doubled; read as: a 5\" sign]"},
    };

    check_cases("name,target,text\n", cases, BXC_COUNT(cases));
    assert_contains(parsed("name,target,text,gateway\na,h1,\"x\ny\",192.0.2.254\n"), "a=h1:5005");
    assert_contains(parsed("name,target,text,,\na,h1,Gate, east\n"), "'east' is under no heading");
}

TEST(port_and_baud_columns_complete_the_target)
{
    const char *const cases[][2] = {
        {"a,h1,5006\nb,h1,\n", "a=h1:5006/FFFE:- b=h1:5005/"},
        {"a,[::1],5006.0,9600\n", "a=[::1]:5006@9600/"},
        {"a,/dev/ttyS9,-,57600.0\nb,h1,1,auto\n", "a=/dev/ttyS9@57600/FFFE:- b=h1:1/"},
        {"a,h1:5006@9600,5006,9600\n", "a=h1:5006@9600/"},
        {"a,h1:5005,5006\n", "[f.csv:2: 'Port' is 5006, but the target's own port, 5005, is used]"},
        {"a,h1@9600,,57600\n", "[f.csv:2: 'Baud rate' is 57600, but the target's own rate, 9600"},
        {"a,h1,Dover\n",
         "[f.csv:1: 'Port' holds words such as 'Dover', so it is not the TCP port]"},
        {"a,h1,5006\nb,h2,tbd\n", "f.csv:3: 'Port': expected a whole number"},
        {"a,h1,50O6\n", "f.csv:2: 'Port': expected"},
        {"a,h1,5.000\n", "f.csv:2: 'Port': expected"},
        {"a,h1,#N/A\n", "f.csv:2: 'Port' is #N/A"},
        {"a,/dev/ttyS9,,9601\n", "f.csv:2: the baud rate"},
        {"a,h1,5006\nb,h1:5006\n", "'b' is the same card as 'a'"},
    };

    check_cases("name,target,Port,Baud rate\n", cases, BXC_COUNT(cases));
}

TEST(a_numbered_sign_is_no_comment)
{
    const char *const cases[][2] = {
        {"#1,h1,x\n#2 gate,h2\n", "#1=h1:5005/FFFE:x #2 gate=h2:5005/"},
        {"#1,192.0.2\n", "f.csv:2: target '192.0.2'"},
        {"#3\n", "f.csv:2: '#3' has no target"},
        {"#REF!,h1\n", "f.csv:2: 'name' is #REF!"},
        {"# spare,,,\n#1 is broken, see the log\na,h1\n", "a=h1:5005/"},
        {"#A,h1\nb,h2\n", "[f.csv:2: '#A' is taken for a comment"},
        {"# old,h1,x,y\n", "[f.csv:2: '# old' is taken for a sign"},
    };

    check_cases("name,target,text,note\n", cases, BXC_COUNT(cases));
}

TEST(headings_may_be_chinese)
{
    const char *const cases[][2] = {
        {"名称,IP地址,端口,屏号\n东门,h1,5006,1.0\n", "东门=h1:5006/1:"},
        {"屏名,ip\na,h1\n屏名,ip\nb,h2\n", "a=h1:5005/FFFE:- b=h2"},
        {"屏名,串口,波特率\na,/dev/ttyS9,9600\n", "a=/dev/ttyS9@9600/"},
        {"屏幕名称,ＩＰ　地址,端口号\na,h1,５００６\n", "a=h1:5006/"},
        {"名称,IP,串口\na,h1,\nb,,/dev/ttyS9\n", "a=h1:5005/FFFE:- b=/dev/ttyS9/"},
        {"名称,IP,串口\na,h1,/dev/ttyS9\n", "f.csv:2: 'a' has both 'IP' and '串口'"},
        {"名称,IP,串口,name,target\n东门,h9,COM1,a,h1\n", "a=h1:5005/"},
        {"名称,IP,屏号\na,h1,1.5\n", "f.csv:2: an address is"},
    };

    check_cases("", cases, BXC_COUNT(cases));
    assert_contains(picked("名称,IP,屏号\na,h1,1\nb,h1,2\n", (const char *[]){"address=2"}, 1),
                    "b=h1");
}

TEST(an_address_that_may_be_hex_stays_decimal_and_is_told_of)
{
    const char *const cases[][2] = {
        {"a,h1,0x8000\nb,h2,0xDFFF\nc,h3,32768\n", "/8000:- b=h2:5005/DFFF:- c=h3:5005/8000:"},
        {"a,h1,8000\n",
         "[f.csv:2: address 8000 is read as decimal; write 0x8000 if it is hex (a card "
         "on TCP), or 0x1F40 to keep it] a=h1:5005/1F40:"},
        {"a,h1,0010\n", "[f.csv:2: address 0010 is read as decimal; write 0x0010"},
        {"a,h1,0001\nb,h1,1000\nc,h1,0x1F40\n", "/1:- b=h1:5005/3E8:"},
        {"a,h1,0xE000\n", "f.csv:2: an address is"},
        {"a,h1,1\nb,h1,0x8000\n", "'b' is the same card as 'a'"},
    };

    check_cases("name,target,address\n", cases, BXC_COUNT(cases));
}

TEST(a_cell_may_be_as_long_as_the_limit)
{
    for (int quotes = 0; quotes < 2; quotes++) {
        const char *file = "name,target,text\na,h1,x\nb,h2,%.*s%0*d%.*s\nc,h3,y\n";

        assert_contains(
            parsed(formatted(file, quotes, "\"", BXC_TABLE_MAX_CELL_BYTES, 7, quotes, "\"")),
            "07 c=h3");
        assert_contains(
            parsed(formatted(file, quotes, "\"", BXC_TABLE_MAX_CELL_BYTES + 1, 7, quotes, "\"")),
            "f.csv:3: a cell is over the limit of 8192 bytes");
    }
}

#define PICK(random, items) (items)[bxc_random_below((random), BXC_COUNT(items))]

/* A file as a person might type it, with a sign on each line and the columns in any order. */
static size_t put_random_fleet(struct bxc_buffer *csv, struct bxc_random *random)
{
    static const char *const names[] = {"s%zu",     "#%zu",    "#%zu gate",
                                        "\"s%zu\"", "东门%zu", " s%zu "};
    static const char *const targets[] = {"192.0.2.%zu", "h%zu:5005", "\"/dev/ttyS9%zu\""};
    static const char *const texts[] = {"North",
                                        "",
                                        "东门",
                                        "12\"",
                                        "5\" sign",
                                        "\"a, b; c\"",
                                        "\"two\nlines\"",
                                        "\"\"\"q\"\"\"",
                                        "x",
                                        "\"\"",
                                        "#N/A",
                                        "# x",
                                        "\"Big\" sign",
                                        "\"open",
                                        "\"",
                                        "\"a\" \"b\""};
    static const char *const headings[] = {"name", "target", "text", "note"};
    static const char *const ends[] = {"\n", "\r\n", "\n\n", "\r"};
    char separator = ",;\t"[bxc_random_below(random, 3)];
    size_t turn = bxc_random_below(random, 4);
    size_t count = 1 + bxc_random_below(random, 5);

    for (size_t row = 0; row <= count; row++) {
        size_t width = row > 0 && turn == 0 ? 2 + bxc_random_below(random, 3) : 4;

        for (size_t i = 0; i < width; i++) {
            size_t column = (i + turn) % 4;

            bxc_put_fill(csv, separator, i > 0);
            if (row == 0 || column >= 2)
                bxc_put_text(csv, row == 0 ? headings[column] : PICK(random, texts));
            else
                bxc_put_format(csv, column == 0 ? PICK(random, names) : PICK(random, targets), row);
        }
        bxc_put_text(csv, PICK(random, ends));
    }
    return count;
}

TEST(every_row_becomes_a_sign_or_an_error)
{
    enum { FILES = 20000 };
    const struct bxc_fleet_file file = {"f.csv", .address = BXC_ADDRESS_ANY};
    struct bxc_random random = {12};
    size_t read_count = 0;

    for (int i = 0; i < FILES; i++) {
        struct bxc_buffer csv = {};
        struct bxc_fleet fleet = {};
        struct bxc_error error;
        size_t count = put_random_fleet(&csv, &random);
        bool read = bxc_fleet_parse(&fleet, bxc_buffer_bytes(&csv), &file, &error) == BXC_OK;

        if (read && fleet.count != count)
            fail_msg("%zu of %zu signs in:\n%s", fleet.count, count, bxc_buffer_text(&csv));
        for (size_t j = 0; read && j < count; j++) {
            const struct bxc_member *sign = fleet.members[j];

            if (strchr(sign->name, '1' + (int)j) == nullptr ||
                strchr(sign->target.place, '\0')[-1] != '1' + (int)j)
                fail_msg("'%s' at '%s' in:\n%s", sign->name, sign->target.place,
                         bxc_buffer_text(&csv));
        }
        if (!read && strspn(error.message + strlen("f.csv:"), "0123456789") == 0)
            fail_msg("'%s' names no line of:\n%s", error.message, bxc_buffer_text(&csv));
        read_count += read;
        bxc_fleet_clear(&fleet);
        bxc_buffer_clear(&csv);
    }
    assert_in_range(read_count, FILES / 5, FILES - FILES / 5);
}

TEST(filters_pick_by_name_or_column)
{
    const char *csv = "name,target,zone\nn1,a,north\nn2,b,north\ns1,c,south\n";

    assert_string_equal(picked(csv, (const char *[]){"S1", "n1"}, 2),
                        "n1=a:5005/FFFE:- s1=c:5005/FFFE:- ");
    assert_string_equal(picked(csv, (const char *[]){"Zone=north", "*2"}, 2), "n2=b:5005/FFFE:- ");
    assert_string_equal(picked(csv, (const char *[]){"n1", "n3"}, 2), "no sign matches 'n3'");
}

TEST(limits_are_refused)
{
    struct bxc_buffer csv = {};

    bxc_put_text(&csv, "name,target\n");
    for (int i = 0; i <= BXC_FLEET_MAX_SIGNS; i++)
        bxc_put_format(&csv, "s%d,h%d\n", i, i);
    assert_contains(parsed((const char *)keep(&csv).data), ":100002: too many signs");
    bxc_put_text(&csv, "name,target\n");
    for (int i = 0; i < BXC_TABLE_MAX_ROWS; i++)
        bxc_put_text(&csv, "#\n");
    assert_contains(parsed((const char *)keep(&csv).data), ":150001: too many rows");
    bxc_put_text(&csv, "name,target\na,b");
    bxc_put_fill(&csv, ',', BXC_TABLE_MAX_COLUMNS);
    assert_contains(parsed((const char *)keep(&csv).data), ":2: too many columns");
    bxc_put_text(&csv, "name,target\na,");
    bxc_put_fill(&csv, 'x', BXC_TABLE_MAX_CELL_BYTES + 1);
    assert_contains(parsed((const char *)keep(&csv).data), ":2: a cell is over the limit");
    assert_contains(parsed(formatted("name,target\n%0301d,h", 1)), "at most 300 bytes");
    assert_contains(parsed(formatted("name,target\na,/%0255d", 1)), "at most 255 bytes");
    bxc_put_fill(&csv, '\n', 65536);
    bxc_put_text(&csv, "name,target\na,h");
    assert_contains(parsed((const char *)keep(&csv).data), "no header row");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spreadsheet_forms_give_the_same_fleet),
        cmocka_unit_test(a_bad_row_is_named_by_its_line),
        cmocka_unit_test(a_stray_quote_costs_no_sign),
        cmocka_unit_test(port_and_baud_columns_complete_the_target),
        cmocka_unit_test(a_numbered_sign_is_no_comment),
        cmocka_unit_test(headings_may_be_chinese),
        cmocka_unit_test(an_address_that_may_be_hex_stays_decimal_and_is_told_of),
        cmocka_unit_test(a_cell_may_be_as_long_as_the_limit),
        cmocka_unit_test(every_row_becomes_a_sign_or_an_error),
        cmocka_unit_test(filters_pick_by_name_or_column),
        cmocka_unit_test(limits_are_refused),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
