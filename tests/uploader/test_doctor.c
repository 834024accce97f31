/* The doctor against simulated cards of every trait, on the virtual clock. */
#include <stdlib.h>
#include <string.h>

#include "tests/uploader/rig.h"
#include "uploader/doctor/report.h"

#define T(name) BXC_TRAIT(name)

/* Not to be told by wire from a card that has room: see their own cases. */
static const uint64_t untold = T(NEEDS_ROOM) | T(STICKY_AREAS);

struct visit {
    struct rig rig;
    struct bxc_doctor doctor;
    struct bxc_bytes store; /* as it was at first */
    const struct bxc_report *report;
};

static struct bxc_bytes store_of(const struct bxc_card *card)
{
    struct bxc_buffer all = {};

    for (size_t i = 0; i < card->flash.count; i++)
        bxc_put_bytes(&all, card->flash.files[i].bytes);
    return keep(&all);
}

static void load(struct visit *visit, struct bxc_file file)
{
    struct bxc_error error;

    assert_ok(bxc_card_load(visit->rig.cards, file.bytes, &error), &error);
}

static struct bxc_moment noon(void)
{
    return (struct bxc_moment){{2026, 12, 21}, {12, 0, 0}};
}

static void open_visit(struct visit *visit, struct bxc_card_settings settings, const char *faults,
                       uint64_t seed)
{
    settings.clock_s = settings.clock_s != 0 ? settings.clock_s : bxc_moment_seconds(noon());
    rig_init(&visit->rig, settings, 1, faults, seed);
    visit->rig.options.timeout_ms = BXC_DEFAULT_TIMEOUT_MS;
    visit->rig.ignored = BXC_CMD_COUNT; /* not even the unknown command */
    visit->store = (struct bxc_bytes){};
    bxc_doctor_init(&visit->doctor, noon);
    rig_start(&visit->rig, (struct bxc_task *[]){nullptr}, 1);
}

/* A card in service: a program, and its font in whichever dialect the card takes. */
static void furnish(struct visit *visit)
{
    struct bxc_file font = test_font("E000", 600, 1);
    struct bxc_twins twins = {};

    load(visit,
         visit->rig.cards->settings.traits & T(SPEC_FONTS) ? *bxc_twin_of(&twins, &font) : font);
    load(visit, test_program("P000", "OPEN"));
    bxc_twins_clear(&twins);
}

static bool run_phase(struct visit *visit, enum bxc_doctor_phase phase)
{
    if (visit->store.data == nullptr)
        visit->store = store_of(visit->rig.cards);
    bxc_doctor_start(&visit->doctor, phase);
    bxc_conversation_add(visit->rig.talks, &visit->doctor.task);
    assert_true(rig_run_for(&visit->rig, UINT64_C(1000) * BXC_DAY_SECONDS));
    assert_non_null(bxc_line_take_ended(&visit->rig.line));
    return visit->doctor.task.error.status == BXC_OK;
}

static void conclude(struct visit *visit)
{
    struct bxc_report *report = bxc_report_new(test_arena());

    bxc_doctor_report(report, &visit->doctor, visit->rig.traffic);
    bxc_report_list(report, "options");
    bxc_doctor_conclude(report, &visit->doctor, visit->rig.traffic);
    visit->report = report;
}

/* All that `bxc doctor --write` does, with one test card that nobody looks at. */
static bool examine(struct visit *visit)
{
    struct bxc_doctor *doctor = &visit->doctor;
    bool ok = run_phase(visit, BXC_DOCTOR_LOOK);

    if (ok && bxc_doctor_obstacle(doctor, BXC_DOCTOR_TRY) == nullptr)
        ok = run_phase(visit, BXC_DOCTOR_TRY) &&
             (bxc_doctor_obstacle(doctor, BXC_DOCTOR_SHOW) || run_phase(visit, BXC_DOCTOR_SHOW)) &&
             run_phase(visit, BXC_DOCTOR_TIDY);
    conclude(visit);
    return ok;
}

