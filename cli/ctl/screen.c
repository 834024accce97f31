/* Actions on what the screen shows: its power, its brightness and the program that plays. */
#include <string.h>

#include "base/message.h"
#include "cli/ctl/values.h"
#include "formats/command.h"

enum { HALF_HOUR_SECONDS = 30 * 60, NO_LEVEL = 0xFF, MOST_LIVE_AREAS = 8 };

static enum bxc_status plan_power(struct ctl_plan *plan)
{
    uint8_t *power = &plan->requests->power;

    BXC_TRY(ctl_word(plan, plan->arguments.items[0], bxc_power_words, power));
    plan->done = *power == BXC_POWER_ON ? _("screen on") : _("screen off");
    return BXC_OK;
}

static enum bxc_status parse_minute(const char *text, struct bxc_time *time,
                                    struct bxc_error *error)
{
    BXC_TRY(bxc_parse_time(text, time, error));
    if (time->second != 0)
        return BXC_FAIL(error, BXC_BAD_USAGE, "'%.60s': the card's timers have no seconds", text);
    return BXC_OK;
}

static bool periods_overlap(struct bxc_period a, struct bxc_period b)
{
    return bxc_time_seconds(a.on) < bxc_time_seconds(b.off) &&
           bxc_time_seconds(b.on) < bxc_time_seconds(a.off);
}

static enum bxc_status put_period(struct ctl_plan *plan, const char *argument,
                                  struct bxc_buffer *list)
{
    struct bxc_error *error = &plan->cli->error;
    struct bxc_reader earlier = bxc_reader_of(bxc_buffer_bytes(list));
    struct bxc_period period;
    const char *times[2];

    BXC_TRY(ctl_split(plan, argument, "..", "07:30..22:00", times));
    BXC_TRY(parse_minute(times[0], &period.on, error));
    BXC_TRY(parse_minute(times[1], &period.off, error));
    while (bxc_reader_left(&earlier) > 0) {
        if (periods_overlap(period, bxc_take_period(&earlier)))
            return BXC_FAIL(error, BXC_BAD_USAGE, "%.60s overlaps an earlier period", argument);
    }
    bxc_put_period(list, period);
    return BXC_OK;
}

static enum bxc_status plan_power_schedule(struct ctl_plan *plan)
{
    return ctl_list(plan, put_period, &plan->requests->periods);
}

static enum bxc_status plan_brightness(struct ctl_plan *plan)
{
    struct bxc_brightness *brightness = &plan->requests->brightness;

    brightness->mode = BXC_BRIGHTNESS_FIXED;
    BXC_TRY(ctl_byte(plan, plan->arguments.items[0], BXC_MAX_BRIGHTNESS, &brightness->level));
    plan->done = bxc_arena_message(&plan->cli->arena, "brightness %u", brightness->level);
    return BXC_OK;
}

static enum bxc_status mark_change(struct ctl_plan *plan, const char *argument, uint8_t *table)
{
    struct bxc_error *error = &plan->cli->error;
    struct bxc_time time;
    const char *parts[2];

    BXC_TRY(ctl_split(plan, argument, "=", "07:00=15", parts));
    BXC_TRY(bxc_parse_time(parts[0], &time, error));
    if (bxc_time_seconds(time) % HALF_HOUR_SECONDS != 0)
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "%.60s: the brightness can change only on the hour or half hour", parts[0]);

    uint8_t *level = &table[bxc_time_seconds(time) / HALF_HOUR_SECONDS];
    if (*level != NO_LEVEL)
        return BXC_FAIL(error, BXC_BAD_USAGE, "%.60s is given twice", parts[0]);
    return ctl_byte(plan, parts[1], BXC_MAX_BRIGHTNESS, level);
}

static enum bxc_status plan_brightness_schedule(struct ctl_plan *plan)
{
    uint8_t table[BXC_HALF_HOURS];

    memset(table, NO_LEVEL, sizeof table);
    for (size_t i = 0; i < plan->arguments.count; i++)
        BXC_TRY(mark_change(plan, plan->arguments.items[i], table));

    /* Twice round the clock, so that the evening's level runs on into the morning. */
    for (size_t i = 1; i < 2 * sizeof table; i++) {
        if (table[i % sizeof table] == NO_LEVEL)
            table[i % sizeof table] = table[(i - 1) % sizeof table];
    }
    plan->requests->brightness = (struct bxc_brightness){
        .mode = BXC_BRIGHTNESS_SCHEDULED,
        .table = bxc_arena_copy(&plan->cli->arena, (struct bxc_bytes){table, sizeof table}),
    };
    return BXC_OK;
}

