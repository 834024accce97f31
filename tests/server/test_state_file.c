#include "fleet/report_json.h"
#include "server/state_file.h"
#include "tests/support/support.h"

/* When the sample was saved. */
#define SAVED_MS INT64_C(1797873427597)
#define HOUR_MS INT64_C(3600000)

static struct bxc_server_options options;
static struct bxc_edition *edition;
static struct bxc_error error;

static int open_edition([[maybe_unused]] void **state)
{
    options.content = (struct bxc_server_content){
        write_text("site.led",
                   "sign { size 128x32 }\nlive a { text \"${free} ${note} ${weight}\" }"),
        .fleet_path = write_text("signs.csv", "name,target\neast,127.0.0.1:1\n西门,127.0.0.1:2\n")};
    edition = bxc_edition_read(&options);
    return edition->error.status;
}

static int close_edition([[maybe_unused]] void **state)
{
    bxc_edition_release(edition);
    return 0;
}

static struct bxc_bytes sample(void)
{
    return read_bytes("tests/data/release-2/state.json");
}

/* On a computer that has been up for a second. */
static enum bxc_state_verdict restore(struct bxc_bytes text, int64_t wall_ms)
{
    return bxc_state_restore(edition, text, (struct bxc_state_time){1000, wall_ms}, &error);
}

static const struct bxc_feed_value *value_of(size_t sign, const char *name)
{
    const struct bxc_feed *feed = &edition->show.feed;

    return bxc_feed_get(feed, &edition->signs[sign].live.own, bxc_feed_find(feed, name));
}

TEST(the_second_releases_file_opens_whole_and_its_values_have_aged)
{
    assert_int_equal(restore(sample(), SAVED_MS + HOUR_MS), BXC_STATE_FILE_READ);
    assert_string_equal(bxc_buffer_text(&value_of(0, "free")->text), "7");
    assert_string_equal(bxc_buffer_text(&value_of(1, "free")->text), "42");
    assert_string_equal(bxc_buffer_text(&value_of(1, "note")->text), "满 \"full\"");
    assert_true(value_of(0, "weight")->missing);
    assert_int_equal(value_of(1, "weight")->stamp, 0);
    assert_int_equal(value_of(0, "free")->heard_ms, 1000 - HOUR_MS - 50);
    assert_int_equal(value_of(1, "free")->heard_ms, 1000 - HOUR_MS - 1072);
}

TEST(what_is_restored_is_written_the_same)
{
    struct bxc_buffer text = {};

    restore(sample(), SAVED_MS);
    bxc_put_json(&text,
                 bxc_state_report(edition, (struct bxc_state_time){1000, SAVED_MS}, test_arena()));
    bxc_put_u8(&text, '\n');
    assert_bytes(keep(&text), sample());
}

TEST(values_of_unknown_age_are_too_old_for_any_stale)
{
    static const char undated[] = "{\"bxc_state\": 1, \"saved_ms\": null, \"values\": "
                                  "[{\"name\": \"free\", \"text\": \"1\", \"age_ms\": 0}]}";
    const struct {
        struct bxc_bytes text;
        int64_t wall_ms;
    } cases[] = {{sample(), 0}, {sample(), SAVED_MS - HOUR_MS}, {bxc_bytes_of(undated), SAVED_MS}};

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        assert_int_equal(restore(cases[i].text, cases[i].wall_ms), BXC_STATE_FILE_READ);
        assert_true(value_of(1, "free")->heard_ms < -(int64_t)UINT32_MAX);
    }
}

TEST(a_file_that_is_cut_short_or_zeroed_is_damaged_and_gives_no_value)
{
    static const uint8_t zeros[512];
    static const char bad_second[] =
        "{\"bxc_state\": 1, \"values\": [{\"name\": \"free\", \"text\": "
        "\"1\", \"age_ms\": 0}, {\"name\": \"note\", \"text\": 5}]}";
    struct bxc_bytes whole = sample();

    for (size_t size = 0; size < whole.size - 1; size++)
        assert_int_equal(restore(bxc_bytes_slice(whole, 0, size), SAVED_MS),
                         BXC_STATE_FILE_DAMAGED);
    assert_int_equal(restore((struct bxc_bytes){zeros, sizeof zeros}, SAVED_MS),
                     BXC_STATE_FILE_DAMAGED);
    assert_int_equal(restore(bxc_bytes_of(bad_second), SAVED_MS), BXC_STATE_FILE_DAMAGED);
    assert_string_equal(error.message, "value 2 cannot be read");
    assert_int_equal(edition->show.feed.stamp, 0);
}

TEST(other_files_and_later_versions_are_foreign)
{
    static const char *const texts[] = {"name,target\n", "{\"free\": 7}", "[]",
                                        "{\"bxc_state\": 2, \"values\": {}}"};

    for (size_t i = 0; i < BXC_COUNT(texts); i++)
        assert_int_equal(restore(bxc_bytes_of(texts[i]), SAVED_MS), BXC_STATE_FILE_FOREIGN);
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, open_edition, close_edition)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(the_second_releases_file_opens_whole_and_its_values_have_aged),
        CASE(what_is_restored_is_written_the_same),
        CASE(values_of_unknown_age_are_too_old_for_any_stale),
        CASE(a_file_that_is_cut_short_or_zeroed_is_damaged_and_gives_no_value),
        CASE(other_files_and_later_versions_are_foreign),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
