#include "simulator/faults.h"

#include <stdio.h>
#include <string.h>

#include "base/scan.h"

enum {
    ALL = BXC_FAULT_COUNT,
    SHARING_COUNT = BXC_FAULT_LOST_LAST_REPLY - 1, /* the faults that any request can meet */
    DEFAULT_RATE = BXC_FAULT_ALWAYS / 10,
    FAULTS_PER_RESTART = 100,
};

const struct bxc_word bxc_fault_words[] = {
    {"lost-request", BXC_FAULT_LOST_REQUEST},
    {"lost-reply", BXC_FAULT_LOST_REPLY},
    {"late-reply", BXC_FAULT_LATE_REPLY},
    {"doubled-reply", BXC_FAULT_DOUBLED_REPLY},
    {"damaged-reply", BXC_FAULT_DAMAGED_REPLY},
    {"busy", BXC_FAULT_BUSY},
    {"cut", BXC_FAULT_CUT},
    {"restart", BXC_FAULT_RESTART},
    {"lost-last-reply", BXC_FAULT_LOST_LAST_REPLY},
    {"all", ALL},
    {},
};

/* rate: digits ["." digits] ["%"] */
static enum bxc_status parse_rate(const char *text, uint32_t *rate, struct bxc_error *error)
{
    struct bxc_scan scan = bxc_scan_of(text);
    uint64_t whole = 0;
    uint64_t fraction = 0;
    size_t digits = bxc_scan_digits(&scan, 10, &whole);
    size_t decimals = bxc_scan_text(&scan, ".") ? bxc_scan_digits(&scan, 10, &fraction) : 0;
    uint64_t unit = bxc_scan_text(&scan, "%") ? BXC_FAULT_ALWAYS / 100 : BXC_FAULT_ALWAYS;
    uint64_t value = whole * unit;

    for (size_t i = 0; i < decimals; i++)
        unit /= 10;
    value += fraction * unit;
    if (digits + decimals == 0 || !bxc_scan_ended(&scan) || unit == 0 || value > BXC_FAULT_ALWAYS)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "'%.60s' is not a rate from 0%% to 100%%, such as 2.5%% or 0.025", text);
    *rate = (uint32_t)value;
    return BXC_OK;
}

/* A restart loses the file in transfer, so with an even share no font would ever arrive. */
static void share_out(struct bxc_faults *faults, uint32_t rate)
{
    faults->rates[BXC_FAULT_LOST_LAST_REPLY] = rate;
    faults->rates[BXC_FAULT_RESTART] = rate / FAULTS_PER_RESTART;
    rate -= faults->rates[BXC_FAULT_RESTART];
    for (uint32_t fault = 1; fault < BXC_FAULT_RESTART; fault++) {
        faults->rates[fault] = rate / (BXC_FAULT_RESTART - fault);
        rate -= faults->rates[fault];
    }
}

/* item: name ["=" rate] */
static enum bxc_status parse_item(struct bxc_faults *faults, char *item, struct bxc_error *error)
{
    char *equals = strchr(item, '=');
    uint32_t rate = DEFAULT_RATE;
    int fault;

    if (equals != nullptr)
        *equals = '\0';
    BXC_TRY(bxc_word_parse(bxc_fault_words, item, &fault, error));
    if (equals != nullptr)
        BXC_TRY(parse_rate(equals + 1, &rate, error));
    if (fault == ALL)
        share_out(faults, rate);
    else
        faults->rates[fault] = rate;
    return BXC_OK;
}

enum bxc_status bxc_faults_parse(struct bxc_faults *faults, const char *text,
                                 struct bxc_error *error)
{
    uint32_t total = 0;

    do {
        size_t length = strcspn(text, ",");
        char item[64];

        snprintf(item, sizeof item, "%.*s", (int)BXC_MIN(length, sizeof item), text);
        BXC_TRY(parse_item(faults, item, error));
        text += length;
    } while (*text++ == ',');
    for (size_t i = 1; i <= SHARING_COUNT; i++)
        total += faults->rates[i];
    if (total > BXC_FAULT_ALWAYS)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the rates add up to more than 100%%");
    return BXC_OK;
}

enum bxc_fault bxc_faults_draw(struct bxc_faults *faults, bool last_block)
{
    uint32_t lot = bxc_random_below(&faults->random, BXC_FAULT_ALWAYS);

    for (enum bxc_fault fault = 1; (int)fault <= SHARING_COUNT; fault++) {
        if (lot < faults->rates[fault])
            return fault;
        lot -= faults->rates[fault];
    }
    if (last_block && bxc_random_below(&faults->random, BXC_FAULT_ALWAYS) <
                          faults->rates[BXC_FAULT_LOST_LAST_REPLY])
        return BXC_FAULT_LOST_LAST_REPLY;
    return BXC_FAULT_NONE;
}
