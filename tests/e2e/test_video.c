#include <signal.h>
#include <string.h>

#include "tests/support/process.h"
#include "tests/support/recode.h"
#include "tests/video/rig.h"

#define TCP "--listen 127.0.0.1:0"

struct sim {
    struct process process;
    const char *device, *target;
};

static struct sim start_sim(const char *device, const char *options)
{
    struct sim sim = {start("bxc video %s sim --busy 0 %s", device, options), device, nullptr};
    const char *line = await_text(sim.process.out_path, "\n");
    const char *target = strrchr(line, ' ') + 1;

    sim.target = formatted("%.*s", (int)strcspn(target, "\n"), target);
    return sim;
}

static void stop_sim(struct sim *sim)
{
    assert_exit(finish(&sim->process, SIGTERM), 0);
}

static struct outcome tell(const struct sim *sim, const char *command)
{
    return run("bxc video %s %s --to %s", sim->device, command, sim->target);
}

static const char *output_of(const struct sim *sim, const char *command)
{
    struct outcome outcome = tell(sim, formatted("%s --timeout 30s", command));

    assert_exit(outcome, 0);
    return outcome.out;
}

/* Unlike the examples, bxc asks a single unit for a reply, and ends with the XOR. */
static struct bxc_bytes as_bxc_sends(const struct video_vector *row)
{
    size_t id_at = strcmp(row->device, "a6000") == 0 ? 5 : 2;
    uint8_t reply_bit = row->frame.data[1] != 0 ? 0x80 : 0;
    struct bxc_buffer start = {};

    for (size_t i = 0; i < row->frame.size; i++)
        bxc_put_format(&start, "%02x ", row->frame.data[i] | (i == id_at ? reply_bit : 0));
    return video_frame((const char *)keep(&start).data, row->frame.size);
}

TEST(a_command_line_makes_every_vector)
{
    size_t count = 0;

    for (const struct video_vector *row = video_vectors(); row->device != nullptr; row++) {
        if (row->command[0] == '(')
            continue;

        struct outcome outcome = run_ok("bxc video %s %s --unit %d --dry-run", row->device,
                                        row->command, row->frame.data[1]);
        assert_bytes(hex(formatted("%.*s", (int)strcspn(outcome.out, "\n"), outcome.out)),
                     as_bxc_sends(row));
        count++;
    }
    assert_int_equal(count, 66);
}

/* A command, then a read, a value in its JSON and what that must be. Later rows build on earlier
 * ones, and a row with no command checks another value. */
