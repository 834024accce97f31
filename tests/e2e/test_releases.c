/* What users stored with a release opens in this one. The A6000's settings are in test_video.c. */
#include "tests/support/sim.h"

TEST(the_first_releases_source_gives_the_same_files)
{
    run_ok("cp -r \"$ROOT\"/tests/data/release-1 old && bxc old/sign.led -D title=誠信 -o new/");
    run_ok("for name in P000 T000 C000; do cmp old/card/$name new/$name || exit; done");
    run_ok("bxc upload old/sign.led --fleet old/signs.csv --dry-run");
}

TEST(the_first_releases_files_serve_as_a_store_and_as_a_backup)
{
    run_ok("cp -r \"$ROOT\"/tests/data/release-1/card store && bxc inspect store");

    struct sim sim = sim_start("--model BX-6K3-YY --store store");
    run_ok("bxc backup -o backup --to %s && diff -r store backup", sim.target);
    assert_contains(run_ok("bxc upload backup --yes --to %s", sim.target).out, "unchanged");
    sim_stop(&sim);
}

/* Signs hold a schedule's parts under these names, and a later upload looks for them there. */
TEST(the_second_releases_source_gives_the_same_parts)
{
    run_ok("cp -r \"$ROOT\"/tests/data/release-2 second && bxc second/sign.led -o parts/");
    run_ok("diff -r second/card parts");
    run_ok("bxc check second/sign.led --fleet second/signs.csv -Werror");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_releases_source_gives_the_same_files),
        cmocka_unit_test(the_first_releases_files_serve_as_a_store_and_as_a_backup),
        cmocka_unit_test(the_second_releases_source_gives_the_same_parts),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
