/* Weighing indicators' streams. The first frame of each format is its manual's example. */
#include <string.h>

#include "base/random.h"
#include "fleet/input/scale.h"
#include "tests/support/support.h"

#define YAOHUA "\002+00200021B\003"
#define TOLEDO(status, weight) "\002" status weight "     0\r"

struct bench {
    struct bxc_scale scale;
    uint64_t now_ms;
    struct bxc_buffer seen; /* "WEIGHT[UNIT][ stable][ overload];" for each weighing */
    unsigned complaint_count;
    const char *complaint;
};

static void note(struct bench *bench, struct bxc_scale_news news)
{
    const struct bxc_weighing *weighing = &news.weighing;

    if (news.weighed)
        bxc_put_format(&bench->seen, "%s%s%s%s;", weighing->weight,
                       weighing->unit ? weighing->unit : "", weighing->stable ? " stable" : "",
                       weighing->overload ? " overload" : "");
    if (news.complaint != nullptr) {
        bench->complaint_count++;
        bench->complaint = news.complaint;
    }
}

/* Sends the bytes, lets time pass, and gives the weighings. */
static const char *send_bytes(struct bench *bench, struct bxc_bytes bytes, uint64_t pause_ms)
{
    for (size_t i = 0; i < bytes.size; i++)
        note(bench, bxc_scale_take(&bench->scale, bytes.data[i], bench->now_ms));
    bench->now_ms += pause_ms;
    note(bench, bxc_scale_wait(&bench->scale, bench->now_ms));
    return (const char *)keep(&bench->seen).data;
}

static const char *send(struct bench *bench, const char *text, uint64_t pause_ms)
{
    return send_bytes(bench, bxc_bytes_of(text), pause_ms);
}

static const char *read_alone(enum bxc_scale_format format, const char *text)
{
    struct bench bench = {.scale.format = format};

    return send(&bench, text, BXC_SCALE_PAUSE_MS);
}

static const struct example {
    enum bxc_scale_format format;
    const char *frame, *seen;
} examples[] = {
    {BXC_SCALE_YAOHUA, YAOHUA, "20.00;"},
    {BXC_SCALE_YAOHUA, "\002-01234501C\003", "-12345;"},
    {BXC_SCALE_YAOHUA, "\002-000000419\003", "0.0000;"},
    {BXC_SCALE_YAOHUA_REVERSED, "=000.3000", "3.000;"},
    {BXC_SCALE_YAOHUA_REVERSED, "=00.1000-", "-1.00;"},
    {BXC_SCALE_YAOHUA_REVERSED, "=00521000", "12500;"},
    {BXC_SCALE_YAOHUA_PLAIN, "=0003.000", "3.000;"},
    {BXC_SCALE_YAOHUA_PLAIN, "=-0001.00", "-1.00;"},
    {BXC_SCALE_TOLEDO, TOLEDO("*0 ", " 12500"), "12500kg stable;"},
    {BXC_SCALE_TOLEDO, TOLEDO(",*\r", "   125"), "-1.25lb;"},
    {BXC_SCALE_TOLEDO, TOLEDO("/1\002", "012345"), "0.12345kg stable;"},
    {BXC_SCALE_TOLEDO, TOLEDO("(0 ", " 12500"), "12500kg stable;"},
    {BXC_SCALE_TOLEDO, TOLEDO(")0 ", " 12520"), "12520kg stable;"},
    {BXC_SCALE_TOLEDO, TOLEDO("*4 ", "999999"), "kg overload;"},
    {BXC_SCALE_LINE, "ST,GS,+0012500kg\r\n", "12500kg stable;"},
    {BXC_SCALE_LINE, "US,-0018.369  g\r\n", "-18.369g;"},
    {BXC_SCALE_LINE, "ST,NT,     0.0,kg\r", "0.0kg stable;"},
    {BXC_SCALE_LINE, "wn00015.000kg\n", "15.000kg;"},
    {BXC_SCALE_LINE, "ww-0000.50 t\r\n", "-0.50t;"},
    {BXC_SCALE_LINE, "01ST,GS,-   450, KG\r\n", "-450kg stable;"},
    {BXC_SCALE_LINE, "\002+0012500\003\r\n", "12500;"},
    {BXC_SCALE_LINE, "  12500\r\n", "12500;"},
    {BXC_SCALE_LINE, "OL,GS,+9999999kg\r\n", "kg overload;"},
    {BXC_SCALE_LINE, "UL,-------\r\n", " overload;"},
};

TEST(each_frame_is_read_with_any_parity)
{
    for (size_t i = 0; i < BXC_COUNT(examples); i++) {
        const char *text = formatted("\n%s", examples[i].frame);

        assert_string_equal(read_alone(examples[i].format, text), examples[i].seen);
        for (int odd = 0; odd < 2; odd++) {
            char *sent = bxc_arena_text(test_arena(), bxc_bytes_of(text));

            for (char *byte = sent; *byte != '\0'; byte++)
                *byte = (char)(*byte | (__builtin_parity(*byte) ^ odd) << 7);
            assert_string_equal(read_alone(examples[i].format, sent), examples[i].seen);
        }
    }
}

