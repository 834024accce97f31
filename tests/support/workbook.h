/* Workbooks made to order. All in the header, since fuzzers link none of the tests' support. */
#ifndef BXC_TESTS_WORKBOOK_H
#define BXC_TESTS_WORKBOOK_H

#include "base/buffer.h"

struct zip_entry {
    const char *name;
    struct bxc_bytes data;
    uint32_t unpacked_size; /* if the data is deflated; its checksum is then wrong */
};

static inline uint32_t zip_crc(struct bxc_bytes data)
{
    uint32_t crc = UINT32_MAX;

    for (size_t i = 0; i < data.size; i++) {
        crc ^= data.data[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (0xEDB88320 & -(crc & 1));
    }
    return ~crc;
}

/* The fields that an entry's own header shares with the directory. */
static inline void put_zip_fields(struct bxc_buffer *out, const struct zip_entry *entry)
{
    bool deflated = entry->unpacked_size > 0;

    bxc_put_le32(out, 20); /* version and flags */
    bxc_put_le16(out, deflated ? 8 : 0);
    bxc_put_le32(out, 0); /* time and date */
    bxc_put_le32(out, deflated ? 0 : zip_crc(entry->data));
    bxc_put_le32(out, (uint32_t)entry->data.size);
    bxc_put_le32(out, deflated ? entry->unpacked_size : (uint32_t)entry->data.size);
    bxc_put_le32(out, (uint32_t)bxc_bytes_of(entry->name).size); /* and no extra field */
}

static inline void put_zip(struct bxc_buffer *out, const struct zip_entry *entries, size_t count)
{
    struct bxc_buffer directory = {};

    for (size_t i = 0; i < count; i++) {
        bxc_put_le32(&directory, 0x02014B50);
        bxc_put_le16(&directory, 20);
        put_zip_fields(&directory, &entries[i]);
        bxc_put_fill(&directory, 0, 10); /* comment, disk and attributes */
        bxc_put_le32(&directory, (uint32_t)out->size);
        bxc_put_text(&directory, entries[i].name);
        bxc_put_le32(out, 0x04034B50);
        put_zip_fields(out, &entries[i]);
        bxc_put_text(out, entries[i].name);
        bxc_put_bytes(out, entries[i].data);
    }

    uint32_t start = (uint32_t)out->size;
    bxc_put_bytes(out, bxc_buffer_bytes(&directory));
    bxc_put_le32(out, 0x06054B50);
    bxc_put_le32(out, 0);
    bxc_put_le16(out, (uint16_t)count);
    bxc_put_le16(out, (uint16_t)count);
    bxc_put_le32(out, (uint32_t)directory.size);
    bxc_put_le32(out, start);
    bxc_put_le16(out, 0);
    bxc_buffer_clear(&directory);
}

enum workbook_part { SHEET, STRINGS, STYLES, BOOK, BOOK_LIST, ROOT_LIST, PART_COUNT };

/* A part with no data gets the least that will do. The names are left out. */
static inline void put_workbook(struct bxc_buffer *out, const struct zip_entry parts[PART_COUNT])
{
    static const char *const plain[PART_COUNT][2] = {
        {"xl/worksheets/sheet7.xml", "<worksheet/>"},
        {"xl/sharedStrings.xml", "<sst/>"},
        {"xl/styles.xml", "<styleSheet/>"},
        {"xl/workbook.xml", "<workbook><sheets><sheet r:id='a'/></sheets></workbook>"},
        {"xl/_rels/workbook.xml.rels",
         "<Relationships><Relationship Id='z' Type='x/worksheet' Target='worksheets/sheet1.xml'/>"
         "<Relationship Id='a' Type='x/worksheet' Target='worksheets/sheet7.xml'/>"
         "<Relationship Id='b' Type='x/sharedStrings' Target='sharedStrings.xml'/>"
         "<Relationship Id='c' Type='x/styles' Target='/xl/styles.xml'/></Relationships>"},
        {"_rels/.rels", "<Relationships><Relationship Type='x/officeDocument' "
                        "Target='xl/workbook.xml'/></Relationships>"},
    };
    struct zip_entry entries[PART_COUNT];

    for (size_t i = 0; i < PART_COUNT; i++) {
        entries[i] = parts[i];
        entries[i].name = plain[i][0];
        if (entries[i].data.size == 0)
            entries[i].data = bxc_bytes_of(plain[i][1]);
    }
    put_zip(out, entries, PART_COUNT);
}

#endif
