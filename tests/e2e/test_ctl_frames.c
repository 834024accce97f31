/* What `bxc ctl` would send, by --dry-run, and what it refuses to. */
#include <png.h>
#include <string.h>

#include "base/parse.h"
#include "cli/ctl/action.h"
#include "formats/command.h"
#include "tests/support/process.h"

enum { MOST_FRAMES = 128 };

struct frames {
    struct bxc_bytes data[MOST_FRAMES];
    size_t count;
    size_t largest_bytes;
};

static struct frames dry_run(const char *arguments)
{
    struct bxc_bytes stream = hex(run_ok("bxc ctl %s --dry-run", arguments).out);
    struct bxc_deframer deframer = {};
    struct bxc_received received;
    struct frames frames = {};

    while (frames.count < MOST_FRAMES && bxc_deframer_next(&deframer, &stream, &received)) {
        assert_int_equal(received.fault, BXC_FRAME_SOUND);
        frames.data[frames.count++] = bxc_arena_copy(test_arena(), received.frame.data);
        frames.largest_bytes = BXC_MAX(frames.largest_bytes, received.line_size);
    }
    bxc_deframer_clear(&deframer);
    return frames;
}

static void assert_sends(const char *arguments, struct bxc_bytes data)
{
    struct frames frames = dry_run(arguments);

    if (frames.count != 1 || !bxc_bytes_equal(frames.data[0], data))
        print_error("bxc ctl %s\n", arguments);
    assert_int_equal(frames.count, 1);
    assert_bytes(frames.data[0], data);
}

/* A PNG in which each run of 8 pixels is yellow where `pattern` has a 0, as dots have it. */
static void write_png(const char *name, uint32_t width, uint32_t height, uint8_t pattern)
{
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = PNG_FORMAT_RGB};
    uint8_t *pixels = bxc_arena_alloc(test_arena(), (size_t)width * height, 3);

    assert_non_null(pixels);
    for (size_t i = 0; i < (size_t)width * height; i++)
        memset(pixels + 3 * i, pattern >> (7 - i % width % 8) & 1 ? 0 : 255, 2);
    assert_true(png_image_write_to_file(&image, scratch(name), 0, pixels, 0, nullptr));
}

