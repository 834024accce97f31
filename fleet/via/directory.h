/* A server's list of its signs, from which a command with --via makes its fleet:
 *
 *     {"timeout_ms": 2000, "signs": [{"name": "gate", "target": "/dev/ttyUSB0", "baud": 9600,
 *                                     "address": 1, "row": 2, "columns": {"zone": "north"}}]} */
#ifndef BXC_FLEET_VIA_DIRECTORY_H
#define BXC_FLEET_VIA_DIRECTORY_H

#include "base/report.h"
#include "fleet/fleet.h"
#include "fleet/via/request.h"

/* One of the "signs", or null when memory runs out. `baud` is the line's, as stated or found. */
struct bxc_report *bxc_via_describe(const struct bxc_member *member, uint32_t baud,
                                    struct bxc_arena *arena);

/* Adds the signs to the fleet, and gives the time that the server waits for an answer. */
enum bxc_status bxc_via_directory_parse(struct bxc_bytes json, struct bxc_fleet *fleet,
                                        uint32_t *timeout_ms, struct bxc_error *error);

/* The same, from the server itself. It blocks. Errors do not name the server. */
enum bxc_status bxc_via_directory_fetch(const struct bxc_via_server *server,
                                        struct bxc_fleet *fleet, uint32_t *timeout_ms,
                                        struct bxc_error *error);

#endif
