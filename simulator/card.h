/* A strict card that does no I/O and reads no clock: frames in, frames out.
 *
 * `now_ms` is any clock that only goes forward. Callers may read every member of a card.
 * docs/simulator.md says what it does where the protocol document is silent, and simulator/bus.h
 * puts cards on a stream of bytes, with faults. */
#ifndef BXC_SIMULATOR_CARD_H
#define BXC_SIMULATOR_CARD_H

#include "formats/config.h"
#include "formats/message.h"
#include "simulator/flash.h"
#include "simulator/traits.h"

enum {
    BXC_CARD_FLASH_BYTES = BXC_LARGEST_FLASH_BYTES, /* the default */
    BXC_CARD_LIVE_SLOTS = 8,                        /* the most that any model has */
};

struct bxc_card;

/* What cards share with whoever runs them. Any member may be null, but `log` needs `codec`. */
struct bxc_card_host {
    struct bxc_pool *pool;
    struct bxc_codec *codec;
    void *context;

    /* Something happened, in a line of untrusted UTF-8. */
    void (*log)(void *context, const struct bxc_card *card, const char *line);

    /* A file is about to be stored, or with no bytes deleted. False makes that a flash error. */
    bool (*write)(void *context, const struct bxc_card *card, struct bxc_file file);
};

/* {} is a red-green 128x32 BX-6K3 at address 1. */
struct bxc_card_settings {
    struct bxc_panel panel;
    uint16_t address;
    uint16_t buffer_bytes;     /* 0 for the model's */
    uint64_t traits;           /* of BXC_TRAIT() */
    uint32_t baud, latency_ms; /* of its line, for the traits that depend on time; may be 0 */
    uint32_t serial;           /* makes its barcode and its MAC address its own */
    int64_t clock_s;           /* its clock when now_ms is 0, as bxc_moment_seconds() */
    struct bxc_ip_settings ip;
    const struct bxc_card_host *host; /* borrowed; may be null */
};

struct bxc_card_counts {
    uint64_t requests; /* frames that were for it, sound or not */
    uint64_t refusals;
    uint64_t live_updates;
    uint64_t flash_writes; /* files stored or deleted, and settings that outlast a power cut */
    uint64_t blankings;
    uint64_t restarts;
    uint64_t received_bytes, sent_bytes; /* as on the line */
    uint64_t largest_frame_bytes;        /* of those received */
};

struct bxc_card_transfer {
    bool open;
    struct bxc_name name;
    uint32_t size_bytes;
    size_t block_bytes; /* of its first block */
    struct bxc_share received;
};

struct bxc_card_live {
    struct bxc_area area; /* its speech has no text */
    uint64_t sent_ms;
    uint8_t text[];
};

struct bxc_card_special {
    struct bxc_special_area area;
    uint64_t sent_ms;
    struct bxc_buffer dots, arriving_dots;
    struct bxc_buffer pages[]; /* area.pages of them; one that is empty is not shown */
};

struct bxc_card_power {
    uint8_t forced;   /* enum bxc_power, or 0 when the periods decide */
    int64_t forced_s; /* the card's clock when that was last seen to hold */
    uint8_t period_count;
    struct bxc_period periods[BXC_MAX_POWER_PERIODS];
    bool on; /* as of the last frame or tick */
};

struct bxc_card {
    struct bxc_card_settings settings; /* with the defaults filled in; commands change some */
    struct bxc_card_counts counts;
    bool busy; /* the owner's to set: refuses everything */

    uint32_t delay_ms;    /* the time that its last request took; the owner holds the answer back */
    uint64_t answered_ms; /* when its last answer had crossed the line */

    struct bxc_flash flash;
    struct bxc_buffer unseen; /* the names of the files that BXC_TRAIT_LATE_FILES is hiding */
    struct bxc_config config;
    struct bxc_card_transfer transfer;

    bool blanked; /* between A1 07 and A1 08 */
    struct bxc_card_power power;
    uint8_t brightness[BXC_HALF_HOURS];
    struct bxc_lock lock;
    uint64_t playing_since_ms;
    struct bxc_card_live *live[BXC_CARD_LIVE_SLOTS]; /* by id, or null */
    struct bxc_card_special *special;                /* or null */

    char barcode[BXC_BARCODE_SIZE + 1];
    char client_text[BXC_CLIENT_TEXT_SIZE + 1];
    char network_id[BXC_NETWORK_ID_SIZE + 1];
    uint8_t mac[6];
    uint16_t closed_relays; /* a bit each */
};

void bxc_card_init(struct bxc_card *card, const struct bxc_card_settings *settings);
void bxc_card_clear(struct bxc_card *card);

/* Gives the card a copy of a file that it had all along: nothing is counted or written. Fails with
 * BXC_BAD_INPUT for one that it would refuse. */
enum bxc_status bxc_card_load(struct bxc_card *card, struct bxc_bytes file,
                              struct bxc_error *error);

/* Whether a frame is a request with this card's address, or everyone's, and it is alive. */
bool bxc_card_addressed(const struct bxc_card *card, const struct bxc_frame *frame);

/* Carries out a frame if it is for this card, and appends any answer as it is sent. */
void bxc_card_hear(struct bxc_card *card, const struct bxc_received *received, uint64_t now_ms,
                   struct bxc_buffer *answer);

/* Lets time pass: areas expire and power timers switch. Hearing a frame does so too. */
void bxc_card_tick(struct bxc_card *card, uint64_t now_ms);

/* A power cut: it keeps its files, its clock and its stored settings. */
void bxc_card_restart(struct bxc_card *card, uint64_t now_ms);

/* A file's bytes until the next frame, or none. */
struct bxc_bytes bxc_card_file(const struct bxc_card *card, struct bxc_name name);

/* Alive, switched on and not blanked. */
bool bxc_card_lit(const struct bxc_card *card);

struct bxc_moment bxc_card_clock(const struct bxc_card *card, uint64_t now_ms);
uint8_t bxc_card_brightness(const struct bxc_card *card, uint64_t now_ms);

/* Adds a line to the host's log. */
BXC_PRINTF(2) void bxc_card_log(const struct bxc_card *card, const char *format, ...);

#endif
