/* The four kinds of card file, against the vendor's bytes. */
#include "formats/config.h"
#include "formats/font.h"
#include "formats/pictures.h"
#include "formats/program.h"
#include "tests/support/support.h"

static struct bxc_error error;

static struct bxc_program program_of(struct bxc_bytes bytes)
{
    struct bxc_program program;

    assert_ok(bxc_program_read(bytes, test_arena(), &program, &error), &error);
    return program;
}

static struct bxc_bytes bytes_of(struct bxc_program program)
{
    struct bxc_buffer out = {};

    bxc_program_write(&program, &out);
    return keep(&out);
}

/* The file's first bytes, with a length and a CRC to match. */
static struct bxc_bytes resealed(struct bxc_bytes file, size_t size)
{
    struct bxc_buffer out = {};

    bxc_put_bytes(&out, bxc_bytes_slice(file, 0, size));
    bxc_file_end(&out, 0);
    return keep(&out);
}

TEST(vendor_programs_are_written_back_exactly)
{
    const char *labels[] = {"doc-example-9", "doc-example-10", "sdk-program-plain",
                            "sdk-program-timed"};

    for (size_t i = 0; i < BXC_COUNT(labels); i++)
        assert_bytes(bytes_of(program_of(vendor_file(labels[i]))), vendor_file(labels[i]));
}

TEST(area_lengths_without_their_own_bytes_are_read)
{
    struct bxc_program program = program_of(vendor_file("doc-program-11.2"));

    assert_int_equal(program.area_lengths, BXC_LENGTHS_EXCLUSIVE);
    assert_true(program.areas[0].x_px == 192 && program.areas[0].size.width_px == 64);
    assert_bytes(program.areas[0].text, bxc_bytes_of("www.onbonbx.com"));
}

TEST(the_spec_dialect_has_a_six_byte_period)
{
    struct bxc_program program = program_of(vendor_file("sdk-program-timed"));

    assert_int_equal(program.dialect, BXC_DIALECT_SDK);
    program.dialect = BXC_DIALECT_SPEC;
    assert_bytes(bxc_bytes_slice(bytes_of(program), 22, 10), hex("01 01 08 30 00 17 45 30 01 2d"));
    assert_int_equal(program_of(bytes_of(program)).dialect, BXC_DIALECT_SPEC);
}

TEST(a_program_plays_within_its_dates_days_and_hours)
{
    const struct bxc_word cases[] = {
        {"2026-12-21T08:30", 1}, {"2026-12-21T08:29:59", 0}, {"2027-01-29T17:45:30", 1},
        {"2026-12-18T12:00", 0}, {"2026-12-26T12:00", 0},    {"2027-02-01T12:00", 0},
    };
    struct bxc_program program = program_of(vendor_file("sdk-program-timed"));

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_moment moment;

        assert_ok(bxc_parse_moment(cases[i].name, &moment, &error), &error);
        assert_int_equal(bxc_program_plays_at(&program, moment), cases[i].value);
    }
}

TEST(fonts_match_the_sdk_and_the_document)
{
    struct bxc_font font = {{"O001"},
                            .cell = {24, 24},
                            .charset = BXC_GB2312,
                            .glyphs = hex("0102030405060708090a0b0c0d0e0f10")};
    struct bxc_buffer out = {};

    bxc_font_write(&font, &out);
    assert_bytes(keep(&out), vendor_file("sdk-font-o001"));

    font.dialect = BXC_DIALECT_SPEC;
    font.details = (struct bxc_font_details){
        .bold = true, .version = 1, .language = 1, .made = {{2026, 12, 21}, {9, 0, 5}}};
    bxc_font_write(&font, &out);
    struct bxc_bytes spec = keep(&out);
    assert_int_equal(spec.data[0], 4);
    assert_bytes(bxc_bytes_slice(spec, 29, 22),
                 hex("00 00 01 00 01 01 0000 10000000 2620122109000501 16 01"));
    assert_ok(bxc_font_read(spec, &font, &error), &error);
    assert_true(font.details.bold && font.glyphs.size == 16 && font.dialect == BXC_DIALECT_SPEC);
}

