/* The VDWALL LVP family: one picture from one of several inputs, with a second for picture in
 * picture, text or a preselection. The document names no model and has pages missing; what it has
 * lost is left out here. */
#include <stdlib.h>
#include <string.h>

#include "video/tables.h"

enum { SHORT_SCALE_MAX = 64 };

/* vga2, dp and ypbpr are the LVP615's. */
static const struct bxc_word sources[] = {{"v1", 0},    {"v2", 1},   {"vga", 2}, {"vga2", 3},
                                          {"hdmi", 4},  {"dvi", 5},  {"dp", 6},  {"ext", 7},
                                          {"ypbpr", 8}, {"vga1", 2}, {}};
static const struct bxc_word fades[] = {{"cut", 0}, {"0.5s", 1}, {"1s", 2}, {"1.5s", 3}, {"0s", 0},
                                        {"0", 0},   {"0.5", 1},  {"1", 2},  {"1.5", 3},  {}};
static const struct bxc_word states[] = {
    {"switching", 0}, {"pip-ready", 1},  {"pip", 2},  {"text-ready", 3},
    {"text", 4},      {"take-ready", 7}, {"take", 8}, {}};
static const struct bxc_word off[] = {{"off", 0}, {}};
static const struct bxc_word ready[] = {{"on", 1}, {"ready", 1}, {}};
static const struct bxc_word sharpness[] = {{"smooth", 0}, {"sharp", 1}, {}};

/* 2304x1152 can be read but not set. */
static const struct bxc_word shown_resolutions[] = {
    {"2304x1152@60", 0x0B}, {"1024x768@60", 0x00},  {"1024x768@75", 0x01},  {"1280x1024@60", 0x02},
    {"1280x1024@75", 0x03}, {"1600x1200@60", 0x04}, {"1920x1080@50", 0x05}, {"1920x1080@60", 0x06},
    {"1366x768@60", 0x07},  {"1440x900@60", 0x08},  {"1536x1536@60", 0x0F}, {}};
#define OFFERED_RESOLUTIONS (shown_resolutions + 1)

/* ---- Replies. The table of signal formats is lost, so they stay numbers. */

static const struct bxc_video_field system_status[] = {
    {FLAG("idle", 3), .words = WORDS({"on", 0}, {"off", 1})},
    {WORD("state", 4, states)},
    {WORD("source", 7, sources), BITS(0, 4)},
    {WORD("second_source", 7, sources), BITS(4, 4)},
    {WORD("fade", 5, fades)},
    {FLAG("freeze", 6), BITS(0, 1)},
    {FLAG("bypass", 6), BITS(1, 1)},
    {FLAG("take_mode", 6), BITS(4, 1)},
    {BYTE("pip_layout", 10), FROM_ONE},
    {BYTE("main_input.format", 8)},
    {BYTE("sub_input.format", 9)},
    {WORD("module", 11, WORDS({"none", 0}, {"sdi", 1}, {"vga", 2}, {"dvi", 3}, {"video", 4}))},
    {}};

/* The size and the rate mean something only when the format is above 77. */
static const struct bxc_video_field input_signal[] = {{BYTE("format", 3)},
                                                      {FIELD(SIZE, "nonstandard_size", 4)},
                                                      {BYTE("nonstandard_rate_hz", 8)},
                                                      {}};

/* ---- Rules */

static enum bxc_status check_scale(const struct bxc_video_request *request,
                                   const struct bxc_video_settings *known, struct bxc_error *error)
{
    if (strcmp(bxc_video_settings_get(known, "brightness_scale").chars, "0-64") == 0 &&
        strtol(bxc_video_request_value(request, "brightness").chars, nullptr, 10) > SHORT_SCALE_MAX)
        return BXC_FAIL(error, BXC_BAD_INPUT, "this processor's brightness goes from 0 to %d",
                        SHORT_SCALE_MAX);
    return BXC_OK;
}

/* One in the same group as the live source has no effect either, but the groups are lost. */
static enum bxc_status check_preselection(const struct bxc_video_request *request,
                                          const struct bxc_video_settings *known,
                                          struct bxc_error *error)
{
    struct bxc_video_text source = bxc_video_request_value(request, "source");

