/* Requests and replies explained as reports, with card text in UTF-8. */
#ifndef BXC_FORMATS_MESSAGE_REPORT_H
#define BXC_FORMATS_MESSAGE_REPORT_H

#include "base/report.h"
#include "formats/message.h"

/* Adds "command", "code" ("a1 05") and "kind" (request or reply); then "answer_wanted", or "error"
 * and "error_code" for a refusal; the fields; and any "reserved" or "extra" bytes that should not
 * be there. Fine for a message that failed to decode, as long as it has a command. */
void bxc_message_describe(const struct bxc_message *message, struct bxc_codec *codec,
                          struct bxc_report *group);

/* Adds only the fields. */
void bxc_message_describe_fields(const struct bxc_message *message, struct bxc_codec *codec,
                                 struct bxc_report *group);

/* Adds "2026-12-21T09:00:00", or no value if there is no such moment. */
void bxc_report_moment(struct bxc_report *group, const char *key, struct bxc_moment moment);

#endif
