#include "formats/command.h"

#include "formats/config.h"

const struct bxc_word bxc_power_words[] = {{"on", BXC_POWER_ON}, {"off", BXC_POWER_OFF}, {}};

const struct bxc_word bxc_card_info_words[] = {
    {"on", BXC_CARD_INFO_SHOWN}, {"off", BXC_CARD_INFO_HIDDEN}, {}};

const struct bxc_word bxc_network_mode_words[] = {
    {"direct", BXC_NET_DIRECT},
    {"dhcp", BXC_NET_DHCP},
    {"static", BXC_NET_STATIC},
    {"server", BXC_NET_SERVER},
    {},
};

const struct bxc_word bxc_relay_state_words[] = {
    {"open", BXC_RELAY_OPEN},
    {"closed", BXC_RELAY_CLOSED},
    {"keep", BXC_RELAY_KEEP},
    {"off", BXC_RELAY_OPEN},
    {"on", BXC_RELAY_CLOSED},
    {"close", BXC_RELAY_CLOSED},
    {},
};

static const struct bxc_word brightness_modes[] = {
    {"fixed", BXC_BRIGHTNESS_FIXED}, {"scheduled", BXC_BRIGHTNESS_SCHEDULED}, {}};

static const struct bxc_word special_types[] = {
    {"text", BXC_SPECIAL_TEXT}, {"dots", BXC_SPECIAL_DOTS}, {}};

static const struct bxc_word special_lines[] = {
    {"single", BXC_SINGLE_LINE}, {"multi", BXC_MULTI_LINE}, {"unused", 0}, {}};

static const struct bxc_word special_wraps[] = {
    {"auto", BXC_WRAP_AUTO}, {"manual", BXC_WRAP_MANUAL}, {"unused", 0}, {}};

static const struct bxc_word speech_encodings[] = {
    {"gb2312", BXC_SPEECH_GB2312},
    {"gbk", BXC_SPEECH_GBK},
    {"big5", BXC_SPEECH_BIG5},
    {"unicode", BXC_SPEECH_UNICODE},
    {},
};

/* Each macro gives a row's type, offset and size. */
#define AT(member) offsetof(struct bxc_message, member)
#define SIZE_OF(member) sizeof(((struct bxc_message *)nullptr)->member)
#define AS(type, member) BXC_FIELD_##type, AT(member), SIZE_OF(member)
#define NUMBER(member) AS(NUMBER, member)
#define FLAG(member) AS(FLAG, member)
#define STRING(member) BXC_FIELD_STRING, AT(member), SIZE_OF(member) - 1
#define LABEL(member) BXC_FIELD_LABEL, AT(member), SIZE_OF(member) - 1
#define NAME(member) BXC_FIELD_NAME, AT(member), BXC_NAME_SIZE
#define LIST(member, count_size, item) BXC_FIELD_LIST, AT(member), (count_size), BXC_ITEM_##item

/* A row names its key, and leaves out whatever it does not need. */
#define ROW(...) {.key = __VA_ARGS__}
/* A row before which the message may end. The plain rows after it come with it or not at all. */
#define MAY(...) ROW(__VA_ARGS__, .optional = true)
#define PADDING(count) {.type = BXC_FIELD_PADDING, .size = (count)}
#define LENGTH {.type = BXC_FIELD_LENGTH, .size = 2}
#define FIELDS(name, ...) static const struct bxc_field name[] = {__VA_ARGS__, {}}

/* clang-format off */

/* ---- Files */

FIELDS(start_write,
    ROW("overwrite",  FLAG(start.overwrite)),
    ROW("name",       NAME(start.name)),
    ROW("size_bytes", NUMBER(start.size_bytes)));

FIELDS(write_block,
    ROW("name",         NAME(block.name)),
    ROW("last",         FLAG(block.last)),
    ROW("number",       NUMBER(block.number)),
    ROW("size_bytes",   BXC_FIELD_COUNT, AT(block.bytes), 2),
    ROW("offset_bytes", NUMBER(block.offset)),
    ROW("data",         LIST(block.bytes, 0, DATA)));

FIELDS(block_written, ROW("next_offset_bytes", NUMBER(next_offset)));

FIELDS(file_query, LENGTH, ROW("name", NAME(file.name)));

