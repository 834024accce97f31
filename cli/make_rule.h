/* The rule that --deps writes for GNU make. */
#ifndef BXC_CLI_MAKE_RULE_H
#define BXC_CLI_MAKE_RULE_H

#include "base/disk.h"

/* Appends a rule by which the outputs depend on the inputs. Each input but the first, the source,
 * has an empty rule too, so that make goes on when one is removed. Fails if make has no spelling
 * for a path. */
enum bxc_status cli_put_make_rule(struct bxc_buffer *out, const struct bxc_output *outputs,
                                  size_t output_count, const char *const *inputs,
                                  size_t input_count, struct bxc_error *error);

#endif
