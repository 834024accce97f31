/* The stages of an upload that only ask: before the writes, and after them. */
#include "formats/font.h"
#include "uploader/upload_stages.h"

enum {
    MOST_CONFIRMED_WRITES = 2, /* of a file that the card confirms, and then says that it lacks */
    MOST_WRITES = 10,          /* of one whose confirmation keeps being lost */
};

static bool is_small(const struct bxc_upload_file *outcome)
{
    return outcome->file->bytes.size <= BXC_READ_BACK_BYTES;
}

static bool begin_inquiry(struct bxc_upload *upload, unsigned topics)
{
    bxc_inquiry_init(&upload->inquiry, topics);
    return bxc_upload_begin(upload, &upload->inquiry.task);
}

/* ---- What it is */

static bool next_identify(struct bxc_upload *upload)
{
    struct bxc_card_profile *card = upload->task.card;

    if (upload->index++ > 0)
        return false;
    if (upload->options.block_bytes != 0)
        card->block_bytes = upload->options.block_bytes;
    bxc_profile_forget(card, BXC_TOPIC_STATUS | BXC_TOPIC_FONTS); /* they change with time */
    return begin_inquiry(upload, BXC_TOPIC_PANEL);
}

static void finish_identify(struct bxc_upload *upload, struct bxc_task *step)
{
    const struct bxc_card_profile *card = upload->task.card;
    struct bxc_panel expected = upload->panel;

    if (step->error.status != BXC_OK || upload->options.force || upload->options.any_card)
        return;
    if (bxc_files_have(upload->files, BXC_FILE_CONFIG))
        expected.size = card->panel.size; /* the configuration is about to set it */
    if (card->telnet)                     /* before a file is started, and the old one erased */
        bxc_error_set(&step->error, BXC_DEVICE_FAILED, "%s", BXC_TELNET_ADVICE);
    else if (bxc_panel_check(&card->panel, &expected, &step->error) != BXC_OK)
        bxc_error_set(&step->error, BXC_DEVICE_FAILED, "%s (--force overrides this)",
                      step->error.message);
}

/* ---- What it holds. Programs are asked about first, since any card that can be asked knows them.
 */

static size_t compared_index(const struct bxc_upload *upload)
{
    return upload->files.count - 1 - upload->index;
}

/* A card may know a file command for programs alone, and answer it with "no such file" for the
 * rest. That is worth a question more, unless the card has just shown that it has none of our
 * programs. */
static bool doubts_absence(const struct bxc_upload *upload, size_t index)
{
    bool any_held = false;

    for (size_t i = index + 1; i < upload->files.count; i++)
        any_held |= upload->outcomes[i].held;
    return bxc_upload_kind(upload, index) != BXC_FILE_PROGRAM &&
           (any_held || !bxc_files_have(upload->files, BXC_FILE_PROGRAM));
}

static bool next_compare(struct bxc_upload *upload)
{
    const struct bxc_upload_options *options = &upload->options;
    size_t index = compared_index(upload);

    if (upload->index == upload->files.count || (options->force && !options->prune))
        return false;
    bxc_compare_init(&upload->compare, &upload->files.items[index],
                     (struct bxc_compare_options){
                         .read_all = options->read_all || is_small(&upload->outcomes[index]),
                         .doubts_absence = doubts_absence(upload, index),
                         .exact = options->look_only || options->prune,
                         .twins = bxc_upload_twins(upload, index),
                     });
    return bxc_upload_begin(upload, &upload->compare.task);
}

static void finish_compare(struct bxc_upload *upload, struct bxc_task *step)
{
    struct bxc_upload_file *outcome = &upload->outcomes[compared_index(upload)];
    const struct bxc_compare *compare = &upload->compare;
    enum bxc_likeness enough = compare->options.read_all ? BXC_SAME : BXC_SAME_OUTSIDE;

    upload->index++;
    if (step->error.status != BXC_OK)
        return;
    outcome->held = compare->likeness > BXC_MISSING || compare->held_bytes > 0;
    if (compare->held_bytes > 0 || compare->likeness == BXC_MISSING)
        outcome->old_bytes = compare->held_bytes;
    if (compare->likeness == BXC_MISSING) {
        outcome->state = BXC_STATE_MISSING;
    } else if (compare->likeness == BXC_DIFFERENT) {
        outcome->state = BXC_STATE_DIFFERENT;
    } else if (compare->likeness >= enough && !upload->options.force) {
        outcome->state = BXC_STATE_UNCHANGED;
        outcome->file = compare->file;
    }
}

/* Whether the card's font list has the file's name and size. */
static enum bxc_presence listed_font(const struct bxc_card_profile *card,
                                     const struct bxc_file *file)
{
    struct bxc_font font;
    struct bxc_error ignored;

    if (bxc_font_read(file->bytes, &font, &ignored) != BXC_OK)
        return BXC_PRESENCE_UNKNOWN;

    struct bxc_size cell = font.cell;
    enum bxc_presence presence = bxc_profile_font(card, file->name, &cell);
    return presence == BXC_PRESENT && !bxc_size_equal(cell, font.cell) ? BXC_ABSENT : presence;
}

