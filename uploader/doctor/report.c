/* The doctor's findings, a line each. */
#include "uploader/doctor/report.h"

#include "base/message.h"

enum { SECTOR_BYTES = 4096 };

struct bxc_info_style bxc_doctor_info_style(const struct bxc_doctor *doctor)
{
    const struct bxc_trials *trials = &doctor->trials;
    const struct bxc_scratch *files = doctor->scratch;
    bool described = files[BXC_SCRATCH_PROGRAM].described.kind == BXC_ACCEPTED;
    struct bxc_info_style style = {
        .programs_only = described && files[BXC_SCRATCH_FONT].described.kind > BXC_ACCEPTED,
        .late = trials->complete && ((described && !trials->described_early) ||
                                     (trials->listed_late && !trials->listed_early)),
    };

    for (const struct bxc_scratch *file = files; file < files + BXC_SCRATCH_COUNT; file++) {
        uint16_t crc = file->expected.crc;
        uint16_t swapped = (uint16_t)(crc << 8 | crc >> 8);
        uint32_t size = file->info.size_bytes;

        if (file->described.kind != BXC_ACCEPTED)
            continue;
        style.exact_sizes = size == file->expected.size_bytes;
        style.rounded_sizes = size > file->expected.size_bytes && size % SECTOR_BYTES == 0;
        if (crc == swapped)
            continue; /* it reads the same either way round */
        if (file->info.crc == crc || file->info.crc == swapped)
            style.crc = file->info.crc == crc ? BXC_INFO_PLAIN : BXC_INFO_SWAPPED;
        else
            style.crc = file->info.crc == 0 ? BXC_INFO_ZERO : BXC_INFO_ODD;
    }
    return style;
}

static void say(struct bxc_report *group, const char *key, const char *words)
{
    bxc_report_text(group, key, bxc_bytes_of(_(words)));
}

/* Says the buffer's text, or `otherwise` if it has none, and empties it. */
static void say_buffer(struct bxc_report *group, const char *key, struct bxc_buffer *text,
                       const char *otherwise)
{
    say(group, key, text->size > 0 ? bxc_buffer_text(text) : otherwise);
    bxc_buffer_clear(text);
}

static void say_response(struct bxc_report *group, const char *key, struct bxc_response response)
{
    static const char *const words[] = {N_("not tried"), N_("accepted"), nullptr,
                                        N_("not answered")};

    if (response.kind == BXC_REFUSED)
        bxc_report_format(group, key, "refused with error %u", response.error);
    else
        say(group, key, words[response.kind]);
}

static void report_status(struct bxc_report *group, const struct bxc_doctor *doctor)
{
    const struct bxc_card_profile *card = &doctor->found.card;
    const struct bxc_card_status *status = &card->status;
    struct bxc_buffer text = {};

    bxc_put_text(&text, status->power == BXC_POWER_OFF ? _("off") : _("on"));
    if (card->tells_brightness)
        bxc_put_message(&text, ", brightness %u of %d", status->brightness, BXC_MAX_BRIGHTNESS);
    say_buffer(group, "screen", &text, "");
    if (bxc_date_valid(status->clock.moment.date) && bxc_time_valid(status->clock.moment.time))
        bxc_put_moment(&text, status->clock.moment);
    say_buffer(group, "clock", &text, card->tells_clock ? N_("not set") : N_("not told"));
    for (size_t i = 0; i < doctor->listing.count; i++)
        bxc_put_format(&text, i > 0 ? ", %s" : "%s", doctor->listing.files[i].name.text);
    if (text.size == 0 && status->program_count > 0)
        bxc_put_format(&text, "%u", status->program_count);
    if (text.size > 0 && bxc_name_kind(status->playing) == BXC_FILE_PROGRAM)
        bxc_put_message(&text, "; playing %s", status->playing.text);
    say_buffer(group, "programs", &text, card->tells_programs ? N_("none") : N_("not told"));
}

