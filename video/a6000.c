/* The VDWALL A6000: four input cards feed a card of four windows, whose 3840x2160 raster two output
 * cards of four ports each cut up. Sixteen modes, m0 to m15, each hold a whole arrangement. */
#include "video/a6000_rules.h"
#include "video/tables.h"

#define RASTER "3840x2160"
#define HALF_RASTER "1920x1080"

/* ---- Words */

static const struct bxc_word inputs[] = {{"A", 0}, {"B", 1}, {"C", 2}, {"D", 3}, {}};
static const struct bxc_word inputs_ab[] = {{"A", 0}, {"B", 1}, {}};
static const struct bxc_word inputs_cd[] = {{"C", 2}, {"D", 3}, {}};

/* Each input also takes the names on its sockets. HDMI and VGA share one DVI-I socket. */
static const struct bxc_word sources_a[] = {
    {"cvbs", 1},  {"hdmi", 3},  {"sdi", 4},  {"vga", 3},  {"dvi", 3},
    {"cvbs1", 1}, {"hdmi1", 3}, {"vga1", 3}, {"sdi1", 4}, {}};
static const struct bxc_word sources_b[] = {
    {"cvbs", 1},  {"hdmi", 3},  {"sdi", 4},  {"vga", 3},  {"dvi", 3},
    {"cvbs2", 1}, {"hdmi4", 3}, {"vga2", 3}, {"sdi2", 4}, {}};
static const struct bxc_word sources_c[] = {{"hdmi2", 5}, {"hdmi3", 6}, {"dp", 7},
                                            {"hdmi", 5},  {"dp1", 7},   {}};
static const struct bxc_word sources_d[] = {{"hdmi5", 5}, {"hdmi6", 6}, {"dp", 7},
                                            {"hdmi", 5},  {"dp2", 7},   {}};

static const struct bxc_word window_card[] = {{"window", 0}, {}};
static const struct bxc_word output_cards[] = {{"output-a", 2}, {"output-b", 3}, {}};
static const struct bxc_word cards[] = {{"window", 0}, {"output-a", 2}, {"output-b", 3}, {}};
static const struct bxc_word mode_cards[] = {{"window", 0x00}, {"output", 0x80}, {}};
static const struct bxc_word channels[] = {{"1", 0}, {"2", 1}, {"3", 2}, {"4", 3}, {}};
static const struct bxc_word fade_times[] = {{"cut", 0}, {"1s", 1}, {"2s", 2}, {"3s", 3}, {"0s", 0},
                                             {"0", 0},   {"1", 1},  {"2", 2},  {"3", 3},  {}};
static const struct bxc_word pip_states[] = {{"off", 0}, {"on", 2}, {}};
static const struct bxc_word connectors[] = {{"vga", 0}, {"dvi", 1}, {}};

static const struct bxc_word resolutions[] = {{"1440x1440@60", 1},  {"1920x1080@60", 6},
                                              {"2160x960@60", 10},  {"1200x1600@60", 11},
                                              {"1600x1344@60", 12}, {"2160x1160@50", 16},
                                              {"2048x1200@50", 17}, {"1920x1200@50", 19},
                                              {"1920x1080@50", 20}, {"1680x1440@50", 21},
                                              {"1440x1680@50", 23}, {"1200x1960@50", 24},
                                              {"custom", 9},        {}};

static const struct bxc_word errors[] = {
    {N_("the frame's length is wrong"), BXC_VIDEO_WRONG_LENGTH},
    {N_("the device type or the unit number is wrong"), BXC_VIDEO_WRONG_PROTOCOL},
    {N_("the checksum is wrong"), BXC_VIDEO_WRONG_CHECKSUM},
    {N_("it is busy"), BXC_VIDEO_BUSY},
    {N_("a value is out of range"), BXC_VIDEO_OUT_OF_RANGE},
    {}};

/* ---- Layouts that commands and replies share */

