#include "formats/crc.h"

uint16_t bxc_crc(struct bxc_bytes bytes)
{
    unsigned crc = 0;

    /* The table entry of the reflected polynomial A001 has a closed form: the index shifted left
     * by 6 and by 7, with C001 added for odd parity. */
    for (size_t i = 0; i < bytes.size; i++) {
        unsigned index = (crc ^ bytes.data[i]) & 0xFF;
        unsigned odd = 0x6996U >> ((index ^ index >> 4) & 15) & 1;

        crc = crc >> 8 ^ index << 6 ^ index << 7 ^ odd * 0xC001;
    }
    return (uint16_t)crc;
}
