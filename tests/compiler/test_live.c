/* Live blocks, and what values render to. */
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "formats/frame.h"
#include "layout/measure.h"
#include "tests/compiler/sources.h"

enum { UPDATE_HEADER_BYTES = 9 }; /* of A3 06 with one area, up to that area */

#define SDK_AREA \
    "sign { size 128x32 }\nlive w { id 1; at 0,16; expire 30s; lines single; wrap manual\n" \
    "allow live-id\n" \
    "effect scroll-left; speed 4; hold 3s; text \"\\C2重量 ${t}t\"\n"

static struct bxc_live_render render;

static struct bxc_area render_first(const struct bxc_compiled *compiled,
                                    const struct bxc_variables *variables)
{
    struct bxc_error error;

    assert_ok(bxc_live_render(&compiled->live[0], variables, &render, &error), &error);
    return render.area;
}

static struct bxc_compiled live_with(const char *statements)
{
    struct attempt result =
        attempt(formatted("sign { model 5K1Q-YY; size 64x32 }\nlive w { %s }", statements));

    assert_ok(result.status, &result.error);
    return result.compiled;
}

static size_t frame_size_of(const struct bxc_area *area)
{
    struct bxc_buffer data = {};
    struct bxc_buffer line = {};

    bxc_put_fill(&data, 0, UPDATE_HEADER_BYTES);
    bxc_put_area(&data, area);

    struct bxc_frame frame = bxc_frame_request(0x5A5A, bxc_buffer_bytes(&data));
    bxc_frame_encode(&frame, &line);

    size_t size = line.size;
    bxc_buffer_clear(&data);
    bxc_buffer_clear(&line);
    return size;
}

TEST(live_blocks_render_to_the_vendors_bytes)
{
    static const char *const cases[][2] = {
        {"doc-live",
         SIGN_6K "live { run loop; expire 10s; wrap manual; speed 2; text \"欢迎光临\" }"},
        {"sdk-live", SDK_AREA "}"},
        {"sdk-live-speaking", SDK_AREA "speak; voice 1; volume 7 }"},
        {"sdk-live-speaking-other", SDK_AREA "speak \"请${do}\"; voice 1; volume 7 }"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_compiled compiled = compile_cleanly(cases[i][1]);
        struct bxc_area area =
            render_first(&compiled, variables_of("t", "12.50", "do", "上磅", nullptr));
        struct bxc_buffer bytes = {};

        bxc_put_area(&bytes, &area);
        assert_bytes(keep(&bytes), bxc_bytes_from(vendor_data(cases[i][0]), UPDATE_HEADER_BYTES));
        assert_int_equal(render.warning_count, 0);
    }
}

TEST(ids_are_as_given_and_otherwise_the_free_ones_in_order)
{
    struct bxc_compiled compiled = compile_cleanly(
        SIGN_6K "live a { size 8x16; text \"a\" }\nlive b { id 0; at 8,0; size 8x16; text \"b\" }\n"
                "live c { at 16,0; text \"c\" }");

    assert_int_equal(compiled.live_count, 3);
    for (size_t i = 0; i < compiled.live_count; i++) {
        assert_int_equal(compiled.live[i].area.live_id, i);
        assert_int_equal(compiled.live[i].name[0], "bac"[i]);
    }
}

TEST(an_area_waits_for_each_variable_of_its_text_and_speech)
{
    struct attempt result =
        attempt_with("live w { size ${size}; text \"${KG} ${kg}\"; speak \"${plate}\" }",
                     (struct bxc_compile_options){
                         .variables = variables_of("size", "64x16", "kg", "old", nullptr)},
                     nullptr);

    assert_int_equal(result.compiled.live[0].variable_count, 2);
    assert_int_equal(result.compiled.live[0].area.size.width_px, 64);
    render_first(&result.compiled, nullptr);
    assert_string_equal(render.waiting_for, "kg");
    render_first(&result.compiled, variables_of("kg", "5", nullptr));
    assert_string_equal(render.waiting_for, "plate");
    assert_string_equal(
        card_text_of(
            render_first(&result.compiled, variables_of("kg", "5", "plate", "", nullptr)).text),
        "5 5");
    assert_null(render.waiting_for);
}

/* The block's statements, a value, what is shown, and part of the warning or null. */
static void check_shown(const char *const cases[][4], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct bxc_compiled compiled = live_with(cases[i][0]);
        struct bxc_area area = render_first(&compiled, variables_of("v", cases[i][1], nullptr));

        assert_string_equal(card_text_of(area.text), cases[i][2]);
        if (cases[i][3] != nullptr)
            assert_contains(render.warning_count > 0 ? render.warnings[0] : "", cases[i][3]);
        else
            assert_string_equal(render.warning_count > 0 ? render.warnings[0] : "", "");
    }
}

