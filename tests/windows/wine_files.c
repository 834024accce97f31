/* bxc.exe with files, fonts, text and the standard streams. */
#include <string.h>

#include "tests/windows/wine.h"

static const char notice[] = "sign { size 64x16 }\nprogram { area { text \"${title}\" } }\n";

/* ---- The same bytes */

TEST(it_needs_only_the_libraries_of_windows)
{
    const char *files[] = {"bxc.exe", "bxc.dll"};

    for (size_t i = 0; i < BXC_COUNT(files); i++) {
        const char *needed = run_ok("x86_64-w64-mingw32-objdump -p \"$BXC_WINDOWS/%s\" | "
                                    "sed -n 's/.*DLL Name: //p' | tr A-Z a-z | sort | xargs",
                                    files[i])
                                 .out;

        assert_string_equal(needed, "advapi32.dll iphlpapi.dll kernel32.dll msvcrt.dll user32.dll "
                                    "userenv.dll ws2_32.dll\n");
    }
    assert_string_equal(run_ok(EXE "--version").out, "bxc " BXC_VERSION "\n");
    run_ok("cd \"$BXC_WINDOWS\" && ls bxc.h bxc.lib docs/windows.md licences/freetype.txt");
}

TEST(the_samples_compile_to_the_same_bytes_with_the_fonts_in_the_zip)
{
    const char *names = run_ok("cp -R \"$BXC_WINDOWS/samples\" . && ls samples/*.led").out;
    size_t count = 0;

    for (; *names != '\0'; names += strcspn(names, "\n") + 1, count++)
        assert_same_on_both(formatted("%.*s -D title=东门 -D width=128 -D height=32 -o $OUT/new/",
                                      (int)strcspn(names, "\n"), names));
    assert_true(count >= 6);
    assert_same_on_both("preview samples/signage.led --program P000 --at '2026-03-01 08:00' "
                        "-o $OUT/sign.png");
}

TEST(every_cell_of_the_chinese_charsets_is_the_same)
{
    assert_same_on_both("font 'WenQuanYi Zen Hei' --size 16x16 -o $OUT/O000");
    assert_same_on_both("font 'WenQuanYi Zen Hei' --size 16x16 --charset gbk -o $OUT/O000");
}

TEST(workbooks_and_pictures_are_read_alike)
{
    run_ok("cp -R \"$ROOT/tests/data/fleets\" \"$ROOT/tests/data/logo-on-white.png\" .");
    assert_same_on_both("pictures logo=logo-on-white.png --size 32x32 -o $OUT/T000");
    write_text("plain.led", "sign { size 64x16 }\nprogram { area { text \"A\" } }\n");

    const char *check = "for book in fleets/*.xlsx; do %s check plain.led --fleet $book --json "
                        "--only '[!#]*'; done";
    const char *expected = run(check, "bxc").out;
    assert_contains(expected, "\"ok\"");
    assert_string_equal(run(check, EXE).out, expected);
}

TEST(sources_in_gbk_and_utf16_mean_the_same)
{
    const char *encodings[] = {"GBK", "UTF-16", "UTF-16BE"};

    write_text("utf8.led", "sign { size 128x16 }\r\nprogram { area { text \"剩余车位·①\" } }\r\n");
    for (size_t i = 0; i < BXC_COUNT(encodings); i++) {
        run_ok("iconv -f UTF-8 -t %s utf8.led > coded.led", encodings[i]);
        assert_same_on_both("coded.led -o $OUT/");
    }
    write_text("bad.led", "# fine\n# \xB3\xB5\xFF\xFF\n");

    struct outcome outcome = run(EXE "check bad.led --encoding gbk");
    assert_exit(outcome, 1);
    assert_string_equal(outcome.err, run("bxc check bad.led --encoding gbk").err);
    assert_contains(run(EXE "check bad.led --encoding klingon").err, "unknown encoding 'klingon'");
}

/* ---- Paths */

TEST(paths_and_arguments_may_be_chinese)
{
    write_text("停车场/公共/牌.led", "sign { size 64x16 }\n");
    write_text("停车场/公共/节目.led", "program { area { text \"${title}\" } }\n");
    write_text("停车场/东门 一号.led", "include \"公共\\\\牌.led\"\ninclude \"公共/节目.led\"\n");
    assert_same_on_both("'停车场/东门 一号.led' -D title=欢迎 -o $OUT/输出/新/");
    run_ok(EXE "'停车场\\东门 一号.led' -D title=欢迎 -o '输出\\新\\'");
    run_ok("diff -r 输出 on-linux/输出");
    assert_contains(run_ok(EXE "decompile '输出\\新'").out, "欢迎");
    assert_string_equal(run(EXE "没有.led").err,
                        "bxc: error: 没有.led: no such file or directory\n");
}

