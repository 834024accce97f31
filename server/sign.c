/* One sign of a server: its life on the runner, and what can be asked about it. */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/system_clock.h"
#include "server/server_parts.h"

struct bxc_server_sign *bxc_server_sign_new(void)
{
    return calloc(1, sizeof(struct bxc_server_sign));
}

void bxc_server_sign_start(struct bxc_server_sign *sign, struct bxc_server *server, size_t index)
{
    struct bxc_error error;

    *sign =
        (struct bxc_server_sign){.server = server, .next = server->signs, .link = &server->signs};
    if (sign->next != nullptr)
        sign->next->link = &sign->next;
    server->signs = sign;
    server->sign_count++;
    bxc_keeper_init(&sign->keeper, &server->host, server->edition, index);
    sign->job.member = sign->keeper.member;
    if (bxc_runner_start(server->runner, &sign->job, &sign->keeper.task, &error) != BXC_OK)
        bxc_server_log(server, sign, BXC_LOG_ERROR, "cannot be kept: %s", error.message);
}

void bxc_server_sign_free(struct bxc_server_sign *sign)
{
    if (sign->server->runner != nullptr)
        bxc_runner_remove(sign->server->runner, &sign->job);
    bxc_keeper_clear(&sign->keeper);
    sign->server->sign_count--;
    *sign->link = sign->next;
    if (sign->next != nullptr)
        sign->next->link = sign->link;
    for (size_t i = 0; i < BXC_SIGN_EVENTS; i++)
        free((void *)sign->events[i].message);
    free(sign);
}

size_t bxc_server_sign_count(const struct bxc_server *server)
{
    return server->edition->sign_count;
}

struct bxc_server_sign *bxc_server_sign_at(const struct bxc_server *server, size_t index)
{
    return (struct bxc_server_sign *)server->edition->signs[index].keeper;
}

struct bxc_server_sign *bxc_server_find(const struct bxc_server *server, const char *name)
{
    const struct bxc_member *member = bxc_fleet_find(&server->edition->deployment.fleet, name);

    return member != nullptr && member->index != SIZE_MAX
               ? bxc_server_sign_at(server, member->index)
               : nullptr;
}

/* ---- How it is */

struct bxc_sign_status bxc_server_sign_status(const struct bxc_server_sign *sign)
{
    const struct bxc_keeper *keeper = &sign->keeper;
    const struct bxc_traffic *traffic = &sign->job.traffic;
    struct bxc_sign_status status = {
        .member = keeper->member,
        .state = keeper->state,
        .error = bxc_keeper_trouble(keeper),
        .power = keeper->watch.power,
        .brightness = keeper->watch.brightness,
        .counts = keeper->counts,
    };

    if (keeper->seen_ms != BXC_NEVER)
        status.last_seen_s =
            (bxc_wall_clock_ms() - (int64_t)(uv_now(sign->server->loop) - keeper->seen_ms)) / 1000;
    if (keeper->files.writing) {
        status.done_bytes = keeper->files.upload->task.done_bytes;
        status.total_bytes = keeper->files.upload->task.total_bytes;
    }
    status.counts.requests = traffic->requests;
    status.counts.retries = traffic->retries;
    status.counts.sent_bytes = traffic->sent_bytes;
    status.counts.received_bytes = traffic->received_bytes;
    status.counts.live_updates = bxc_keeper_live(keeper)->update_count;
    return status;
}

bool bxc_server_sign_notice(const struct bxc_server_sign *sign, size_t index,
                            struct bxc_sign_notice *notice)
{
    return bxc_keeper_notice(&sign->keeper, index, notice);
}

bool bxc_server_sign_value(const struct bxc_server_sign *sign, size_t index,
                           struct bxc_sign_value *value)
{
    const struct bxc_keeper *keeper = &sign->keeper;
    const struct bxc_feed *feed = &keeper->edition->show.feed;

    if (index >= feed->count)
        return false;

    const struct bxc_feed_value *fed = bxc_feed_get(feed, &keeper->feed.live->own, index);
    *value = (struct bxc_sign_value){.name = feed->names[index], .fed = fed->stamp > 0};
    if (!value->fed) {
        value->text = bxc_variables_get(&keeper->portion->variables, value->name);
        return true;
    }
    value->text = fed->missing ? nullptr : bxc_buffer_text(&fed->text);
    value->age_ms = (uint64_t)BXC_MAX((int64_t)uv_now(sign->server->loop) - fed->heard_ms, 0);
    return true;
}

