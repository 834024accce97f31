/* A fleet of two signs, "east" and "west", with a feed, its sink and a loop for inputs. */
#ifndef BXC_TESTS_FLEET_FED_FLEET_H
#define BXC_TESTS_FLEET_FED_FLEET_H

#include "fleet/input/inputs.h"
#include "tests/support/process.h"

struct fed_fleet {
    struct bxc_fleet fleet;
    struct bxc_feed feed;
    struct bxc_feed_own own[2];
    struct bxc_feed_sink sink;
    uv_loop_t loop;
    struct bxc_inputs *inputs;
    struct bxc_warner warner; /* writes to the log */
    struct bxc_buffer log;    /* a line for each warning, and "open", "back" or "lost: why" */
    struct bxc_buffer woken;  /* "east;" or "all;" for each wake */
    struct bxc_buffer shown;
};

/* The variables are separated by spaces. */
struct fed_fleet *fed_fleet_new(const char *variables);
void fed_fleet_free(struct fed_fleet *fed);

/* Starts again with other variables and no values, as after a reload. */
void fed_fleet_declare(struct fed_fleet *fed, const char *variables);

void fed_fleet_open(struct fed_fleet *fed, const char *input);

/* A sign's values in order, as "1|(missing)|(unset)". The text lasts until the next call. */
const char *fed_values(struct fed_fleet *fed, const char *sign);
int64_t fed_heard_ms(const struct fed_fleet *fed, const char *sign, const char *name);

/* Run the loop until the sign has those values; or until the log has the text, and then empty the
 * log and give what it held. */
void fed_await_values(struct fed_fleet *fed, const char *sign, const char *values);
const char *fed_await_log(struct fed_fleet *fed, const char *text);

/* Runs the loop until the condition holds. Fails after 30 seconds. */
#define fed_await(fed, condition) \
    for (double since = now_seconds(); !(condition);) \
    fed_turn((fed), since, #condition)
void fed_turn(struct fed_fleet *fed, double since, const char *awaited);

#endif
