#include "server/edition.h"

#include <stdlib.h>

#include "fleet/rollout.h"

/* ---- Reading */

static void keep_warning(void *context, const char *message)
{
    struct bxc_edition *edition = context;
    struct bxc_arena *arena = &edition->deployment.arena;
    const char *copy = bxc_arena_text(arena, bxc_bytes_of(message));
    const char **all =
        bxc_arena_grow(arena, (void *)edition->warnings, edition->warning_count, sizeof *all);

    if (copy == nullptr || all == nullptr)
        return;
    all[edition->warning_count++] = copy;
    edition->warnings = all;
}

/* The diagnostics are shown all together, on the loop's thread. */
static void keep_diagnostics([[maybe_unused]] void *context, struct bxc_open_source *,
                             enum bxc_status)
{
}

static enum bxc_status choose_signs(struct bxc_deployment *deployment,
                                    const struct bxc_server_content *content,
                                    struct bxc_error *error)
{
    struct bxc_fleet *fleet = &deployment->fleet;

    if (content->fleet_path != nullptr)
        BXC_TRY(bxc_deployment_read_fleet(deployment, content->address, error));
    BXC_TRY(bxc_fleet_add_targets(fleet, content->targets, content->target_count, content->address,
                                  error));
    if (content->filter_count > 0 &&
        bxc_fleet_select(fleet, content->filters, content->filter_count, error) != BXC_OK)
        return bxc_error_prefix(error, "--only");
    return BXC_OK;
}

/* With no sign to compile for, the source's mistakes would go unseen. */
static enum bxc_status check_alone(struct bxc_deployment *deployment, struct bxc_error *error)
{
    const struct bxc_compile_options options = {.build = BXC_BUILD_CHECK};
    struct bxc_compiled compiled;

    return bxc_open_source_compile(deployment->sources, options, &compiled, error);
}

static struct bxc_bytes address_of(const struct bxc_bytes *bytes)
{
    return (struct bxc_bytes){(const uint8_t *)&bytes->data, sizeof bytes->data};
}

static enum bxc_status index_files(struct bxc_edition *edition, struct bxc_error *error)
{
    struct bxc_map seen = {};
    bool fits = true;

    for (size_t i = 0; i < edition->deployment.fleet.count; i++) {
        struct bxc_files files = edition->deployment.portions[i].compiled.files;

        for (size_t j = 0; j < files.count && fits; j++) {
            const struct bxc_bytes *bytes = &files.items[j].bytes;

            if (bxc_map_get(&seen, address_of(bytes)) == nullptr)
                fits = bxc_map_put(&seen, address_of(bytes), edition) &&
                       bxc_map_put(&edition->files, *bytes, (void *)bytes->data);
        }
    }
    bxc_map_clear(&seen);
    return fits ? BXC_OK : BXC_NO_MEMORY(error);
}

static enum bxc_status prepare_feed(struct bxc_edition *edition, struct bxc_error *error)
{
    struct bxc_deployment *deployment = &edition->deployment;

    edition->signs =
        bxc_arena_alloc(&deployment->arena, deployment->fleet.count, sizeof *edition->signs);
    if (deployment->arena.failed)
        return BXC_NO_MEMORY(error);
    while (edition->sign_count < deployment->fleet.count) {
        size_t index = edition->sign_count++;
        const struct bxc_portion *portion = &deployment->portions[index];
        struct bxc_live_sign *live = &edition->signs[index].live;

        bxc_live_sign_init(live, &edition->show, deployment->fleet.members[index]->name,
                           &portion->compiled, &portion->variables);
        if (live->task.error.status != BXC_OK)
            return BXC_NO_MEMORY(error);
    }
    return BXC_OK;
}

/* An empty source is what a reload finds while an editor is saving, and it would clear every sign.
 */
static enum bxc_status refuse_empty(const struct bxc_deployment *deployment,
                                    struct bxc_error *error)
{
    for (size_t i = 0; i < deployment->fleet.count; i++) {
        const struct bxc_compiled *compiled = &deployment->portions[i].compiled;

        if (compiled->files.count == 0 && compiled->live_count == 0)
            return BXC_FAIL(error, BXC_BAD_INPUT, "%s has no file and no live area for %s",
                            deployment->paths[0], deployment->fleet.members[i]->name);
    }
    return BXC_OK;
}

static enum bxc_status prepare(struct bxc_edition *edition,
                               const struct bxc_server_options *options, struct bxc_error *error)
{
    struct bxc_deployment *deployment = &edition->deployment;
    bool configures = false; /* which each upload sees to, by `spares_config` */

    BXC_TRY(choose_signs(deployment, &options->content, error));
    BXC_TRY(bxc_deployment_open(deployment, error));
    if (deployment->fleet.count == 0 && deployment->source_count > 0)
        return check_alone(deployment, error);
    BXC_TRY(refuse_empty(deployment, error));
    BXC_TRY(bxc_rollout_check(deployment, BXC_ROLLOUT_SERVE, options->upload, &configures, error));
    BXC_TRY(index_files(edition, error));
    return prepare_feed(edition, error);
}

