/* The probes that show a test card, and those that put the card back as it was. */
#include "uploader/doctor/probes.h"

static const uint8_t test_card_id = BXC_TEST_CARD_ID;

bool bxc_shows_areas(const struct bxc_card_profile *card)
{
    return card->status.has_special_area || bxc_live_ids_any(&card->live_ids);
}

const char *bxc_doctor_obstacle(const struct bxc_doctor *doctor, enum bxc_doctor_phase phase)
{
    const struct bxc_card_profile *card = doctor->task.card;
    struct bxc_size size = card->panel.size;

    if (card->telnet)
        return _("a telnet server would spoil what is sent");
    if (phase != BXC_DOCTOR_SHOW)
        return nullptr;
    if (card->status.power == BXC_POWER_OFF ||
        (card->tells_brightness && card->status.brightness == 0))
        return _("the screen is off");
    if (bxc_shows_areas(card))
        return _("it would replace live areas, which cannot be put back");
    if (size.width_px != 0 &&
        (size.width_px < BXC_TEST_CARD_WIDTH_PX || size.height_px < BXC_TEST_CARD_HEIGHT_PX))
        return _("the panel is too small for it");
    return nullptr;
}

struct bxc_test_kit bxc_doctor_kit(const struct bxc_doctor *doctor)
{
    const struct bxc_scratch *font = &doctor->scratch[BXC_SCRATCH_FONT];
    const struct bxc_scratch *pictures = &doctor->scratch[BXC_SCRATCH_PICTURES];
    const struct bxc_choice *digits = doctor->seen[BXC_ASK_DIGITS];
    struct bxc_test_kit kit = {.font.name = {"E000"}};

    /* If the scratch font does not show, the later cards make do with the card's usual one. */
    if (font->written && (digits == nullptr || digits->advice == nullptr))
        kit.font = font->file;
    if (pictures->written)
        kit.pictures = pictures->file;
    return kit;
}

static struct bxc_task *begin_showing(struct bxc_doctor *doctor)
{
    bool moving = bxc_questions[doctor->question].moves;
    struct bxc_buffer list = {};

    if (doctor->round > 0 && !moving)
        return nullptr;

    struct bxc_area area = bxc_test_area(doctor->question, bxc_doctor_kit(doctor), &doctor->arena);
    if (moving && doctor->round == 0)
        area.x_px = 0;
    bxc_put_live_area(&list, &area);
    doctor->showing = true;
    return bxc_probe_ask(
        doctor, (struct bxc_message){BXC_CMD_LIVE,
                                     .live = {.process_mode = doctor->round == 0,
                                              .areas = bxc_arena_keep(&doctor->arena, &list)}});
}

static void finish_showing(struct bxc_doctor *doctor)
{
    doctor->shown = doctor->response;
}

const struct bxc_probe bxc_show_probes[] = {
    {N_("showing a test card"), begin_showing, finish_showing, .rounds = 2},
    {},
};

/* ---- Tidying up */

/* A card that has not accepted "begin files" may have missed only the answer, or may lack both. */
struct bxc_task *bxc_probe_light(struct bxc_doctor *doctor)
{
    const struct bxc_message end = {.command = BXC_CMD_END_FILES};

    if (!doctor->dark)
        return nullptr;
    return doctor->trials.begin.kind == BXC_ACCEPTED ? bxc_probe_ask(doctor, end)
                                                     : bxc_probe_try(doctor, end, nullptr);
}

void bxc_probe_lit(struct bxc_doctor *doctor)
{
    doctor->dark =
        doctor->trials.begin.kind == BXC_ACCEPTED && doctor->response.kind != BXC_ACCEPTED;
}

static struct bxc_task *begin_removing(struct bxc_doctor *doctor)
{
    if (!doctor->showing)
        return nullptr;
    return bxc_probe_ask(
        doctor, (struct bxc_message){
                    BXC_CMD_LIVE, .live = {.process_mode = 1, .deleted_ids = {&test_card_id, 1}}});
}

static void finish_removing(struct bxc_doctor *doctor)
{
    doctor->showing = doctor->response.kind != BXC_ACCEPTED && doctor->shown.kind != BXC_REFUSED;
}

static struct bxc_task *begin_deleting(struct bxc_doctor *doctor)
{
    const struct bxc_scratch *scratch = &doctor->scratch[doctor->round];

    if (!scratch->claimed || doctor->unreachable)
        return nullptr;
    bxc_profile_forget(doctor->task.card, BXC_TOPIC_STATUS | BXC_TOPIC_FONTS);
    return bxc_probe_ask(
        doctor,
        (struct bxc_message){BXC_CMD_DELETE, .names = bxc_bytes_of(scratch->file.name.text)});
}

static void finish_deleting(struct bxc_doctor *doctor)
{
    doctor->unreachable = doctor->response.kind == BXC_IGNORED; /* each try takes over a minute */
    doctor->scratch[doctor->round].claimed =
        doctor->response.kind != BXC_ACCEPTED && doctor->response.error != BXC_ERR_NO_FILE;
}

const struct bxc_probe bxc_tidy_probes[] = {
    {N_("lighting the screen"), bxc_probe_light, .finish = bxc_probe_lit},
    {N_("removing the test card"), begin_removing, .finish = finish_removing},
    {N_("deleting the scratch files"), begin_deleting, finish_deleting,
     .rounds = BXC_SCRATCH_COUNT},
    {},
};

void bxc_doctor_put_leftovers(struct bxc_buffer *out, const struct bxc_doctor *doctor)
{
    size_t count = 0;

    for (size_t i = 0; i < BXC_SCRATCH_COUNT; i++) {
        if (doctor->scratch[i].claimed)
            bxc_put_format(out, "%s %s",
                           count++ == 0 ? _("; scratch files may be left: run 'bxc ctl delete")
                                        : "",
                           doctor->scratch[i].file.name.text);
    }
    bxc_put_text(out, count > 0 ? "'" : "");
    if (doctor->showing)
        bxc_put_text(out, _("; the test card may still show: run 'bxc ctl clear'"));
    if (doctor->dark)
        bxc_put_text(out, _("; the screen may be dark until the next upload"));
}
