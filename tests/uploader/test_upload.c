#include <string.h>

#include "tests/uploader/rig.h"
#include "uploader/backup.h"
#include "uploader/upload.h"

#define FILES(array) ((struct bxc_files){(array), BXC_COUNT(array)})

static struct rig rig;
static struct bxc_upload upload;
static struct bxc_error error;

static void fresh_card(struct bxc_card_settings settings, const char *faults, uint64_t seed)
{
    rig_clear(&rig);
    rig_init(&rig, settings, 1, faults, seed);
}

static void plain_card(void)
{
    fresh_card((struct bxc_card_settings){}, nullptr, 0);
}

static void give_card(struct bxc_file file)
{
    assert_ok(bxc_card_load(&rig.cards[0], file.bytes, &error), &error);
}

static enum bxc_status upload_with(struct bxc_files files, struct bxc_upload_options options)
{
    bxc_upload_clear(&upload);
    bxc_upload_init(&upload, files, &(struct bxc_panel){}, options);
    rig_run(&rig, &upload.task);
    return upload.task.error.status;
}

static enum bxc_status upload_files(struct bxc_files files)
{
    return upload_with(files, (struct bxc_upload_options){});
}

static bool holds(const struct bxc_card *card, struct bxc_file file)
{
    return bxc_bytes_equal(bxc_card_file(card, file.name), file.bytes);
}

static void assert_delivered(struct bxc_files files)
{
    assert_ok(upload_files(files), &upload.task.error);
    for (size_t i = 0; i < files.count; i++)
        assert_true(holds(&rig.cards[0], files.items[i]));
    assert_true(bxc_card_lit(&rig.cards[0]));
}

TEST(a_font_and_a_program_take_few_round_trips_and_then_fewer)
{
    const struct bxc_file files[] = {test_font("O000", 282766, -1), test_program("P000", "hello")};

    plain_card();
    assert_delivered(FILES(files));
    assert_in_range(rig.requests, 290, 310);
    assert_int_equal(bxc_upload_count(&upload, BXC_STATE_WRITTEN), 2);

    assert_delivered(FILES(files));
    assert_in_range(rig.requests, 1, 6);
    assert_int_equal(bxc_upload_count(&upload, BXC_STATE_UNCHANGED), 2);
    assert_int_equal(rig.cards[0].counts.flash_writes, 2);
    assert_int_equal(rig.cards[0].counts.blankings, 1);
}

TEST(frames_fit_the_buffer_when_every_byte_needs_escaping)
{
    const struct bxc_file files[] = {test_font("O000", 100000, 0x5A)};

    for (const struct bxc_model *model = bxc_models; model->name != nullptr; model++) {
        fresh_card((struct bxc_card_settings){.panel.model = model}, nullptr, 0);
        assert_delivered(FILES(files));
        assert_in_range(rig.largest_frame, model->buffer_bytes - 2, model->buffer_bytes);
        assert_int_equal(rig.cards[0].counts.refusals, 2); /* "no such file", both ways */
    }
}

TEST(a_card_that_will_not_say_what_it_is_gets_small_blocks)
{
    const struct bxc_file files[] = {test_font("E000", 4110, -1)};

    fresh_card((struct bxc_card_settings){.traits = BXC_TRAIT(NO_PARAMS)}, nullptr, 0);
    assert_delivered(FILES(files));
    assert_in_range(rig.largest_frame, 500, 512);

    plain_card();
    rig.ignored = BXC_CMD_PARAMS;
    assert_delivered(FILES(files));
    assert_in_range(rig.largest_frame, 500, 512);
}

TEST(blocks_shrink_to_a_buffer_smaller_than_the_models)
{
    const struct bxc_file files[] = {test_font("E000", 20000, -1)};
    const uint16_t buffers[] = {600, 512, 300, 130};

    for (size_t i = 0; i < BXC_COUNT(buffers); i++) {
        fresh_card((struct bxc_card_settings){.buffer_bytes = buffers[i]}, nullptr, 0);
        assert_delivered(FILES(files));
        assert_true(buffers[i] < 512 || rig.traffic[0].card.block_bytes == 400);
    }
}

