#include "simulator/site.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/disk.h"
#include "simulator/caller.h"
#include "simulator/store.h"

enum { NEARBY_PORTS = 8 };

/* ---- The cards' host */

static const char *folder_of(const struct bxc_site *site, const struct bxc_card *card,
                             struct bxc_arena *arena)
{
    if (site->card_count == 1)
        return site->settings.store;
    return bxc_arena_format(arena, "%s/" BXC_SITE_CARD_NAME, site->settings.store,
                            card->settings.serial);
}

static bool write_file(void *context, const struct bxc_card *card, struct bxc_file file)
{
    const struct bxc_site *site = context;
    struct bxc_arena arena = {};
    struct bxc_error error;
    const char *folder = folder_of(site, card, &arena);
    enum bxc_status status =
        folder != nullptr ? bxc_store_write(folder, file, &error) : BXC_NO_MEMORY(&error);

    if (status != BXC_OK && site->settings.warn != nullptr)
        site->settings.warn(site->settings.context, &error);
    bxc_arena_clear(&arena);
    return status == BXC_OK;
}

static void log_line(void *context, const struct bxc_card *card, const char *line)
{
    const struct bxc_site *site = context;

    site->settings.log(site->settings.context, card, line);
}

static enum bxc_status load_files(struct bxc_site *site, struct bxc_error *error)
{
    struct bxc_arena arena = {};
    enum bxc_status status = bxc_disk_make_folder(site->settings.store, error);

    for (size_t i = 0; status == BXC_OK && i < site->card_count; i++) {
        const char *folder = folder_of(site, &site->cards[i], &arena);

        status = folder != nullptr ? bxc_store_load(folder, &site->cards[i], error)
                                   : BXC_NO_MEMORY(error);
    }
    bxc_arena_clear(&arena);
    site->host.write = write_file;
    return status;
}

/* ---- Lines */

static void trace(const struct bxc_site_line *line, bool sent, struct bxc_bytes bytes)
{
    const struct bxc_site_settings *settings = &line->site->settings;

    if (settings->trace != nullptr && bytes.size > 0)
        settings->trace(settings->context, line, sent, bytes);
}

static void on_received(void *context, struct bxc_peer *peer, struct bxc_bytes bytes)
{
    struct bxc_site_line *line = context;
    struct bxc_buffer *answer = &line->site->answer;
    struct bxc_deframer *deframer = bxc_peer_state(peer);
    struct bxc_received received;

    trace(line, false, bytes);
    while (bxc_deframer_next(deframer, &bytes, &received)) {
        struct bxc_reaction reaction =
            bxc_bus_hear(&line->bus, &received, uv_now(line->site->loop), answer);

        if (answer->failed)
            bxc_buffer_clear(answer);
        if (reaction.cut) {
            bxc_peer_cut(peer);
            return;
        }
        trace(line, true, bxc_buffer_bytes(answer));
        bxc_peer_send(peer, bxc_buffer_bytes(answer), reaction.delay_ms);
    }
}

static void speak(struct bxc_site_line *line, struct bxc_peer *peer,
                  void (*put)(struct bxc_buffer *out, const struct bxc_card *card, bool modem))
{
    struct bxc_buffer words = {};

    put(&words, line->bus.cards, line->site->settings.modem);
    trace(line, true, bxc_buffer_bytes(&words));
    bxc_peer_send(peer, bxc_buffer_bytes(&words), 0);
    bxc_peer_set_alarm(peer, line->site->settings.heartbeat_ms);
    bxc_buffer_clear(&words);
}

static void on_opened(void *context, struct bxc_peer *peer)
{
    struct bxc_site_line *line = context;

    if (!line->site->settings.listener.dials)
        return;
    bxc_card_log(line->bus.cards, "connected to the server");
    speak(line, peer, bxc_caller_put_login);
}

static void on_alarm(void *context, struct bxc_peer *peer)
{
    speak(context, peer, bxc_caller_put_keep_alive);
}

static void on_closed(void *context, struct bxc_peer *peer)
{
    struct bxc_site_line *line = context;

    if (line->site->settings.listener.dials)
        bxc_card_log(line->bus.cards, "lost the server; dialling again");
    bxc_deframer_clear(bxc_peer_state(peer));
}

/* So that the cards say where they are when they are discovered. */
static struct bxc_ip_settings ip_of(const struct bxc_listener *listener)
{
    struct bxc_target target = bxc_listener_target(listener);
    struct bxc_ip_settings ip = {.netmask = {255, 255, 255, 0}, .port = target.port};

    uv_inet_pton(AF_INET, target.place, ip.address); /* any other kind of place leaves zeros */
    return ip;
}

