/* Requests and replies explained as reports, with card text in UTF-8. */
#ifndef BXC_FORMATS_MESSAGE_REPORT_H
#define BXC_FORMATS_MESSAGE_REPORT_H

#include "base/report.h"
#include "formats/message.h"

/* Adds a member for each of the command's fields. Fine for a message that failed to decode. */
void bxc_message_describe_fields(const struct bxc_message *message, struct bxc_codec *codec,
                                 struct bxc_report *group);

/* Adds "2026-12-21T09:00:00", or no value if there is no such moment. */
void bxc_report_moment(struct bxc_report *group, const char *key, struct bxc_moment moment);

#endif