static const char *const a6000_settings[][4] = {
    {"source A cvbs", "status", "input_a.source", "cvbs"},
    {"source B sdi", "status", "input_b.source", "sdi"},
    {"source C dp", "status", "input_c.source", "dp"},
    {"source D hdmi6", "status", "input_d.source", "hdmi6"},
    {"pip B on", "status", "input_b.pip", "true"},
    {"pip-source A sdi", "status", "input_a.pip_source", "sdi"},
    {"pip-geometry B main 1792x1040+16+16", "read input B", "main", "1792x1040+16+16"},
    {"pip-geometry A sub 768x512+32+34", "read input A", "sub", "768x512+32+34"},
    {"input-offset A 1", "read input A", "offset", "1"},
    {"input-brightness B 2", "read input B", "brightness", "2"},
    {"input-color A 3", "read input A", "color", "3"},
    {"select window 3", "status", "selected_window", "3"},
    {"select output-b 2", "status", "selected_output", "output-b"},
    {nullptr, "status", "selected_port", "2"},
    {"mode window 4", "status", "window_mode", "4"},
    {"mode output 12", "status", "output_mode", "12"},
    {"window-sources D C B A", "status", "window.source.ch1", "D"},
    {nullptr, "read settings", "m4.window.source.ch3", "B"},
    {"windows 2,4", "status", "window.shown", "[\"2\",\"4\"]"},
    {"fade time 2s", "status", "window.fade_time", "2s"},
    {"geometry 4 window 3 output=960x540+1+2", "read geometry 4 window 3", "output", "960x540+1+2"},
    {"copy-mode window 4 15", "read mode-geometry 15", "window.ch3.output", "960x540+1+2"},
    {"card-geometry 1 output-b ch4.input=8x9", "read card-geometry 1 output-b", "ch4.input",
     "8x9+0+0"},
    {"mode-geometry 2 output_a.ch2.output=6x7", "read mode-geometry 2", "output_a.ch2.output",
     "6x7+0+0"},
    {"border 4 on 1 2 3 47", "read borders", "ch4",
     "{\"shown\":true,\"red\":1,\"green\":2,\"blue\":3,\"size_px\":47}"},
    {"offset window 10", "read levels", "window.offset.ch4", "10"},
    {"offset output-a ch2.green=11", "read levels", "output_a.offset.ch2.green", "11"},
    {"brightness window ch1=12", "read levels", "window.brightness.ch1", "12"},
    {"brightness output-b 13", "read levels", "output_b.brightness.ch4.blue", "13"},
    {"color output-b 14", "read settings", "output_b.color.all", "14"},
    {"resolution 1920x1200@50", "status", "resolution", "1920x1200@50"},
    {"custom-resolution 2000x1100@50", "status", "custom_resolution", "2000x1100@50"},
    {nullptr, "status", "resolution", "custom"},
    {"wall 5000x3000 2", "read walls", "m12.wall2", "5000x3000"},
    {"tile 1000x900+4000+0", "read tiles 12", "output_b.ch2.tile", "1000x900+4000+0"},
    {"tiles output_a.ch1.tile=5x6", "read tiles 12", "output_a.ch1.tile", "5x6+0+0"},
    {"load-inputs input_b.color=77", "read input B", "color", "77"},
    {"stage-geometry 14 window.ch1.output=3x4", "read geometry 14 window 1", "output",
     "3840x2160+0+0"},
    {"stage-settings m9.window.overlay=1", "read settings", "m9.window.overlay", "0"},
    {"apply", "read settings", "m9.window.overlay", "1"},
    {nullptr, "read geometry 14 window 1", "output", "3x4+0+0"},
    {"reset --yes", "status", "input_a.source", "hdmi"},
    {},
};

static const char *const lvs600_settings[][4] = {
    {"select-input C", "status", "selected_input", "C"},
    {"source dvi", "status", "input_c.source", "dvi"},
    {"text on", "read input C", "state", "text-ready"},
    {"text off", "read input C", "state", "switching"},
    {"pip on", "read main-data C", "state", "pip-ready"},
    {"pip-source vga", "read sub-data C", "sub_source", "vga"},
    {"main-picture 960x540+300+2", "read main-picture C", "main", "960x540+300+2"},
    {"sub-picture 96x54+1+2", "read sub-picture C", "sub", "96x54+1+2"},
    {"brightness 1", "read input C", "brightness", "1"},
    {"contrast 2", "read input C", "contrast", "2"},
    {"color 3", "read input C", "color", "3"},
    {"text-key above 4 5 6", "read input C", "key",
     "{\"mode\":\"above\",\"mode_code\":1,\"red\":4,\"green\":5,\"blue\":6}"},
    {"reset-input --yes", "read input C", "color", "50"},
    {"text on", "read input C", "state", "text-ready"},
    {"text-source video", "read input C", "sub_source", "video"},
    {"select-output L 2", "read system", "selected_output", "L"},
    {"output-crop 3 100x200+300+400", "read output-crop L 3", "area", "100x200+300+400"},
    {"output-picture 1 10x20+30+40", "read output-picture L 1", "area", "10x20+30+40"},
    {"output-brightness both 7", "status", "output_l.brightness", "7"},
    {"output-brightness K 8", "read output K 1", "brightness", "8"},
    {"matrix 1 C", "read matrix", "output1", "C"},
    {"resolution 1280x1024@60", "status", "resolution", "1280x1024@60"},
    {"preview on", "read output K 1", "preview", "true"},
    {"preview-inputs E-F", "read output K 1", "preview_inputs", "E-F"},
    {"auto-detect on", "read output L 2", "auto_detect", "true"},
    {"clock-source in2", "read output K 1", "clock_source", "in2"},
    {"sync-source in3", "read output K 1", "sync_source", "in3"},
    {"reset --yes", "status", "matrix.output1", "A"},
    {nullptr, "read ip", "ip", "192.0.2.8"},
    {nullptr, "read netmask", "netmask", "255.255.255.0"},
    {nullptr, "read gateway", "gateway", "192.0.2.1"},
    {nullptr, "read mac", "mac", "02:00:00:00:06:00"},
    {},
};

