/* What follows from the doctor's findings: problems, traits, and what to put in a source. */
#include "base/message.h"
#include "uploader/doctor/probes.h"
#include "uploader/doctor/report.h"
#include "uploader/notices.h"

enum { SLOW_ERASE_MS = 2000 };

BXC_PRINTF(3) static void tell(struct bxc_report *list, const char *kind, const char *format, ...)
{
    struct bxc_report *item = bxc_report_group(list, nullptr);
    struct bxc_buffer message = {};
    va_list args;

    va_start(args, format);
    bxc_put_vmessage(&message, format, args);
    va_end(args);
    bxc_report_text(item, "kind", bxc_bytes_of(kind));
    bxc_report_text(item, "message", bxc_buffer_bytes(&message));
    bxc_buffer_clear(&message);
}

static void tell_notice(void *list, enum bxc_notice_kind kind, const char *message)
{
    tell(list, bxc_word_name(bxc_notice_words, (int)kind), "%s", message);
}

static void list_problems(struct bxc_report *list, const struct bxc_doctor *doctor)
{
    const struct bxc_examination *found = &doctor->found;
    const struct bxc_card_profile *card = &found->card;

    if (card->telnet)
        tell(list, "telnet", "%s", BXC_TELNET_ADVICE);
    bxc_notices_of_survey(&found->expected, card, (struct bxc_notice_sink){tell_notice, list});
    if ((card->told & BXC_TOPIC_FONTS) && card->font_count == 0)
        tell(list, "no-fonts",
             "the card has no fonts, so only text in a 'typeface' will show; for the rest, give "
             "each "
             "font in the source a 'from', as 'bxc init' does, and upload it");
    if (card->tells_programs && card->status.program_count == 0 && doctor->listing.count == 0)
        tell(list, "no-programs",
             "the card has no programs, so only live areas will show; 'bxc upload' sends some");
    if (found->read_count >= BXC_MAX(card->status.program_count, 1U) && found->due_count == 0)
        tell(list, "nothing-due",
             "no program is scheduled for now, by the card's clock; add one with no 'dates', "
             "'days' or 'hours'");
    if (found->overhanging.text[0] != '\0')
        tell(list, "off-screen",
             "%s has an area that goes beyond the panel; correct the source's size, or the card's "
             "with a 'config' block",
             found->overhanging.text);
    if (bxc_shows_areas(card))
        tell(list, "live-areas",
             "the card shows live areas, which may cover its programs; if no feed is meant to be "
             "running, 'bxc ctl clear' removes them");
}

static void list_advice(struct bxc_report *list, const struct bxc_doctor *doctor)
{
    const struct bxc_trials *trials = &doctor->trials;

    if (doctor->found.read_count < doctor->found.card.status.program_count)
        tell(list, "not-read",
             "not all of the card's programs could be read, so it may lack fonts or pictures that "
             "they use; 'bxc verify' checks those of a source");
    for (size_t i = 0; trials->complete && i < BXC_SCRATCH_COUNT; i++) {
        if (doctor->scratch[i].trouble != nullptr)
            tell(list, "not-written",
                 "a scratch file was not written (%s), so an upload may fail too; 'bxc ctl files' "
                 "shows what the card holds",
                 doctor->scratch[i].trouble);
    }
    if (trials->complete && trials->period_tried &&
        (trials->played_outside || !trials->played_inside))
        tell(list, "play-period",
             "the card took a program's hours, and its status does not follow them; if the sign "
             "does not either, try the other 'period-dialect'");
    for (size_t i = 0; i < BXC_QUESTION_COUNT; i++) {
        if (doctor->seen[i] != nullptr && doctor->seen[i]->advice != nullptr)
            tell(list, bxc_questions[i].key, "%s", _(doctor->seen[i]->advice));
    }
}

/* ---- Traits, by the names that `bxc sim --trait` takes */

struct trait {
    const char *name;
    bool shown;
    const char *note;
};

static void add_traits(struct bxc_report *report, const struct trait *traits, size_t count)
{
    for (const struct trait *trait = traits; trait < traits + count; trait++) {
        if (!trait->shown)
            continue;
        bxc_report_text(bxc_report_find(report, "traits"), nullptr, bxc_bytes_of(trait->name));
        bxc_report_text(bxc_report_find(report, "trait_notes"), nullptr, bxc_bytes_of(trait->note));
    }
}