FIELDS(file_info, LENGTH,
    ROW("name",       NAME(file.name)),
    ROW("size_bytes", NUMBER(file.size_bytes)),
    MAY("crc",        AS(CRC, file.crc)));

FIELDS(read_file, LENGTH,
    ROW("name",         NAME(block.name)),
    ROW("offset_bytes", NUMBER(block.offset)));

FIELDS(file_contents, LENGTH,
    ROW("last",         FLAG(block.last)),
    ROW("name",         NAME(block.name)),
    ROW("offset_bytes", NUMBER(block.offset)),
    ROW("data",         LIST(block.bytes, 0, DATA)));

FIELDS(delete_files, ROW("names", LIST(names, 2, NAME)));
FIELDS(font_sizes,   ROW("fonts", LIST(font_sizes, 1, FONT_SIZE)));
FIELDS(font_details, ROW("fonts", LIST(fonts, 1, FONT_ENTRY)));

/* ---- The card itself */

FIELDS(status,
    ROW("power",         NUMBER(status.power), .words = bxc_power_words),
    MAY("brightness",    NUMBER(status.brightness)),
    MAY("clock",         BXC_FIELD_STATUS_CLOCK, AT(status.clock)),
    MAY("program_count", NUMBER(status.program_count)),
    MAY("playing",       NAME(status.playing)),
    MAY("special_area",  FLAG(status.has_special_area)),
    ROW("special_pages", NUMBER(status.special_pages)),
    MAY("live_areas",    LIST(status.live_ids, 1, ID)),
    MAY("barcode",       STRING(status.barcode)),
    MAY("network_id",    STRING(status.network_id)));

FIELDS(params,
    ROW("address",       NUMBER(params.address)),
    MAY("model",         AS(MODEL, params.device_type)),
    MAY("baud",          NUMBER(params.baud), .words = bxc_baud_words),
    MAY("width_px",      NUMBER(params.size.width_px)),
    ROW("height_px",     NUMBER(params.size.height_px)),
    MAY("colors",        AS(COLORS, params.colors), .words = bxc_colors_words),
    MAY("data_polarity", NUMBER(params.data_polarity), .words = bxc_polarity_words),
    MAY("oe_polarity",   NUMBER(params.oe_polarity), .words = bxc_polarity_words),
    MAY("clock_divider", NUMBER(params.clock_divider)),
    MAY("row_order",     NUMBER(params.row_order)),
    MAY("mirror",        NUMBER(params.mirror), .words = bxc_on_off_words),
    MAY("oe_angle",      NUMBER(params.oe_angle)),
    MAY("scan_rows",     NUMBER(params.scan_rows)),
    MAY("scan_config",   NUMBER(params.scan_config)),
    MAY("lattice",       NUMBER(params.lattice), .words = bxc_lattice_words),
    {.type = BXC_FIELD_PADDING, .size = 7, .optional = true});

FIELDS(set_client_text,
    ROW("overwrite", FLAG(client.overwrite)),
    ROW("text",      LABEL(client.text)));

FIELDS(client_text, ROW("text",      LABEL(client.text)));
FIELDS(set_clock,   ROW("clock",     BXC_FIELD_CLOCK, AT(clock)));
FIELDS(address,     ROW("address",   NUMBER(address), .max = BXC_MAX_ADDRESS));
FIELDS(card_info,   ROW("card_info", NUMBER(card_info), .words = bxc_card_info_words));
FIELDS(set_prompts, ROW("prompts",   LIST(prompts, 2, PROMPT)));

/* The one value that the document gives: 1, for all of them. */
FIELDS(delete_prompts, {.type = BXC_FIELD_PADDING, .size = 1, .fill = 1});

FIELDS(firmware,
    ROW("name",    STRING(firmware.name)),
    MAY("version", STRING(firmware.version)),
    MAY("date",    LABEL(firmware.date)));

/* ---- The screen */

FIELDS(power, ROW("power", NUMBER(power), .words = bxc_power_words));

FIELDS(power_schedule,
    ROW("periods", LIST(periods, 1, PERIOD), .max_items = BXC_MAX_POWER_PERIODS));

