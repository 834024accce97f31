/* Uploads to cards that read the protocol document otherwise than we do. */
#include <string.h>

#include "tests/uploader/rig.h"
#include "uploader/backup.h"
#include "uploader/outcome.h"

enum { FILE_COUNT = 4, O000 = 1 };

static struct rig rig;
static struct bxc_upload upload;
static struct bxc_twins twins;
static struct bxc_error error;
static struct bxc_file items[FILE_COUNT], edited[FILE_COUNT];
static const struct bxc_files files = {items, FILE_COUNT};

/* The same font with one byte changed, far from either end. */
static struct bxc_file edit(struct bxc_file file)
{
    struct bxc_buffer bytes = {};

    bxc_put_bytes(&bytes, bxc_bytes_slice(file.bytes, 0, file.bytes.size - 2));
    bytes.data[bytes.size / 2] ^= 1;
    bxc_file_end(&bytes, 0);
    return (struct bxc_file){file.name, keep(&bytes)};
}

static int make_files([[maybe_unused]] void **state)
{
    items[0] = test_font("E000", 4110, -1);
    items[O000] = test_font("O000", 12000, -1);
    items[2] = test_program("P000", "one block");
    items[3] = test_timed_program("P001");
    edited[0] = edit(items[0]);
    edited[O000] = edit(items[O000]);
    edited[2] = test_collision(items[2]);
    edited[3] = test_program("P001", "all day");
    return 0;
}

static void card_with(uint64_t traits, const char *faults, uint64_t seed)
{
    rig_clear(&rig);
    rig_init(&rig, (struct bxc_card_settings){.traits = traits}, 1, faults, seed);
    rig.options.timeout_ms = BXC_DEFAULT_TIMEOUT_MS;
}

/* In whichever dialect the card takes. */
static void give_card(struct bxc_file file)
{
    if (bxc_card_load(&rig.cards[0], file.bytes, &error) != BXC_OK)
        assert_ok(bxc_card_load(&rig.cards[0], bxc_twin_of(&twins, &file)->bytes, &error), &error);
}

static enum bxc_status upload_with(struct bxc_files which, struct bxc_upload_options options)
{
    options.twins = &twins;
    bxc_upload_clear(&upload);
    bxc_upload_init(&upload, which, &(struct bxc_panel){}, options);
    rig.now_ms += 5000;
    rig_run(&rig, &upload.task);
    return upload.task.error.status;
}

static bool holds(const struct bxc_file *file)
{
    struct bxc_bytes held = bxc_card_file(&rig.cards[0], file->name);
    const struct bxc_file *twin = bxc_twin_of(&twins, file);

    return bxc_bytes_equal(held, file->bytes) ||
           (twin != nullptr && bxc_bytes_equal(held, twin->bytes));
}

static void deliver(struct bxc_files which)
{
    assert_ok(upload_with(which, (struct bxc_upload_options){}), &upload.task.error);
    for (size_t i = 0; i < which.count; i++)
        assert_true(holds(&which.items[i]));
    assert_true(bxc_card_lit(&rig.cards[0]));
}

static void assert_written_once(void)
{
    for (size_t i = 0; i < upload.files.count; i++)
        assert_int_equal(rig.whole_writes[rig_slot(upload.files.items[i].name)], 1);
}

static void assert_all(enum bxc_file_state state)
{
    assert_int_equal(bxc_upload_count(&upload, state), upload.files.count);
}

static void add_remark(void *out, const char *remark)
{
    bxc_put_format(out, "%s\n", remark);
}

static const char *remarks(void)
{
    struct bxc_buffer out = {};

    bxc_upload_remarks(&upload, &rig.traffic[0].card, (struct bxc_warner){add_remark, &out});
    return (const char *)keep(&out).data;
}

static void check_backup(struct bxc_backup *backup)
{
    assert_int_equal(backup->count, rig.cards[0].flash.count);
    assert_int_equal(backup->gap_count, 0);
    for (size_t i = 0; i < backup->count; i++)
        assert_bytes(backup->files[i].bytes, bxc_card_file(&rig.cards[0], backup->files[i].name));
}