#define INPUT(table) WORD("input", 7, table), KEY
#define ONLY_INPUT(letter, code) INPUT(WORDS({letter, code}))
#define CARD(offset, table) WORD("card", offset, table), BITS(6, 2), KEY
#define CHANNEL(offset, low, high) NUMBER("channel", offset, low, high), BITS(4, 2), KEY_FROM_ONE
#define MODE(offset, high) NUMBER("mode", offset, 0, high), BITS(0, 4), KEY
#define MODES(bytes_apart) TIMES(16, bytes_apart), .flags = BXC_VIDEO_FROM_ZERO
#define CHANNEL_MASK \
    SET("channels", 8, channels), BITS(0, 4), .initial = "all", \
        .flags = (BXC_VIDEO_KEY | BXC_VIDEO_NAMED)
#define PIP_RECT(called, offset) \
    RECT(called, offset), .inside = HALF_RASTER, .flags = BXC_VIDEO_EVEN

static const struct bxc_video_field input_picture[] = {
    {NUMBER("offset", 0, 0, 100)}, {NUMBER("brightness", 1, 0, 100)},
    {NUMBER("color", 2, 0, 100)},  {PIP_RECT("main", 3)},
    {PIP_RECT("sub", 11)},         {}};

/* What a channel takes from its input, and where that goes. */
static const struct bxc_video_field large_window[] = {
    {RECT("input", 0), .inside = RASTER, .flags = BXC_VIDEO_FULL_WIDTH},
    {RECT("output", 8), .inside = RASTER},
    {}};
static const struct bxc_video_field small_window[] = {
    {RECT("input", 0), .inside = HALF_RASTER, .flags = BXC_VIDEO_FULL_WIDTH},
    {RECT("output", 8), .inside = RASTER},
    {}};
static const struct bxc_video_field port[] = {
    {RECT("input", 0), .inside = RASTER}, {RECT("output", 8), ON_OUTPUT}, {}};

static const struct bxc_video_field windows[] = {{GROUP("ch1", 0, large_window)},
                                                 {GROUP("ch2", 16, large_window)},
                                                 {GROUP("ch3", 32, small_window)},
                                                 {GROUP("ch4", 48, small_window)},
                                                 {}};
static const struct bxc_video_field ports[] = {{GROUP("ch", 0, port), TIMES(4, 16)}, {}};
static const struct bxc_video_field mode_geometry[] = {{GROUP("window", 0, windows)},
                                                       {GROUP("output_a", 64, ports)},
                                                       {GROUP("output_b", 128, ports)},
                                                       {}};

static const struct bxc_video_field tile[] = {{RECT("tile", 0)}, {}};
static const struct bxc_video_field tiles[] = {{GROUP("output_a.ch", 0, tile), TIMES(4, 8)},
                                               {GROUP("output_b.ch", 32, tile), TIMES(4, 8)},
                                               {}};

static const struct bxc_video_field levels[] = {
    {BYTE("all", 0), .flags = BXC_VIDEO_LEADS}, {BYTE("ch", 1), TIMES(4, 1)}, {}};
static const struct bxc_video_field rgb[] = {{BYTE("rgb", 0), .flags = BXC_VIDEO_LEADS},
                                             {BYTE("red", 1)},
                                             {BYTE("green", 2)},
                                             {BYTE("blue", 3)},
                                             {}};
static const struct bxc_video_field rgb_levels[] = {
    {BYTE("all", 0), .flags = BXC_VIDEO_LEADS}, {GROUP("ch", 1, rgb), TIMES(4, 4)}, {}};
static const struct bxc_video_field window_levels[] = {{GROUP("offset", 0, levels)},
                                                       {GROUP("brightness", 5, levels)},
                                                       {GROUP("color", 10, levels)},
                                                       {}};
static const struct bxc_video_field output_levels[] = {{GROUP("offset", 0, rgb_levels)},
                                                       {GROUP("brightness", 17, rgb_levels)},
                                                       {GROUP("color", 34, levels)},
                                                       {}};

static const struct bxc_video_field border[] = {{FLAG("shown", 0)},
                                                {BYTE("red", 1)},
                                                {BYTE("green", 2)},
                                                {BYTE("blue", 3)},
                                                {NUMBER("size_px", 4, 3, 127)},
                                                {}};

