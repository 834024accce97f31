/* The CRC of frames and files: CRC-16/ARC, stored low byte first. */
#ifndef BXC_FORMATS_CRC_H
#define BXC_FORMATS_CRC_H

#include "base/bytes.h"

uint16_t bxc_crc(struct bxc_bytes bytes);

#endif
