/* The server's policy for a sign, against simulated cards on a virtual clock. */
#include <string.h>

#include "formats/text.h"
#include "server/keeper.h"
#include "tests/uploader/rig.h"

#define SECOND UINT64_C(1000)
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)

#define PANEL "sign { model BX-6K3; size 128x32 }\n"
#define FONT "font E000 { from \"DejaVu Sans Mono\" }\n"
#define PROGRAM(name, text) "program " name " { area { size 128x16; text \"" text "\" } }\n"
#define SPACES "live spaces { at 0,16; size 64x16; text \"${free}\" }\n"
#define DRAWN(typeface) \
    "live drawn { at 64,16; size 64x16; typeface \"" typeface "\" 16; text \"${free}\" }\n"
#define PLAIN PANEL FONT PROGRAM("P000", "Hello") SPACES

enum { EPOCH_S = 1800000000 };

static struct rig rig;
static struct bxc_server_options options;
static struct bxc_keeper_host host;
static struct bxc_keeper keepers[RIG_CARDS];
static struct bxc_keeper *const keeper = keepers;
static struct bxc_card *const card = rig.cards;
static struct bxc_edition *edition;
static struct bxc_buffer log_text;
static struct bxc_error error;
static struct bxc_card_host card_host;
static int64_t local_offset_s;
static bool clock_unset, flash_broken;
static size_t settled_count;

static bool local_time([[maybe_unused]] void *context, struct bxc_moment *moment)
{
    *moment = bxc_moment_at(EPOCH_S + local_offset_s + (int64_t)(rig.now_ms / SECOND));
    return !clock_unset;
}

static void on_log([[maybe_unused]] void *context, struct bxc_keeper *, enum bxc_log_level,
                   const char *message)
{
    bxc_put_format(&log_text, "%s\n", message);
}

/* The rig asks every task again at each step, so there is nothing to wake. */
static void ignore([[maybe_unused]] void *context, struct bxc_keeper *)
{
}

static void on_settled([[maybe_unused]] void *context, struct bxc_settings_change *)
{
    settled_count++;
}

static bool store_file([[maybe_unused]] void *context, const struct bxc_card *, struct bxc_file)
{
    return !flash_broken;
}

static struct bxc_edition *read_edition(const char *source)
{
    options.content.source_path = write_text("sign.led", source);

    struct bxc_edition *read = bxc_edition_read(&options);
    assert_ok(read->error.status, &read->error);
    return read;
}

static void set_up_cards(uint64_t traits, size_t count, const char *faults, uint64_t seed)
{
    struct bxc_buffer rows = {};

    card_host = (struct bxc_card_host){.write = store_file};
    rig_init(&rig,
             (struct bxc_card_settings){
                 .traits = traits, .serial = 1, .clock_s = EPOCH_S, .host = &card_host},
             count, faults, seed);
    bxc_put_text(&rows, "name,target,address\n");
    for (size_t i = 1; i <= count; i++)
        bxc_put_format(&rows, "sign%zu,127.0.0.1,%zu\n", i, i);
    options = (struct bxc_server_options){
        .content.fleet_path = write_bytes("signs.csv", keep(&rows)), .interval_ms = SECOND};
    host = (struct bxc_keeper_host){
        {.spares_config = true}, 10 * SECOND, {.most_count = 8}, local_time, on_log, ignore, ignore,
        .settled = on_settled};
    local_offset_s = 0;
    clock_unset = flash_broken = false;
    settled_count = 0;
}

static void start_keepers(const char *source)
{
    struct bxc_task *tasks[RIG_CARDS];

    edition = read_edition(source);
    for (size_t i = 0; i < rig.bus.count; i++) {
        bxc_keeper_init(&keepers[i], &host, edition, i);
        tasks[i] = &keepers[i].task;
    }
    rig_start(&rig, tasks, rig.bus.count);
}

static void clear_keepers(void)
{
    for (size_t i = 0; i < rig.bus.count; i++)
        bxc_keeper_clear(&keepers[i]);
    bxc_edition_release(edition);
    assert_int_equal(host.queue.admitted.count + host.queue.waiting.count, 0);
}

