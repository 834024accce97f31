/* The probes that write scratch files.
 *
 * The files are written with the screen lit. "Begin files" is tried afterwards, around one
 * question, so that the sign is dark only for a moment. */
#include "uploader/compare.h"
#include "uploader/doctor/probes.h"

enum {
    NAMES_TO_TRY = 5,
    PAUSE_MS = 2500,  /* C000's default has a card drop a transfer after 2 s of silence */
    SETTLE_MS = 1500, /* for a card to take up a new program */

    /* In the group of questions, and far from any code of the document's or the SDK's. */
    UNKNOWN_GROUP = 0xA2,
    UNKNOWN_CODE = 0x7E,
};

static struct bxc_scratch *scratch_of(struct bxc_doctor *doctor)
{
    return &doctor->scratch[doctor->probe->file];
}

/* Nobody can promise that an undocumented command only reads, so it counts as a trial. */
static struct bxc_task *begin_unknown(struct bxc_doctor *doctor)
{
    return bxc_probe_try(
        doctor, (struct bxc_message){BXC_CMD_UNKNOWN, .group = UNKNOWN_GROUP, .code = UNKNOWN_CODE},
        nullptr);
}

static void finish_unknown(struct bxc_doctor *doctor)
{
    doctor->trials.unknown = doctor->response;
}

/* Clearing removes live areas, which cannot be read back, so it is tried only if there are none.
 * The document does not say what it does to a program, so it comes before the writes and "end
 * files", which should start the programs again. */
static struct bxc_task *begin_clear(struct bxc_doctor *doctor)
{
    const struct bxc_card_profile *card = doctor->task.card;

    if (!(card->told & BXC_TOPIC_STATUS) || !card->tells_live_ids || bxc_shows_areas(card))
        return nullptr;
    return bxc_probe_try(doctor, (struct bxc_message){.command = BXC_CMD_CLEAR}, nullptr);
}

static void finish_clear(struct bxc_doctor *doctor)
{
    doctor->trials.clear = doctor->response;
}

static struct bxc_task *begin_status(struct bxc_doctor *doctor)
{
    return bxc_probe_inquire(doctor, BXC_TOPIC_STATUS);
}

/* ---- Finding an unused name
 *
 * Each name takes two rounds. The card is asked about it, and then made to start a file of that
 * name without leave to overwrite, which protects the files of a card that cannot be asked. */

static bool is_listed_font(const struct bxc_card_profile *card, struct bxc_name name)
{
    struct bxc_size cell = {};

    return card->abilities[BXC_CAN_FONT_NAMES] == BXC_WORKS &&
           bxc_profile_font(card, name, &cell) == BXC_PRESENT;
}

static struct bxc_file make_file(struct bxc_doctor *doctor, struct bxc_name name, bool plays_now)
{
    const struct bxc_card_profile *card = doctor->task.card;
    struct bxc_buffer bytes = {};

    if (doctor->probe->file == BXC_SCRATCH_PROGRAM)
        bxc_put_test_program(&bytes, name, card->status.clock.moment.time, plays_now);
    else if (doctor->probe->file == BXC_SCRATCH_FONT)
        bxc_put_test_font(&bytes, name);
    else
        bxc_put_test_pictures(&bytes, name, card->panel.colors);
    return (struct bxc_file){name, bxc_arena_keep(&doctor->arena, &bytes)};
}

static struct bxc_task *begin_claim(struct bxc_doctor *doctor)
{
    struct bxc_scratch *scratch = scratch_of(doctor);
    struct bxc_name name = {
        {"PET"[doctor->probe->file], '9', '8', (char)('7' - doctor->round / 2)}};

    if (scratch->claimed || scratch->trouble != nullptr || is_listed_font(doctor->task.card, name))
        return nullptr;
    if (doctor->round % 2 == 0) {
        bxc_lookup_init(&doctor->lookup, name, true, false);
        return &doctor->lookup.task;
    }
    if (doctor->name_taken)
        return nullptr;
    scratch->file = make_file(doctor, name, false);
    return bxc_probe_ask(
        doctor, (struct bxc_message){BXC_CMD_START_WRITE,
                                     .start = {false, name, (uint32_t)scratch->file.bytes.size}});
}