static const char *leftovers(const struct visit *visit)
{
    struct bxc_buffer text = {};

    bxc_doctor_put_leftovers(&text, &visit->doctor);
    return (const char *)keep(&text).data;
}

static void free_visit(struct visit *visit)
{
    bxc_doctor_clear(&visit->doctor);
    rig_clear(&visit->rig);
}

/* Checks that the card is as it was. */
static void close_visit(struct visit *visit)
{
    const struct bxc_card *card = visit->rig.cards;

    assert_bytes(store_of(card), visit->store);
    assert_false(card->blanked);
    assert_null(card->live[0]);
    assert_string_equal(leftovers(visit), "");
    for (const enum bxc_command *command =
             (const enum bxc_command[]){BXC_CMD_POWER, BXC_CMD_BRIGHTNESS, BXC_CMD_LOCK,
                                        BXC_CMD_SET_CLOCK, BXC_CMD_UNKNOWN};
         *command != BXC_CMD_UNKNOWN; command++)
        assert_int_equal(visit->rig.commands[*command], 0);
    free_visit(visit);
}

/* The texts of a list, or its items' kinds, each followed by a space. */
static const char *listed(const struct visit *visit, const char *key)
{
    const char *all = "";

    for (const struct bxc_report *item = bxc_report_find(visit->report, key)->first;
         item != nullptr; item = item->next)
        all = formatted("%s%s ", all, (item->first != nullptr ? item->first : item)->text.data);
    return all;
}

static const char *finding(const struct visit *visit, const char *group, const char *key)
{
    const struct bxc_report *parent = group ? bxc_report_find(visit->report, group) : visit->report;

    return (const char *)bxc_report_find(parent, key)->text.data;
}

static uint64_t named_traits(const struct visit *visit)
{
    uint64_t traits = 0;

    for (const struct bxc_report *item = bxc_report_find(visit->report, "traits")->first;
         item != nullptr; item = item->next) {
        const struct bxc_word *word = bxc_word_find(bxc_trait_words, (const char *)item->text.data);

        assert_non_null(word);
        traits |= UINT64_C(1) << word->value;
    }
    return traits;
}

static const char *names_of(uint64_t traits)
{
    const char *names = "";

    for (const struct bxc_word *word = bxc_trait_words; word->name != nullptr; word++)
        names = traits >> word->value & 1 ? formatted("%s%s ", names, word->name) : names;
    return names;
}

/* Those of a card's traits that another one keeps from showing. */
static uint64_t hidden(uint64_t traits)
{
    static const uint64_t info = T(CRC_ZERO) | T(CRC_SWAPPED) | T(SIZE_ROUNDED);
    static const uint64_t reading = T(PADDED_READ) | T(READ_WITHOUT_CRC);
    static const uint64_t small = T(SMALL_BUFFER) | T(SMALL_BUFFER_FULL);
    static const uint64_t rules[][2] = {
        {T(DEAD), ~T(DEAD)},
        {T(NO_READ_BACK), T(NO_READ) | T(INFO_PROGRAMS_ONLY) | info | reading},
        {T(NO_READ), reading},
        {T(NO_PARAMS), T(SHORT_PARAMS) | small}, /* it gets a 5K card's blocks, which fit */
        {T(REFUSES_BEGIN) | T(IGNORES_BEGIN), T(LATE_FILES) | T(BUSY_UNTIL_END)},
        {T(IGNORES_BEGIN), T(REFUSES_BEGIN)},
        {T(IGNORES_UNKNOWN), T(UNKNOWN_ERROR_8)},
        {T(CRC_ZERO), T(CRC_SWAPPED)},
        {T(PLAIN_ACK), T(OWN_ADDRESS) | T(ALL_ONES_ADDRESS)},
        {T(OWN_ADDRESS), T(ALL_ONES_ADDRESS)},
        {T(SMALL_BUFFER), T(SMALL_BUFFER_FULL)},
        {small, T(EVEN_BLOCKS)}, /* its blocks are then of one size anyway */
        {T(TELNET),
         ~(T(TELNET) | T(DEAD) | T(NO_READ_BACK) | T(NO_READ) | T(NO_PARAMS) | T(NO_FONT_NAMES) |
           T(SHORT_STATUS) | T(SHORT_PARAMS) | T(FROM_8000) | T(DEAF_AFTER_REPLY))},
    };
    uint64_t all = untold;

    for (size_t i = 0; i < BXC_COUNT(rules); i++)
        all |= traits & rules[i][0] ? rules[i][1] : 0;
    return all;
}