static void assert_backs_up(void)
{
    struct bxc_backup backup;

    bxc_backup_init(&backup, check_backup);
    rig.now_ms += 5000;
    rig_run(&rig, &backup.task);
    assert_ok(backup.task.error.status, &backup.task.error);
}

TEST(a_card_that_answers_oddly_gets_each_file_once_and_an_edit_is_still_found)
{
    const uint64_t cards[] = {
        BXC_TRAIT(CRC_ZERO),
        BXC_TRAIT(CRC_SWAPPED),
        BXC_TRAIT(SIZE_ROUNDED),
        BXC_TRAIT(INFO_PROGRAMS_ONLY),
        BXC_TRAIT(LATE_FILES),
        BXC_TRAIT(BUSY_UNTIL_END),
        BXC_TRAIT(PADDED_READ),
        BXC_TRAIT(READ_WITHOUT_CRC),
        BXC_TRAIT(SHORT_STATUS),
        BXC_TRAIT(SHORT_PARAMS),
        BXC_TRAIT(OWN_ADDRESS),
        BXC_TRAIT(ALL_ONES_ADDRESS),
        BXC_TRAIT(FROM_8000),
        BXC_TRAIT(SLOW_ERASE),
        BXC_TRAIT(REFUSES_BEGIN),
        BXC_TRAIT(IGNORES_BEGIN),
        BXC_TRAIT(NO_OVERWRITE),
        BXC_TRAIT(NO_FONT_NAMES),
        BXC_TRAIT(CRC_ZERO) | BXC_TRAIT(READ_WITHOUT_CRC) | BXC_TRAIT(PADDED_READ),
    };

    for (size_t i = 0; i < BXC_COUNT(cards); i++) {
        card_with(cards[i], nullptr, 0);
        deliver(files);
        assert_written_once();
        assert_all(BXC_STATE_WRITTEN);
        assert_int_equal(rig.commands[BXC_CMD_START_WRITE], FILE_COUNT);
        deliver(files);
        assert_all(BXC_STATE_UNCHANGED);
        assert_backs_up();
        deliver((struct bxc_files){edited, FILE_COUNT});
        assert_written_once();

        /* Alone, a file gets no A1 08 unless it turns out to need one. */
        deliver((struct bxc_files){&items[O000], 1});
        assert_written_once();
        assert_all(BXC_STATE_WRITTEN);
        deliver((struct bxc_files){&items[O000], 1});
        assert_all(BXC_STATE_UNCHANGED);
    }
}

TEST(a_useless_crc_costs_two_reads_of_a_large_font_at_most)
{
    const struct bxc_file font = test_font("O000", 282766, -1);

    card_with(BXC_TRAIT(CRC_ZERO) | BXC_TRAIT(SIZE_ROUNDED), nullptr, 0);
    give_card(font);
    deliver((struct bxc_files){&font, 1});
    assert_int_equal(rig.commands[BXC_CMD_READ_FILE], 2);
    assert_all(BXC_STATE_UNCHANGED);
}

TEST(a_card_that_cannot_be_asked_is_unverified_and_may_keep_its_fonts)
{
    const uint64_t ways[] = {0, BXC_TRAIT(UNKNOWN_ERROR_8), BXC_TRAIT(IGNORES_UNKNOWN),
                             BXC_TRAIT(NO_FONT_NAMES)};

    for (size_t i = 0; i < BXC_COUNT(ways); i++) {
        card_with(BXC_TRAIT(NO_READ_BACK) | ways[i], nullptr, 0);
        deliver(files);
        assert_written_once();
        assert_all(BXC_STATE_UNVERIFIED);
        assert_contains(remarks(), "--keep-fonts");

        assert_ok(upload_with(files, (struct bxc_upload_options){.keep_fonts = true}),
                  &upload.task.error);
        assert_int_equal(bxc_upload_count(&upload, BXC_STATE_KEPT), 2);
        assert_int_equal(rig.commands[BXC_CMD_START_WRITE], 2);
    }
}