static int end([[maybe_unused]] void **state)
{
    clear_keepers();
    rig_clear(&rig);

    bxc_buffer_clear(&log_text);
    return 0;
}

static void pass(uint64_t duration_ms)
{
    assert_false(rig_run_for(&rig, duration_ms));
}

static void set(const char *name, const char *value)
{
    assert_ok(
        bxc_feed_set(&edition->show.feed, nullptr, name, bxc_bytes_of(value), rig.now_ms, &error),
        &error);
}

/* One card, which is up to date and shows 42 if the source has ${free}. */
static void begin(const char *source, uint64_t traits)
{
    set_up_cards(traits, 1, nullptr, 1);
    start_keepers(source);
    if (strstr(source, "${free}") != nullptr)
        set("free", "42");
    pass(MINUTE);
    assert_int_equal(keeper->state, BXC_SIGN_ONLINE);
}

/* Gives whether the first sign's files differ. */
static bool reload(const char *source)
{
    struct bxc_adoption adoption = {.edition = read_edition(source)};
    bool differs = false;

    for (size_t i = rig.bus.count; i-- > 0;)
        differs = bxc_keeper_renew(&keepers[i], &adoption, i);
    bxc_adoption_clear(&adoption);
    bxc_edition_inherit_values(adoption.edition, edition);
    bxc_edition_release(edition);
    edition = adoption.edition;
    return differs;
}

static const char *shown(const struct bxc_card *on, size_t id)
{
    const struct bxc_card_live *live = on->live[id];

    return live != nullptr ? bxc_arena_text(test_arena(), live->area.text) : "(none)";
}

static bool has_file(const char *name)
{
    struct bxc_name parsed;

    assert_ok(bxc_name_parse(name, &parsed, &error), &error);
    return bxc_card_file(card, parsed).size > 0;
}

static bool has_its_files(size_t index)
{
    struct bxc_files files = keepers[index].portion->compiled.files;
    bool all = true;

    for (size_t i = 0; i < files.count; i++)
        all &= bxc_bytes_equal(bxc_card_file(&rig.cards[index], files.items[i].name),
                               files.items[i].bytes);
    return all;
}

static const char *notices(void)
{
    struct bxc_buffer kinds = {};
    struct bxc_sign_notice notice;

    for (size_t i = 0; bxc_keeper_notice(keeper, i, &notice); i++)
        bxc_put_format(&kinds, i > 0 ? " %s" : "%s", notice.kind);
    return bxc_arena_text(test_arena(), keep(&kinds));
}

/* Puts an empty card in the place of one. With the same serial, it is the old one, wiped. */
static void swap_card(size_t index, uint32_t serial)
{
    struct bxc_card_settings settings = rig.cards[index].settings;

    settings.serial = serial;
    settings.clock_s = 946684800;
    bxc_card_clear(&rig.cards[index]);
    bxc_card_init(&rig.cards[index], &settings);
}

static void set_dead(size_t index, bool dead)
{
    uint64_t *traits = &rig.cards[index].settings.traits;

    *traits = dead ? *traits | BXC_TRAIT(DEAD) : *traits & ~BXC_TRAIT(DEAD);
}

static int64_t drift_s(const struct bxc_card *of)
{
    struct bxc_moment local;

    local_time(nullptr, &local);
    return bxc_moment_seconds(bxc_card_clock(of, rig.now_ms)) - bxc_moment_seconds(local);
}

#define assert_on_time(of) \
    assert_in_range(drift_s(of) + BXC_KEEPER_DRIFT_S, 0, 2 * BXC_KEEPER_DRIFT_S)

static void pass_until_writing(const char *name)
{
    while (!card->transfer.open || strcmp(card->transfer.name.text, name) != 0)
        pass(10);
}

/* ---- Quiet times */

