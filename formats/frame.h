/* Frames: a run of A5, an escaped header, data and checksum, then 5A. */
#ifndef BXC_FORMATS_FRAME_H
#define BXC_FORMATS_FRAME_H

#include "base/buffer.h"

enum {
    BXC_FRAME_START = 0xA5,
    BXC_FRAME_END = 0x5A,
    BXC_FRAME_START_COUNT = 8,
    BXC_FRAME_HEADER_SIZE = 14,
    BXC_FRAME_OVERHEAD = BXC_FRAME_START_COUNT + BXC_FRAME_HEADER_SIZE + 2 + 1, /* unescaped */
    BXC_FRAME_MAX_SIZE = 20 * 1024, /* header, data and checksum; cards take 1,024 at most */
    BXC_BARCODE_SIZE = 16,

    BXC_ADDRESS_HOST = 0x8000,   /* ours; cards have 1 to 7FFF */
    BXC_ADDRESS_ANY = 0xFFFE,    /* whichever card hears it, which answers */
    BXC_ADDRESS_SILENT = 0xFFFF, /* every card, and none answers */
    BXC_DEVICE_ANY = 0xFE,
    BXC_PROTOCOL_VERSION = 2,
    BXC_CARD_PORT = 5005, /* on TCP, as cards leave the factory */
};

enum bxc_check_mode { BXC_CHECK_CRC, BXC_CHECK_SUM, BXC_CHECK_NONE };

struct bxc_frame {
    uint16_t destination;
    uint16_t source;
    uint8_t reserved[3];
    bool has_barcode; /* only the card with this barcode takes the frame */
    uint8_t barcode[BXC_BARCODE_SIZE];
    uint8_t check_mode;   /* enum bxc_check_mode */
    uint8_t display_mode; /* 1: live areas cover the program instead of sharing the screen */
    uint8_t device_type;
    uint8_t version;
    struct bxc_bytes data;
};

/* A frame from us to a card, as the vendor's SDK addresses it. */
struct bxc_frame bxc_frame_request(uint16_t address, struct bxc_bytes data);

/* The frame in which a card answers `request`. */
struct bxc_frame bxc_frame_reply(const struct bxc_frame *request, struct bxc_bytes data);

/* Whether the frame goes to a computer rather than to a card. */
bool bxc_frame_is_reply(const struct bxc_frame *frame);

/* The same by its data, for where the addresses cannot tell: a card on TCP may answer from 8000. */
bool bxc_frame_reads_as_reply(const struct bxc_frame *frame);

/* Appends the frame as it is sent. */
void bxc_frame_encode(const struct bxc_frame *frame, struct bxc_buffer *out);

/* Whether the byte takes two on the line. */
bool bxc_frame_escapes(uint8_t byte);

enum bxc_frame_fault {
    BXC_FRAME_SOUND,
    BXC_FRAME_CUT,        /* another frame began before this one ended */
    BXC_FRAME_TOO_LONG,   /* past BXC_FRAME_MAX_SIZE */
    BXC_FRAME_BAD_ESCAPE, /* A6 or 5B without 01 or 02 after it */
    BXC_FRAME_SHORT,      /* no room for a header and a checksum */
    BXC_FRAME_BAD_LENGTH, /* the header's length is not the data's */
    BXC_FRAME_BAD_CHECKSUM,
};

const char *bxc_frame_fault_text(enum bxc_frame_fault fault);

struct bxc_received {
    enum bxc_frame_fault fault;
    struct bxc_frame frame; /* as far as it could be read; its data lasts until the next call */
    size_t line_size;       /* bytes on the line, from the first A5 to the 5A */
    uint16_t stated_size;   /* the header's data length */
    uint16_t stated_checksum;
    uint16_t computed_checksum;
};

/* Reads header, data and checksum, already unescaped. The frame's data points into `body`. */
struct bxc_received bxc_frame_parse(struct bxc_bytes body);

/* Finds frames in a stream, whatever came before or between them. Start from {}. */
struct bxc_deframer {
    struct bxc_buffer body;
    size_t line_size; /* 0 between frames */
    bool in_body;     /* past the start bytes */
    uint8_t escape;   /* the first half of an escape, or 0 */
    bool bad_escape;
};

/* Consumes `input` up to the end of the next frame, sound or not, and describes it. False when
 * the input ran out first. */
bool bxc_deframer_next(struct bxc_deframer *deframer, struct bxc_bytes *input,
                       struct bxc_received *received);

/* Frees the memory and forgets any frame in progress. */
void bxc_deframer_clear(struct bxc_deframer *deframer);

#endif