TEST(paths_may_have_drive_letters_in_arguments_and_in_sources)
{
    write_text("drive/part.led", notice);
    write_text("drive/whole.led", formatted("include \"Z:%s\"\n", scratch("drive/part.led")));
    run_ok("rm -rf \"${WINEPREFIX:?}/drive_c/signs\" && bxc drive/part.led -D title=A -o wanted/");
    run_ok(EXE "'Z:%s' -D title=A -o 'C:\\signs\\new\\'", scratch("drive/whole.led"));
    run_ok("diff -r wanted \"$WINEPREFIX/drive_c/signs/new\"");
}

TEST(a_file_that_includes_itself_under_another_spelling_is_caught)
{
    write_text("loop.led", "include \"LOOP.LED\"\n");
    assert_contains(run(EXE "check loop.led").err, "includes itself");
}

TEST(a_source_cannot_name_a_device)
{
    write_text("device.led", "include \"nul\"\n");
    assert_contains(run(EXE "check device.led").err, "nul: not a plain file");
}

TEST(files_are_replaced_whole_or_left_alone)
{
    write_text("notice.led", notice);
    write_text("kept/P000", "an older file, which is longer than the new one will be.............."
                            "....................................................................");
    run_ok("bxc notice.led -D title=B -o expected/ && " EXE "notice.led -D title=B -o kept");
    run_ok("diff -r expected kept");
    assert_exit(run(EXE "notice.led -o kept"), 1);
    run_ok("diff -r expected kept && mkdir -p blocked/P000");
    assert_contains(run(EXE "notice.led -D title=B -o blocked/").err, "is a directory");
    assert_string_equal(run_ok("ls -A blocked").out, "P000\n");
}

/* ---- Fonts */

TEST(the_fonts_of_windows_are_found_by_family_name_in_either_language)
{
    const char *fonts = "\"${WINEPREFIX:?}/drive_c/windows/Fonts\"";

    run_ok("cp \"$(fc-match -f '%%{file}' 'WenQuanYi Micro Hei')\" %s/微米黑.ttc", fonts);
    assert_same_on_both("font 'WenQuanYi Micro Hei' --size 8x16 -o $OUT/E000");
    assert_same_on_both("font 文泉驿微米黑 --size 8x16 -o $OUT/E000");
    run_ok("rm %s/微米黑.ttc", fonts);

    struct outcome outcome = run(EXE "font 'No Such Family' --size 8x16 -o E000");
    assert_exit(outcome, 1);
    assert_contains(outcome.err, "no font family 'No Such Family' is installed");
    assert_lacks(outcome.err, "fc-list");
}

/* ---- Streams */

TEST(the_standard_streams_carry_bytes_as_they_are)
{
    /* A font has every byte that text mode would change. */
    run_ok("bxc font 'DejaVu Sans' --size 16x16 --name E000 -o - > linux.bin");
    run_ok(EXE "font 'DejaVu Sans' --size 16x16 --name E000 -o - | cmp - linux.bin");
    assert_string_equal(run_ok("cat linux.bin | " EXE "inspect - --json").out,
                        run_ok("bxc inspect - --json < linux.bin").out);
    assert_lacks(run(EXE "没有.led").err, "\033");
}

TEST(a_console_gets_utf8_and_colours)
{
    write_text("屏.led", "屏幕 {}\n");
    write_text("console.sh", EXE "check 屏.led\n");

    const char *shown = run("TERM=xterm script -qec 'sh console.sh' /dev/null").out;
    assert_contains(shown, "屏");
    assert_contains(shown, "31m");
}

TEST(messages_are_in_chinese_when_asked)
{
    const char *command = "env -u LANGUAGE -u LC_ALL -u LANG -u LC_MESSAGES LC_CTYPE=C.UTF-8";

    assert_contains(run("%s " EXE "absent.led", command).err, "no such file");
    assert_string_equal(run("%s LANG=zh_CN.UTF-8 " EXE "absent.led", command).err,
                        run("%s LANG=zh_CN.UTF-8 bxc absent.led", command).err);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_needs_only_the_libraries_of_windows),
        cmocka_unit_test(the_samples_compile_to_the_same_bytes_with_the_fonts_in_the_zip),
        cmocka_unit_test(every_cell_of_the_chinese_charsets_is_the_same),
        cmocka_unit_test(workbooks_and_pictures_are_read_alike),
        cmocka_unit_test(sources_in_gbk_and_utf16_mean_the_same),
        cmocka_unit_test(paths_and_arguments_may_be_chinese),
        cmocka_unit_test(paths_may_have_drive_letters_in_arguments_and_in_sources),
        cmocka_unit_test(a_file_that_includes_itself_under_another_spelling_is_caught),
        cmocka_unit_test(a_source_cannot_name_a_device),
        cmocka_unit_test(files_are_replaced_whole_or_left_alone),
        cmocka_unit_test(the_fonts_of_windows_are_found_by_family_name_in_either_language),
        cmocka_unit_test(the_standard_streams_carry_bytes_as_they_are),
        cmocka_unit_test(a_console_gets_utf8_and_colours),
        cmocka_unit_test(messages_are_in_chinese_when_asked),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
