/* A simulated card on a bench, with a clock that the test moves and a log that it can read. */
#ifndef BXC_TESTS_RIG_H
#define BXC_TESTS_RIG_H

#include "simulator/card.h"
#include "tests/support/support.h"

#define RIG_ACK "a0 00 00 00 00"

struct rig {
    struct bxc_card card;
    struct bxc_card_host host;
    struct bxc_codec codec;
    struct bxc_buffer log;
    uint64_t now_ms;
};

/* Its clock starts on Monday 2026-12-21 at 09:00. */
struct rig *rig_open(struct bxc_card_settings settings);
void rig_close(struct rig *rig);

/* The log since the last call. */
const char *rig_log(struct rig *rig);

/* Sends bytes as on the line, and gives those that come back. */
struct bxc_bytes rig_send(struct rig *rig, struct bxc_bytes line);

/* These give the data of the answer as hex, or "". The last takes a request's data as hex. */
const char *rig_ask_line(struct rig *rig, struct bxc_bytes line);
const char *rig_ask_vendor(struct rig *rig, const char *label);
const char *rig_ask_message(struct rig *rig, struct bxc_message request);
const char *rig_ask(struct rig *rig, const char *data);

/* Writes a file in blocks, and gives the first refusal's error. */
int rig_write(struct rig *rig, const char *name, struct bxc_bytes file);

/* A frame as it is sent, and the first frame in some bytes. */
struct bxc_bytes rig_framed(struct bxc_frame frame);
struct bxc_received rig_deframed(struct bxc_bytes line);

/* A sound file of that size, with seeded bytes in it. */
struct bxc_bytes rig_file(const char *name, size_t size, uint64_t seed);

#endif
