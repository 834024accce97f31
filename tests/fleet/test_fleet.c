#include "fleet/fleet_file.h"
#include "formats/frame.h"
#include "tests/support/support.h"

/* "name=target/address:text" for each sign that the filters pick, or the error. */
static const char *picked(const char *csv, const char *const *filters, size_t count)
{
    struct bxc_fleet fleet = {0};
    struct bxc_buffer out = {0};
    struct bxc_error error;

    if (bxc_fleet_parse(&fleet, bxc_bytes_of(csv), "f.csv", BXC_ADDRESS_ANY, &error) != BXC_OK ||
        bxc_fleet_select(&fleet, filters, count, &error) != BXC_OK) {
        bxc_fleet_clear(&fleet);
        return formatted("%s", error.message);
    }
    for (size_t i = 0; i < fleet.count; i++) {
        const struct bxc_member *member = fleet.members[i];
        const char *text = bxc_variables_get(&member->variables, "text");

        bxc_put_format(&out, "%s=", member->name);
        bxc_put_target(&out, &member->target);
        bxc_put_format(&out, "/%X:%s ", member->address, text != NULL ? text : "-");
    }
    bxc_fleet_clear(&fleet);
    return (const char *)keep(&out).data;
}

static const char *parsed(const char *csv)
{
    return picked(csv, NULL, 0);
}

TEST(spreadsheet_forms_give_the_same_fleet)
{
    const char *forms[] = {
        "name,target,address,text\na,192.0.2.1,,\"x, y\"\nb,/dev/ttyS9@9600,2,东门\n",
        "NAME;Target;Address;TEXT\na;192.0.2.1;;x, y\nb;/dev/ttyS9;2;东门",
        "name\ttarget\taddress\ttext\na\t192.0.2.1\t\tx, y\nb\t/dev/ttyS9\t0x2\t东门\n",
        "sep=|\nname|target|address|text\na|192.0.2.1|FFFE|x, y\nb|/dev/ttyS9|2|东门\n",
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
    struct bxc_buffer csv = {0};

    bxc_put_text(&csv, "name,target\n");
    for (int i = 0; i <= BXC_FLEET_MAX_SIGNS; i++)
        bxc_put_format(&csv, "s%d,h%d\n", i, i);
    assert_contains(parsed((const char *)keep(&csv).data), ":100002: too many signs");
    bxc_put_text(&csv, "name,target\na,b");
    bxc_put_fill(&csv, ',', BXC_FLEET_MAX_COLUMNS);
    assert_contains(parsed((const char *)keep(&csv).data), ":2: too many columns");
    bxc_put_text(&csv, "name,target\na,");
    bxc_put_fill(&csv, 'x', BXC_FLEET_MAX_CELL_BYTES + 1);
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
        cmocka_unit_test(filters_pick_by_name_or_column),
        cmocka_unit_test(limits_are_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
