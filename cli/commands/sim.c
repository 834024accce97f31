/* bxc sim: its options, and the plan that they make. */
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/path.h"
#include "cli/help.h"
#include "cli/options.h"
#include "cli/output.h"
#include "cli/sim/session.h"
#include "fleet/discovery.h"
#include "layout/image.h"
#include "link/serial.h"

enum {
    MOST_CARDS = 50000,
    MOST_CARDS_ON_A_LINE = 256,
    LEAST_BUFFER_BYTES = 64,
    LONGEST_DELAY_MS = 10 * 60 * 1000,
};

struct options {
    const char *listen;
    bool pty;
    const char *dial, *id;
    bool gprs;
    uint32_t heartbeat_ms;
    int count;
    struct cli_words addresses;
    const char *fleet;
    const char *search_port;

    const char *model;
    struct bxc_size size;
    int colors;
    uint32_t flash_bytes, buffer_bytes;
    const char *at;
    const char *store;

    const char *baud;
    uint32_t latency_ms, late_ms;
    bool echo;
    struct cli_words faults, traits, dead;
    int seed;

    int screen;
    const char *png, *show;
    int scale;
    bool trace;
};

enum { SCREEN_OFF, SCREEN_ON, SCREEN_AUTO };

static const struct bxc_word screen_words[] = {
    {"auto", SCREEN_AUTO}, {"on", SCREEN_ON}, {"off", SCREEN_OFF}, {}};

#define AT(member) offsetof(struct options, member)

static const struct cli_option option_table[] = {
    {"listen", 0, CLI_TEXT, AT(listen), "HOST:PORT",
     .help = "where to listen, 127.0.0.1:5005 if not given; port 0 picks a free one"},
    {"pty", 0, CLI_FLAG, AT(pty), .help = "be a serial port: a pseudo-terminal"},
    {"dial", 0, CLI_TEXT, AT(dial), "HOST:PORT",
     .help = "be a card that dials in to 'bxc serve --accept', and redials"},
    {"id", 0, CLI_TEXT, AT(id), "ID",
     .help = "its id, with --dial; with --count, each line's number is added"},
    {"gprs", 0, CLI_FLAG, AT(gprs), .help = "log in as a GPRS or 4G modem does"},
    {"heartbeat", 0, CLI_DURATION, AT(heartbeat_ms), "TIME", "20s", 1, LONGEST_DELAY_MS,
     .help = "how often a card that has dialled in says that it is there"},
    {"count", 0, CLI_NUMBER, AT(count), "N", "1", 1, MOST_CARDS,
     .help = "how many lines, each with a port or a terminal of its own"},
    {"address", 0, CLI_TEXTS, AT(addresses), "N",
     .help = "the card's address, 1 if not given; repeat for several cards on a line"},
    {"write-fleet", 0, CLI_TEXT, AT(fleet), "FILE", .help = "write a fleet file for the cards"},
    {"discovery-port", 0, CLI_TEXT, AT(search_port), "PORT",
     .help = "the UDP port for 'bxc ctl discover', 5007 if not given; or 0, or off"},
    {"model", 0, CLI_TEXT, AT(model), "MODEL", "BX-6K3", .help = "the card's model"},
    {"size", 0, CLI_SIZE, AT(size), "WxH", "128x32", 1, BXC_PANEL_MAX_PX,
     .help = "the panel's size"},
    {"colors", 0, CLI_WORD, AT(colors), .initial = "red-green", .words = bxc_colors_words,
     .help = "the panel's LEDs"},
    {"flash", 0, CLI_BYTES, AT(flash_bytes), "BYTES", "4M", 1, BXC_FILE_MAX_BYTES,
     .help = "the room for files"},
    {"buffer", 0, CLI_BYTES, AT(buffer_bytes), "BYTES", nullptr, LEAST_BUFFER_BYTES,
     BXC_FRAME_MAX_SIZE, .help = "the largest frame that is heard, if not the model's"},
    {"at", 0, CLI_TEXT, AT(at), "TIME", .help = "start the card's clock at 2026-12-21T09:00"},
    {"store", 0, CLI_TEXT, AT(store), "DIR", .help = "keep the card's files in a folder"},
    {"baud", 0, CLI_TEXT, AT(baud), "RATE",
     .help = "the line's speed; with --pty, the only rate that is heard"},
    {"latency", 0, CLI_DURATION, AT(latency_ms), "TIME", nullptr, 0, LONGEST_DELAY_MS,
     .help = "add this to each round trip"},
    {"echo", 0, CLI_FLAG, AT(echo), .help = "send back every byte, as some RS-485 adapters do"},
    {"fault", 0, CLI_TEXTS, AT(faults), "NAME[=RATE]",
     .help = "make this go wrong for a share of the requests, 10% if not given"},
    {"late-by", 0, CLI_DURATION, AT(late_ms), "TIME", "3s", 0, LONGEST_DELAY_MS,
     .help = "how late a late reply is"},
    {"seed", 0, CLI_NUMBER, AT(seed), "N", "1", 0, INT_MAX,
     .help = "the same seed and the same requests give the same faults"},
    {"trait", 0, CLI_TEXTS, AT(traits), "NAME", .help = "a lasting flaw of every card"},
    {"dead", 0, CLI_TEXTS, AT(dead), "SIGN", .help = "a card that never answers: sign7"},
    {"screen", 0, CLI_WORD, AT(screen), .initial = "auto", .words = screen_words,
     .help = "print the screen; auto does so on a terminal"},
    {"png", 0, CLI_TEXT, AT(png), "FILE", .help = "keep a picture of the screen up to date"},
    {"scale", 0, CLI_NUMBER, AT(scale), "N", nullptr, 1, BXC_SCALE_MAX,
     .help = "pixels along an LED; 1 gives pure colours on black"},
    {"show", 0, CLI_TEXT, AT(show), "SIGN", .help = "whose screen, if not sign1's"},
    {"trace", 0, CLI_FLAG, AT(trace), .help = "show every frame, in hex, on standard error"},
    {},
};