static void check_traits(uint64_t traits, const char *model, bool furnished)
{
    struct bxc_card_settings settings = {.traits = traits};
    uint64_t expected = traits & ~hidden(traits);
    struct bxc_error error;
    struct visit visit;

    /* Such a card is the same on the wire as one with ignores-begin. */
    if ((expected & T(REFUSES_BEGIN)) && (expected & T(IGNORES_UNKNOWN)))
        expected ^= T(REFUSES_BEGIN) | T(IGNORES_BEGIN);
    assert_ok(bxc_model_parse(model, &settings.panel.model, &error), &error);
    open_visit(&visit, settings, nullptr, 0);
    if (furnished)
        furnish(&visit);
    if (examine(&visit) == ((traits & T(DEAD)) != 0) || named_traits(&visit) != expected)
        fail_msg("a %s with %s: named %s; %s", model, names_of(traits), listed(&visit, "traits"),
                 visit.doctor.task.error.message);
    close_visit(&visit);
}

TEST(a_sound_card_has_no_traits_and_no_problems)
{
    struct visit visit;

    open_visit(&visit, (struct bxc_card_settings){}, nullptr, 0);
    furnish(&visit);
    assert_true(examine(&visit));
    assert_string_equal(listed(&visit, "traits"), "");
    assert_string_equal(listed(&visit, "problems"), "");
    assert_string_equal(listed(&visit, "advice"), "");
    assert_string_equal(listed(&visit, "options"), "");
    assert_string_equal(listed(&visit, "untested"), "needs-room sticky-areas ");
    assert_string_equal(finding(&visit, "trials", "read_back"),
                        "the same bytes for P987, E987, T987");
    assert_string_equal(finding(&visit, nullptr, "sign_block"),
                        "sign {\n  model BX-6K3\n  size 128x32\n  colors red-green\n"
                        "  font-dialect sdk\n  period-dialect sdk\n}\n");
    close_visit(&visit);
}

TEST(each_trait_is_named_alone)
{
    for (int trait = 0; trait < BXC_TRAIT_COUNT; trait++) {
        for (int i = 0; i < 4; i++)
            check_traits(UINT64_C(1) << trait, i / 2 ? "BX-5K1" : "BX-6K3", i % 2);
    }
}

TEST(every_pair_of_traits_is_named_as_far_as_both_show)
{
    struct bxc_random random = {11};

    for (int a = 0; a < BXC_TRAIT_COUNT; a++) {
        for (int b = 0; b < a; b++)
            check_traits(UINT64_C(1) << a | UINT64_C(1) << b, "BX-6K3",
                         bxc_random_below(&random, 2));
    }
}

TEST(needs_room_is_named_on_a_card_that_is_nearly_full)
{
    for (uint64_t traits = 0; traits <= T(NEEDS_ROOM); traits += T(NEEDS_ROOM)) {
        struct visit visit;

        open_visit(&visit, (struct bxc_card_settings){.panel.flash_bytes = 6000, .traits = traits},
                   nullptr, 0);
        assert_true(examine(&visit));
        assert_int_equal(named_traits(&visit), traits);
        close_visit(&visit);
    }
}

