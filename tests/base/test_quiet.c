#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/quiet.h"
#include "tests/support/support.h"

static void chatter(void *context)
{
    for (int *lines = context; *lines > 0; --*lines)
        fprintf(stderr, "%d to go\n", *lines);
}

TEST(the_first_line_is_kept_and_more_than_a_pipe_holds_does_not_block)
{
    int lines = 20000;
    char said[64];
    struct stat before;
    struct stat after;

    assert_int_equal(fstat(STDERR_FILENO, &before), 0);
    assert_int_equal(bxc_run_quietly(chatter, &lines, said, sizeof said), 0);
    assert_int_equal(lines, 0);
    assert_string_equal(said, "20000 to go");
    assert_int_equal(fstat(STDERR_FILENO, &after), 0);
    assert_int_equal(after.st_ino, before.st_ino);

    assert_int_equal(bxc_run_quietly(chatter, &lines, said, sizeof said), 0);
    assert_string_equal(said, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_line_is_kept_and_more_than_a_pipe_holds_does_not_block),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
