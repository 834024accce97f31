#include "cli/upload/rollout.h"

#include "cli/output.h"

static enum bxc_status run(struct cli *cli, const struct cli_rollout_options *options,
                           enum bxc_rollout_kind kind, struct bxc_deployment *deployment)
{
    const struct cli_sign_options *signs = &options->deployment.signs;
    size_t count = deployment->fleet.count;
    struct bxc_upload *uploads = bxc_arena_alloc(&cli->arena, count, sizeof *uploads);
    struct bxc_upload_options settings = options->upload;
    bool configures = false;

    BXC_TRY(bxc_rollout_check(deployment, kind, settings, &configures, &cli->error));
    if (configures && kind == BXC_ROLLOUT_UPLOAD && !signs->dry_run)
        BXC_TRY(cli_confirm(
            cli, options->yes,
            "write C000, which sets a card's address, baud rate and panel wiring: wrong "
            "values can blank the panel or cut the card off"));
    if (uploads == NULL)
        return BXC_NO_MEMORY(&cli->error);
    settings.look_only = kind != BXC_ROLLOUT_UPLOAD;
    for (size_t i = 0; i < count; i++) {
        const struct bxc_compiled *compiled = &deployment->portions[i].compiled;

        bxc_upload_init(&uploads[i], compiled->files, &compiled->panel, settings);
        deployment->jobs[i].task = &uploads[i].task;
    }

    enum bxc_status status = cli_signs_run(cli, signs, deployment->jobs, count, NULL);
    if (status == BXC_OK && !signs->dry_run)
        status = cli_summarise(cli, kind, deployment->jobs, count, (size_t)signs->jobs);
    for (size_t i = 0; i < count; i++)
        bxc_upload_clear(&uploads[i]);
    return status;
}

enum bxc_status cli_rollout(struct cli *cli, const struct cli_rollout_options *options,
                            enum bxc_rollout_kind kind)
{
    struct bxc_deployment deployment;
    enum bxc_status status =
        cli_deployment_open(cli, &options->deployment, BXC_BUILD_ALL, &deployment);

    if (status == BXC_OK)
        status = run(cli, options, kind, &deployment);
    bxc_deployment_close(&deployment);
    return status;
}