/* The coding of the layers and the overlay is not documented, so they stay numbers. */
static const struct bxc_video_field window_mode[] = {{WORD("source.ch1", 0, inputs_cd)},
                                                     {WORD("source.ch2", 1, inputs_cd)},
                                                     {WORD("source.ch3", 2, inputs_ab)},
                                                     {WORD("source.ch4", 3, inputs_ab)},
                                                     {BYTE("layer.ch", 4), TIMES(4, 1)},
                                                     {BYTE("overlay", 8)},
                                                     {WORD("fade_time", 9, fade_times), BITS(4, 4)},
                                                     {SET("shown", 9, channels), BITS(0, 4)},
                                                     {}};

static const struct bxc_video_field all_settings[] = {
    {GROUP("window", 0, window_levels)},
    {GROUP("window.border.ch", 15, border), TIMES(4, 5)},
    {GROUP("m", 35, FIELDS({GROUP("window", 0, window_mode)})), MODES(10)},
    {GROUP("output_a", 195, output_levels)},
    {GROUP("output_b", 234, output_levels)},
    {}};

/* ---- Replies */

#define LIVE(called) .setting = "m{window_mode}.window." called

static const struct bxc_video_field status[] = {
    {FLAG("idle", 11), BITS(0, 1)},
    {SET("fitted", 10,
         WORDS({"A", 0}, {"B", 1}, {"C", 2}, {"D", 3}, {"window", 4}, {"output-a", 5},
               {"output-b", 6})),
     BITS(0, 7)},
    {WORD("resolution", 19, resolutions), BITS(3, 5)},
    {FIELD(TIMING, "custom_resolution", 21), .rate_at = 9},
    {FLAG("has_50hz", 9), BITS(1, 1)},
    {FLAG("four_walls", 9), BITS(2, 1)},
    {BYTE("window_mode", 16), BITS(4, 4)},
    {BYTE("output_mode", 16), BITS(0, 4)},
    {BYTE("selected_window", 17), BITS(5, 2), FROM_ONE},
    {WORD("selected_output", 19, WORDS({"output-a", 0}, {"output-b", 1})), BITS(0, 1)},
    {BYTE("selected_port", 19), BITS(1, 2), FROM_ONE},

    {WORD("input_a.source", 13, sources_a), BITS(0, 4)},
    {FLAG("input_a.signal", 11), BITS(3, 1)},
    {WORD("input_a.connector", 15, connectors), BITS(3, 1)},
    {FLAG("input_a.pip", 15), BITS(0, 3), .words = pip_states},
    {WORD("input_a.pip_source", 14, sources_a), BITS(0, 4)},
    {FLAG("input_a.pip_signal", 11), BITS(1, 1)},
    {WORD("input_b.source", 13, sources_b), BITS(4, 4)},
    {FLAG("input_b.signal", 11), BITS(4, 1)},
    {WORD("input_b.connector", 15, connectors), BITS(7, 1)},
    {FLAG("input_b.pip", 15), BITS(4, 3), .words = pip_states},
    {WORD("input_b.pip_source", 14, sources_b), BITS(4, 4)},
    {FLAG("input_b.pip_signal", 11), BITS(2, 1)},
    {WORD("input_c.source", 12, sources_c), BITS(0, 4)},
    {FLAG("input_c.signal", 11), BITS(5, 1)},
    {WORD("input_d.source", 12, sources_d), BITS(4, 4)},
    {FLAG("input_d.signal", 11), BITS(6, 1)},

    {SET("window.shown", 20, channels), BITS(0, 4), LIVE("shown")},
    {WORD("window.fade_time", 20, fade_times), BITS(4, 4), LIVE("fade_time")},
    {BYTE("window.layer_order", 17), BITS(0, 5)},
    {WORD("window.source.ch1", 18, inputs), BITS(0, 2), LIVE("source.ch1")},
    {WORD("window.source.ch2", 18, inputs), BITS(2, 2), LIVE("source.ch2")},
    {WORD("window.source.ch3", 18, inputs), BITS(4, 2), LIVE("source.ch3")},
    {WORD("window.source.ch4", 18, inputs), BITS(6, 2), LIVE("source.ch4")},
    {}};

/* The argument of a read, which its reply repeats in the same byte. */
static const struct bxc_video_field an_input[] = {{WORD("input", 8, inputs_ab), KEY}, {}};
static const struct bxc_video_field a_mode[] = {{MODE(8, 15)}, {}};
static const struct bxc_video_field a_card[] = {{MODE(8, 15)}, {CARD(8, cards)}, {}};
static const struct bxc_video_field a_channel[] = {
    {MODE(8, 15)}, {CARD(8, cards)}, {CHANNEL(8, 1, 4)}, {}};