struct bxc_edition *bxc_edition_read(const struct bxc_server_options *options)
{
    const struct bxc_server_content *content = &options->content;
    struct bxc_edition *edition = malloc(sizeof *edition);

    if (edition == nullptr)
        return nullptr;
    *edition = (struct bxc_edition){
        .deployment = {&content->source_path,
                       1,
                       BXC_BUILD_ALL,
                       content->settings,
                       {keep_warning, edition},
                       .fleet_path = content->fleet_path},
        .show = {options->interval_ms, options->cover, .force = options->upload.any_card,
                 .watched = true},
        .hold_count = 1,
    };
    edition->deployment.settings.compiled = keep_diagnostics;
    if (prepare(edition, options, &edition->error) == BXC_OK)
        edition->error = (struct bxc_error){};
    if (edition->deployment.source_count > 0)
        bxc_diagnostics_sort(&edition->deployment.sources->diagnostics, 0);
    return edition;
}

struct bxc_edition *bxc_edition_hold(struct bxc_edition *edition)
{
    edition->hold_count++;
    return edition;
}

void bxc_edition_release(struct bxc_edition *edition)
{
    if (edition == nullptr || --edition->hold_count > 0)
        return;
    for (size_t i = 0; i < edition->sign_count; i++)
        bxc_live_sign_clear(&edition->signs[i].live);
    bxc_live_show_clear(&edition->show);
    bxc_twins_clear(&edition->twins);
    bxc_map_clear(&edition->files);
    bxc_deployment_close(&edition->deployment);
    free(edition);
}

const struct bxc_diagnostics *bxc_edition_diagnostics(const struct bxc_edition *edition)
{
    static const struct bxc_diagnostics none = {};

    return edition != nullptr && edition->deployment.source_count > 0
               ? &edition->deployment.sources->diagnostics
               : &none;
}

/* ---- Files of older editions */

struct bxc_bytes bxc_adopt(struct bxc_adoption *adoption, struct bxc_bytes bytes)
{
    struct bxc_edition *edition = adoption->edition;
    const uint8_t *known = bxc_map_get(&adoption->known, address_of(&bytes));

    if (known != nullptr || bytes.size == 0)
        return (struct bxc_bytes){known, bytes.size};

    struct bxc_bytes copy = bxc_map_share(&edition->files, &edition->deployment.arena, bytes);
    struct bxc_bytes key = bxc_arena_copy(&adoption->arena, address_of(&bytes));
    if (copy.size > 0 && key.size > 0) /* failing to remember it only costs time */
        bxc_map_put(&adoption->known, key, (void *)copy.data);
    return copy;
}

void bxc_adoption_clear(struct bxc_adoption *adoption)
{
    bxc_map_clear(&adoption->known);
    bxc_arena_clear(&adoption->arena);
}

/* ---- Values */

void bxc_edition_visit_values(const struct bxc_edition *edition,
                              void (*visit)(void *context, const char *sign, const char *name,
                                            const struct bxc_feed_value *value),
                              void *context)
{
    const struct bxc_feed *feed = &edition->show.feed;

    for (size_t i = 0; feed->shared != nullptr && i < feed->count; i++) {
        if (feed->shared[i].stamp > 0)
            visit(context, nullptr, feed->names[i], &feed->shared[i]);
    }
    for (size_t i = 0; i < edition->sign_count; i++) {
        const struct bxc_live_sign *live = &edition->signs[i].live;

        for (size_t j = 0; live->own.values != nullptr && j < feed->count; j++) {
            if (bxc_feed_get(feed, &live->own, j) == &live->own.values[j])
                visit(context, live->name, feed->names[j], &live->own.values[j]);
        }
    }
}

void bxc_edition_restore_value(struct bxc_edition *edition, const char *sign, const char *name,
                               struct bxc_bytes text, int64_t heard_ms)
{
    struct bxc_feed *feed = &edition->show.feed;
    struct bxc_feed_own *own = nullptr;
    struct bxc_error unused;

    if (sign != nullptr) {
        const struct bxc_member *member = bxc_fleet_find(&edition->deployment.fleet, sign);

        if (member == nullptr || member->index >= edition->sign_count)
            return;
        own = &edition->signs[member->index].live.own;
    }
    if (text.data != nullptr)
        bxc_feed_set(feed, own, name, text, heard_ms, &unused);
    else
        bxc_feed_unset(feed, own, name, heard_ms, &unused);
}

static void inherit_value(void *edition, const char *sign, const char *name,
                          const struct bxc_feed_value *value)
{
    struct bxc_bytes text = bxc_bytes_of(bxc_buffer_text(&value->text));

    bxc_edition_restore_value(edition, sign, name, value->missing ? (struct bxc_bytes){} : text,
                              value->heard_ms);
}

void bxc_edition_inherit_values(struct bxc_edition *edition, const struct bxc_edition *older)
{
    bxc_edition_visit_values(older, inherit_value, edition);
}
