/* What a survey has found that would keep content from being seen, in words. A card that will not
 * say gives no notice. */
#ifndef BXC_UPLOADER_NOTICES_H
#define BXC_UPLOADER_NOTICES_H

#include "uploader/survey.h"

enum { BXC_CLOCK_SLACK_S = 5 * 60 };

enum bxc_notice_kind {
    BXC_NOTICE_OTHER_PROGRAMS,
    BXC_NOTICE_OFF,
    BXC_NOTICE_CLOCK,
    BXC_NOTICE_MISSING_FONT,
    BXC_NOTICE_FONT_SIZE,
    BXC_NOTICE_MISSING_PICTURES,
    BXC_NOTICE_LIVE_AREAS,
    BXC_NOTICE_KIND_COUNT,
};

/* Their names in JSON. */
extern const struct bxc_word bxc_notice_words[];

/* Each message ends with its cure, and is not yet printable. */
struct bxc_notice_sink {
    void (*notice)(void *context, enum bxc_notice_kind kind, const char *message);
    void *context;
};

/* Tells of everything that a survey found, other than programs. */
void bxc_notices_of_survey(const struct bxc_expectations *expected,
                           const struct bxc_card_profile *card, struct bxc_notice_sink sink);

/* Tells if the card holds or plays a program that is not among `files`, of whose programs it holds
 * `held_count`. */
void bxc_notices_of_programs(struct bxc_files files, size_t held_count,
                             const struct bxc_card_profile *card, struct bxc_notice_sink sink);

/* Tells of a program that the source lacks, under a name that is set aside for parts. If it is
 * `proven` to be one, an upload would delete it. */
void bxc_notice_of_part(struct bxc_name name, bool proven, struct bxc_notice_sink sink);

#endif
