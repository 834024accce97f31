/* Requests and replies: the data of a frame, to a struct and back.
 *
 *     struct bxc_message request = {BXC_CMD_START_WRITE, .start = {true, name, size}};
 *     bxc_message_encode(&request, &data);
 *
 * A message owns nothing and decoding allocates nothing: its bytes and lists are borrowed. Values
 * are kept as read, in range or not. formats/command.h has the tables behind all this. */
#ifndef BXC_FORMATS_MESSAGE_H
#define BXC_FORMATS_MESSAGE_H

#include "formats/clock.h"
#include "formats/frame.h"
#include "formats/message_items.h"

/* After each command: the union's member for its request, and for its reply unless that is ACK. */
enum bxc_command {
    BXC_CMD_UNKNOWN, /* group, code and extra */
    BXC_CMD_ACK,     /* only ever a reply */
    BXC_CMD_NACK,    /* likewise, with an error */

    BXC_CMD_FORMAT,
    BXC_CMD_DELETE,          /* names */
    BXC_CMD_STATUS,          /* -> status */
    BXC_CMD_START_WRITE,     /* start */
    BXC_CMD_WRITE_BLOCK,     /* block -> next_offset, or a plain ACK */
    BXC_CMD_BEGIN_FILES,     /* blanks the screen... */
    BXC_CMD_END_FILES,       /* ...until this */
    BXC_CMD_SET_CLIENT_TEXT, /* client */
    BXC_CMD_FILE_INFO,       /* file.name -> file */
    BXC_CMD_READ_FILE,       /* block.name and block.offset -> block */

    BXC_CMD_PING,
    BXC_CMD_RESET,
    BXC_CMD_SET_CLOCK,   /* clock */
    BXC_CMD_FIRMWARE,    /* the SDK's; -> firmware */
    BXC_CMD_SET_ADDRESS, /* address */
    BXC_CMD_ADDRESS,     /* -> address */
    BXC_CMD_CARD_INFO,   /* card_info */
    BXC_CMD_FONTS,       /* -> font_sizes */
    BXC_CMD_PARAMS,      /* -> params */
    BXC_CMD_CLIENT_TEXT, /* -> client.text */
    BXC_CMD_SET_PROMPTS, /* prompts */
    BXC_CMD_DELETE_PROMPTS,
    BXC_CMD_SPEAK,        /* speak */
    BXC_CMD_RELAY_MODE,   /* relay_mode */
    BXC_CMD_RELAY,        /* relay_pins */
    BXC_CMD_FONT_DETAILS, /* -> fonts */
    BXC_CMD_RELAYS,       /* relays */

    BXC_CMD_POWER,          /* power */
    BXC_CMD_POWER_SCHEDULE, /* periods */
    BXC_CMD_BRIGHTNESS,     /* brightness */
    BXC_CMD_LOCK,           /* lock */
    BXC_CMD_LIVE,           /* live */
    BXC_CMD_SCREEN_TEST,    /* the SDK's; its argument is in extra */
    BXC_CMD_CANCEL_POWER_SCHEDULE,
    BXC_CMD_CLEAR,

    BXC_CMD_SPECIAL_AREA, /* special */
    BXC_CMD_SPECIAL_PAGE, /* page */
    BXC_CMD_SPECIAL_DOTS, /* dots */
    BXC_CMD_SPECIAL_DELETE,
    BXC_CMD_SET_NETWORK,         /* network */
    BXC_CMD_SET_MAC,             /* mac */
    BXC_CMD_DISCOVER,            /* -> heartbeat */
    BXC_CMD_SPECIAL_DELETE_PAGE, /* page.number */

    BXC_CMD_COUNT,
};