static void deny_files(const struct bxc_message *request, struct bxc_message *reply)
{
    if (request->command == BXC_CMD_FILE_INFO || request->command == BXC_CMD_READ_FILE)
        *reply = bxc_message_acknowledge(BXC_ERR_NO_FILE);
    if (request->command == BXC_CMD_FONT_DETAILS)
        reply->fonts.size = 0;
}

static void describe_other_files(const struct bxc_message *request, struct bxc_message *reply)
{
    if (request->command == BXC_CMD_READ_FILE)
        *reply = bxc_message_acknowledge(BXC_ERR_NO_COMMAND);
    if (request->command == BXC_CMD_FILE_INFO && reply->error == BXC_ERR_NONE)
        reply->file.size_bytes = 77;
}

TEST(a_confirmed_file_is_written_once_more_only_if_the_card_says_that_it_lacks_it)
{
    card_with(0, nullptr, 0);
    rig.rewrite = deny_files;
    deliver(files);
    assert_all(BXC_STATE_UNVERIFIED);
    assert_int_equal(rig.whole_writes[rig_slot(items[0].name)], 2);
    assert_contains(remarks(), "says that it has no such file");

    card_with(0, nullptr, 0);
    rig.rewrite = describe_other_files;
    deliver(files);
    assert_all(BXC_STATE_UNVERIFIED);
    assert_written_once();
    assert_contains(remarks(), "describes another file");
}

TEST(a_card_left_busy_by_a_killed_run_is_woken)
{
    card_with(BXC_TRAIT(BUSY_UNTIL_END), nullptr, 0);
    rig.cards[0].blanked = true;
    deliver(files);
    assert_written_once();
}

static void answer_from_7(struct rig *the_rig, const struct bxc_message *)
{
    struct bxc_buffer data = {};
    struct bxc_buffer line = {};
    struct bxc_message ack = bxc_message_acknowledge(BXC_ERR_NONE);

    bxc_message_encode(&ack, &data);

    struct bxc_frame frame = bxc_frame_request(BXC_ADDRESS_HOST, keep(&data));
    frame.source = 7;
    bxc_frame_encode(&frame, &line);
    bxc_line_received(&the_rig->line, keep(&line), the_rig->now_ms);
}

TEST(frames_that_were_heard_and_ignored_are_named)
{
    const char *expected[] = {"ignored 'ack' (A0 00), which does not answer 'params'",
                              "ignored an answer from address 7"};

    for (size_t i = 0; i < BXC_COUNT(expected); i++) {
        card_with(BXC_TRAIT(DEAD), nullptr, 0);
        rig.before_request = answer_from_7;
        rig.options.retries = 1;
        bxc_upload_clear(&upload);
        bxc_upload_init(&upload, files, &(struct bxc_panel){}, (struct bxc_upload_options){});
        rig_start(&rig, (struct bxc_task *[]){&upload.task}, 1);
        rig.talks[0].address = i == 0 ? BXC_ADDRESS_ANY : 1;
        assert_true(rig_run_for(&rig, 60000));
        assert_contains(upload.task.error.message, expected[i]);
    }
}

TEST(blocks_are_resent_before_the_card_drops_the_transfer)
{
    const struct bxc_file font = test_font("O000", 282766, -1);
    const uint32_t bauds[] = {0, 57600, 9600};

    for (uint64_t seed = 0; seed < 60; seed++) {
        card_with(BXC_TRAIT(TRANSFER_TIMEOUT), "lost-request=0.5%,lost-reply=0.5%", seed);
        rig.baud = rig.cards[0].settings.baud = bauds[seed % BXC_COUNT(bauds)];
        deliver((struct bxc_files){&font, 1});
        assert_in_range(rig.commands[BXC_CMD_START_WRITE], 1, rig.baud == 9600 ? 3 : 2);
    }
}