static const char *const lvp_settings[][4] = {
    {"source hdmi 1s", "status", "source", "hdmi"},
    {nullptr, "status", "fade", "1s"},
    {"freeze on", "status", "freeze", "true"},
    {"bypass on", "status", "bypass", "true"},
    {"take-mode on", "status", "take_mode", "true"},
    {"preselect vga", "status", "second_source", "vga"},
    {"change-preselect v2", "status", "second_source", "v2"},
    {"take 0.5s", "status", "source", "v2"},
    {nullptr, "status", "second_source", "hdmi"},
    {"take-mode off", "status", "state", "switching"},
    {"text on", "status", "state", "text-ready"},
    {"text-source ext", "status", "second_source", "ext"},
    {"resolution 1366x768@60", "read output", "resolution", "1366x768@60"},
    {"output-picture 1366x700+0+68", "read output", "output_picture", "1366x700+0+68"},
    {"pip-layout 3", "status", "pip_layout", "3"},
    {"brightness 50", "read picture", "brightness", "50"},
    {"offset 9", "read picture", "offset", "9"},
    {"sharpness sharp", "read picture", "sharpness", "sharp"},
    {"color 0", "read color", "color", "0"},
    {nullptr, "read main-input", "nonstandard_size", "1920x1080"},
    {},
};

static void set_and_read_back(const char *device, const char *const (*rows)[4], const char *link)
{
    struct sim sim = start_sim(device, link);

    for (; (*rows)[1] != nullptr; rows++) {
        if ((*rows)[0] != nullptr)
            output_of(&sim, formatted("%s --no-wait", (*rows)[0]));
        assert_string_equal(
            json_at(output_of(&sim, formatted("%s --json", (*rows)[1])), (*rows)[2]), (*rows)[3]);
    }
    stop_sim(&sim);
}

TEST(each_setting_reads_back_over_tcp)
{
    set_and_read_back("a6000", a6000_settings, TCP);
    set_and_read_back("lvs600", lvs600_settings, TCP);
    set_and_read_back("lvp", lvp_settings, TCP);
}

TEST(each_setting_reads_back_over_a_pseudo_terminal)
{
    set_and_read_back("a6000", a6000_settings, "--pty");
    set_and_read_back("lvs600", lvs600_settings, "--pty");
    set_and_read_back("lvp", lvp_settings, "--pty");
}

static void save_reset_and_restore(const char *link)
{
    struct sim sim = start_sim("a6000", link);

    write_text("set.scene", "input-brightness B 64\nborder 2 on 1 2 3 47\nwindows 1,2\n"
                            "brightness output-a 99\ngeometry 7 output-b 4 5x6+7+8 9x10+11+12\n");
    write_text("read.scene", "read input B\nread settings\nread mode-geometry 7\nstatus\n");
    output_of(&sim, "scene set.scene");
    const char *before = output_of(&sim, "scene read.scene");
    assert_contains(before, "9x10+11+12");

    assert_contains(output_of(&sim, "save '墙 1.a6000'"), "saved to 墙 1.a6000");
    output_of(&sim, "reset --yes");
    assert_string_not_equal(output_of(&sim, "scene read.scene"), before);
    assert_string_equal(json_at(output_of(&sim, "restore '墙 1.a6000' --json"), "ok"), "true");
    assert_string_equal(output_of(&sim, "scene read.scene"), before);
    assert_string_equal(output_of(&sim, "save -o -"), read_text(scratch("墙 1.a6000")));
    stop_sim(&sim);
}

