#include "cli/render.h"
#include "formats/explain/describe.h"
#include "formats/explain/oddities.h"
#include "tests/support/process.h"

static const char *describe(struct bxc_bytes bytes)
{
    struct bxc_report *report = bxc_report_new(test_arena());
    struct bxc_codec codec = {};
    struct bxc_buffer json = {};
    struct bxc_error error;
    enum bxc_status status = bxc_file_describe(bytes, &codec, report, &error);

    cli_put_json(&json, report, status == BXC_OK, "");
    bxc_codec_clear(&codec);
    return (const char *)keep(&json).data;
}

static const char *describe_program(const struct bxc_program *program)
{
    struct bxc_buffer file = {};

    bxc_program_write(program, &file);
    return describe(keep(&file));
}

static struct bxc_program timed_program(void)
{
    struct bxc_program program;
    struct bxc_error error;

    assert_ok(bxc_program_read(vendor_file("sdk-program-timed"), test_arena(), &program, &error),
              &error);
    return program;
}

TEST(the_vendors_files_read_as_their_makers_say)
{
    static const char *const cases[][3] = {
        {"doc-example-9", "areas.0.text", "欢迎光临Onbon"},
        {"doc-example-9", "areas.0.effect", "instant"},
        {"doc-example-9", "areas.0.units", "pixels"},
        {"doc-example-9", "crc", "180F"},
        {"doc-example-9", "dialect", "either"},
        {"doc-example-9", "oddities", "[]"},
        {"doc-example-10", "areas.1.y_px", "16"},
        {"doc-program-11.2", "areas.0.x_px", "192"},
        {"doc-program-11.2", "dates", "null"},
        {"doc-program-11.2", "oddities.0", "an area's length leaves out its own 4 bytes"},
        {"sdk-program-timed", "dialect", "sdk"},
        {"sdk-program-timed", "duration_s", "30"},
        {"sdk-program-timed", "dates", "[\"2026-12-21\",\"2027-01-31\"]"},
        {"sdk-program-timed", "days", "[\"mon\",\"tue\",\"wed\",\"thu\",\"fri\"]"},
        {"sdk-program-timed", "hours.1", "17:45:30"},
        {"sdk-config", "address", "258"},
        {"sdk-config", "baud", "57600"},
        {"sdk-config", "oe_angle", "6"},
        {"sdk-config", "language", "english"},
        {"sdk-font-o001", "charset", "gb2312"},
        {"sdk-font-o001", "height_px", "24"},
        {"sdk-font-e000", "glyph_count", "1"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_string_equal(json_at(describe(vendor_file(cases[i][0])), cases[i][1]), cases[i][2]);
}

TEST(the_documents_dialect_is_recognised)
{
    struct bxc_program program = timed_program();
    struct bxc_font font = {{"E001"}, BXC_DIALECT_SPEC, {8, 1}, .details.bold = true};
    struct bxc_buffer file = {};

    program.dialect = BXC_DIALECT_SPEC;
    assert_string_equal(json_at(describe_program(&program), "dialect"), "spec");
    bxc_font_write(&font, &file);

    const char *json = describe(keep(&file));
    assert_string_equal(json_at(json, "dialect"), "spec");
    assert_string_equal(json_at(json, "details.bold"), "true");
}

TEST(oddities_are_listed_and_not_refused)
{
    struct bxc_program program = timed_program();
    struct bxc_area areas[] = {program.areas[0], program.areas[0]};
    static const char *const expected[] = {
        "not both real days", "cross midnight",    "no day of the week",  "area 1: type 6",
        "area 1: speed 200",  "area 1: byte 2 of", "area 2: it overlaps", "a control character",
    };

    areas[0].type = 6;
    areas[0].speed = 200;
    areas[0].text = bxc_bytes_of("ab\\C9");
    areas[1].text = bxc_bytes_of("\033[2J");
    program.areas = areas;
    program.area_count = 2;
    program.days = 0;
    program.last_day.month = 13;
    program.until.hour = 1;

    const char *json = describe_program(&program);
    assert_string_equal(json_at(json, "ok"), "true");
    assert_string_equal(json_at(json, "areas.1.text"), "\\x1B[2J");
    for (size_t i = 0; i < BXC_COUNT(expected); i++)
        assert_contains(json_at(json, "oddities"), expected[i]);
}

TEST(a_library_lists_its_pictures_and_a_name_used_twice)
{
    uint8_t pixels[] = {BXC_BLUE, BXC_RED};
    const struct bxc_bitmap bitmap = {{2, 1}, pixels};
    const struct bxc_named_bitmap named[] = {{hex("d0 c7"), &bitmap}, {hex("d0 c7"), &bitmap}};
    struct bxc_buffer file = {};

    bxc_pictures_write((struct bxc_name){"T000"}, named, 2, BXC_COLORS_RGB, &file);

    const char *json = describe(keep(&file));
    assert_string_equal(json_at(json, "colors"), "rgb");
    assert_string_equal(json_at(json, "pictures.0.name"), "星");
    assert_string_equal(json_at(json, "oddities.0"), "picture 2: picture 1 has the same name");
}

TEST(a_bad_crc_has_its_offset_and_the_fields_are_still_shown)
{
    struct bxc_buffer file = {};

    bxc_put_bytes(&file, vendor_file("doc-example-9"));
    file.data[68] = 'N';

    const char *json = describe(keep(&file));
    assert_string_equal(json_at(json, "ok"), "false");
    assert_string_equal(json_at(json, "error_offset_bytes"), "69");
    assert_string_equal(json_at(json, "areas.0.text"), "欢迎光临OnboN");
}

TEST(every_truncation_fails_with_an_offset)
{
    static const char *const labels[] = {"sdk-program-timed", "sdk-config", "sdk-font-e000"};

    for (size_t i = 0; i < BXC_COUNT(labels); i++) {
        struct bxc_bytes file = vendor_file(labels[i]);

        for (size_t size = 0; size < file.size; size++) {
            const char *json = describe(bxc_bytes_slice(file, 0, size));

            assert_string_equal(json_at(json, "ok"), "false");
            assert_string_not_equal(json_at(json, "error_offset_bytes"), "(missing)");
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_vendors_files_read_as_their_makers_say),
        cmocka_unit_test(the_documents_dialect_is_recognised),
        cmocka_unit_test(oddities_are_listed_and_not_refused),
        cmocka_unit_test(a_library_lists_its_pictures_and_a_name_used_twice),
        cmocka_unit_test(a_bad_crc_has_its_offset_and_the_fields_are_still_shown),
        cmocka_unit_test(every_truncation_fails_with_an_offset),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
