/* `bxc ctl` against the simulator. */
#include <stdlib.h>
#include <string.h>

#include "formats/file.h"
#include "formats/font.h"
#include "tests/support/sim.h"

#define ONE_WHITE_PIXEL \
    "89504e470d0a1a0a0000000d49484452000000010000000108000000003a7e9b5500" \
    "00000a49444154789c63f80f0001010100b138f6140000000049454e44ae426082"

static struct sim sim;

static struct outcome ctl(const char *arguments)
{
    return run("bxc ctl %s --to %s", arguments, sim.target);
}

static const char *ctl_ok(const char *arguments)
{
    return run_ok("bxc ctl %s --to %s", arguments, sim.target).out;
}

static const char *ask(const char *arguments, const char *key)
{
    return json_at(ctl_ok(formatted("%s --json", arguments)), formatted("signs.0.result.%s", key));
}

/* Starts a card that holds P000, P001, C000 and a whole E000, which takes several blocks. */
static struct bxc_bytes start_with_files(const char *folder, const char *arguments)
{
    static uint8_t glyphs[256 * 16];
    struct bxc_font font = {{"E000"}, .cell = {8, 16}, .glyphs = {glyphs, sizeof glyphs}};
    struct bxc_buffer file = {};

    for (size_t i = 0; i < sizeof glyphs; i++)
        glyphs[i] = i % 251;
    bxc_font_write(&font, &file);

    struct bxc_bytes bytes = keep(&file);
    write_bytes(formatted("%s/E000", folder), bytes);
    write_bytes(formatted("%s/P000", folder), vendor_file("sdk-program-plain"));
    write_bytes(formatted("%s/P001", folder), vendor_file("sdk-program-timed"));
    write_bytes(formatted("%s/C000", folder), vendor_file("sdk-config"));
    sim = sim_start("--store %s %s", folder, arguments);
    return bytes;
}

TEST(a_card_says_what_it_is)
{
    sim = sim_start("--model 5MK2 --size 96x48 --colors red --address 9");
    assert_contains(ctl_ok("ping"), "answered in");
    assert_contains(ctl_ok("params"), "model          BX-5MK2\n");
    assert_string_equal(ask("params", "height_px"), "48");
    assert_string_equal(ask("params", "colors"), "red");
    assert_string_equal(ask("address", "address"), "9");
    assert_string_equal(ctl_ok("power off --quiet"), "");
    sim_stop(&sim);
}

TEST(settings_read_back)
{
    sim = sim_start(" ");
    ctl_ok("brightness 3");
    ctl_ok("power off");
    ctl_ok("client-text 'Gate 2'");
    assert_string_equal(ask("status", "brightness"), "3");
    assert_string_equal(ask("status", "power"), "off");
    assert_string_equal(ask("client-text", "text"), "Gate 2");
    ctl_ok("address 77 --yes");
    assert_string_equal(ask("address --address 77", "address"), "77");
    sim_stop(&sim);
}

TEST(schedules_follow_the_cards_clock)
{
    sim = sim_start("--at 2026-12-21T12:30");
    ctl_ok("power schedule 07:30..12:00 13:00..22:15");
    ctl_ok("brightness schedule 07:00=15 20:00=4");
    assert_string_equal(ask("status", "power"), "off");
    assert_string_equal(ask("status", "brightness"), "15");
    ctl_ok("time 2026-12-21T21:00");
    assert_string_equal(ask("status", "power"), "on");
    assert_string_equal(ask("status", "brightness"), "4");
    ctl_ok("time 2026-12-22T03:00");
    ctl_ok("power schedule off");
    assert_string_equal(ask("status", "power"), "on");
    sim_stop(&sim);
}

static long drift_in(const char *zone)
{
    const char *json = run_ok("TZ=%s bxc ctl time show --json --to %s", zone, sim.target).out;

    return strtol(json_at(json, "signs.0.result.drift_s"), nullptr, 10);
}