TEST(any_value_is_made_fit_to_show)
{
    static const char *const cases[][4] = {
        {"text ${v}", "\\C1\"; x", "＼C1\"; x", nullptr},
        {"text ${v}", "a\x1b\tb\x7f", "a b", "control characters"},
        {"text ${v}", "a€b\xff", "a?b?", "'€' (U+20AC) is not in GB2312"},
        {"text ${v}", "¥5", "￥5", "shown as"},
        {"text \"${v:6}\"", " 12.5", "  12.5", nullptr},
        {"text \"${v:04}\"", "7", "0007", nullptr},
        {"text \"${v:04}\"", "", "    ", nullptr},
        {"text \"${v:04}\"", "满", "  满", nullptr},
        {"text \"${v:4}|\"", "closed", "clos|", "too long for its width"},
        {"text \"${v:3}|\"", "你好", " 你|", "too long for its width"},
        {"text \"${v:4}\"", "12345", " ###", "too long for its width"},
        {"text \"${v:2}\"", "123", "##", "too long for its width"},
        {"text \"${v:6}\"", "1 234 567", "   ###", "too long for its width"},
        {"text \"${v:7}\"", "Gate 123", "Gate###", "too long for its width"},
        {"overflow \"超重\"; text \"${v:5}\"", "123456", " 超重", "too long for its width"},
        {"color green; text \"${v} kg\"", "12345", "\\C212345 kg", nullptr},
        {"text \"\\C2${v}\"", "123456789", "\\C2###", "cut or split a number"},
        {"text \"Free:${v}.\"", "1234", "Free:###.", "cut or split a number"},
        {"text \"Weight ${v}\"", "-5", "Weight ##", "cut or split a number"},
        {"text \"Weight: ${v}\"", "55", "Weight: 55", nullptr},
        {"text \"重量：${v}\"", "１２", "重量：###", "cut or split a number"},
        {"wrap manual; text \"${v} kg\"", "12345678", "12345678 kg", nullptr},
        {"wrap manual; text \"${v}00\"", "1234567", "###", "cut or split a number"},
        {"wrap manual; align right; text \"${v} kg\"", "1234567", "### kg", "cut or split"},
        {"size 64x16; effect scroll-left; text ${v}", "1234567890123", "1234567890123", nullptr},
        {"text \"\\C${v}5\"", "2", "\\C25", nullptr},
        {"text \"\\C${v}5\"", "", "5", "bad escape"},
        {"text \"\\C${v}5\"", "12", "5", "bad escape"},
        {"text \"\\C${v}5\"", "4", "5", "cannot show blue"},
        {"text \"\\T001${v}|5\"", "up", "\\T001up|5", nullptr},
        {"text \"\\T001${v}|5\"", "far too long a name", "5", "bad escape"},
        {"text \"\\T001${v}|5\"", "a|b", "5", "bad escape"},
    };

    check_shown(cases, BXC_COUNT(cases));
}

TEST(padding_a_plus_and_zeros_go_before_a_number_is_too_long)
{
    static const char *const cases[][4] = {
        {"text \"\\C2${v:6}\"", "+012500", "\\C2 12500", nullptr},
        {"text \"${v:6}\"", "-   450", "  -450", nullptr},
        {"text \"${v:06}\"", "-  450", "-00450", nullptr},
        {"text \"${v:6}\"", "\002 12500\003", " 12500", nullptr},
        {"text \"${v:6}\"", "−000.50", " -0.50", "shown as '-'"},
        {"text \"${v:6}\"", "+0012.5t", " 12.5t", nullptr},
        {"text \"${v:2}\"", "0000", " 0", nullptr},
        {"text \"${v:4}\"", "007", " 007", nullptr},
        {"text \"${v:4}\"", "+5", "  +5", nullptr},
        {"text \"No.${v:2}\"", "007", "No. 7", nullptr},
        {"text ${v}", "+000012500", "12500", nullptr},
        {"wrap manual; text \"Net ${v}\"", "-000450  ", "Net -450  ", nullptr},
        {"text \"${v:5}\"", "-012500", "  ###", "too long"},
        /* Here the zeros count. */
        {"text \"1.${v:2}\"", "005", "1.##", "too long"},
        {"text \"1.\\C2${v:2}\"", "005", "1.\\C2##", "too long"},
        {"text \".${v:2}\"", "005", ".##", "too long"},
        {"text \"${v:7}\"", "010-1234", "    ###", "too long"},
    };

    check_shown(cases, BXC_COUNT(cases));
}

