#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/disk.h"
#include "base/path.h"
#include "tests/support/process.h"

enum { NOBODY = 65534 };

static struct bxc_error error;

TEST(an_endless_file_is_refused_at_its_limit)
{
    struct bxc_buffer bytes = {};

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

/* Root may write anywhere, so it writes as nobody. */
static enum bxc_status write_unprivileged(const char *path, const char *text)
{
    bool root = geteuid() == 0;

    chmod(scratch(""), 0755);
    assert_true(!root || seteuid(NOBODY) == 0);
    enum bxc_status status = bxc_disk_write(path, bxc_bytes_of(text), &error);
    assert_true(!root || seteuid(0) == 0);
    return status;
}

TEST(a_read_only_folder_takes_no_new_file_but_its_own_can_be_written)
{
    const char *path = write_text("locked/file", "old and long");

    chmod(path, 0666);
    chmod(scratch("locked"), 0555);
    enum bxc_status old_status = write_unprivileged(path, "new");
    enum bxc_status new_status = write_unprivileged(scratch("locked/other"), "new");
    chmod(scratch("locked"), 0755);
    assert_int_equal(old_status, BXC_OK);
    assert_int_equal(new_status, BXC_SYSTEM_FAILED);
    assert_contains(error.message, "permission denied");
    assert_string_equal(read_text(path), "new");
}

TEST(a_read_only_file_is_refused)
{
    const char *path = write_text("open/file", "old");

    chmod(path, 0444);
    chmod(scratch("open"), 0777);
    assert_int_equal(write_unprivileged(path, "new"), BXC_SYSTEM_FAILED);
    assert_contains(error.message, "permission denied");
    assert_string_equal(read_text(path), "old");
}

TEST(a_file_keeps_its_owner_whoever_writes_it)
{
    const char *path = write_text("owned/file", "old");

    if (geteuid() != 0)
        skip(); /* only root can give a file away */
    run_ok("chown 1234:4321 owned/file && chmod 666 owned/file && chmod 777 owned");
    assert_ok(bxc_disk_write(path, bxc_bytes_of("root "), &error), &error);
    assert_string_equal(run_ok("cd owned; cat file; stat -c %%u:%%g file").out, "root 1234:4321\n");
    assert_ok(write_unprivileged(path, "nobody "), &error);
    assert_string_equal(run_ok("cd owned; cat file; stat -c %%u:%%g file; ls -A").out,
                        "nobody 1234:4321\nfile\n");
}

TEST(a_link_to_nothing_stays_a_link_and_a_loop_is_an_error)
{
    run_ok("mkdir ahead && ln -s real ahead/link && ln -s loop ahead/loop");
    assert_ok(bxc_disk_write(scratch("ahead/link"), bxc_bytes_of("new"), &error), &error);
    assert_int_equal(bxc_disk_write(scratch("ahead/loop"), bxc_bytes_of("new"), &error),
                     BXC_SYSTEM_FAILED);
    assert_string_equal(run_ok("cd ahead; test -L link && test -L loop && cat real").out, "new");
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
        cmocka_unit_test(replacing_a_file_keeps_its_mode_and_its_links),
        cmocka_unit_test(written_paths_are_relative_and_may_use_backslashes),
        cmocka_unit_test(a_read_only_folder_takes_no_new_file_but_its_own_can_be_written),
        cmocka_unit_test(a_read_only_file_is_refused),
        cmocka_unit_test(a_file_keeps_its_owner_whoever_writes_it),
        cmocka_unit_test(a_link_to_nothing_stays_a_link_and_a_loop_is_an_error),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
