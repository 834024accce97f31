#include "cli/upload/rollout.h"

#include "cli/output.h"
#include "cli/progress.h"
#include "fleet/font_saving.h"

/* Whether every sign is shown to hold its C000 already. `uploads` is room for one a sign. */
static enum bxc_status look_for_config(struct cli *cli, const struct cli_sign_options *signs,
                                       struct bxc_deployment *deployment,
                                       struct bxc_upload *uploads, bool *held)
{
    const struct bxc_upload_options options = {.look_only = true, .any_card = true};
    size_t count = deployment->fleet.count;

    for (size_t i = 0; i < count; i++) {
        const struct bxc_compiled *compiled = &deployment->portions[i].compiled;
        const struct bxc_file *config = bxc_files_find(compiled->files, (struct bxc_name){"C000"});

        bxc_upload_init(&uploads[i], (struct bxc_files){config, config != nullptr},
                        &compiled->panel, options);
        deployment->jobs[i].task = &uploads[i].task;
    }

    enum bxc_status status = cli_signs_run(cli, signs, deployment->jobs, count, nullptr);
    *held = true;
    for (size_t i = 0; i < count; i++) {
        *held &= bxc_rollout_result(BXC_ROLLOUT_VERIFY, &uploads[i]) == BXC_ROLLOUT_UNCHANGED;
        bxc_upload_clear(&uploads[i]);
    }
    return status;
}

/* Asks about C000, unless no sign needs it. The upload then makes sure that none gets it. */
static enum bxc_status agree_on_config(struct cli *cli, const struct cli_rollout_options *options,
                                       struct bxc_deployment *deployment,
                                       struct bxc_upload *uploads, bool *spares)
{
    if (!options->yes && !options->upload.force)
        BXC_TRY(look_for_config(cli, &options->deployment.signs, deployment, uploads, spares));
    return cli_confirm(
        cli, options->yes || *spares,
        _("write C000, which sets a card's address, baud rate and panel wiring: wrong "
          "values can blank the panel or cut the card off"));
}

/* Says what `typeface` would save on each large font that a sign would be sent; false if on none.
 */
static bool tell_savings(struct cli *cli, const struct bxc_portion *portion,
                         const struct bxc_job *job)
{
    const struct bxc_upload *upload = (const struct bxc_upload *)job->task;
    bool told = false;

    for (size_t i = 0; i < upload->files.count && upload->task.error.status == BXC_OK; i++) {
        const struct bxc_file *file = &upload->files.items[i];
        struct bxc_font_saving saving;
        struct bxc_buffer words = {};

        if (upload->outcomes[i].state > BXC_STATE_DIFFERENT ||
            !bxc_font_saving(&portion->compiled, file, &saving))
            continue;

        size_t saved_bytes = file->bytes.size - saving.picture_bytes;
        cli_put_byte_count(&words, saved_bytes);
        if (job->traffic.baud != 0) {
            bxc_put_text(&words, _(" and "));
            bxc_put_duration(&words, bxc_transmit_time_ms(saved_bytes, job->traffic.baud));
        }
        cli_note(cli,
                 "%s: font %s is sent whole for %zu of its characters; 'typeface' in their areas, "
                 "in place of the font, would save about %s",
                 job->member->name, file->name.text, saving.character_count,
                 bxc_buffer_text(&words));
        bxc_buffer_clear(&words);
        told = true;
    }
    return told;
}

static enum bxc_status run(struct cli *cli, const struct cli_rollout_options *options,
                           enum bxc_rollout_kind kind, struct bxc_deployment *deployment)
{
    const struct cli_sign_options *signs = &options->deployment.signs;
    size_t count = deployment->fleet.count;
    struct bxc_upload *uploads = bxc_arena_alloc(&cli->arena, count, sizeof *uploads);
    struct bxc_upload_options settings = options->upload;
    struct bxc_twins twins = {};
    bool configures = false;

    if (uploads == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    BXC_TRY(bxc_rollout_check(deployment, kind, settings, &configures, &cli->error));
    if (configures && kind == BXC_ROLLOUT_UPLOAD && !signs->dry_run)
        BXC_TRY(agree_on_config(cli, options, deployment, uploads, &settings.spares_config));
    settings.look_only = kind != BXC_ROLLOUT_UPLOAD;
    settings.block_bytes = (uint16_t)options->block_bytes;
    settings.twins = &twins;
    for (size_t i = 0; i < count; i++) {
        bxc_rollout_init_upload(&uploads[i], &deployment->portions[i], settings);
        deployment->jobs[i].task = &uploads[i].task;
    }

    enum bxc_status status = cli_signs_run(cli, signs, deployment->jobs, count, nullptr);
    if (status == BXC_OK && !signs->dry_run)
        status = cli_summarise(cli, kind, deployment->jobs, count, (size_t)signs->jobs);
    for (size_t i = 0; i < count && status == BXC_OK && kind == BXC_ROLLOUT_PLAN && !signs->dry_run;
         i++) {
        if (tell_savings(cli, &deployment->portions[i], &deployment->jobs[i]))
            break; /* the first speaks for the fleet */
    }
    for (size_t i = 0; i < count; i++)
        bxc_upload_clear(&uploads[i]);
    bxc_twins_clear(&twins);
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
