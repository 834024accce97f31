/* What the editor's tasks share. Each has up to three steps, of which only `work` is off the loop.
 * A step that fails fills in the job's error, and ends the job. */
#ifndef BXC_SERVER_EDITOR_TASKS_H
#define BXC_SERVER_EDITOR_TASKS_H

#include "base/encoding.h"
#include "fontgen/fontgen.h"
#include "server/edition.h"
#include "server/editor/editor.h"

/* What one draft leaves for the next. */
struct bxc_easel {
    struct bxc_fontgen fontgen;
    struct bxc_screen *screen;
    uint64_t made_ms;
};

struct bxc_editor {
    struct bxc_server *server;
    struct bxc_server_options options; /* the server's, but held to the source's folder */
    struct bxc_worker *worker;
    struct bxc_editor_job *waiting;

    /* The job in hand, and what it works with. */
    struct bxc_editor_job *job;
    struct bxc_edition *edition; /* held: the one in force when it began */
    uint64_t now_ms;
    struct bxc_variables fixed_values, fed_values; /* of a draft's sign */
    struct bxc_easel easel;

    /* The latest plan, so that what is deployed is exactly what was shown. */
    struct bxc_edition *planned; /* or null */
    int64_t plan_number;
    uint64_t planned_reloads; /* the server's count when it was made */
};

typedef enum bxc_status bxc_editor_step(struct bxc_editor *editor, struct bxc_editor_job *job);

/* Gives the job's error, which is set already, this reason. Returns its status. */
enum bxc_status bxc_editor_refuse(struct bxc_editor_job *job, enum bxc_editor_refusal refusal);

/* Parses the job's text under the server's settings. Close the source whatever the status. */
enum bxc_status bxc_editor_parse(const struct bxc_editor *editor, struct bxc_editor_job *job,
                                 struct bxc_open_source *source);

/* Adds them to the job's report, with the offsets of those that are in the source's own text. */
void bxc_editor_report_diagnostics(const struct bxc_editor *editor, struct bxc_editor_job *job,
                                   const struct bxc_diagnostics *diagnostics);

/* ---- file.c */

bxc_editor_step bxc_editor_read, bxc_editor_save;

/* Fails unless the file on disk is the job's version. */
bxc_editor_step bxc_editor_check_version;

/* ---- draft.c */

bxc_editor_step bxc_editor_gather_values, bxc_editor_draw;
void bxc_easel_clear(struct bxc_easel *easel);

/* ---- plan.c */

bxc_editor_step bxc_editor_forget_plan, bxc_editor_make_plan, bxc_editor_offer_plan;
bxc_editor_step bxc_editor_deploy;

#endif