#define REPLY(size, argument, data) \
    .reply_size_bytes = (size), \
    .reply = FIELDS({GROUP(nullptr, 0, argument)}, {GROUP(nullptr, 9, data)})

/* ---- Commands */

#define STATUS "read status"
#define TO_INPUT .scope = "input_{input}", .card = "{input}", .needs = {STATUS}

#define SOURCE(letter, code, sources) \
    "source", 0x01, FIELDS({ONLY_INPUT(letter, code)}, {WORD("source", 8, sources)}), \
        N_("switch an input card to one of its sockets"), TO_INPUT, .flags = BXC_VIDEO_POLLS

#define PIP_SOURCE(letter, code, sources) \
    "pip-source", 0x03, \
        FIELDS({ONLY_INPUT(letter, code)}, \
               {WORD("source", 8, sources), .setting = "input_{input}.pip_source"}), \
        N_("choose the source of the inset picture"), TO_INPUT, .flags = BXC_VIDEO_POLLS

#define INPUT_LEVEL(called, id, help) \
    "input-" called, id, FIELDS({INPUT(inputs_ab)}, {NUMBER(called, 8, 0, 100)}), help, TO_INPUT

#define GEOMETRY(card_words, low, high, pair) \
    "geometry", 0x15, \
        FIELDS({MODE(7, 12)}, {CARD(7, card_words)}, {CHANNEL(7, low, high)}, \
               {GROUP(nullptr, 8, pair)}), \
        N_("in a mode, set what a window or port takes of its input and where it puts that"), \
        .size_bytes = 25, .flags = BXC_VIDEO_KEEPS, .scope = "m{mode}.{card}.ch{channel}", \
        .card = "{card}", .needs = {STATUS, "read geometry {mode} {card} {channel}"}

#define CARD_GEOMETRY(card_words, pairs) \
    "card-geometry", 0x16, \
        FIELDS({MODE(7, 12)}, {CARD(7, card_words)}, {GROUP(nullptr, 8, pairs)}), \
        N_("set the geometry of a card's four channels"), .size_bytes = 73, \
        .flags = BXC_VIDEO_KEEPS, .scope = "m{mode}.{card}", .card = "{card}", \
        .needs = {STATUS, "read card-geometry {mode} {card}"}

#define LEVELS(called, id, size, card_words, layout, help) \
    called, id, FIELDS({CARD(7, card_words)}, {GROUP(nullptr, 9, layout)}, {CHANNEL_MASK}), help, \
        .size_bytes = (size), .flags = BXC_VIDEO_KEEPS, .scope = "{card}." called, \
        .card = "{card}", .needs = {STATUS, "read levels"}, .effect = bxc_a6000_set_levels

#define WALL_SIZE(where) FIELD(SIZE, "size", 7), .min = 1, .setting = "m{output_mode}." where

