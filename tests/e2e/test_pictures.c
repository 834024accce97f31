#include "formats/pictures.h"
#include "tests/fontgen/pictures.h"
#include "tests/support/process.h"

static struct bxc_pictures library_in(const char *name)
{
    struct bxc_pictures pictures = {};
    struct bxc_error error;

    assert_ok(bxc_pictures_read(read_bytes(scratch(name)), test_arena(), &pictures, &error),
              &error);
    return pictures;
}

TEST(the_vendors_example_comes_out_exactly)
{
    struct bxc_buffer expected = {};

    write_bytes("11.png", png_of_art("RRRRRRRRGGGGGGGG YYYYYYYYYYYYYYYY", 16, 16));
    write_bytes("123.png", png_of_art("GGGGGGGGRRRRRRRR YYYYYYYYYYYYYYYY", 16, 16));
    bxc_put_bytes(&expected, hex("04 54303030 b1000000 0002 3131000000000000 00000000"
                                 "3132330000000000 00000046 000200100010 00ffff00 00000000"));
    bxc_put_fill(&expected, 0xFF, 56);
    bxc_put_bytes(&expected, hex("000200100010 ff0000ff 00000000"));
    bxc_put_fill(&expected, 0xFF, 56);

    assert_contains(run_ok("bxc pictures 11.png 123.png -o T000").out, "\\T000123|  16x16");
    struct bxc_bytes file = read_bytes(scratch("T000"));
    assert_bytes(bxc_bytes_slice(file, 0, file.size - 2), keep(&expected));
    assert_int_equal(library_in("T000").count, 2);
}

TEST(names_come_from_the_file_or_from_before_an_equals_sign)
{
    write_bytes("图 片/停车.PNG", png_of_art("B", 1, 1));
    struct outcome outcome = run_ok("bxc pictures '图 片/停车.PNG' 'p=图 片/停车.PNG' --colors rgb "
                                    "--size 9x4 --sheet all.png -o T001 --json");
    struct bxc_pictures pictures = library_in("T001");

    assert_bytes(pictures.items[0].name, hex("cda3 b3b5"));
    assert_bytes(pictures.items[1].name, bxc_bytes_of("p"));
    assert_int_equal(bxc_dots_get(&pictures.items[1].dots, 3, 3), BXC_BLUE);
    assert_string_equal(json_at(outcome.out, "pictures.0.name"), "停车");
    assert_string_equal(json_at(outcome.out, "pictures.1.width_px"), "4");
    assert_true(exists(scratch("all.png")));
}

TEST(a_picture_with_nothing_lit_gets_a_warning)
{
    write_bytes("blue.png", png_of_art("B", 1, 1));
    assert_contains(run_ok("bxc pictures blue.png -o T002").err, "blue.png: no LED is lit");
}

TEST(bad_input_names_the_file_and_writes_nothing)
{
    static const char *const cases[][2] = {
        {"photo.png", "photo.png: damaged JPEG: the file is cut short"},
        {"/dev/zero", "the limit for an image is 64 MiB"},
        {"absent.png", "absent.png: no such file"},
        {"ninebytes=a.png", "1 to 8 bytes"},
        {"'a|b=a.png'", "cannot hold a bar"},
        {"ก=a.png", "cannot hold U+0E01"},
        {"a.png ./a.png", "would have the same name"},
    };

    write_bytes("a.png", png_of_art("R", 1, 1));
    write_bytes("photo.png", hex("ff d8 ff e0"));
    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct outcome outcome = run("bxc pictures %s -o T009", cases[i][0]);

        assert_exit(outcome, 1);
        assert_contains(outcome.err, cases[i][1]);
    }
    assert_exit(run("bxc pictures a.png -o O000"), 2);
    assert_false(exists(scratch("T009")));
}

TEST(a_library_past_its_limits_is_refused)
{
    write_bytes("dot.png", png_of_art("R", 1, 1));

    struct outcome outcome =
        run("bxc pictures a=dot.png b=dot.png c=dot.png --size 4096x4096 --colors rgb -o T008");
    assert_exit(outcome, 1);
    assert_contains(outcome.err, "the limit of 16 MiB");
    assert_contains(run("bxc pictures $(seq 65536) -o T008").err, "the limit is 65535");
    assert_false(exists(scratch("T008")));
}