TEST(three_quiet_months_write_nothing_and_log_nothing)
{
    begin(PLAIN, 0);
    assert_true(has_its_files(0));
    assert_string_equal(shown(card, 0), "42");
    assert_string_equal(bxc_buffer_text(&log_text), "sending E000, P000\nonline\n");

    struct bxc_card_counts before = card->counts;
    host.check_ms = 2 * MINUTE;
    pass(90 * DAY);
    assert_int_equal(card->counts.flash_writes, before.flash_writes);
    assert_int_equal(card->counts.live_updates, before.live_updates);
    assert_int_equal(rig.commands[BXC_CMD_END_FILES], 1);
    assert_string_equal(bxc_buffer_text(&log_text), "sending E000, P000\nonline\n");
}

TEST(a_file_that_is_replaced_behind_its_back_is_found_by_the_audit)
{
    begin(PLAIN, 0);
    assert_ok(bxc_card_load(card, test_program("P000", "other").bytes, &error), &error);
    pass(BXC_KEEPER_AUDIT_MS);
    assert_true(has_its_files(0));
    assert_contains(bxc_buffer_text(&log_text), "no longer the source's\nupdating\nsending P000\n");
}

/* ---- Outages */

TEST(a_sign_with_no_live_area_is_watched_and_caught_up)
{
    begin(PANEL PROGRAM("P000", "Hello"), 0);
    set_dead(0, true);
    pass(MINUTE);
    assert_int_equal(keeper->state, BXC_SIGN_OFFLINE);
    assert_contains(bxc_keeper_trouble(keeper), "no answer");

    uint32_t requests = rig.requests;
    assert_true(reload(PANEL PROGRAM("P000", "Goodbye")));
    pass(DAY);
    assert_in_range(rig.requests - requests, DAY / (20 * SECOND), DAY / (9 * SECOND));
    set_dead(0, false);
    pass(15 * SECOND);
    assert_int_equal(keeper->state, BXC_SIGN_ONLINE);
    assert_true(has_its_files(0));
    assert_int_equal(keeper->counts.outages, 1);
}

TEST(a_card_that_restarts_unseen_gets_its_areas_again_and_no_files)
{
    begin(PLAIN, 0);
    bxc_card_restart(card, rig.now_ms);
    pass(12 * SECOND);
    assert_string_equal(shown(card, 0), "42");
    assert_int_equal(card->counts.flash_writes, 2);
}

TEST(a_card_that_is_swapped_or_wiped_unseen_is_caught_up)
{
    begin(PLAIN, 0);
    for (uint32_t i = 0; i < 2; i++) {
        swap_card(0, 2);
        if (i == 0) /* so that only its barcode tells */
            assert_ok(bxc_card_load(card, test_program("P000", "other").bytes, &error), &error);
        pass(20 * SECOND);
        assert_true(has_its_files(0));
        assert_string_equal(shown(card, 0), "42");
        assert_on_time(card);
    }
}

TEST(a_dropped_link_is_cause_to_look_but_not_for_ever)
{
    begin(PLAIN, 0);
    assert_ok(bxc_card_load(card, test_program("P000", "other").bytes, &error), &error);
    rig_cut(&rig);
    pass(5 * SECOND);
    assert_true(has_its_files(0));

    rig.hangs_up = true;
    pass(DAY);
    assert_in_range(rig.commands[BXC_CMD_FILE_INFO], 1, 100);
    assert_int_equal(card->counts.flash_writes, 3);
    assert_int_equal(keeper->state, BXC_SIGN_ONLINE);
}

TEST(a_card_that_is_wiped_in_the_middle_of_an_upload_gets_the_files_that_it_had)
{
    begin(PLAIN, 0);
    reload(PANEL FONT PROGRAM("P000", "Goodbye") SPACES);
    pass_until_writing("P000");
    swap_card(0, 1);
    rig_cut(&rig);
    pass(20 * SECOND);
    assert_true(has_its_files(0));
}

TEST(a_card_that_cannot_confirm_its_files_is_not_rewritten_after_outages)
{
    begin(PLAIN, BXC_TRAIT(NO_READ_BACK));
    for (int i = 0; i < 20; i++) {
        set_dead(0, true);
        pass(MINUTE);
        set_dead(0, false);
        pass(2 * HOUR);
    }
    assert_int_equal(card->counts.flash_writes, 2);

    assert_true(reload(PANEL FONT PROGRAM("P000", "Goodbye") SPACES));
    pass(MINUTE);
    assert_int_equal(card->counts.flash_writes, 3); /* and not the font */
    swap_card(0, 1);
    pass(MINUTE);
    assert_true(has_its_files(0));
}