TEST(the_clock_is_set_to_local_time_and_its_drift_read)
{
    sim = sim_start("--at 2001-02-03T04:05");
    assert_contains(ask("time show", "clock"), "2001-02-03T04:");
    assert_true(drift_in("UTC0") < -86400);
    assert_contains(run_ok("TZ=CST-8 bxc ctl time --to %s", sim.target).out, "clock set to");
    assert_true(labs(drift_in("CST-8")) < 600);
    assert_true(labs(drift_in("UTC0") - 8 * 3600L) < 600);
    sim_stop(&sim);
}

TEST(files_are_listed_locked_and_deleted)
{
    start_with_files("listed", " ");
    assert_contains(ctl_ok("files"), "P000  program  72          2BBC\n");
    assert_string_equal(ask("files", "files.0.name"), "E000");
    assert_string_equal(ask("fonts", "fonts.0.height_px"), "16");
    assert_string_equal(ask("fonts details", "fonts.0.name"), "E000");
    assert_string_equal(ask("info P001", "size_bytes"), "79");
    ctl_ok("lock P001");
    assert_string_equal(ask("status", "playing"), "P001");
    ctl_ok("unlock P001");
    ctl_ok("delete P001");
    assert_false(exists(scratch("listed/P001")));
    assert_exit(ctl("lock P001"), 3);
    assert_contains(ctl("info P001").err, "the card has no such file");
    ctl_ok("delete programs --yes");
    assert_false(exists(scratch("listed/P000")));
    assert_true(exists(scratch("listed/E000")));
    sim_stop(&sim);
}

TEST(a_file_is_fetched_whole_or_not_at_all)
{
    struct bxc_bytes font = start_with_files("fetched", "--fault damaged-reply=20% --seed 3");

    ctl_ok("get E000 -o copy.bin --timeout 200ms --retries 20");
    assert_bytes(read_bytes(scratch("copy.bin")), font);
    ctl_ok("get p000 -o new/folder/ --timeout 200ms --retries 20");
    assert_bytes(read_bytes(scratch("new/folder/P000")), vendor_file("sdk-program-plain"));
    assert_exit(ctl("get P002 -o copy.bin --timeout 200ms --retries 20"), 3);
    assert_bytes(read_bytes(scratch("copy.bin")), font);
    assert_exit(ctl("get P000 -o copy.bin/P000 --timeout 200ms --retries 20"), 1);
    sim_stop(&sim);
}

TEST(nothing_dangerous_is_sent_without_consent)
{
    static const char *const dangerous[] = {
        "format",    "reset",   "delete programs",       "delete P000 C000",
        "address 5", "ip dhcp", "mac 02:00:00:00:00:01",
    };

    sim = sim_start(" ");
    for (size_t i = 0; i < BXC_COUNT(dangerous); i++) {
        struct outcome outcome = ctl(dangerous[i]);

        assert_exit(outcome, 2);
        assert_contains(outcome.err, "add --yes");
        ctl_ok(formatted("%s --dry-run", dangerous[i]));
    }
    assert_string_equal(json_at(sim_stop(&sim), "totals.requests"), "0");
}

TEST(format_and_reset_erase_the_card)
{
    for (int reset = 0; reset < 2; reset++) {
        start_with_files("erased", " ");
        ctl_ok(reset ? "reset --yes" : "format -y");
        assert_string_equal(json_at(sim_stop(&sim), "cards.0.files"), "[]");
    }
}

TEST(clear_falls_back_and_says_so)
{
    sim = sim_start(" ");
    assert_string_equal(ask("clear", "only_live_areas"), "false");
    sim_stop(&sim);
    sim = sim_start("--trait no-clear");
    assert_contains(ctl_ok("clear"), "live areas were deleted instead");
    assert_string_equal(json_at(sim_stop(&sim), "totals.live_updates"), "1");
}

