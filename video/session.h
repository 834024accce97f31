/* A conversation with one processor: proving that it is there, reading it, and seeing a command
 * through from its rules to the processor being idle again.
 *
 * A broken rule is BXC_BAD_INPUT and nothing is sent; the processor failing is BXC_DEVICE_FAILED.
 * Errors do not name the target. */
#ifndef BXC_VIDEO_SESSION_H
#define BXC_VIDEO_SESSION_H

#include "base/report.h"
#include "video/client.h"
#include "video/settings.h"

/* Fill in the client's first part and the switches, and leave the rest zero. */
struct bxc_video_session {
    struct bxc_video_client client;
    bool force;   /* pass over the rules that rest on the processor's state */
    bool no_wait; /* do not wait for a command to be carried out */

    bool proved;
    struct bxc_video_settings known; /* what its replies have said */
};

/* Accepts a session that was never used. The link stays open. */
void bxc_video_session_clear(struct bxc_video_session *session);

/* Makes a read and adds what it says to `known`, and to `report` unless that is null. */
enum bxc_status bxc_video_session_read(struct bxc_video_session *session,
                                       const struct bxc_video_request *read,
                                       struct bxc_report *report, struct bxc_error *error);

/* The same for a read as the tables write it: "read input A". */
enum bxc_status bxc_video_session_read_line(struct bxc_video_session *session, const char *line,
                                            struct bxc_report *report, struct bxc_error *error);

/* Makes the reads of the device's `status`. */
enum bxc_status bxc_video_session_status(struct bxc_video_session *session,
                                         struct bxc_report *report, struct bxc_error *error);

/* Checks the request's rules against `state`, which is `known` or lies over it, after making the
 * reads that they need. `done` is null, or holds the reads not to make again and gets the new ones.
 */
enum bxc_status bxc_video_session_check(struct bxc_video_session *session,
                                        const struct bxc_video_request *request,
                                        const struct bxc_video_settings *state,
                                        struct bxc_video_settings *done, struct bxc_error *error);

/* Gives a checked request the values that it lacks, from `known`, and holds those to the rules too.
 */
enum bxc_status bxc_video_session_complete(const struct bxc_video_session *session,
                                           struct bxc_video_request *request,
                                           struct bxc_error *error);

/* Sends a command that has all its values, with no checks, and waits until it is carried out.
 * `confirmed` says whether an echo or a read showed that it arrived. */
enum bxc_status bxc_video_session_send(struct bxc_video_session *session,
                                       const struct bxc_video_request *request, bool *confirmed,
                                       struct bxc_error *error);

/* Fails with BXC_DEVICE_FAILED if a setting of `expected` is known to be something else. */
enum bxc_status bxc_video_session_compare(const struct bxc_video_session *session,
                                          const struct bxc_video_settings *expected,
                                          struct bxc_error *error);

#endif