TEST(a_card_that_answers_all_but_an_upload_has_failed_and_is_not_lost)
{
    begin(PLAIN, 0);
    rig.ignored = BXC_CMD_START_WRITE;
    reload(PANEL FONT PROGRAM("P000", "Goodbye") SPACES);
    pass(HOUR);
    set("free", "7");
    pass(MINUTE);
    assert_int_equal(keeper->state, BXC_SIGN_FAILED);
    assert_in_range(keeper->counts.outages, 0, 2);
    assert_string_equal(shown(card, 0), "7");
}

TEST(a_screen_that_a_killed_server_left_dark_is_lit)
{
    for (int busy = 0; busy < 2; busy++) {
        set_up_cards(busy ? BXC_TRAIT(BUSY_UNTIL_END) : 0, 1, nullptr, 1);
        start_keepers(PLAIN);
        pass_until_writing("P000");
        clear_keepers();
        assert_false(bxc_card_lit(card));

        start_keepers(PLAIN);
        pass(MINUTE);
        assert_true(bxc_card_lit(card) && has_its_files(0));
        assert_lacks(bxc_buffer_text(&log_text), "offline");
        if (!busy)
            end(nullptr);
    }
}

/* ---- Sparing the flash */

TEST(a_card_that_keeps_failing_is_written_less_and_less_and_stays_fed)
{
    set_up_cards(0, 1, nullptr, 1);
    flash_broken = true;
    host.check_ms = MINUTE;
    start_keepers(PLAIN);
    pass(MINUTE);
    assert_int_equal(keeper->counts.uploads, 4);
    pass(30 * DAY);
    assert_in_range(keeper->counts.uploads, 100, 6 + 4 * 30);
    assert_int_equal(keeper->counts.failed_uploads, keeper->counts.uploads);
    assert_int_equal(keeper->state, BXC_SIGN_FAILED);
    assert_contains(bxc_keeper_trouble(keeper), "waits 6 h, or for a reload");
    assert_true(bxc_card_lit(card));
    set("free", "7");
    pass(2 * SECOND);
    assert_string_equal(shown(card, 0), "7");

    flash_broken = false;
    assert_false(reload(PLAIN));
    pass(10 * SECOND);
    assert_int_equal(keeper->state, BXC_SIGN_ONLINE);
}

TEST(a_card_that_keeps_losing_its_files_is_written_less_and_less)
{
    begin(PLAIN, 0);
    for (uint64_t i = 0; i < 2 * DAY / MINUTE; i++) {
        swap_card(0, 1);
        pass(MINUTE);
    }
    assert_in_range(keeper->counts.uploads, 6, 14);
    assert_contains(bxc_buffer_text(&log_text), "failed: the card keeps losing its files");
    pass(7 * HOUR);
    assert_int_equal(keeper->state, BXC_SIGN_ONLINE);
}

static void die_at_a_block(struct rig *, const struct bxc_message *request)
{
    set_dead(0, request->command == BXC_CMD_WRITE_BLOCK);
}

TEST(coming_and_going_does_not_cut_the_wait_short)
{
    set_up_cards(0, 1, nullptr, 1);
    rig.before_request = die_at_a_block;
    start_keepers(PLAIN);
    for (uint64_t i = 0; i < DAY / (10 * MINUTE); i++) {
        pass(9 * MINUTE);
        rig.refuses_connections = true;
        rig_cut(&rig);
        pass(MINUTE);
        rig.refuses_connections = false;
    }
    assert_in_range(keeper->counts.uploads, 6, 11);
}

