/* A server: keeps every sign of a fleet as one source describes it, for months, on a libuv loop.
 *
 * Everything here is called from the loop's thread. What a call lends out (signs, texts, bytes)
 * lasts until the loop next runs, since a reload may replace it: keep a sign's name, not the sign.
 * Texts come from files, feeds and cards, and are not yet printable. */
#ifndef BXC_SERVER_SERVER_H
#define BXC_SERVER_SERVER_H

#include "fleet/deployment.h"
#include "layout/screen.h"
#include "uploader/upload.h"

struct bxc_acceptor;
struct bxc_feed_sink;
struct bxc_inputs;
struct bxc_server;
struct bxc_server_sign;

/* ---- Opening and closing */

/* What is read at the start and at every reload. All of it is borrowed for the server's life. */
struct bxc_server_content {
    const char *source_path;
    struct bxc_source_settings settings; /* its `compiled` is not used */
    const char *fleet_path;              /* or null */
    const char *const *targets;          /* if there is no fleet file; there may be none */
    size_t target_count;
    const char *const *filters; /* for bxc_fleet_select() */
    size_t filter_count;
    uint16_t address; /* of a sign that states none */
};

enum bxc_log_level { BXC_LOG_NOTE, BXC_LOG_WARNING, BXC_LOG_ERROR };

struct bxc_server_options {
    struct bxc_server_content content;
    const char *const *inputs; /* of --from; borrowed */
    size_t input_count;
    struct bxc_line_options line;     /* `trace` is given `context`, below */
    struct bxc_upload_options upload; /* prune, any_card, keep_fonts, spares_config, block_bytes */
    size_t most_uploads;              /* at once; 0 for the default */
    uint32_t check_ms;                /* between two questions to a card; 0 for the default */
    uint32_t interval_ms;             /* these two as in struct bxc_live_show */
    bool cover;
    struct bxc_target served_at; /* where --via reaches it, for its serial ports to tell; or {} */
    const char *accept;          /* [HOST:]PORT, for cards that dial in; or null */
    const char *state_path;      /* where values outlast the process; or null */
    const char *publish;         /* mqtt://HOST/PREFIX, for server/publisher.h; or null */
    const char *id; /* its name there; null for one made from the host's and the content */

    /* `sign` is a name, or null for what concerns the whole server. Either call may be null. */
    void (*log)(void *context, enum bxc_log_level level, const char *sign, const char *message);
    void (*diagnose)(void *context, const struct bxc_diagnostics *diagnostics); /* of each load */
    void *context;
};

/* Compiles for every sign, which may take seconds, and fails if that does. The signs are first
 * spoken to when the loop runs. The options are copied. */
enum bxc_status bxc_server_open(uv_loop_t *loop, const struct bxc_server_options *options,
                                struct bxc_server **opened, struct bxc_error *error);

/* Sends the last values and ends the uploads so that every screen is lit, then calls `stopped` from
 * the loop with the options' context. By then every reload and every change of settings has had its
 * `done`, and new ones are refused. */
void bxc_server_stop(struct bxc_server *server, void (*stopped)(void *context));

/* Saves the state and drops the links, stopped or not. Whatever still waits for a `done` gets it
 * now, as a failure. The loop must run once more. Accepts null. */
void bxc_server_close(struct bxc_server *server);

/* ---- The signs */

/* In the order of the fleet. */
size_t bxc_server_sign_count(const struct bxc_server *server);
struct bxc_server_sign *bxc_server_sign_at(const struct bxc_server *server, size_t index);

/* The sign with that name in any letter case. Null if there is none, or the filters left it out. */
struct bxc_server_sign *bxc_server_find(const struct bxc_server *server, const char *name);

enum bxc_sign_state {
    BXC_SIGN_ONLINE,   /* it answers, and has the source's files */
    BXC_SIGN_UPDATING, /* its files are being checked or sent, or are waiting their turn */
    BXC_SIGN_OFFLINE,  /* it does not answer */
    BXC_SIGN_FAILED,   /* it answers, but cannot be brought up to date */
    BXC_SIGN_STATE_COUNT,
};

/* "online" */
const char *bxc_sign_state_name(enum bxc_sign_state state);

/* Each only grows, for as long as the sign's card is in the fleet. */
struct bxc_sign_counts {
    uint64_t requests, retries, sent_bytes, received_bytes;
    uint64_t live_updates;
    uint64_t uploads, failed_uploads; /* of those that had something to write */
    uint64_t outages;
    uint64_t clock_settings;
};

struct bxc_sign_status {
    const struct bxc_member *member; /* its name, target, address and fleet columns */
    enum bxc_sign_state state;
    int64_t last_seen_s; /* of its latest answer, in seconds since 1970 UTC; 0 if it gave none */
    const char *error;   /* why it is offline or has failed; otherwise null */
    uint64_t done_bytes, total_bytes; /* of an upload that is writing; otherwise 0 */
    int power;                        /* as the card last said: 1 on, 0 off, -1 not known */
    int brightness;                   /* likewise, from 0 to 15, or -1 */
    struct bxc_sign_counts counts;
};