TEST(the_last_test_card_shows_whether_areas_stick)
{
    for (uint64_t traits = 0; traits <= T(STICKY_AREAS); traits += T(STICKY_AREAS)) {
        struct visit visit;

        open_visit(&visit, (struct bxc_card_settings){.traits = traits}, nullptr, 0);
        assert_true(run_phase(&visit, BXC_DOCTOR_LOOK) && run_phase(&visit, BXC_DOCTOR_TRY));
        for (; visit.doctor.question < BXC_QUESTION_COUNT; visit.doctor.question++)
            assert_true(run_phase(&visit, BXC_DOCTOR_SHOW));

        bool stuck = visit.rig.cards->live[0]->area.x_px == 0;
        visit.doctor.seen[BXC_ASK_MOVING] = &bxc_questions[BXC_ASK_MOVING].choices[stuck];
        assert_true(run_phase(&visit, BXC_DOCTOR_TIDY));
        conclude(&visit);
        assert_int_equal(named_traits(&visit), traits);
        close_visit(&visit);
    }
}

TEST(a_full_card_is_a_finding_and_no_failure)
{
    struct visit visit;

    open_visit(&visit, (struct bxc_card_settings){.panel.flash_bytes = 1024}, nullptr, 0);
    furnish(&visit);
    assert_true(examine(&visit));
    assert_string_equal(listed(&visit, "traits"), "");
    assert_string_equal(listed(&visit, "advice"), "not-written ");
    close_visit(&visit);
}

TEST(the_options_and_dialects_follow_from_the_traits)
{
    struct visit visit;

    open_visit(&visit,
               (struct bxc_card_settings){.traits = T(SPEC_FONTS) | T(SMALL_BUFFER) |
                                                    T(DEAF_AFTER_REPLY) | T(NO_READ_BACK)},
               nullptr, 0);
    assert_true(examine(&visit));
    assert_string_equal(listed(&visit, "options"), "--gap 20ms --block-size 400 --keep-fonts ");
    assert_contains(finding(&visit, nullptr, "sign_block"),
                    "font-dialect spec\n  period-dialect sdk");
    assert_string_equal(finding(&visit, "trials", "play_period"),
                        "plays in its hours, and only then");
    close_visit(&visit);
}

TEST(files_with_the_scratch_names_are_spared_even_if_the_card_cannot_be_asked)
{
    const uint64_t cards[] = {0, T(NO_READ_BACK) | T(NO_FONT_NAMES),
                              T(INFO_PROGRAMS_ONLY) | T(NO_READ) | T(NO_FONT_NAMES)};

    for (size_t i = 0; i < BXC_COUNT(cards); i++) {
        struct visit visit;

        open_visit(&visit, (struct bxc_card_settings){.traits = cards[i]}, nullptr, 0);
        load(&visit, test_program("P987", "mine"));
        for (int number = 983; number <= 987; number++)
            load(&visit, test_font(formatted("E%d", number), 100, 1));
        assert_true(examine(&visit));
        assert_contains(finding(&visit, "trials", "timed_program"), "P986 accepted");
        assert_contains(finding(&visit, "trials", "font"), "all in use");
        close_visit(&visit);
    }
}

TEST(looking_changes_nothing_and_finds_what_is_in_the_way)
{
    struct visit visit;
    struct bxc_card *card = visit.rig.cards;

    open_visit(&visit, (struct bxc_card_settings){.clock_s = 1, .panel.size = {64, 32}}, nullptr,
               0);
    load(&visit, test_program("P003", "\\FE002a\\T004cup|\xC4\xE3"));
    memset(card->brightness, 0, sizeof card->brightness);
    assert_true(run_phase(&visit, BXC_DOCTOR_LOOK));
    conclude(&visit);
    assert_string_equal(listed(&visit, "problems"), "off clock missing-font missing-pictures "
                                                    "missing-font no-fonts off-screen ");
    assert_int_equal(card->counts.flash_writes + card->counts.blankings + card->counts.live_updates,
                     0);
    assert_int_equal(visit.rig.commands[BXC_CMD_START_WRITE] + visit.rig.commands[BXC_CMD_CLEAR],
                     0);
    assert_int_equal(visit.rig.commands[BXC_CMD_UNKNOWN], 0);
    assert_string_equal(bxc_doctor_obstacle(&visit.doctor, BXC_DOCTOR_SHOW), "the screen is off");
    close_visit(&visit);
}