FIELDS(brightness,
    ROW("mode",  NUMBER(brightness.mode), .words = brightness_modes),
    ROW("level", NUMBER(brightness.level), .max = BXC_MAX_BRIGHTNESS),
    MAY("table", LIST(brightness.table, 0, NUMBER), .max = BXC_MAX_BRIGHTNESS,
                 .max_items = BXC_HALF_HOURS));

FIELDS(lock,
    ROW("stored", FLAG(lock.stored)),
    ROW("locked", FLAG(lock.locked)),
    ROW("name",   NAME(lock.name)));

FIELDS(live,
    ROW("process_mode", NUMBER(live.process_mode)),
    PADDING(1),
    ROW("deleted",      BXC_FIELD_DELETIONS, AT(live)),
    ROW("areas",        LIST(live.areas, 1, AREA)));

FIELDS(special_area,
    ROW("x_px",            AS(COLUMNS, special.x_px)),
    ROW("y_px",            NUMBER(special.y_px)),
    ROW("width_px",        AS(COLUMNS, special.size.width_px)),
    ROW("height_px",       NUMBER(special.size.height_px)),
    ROW("type",            NUMBER(special.type), .words = special_types),
    ROW("pages",           NUMBER(special.pages)),
    ROW("run",             NUMBER(special.run), .words = bxc_run_words),
    ROW("expire_s",        NUMBER(special.expire_s)),
    ROW("lines",           NUMBER(special.lines), .words = special_lines),
    ROW("line_spacing_px", NUMBER(special.line_spacing_px)),
    ROW("wrap",            NUMBER(special.wrap), .words = special_wraps),
    ROW("hold_ms",         NUMBER(special.hold), .unit_ms = BXC_HOLD_UNIT_MS),
    {.type = BXC_FIELD_PADDING, .size = 6, .optional = true});

FIELDS(special_page,
    ROW("page", NUMBER(page.number)),
    ROW("text", LIST(page.text, 2, TEXT), .max_items = BXC_6K_BUFFER_BYTES));

FIELDS(special_delete_page, ROW("page", NUMBER(page.number)));

FIELDS(special_dots,
    ROW("last",         FLAG(dots.last)),
    ROW("offset_bytes", NUMBER(dots.offset), .max = BXC_SPECIAL_MAX_BYTES),
    ROW("data",         LIST(dots.bytes, 0, DATA)));

/* ---- Speech and relays. The first three have eight reserved bytes, and the last has none. */

FIELDS(speak, PADDING(6),
    ROW("stored",   FLAG(speak.stored)),
    ROW("voice",    NUMBER(speak.voice), .max = 5),
    ROW("volume",   NUMBER(speak.volume), .max = 10),
    ROW("speed",    NUMBER(speak.speed), .max = 10),
    ROW("encoding", NUMBER(speak.encoding), .words = speech_encodings),
    ROW("replays",  NUMBER(speak.replays)),
    ROW("delay_ms", NUMBER(speak.delay), .unit_ms = BXC_SPEECH_DELAY_UNIT_MS),
    ROW(nullptr,       LIST(speak.extension, 1, DATA)),
    ROW("text",     LIST(speak.text, 4, TEXT)));

FIELDS(relay_mode, PADDING(6),
    ROW("stored",      FLAG(relay_mode.stored)),
    ROW("manual_bits", NUMBER(relay_mode.manual)));

FIELDS(relay, PADDING(6), ROW("closed_bits", NUMBER(relay_pins)));

FIELDS(relays,
    ROW("relays", LIST(relays, 1, NUMBER), .words = bxc_relay_state_words,
                  .max_items = BXC_MAX_RELAYS));

/* ---- The network */

FIELDS(set_network,
    ROW("mode",           NUMBER(network.mode), .words = bxc_network_mode_words),
    ROW("ip",             AS(IP, network.ip.address)),
    ROW("netmask",        AS(IP, network.ip.netmask)),
    ROW("gateway",        AS(IP, network.ip.gateway)),
    ROW("port",           NUMBER(network.ip.port)),
    ROW("server_enabled", FLAG(network.server_enabled)),
    ROW("server_ip",      AS(IP, network.server_address)),
    ROW("server_port",    NUMBER(network.server_port)),
    ROW("password",       STRING(network.password)),
    ROW("heartbeat_s",    NUMBER(network.heartbeat_s)),
    ROW("network_id",     STRING(network.network_id)));

FIELDS(set_mac, ROW("mac", AS(MAC, mac)));

