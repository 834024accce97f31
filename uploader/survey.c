#include "uploader/survey.h"

void bxc_expect_file(struct bxc_expectations *expected, struct bxc_expected_file file)
{
    for (size_t i = 0; i < expected->file_count; i++) {
        if (bxc_name_equal(expected->files[i].name, file.name))
            return;
    }
    if (expected->file_count < BXC_EXPECTED_FILES)
        expected->files[expected->file_count++] = file;
}

static bool is_font(const struct bxc_expected_file *file)
{
    return bxc_name_kind(file->name) == BXC_FILE_FONT;
}

static void note_drift(struct bxc_expectations *expected, const struct bxc_card_profile *card)
{
    struct bxc_moment shown = card->status.clock.moment;

    expected->drift_s = 0;
    if (expected->clock != nullptr && bxc_date_valid(shown.date) && bxc_time_valid(shown.time))
        expected->drift_s = bxc_moment_seconds(shown) - bxc_moment_seconds(expected->clock());
}

/* The font list settles a font that it has by name. It may leave out older ones, and says nothing
 * of pictures, so the rest are looked up. */
static bool begin_lookup(struct bxc_survey *survey)
{
    const struct bxc_card_profile *card = survey->task.card;

    for (; survey->index < survey->expected->file_count; survey->index++) {
        struct bxc_expected_file *file = &survey->expected->files[survey->index];
        struct bxc_size cell = file->cell;

        file->presence = (uint8_t)(is_font(file) ? bxc_profile_font(card, file->name, &cell)
                                                 : BXC_PRESENCE_UNKNOWN);
        file->held_cell = file->presence == BXC_PRESENT ? cell : (struct bxc_size){};
        file->rival_cell = (struct bxc_size){};
        if (file->optional && file->presence == BXC_ABSENT)
            continue;
        if (file->presence != BXC_PRESENT || card->abilities[BXC_CAN_FONT_NAMES] != BXC_WORKS) {
            bxc_lookup_init(&survey->lookup, file->name, true, is_font(file));
            return true;
        }
    }
    return false;
}

static void finish_lookup(struct bxc_survey *survey)
{
    struct bxc_expected_file *file = &survey->expected->files[survey->index++];
    const struct bxc_lookup *lookup = &survey->lookup;
    bool read = *bxc_profile_read(survey->task.card, file->name) == BXC_WORKS;
    struct bxc_size widest = {};

    /* File information alone does not outweigh the list: it may be for programs only. */
    if (lookup->presence == BXC_PRESENT ||
        (lookup->presence == BXC_ABSENT && (read || file->presence != BXC_PRESENT)))
        file->presence = (uint8_t)lookup->presence;
    if (lookup->cell.width_px != 0 || file->presence != BXC_PRESENT)
        file->held_cell = lookup->cell;
    else if (bxc_profile_font(survey->task.card, file->name, &widest) == BXC_PRESENT &&
             widest.width_px > file->held_cell.width_px)
        file->rival_cell = widest;
}

/* Takes in what the step that has ended found, and gives the next one or null. */
static struct bxc_task *next_step(struct bxc_survey *survey)
{
    struct bxc_expectations *expected = survey->expected;

    if (survey->stage == BXC_SURVEY_COMPARING) {
        expected->has_other_version = survey->compare.likeness == BXC_DIFFERENT;
        return nullptr;
    }
    if (survey->stage == BXC_SURVEY_LOOKING_UP)
        finish_lookup(survey);
    else
        note_drift(expected, survey->task.card);
    survey->stage = begin_lookup(survey) ? BXC_SURVEY_LOOKING_UP : BXC_SURVEY_COMPARING;
    if (survey->stage == BXC_SURVEY_LOOKING_UP)
        return &survey->lookup.task;
    if (expected->exact == nullptr)
        return nullptr;
    bxc_compare_init(&survey->compare, expected->exact, (struct bxc_compare_options){});
    return &survey->compare.task;
}

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_survey *survey = (struct bxc_survey *)task;

    for (; survey->step != nullptr; survey->step = next_step(survey)) {
        if (bxc_task_ask(survey->step, request) == BXC_TASK_ASKS)
            return BXC_TASK_ASKS;
    }
    return BXC_TASK_ENDS;
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    return bxc_task_hear(((struct bxc_survey *)task)->step, reply);
}

void bxc_survey_init(struct bxc_survey *survey, struct bxc_expectations *expected)
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear};
    unsigned topics = BXC_TOPIC_STATUS;

    for (size_t i = 0; i < expected->file_count; i++)
        topics |= is_font(&expected->files[i]) ? BXC_TOPIC_FONTS : 0;
    *survey = (struct bxc_survey){
        .task.type = &type, .expected = expected, .step = &survey->inquiry.task};
    bxc_inquiry_init(&survey->inquiry, topics);
}