TEST(an_edit_with_the_same_size_and_crc_is_sent)
{
    const struct bxc_file files[] = {test_program("P000", "free spaces")};

    plain_card();
    give_card(test_collision(files[0]));
    assert_delivered(FILES(files));
    assert_int_equal(upload.outcomes[0].state, BXC_STATE_WRITTEN);
}

TEST(a_card_that_cannot_be_asked_is_reported_as_unverified)
{
    const struct bxc_file files[] = {test_font("E000", 5000, -1), test_program("P000", "a")};

    fresh_card((struct bxc_card_settings){.traits = BXC_TRAIT(NO_READ_BACK)}, nullptr, 0);
    assert_delivered(FILES(files));
    assert_int_equal(bxc_upload_count(&upload, BXC_STATE_UNVERIFIED), 2);

    plain_card();
    rig.ignored = BXC_CMD_FILE_INFO; /* reading back does as well */
    assert_delivered(FILES(files));
    assert_int_equal(bxc_upload_count(&upload, BXC_STATE_WRITTEN), 2);
}

TEST(the_loss_of_any_one_reply_costs_no_second_write)
{
    const struct bxc_file files[] = {test_font("E000", 5000, -1), test_program("P000", "a")};

    for (uint32_t lost = 1; lost <= 18; lost++) {
        plain_card();
        rig.lose_reply_to = lost;
        assert_delivered(FILES(files));
        assert_int_equal(rig.cards[0].counts.flash_writes, 2);
    }
}

TEST(a_card_that_ignores_questions_still_gets_every_file)
{
    const struct bxc_file files[] = {test_font("E000", 5000, -1), test_program("P000", "a")};

    for (int i = 0; i < 4; i++) {
        plain_card();
        give_card(files[1]);
        rig.ignored = i % 2 ? BXC_CMD_FILE_INFO : BXC_CMD_READ_FILE;
        assert_ok(upload_with(FILES(files), (struct bxc_upload_options){.force = i / 2}),
                  &upload.task.error);
        assert_int_equal(rig.cards[0].counts.flash_writes, i == 1 ? 1 : 2);
    }
}

/* The protocol document can also be read this way. */
static void name_the_refused_block(const struct bxc_message *request, struct bxc_message *reply)
{
    if (reply->error == BXC_ERR_BLOCK_ADDRESS)
        reply->next_offset = request->block.offset;
}

TEST(a_card_that_names_the_block_it_refuses_is_understood)
{
    const struct bxc_file files[] = {test_font("E000", 5000, -1)};

    for (uint32_t lost = 5; lost <= 10; lost++) {
        plain_card();
        rig.rewrite = name_the_refused_block;
        rig.lose_reply_to = lost;
        assert_delivered(FILES(files));
        assert_int_equal(rig.commands[BXC_CMD_START_WRITE], 1);
    }
}

static void be_slow_with_flash(struct rig *slow, const struct bxc_message *request)
{
    static uint64_t busy_until_ms;

    slow->extra_latency_ms = request->command == BXC_CMD_START_WRITE ? 8000 : 0;
    slow->cards[0].busy = slow->now_ms < busy_until_ms;
    if (request->command == BXC_CMD_WRITE_BLOCK && request->block.last)
        busy_until_ms = slow->now_ms + 10000;
}

TEST(a_card_may_take_its_time_over_a_font)
{
    const struct bxc_file files[] = {test_font("O000", 282766, -1)};

    plain_card();
    rig.options.timeout_ms = BXC_DEFAULT_TIMEOUT_MS;
    rig.before_request = be_slow_with_flash;
    assert_delivered(FILES(files));
    assert_int_equal(rig.commands[BXC_CMD_START_WRITE], 1);
}

TEST(a_full_card_fails_with_its_screen_lit)
{
    const struct bxc_file files[] = {test_font("E000", 5000, -1), test_font("O000", 90000, -1)};

    fresh_card((struct bxc_card_settings){.panel.flash_bytes = 50000}, nullptr, 0);
    assert_int_equal(upload_files(FILES(files)), BXC_DEVICE_FAILED);
    assert_contains(upload.task.error.message, "O000: the card's memory is full (error 4)");
    assert_true(rig.cards[0].counts.blankings == 1 && bxc_card_lit(&rig.cards[0]));
}

