#include "cli/dry_run.h"

#include <stdlib.h>

#include "cli/output.h"
#include "cli/traffic.h"
#include "simulator/card.h"

struct cli_understudy {
    struct cli_understudy *next;
    const struct bxc_job *job;
    struct bxc_card card;
};

static struct bxc_card_settings settings_for(const struct bxc_job *job)
{
    struct bxc_card_settings settings = {};

    if (job->panel != nullptr)
        settings.panel = *job->panel;
    settings.panel.flash_bytes = UINT32_MAX;

    /* With no model stated, it is a card that takes everything and will not say what it is. */
    if (settings.panel.model == nullptr) {
        struct bxc_error ignored;

        bxc_model_parse("BX-6K3-YY", &settings.panel.model, &ignored);
        settings.traits = BXC_TRAIT(NO_PARAMS);
    }
    return settings;
}

/* Frees the cards that are done with, or all of them. Gives the job's, if it has one. */
static struct cli_understudy *sweep(struct cli_dry_run *dry_run, const struct bxc_job *job)
{
    for (struct cli_understudy **link = &dry_run->cards; *link != nullptr;) {
        struct cli_understudy *understudy = *link;

        if (understudy->job == job)
            return understudy;
        if (job != nullptr && !understudy->job->traffic.ended) {
            link = &understudy->next;
            continue;
        }
        *link = understudy->next;
        bxc_card_clear(&understudy->card);
        free(understudy);
    }
    return nullptr;
}

static struct bxc_card *card_for(struct cli_dry_run *dry_run, const struct bxc_job *job)
{
    struct cli_understudy *understudy = sweep(dry_run, job);

    if (understudy == nullptr) {
        struct bxc_card_settings settings = settings_for(job);

        understudy = malloc(sizeof *understudy);
        if (understudy == nullptr)
            return nullptr;
        *understudy = (struct cli_understudy){.next = dry_run->cards, .job = job};
        bxc_card_init(&understudy->card, &settings);
        dry_run->cards = understudy;
    }
    return &understudy->card;
}

static void print_frame(struct cli_dry_run *dry_run, struct bxc_bytes frame)
{
    bxc_put_hex(&dry_run->lines, frame);
    bxc_put_u8(&dry_run->lines, '\n');
    if (!dry_run->cli->json) {
        cli_print_frames(dry_run->cli, &dry_run->lines, BXC_OK);
        fflush(stdout); /* a feed's frames come over time */
    }
}

struct bxc_bytes cli_dry_run_answer(struct cli_dry_run *dry_run, const struct bxc_job *job,
                                    struct bxc_bytes frame)
{
    struct bxc_card *card = card_for(dry_run, job);
    struct bxc_deframer deframer = {};
    struct bxc_received received;

    print_frame(dry_run, frame);
    bxc_buffer_truncate(&dry_run->answer, 0);
    if (card != nullptr && bxc_deframer_next(&deframer, &frame, &received)) {
        /* The card stays whichever one the frame is for, even after a new address. */
        received.frame.has_barcode = false;
        if (received.frame.destination < BXC_ADDRESS_HOST)
            card->settings.address = received.frame.destination;
        bxc_card_hear(card, &received, 0, &dry_run->answer);
    }
    bxc_deframer_clear(&deframer);
    return bxc_buffer_bytes(&dry_run->answer);
}

enum bxc_status cli_dry_run_end(struct cli_dry_run *dry_run)
{
    sweep(dry_run, nullptr);
    bxc_buffer_clear(&dry_run->answer);
    return cli_print_frames(dry_run->cli, &dry_run->lines, BXC_OK);
}
