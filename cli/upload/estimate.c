#include "cli/upload/estimate.h"

#include "uploader/upload.h"

uint64_t cli_estimate_sign_ms(const struct cli_job *job)
{
    if (job->task->error.status != BXC_OK)
        return 0;

    struct bxc_cost cost = bxc_upload_cost((const struct bxc_upload *)job->task);
    return cost.round_trips * job->traffic.latency_ms +
           bxc_line_time_ms(cost.line_bytes, job->traffic.baud);
}

uint64_t cli_estimate_run_ms(struct bxc_arena *arena, const struct cli_job *jobs, size_t count,
                             size_t most_jobs)
{
    struct bxc_map lines = {0};
    uint64_t *line_ms = bxc_arena_alloc(arena, count, sizeof *line_ms);
    uint64_t longest_ms = 0;
    uint64_t total_ms = 0;

    for (size_t i = 0; line_ms != NULL && i < count; i++) {
        struct bxc_bytes key = bxc_bytes_of(jobs[i].member->line_key);
        uint64_t *sum_ms = bxc_map_get(&lines, key);
        uint64_t sign_ms = cli_estimate_sign_ms(&jobs[i]);

        if (sum_ms == NULL) {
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