TEST(a_format_is_waited_for_and_never_repeated)
{
    const struct bxc_sequence_plan plan = {&(struct bxc_message){.command = BXC_CMD_FORMAT},
                                           .count = 1};
    struct bxc_sequence format;

    for (uint32_t lost = 0; lost < 2; lost++) {
        card_with(BXC_TRAIT(SLOW_ERASE), nullptr, 0);
        rig.lose_reply_to = lost;
        bxc_sequence_init(&format, &plan);
        rig_run(&rig, &format.task);
        assert_int_equal(rig.requests, 1);
        assert_int_equal(format.task.error.status, lost ? BXC_DEVICE_FAILED : BXC_OK);
        bxc_sequence_clear(&format);
    }
    assert_contains(format.task.error.message, "may have been carried out");
}

TEST(a_refused_dialect_gives_way_to_the_other_for_that_kind_of_file_alone)
{
    enum bxc_dialect dialect;

    card_with(BXC_TRAIT(SPEC_FONTS), nullptr, 0);
    deliver(files);
    assert_contains(remarks(), "only took E000 in the spec dialect ('font-dialect spec'");
    assert_int_equal(rig.whole_writes[rig_slot(items[O000].name)], 1);
    assert_int_equal(bxc_card_file(&rig.cards[0], items[O000].name).data[0], 4);
    assert_bytes(bxc_card_file(&rig.cards[0], items[3].name), items[3].bytes);
    deliver(files);
    assert_all(BXC_STATE_UNCHANGED);

    card_with(BXC_TRAIT(SPEC_PERIODS), nullptr, 0);
    deliver(files);
    assert_contains(remarks(), "'period-dialect spec'");
    assert_true(bxc_file_dialect(bxc_card_file(&rig.cards[0], items[3].name), &dialect) &&
                dialect == BXC_DIALECT_SPEC);
    assert_bytes(bxc_card_file(&rig.cards[0], items[0].name), items[0].bytes);

    card_with(BXC_TRAIT(SPEC_FONTS), nullptr, 0);
    assert_int_equal(upload_with(files, (struct bxc_upload_options){.fixed_fonts = true}),
                     BXC_DEVICE_FAILED);
    assert_contains(upload.task.error.message, "the other dialect");
    assert_true(bxc_card_lit(&rig.cards[0]));
}

static size_t odd_block_count;

static void count_odd_blocks(struct rig *, const struct bxc_message *request)
{
    if (request->command == BXC_CMD_START_WRITE)
        odd_block_count = 0;
    if (request->command == BXC_CMD_WRITE_BLOCK && !request->block.last)
        odd_block_count += request->block.bytes.size != rig.traffic[0].card.block_bytes;
}

TEST(a_card_that_dislikes_our_blocks_gets_the_sdks)
{
    const uint64_t cards[] = {BXC_TRAIT(SMALL_BUFFER), BXC_TRAIT(SMALL_BUFFER_FULL),
                              BXC_TRAIT(EVEN_BLOCKS)};

    for (size_t i = 0; i < BXC_COUNT(cards); i++) {
        card_with(cards[i], nullptr, 0);
        rig.before_request = count_odd_blocks;
        deliver((struct bxc_files){items, 2});
        assert_written_once();
        assert_int_equal(odd_block_count, 0);
        assert_contains(remarks(), "--block-size 400");

        card_with(cards[i], nullptr, 0);
        assert_ok(upload_with(files, (struct bxc_upload_options){.block_bytes = 256}),
                  &upload.task.error);
        assert_int_equal(rig.commands[BXC_CMD_START_WRITE], FILE_COUNT);
        assert_string_equal(remarks(), "");
    }
}

TEST(the_gap_that_a_deaf_card_needs_is_learnt_or_given)
{
    const struct bxc_file font = test_font("O000", 282766, -1);

    for (uint32_t gap_ms = 0; gap_ms <= 15; gap_ms += 15) {
        card_with(BXC_TRAIT(DEAF_AFTER_REPLY), nullptr, 0);
        rig.options.gap_ms = gap_ms;
        deliver((struct bxc_files){&font, 1});
        assert_int_equal(rig.traffic[0].card.gap_ms, gap_ms == 0 ? 20 : 0);
        assert_in_range(rig.requests, 290, gap_ms == 0 ? 305 : 298);
    }

    /* Losing a request now and then is not deafness. */
    card_with(0, "lost-request=3%", 1);
    deliver((struct bxc_files){&font, 1});
    assert_int_equal(rig.traffic[0].card.gap_ms, 0);
}

