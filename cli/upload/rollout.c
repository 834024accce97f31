#include "cli/upload/rollout.h"

#include "cli/output.h"
#include "cli/upload/summary.h"
#include "formats/config.h"
#include "formats/frame.h"

/* The address that the sign has once it has its files. */
static uint16_t address_after(const struct cli_deployment *deployment, size_t index)
{
    struct bxc_files files = deployment->shares[index].compiled.files;
    const struct bxc_file *file = bxc_files_find(files, (struct bxc_name){"C000"});
    struct bxc_config config;
    struct bxc_error ignored;

    if (file != NULL && bxc_config_read(file->bytes, &config, &ignored) == BXC_OK)
        return config.address;
    return deployment->fleet.members[index]->address;
}

/* Two cards with one address on a line can only be parted again by unplugging one. */
static enum bxc_status check_addresses(struct cli *cli, const struct cli_deployment *deployment)
{
    struct bxc_map cards = {0};
    enum bxc_status status = BXC_OK;

    for (size_t i = 0; i < deployment->fleet.count && status == BXC_OK; i++) {
        struct bxc_member *member = deployment->fleet.members[i];
        uint16_t address = address_after(deployment, i);
        const char *key = bxc_arena_format(&cli->arena, "%s %u", member->line_key, address);
        const struct bxc_member *other =
            key != NULL ? bxc_map_get(&cards, bxc_bytes_of(key)) : NULL;

        if (other != NULL)
            status = BXC_FAIL(&cli->error, BXC_BAD_INPUT,
                              "C000 would leave '%s' and '%s', which share a line, both at address "
                              "%u; say 'address ${address}' in the config block",
                              other->name, member->name, address);
        else if (key == NULL || !bxc_map_put(&cards, bxc_bytes_of(key), member))
            status = BXC_NO_MEMORY(&cli->error);
        else if (member->address != address && member->address != BXC_ADDRESS_ANY)
            cli_warning("%s: C000 changes its address from %u to %u", member->name, member->address,
                        address);
    }
    bxc_map_clear(&cards);
    return status;
}

/* Refuses what cannot work, and asks about what could do harm. */
static enum bxc_status check(struct cli *cli, const struct cli_rollout_options *options,
                             enum cli_rollout_kind kind, const struct cli_deployment *deployment)
{
    bool configures = false;

    BXC_TRY(cli_signs_must_answer(cli, &deployment->fleet));
    for (size_t i = 0; i < deployment->fleet.count; i++) {
        struct bxc_files files = deployment->shares[i].compiled.files;

        if (files.count == 0 && deployment->source_count > 0)
            return BXC_FAIL(&cli->error, BXC_BAD_INPUT,
                            "%s makes no card files; live areas are sent by 'bxc live'",
                            cli->operands.items[0]);
        if (options->upload.prune && !bxc_files_have(files, BXC_FILE_PROGRAM))
            return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                            "--prune would delete every program, as there is none among the files");
        configures |= bxc_files_have(files, BXC_FILE_CONFIG);
    }
    if (configures && kind != CLI_VERIFY)
        BXC_TRY(check_addresses(cli, deployment));
    if (!configures || kind != CLI_UPLOAD || options->deployment.signs.dry_run)
        return BXC_OK;
    return cli_confirm(cli, options->yes,
                       "write C000, which sets a card's address, baud rate and panel wiring: wrong "
                       "values can blank the panel or cut the card off");
}

static enum bxc_status run(struct cli *cli, const struct cli_rollout_options *options,
                           enum cli_rollout_kind kind, struct cli_deployment *deployment)
{
    const struct cli_sign_options *signs = &options->deployment.signs;
    size_t count = deployment->fleet.count;
    struct bxc_upload *uploads = bxc_arena_alloc(&cli->arena, count, sizeof *uploads);
    struct bxc_upload_options settings = options->upload;

    if (uploads == NULL)
        return BXC_NO_MEMORY(&cli->error);
    settings.look_only = kind != CLI_UPLOAD;
    for (size_t i = 0; i < count; i++) {
        const struct bxc_compiled *compiled = &deployment->shares[i].compiled;

        bxc_upload_init(&uploads[i], compiled->files, &compiled->panel, settings);
        deployment->jobs[i].task = &uploads[i].task;
    }

    enum bxc_status status = cli_signs_run(cli, signs, deployment->jobs, count);
    if (status == BXC_OK && !signs->dry_run)
        status = cli_summarise(cli, kind, deployment->jobs, count, (size_t)signs->jobs);
    for (size_t i = 0; i < count; i++)
        bxc_upload_clear(&uploads[i]);
    return status;
}

enum bxc_status cli_rollout(struct cli *cli, const struct cli_rollout_options *options,
                            enum cli_rollout_kind kind)
{
    struct cli_deployment deployment;
    enum bxc_status status =
        cli_deployment_open(cli, &options->deployment, BXC_BUILD_ALL, &deployment);

    if (status == BXC_OK)
        status = check(cli, options, kind, &deployment);
    if (status == BXC_OK)
        status = run(cli, options, kind, &deployment);
    cli_deployment_close(&deployment);
    return status;
}
