#include "uploader/outcome.h"

#include "uploader/upload_stages.h"

static void remark_on_doubts(const struct bxc_upload *upload, struct bxc_warner sink)
{
    for (size_t i = 0; i < upload->files.count; i++) {
        const char *doubt = upload->outcomes[i].doubt;

        for (size_t j = 0; j < i && doubt != nullptr; j++)
            doubt = upload->outcomes[j].doubt == doubt ? nullptr : doubt;
        if (doubt != nullptr)
            bxc_warn(sink, "%s", doubt);
    }
}

static void remark_on_dialect(const struct bxc_upload *upload, enum bxc_file_kind kind,
                              struct bxc_warner sink)
{
    for (size_t i = 0; i < upload->files.count; i++) {
        const struct bxc_upload_file *outcome = &upload->outcomes[i];
        enum bxc_dialect dialect;

        if (bxc_upload_kind(upload, i) != kind || outcome->file == &upload->files.items[i] ||
            !bxc_file_dialect(outcome->file->bytes, &dialect))
            continue;

        const char *name = bxc_word_name(bxc_dialect_words, (int)dialect);
        bxc_warn(
            sink,
            outcome->write_count > 0
                ? N_("the card only took %s in the %s dialect ('%s-dialect %s' in the sign block)")
                : N_("the card holds %s in the %s dialect ('%s-dialect %s' in the sign block)"),
            outcome->file->name.text, name, kind == BXC_FILE_FONT ? "font" : "period", name);
        return;
    }
}

/* Whether a font was sent, or would be, only because the card could not be asked about it. */
static bool sends_fonts_blindly(const struct bxc_upload *upload)
{
    for (size_t i = 0;
         i < upload->files.count && !upload->options.force && !upload->options.keep_fonts; i++) {
        enum bxc_file_state state = upload->outcomes[i].state;

        if (bxc_upload_kind(upload, i) == BXC_FILE_FONT &&
            (state == BXC_STATE_UNVERIFIED || state == BXC_STATE_UNKNOWN))
            return !upload->unreachable && upload->task.error.status == BXC_OK;
    }
    return false;
}

void bxc_upload_remarks(const struct bxc_upload *upload, const struct bxc_card_profile *card,
                        struct bxc_warner sink)
{
    remark_on_doubts(upload, sink);
    if (sends_fonts_blindly(upload))
        bxc_warn(sink, "--keep-fonts would trust its font list, and not send fonts on every run");
    remark_on_dialect(upload, BXC_FILE_FONT, sink);
    remark_on_dialect(upload, BXC_FILE_PROGRAM, sink);
    if (upload->task.error.status != BXC_OK)
        return;
    if (upload->written_bytes > 0 && card->block_bytes != upload->options.block_bytes)
        bxc_warn(sink, "fell back to blocks of %u bytes (--block-size %u)", card->block_bytes,
                 card->block_bytes);
    if (card->gap_ms > 0)
        bxc_warn(sink, "the card seems to need a pause after each answer (--gap %ums)",
                 card->gap_ms);
    if (upload->options.expected != nullptr && !upload->surveyed && !upload->unreachable)
        bxc_warn(sink, "the card did not say whether its content can be seen");
}

void bxc_upload_notices(const struct bxc_upload *upload, const struct bxc_card_profile *card,
                        struct bxc_notice_sink sink)
{
    size_t held_count = 0;

    if (!upload->surveyed)
        return;
    for (size_t i = 0; i < upload->files.count; i++)
        held_count += bxc_upload_kind(upload, i) == BXC_FILE_PROGRAM &&
                      upload->outcomes[i].state != BXC_STATE_MISSING;

    /* One notice speaks for all the other programs. A plan to prune has already named them. */
    if (upload->stranger.text[0] != '\0')
        bxc_notice_of_part(upload->stranger, false, sink);
    else if (!upload->options.prune && upload->deleted_count < upload->surplus.count)
        bxc_notice_of_part(upload->surplus.files[upload->deleted_count].name, true, sink);
    else if (upload->options.expected->whole &&
             !(upload->options.prune && upload->options.look_only))
        bxc_notices_of_programs(upload->files, held_count, card, sink);
    bxc_notices_of_survey(upload->options.expected, card, sink);
}

struct bxc_cost bxc_upload_cost(const struct bxc_upload *upload,
                                const struct bxc_card_profile *card)
{
    struct bxc_cost cost = {.round_trips = upload->surplus.count};

    for (size_t i = 0; i < upload->files.count; i++) {
        if (bxc_state_needs_sending(upload->outcomes[i].state))
            bxc_cost_add_file(&cost, upload->files.items[i].bytes.size, card);
    }
    return cost;
}