TEST(nothing_that_is_dropped_or_put_in_makes_another_number)
{
    static const char *const cases[][4] = {
        {"text ${v}", "12500\0037", "12500?7", "control characters"},
        {"text ${v}", "10²", "10^2", "shown as '^2'"},
        {"text ${v}", "10⁻¹²", "10^-12", "shown as"},
        {"text ${v}", "1½", "1 1/2", "shown as"},
        {"text ${v}", "²5", "2 5", "shown as"},
        {"text \"1${v}\"", "²", "1^2", "shown as"},
        {"text ${v}", "≰5", "?5", "not in GB2312"},
        {"text ${v}", "<\u20D25", "?5", "shown as '?'"},
        {"text ${v}", "\u20125", "-5", "shown as '-'"},
        {"text \"${v:6}\"", "12500kg", " 12500", "too long"},
        {"text \"${v:3}\"", "125k", "###", "too long"},
        {"text \"${v:3}\"", "125 万", "###", "too long"},
        {"text \"${v:6}\"", "A1 bank", "A1 ban", "too long"},
        {"text \"Load ${v}\"", "450-", "Load ###", "cut or split"},
        {"text \"Load ${v}\"", "120万", "Load ###", "cut or split"},
        {"text \"Load ${v}\"", "1.5e3", "Load ###", "cut or split"},
        {"text \"Load ${v}\"", "12\u202F500", "Load ###", "shown as"},
        {"text \"Load ${v}\"", "12'500", "Load ###", "cut or split"},
        {"text \"Weight ${v}\"", ".5", "Weight ##", "cut or split"},
        {"text \"Weight: ${v}\"", ".5", "Weight: .5", nullptr},
    };

    check_shown(cases, BXC_COUNT(cases));
}

TEST(characters_are_replaced_before_their_width_is_counted)
{
    static const char *const cases[][4] = {
        {"text \"[${v:<6}]\"", "张堃", "[张?   ]", "GBK has it"},
        {"text \"[${v:3}]\"", "张堃", "[张?]", "GBK has it"},
        {"text \"[${v:6}]\"", "Köln", "[  Koln]", "'ö' (U+00F6), so it is shown as 'o'"},
        {"text ${v}", "Železnička", "Zeleznicka", "shown as 'Z'"},
        {"text ${v}", "µg/m³", "μg/m3", "shown as 'μ'"},
        {"text \"[${v:6}]\"", "Cafe\u0301", "[ Café]", nullptr},
        {"text \"[${v:4}]\"", "\u200E 12\u200E", "[  12]", nullptr},
        {"text ${v}", "\u202A1\u200B2\uFE0F\u202C\uFEFF", "12", nullptr},
        {"text ${v}", "Ko\u0308ln Vie\u0323\u0302t", "Koln Viet", "shown as 'o'"},
        {"text ${v}", "Straße Łodz", "Strasse Lodz", "shown as 'ss'"},
        {"text \"[${v:5}]\"", "80㎡", "[ 80m2]", "shown as 'm2'"},
        {"text ${v}", "\uFE68C1", "＼C1", "shown as"},
        {"text ${v}", "역", "?", "not in GB2312"},
        {"text \"\\T001${v}|\"", "堃", "\\T001堃|", nullptr},
    };

    check_shown(cases, BXC_COUNT(cases));

    struct bxc_compiled compiled =
        compile_cleanly(SIGN_6K "font O001 { size 16x16; charset gbk }\n"
                                "live { text \"${v:3}\\FO001\\C2${v:3}\\FO000${v:3}\" }");
    assert_string_equal(
        card_text_of(render_first(&compiled, variables_of("v", "堃", nullptr)).text),
        "  ?\\FO001\\C2 堃\\FO000  ?");
}

static const char *random_choice(struct bxc_random *random, const char *const *choices)
{
    uint32_t count = 0;

    while (choices[count] != nullptr)
        count++;
    return choices[bxc_random_below(random, count)];
}

#define ONE_OF(random, ...) random_choice(random, (const char *const[]){__VA_ARGS__, nullptr})

/* Checks that the text is the mark or else the number, after its colour, and says which. */
static bool is_the_number(struct bxc_bytes card_text, const char *number)
{
    const char *text = card_text_of(card_text) + strlen("\\C2");
    char *end;

    if (strchr(text, '#') != nullptr) {
        assert_string_equal(text + strspn(text, " #"), "");
        return false;
    }
    if (strtod(text, &end) != strtod(number, nullptr) || end == text ||
        end[strspn(end, " ")] != '\0')
        fail_msg("%s became '%s'", number, text);
    return true;
}

