/* The VDWALL LVS600: up to six input cards, A to F, switched through a matrix to two output cards,
 * K and L, of three channels each. Most commands name no card, and act on the selected one. */
#include "video/tables.h"

/* ---- Words */

static const struct bxc_word inputs[] = {{"A", 0}, {"B", 1}, {"C", 2}, {"D", 3},
                                         {"E", 4}, {"F", 5}, {}};
static const struct bxc_word outputs[] = {{"K", 0}, {"L", 1}, {}};
static const struct bxc_word sources[] = {{"sdi", 0},   {"dvi", 1},  {"vga", 2},
                                          {"video", 3}, {"cvbs", 3}, {}};
static const struct bxc_word states[] = {{"switching", 0},  {"pip-ready", 1}, {"pip", 2},
                                         {"text-ready", 3}, {"text", 4},      {}};
static const struct bxc_word off[] = {{"off", 0}, {}};
static const struct bxc_word ready[] = {{"on", 1}, {"ready", 1}, {}};
static const struct bxc_word key_modes[] = {{"below", 0}, {"above", 1}, {}};
static const struct bxc_word preview_groups[] = {{"A-D", 0}, {"E-F", 1}, {}};
static const struct bxc_word clocks[] = {{"backplane", 0}, {"in1", 1}, {"in2", 2}, {"in3", 3}, {}};

/* The document calls 0 the backplane when it is set and off when it is read. */
static const struct bxc_word syncs[] = {{"backplane/off", 0}, {"in1", 1},       {"in2", 2},
                                        {"in3", 3},           {"backplane", 0}, {}};

static const struct bxc_word resolutions[] = {
    {"1024x768@60", 0}, {"1280x1024@60", 2}, {"1920x1200@60", 3}, {"1920x1080@60", 6}, {}};

static const struct bxc_word errors[] = {
    {N_("the frame's length is wrong"), BXC_VIDEO_WRONG_LENGTH},
    {N_("the frame breaks the protocol"), BXC_VIDEO_WRONG_PROTOCOL},
    {N_("the checksum is wrong"), BXC_VIDEO_WRONG_CHECKSUM},
    {N_("it is busy"), BXC_VIDEO_BUSY},
    {N_("there was a conflict on its bus"), BXC_VIDEO_BUS_CONFLICT},
    {N_("that card is not fitted"), BXC_VIDEO_CARD_ABSENT},
    {N_("that is a pass-through card"), BXC_VIDEO_PASS_THROUGH},
    {N_("the card is in the wrong state"), BXC_VIDEO_WRONG_STATE},
    {N_("a value is out of range"), BXC_VIDEO_OUT_OF_RANGE},
    {N_("it is in the wrong configuration mode"), BXC_VIDEO_WRONG_MODE},
    {}};

/* ---- Replies */

static const struct bxc_video_field an_input[] = {{WORD("input", 4, inputs), KEY}, {}};
static const struct bxc_video_field a_channel[] = {
    {WORD("output", 4, outputs), BITS(0, 2), KEY},
    {NUMBER("channel", 4, 1, 3), BITS(2, 2), KEY_FROM_ONE},
    {}};

/* Replies repeat the card in the top bits of a byte that holds something else. */
#define SAME_INPUT WORD("input", 4, inputs), BITS(4, 4), KEY
#define CHANNEL_RECT(called) \
    FIELDS({WORD("output", 4, outputs), BITS(6, 2), KEY}, \
           {NUMBER("channel", 6, 1, 3), BITS(6, 2), KEY_FROM_ONE}, \
           {RECT("area", 4), .bits = 14, .width_bits = 14, \
            .setting = "output_{output}.ch{channel}." called})

static const struct bxc_video_field card_status[] = {
    {SET("fitted", 4,
         WORDS({"A", 0}, {"B", 1}, {"C", 2}, {"D", 3}, {"E", 4}, {"F", 5}, {"K", 6}, {"L", 7}))},
    {SET("idle", 6, inputs), BITS(0, 6)},
    {SET("signal", 7, inputs), BITS(0, 6)},
    {SET("sub_signal", 8, inputs), BITS(0, 6)},
    {}};

/* The key mode reads the other way round in the document, so its code is shown as well. */
static const struct bxc_video_field input_status[] = {{SAME_INPUT},
                                                      {WORD("state", 5, states), BITS(4, 4)},
                                                      {WORD("source", 5, sources), BITS(2, 2)},
                                                      {WORD("sub_source", 5, sources), BITS(0, 2)},
                                                      {BYTE("brightness", 6)},
                                                      {BYTE("contrast", 7)},
                                                      {BYTE("color", 8)},
                                                      {WORD("key.mode", 4, key_modes), BITS(0, 4)},
                                                      {BYTE("key.mode_code", 4), BITS(0, 4)},
                                                      {BYTE("key.red", 9)},
                                                      {BYTE("key.green", 10)},
                                                      {BYTE("key.blue", 11)},
                                                      {}};

