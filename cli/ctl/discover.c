/* `bxc ctl discover` */
#include "cli/ctl/run.h"
#include "cli/ctl/values.h"
#include "cli/output.h"
#include "cli/traffic.h"
#include "fleet/discovery.h"
#include "formats/explain/message_report.h"

static enum bxc_status choose_places(struct cli *cli, const struct cli_sign_options *options,
                                     struct bxc_discovery *discovery)
{
    const char *everywhere = BXC_DISCOVERY_BROADCAST;
    struct cli_words to = options->to.count > 0 ? options->to : (struct cli_words){&everywhere, 1};
    struct bxc_target *places = bxc_arena_alloc(&cli->arena, to.count, sizeof *places);

    if (places == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    if (options->fleet != nullptr || options->via != nullptr || options->only.count > 0)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                        "discover looks for cards, so it takes no --fleet or --only, and no --via");
    for (size_t i = 0; i < to.count; i++) {
        if (bxc_target_parse(to.items[i], BXC_DISCOVERY_PORT, &places[i], &cli->error) != BXC_OK ||
            bxc_discovery_address(&places[i], &(struct sockaddr_in){}, &cli->error) != BXC_OK)
            return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--to: %s", cli->error.message);
    }
    discovery->places = places;
    discovery->place_count = to.count;
    return BXC_OK;
}

static enum bxc_status print_search(struct ctl_plan *plan)
{
    struct bxc_buffer frame = {};
    struct bxc_buffer line = {};

    bxc_put_search(&frame);
    bxc_put_hex(&line, bxc_arena_keep(&plan->cli->arena, &frame));
    bxc_put_u8(&line, '\n');
    line.failed |= plan->cli->arena.failed;
    return cli_print_frames(plan->cli, &line, BXC_OK);
}

static enum bxc_status print_cards(struct ctl_plan *plan, const struct bxc_found_cards *found)
{
    struct cli *cli = plan->cli;
    struct bxc_report *report = bxc_report_new(&cli->arena);
    struct bxc_report *cards = bxc_report_list(report, "cards");
    enum bxc_status outcome = BXC_OK;
    struct bxc_buffer text = {};

    for (size_t i = 0; i < found->count; i++) {
        struct bxc_message reply = {BXC_CMD_DISCOVER, true, .heartbeat = found->items[i]};

        bxc_message_describe_fields(&reply, &plan->codec, bxc_report_group(cards, nullptr));
    }
    if (found->overflowed)
        cli_warning("only the first %d cards are listed", BXC_DISCOVERY_MAX_CARDS);
    if (found->count == 0)
        outcome = BXC_FAIL(&cli->error, BXC_DEVICE_FAILED,
                           "no card answered; a firewall may be dropping the replies, or the "
                           "cards may be on another network, whose broadcast address --to takes");
    if (cli->json || cli->arena.failed)
        return cli_print_report(cli, report, outcome);
    BXC_TRY(outcome);
    ctl_put_result(&text, report, 0);
    return cli_print_buffer(cli, &text);
}

static void trace(const char *peer, bool sent, struct bxc_bytes bytes)
{
    cli_trace_bytes(nullptr, peer, sent, bytes);
}

enum bxc_status ctl_discover(struct ctl_plan *plan)
{
    const struct cli_sign_options *options = &plan->options->signs;
    struct bxc_discovery discovery = {.wait_ms = options->timeout_ms,
                                      .trace = options->trace ? trace : nullptr};
    struct bxc_found_cards found;

    BXC_TRY(choose_places(plan->cli, options, &discovery));
    if (options->dry_run)
        return print_search(plan);
    BXC_TRY(bxc_discover(&discovery, &plan->cli->arena, &found, &plan->cli->error));
    return print_cards(plan, &found);
}