static void finish_claim(struct bxc_doctor *doctor)
{
    struct bxc_scratch *scratch = scratch_of(doctor);
    struct bxc_response response = doctor->response;

    if (doctor->round % 2 == 0) {
        doctor->name_taken = doctor->lookup.presence == BXC_PRESENT;
    } else if (response.kind == BXC_ACCEPTED && doctor->command.doubtful) {
        scratch->trouble = _("the line is too unsteady to be sure that a name is unused");
    } else if (response.kind == BXC_ACCEPTED) {
        scratch->claimed = true;
        doctor->trials.erase_ms = BXC_MAX(doctor->trials.erase_ms, bxc_probe_took_ms(doctor));
    } else if (response.kind == BXC_REFUSED && response.error != BXC_ERR_FILE_EXISTS) {
        scratch->trouble = bxc_card_error_text(response.error);
    }
}

/* ---- Writing */

static struct bxc_task *transfer(struct bxc_doctor *doctor, struct bxc_file file)
{
    struct bxc_scratch *scratch = scratch_of(doctor);
    struct bxc_transfer_options options = {.twins = &doctor->twins,
                                           .old_bytes =
                                               scratch->written ? (uint32_t)file.bytes.size : 0,
                                           .may_delete = true,
                                           .careful = true};

    scratch->file = file;
    bxc_transfer_init(&doctor->transfer, &scratch->file, doctor->task.card, options);
    return &doctor->transfer.task;
}

static struct bxc_task *begin_write(struct bxc_doctor *doctor)
{
    struct bxc_scratch *scratch = scratch_of(doctor);

    if (!scratch->claimed && scratch->trouble == nullptr)
        scratch->trouble = _("the names that were tried are all in use");
    return scratch->claimed ? transfer(doctor, scratch->file) : nullptr;
}

static void watch_write(struct bxc_doctor *doctor, const struct bxc_message *reply)
{
    const struct bxc_block *block = &doctor->request.block;
    struct bxc_trials *trials = &doctor->trials;

    if (doctor->request.command != BXC_CMD_WRITE_BLOCK)
        return;
    if (block->last && reply->error == BXC_ERR_NONE && !reply->bare) {
        trials->ends_with_own_address = reply->next_offset == block->offset;
        trials->ends_with_all_ones = reply->next_offset == UINT32_MAX;
    } else if (!block->last && doctor->task.card->block_bytes != 0 && trials->block_refusal == 0) {
        /* This is the answer that has made the transfer fall back to blocks of one size. */
        trials->block_refusal = reply->error;
        trials->first_block_refused = block->offset == 0;
    }
}

static void finish_write(struct bxc_doctor *doctor)
{
    const struct bxc_error *error = &doctor->transfer.task.error;
    struct bxc_scratch *scratch = scratch_of(doctor);

    scratch->written = error->status == BXC_OK;
    if (!scratch->written) {
        scratch->trouble = bxc_arena_format(&doctor->arena, "%s", error->message);
    } else if (doctor->transfer.file != &scratch->file) {
        scratch->file = *doctor->transfer.file;
        bxc_profile_learn_dialect(doctor->task.card, &scratch->file);
    }
    if (doctor->probe->file == BXC_SCRATCH_FONT && doctor->trials.font_ms == 0)
        doctor->trials.font_ms = (uint32_t)BXC_MAX(doctor->now_ms - doctor->begun_ms, 1);
}

/* The font again, over itself and with a silence after its first block. */
static struct bxc_task *begin_rewrite(struct bxc_doctor *doctor)
{
    return scratch_of(doctor)->written ? transfer(doctor, scratch_of(doctor)->file) : nullptr;
}

static void watch_rewrite(struct bxc_doctor *doctor, const struct bxc_message *reply)
{
    struct bxc_trials *trials = &doctor->trials;
    bool block = doctor->request.command == BXC_CMD_WRITE_BLOCK;

    if (doctor->request.command == BXC_CMD_START_WRITE && reply->error != BXC_ERR_NONE) {
        trials->rewrite_refusal = reply->error;
    } else if (block && !doctor->paused) {
        doctor->paused = true;
        doctor->pause_ms = PAUSE_MS;
    } else if (block && trials->after_pause.kind == BXC_NOT_ASKED) {
        trials->after_pause = doctor->response;
    }
}

static void finish_rewrite(struct bxc_doctor *doctor)
{
    finish_write(doctor);
    doctor->trials.rewritten = scratch_of(doctor)->written;
}