/* A font that the card could not be asked about; or, by file information alone, one that it lacks.
 */
static bool may_be_kept(struct bxc_upload *upload, size_t index)
{
    enum bxc_file_state state = upload->outcomes[index].state;
    bool reads = *bxc_profile_read(upload->task.card, upload->files.items[index].name) == BXC_WORKS;

    return upload->options.keep_fonts && !upload->options.force &&
           bxc_upload_kind(upload, index) == BXC_FILE_FONT &&
           (state == BXC_STATE_UNKNOWN || (state == BXC_STATE_MISSING && !reads));
}

static bool next_keep_fonts(struct bxc_upload *upload)
{
    for (; upload->index < upload->files.count; upload->index++) {
        if (may_be_kept(upload, upload->index))
            return begin_inquiry(upload, BXC_TOPIC_FONTS);
    }
    return false;
}

static void finish_keep_fonts(struct bxc_upload *upload, struct bxc_task *step)
{
    struct bxc_upload_file *outcome = &upload->outcomes[upload->index++];

    if (listed_font(step->card, outcome->file) == BXC_PRESENT)
        outcome->state = BXC_STATE_KEPT;
}

/* ---- What it holds besides */

static size_t held_program_count(const struct bxc_upload *upload)
{
    size_t count = 0;

    for (size_t i = 0; i < upload->files.count; i++)
        count += upload->outcomes[i].held && upload->files.items[i].name.text[0] == 'P';
    return count;
}

/* Pruning deletes leftovers along with the rest. A card that holds none of our programs has no
 * parts of them that could be proved so; but `force` has not asked. */
static bool next_leftovers(struct bxc_upload *upload)
{
    const struct bxc_upload_options *options = &upload->options;
    size_t held_count = held_program_count(upload);

    bxc_leftovers_free(upload->leftovers);
    upload->leftovers = nullptr;
    if (upload->index++ > 0 || options->prune || options->expected == nullptr ||
        options->expected->owners == 0 || (held_count == 0 && !options->force))
        return false;
    upload->leftovers = bxc_leftovers_new(upload->files, held_count, options->expected->owners);
    if (upload->leftovers != nullptr)
        return bxc_upload_begin(upload, &upload->leftovers->task);
    (void)BXC_NO_MEMORY(&upload->failure);
    return false;
}

/* A search that broke off is no reason to withhold the files, and what it had proved stands. */
static void finish_leftovers(struct bxc_upload *upload, struct bxc_task *step)
{
    const struct bxc_leftovers *leftovers = upload->leftovers;

    step->error.status = BXC_OK;
    upload->stranger = leftovers->stranger;
    if (leftovers->count > 0)
        bxc_listing_init_names(&upload->surplus, leftovers->names, leftovers->count, &step->error);
}

static bool next_list(struct bxc_upload *upload)
{
    if (!upload->options.prune || upload->index++ > 0)
        return false;
    upload->wipes_programs = !bxc_profile_describes_programs(upload->task.card);
    if (upload->wipes_programs)
        return false;
    bxc_listing_init_programs(&upload->surplus, upload->files, held_program_count(upload));
    return bxc_upload_begin(upload, &upload->surplus.task);
}

/* ---- The second opinion on what was written */

static bool is_confirmed(const struct bxc_upload_file *outcome)
{
    return outcome->state == BXC_STATE_UNVERIFIED;
}

static bool next_verify(struct bxc_upload *upload)
{
    while (upload->index < upload->files.count && !upload->outcomes[upload->index].unproven)
        upload->index++;
    if (upload->index == upload->files.count)
        return false;
    if (upload->consulting)
        return begin_inquiry(upload, bxc_upload_kind(upload, upload->index) == BXC_FILE_FONT
                                         ? BXC_TOPIC_FONTS
                                         : BXC_TOPIC_STATUS);

    /* With no confirmation, a size and a CRC might be those of the card's old copy. */
    const struct bxc_upload_file *outcome = &upload->outcomes[upload->index];
    bool read_all =
        !is_confirmed(outcome) && (is_small(outcome) || outcome->state == BXC_STATE_UNKNOWN);
    bxc_compare_init(
        &upload->compare, outcome->file,
        (struct bxc_compare_options){.read_all = read_all, .doubts_absence = true, .exact = true});
    if (upload->unreachable && is_confirmed(outcome)) /* one wait for a silent card is enough */
        upload->compare.task.error.status = BXC_DEVICE_FAILED;
    return bxc_upload_begin(upload, &upload->compare.task);
}

/* What the card's font list or its status says of the file. Neither can show its bytes. */
static enum bxc_presence listed(const struct bxc_card_profile *card, const struct bxc_file *file)
{
    if (bxc_name_kind(file->name) == BXC_FILE_FONT)
        return listed_font(card, file);
    if (file->name.text[0] != 'P' || !(card->told & BXC_TOPIC_STATUS) || !card->tells_programs)
        return BXC_PRESENCE_UNKNOWN;
    if (bxc_name_equal(card->status.playing, file->name))
        return BXC_PRESENT;
    return card->status.program_count == 0 ? BXC_ABSENT : BXC_PRESENCE_UNKNOWN;
}

