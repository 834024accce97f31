#include <string.h>

#include "base/random.h"
#include "compiler/compile.h"
#include "compiler/decompile.h"
#include "formats/config.h"
#include "formats/program.h"
#include "tests/support/support.h"

static enum bxc_status try_decompile(struct bxc_bytes bytes, struct bxc_decompiled *decompiled,
                                     struct bxc_error *error)
{
    struct bxc_envelope envelope;

    assert_ok(bxc_file_open(bytes, &envelope, error), error);

    const struct bxc_file file = {envelope.name, bytes};
    return bxc_decompile((struct bxc_files){&file, 1}, nullptr, test_arena(), decompiled, error);
}

static struct bxc_decompiled decompile(struct bxc_bytes bytes)
{
    struct bxc_decompiled decompiled;
    struct bxc_error error;

    assert_ok(try_decompile(bytes, &decompiled, &error), &error);
    return decompiled;
}

static const char *text_of(struct bxc_decompiled decompiled)
{
    return (const char *)decompiled.source.data;
}

/* The one file that the source makes. */
static struct bxc_bytes compile(const char *text)
{
    const struct bxc_compile_options options = {.build = BXC_BUILD_ALL};
    struct bxc_diagnostics diagnostics = {};
    struct bxc_source *source;
    struct bxc_compiled compiled = {};
    struct bxc_error error;

    if (bxc_source_parse(nullptr, bxc_bytes_of(text), nullptr, &diagnostics, &source, &error) !=
            BXC_OK ||
        bxc_compile(source, &options, &diagnostics, &compiled, &error) != BXC_OK)
        fail_msg("%s\n%s", error.message, text);
    assert_true(compiled.files.count == 1);

    struct bxc_bytes bytes = bxc_arena_copy(test_arena(), compiled.files.items[0].bytes);
    bxc_source_free(source);
    bxc_diagnostics_clear(&diagnostics);
    return bytes;
}

static const char *assert_round_trip(struct bxc_bytes bytes)
{
    struct bxc_decompiled decompiled = decompile(bytes);

    if (decompiled.warning_count > 0)
        fail_msg("%s\n%s", decompiled.warnings[0], text_of(decompiled));
    assert_bytes(compile(text_of(decompiled)), bytes);
    return text_of(decompiled);
}

static struct bxc_area area_with(struct bxc_bytes text)
{
    struct bxc_area area = bxc_area_default();

    area.size = (struct bxc_size){128, 16};
    area.text = text;
    return area;
}

static struct bxc_bytes file_of(struct bxc_area *areas, size_t count)
{
    struct bxc_program program = bxc_program_default();
    struct bxc_buffer file = {};

    program.areas = areas;
    program.area_count = count;
    bxc_program_write(&program, &file);
    return keep(&file);
}

static struct bxc_bytes file_with(const char *text)
{
    struct bxc_area area = area_with(bxc_bytes_of(text));

    return file_of(&area, 1);
}

TEST(the_vendors_files_compile_back_to_the_same_bytes)
{
    static const char *const labels[] = {"doc-example-9", "doc-example-10", "sdk-program-plain",
                                         "sdk-program-timed", "sdk-config"};

    for (size_t i = 0; i < BXC_COUNT(labels); i++)
        assert_round_trip(vendor_file(labels[i]));
}

TEST(defaults_are_left_out)
{
    assert_string_equal(strstr(text_of(decompile(vendor_file("sdk-program-timed"))), "program P"),
                        "program P001 {\n"
                        "  duration 30s\n"
                        "  repeat 3\n"
                        "  dates 2026-12-21..2027-01-31\n"
                        "  days mon-fri\n"
                        "  hours 08:30..17:45:30\n"
                        "\n"
                        "  area {\n"
                        "    size 128x32\n"
                        "    text \"\\C2重量 12.50t\"\n"
                        "  }\n"
                        "}\n");
}

TEST(the_documents_odd_program_decompiles_with_its_differences_named)
{
    struct bxc_decompiled decompiled = decompile(vendor_file("doc-program-11.2"));

    assert_int_equal(decompiled.warning_count, 3);
    assert_contains(text_of(decompiled), "# warning: every day is written as FF");
    assert_contains(assert_round_trip(compile(text_of(decompiled))), "at 192,0");
}

TEST(text_that_looks_like_the_language_stays_text)
{
    static const char *const texts[] = {
        "${price} $5 $${x} ${",
        "say \"hi\"; } # no",
        "",
        " ",
        "\\n",
        "a\\n\\nb\\n",
        "\\T000a\"${b}|",
        "\xA1\xB0quoted\xA1\xB1",
        "\xA1\xE7\xA3\xFBx\xA3\xFD",
        "\xA1\xA4\xA1\xAA",
        "\xD5\x5Cn",
        "$\\C1{",
    };

    for (size_t i = 0; i < BXC_COUNT(texts); i++)
        assert_round_trip(file_with(texts[i]));
}