/* ---- "Begin files" and "end files" */

static struct bxc_task *begin_blanking(struct bxc_doctor *doctor)
{
    doctor->dark = true; /* unless the card says otherwise */
    return bxc_probe_try(doctor, (struct bxc_message){.command = BXC_CMD_BEGIN_FILES}, nullptr);
}

/* As soon as it is heard, since tidying up after Ctrl-C goes by it. */
static void watch_blanking(struct bxc_doctor *doctor, const struct bxc_message *)
{
    doctor->trials.begin = doctor->response;
}

static void finish_blanking(struct bxc_doctor *doctor)
{
    doctor->trials.begin = doctor->response;
}

static struct bxc_task *begin_asking_in_the_dark(struct bxc_doctor *doctor)
{
    if (doctor->trials.begin.kind != BXC_ACCEPTED)
        return nullptr;
    return bxc_probe_try(doctor, (struct bxc_message){.command = BXC_CMD_STATUS}, nullptr);
}

static void finish_asking_in_the_dark(struct bxc_doctor *doctor)
{
    doctor->trials.busy_until_end = doctor->response.error == BXC_ERR_BUSY;
}

/* For a card that shows new files only after it. */
static struct bxc_task *begin_ending_again(struct bxc_doctor *doctor)
{
    if (doctor->trials.begin.kind != BXC_ACCEPTED)
        return nullptr;
    return bxc_probe_ask(doctor, (struct bxc_message){.command = BXC_CMD_END_FILES});
}

/* ---- What it says of the files */

static struct bxc_task *begin_info(struct bxc_doctor *doctor)
{
    const struct bxc_scratch *scratch = &doctor->scratch[doctor->round];

    if (!scratch->written || doctor->task.card->abilities[BXC_CAN_INFO_PROGRAMS] != BXC_WORKS)
        return nullptr;
    return bxc_probe_try(
        doctor, (struct bxc_message){BXC_CMD_FILE_INFO, .file.name = scratch->file.name}, nullptr);
}

static void watch_info(struct bxc_doctor *doctor, const struct bxc_message *reply)
{
    struct bxc_scratch *scratch = &doctor->scratch[doctor->round];

    scratch->described = doctor->response;
    scratch->info = reply->file;
    scratch->expected = (struct bxc_file_info){.size_bytes = (uint32_t)scratch->file.bytes.size,
                                               .crc = bxc_file_crc(scratch->file.bytes)};
    if (bxc_info_says_missing(reply))
        scratch->described = (struct bxc_response){BXC_REFUSED, BXC_ERR_NO_FILE};
}

static struct bxc_task *begin_font_list(struct bxc_doctor *doctor)
{
    return bxc_probe_inquire(doctor, BXC_TOPIC_FONTS);
}

static void finish_font_list(struct bxc_doctor *doctor)
{
    struct bxc_trials *trials = &doctor->trials;
    bool listed = doctor->task.card->font_count > doctor->found.card.font_count;

    if (trials->begin.kind != BXC_NOT_ASKED) {
        trials->listed_late = listed;
        return;
    }
    trials->listed_early = listed;
    trials->described_early = doctor->scratch[BXC_SCRATCH_PROGRAM].described.kind == BXC_ACCEPTED;
}

static struct bxc_task *begin_read_back(struct bxc_doctor *doctor)
{
    const struct bxc_scratch *scratch = &doctor->scratch[doctor->round];

    if (!scratch->written || *bxc_profile_read(doctor->task.card, scratch->file.name) == BXC_LACKS)
        return nullptr;
    bxc_download_clear(&doctor->download);
    bxc_download_init(&doctor->download, scratch->file.name);
    return &doctor->download.task;
}

/* The download mends a file's end, so its form is taken from the last block as it comes. */
static void watch_read_back(struct bxc_doctor *doctor, const struct bxc_message *reply)
{
    struct bxc_bytes file = doctor->scratch[doctor->round].file.bytes;
    struct bxc_bytes rest = bxc_bytes_from(file, reply->block.offset);

    if (reply->error != BXC_ERR_NONE || !reply->block.last || rest.size < BXC_FILE_CRC_SIZE)
        return;

    bool has_crc = bxc_bytes_start_with(reply->block.bytes, rest);
    doctor->trials.read_without_crc |= !has_crc;
    doctor->trials.read_padded |=
        reply->block.bytes.size > rest.size - (has_crc ? 0 : BXC_FILE_CRC_SIZE);
}

