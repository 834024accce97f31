#include "cli/deployment.h"

#include <stdio.h>
#include <string.h>

#include "base/disk.h"
#include "base/path.h"
#include "cli/inputs.h"
#include "cli/output.h"

enum { MOST_BAD_ROWS = 20 };

/* The operands that are not sources. */
struct loose {
    struct bxc_files files;   /* for every sign */
    struct cli_words backups; /* folders with a subfolder for each sign */
};

const char *cli_sign_folder(struct bxc_arena *arena, const char *folder, const char *name)
{
    struct bxc_buffer safe = {0};

    /* Escaped as in a URL, so that no name leaves the folder and no two share a subfolder. */
    for (const char *c = name; *c != '\0'; c++) {
        if (*c == '/' || *c == '%' || (*c > 0 && *c < ' ') || (*c == '.' && c == name))
            bxc_put_format(&safe, "%%%02X", *c);
        else
            bxc_put_u8(&safe, (uint8_t)*c);
    }
    const char *path = safe.failed ? NULL : bxc_path_join(arena, folder, bxc_buffer_text(&safe));
    bxc_buffer_clear(&safe);
    return path;
}

static bool is_fleet_backup(struct cli *cli, const struct bxc_fleet *fleet, const char *path)
{
    for (size_t i = 0; i < fleet->count && bxc_disk_is_folder(path); i++) {
        const char *folder = cli_sign_folder(&cli->arena, path, fleet->members[i]->name);

        if (folder != NULL && bxc_disk_is_folder(folder))
            return true;
    }
    return false;
}

static enum bxc_status open_operands(struct cli *cli, const struct cli_source_options *options,
                                     enum bxc_build build, struct cli_deployment *deployment,
                                     struct loose *loose)
{
    struct cli_words plain = {0};

    deployment->sources =
        bxc_arena_alloc(&cli->arena, cli->operands.count, sizeof *deployment->sources);
    if (deployment->sources == NULL)
        return BXC_NO_MEMORY(&cli->error);
    for (size_t i = 0; i < cli->operands.count; i++) {
        const char *path = cli->operands.items[i];

        if (build == BXC_BUILD_LIVE || cli_is_source(path))
            BXC_TRY(cli_source_open(cli, options, path,
                                    &deployment->sources[deployment->source_count++]));
        else
            BXC_TRY(cli_words_add(
                cli, is_fleet_backup(cli, &deployment->fleet, path) ? &loose->backups : &plain,
                path));
    }
    return cli_load_files(cli, plain, &loose->files);
}

static enum bxc_status merge_files(struct cli *cli, struct bxc_files *files, struct bxc_files more)
{
    if (files->count == 0 || more.count == 0) {
        *files = more.count > 0 ? more : *files;
        return BXC_OK;
    }

    struct bxc_file *items = bxc_arena_alloc(&cli->arena, files->count + more.count, sizeof *items);
    size_t count = files->count;
    if (items == NULL)
        return BXC_NO_MEMORY(&cli->error);
    memcpy(items, files->items, count * sizeof *items);
    for (size_t i = 0; i < more.count; i++) {
        const struct bxc_file *twin = bxc_files_find(*files, more.items[i].name);

        if (twin == NULL)
            items[count++] = more.items[i];
        else if (!bxc_bytes_equal(twin->bytes, more.items[i].bytes))
            return BXC_FAIL(&cli->error, BXC_BAD_INPUT, "two of the inputs give a different %s",
                            twin->name.text);
    }
    bxc_files_sort(items, count);
    *files = (struct bxc_files){items, count};
    return BXC_OK;
}

/* The lasting copy of a file's bytes, which every sign that has them shares. */
static struct bxc_bytes intern(struct cli *cli, struct bxc_map *held, struct bxc_bytes bytes)
{
    const uint8_t *data = bxc_map_get(held, bytes);

    if (data != NULL)
        return (struct bxc_bytes){data, bytes.size};
    bytes = bxc_arena_copy(&cli->arena, bytes);
    cli->arena.failed |= bytes.size > 0 && !bxc_map_put(held, bytes, (void *)bytes.data);
    return bytes;
}

/* A sign that was out of reach or blank has nothing there, which does not hold up the others. */
static enum bxc_status load_backup(struct cli *cli, const char *backup, const char *name,
                                   struct bxc_files *files)
{
    const char *folder = cli_sign_folder(&cli->arena, backup, name);
    const char **names;
    size_t count = 0;

    if (folder == NULL)
        return BXC_NO_MEMORY(&cli->error);
    if (bxc_disk_is_folder(folder))
        BXC_TRY(bxc_disk_list(folder, &cli->arena, &names, &count, &cli->error));
    if (count > 0)
        return cli_load_files(cli, (struct cli_words){&folder, 1}, files);
    cli_warning("%s has no files for %s", backup, name);
    return BXC_OK;
}

