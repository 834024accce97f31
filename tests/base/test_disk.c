#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/disk.h"
#include "base/path.h"
#include "tests/support/process.h"

static struct bxc_error error;

TEST(an_endless_file_is_refused_at_its_limit)
{
    struct bxc_buffer bytes = {0};

    assert_int_equal(bxc_disk_read("/dev/zero", 1 << 20, "a source", &bytes, &error),
                     BXC_BAD_INPUT);
    assert_string_equal(error.message, "/dev/zero: too large: the limit for a source is 1 MiB");
    bxc_buffer_clear(&bytes);
    assert_ok(bxc_disk_read(write_text("exact", "1234"), 4, "a file", &bytes, &error), &error);
    assert_string_equal(keep(&bytes).data, "1234");
}

TEST(one_failed_output_leaves_every_file_as_it_was)
{
    const struct bxc_output outputs[] = {
        {write_text("all/first", "old"), bxc_bytes_of("new")},
        {scratch("all/missing/second"), bxc_bytes_of("new")},
    };

    assert_int_equal(bxc_disk_write_all(outputs, 2, &error), BXC_SYSTEM_FAILED);
    assert_contains(error.message, "second: cannot write: no such file");
    assert_string_equal(run_ok("ls -A all; cat all/first").out, "first\nold");
}

TEST(a_write_that_runs_out_of_room_leaves_no_partial_file)
{
    const char *path = write_text("full/file", "old");
    struct rlimit usual;

    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    enum bxc_status status = bxc_disk_write(path, bxc_bytes_of("far too long"), &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_int_equal(status, BXC_SYSTEM_FAILED);
    assert_string_equal(run_ok("ls -A full; cat full/file").out, "file\nold");

    assert_int_equal(bxc_disk_write("/dev/full", bxc_bytes_of("x"), &error), BXC_SYSTEM_FAILED);
    assert_contains(error.message, "no space left");
}

TEST(a_read_only_folder_is_an_error)
{
    const char *path = write_text("locked/file", "old");
    bool root = geteuid() == 0;

    chmod(scratch("locked"), 0555);
    assert_true(!root || seteuid(65534) == 0); /* root may write anywhere */
    enum bxc_status status = bxc_disk_write(path, bxc_bytes_of("new"), &error);
    assert_true(!root || seteuid(0) == 0);
    chmod(scratch("locked"), 0755);
    assert_int_equal(status, BXC_SYSTEM_FAILED);
    assert_contains(error.message, "permission denied");
    assert_string_equal(read_text(path), "old");
}

TEST(replacing_a_file_keeps_its_mode_and_its_links)
{
    chmod(write_text("linked/real", "old"), 0640);
    assert_int_equal(symlink("real", scratch("linked/link")), 0);
    assert_ok(bxc_disk_write(scratch("linked/link"), bxc_bytes_of("new"), &error), &error);
    assert_string_equal(run_ok("cd linked; stat -c %%a real; cat real; test -L link").out,
                        "640\nnew");
}

TEST(written_paths_are_relative_and_may_use_backslashes)
{
    assert_string_equal(bxc_path_resolve(test_arena(), "a b/shop.led", "图片\\new star.png"),
                        "a b/图片/new star.png");
    assert_string_equal(bxc_path_resolve(test_arena(), "a/shop.led", "/x.png"), "/x.png");
    assert_string_equal(bxc_path_resolve(test_arena(), "shop.led", "x.png"), "x.png");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_endless_file_is_refused_at_its_limit),
        cmocka_unit_test(one_failed_output_leaves_every_file_as_it_was),
        cmocka_unit_test(a_write_that_runs_out_of_room_leaves_no_partial_file),
        cmocka_unit_test(a_read_only_folder_is_an_error),
        cmocka_unit_test(replacing_a_file_keeps_its_mode_and_its_links),
        cmocka_unit_test(written_paths_are_relative_and_may_use_backslashes),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