static const struct bxc_video_command commands[] = {
    {SOURCE("A", 0, sources_a)},
    {SOURCE("B", 1, sources_b)},
    {SOURCE("C", 2, sources_c)},
    {SOURCE("D", 3, sources_d)},
    {"pip", 0x02, FIELDS({INPUT(inputs_ab)}, {FLAG("pip", 8)}),
     N_("turn an input's picture in picture on or off"), TO_INPUT, .flags = BXC_VIDEO_POLLS},
    {PIP_SOURCE("A", 0, sources_a)},
    {PIP_SOURCE("B", 1, sources_b)},
    {"pip-geometry", 0x06,
     FIELDS({INPUT(inputs_ab), BITS(1, 2)},
            {WORD("picture", 7, WORDS({"main", 1}, {"sub", 0})), BITS(0, 1), KEY},
            {PIP_RECT("area", 8), .setting = "input_{input}.{picture}"}),
     N_("place the main or the inset picture, in even numbers within 1920x1080"), TO_INPUT,
     .size_bytes = 17},
    {INPUT_LEVEL("offset", 0x08, N_("set an input's low-grey offset"))},
    {INPUT_LEVEL("brightness", 0x09, N_("set an input's brightness"))},
    {INPUT_LEVEL("color", 0x0A, N_("set an input's color"))},
    {"vga-adjust", 0x0D, FIELDS({INPUT(inputs_ab)}), N_("adjust an input to its VGA signal"),
     TO_INPUT, .size_bytes = 9, .flags = BXC_VIDEO_POLLS},

    {"select", 0x10,
     FIELDS({CARD(7, window_card)},
            {NUMBER("channel", 8, 1, 4), FROM_ONE, .setting = "selected_window"}),
     N_("choose the window that fade acts on"), .card = "{card}", .needs = {STATUS}},
    {"select", 0x10,
     FIELDS({CARD(7, output_cards)},
            {NUMBER("channel", 8, 1, 4), FROM_ONE, .setting = "selected_port"}),
     N_("choose the port that tile and splice act on"), .card = "{card}", .needs = {STATUS},
     .sets = {{"selected_output", "{card}"}}},
    {"mode", 0x11,
     FIELDS({WORD("card", 7, mode_cards), KEY},
            {NUMBER("mode", 8, 0, 12), .setting = "{card}_mode"}),
     .help = "recall a mode on the window card or on the output cards"},
    {"copy-mode", 0x12,
     FIELDS({WORD("card", 7, mode_cards), KEY}, {NUMBER("from", 8, 0, 15), KEY},
            {NUMBER("to", 9, 0, 15), KEY}),
     N_("copy a mode over another that is not live; 13 to 15 are for backups"), .size_bytes = 11,
     .flags = BXC_VIDEO_UNSETTLES, .needs = {STATUS}, .rule = bxc_a6000_check_copy,
     .effect = bxc_a6000_copy_mode},
    {"window-sources", 0x13,
     FIELDS({WORD("ch1", 7, inputs_cd)}, {WORD("ch2", 8, inputs_cd)}, {WORD("ch3", 9, inputs_ab)},
            {WORD("ch4", 10, inputs_ab)}),
     N_("choose the input of each window in the live mode"), .size_bytes = 12,
     .flags = BXC_VIDEO_KEEPS, .scope = "m{window_mode}.window.source", .needs = {STATUS}},
    {"windows", 0x14, FIELDS({SET("shown", 7, channels), BITS(0, 4), LIVE("shown")}),
     N_("show these windows, or all or none, in the live mode"), .size_bytes = 9},
    {GEOMETRY(window_card, 1, 2, large_window)},
    {GEOMETRY(window_card, 3, 4, small_window)},
    {GEOMETRY(output_cards, 1, 4, port)},
    {CARD_GEOMETRY(window_card, windows)},
    {CARD_GEOMETRY(output_cards, ports)},
    {"mode-geometry", 0x17, FIELDS({MODE(7, 12)}, {GROUP(nullptr, 8, mode_geometry)}),
     N_("set the geometry of every window and port"), .size_bytes = 201, .flags = BXC_VIDEO_KEEPS,
     .scope = "m{mode}", .needs = {STATUS, "read mode-geometry {mode}"}},
    {"border", 0x18, FIELDS({NUMBER("window", 7, 1, 4), KEY_FROM_ONE}, {GROUP(nullptr, 8, border)}),
     N_("set a window's border: shown, red, green, blue and size"), .size_bytes = 14,
     .flags = BXC_VIDEO_KEEPS, .scope = "window.border.ch{window}", .needs = {"read borders"}},
    {LEVELS("offset", 0x19, 27, window_card, levels, N_("set the low-grey offset"))},
    {LEVELS("offset", 0x19, 27, output_cards, rgb_levels, N_("set the low-grey offset"))},
    {LEVELS("brightness", 0x1A, 27, window_card, levels, N_("set the brightness"))},
    {LEVELS("brightness", 0x1A, 27, output_cards, rgb_levels, N_("set the brightness"))},
    {LEVELS("color", 0x1B, 15, cards, levels, N_("set the color"))},
    {"fade", 0x1D,
     FIELDS({WORD("action", 7, WORDS({"in", 0x80}, {"out", 0x81}, {"time", 0x00})), KEY},
            {WORD("time", 8, fade_times), LIVE("fade_time")}),
     .help = "fade the selected window in or out, or only store the time"},

    {"custom-resolution", 0x1E,
     FIELDS({FIELD(TIMING, "timing", 7), .rate_at = 11, .min = 960, .max = 2160,
             .setting = "custom_resolution"}),
     N_("set a custom output resolution and switch to it"), .size_bytes = 13, .needs = {STATUS},
     .rule = bxc_a6000_check_timing, .then = "resolution custom"},
    {"resolution", 0x1F,
     FIELDS({WORD("resolution", 8, resolutions)},
            {WORD("raster", 7, WORDS({RASTER "@60", 13}, {RASTER "@50", 22})),
             .initial = RASTER "@60", .flags = BXC_VIDEO_NAMED}),
     N_("set the output resolution"), .needs = {STATUS}, .rule = bxc_a6000_check_rate},
    {"wall", 0x20, FIELDS({WALL_SIZE("wall1")}), N_("set the size of the wall in the live mode"),
     .size_bytes = 12, .needs = {STATUS}, .rule = bxc_a6000_check_wall,
     .when = {{"four_walls", "off", N_("put the wall's number, 1 to 4, after its size")}}},
    {"wall", 0x20, FIELDS({WALL_SIZE("wall{wall}")}, {NUMBER("wall", 11, 1, 4), KEY_FROM_ONE}),
     N_("the same for one of four walls, from firmware 0.2.9"), .size_bytes = 13, .needs = {STATUS},
     .rule = bxc_a6000_check_wall,
     .when = {{"four_walls", "on", N_("leave out the wall's number")}}},
    {"tile", 0x21, FIELDS({GROUP(nullptr, 7, tile)}),
     N_("place the selected port's tile in the wall"), .size_bytes = 16,
     .scope = "m{output_mode}.{selected_output}.ch{selected_port}", .needs = {STATUS, "read walls"},
     .rule = bxc_a6000_check_tiles},
    {"tiles", 0x22, FIELDS({GROUP(nullptr, 7, tiles)}), N_("place the tiles of all eight ports"),
     .size_bytes = 72, .flags = BXC_VIDEO_KEEPS, .scope = "m{output_mode}",
     .needs = {STATUS, "read walls", "read tiles {output_mode}"}, .rule = bxc_a6000_check_tiles},
    {"splice", 0x23, nullptr, N_("work out the selected port's geometry from its tile"),
     .size_bytes = 8},

    {"reset", 0x30, nullptr, N_("put every setting back as it left the factory"), .size_bytes = 8,
     .flags = BXC_VIDEO_UNSETTLES, .erases = N_("reset every setting"), .effect = bxc_video_reset},
    {"load-inputs", 0x40,
     FIELDS({GROUP("input_a", 7, input_picture)}, {GROUP("input_b", 26, input_picture)}),
     N_("set the levels and pictures of inputs A and B at once"), .size_bytes = 46,
     .flags = BXC_VIDEO_KEEPS, .needs = {"read input A", "read input B"}},
    {"stage-settings", 0x41, FIELDS({GROUP(nullptr, 7, all_settings)}),
     N_("hold levels, borders and each mode's windows until apply"), .size_bytes = 281,
     .flags = BXC_VIDEO_KEEPS | BXC_VIDEO_STAGED, .needs = {"read settings"}},
    {"stage-geometry", 0x42, FIELDS({MODE(7, 15)}, {GROUP(nullptr, 8, mode_geometry)}),
     N_("hold a mode's geometry until apply"), .size_bytes = 201,
     .flags = BXC_VIDEO_KEEPS | BXC_VIDEO_STAGED, .scope = "m{mode}",
     .needs = {"read mode-geometry {mode}"}},
    {"apply", 0x43, nullptr, N_("put what was staged into use"), .size_bytes = 8,
     .effect = bxc_a6000_apply_staged},

    {STATUS, 0x00, nullptr, N_("the cards, their sources and signals, and the live modes"),
     .reply_size_bytes = 26, .reply = status},
    {"read input", 0x01, an_input, N_("an input's levels and pictures"),
     REPLY(29, an_input, input_picture), .scope = "input_{input}"},
    {"read geometry", 0x02, a_channel, N_("one window's or port's geometry in a mode"),
     REPLY(26, a_channel, port), .scope = "m{mode}.{card}.ch{channel}"},
    {"read card-geometry", 0x03, a_card, N_("a card's geometry in a mode"),
     REPLY(74, a_card, ports), .scope = "m{mode}.{card}"},
    {"read mode-geometry", 0x04, a_mode, N_("all the geometry of a mode"),
     REPLY(202, a_mode, mode_geometry), .scope = "m{mode}"},
    {"read walls", 0x05, nullptr, N_("the wall sizes of every mode"), .reply_size_bytes = 74,
     .reply = FIELDS({GROUP("m", 9, FIELDS({FIELD(SIZE, "wall1", 0)})), MODES(4)}),
     .when = {{.setting = "four_walls", .one_of = "off"}}},
    {"read walls", 0x05, nullptr, N_("the wall sizes of every mode"), .reply_size_bytes = 266,
     .reply = FIELDS({GROUP("m", 9, FIELDS({FIELD(SIZE, "wall", 0), TIMES(4, 4)})), MODES(16)})},
    {"read tiles", 0x06, a_mode, N_("the eight tiles of a mode"), REPLY(74, a_mode, tiles),
     .scope = "m{mode}"},
    {"read levels", 0x07, nullptr, N_("offset, brightness and color of the windows and the ports"),
     .reply_size_bytes = 108,
     .reply =
         FIELDS({GROUP("window", 9, window_levels)}, {GROUP("window.hdr", 24, levels)},
                {GROUP("output_a", 29, output_levels)}, {GROUP("output_b", 68, output_levels)})},
    {"read borders", 0x08, nullptr, N_("the four borders"), .reply_size_bytes = 30,
     .reply = FIELDS({GROUP("ch", 9, border), TIMES(4, 5)}), .scope = "window.border"},
    {"read settings", 0x09, nullptr, N_("levels, borders and each mode's windows"),
     .reply_size_bytes = 283, .reply = FIELDS({GROUP(nullptr, 9, all_settings)})},
    {},
};

