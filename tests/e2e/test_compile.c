/* bxc FILE.led and bxc check. */
#include "tests/support/process.h"

#define HELLO "sign { size 128x32 }\nprogram { area { text \"${greeting}\" } }\n"

static void copy_sample(const char *folder)
{
    run_ok("mkdir %s && cp \"$ROOT/samples/signage.led\" \"$ROOT/samples/cup.png\" %s", folder,
           folder);
}

TEST(the_sample_compiles_with_no_warning_and_the_same_bytes_each_time)
{
    copy_sample("all");

    struct outcome outcome =
        run_ok("cd all && bxc signage.led -Werror && bxc signage.led -o again/ --json -q > list");
    assert_string_equal(outcome.err, "");
    assert_contains(outcome.out, "wrote O000 (282766 bytes)");
    run_ok("cd all && for f in E000 O000 T000 P000 P001; do cmp $f again/$f || exit 1; done");
    assert_string_equal(json_at(read_text(scratch("all/list")), "files.3.path"), "again/P000");
    assert_contains(run_ok("bxc check all/signage.led").out, "no problems found");
}

TEST(one_file_is_written_alone_and_says_what_it_needs)
{
    copy_sample("one");
    assert_contains(run_ok("cd one && bxc signage.led -o P000").err,
                    "P000 also needs E000, O000, T000");
    assert_string_equal(run_ok("LC_ALL=C ls one").out, "P000\ncup.png\nsignage.led\n");
}

TEST(a_file_is_never_given_a_name_that_it_does_not_hold)
{
    copy_sample("named");

    struct outcome outcome = run("cd named && bxc signage.led -o P005");
    assert_exit(outcome, 1);
    assert_contains(outcome.err, "does not make P005; it makes E000, O000, T000, P000, P001");
    assert_exit(run("cd named && bxc signage.led -o all.bin"), 2);
    assert_string_equal(run_ok("LC_ALL=C ls named").out, "cup.png\nsignage.led\n");

    write_text("hello.led", HELLO);
    run_ok("bxc hello.led -D greeting=hi -o p042.bin");
    assert_memory_equal(read_bytes(scratch("p042.bin")).data + 1, "P042", 4);
}

TEST(a_failed_compile_leaves_everything_as_it_was)
{
    write_text("hello.led", HELLO);
    write_text("kept/P000", "old");

    struct outcome outcome = run("bxc hello.led -o kept/P000 --deps");
    assert_exit(outcome, 1);
    assert_contains(outcome.err, "hello.led:2:24: error: ${greeting} has no value");
    assert_exit(run("bxc hello.led -D greeting=¥ -Werror -o kept/"), 1);
    assert_exit(run("bxc hello.led -o never/"), 1);
    assert_exit(run("bxc hello.led -D greeting=hi -o hello.led"), 2);
    assert_string_equal(run_ok("ls -A kept && cat kept/P000").out, "P000\nold");
    assert_string_equal(read_text(scratch("hello.led")), HELLO);
    assert_false(exists(scratch("never")));
}

TEST(a_source_saved_on_windows_gives_the_same_bytes)
{
    static const char *const encodings[] = {"GBK", "UTF-16", "UTF-16BE"};

    write_text("plain.led", "sign { size 128×32 }\r\nprogram { area { text \"欢迎光临\" } }\r\n");
    run_ok("bxc plain.led -o plain/");
    for (size_t i = 0; i < BXC_COUNT(encodings); i++)
        run_ok("iconv -f UTF-8 -t %s plain.led > saved.led && bxc saved.led -o saved/ && cmp "
               "plain/P000 saved/P000",
               encodings[i]);
}

TEST(make_rebuilds_when_a_dependency_changes)
{
    write_text("make/my parts/size #1.led", "sign { size 128x32 }\n");
    write_text("make/shop.led",
               "include \"my parts\\size #1.led\"\nprogram { area { text \"a\" } }\n");
    write_text("make/Makefile", "P000:\n\tbxc shop.led -o P000 --deps\n-include P000.d\n");
    run_ok(
        "cd make && export MAKEFLAGS= && touch -t 202001010000 shop.led my*/* && make && make -q");
    assert_exit(run("cd make && touch -t 201901010000 P000 && touch -t 201801010000 shop.led && "
                    "MAKEFLAGS= make -q"),
                1);
    run_ok("cd make && bxc shop.led -o out/ --deps rule.d");
    assert_contains(read_text(scratch("make/rule.d")),
                    "out/P000: shop.led \\\n  my\\ parts/size\\ \\#1.led\n");
}

TEST(check_reports_as_json_and_writes_nothing)
{
    write_text("check/a.led",
               "sign { size 8x16 }\nprogram { area { wrap manual; text \"ab\" } }\n");

    struct outcome outcome = run_ok("cd check && bxc check a.led --json");
    assert_string_equal(json_at(outcome.out, "warnings"), "1");
    assert_string_equal(json_at(outcome.out, "diagnostics.0.warning"), "text-overflow");
    assert_string_equal(json_at(outcome.out, "diagnostics.0.column"), "36");
    outcome = run("cd check && bxc check a.led --json -Werror=text-overflow");
    assert_exit(outcome, 1);
    assert_string_equal(json_at(outcome.out, "ok"), "false");
    assert_contains(json_at(outcome.out, "error"), "a.led:2:36: text is 16 px wide");
    assert_string_equal(
        run_ok("cd check && bxc check a.led -q -Werror -Wno-text-overflow && ls").out, "a.led\n");
}

TEST(a_wrong_command_line_and_an_endless_source_are_refused)
{
    write_text("hello.led", HELLO);
    assert_exit(run("bxc check hello.led -D greeting"), 2);
    assert_exit(run("bxc hello.led P000"), 2);
    assert_contains(run("bxc check hello.led -Wno-expird").err, "did you mean 'expired'?");
    assert_contains(run("bxc check /dev/zero").err, "the limit for a source is 4 MiB");
    assert_exit(run("bxc missing.led"), 1);
    assert_exit(run(": > empty.led && bxc empty.led"), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sample_compiles_with_no_warning_and_the_same_bytes_each_time),
        cmocka_unit_test(one_file_is_written_alone_and_says_what_it_needs),
        cmocka_unit_test(a_file_is_never_given_a_name_that_it_does_not_hold),
        cmocka_unit_test(a_failed_compile_leaves_everything_as_it_was),
        cmocka_unit_test(a_source_saved_on_windows_gives_the_same_bytes),
        cmocka_unit_test(make_rebuilds_when_a_dependency_changes),
        cmocka_unit_test(check_reports_as_json_and_writes_nothing),
        cmocka_unit_test(a_wrong_command_line_and_an_endless_source_are_refused),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