static enum bxc_status add_backup(struct cli *cli, struct cli_deployment *deployment,
                                  const char *backup, const char *name, struct bxc_files *files)
{
    struct cli scratch = {0};
    struct bxc_files loaded = {0};
    enum bxc_status status = load_backup(&scratch, backup, name, &loaded);
    struct bxc_file *items = bxc_arena_alloc(&cli->arena, loaded.count, sizeof *items);

    for (size_t i = 0; items != NULL && i < loaded.count; i++)
        items[i] = (struct bxc_file){loaded.items[i].name,
                                     intern(cli, &deployment->restored, loaded.items[i].bytes)};
    bxc_arena_clear(&scratch.arena);
    if (status != BXC_OK)
        return BXC_FAIL(&cli->error, status, "%s", scratch.error.message);
    if (items == NULL || cli->arena.failed)
        return BXC_NO_MEMORY(&cli->error);
    return merge_files(cli, files, (struct bxc_files){items, loaded.count});
}

/* The first source to state the model or the size speaks for all. */
static enum bxc_status add_source(struct cli *cli, struct cli_source *source, enum bxc_build build,
                                  struct cli_share *share)
{
    struct bxc_compiled *all = &share->compiled;
    struct bxc_compiled compiled;

    share->variables.outer = &source->defines;
    BXC_TRY(cli_source_compile(
        cli, source, (struct bxc_compile_options){&share->variables, .build = build}, &compiled));
    BXC_TRY(merge_files(cli, &compiled.files, all->files));
    if (all->panel.model != NULL)
        compiled.panel.model = all->panel.model;
    if (all->panel.size.width_px != 0)
        compiled.panel.size = all->panel.size;
    *all = compiled;
    return BXC_OK;
}

static enum bxc_status prepare_sign(struct cli *cli, const struct cli_deployment_options *options,
                                    enum bxc_build build, struct cli_deployment *deployment,
                                    const struct loose *loose, size_t index)
{
    const struct bxc_member *member = deployment->fleet.members[index];
    struct cli_share *share = &deployment->shares[index];
    char subject[512];

    snprintf(subject, sizeof subject, "sign %s, at %.180s:%zu", member->name,
             member->row > 0 ? options->signs.fleet : "", member->row);
    deployment->jobs[index] = (struct cli_job){member, .panel = &share->compiled.panel};
    *share = (struct cli_share){.compiled.files = loose->files, .variables = member->variables};
    for (size_t i = 0; i < deployment->source_count; i++) {
        struct cli_source *source = &deployment->sources[i];

        source->diagnostics.subject = member->row > 0 ? subject : NULL;
        enum bxc_status status = add_source(cli, source, build, share);
        source->diagnostics.subject = NULL;
        BXC_TRY(status);
    }
    for (size_t i = 0; i < loose->backups.count; i++)
        BXC_TRY(add_backup(cli, deployment, loose->backups.items[i], member->name,
                           &share->compiled.files));
    return BXC_OK;
}

enum bxc_status cli_deployment_open(struct cli *cli, const struct cli_deployment_options *options,
                                    enum bxc_build build, struct cli_deployment *deployment)
{
    struct loose loose = {0};
    size_t bad_rows = 0;

    *deployment = (struct cli_deployment){0};
    BXC_TRY(cli_signs_load(cli, &options->signs, options->source.encoding, &deployment->fleet));
    BXC_TRY(open_operands(cli, &options->source, build, deployment, &loose));

    size_t count = deployment->fleet.count;
    deployment->shares = bxc_arena_alloc(&cli->arena, count, sizeof *deployment->shares);
    deployment->jobs = bxc_arena_alloc(&cli->arena, count, sizeof *deployment->jobs);
    if (deployment->shares == NULL || deployment->jobs == NULL)
        return BXC_NO_MEMORY(&cli->error);

    /* Going on after a bad row shows the mistakes of others in the same run. */
    for (size_t i = 0; i < count && bad_rows < MOST_BAD_ROWS; i++)
        bad_rows += prepare_sign(cli, options, build, deployment, &loose, i) != BXC_OK;
    return bad_rows > 0 ? cli->error.status : BXC_OK;
}

void cli_deployment_close(struct cli_deployment *deployment)
{
    for (size_t i = 0; i < deployment->source_count; i++)
        cli_source_close(&deployment->sources[i]);
    bxc_map_clear(&deployment->restored);
    bxc_fleet_clear(&deployment->fleet);
}