static void report_card(struct bxc_report *group, const struct bxc_doctor *doctor)
{
    const struct bxc_examination *found = &doctor->found;
    const struct bxc_card_profile *card = &found->card;
    const struct bxc_panel *panel = &card->panel;
    struct bxc_buffer text = {};

    say(group, "model", panel->model != nullptr ? panel->model->name : N_("not known"));
    if (card->told & BXC_TOPIC_PANEL) {
        bxc_report_format(group, "size", "%ux%u", panel->size.width_px, panel->size.height_px);
        bxc_report_word(group, "colors", bxc_colors_words, (int)panel->colors);
        bxc_report_number(group, "address", found->own_address);
    }
    if (found->firmware_query.kind == BXC_ACCEPTED)
        bxc_put_format(&text, "%s %s %s", found->firmware.name, found->firmware.version,
                       found->firmware.date);
    say_buffer(group, "firmware", &text, N_("not told"));
    if (card->told & BXC_TOPIC_STATUS)
        report_status(group, doctor);
    for (size_t i = 0; i < BXC_MIN(card->font_count, BXC_PROFILE_FONTS); i++)
        bxc_put_format(&text, "%s%s %ux%u", i > 0 ? ", " : "", card->fonts[i].name.text,
                       card->fonts[i].cell.width_px, card->fonts[i].cell.height_px);
    say_buffer(group, "fonts", &text, card->told & BXC_TOPIC_FONTS ? N_("none") : N_("not told"));
}

static void report_abilities(struct bxc_report *group, const struct bxc_examination *found)
{
    const struct bxc_card_profile *card = &found->card;
    const char *font_list = card->told & BXC_TOPIC_FONTS ? N_("yes, without names") : N_("no");
    const char *status = found->short_status ? N_("yes, in a short form") : N_(N_("yes"));
    const char *params = found->short_params ? N_("yes, in a short form") : N_(N_("yes"));

    say(group, "status", card->told & BXC_TOPIC_STATUS ? status : N_("no"));
    say(group, "parameters", card->told & BXC_TOPIC_PANEL ? params : N_("no"));
    say(group, "font_list",
        card->abilities[BXC_CAN_FONT_NAMES] == BXC_WORKS ? N_("yes") : font_list);
    say(group, "file_information",
        card->abilities[BXC_CAN_INFO_PROGRAMS] == BXC_WORKS ? N_("yes") : N_("no"));
    say(group, "read_back",
        card->abilities[BXC_CAN_READ_PROGRAMS] == BXC_WORKS ? N_("yes") : N_("no"));
}

static void report_line(struct bxc_report *group, const struct bxc_examination *found,
                        const struct bxc_traffic *traffic)
{
    if (traffic->baud != 0)
        bxc_report_number(group, "baud", traffic->baud);
    if (found->quickest_ms == found->slowest_ms)
        bxc_report_format(group, "round_trip", "%u ms", BXC_MAX(found->slowest_ms, 1U));
    else
        bxc_report_format(group, "round_trip", "%u to %u ms", found->quickest_ms,
                          found->slowest_ms);
    bxc_report_format(group, "answers_from", "address 0x%04X", traffic->card.answers_from);
    if (traffic->card.gap_ms > 0)
        bxc_report_format(group, "gap", "needs %u ms after each answer", traffic->card.gap_ms);
    else
        say(group, "gap", N_("needs none"));
    bxc_report_format(group, "repeated", "%u of %u requests", traffic->retries, traffic->requests);
}

static void report_scratch(struct bxc_report *group, const char *key,
                           const struct bxc_scratch *scratch)
{
    enum bxc_dialect dialect;

    if (!scratch->written)
        bxc_report_format(group, key, "not written: %s",
                          scratch->trouble != nullptr ? scratch->trouble : _("not tried"));
    else if (bxc_file_dialect(scratch->file.bytes, &dialect))
        bxc_report_format(group, key, "%s accepted, in the %s dialect", scratch->file.name.text,
                          bxc_word_name(bxc_dialect_words, (int)dialect));
    else
        bxc_report_format(group, key, "%s accepted", scratch->file.name.text);
}