FIELDS(heartbeat,
    ROW("state",      NUMBER(heartbeat.state)),
    ROW("faults",     NUMBER(heartbeat.faults)),
    ROW("ip",         AS(IP, heartbeat.ip.address)),
    ROW("netmask",    AS(IP, heartbeat.ip.netmask)),
    ROW("gateway",    AS(IP, heartbeat.ip.gateway)),
    ROW("port",       NUMBER(heartbeat.ip.port)),
    ROW("mac",        AS(MAC, heartbeat.mac)),
    MAY("network_id", STRING(heartbeat.network_id)));

#define COMMAND(command, ...) [BXC_CMD_##command] = {.name = __VA_ARGS__}

const struct bxc_command_info bxc_commands[BXC_CMD_COUNT] = {
    COMMAND(UNKNOWN,         "unknown"),
    COMMAND(ACK,             "ack",             0xA0, 0x00, "7.1"),
    COMMAND(NACK,            "nack",            0xA0, 0x01, "7.2"),

    COMMAND(FORMAT,          "format",          0xA1, 0x00, "8.5"),
    COMMAND(DELETE,          "delete",          0xA1, 0x01, "8.6",   delete_files),
    COMMAND(STATUS,          "status",          0xA1, 0x02, "8.4",   nullptr, status),
    COMMAND(START_WRITE,     "start-write",     0xA1, 0x05, "8.1.1", start_write),
    COMMAND(WRITE_BLOCK,     "write-block",     0xA1, 0x06, "8.1.2", write_block, block_written),
    COMMAND(BEGIN_FILES,     "begin-files",     0xA1, 0x07, "8.1.3"),
    COMMAND(END_FILES,       "end-files",       0xA1, 0x08, "8.1.4"),
    COMMAND(SET_CLIENT_TEXT, "set-client-text", 0xA1, 0x09, "8.1.5", set_client_text),
    COMMAND(FILE_INFO,       "file-info",       0xA1, 0x0A, "8.1.6", file_query, file_info, 0x8A,
            BXC_REPLY_ASKS_FOR_ANSWER),
    COMMAND(READ_FILE,       "read-file",       0xA1, 0x0B, "8.1.8", read_file, file_contents, 0x8B,
            BXC_REPLY_ASKS_FOR_ANSWER),

    COMMAND(PING,            "ping",            0xA2, 0x00, "8.7"),
    COMMAND(RESET,           "reset",           0xA2, 0x01, "8.9"),
    COMMAND(SET_CLOCK,       "set-clock",       0xA2, 0x03, "8.10",  set_clock),
    COMMAND(FIRMWARE,        "firmware",        0xA2, 0x04, nullptr,    nullptr, firmware),
    COMMAND(SET_ADDRESS,     "set-address",     0xA2, 0x06, "8.11",  address),
    COMMAND(ADDRESS,         "address",         0xA2, 0x07, "8.12",  nullptr, address),
    COMMAND(CARD_INFO,       "card-info",       0xA2, 0x08, "8.19",  card_info),
    COMMAND(FONTS,           "fonts",           0xA2, 0x09, "8.20",  nullptr, font_sizes,
            .quirks = BXC_REPLY_UNRESERVED),
    COMMAND(PARAMS,          "params",          0xA2, 0x0A, "8.21",  nullptr, params),
    COMMAND(CLIENT_TEXT,     "client-text",     0xA2, 0x0B, "8.22",  nullptr, client_text,
            .quirks = BXC_REPLY_UNRESERVED),
    COMMAND(SET_PROMPTS,     "set-prompts",     0xA2, 0x0C, "8.23",  set_prompts),
    COMMAND(DELETE_PROMPTS,  "delete-prompts",  0xA2, 0x0D, "8.24",  delete_prompts),
    COMMAND(SPEAK,           "speak",           0xA2, 0x0E, "8.25",  speak),
    COMMAND(RELAY_MODE,      "relay-mode",      0xA2, 0x0F, "8.26",  relay_mode),
    COMMAND(RELAY,           "relay",           0xA2, 0x10, "8.27",  relay),
    COMMAND(FONT_DETAILS,    "font-details",    0xA2, 0x11, "8.28",  nullptr, font_details,
            .quirks = BXC_REPLY_UNRESERVED),
    COMMAND(RELAYS,          "relays",          0xA2, 0x12, "8.29",  relays,
            .quirks = BXC_REQUEST_UNRESERVED),

    COMMAND(POWER,           "power",           0xA3, 0x00, "8.13",  power),
    COMMAND(POWER_SCHEDULE,  "power-schedule",  0xA3, 0x01, "8.14",  power_schedule),
    COMMAND(BRIGHTNESS,      "brightness",      0xA3, 0x02, "8.17",  brightness),
    COMMAND(LOCK,            "lock",            0xA3, 0x04, "8.18",  lock),
    COMMAND(LIVE,            "live",            0xA3, 0x06, "8.2.1", live,
            .quirks = BXC_REQUEST_UNRESERVED),
    COMMAND(SCREEN_TEST,     "screen-test",     0xA3, 0x07),
    COMMAND(CANCEL_POWER_SCHEDULE, "cancel-power-schedule", 0xA3, 0x08, "8.15"),
    COMMAND(CLEAR,           "clear",           0xA3, 0x10, "8.16"),

    COMMAND(SPECIAL_AREA,    "special-area",    0xA4, 0x01, "8.3.1", special_area),
    COMMAND(SPECIAL_PAGE,    "special-page",    0xA4, 0x02, "8.3.2", special_page),
    COMMAND(SPECIAL_DOTS,    "special-dots",    0xA4, 0x03, "8.3.4", special_dots),
    COMMAND(SPECIAL_DELETE,  "special-delete",  0xA4, 0x04, "8.3.5"),
    COMMAND(SET_NETWORK,     "set-network",     0xA4, 0x05, "8.3.6", set_network),
    COMMAND(SET_MAC,         "set-mac",         0xA4, 0x06, "8.3.7", set_mac),
    COMMAND(DISCOVER,        "discover",        0xA4, 0x07, "8.3.8", nullptr, heartbeat, 0x08,
            BXC_REPLY_ASKS_FOR_ANSWER),
    COMMAND(SPECIAL_DELETE_PAGE, "special-delete-page", 0xA4, 0x09, "8.3.3", special_delete_page),
};