static void finish_read_back(struct bxc_doctor *doctor)
{
    struct bxc_scratch *scratch = &doctor->scratch[doctor->round];

    scratch->read_back =
        doctor->download.task.error.status == BXC_OK &&
        bxc_bytes_equal(bxc_buffer_bytes(&doctor->download.bytes), scratch->file.bytes);
}

/* ---- The play period
 *
 * The scratch program's hours at first leave out the present, so it should not play. A status can
 * show the opposite only if no other program takes turns with it. */

static bool plays_scratch(const struct bxc_doctor *doctor)
{
    const struct bxc_card_profile *card = doctor->task.card;

    return (card->told & BXC_TOPIC_STATUS) &&
           bxc_name_equal(card->status.playing, doctor->scratch[BXC_SCRATCH_PROGRAM].file.name);
}

static struct bxc_task *begin_due_program(struct bxc_doctor *doctor)
{
    const struct bxc_card_profile *before = &doctor->found.card;
    struct bxc_scratch *scratch = scratch_of(doctor);

    if (!scratch->written || !before->tells_programs || before->status.program_count > 0 ||
        before->status.power == BXC_POWER_OFF || !bxc_date_valid(before->status.clock.moment.date))
        return nullptr;
    doctor->trials.played_outside = plays_scratch(doctor);
    return transfer(doctor, make_file(doctor, scratch->file.name, true));
}

static void finish_due_program(struct bxc_doctor *doctor)
{
    finish_write(doctor);
    doctor->trials.period_tried = scratch_of(doctor)->written;
}

static struct bxc_task *begin_settling(struct bxc_doctor *doctor)
{
    doctor->pause_ms = doctor->trials.period_tried ? SETTLE_MS : 0;
    return nullptr;
}

static void finish_trials(struct bxc_doctor *doctor)
{
    doctor->trials.played_inside = plays_scratch(doctor);
    doctor->trials.complete = doctor->failure.status == BXC_OK;
}

/* clang-format off */
#define WRITE(activity, id) \
    {activity, begin_claim, finish_claim, .rounds = 2 * NAMES_TO_TRY, .file = (id), \
     .outlasts_cancel = true}, \
    {activity, begin_write, finish_write, watch_write, .file = (id)}
/* clang-format on */

const struct bxc_probe bxc_try_probes[] = {
    {N_("trying commands"), begin_unknown, .finish = finish_unknown},
    {N_("trying commands"), .begin = begin_status},
    {N_("trying commands"), begin_clear, .finish = finish_clear},
    WRITE(N_("writing a scratch program"), BXC_SCRATCH_PROGRAM),
    WRITE(N_("writing a scratch font"), BXC_SCRATCH_FONT),
    WRITE(N_("writing a scratch picture"), BXC_SCRATCH_PICTURES),
    {N_("asking about the files"), begin_info, .watch = watch_info},
    {N_("asking about the files"), begin_font_list, .finish = finish_font_list},
    {N_("blanking the screen for a moment"), begin_blanking, finish_blanking,
     .watch = watch_blanking},
    {N_("blanking the screen for a moment"), begin_asking_in_the_dark, finish_asking_in_the_dark,
     .expects_busy = true},
    {N_("lighting the screen"), bxc_probe_light, .finish = bxc_probe_lit},
    {N_("asking about the files"), begin_info, .watch = watch_info, .rounds = BXC_SCRATCH_COUNT},
    {N_("asking about the files"), begin_font_list, .finish = finish_font_list},
    {N_("reading them back"), begin_read_back, finish_read_back, watch_read_back,
     .rounds = BXC_SCRATCH_COUNT},
    {N_("pausing in the middle of a file"), begin_rewrite, finish_rewrite, watch_rewrite,
     .file = BXC_SCRATCH_FONT},
    {N_("trying a play period"), .begin = begin_status},
    {N_("trying a play period"), begin_due_program, finish_due_program,
     .file = BXC_SCRATCH_PROGRAM},
    {N_("trying a play period"), .begin = begin_ending_again},
    {N_("trying a play period"), .begin = begin_settling},
    {N_("trying a play period"), begin_status, .finish = finish_trials},
    {},
};