TEST(save_reset_and_restore_give_the_same_state)
{
    save_reset_and_restore(TCP);
    save_reset_and_restore("--pty");
}

TEST(a_bad_reply_is_named_and_exits_with_3)
{
    static const char *const devices[][2] = {
        {"a6000", "mode output 12"}, {"lvs600", "matrix 1 C"}, {"lvp", "freeze on"}};
    static const char *const faults[][2] = {{"short", "the reply is short"},
                                            {"damaged", "the reply is damaged"},
                                            {"silent", "no reply from unit 1"},
                                            {"echo", "echo service"}};

    for (size_t d = 0; d < BXC_COUNT(devices); d++) {
        for (size_t f = 0; f < BXC_COUNT(faults); f++) {
            struct sim sim = start_sim(devices[d][0], formatted(TCP " --fault %s", faults[f][0]));
            struct outcome outcome = {.err = ""};

            /* A loaded machine may need longer to get even a bad reply across. */
            for (int ms = 100; ms < 10000 && !strstr(outcome.err, faults[f][1]); ms *= 4)
                outcome = tell(
                    &sim, formatted("%s --json --retries 0 --timeout %dms", devices[d][1], ms));
            assert_exit(outcome, 3);
            assert_contains(outcome.err, sim.target);
            assert_contains(json_at(outcome.out, "error"), faults[f][1]);
            stop_sim(&sim);
        }
    }
}

TEST(a_failed_save_leaves_the_old_file)
{
    struct sim sim = start_sim("a6000", TCP " --fault damaged --fault-after 9");

    write_text("old.a6000", "old");
    assert_exit(tell(&sim, "save old.a6000 --retries 0 --timeout 200ms"), 3);
    assert_string_equal(read_text(scratch("old.a6000")), "old");
    stop_sim(&sim);
}

TEST(a_reset_needs_yes_in_a_scene_too)
{
    struct sim sim = start_sim("lvs600", TCP);
    static const char *const commands[] = {"reset", "reset-input", "scene reset.scene"};

    write_text("reset.scene", "matrix 1 B\nreset\n");
    for (size_t i = 0; i < BXC_COUNT(commands); i++) {
        struct outcome outcome = tell(&sim, formatted("%s --trace", commands[i]));

        assert_exit(outcome, 2);
        assert_contains(outcome.err, "--yes");
        assert_lacks(outcome.err, " > ");
    }
    stop_sim(&sim);
}

TEST(trace_shows_both_directions_and_the_wait_for_idle)
{
    struct sim sim = start_sim("a6000", TCP " --unit 7");
    struct outcome outcome = tell(&sim, "source A cvbs --unit 7 --trace --timeout 30s");

    assert_string_equal(outcome.out, formatted("%s: source: done\n", sim.target));
    assert_contains(outcome.err, formatted("%s < 3a 07 04 01 00 81 0a 00 01 b2\n"
                                           "%s > 3a 07 04 01 00 fe 0a 00 00 cc\n",
                                           sim.target, sim.target));
    assert_exit(tell(&sim, "copy-mode window 1 0 --unit 7 --timeout 30s"), 1);
    assert_contains(tell(&sim, "status --timeout 30s").err, "unit number is wrong (error 05)");
    stop_sim(&sim);
}

