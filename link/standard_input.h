/* Standard input on a libuv loop, be it a file, a pipe or a terminal. */
#ifndef BXC_LINK_STANDARD_INPUT_H
#define BXC_LINK_STANDARD_INPUT_H

#include <uv.h>

struct bxc_standard_input;

/* Has `ready` called whenever there is something to read, or the end. Null if memory runs out. */
struct bxc_standard_input *bxc_standard_input_open(uv_loop_t *loop, void (*ready)(void *context),
                                                   void *context);

/* As read(), once in each call of `ready`. */
ssize_t bxc_standard_input_read(struct bxc_standard_input *input, void *bytes, size_t size);

/* May be called from `ready`. The memory is freed when the loop next runs. Accepts null. */
void bxc_standard_input_close(struct bxc_standard_input *input);

#endif
