/* Where commands write: standard output, pipes, and the rule for make. */
#include "tests/support/sim.h"

#define HELLO "sign { size 128x32 }\nprogram { area { text \"Hi\" } }\n"

TEST(every_output_can_go_to_standard_output_alone_and_be_appended)
{
    static const char *const names[] = {"-", "/dev/stdout", "/dev/fd/1", "link-to-stdout"};
    struct sim sim = sim_start(" ");
    const char *const commands[][2] = {
        {"hello.led -o", "P000"},
        {"font 'DejaVu Sans Mono' --size 8x16 --charset ascii -o", "E000"},
        {"pictures \"$ROOT/samples/cup.png\" -o", "T000"},
        {"pictures \"$ROOT/samples/cup.png\" --sheet", "sheet.png"},
        {"inspect T000 -o", "inspected.png"},
        {"preview P000 E000 --size 128x32 -o", "still.png"},
        {"preview P000 E000 --size 128x32 --duration 1s -o", "film.gif"},
        {"decompile P000 -o", "back.led"},
        {formatted("ctl get P000 --to %s -o", sim.target), "got"},
    };

    write_text("hello.led", HELLO);
    run_ok("ln -s /dev/stdout link-to-stdout && bxc upload hello.led --to %s", sim.target);
    for (size_t i = 0; i < BXC_COUNT(commands); i++) {
        run_ok("bxc %s %s && { echo old; cat %s; } > expected", commands[i][0], commands[i][1],
               commands[i][1]);
        for (size_t name = 0; name < BXC_COUNT(names); name++)
            run_ok("echo old > log && bxc %s %s >> log && cmp log expected", commands[i][0],
                   names[name]);
        run_ok("{ echo old; bxc %s -; } | cmp - expected", commands[i][0]);
    }
    assert_contains(run_ok("bxc init - | bxc check -").out, "no problems found");
    assert_exit(run("bxc backup -o - --to %s", sim.target), 2);
    assert_false(exists(scratch("-")));
    sim_stop(&sim);
}

TEST(standard_output_carries_one_thing)
{
    static const char *const cases[][2] = {
        {"hello.led -o - --json", "taken by --json"},
        {"pictures \"$ROOT/samples/cup.png\" -o - --sheet -", "taken by another output"},
        {"hello.led -o - --deps", "-o must name a file"},
        {"\"$ROOT/samples/signage.led\" -o -", "takes a folder (DIR/)"},
    };

    write_text("hello.led", HELLO);
    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct outcome outcome = run("bxc %s", cases[i][0]);

        assert_exit(outcome, 2);
        assert_contains(outcome.err, cases[i][1]);
    }
    assert_contains(run("bxc hello.led -o - > /dev/full").err,
                    "standard output: cannot write: no space");
}

TEST(a_reader_that_has_had_enough_is_not_reported)
{
    static const char *const commands[] = {"--help", "help --man", "hello.led -o -"};

    write_text("hello.led", HELLO);
    run_ok("mkfifo pipe");
    /* Descriptor 4 is a pipe whose only reader has closed it. */
    for (size_t i = 0; i < BXC_COUNT(commands); i++) {
        struct outcome outcome = run("exec 3<> pipe 4> pipe 3<&-; bxc %s >&4", commands[i]);

        assert_string_equal(outcome.err, "");
        assert_exit(outcome, 1);
    }
}

TEST(make_reads_the_rule_whatever_the_files_are_called)
{
    static const char *const names[] = {"a;b",  "a|b",    "a=b",      "50%",     "a:b",     "a$b",
                                        "a #1", "a*[b]?", "logo (1)", "a&b,'c'", "a; b=c|d"};

    for (size_t i = 0; i < BXC_COUNT(names); i++) {
        const char *make = formatted("cd make%zu && MAKEFLAGS= make", i);

        write_text(formatted("make%zu/%s.inc", i, names[i]), "sign { size 128x32 }\n");
        write_text(formatted("make%zu/shop.led", i),
                   formatted("include \"%s.inc\"\nprogram { area { text \"a\" } }\n", names[i]));
        write_text(formatted("make%zu/Makefile", i),
                   "P000:\n\tbxc shop.led -o P000 --deps\n-include P000.d\n");
        run_ok("touch -t 202001010000 make%zu/* && %s", i, make);
        assert_string_equal(run_ok("%s -q", make).err, "");
        assert_exit(
            run("touch -t 202101010000 make%zu/P000 && touch make%zu/*.inc && %s -q", i, i, make),
            1);
        assert_exit(run("rm make%zu/*.inc && %s -q", i, make), 1);
    }
    write_text("two\nlines.led", HELLO);
    assert_contains(run("bxc two*lines.led -o P001 --deps").err, "make has no way to name");
    assert_false(exists(scratch("P001")));
}

TEST(the_build_asks_for_64_bit_time_and_hands_on_its_libraries)
{
    const char *plan =
        run_ok("MAKEFLAGS= make -n -C \"$ROOT\" BUILD=\"$PWD/unbuilt\" install LDLIBS=-liconv").out;

    assert_contains(plan, "-D_TIME_BITS=64");
    assert_contains(plan, " -liconv' packaging/install");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_output_can_go_to_standard_output_alone_and_be_appended),
        cmocka_unit_test(standard_output_carries_one_thing),
        cmocka_unit_test(a_reader_that_has_had_enough_is_not_reported),
        cmocka_unit_test(make_reads_the_rule_whatever_the_files_are_called),
        cmocka_unit_test(the_build_asks_for_64_bit_time_and_hands_on_its_libraries),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