TEST(c000_is_written_only_by_consent_and_only_once)
{
    static const char source[] = PANEL "config { address 1 }\n" PROGRAM("P000", "Hello");

    set_up_cards(0, 1, nullptr, 1);
    start_keepers(source);
    pass(DAY);
    assert_int_equal(card->counts.flash_writes, 0);
    assert_string_equal(bxc_buffer_text(&log_text), "failed: the card needs C000, and writing that "
                                                    "was not agreed to (--yes agrees to it)\n");
    host.upload.spares_config = false;
    pass(DAY);
    assert_int_equal(card->counts.flash_writes, 2);
    assert_int_equal(keeper->state, BXC_SIGN_ONLINE);
}

/* ---- The clock */

TEST(the_clock_follows_daylight_saving_but_not_a_computer_that_has_no_time)
{
    begin(PLAIN, 0);
    assert_int_equal(rig.commands[BXC_CMD_SET_CLOCK], 0);
    for (int i = 1; i <= 4; i++) {
        local_offset_s = i % 2 * 3600;
        pass(12 * SECOND);
        assert_on_time(card);
        pass(2 * HOUR);
        assert_int_equal(rig.commands[BXC_CMD_SET_CLOCK], i);
    }
    clock_unset = true;
    local_offset_s = -EPOCH_S;
    pass(HOUR);
    assert_int_equal(rig.commands[BXC_CMD_SET_CLOCK], 4);
}

static void lack_status(const struct bxc_message *request, struct bxc_message *reply)
{
    if (request->command == BXC_CMD_STATUS)
        *reply = bxc_message_acknowledge(BXC_ERR_NO_COMMAND);
}

TEST(a_card_with_no_status_is_pinged_and_has_its_clock_set_daily)
{
    set_up_cards(0, 1, nullptr, 1);
    rig.rewrite = lack_status;
    host.check_ms = MINUTE;
    start_keepers(PLAIN);
    pass(2 * DAY + HOUR);
    assert_int_equal(rig.commands[BXC_CMD_SET_CLOCK], 3);
    local_offset_s = 3600;
    pass(2 * MINUTE);
    assert_on_time(card);
    set_dead(0, true);
    pass(2 * MINUTE);
    assert_int_equal(keeper->state, BXC_SIGN_OFFLINE);
}

TEST(a_clock_that_cannot_be_set_gets_a_notice_and_few_attempts)
{
    begin(PANEL FONT "program P000 { hours 08:00..20:00; area { text \"Open\" } }\n", 0);
    rig.ignored = BXC_CMD_SET_CLOCK;
    local_offset_s = 3600;
    pass(3 * DAY);
    assert_string_equal(notices(), "clock");
    assert_in_range(rig.commands[BXC_CMD_SET_CLOCK], 10, 100);
    assert_int_equal(keeper->counts.outages, 0);
}

/* ---- Settings and guests */

TEST(settings_are_sent_once_and_refused_for_a_sign_that_is_away)
{
    struct bxc_settings_change dim = {0, .brightness = 3};
    struct bxc_settings_change late = {1, .brightness = -1};

    begin(PLAIN, 0);
    assert_ok(bxc_keeper_change_settings(keeper, &dim, &error), &error);
    pass(SECOND);
    assert_true(settled_count == 1 && dim.outcome.status == BXC_OK);
    assert_string_equal(notices(), "off");
    reload(PANEL FONT PROGRAM("P000", "Goodbye") SPACES);
    pass(DAY);
    assert_false(bxc_card_lit(card));
    assert_int_equal(bxc_card_brightness(card, rig.now_ms), 3);
    assert_int_equal(rig.commands[BXC_CMD_POWER] + rig.commands[BXC_CMD_BRIGHTNESS], 2);

    set_dead(0, true);
    assert_ok(bxc_keeper_change_settings(keeper, &late, &error), &error);
    pass(MINUTE);
    assert_true(settled_count == 2 && late.outcome.status == BXC_DEVICE_FAILED);
    assert_int_equal(bxc_keeper_change_settings(keeper, &late, &error), BXC_DEVICE_FAILED);
    assert_contains(error.message, "offline, so nothing was changed");
}