struct bxc_sign_status bxc_server_sign_status(const struct bxc_server_sign *sign);

/* What keeps the content from being seen. The kinds are those of uploader/notices.h, and "changed"
 * for files that a command has replaced. */
struct bxc_sign_notice {
    const char *kind, *message;
};

/* These three fill in item number `index`, or give false after the last. */
bool bxc_server_sign_notice(const struct bxc_server_sign *sign, size_t index,
                            struct bxc_sign_notice *notice);

/* A variable of the live areas. */
struct bxc_sign_value {
    const char *name;
    const char *text; /* the feed's, or else the fleet's or a define's; null if there is none */
    bool fed;         /* it is the feed's, and so has an age */
    uint64_t age_ms;
};

bool bxc_server_sign_value(const struct bxc_server_sign *sign, size_t index,
                           struct bxc_sign_value *value);

/* One of the last few lines of the log about the sign, oldest first. */
struct bxc_sign_event {
    int64_t time_s; /* since 1970 UTC */
    enum bxc_log_level level;
    const char *message;
};

bool bxc_server_sign_event(const struct bxc_server_sign *sign, size_t index,
                           struct bxc_sign_event *event);

/* What a sign has acknowledged, in the terms of layout/screen.h. */
struct bxc_sign_screen {
    struct bxc_panel panel; /* the source's, or the card's where that says nothing; may be 0x0 */
    bool lit;
    struct bxc_files files;
    const struct bxc_stand_in *absent;
    size_t absent_count;
    struct bxc_scene scene; /* for now, with the live areas; not `still` */
};

/* The lists go in the arena. Fails only when memory runs out. */
enum bxc_status bxc_server_sign_screen(const struct bxc_server_sign *sign, struct bxc_arena *arena,
                                       struct bxc_sign_screen *screen, struct bxc_error *error);

struct bxc_server_counts {
    uint64_t values; /* that were set */
    uint64_t reloads, failed_reloads;
};

struct bxc_server_counts bxc_server_counts(const struct bxc_server *server);

/* ---- Changing things */

/* Values go in through this (fleet/feed_sink.h), as heard at uv_now(). It lasts as long as the
 * server, and follows its reloads. */
struct bxc_feed_sink *bxc_server_sink(struct bxc_server *server);

/* For bxc_inputs_state() (fleet/input/inputs.h). */
const struct bxc_inputs *bxc_server_inputs(const struct bxc_server *server);

/* For its address and its strangers (fleet/dial_in/acceptor.h). Null without `accept`. */
const struct bxc_acceptor *bxc_server_acceptor(const struct bxc_server *server);

/* A change of a card's settings. It is sent once: the server never repeats or undoes it. Fill the
 * first part and zero the rest. */
struct bxc_settings_change {
    int power;      /* 1 on, 0 off, -1 as it is */
    int brightness; /* from 0 to 15, or -1 */

    /* Called once, from the loop, when the card has taken it all (BXC_OK), or has refused or not
     * answered (BXC_DEVICE_FAILED). The change is borrowed until then. */
    void (*done)(struct bxc_settings_change *change, const struct bxc_error *outcome);
    void *context;

    struct bxc_error outcome;
    struct bxc_settings_change *next;
};

/* Fails at once, and `done` is not called, with BXC_BAD_INPUT for a setting that is out of range
 * and with BXC_DEVICE_FAILED for a sign that is offline. */
enum bxc_status bxc_server_change_settings(struct bxc_server_sign *sign,
                                           struct bxc_settings_change *change,
                                           struct bxc_error *error);

struct bxc_reload_outcome {
    struct bxc_error error; /* unless it is BXC_OK, nothing has changed */
    /* The source's errors and warnings; never null. A mistake in the fleet file is only `error`. */
    const struct bxc_diagnostics *diagnostics;
    size_t added_count, removed_count; /* of signs */
    size_t changed_count;              /* of the others, those whose files differ */
};

/* Someone who waits for a reload. Fill the first part and zero the rest. */
struct bxc_reload {
    /* Called once, from the loop, when the new content is in force, though not yet on the signs.
     * The reload is borrowed until then, and the outcome lasts for the call. */
    void (*done)(struct bxc_reload *reload, const struct bxc_reload_outcome *outcome);
    void *context;

    struct bxc_reload *next;
};

/* Reads the source and the fleet again, on another thread. Those who ask while that is going on
 * share one more reload after it. `reload` may be null. Fails, and `done` is not called, only if
 * the server is stopping. */
enum bxc_status bxc_server_reload(struct bxc_server *server, struct bxc_reload *reload,
                                  struct bxc_error *error);

#endif