static void settle(struct bxc_upload *upload, enum bxc_file_state state, const char *doubt)
{
    struct bxc_upload_file *outcome = &upload->outcomes[upload->index];

    outcome->state = state;
    outcome->doubt = doubt;
    outcome->unproven = false;
}

/* The card confirmed the file, which is proof, but no question agrees. */
static void judge_confirmed(struct bxc_upload *upload)
{
    const struct bxc_upload_file *outcome = &upload->outcomes[upload->index];
    enum bxc_presence presence = listed(upload->task.card, outcome->file);
    bool lacks = upload->likeness == BXC_MISSING
                     ? presence != BXC_PRESENT
                     : upload->likeness == BXC_LIKENESS_UNKNOWN && presence == BXC_ABSENT;

    if (!upload->ended_files)
        upload->nudging = true; /* it may be waiting for that; and then it is asked again */
    else if (lacks && outcome->write_count < MOST_CONFIRMED_WRITES)
        settle(upload, BXC_STATE_MISSING, nullptr);
    else if (lacks || upload->likeness == BXC_MISSING)
        settle(upload, BXC_STATE_UNVERIFIED,
               _("the card confirms what it is sent, but then says that it has no such file"));
    else if (upload->likeness == BXC_DIFFERENT)
        settle(upload, BXC_STATE_UNVERIFIED,
               _("the card confirms what it is sent, but then describes another file"));
    else
        settle(upload, BXC_STATE_UNVERIFIED,
               _("the card cannot be checked, so the last block's answer is the only proof"));
}

static void judge_unconfirmed(struct bxc_upload *upload, struct bxc_task *step)
{
    const struct bxc_upload_file *outcome = &upload->outcomes[upload->index];

    if (!upload->ended_files && upload->likeness != BXC_LIKENESS_UNKNOWN)
        upload->nudging = true;
    else if (outcome->write_count < MOST_WRITES)
        settle(upload, outcome->state, nullptr);
    else
        bxc_error_set(&step->error, BXC_DEVICE_FAILED,
                      "%s: the card neither confirms the file nor shows that it has it",
                      outcome->file->name.text);
}

static void lose_contact(struct bxc_upload *upload, struct bxc_task *step)
{
    const struct bxc_upload_file *outcome = &upload->outcomes[upload->index];

    upload->unreachable = true;
    if (!is_confirmed(outcome)) {
        bxc_error_prefix(&step->error, "%s: verifying", outcome->file->name.text);
        return;
    }
    step->error.status = BXC_OK;
    settle(upload, BXC_STATE_UNVERIFIED,
           upload->stage == BXC_UPLOAD_VERIFY_CONFIG
               ? _("the card no longer answers here, as after a new address or rate")
               : _("the card confirmed what it was sent, and then stopped answering"));
}

static void finish_verify(struct bxc_upload *upload, struct bxc_task *step)
{
    const struct bxc_upload_file *outcome = &upload->outcomes[upload->index];
    const struct bxc_compare *compare = &upload->compare;
    bool consulted = upload->consulting;

    upload->consulting = false;
    if (step->error.status != BXC_OK) {
        lose_contact(upload, step);
    } else if (consulted) {
        judge_confirmed(upload);
    } else if (compare->likeness >= (compare->options.read_all ? BXC_SAME : BXC_SAME_OUTSIDE)) {
        settle(upload, BXC_STATE_WRITTEN, nullptr);
    } else {
        if (upload->only_edits) /* it has not gone as meant, so the old status will not do */
            bxc_profile_forget(step->card, BXC_TOPIC_STATUS);
        upload->likeness = compare->likeness;
        upload->consulting = is_confirmed(outcome);
        if (!upload->consulting)
            judge_unconfirmed(upload, step);
    }
}

/* ---- Whether it can be seen */

static bool next_survey(struct bxc_upload *upload)
{
    if (upload->options.expected == nullptr || upload->unreachable || upload->index++ > 0)
        return false;
    bxc_survey_init(&upload->survey, upload->options.expected);
    return bxc_upload_begin(upload, &upload->survey.task);
}

static void finish_survey(struct bxc_upload *upload, struct bxc_task *step)
{
    upload->surveyed = step->error.status == BXC_OK;
    step->error.status = BXC_OK; /* the files are there all the same */
}

const struct bxc_upload_stage_type bxc_identify_stage = {next_identify, finish_identify};
const struct bxc_upload_stage_type bxc_compare_stage = {next_compare, finish_compare};
const struct bxc_upload_stage_type bxc_keep_fonts_stage = {next_keep_fonts, finish_keep_fonts};
const struct bxc_upload_stage_type bxc_leftovers_stage = {next_leftovers, finish_leftovers};
const struct bxc_upload_stage_type bxc_list_stage = {next_list, nullptr};
const struct bxc_upload_stage_type bxc_verify_stage = {next_verify, finish_verify};
const struct bxc_upload_stage_type bxc_survey_stage = {next_survey, finish_survey};
