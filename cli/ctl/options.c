#include "cli/ctl/options.h"

#include <string.h>

#define AT(member) .offset = offsetof(struct ctl_options, member)

enum { HOUR_MS = 3600 * 1000, MOST_SECONDS_MS = UINT16_MAX * 1000 };

static const struct bxc_word charsets[] = {{"gb2312", BXC_GB2312}, {"gbk", BXC_GBK}, {}};

const struct cli_option ctl_common_option_table[] = {
    {"yes", 'y', AT(yes), .help = "do not ask before erasing data or changing an address"},
    {"encoding", .type = CLI_TEXT, AT(encoding), "NAME", .help = "the fleet file's encoding"},
    {},
};

const struct cli_option ctl_option_table[] = {
    {"output", 'o', CLI_TEXT, AT(output), "FILE", .help = "get: the file or folder to write"},
    {"model", .type = CLI_TEXT, AT(model), "MODEL",
     .help = "the card's model, which sets how large a request may be"},
    {"store", AT(store), .help = "lock, speak, relay mode: keep it through a power cut"},

    {"voice", .type = CLI_NUMBER, AT(voice), "N", "0", 0, 5, .help = "speak: 0 to 5"},
    {"volume", .type = CLI_NUMBER, AT(volume), "N", "5", 0, 10, .help = "speak: 0 to 10"},
    {"speech-speed", .type = CLI_NUMBER, AT(speech_speed), "N", "5", 0, 10,
     .help = "speak: 0 to 10"},
    {"replays", .type = CLI_TEXT, AT(replays), "N",
     .help = "speak: how many more times to say it, or 'forever'"},
    {"pause", .type = CLI_DURATION, AT(pause_ms), "TIME", .max = 24 * HOUR_MS,
     .help = "speak: the time between replays"},

    {"at", .type = CLI_TEXT, AT(at), "X,Y", .help = "special: the area's corner, if not 0,0"},
    {"size", .type = CLI_SIZE, AT(size), "WxH", .max = BXC_PANEL_MAX_PX,
     .help = "special, prompts: the area's size, or what pictures are scaled to fit"},
    {"pages", .type = CLI_NUMBER, AT(pages), "N", .min = 1, .max = UINT8_MAX,
     .help = "special: how many pages to make room for"},
    {"run", .type = CLI_TEXT, AT(run), "WORD",
     .help = "special: loop, once or until-expired, which --expire implies"},
    {"expire", .type = CLI_DURATION, AT(expire_ms), "TIME", .max = MOST_SECONDS_MS,
     .help = "special: remove the area when it gets nothing new for this long"},
    {"hold", .type = CLI_DURATION, AT(hold_ms), "TIME", "5s", .max = UINT16_MAX * BXC_HOLD_UNIT_MS,
     .help = "special: how long a page stays"},
    {"lines", .type = CLI_WORD, AT(lines), .initial = "multi", .words = bxc_lines_words,
     .help = "special"},
    {"wrap", .type = CLI_WORD, AT(wrap), .initial = "auto", .words = bxc_wrap_words,
     .help = "special"},
    {"line-spacing", .type = CLI_NUMBER, AT(line_spacing_px), "N", .max = UINT8_MAX,
     .help = "special: pixels between lines"},
    {"charset", .type = CLI_WORD, AT(charset), .initial = "gb2312", .words = charsets,
     .help = "special: that of the card's Chinese font"},
    {"colors", .type = CLI_WORD, AT(colors), .initial = "red-green", .words = bxc_colors_words,
     .help = "special picture: the sign's LEDs"},
    {"threshold", .type = CLI_NUMBER, AT(threshold), "N", "128", 1, UINT8_MAX,
     .help = "pictures: the brightness that lights an LED"},
    {"dither", AT(dither), .help = "pictures: show shades as patterns of dots"},
    {"background", .type = CLI_TEXT, AT(background), "COLOR",
     .help = "pictures: make this dark and light the rest"},
    {"invert", AT(invert), .help = "pictures: show a negative"},

    {"gateway", .type = CLI_TEXT, AT(gateway), "IP", .help = "ip: the router"},
    {"port", .type = CLI_NUMBER, AT(port), "N", "5005", 1, UINT16_MAX,
     .help = "ip: the TCP port for the card to listen on"},
    {"server", .type = CLI_TEXT, AT(server), "IP:PORT", .help = "ip: a server for it to dial"},
    {"password", .type = CLI_TEXT, AT(password), "TEXT", .help = "ip: the server's, up to 8 long"},
    {"heartbeat", .type = CLI_DURATION, AT(heartbeat_ms), "TIME", .max = MOST_SECONDS_MS,
     .help = "ip: how often the card reports to the server, if not 20s"},
    {"network-id", .type = CLI_TEXT, AT(network_id), "TEXT",
     .help = "ip: the card's name to the server, up to 12 long"},
    {"barcode", .type = CLI_TEXT, AT(barcode), "CODE",
     .help = "ip: only the 6K card with this barcode obeys"},
    {},
};

bool ctl_option_changed(const struct cli_option *option, const struct ctl_options *options,
                        const struct ctl_options *defaults)
{
    static const size_t sizes[] = {
        [CLI_FLAG] = sizeof(bool),
        [CLI_TEXT] = sizeof(char *),
        [CLI_TEXTS] = sizeof(struct cli_words),
        [CLI_NUMBER] = sizeof(int),
        [CLI_WORD] = sizeof(int),
        [CLI_DURATION] = sizeof(uint32_t),
        [CLI_BYTES] = sizeof(uint32_t),
        [CLI_SIZE] = sizeof(struct bxc_size),
    };

    return memcmp((const char *)options + option->offset, (const char *)defaults + option->offset,
                  sizes[option->type]) != 0;
}
