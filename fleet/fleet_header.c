#include "fleet/fleet_header.h"

#include <string.h>

#include "base/unicode.h"
#include "base/words.h"

/* As squeeze() leaves them. */
static const struct bxc_word headings[] = {
    {"name", BXC_ROLE_NAME},        {"名称", BXC_ROLE_NAME},
    {"屏名", BXC_ROLE_NAME},        {"屏名称", BXC_ROLE_NAME},
    {"屏幕名称", BXC_ROLE_NAME},    {"target", BXC_ROLE_TARGET},
    {"ip", BXC_ROLE_TARGET},        {"ip地址", BXC_ROLE_TARGET},
    {"ipaddress", BXC_ROLE_TARGET}, {"串口", BXC_ROLE_SERIAL},
    {"串口号", BXC_ROLE_SERIAL},    {"address", BXC_ROLE_ADDRESS},
    {"屏号", BXC_ROLE_ADDRESS},     {"屏地址", BXC_ROLE_ADDRESS},
    {"port", BXC_ROLE_PORT},        {"tcpport", BXC_ROLE_PORT},
    {"端口", BXC_ROLE_PORT},        {"端口号", BXC_ROLE_PORT},
    {"baud", BXC_ROLE_BAUD},        {"baudrate", BXC_ROLE_BAUD},
    {"波特率", BXC_ROLE_BAUD},      {},
};

const char *bxc_role_name(enum bxc_role role)
{
    return bxc_word_name(headings, (int)role);
}

/* Drops the spaces, line breaks and joiners that headings are typed with, and narrows full-width
 * letters. A long cell is cut, and is no heading anyway. */
static const char *squeeze(const char *cell, char *squeezed, size_t size)
{
    struct bxc_bytes text = {(const uint8_t *)cell, strnlen(cell, size - 1)};
    size_t length = 0;

    for (size_t offset = 0; offset < text.size;) {
        size_t start = offset;
        uint32_t character;

        bxc_utf8_next(text, &offset, &character);

        char ascii = (char)(character < 0x80 ? (char)character : bxc_ascii_twin(character));
        if (ascii == '\0') {
            memcpy(squeezed + length, cell + start, offset - start);
            length += offset - start;
        } else if (strchr(" \n_-", ascii) == nullptr) {
            squeezed[length++] = ascii;
        }
    }
    squeezed[length] = '\0';
    return squeezed;
}

static bool read_header(const struct bxc_row *row, struct bxc_fleet_header *header)
{
    size_t *columns = header->columns;

    header->row = row;
    for (size_t role = 0; role < BXC_ROLE_COUNT; role++)
        columns[role] = BXC_NO_COLUMN;
    for (size_t i = 0; i < row->count; i++) {
        char squeezed[32];
        const struct bxc_word *heading =
            bxc_word_find(headings, squeeze(row->cells[i], squeezed, sizeof squeezed));

        if (heading != nullptr &&
            (columns[heading->value] == BXC_NO_COLUMN ||
             bxc_same_word(row->cells[i], bxc_word_name(headings, heading->value))))
            columns[heading->value] = i;
    }
    if (columns[BXC_ROLE_TARGET] == BXC_NO_COLUMN) {
        columns[BXC_ROLE_TARGET] = columns[BXC_ROLE_SERIAL];
        columns[BXC_ROLE_SERIAL] = BXC_NO_COLUMN;
    }
    if (bxc_same_word(bxc_row_cell(row, columns[BXC_ROLE_TARGET]), "target"))
        columns[BXC_ROLE_SERIAL] = BXC_NO_COLUMN;
    return columns[BXC_ROLE_NAME] != BXC_NO_COLUMN;
}

bool bxc_fleet_header_find(const struct bxc_table *table, bool needs_target,
                           struct bxc_fleet_header *header)
{
    for (size_t i = 0; i < table->row_count; i++) {
        if (read_header(&table->rows[i], header) &&
            header->columns[BXC_ROLE_TARGET] != BXC_NO_COLUMN)
            return true;
    }
    for (size_t i = 0; i < table->row_count && !needs_target; i++) {
        if (read_header(&table->rows[i], header))
            return true;
    }
    return false;
}