/* Fails unless there are at least that many weighings, and all are the example's. */
static void assert_only(const char *seen, const struct example *example, size_t least)
{
    size_t size = strlen(example->seen);

    assert_true(strlen(seen) >= least * size);
    for (const char *at = seen; *at != '\0'; at += size) {
        if (strncmp(at, example->seen, size) != 0)
            fail_msg("expected only %s in %s", example->seen, seen);
    }
}

TEST(reading_may_start_at_any_byte)
{
    for (const struct example *it = examples; it < examples + BXC_COUNT(examples); it++) {
        for (const char *tail = it->frame; *tail != '\0'; tail++) {
            struct bench bench = {.scale.format = it->format};
            const char *text = formatted("%s%s%s", tail, it->frame, it->frame);

            assert_only(send(&bench, text, BXC_SCALE_PAUSE_MS), it, 2);
            assert_int_equal(bench.complaint_count, 0);
        }
    }
}

TEST(a_frame_that_lost_or_gained_bytes_is_no_weight)
{
    for (const struct example *it = examples; it < examples + BXC_COUNT(examples); it++) {
        const char *good = formatted("%s%s%s", it->frame, it->frame, it->frame);
        int size = (int)strlen(it->frame);

        for (int from = 0; from < size && strstr(it->seen, "overload") == nullptr; from++) {
            const char *head = formatted("%s%.*s", good, from, it->frame);

            assert_only(read_alone(it->format, formatted("%s7%s%s", head, it->frame + from, good)),
                        it, 4);
            for (int to = from + 1; to <= size; to++)
                assert_only(read_alone(it->format, formatted("%s%s%s", head, it->frame + to, good)),
                            it, 4);
        }
    }
}

TEST(a_checksum_catches_any_flipped_bit)
{
    /* The last byte makes the sum of the Toledo frame a multiple of 128. */
    static const struct example checked[] = {
        {BXC_SCALE_YAOHUA, YAOHUA, "20.00;"},
        {BXC_SCALE_TOLEDO, TOLEDO("*0 ", " 12500") "\017", "12500kg stable;"},
    };

    for (const struct example *it = checked; it < checked + BXC_COUNT(checked); it++) {
        const char *good = formatted("%s%s%s", it->frame, it->frame, it->frame);

        for (size_t bit = 0; bit < strlen(it->frame) * 7; bit++) {
            struct bench bench = {.scale.format = it->format};
            char *damaged = bxc_arena_text(test_arena(), bxc_bytes_of(it->frame));

            damaged[bit / 7] = (char)(damaged[bit / 7] ^ 1 << bit % 7);
            assert_only(send(&bench, good, 0), it, 3);
            assert_only(
                send_bytes(&bench, (struct bxc_bytes){(uint8_t *)damaged, strlen(it->frame)}, 0),
                it, 0);
            assert_only(send(&bench, good, 0), it, 3);
        }
    }
}

TEST(toledo_frames_need_no_checksum_that_we_know)
{
    static const struct example plain = {.seen = "12500kg stable;"};

    for (int byte = 1; byte < 128; byte++) {
        const char *frame = formatted(TOLEDO("*0 ", " 12500") "%c", byte);
        struct bench bench = {.scale.format = BXC_SCALE_TOLEDO};

        for (int i = 0; i < 6; i++)
            assert_only(send(&bench, frame, 100), &plain, 1);
        assert_int_equal(bench.complaint_count, 0);
    }
}

TEST(what_only_looks_like_a_frame_is_refused)
{
    static const struct example wrong[] = {
        {BXC_SCALE_YAOHUA, "\002+00200051C\003", "five decimals"},
        {BXC_SCALE_YAOHUA_PLAIN, "=1003.000", "a digit for a sign"},
        {BXC_SCALE_YAOHUA_PLAIN, "=00.3.000", "two points"},
        {BXC_SCALE_YAOHUA_REVERSED, "=-0001.00", "the other format"},
        {BXC_SCALE_TOLEDO, TOLEDO("*0 ", " 12 00"), "a gap"},
        {BXC_SCALE_TOLEDO, TOLEDO("*0 ", "      "), "no digit"},
        {BXC_SCALE_TOLEDO, TOLEDO("\n0 ", " 12500"), "no bit 5"},
        {BXC_SCALE_LINE, "\nST,GS,+001250pkg\n", "a letter for a digit"},
        {BXC_SCALE_LINE, "\nST,GS,+0012,500kg\n", "a comma"},
        {BXC_SCALE_LINE, "\nST,GS,kg\n", "no number"},
        {BXC_SCALE_LINE, "\n\002125\n", "no ETX"},
        {BXC_SCALE_LINE, "\n500\003\n", "no STX"},
        {BXC_SCALE_LINE, "\n1234567890123\n", "too many digits"},
    };

    for (size_t i = 0; i < BXC_COUNT(wrong); i++) {
        if (read_alone(wrong[i].format, wrong[i].frame)[0] != '\0')
            fail_msg("a frame with %s gave a weight", wrong[i].seen);
    }
}

