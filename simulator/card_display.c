/* The commands that decide whether the screen is lit, how brightly, and with which program. */
#include <string.h>

#include "simulator/handlers.h"

enum { HALF_HOUR_SECONDS = 30 * 60 };

static enum bxc_card_error begin_files(struct bxc_exchange *exchange)
{
    struct bxc_card *card = exchange->card;

    if (!card->blanked) {
        card->counts.blankings++;
        bxc_card_log(card, "screen blanked for a write of several files");
    }
    card->blanked = true;
    return BXC_ERR_NONE;
}

static enum bxc_card_error end_files(struct bxc_exchange *exchange)
{
    struct bxc_card *card = exchange->card;

    if (card->blanked) {
        card->playing_since_ms = exchange->now_ms;
        bxc_card_log(card, "screen no longer blanked");
    }
    card->blanked = false;
    bxc_buffer_clear(&card->unseen);
    return BXC_ERR_NONE;
}

/* ---- Power */

/* Whether the timers have switched the other way since the power was forced, which ends that. */
static bool force_has_lapsed(const struct bxc_card_power *power, struct bxc_moment now)
{
    int64_t forced_for_s = bxc_moment_seconds(now) - power->forced_s;

    for (size_t i = 0; i < power->period_count; i++) {
        const struct bxc_period *period = &power->periods[i];
        int32_t switch_s =
            bxc_time_seconds(power->forced == BXC_POWER_ON ? period->off : period->on);

        if ((bxc_time_seconds(now.time) - switch_s + BXC_DAY_SECONDS) % BXC_DAY_SECONDS <
            forced_for_s)
            return true;
    }
    return false;
}

static bool timers_say_on(const struct bxc_card_power *power, struct bxc_time time)
{
    int32_t now_s = bxc_time_seconds(time);

    for (size_t i = 0; i < power->period_count; i++) {
        if (now_s >= bxc_time_seconds(power->periods[i].on) &&
            now_s < bxc_time_seconds(power->periods[i].off))
            return true;
    }
    return power->period_count == 0;
}

void bxc_card_update_power(struct bxc_card *card, uint64_t now_ms)
{
    struct bxc_card_power *power = &card->power;
    struct bxc_moment now = bxc_card_clock(card, now_ms);

    if (force_has_lapsed(power, now))
        power->forced = 0;
    power->forced_s = bxc_moment_seconds(now);

    bool on = power->forced != 0 ? power->forced == BXC_POWER_ON : timers_say_on(power, now.time);
    if (on != power->on)
        bxc_card_log(card, on ? N_("power on") : N_("power off"));
    power->on = on;
}

static enum bxc_card_error force_power(struct bxc_exchange *exchange)
{
    exchange->card->power.forced = exchange->request.power;
    bxc_card_update_power(exchange->card, exchange->now_ms);
    return BXC_ERR_NONE;
}

/* Cancelling the timers is setting none. */
static enum bxc_card_error set_timers(struct bxc_exchange *exchange)
{
    struct bxc_card *card = exchange->card;
    struct bxc_reader list = bxc_reader_of(exchange->request.periods);
    struct bxc_buffer words = {};

    card->power.forced_s = bxc_moment_seconds(bxc_card_clock(card, exchange->now_ms));
    card->power.period_count = 0;
    while (bxc_reader_left(&list) > 0 && card->power.period_count < BXC_MAX_POWER_PERIODS) {
        struct bxc_period period = bxc_take_period(&list);

        card->power.periods[card->power.period_count++] = period;
        bxc_put_u8(&words, ' ');
        bxc_put_time(&words, period.on);
        bxc_put_text(&words, "..");
        bxc_put_time(&words, period.off);
    }
    card->counts.flash_writes++;
    bxc_card_log(card, "power schedule%s",
                 words.size > 0 ? bxc_buffer_text(&words) : _(" cancelled"));
    bxc_buffer_clear(&words);
    bxc_card_update_power(card, exchange->now_ms);
    return BXC_ERR_NONE;
}

/* ---- Brightness and the lock */

uint8_t bxc_card_brightness(const struct bxc_card *card, uint64_t now_ms)
{
    return card
        ->brightness[bxc_time_seconds(bxc_card_clock(card, now_ms).time) / HALF_HOUR_SECONDS];
}

static enum bxc_card_error set_brightness(struct bxc_exchange *exchange)
{
    const struct bxc_brightness *brightness = &exchange->request.brightness;
    struct bxc_card *card = exchange->card;
    bool scheduled = brightness->mode == BXC_BRIGHTNESS_SCHEDULED;

    if (scheduled)
        memcpy(card->brightness, brightness->table.data, sizeof card->brightness);
    else
        memset(card->brightness, brightness->level, sizeof card->brightness);
    card->counts.flash_writes++;
    bxc_card_log(card, "brightness %u%s", bxc_card_brightness(card, exchange->now_ms),
                 scheduled ? _(" now, by a schedule") : "");
    return BXC_ERR_NONE;
}

static enum bxc_card_error lock(struct bxc_exchange *exchange)
{
    const struct bxc_lock *wanted = &exchange->request.lock;
    struct bxc_card *card = exchange->card;

    if (wanted->locked && (bxc_name_kind(wanted->name) != BXC_FILE_PROGRAM ||
                           bxc_card_file(card, wanted->name).size == 0))
        return BXC_REFUSE(exchange, BXC_ERR_NO_FILE, "there is no program %s", wanted->name.text);
    card->lock = *wanted;
    card->playing_since_ms = exchange->now_ms;
    card->counts.flash_writes += wanted->stored;
    bxc_card_log(card, wanted->locked ? "locked %s%s" : N_("unlocked %s%s"), wanted->name.text,
                 wanted->stored ? _(", stored") : "");
    return BXC_ERR_NONE;
}

bxc_handler *const bxc_display_handlers[BXC_CMD_COUNT] = {
    [BXC_CMD_BEGIN_FILES] = begin_files,
    [BXC_CMD_END_FILES] = end_files,
    [BXC_CMD_POWER] = force_power,
    [BXC_CMD_POWER_SCHEDULE] = set_timers,
    [BXC_CMD_CANCEL_POWER_SCHEDULE] = set_timers,
    [BXC_CMD_BRIGHTNESS] = set_brightness,
    [BXC_CMD_LOCK] = lock,
};