TEST(a_guests_files_stay_until_a_reload)
{
    begin(PLAIN, 0);
    bxc_keeper_lend(keeper);
    assert_ok(bxc_card_load(card, test_program("P000", "Road closed").bytes, &error), &error);
    card->blanked = true;
    set("free", "7");
    pass(DAY);
    assert_string_equal(shown(card, 0), "7");
    bxc_keeper_take_back(keeper, true);
    pass(MINUTE);
    set_dead(0, true);
    pass(MINUTE);
    set_dead(0, false);
    pass(DAY);
    assert_true(bxc_card_lit(card) && !has_its_files(0));
    assert_string_equal(notices(), "changed");

    reload(PLAIN);
    pass(MINUTE);
    assert_true(has_its_files(0));
    assert_string_equal(notices(), "");
}

/* ---- Reloads */

TEST(a_reload_that_changes_nothing_sends_nothing)
{
    static const char source[] = PLAIN DRAWN("DejaVu Sans");

    begin(source, 0);
    host.check_ms = DAY;
    pass(MINUTE);

    uint32_t requests = rig.requests;
    for (int i = 0; i < 5; i++) {
        assert_false(reload(source));
        pass(i % 2 * SECOND);
    }
    assert_int_equal(rig.requests, requests);
    assert_int_equal(keeper->state, BXC_SIGN_ONLINE);
}

TEST(what_the_source_loses_leaves_the_card_and_what_it_never_had_stays)
{
    begin(PLAIN PROGRAM("P001", "Sale"), 0);
    assert_ok(bxc_card_load(card, test_program("P007", "other").bytes, &error), &error);
    rig.hangs_up = true; /* so that a look at the files is always pending */
    assert_true(reload(PANEL FONT PROGRAM("P000", "Hello")));
    pass(MINUTE);
    assert_true(has_file("P000") && !has_file("P001") && has_file("P007"));
    assert_string_equal(shown(card, 0), "(none)");
    assert_string_equal(notices(), "other-programs");
}

TEST(an_area_that_comes_and_goes_while_the_card_is_away_is_still_removed)
{
    begin(PLAIN, 0);
    set_dead(0, true);
    for (int i = 0; i < 3; i++) {
        pass(MINUTE);
        reload(i == 1 ? PLAIN : PANEL FONT PROGRAM("P000", "Hello"));
    }
    set_dead(0, false);
    pass(MINUTE);
    assert_string_equal(shown(card, 0), "(none)");
}

TEST(a_reload_lets_a_file_that_is_still_wanted_finish)
{
    set_up_cards(0, 1, nullptr, 1);
    rig.baud = 9600;
    start_keepers(PLAIN);
    pass_until_writing("E000");
    reload(PANEL FONT PROGRAM("P000", "Goodbye") SPACES);
    pass(MINUTE);
    assert_true(has_its_files(0));
    assert_int_equal(rig.commands[BXC_CMD_START_WRITE], 2);
    assert_lacks(bxc_buffer_text(&log_text), "failed");
}

TEST(an_abandoned_sign_loses_its_areas_and_is_left_lit)
{
    begin(PANEL PROGRAM("P000", "Hello") SPACES, 0);
    reload(PANEL FONT PROGRAM("P000", "Goodbye") SPACES);
    pass_until_writing("E000");
    bxc_keeper_abandon(keeper, true);
    assert_true(rig_run_for(&rig, MINUTE));
    assert_true(bxc_card_lit(card));
    assert_string_equal(shown(card, 0), "(none)");
}

/* ---- Pictures */

static bool calls_pictures(struct bxc_bytes text)
{
    struct bxc_text_item item;

    for (struct bxc_text_reader reader = {.rest = text}; bxc_text_read(&reader, &item);) {
        if (item.kind == BXC_TEXT_PICTURE)
            return true;
    }
    return false;
}

/* No call goes out ahead of its library, and no library is written under an old call. */
static void guard_pictures(struct rig *, const struct bxc_message *request)
{
    if (request->command == BXC_CMD_WRITE_BLOCK && request->block.name.text[0] == 'T') {
        for (size_t id = 0; id < BXC_CARD_LIVE_SLOTS; id++)
            assert_false(card->live[id] != nullptr && calls_pictures(card->live[id]->area.text));
    }
    if (request->command != BXC_CMD_LIVE)
        return;

    struct bxc_files files = keeper->portion->compiled.files;
    for (struct bxc_reader list = bxc_reader_of(request->live.areas); bxc_reader_left(&list) > 0;) {
        bool calls = calls_pictures(bxc_take_live_area(&list).text);

        for (size_t i = 0; i < files.count && calls; i++) {
            if (files.items[i].name.text[0] == 'T')
                assert_bytes(bxc_card_file(card, files.items[i].name), files.items[i].bytes);
        }
    }
}

