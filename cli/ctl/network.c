/* Actions on a card's network settings. */
#include <string.h>
#include <uv.h>

#include "base/scan.h"
#include "cli/ctl/run.h"
#include "cli/ctl/values.h"

enum { IP_SIZE = 4, DEFAULT_HEARTBEAT_S = 20, FIRST_MULTICAST = 224 };

enum { LOOPBACK_NET = 127 };

static const struct bxc_word automatic_modes[] = {
    {"dhcp", BXC_NET_DHCP}, {"direct", BXC_NET_DIRECT}, {"server", BXC_NET_SERVER}, {}};

static enum bxc_status parse_ip(const char *text, uint8_t *ip, struct bxc_error *error)
{
    if (uv_inet_pton(AF_INET, text, ip) != 0)
        return BXC_FAIL(error, BXC_BAD_USAGE, "'%.60s' is not an IPv4 address such as 192.0.2.10",
                        text);
    return BXC_OK;
}

static uint32_t ip_number(const uint8_t *ip)
{
    struct bxc_reader reader = bxc_reader_of((struct bxc_bytes){ip, IP_SIZE});

    return bxc_take_be32(&reader);
}

/* 24, or 255.255.255.0. */
static enum bxc_status parse_netmask(const char *text, uint8_t *netmask, struct bxc_error *error)
{
    int64_t bits;

    if (strchr(text, '.') != nullptr) {
        BXC_TRY(parse_ip(text, netmask, error));

        uint32_t hosts = ~ip_number(netmask);
        if ((hosts & (hosts + 1)) != 0 || hosts == UINT32_MAX)
            return BXC_FAIL(error, BXC_BAD_USAGE, "%s is not a netmask", text);
        return BXC_OK;
    }
    BXC_TRY(bxc_parse_number(text, 1, 30, &bits, error));

    uint32_t mask = htonl(UINT32_MAX << (32 - bits));
    memcpy(netmask, &mask, IP_SIZE);
    return BXC_OK;
}

/* A slip here leaves a card that only a visit can reach, so whatever cannot work is refused. */
static enum bxc_status parse_static(struct ctl_plan *plan, struct bxc_ip_settings *ip)
{
    struct bxc_error *error = &plan->cli->error;
    const char *gateway = plan->options->gateway;
    const char *parts[2];

    BXC_TRY(ctl_split(plan, plan->arguments.items[0], "/", "192.0.2.10/24", parts));
    BXC_TRY(parse_ip(parts[0], ip->address, error));
    BXC_TRY(parse_netmask(parts[1], ip->netmask, error));

    uint32_t address = ip_number(ip->address);
    uint32_t mask = ip_number(ip->netmask);
    if ((address & ~mask) == 0 || (address | mask) == UINT32_MAX || ip->address[0] == 0 ||
        ip->address[0] == LOOPBACK_NET || ip->address[0] >= FIRST_MULTICAST)
        return BXC_FAIL(error, BXC_BAD_USAGE, "%s/%s cannot be a card's address", parts[0],
                        parts[1]);
    if (gateway == nullptr)
        return BXC_OK;
    BXC_TRY(parse_ip(gateway, ip->gateway, error));
    if ((ip_number(ip->gateway) & mask) != (address & mask) || ip_number(ip->gateway) == address)
        return BXC_FAIL(error, BXC_BAD_USAGE, "the gateway %s is not another host on %s/%s",
                        gateway, parts[0], parts[1]);
    return BXC_OK;
}

static enum bxc_status parse_server(struct ctl_plan *plan, struct bxc_network *network)
{
    const struct ctl_options *options = plan->options;
    struct bxc_error *error = &plan->cli->error;
    const char *parts[2];
    uint32_t heartbeat_s;
    int64_t port;

    if (options->server == nullptr) {
        if (network->mode == BXC_NET_SERVER || options->password || options->heartbeat_ms > 0)
            return BXC_FAIL(error, BXC_BAD_USAGE, "give the server, as --server 192.0.2.1:6001");
        return BXC_OK;
    }
    BXC_TRY(ctl_split(plan, options->server, ":", "--server 192.0.2.1:6001", parts));
    BXC_TRY(parse_ip(parts[0], network->server_address, error));
    BXC_TRY(bxc_parse_number(parts[1], 1, UINT16_MAX, &port, error));
    BXC_TRY(ctl_units(plan, "heartbeat", options->heartbeat_ms, 1000, &heartbeat_s));
    network->server_enabled = true;
    network->server_port = (uint16_t)port;
    network->heartbeat_s = heartbeat_s > 0 ? (uint16_t)heartbeat_s : DEFAULT_HEARTBEAT_S;
    return ctl_ascii(plan, "--password", options->password, network->password, BXC_PASSWORD_SIZE);
}