TEST(the_old_copy_is_deleted_only_if_that_makes_room)
{
    const struct bxc_file fonts[] = {test_font("O000", 12000, 0), test_font("O000", 15000, -1),
                                     test_font("O000", 21000, -1)};

    for (int needs_room = 0; needs_room < 2; needs_room++) {
        card_with(needs_room ? BXC_TRAIT(NEEDS_ROOM) : 0, nullptr, 0);
        rig.cards[0].settings.panel.flash_bytes = 20000;
        give_card(items[O000]);
        deliver((struct bxc_files){&fonts[0], 1});
        deliver((struct bxc_files){&fonts[1], 1});
        assert_int_equal(
            upload_with((struct bxc_files){&fonts[2], 1}, (struct bxc_upload_options){}),
            BXC_DEVICE_FAILED);
        assert_contains(upload.task.error.message, "memory is full");
        assert_true(holds(&fonts[1]) && rig.cards[0].flash.count == 1);
    }
}

TEST(a_telnet_server_is_named_before_any_file_is_started)
{
    card_with(BXC_TRAIT(TELNET), nullptr, 0);
    assert_int_equal(upload_with(files, (struct bxc_upload_options){}), BXC_DEVICE_FAILED);
    assert_contains(upload.task.error.message, "speaks telnet");
    assert_contains(upload.task.error.message, "raw");
    assert_int_equal(rig.commands[BXC_CMD_START_WRITE], 0);
}

/* ---- Cards that the simulator has no trait for */

static struct {
    char letter;
    uint8_t error;
    unsigned count;
} refusing;

/* Refuses the first blocks of some files in the SDK's dialect, which the card itself would take. */
static void refuse_first_block(const struct bxc_message *request, struct bxc_message *reply)
{
    const struct bxc_block *block = &request->block;

    if (request->command == BXC_CMD_WRITE_BLOCK && block->offset == 0 && refusing.count > 0 &&
        block->name.text[0] == refusing.letter && block->bytes.data[0] != 4) {
        *reply = bxc_message_acknowledge(refusing.error);
        refusing.count--;
    }
}

TEST(one_passing_refusal_does_not_change_the_dialect)
{
    card_with(0, nullptr, 0);
    refusing.letter = 'P';
    refusing.error = BXC_ERR_FILE_CRC;
    refusing.count = 1;
    rig.rewrite = refuse_first_block;
    deliver((struct bxc_files){&items[3], 1});
    assert_int_equal(refusing.count, 0);
    assert_bytes(bxc_card_file(&rig.cards[0], items[3].name), items[3].bytes);
}

TEST(a_font_that_is_refused_at_its_first_block_for_no_clear_reason_is_tried_in_both_dialects)
{
    for (int fixed = 0; fixed < 2; fixed++) {
        card_with(0, nullptr, 0);
        give_card(edited[0]);
        refusing.letter = 'E';
        refusing.error = BXC_ERR_DOWNLOAD;
        refusing.count = 100;
        rig.rewrite = refuse_first_block;
        assert_int_equal(upload_with(files, (struct bxc_upload_options){.fixed_fonts = fixed}),
                         fixed ? BXC_DEVICE_FAILED : BXC_OK);
        if (!fixed)
            assert_true(holds(&items[0]) && rig.traffic[0].card.block_bytes == 0);
    }
    assert_contains(upload.task.error.message, "--block-size; any old copy is gone");
}

static void echo_addresses(const struct bxc_message *request, struct bxc_message *reply)
{
    if (reply->command == BXC_CMD_WRITE_BLOCK && reply->error == BXC_ERR_NONE)
        reply->next_offset = request->block.offset;
    if (reply->command == BXC_CMD_READ_FILE)
        reply->block.offset += (uint32_t)reply->block.bytes.size;
}

TEST(addresses_in_answers_may_be_counted_from_the_other_end_of_the_block)
{
    card_with(0, nullptr, 0);
    rig.rewrite = echo_addresses;
    deliver(files);
    assert_written_once();
    deliver(files);
    assert_all(BXC_STATE_UNCHANGED);
    assert_backs_up();
}