TEST(a_format_is_told_by_its_content_wherever_a_picture_is_read)
{
    write_bytes("png.jpg", png_of_art("RG", 2, 1));
    write_bytes("jpeg.png", encode_jpeg((struct jpeg_spec){.art = "RG"}));
    write_bytes("gif.bmp", encode_gif((struct gif_spec){.art = "RG"}));
    write_bytes("bmp", encode_bmp((struct bmp_spec){40, 2, 1, 24, 0, "", "0000ff 00ff00 0000"}));
    run_ok("bxc pictures a=png.jpg --size 8x4 -o png/T000 && "
           "bxc ctl special picture png.jpg --size 8x4 -n > png/frames");
    assert_string_equal(
        run_ok("for f in jpeg.png gif.bmp bmp; do "
               "bxc pictures a=$f --size 8x4 -q -o - | cmp - png/T000 && "
               "bxc ctl special picture $f --size 8x4 -n | cmp - png/frames && "
               "echo \"pictures T000 { picture a \\\"$f\\\" { size 8x4 } }\" > any.led && "
               "bxc any.led -q -o - | cmp - png/T000 || exit 1; done")
            .err,
        "");
}

static int lit_count(const char *library)
{
    struct bxc_dots dots = library_in(library).items[0].dots;
    int count = 0;

    for (int y = 0; y < dots.size.height_px; y++) {
        for (int x = 0; x < dots.size.width_px; x++)
            count += bxc_dots_get(&dots, x, y) != BXC_DARK;
    }
    return count;
}

TEST(a_logo_on_white_gets_a_warning_and_either_cure_works)
{
    static const char *const cures[] = {"background auto", "background white", "invert"};
    const char *source = "sign { colors red }\npictures T003 { %s\npicture a \"logo.png\" }";

    write_bytes("logo.png", read_bytes("tests/data/logo-on-white.png"));
    assert_contains(run_ok("bxc pictures logo.png --colors red -o T003").err,
                    "'--background auto'");
    assert_int_equal(lit_count("T003"), 2048);
    assert_contains(run_ok("bxc ctl special picture logo.png -n").err, "'--background auto'");
    write_text("logo.led", formatted(source, ""));
    assert_contains(run_ok("bxc check logo.led").err, "'background auto'");
    for (size_t i = 0; i < BXC_COUNT(cures); i++) {
        write_text("logo.led", formatted(source, cures[i]));
        assert_string_equal(run_ok("bxc pictures a=logo.png --colors red --%s -o T003 && "
                                   "bxc ctl special picture logo.png --%s -n -q && "
                                   "bxc logo.led -q -o - | cmp - T003",
                                   cures[i], cures[i])
                                .err,
                            "");
        assert_in_range(lit_count("T003"), 500, 800);
    }
    assert_exit(run("bxc pictures logo.png --background whte -o T003"), 2);
}

TEST(a_sheet_never_replaces_a_picture)
{
    write_bytes("only.png", png_of_art("R", 1, 1));
    assert_exit(run("bxc pictures only.png --sheet ./only.png"), 2);
    assert_bytes(read_bytes(scratch("only.png")), png_of_art("R", 1, 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_vendors_example_comes_out_exactly),
        cmocka_unit_test(names_come_from_the_file_or_from_before_an_equals_sign),
        cmocka_unit_test(a_picture_with_nothing_lit_gets_a_warning),
        cmocka_unit_test(bad_input_names_the_file_and_writes_nothing),
        cmocka_unit_test(a_library_past_its_limits_is_refused),
        cmocka_unit_test(a_format_is_told_by_its_content_wherever_a_picture_is_read),
        cmocka_unit_test(a_logo_on_white_gets_a_warning_and_either_cure_works),
        cmocka_unit_test(a_sheet_never_replaces_a_picture),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