static const struct bxc_video_field output_status[] = {
    {WORD("output", 4, outputs), BITS(0, 2), KEY},
    {NUMBER("channel", 4, 1, 3), BITS(2, 2), KEY_FROM_ONE},
    {BYTE("brightness", 8), .setting = "output_{output}.brightness"},
    {BYTE("configuration_mode", 5), BITS(0, 3)},
    {FLAG("preview", 5), BITS(3, 1)},
    {WORD("preview_inputs", 5, preview_groups), BITS(4, 1)},
    {WORD("clock_source", 6, clocks)},
    {WORD("sync_source", 7, syncs)},
    {FLAG("auto_detect", 9), BITS(0, 1)},
    {}};

/* ---- Commands */

#define STATUS "read status"
#define SYSTEM "read system"
#define STATE "input_{selected_input}.state"

#define TO_INPUT .scope = "input_{selected_input}", .card = "{selected_input}"
#define IN_STATE(list, hint) \
    TO_INPUT, .flags = BXC_VIDEO_POLLS, .needs = {STATUS, SYSTEM, "read input {selected_input}"}, \
        .when = {{STATE, list, hint}}
#define INPUT_SETTING TO_INPUT, .needs = {STATUS, SYSTEM}
#define OF_INPUT .scope = "input_{input}", .card = "{input}"

#define NO_WAY_OUT \
    N_("the document gives no way to leave that state, but --force sends this anyway")
#define SUB_SOURCE \
    FIELDS({WORD("source", 4, sources), .setting = "input_{selected_input}.sub_source"})

#define OUTPUT_RECT(called) \
    FIELDS( \
        {NUMBER("channel", 3, 1, 3), KEY_FROM_ONE}, \
        {RECT("area", 4), ON_OUTPUT, .setting = "output_{selected_output}.ch{channel}." called})

static void reset_input(const struct bxc_video_request *request,
                        struct bxc_video_settings *settings)
{
    struct bxc_video_text prefix = bxc_video_expand("input_{selected_input}.", request, settings);

    bxc_video_settings_forget(settings, bxc_video_name_of(prefix.chars).chars);
}

