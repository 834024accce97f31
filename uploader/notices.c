#include "uploader/notices.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/message.h"

const struct bxc_word bxc_notice_words[] = {
    {"other-programs", BXC_NOTICE_OTHER_PROGRAMS},
    {"off", BXC_NOTICE_OFF},
    {"clock", BXC_NOTICE_CLOCK},
    {"missing-font", BXC_NOTICE_MISSING_FONT},
    {"font-size", BXC_NOTICE_FONT_SIZE},
    {"missing-pictures", BXC_NOTICE_MISSING_PICTURES},
    {"live-areas", BXC_NOTICE_LIVE_AREAS},
    {},
};

BXC_PRINTF(3)
static void tell(struct bxc_notice_sink sink, enum bxc_notice_kind kind, const char *format, ...)
{
    char message[512];
    va_list args;

    va_start(args, format);
    bxc_vmessage(message, sizeof message, format, args);
    va_end(args);
    sink.notice(sink.context, kind, message);
}

static void tell_of_power(const struct bxc_card_profile *card, struct bxc_notice_sink sink)
{
    if (card->status.power == BXC_POWER_OFF)
        tell(sink, BXC_NOTICE_OFF,
             "the screen is switched off, by a command or by its timers; 'bxc ctl power on' lights "
             "it");
    else if (card->tells_brightness && card->status.brightness == 0)
        tell(sink, BXC_NOTICE_OFF, "the brightness is 0; 'bxc ctl brightness 8' raises it");
}

static void tell_of_clock(const struct bxc_expectations *expected, struct bxc_moment shown,
                          struct bxc_notice_sink sink)
{
    bool valid = bxc_date_valid(shown.date) && bxc_time_valid(shown.time);
    struct bxc_buffer state = {};

    if (expected->clock == nullptr || (valid && llabs(expected->drift_s) <= BXC_CLOCK_SLACK_S))
        return;
    bxc_put_text(&state, valid ? _("says ") : _("is not set"));
    if (valid)
        bxc_put_moment(&state, shown);
    tell(sink, BXC_NOTICE_CLOCK,
         "the card's clock %s, so schedules and clock fields will be wrong; 'bxc ctl time' sets it",
         bxc_buffer_text(&state));
    bxc_buffer_clear(&state);
}

static void tell_of_live_areas(const struct bxc_expectations *expected,
                               const struct bxc_card_profile *card, struct bxc_notice_sink sink)
{
    struct bxc_buffer ids = {};
    size_t count = 0;

    for (unsigned id = 0; id <= UINT8_MAX && count < 8; id++) {
        if (bxc_live_ids_have(&card->live_ids, (uint8_t)id) &&
            !bxc_live_ids_have(&expected->live_ids, (uint8_t)id))
            bxc_put_format(&ids, count++ > 0 ? ", %u" : "%u", id);
    }
    if (count > 0)
        tell(sink, BXC_NOTICE_LIVE_AREAS,
             bxc_plural(count,
                        "the card shows live area %s, which the source lacks and which may cover "
                        "it; 'bxc ctl clear' removes live areas",
                        "the card shows live areas %s, which the source lacks and which may cover "
                        "it; 'bxc ctl clear' removes live areas"),
             bxc_buffer_text(&ids));
    bxc_buffer_clear(&ids);
}

static void tell_of_file(const struct bxc_expected_file *file, struct bxc_notice_sink sink)
{
    const char *name = file->name.text;
    struct bxc_size held = file->held_cell;

    if (file->presence == BXC_ABSENT && bxc_name_kind(file->name) == BXC_FILE_FONT)
        tell(sink, BXC_NOTICE_MISSING_FONT,
             "the card has no font %s, so text in it will not show; upload one, as with 'font %s { "
             "from \"FAMILY\" }' in the source",
             name, name);
    else if (file->presence == BXC_ABSENT)
        tell(sink, BXC_NOTICE_MISSING_PICTURES,
             "the card has no picture library %s, so its pictures will not show; upload the source "
             "that makes it, or give this one a 'pictures %s' block",
             name, name);
    else if (held.width_px != 0 && !bxc_size_equal(held, file->cell))
        tell(sink, BXC_NOTICE_FONT_SIZE,
             "the card's font %s is %ux%u, but the source is laid out for %ux%u; say 'font %s { "
             "size %ux%u }', or upload the font that is meant",
             name, held.width_px, held.height_px, file->cell.width_px, file->cell.height_px, name,
             held.width_px, held.height_px);
    else if (file->rival_cell.width_px != 0)
        tell(sink, BXC_NOTICE_FONT_SIZE,
             "the card does not name its fonts, so %s may be its %ux%u one, which would cut text "
             "laid out for %ux%u; look at the sign, or upload the font",
             name, file->rival_cell.width_px, file->rival_cell.height_px, held.width_px,
             held.height_px);
}

void bxc_notices_of_survey(const struct bxc_expectations *expected,
                           const struct bxc_card_profile *card, struct bxc_notice_sink sink)
{
    if (card->told & BXC_TOPIC_STATUS) {
        tell_of_power(card, sink);
        if (card->tells_clock)
            tell_of_clock(expected, card->status.clock.moment, sink);
        if (expected->whole)
            tell_of_live_areas(expected, card, sink);
    }
    for (size_t i = 0; i < expected->file_count; i++) {
        if (!expected->files[i].optional)
            tell_of_file(&expected->files[i], sink);
    }
    if (expected->has_other_version)
        tell(sink, BXC_NOTICE_MISSING_PICTURES,
             "the card has another version of %s, so values in a typeface may not show; upload "
             "the source again, from a computer with the same fonts as this one",
             expected->exact->name.text);
}

void bxc_notices_of_programs(struct bxc_files files, size_t held_count,
                             const struct bxc_card_profile *card, struct bxc_notice_sink sink)
{
    /* Pruning refuses to leave a card with no program at all. */
    const char *cure = bxc_files_have(files, BXC_FILE_PROGRAM)
                           ? _("'bxc upload --prune' deletes other programs")
                           : _("'bxc ctl delete programs' deletes them all");
    const struct bxc_card_status *status = &card->status;

    if (!(card->told & BXC_TOPIC_STATUS))
        return;
    if (status->program_count > 0 && bxc_name_kind(status->playing) == BXC_FILE_PROGRAM &&
        bxc_files_find(files, status->playing) == nullptr)
        tell(sink, BXC_NOTICE_OTHER_PROGRAMS,
             "the card is playing %s, which the source lacks; %s, and 'bxc ctl unlock %s' ends a "
             "lock",
             status->playing.text, cure, status->playing.text);
    else if (status->program_count > held_count)
        tell(sink, BXC_NOTICE_OTHER_PROGRAMS,
             bxc_plural(status->program_count - held_count,
                        "the card also holds %zu program that the source lacks; %s",
                        "the card also holds %zu programs that the source lacks; %s"),
             status->program_count - held_count, cure);
}

void bxc_notice_of_part(struct bxc_name name, bool proven, struct bxc_notice_sink sink)
{
    if (proven)
        tell(sink, BXC_NOTICE_OTHER_PROGRAMS,
             "the card also holds %s, which an earlier schedule made and the source lacks; 'bxc "
             "upload' deletes it",
             name.text);
    else
        tell(sink, BXC_NOTICE_OTHER_PROGRAMS,
             "the card also holds %s, which the source lacks and an earlier schedule may have "
             "made; 'bxc ctl delete %s' deletes it, and 'bxc upload --prune' all other programs",
             name.text, name.text);
}
