#include "fleet/deployment.h"

#include <stdio.h>
#include <string.h>

#include "base/message.h"
#include "fleet/card_files.h"
#include "fleet/fleet_file.h"
#include "fleet/used_cells.h"

enum { MOST_BAD_ROWS = 20 };

/* The inputs that are not sources. */
struct loose {
    struct bxc_files files; /* for every sign */
    const char **backups;   /* folders with a subfolder for each sign */
    size_t backup_count;
};

static bool is_fleet_backup(struct bxc_deployment *deployment, const char *path)
{
    for (size_t i = 0; i < deployment->fleet.count && bxc_disk_is_folder(path); i++) {
        const char *folder =
            bxc_backup_folder(&deployment->arena, path, deployment->fleet.members[i]->name);

        if (folder != nullptr && bxc_disk_is_folder(folder))
            return true;
    }
    return false;
}

static bool is_source(const struct bxc_deployment *deployment, const char *path)
{
    return deployment->build == BXC_BUILD_LIVE || bxc_path_is_source(path);
}

/* Does nothing the second time. */
static enum bxc_status read_sources(struct bxc_deployment *deployment, struct bxc_error *error)
{
    if (deployment->sources != nullptr)
        return BXC_OK;
    deployment->sources =
        bxc_arena_alloc(&deployment->arena, deployment->path_count, sizeof *deployment->sources);
    if (deployment->sources == nullptr)
        return BXC_NO_MEMORY(error);
    for (size_t i = 0; i < deployment->path_count; i++) {
        if (is_source(deployment, deployment->paths[i]))
            BXC_TRY(bxc_open_source_read(&deployment->sources[deployment->source_count++],
                                         deployment->paths[i], deployment->settings, error));
    }
    return BXC_OK;
}

/* All of each source counts, so that an upload and a feed reach the same cards. */
static bool is_used(const void *deployment, const char *name)
{
    return bxc_deployment_uses(deployment, BXC_BUILD_ALL, name);
}

enum bxc_status bxc_deployment_read_fleet(struct bxc_deployment *deployment, uint16_t address,
                                          struct bxc_error *error)
{
    const struct bxc_fleet_file file = {deployment->fleet_path,
                                        deployment->settings.encoding,
                                        address,
                                        deployment->warner,
                                        .is_used = is_used,
                                        .context = deployment,
                                        .needs_no_targets = deployment->needs_no_targets};

    BXC_TRY(read_sources(deployment, error));
    return bxc_fleet_read(&deployment->fleet, &file, error);
}

static enum bxc_status open_inputs(struct bxc_deployment *deployment, struct loose *loose,
                                   struct bxc_error *error)
{
    struct bxc_arena *arena = &deployment->arena;
    const char **plain = bxc_arena_alloc(arena, deployment->path_count, sizeof *plain);
    size_t plain_count = 0;

    loose->backups = bxc_arena_alloc(arena, deployment->path_count, sizeof *loose->backups);
    if (arena->failed)
        return BXC_NO_MEMORY(error);
    for (size_t i = 0; i < deployment->path_count; i++) {
        const char *path = deployment->paths[i];

        if (is_source(deployment, path))
            continue;
        if (is_fleet_backup(deployment, path))
            loose->backups[loose->backup_count++] = path;
        else
            plain[plain_count++] = path;
    }
    return bxc_card_files_load(plain, plain_count, arena, &loose->files, error);
}

static enum bxc_status merge_files(struct bxc_arena *arena, struct bxc_files *files,
                                   struct bxc_files more, struct bxc_error *error)
{
    if (files->count == 0 || more.count == 0) {
        *files = more.count > 0 ? more : *files;
        return BXC_OK;
    }

    struct bxc_file *items = bxc_arena_alloc(arena, files->count + more.count, sizeof *items);
    size_t count = files->count;
    if (items == nullptr)
        return BXC_NO_MEMORY(error);
    memcpy(items, files->items, count * sizeof *items);
    for (size_t i = 0; i < more.count; i++) {
        const struct bxc_file *twin = bxc_files_find(*files, more.items[i].name);

        if (twin == nullptr)
            items[count++] = more.items[i];
        else if (!bxc_bytes_equal(twin->bytes, more.items[i].bytes))
            return BXC_FAIL(error, BXC_BAD_INPUT, "two of the inputs give a different %s",
                            twin->name.text);
    }
    bxc_files_sort(items, count);
    *files = (struct bxc_files){items, count};
    return BXC_OK;
}

/* A sign that was out of reach or blank has nothing there, which does not hold up the others. */
static enum bxc_status add_backup(struct bxc_deployment *deployment, const char *backup,
                                  const char *name, struct bxc_arena *scratch,
                                  struct bxc_files *files, struct bxc_error *error)
{
    const char *folder = bxc_backup_folder(scratch, backup, name);
    struct bxc_files loaded = {};
    const char **names;
    size_t count = 0;

