#include <string.h>

#include "base/random.h"
#include "tests/video/rig.h"
#include "video/backup.h"

/* Written by release 1.0.0. Every later release must read it as it is. */
#define VERSION_1 "tests/data/release-1/wall.a6000"

static const char *take(struct rig *rig)
{
    struct bxc_buffer text = {};

    assert_ok(bxc_video_backup_take(&rig->session, &text, &rig->error), &rig->error);
    return (const char *)keep(&text).data;
}

static enum bxc_status restore(struct rig *rig, const char *text, bool edited)
{
    struct bxc_video_settings saved = {};
    enum bxc_status status =
        bxc_video_backup_parse("saved", bxc_bytes_of(text), edited, &saved, &rig->error);

    if (status == BXC_OK)
        status = bxc_video_backup_restore(&rig->session, &saved, &rig->error);
    bxc_video_settings_clear(&saved);
    return status;
}

/* The sample with the rest of the line that starts with `start` replaced. */
static const char *with_line(const char *start, const char *line)
{
    const char *text = read_text(VERSION_1);
    const char *at = strstr(text, start);

    assert_non_null(at);
    return formatted("%.*s%s%s", (int)(at - text), text, line, strchr(at, '\n'));
}

TEST(a_version_1_file_still_restores)
{
    struct rig *rig = rig_new(&bxc_video_a6000);

    assert_ok(restore(rig, read_text(VERSION_1), false), &rig->error);
    assert_string_equal(rig_setting(rig, "input_b.brightness"), "64");
    assert_string_equal(rig_setting(rig, "window.border.ch2.size_px"), "47");
    assert_string_equal(rig_setting(rig, "m15.window.ch3.output"), "960x540+100+200");
    assert_string_equal(rig_setting(rig, "output_b.offset.ch4.blue"), "183");
    assert_int_equal(rig_count_sent(rig, 0x40), 1);
    assert_int_equal(rig_count_sent(rig, 0x41), 1);
    assert_int_equal(rig_count_sent(rig, 0x42), 16);
    assert_int_equal(rig_count_sent(rig, 0x43), 1);
    rig_free(rig);
}

TEST(any_bytes_that_a_processor_holds_go_back_unchanged)
{
    struct rig *from = rig_new(&bxc_video_a6000);
    struct rig *to = rig_new(&bxc_video_a6000);
    struct bxc_random random = {41};
    struct bxc_buffer data = {};

    for (int i = 0; i < 273; i++)
        bxc_put_format(&data, "%02x ", bxc_random_below(&random, 256));
    const char *bytes = (const char *)keep(&data).data;

    from->forged[3] = formatted("3a 01 04 01 01 fe 1b 09 00 %s 3a", bytes);
    assert_ok(restore(to, take(from), false), &to->error);
    assert_contains(bxc_buffer_text(&to->sent), formatted("3a 01 04 01 01 c1 19 %s", bytes));
    rig_free(from);
    rig_free(to);
}

TEST(damage_is_named_and_nothing_is_sent)
{
    const char *const cases[][2] = {
        {"", "not written by"},
        {"mode window 1\n", "not written by"},
        {with_line("bxc-video", "bxc-video-settings a6000 2"), "format version 2"},
        {with_line("input_a.color", "input_a.color 51"), "checksum does not match"},
        {with_line("input_a.color", ""), "input_a.color has no value"},
        {with_line("input_a.color", "input_a.colr 50"), "saved:7: there is no setting"},
        {with_line("input_a.color", "input_a.offset 50"), "saved:7: input_a.offset is given twice"},
        {with_line("input_a.color", "input_a.color 5 0"), "saved:7: input_a.color takes one"},
        {with_line("input_a.color", "input_a.color red"), "saved:7: input_a.color: expected"},
        {with_line("checksum", ""), "cut short"},
        {with_line("checksum", "checksum"), "checksum does not match"},
        {formatted("%sreset\n", read_text(VERSION_1)), "nothing may follow"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct rig *rig = rig_new(&bxc_video_a6000);

        assert_int_equal(restore(rig, cases[i][0], false), BXC_BAD_INPUT);
        assert_contains(rig->error.message, cases[i][1]);
        assert_int_equal(rig->request_count, 0);
        rig_free(rig);
    }
}

TEST(a_file_cut_anywhere_or_with_any_digit_changed_is_refused)
{
    struct bxc_bytes whole = read_bytes(VERSION_1);
    struct bxc_random random = {40};
    struct rig *rig = rig_new(&bxc_video_a6000);
    size_t first = (size_t)(strstr((const char *)whole.data, "\ninput_a") - (char *)whole.data);

    for (int round = 0; round < 60; round++) {
        char *text = bxc_arena_text(test_arena(), whole);
        size_t at = first + bxc_random_below(&random, (uint32_t)(whole.size - first - 20));

        assert_non_null(text);
        at += strcspn(text + at, "0123456789");
        text[at] = (char)(round % 2 ? '\0' : text[at] ^ 1);
        assert_int_equal(restore(rig, text, false), BXC_BAD_INPUT);
    }
    assert_int_equal(rig->request_count, 0);
    rig_free(rig);
}

TEST(an_edited_file_needs_no_checksum_but_must_be_in_range)
{
    struct rig *rig = rig_new(&bxc_video_a6000);

    assert_ok(restore(rig, with_line("input_a.sub", "INPUT_A.SUB 100x100"), true), &rig->error);
    assert_string_equal(rig_setting(rig, "input_a.sub"), "100x100+0+0");
    assert_int_equal(restore(rig, with_line("input_a.color", "input_a.color 101"), true),
                     BXC_BAD_INPUT);
    assert_int_equal(restore(rig, with_line("input_a.sub", "input_a.sub 1922x2"), true),
                     BXC_BAD_INPUT);
    rig_free(rig);
}

TEST(a_restore_that_did_not_take_is_a_failure)
{
    struct rig *rig = rig_new(&bxc_video_a6000);

    /* The read of input B, after the status, 19 commands and input A, shows its old brightness. */
    rig->forged[21] = "3a 01 04 01 00 fe 1d 01 01 32 32 32 00 00 07 80 00 00 04 38 "
                      "00 20 02 80 00 20 01 68 3a";
    assert_int_equal(restore(rig, read_text(VERSION_1), false), BXC_DEVICE_FAILED);
    assert_contains(rig->error.message, "input_b.brightness is 50, not 64");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_version_1_file_still_restores),
        cmocka_unit_test(any_bytes_that_a_processor_holds_go_back_unchanged),
        cmocka_unit_test(damage_is_named_and_nothing_is_sent),
        cmocka_unit_test(a_file_cut_anywhere_or_with_any_digit_changed_is_refused),
        cmocka_unit_test(an_edited_file_needs_no_checksum_but_must_be_in_range),
        cmocka_unit_test(a_restore_that_did_not_take_is_a_failure),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