TEST(the_special_area_holds_pages_or_a_picture)
{
    sim = sim_start("--model 5MK2");
    ctl_ok("special picture white.png --size 128x32");
    await_text(sim.log, "special dots: 1024 bytes");
    ctl_ok("special delete");
    assert_string_equal(ask("status", "special_area"), "false");
    ctl_ok("special text --size 128x32 one two three");
    ctl_ok("special page 1 '\\C2欢迎'");
    ctl_ok("special delete 0");

    const char *summary = sim_stop(&sim);
    assert_string_equal(json_at(summary, "cards.0.special_pages.1"), "\\C2欢迎");
    assert_string_equal(json_at(summary, "totals.refusals"), "0");
    assert_string_equal(json_at(summary, "totals.flash_writes"), "0");
}

TEST(the_other_commands_reach_the_card)
{
    static const char *const cases[][2] = {
        {"speak 请上磅", "请上磅"},
        {"card-info off", "card information off"},
        {"prompts white.png --size 16x16", "custom prompts: 1"},
        {"prompts delete", "custom prompts: 0"},
        {"relay mode manual", "manual control: mask FF"},
        {"relay on", "mask 0002"},
        {"relays closed keep closed", "mask 0007"},
        {"mac 02:00:00:12:34:56 --yes", "02:00:00:12:34:56"},
        {"ip 192.0.2.10/24 --yes", "static, 192.0.2.10:5005"},
    };

    sim = sim_start("--model 6K3-YY");
    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        ctl_ok(cases[i][0]);
        await_text(sim.log, cases[i][1]);
    }
    ctl_ok(formatted("ip dhcp --yes --barcode '%s'", ask("status", "barcode")));
    await_text(sim.log, "network set to dhcp");
    sim_stop(&sim);
}

TEST(long_speech_goes_only_to_a_card_that_can_take_it)
{
    sim = sim_start("--model 6K1-YY");
    ctl_ok("speak $(printf %0700d 0)");
    sim_stop(&sim);
    sim = sim_start("--model 5K1Q-YY");
    assert_contains(ctl("speak $(printf %0700d 0)").err, "can receive 512");
    assert_string_equal(json_at(sim_stop(&sim), "totals.requests"), "1");
}

TEST(one_dead_sign_fails_the_run_but_no_other_sign)
{
    sim = sim_start("--count 3 --dead sign2");

    const char *fleet = formatted("--fleet %s --timeout 500ms --retries 1", sim.fleet);
    struct outcome told = run("bxc ctl brightness 2 %s", fleet);
    struct outcome asked = run("bxc ctl status --json %s", fleet);

    assert_exit(told, 3);
    assert_contains(told.out, "sign1  done        brightness 2\nsign2  failed      no ");
    assert_contains(told.out, "\nsign3  done        brightness 2\n");
    assert_contains(told.err, "1 of 3 signs failed");
    assert_exit(asked, 3);
    assert_string_equal(json_at(asked.out, "ok"), "false");
    assert_string_equal(json_at(asked.out, "signs.1.ok"), "false");
    assert_string_equal(json_at(asked.out, "signs.2.result.brightness"), "2");
    sim_stop(&sim);
}

TEST(a_silent_broadcast_reaches_every_card_on_a_serial_line)
{
    sim = sim_start("--pty --address 1 --address 2");
    assert_contains(ctl_ok("brightness 6 --address FFFF"), "no card answers");
    assert_string_equal(ask("status --address 1", "brightness"), "6");
    assert_string_equal(ask("status --address 2", "brightness"), "6");
    sim_stop(&sim);
}

TEST(the_simulator_is_discovered)
{
    static const char intro[] = "answering searches on ";

    sim = sim_start("--count 2 --discovery-port 0");

    const char *place = strstr(await_text(sim.log, intro), intro);
    assert_non_null(place);
    place += strlen(intro);
    assert_contains(place, "127.0.0.1:");

    const char *json =
        run_ok("bxc ctl discover --json --timeout 1s --to %.*s", (int)strcspn(place, "\n"), place)
            .out;
    assert_string_equal(json_at(json, "cards.1.ip"), "127.0.0.1");
    sim_stop(&sim);
}