/* Why a card refuses. */
enum bxc_card_error {
    BXC_ERR_NONE,
    BXC_ERR_NO_GROUP,
    BXC_ERR_NO_COMMAND,
    BXC_ERR_BUSY,
    BXC_ERR_FULL,
    BXC_ERR_CHECKSUM, /* of the frame */
    BXC_ERR_NO_FILE,
    BXC_ERR_FLASH,
    BXC_ERR_DOWNLOAD,
    BXC_ERR_FILE_NAME,
    BXC_ERR_FILE_TYPE,
    BXC_ERR_FILE_CRC,
    BXC_ERR_NO_FONT,
    BXC_ERR_FIRMWARE_TYPE,
    BXC_ERR_DATE_TIME,
    BXC_ERR_FILE_EXISTS,
    BXC_ERR_BLOCK_ADDRESS,
};

enum {
    BXC_BLOCK_HEADER_SIZE = 18, /* what precedes the bytes in a BXC_CMD_WRITE_BLOCK request */
    BXC_CLIENT_TEXT_SIZE = 16,
    BXC_NETWORK_ID_SIZE = 12,
    BXC_MODEM_ID_SIZE = 11,
    BXC_PASSWORD_SIZE = 8,
    BXC_MAX_ADDRESS = 0x7FFF,
    BXC_MAX_BRIGHTNESS = 15,
    BXC_HALF_HOURS = 48,
    BXC_MAX_POWER_PERIODS = 3,
    BXC_MAX_RELAYS = 16,
    BXC_SPECIAL_MAX_BYTES = 16 * 1024, /* all pages, or all dots */
    BXC_SPEECH_DELAY_UNIT_MS = 10,
};

#define BXC_SPEAK_FOREVER UINT32_MAX

/* What a GPRS or 4G modem says outside frames. Its id follows the first. */
#define BXC_MODEM_LOGIN "tel"
#define BXC_MODEM_KEEP_ALIVE "ack"

enum bxc_power { BXC_POWER_ON = 1, BXC_POWER_OFF };
enum bxc_card_info { BXC_CARD_INFO_SHOWN, BXC_CARD_INFO_HIDDEN };
enum bxc_brightness_mode { BXC_BRIGHTNESS_FIXED = 1, BXC_BRIGHTNESS_SCHEDULED };
enum bxc_special_type { BXC_SPECIAL_TEXT, BXC_SPECIAL_DOTS };
enum bxc_network_mode { BXC_NET_DIRECT, BXC_NET_DHCP, BXC_NET_STATIC, BXC_NET_SERVER };
enum bxc_speech_encoding { BXC_SPEECH_GB2312, BXC_SPEECH_GBK, BXC_SPEECH_BIG5, BXC_SPEECH_UNICODE };

/* The document gives 2 as the default of unused relays; we take it to mean "as it is". */
enum bxc_relay_state { BXC_RELAY_OPEN, BXC_RELAY_CLOSED, BXC_RELAY_KEEP };

struct bxc_start_write {
    bool overwrite;
    struct bxc_name name;
    uint32_t size_bytes;
};

/* Part of a file, on its way to the card or back. */
struct bxc_block {
    struct bxc_name name;
    uint32_t offset;
    struct bxc_bytes bytes;
    bool last;
    uint16_t number; /* only in a write */
};

struct bxc_file_info {
    struct bxc_name name;
    uint32_t size_bytes;
    uint16_t crc;
};

struct bxc_card_status {
    uint8_t power; /* enum bxc_power */
    uint8_t brightness;
    struct bxc_clock clock;
    uint8_t program_count;
    struct bxc_name playing;
    bool has_special_area;
    uint8_t special_pages;
    struct bxc_bytes live_ids; /* a byte each */
    char barcode[BXC_BARCODE_SIZE + 1];
    char network_id[BXC_NETWORK_ID_SIZE + 1];
};

struct bxc_card_params {
    uint16_t address;
    uint8_t device_type; /* for bxc_model_of() */
    uint8_t baud;        /* a value of bxc_baud_words */
    struct bxc_size size;
    uint8_t colors; /* enum bxc_colors, whichever way the card spelt it */
    uint8_t data_polarity, oe_polarity;
    uint8_t clock_divider;
    uint8_t row_order;
    uint8_t mirror;
    uint8_t oe_angle;
    uint8_t scan_rows; /* 16 for a 1/16 scan */
    uint8_t scan_config;
    uint8_t lattice;
};