static void add_traits_seen_by_reading(struct bxc_report *report,
                                       const struct bxc_examination *found,
                                       const struct bxc_card_profile *card)
{
    bool describes = card->abilities[BXC_CAN_INFO_PROGRAMS] == BXC_WORKS;
    bool reads = card->abilities[BXC_CAN_READ_PROGRAMS] == BXC_WORKS;
    const struct trait traits[] = {
        {"no-read-back", !describes && !reads, _("cannot be asked about files, or backed up")},
        {"no-read", describes && !reads, _("cannot read files back, or be backed up")},
        {"no-params", !(card->told & BXC_TOPIC_PANEL), _("does not tell its model or size")},
        {"no-font-names", card->abilities[BXC_CAN_FONT_NAMES] != BXC_WORKS,
         _("does not name its fonts")},
        {"short-status", found->short_status, _("has no special area in its status")},
        {"short-params", found->short_params, _("ends its parameters early")},
        {"from-8000", card->answers_from == BXC_ADDRESS_HOST && found->address != BXC_ADDRESS_HOST,
         _("answers from address 8000")},
        {"deaf-after-reply", card->gap_ms > 0, _("is deaf for a moment after it answers")},
    };

    add_traits(report, traits, BXC_COUNT(traits));
}

static void add_traits_seen_by_writing(struct bxc_report *report, const struct bxc_doctor *doctor,
                                       const struct bxc_card_profile *card)
{
    const struct bxc_trials *trials = &doctor->trials;
    const struct bxc_choice *moving = doctor->seen[BXC_ASK_MOVING];
    struct bxc_info_style info = bxc_doctor_info_style(doctor);
    bool rewritten = trials->rewritten; /* so the font has gone in twice, and shown its blocks */
    uint8_t refusal = rewritten ? trials->block_refusal : BXC_ERR_NONE;
    bool first = trials->first_block_refused;
    const struct trait traits[] = {
        {"unknown-error-8", trials->unknown.error == BXC_ERR_DOWNLOAD,
         _("refuses what it lacks with error 8")},
        {"ignores-unknown", trials->unknown.kind == BXC_IGNORED,
         _("does not answer what it lacks")},
        {"no-clear", trials->clear.kind > BXC_ACCEPTED, _("lacks the command to clear the screen")},
        {"refuses-begin", trials->begin.kind == BXC_REFUSED, _("refuses 'begin files'")},
        {"ignores-begin", trials->begin.kind == BXC_IGNORED, _("does not answer 'begin files'")},
        {"crc-zero", info.crc == BXC_INFO_ZERO, _("gives 0 as each file's CRC")},
        {"crc-swapped", info.crc == BXC_INFO_SWAPPED, _("gives CRCs high byte first")},
        {"size-rounded", info.rounded_sizes, _("rounds files' sizes up")},
        {"info-programs-only", info.programs_only, _("describes programs, and no other files")},
        {"late-files", info.late, _("admits to new files only after 'end files'")},
        {"busy-until-end", trials->busy_until_end, _("is busy until 'end files'")},
        {"padded-read", trials->read_padded, _("pads a file that is read back")},
        {"read-without-crc", trials->read_without_crc, _("reads files back without their CRC")},
        {"plain-ack", rewritten && !card->gives_addresses, _("answers blocks with a plain ACK")},
        {"own-address", trials->ends_with_own_address,
         _("answers a last block with its own address")},
        {"all-ones-address", trials->ends_with_all_ones, _("answers a last block with FFFFFFFF")},
        {"transfer-timeout", trials->after_pause.kind == BXC_REFUSED,
         _("drops a file after 2 s of silence")},
        {"slow-erase", trials->erase_ms > SLOW_ERASE_MS + doctor->found.slowest_ms,
         _("takes seconds to start a file")},
        {"spec-fonts", card->fonts_in.known, _("takes fonts only as the document has them")},
        {"spec-periods", card->periods_in.known, _("takes hours only as the document has them")},
        {"small-buffer", first && refusal == BXC_ERR_DOWNLOAD, _("refuses large blocks")},
        {"small-buffer-full", first && refusal == BXC_ERR_FULL, _("says 'full' to large blocks")},
        {"even-blocks", !first && refusal != BXC_ERR_NONE, _("wants blocks of one size")},
        {"needs-room", rewritten && trials->rewrite_refusal == BXC_ERR_FULL,
         _("needs room for a file's old and new copies")},
        {"no-overwrite", trials->rewrite_refusal == BXC_ERR_FILE_EXISTS,
         _("will not write over a file")},
        {"sticky-areas", moving != nullptr && moving->advice != nullptr,
         _("moves a live area only when it is set up anew")},
    };

    add_traits(report, traits, BXC_COUNT(traits));
}