static void lack_with_error_8(const struct bxc_message *, struct bxc_message *reply)
{
    if (reply->error == BXC_ERR_NO_FILE || reply->error == BXC_ERR_FILE_EXISTS)
        *reply = bxc_message_acknowledge(BXC_ERR_DOWNLOAD);
}

TEST(error_8_may_stand_for_no_such_file_or_for_one_in_the_way)
{
    card_with(BXC_TRAIT(NO_OVERWRITE), nullptr, 0);
    rig.rewrite = lack_with_error_8;
    deliver(files);
    assert_backs_up();
    deliver((struct bxc_files){edited, FILE_COUNT});
    assert_int_equal(rig.cards[0].flash.count, FILE_COUNT);
}

static void read_erased_flash(const struct bxc_message *request, struct bxc_message *reply)
{
    static uint8_t erased[BXC_6K_BUFFER_BYTES];

    memset(erased, 0xFF, sizeof erased);
    if (reply->command == BXC_CMD_READ_FILE && request->block.offset > 0)
        reply->block.bytes.data = erased;
}

TEST(a_file_whose_writing_broke_off_is_not_backed_up_as_sound)
{
    struct bxc_backup backup;

    card_with(0, nullptr, 0);
    give_card(items[0]);
    rig.rewrite = read_erased_flash;
    bxc_backup_init(&backup, check_backup);
    rig_run(&rig, &backup.task);
    assert_contains(backup.task.error.message, "damaged");
}

TEST(a_card_that_says_everything_twice_is_not_asked_for_ever)
{
    card_with(0, "doubled-reply=100%", 0);
    rig.doubles_together = true;
    deliver(files);
    assert_in_range(rig.requests, 1, 200);
}

TEST(a_lone_file_that_cannot_be_checked_is_followed_by_end_files)
{
    card_with(BXC_TRAIT(NO_READ_BACK), nullptr, 0);
    deliver((struct bxc_files){&items[2], 1});
    assert_int_equal(rig.commands[BXC_CMD_END_FILES], 1);
}

/* ---- Traits in pairs and triples */

static uint64_t draw_traits(struct bxc_random *random, const char **names)
{
    uint64_t traits = 0;

    *names = "";
    for (uint32_t count = 2 + bxc_random_below(random, 2); count > 0;) {
        uint32_t trait = bxc_random_below(random, BXC_TRAIT_COUNT);

        if (trait == BXC_TRAIT_DEAD || trait == BXC_TRAIT_TELNET || (traits >> trait & 1))
            continue; /* no upload gets past those two */
        traits |= UINT64_C(1) << trait;
        *names = formatted("%s %s", *names, bxc_word_name(bxc_trait_words, (int)trait));
        count--;
    }
    return traits;
}

/* Runs one card and checks what must always hold. Gives whether the upload succeeded. */
static bool try_card(const char *faults, uint64_t seed)
{
    struct bxc_random random = {~seed};
    const char *names;
    uint64_t traits = draw_traits(&random, &names);
    struct bxc_upload_options options = {.force = bxc_random_below(&random, 8) == 0,
                                         .prune = bxc_random_below(&random, 4) == 0};
    size_t first = options.prune ? 0 : bxc_random_below(&random, FILE_COUNT);
    struct bxc_files some = {items + first, options.prune || seed % 2 ? FILE_COUNT - first : 1};

    card_with(traits, faults, seed);
    rig.bus.faults.late_ms = 100 + bxc_random_below(&random, 5000);
    for (size_t i = 0; i < FILE_COUNT; i++) {
        uint32_t before = bxc_random_below(&random, 3);

        if (before > 0)
            give_card(before == 1 ? items[i] : edited[i]);
    }

    const char *place =
        formatted("%s, seed %d,%s", faults != nullptr ? faults : "no faults", (int)seed, names);
    bool succeeded = upload_with(some, options) == BXC_OK;
    for (size_t i = 0; i < some.count; i++) {
        const char *name = some.items[i].name.text;

        if ((succeeded || !bxc_state_needs_sending(upload.outcomes[i].state)) &&
            !holds(&some.items[i]))
            fail_msg("%s: %s is not on the card", place, name);
        if (faults == nullptr && rig.whole_writes[rig_slot(some.items[i].name)] > 2)
            fail_msg("%s: %s was written more than twice", place, name);
    }
    if (!bxc_card_lit(&rig.cards[0]) && (succeeded || !strstr(upload.task.error.message, "dark")))
        fail_msg("%s: the screen is dark, unannounced", place);
    if (faults != nullptr)
        return succeeded;
    if (!succeeded || upload_with(some, (struct bxc_upload_options){}) != BXC_OK)
        fail_msg("%s: %s", place, upload.task.error.message);
    if (!(traits & (BXC_TRAIT(NO_READ_BACK) | BXC_TRAIT(NO_READ))) &&
        rig.commands[BXC_CMD_START_WRITE] > 0)
        fail_msg("%s: the second run wrote", place);
    return true;
}