    if (folder != nullptr && bxc_disk_is_folder(folder))
        BXC_TRY(bxc_disk_list(folder, scratch, &names, &count, error));
    if (count > 0)
        BXC_TRY(bxc_card_files_load(&folder, 1, scratch, &loaded, error));
    else
        bxc_warn(deployment->warner, "%s has no files for %s", backup, name);

    struct bxc_file *items = bxc_arena_alloc(&deployment->arena, loaded.count, sizeof *items);
    for (size_t i = 0; items != nullptr && i < loaded.count; i++)
        items[i] = (struct bxc_file){
            loaded.items[i].name,
            bxc_map_share(&deployment->restored, &deployment->arena, loaded.items[i].bytes)};
    if (items == nullptr || scratch->failed || deployment->arena.failed)
        return BXC_NO_MEMORY(error);
    return merge_files(&deployment->arena, files, (struct bxc_files){items, loaded.count}, error);
}

/* The first source to state the model, the size or the flash speaks for all. */
static enum bxc_status add_source(struct bxc_deployment *deployment, struct bxc_open_source *source,
                                  struct bxc_portion *portion, struct bxc_error *error)
{
    struct bxc_compile_options options = {&portion->variables, .build = deployment->build};
    struct bxc_compiled *all = &portion->compiled;
    struct bxc_compiled compiled;

    BXC_TRY(bxc_open_source_compile(source, options, &compiled, error));
    bxc_expect_source(&portion->expected, &compiled);
    portion->expected.whole = true;
    BXC_TRY(merge_files(&deployment->arena, &compiled.files, all->files, error));
    if (all->panel.model != nullptr)
        compiled.panel.model = all->panel.model;
    if (all->panel.size.width_px != 0)
        compiled.panel.size = all->panel.size;
    if (all->panel.flash_bytes != 0)
        compiled.panel.flash_bytes = all->panel.flash_bytes;
    compiled.fixed_fonts |= all->fixed_fonts;
    compiled.fixed_periods |= all->fixed_periods;
    *all = compiled;
    return BXC_OK;
}

static enum bxc_status prepare_sign(struct bxc_deployment *deployment, const struct loose *loose,
                                    size_t index, struct bxc_error *error)
{
    const struct bxc_member *member = deployment->fleet.members[index];
    struct bxc_portion *portion = &deployment->portions[index];
    enum bxc_status status = BXC_OK;
    struct bxc_arena scratch = {};
    char subject[512];

    bxc_message(subject, sizeof subject, "sign %s, at %.180s:%zu", member->name,
                member->row > 0 ? deployment->fleet_path : "", member->row);
    deployment->jobs[index] = (struct bxc_job){member, .panel = &portion->compiled.panel};
    *portion = (struct bxc_portion){.compiled.files = loose->files, .variables = member->variables};
    portion->variables.outer = &deployment->settings.defines;
    for (size_t i = 0; i < deployment->source_count && status == BXC_OK; i++) {
        struct bxc_open_source *source = &deployment->sources[i];

        source->diagnostics.subject = member->row > 0 ? subject : nullptr;
        status = add_source(deployment, source, portion, error);
        source->diagnostics.subject = nullptr;
    }
    for (size_t i = 0; i < loose->backup_count && status == BXC_OK; i++)
        status = add_backup(deployment, loose->backups[i], member->name, &scratch,
                            &portion->compiled.files, error);
    bxc_arena_clear(&scratch);
    bxc_expect_files(&portion->expected, portion->compiled.files);
    return status;
}

enum bxc_status bxc_deployment_open(struct bxc_deployment *deployment, struct bxc_error *error)
{
    size_t count = deployment->fleet.count;
    struct loose loose = {};
    size_t bad_rows = 0;

    deployment->portions = bxc_arena_alloc(&deployment->arena, count, sizeof *deployment->portions);
    deployment->jobs = bxc_arena_alloc(&deployment->arena, count, sizeof *deployment->jobs);
    BXC_TRY(read_sources(deployment, error));
    BXC_TRY(open_inputs(deployment, &loose, error));
    BXC_TRY(bxc_used_cells_check(deployment, error));

    /* Going on after a bad row shows the mistakes of others in the same run. */
    for (size_t i = 0; i < count && bad_rows < MOST_BAD_ROWS; i++)
        bad_rows += prepare_sign(deployment, &loose, i, error) != BXC_OK;
    return bad_rows > 0 ? error->status : BXC_OK;
}

void bxc_deployment_close(struct bxc_deployment *deployment)
{
    for (size_t i = 0; i < deployment->source_count; i++)
        bxc_open_source_close(&deployment->sources[i]);
    bxc_map_clear(&deployment->restored);
    bxc_fleet_clear(&deployment->fleet);
    bxc_arena_clear(&deployment->arena);
}