static enum bxc_status plan_listener(struct cli *cli, const struct options *options,
                                     struct bxc_listener_settings *listener)
{
    struct bxc_error *error = &cli->error;
    bool dials = options->dial != nullptr;
    const char *place = dials ? options->dial : options->listen;
    struct bxc_target target;

    *listener = (struct bxc_listener_settings){.pty = options->pty,
                                               .port = options->pty ? 0 : BXC_CARD_PORT,
                                               .dials = dials,
                                               .latency_ms = options->latency_ms,
                                               .echo = options->echo};
    if (options->baud != nullptr)
        BXC_TRY(cli_blame_option(cli, "baud",
                                 bxc_serial_parse_baud(options->baud, &listener->baud, error)));
    if (options->listen != nullptr && options->pty)
        return BXC_FAIL(error, BXC_BAD_USAGE, "give --listen or --pty, not both");
    if (dials && (options->listen != nullptr || options->pty))
        return BXC_FAIL(error, BXC_BAD_USAGE, "--dial cannot go with --listen or --pty");
    if (place != nullptr) {
        BXC_TRY(cli_blame_option(
            cli, dials ? "dial" : "listen",
            bxc_listen_parse(place, dials ? BXC_DIAL_IN_PORT : BXC_CARD_PORT, &target, error)));
        listener->port = target.port;
        listener->host = bxc_arena_text(&cli->arena, bxc_bytes_of(target.place));
    }
    if (!dials && listener->port + options->count - 1 > UINT16_MAX)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--count: %d ports from %u pass the last, %u",
                        options->count, listener->port, UINT16_MAX);
    return cli->arena.failed ? BXC_NO_MEMORY(error) : BXC_OK;
}

static enum bxc_status plan_addresses(struct cli *cli, struct cli_words given,
                                      struct bxc_site_settings *site)
{
    size_t count = BXC_MAX(given.count, 1);
    uint16_t *addresses = bxc_arena_alloc(&cli->arena, count, sizeof *addresses);

    if (addresses == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    if (count > MOST_CARDS_ON_A_LINE || count * site->line_count > MOST_CARDS)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "the limit is %d cards on a line and %d in all",
                        MOST_CARDS_ON_A_LINE, MOST_CARDS);
    for (size_t i = 0; i < count; i++) {
        int64_t number;

        BXC_TRY(cli_blame_option(cli, "address",
                                 bxc_parse_number(given.count > 0 ? given.items[i] : "1", 1,
                                                  BXC_MAX_ADDRESS, &number, &cli->error)));
        addresses[i] = (uint16_t)number;
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (addresses[earlier] == number)
                return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--address: %u is given twice",
                                addresses[i]);
        }
    }
    site->addresses = addresses;
    site->address_count = count;
    return BXC_OK;
}