TEST(the_configuration_matches_the_sdk)
{
    struct bxc_config config;
    struct bxc_buffer out = {};

    assert_ok(bxc_config_read(vendor_file("sdk-config"), &config, &error), &error);
    assert_true(config.address == 258 && config.row_order == 4 && config.oe_angle == 6);
    assert_true(config.timeout_s == 2 && config.language == 1 && config.lattice == 1);
    bxc_config_write(&config, &out);
    assert_bytes(keep(&out), vendor_file("sdk-config"));
}

static struct bxc_bytes library_of(enum bxc_colors colors)
{
    uint8_t pixels[18] = {BXC_RED, BXC_GREEN, BXC_BLUE, [17] = BXC_WHITE};
    const struct bxc_bitmap bitmap = {{9, 2}, pixels};
    const struct bxc_named_bitmap pictures[] = {{bxc_bytes_of("a"), &bitmap},
                                                {bxc_bytes_of("12345678"), &bitmap}};
    struct bxc_buffer out = {};

    bxc_pictures_write((struct bxc_name){"T000"}, pictures, 2, colors, &out);
    return keep(&out);
}

TEST(picture_planes_are_inferred_from_the_sizes)
{
    struct bxc_pictures read;

    assert_bytes(bxc_bytes_slice(library_of(BXC_COLORS_RGB), 35, 18),
                 hex("0002 0009 0002  7f bf df ff ff ff  ff ff ff 7f 7f 7f"));
    assert_ok(bxc_pictures_read(library_of(BXC_COLORS_RGB), test_arena(), &read, &error), &error);
    assert_bytes(read.items[1].name, bxc_bytes_of("12345678"));
    assert_int_equal(bxc_dots_get(&read.items[1].dots, 8, 1), BXC_WHITE);
    assert_ok(bxc_pictures_read(library_of(BXC_COLORS_RED), test_arena(), &read, &error), &error);
    assert_int_equal(read.planes, 2);
    assert_int_equal(bxc_dots_get(&read.items[1].dots, 1, 0), BXC_GREEN);
}

TEST(every_truncation_is_refused_with_its_offset)
{
    struct bxc_bytes file = vendor_file("sdk-program-timed");
    struct bxc_bytes library = library_of(BXC_COLORS_RED_GREEN);
    struct bxc_program program;
    struct bxc_pictures pictures;

    for (size_t size = 0; size < file.size - 2; size++) {
        assert_true(
            bxc_program_read(bxc_bytes_slice(file, 0, size), test_arena(), &program, &error));
        assert_true(bxc_program_read(resealed(file, size), test_arena(), &program, &error));
        assert_contains(error.message, "offset ");
    }
    for (size_t size = 0; size < library.size - 2; size++)
        assert_true(bxc_pictures_read(resealed(library, size), test_arena(), &pictures, &error));
}

TEST(models_are_found_however_they_are_spelt)
{
    const struct bxc_model *model;

    for (const struct bxc_model *row = bxc_models; row->name != nullptr; row++)
        assert_ptr_equal(bxc_model_of(row->device_type), row);
    assert_ok(bxc_model_parse("6k1&4g", &model, &error), &error);
    assert_int_equal(model->device_type, 0x67);
    assert_int_equal(bxc_model_parse("BX6K3", &model, &error), BXC_BAD_INPUT);
    assert_contains(error.message, "did you mean 'BX-6K3'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vendor_programs_are_written_back_exactly),
        cmocka_unit_test(area_lengths_without_their_own_bytes_are_read),
        cmocka_unit_test(the_spec_dialect_has_a_six_byte_period),
        cmocka_unit_test(a_program_plays_within_its_dates_days_and_hours),
        cmocka_unit_test(fonts_match_the_sdk_and_the_document),
        cmocka_unit_test(the_configuration_matches_the_sdk),
        cmocka_unit_test(picture_planes_are_inferred_from_the_sizes),
        cmocka_unit_test(every_truncation_is_refused_with_its_offset),
        cmocka_unit_test(models_are_found_however_they_are_spelt),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
