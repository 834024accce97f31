/* JSON as devices write it, made into JSON that Jansson reads without loss.
 *
 * Jansson refuses a whole text for one NaN, one integer past 64 bits or one \u0000, and it turns
 * numbers into doubles. So these tokens are respelt first, and the rest is left for it to judge:
 *
 * - a number becomes a string of its digits, with no exponent, no trailing zeros and no "-0";
 * - NaN and Infinity become 0, and are therefore the only numbers that Jansson finds;
 * - in a string, \u0000 and a raw control character become the escape of a control character, and
 *   half of a surrogate pair that of U+FFFD. */
#ifndef BXC_FLEET_FEED_JSON_H
#define BXC_FLEET_FEED_JSON_H

#include <jansson.h>

#include "base/error.h"

/* Parses UTF-8 text. The caller owns the result; null is a failure, whose message has the column.
 */
json_t *bxc_feed_json_parse(const char *text, struct bxc_error *error);

/* The member at a path such as "buses.0.route", or null. Keys match in any letter case and without
 * the spaces round them, and may have dots of their own. Where several match, the last counts. */
json_t *bxc_feed_json_find(json_t *value, const char *path);

#endif