void bxc_server_sign_add_event(struct bxc_server_sign *sign, enum bxc_log_level level,
                               const char *message)
{
    struct bxc_sign_event *event = &sign->events[sign->event_count % BXC_SIGN_EVENTS];
    char *copy = strdup(message);

    if (copy == nullptr)
        return;
    free((void *)event->message);
    *event = (struct bxc_sign_event){time(nullptr), level, copy};
    sign->event_count++;
}

bool bxc_server_sign_event(const struct bxc_server_sign *sign, size_t index,
                           struct bxc_sign_event *event)
{
    size_t kept_count = BXC_MIN(sign->event_count, BXC_SIGN_EVENTS);

    if (index >= kept_count)
        return false;
    *event = sign->events[(sign->event_count - kept_count + index) % BXC_SIGN_EVENTS];
    return true;
}

/* ---- What it shows */

static void list_files(const struct bxc_keeper *keeper, struct bxc_arena *arena,
                       struct bxc_sign_screen *screen)
{
    const struct bxc_compiled *compiled = &keeper->portion->compiled;
    struct bxc_file *files = bxc_arena_alloc(arena, keeper->files.held_count, sizeof *files);
    struct bxc_stand_in *absent =
        bxc_arena_alloc(arena, compiled->absent_font_count, sizeof *absent);

    screen->files.items = files;
    for (size_t i = 0; files != nullptr && i < keeper->files.held_count; i++) {
        if (keeper->files.held[i].bytes.size > 0)
            files[screen->files.count++] = keeper->files.held[i];
    }
    screen->absent = absent;
    for (size_t i = 0; absent != nullptr && i < compiled->absent_font_count; i++)
        absent[screen->absent_count++] =
            (struct bxc_stand_in){compiled->absent_fonts[i].name, compiled->absent_fonts[i].cell};
}

static void list_areas(const struct bxc_live_sign *live, uint64_t now_ms, struct bxc_arena *arena,
                       struct bxc_scene *scene)
{
    struct bxc_overlay *overlays = bxc_arena_alloc(arena, live->slot_count, sizeof *overlays);

    scene->overlays = overlays;
    for (size_t i = 0; overlays != nullptr && i < live->slot_count; i++) {
        const struct bxc_live_slot *slot = &live->slots[i];
        struct bxc_reader reader = bxc_reader_of(bxc_buffer_bytes(&slot->accepted));
        uint64_t age_ms = now_ms - slot->accepted_ms;

        if (slot->accepted.size > 0 && (slot->life_ms == 0 || age_ms < slot->life_ms))
            overlays[scene->overlay_count++] =
                (struct bxc_overlay){bxc_take_live_area(&reader), .elapsed_ms = age_ms};
    }
}

void bxc_server_cover_program(const struct bxc_server *server, struct bxc_scene *scene)
{
    bool covered = server->options.cover && scene->overlay_count > 0;

    scene->locked = covered ? (struct bxc_name){"none"} : (struct bxc_name){};
}

enum bxc_status bxc_server_sign_screen(const struct bxc_server_sign *sign, struct bxc_arena *arena,
                                       struct bxc_sign_screen *screen, struct bxc_error *error)
{
    const struct bxc_keeper *keeper = &sign->keeper;
    const struct bxc_upload *upload = keeper->files.upload;
    const struct bxc_panel *told = &sign->job.traffic.card.panel;
    uint64_t now_ms = uv_now(sign->server->loop);

    *screen = (struct bxc_sign_screen){
        .panel = keeper->portion->compiled.panel,
        .lit = keeper->watch.power != 0 && keeper->watch.brightness != 0 &&
               (upload == nullptr || upload->screen != BXC_DARK_FOR_SURE),
    };
    if (screen->panel.size.width_px == 0)
        screen->panel = *told;
    screen->scene = (struct bxc_scene){screen->panel.colors, bxc_moment_now(),
                                       .elapsed_ms = now_ms - keeper->files.written_ms};
    list_files(keeper, arena, screen);
    list_areas(bxc_keeper_live(keeper), now_ms, arena, &screen->scene);
    bxc_server_cover_program(sign->server, &screen->scene);
    return arena->failed ? BXC_NO_MEMORY(error) : BXC_OK;
}

/* ---- Changing it */

enum bxc_status bxc_server_change_settings(struct bxc_server_sign *sign,
                                           struct bxc_settings_change *change,
                                           struct bxc_error *error)
{
    BXC_TRY(bxc_keeper_change_settings(&sign->keeper, change, error));
    bxc_runner_wake(sign->server->runner, sign->job.member);
    return BXC_OK;
}