static const char *period_words(const struct bxc_trials *trials)
{
    if (!trials->period_tried)
        return N_("not checked: that takes a lit card with a clock and no programs");
    if (trials->played_outside)
        return N_("the program is named as playing outside its hours");
    return trials->played_inside ? N_("plays in its hours, and only then")
                                 : N_("the program did not play in its hours");
}

static void report_writing(struct bxc_report *group, const struct bxc_trials *trials,
                           const struct bxc_card_profile *card)
{
    const char *last = trials->ends_with_own_address ? _("its own address")
                       : trials->ends_with_all_ones  ? "FFFFFFFF"
                                                     : _("the next address");

    if (card->block_bytes != 0)
        bxc_report_format(group, "blocks", "%u bytes each", card->block_bytes);
    else
        bxc_report_format(group, "blocks", "any size, in frames of up to %u bytes",
                          card->proven_bytes);
    bxc_report_format(group, "last_block", "answered with %s",
                      card->gives_addresses ? last : _("a plain ACK"));
    bxc_report_format(group, "speed", "%u ms to start a file, %u ms to write 4 KiB",
                      trials->erase_ms, trials->font_ms);
    say(group, "overwriting",
        trials->rewrite_refusal == 0 ? N_("accepted") : N_("only once the old file is deleted"));
    say(group, "pause_in_a_file",
        trials->after_pause.kind == BXC_ACCEPTED ? N_("waited for")
                                                 : N_("the file must start again"));
}

static void report_trials(struct bxc_report *group, const struct bxc_doctor *doctor,
                          const struct bxc_card_profile *card)
{
    static const char *const keys[] = {N_("timed_program"), N_("font"), N_("picture_library")};
    static const char *const crcs[] = {N_("not told"), N_("as expected"), N_("high byte first"),
                                       N_("always 0"), N_("not the file's")};
    struct bxc_info_style style = bxc_doctor_info_style(doctor);
    struct bxc_buffer text = {};

    for (size_t i = 0; i < BXC_SCRATCH_COUNT; i++) {
        report_scratch(group, keys[i], &doctor->scratch[i]);
        if (doctor->scratch[i].read_back)
            bxc_put_format(&text, "%s %s", text.size > 0 ? "," : _("the same bytes for"),
                           doctor->scratch[i].file.name.text);
    }
    say(group, "play_period", period_words(&doctor->trials));
    say(group, "reported_crc", crcs[style.crc]);
    if (style.crc != BXC_INFO_UNSEEN)
        say(group, "reported_size",
            style.exact_sizes     ? N_("exact")
            : style.rounded_sizes ? N_("rounded up")
                                  : N_("not the file's"));
    say_buffer(group, "read_back", &text, N_("no"));
    if (doctor->trials.rewritten)
        report_writing(group, &doctor->trials, card);
    say_response(group, "begin_files", doctor->trials.begin);
    say_response(group, "clear", doctor->trials.clear);
    say_response(group, "unknown_commands", doctor->trials.unknown);
}

void bxc_doctor_report(struct bxc_report *report, const struct bxc_doctor *doctor,
                       const struct bxc_traffic *traffic)
{
    struct bxc_report *seen = nullptr;

    if (!doctor->found.complete)
        return;
    report_card(bxc_report_group(report, "card"), doctor);
    report_abilities(bxc_report_group(report, "abilities"), &doctor->found);
    report_line(bxc_report_group(report, "line"), &doctor->found, traffic);
    if (doctor->trials.complete)
        report_trials(bxc_report_group(report, "trials"), doctor, &traffic->card);
    for (size_t i = 0; i < BXC_QUESTION_COUNT; i++) {
        if (doctor->seen[i] == nullptr)
            continue;
        seen = seen != nullptr ? seen : bxc_report_group(report, "seen");
        bxc_report_text(seen, bxc_questions[i].key, bxc_bytes_of(doctor->seen[i]->key));
    }
}
