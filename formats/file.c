#include "formats/file.h"

#include <stdlib.h>
#include <string.h>

#include "formats/crc.h"

enum { NAME_OFFSET = 1, LENGTH_OFFSET = 5 };

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

enum bxc_file_kind bxc_name_kind(struct bxc_name name)
{
    const char *text = name.text;

    if (strcmp(text, "LOGO") == 0)
        return BXC_FILE_PROGRAM;
    if (!is_digit(text[2]) || !is_digit(text[3]))
        return BXC_FILE_UNKNOWN;
    if (text[0] == 'K' && text[1] == 'A') /* Burmese, the eleventh script */
        return BXC_FILE_FONT;
    switch (is_digit(text[1]) ? text[0] : '\0') {
    case 'E':
    case 'O':
    case 'K':
        return BXC_FILE_FONT;
    case 'T':
        return BXC_FILE_PICTURES;
    case 'P':
        return BXC_FILE_PROGRAM;
    case 'C':
        return BXC_FILE_CONFIG;
    default:
        return BXC_FILE_UNKNOWN;
    }
}

const char *bxc_file_kind_name(enum bxc_file_kind kind)
{
    static const char *const names[] = {
        [BXC_FILE_FONT] = "font",       [BXC_FILE_PICTURES] = "pictures",
        [BXC_FILE_PROGRAM] = "program", [BXC_FILE_CONFIG] = "config",
        [BXC_FILE_UNKNOWN] = "unknown",
    };

    return names[kind];
}

enum bxc_status bxc_name_parse(const char *text, struct bxc_name *name, struct bxc_error *error)
{
    *name = (struct bxc_name){};
    if (strlen(text) == BXC_NAME_SIZE) {
        for (size_t i = 0; i < BXC_NAME_SIZE; i++)
            name->text[i] = (char)(text[i] >= 'a' && text[i] <= 'z' ? text[i] - 0x20 : text[i]);
    }
    if (bxc_name_kind(*name) == BXC_FILE_UNKNOWN)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "'%.60s' is not a card file's name, such as P000, LOGO, E000, O000, T000 "
                        "or C000",
                        text);
    return BXC_OK;
}

struct bxc_name bxc_name_numbered(char letter, unsigned number)
{
    return (struct bxc_name){{letter, (char)('0' + number / 100 % 10),
                              (char)('0' + number / 10 % 10), (char)('0' + number % 10)}};
}

bool bxc_name_equal(struct bxc_name a, struct bxc_name b)
{
    return memcmp(a.text, b.text, BXC_NAME_SIZE) == 0;
}

void bxc_put_name(struct bxc_buffer *out, struct bxc_name name)
{
    bxc_put_bytes(out, (struct bxc_bytes){(const uint8_t *)name.text, BXC_NAME_SIZE});
}

struct bxc_name bxc_take_name(struct bxc_reader *reader)
{
    struct bxc_name name = {};

    bxc_take_into(reader, name.text, BXC_NAME_SIZE);
    return name;
}

const struct bxc_file *bxc_files_find(struct bxc_files files, struct bxc_name name)
{
    for (size_t i = 0; i < files.count; i++) {
        if (bxc_name_equal(files.items[i].name, name))
            return &files.items[i];
    }
    return nullptr;
}

bool bxc_files_have(struct bxc_files files, enum bxc_file_kind kind)
{
    for (size_t i = 0; i < files.count; i++) {
        if (bxc_name_kind(files.items[i].name) == kind)
            return true;
    }
    return false;
}

int bxc_name_compare(struct bxc_name a, struct bxc_name b)
{
    int order = (int)bxc_name_kind(a) - (int)bxc_name_kind(b);

    return order != 0 ? order : strcmp(a.text, b.text);
}

static int compare_files(const void *a, const void *b)
{
    return bxc_name_compare(((const struct bxc_file *)a)->name, ((const struct bxc_file *)b)->name);
}

void bxc_files_sort(struct bxc_file *items, size_t count)
{
    if (count > 1)
        qsort(items, count, sizeof *items, compare_files);
}

uint16_t bxc_file_crc(struct bxc_bytes bytes)
{
    struct bxc_reader reader = bxc_reader_of(bxc_bytes_from(bytes, bytes.size - BXC_FILE_CRC_SIZE));

    return bxc_take_le16(&reader);
}

size_t bxc_file_begin(struct bxc_buffer *out, enum bxc_file_type type, struct bxc_name name)
{
    size_t start = out->size;

    bxc_put_u8(out, (uint8_t)type);
    bxc_put_name(out, name);
    bxc_put_le32(out, 0);
    return start;
}

void bxc_file_end(struct bxc_buffer *out, size_t start)
{
    bxc_patch_le32(out, start + LENGTH_OFFSET, (uint32_t)(out->size - start + BXC_FILE_CRC_SIZE));
    bxc_put_le16(out, bxc_crc(bxc_bytes_from(bxc_buffer_bytes(out), start)));
}

static bool type_fits(uint8_t type, enum bxc_file_kind kind)
{
    return (kind == BXC_FILE_PROGRAM && type == BXC_TYPE_PROGRAM) ||
           (kind == BXC_FILE_CONFIG && type == BXC_TYPE_CONFIG) ||
           (kind == BXC_FILE_PICTURES && type == BXC_TYPE_LIBRARY) ||
           (kind == BXC_FILE_FONT && (type == BXC_TYPE_SDK_FONT || type == BXC_TYPE_LIBRARY));
}

enum bxc_status bxc_file_open(struct bxc_bytes bytes, struct bxc_envelope *envelope,
                              struct bxc_error *error)
{
    if (bytes.size < BXC_FILE_HEADER_SIZE + BXC_FILE_CRC_SIZE)
        return BXC_FAIL(error, BXC_BAD_INPUT, "offset %zu: too short for a card file", bytes.size);

    size_t crc_offset = bytes.size - BXC_FILE_CRC_SIZE;
    envelope->body = bxc_reader_of(bxc_bytes_slice(bytes, 0, crc_offset));
    envelope->type = bxc_take_u8(&envelope->body);
    envelope->name = bxc_take_name(&envelope->body);
    uint32_t length = bxc_take_le32(&envelope->body);
    enum bxc_file_kind kind = bxc_name_kind(envelope->name);

    if (kind == BXC_FILE_UNKNOWN)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "offset %d: not a card file: it has no name such as P000 or O000",
                        NAME_OFFSET);
    if (!type_fits(envelope->type, kind))
        return BXC_FAIL(error, BXC_BAD_INPUT, "offset 0: type %02X is wrong for %s, a %s file",
                        envelope->type, envelope->name.text, bxc_file_kind_name(kind));
    if (length != bytes.size)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "offset %d: the file says that it has %u bytes, but it has %zu",
                        LENGTH_OFFSET, length, bytes.size);

    uint16_t crc = bxc_crc(envelope->body.bytes);
    if (crc != bxc_file_crc(bytes))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "offset %zu: the file is damaged: its CRC is %04X, but its bytes give %04X",
                        crc_offset, bxc_file_crc(bytes), crc);
    return BXC_OK;
}

enum bxc_status bxc_file_open_as(struct bxc_bytes bytes, enum bxc_file_kind kind,
                                 struct bxc_envelope *envelope, struct bxc_error *error)
{
    BXC_TRY(bxc_file_open(bytes, envelope, error));
    if (bxc_name_kind(envelope->name) != kind)
        return BXC_FAIL(error, BXC_BAD_INPUT, "offset %d: %s is not a %s file", NAME_OFFSET,
                        envelope->name.text, bxc_file_kind_name(kind));
    return BXC_OK;
}