static const struct bxc_video_command commands[] = {
    {"select-input", 0x00,
     FIELDS({WORD("input", 3, WORDS({"A", 0}, {"B", 1}, {"C", 2}, {"D", 3})),
             .setting = "selected_input"}),
     N_("choose the input card that the next commands act on"), .card = "{input}",
     .needs = {STATUS}},
    {"source", 0x01, FIELDS({WORD("source", 4, sources)}), N_("switch the selected card's source"),
     IN_STATE("switching", nullptr)},
    {"pip", 0x02, FIELDS({WORD("pip", 4, ready), KEY}),
     N_("get ready for picture in picture; pip-source then starts it"),
     IN_STATE("switching,pip-ready", nullptr), .sets = {{STATE, "pip-ready"}}},
    {"pip", 0x02, FIELDS({WORD("pip", 4, off), KEY}), N_("go back to plain switching"),
     IN_STATE("switching,pip-ready", NO_WAY_OUT), .sets = {{STATE, "switching"}}},
    {"pip-source", 0x03, SUB_SOURCE, N_("choose the source of the inset picture"),
     IN_STATE("pip-ready,pip", N_("send 'pip on' first")), .sets = {{STATE, "pip"}}},
    {"text", 0x04, FIELDS({WORD("text", 4, ready), KEY}),
     N_("get ready to key text over the picture; text-source then starts it"),
     IN_STATE("switching,text-ready", nullptr), .sets = {{STATE, "text-ready"}}},
    {"text", 0x04, FIELDS({WORD("text", 4, off), KEY}), N_("go back to plain switching"),
     IN_STATE("switching,text-ready", NO_WAY_OUT), .sets = {{STATE, "switching"}}},
    {"text-source", 0x05, SUB_SOURCE, N_("choose the source of the text"),
     IN_STATE("text-ready,text", N_("send 'text on' first")), .sets = {{STATE, "text"}}},
    {"main-picture", 0x06, FIELDS({RECT("main", 4), ON_OUTPUT}), N_("place the main picture"),
     INPUT_SETTING},
    {"sub-picture", 0x07, FIELDS({RECT("sub", 4), ON_OUTPUT}), N_("place the inset picture"),
     INPUT_SETTING},
    {"brightness", 0x08, FIELDS({NUMBER("brightness", 4, 0, 100)}),
     N_("set the selected input's brightness"), INPUT_SETTING},
    {"contrast", 0x09, FIELDS({NUMBER("contrast", 4, 0, 100)}), N_("set its contrast"),
     INPUT_SETTING},
    {"color", 0x0A, FIELDS({NUMBER("color", 4, 0, 100)}), N_("set its color"), INPUT_SETTING},
    {"text-key", 0x0B,
     FIELDS({WORD("mode", 4, key_modes)}, {NUMBER("red", 5, 0, 248)}, {NUMBER("green", 6, 0, 252)},
            {NUMBER("blue", 7, 0, 248)}),
     N_("key out what is below or above this red, green and blue"),
     .scope = "input_{selected_input}.key", .card = "{selected_input}", .needs = {STATUS, SYSTEM}},
    {"vga-adjust", 0x1E, nullptr, N_("adjust the selected card to its VGA signal"),
     IN_STATE("switching", nullptr)},
    {"reset-input", 0x0C, nullptr, N_("put the selected input card back as it left the factory"),
     INPUT_SETTING, .flags = BXC_VIDEO_UNSETTLES, .erases = N_("reset the selected input card"),
     .effect = reset_input, .wait_s = 10},

    {"select-output", 0x0D,
     FIELDS({WORD("output", 3, WORDS({"K", 0}, {"L", 1}, {"keep", 0xFF})),
             .setting = "selected_output"},
            {WORD("channel", 4, WORDS({"1", 0}, {"2", 1}, {"3", 2}, {"keep", 0xFF})),
             .initial = "keep", .setting = "selected_channel"}),
     N_("choose the output card, and its channel"), .card = "{output}", .needs = {STATUS}},
    {"output-crop", 0x11, OUTPUT_RECT("crop"),
     N_("set what a channel of the selected output card takes of its input"),
     .card = "{selected_output}", .needs = {STATUS, SYSTEM}},
    {"output-picture", 0x12, OUTPUT_RECT("picture"), N_("place that channel's picture"),
     .card = "{selected_output}", .needs = {STATUS, SYSTEM}},
    {"output-brightness", 0x1F,
     FIELDS({WORD("output", 3, outputs), KEY}, {NUMBER("brightness", 4, 0, 32)}),
     N_("set the output's brightness"), .scope = "output_{output}", .card = "{output}",
     .needs = {STATUS}},
    {"output-brightness", 0x1F,
     FIELDS({WORD("output", 3, WORDS({"both", 2})), KEY},
            {NUMBER("brightness", 4, 0, 32), .setting = "output_k.brightness"}),
     N_("set the output's brightness"), .sets = {{"output_l.brightness", "{brightness}"}}},
    {"matrix", 0x21,
     FIELDS({NUMBER("output", 3, 1, 6), KEY_FROM_ONE},
            {WORD("input", 4, inputs), .setting = "matrix.output{output}"},
            {NUMBER("time", 5, 0, 5), .initial = "0", .setting = "matrix.time"}),
     .help = "feed an output from an input, over a switching time"},
    {"resolution", 0x1C, FIELDS({WORD("resolution", 3, resolutions)}),
     .help = "set the output resolution"},
    {"preview", 0x15, FIELDS({FLAG("preview", 3)}), N_("turn the preview on or off"), .wait_s = 15},
    {"preview-inputs", 0x33, FIELDS({WORD("preview_inputs", 3, preview_groups)}),
     .help = "choose the inputs that the preview shows"},
    {"auto-detect", 0x16, FIELDS({FLAG("auto_detect", 3)}),
     .help = "turn automatic detection on or off"},
    {"clock-source", 0x18, FIELDS({WORD("clock_source", 3, clocks)}),
     .help = "choose the source of the system clock"},
    {"sync-source", 0x1A, FIELDS({WORD("sync_source", 4, clocks)}),
     .help = "choose the source of the frame sync"},
    {"time", 0x34, FIELDS({FIELD(MOMENT, "time", 3), .min = 2015, .max = 2065, .initial = "now"}),
     .help = "set the date and time, by default from this computer"},
    {"reset-hdmi", 0x17, nullptr, N_("restart the HDMI output"), .wait_s = 1},
    {"reset", 0x1D, nullptr, N_("put every setting back as it left the factory"),
     .flags = BXC_VIDEO_UNSETTLES, .erases = N_("reset every setting"), .effect = bxc_video_reset,
     .wait_s = 20},

    {STATUS, 0x00, nullptr, N_("the cards that are fitted, idle and have a signal"),
     .reply = card_status},
    {SYSTEM, 0x01, nullptr, N_("the selected cards and the resolution"),
     .reply = FIELDS({WORD("selected_input", 4, inputs), BITS(0, 4)},
                     {WORD("selected_output", 4, outputs), BITS(4, 4)},
                     {WORD("resolution", 5, resolutions)})},
    {"read ip", 0x02, nullptr, N_("its IP address"), .reply = FIELDS({FIELD(IP, "ip", 4)})},
    {"read netmask", 0x03, nullptr, N_("its netmask"), .reply = FIELDS({FIELD(IP, "netmask", 4)})},
    {"read gateway", 0x04, nullptr, N_("its gateway"), .reply = FIELDS({FIELD(IP, "gateway", 4)}),
     .misprinted_selector = 0x03},
    {"read mac", 0x05, nullptr, N_("its MAC address"), .reply = FIELDS({FIELD(MAC, "mac", 4)})},
    {"read main-picture", 0x06, an_input, N_("the place of an input's main picture"), OF_INPUT,
     .reply = FIELDS({SAME_INPUT}, {RECT("main", 4), .bits = 12})},
    {"read sub-picture", 0x07, an_input, N_("the place of its inset picture"), OF_INPUT,
     .reply = FIELDS({SAME_INPUT}, {RECT("sub", 4), .bits = 12})},
    {"read input", 0x08, an_input, N_("an input's state, sources, levels and key"), OF_INPUT,
     .reply = input_status},
    {"read output-crop", 0x09, a_channel, N_("what an output channel takes of its input"),
     .card = "{output}", .reply = CHANNEL_RECT("crop")},
    {"read output-picture", 0x0A, a_channel, N_("the place of its picture"), .card = "{output}",
     .reply = CHANNEL_RECT("picture")},
    {"read output", 0x0B, a_channel, N_("an output card's brightness, preview, clock and sync"),
     .card = "{output}", .reply = output_status},
    {"read main-data", 0x0F, an_input, N_("state, source and place, with only the low byte of X"),
     OF_INPUT, .misprinted_selector = 0x06,
     .reply = FIELDS({WORD("state", 4, states), BITS(4, 4)},
                     {WORD("source", 4, sources), BITS(0, 4)}, {RECT("main", 4), .bits = 8})},
    {"read sub-data", 0x10, an_input, N_("the same for the inset picture"), OF_INPUT,
     .misprinted_selector = 0x06,
     .reply = FIELDS({WORD("sub_source", 4, sources), BITS(0, 4)}, {RECT("sub", 4), .bits = 8})},
    {"read matrix", 0x11, nullptr, N_("the input of each output"), .scope = "matrix",
     .reply = FIELDS({WORD("output", 4, inputs), TIMES(6, 1)})},
    {},
};

