/* Actions on what is wired to a card besides its panel: a loudspeaker and relays. */
#include "base/unicode.h"
#include "cli/ctl/values.h"
#include "formats/command.h"

enum { EXTERNAL_RELAY = 1 << 1 };

static const struct bxc_word relay_switches[] = {
    {"on", EXTERNAL_RELAY}, {"off", 0}, {"closed", EXTERNAL_RELAY}, {"open", 0}, {}};

static const struct bxc_word relay_modes[] = {{"power", 0}, {"manual", UINT8_MAX}, {}};

/* GB2312 is what the vendor's software sends, so GBK is only for text that needs it. */
static bool needs_gbk(struct bxc_codec *codec, struct bxc_bytes text)
{
    for (size_t offset = 0; offset < text.size;) {
        uint32_t character;

        bxc_utf8_next(text, &offset, &character);
        if (bxc_codec_encode(codec, BXC_GB2312, character) == 0 &&
            bxc_codec_encode(codec, BXC_GBK, character) != 0)
            return true;
    }
    return false;
}

static enum bxc_status parse_replays(const char *text, uint32_t *replays, struct bxc_error *error)
{
    int64_t count = 0;

    if (text != nullptr && bxc_same_word(text, "forever"))
        count = BXC_SPEAK_FOREVER;
    else if (text != nullptr && bxc_parse_number(text, 0, INT32_MAX, &count, error) != BXC_OK)
        return bxc_error_prefix(error, "--replays");
    *replays = (uint32_t)count;
    return BXC_OK;
}

static enum bxc_status plan_speak(struct ctl_plan *plan)
{
    const struct ctl_options *options = plan->options;
    const char *text = plan->arguments.items[0];
    struct bxc_speak *speak = &plan->requests->speak;
    bool gbk = needs_gbk(&plan->codec, bxc_bytes_of(text));

    *speak = (struct bxc_speak){
        .stored = options->store,
        .voice = (uint8_t)options->voice,
        .volume = (uint8_t)options->volume,
        .speed = (uint8_t)options->speech_speed,
        .encoding = gbk ? BXC_SPEECH_GBK : BXC_SPEECH_GB2312,
    };
    BXC_TRY(parse_replays(options->replays, &speak->replays, &plan->cli->error));
    BXC_TRY(ctl_units(plan, "pause", options->pause_ms, BXC_SPEECH_DELAY_UNIT_MS, &speak->delay));
    return ctl_card_text(plan, text, gbk ? BXC_GBK : BXC_GB2312, &speak->text);
}

/* The argument is one of the action's words, or the byte itself. */
static enum bxc_status parse_bits(struct ctl_plan *plan, uint8_t *bits)
{
    const char *text = plan->arguments.items[0];

    if (text[0] >= '0' && text[0] <= '9')
        return ctl_byte(plan, text, UINT8_MAX, bits);
    return ctl_word(plan, text, plan->action->choices, bits);
}

static enum bxc_status plan_relay(struct ctl_plan *plan)
{
    return parse_bits(plan, &plan->requests->relay_pins);
}

static enum bxc_status plan_relay_mode(struct ctl_plan *plan)
{
    plan->requests->relay_mode.stored = plan->options->store;
    return parse_bits(plan, &plan->requests->relay_mode.manual);
}

static enum bxc_status put_relay_state(struct ctl_plan *plan, const char *argument,
                                       struct bxc_buffer *list)
{
    uint8_t state;

    BXC_TRY(ctl_word(plan, argument, bxc_relay_state_words, &state));
    bxc_put_u8(list, state);
    return BXC_OK;
}

static enum bxc_status plan_relays(struct ctl_plan *plan)
{
    return ctl_list(plan, put_relay_state, &plan->requests->relays);
}

const struct ctl_action ctl_device_actions[] = {
    {"speak", "TEXT", 1, 1, BXC_CMD_SPEAK, N_("say something, on a card with speech"),
     N_("This takes the place of any speech in the programs."), "'请上磅' --volume 7",
     "store voice volume speech-speed replays pause model", .done = N_("speaking"),
     .plan = plan_speak},
    {"relay", "on|off|BITS", 1, 1, BXC_CMD_RELAY, N_("close or open the external relay"),
     N_("It obeys after 'relay mode manual'. On is bit 1; a number sets every bit."),
     .choices = relay_switches, .done = N_("relay set"), .plan = plan_relay},
    {"relay mode", "power|manual|BITS", 1, 1, BXC_CMD_RELAY_MODE,
     N_("have the relays follow the screen's power, or 'relay'"),
     N_("A number has a bit for each relay: 1 for manual."), "manual --store", "store", relay_modes,
     .done = N_("relay mode set"), .plan = plan_relay_mode},
    {"relays", "STATE...", 1, BXC_MAX_RELAYS, BXC_CMD_RELAYS,
     N_("set several relays: each open, closed or keep"),
     N_("The first is the one on the board, then come pins EXP01, EXP02 and so on."),
     "keep closed open", .choices = bxc_relay_state_words, .done = N_("relays set"),
     .plan = plan_relays},
    {},
};
