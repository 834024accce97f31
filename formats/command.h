/* The table of every command: its codes, and the fields of its request and its reply.
 *
 * The encoder, the decoder, the range check and the describer all walk these rows, so a new command
 * is a value of enum bxc_command, a member of struct bxc_message and its rows in command.c. */
#ifndef BXC_FORMATS_COMMAND_H
#define BXC_FORMATS_COMMAND_H

#include "formats/message.h"

/* After each type: what the message holds, where that is not an unsigned number of `size` bytes. */
enum bxc_field_type {
    BXC_FIELD_END,
    BXC_FIELD_NUMBER,
    BXC_FIELD_FLAG,         /* bool */
    BXC_FIELD_CRC,          /* shown in hexadecimal */
    BXC_FIELD_MODEL,        /* a device type */
    BXC_FIELD_COLORS,       /* red and green are 2 on the wire */
    BXC_FIELD_COLUMNS,      /* pixels, which are sent in units of 8 */
    BXC_FIELD_STRING,       /* `size` characters and a NUL */
    BXC_FIELD_NAME,         /* struct bxc_name */
    BXC_FIELD_LABEL,        /* a string that may be in UTF-16, and may end the message unpadded */
    BXC_FIELD_IP,           /* 4 bytes */
    BXC_FIELD_MAC,          /* 6 bytes */
    BXC_FIELD_CLOCK,        /* struct bxc_clock, with the weekday last */
    BXC_FIELD_STATUS_CLOCK, /* the same, in any of the orders of a status */
    BXC_FIELD_LIST,         /* struct bxc_bytes, after a count of `size` bytes; 0: to the end */
    BXC_FIELD_COUNT,        /* the count of the list at `offset`, where it stands apart from it */
    BXC_FIELD_DELETIONS,    /* struct bxc_live_update: a list of ids, or FF for all */
    BXC_FIELD_LENGTH,       /* nothing: the size of what follows, which readers cannot trust */
    BXC_FIELD_PADDING,      /* nothing: `size` times `fill` */
};

/* What a list holds. */
enum bxc_item_type {
    BXC_ITEM_DATA,   /* bytes of no meaning here */
    BXC_ITEM_TEXT,   /* bytes of card text */
    BXC_ITEM_NUMBER, /* a byte each, with the field's range or words */
    BXC_ITEM_ID,     /* a live area's, a byte each */
    BXC_ITEM_NAME,
    BXC_ITEM_PERIOD,
    BXC_ITEM_AREA,
    BXC_ITEM_FONT_SIZE,
    BXC_ITEM_FONT_ENTRY,
    BXC_ITEM_PROMPT, /* on the wire, a table of their offsets precedes them */
};

struct bxc_field {
    const char *key; /* in a report; null for what is not shown */
    enum bxc_field_type type;
    uint16_t offset; /* in struct bxc_message */
    uint8_t size;    /* on the wire */
    enum bxc_item_type item;
    uint8_t fill;
    bool optional;                /* the message may end before it, or before it is whole */
    uint32_t max;                 /* of a number, or 0 for whatever fits */
    uint16_t unit_ms;             /* of a number that counts time; reports give milliseconds */
    uint16_t max_items;           /* of a list, or 0 for whatever its count can say */
    const struct bxc_word *words; /* a number's values, or null */
};

struct bxc_command_info {
    const char *name;
    uint8_t group, code;
    const char *section;             /* of the protocol document; null if only the SDK has it */
    const struct bxc_field *request; /* null if it has no fields */
    const struct bxc_field *reply;   /* null if the answer is an ACK */
    uint8_t reply_code;              /* where it is not `code` */
    unsigned quirks;
};

enum {
    BXC_REQUEST_UNRESERVED = 1,    /* the usual two reserved bytes do not open the request */
    BXC_REPLY_UNRESERVED = 2,      /* the document's reply lacks them, but the SDK expects them */
    BXC_REPLY_ASKS_FOR_ANSWER = 4, /* a full reply may have 01 or 02 in place of error 0 */
};

/* Values on the wire that the encoder and the decoder share. */
enum {
    BXC_ANSWER_WANTED = 1,
    BXC_NO_ANSWER = 2,
    BXC_RESERVED_SIZE = 2,
    BXC_DELETE_ALL = 0xFF,
    BXC_REPLY_RED_GREEN = 2,
    BXC_COLUMN_PX = 8,
    BXC_PROMPT_OFFSET_SIZE = 4,
};

/* Indexed by enum bxc_command. */
extern const struct bxc_command_info bxc_commands[BXC_CMD_COUNT];

extern const struct bxc_word bxc_power_words[];
extern const struct bxc_word bxc_card_info_words[];
extern const struct bxc_word bxc_network_mode_words[];
extern const struct bxc_word bxc_relay_state_words[];

/* The fields that the message has; never null. */
const struct bxc_field *bxc_message_fields(const struct bxc_message *message);

/* The bit of one of those fields in the message's `absent`. */
uint32_t bxc_field_bit(const struct bxc_field *field, const struct bxc_message *message);

/* How many reserved bytes follow the message's first three. */
size_t bxc_message_reserved_size(const struct bxc_message *message);

/* Where a field lies in the message, and the value of one that is a number or a list. */
const void *bxc_field_in(const struct bxc_field *field, const struct bxc_message *message);
uint32_t bxc_field_number(const struct bxc_field *field, const struct bxc_message *message);
struct bxc_bytes bxc_field_list(const struct bxc_field *field, const struct bxc_message *message);

/* Whether each item of such a list is one byte. */
bool bxc_item_is_byte(enum bxc_item_type type);

/* How many items a list has, and the bytes of the next one. */
size_t bxc_items_count(enum bxc_item_type type, struct bxc_bytes list);
struct bxc_bytes bxc_take_item(enum bxc_item_type type, struct bxc_reader *list);

#endif
