/* The systemd service: its unit, its settings file, and the Debian package's scripts. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/serve.h"
#include "tests/support/sim.h"

#define UNIT "\"$BXC_INSTALLED\"/lib/systemd/system/bxc.service"

static void need_installation(void)
{
    if (getenv("BXC_INSTALLED") == nullptr) {
        print_message("skipped: the installed service is made by 'make test'\n");
        skip();
    }
}

TEST(systemd_finds_nothing_wrong_with_the_unit_and_calls_it_hardened)
{
    need_installation();
    need_program("systemd-analyze");
    assert_lacks(run_ok("systemd-analyze verify " UNIT).err, "bxc.service");
    run_ok("systemd-analyze security --offline=true --threshold=25 " UNIT);
}

/* Each of these would leave a service that starts, and finds no serial port. */
TEST(the_unit_leaves_it_the_serial_ports)
{
    const char *unit = read_text("packaging/service/bxc.service");

    assert_contains(unit, "\nUser=bxc\nSupplementaryGroups=dialout\n");
    assert_lacks(unit, "\nPrivateDevices=");
    assert_lacks(unit, "\nPrivateUsers=");
    assert_lacks(unit, "\nProtectClock=");
    assert_lacks(unit, "\nDevice");
}

/* A setting of the installed unit, with the scratch folder for /var/lib. */
static const char *unit_command(const char *setting)
{
    return run_ok("sed -n 's|%%S|.|; s|^%s=||p' " UNIT " | tr -d '\\n'", setting).out;
}

static void start_and_reload(const char *settings)
{
    struct sim sim = sim_start(" ");
    write_text("signs.led", "sign { size 128x32 }\nlive count { text \"${n}\" }\n");
    run_ok("cp '%s' signs.csv && rm -rf bxc && mkdir bxc", sim.fleet);

    const char *options = run_ok("sed -n 's/^BXC_OPTIONS=//p' %s", settings).out;
    setenv("BXC_OPTIONS", formatted("%s --listen 0", options), 1);
    struct process server = start("%s", unit_command("ExecStart"));
    const char *out = await_text(server.out_path, "listening on");
    struct serve serve = {server, (int)strtol(strrchr(out, ':') + 1, nullptr, 10),
                          .log = server.err_path};

    assert_status(http_post(serve.port, "/api/values", "{\"n\": 4711}"), 200);
    write_text("signs.led", "sign { size 128x32 }\nlive count { text \"${n}${new}\" }\n");
    run_ok("MAINPID=%d %s", server.pid, unit_command("ExecReload"));
    serve_await(&serve, "/api/signs/sign1", "values.new", "null");
    serve_stop(&serve);
    assert_contains(read_text(scratch("bxc/state")), "4711");
    sim_stop(&sim);
}

TEST(the_units_commands_start_and_reload_a_server_with_the_settings_as_shipped)
{
    need_installation();
    start_and_reload("\"$BXC_INSTALLED\"/etc/bxc/serve.env");
    start_and_reload("\"$ROOT\"/tests/data/release-2/serve.env");
}

/* ---- Installing */

static void install(const char *action)
{
    run_ok(
        "export DESTDIR=\"$PWD/system\"; cd \"$ROOT\" && BUILD=\"$BXC_INSTALLED/..\" PREFIX=/usr "
        "LIBDIR=/usr/lib VERSION=" BXC_VERSION " SONAME=libbxc.so.1 REQUIRES= LIBS= "
        "packaging/install %s",
        action);
}

TEST(uninstalling_takes_everything_but_settings_that_were_changed)
{
    need_installation();
    install("");
    assert_string_equal(run_ok("stat -c %%a system/etc/bxc/serve.env").out, "600\n");
    assert_contains(read_text(scratch("system/usr/lib/systemd/system/bxc.service")),
                    "EnvironmentFile=/etc/bxc/serve.env\nWorkingDirectory=/etc/bxc\n"
                    "ExecStart=/usr/bin/bxc serve ");
    install("uninstall");
    assert_string_equal(run_ok("find system ! -type d").out, "");

    write_text("system/etc/bxc/serve.env", "BXC_TOKEN=mine\n");
    install("");
    install("uninstall");
    assert_string_equal(run_ok("find system ! -type d -exec cat {} +").out, "BXC_TOKEN=mine\n");
}

/* Runs one of the package's scripts on a scratch system, and gives the commands that it called. */
static const char *run_script(const char *script)
{
    static const char *const commands[] = {"useradd", "systemctl", "deb-systemd-invoke"};

    for (size_t i = 0; i < BXC_COUNT(commands); i++)
        write_text(formatted("mocks/%s", commands[i]), "#!/bin/sh\necho \"${0##*/} $*\"\n");
    write_text("debian/run/systemd/system/running", "");
    return run_ok("chmod +x mocks/* && PATH=\"$PWD/mocks:$PATH\" DPKG_ROOT=\"$PWD/debian\" "
                  "\"$ROOT\"/packaging/debian/%s",
                  script)
        .out;
}

TEST(the_package_makes_a_user_and_starts_only_what_was_running)
{
    write_text("debian/etc/passwd", "");
    write_text("debian/etc/group", "dialout:x:20:\n");

    const char *first = run_script("postinst configure ''");
    assert_contains(first, "--system --user-group --groups dialout");
    assert_lacks(first, "bxc.service");

    write_text("debian/etc/passwd", "bxc:x:999:999::/var/lib/bxc:/usr/sbin/nologin\n");
    assert_string_equal(run_script("prerm upgrade 2.0.0"), "");
    assert_string_equal(run_script("postinst configure 1.0.0"),
                        "systemctl daemon-reload\ndeb-systemd-invoke try-restart bxc.service\n");
}

TEST(removing_the_package_keeps_the_state_and_purging_keeps_only_the_sources)
{
    const char *values = write_text("debian/var/lib/bxc/state", "");
    const char *enabled =
        write_text("debian/etc/systemd/system/multi-user.target.wants/bxc.service", "");
    const char *source = write_text("debian/etc/bxc/signs.led", "");

    assert_string_equal(run_script("prerm remove"), "deb-systemd-invoke stop bxc.service\n");
    run_script("postrm remove");
    assert_true(exists(values) && exists(enabled));
    run_script("postrm purge");
    assert_true(!exists(values) && !exists(enabled) && exists(source));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(systemd_finds_nothing_wrong_with_the_unit_and_calls_it_hardened),
        cmocka_unit_test(the_unit_leaves_it_the_serial_ports),
        cmocka_unit_test(the_units_commands_start_and_reload_a_server_with_the_settings_as_shipped),
        cmocka_unit_test(uninstalling_takes_everything_but_settings_that_were_changed),
        cmocka_unit_test(the_package_makes_a_user_and_starts_only_what_was_running),
        cmocka_unit_test(removing_the_package_keeps_the_state_and_purging_keeps_only_the_sources),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