static enum bxc_status plan_dialling(struct cli *cli, const struct options *options,
                                     struct bxc_site_settings *site)
{
    struct bxc_error *error = &cli->error;
    size_t room = options->gprs ? BXC_MODEM_ID_SIZE : BXC_NETWORK_ID_SIZE;
    size_t digits = options->count > 1 ? (size_t)snprintf(nullptr, 0, "%d", options->count) : 0;

    if (options->dial == nullptr)
        return options->id != nullptr || options->gprs
                   ? BXC_FAIL(error, BXC_BAD_USAGE, "--id and --gprs go with --dial")
                   : BXC_OK;
    if (options->id == nullptr || site->listener.port == 0)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--dial needs the server's port, and an --id");
    BXC_TRY(cli_blame_option(cli, "id", bxc_target_check_id(options->id, error)));
    if (strlen(options->id) + digits > room)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--id: there is room for %zu characters%s",
                        room - digits, digits > 0 ? _(" before the line's number") : "");
    if (site->address_count > 1 && !options->gprs)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--address: only a modem (--gprs) has several cards");
    site->id = options->id;
    site->modem = options->gprs;
    site->heartbeat_ms = options->heartbeat_ms;
    return BXC_OK;
}

static enum bxc_status plan_card(struct cli *cli, const struct options *options,
                                 struct bxc_card_settings *card)
{
    struct bxc_error *error = &cli->error;
    struct bxc_moment moment = bxc_moment_now();

    *card = (struct bxc_card_settings){
        .panel = {nullptr, options->size, (enum bxc_colors)options->colors, options->flash_bytes},
        .buffer_bytes = (uint16_t)options->buffer_bytes,
    };
    BXC_TRY(
        cli_blame_option(cli, "model", bxc_model_parse(options->model, &card->panel.model, error)));
    if (options->at != nullptr)
        BXC_TRY(cli_blame_option(cli, "at", bxc_parse_moment(options->at, &moment, error)));
    card->clock_s = bxc_moment_seconds(moment);
    for (size_t i = 0; i < options->traits.count; i++) {
        int trait;

        BXC_TRY(cli_blame_option(
            cli, "trait",
            bxc_word_parse(bxc_trait_words, options->traits.items[i], &trait, error)));
        card->traits |= UINT64_C(1) << trait;
    }
    return BXC_OK;
}

static enum bxc_status plan_faults(struct cli *cli, const struct options *options,
                                   struct bxc_faults *faults)
{
    *faults = (struct bxc_faults){.late_ms = options->late_ms, .random = {(uint64_t)options->seed}};
    for (size_t i = 0; i < options->faults.count; i++)
        BXC_TRY(cli_blame_option(cli, "fault",
                                 bxc_faults_parse(faults, options->faults.items[i], &cli->error)));
    return BXC_OK;
}

/* "sign7" or "7". */
static enum bxc_status find_card(struct cli *cli, const struct bxc_site_settings *site,
                                 const char *option, const char *name, size_t *index)
{
    size_t count = site->line_count * site->address_count;
    const char *digits = name + (strncasecmp(name, "sign", 4) == 0 ? 4 : 0);
    int64_t number;

    if (bxc_parse_number(digits, 1, (int64_t)count, &number, &cli->error) != BXC_OK)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                        "--%s: '%.60s' is none of the cards, sign1 to sign%zu", option, name,
                        count);
    *index = (size_t)number - 1;
    return BXC_OK;
}

static enum bxc_status plan_dead(struct cli *cli, struct cli_words names, struct cli_sim_plan *plan)
{
    size_t *dead = bxc_arena_alloc(&cli->arena, names.count + 1, sizeof *dead);