TEST(help_lists_only_the_options_that_a_command_takes)
{
    const char *speak = run_ok("bxc ctl speak --help").out;
    const char *page = run_ok("bxc ctl special page --help").out;

    assert_contains(speak, "--volume N");
    assert_contains(speak, "--to TARGET");
    assert_lacks(speak, "--gateway");
    assert_lacks(run_ok("bxc ctl ping --help").out, "--volume");
    assert_lacks(run_ok("bxc ctl discover --help").out, "--only");
    assert_contains(page, "--charset");
    assert_lacks(page, "--dither");
    assert_contains(run_ok("bxc ctl special --help").out, "--dither ");
    assert_contains(run_ok("bxc ctl --help").out, "--gateway IP");
}

TEST(the_clock_is_not_set_from_an_unknown_zone)
{
    sim = sim_start("--at 2001-02-03T04:05");

    struct outcome outcome = run("TZ=Asia/Beijing bxc ctl time --to %s", sim.target);
    assert_exit(outcome, 2);
    assert_contains(outcome.err, "TZ is 'Asia/Beijing'");
    outcome = run_ok("TZ=Asia/Beijing bxc ctl time show --to %s", sim.target);
    assert_contains(outcome.out, "2001-02-03T04:");
    assert_contains(outcome.err, "the drift cannot be trusted");
    run_ok("TZ=Asia/Beijing bxc ctl time 2026-12-21T09:00 --to %s", sim.target);
    sim_stop(&sim);
}

TEST(the_firmware_is_named)
{
    sim = sim_start(" ");
    assert_string_equal(ask("firmware", "name"), "F001");
    assert_contains(ctl_ok("firmware"), "version  bxc sim\n");
    sim_stop(&sim);
}

TEST(one_live_area_is_not_shown_as_none)
{
    sim = sim_start(" ");
    write_bytes("one.led", bxc_bytes_of("live { size 64x16; text \"${a}\" }"));
    run_ok("echo a=1 | bxc live one.led --to %s", sim.target);
    assert_contains(ctl_ok("status"), "live areas     1 (id 0)\n");
    assert_string_equal(ask("status", "live_areas"), "[0]");
    sim_stop(&sim);
}

TEST(an_address_is_set_through_fffe)
{
    struct outcome outcome = run_ok("bxc ctl address 258 --address 3 --dry-run");

    assert_bytes(hex(outcome.out), vendor_frame("sdk-set-address"));
    assert_contains(outcome.err, "every card on the line obeys");
    write_bytes("bus.csv", bxc_bytes_of("name,target,address\na,127.0.0.1:1,1\nb,127.0.0.1:1,2\n"));
    outcome = run("bxc ctl address 7 --fleet bus.csv --only a --yes");
    assert_exit(outcome, 2);
    assert_contains(outcome.err, "connect a alone");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_card_says_what_it_is),
        cmocka_unit_test(settings_read_back),
        cmocka_unit_test(schedules_follow_the_cards_clock),
        cmocka_unit_test(the_clock_is_set_to_local_time_and_its_drift_read),
        cmocka_unit_test(files_are_listed_locked_and_deleted),
        cmocka_unit_test(a_file_is_fetched_whole_or_not_at_all),
        cmocka_unit_test(nothing_dangerous_is_sent_without_consent),
        cmocka_unit_test(format_and_reset_erase_the_card),
        cmocka_unit_test(clear_falls_back_and_says_so),
        cmocka_unit_test(the_special_area_holds_pages_or_a_picture),
        cmocka_unit_test(the_other_commands_reach_the_card),
        cmocka_unit_test(long_speech_goes_only_to_a_card_that_can_take_it),
        cmocka_unit_test(one_dead_sign_fails_the_run_but_no_other_sign),
        cmocka_unit_test(a_silent_broadcast_reaches_every_card_on_a_serial_line),
        cmocka_unit_test(the_simulator_is_discovered),
        cmocka_unit_test(help_lists_only_the_options_that_a_command_takes),
        cmocka_unit_test(the_clock_is_not_set_from_an_unknown_zone),
        cmocka_unit_test(the_firmware_is_named),
        cmocka_unit_test(one_live_area_is_not_shown_as_none),
        cmocka_unit_test(an_address_is_set_through_fffe),
    };

    write_bytes("white.png", hex(ONE_WHITE_PIXEL));
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