static const struct bxc_video_status_part status[] = {
    {.read = STATUS},
    {.read = SYSTEM},
    {.read = "read matrix", .group = "matrix"},
    {"read input A", "input_a", "A"},
    {"read input B", "input_b", "B"},
    {"read input C", "input_c", "C"},
    {"read input D", "input_d", "D"},
    {"read input E", "input_e", "E"},
    {"read input F", "input_f", "F"},
    {"read output K 1", "output_k", "K"},
    {"read output L 1", "output_l", "L"},
    {},
};

/* The document gives no factory values: these are plausible ones. */
static const struct bxc_variable factory[] = {
    {"fitted", "A,B,C,D,E,F,K,L"},
    {"idle", "A,B,C,D,E,F"},
    {"signal", "A,B,C,D,E,F"},
    {"sub_signal", "none"},
    {"selected_input", "A"},
    {"selected_output", "K"},
    {"resolution", "1920x1080@60"},
    {"ip", "192.0.2.8"},
    {"netmask", "255.255.255.0"},
    {"gateway", "192.0.2.1"},
    {"mac", "02:00:00:00:06:00"},
    {"input_?.state", "switching"},
    {"input_?.*source", "sdi"},
    {"input_?.main", "1920x1080+0+0"},
    {"input_?.sub", "640x360+32+32"},
    {"input_?.key.mode", "below"},
    {"input_?.key.[rgb]*", "0"},
    {"input_?.[bc]*", "50"},
    {"output_?.brightness", "16"},
    {"output_?.ch?.*", "1920x1080+0+0"},
    {"matrix.output?", "A"},
    {"configuration_mode", "0"},
    {"preview", "off"},
    {"preview_inputs", "A-D"},
    {"auto_detect", "off"},
    {"clock_source", "backplane"},
    {"sync_source", "backplane"},
    {},
};

const struct bxc_video_device bxc_video_lvs600 = {
    .name = "lvs600",
    .title = "LVS600",
    .baud = 9600,
    .min_unit = BXC_VIDEO_EVERY_UNIT,
    .max_unit = 255,
    .type = 0x60,
    .id_at = 2,
    .values_at = 3,
    .usual_size = 13,
    .answers_commands = true,
    .errors = errors,
    .commands = commands,
    .probe = STATUS,
    .idle_when = "{selected_input}",
    .largest = "1920x1200",
    .status = status,
    .factory = factory,
};
