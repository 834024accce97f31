#include "server/preview.h"

#include "server/server_parts.h"

struct bxc_files bxc_server_sign_files(const struct bxc_server_sign *sign)
{
    return sign->keeper.portion->compiled.files;
}

/* A copy of one sign's part of the feed, for the values to go into. */
struct trial {
    const struct bxc_keeper *keeper;
    struct bxc_warner warner;
    int64_t now_ms;
    struct bxc_feed feed;
    struct bxc_feed_own own;
    struct bxc_live_render render;
};

/* The values keep their ages, so that one that has gone stale stays so. */
static enum bxc_status copy_values(struct trial *trial, struct bxc_error *error)
{
    const struct bxc_feed *real = &trial->keeper->edition->show.feed;

    for (size_t i = 0; i < real->count; i++)
        BXC_TRY(bxc_feed_declare(&trial->feed, real->names[i], error));
    for (size_t i = 0; i < real->count; i++) {
        const struct bxc_feed_value *value = bxc_feed_get(real, &trial->keeper->feed.live->own, i);

        if (value->missing)
            BXC_TRY(bxc_feed_unset(&trial->feed, nullptr, real->names[i], value->heard_ms, error));
        else if (value->stamp > 0)
            BXC_TRY(bxc_feed_set(&trial->feed, nullptr, real->names[i],
                                 bxc_buffer_bytes(&value->text), value->heard_ms, error));
    }
    return BXC_OK;
}

static struct bxc_feed_own *own_of(void *trial, const struct bxc_member *)
{
    return &((struct trial *)trial)->own;
}

static void wake_nobody([[maybe_unused]] void *trial, const struct bxc_member *)
{
}

static enum bxc_status take_values(struct trial *trial, struct bxc_bytes json,
                                   struct bxc_error *error)
{
    struct bxc_feed_sink sink = {own_of, wake_nobody, .context = trial};

    bxc_feed_sink_point(&sink, &trial->feed, &trial->keeper->edition->deployment.fleet);

    enum bxc_status status = bxc_feed_sink_take_json(&sink, trial->keeper->member->name, json,
                                                     trial->now_ms, trial->warner, error);
    bxc_feed_sink_clear(&sink);
    return status;
}

static enum bxc_status render_areas(struct trial *trial, struct bxc_arena *arena,
                                    struct bxc_scene *scene, struct bxc_error *error)
{
    const struct bxc_live_sign *live = trial->keeper->feed.live;
    struct bxc_live_render *render = &trial->render;
    struct bxc_overlay *overlays = bxc_arena_alloc(arena, live->slot_count, sizeof *overlays);
    struct bxc_live_values values = {&trial->feed,  &trial->own,   live->variables,
                                     trial->now_ms, trial->now_ms, .today = scene->moment.date};

    scene->overlays = overlays;
    scene->overlay_count = 0;
    for (size_t i = 0; overlays != nullptr && i < live->slot_count; i++) {
        BXC_TRY(bxc_live_sign_try(live, i, &values, render, error));
        for (size_t j = 0; j < render->warning_count; j++)
            bxc_warn(trial->warner, "%s", render->warnings[j]);
        if (render->absent)
            continue;

        struct bxc_overlay overlay = {.area = render->area};
        overlay.area.text = bxc_arena_copy(arena, overlay.area.text);
        overlay.area.speech = (struct bxc_speech){.mode = BXC_SILENT};
        overlays[scene->overlay_count++] = overlay;
    }
    return arena->failed ? BXC_NO_MEMORY(error) : BXC_OK;
}

static enum bxc_status run(struct trial *trial, struct bxc_bytes json, struct bxc_arena *arena,
                           struct bxc_scene *scene, struct bxc_error *error)
{
    BXC_TRY(copy_values(trial, error));
    BXC_TRY(take_values(trial, json, error));
    return render_areas(trial, arena, scene, error);
}

enum bxc_status bxc_server_sign_preview(const struct bxc_server_sign *sign, struct bxc_bytes json,
                                        struct bxc_warner warner, struct bxc_arena *arena,
                                        struct bxc_sign_screen *screen, struct bxc_error *error)
{
    struct trial trial = {&sign->keeper, warner, .now_ms = (int64_t)uv_now(sign->server->loop)};

    BXC_TRY(bxc_server_sign_screen(sign, arena, screen, error));

    enum bxc_status status = run(&trial, json, arena, &screen->scene, error);
    screen->lit = true;
    screen->files = bxc_server_sign_files(sign);
    bxc_server_cover_program(sign->server, &screen->scene);
    bxc_live_render_clear(&trial.render);
    bxc_feed_own_clear(&trial.feed, &trial.own);
    bxc_feed_clear(&trial.feed);
    return status;
}