TEST(a_number_reaches_the_card_unchanged_or_as_the_mark)
{
    struct bxc_random random = {12};

    for (int block = 0; block < 300; block++) {
        size_t width = bxc_random_below(&random, 12);
        size_t room = 1 + bxc_random_below(&random, 8);
        const char *variable =
            width > 0 ? formatted("${v:%s%zu}", ONE_OF(&random, "", "<", "0"), width) : "${v}";
        struct bxc_compiled compiled =
            live_with(formatted("size %zux32; align %s; wrap %s; text \"\\C2%s\"; speak \"\\C2%s\"",
                                8 * room, ONE_OF(&random, "left", "center", "right"),
                                ONE_OF(&random, "auto", "manual"), variable, variable));

        for (int round = 0; round < 50; round++) {
            const char *sign = ONE_OF(&random, "", "+", "-");
            const char *digits =
                formatted("%u%s", bxc_random_below(&random, 2U << bxc_random_below(&random, 24)),
                          ONE_OF(&random, "", "", ".5", ".050"));
            const char *number = formatted("%s%s", *sign == '-' ? "-" : "", digits);
            const char *value = formatted(
                "%s%s%s%s%s%s", ONE_OF(&random, "", "   ", "\002", "\002 ", "\u200E"), sign,
                ONE_OF(&random, "", " ", "    "), ONE_OF(&random, "", "0", "000000"), digits,
                ONE_OF(&random, "", "  ", "\003", "\t"));
            struct bxc_area area = render_first(&compiled, variables_of("v", value, nullptr));
            struct bxc_measure measure = bxc_area_measure(&area, nullptr);
            bool in_width = width == 0 || strlen(number) <= width;
            bool shown = is_the_number(area.text, number);

            assert_int_equal(is_the_number(area.speech.text, number), in_width);
            assert_false(measure.splits_number);
            if (shown != (in_width && strlen(number) <= room))
                fail_msg("'%s' in %s with room for %zu became '%s'", value, variable, room,
                         card_text_of(area.text));
            assert_int_equal(render.warning_count > 0, !shown);
        }
    }
}

TEST(a_long_message_gives_way_to_the_number_after_it)
{
    struct bxc_compiled compiled =
        live_with("size 64x16; effect scroll-left; text \"${message} ${kg} kg\"");
    struct bxc_area area = render_first(
        &compiled, variables_of("message", formatted("%100000s", "Z"), "kg", "12345", nullptr));

    assert_contains(card_text_of(area.text), " 12345 kg");
    assert_in_range(frame_size_of(&area), BXC_5K_BUFFER_BYTES - 20, BXC_5K_BUFFER_BYTES);
    assert_contains(render.warnings[0], "live w: ${message}: ");
    assert_true(render.letters.capacity < 128 * 1024);

    area = render_first(&compiled,
                        variables_of("message", "", "kg", formatted("1%01000d", 1), nullptr));
    assert_string_equal(card_text_of(area.text), " ### kg");
}