TEST(whatever_the_traits_and_faults_success_means_that_the_card_holds_the_bytes)
{
    const struct {
        const char *faults;
        int runs, least_successes;
    } weathers[] = {
        {nullptr, 4000, 4000},
        {"all=10%,restart=1%", 1500, 1470},
        {"all=40%", 500, 0},
        {"doubled-reply=40%,lost-request=20%", 1000, 900},
        {"late-reply=25%,lost-request=15%,lost-last-reply=30%", 1000, 500},
    };

    for (size_t i = 0; i < BXC_COUNT(weathers); i++) {
        int successes = 0;

        for (int run = 0; run < weathers[i].runs; run++)
            successes += try_card(weathers[i].faults, (uint64_t)run + 100000 * i);
        assert_in_range(successes, weathers[i].least_successes, weathers[i].runs);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_card_that_answers_oddly_gets_each_file_once_and_an_edit_is_still_found),
        cmocka_unit_test(a_useless_crc_costs_two_reads_of_a_large_font_at_most),
        cmocka_unit_test(a_card_that_cannot_be_asked_is_unverified_and_may_keep_its_fonts),
        cmocka_unit_test(
            a_confirmed_file_is_written_once_more_only_if_the_card_says_that_it_lacks_it),
        cmocka_unit_test(a_card_left_busy_by_a_killed_run_is_woken),
        cmocka_unit_test(frames_that_were_heard_and_ignored_are_named),
        cmocka_unit_test(blocks_are_resent_before_the_card_drops_the_transfer),
        cmocka_unit_test(a_format_is_waited_for_and_never_repeated),
        cmocka_unit_test(a_refused_dialect_gives_way_to_the_other_for_that_kind_of_file_alone),
        cmocka_unit_test(a_card_that_dislikes_our_blocks_gets_the_sdks),
        cmocka_unit_test(the_gap_that_a_deaf_card_needs_is_learnt_or_given),
        cmocka_unit_test(the_old_copy_is_deleted_only_if_that_makes_room),
        cmocka_unit_test(a_telnet_server_is_named_before_any_file_is_started),
        cmocka_unit_test(one_passing_refusal_does_not_change_the_dialect),
        cmocka_unit_test(
            a_font_that_is_refused_at_its_first_block_for_no_clear_reason_is_tried_in_both_dialects),
        cmocka_unit_test(addresses_in_answers_may_be_counted_from_the_other_end_of_the_block),
        cmocka_unit_test(error_8_may_stand_for_no_such_file_or_for_one_in_the_way),
        cmocka_unit_test(a_file_whose_writing_broke_off_is_not_backed_up_as_sound),
        cmocka_unit_test(a_card_that_says_everything_twice_is_not_asked_for_ever),
        cmocka_unit_test(a_lone_file_that_cannot_be_checked_is_followed_by_end_files),
        cmocka_unit_test(
            whatever_the_traits_and_faults_success_means_that_the_card_holds_the_bytes),
    };

    return cmocka_run_group_tests(tests, make_files, nullptr);
}