TEST(areas_that_call_pictures_wait_for_their_library_and_the_others_do_not)
{
    set_up_cards(0, 1, nullptr, 1);
    rig.before_request = guard_pictures;
    rig.baud = 9600;
    rig.options.timeout_ms = BXC_DEFAULT_TIMEOUT_MS;
    flash_broken = true;
    start_keepers(PANEL SPACES DRAWN("DejaVu Sans"));
    set("free", "42");
    pass(3 * MINUTE);
    assert_string_equal(shown(card, 0), "42");
    assert_string_equal(shown(card, 1), "(none)");

    flash_broken = false;
    for (int i = 0; i < 4; i++) {
        if (i == 0) {
            reload(PANEL SPACES DRAWN("DejaVu Sans"));
        } else if (i == 1) {
            reload(PANEL SPACES DRAWN("DejaVu Sans Bold"));
        } else if (i == 2) { /* a restart, after which the call on the card has another id */
            clear_keepers();
            start_keepers(PANEL DRAWN("DejaVu Sans Mono"));
            set("free", "42");
        } else {
            swap_card(0, 1);
            rig_cut(&rig);
        }
        pass(MINUTE);
        if (!calls_pictures(bxc_bytes_of(shown(card, i < 2))))
            fail_msg("step %d:\n%s", i, bxc_buffer_text(&log_text));
    }
}

/* ---- A shared line, and everything at once */

TEST(a_long_upload_starves_no_feed_on_its_line)
{
    set_up_cards(BXC_TRAIT(TRANSFER_TIMEOUT), 3, nullptr, 1);
    rig.baud = 9600;
    start_keepers(PANEL SPACES);
    pass(MINUTE);
    reload(PANEL "font E000 { from \"DejaVu Sans Mono\"; size 32x64 }\n"
                 "font E001 { size 8x16 }\n"
                 "live spaces { at 0,16; font E001; text \"${free}\" }\n");
    pass_until_writing("E000");
    for (int i = 0; i < 8; i++) {
        set("free", formatted("%d", i));
        pass(5 * SECOND);
        assert_int_equal(host.queue.admitted.count, 1);
        for (size_t j = 0; j < 3; j++)
            assert_contains(shown(&rig.cards[j], 0), formatted("1%d", i));
    }
    pass(10 * MINUTE);
    for (size_t j = 0; j < 3; j++)
        assert_true(has_its_files(j) && keepers[j].counts.uploads == 1);
}

static const char *const drawn_sources[] = {
    PLAIN,
    PANEL FONT PROGRAM("P000", "Goodbye") PROGRAM("P001", "Sale") SPACES,
    PANEL PROGRAM("P001", "Sale") SPACES DRAWN("DejaVu Sans"),
    PANEL SPACES DRAWN("DejaVu Sans Bold"),
};

static void draw_event(struct bxc_random *random, uint32_t *serial)
{
    size_t index = bxc_random_below(random, rig.bus.count);
    uint32_t event = bxc_random_below(random, 10);

    if (event < 2)
        reload(drawn_sources[bxc_random_below(random, BXC_COUNT(drawn_sources))]);
    else if (event < 4)
        set_dead(index, event == 2);
    else if (event == 4)
        bxc_card_restart(&rig.cards[index], rig.now_ms);
    else if (event == 5)
        swap_card(index, ++*serial);
    else if (event == 6)
        rig_cut(&rig);
    else if (event == 7)
        local_offset_s = 3600 - local_offset_s;
    else
        set("free", formatted("%u", bxc_random_below(random, 100)));
    pass(1 + bxc_random_below(random, 1U << bxc_random_below(random, 17)));
}

