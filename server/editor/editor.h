/* The editor of a server's source: reading it, drawing drafts, saving, and deploying.
 *
 * Jobs run in order on one other thread, so none holds up the feed. Whoever sends one may use the
 * source's folder and the installed fonts, and no other file (compiler/confinement.h). The calls
 * here are for the loop's thread. openapi.json describes each job's inputs and report. */
#ifndef BXC_SERVER_EDITOR_EDITOR_H
#define BXC_SERVER_EDITOR_EDITOR_H

#include "server/server.h"

enum {
    BXC_EDITOR_MAX_TEXT_BYTES = 1024 * 1024,
    BXC_EDITOR_MAX_WAITING = 8, /* jobs; of the drafts, only the newest waits */
};

struct bxc_editor;

enum bxc_editor_task {
    BXC_EDITOR_READ,   /* gives `text` */
    BXC_EDITOR_DRAFT,  /* takes `text` and `view` */
    BXC_EDITOR_SAVE,   /* takes `text`, and the `version` that it is to replace */
    BXC_EDITOR_PLAN,   /* takes the `version` that is to be deployed */
    BXC_EDITOR_DEPLOY, /* takes the number of the latest `plan` */
};

/* Why a job failed, where its error's status does not say. */
enum bxc_editor_refusal {
    BXC_EDITOR_NOT_REFUSED,
    BXC_EDITOR_NO_SUCH_SIGN,
    BXC_EDITOR_OUTDATED, /* the version, the plan or the draft is no longer the latest */
    BXC_EDITOR_UNFIT,    /* the source cannot be read, saved or deployed as it is */
    BXC_EDITOR_BUSY,
};

/* What a draft is drawn for. */
struct bxc_editor_view {
    const char *sign; /* or null, for one with no row in a fleet */
    struct bxc_variables values;
    struct bxc_moment moment;
    bool unscheduled;
    struct bxc_name program; /* the only one to play; or empty */
    uint64_t from_ms;        /* the part of the show, as for layout/strip.h */
    uint32_t duration_ms;
};

/* Allocate one with calloc(), and fill the first part, with its strings in `arena`. */
struct bxc_editor_job {
    enum bxc_editor_task task;
    struct bxc_bytes text; /* UTF-8, with no NUL and with \n for every line end */
    const char *version;
    struct bxc_editor_view view;
    int64_t plan;
    enum bxc_locale locale; /* of a draft's diagnostics and notes */
    struct bxc_arena arena;

    /* Called once, on the loop's thread, perhaps at once. The job is freed afterwards. */
    void (*done)(struct bxc_editor_job *job);
    void *context;

    struct bxc_error error;
    enum bxc_editor_refusal refusal;
    struct bxc_report *report; /* also after a failure, when it may have diagnostics */

    struct bxc_editor_job *next;
};

/* The server must outlive the editor. */
enum bxc_status bxc_editor_new(struct bxc_server *server, struct bxc_editor **editor,
                               struct bxc_error *error);

/* Waits for the job in hand, and fails it and the others. The loop must run once more. Accepts
 * null. */
void bxc_editor_free(struct bxc_editor *editor);

/* Takes over the job. */
void bxc_editor_submit(struct bxc_editor *editor, struct bxc_editor_job *job);

/* For one that was never submitted. Accepts null. */
void bxc_editor_job_free(struct bxc_editor_job *job);

#endif
