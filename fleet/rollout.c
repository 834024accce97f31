#include "fleet/rollout.h"

#include "formats/config.h"

/* The address that the sign has once it has its files. */
static uint16_t address_after(const struct bxc_deployment *deployment, size_t index)
{
    struct bxc_files files = deployment->portions[index].compiled.files;
    const struct bxc_file *file = bxc_files_find(files, (struct bxc_name){"C000"});
    struct bxc_config config;
    struct bxc_error ignored;

    if (file != nullptr && bxc_config_read(file->bytes, &config, &ignored) == BXC_OK)
        return config.address;
    return deployment->fleet.members[index]->address;
}

/* Two cards with one address on a line can only be parted again by unplugging one. */
static enum bxc_status check_addresses(struct bxc_deployment *deployment, struct bxc_error *error)
{
    struct bxc_map cards = {};
    enum bxc_status status = BXC_OK;

    for (size_t i = 0; i < deployment->fleet.count && status == BXC_OK; i++) {
        struct bxc_member *member = deployment->fleet.members[i];
        uint16_t address = address_after(deployment, i);
        const char *key = bxc_arena_format(&deployment->arena, "%s %u", member->line_key, address);
        const struct bxc_member *other =
            key != nullptr ? bxc_map_get(&cards, bxc_bytes_of(key)) : nullptr;

        if (other != nullptr)
            status = BXC_FAIL(error, BXC_BAD_INPUT,
                              "C000 would leave '%s' and '%s', which share a line, both at address "
                              "%u; say 'address ${address}' in the config block",
                              other->name, member->name, address);
        else if (key == nullptr || !bxc_map_put(&cards, bxc_bytes_of(key), member))
            status = BXC_NO_MEMORY(error);
        else if (member->address != address && member->address < BXC_ADDRESS_HOST)
            bxc_warn(deployment->warner, "%s: C000 changes its address from %u to %u", member->name,
                     member->address, address);
    }
    bxc_map_clear(&cards);
    return status;
}

/* False, after a warning, if the files cannot all fit the sign's flash. */
static bool check_flash(const struct bxc_deployment *deployment, size_t index)
{
    const struct bxc_compiled *compiled = &deployment->portions[index].compiled;
    uint32_t stated = compiled->panel.flash_bytes;
    size_t limit = stated != 0 ? stated : BXC_LARGEST_FLASH_BYTES;
    size_t size = 0;

    for (size_t i = 0; i < compiled->files.count; i++)
        size += compiled->files.items[i].bytes.size;
    if (size > limit)
        bxc_warn(deployment->warner, "%s: the files take %zu bytes, but %s holds %zu",
                 deployment->fleet.members[index]->name, size,
                 stated != 0 ? _("its flash") : _("the largest flash of any card"), limit);
    return size <= limit;
}

enum bxc_status bxc_rollout_check_files(struct bxc_files files, struct bxc_upload_options options,
                                        bool *configures, struct bxc_error *error)
{
    *configures |= bxc_files_have(files, BXC_FILE_CONFIG);
    if (options.prune && !bxc_files_have(files, BXC_FILE_PROGRAM))
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "pruning would delete every program, as there is none among the files");
    return BXC_OK;
}

enum bxc_status bxc_rollout_check(struct bxc_deployment *deployment, enum bxc_rollout_kind kind,
                                  struct bxc_upload_options options, bool *configures,
                                  struct bxc_error *error)
{
    bool fit = true; /* one warning speaks for the fleet */

    BXC_TRY(bxc_fleet_must_answer(&deployment->fleet, error));
    for (size_t i = 0; i < deployment->fleet.count; i++) {
        struct bxc_files files = deployment->portions[i].compiled.files;

        if (files.count == 0 && deployment->source_count > 0 && kind != BXC_ROLLOUT_SERVE)
            return BXC_FAIL(error, BXC_BAD_INPUT,
                            "%s makes no card files; live areas are sent by 'bxc live'",
                            deployment->paths[0]);
        BXC_TRY(bxc_rollout_check_files(files, options, configures, error));
        fit = fit && (kind == BXC_ROLLOUT_VERIFY || check_flash(deployment, i));
    }
    return *configures && kind != BXC_ROLLOUT_VERIFY ? check_addresses(deployment, error) : BXC_OK;
}

void bxc_rollout_init_upload(struct bxc_upload *upload, struct bxc_portion *portion,
                             struct bxc_upload_options options)
{
    options.fixed_fonts = portion->compiled.fixed_fonts;
    options.fixed_periods = portion->compiled.fixed_periods;
    options.expected = &portion->expected;
    bxc_upload_init(upload, portion->compiled.files, &portion->compiled.panel, options);
}

enum bxc_rollout_result bxc_rollout_result(enum bxc_rollout_kind kind,
                                           const struct bxc_upload *upload)
{
    size_t unchanged_count = bxc_upload_count(upload, BXC_STATE_UNCHANGED);
    size_t kept_count = bxc_upload_count(upload, BXC_STATE_KEPT);
    size_t unknown_count =
        kind == BXC_ROLLOUT_VERIFY ? bxc_upload_count(upload, BXC_STATE_UNKNOWN) : 0;

    if (upload->task.error.status != BXC_OK)
        return BXC_ROLLOUT_FAILED;
    if (unchanged_count == upload->files.count && upload->surplus.count == 0)
        return BXC_ROLLOUT_UNCHANGED;
    if (kind == BXC_ROLLOUT_UPLOAD)
        return bxc_upload_count(upload, BXC_STATE_UNVERIFIED) + kept_count > 0
                   ? BXC_ROLLOUT_UNVERIFIED
                   : BXC_ROLLOUT_UPDATED;
    return unknown_count + kept_count + unchanged_count == upload->files.count &&
                   upload->surplus.count == 0
               ? BXC_ROLLOUT_UNVERIFIED
               : BXC_ROLLOUT_OUTDATED;
}

uint64_t bxc_rollout_sign_ms(const struct bxc_job *job)
{
    if (job->task->error.status != BXC_OK)
        return 0;

    struct bxc_cost cost =
        bxc_upload_cost((const struct bxc_upload *)job->task, &job->traffic.card);
    return cost.round_trips * (job->traffic.latency_ms + job->traffic.card.gap_ms) +
           bxc_transmit_time_ms(cost.line_bytes, job->traffic.baud);
}

uint64_t bxc_rollout_run_ms(struct bxc_arena *arena, const struct bxc_job *jobs, size_t count,
                            size_t most_jobs)
{
    struct bxc_map lines = {};
    uint64_t *line_ms = bxc_arena_alloc(arena, count, sizeof *line_ms);
    uint64_t longest_ms = 0;
    uint64_t total_ms = 0;

    for (size_t i = 0; line_ms != nullptr && i < count; i++) {
        struct bxc_bytes key = bxc_bytes_of(jobs[i].member->line_key);
        uint64_t *sum_ms = bxc_map_get(&lines, key);
        uint64_t sign_ms = bxc_rollout_sign_ms(&jobs[i]);

        if (sum_ms == nullptr) {
            sum_ms = &line_ms[i];
            arena->failed |= !bxc_map_put(&lines, key, sum_ms);
        }
        *sum_ms += sign_ms;
        total_ms += sign_ms;
        longest_ms = BXC_MAX(longest_ms, *sum_ms);
    }
    bxc_map_clear(&lines);
    return most_jobs > 0 ? BXC_MAX(longest_ms, total_ms / most_jobs) : longest_ms;
}
