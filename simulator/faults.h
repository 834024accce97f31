/* What can go wrong with a request, and how often. */
#ifndef BXC_SIMULATOR_FAULTS_H
#define BXC_SIMULATOR_FAULTS_H

#include "base/random.h"
#include "base/words.h"

enum bxc_fault {
    BXC_FAULT_NONE,
    BXC_FAULT_LOST_REQUEST,
    BXC_FAULT_LOST_REPLY,
    BXC_FAULT_LATE_REPLY,
    BXC_FAULT_DOUBLED_REPLY,
    BXC_FAULT_DAMAGED_REPLY,
    BXC_FAULT_BUSY,
    BXC_FAULT_CUT,     /* before or after the request is carried out */
    BXC_FAULT_RESTART, /* before the request, which half of the time is lost with the connection */
    BXC_FAULT_LOST_LAST_REPLY, /* to a file's last block */
    BXC_FAULT_COUNT,
};

enum { BXC_FAULT_ALWAYS = 1000000 }; /* a rate is in millionths */

extern const struct bxc_word bxc_fault_words[];

/* {} is none. A request meets one fault at most, so the rates add up; but that of
 * BXC_FAULT_LOST_LAST_REPLY stands apart, as a share of the last blocks. */
struct bxc_faults {
    uint32_t rates[BXC_FAULT_COUNT];
    uint32_t late_ms;
    struct bxc_random random; /* the seed */
};

/* Sets the rates of a list such as "busy=5%,cut=0.01,restart"; without one it is 10%. "all" gives
 * a hundredth of its rate to restarts and shares the rest out evenly. Fails with BXC_BAD_INPUT. */
enum bxc_status bxc_faults_parse(struct bxc_faults *faults, const char *text,
                                 struct bxc_error *error);

/* The fate of the next request. */
enum bxc_fault bxc_faults_draw(struct bxc_faults *faults, bool last_block);

#endif