TEST(commands_give_the_vendors_data)
{
    static const char *const cases[][2] = {
        {"doc-special-area", "special text --at 320,0 --size 64x64 --run loop --expire 2s"},
        {"doc-special-page", "special page 0 www.onbonbx.com"},
        {"doc-special-delete-page", "special delete 0"},
        {"doc-special-delete", "special delete"},
        {"doc-mac", "mac 00:FF:FE:83:A8:56"},
        {"doc-format", "format"},
        {"doc-ping", "ping"},
        {"doc-lock", "lock P000"},
        {"doc-unlock", "unlock p000"},
        {"doc-info-off", "card-info off"},
        {"doc-info-on", "card-info on"},
        {"doc-fonts", "fonts"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_sends(cases[i][1], vendor_data(cases[i][0]));
}

TEST(commands_give_the_sdks_whole_frames)
{
    static const char *const cases[][2] = {
        {"sdk-ping", "ping"},
        {"sdk-reset", "reset"},
        {"sdk-status", "status"},
        {"sdk-status", "time show"},
        {"sdk-fonts", "fonts"},
        {"sdk-client-text", "client-text"},
        {"sdk-params", "params"},
        {"sdk-firmware", "firmware"},
        {"sdk-set-clock", "time 2026-12-21T03:35:41"},
        {"sdk-set-clock", "time 2026/12/21 3:35:41"},
        {"sdk-set-address", "address 258"},
        {"sdk-address", "address"},
        {"sdk-power-on", "power on"},
        {"sdk-power-off", "POWER Off"},
        {"sdk-power-schedule", "power schedule 07:30..12:00 13:00..22:15"},
        {"sdk-power-schedule-cancel", "power schedule off"},
        {"sdk-brightness-schedule", "brightness schedule 00:00=4 07:00=15 20:00=4"},
        {"sdk-brightness-schedule", "brightness schedule 20:00=4 7:00=15"},
        {"sdk-lock-stored", "lock P002 --store"},
        {"sdk-lock", "lock P002"},
        {"sdk-unlock", "unlock P002"},
        {"sdk-live-delete", "clear live 1"},
        {"sdk-live-delete-all", "clear live"},
        {"sdk-speak", "speak 请上磅 --voice 1 --volume 7 --replays 2 --pause 1s"},
        {"sdk-special-page", "special page 1 hello"},
        {"sdk-special-delete-page", "special delete 1"},
        {"sdk-special-delete", "special delete"},
        {"sdk-ip", "ip 192.0.2.10/24 --gateway 192.0.2.1"},
        {"sdk-ip", "ip 192.0.2.10/255.255.255.0 --gateway 192.0.2.1"},
        {"sdk-mac", "mac 02-00-00-12-34-56"},
        {"sdk-format", "format"},
        {"sdk-delete", "delete P001 T000"},
        {"sdk-delete-programs", "delete programs"},
        {"sdk-set-client-text", "client-text ACME"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_bytes(hex(run_ok("bxc ctl %s --dry-run", cases[i][1]).out),
                     vendor_frame(cases[i][0]));
}

#define RESERVED_8 " 00 00 00 00 00 00 00 00 "

TEST(the_rest_follow_the_documents_tables)
{
    static const char *const cases[][2] = {
        {"time 2013-01-25T11:17:26", "a2 03 01 00 00 13 20 01 25 11 17 26 05"},
        {"brightness 9", "a3 02 01 00 00 01 09"},
        {"clear", "a3 10 01 00 00"},
        {"info O001", "a1 0a 01 00 00 04 00 4f 30 30 31"},
        {"get LOGO", "a1 0b 01 00 00 08 00 4c 4f 47 4f 00 00 00 00"},
        {"fonts details", "a2 11 01 00 00"},
        {"discover", "a4 07 01 00 00"},
        {"prompts delete", "a2 0d 01 00 00 01"},
        {"prompts a.png b.png", "a2 0c 01 00 00 02 00 00 00 00 00 05 00 00 00"
                                " 01 08 02 0f 0f  02 09 01 7f 7f"},
        {"relay mode manual --store", "a2 0f 01" RESERVED_8 "01 ff"},
        {"relay mode 2", "a2 0f 01" RESERVED_8 "00 02"},
        {"relay on", "a2 10 01" RESERVED_8 "02"},
        {"relays open closed open", "a2 12 01 03 00 01 00"},
        {"power off --address FFFF", "a3 00 02 00 00 02"},
        {"special page 0 '¥\n\\C1'", "a4 02 01 00 00 00 07 00 a3 a4 5c 6e 5c 43 31"},
        {"speak 誠 --replays forever --store",
         "a2 0e 01" RESERVED_8 "01 00 05 05 01 ff ff ff ff 00 00 00 00 00 02 00 00 00 d5 5c"},
        {"ip server --server 192.0.2.1:6001 --password 00000000 --network-id BX-NET000001",
         "a4 05 01 00 00 03" RESERVED_8 "00 00 00 00 8d 13 01 c0 00 02 01 71 17"
         " 30 30 30 30 30 30 30 30 14 00 42 58 2d 4e 45 54 30 30 30 30 30 31"},
    };

    write_png("a.png", 8, 2, 0x0F);
    write_png("b.png", 9, 1, 0x7F);
    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_sends(cases[i][0], hex(cases[i][1]));
}

TEST(a_barcode_goes_in_the_frames_header)
{
    assert_contains(run_ok("bxc ctl ip dhcp --barcode ABCDEFGHIJKLMNOP --dry-run").out,
                    "fe ff 00 80 00 00 00 01 41 42 43 44 45 46 47 48 49 4a 4b 4c 4d 4e 4f 50 00");
}

TEST(pages_follow_their_area)
{
    struct frames frames = dry_run("special text --size 128x32 --expire 1m --hold 1.5s one two");

    assert_int_equal(frames.count, 3);
    assert_bytes(frames.data[0], hex("a4 01 01 00 00 00 00 00 00 10 00 20 00 00 02 02 3c 00"
                                     " 02 00 02 03 00 00 00 00 00 00 00"));
    assert_bytes(frames.data[2], hex("a4 02 01 00 00 01 03 00 74 77 6f"));
}

static void assert_dots_fit(const char *options, uint8_t pattern, size_t buffer_bytes)
{
    size_t offset = 0;

    write_png("dots.png", 256, 256, pattern);

    struct frames frames = dry_run(formatted("special picture dots.png %s", options));
    assert_in_range(frames.largest_bytes, buffer_bytes - 8, buffer_bytes);
    for (size_t i = 1; i < frames.count; i++) {
        struct bxc_message block;
        struct bxc_error error;

        assert_ok(bxc_message_decode(frames.data[i], false, &block, &error), &error);
        assert_int_equal(block.dots.offset, offset);
        assert_int_equal(block.dots.last, i + 1 == frames.count);
        for (size_t at = 0; at < block.dots.bytes.size; at++)
            assert_int_equal(block.dots.bytes.data[at], pattern);
        offset += block.dots.bytes.size;
    }
    assert_int_equal(offset, BXC_SPECIAL_MAX_BYTES);
}

TEST(dots_go_in_blocks_that_fit_even_if_every_byte_is_escaped)
{
    assert_dots_fit("", 0x0F, BXC_5K_BUFFER_BYTES);
    assert_dots_fit("", 0xA5, BXC_5K_BUFFER_BYTES);
    assert_dots_fit("--model 6K3", 0x5A, BXC_6K_BUFFER_BYTES);
}

TEST(a_narrow_picture_is_padded_with_dark)
{
    write_png("narrow.png", 4, 1, 0x00);
    assert_bytes(dry_run("special picture narrow.png").data[1],
                 hex("a4 03 01 00 00 01 00 00 0f 0f"));
}

static void assert_refused(const char *arguments, int status, const char *message)
{
    struct outcome outcome = run("bxc ctl %s --dry-run", arguments);

    assert_contains(outcome.err, message);
    assert_exit(outcome, status);
    assert_string_equal(outcome.out, "");
}

TEST(bad_values_are_refused_before_anything_is_sent)
{
    static const char *const cases[][2] = {
        {"statsu", "did you mean 'status'"},
        {"special txt", "did you mean 'text'"},
        {"power shedule 07:00..08:00", "did you mean 'schedule'"},
        {"power", "expected on|off"},
        {"speak two words", "unexpected argument 'words'"},
        {"ping --store", "--store does not apply"},
        {"brightness 16", "from 0 to 15"},
        {"brightness schedule 07:10=4", "hour or half hour"},
        {"brightness schedule 07:00=4 7:00=5", "given twice"},
        {"power schedule 22:00..06:00", "cannot cross midnight"},
        {"power schedule 07:00..09:00 08:00..10:00", "overlaps"},
        {"power schedule 07:00:30..09:00", "no seconds"},
        {"power schedule 1:00..2:00 3:00..4:00 5:00..6:00 7:00..8:00", "3 at most"},
        {"time 2026-02-30T00:00", "2026-02-30"},
        {"time 2026-12-21", "time of day"},
        {"address 0", "from 1 to 32767"},
        {"address 7 --to 127.0.0.1:1 --to 127.0.0.1:2", "one sign at a time"},
        {"status --address FFFF", "needs an answer"},
        {"lock E000", "not a program"},
        {"delete P1", "not a card file's name"},
        {"delete $(seq -f P%03g 0 100)", "up to 100"},
        {"clear live 8", "from 0 to 7"},
        {"client-text 12345678901234567", "up to 16"},
        {"speak 한", "not in gb2312"},
        {"speak \"$(printf 'a\\377')\"", "not UTF-8"},
        {"speak \"$(printf '\\033[2J')\"", "'\\x1B'"},
        {"speak hi --volume 11", "--volume"},
        {"speak hi --pause 15ms", "steps of 10ms"},
        {"speak $(printf %01000d 0)", "can receive 1024"},
        {"speak $(printf %0500d 0) --model 5K1Q-YY", "can receive 512"},
        {"relays $(yes open | head -n 17)", "up to 16"},
        {"special text hi", "--size"},
        {"special text --size 60x16", "multiple of 8"},
        {"special text --size 64x16 --at 4,0", "multiple of 8"},
        {"special text --size 64x16 --pages 1 a b", "--pages"},
        {"special text --size 64x16 --pages 255 $(printf %065d 0)", "holds 64"},
        {"special text --size 64x16 $(seq 256)", "up to 255"},
        {"special page 0 '\\C9'", "takes a colour"},
        {"ip 192.0.2.10", "192.0.2.10/24"},
        {"ip 192.0.2.255/24", "cannot be a card's"},
        {"ip 192.0.2.10/255.0.255.0", "not a netmask"},
        {"ip 192.0.2.10/28 --gateway 192.0.2.99", "not another host"},
        {"ip server", "--server"},
        {"mac 02:00:00:12:34", "expected an address"},
        {"mac 01:00:00:12:34:56", "cannot be a card's"},
        {"discover --to /dev/ttyUSB0", "IPv4"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_refused(cases[i][0], 2, cases[i][1]);
}

TEST(bad_pictures_are_bad_input)
{
    write_png("large.png", 256, 257, 0);
    assert_refused("special picture large.png", 1, "the area holds 16384");
    assert_refused("prompts large.png", 1, "255 at most");
    assert_refused("prompts large.png --size 128x128", 1, "can receive 1024");
    assert_refused("special picture absent.png", 1, "absent.png");
}

TEST(help_and_completions_come_from_the_table)
{
    const char *overview = run_ok("bxc ctl --help").out;
    struct ctl_cursor cursor = {};
    struct bxc_buffer words = {};

    for (const struct ctl_action *action; (action = ctl_action_next(&cursor)) != nullptr;)
        assert_contains(overview, formatted("\n  %s", action->name));
    assert_contains(run_ok("bxc ctl power --help").out, "section 8.15");
    assert_lacks(run_ok("bxc ctl power --help").out, "section 8.17");
    ctl_put_completions(&words, (struct cli_words){(const char *[]){"power"}, 1});
    assert_string_equal(keep(&words).data, "schedule\non\noff\n");
    ctl_put_completions(&words, (struct cli_words){(const char *[]){"power", "on"}, 2});
    assert_int_equal(keep(&words).size, 0);
}

TEST(every_example_in_the_help_works)
{
    struct ctl_cursor cursor = {};

    write_png("logo.png", 16, 8, 0x0F);
    write_png("waiting.png", 16, 8, 0x0F);
    write_png("updating.png", 16, 8, 0x0F);
    for (const struct ctl_action *action; (action = ctl_action_next(&cursor)) != nullptr;) {
        if (action->example != nullptr)
            assert_true(dry_run(formatted("%s %s", action->name, action->example)).count > 0);
    }
}

TEST(the_manual_maps_every_section)
{
    const char *manual = read_text("docs/ctl.md");
    const char *evidence = read_text("docs/formats.md");
    struct ctl_cursor cursor = {};

    for (size_t i = BXC_CMD_FORMAT; i < BXC_CMD_COUNT; i++) {
        const struct bxc_command_info *info = &bxc_commands[i];

        assert_contains(evidence, formatted("%02X %02X", info->group, info->code));
        if (info->section != nullptr)
            assert_contains(evidence, formatted(" %s", info->section));
    }
    for (const struct ctl_action *action; (action = ctl_action_next(&cursor)) != nullptr;)
        assert_contains(manual, formatted("`%s", action->name));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_give_the_vendors_data),
        cmocka_unit_test(commands_give_the_sdks_whole_frames),
        cmocka_unit_test(the_rest_follow_the_documents_tables),
        cmocka_unit_test(a_barcode_goes_in_the_frames_header),
        cmocka_unit_test(pages_follow_their_area),
        cmocka_unit_test(dots_go_in_blocks_that_fit_even_if_every_byte_is_escaped),
        cmocka_unit_test(a_narrow_picture_is_padded_with_dark),
        cmocka_unit_test(bad_values_are_refused_before_anything_is_sent),
        cmocka_unit_test(bad_pictures_are_bad_input),
        cmocka_unit_test(help_and_completions_come_from_the_table),
        cmocka_unit_test(every_example_in_the_help_works),
        cmocka_unit_test(the_manual_maps_every_section),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