TEST(an_interruption_at_any_point_leaves_the_screen_lit)
{
    const struct bxc_file files[] = {test_font("E000", 5000, -1), test_program("P000", "a")};

    for (uint32_t after = 1; after <= 14; after++) {
        plain_card();
        rig.cancel_after = after;
        assert_int_equal(upload_files(FILES(files)), BXC_DEVICE_FAILED);
        assert_string_equal(upload.task.error.message, "interrupted");
        assert_true(bxc_card_lit(&rig.cards[0]));
        assert_in_range(rig.requests, after, after + 2);
    }
}

TEST(a_screen_that_cannot_be_lit_is_a_failure_that_the_next_run_mends)
{
    const struct bxc_file files[] = {test_font("E000", 5000, -1), test_program("P000", "a")};

    plain_card();
    rig.ignored = BXC_CMD_END_FILES;
    assert_int_equal(upload_files(FILES(files)), BXC_DEVICE_FAILED);
    assert_contains(upload.task.error.message, "the screen may still be dark");
    rig.ignored = BXC_CMD_UNKNOWN;
    assert_delivered(FILES(files));
    assert_int_equal(rig.commands[BXC_CMD_START_WRITE], 0);
}

TEST(another_size_or_generation_is_refused_unless_forced)
{
    const struct bxc_file files[] = {test_program("P000", "a")};
    const struct bxc_panel panels[] = {{.size = {64, 32}}, {.model = bxc_model_of(0x51)}};

    for (size_t i = 0; i < 2 * BXC_COUNT(panels); i++) {
        plain_card();
        bxc_upload_clear(&upload);
        bxc_upload_init(&upload, FILES(files), &panels[i / 2],
                        (struct bxc_upload_options){.force = i % 2});
        rig_run(&rig, &upload.task);
        assert_int_equal(upload.task.error.status, i % 2 ? BXC_OK : BXC_DEVICE_FAILED);
        assert_int_equal(rig.cards[0].counts.flash_writes, i % 2);
    }
}

TEST(pruning_deletes_only_other_programs)
{
    const struct bxc_file files[] = {test_program("P000", "a"), test_program("P001", "b")};
    const struct bxc_file old[] = {test_program("P000", "a"), test_program("P002", "c"),
                                   test_program("P731", "d"), test_program("LOGO", "e"),
                                   test_font("E000", 99, 0)};

    for (unsigned traits = 0; traits <= BXC_TRAIT(NO_READ_BACK); traits++) {
        fresh_card((struct bxc_card_settings){.traits = traits}, nullptr, 0);
        for (size_t i = 0; i < BXC_COUNT(old); i++)
            give_card(old[i]);
        assert_ok(upload_with(FILES(files),
                              (struct bxc_upload_options){.look_only = true, .prune = true}),
                  &upload.task.error);
        assert_int_equal(upload.surplus.count, traits == 0 ? 3 : 0);
        assert_int_equal(rig.cards[0].counts.flash_writes, 0);

        assert_ok(upload_with(FILES(files), (struct bxc_upload_options){.prune = true}),
                  &upload.task.error);
        assert_true(holds(&rig.cards[0], files[0]) && holds(&rig.cards[0], files[1]));
        assert_true(!holds(&rig.cards[0], old[1]) && !holds(&rig.cards[0], old[2]));
        assert_true(holds(&rig.cards[0], old[4]));
    }
}

TEST(pruning_comes_first_on_a_card_with_no_room)
{
    const struct bxc_file files[] = {test_program("P001", "new")};

    fresh_card((struct bxc_card_settings){.panel.flash_bytes = 100}, nullptr, 0);
    give_card(test_program("P000", "old"));
    assert_ok(upload_with(FILES(files), (struct bxc_upload_options){.prune = true}),
              &upload.task.error);
    assert_true(holds(&rig.cards[0], files[0]));
}

TEST(the_baud_rate_is_found_and_an_echo_ignored)
{
    const struct bxc_file files[] = {test_program("P000", "a")};

    plain_card();
    rig.answers_at_baud = 57600;
    rig.echoes = true;
    assert_delivered(FILES(files));
    assert_int_equal(rig.traffic[0].baud, 57600);
    assert_int_equal(rig.commands[BXC_CMD_PING], 2);
}

