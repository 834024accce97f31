/* Requests and replies explained as reports, with card text in UTF-8. */
#ifndef BXC_FORMATS_EXPLAIN_MESSAGE_REPORT_H
#define BXC_FORMATS_EXPLAIN_MESSAGE_REPORT_H

#include "formats/explain/describe.h"
#include "formats/message.h"

/* Adds a member for each of the command's fields. Fine for a message that failed to decode. */
void bxc_message_describe_fields(const struct bxc_message *message, struct bxc_codec *codec,
                                 struct bxc_report *group);

#endif