TEST(without_a_flag_a_weight_is_stable_after_a_second)
{
    struct bench bench = {.scale.format = BXC_SCALE_YAOHUA, .now_ms = 5000};

    assert_string_equal(send(&bench, YAOHUA, 999), "20.00;");
    assert_string_equal(send(&bench, YAOHUA, 1), "20.00;");
    assert_string_equal(send(&bench, YAOHUA, 100), "20.00 stable;");
    assert_string_equal(send(&bench, "\002+00200121A\003" YAOHUA, 1000), "20.01;20.00;");
    bxc_scale_restart(&bench.scale);
    assert_string_equal(send(&bench, YAOHUA, 0), "20.00;");
}

TEST(a_digit_among_the_dummy_zeros_ends_the_trust_in_them)
{
    struct bench bench = {.scale.format = BXC_SCALE_TOLEDO};

    assert_string_equal(send(&bench, TOLEDO(")0 ", "  1250"), 0), "1250kg stable;");
    assert_string_equal(send(&bench, TOLEDO(")0 ", "  1251"), 0), "kg stable;");
    assert_contains(bench.complaint, "dummy zeros");
    bxc_scale_restart(&bench.scale);
    assert_string_equal(send(&bench, TOLEDO(")0 ", "  1250") TOLEDO("(0 ", "  1250"), 0),
                        "kg stable;kg stable;");
    assert_int_equal(bench.complaint_count, 1);
    assert_string_equal(send(&bench, TOLEDO("*0 ", "  1251"), 0), "1251kg stable;");
}

TEST(halves_on_either_side_of_a_silence_are_not_joined)
{
    struct bench bench = {.scale.format = BXC_SCALE_YAOHUA_PLAIN};

    assert_string_equal(send(&bench, "=00012", BXC_SCALE_BREAK_MS), "");
    assert_string_equal(send(&bench, "980=00000980=", 0), "980;");

    bench = (struct bench){.scale.format = BXC_SCALE_LINE};
    assert_string_equal(send(&bench, "\n12", BXC_SCALE_BREAK_MS), "");
    assert_string_equal(send(&bench, "80\n980\n", 0), "980;");
}

TEST(lines_may_change_their_length)
{
    struct bench bench = {.scale.format = BXC_SCALE_LINE};

    /* One line for each lorry. */
    assert_string_equal(send(&bench, "\n12500\n", 60000), "12500;");
    assert_string_equal(send(&bench, "13400\n", 60000), "13400;");
    assert_string_equal(send(&bench, "980\n", 60000), "980;");

    /* A stream, in which the first line of a new length waits for a second. */
    assert_string_equal(send(&bench, "990\n995\n1000\n1005\n", 0), "990;995;1005;");
}

TEST(noise_gets_one_complaint_and_gives_no_weight)
{
    struct bxc_random random = {14};

    for (const struct example *it = examples; it < examples + BXC_COUNT(examples); it++) {
        struct bench bench = {.scale.format = it->format};
        uint8_t noise[2000];

        /* It has no line ends, since a digit between two of them would be a sound bare number. */
        for (size_t i = 0; i < sizeof noise; i++)
            noise[i] = (uint8_t)(' ' + bxc_random_below(&random, 96));
        assert_string_equal(send_bytes(&bench, (struct bxc_bytes){noise, sizeof noise}, 0), "");
        assert_int_equal(bench.complaint_count, 1);
        assert_contains(bench.complaint, "not in this format");
        assert_only(send(&bench, formatted("\n%s", it->frame), BXC_SCALE_PAUSE_MS), it, 1);
        assert_only(send(&bench, formatted("\n?????\n%s=", it->frame), 0), it, 1);
        assert_int_equal(bench.complaint_count, 2);
        assert_contains(bench.complaint, "damaged");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_frame_is_read_with_any_parity),
        cmocka_unit_test(reading_may_start_at_any_byte),
        cmocka_unit_test(a_frame_that_lost_or_gained_bytes_is_no_weight),
        cmocka_unit_test(a_checksum_catches_any_flipped_bit),
        cmocka_unit_test(toledo_frames_need_no_checksum_that_we_know),
        cmocka_unit_test(what_only_looks_like_a_frame_is_refused),
        cmocka_unit_test(without_a_flag_a_weight_is_stable_after_a_second),
        cmocka_unit_test(a_digit_among_the_dummy_zeros_ends_the_trust_in_them),
        cmocka_unit_test(halves_on_either_side_of_a_silence_are_not_joined),
        cmocka_unit_test(lines_may_change_their_length),
        cmocka_unit_test(noise_gets_one_complaint_and_gives_no_weight),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
