#include "cli/traffic.h"

#include <string.h>

#include "cli/output.h"

const char *cli_target_name(struct cli *cli, struct bxc_target target)
{
    struct bxc_buffer name = {};

    bxc_put_target(&name, &target);
    return cli_keep_text(cli, &name);
}

void cli_trace_bytes([[maybe_unused]] void *unused, const char *name, bool to_device,
                     struct bxc_bytes bytes)
{
    struct bxc_buffer hex = {};

    bxc_put_hex(&hex, bytes);
    cli_trace("%s %c %s", name, to_device ? '>' : '<', bxc_buffer_text(&hex));
    bxc_buffer_clear(&hex);
}

enum bxc_status cli_print_frames(struct cli *cli, struct bxc_buffer *lines, enum bxc_status status)
{
    if (status == BXC_OK)
        status = bxc_buffer_check(lines, &cli->error);
    if (status == BXC_OK && !cli->json)
        return cli_print_buffer(cli, lines);
    if (status == BXC_OK) {
        struct bxc_report *report = bxc_report_new(&cli->arena);
        struct bxc_report *frames = bxc_report_list(report, "frames");

        for (const char *line = bxc_buffer_text(lines); *line; line += strcspn(line, "\n") + 1)
            bxc_report_format(frames, nullptr, "%.*s", (int)strcspn(line, "\n"), line);
        status = cli_print_report(cli, report, BXC_OK);
    }
    bxc_buffer_clear(lines);
    return status;
}
