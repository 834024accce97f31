#include <string.h>

#include "formats/program.h"
#include "tests/simulator/rig.h"

#define P000 ((struct bxc_name){"P000"})
#define T000 ((struct bxc_name){"T000"})

static const char *send_block(struct rig *rig, struct bxc_bytes file, uint32_t offset, size_t size,
                              bool last)
{
    struct bxc_block block = {T000, offset, bxc_bytes_slice(file, offset, size), last, 0};

    return rig_ask_message(rig, (struct bxc_message){BXC_CMD_WRITE_BLOCK, .block = block});
}

static const char *start(struct rig *rig, bool overwrite, uint32_t size)
{
    return rig_ask_message(
        rig, (struct bxc_message){BXC_CMD_START_WRITE, .start = {overwrite, T000, size}});
}

TEST(the_documents_program_is_stored_and_read_back)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});
    struct bxc_bytes file = vendor_file("doc-example-9");
    const char *const info = "a1 0a 01 00 00 04 00 50 30 30 30";

    assert_string_equal(rig_ask(rig, info), "a0 01 06 00 00");
    assert_string_equal(rig_ask_vendor(rig, "doc-start-write"), RIG_ACK);
    assert_string_equal(rig_ask_vendor(rig, "doc-example-9"), "a1 06 00 00 00 47 00 00 00");
    assert_bytes(bxc_card_file(&rig->card, P000), file);
    assert_string_equal(rig_ask(rig, info), "a1 8a 00 00 00 0a 00 50 30 30 30 47 00 00 00 0f 18");
    assert_string_equal(rig_ask(rig, "a1 0b 01 00 00 08 00 50 30 30 30 45 00 00 00"),
                        "a1 8b 00 00 00 0b 00 01 50 30 30 30 45 00 00 00 0f 18");
    assert_string_equal(rig_log(rig), "stored P000, 71 bytes\n");
    assert_int_equal(rig->card.counts.flash_writes, 1);
    rig_close(rig);
}

TEST(the_sdks_recorded_upload_is_accepted)
{
    struct bxc_bytes upload = vendor_upload();
    struct rig *rig = rig_open((struct bxc_card_settings){.panel.model = bxc_model_of(0x51)});

    rig_send(rig, upload);
    assert_int_equal(rig->card.counts.requests, 12);
    assert_int_equal(rig->card.counts.refusals, 0);
    assert_int_equal(bxc_card_file(&rig->card, (struct bxc_name){"E000"}).size, 4110);
    assert_string_equal(rig_ask_vendor(rig, "sdk-fonts"), "a2 09 00 00 00 01 00 08 10");
    rig_close(rig);
}

TEST(blocks_must_come_in_order_and_add_up)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});
    struct bxc_bytes file = rig_file("T000", 48, 1);

    assert_string_equal(send_block(rig, file, 0, 16, false), "a1 06 08 00 00 00 00 00 00");
    assert_string_equal(start(rig, true, 48), RIG_ACK);
    assert_string_equal(send_block(rig, file, 0, 16, false), "a1 06 00 00 00 10 00 00 00");
    assert_string_equal(send_block(rig, file, 0, 16, false), "a1 06 10 00 00 10 00 00 00");
    assert_string_equal(send_block(rig, file, 32, 16, true), "a1 06 10 00 00 10 00 00 00");
    assert_string_equal(send_block(rig, file, 16, 16, true), "a1 06 08 00 00 10 00 00 00");
    assert_int_equal(bxc_card_file(&rig->card, T000).size, 0);
    assert_string_equal(send_block(rig, file, 16, 32, true), "a1 06 00 00 00 30 00 00 00");
    assert_string_equal(send_block(rig, file, 16, 32, true), "a1 06 08 00 00 00 00 00 00");
    assert_bytes(bxc_card_file(&rig->card, T000), file);

    assert_string_equal(start(rig, false, 48), "a0 01 0f 00 00");
    assert_string_equal(start(rig, true, 20), RIG_ACK);
    assert_string_equal(send_block(rig, file, 0, 21, false), "a1 06 08 00 00 00 00 00 00");
    rig_close(rig);
}

TEST(a_bad_file_is_refused_and_takes_the_old_one_with_it)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});
    struct bxc_buffer damaged = {};

    bxc_put_bytes(&damaged, rig_file("T000", 500, 2));
    damaged.data[300] ^= 4;
    assert_int_equal(rig_write(rig, "T000", rig_file("T000", 500, 1)), 0);
    assert_int_equal(rig_write(rig, "T000", keep(&damaged)), BXC_ERR_FILE_CRC);
    assert_int_equal(rig_write(rig, "T001", rig_file("T000", 50, 1)), BXC_ERR_FILE_NAME);
    assert_int_equal(rig_write(rig, "../x", rig_file("T000", 50, 1)), BXC_ERR_FILE_NAME);
    assert_int_equal(rig_write(rig, "C000", rig_file("C000", 50, 1)), BXC_ERR_FILE_TYPE);
    assert_int_not_equal(rig_write(rig, "T000", hex("04")), 0);
    assert_int_equal(rig->card.flash.count, 0);
    rig_close(rig);
}

TEST(flash_holds_exactly_its_size_and_a_replaced_file_makes_room)
{
    struct rig *rig = rig_open((struct bxc_card_settings){.panel.flash_bytes = 1000});

    assert_int_equal(rig_write(rig, "T000", rig_file("T000", 600, 1)), 0);
    assert_int_equal(rig_write(rig, "T001", rig_file("T001", 401, 1)), BXC_ERR_FULL);
    assert_int_equal(rig_write(rig, "T001", rig_file("T001", 400, 1)), 0);
    assert_int_equal(rig_write(rig, "T000", rig_file("T000", 600, 2)), 0);
    assert_string_equal(start(rig, true, UINT32_MAX), "a0 01 04 00 00");
    rig_close(rig);
}