static enum bxc_status open_server(struct bxc_site *site, size_t index, struct bxc_error *error)
{
    static const struct bxc_listener_events events = {sizeof(struct bxc_deframer), on_received,
                                                      on_closed, on_opened, on_alarm};
    struct bxc_site_line *line = &site->lines[index];
    struct bxc_listener_settings listener = site->settings.listener;

    if (listener.port != 0) {
        listener.port = (uint16_t)(listener.port + (listener.dials ? 0 : index));
    } else if (index > 0 && !listener.pty) {
        /* Linux's search for a free port crawls once thousands are taken, so try those after the
         * last one first: every other one, as it keeps the rest for outgoing connections. */
        unsigned port = bxc_listener_target(line[-1].listener).port;

        for (int tries = 0; tries < NEARBY_PORTS && (port += 2) <= UINT16_MAX; tries++) {
            listener.port = (uint16_t)port;
            if (bxc_listener_open(site->loop, &listener, &events, line, &line->listener, error) ==
                BXC_OK)
                return BXC_OK;
            *error = (struct bxc_error){};
        }
        listener.port = 0;
    }
    return bxc_listener_open(site->loop, &listener, &events, line, &line->listener, error);
}

static enum bxc_status open_line(struct bxc_site *site, size_t index, struct bxc_error *error)
{
    const struct bxc_site_settings *settings = &site->settings;
    struct bxc_site_line *line = &site->lines[index];
    struct bxc_card_settings card = settings->card;

    BXC_TRY(open_server(site, index, error));
    line->site = site;
    line->bus = (struct bxc_bus){.cards = site->cards + site->card_count,
                                 .count = settings->address_count,
                                 .faults = settings->faults};
    line->bus.faults.random.state ^= (uint64_t)index << 32;
    card.host = &site->host;
    card.baud = settings->listener.baud;
    card.latency_ms = settings->listener.latency_ms;
    if (!settings->listener.dials)
        card.ip = ip_of(line->listener);
    card.clock_s -= (int64_t)(uv_now(site->loop) / 1000);
    for (size_t i = 0; i < settings->address_count; i++) {
        card.address = settings->addresses[i];
        card.serial = (uint32_t)site->card_count + 1;
        bxc_card_init(&site->cards[site->card_count++], &card);
    }
    if (settings->listener.dials)
        snprintf(line->bus.cards->network_id, sizeof line->bus.cards->network_id, "%s%.0zu",
                 settings->id, settings->line_count > 1 ? index + 1 : 0);
    return BXC_OK;
}

struct bxc_target bxc_site_line_target(const struct bxc_site_line *line)
{
    struct bxc_target target = {.kind = BXC_TARGET_DIAL_IN};

    if (!line->site->settings.listener.dials)
        return bxc_listener_target(line->listener);
    snprintf(target.place, sizeof target.place, "%s", line->bus.cards->network_id);
    return target;
}

static enum bxc_status fill(struct bxc_site *site, struct bxc_error *error)
{
    const struct bxc_site_settings *settings = &site->settings;

    site->lines = calloc(settings->line_count, sizeof *site->lines);
    site->cards = calloc(settings->line_count * settings->address_count, sizeof *site->cards);
    if (site->lines == nullptr || site->cards == nullptr)
        return BXC_NO_MEMORY(error);
    site->host =
        (struct bxc_card_host){.pool = &site->pool, .codec = &site->codec, .context = site};
    for (size_t i = 0; i < settings->line_count; i++)
        BXC_TRY(open_line(site, i, error));
    if (settings->store != nullptr)
        BXC_TRY(load_files(site, error));
    site->host.log = settings->log != nullptr ? log_line : nullptr;
    return BXC_OK;
}

enum bxc_status bxc_site_open(uv_loop_t *loop, const struct bxc_site_settings *settings,
                              struct bxc_site **site, struct bxc_error *error)
{
    *site = calloc(1, sizeof **site);
    if (*site == nullptr)
        return BXC_NO_MEMORY(error);
    (*site)->loop = loop;
    (*site)->settings = *settings;

    enum bxc_status status = fill(*site, error);
    if (status != BXC_OK) {
        bxc_site_close(*site);
        *site = nullptr;
    }
    return status;
}

void bxc_site_tick(struct bxc_site *site)
{
    for (size_t i = 0; i < site->card_count; i++)
        bxc_card_tick(&site->cards[i], uv_now(site->loop));
}

void bxc_site_close(struct bxc_site *site)
{
    if (site == nullptr)
        return;
    site->host.log = nullptr;
    for (size_t i = 0; site->lines != nullptr && i < site->settings.line_count; i++)
        bxc_listener_close(site->lines[i].listener);
    for (size_t i = 0; i < site->card_count; i++)
        bxc_card_clear(&site->cards[i]);
    bxc_codec_clear(&site->codec);
    bxc_buffer_clear(&site->answer);
    free(site->lines);
    free(site->cards);
    free(site);
}