static void list_untested(struct bxc_report *list, const struct bxc_doctor *doctor)
{
    if (doctor->trials.clear.kind == BXC_NOT_ASKED)
        tell(list, "no-clear", "trying it would remove the card's live areas");
    if (doctor->trials.rewrite_refusal != BXC_ERR_FULL)
        tell(list, "needs-room", "it shows only on a card that is nearly full");
    if (doctor->seen[BXC_ASK_MOVING] == nullptr)
        tell(list, "sticky-areas", "it takes a person who can see the test card");
}

/* ---- What to use */

static void put_dialect(struct bxc_buffer *out, const char *keyword, const struct bxc_scratch *file,
                        bool doubtful)
{
    enum bxc_dialect dialect;

    /* Stating a dialect keeps uploads from trying the other, so only a proven one is stated. */
    if (file->written && !doubtful && bxc_file_dialect(file->file.bytes, &dialect))
        bxc_put_format(out, "  %s %s\n", keyword, bxc_word_name(bxc_dialect_words, (int)dialect));
}

static void put_sign_block(struct bxc_buffer *out, const struct bxc_doctor *doctor)
{
    const struct bxc_panel *panel = &doctor->found.card.panel;
    const struct bxc_trials *trials = &doctor->trials;
    const struct bxc_choice *const *seen = doctor->seen;
    bool colors_seen = seen[BXC_ASK_COLORS] != nullptr && seen[BXC_ASK_COLORS]->colors != 0;
    const char *colors = bxc_word_name(
        bxc_colors_words, (int)(colors_seen ? seen[BXC_ASK_COLORS]->colors : panel->colors));

    bxc_put_text(out, "sign {\n");
    if (panel->model != nullptr)
        bxc_put_format(out, "  model %s\n", panel->model->name);
    if (panel->size.width_px != 0)
        bxc_put_format(out, "  size %ux%u\n", panel->size.width_px, panel->size.height_px);
    else
        bxc_put_text(out, "  # count the LEDs, and give a size such as 128x32\n");
    if (colors != nullptr)
        bxc_put_format(out, "  colors %s\n", colors);
    put_dialect(out, "font-dialect", &doctor->scratch[BXC_SCRATCH_FONT],
                seen[BXC_ASK_DIGITS] != nullptr && seen[BXC_ASK_DIGITS]->advice != nullptr);
    put_dialect(out, "period-dialect", &doctor->scratch[BXC_SCRATCH_PROGRAM],
                trials->period_tried && (trials->played_outside || !trials->played_inside));
    bxc_put_text(out, "}\n");
    if (seen[BXC_ASK_UNITS] != nullptr)
        bxc_put_format(out, "# in each area: units %s\n", seen[BXC_ASK_UNITS]->key);
}

static void list_options(struct bxc_report *list, const struct bxc_doctor *doctor,
                         const struct bxc_card_profile *card)
{
    bool describes_fonts = card->abilities[BXC_CAN_INFO_PROGRAMS] == BXC_WORKS &&
                           !bxc_doctor_info_style(doctor).programs_only;

    if (card->gap_ms > 0)
        bxc_report_format(list, nullptr, "--gap %ums", card->gap_ms);
    if (card->block_bytes != 0 && doctor->scratch[BXC_SCRATCH_FONT].written)
        bxc_report_format(list, nullptr, "--block-size %u", card->block_bytes);
    if (!describes_fonts && card->abilities[BXC_CAN_READ_PROGRAMS] != BXC_WORKS &&
        (doctor->found.card.told & BXC_TOPIC_FONTS))
        bxc_report_format(list, nullptr, "--keep-fonts");
}

void bxc_doctor_conclude(struct bxc_report *report, const struct bxc_doctor *doctor,
                         const struct bxc_traffic *traffic)
{
    const struct bxc_card_profile *card = &traffic->card;
    const struct trait at_once[] = {
        {"dead",
         traffic->requests > 0 && traffic->received_bytes == 0 && !card->telnet &&
             !doctor->cancelled,
         _("does not answer")},
        {"telnet", card->telnet, _("is behind a serial server that speaks telnet")},
    };
    struct bxc_buffer block = {};

    bxc_report_list(report, "traits");
    bxc_report_list(report, "trait_notes");
    add_traits(report, at_once, BXC_COUNT(at_once));
    if (!doctor->found.complete)
        return;
    add_traits_seen_by_reading(report, &doctor->found, card);
    if (doctor->trials.complete) {
        add_traits_seen_by_writing(report, doctor, card);
        list_untested(bxc_report_list(report, "untested"), doctor);
    }
    list_problems(bxc_report_list(report, "problems"), doctor);
    list_advice(bxc_report_list(report, "advice"), doctor);
    put_sign_block(&block, doctor);
    bxc_report_text(report, "sign_block", bxc_buffer_bytes(&block));
    bxc_buffer_clear(&block);
    list_options(bxc_report_find(report, "options"), doctor, card);
}
