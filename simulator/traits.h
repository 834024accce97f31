/* Ways in which a card may fall short of the protocol document, or read it otherwise than we do. No
 * real card is known to have any of them. */
#ifndef BXC_SIMULATOR_TRAITS_H
#define BXC_SIMULATOR_TRAITS_H

#include "base/words.h"

enum bxc_trait {
    /* What it lacks */
    BXC_TRAIT_NO_READ_BACK,    /* lacks A1 0A and A1 0B */
    BXC_TRAIT_NO_READ,         /* lacks A1 0B */
    BXC_TRAIT_NO_PARAMS,       /* lacks A2 0A */
    BXC_TRAIT_NO_FONT_NAMES,   /* lacks A2 11 */
    BXC_TRAIT_NO_CLEAR,        /* lacks A3 10 */
    BXC_TRAIT_REFUSES_BEGIN,   /* lacks A1 07 and A1 08 */
    BXC_TRAIT_IGNORES_BEGIN,   /* does not answer those two */
    BXC_TRAIT_UNKNOWN_ERROR_8, /* answers a command that it lacks with error 8 */
    BXC_TRAIT_IGNORES_UNKNOWN, /* does not answer a command that it lacks */
    BXC_TRAIT_DEAD,            /* hears nothing and shows nothing */

    /* What it says of its files and itself */
    BXC_TRAIT_CRC_ZERO,           /* gives the CRC of a whole file, which is always 0 */
    BXC_TRAIT_CRC_SWAPPED,        /* gives a CRC high byte first */
    BXC_TRAIT_SIZE_ROUNDED,       /* rounds sizes up to 4 KiB */
    BXC_TRAIT_INFO_PROGRAMS_ONLY, /* answers A1 0A with "no such file" for all but programs */
    BXC_TRAIT_LATE_FILES,         /* admits to a new file only after A1 08 */
    BXC_TRAIT_BUSY_UNTIL_END,     /* is busy to questions between A1 07 and A1 08 */
    BXC_TRAIT_PADDED_READ,        /* pads the last block that is read back */
    BXC_TRAIT_READ_WITHOUT_CRC,   /* leaves the CRC off a file that is read back */
    BXC_TRAIT_SHORT_STATUS,       /* has no special-area bytes in its status */
    BXC_TRAIT_SHORT_PARAMS,       /* ends A2 0A after the colours */

    /* How it takes a file */
    BXC_TRAIT_PLAIN_ACK,         /* answers a block with ACK or NACK, and so with no address */
    BXC_TRAIT_OWN_ADDRESS,       /* answers the last block with that block's own address */
    BXC_TRAIT_ALL_ONES_ADDRESS,  /* answers it with FFFFFFFF */
    BXC_TRAIT_TRANSFER_TIMEOUT,  /* drops a transfer after 2 s of silence */
    BXC_TRAIT_SLOW_ERASE,        /* takes 8 s to start a file or to format */
    BXC_TRAIT_SPEC_FONTS,        /* refuses the SDK's font type */
    BXC_TRAIT_SPEC_PERIODS,      /* refuses the SDK's play period */
    BXC_TRAIT_SMALL_BUFFER,      /* has half the buffer, and gives error 8 past it */
    BXC_TRAIT_SMALL_BUFFER_FULL, /* the same with error 4 */
    BXC_TRAIT_EVEN_BLOCKS,       /* wants all blocks but the last of one size */
    BXC_TRAIT_NEEDS_ROOM,        /* needs room for the old copy beside the new */
    BXC_TRAIT_NO_OVERWRITE,      /* will not replace a file */

    /* Its line and its screen */
    BXC_TRAIT_FROM_8000,        /* answers from address 8000 */
    BXC_TRAIT_DEAF_AFTER_REPLY, /* hears nothing for 10 ms after it has answered */
    BXC_TRAIT_TELNET,           /* is behind a serial server that speaks telnet */
    BXC_TRAIT_STICKY_AREAS,     /* moves a live area only when ProcessMode is 1 */

    BXC_TRAIT_COUNT,
};

/* A card has a set of them: BXC_TRAIT(NO_PARAMS) | BXC_TRAIT(PLAIN_ACK). */
#define BXC_TRAIT(name) (UINT64_C(1) << BXC_TRAIT_##name)

extern const struct bxc_word bxc_trait_words[];

#endif