static struct bxc_bytes program_with(size_t area_count, int number)
{
    struct bxc_area areas[11];
    struct bxc_program program = bxc_program_default();
    struct bxc_buffer out = {};

    for (size_t i = 0; i < area_count; i++)
        areas[i] = bxc_area_default();
    memcpy(program.name.text, formatted("P%03d", number), BXC_NAME_SIZE);
    program.areas = areas;
    program.area_count = area_count;
    bxc_program_write(&program, &out);
    return keep(&out);
}

TEST(the_models_limits_hold)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});

    assert_int_equal(rig_write(rig, "P000", program_with(11, 0)), BXC_ERR_FULL);
    for (int i = 0; i < 32; i++)
        assert_int_equal(rig_write(rig, formatted("P%03d", i), program_with(10, i)), 0);
    assert_int_equal(rig_write(rig, "P032", program_with(1, 32)), BXC_ERR_FULL);
    assert_int_equal(rig_write(rig, "P031", program_with(1, 31)), 0);
    assert_int_equal(rig_write(rig, "P000", vendor_file("doc-program-11.2")), 0);
    assert_contains(rig_log(rig), "warning: area 1 of P000, 64x64 at 192,0, does not fit");
    rig_close(rig);
}

TEST(a_read_fits_the_buffer_however_much_is_escaped)
{
    struct rig *rig = rig_open((struct bxc_card_settings){.panel.model = bxc_model_of(0x51)});
    struct bxc_buffer file = {};
    struct bxc_buffer copy = {};
    struct bxc_message reply = {};
    struct bxc_error error;

    bxc_file_begin(&file, BXC_TYPE_LIBRARY, T000);
    bxc_put_fill(&file, 0xA5, 2000);
    bxc_file_end(&file, 0);
    assert_ok(bxc_card_load(&rig->card, bxc_buffer_bytes(&file), &error), &error);
    do {
        uint64_t sent = rig->card.counts.sent_bytes;
        struct bxc_message read = {BXC_CMD_READ_FILE, .block = {T000, copy.size}};

        assert_ok(bxc_message_decode(hex(rig_ask_message(rig, read)), true, &reply, &error),
                  &error);
        assert_in_range(rig->card.counts.sent_bytes - sent, 40, 512);
        bxc_put_bytes(&copy, reply.block.bytes);
    } while (!reply.block.last);
    assert_bytes(keep(&copy), keep(&file));
    rig_close(rig);
}

TEST(deleting_takes_the_named_files_or_the_programs_or_everything)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});
    const char *const names[] = {"E000", "P000", "P001", "T000"};

    for (size_t i = 0; i < BXC_COUNT(names); i++)
        assert_int_equal(rig_write(rig, names[i], rig_file(names[i], 40, i)), 0);
    rig_log(rig);
    assert_string_equal(rig_ask_vendor(rig, "sdk-delete"), RIG_ACK);
    assert_string_equal(rig_log(rig), "deleted P001\ndeleted T000\n");
    assert_string_equal(rig_ask_vendor(rig, "sdk-delete-programs"), RIG_ACK);
    assert_string_equal(rig_log(rig), "deleted P000\n");
    assert_string_equal(rig_ask_vendor(rig, "sdk-delete"), "a0 01 06 00 00");
    assert_string_equal(rig_ask_vendor(rig, "sdk-format"), RIG_ACK);
    assert_int_equal(rig->card.flash.count, 0);
    assert_int_equal(rig->card.flash.used_bytes, 0);
    rig_close(rig);
}

TEST(a_restart_keeps_files_and_forgets_the_rest)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});
    struct bxc_bytes file = rig_file("T000", 48, 1);

    assert_int_equal(rig_write(rig, "P000", vendor_file("doc-example-9")), 0);
    rig_ask_vendor(rig, "doc-live");
    rig_ask_vendor(rig, "sdk-begin-files");
    start(rig, true, 48);
    send_block(rig, file, 0, 16, false);
    bxc_card_restart(&rig->card, 0);
    assert_true(bxc_card_lit(&rig->card));
    assert_null(rig->card.live[0]);
    assert_string_equal(send_block(rig, file, 16, 32, true), "a1 06 08 00 00 00 00 00 00");
    assert_bytes(bxc_card_file(&rig->card, P000), vendor_file("doc-example-9"));
    rig_close(rig);
}

TEST(the_config_file_takes_effect)
{
    struct rig *rig = rig_open((struct bxc_card_settings){.panel.size = {64, 16}});

    assert_int_equal(rig_write(rig, "C000", vendor_file("sdk-config")), 0);
    assert_string_equal(rig_ask_vendor(rig, "sdk-params"),
                        "a2 0a 00 00 00 02 01 63 02 80 00 20 00 02 01 01 05 04 00 06 10 00 01 "
                        "00 00 00 00 00 00 00");
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_documents_program_is_stored_and_read_back),
        cmocka_unit_test(the_sdks_recorded_upload_is_accepted),
        cmocka_unit_test(blocks_must_come_in_order_and_add_up),
        cmocka_unit_test(a_bad_file_is_refused_and_takes_the_old_one_with_it),
        cmocka_unit_test(flash_holds_exactly_its_size_and_a_replaced_file_makes_room),
        cmocka_unit_test(the_models_limits_hold),
        cmocka_unit_test(a_read_fits_the_buffer_however_much_is_escaped),
        cmocka_unit_test(deleting_takes_the_named_files_or_the_programs_or_everything),
        cmocka_unit_test(a_restart_keeps_files_and_forgets_the_rest),
        cmocka_unit_test(the_config_file_takes_effect),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