TEST(whatever_happens_every_sign_ends_up_right)
{
    static const uint64_t traits[] = {0,
                                      BXC_TRAIT(BUSY_UNTIL_END),
                                      BXC_TRAIT(PLAIN_ACK) | BXC_TRAIT(CRC_ZERO),
                                      BXC_TRAIT(IGNORES_BEGIN) | BXC_TRAIT(SHORT_STATUS),
                                      BXC_TRAIT(LATE_FILES) | BXC_TRAIT(STICKY_AREAS),
                                      BXC_TRAIT(NO_READ_BACK)};
    enum { SEEDS = 18 };

    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        struct bxc_random random = {seed};
        uint32_t serial = 1;

        set_up_cards(traits[seed % BXC_COUNT(traits)], 1 + seed / 6 % RIG_CARDS, "all=10%", seed);
        start_keepers(PLAIN);
        for (int i = 0; i < 30; i++)
            draw_event(&random, &serial);
        rig.bus.faults = (struct bxc_faults){};
        for (size_t i = 0; i < rig.bus.count; i++)
            set_dead(i, false);
        set("free", "100");
        pass(7 * HOUR);
        for (size_t i = 0; i < rig.bus.count; i++) {
            if (keepers[i].state != BXC_SIGN_ONLINE || !has_its_files(i) ||
                !bxc_card_lit(&rig.cards[i]) || strcmp(shown(&rig.cards[i], 0), "100") != 0 ||
                (rig.cards[i].live[1] != nullptr) != (keepers[i].portion->compiled.live_count > 1))
                fail_msg("seed %d, sign %zu:\n%s", (int)seed, i + 1, bxc_buffer_text(&log_text));
            assert_on_time(&rig.cards[i]);
        }
        if (seed < SEEDS)
            end(nullptr);
    }
}

#define CASE(name) cmocka_unit_test_teardown(name, end)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(three_quiet_months_write_nothing_and_log_nothing),
        CASE(a_file_that_is_replaced_behind_its_back_is_found_by_the_audit),
        CASE(a_sign_with_no_live_area_is_watched_and_caught_up),
        CASE(a_card_that_restarts_unseen_gets_its_areas_again_and_no_files),
        CASE(a_card_that_is_swapped_or_wiped_unseen_is_caught_up),
        CASE(a_dropped_link_is_cause_to_look_but_not_for_ever),
        CASE(a_card_that_is_wiped_in_the_middle_of_an_upload_gets_the_files_that_it_had),
        CASE(a_card_that_cannot_confirm_its_files_is_not_rewritten_after_outages),
        CASE(a_card_that_answers_all_but_an_upload_has_failed_and_is_not_lost),
        CASE(a_screen_that_a_killed_server_left_dark_is_lit),
        CASE(a_card_that_keeps_failing_is_written_less_and_less_and_stays_fed),
        CASE(a_card_that_keeps_losing_its_files_is_written_less_and_less),
        CASE(coming_and_going_does_not_cut_the_wait_short),
        CASE(c000_is_written_only_by_consent_and_only_once),
        CASE(the_clock_follows_daylight_saving_but_not_a_computer_that_has_no_time),
        CASE(a_card_with_no_status_is_pinged_and_has_its_clock_set_daily),
        CASE(a_clock_that_cannot_be_set_gets_a_notice_and_few_attempts),
        CASE(settings_are_sent_once_and_refused_for_a_sign_that_is_away),
        CASE(a_guests_files_stay_until_a_reload),
        CASE(a_reload_that_changes_nothing_sends_nothing),
        CASE(what_the_source_loses_leaves_the_card_and_what_it_never_had_stays),
        CASE(an_area_that_comes_and_goes_while_the_card_is_away_is_still_removed),
        CASE(a_reload_lets_a_file_that_is_still_wanted_finish),
        CASE(an_abandoned_sign_loses_its_areas_and_is_left_lit),
        CASE(areas_that_call_pictures_wait_for_their_library_and_the_others_do_not),
        CASE(a_long_upload_starves_no_feed_on_its_line),
        CASE(whatever_happens_every_sign_ends_up_right),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