TEST(thousands_and_a_numbers_suffix_count_as_its_digits)
{
    static const char *const cases[][3] = {
        {"${v}", "12 500 000", "###"},         {"${v}", "Load 12 500", "Load ###"},
        {"${v}", "Loads 12 500", "Loads ###"}, {"${v}", "Bays 12 14", "Bays 12 14"},
        {"${v:4}", "1234万", " ###"},          {"${v:4}", "1234-", " ###"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_compiled compiled = live_with(formatted("text \"%s\"", cases[i][0]));
        struct bxc_area area = render_first(&compiled, variables_of("v", cases[i][1], nullptr));

        assert_string_equal(card_text_of(area.text), cases[i][2]);
    }
}

TEST(numbers_are_measured_with_the_fonts_that_the_card_has)
{
    static const struct {
        const char *statements, *value;
        struct bxc_size cell; /* of the card's E000; the source takes it for 8x16 */
        const char *shown;
    } cases[] = {
        {"wrap manual; text \"${v:6}\"", "125000", {8, 16}, "125000"},
        {"wrap manual; text \"${v:6}\"", "125000", {0, 0}, "125000"},
        {"wrap manual; text \"${v:6}\"", "125000", {16, 32}, "###"},
        {"wrap manual; text \"${v:6}\"", "125000", {24, 32}, "##"},
        {"wrap manual; text \"${v:6}\"", "1250000", {16, 32}, " ###"},
        {"wrap manual; text \"${v:6}\"", "980", {16, 32}, " 980"},
        {"wrap manual; text \"${v:3}${v:3}\"", "12", {16, 32}, "12 #"},
        {"wrap manual; align center; text \"${v:<6}t\"", "980", {16, 32}, "980t"},
        {"wrap manual; overflow \"--超--\"; text ${v}", "125000", {16, 32}, "--超-"},
        {"text \"${v:6}\"", "125000", {16, 32}, "###"},
        {"text \"${v:6}\"", "1250", {16, 32}, "1250"},
        {"text ${v}", "1234567890", {6, 12}, "1234567890"},
        {"size 64x16; text \"${v}t\"", "17", {16, 32}, "##t"},
        {"size 64x16; text ${v}", "17", {9, 18}, "17"},
        {"size 64x16; effect scroll-left; text ${v}", "17", {16, 32}, "##"},
        {"size 64x16; effect scroll-up; text ${v}", "17", {16, 32}, "17"},
        {"size 64x8; text ${v}", "17", {8, 16}, "17"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_compiled compiled = live_with(cases[i].statements);
        struct bxc_font_entry fonts[] = {{{"E001"}, .cell = {64, 64}},
                                         {{"E000"}, .cell = cases[i].cell}};

        render.card_fonts = fonts;
        render.card_font_count = BXC_COUNT(fonts);

        struct bxc_area area = render_first(&compiled, variables_of("v", cases[i].value, nullptr));
        render.card_font_count = 0;
        assert_string_equal(card_text_of(area.text), cases[i].shown);
        assert_int_equal(render.warning_count > 0, strpbrk(cases[i].shown, "#-") != nullptr);
    }
}

TEST(a_long_value_that_is_used_many_times_still_shows)
{
    const char *text = "";

    for (int i = 0; i < 200; i++)
        text = formatted("%s${v}", text);

    struct bxc_compiled compiled = live_with(formatted("effect scroll-up; text \"%s\"", text));
    struct bxc_area area =
        render_first(&compiled, variables_of("v", formatted("%-500s", "ab"), nullptr));
    assert_int_equal(area.text.size, 400);
}

static const char *random_value(struct bxc_random *random)
{
    static const char *const parts[] = {"1",    "23", "4.5", "-",  " ", "Z",    "\\",
                                        "\\C1", "好", "é",   "\n", "|", "\xe5", "${v}"};
    struct bxc_buffer value = {};
    uint32_t count = bxc_random_below(random, bxc_random_below(random, 10) == 0 ? 600 : 12);

    bxc_put_u8(&value, 'a');
    while (count-- > 0)
        bxc_put_text(&value, parts[bxc_random_below(random, BXC_COUNT(parts))]);
    return (const char *)keep(&value).data;
}

TEST(random_values_add_no_escape_split_no_number_and_fit_the_frame)
{
    struct bxc_compiled compiled = live_with("text \"${a} ${b:5}\"; speak \"${a}\"");
    struct bxc_random random = {1};

    for (int round = 0; round < 1000; round++) {
        struct bxc_area area =
            render_first(&compiled, variables_of("a", random_value(&random), "b",
                                                 random_value(&random), nullptr));
        struct bxc_text_item item;

        assert_true(frame_size_of(&area) <= BXC_5K_BUFFER_BYTES);
        assert_false(bxc_area_measure(&area, nullptr).splits_number);
        for (struct bxc_bytes text = area.text; bxc_text_next(&text, &item);)
            assert_true(item.kind == BXC_TEXT_CHARACTER && item.code >= ' ');
    }
}

static int clear_render([[maybe_unused]] void **state)
{
    bxc_live_render_clear(&render);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(live_blocks_render_to_the_vendors_bytes),
        cmocka_unit_test(ids_are_as_given_and_otherwise_the_free_ones_in_order),
        cmocka_unit_test(an_area_waits_for_each_variable_of_its_text_and_speech),
        cmocka_unit_test(any_value_is_made_fit_to_show),
        cmocka_unit_test(padding_a_plus_and_zeros_go_before_a_number_is_too_long),
        cmocka_unit_test(nothing_that_is_dropped_or_put_in_makes_another_number),
        cmocka_unit_test(characters_are_replaced_before_their_width_is_counted),
        cmocka_unit_test(a_number_reaches_the_card_unchanged_or_as_the_mark),
        cmocka_unit_test(a_long_message_gives_way_to_the_number_after_it),
        cmocka_unit_test(thousands_and_a_numbers_suffix_count_as_its_digits),
        cmocka_unit_test(numbers_are_measured_with_the_fonts_that_the_card_has),
        cmocka_unit_test(a_long_value_that_is_used_many_times_still_shows),
        cmocka_unit_test(random_values_add_no_escape_split_no_number_and_fit_the_frame),
    };

    return cmocka_run_group_tests(tests, nullptr, clear_render);
}
