/* A line and simulated cards joined by a virtual clock, with no I/O: hours of faults take moments.
 */
#ifndef BXC_TESTS_RIG_H
#define BXC_TESTS_RIG_H

#include "simulator/bus.h"
#include "tests/support/support.h"
#include "uploader/line.h"

enum { RIG_CARDS = 3, RIG_PACKETS = 64, RIG_LATENCY_MS = 20, RIG_FILE_SLOTS = 64 };

struct rig_packet {
    uint64_t at_ms;
    struct bxc_buffer bytes;
};

struct rig {
    struct bxc_card cards[RIG_CARDS];
    struct bxc_bus bus;
    struct bxc_line_options options;
    struct bxc_conversation talks[RIG_CARDS];
    struct bxc_traffic traffic[RIG_CARDS];
    struct bxc_line line;
    uint64_t now_ms;

    bool refuses_connections;
    bool echoes;
    bool doubles_together;    /* the halves of a doubled reply come in one read */
    uint32_t answers_at_baud; /* 0 for any */
    enum bxc_command ignored; /* the cards are deaf to this one */
    uint32_t lose_reply_to;   /* the request with this number, from 1 */
    uint32_t cancel_after;    /* this many requests */
    void (*before_request)(struct rig *rig, const struct bxc_message *request);

    /* May replace the card's answer to a request. */
    void (*rewrite)(const struct bxc_message *request, struct bxc_message *reply);
    uint32_t extra_latency_ms;
    uint32_t baud; /* bytes take their time at this rate, which the line is told */
    bool hangs_up; /* after every answer */

    uint32_t requests;
    uint32_t commands[BXC_CMD_COUNT];      /* how many of each were sent */
    uint32_t whole_writes[RIG_FILE_SLOTS]; /* last blocks, by rig_slot(), whatever came of them */
    size_t largest_frame;
    bool hanging_up;
    struct rig_packet packets[RIG_PACKETS]; /* on their way back, in order */
    size_t packet_count;
    uint64_t ended_ms[RIG_CARDS];
};

/* `count` cards at addresses from 1. */
void rig_init(struct rig *rig, struct bxc_card_settings settings, size_t count, const char *faults,
              uint64_t seed);
void rig_clear(struct rig *rig);

/* Starts a fresh line, on which a task talks to each address from 1; one task talks to FFFE. */
void rig_start(struct rig *rig, struct bxc_task *const *tasks, size_t count);

/* Runs until every task has ended, which gives true, or for that long. */
bool rig_run_for(struct rig *rig, uint64_t duration_ms);

/* Runs one task to its end. */
void rig_run(struct rig *rig, struct bxc_task *task);

/* A place for each of the few names that a test uses. */
size_t rig_slot(struct bxc_name name);

/* The link drops. */
void rig_cut(struct rig *rig);

/* Sound files of a chosen size, in the test arena: a program with that text, and a font whose
 * glyph bytes are all `fill` or, for -1, random. */
struct bxc_file test_program(const char *name, const char *text);
struct bxc_file test_font(const char *name, size_t size_bytes, int fill);

/* A single-byte font with that cell, and no glyphs. */
struct bxc_file test_sized_font(const char *name, uint16_t width_px, uint16_t height_px);

/* A program with a play period, in the SDK's dialect. */
struct bxc_file test_timed_program(const char *name);

/* A different program with the same name, size and CRC. Its text needs 8 bytes or more. */
struct bxc_file test_collision(struct bxc_file program);

#endif