TEST(the_source_declares_what_the_text_needs)
{
    assert_contains(assert_round_trip(file_with("\\FO001\xD5\x5C")),
                    "font O001 {\n  size 24x24\n  charset gbk");
    assert_contains(assert_round_trip(file_with("\\C4sky")), "colors rgb");
}

TEST(what_the_language_lacks_is_a_comment_and_a_warning)
{
    struct bxc_area area = area_with(bxc_bytes_of("a\033\\C9\xFF"));
    static const char *const expected[] = {"'speed 99' is left out", "? stands for", "area type 8"};

    area.type = 8;
    area.speed = 99;

    struct bxc_decompiled decompiled = decompile(file_of(&area, 1));
    assert_int_equal(decompiled.warning_count, BXC_COUNT(expected));
    for (size_t i = 0; i < BXC_COUNT(expected); i++) {
        assert_contains(decompiled.warnings[i], "P000: area 1: ");
        assert_contains(decompiled.warnings[i], expected[i]);
        assert_contains(text_of(decompiled), expected[i]);
    }
    assert_contains(assert_round_trip(compile(text_of(decompiled))), "text \"a?＼C9?\"");
}

TEST(a_source_that_will_not_compile_says_so)
{
    struct bxc_area areas[] = {area_with(bxc_bytes_of("a")), area_with(bxc_bytes_of("b"))};
    struct bxc_decompiled decompiled = decompile(file_of(areas, 2));

    assert_int_equal(decompiled.warning_count, 1);
    assert_contains(decompiled.warnings[0], "the compiler will refuse this source");
    assert_contains(decompiled.warnings[0], "overlap");
}

static void check_changed_byte(struct bxc_bytes original, size_t offset, uint8_t value)
{
    struct bxc_buffer changed = {};
    struct bxc_decompiled decompiled;
    struct bxc_error error;

    bxc_put_bytes(&changed, bxc_bytes_slice(original, 0, original.size - 2));
    changed.data[offset] = value;
    bxc_file_end(&changed, 0);

    struct bxc_bytes bytes = keep(&changed);
    if (try_decompile(bytes, &decompiled, &error) != BXC_OK)
        assert_contains(error.message, ": offset ");
    else if (decompiled.warning_count == 0)
        assert_bytes(compile(text_of(decompiled)), bytes);
}

TEST(no_change_to_a_byte_is_lost_in_silence)
{
    static const char *const labels[] = {"sdk-program-timed", "sdk-config"};
    static const uint8_t values[] = {0, 1, 2, 0x22, 0x5C, 0x80, 0xFF};

    for (size_t i = 0; i < BXC_COUNT(labels) * BXC_COUNT(values); i++) {
        struct bxc_bytes original = vendor_file(labels[i % BXC_COUNT(labels)]);

        for (size_t offset = BXC_FILE_HEADER_SIZE; offset < original.size - 2; offset++)
            check_changed_byte(original, offset, values[i / BXC_COUNT(labels)]);
    }
}

#define BELOW(bound) bxc_random_below(random, (bound))

static struct bxc_bytes random_text(struct bxc_random *random, bool escapes)
{
    static const char *const codes[] = {"\\n",     "\\C1",        "\\C3", "\\C6",
                                        "\\FO000", "\\FE000",     "\\DH", "\\DY",
                                        "\\WC01",  "\\T001logo|", "${",   "\""};
    struct bxc_buffer text = {};

    for (uint32_t left = 1 + BELOW(20); left > 0; left--) {
        uint32_t kind = BELOW(escapes ? 8 : 5);
        uint8_t ascii = ' ' + BELOW(95);

        if (kind < 3)
            bxc_put_u8(&text, ascii != '\\' ? ascii : '$');
        else if (kind < 5)
            bxc_put_code(&text, (0xB0 + BELOW(39)) << 8 | (0xA1 + BELOW(94)));
        else if (kind == 5 && BELOW(8) == 0)
            bxc_put_code(&text, (0x81 + BELOW(32)) << 8 | (0x40 + BELOW(63))); /* GBK alone */
        else
            bxc_put_text(&text, codes[BELOW(BXC_COUNT(codes))]);
    }
    return keep(&text);
}

static struct bxc_area random_area(struct bxc_random *random, size_t row)
{
    struct bxc_area area = area_with(random_text(random, true));
    bool bytes = BELOW(2);

