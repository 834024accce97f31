#include "cli/dry_run.h"

#include <stdlib.h>

#include "cli/output.h"
#include "simulator/card.h"

struct cli_understudy {
    struct cli_understudy *next;
    const struct cli_job *job;
    struct bxc_card card;
};

static struct bxc_card_settings settings_for(const struct cli_job *job)
{
    struct bxc_card_settings settings = {0};

    if (job->panel != NULL)
        settings.panel = *job->panel;
    settings.panel.flash_bytes = UINT32_MAX;

    /* With no model stated, it is a card that takes everything and will not say what it is. */
    if (settings.panel.model == NULL) {
        struct bxc_error ignored;

        bxc_model_parse("BX-6K3-YY", &settings.panel.model, &ignored);
        settings.traits = BXC_TRAIT_NO_PARAMS;
    }
    return settings;
}

/* Frees the cards that are done with, or all of them. Gives the job's, if it has one. */
static struct cli_understudy *sweep(struct cli_dry_run *dry_run, const struct cli_job *job)
{
    for (struct cli_understudy **link = &dry_run->cards; *link != NULL;) {
        struct cli_understudy *understudy = *link;

        if (understudy->job == job)
            return understudy;
        if (job != NULL && !understudy->job->traffic.ended) {
            link = &understudy->next;
            continue;
        }
        *link = understudy->next;
        bxc_card_clear(&understudy->card);
        free(understudy);
    }
    return NULL;
}

static struct bxc_card *card_for(struct cli_dry_run *dry_run, const struct cli_job *job)
{
    struct cli_understudy *understudy = sweep(dry_run, job);

    if (understudy == NULL) {
        struct bxc_card_settings settings = settings_for(job);

        understudy = malloc(sizeof *understudy);
        if (understudy == NULL)
            return NULL;
        *understudy = (struct cli_understudy){.next = dry_run->cards, .job = job};
        bxc_card_init(&understudy->card, &settings);
        dry_run->cards = understudy;
    }
    return &understudy->card;
}

static void open_report(struct cli_dry_run *dry_run)
{
    if (dry_run->report != NULL)
        return;
    dry_run->report = bxc_report_new(&dry_run->cli->arena);
    dry_run->frames = bxc_report_list(dry_run->report, "frames");
}

static void print_frame(struct cli_dry_run *dry_run, struct bxc_bytes frame)
{
    struct bxc_buffer line = {0};

    if (dry_run->cli->json) {
        open_report(dry_run);
        bxc_report_hex(dry_run->frames, NULL, frame);
        return;
    }
    bxc_put_hex(&line, frame);
    cli_result(dry_run->cli, "%s", bxc_buffer_text(&line));
    fflush(stdout); /* a feed's frames come over time */
    bxc_buffer_clear(&line);
}

struct bxc_bytes cli_dry_run_answer(struct cli_dry_run *dry_run, const struct cli_job *job,
                                    struct bxc_bytes frame)
{
    struct bxc_card *card = card_for(dry_run, job);
    struct bxc_deframer deframer = {0};
    struct bxc_received received;

    print_frame(dry_run, frame);
    bxc_buffer_truncate(&dry_run->answer, 0);
    if (card != NULL && bxc_deframer_next(&deframer, &frame, &received)) {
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
    sweep(dry_run, NULL);
    bxc_buffer_clear(&dry_run->answer);
    if (!dry_run->cli->json)
        return BXC_OK;
    open_report(dry_run);
    return cli_print_report(dry_run->cli, dry_run->report, BXC_OK);
}