TEST(retries_are_bounded_and_back_off)
{
    const struct bxc_file files[] = {test_program("P000", "a")};

    fresh_card((struct bxc_card_settings){}, "busy=100%", 0);
    assert_int_equal(upload_files(FILES(files)), BXC_DEVICE_FAILED);
    assert_contains(upload.task.error.message, "busy");
    assert_in_range(rig.requests, BXC_DEFAULT_RETRIES + 1, BXC_DEFAULT_RETRIES + 3);
    assert_in_range(rig.now_ms - 1000, 3000, 4500);

    plain_card();
    rig.refuses_connections = true;
    assert_int_equal(upload_files(FILES(files)), BXC_DEVICE_FAILED);
    assert_string_equal(upload.task.error.message, "the line dropped (7 attempts)");
}

TEST(a_dead_card_holds_up_its_line_for_one_timeout)
{
    const struct bxc_file files[] = {test_font("E000", 5000, -1), test_program("P000", "a")};
    struct bxc_upload uploads[RIG_CARDS];
    struct bxc_task *tasks[RIG_CARDS];

    rig_clear(&rig);
    rig_init(&rig, (struct bxc_card_settings){}, RIG_CARDS, nullptr, 0);
    rig.cards[0].settings.traits = BXC_TRAIT(DEAD);
    for (size_t i = 0; i < RIG_CARDS; i++) {
        bxc_upload_init(&uploads[i], FILES(files), &(struct bxc_panel){},
                        (struct bxc_upload_options){});
        tasks[i] = &uploads[i].task;
    }
    rig_start(&rig, tasks, RIG_CARDS);
    assert_true(rig_run_for(&rig, 60000));
    assert_string_equal(uploads[0].task.error.message, "no answer (7 attempts)");
    assert_true(holds(&rig.cards[1], files[0]) && holds(&rig.cards[2], files[1]));
    assert_in_range(rig.ended_ms[2] - 1000, 0,
                    rig.options.timeout_ms +
                        (rig.traffic[1].requests + rig.traffic[2].requests) * RIG_LATENCY_MS);
    for (size_t i = 0; i < RIG_CARDS; i++)
        bxc_upload_clear(&uploads[i]);
}

static void check_backup(struct bxc_backup *backup)
{
    assert_int_equal(backup->count, rig.cards[0].flash.count);
    for (size_t i = 0; i < backup->count; i++)
        assert_true(holds(&rig.cards[0], backup->files[i]));
    rig.cancel_after = UINT32_MAX; /* marks that this ran */
}

TEST(a_backup_finds_every_file_despite_faults)
{
    const struct bxc_file files[] = {test_font("E007", 3000, -1), test_font("O000", 9000, -1),
                                     test_program("P020", "a"), test_program("LOGO", "b")};

    for (uint64_t seed = 0; seed < 100; seed++) {
        struct bxc_backup backup;

        fresh_card((struct bxc_card_settings){}, "all=10%", seed);
        for (size_t i = 0; i < BXC_COUNT(files); i++)
            give_card(files[i]);
        bxc_backup_init(&backup, check_backup);
        rig_run(&rig, &backup.task);
        assert_ok(backup.task.error.status, &backup.task.error);
        assert_int_equal(rig.cancel_after, UINT32_MAX);
    }
}

/* Runs one schedule and checks what must always hold. Gives whether the upload succeeded. */
static bool try_schedule(struct bxc_files files, struct bxc_files twins, const char *faults,
                         uint64_t seed)
{
    struct bxc_random random = {~seed};
    const unsigned traits[] = {0,
                               0,
                               BXC_TRAIT(PLAIN_ACK),
                               BXC_TRAIT(NO_READ_BACK),
                               BXC_TRAIT(NO_PARAMS),
                               BXC_TRAIT(PLAIN_ACK) | BXC_TRAIT(NO_READ_BACK)};
    struct bxc_card_settings settings = {.traits = traits[seed % BXC_COUNT(traits)],
                                         .buffer_bytes = seed % 7 == 0 ? 512 : 0};
    bool force = bxc_random_below(&random, 4) == 0;

    fresh_card(settings, faults, seed);
    rig.bus.faults.late_ms = 100 + bxc_random_below(&random, 2000);
    for (size_t i = 0; i < files.count; i++) {
        uint32_t before = bxc_random_below(&random, 3);

        if (before > 0)
            give_card(before == 1 ? files.items[i] : twins.items[i]);
    }

    bool succeeded = upload_with(files, (struct bxc_upload_options){.force = force}) == BXC_OK;
    for (size_t i = 0; i < files.count; i++) {
        if ((succeeded || !bxc_state_needs_sending(upload.outcomes[i].state)) &&
            !holds(&rig.cards[0], files.items[i]))
            fail_msg("%s, seed %d: %s is not on the card", faults, (int)seed,
                     files.items[i].name.text);
    }
    if (!bxc_card_lit(&rig.cards[0]) && (succeeded || !strstr(upload.task.error.message, "dark")))
        fail_msg("%s, seed %d: the screen is dark, unannounced", faults, (int)seed);
    return succeeded;
}

