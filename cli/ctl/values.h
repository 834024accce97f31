/* What actions share in turning their arguments into requests. Failures go to plan->cli->error.
 *
 * A call that gives null or no bytes for want of memory marks the arena, which is looked at before
 * anything is sent. */
#ifndef BXC_CLI_CTL_VALUES_H
#define BXC_CLI_CTL_VALUES_H

#include "cli/ctl/action.h"

/* Appends a request to the plan. Pointers to earlier ones go stale. */
enum bxc_status ctl_add_request(struct ctl_plan *plan, struct bxc_message request);

/* The largest frame that the card is known to take: by --model, or else `unknown_bytes`. */
enum bxc_status ctl_buffer_bytes(struct ctl_plan *plan, size_t unknown_bytes, size_t *bytes);

/* The most that a request takes on the line, whichever card it goes to. */
size_t ctl_line_size(const struct bxc_message *request);

/* Parses each argument with `put_item`, which appends it to a list. */
enum bxc_status ctl_list(struct ctl_plan *plan,
                         enum bxc_status (*put_item)(struct ctl_plan *plan, const char *argument,
                                                     struct bxc_buffer *list),
                         struct bxc_bytes *list);

/* Cuts "A<separator>B" in two; the error gives `example`. */
enum bxc_status ctl_split(struct ctl_plan *plan, const char *text, const char *separator,
                          const char *example, const char *parts[2]);

enum bxc_status ctl_byte(struct ctl_plan *plan, const char *text, uint8_t max, uint8_t *value);
enum bxc_status ctl_word(struct ctl_plan *plan, const char *text, const struct bxc_word *words,
                         uint8_t *value);

/* An option's time in the card's units, which it must be a whole number of. */
enum bxc_status ctl_units(struct ctl_plan *plan, const char *option_name, uint32_t time_ms,
                          uint32_t unit_ms, uint32_t *count);

/* Copies up to `size` printable ASCII characters, padded with NULs. The text may be null. */
enum bxc_status ctl_ascii(struct ctl_plan *plan, const char *what, const char *text, char *out,
                          size_t size);

/* Typed text in one of the card's character sets, with its escapes checked. A line end becomes the
 * card's own, and a missing character its twin, with a warning. */
enum bxc_status ctl_card_text(struct ctl_plan *plan, const char *text, enum bxc_charset charset,
                              struct bxc_bytes *encoded);

#endif
