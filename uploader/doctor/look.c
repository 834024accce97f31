/* The probes that only read. */
#include "formats/program.h"
#include "formats/text.h"
#include "uploader/doctor/probes.h"

enum { PINGS = 6 }; /* enough for the line to learn that the card needs a gap */

static struct bxc_task *begin_ping(struct bxc_doctor *doctor)
{
    bxc_sequence_init_step(&doctor->command, (struct bxc_message){.command = BXC_CMD_PING}, false);
    return &doctor->command.task;
}

static void finish_ping(struct bxc_doctor *doctor)
{
    struct bxc_examination *found = &doctor->found;
    uint32_t took_ms = bxc_probe_took_ms(doctor);

    found->quickest_ms = doctor->round == 0 ? took_ms : BXC_MIN(found->quickest_ms, took_ms);
    found->slowest_ms = BXC_MAX(found->slowest_ms, took_ms);
}

static struct bxc_task *begin_inquiry(struct bxc_doctor *doctor)
{
    return bxc_probe_inquire(doctor, BXC_TOPIC_PANEL | BXC_TOPIC_STATUS | BXC_TOPIC_FONTS);
}

static struct bxc_task *begin_firmware(struct bxc_doctor *doctor)
{
    return bxc_probe_try(doctor, (struct bxc_message){.command = BXC_CMD_FIRMWARE}, nullptr);
}

static void finish_firmware(struct bxc_doctor *doctor)
{
    doctor->found.firmware_query = doctor->response;
}

static void watch_account(struct bxc_doctor *doctor, const struct bxc_message *reply)
{
    struct bxc_examination *found = &doctor->found;

    if (reply->error != BXC_ERR_NONE)
        return;
    if (reply->command == BXC_CMD_FIRMWARE)
        found->firmware = reply->firmware;
    if (reply->command == BXC_CMD_STATUS)
        found->short_status = !bxc_message_has(reply, &reply->status.has_special_area);
    if (reply->command == BXC_CMD_PARAMS) {
        found->own_address = reply->params.address;
        found->short_params = !bxc_message_has(reply, &reply->params.lattice);
    }
}

/* Information, then reading. "No such file" shows the command as well as a file would. */
static struct bxc_task *begin_file_query(struct bxc_doctor *doctor)
{
    const struct bxc_name name = {"P000"};
    struct bxc_card_profile *card = doctor->task.card;

    if (doctor->round == 0)
        return bxc_probe_try(doctor, (struct bxc_message){BXC_CMD_FILE_INFO, .file.name = name},
                             bxc_profile_info(card, name));
    return bxc_probe_try(doctor, (struct bxc_message){BXC_CMD_READ_FILE, .block.name = name},
                         bxc_profile_read(card, name));
}

static void finish_file_query(struct bxc_doctor *doctor)
{
    if (*doctor->command.support == BXC_UNTRIED) /* refused with an error of its own choosing */
        *doctor->command.support = BXC_LACKS;
}

/* ---- What its programs need */

static struct bxc_task *begin_listing(struct bxc_doctor *doctor)
{
    bxc_listing_clear(&doctor->listing);
    bxc_listing_init_programs(&doctor->listing, (struct bxc_files){}, 0);
    return &doctor->listing.task;
}

static struct bxc_task *begin_reading(struct bxc_doctor *doctor)
{
    if (doctor->round >= doctor->listing.count)
        return nullptr;
    bxc_download_clear(&doctor->download);
    bxc_download_init(&doctor->download, doctor->listing.files[doctor->round].name);
    return &doctor->download.task;
}

static void expect_files_of(struct bxc_expectations *expected, struct bxc_bytes bytes)
{
    struct bxc_name single_byte = {"E000"};
    struct bxc_name double_byte = {"O000"};
    struct bxc_text_item item;

    for (struct bxc_text_reader text = {.rest = bytes}; bxc_text_read(&text, &item);) {
        struct bxc_name used = item.code > UINT8_MAX ? double_byte : single_byte;

        if (item.kind == BXC_TEXT_FONT && item.file.text[0] != 'K')
            *(item.file.text[0] == 'O' ? &double_byte : &single_byte) = item.file;
        else if (item.kind == BXC_TEXT_PICTURE)
            bxc_expect_file(expected, (struct bxc_expected_file){.name = item.file});
        else if (item.kind == BXC_TEXT_CHARACTER || item.kind == BXC_TEXT_CLOCK)
            bxc_expect_file(expected,
                            (struct bxc_expected_file){.name = item.utf16 ? text.k_font : used});
    }
}

static void finish_reading(struct bxc_doctor *doctor)
{
    const struct bxc_card_profile *card = doctor->task.card;
    struct bxc_examination *found = &doctor->found;
    struct bxc_moment now = card->status.clock.moment;
    struct bxc_size panel = card->panel.size;
    struct bxc_program program;
    struct bxc_error ignored;

    if (doctor->download.task.error.status != BXC_OK ||
        bxc_program_read(bxc_buffer_bytes(&doctor->download.bytes), &doctor->arena, &program,
                         &ignored) != BXC_OK)
        return;
    found->read_count++;
    found->due_count += !bxc_date_valid(now.date) || bxc_program_plays_at(&program, now);
    for (size_t i = 0; i < program.area_count; i++) {
        const struct bxc_area *area = &program.areas[i];

        expect_files_of(&found->expected, area->text);
        if (panel.width_px != 0 && (area->x_px + area->size.width_px > panel.width_px ||
                                    area->y_px + area->size.height_px > panel.height_px))
            found->overhanging = program.name;
    }
}

static struct bxc_task *begin_survey(struct bxc_doctor *doctor)
{
    /* The status is asked again, since the clock is judged by the time when the survey has it. */
    bxc_profile_forget(doctor->task.card, BXC_TOPIC_STATUS);
    bxc_survey_init(&doctor->survey, &doctor->found.expected);
    return &doctor->survey.task;
}

static void finish_survey(struct bxc_doctor *doctor)
{
    struct bxc_expectations *expected = &doctor->found.expected;

    for (size_t i = 0; i < expected->file_count; i++) /* there is no source to ask for a size */
        expected->files[i].cell = expected->files[i].held_cell;
    doctor->found.complete = doctor->failure.status == BXC_OK;
}

const struct bxc_probe bxc_call_probes[] = {{N_("calling the card"), .begin = begin_ping}, {}};

const struct bxc_probe bxc_look_probes[] = {
    {N_("calling the card"), begin_ping, finish_ping, .rounds = PINGS},
    {N_("asking what it is"), begin_inquiry, .watch = watch_account},
    {N_("asking what it can do"), begin_firmware, finish_firmware, .watch = watch_account},
    {N_("asking what it can do"), begin_file_query, finish_file_query, .rounds = 2},
    {N_("looking for its programs"), .begin = begin_listing},
    {N_("reading its programs"), begin_reading, finish_reading, .rounds = UINT8_MAX},
    {N_("looking for what they use"), begin_survey, .finish = finish_survey},
    {},
};
