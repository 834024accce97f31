/* Simulated signs on a libuv loop: a listener and a bus for each line, and the cards' folders. */
#ifndef BXC_SIMULATOR_SITE_H
#define BXC_SIMULATOR_SITE_H

#include "link/listener.h"
#include "simulator/bus.h"

/* A card is known by its serial, which counts from 1 through the site. */
#define BXC_SITE_CARD_NAME "sign%u"

struct bxc_site_line;

/* What it points to is borrowed for the site's life. */
struct bxc_site_settings {
    size_t line_count; /* at least 1; their ports count up from the first, unless that is 0 */
    struct bxc_listener_settings listener;
    struct bxc_faults faults; /* each line has its own seed, made from this one */

    /* For a listener that dials. With several lines, each one's number follows the id. */
    const char *id;
    bool modem;
    uint32_t heartbeat_ms;

    const uint16_t *addresses; /* of the cards on each line; at least one */
    size_t address_count;
    struct bxc_card_settings card; /* its clock_s is the time at which the site opens */
    const char *store; /* the folder of a lone card, or of a folder for each; may be null */

    void *context;
    void (*log)(void *context, const struct bxc_card *card, const char *line); /* may be null */
    void (*warn)(void *context, const struct bxc_error *error); /* the store failed; likewise */
    void (*trace)(void *context, const struct bxc_site_line *line, bool sent,
                  struct bxc_bytes bytes); /* likewise */
};

struct bxc_site_line {
    struct bxc_site *site;
    struct bxc_listener *listener;
    struct bxc_bus bus;
};

struct bxc_site {
    uv_loop_t *loop; /* uv_now() is the cards' now_ms */
    struct bxc_site_settings settings;
    struct bxc_site_line *lines;
    struct bxc_card *cards; /* those of the first line, then of the second */
    size_t card_count;

    struct bxc_card_host host;
    struct bxc_pool pool;
    struct bxc_codec codec;
    struct bxc_buffer answer;
};

enum bxc_status bxc_site_open(uv_loop_t *loop, const struct bxc_site_settings *settings,
                              struct bxc_site **site, struct bxc_error *error);

/* How a client reaches the line's cards. */
struct bxc_target bxc_site_line_target(const struct bxc_site_line *line);

/* Lets time pass on every card. Only the log and the screen need it: a card that hears a frame
 * catches up by itself. */
void bxc_site_tick(struct bxc_site *site);

/* The loop must run once more to release the memory. Accepts null. */
void bxc_site_close(struct bxc_site *site);

#endif