TEST(reported_success_always_means_that_the_card_holds_the_bytes)
{
    const struct bxc_file files[] = {test_font("E000", 6000, -1), test_program("P000", "one block"),
                                     test_program("P001", formatted("%01500d", 0))};
    const struct bxc_file twins[] = {test_font("E000", 6000, 0), test_collision(files[1]),
                                     test_collision(files[2])};
    const struct {
        const char *faults;
        int least_successes; /* of 1,000 */
    } weathers[] = {
        {"all=10%,restart=1.25%", 1000},
        {"all=30%", 900},
        {"all=60%", 0},
        {"doubled-reply=40%,lost-request=20%", 900},
        {"late-reply=25%,lost-request=15%,lost-last-reply=30%", 500},
    };

    for (size_t i = 0; i < BXC_COUNT(weathers); i++) {
        int successes = 0;

        for (uint64_t seed = 0; seed < 1000; seed++)
            successes += try_schedule(FILES(files), FILES(twins), weathers[i].faults, seed);
        assert_in_range(successes, weathers[i].least_successes, 1000);
    }
}

TEST(a_whole_font_arrives_with_a_fault_on_one_request_in_ten)
{
    const struct bxc_file files[] = {test_font("O000", 282766, -1), test_program("P000", "a")};

    for (uint64_t seed = 0; seed < 100; seed++) {
        fresh_card((struct bxc_card_settings){}, "all=10%", seed);
        assert_delivered(FILES(files));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_font_and_a_program_take_few_round_trips_and_then_fewer),
        cmocka_unit_test(frames_fit_the_buffer_when_every_byte_needs_escaping),
        cmocka_unit_test(a_card_that_will_not_say_what_it_is_gets_small_blocks),
        cmocka_unit_test(blocks_shrink_to_a_buffer_smaller_than_the_models),
        cmocka_unit_test(an_edit_with_the_same_size_and_crc_is_sent),
        cmocka_unit_test(a_card_that_cannot_be_asked_is_reported_as_unverified),
        cmocka_unit_test(the_loss_of_any_one_reply_costs_no_second_write),
        cmocka_unit_test(a_card_that_ignores_questions_still_gets_every_file),
        cmocka_unit_test(a_card_that_names_the_block_it_refuses_is_understood),
        cmocka_unit_test(a_card_may_take_its_time_over_a_font),
        cmocka_unit_test(a_full_card_fails_with_its_screen_lit),
        cmocka_unit_test(an_interruption_at_any_point_leaves_the_screen_lit),
        cmocka_unit_test(a_screen_that_cannot_be_lit_is_a_failure_that_the_next_run_mends),
        cmocka_unit_test(another_size_or_generation_is_refused_unless_forced),
        cmocka_unit_test(pruning_deletes_only_other_programs),
        cmocka_unit_test(pruning_comes_first_on_a_card_with_no_room),
        cmocka_unit_test(the_baud_rate_is_found_and_an_echo_ignored),
        cmocka_unit_test(retries_are_bounded_and_back_off),
        cmocka_unit_test(a_dead_card_holds_up_its_line_for_one_timeout),
        cmocka_unit_test(a_backup_finds_every_file_despite_faults),
        cmocka_unit_test(reported_success_always_means_that_the_card_holds_the_bytes),
        cmocka_unit_test(a_whole_font_arrives_with_a_fault_on_one_request_in_ten),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
