/* A task that asks a card what it is. A card that is there but will not say is no failure. */
#ifndef BXC_UPLOADER_IDENTIFY_H
#define BXC_UPLOADER_IDENTIFY_H

#include "uploader/task.h"

struct bxc_identify {
    struct bxc_task task;
    struct bxc_panel panel; /* all zero if the card will not say; no model if we do not know it */
    bool ended;
};

void bxc_identify_init(struct bxc_identify *identify);

/* Fails if the card's size or generation is not the one that the source states. */
enum bxc_status bxc_panel_check(const struct bxc_panel *card, const struct bxc_panel *source,
                                struct bxc_error *error);

/* Whether the source is for colours that the card's panel lacks; `words` then says so. */
bool bxc_panel_lacks_colors(const struct bxc_panel *card, const struct bxc_panel *source,
                            struct bxc_error *words);

#endif