/* Texts, in the sizes by which the SDK splits the reply. */
struct bxc_firmware {
    char name[4 + 1];
    char version[8 + 1];
    char date[19 + 1];
};

struct bxc_live_update {
    uint8_t process_mode; /* 1: clear and set up the areas again */
    bool delete_all;
    struct bxc_bytes deleted_ids; /* a byte each; not sent with delete_all */
    struct bxc_bytes areas;       /* of bxc_put_live_area(); at most 255 */
};

struct bxc_client_text {
    bool overwrite;
    char text[BXC_CLIENT_TEXT_SIZE + 1]; /* as sent: ASCII by the document, but may be UTF-16 */
};

struct bxc_brightness {
    uint8_t mode; /* enum bxc_brightness_mode */
    uint8_t level;
    struct bxc_bytes table; /* BXC_HALF_HOURS levels from midnight; a fixed level needs none */
};

struct bxc_lock {
    bool stored; /* outlasts a power cut */
    bool locked;
    struct bxc_name name;
};

struct bxc_speak {
    bool stored;
    uint8_t voice, volume, speed;
    uint8_t encoding; /* enum bxc_speech_encoding */
    uint32_t replays; /* after the first time, or BXC_SPEAK_FOREVER */
    uint32_t delay;   /* between them, in BXC_SPEECH_DELAY_UNIT_MS */
    struct bxc_bytes extension;
    struct bxc_bytes text;
};

struct bxc_relay_mode {
    bool stored;
    uint8_t manual; /* a bit for each relay: 1 obeys BXC_CMD_RELAY, 0 follows the power */
};

/* The one area that holds pages of text, or dots. */
struct bxc_special_area {
    uint16_t x_px, y_px; /* x and the width are multiples of 8 */
    struct bxc_size size;
    uint8_t type;  /* enum bxc_special_type */
    uint8_t pages; /* 0 for dots, as is everything from `lines` on */
    uint8_t run;   /* enum bxc_run */
    uint16_t expire_s;
    uint8_t lines; /* enum bxc_lines */
    uint8_t line_spacing_px;
    uint8_t wrap;  /* enum bxc_wrap */
    uint16_t hold; /* in BXC_HOLD_UNIT_MS */
};

struct bxc_special_page {
    uint8_t number;
    struct bxc_bytes text;
};

struct bxc_special_dots {
    bool last;
    uint16_t offset;
    struct bxc_bytes bytes;
};

struct bxc_ip_settings {
    uint8_t address[4], netmask[4], gateway[4];
    uint16_t port;
};

struct bxc_network {
    uint8_t mode; /* enum bxc_network_mode */
    struct bxc_ip_settings ip;
    bool server_enabled;
    uint8_t server_address[4];
    uint16_t server_port;
    char password[BXC_PASSWORD_SIZE + 1];
    uint16_t heartbeat_s;
    char network_id[BXC_NETWORK_ID_SIZE + 1];
};

struct bxc_heartbeat {
    uint16_t state, faults; /* the document does not explain their bits */
    struct bxc_ip_settings ip;
    uint8_t mac[6];
    char network_id[BXC_NETWORK_ID_SIZE + 1];
};

struct bxc_message {
    enum bxc_command command;
    bool is_reply;
    bool silent;   /* a request that asks for no reply */
    uint8_t error; /* a reply's enum bxc_card_error */
    bool bare;     /* a reply that ends after its error, with none of its command's fields */

    /* How a card departs from the full layout. The decoder sets these and the encoder obeys them.
     */
    uint32_t absent; /* a bit for each field that is left out: see bxc_message_has() */
    bool unreserved; /* an A2 09, A2 0B or A2 11 reply without its two reserved bytes */

