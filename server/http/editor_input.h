/* The body of a request to the editor. */
#ifndef BXC_SERVER_HTTP_EDITOR_INPUT_H
#define BXC_SERVER_HTTP_EDITOR_INPUT_H

#include "server/editor/editor.h"

/* JSON doubles a text that is all quotes and backslashes, and the values come on top. */
enum { BXC_EDITOR_MAX_BODY_BYTES = 2 * BXC_EDITOR_MAX_TEXT_BYTES + 64 * 1024 };

/* Fills in what the job's task takes. Fails with BXC_BAD_INPUT. */
enum bxc_status bxc_editor_input_parse(struct bxc_bytes body, struct bxc_editor_job *job,
                                       struct bxc_error *error);

#endif
