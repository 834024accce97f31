#include "cli/sim/summary.h"

#include "base/disk.h"
#include "cli/output.h"
#include "cli/traffic.h"
#include "formats/explain/describe.h"
#include "simulator/view.h"

enum { MOST_CARDS_LISTED = 20 };

#define AT(name) offsetof(struct bxc_card_counts, name)
static const struct count {
    const char *key;
    size_t offset;
} counts[] = {
    {N_("requests"), AT(requests)},
    {N_("refusals"), AT(refusals)},
    {N_("live_updates"), AT(live_updates)},
    {N_("flash_writes"), AT(flash_writes)},
    {N_("blankings"), AT(blankings)},
    {N_("restarts"), AT(restarts)},
    {N_("received_bytes"), AT(received_bytes)},
    {N_("sent_bytes"), AT(sent_bytes)},
};

static struct bxc_target target_of(const struct bxc_site *site, size_t card_index)
{
    return bxc_site_line_target(&site->lines[card_index / site->settings.address_count]);
}

enum bxc_status cli_sim_write_fleet(struct cli *cli, const struct bxc_site *site, const char *path)
{
    struct bxc_buffer csv = {};

    bxc_put_text(&csv, "name,target,address\n");
    for (size_t i = 0; i < site->card_count; i++) {
        const struct bxc_card_settings *card = &site->cards[i].settings;
        struct bxc_target target = target_of(site, i);

        bxc_put_format(&csv, BXC_SITE_CARD_NAME ",", card->serial);
        bxc_put_target(&csv, &target);
        if (site->settings.listener.baud != 0)
            bxc_put_format(&csv, "@%u", site->settings.listener.baud);
        bxc_put_format(&csv, ",%u\n", card->address);
    }

    enum bxc_status status = bxc_buffer_check(&csv, &cli->error);
    if (status == BXC_OK)
        status = bxc_disk_write(path, bxc_buffer_bytes(&csv), &cli->error);
    bxc_buffer_clear(&csv);
    return status;
}

/* ---- The summary */

static void report_counts(struct bxc_report *group, const struct bxc_card *cards, size_t card_count)
{
    uint64_t largest = 0;

    for (const struct count *count = counts; count < counts + BXC_COUNT(counts); count++) {
        uint64_t sum = 0;

        for (size_t i = 0; i < card_count; i++)
            sum += *(const uint64_t *)((const char *)&cards[i].counts + count->offset);
        bxc_report_number(group, count->key, (int64_t)sum);
    }
    for (size_t i = 0; i < card_count; i++)
        largest = BXC_MAX(largest, cards[i].counts.largest_frame_bytes);
    bxc_report_number(group, "largest_frame_bytes", (int64_t)largest);
}

static void report_name(struct bxc_report *group, const char *key, bool present,
                        struct bxc_name name)
{
    if (present)
        bxc_report_format(group, key, "%s", name.text);
    else
        bxc_report_none(group, key);
}

static void report_contents(struct bxc_report *group, const struct bxc_card *card,
                            struct bxc_codec *codec)
{
    struct bxc_report *files = bxc_report_list(group, "files");
    struct bxc_report *live = bxc_report_list(group, "live");
    struct bxc_report *pages = bxc_report_list(group, "special_pages");

    for (size_t i = 0; i < card->flash.count; i++) {
        const struct bxc_file *file = &card->flash.files[i];
        struct bxc_report *item = bxc_report_group(files, nullptr);

        bxc_report_format(item, "name", "%s", file->name.text);
        bxc_report_number(item, "size_bytes", (int64_t)file->bytes.size);
        bxc_report_format(item, "crc", "%04X", bxc_file_crc(file->bytes));
    }
    for (size_t id = 0; id < BXC_CARD_LIVE_SLOTS; id++) {
        if (card->live[id] == nullptr)
            continue;

        struct bxc_report *item = bxc_report_group(live, nullptr);
        bxc_report_number(item, "id", (int64_t)id);
        bxc_report_card_text(item, "text", codec, card->live[id]->area.text);
    }
    for (size_t i = 0; card->special != nullptr && i < card->special->area.pages; i++)
        bxc_report_card_text(pages, nullptr, codec, bxc_buffer_bytes(&card->special->pages[i]));
}

static void report_card(struct cli *cli, struct bxc_report *group, struct bxc_site *site,
                        size_t index)
{
    const struct bxc_card *card = &site->cards[index];
    struct bxc_name playing = bxc_card_playing(card, uv_now(site->loop));

    bxc_report_format(group, "name", BXC_SITE_CARD_NAME, card->settings.serial);
    bxc_report_format(group, "target", "%s", cli_target_name(cli, target_of(site, index)));
    bxc_report_number(group, "address", card->settings.address);
    bxc_report_flag(group, "lit", bxc_card_lit(card));
    bxc_report_number(group, "brightness", bxc_card_brightness(card, uv_now(site->loop)));
    report_name(group, "playing", playing.text[0] != '\0', playing);
    report_name(group, "locked", card->lock.locked, card->lock.name);
    report_contents(group, card, &site->codec);
    report_counts(group, card, 1);
}

static void report_totals(struct bxc_report *totals, const struct bxc_site *site)
{
    int64_t lit = 0;
    uint64_t faults = 0;

    for (size_t i = 0; i < site->card_count; i++)
        lit += bxc_card_lit(&site->cards[i]);
    for (size_t i = 0; i < site->settings.line_count; i++)
        faults += site->lines[i].bus.fault_count;
    bxc_report_number(totals, "cards", (int64_t)site->card_count);
    bxc_report_number(totals, "lit", lit);
    bxc_report_number(totals, "faults", (int64_t)faults);
    report_counts(totals, site->cards, site->card_count);
}

static void print_card(const struct cli *cli, const struct bxc_card *card)
{
    struct bxc_buffer names = {};

    for (size_t i = 0; i < card->flash.count; i++)
        bxc_put_format(&names, " %s", card->flash.files[i].name.text);
    cli_done(cli, "sign%u: %s, holding%s", card->settings.serial,
             bxc_card_lit(card) ? _("lit") : _("dark"),
             names.size > 0 ? bxc_buffer_text(&names) : _(" no files"));
    bxc_buffer_clear(&names);
}

enum bxc_status cli_sim_print_summary(struct cli *cli, struct bxc_site *site)
{
    struct bxc_report *report = bxc_report_new(&cli->arena);

    report_totals(bxc_report_group(report, "totals"), site);
    if (cli->json) {
        struct bxc_report *cards = bxc_report_list(report, "cards");

        for (size_t i = 0; i < site->card_count; i++)
            report_card(cli, bxc_report_group(cards, nullptr), site, i);
    }
    for (size_t i = 0; site->card_count <= MOST_CARDS_LISTED && i < site->card_count; i++)
        print_card(cli, &site->cards[i]);
    return cli->json || !cli->quiet ? cli_print_report(cli, report, BXC_OK) : BXC_OK;
}