static enum bxc_status address_by_barcode(struct ctl_plan *plan)
{
    char *barcode = bxc_arena_alloc(&plan->cli->arena, BXC_BARCODE_SIZE, 1);

    if (barcode == nullptr)
        return BXC_NO_MEMORY(&plan->cli->error);
    plan->sequence.barcode = (const uint8_t *)barcode;
    return ctl_ascii(plan, "--barcode", plan->options->barcode, barcode, BXC_BARCODE_SIZE);
}

static enum bxc_status plan_ip(struct ctl_plan *plan)
{
    const struct ctl_options *options = plan->options;
    const char *argument = plan->arguments.items[0];
    struct bxc_network *network = &plan->requests->network;

    *network = (struct bxc_network){BXC_NET_STATIC, .ip = {.port = (uint16_t)options->port}};
    plan->one_sign = argument[0] >= '0' && argument[0] <= '9';
    if (plan->one_sign)
        BXC_TRY(parse_static(plan, &network->ip));
    else
        BXC_TRY(ctl_word(plan, argument, automatic_modes, &network->mode));
    if (network->mode != BXC_NET_STATIC && options->gateway != nullptr)
        return BXC_FAIL(&plan->cli->error, BXC_BAD_USAGE, "--gateway goes with a fixed address");
    BXC_TRY(parse_server(plan, network));
    BXC_TRY(ctl_ascii(plan, "--network-id", options->network_id, network->network_id,
                      BXC_NETWORK_ID_SIZE));
    return options->barcode != nullptr ? address_by_barcode(plan) : BXC_OK;
}

static enum bxc_status plan_mac(struct ctl_plan *plan)
{
    const char *text = plan->arguments.items[0];
    struct bxc_scan scan = bxc_scan_of(text);
    uint8_t *mac = plan->requests->mac;
    uint64_t all_bits = 0;
    bool valid = true;

    for (size_t i = 0; i < sizeof plan->requests->mac && valid; i++) {
        uint64_t byte = 0;

        valid = (i == 0 || bxc_scan_text(&scan, ":") || bxc_scan_text(&scan, "-")) &&
                bxc_scan_digits(&scan, 16, &byte) == 2;
        mac[i] = (uint8_t)byte;
        all_bits |= byte;
    }
    if (!valid || !bxc_scan_ended(&scan))
        return BXC_FAIL(&plan->cli->error, BXC_BAD_USAGE,
                        "expected an address such as 02:00:00:12:34:56, not '%.60s'", text);
    if (mac[0] % 2 != 0 || all_bits == 0)
        return BXC_FAIL(&plan->cli->error, BXC_BAD_USAGE,
                        "%s cannot be a card's: the first byte is even, and not all are 0", text);
    return BXC_OK;
}

const struct ctl_action ctl_network_actions[] = {
    {"discover", .command = BXC_CMD_DISCOVER, .summary = "find cards on the local network, by UDP",
     .details = "It broadcasts to port 5007 and listens for --timeout. With --to it asks\n"
                "those addresses instead, such as one network's broadcast address.",
     .example = "--to 192.0.2.255", .ignores = "fleet via only address retries jobs yes encoding",
     .run = ctl_discover},
    {"ip", "ADDRESS/BITS|MODE", 1, 1, BXC_CMD_SET_NETWORK,
     N_("set a fixed IP address, or dhcp, direct or server"),
     N_("This replaces all the network settings, so give every one that is needed.\n"
        "With --server the card dials out, and bxc cannot be that server."),
     "192.0.2.10/24 --gateway 192.0.2.1",
     "gateway port server password heartbeat network-id barcode", automatic_modes,
     .done = N_("network settings changed"), .danger = N_("change the card's network settings"),
     .plan = plan_ip},
    {"mac", "ADDRESS", 1, 1, BXC_CMD_SET_MAC, N_("set the MAC address"),
     .example = "02:00:00:12:34:56", .done = N_("MAC address changed"),
     .danger = N_("change the card's MAC address"), .one_sign = true, .plan = plan_mac},
    {},
};