    /* Set by the decoder. The encoder reads only `extra`, and the codes of an unknown command. */
    uint8_t group, code;
    struct bxc_bytes reserved; /* zeros by the document, but often stale */
    struct bxc_bytes extra;    /* whatever follows the last field */

    union {
        struct bxc_start_write start;
        struct bxc_block block;
        uint32_t next_offset;
        struct bxc_file_info file;
        struct bxc_card_status status;
        struct bxc_card_params params;
        struct bxc_firmware firmware;
        struct bxc_live_update live;
        struct bxc_client_text client;
        struct bxc_clock clock;
        uint16_t address;
        uint8_t card_info; /* enum bxc_card_info */
        uint8_t power;     /* enum bxc_power */
        struct bxc_brightness brightness;
        struct bxc_lock lock;
        struct bxc_speak speak;
        struct bxc_relay_mode relay_mode;
        uint8_t relay_pins; /* a bit for each relay: 1 is closed */
        struct bxc_special_area special;
        struct bxc_special_page page;
        struct bxc_special_dots dots;
        struct bxc_network network;
        uint8_t mac[6];
        struct bxc_heartbeat heartbeat;

        /* Lists: their items one after another. The encoder counts them. */
        struct bxc_bytes names;      /* of bxc_put_name(); none means every program */
        struct bxc_bytes periods;    /* of bxc_put_period() */
        struct bxc_bytes font_sizes; /* of bxc_put_font_size() */
        struct bxc_bytes fonts;      /* of bxc_put_font_entry() */
        struct bxc_bytes prompts;    /* of bxc_put_prompt() */
        struct bxc_bytes relays;     /* an enum bxc_relay_state a byte */
    };
};

/* Appends the data of a frame. */
void bxc_message_encode(const struct bxc_message *message, struct bxc_buffer *out);

/* Reads a frame's data; `is_reply` is bxc_frame_is_reply(). An unknown command is no failure. Data
 * that ends before a field which it must have is BXC_BAD_INPUT, and leaves the message as far as it
 * was read.
 *
 * A reply is read in any form that a card could fairly give it. File names come out in upper case,
 * and a block's acceptance that names no address comes out as an ACK. */
enum bxc_status bxc_message_decode(struct bxc_bytes data, bool is_reply,
                                   struct bxc_message *message, struct bxc_error *error);

/* Whether the message has the field that `member` points to. One that it lacks reads as zero.
 *
 *     if (bxc_message_has(reply, &reply->status.live_ids))
 *
 * A status, the parameters and the firmware may end after any field, a file's information may lack
 * its CRC, and a BX-5K1's status may lack the two fields about the special area. */
bool bxc_message_has(const struct bxc_message *message, const void *member);

/* Has the encoder leave that field out. The message's `command` and `is_reply` must be set. */
void bxc_message_omit(struct bxc_message *message, const void *member);

/* Fails with BXC_BAD_INPUT, naming the field, unless every value of a request is one that the
 * protocol document allows. */
enum bxc_status bxc_message_check(const struct bxc_message *request, struct bxc_error *error);

/* ACK for BXC_ERR_NONE, otherwise NACK. */
struct bxc_message bxc_message_acknowledge(enum bxc_card_error error);

/* Whether `reply` can be the answer to `request`, a refusal included. Replies have no sequence
 * number, so this is all that tells a late one from a fresh one: it is false for another command's
 * reply, another file's or offset's, and for the acceptance of an earlier block. If it is true and
 * the error is 0, the reply has its command's fields, except that a block may get a bare ACK. */
bool bxc_message_answers(const struct bxc_message *request, const struct bxc_message *reply);

/* Whether the reply says that the card has no such command. */
bool bxc_message_unsupported(const struct bxc_message *reply);

/* "start-write" */
const char *bxc_command_name(enum bxc_command command);

/* What a card says to a command of that group that it lacks: no such group, or no such command. */
enum bxc_card_error bxc_unknown_command_error(uint8_t group);

/* "the card's flash is full"; never null. */
const char *bxc_card_error_text(uint8_t error);

#endif