TEST(a_card_with_nothing_due_says_so)
{
    struct visit visit;

    open_visit(&visit, (struct bxc_card_settings){.clock_s = bxc_moment_seconds(noon()) + 36000},
               nullptr, 0);
    load(&visit, test_font("E000", 600, 1));
    load(&visit, test_timed_program("P000"));
    assert_true(examine(&visit));
    assert_string_equal(listed(&visit, "problems"), "clock nothing-due ");
    close_visit(&visit);
}

TEST(cancelling_at_any_request_leaves_the_card_as_it_was)
{
    const uint64_t cards[] = {0, T(BUSY_UNTIL_END) | T(NO_OVERWRITE), T(NO_READ_BACK)};

    for (size_t i = 0; i < BXC_COUNT(cards); i++) {
        bool cancelled = true;

        for (uint32_t after = 1; cancelled; after++) {
            struct visit visit;

            open_visit(&visit, (struct bxc_card_settings){.traits = cards[i]}, nullptr, 0);
            visit.rig.cancel_after = after;
            if (!examine(&visit))
                assert_string_equal(visit.doctor.task.error.message, "interrupted");
            cancelled = visit.doctor.cancelled;
            assert_true(cancelled || after > 40);
            close_visit(&visit);
        }
    }
}

TEST(a_faulty_line_loses_no_file_and_leaves_nothing_unsaid)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        struct visit visit;

        open_visit(&visit, (struct bxc_card_settings){.traits = seed % 2 ? T(NO_READ_BACK) : 0},
                   "all=10%", seed);
        furnish(&visit);
        load(&visit, test_program("P987", "mine"));
        examine(&visit);
        assert_bytes(bxc_card_file(visit.rig.cards, (struct bxc_name){"P987"}),
                     test_program("P987", "mine").bytes);
        (leftovers(&visit)[0] == '\0' ? close_visit : free_visit)(&visit);
    }
}

static void die_in_the_dark(struct rig *rig, const struct bxc_message *request)
{
    if (request->command == BXC_CMD_END_FILES)
        rig->cards->settings.traits |= T(DEAD);
}

TEST(what_cannot_be_put_back_is_told_with_its_cure)
{
    struct visit visit;

    open_visit(&visit, (struct bxc_card_settings){}, nullptr, 0);
    visit.rig.before_request = die_in_the_dark;
    assert_false(examine(&visit));
    assert_contains(leftovers(&visit), "'bxc ctl delete P987 E987 T987'");
    assert_contains(leftovers(&visit), "may be dark");
    free_visit(&visit);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sound_card_has_no_traits_and_no_problems),
        cmocka_unit_test(each_trait_is_named_alone),
        cmocka_unit_test(every_pair_of_traits_is_named_as_far_as_both_show),
        cmocka_unit_test(needs_room_is_named_on_a_card_that_is_nearly_full),
        cmocka_unit_test(the_last_test_card_shows_whether_areas_stick),
        cmocka_unit_test(a_full_card_is_a_finding_and_no_failure),
        cmocka_unit_test(the_options_and_dialects_follow_from_the_traits),
        cmocka_unit_test(files_with_the_scratch_names_are_spared_even_if_the_card_cannot_be_asked),
        cmocka_unit_test(looking_changes_nothing_and_finds_what_is_in_the_way),
        cmocka_unit_test(a_card_with_nothing_due_says_so),
        cmocka_unit_test(cancelling_at_any_request_leaves_the_card_as_it_was),
        cmocka_unit_test(a_faulty_line_loses_no_file_and_leaves_nothing_unsaid),
        cmocka_unit_test(what_cannot_be_put_back_is_told_with_its_cure),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