    if (strcmp(source.chars, bxc_video_settings_get(known, "source").chars) == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s is the live source already", source.chars);
    return BXC_OK;
}

/* ---- Commands */

#define STATUS "read status"
#define OUTPUT "read output"
#define PICTURE "read picture"

#define IN_STATE(list, hint) .needs = {STATUS}, .shown_by = STATUS, .when = {{"state", list, hint}}
#define SECOND_SOURCE FIELDS({WORD("source", 3, sources), .setting = "second_source"})

static const struct bxc_video_command commands[] = {
    /* Known only from a client for the LVP615, and so sent just as that sends it. */
    {"source", 0x00,
     FIELDS({WORD("source", 4, sources)}, {WORD("fade", 3, fades), .initial = "cut"}),
     N_("switch to a source"), IN_STATE("switching", nullptr), .flags = BXC_VIDEO_PLAIN_ID},
    {"text", 0x03, FIELDS({WORD("text", 3, ready), KEY}),
     N_("get ready to key text over the picture; text-source then starts it"),
     IN_STATE("switching,text-ready", nullptr), .sets = {{"state", "text-ready"}}},
    {"text", 0x03, FIELDS({WORD("text", 3, off), KEY}), N_("go back to plain switching"),
     IN_STATE("switching,text-ready",
              N_("the document gives no way to leave that state, but --force sends this anyway")),
     .sets = {{"state", "switching"}}},
    {"text-source", 0x04, SECOND_SOURCE, N_("choose the source of the text"),
     IN_STATE("text-ready,text", N_("send 'text on' first")), .sets = {{"state", "text"}}},
    {"text-key", 0x15,
     FIELDS({WORD("mode", 3, WORDS({"below", 0}, {"above", 1}))}, {BYTE("red", 4)},
            {BYTE("green", 6)}, {BYTE("blue", 5)}),
     N_("key out what is below or above this red, green and blue"), .scope = "key"},
    {"take-mode", 0x09, FIELDS({WORD("take_mode", 3, ready), KEY}),
     N_("get ready to preselect a source and then take it"),
     IN_STATE("switching,take-ready", nullptr),
     .sets = {{"state", "take-ready"}, {"take_mode", "on"}}},
    {"take-mode", 0x09, FIELDS({WORD("take_mode", 3, off), KEY}), N_("go back to plain switching"),
     IN_STATE("switching,take-ready,take", nullptr),
     .sets = {{"state", "switching"}, {"take_mode", "off"}}},
    {"preselect", 0x0A, SECOND_SOURCE, N_("choose the first source to take"),
     IN_STATE("take-ready", N_("this follows 'take-mode on', and change-preselect follows this")),
     .rule = check_preselection, .sets = {{"state", "take"}}},
    {"change-preselect", 0x0B, SECOND_SOURCE, N_("choose another source to take"),
     IN_STATE("take", N_("send 'take-mode on' and preselect first")), .rule = check_preselection},
    {"take", 0x0C, FIELDS({WORD("fade", 3, fades), .initial = "cut"}),
     N_("swap the live source and the preselected one"),
     IN_STATE("take", N_("send 'take-mode on' and preselect first")),
     .sets = {{"source", "{second_source}"}, {"second_source", "{source}"}}},
    {"freeze", 0x29, FIELDS({FLAG("freeze", 3)}), N_("hold the picture still"), .shown_by = STATUS},
    {"bypass", 0x26, FIELDS({FLAG("bypass", 3)}), N_("pass the input through unscaled"),
     IN_STATE("switching", nullptr)},
    {"vga-adjust", 0x27, nullptr, N_("adjust to the VGA signal"), .needs = {STATUS},
     .when = {{"state", "switching", nullptr}, {"source", "vga,vga2", nullptr}}},
    {"resolution", 0x0D, FIELDS({WORD("resolution", 3, OFFERED_RESOLUTIONS)}),
     N_("set the output resolution"), .shown_by = OUTPUT},
    {"output-picture", 0x0E, FIELDS({RECT("output_picture", 4), ON_OUTPUT}),
     N_("place the picture on the output"), .needs = {OUTPUT}, .shown_by = OUTPUT},
    {"pip-layout", 0x24, FIELDS({NUMBER("pip_layout", 3, 1, 3), FROM_ONE}),
     N_("choose a layout for picture in picture"), .shown_by = STATUS},
    {"pip-geometry", 0x2C,
     FIELDS({WORD("picture", 3, WORDS({"main", 0}, {"sub", 1})), KEY},
            {RECT("area", 4), ON_OUTPUT, .setting = "{picture}_picture"}),
     N_("place the main or the inset picture"), .needs = {OUTPUT}},
    {"brightness", 0x16, FIELDS({NUMBER("brightness", 3, 0, 100), .flags = BXC_VIDEO_EVEN}),
     N_("set the brightness, in steps of 2; some processors stop at 64"), .needs = {PICTURE},
     .rule = check_scale, .shown_by = PICTURE},
    {"offset", 0x2D, FIELDS({NUMBER("offset", 3, 0, 100)}), N_("set the low-grey offset"),
     .shown_by = PICTURE},
    {"color", 0x18, FIELDS({NUMBER("color", 3, 0, 100)}), N_("set the color"),
     .shown_by = "read color"},
    {"sharpness", 0x17, FIELDS({WORD("sharpness", 3, sharpness)}), N_("set the sharpness"),
     .shown_by = PICTURE},

    {STATUS, 0x00, nullptr, N_("its state, sources and switches"), .reply = system_status},
    {OUTPUT, 0x03, nullptr, N_("the resolution and the picture's place"),
     .reply = FIELDS({WORD("resolution", 3, shown_resolutions)}, {RECT("output_picture", 4)})},
    {PICTURE, 0x05, nullptr, N_("brightness, offset and sharpness"),
     .reply = FIELDS({BYTE("brightness", 3)},
                     {WORD("brightness_scale", 9, WORDS({"0-64", 0}, {"0-100", 1}))},
                     {BYTE("offset", 4)}, {WORD("sharpness", 6, sharpness)})},
    {"read color", 0x10, nullptr, N_("the color"), .reply = FIELDS({BYTE("color", 4)})},
    {"read main-input", 0x11, nullptr, N_("the format of the main signal"), .reply = input_signal,
     .scope = "main_input"},
    {"read sub-input", 0x12, nullptr, N_("the format of the second signal"), .reply = input_signal,
     .scope = "sub_input"},
    {"read link", 0xFE, nullptr, N_("the link test"),
     .reply = FIELDS({FIELD(SIGNATURE, "signature", 4), .initial = "view rgb", KEY})},
    {},
};

static const struct bxc_video_status_part status[] = {
    {.read = STATUS},
    {.read = OUTPUT},
    {.read = PICTURE},
    {.read = "read color"},
    {.read = "read main-input", .group = "main_input"},
    {.read = "read sub-input", .group = "sub_input"},
    {},
};

/* The document gives no factory values: these are plausible ones. */
static const struct bxc_variable factory[] = {
    {"idle", "on"},
    {"state", "switching"},
    {"source", "v1"},
    {"second_source", "dvi"},
    {"fade", "cut"},
    {"freeze", "off"},
    {"bypass", "off"},
    {"take_mode", "off"},
    {"pip_layout", "1"},
    {"module", "none"},
    {"resolution", "1920x1080@60"},
    {"output_picture", "1920x1080+0+0"},
    {"brightness", "64"},
    {"brightness_scale", "0-100"},
    {"offset", "50"},
    {"color", "50"},
    {"sharpness", "smooth"},
    {"*.format", "120"},
    {"*.nonstandard_size", "1920x1080"},
    {"*.nonstandard_rate_hz", "60"},
    {},
};

const struct bxc_video_device bxc_video_lvp = {
    .name = "lvp",
    .title = "LVP",
    .baud = 9600, /* a guess, from the LVS600 */
    .min_unit = BXC_VIDEO_EVERY_UNIT,
    .max_unit = 255,
    .type = 0x05,
    .id_at = 2,
    .values_at = 3,
    .usual_size = 13,
    .reply_bit = 0x80,
    .anonymous_replies = true,
    .commands = commands,
    .probe = "read link",
    .idle_when = "on",
    .largest = "2304x1536",
    .status = status,
    .factory = factory,
};