/* The documents give no factory values: these are plausible ones. */
static const struct bxc_variable factory[] = {
    {"idle", "on"},
    {"fitted", "A,B,C,D,window,output-a,output-b"},
    {"resolution", "1920x1080@60"},
    {"custom_resolution", "1920x1080@60"},
    {"has_50hz", "on"},
    {"four_walls", "on"},
    {"*_mode", "0"},
    {"selected_output", "output-a"},
    {"selected_*", "1"},
    {"input_?.*source", "hdmi"},
    {"input_?.*signal", "on"},
    {"input_?.connector", "dvi"},
    {"input_?.pip", "off"},
    {"input_?.main", HALF_RASTER "+0+0"},
    {"input_?.sub", "640x360+32+32"},
    {"input_?.*", "50"},
    {"window.border.*.shown", "off"},
    {"window.border.*.size_px", "8"},
    {"window.layer_order", "0"},
    {"window.*", "128"},
    {"output_?.*", "128"},
    {"m*.source.ch[12]", "C"},
    {"m*.source.ch[34]", "A"},
    {"m*.shown", "1"},
    {"m*.fade_time", "cut"},
    {"m*.window.ch[34].input", HALF_RASTER "+0+0"},
    {"m*.input", RASTER "+0+0"},
    {"m*.window.ch?.output", RASTER "+0+0"},
    {"m*.output", HALF_RASTER "+0+0"},
    {"m*.tile", HALF_RASTER "+0+0"},
    {"m*.wall?", RASTER},
    {"m*", "0"},
    {},
};

const struct bxc_video_device bxc_video_a6000 = {
    .name = "a6000",
    .title = "A6000",
    .baud = 115200,
    .min_unit = 1,
    .max_unit = 250,
    .type = 0x3A,
    .id_at = 5,
    .values_at = 7,
    .usual_size = 10,
    .has_length = true,
    .reply_bit = 0x80,
    .answers_commands = true,
    .errors = errors,
    .commands = commands,
    .probe = STATUS,
    .idle_when = "on",
    .largest = "2160x2160",
    .status = (const struct bxc_video_status_part[]){{.read = STATUS}, {}},
    .factory = factory,
};