static enum bxc_status plan_unlock(struct ctl_plan *plan)
{
    struct bxc_lock *lock = &plan->requests->lock;

    BXC_TRY(bxc_name_parse(plan->arguments.items[0], &lock->name, &plan->cli->error));
    if (bxc_name_kind(lock->name) != BXC_FILE_PROGRAM)
        return BXC_FAIL(&plan->cli->error, BXC_BAD_USAGE, "%s is not a program", lock->name.text);
    lock->stored = plan->options->store;
    plan->done = bxc_arena_format(&plan->cli->arena, "%s %s", lock->name.text, plan->done);
    return BXC_OK;
}

static enum bxc_status plan_lock(struct ctl_plan *plan)
{
    plan->requests->lock.locked = true;
    return plan_unlock(plan);
}

static enum bxc_status plan_clear(struct ctl_plan *plan)
{
    static const struct bxc_message delete_live = {BXC_CMD_LIVE, .live = {.delete_all = true}};

    plan->sequence.fallback = &delete_live;
    return BXC_OK;
}

static enum bxc_status conclude_clear(struct ctl_plan *, const struct bxc_job *job,
                                      struct ctl_result *result)
{
    bool fell_back = ((const struct bxc_sequence *)job->task)->fell_back;

    bxc_report_flag(result->report, "only_live_areas", fell_back);
    if (fell_back)
        result->line = _("the card has no clear command, so its live areas were deleted instead");
    return BXC_OK;
}

static enum bxc_status put_live_id(struct ctl_plan *plan, const char *argument,
                                   struct bxc_buffer *list)
{
    uint8_t id;

    BXC_TRY(ctl_byte(plan, argument, MOST_LIVE_AREAS - 1, &id));
    bxc_put_u8(list, id);
    return BXC_OK;
}

static enum bxc_status plan_clear_live(struct ctl_plan *plan)
{
    plan->requests->live.delete_all = plan->arguments.count == 0;
    return ctl_list(plan, put_live_id, &plan->requests->live.deleted_ids);
}

const struct ctl_action ctl_screen_actions[] = {
    {"power", "on|off", 1, 1, BXC_CMD_POWER, N_("turn the screen on or off"),
     N_("It stays so until the power schedule next changes it."), .choices = bxc_power_words,
     .plan = plan_power},
    {"power schedule", "FROM..TO...", 1, CLI_MANY, BXC_CMD_POWER_SCHEDULE,
     N_("keep the screen on in up to 3 periods of each day"),
     N_("A period cannot cross midnight: write 18:00..23:59 00:00..06:00."),
     "07:30..12:00 13:00..22:15", .done = N_("power schedule set"), .plan = plan_power_schedule},
    {"power schedule off", .command = BXC_CMD_CANCEL_POWER_SCHEDULE,
     .summary = "cancel the power schedule", .done = N_("power schedule cancelled")},
    {"brightness", "LEVEL", 1, 1, BXC_CMD_BRIGHTNESS, N_("set the brightness, from 0 to 15"),
     N_("This replaces any brightness schedule."), "9", .plan = plan_brightness},
    {"brightness schedule", "TIME=LEVEL...", 1, BXC_HALF_HOURS, BXC_CMD_BRIGHTNESS,
     N_("change the brightness through the day"),
     N_("Times are on the hour or half hour. A level lasts until the next one,\n"
        "through midnight if need be."),
     "07:00=15 20:00=4", .done = N_("brightness schedule set"), .plan = plan_brightness_schedule},
    {"lock", "NAME", 1, 1, BXC_CMD_LOCK, N_("play only that program"), .example = "P002 --store",
     .options = "store", .done = N_("locked"), .plan = plan_lock},
    {"unlock", "NAME", 1, 1, BXC_CMD_LOCK, N_("go back to playing every program"),
     N_("Give --store if the lock had it."), "P002", "store", .done = N_("unlocked"),
     .plan = plan_unlock},
    {"clear", .command = BXC_CMD_CLEAR, .summary = "clear the screen",
     .details = "On a card that lacks this command, the live areas are deleted instead.",
     .done = N_("screen cleared"), .plan = plan_clear, .conclude = conclude_clear},
    {"clear live", "[ID...]", 0, MOST_LIVE_AREAS, BXC_CMD_LIVE,
     N_("delete those live areas, or all of them"), .example = "0 1",
     .done = N_("live areas deleted"), .plan = plan_clear_live},
    {},
};