/* clang-format on */

static const char *const card_errors[] = {
    [BXC_ERR_NONE] = N_("no error"),
    [BXC_ERR_NO_GROUP] = N_("the card has no such group of commands"),
    [BXC_ERR_NO_COMMAND] = N_("the card has no such command"),
    [BXC_ERR_BUSY] = N_("the card is busy"),
    [BXC_ERR_FULL] = N_("the card's memory is full"),
    [BXC_ERR_CHECKSUM] = N_("the frame reached the card with a wrong checksum"),
    [BXC_ERR_NO_FILE] = N_("the card has no such file"),
    [BXC_ERR_FLASH] = N_("the card cannot read or write its flash"),
    [BXC_ERR_DOWNLOAD] = N_("the card did not receive the file properly"),
    [BXC_ERR_FILE_NAME] = N_("the card does not accept the file's name"),
    [BXC_ERR_FILE_TYPE] = N_("the card does not accept the file's type"),
    [BXC_ERR_FILE_CRC] = N_("the file reached the card with a wrong CRC"),
    [BXC_ERR_NO_FONT] = N_("the card lacks a font that is needed"),
    [BXC_ERR_FIRMWARE_TYPE] = N_("the card is of another type than was named"),
    [BXC_ERR_DATE_TIME] = N_("the card does not accept the date or time"),
    [BXC_ERR_FILE_EXISTS] = N_("the card already has that file"),
    [BXC_ERR_BLOCK_ADDRESS] = N_("the card expected another block"),
};

const char *bxc_card_error_text(uint8_t error)
{
    return error < BXC_COUNT(card_errors) ? _(card_errors[error])
                                          : _("the card gave an error that is not documented");
}

const char *bxc_command_name(enum bxc_command command)
{
    return bxc_commands[command].name;
}

enum bxc_card_error bxc_unknown_command_error(uint8_t group)
{
    for (size_t i = BXC_CMD_NACK + 1; i < BXC_CMD_COUNT; i++) {
        if (bxc_commands[i].group == group)
            return BXC_ERR_NO_COMMAND;
    }
    return BXC_ERR_NO_GROUP;
}