    if (dead == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    for (size_t i = 0; i < names.count; i++)
        BXC_TRY(find_card(cli, &plan->site, "dead", names.items[i], &dead[i]));
    plan->dead = dead;
    plan->dead_count = names.count;
    return BXC_OK;
}

/* A simulator on any free port is one of many, so it leaves the well-known port alone. */
static enum bxc_status plan_searches(struct cli *cli, const char *port, struct cli_sim_plan *plan)
{
    int64_t number = BXC_DISCOVERY_PORT;

    if (port != nullptr && bxc_same_word(port, "off"))
        return BXC_OK;
    if (port != nullptr && plan->site.listener.pty)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--discovery-port: --pty has no network");
    if (plan->site.listener.dials)
        return port != nullptr
                   ? BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--discovery-port cannot go with --dial")
                   : BXC_OK;
    if (port != nullptr)
        BXC_TRY(cli_blame_option(cli, "discovery-port",
                                 bxc_parse_number(port, 0, UINT16_MAX, &number, &cli->error)));
    plan->must_be_searchable = port != nullptr;
    plan->searchable = port != nullptr || plan->site.listener.port != 0;
    plan->search_port = (uint16_t)number;
    return BXC_OK;
}

static enum bxc_status plan_screen(struct cli *cli, const struct options *options,
                                   struct cli_sim_plan *plan)
{
    bool watched = cli_is_terminal(stdout) && !cli->json && !cli->quiet;

    if (options->screen == SCREEN_ON && cli->json)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--screen on cannot go with --json; try --png");
    if (options->png != nullptr && !bxc_path_has_extension(options->png, ".png"))
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--png: '%.200s' does not end in .png",
                        options->png);
    plan->prints_screen = options->screen == SCREEN_AUTO ? watched : options->screen == SCREEN_ON;
    plan->png_path = options->png;
    plan->scale = options->scale;
    if (options->show == nullptr)
        return BXC_OK;
    return find_card(cli, &plan->site, "show", options->show, &plan->shown_card);
}

static enum bxc_status run(struct cli *cli, const void *given)
{
    const struct options *options = given;
    struct cli_sim_plan plan = {
        .site = {.line_count = (size_t)options->count, .store = options->store},
        .fleet_path = options->fleet,
        .trace = options->trace,
    };

    BXC_TRY(plan_listener(cli, options, &plan.site.listener));
    BXC_TRY(plan_addresses(cli, options->addresses, &plan.site));
    BXC_TRY(plan_dialling(cli, options, &plan.site));
    BXC_TRY(plan_card(cli, options, &plan.site.card));
    BXC_TRY(plan_faults(cli, options, &plan.site.faults));
    BXC_TRY(plan_dead(cli, options->dead, &plan));
    BXC_TRY(plan_searches(cli, options->search_port, &plan));
    BXC_TRY(plan_screen(cli, options, &plan));
    return cli_sim_run(cli, &plan);
}

static void put_trait_names(struct bxc_buffer *out, struct cli_words)
{
    struct bxc_buffer names = {};

    bxc_put_words(&names, bxc_trait_words);
    bxc_put_text(out, _("\nTraits:\n"));
    cli_put_columns(out, "NAME", bxc_buffer_text(&names));
    bxc_buffer_clear(&names);
}

const struct cli_command cli_sim_command = {
    .name = "sim",
    .topic = CLI_SENDING,
    .summary = "be a card, or thousands, to try things on",
    .usage = "sim [--listen HOST:PORT | --pty] [OPTION...]\n"
             "sim --dial HOST:PORT --id ID [--gprs] [OPTION...]",
    .details = "Prints where it listens, logs what the cards do, shows the screen, and on\n"
               "Ctrl-C sums up.\n"
               "\n"
               "Faults: lost-request, lost-reply, late-reply, doubled-reply, damaged-reply,\n"
               "busy, cut, restart, lost-last-reply, or all.",
    .examples = "bxc sim --size 192x64 --store card/ --png screen.png\n"
                "bxc sim --pty --baud 9600 --model BX-5K1 --address 1 --address 2\n"
                "bxc sim --dial 127.0.0.1:8118 --id 13800138000 --gprs\n"
                "bxc sim --count 1000 --write-fleet signs.csv --latency 300ms --fault all=10%",
    .groups = (const struct cli_option_group[]){{option_table, 0}, {}},
    .options_size = sizeof(struct options),
    .run = run,
    .put_help = put_trait_names,
};