TEST(files_read_the_same_however_they_were_saved)
{
    const char *scene = "# 晚间的画面设置\nmode window 3\npip-geometry A sub 640×360+0+0\n";
    const char *settings = read_text("tests/data/release-1/wall.a6000");
    const char *frames =
        run_ok("bxc video a6000 restore \"$ROOT\"/tests/data/release-1/wall.a6000 --dry-run").out;

    for (const struct saved_form *form = saved_forms; form->encoding != nullptr; form++) {
        write_bytes("form.scene", saved_as(scene, form));
        write_bytes("form.a6000", saved_as(settings, form));
        assert_string_equal(run_ok("bxc video a6000 scene form.scene --dry-run").out,
                            "3a 01 04 01 00 91 0a 00 03 a6\n"
                            "3a 01 04 01 00 86 11 00 00 00 02 80 00 00 01 68 42\n");
        assert_string_equal(run_ok("bxc video a6000 restore form.a6000 --dry-run").out, frames);
    }
}

TEST(mistakes_have_their_exit_status)
{
    static const struct {
        const char *line;
        int status;
        const char *message;
    } cases[] = {
        {"a600 status", 2, "did you mean 'a6000'"},
        {"a6000 status", 2, "--to"},
        {"a6000 status --to ./one --to ./two", 2, "one processor"},
        {"a6000 status --unit 251 --dry-run", 2, "from 1 to 250"},
        {"a6000 mode output 13 -n", 2, "from 0 to 12"},
        {"a6000 border 1 red=4 --dry-run", 2, "give every value"},
        {"lvp status -o x --dry-run", 2, "only for save"},
        {"lvp status --pty --dry-run", 2, "only for sim"},
        {"lvp save x --dry-run", 2, "only the A6000"},
        {"lvp scene /dev/zero --dry-run", 1, "/dev/zero"},
        {"a6000 restore /dev/zero --dry-run", 1, "/dev/zero"},
        {"lvp scene missing --dry-run", 1, "missing"},
        {"lvp sim --pty colr=1", 2, "no setting called"},
        {"lvp status --to ./no-such-port", 3, "no-such-port"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct outcome outcome = run("bxc video %s", cases[i].line);

        assert_exit(outcome, cases[i].status);
        assert_contains(outcome.err, cases[i].message);
        assert_string_equal(outcome.out, "");
    }
}

TEST(a_dry_run_has_json_and_help_has_every_command)
{
    assert_string_equal(
        json_at(run_ok("bxc video lvs600 matrix 1 C --dry-run --json").out, "frames"),
        "[\"60 01 21 00 02 00 00 00 00 00 00 00 42\"]");
    for (const struct bxc_video_device *const *device = bxc_video_devices; *device; device++) {
        const char *help = run_ok("bxc video %s --help", (*device)->name).out;

        for (const struct bxc_video_command *form = (*device)->commands; form->name; form++)
            assert_contains(help, formatted("\n  %s", form->name));
    }
    assert_contains(run_ok("bxc video a6000 resolution --help").out, "2160x1160@50");
}

TEST(help_lists_the_simulators_options_only_for_it)
{
    assert_contains(run_ok("bxc video lvp sim --help").out, "--fault-after");
    assert_lacks(run_ok("bxc video lvp freeze --help").out, "--fault-after");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_command_line_makes_every_vector),
        cmocka_unit_test(each_setting_reads_back_over_tcp),
        cmocka_unit_test(each_setting_reads_back_over_a_pseudo_terminal),
        cmocka_unit_test(save_reset_and_restore_give_the_same_state),
        cmocka_unit_test(a_bad_reply_is_named_and_exits_with_3),
        cmocka_unit_test(a_failed_save_leaves_the_old_file),
        cmocka_unit_test(a_reset_needs_yes_in_a_scene_too),
        cmocka_unit_test(trace_shows_both_directions_and_the_wait_for_idle),
        cmocka_unit_test(files_read_the_same_however_they_were_saved),
        cmocka_unit_test(mistakes_have_their_exit_status),
        cmocka_unit_test(a_dry_run_has_json_and_help_has_every_command),
        cmocka_unit_test(help_lists_the_simulators_options_only_for_it),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
