/* What one card has shown about itself. The protocol document leaves much open, so bxc starts from
 * the likeliest reading and corrects it here, once for all the tasks of a run. Start from {}. */
#ifndef BXC_UPLOADER_PROFILE_H
#define BXC_UPLOADER_PROFILE_H

#include "formats/file.h"
#include "formats/message.h"

enum { BXC_PROFILE_FONTS = 32 };

#define BXC_TELNET_ADVICE \
    _("the serial server speaks telnet (RFC 2217), which spoils every FF byte; set it to raw " \
      "mode")

enum bxc_support { BXC_UNTRIED, BXC_WORKS, BXC_LACKS };

/* The requests that a card may fairly lack. It may know a file command for programs alone. */
enum bxc_ability {
    BXC_CAN_PARAMS,
    BXC_CAN_STATUS,
    BXC_CAN_FONT_NAMES,
    BXC_CAN_FONT_SIZES,
    BXC_CAN_INFO_PROGRAMS,
    BXC_CAN_INFO_OTHERS,
    BXC_CAN_READ_PROGRAMS,
    BXC_CAN_READ_OTHERS,
    BXC_CAN_BEGIN,
    BXC_CAN_END,
    BXC_ABILITY_COUNT,
};

/* What a card says of itself, as a set. */
enum bxc_topic { BXC_TOPIC_PANEL = 1, BXC_TOPIC_STATUS = 2, BXC_TOPIC_FONTS = 4 };

enum bxc_presence { BXC_PRESENCE_UNKNOWN, BXC_ABSENT, BXC_PRESENT };

/* How it accepts a file's last block. */
enum bxc_last_answer {
    BXC_LAST_UNSEEN,
    BXC_LAST_DISTINCT,    /* with an address that no other block's answer has */
    BXC_LAST_LIKE_OTHERS, /* with a plain ACK, or the address that accepted the block before */
};

enum bxc_crc_style { BXC_CRC_UNSEEN, BXC_CRC_PLAIN, BXC_CRC_SWAPPED, BXC_CRC_USELESS };

/* A set of live areas' ids. */
struct bxc_live_ids {
    uint8_t bits[32];
};

void bxc_live_ids_add(struct bxc_live_ids *ids, uint8_t id);
bool bxc_live_ids_have(const struct bxc_live_ids *ids, uint8_t id);
bool bxc_live_ids_any(const struct bxc_live_ids *ids);

struct bxc_learnt_dialect {
    bool known; /* it has refused the other */
    enum bxc_dialect dialect;
};

struct bxc_listed_font {
    struct bxc_name name; /* only "E" or "O" from a card that lists no names */
    struct bxc_size cell;
};

struct bxc_card_profile {
    uint8_t abilities[BXC_ABILITY_COUNT]; /* enum bxc_support */

    /* Its own account, from uploader/inquiry.h. A topic is asked again once it leaves `asked`. */
    unsigned asked, told;          /* of enum bxc_topic */
    struct bxc_panel panel;        /* all zero if it will not say; no model if we do not know it */
    struct bxc_card_status status; /* without its list of live areas */
    struct bxc_live_ids live_ids;
    bool tells_brightness, tells_clock, tells_programs, tells_live_ids; /* a status may end early */
    struct bxc_listed_font fonts[BXC_PROFILE_FONTS];
    size_t font_count; /* may be more than are kept */

    /* Files. */
    uint16_t block_bytes;  /* the one size of its blocks, or 0 for as much as fits its buffer */
    uint16_t proven_bytes; /* the largest frame that it has accepted */
    bool gives_addresses;  /* it answers a block with the next address, not a plain ACK */
    bool echoes_addresses; /* or rather with the block's own */
    enum bxc_last_answer last_answer;
    enum bxc_crc_style crc_style;
    struct bxc_learnt_dialect fonts_in, periods_in;

    /* Its line, from uploader/pace.h. */
    uint32_t block_ms; /* the longest that it has lately taken to answer a block, or 0 */
    uint32_t gap_ms;   /* the quiet that it needs after an answer */
    uint8_t prompt_count,
        deaf_count;        /* requests sent as soon as that allows, and those it missed */
    uint16_t answers_from; /* the address in its latest answer */
    bool telnet;           /* a serial server in telnet mode stands in between */
};

/* Its support for asking about, and for reading, a file of that name. */
uint8_t *bxc_profile_info(struct bxc_card_profile *card, struct bxc_name name);
uint8_t *bxc_profile_read(struct bxc_card_profile *card, struct bxc_name name);

/* Whether it has answered either of those for a program. */
bool bxc_profile_describes_programs(const struct bxc_card_profile *card);

/* It has taken this font or program only after refusing it in the other dialect. */
void bxc_profile_learn_dialect(struct bxc_card_profile *card, const struct bxc_file *file);

/* Its files or its screen have changed, so those topics must be asked again. */
void bxc_profile_forget(struct bxc_card_profile *card, unsigned topics);

/* Whether its font list has that font. `cell` comes in as the size that is expected, and goes out
 * as the listed one. In a list with no names, that is a font of the same kind and size if there is
 * one, and else the largest of the kind. */
enum bxc_presence bxc_profile_font(const struct bxc_card_profile *card, struct bxc_name name,
                                   struct bxc_size *cell);

/* Fails if the card's size or generation is not the one that the source states. */
enum bxc_status bxc_panel_check(const struct bxc_panel *card, const struct bxc_panel *source,
                                struct bxc_error *error);

/* Whether the source is for colours that the card's panel lacks; `words` then says so. */
bool bxc_panel_lacks_colors(const struct bxc_panel *card, const struct bxc_panel *source,
                            struct bxc_error *words);

#endif