    area.x_in_pixels = area.width_in_pixels = !bytes;
    area.x_px = BELOW(20) * (bytes ? 8 : 4);
    area.y_px = row * 64 + BELOW(16);
    area.size.width_px = (1 + BELOW(40)) * (bytes ? 8 : 4);
    area.size.height_px = 1 + BELOW(48);
    area.effect = 1 + BELOW(6);
    area.speed = BELOW(25);
    area.hold = BELOW(256);
    area.lines = 1 + BELOW(2);
    area.wrap = 1 + BELOW(2);
    area.align = BELOW(3);
    area.valign = BELOW(3);
    area.line_spacing_px = BELOW(3);
    area.extension_size = BELOW(3);
    area.direction = BELOW(4);
    area.letter_spacing_px = BELOW(3);
    area.speech.mode = BELOW(3);
    area.speech.voice = BELOW(6);
    area.speech.repeat = BELOW(16);
    area.speech.volume = BELOW(11);
    area.speech.speed = BELOW(11);
    area.speech.text = random_text(random, false);
    return area;
}

static struct bxc_program random_schedule(struct bxc_random *random)
{
    struct bxc_program program = bxc_program_default();

    program.name = BELOW(4) == 0 ? (struct bxc_name){"LOGO"} : (struct bxc_name){"P417"};
    program.dialect = BELOW(2);
    program.priority = BELOW(256);
    program.duration_s = BELOW(2) ? BELOW(65536) : 0;
    program.repeat = BELOW(256);
    program.days = BELOW(2) ? BXC_EVERY_DAY : (1 + BELOW(127)) << 1;
    program.has_hours = BELOW(2);
    program.from = bxc_moment_at(BELOW(40000)).time;
    program.until = bxc_moment_at(40000 + BELOW(46400)).time;
    if (BELOW(4) == 0) { /* past midnight */
        program.until = program.from;
        program.from = bxc_moment_at(40000 + BELOW(46400)).time;
    }
    if (BELOW(2)) {
        program.first_day = bxc_moment_at(BELOW(2000000000)).date;
        program.last_day = bxc_moment_at(2000000000U + BELOW(2000000000)).date;
    }
    return program;
}

TEST(random_programs_compile_back_to_the_same_bytes)
{
    for (uint64_t seed = 0; seed < 500; seed++) {
        struct bxc_random random = {seed};
        struct bxc_program program = random_schedule(&random);
        struct bxc_area areas[5];
        struct bxc_buffer file = {};

        program.areas = areas;
        program.area_count = 1 + seed % BXC_COUNT(areas);
        for (size_t i = 0; i < program.area_count; i++)
            areas[i] = random_area(&random, i);
        bxc_program_write(&program, &file);
        assert_round_trip(keep(&file));
    }
}

TEST(a_configs_name_survives_or_is_said_to_be_lost)
{
    struct bxc_config config = bxc_config_default();
    struct bxc_buffer file = {};

    config.size = (struct bxc_size){64, 16};
    config.colors = BXC_COLORS_RED;
    memcpy(config.label, "\"a$b\" #;", sizeof config.label);
    bxc_config_write(&config, &file);
    assert_round_trip(keep(&file));

    memcpy(config.label, "${gate}", sizeof "${gate}");
    bxc_config_write(&config, &file);
    assert_contains(text_of(decompile(keep(&file))), "the name '${gate}' is left out");
}

TEST(pictures_that_share_their_dots_have_a_limit)
{
    enum { ENTRIES = 2000, SIDE_PX = 256 };
    struct bxc_buffer bytes = {};
    struct bxc_decompiled decompiled;
    struct bxc_error error;

    bxc_file_begin(&bytes, BXC_TYPE_LIBRARY, (struct bxc_name){"T000"});
    bxc_put_be16(&bytes, ENTRIES);
    bxc_put_fill(&bytes, 0, ENTRIES * 12);
    bxc_put_bytes(&bytes, hex("00 20 01 00 01 00"));
    bxc_put_fill(&bytes, 0, SIDE_PX * SIDE_PX / 4);
    bxc_file_end(&bytes, 0);
    assert_int_equal(try_decompile(keep(&bytes), &decompiled, &error), BXC_BAD_INPUT);
    assert_contains(error.message, "limit of 16 MiB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_vendors_files_compile_back_to_the_same_bytes),
        cmocka_unit_test(defaults_are_left_out),
        cmocka_unit_test(the_documents_odd_program_decompiles_with_its_differences_named),
        cmocka_unit_test(text_that_looks_like_the_language_stays_text),
        cmocka_unit_test(the_source_declares_what_the_text_needs),
        cmocka_unit_test(what_the_language_lacks_is_a_comment_and_a_warning),
        cmocka_unit_test(a_source_that_will_not_compile_says_so),
        cmocka_unit_test(no_change_to_a_byte_is_lost_in_silence),
        cmocka_unit_test(random_programs_compile_back_to_the_same_bytes),
        cmocka_unit_test(a_configs_name_survives_or_is_said_to_be_lost),
        cmocka_unit_test(pictures_that_share_their_dots_have_a_limit),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
