/* An archive is its files, each behind a header; then a directory of them; then a record that says
 * where that is. ZIP64 keeps any number that has outgrown its field elsewhere, and some programs
 * write it so however small the workbook. */
#include "fleet/sheet/zip.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

#include "base/reader.h"

enum {
    FILE_MARK = 0x04034B50,
    ENTRY_MARK = 0x02014B50,
    END_MARK = 0x06054B50,
    END64_MARK = 0x06064B50,
    LOCATOR_MARK = 0x07064B50,
    END_BYTES = 22,
    LOCATOR_BYTES = 20,
    ZIP64_FIELD = 1,
    ENCRYPTED = 1,
    STORED = 0,
    DEFLATED = 8,
};

static uint64_t take_le64(struct bxc_reader *reader)
{
    uint64_t low = bxc_take_le32(reader);

    return low | (uint64_t)bxc_take_le32(reader) << 32;
}

static struct bxc_bytes take_large(struct bxc_reader *reader, uint64_t size)
{
    return bxc_take_bytes(reader, (size_t)BXC_MIN(size, SIZE_MAX));
}

/* A reader of what follows the mark, which has failed if the mark is not at that offset. */
static struct bxc_reader record_at(struct bxc_bytes bytes, uint64_t offset, uint32_t mark)
{
    struct bxc_reader reader = bxc_reader_of(bytes);

    take_large(&reader, offset);
    if (bxc_take_le32(&reader) != mark)
        reader.failed = true;
    return reader;
}

/* ---- The directory */

static bool read_end(struct bxc_zip *zip, size_t end_offset)
{
    struct bxc_reader locator = record_at(zip->bytes, end_offset - LOCATOR_BYTES, LOCATOR_MARK);
    struct bxc_reader whole = bxc_reader_of(zip->bytes);

    bxc_take_le32(&locator); /* which disk */

    bool wide = !locator.failed;
    struct bxc_reader end = wide ? record_at(zip->bytes, take_le64(&locator), END64_MARK)
                                 : record_at(zip->bytes, end_offset, END_MARK);
    bxc_take_bytes(&end, wide ? 36 : 8); /* versions, disks and counts */

    uint64_t size = wide ? take_le64(&end) : bxc_take_le32(&end);
    take_large(&whole, wide ? take_le64(&end) : bxc_take_le32(&end));
    zip->directory = take_large(&whole, size);
    return !end.failed && !whole.failed;
}

bool bxc_zip_read(struct bxc_bytes bytes, struct bxc_zip *zip)
{
    *zip = (struct bxc_zip){.bytes = bytes};

    /* A comment of up to 64 KiB may follow the last record. */
    for (size_t back = END_BYTES; back <= BXC_MIN(bytes.size, END_BYTES + UINT16_MAX); back++) {
        if (!record_at(bytes, bytes.size - back, END_MARK).failed)
            return read_end(zip, bytes.size - back);
    }
    return false;
}

static void read_wide_numbers(struct bxc_bytes extra, struct bxc_zip_entry *entry)
{
    uint64_t *numbers[] = {&entry->size_bytes, &entry->packed_bytes, &entry->offset};

    for (struct bxc_reader all = bxc_reader_of(extra); !all.failed;) {
        uint16_t kind = bxc_take_le16(&all);
        struct bxc_reader field = bxc_reader_of(bxc_take_bytes(&all, bxc_take_le16(&all)));

        for (size_t i = 0; kind == ZIP64_FIELD && i < BXC_COUNT(numbers); i++) {
            if (*numbers[i] == UINT32_MAX)
                *numbers[i] = take_le64(&field);
        }
    }
}

/* Reads what follows an entry's mark, and gives its name. */
static struct bxc_bytes take_entry(struct bxc_reader *reader, struct bxc_zip_entry *entry)
{
    bxc_take_bytes(reader, 4); /* versions */
    entry->flags = bxc_take_le16(reader);
    entry->method = bxc_take_le16(reader);
    bxc_take_bytes(reader, 4); /* time and date */
    entry->crc = bxc_take_le32(reader);
    entry->packed_bytes = bxc_take_le32(reader);
    entry->size_bytes = bxc_take_le32(reader);

    size_t name_size = bxc_take_le16(reader);
    size_t extra_size = bxc_take_le16(reader);
    size_t comment_size = bxc_take_le16(reader);
    bxc_take_bytes(reader, 8); /* disk and attributes */
    entry->offset = bxc_take_le32(reader);

    struct bxc_bytes name = bxc_take_bytes(reader, name_size);
    read_wide_numbers(bxc_take_bytes(reader, extra_size), entry);
    bxc_take_bytes(reader, comment_size);
    return name;
}

bool bxc_zip_find(const struct bxc_zip *zip, const char *name, struct bxc_zip_entry *entry)
{
    struct bxc_reader reader = bxc_reader_of(zip->directory);
    size_t length = strlen(name);

    while (length > 0 && bxc_take_le32(&reader) == ENTRY_MARK) {
        struct bxc_bytes found = take_entry(&reader, entry);

        if (!reader.failed && found.size == length &&
            strncasecmp((const char *)found.data, name, length) == 0)
            return true;
    }
    return false;
}

/* ---- A file */

bool bxc_unzipper_open(struct bxc_unzipper *unzipper, const struct bxc_zip *zip,
                       const struct bxc_zip_entry *entry)
{
    struct bxc_reader reader = record_at(zip->bytes, entry->offset, FILE_MARK);

    bxc_take_bytes(&reader, 22); /* what the directory says too */

    size_t name_size = bxc_take_le16(&reader);
    bxc_take_bytes(&reader, name_size + bxc_take_le16(&reader));
    *unzipper = (struct bxc_unzipper){*entry, .packed = take_large(&reader, entry->packed_bytes)};
    if (reader.failed || (entry->flags & ENCRYPTED) != 0)
        return false;
    return entry->method == STORED ||
           (entry->method == DEFLATED && inflateInit2(&unzipper->stream, -MAX_WBITS) == Z_OK);
}

void bxc_unzipper_close(struct bxc_unzipper *unzipper)
{
    inflateEnd(&unzipper->stream);
}

/* Gives the number of bytes, which is 0 if there are no more to be had. */
static size_t unpack(struct bxc_unzipper *unzipper, void *out, size_t room)
{
    struct bxc_bytes packed = bxc_bytes_slice(unzipper->packed, 0, UINT_MAX);
    z_stream *stream = &unzipper->stream;

    if (unzipper->entry.method == STORED) {
        packed = bxc_bytes_slice(packed, 0, room);
        if (packed.size > 0)
            memcpy(out, packed.data, packed.size);
        unzipper->packed = bxc_bytes_from(unzipper->packed, packed.size);
        return packed.size;
    }
    stream->next_in = (Bytef *)packed.data;
    stream->avail_in = (uInt)packed.size;
    stream->next_out = out;
    stream->avail_out = (uInt)room;

    int result = inflate(stream, Z_NO_FLUSH);
    unzipper->packed = bxc_bytes_from(unzipper->packed, packed.size - stream->avail_in);
    return result == Z_OK || result == Z_STREAM_END ? room - stream->avail_out : 0;
}

int bxc_unzipper_read(struct bxc_unzipper *unzipper, void *out, int size)
{
    uint64_t left = unzipper->entry.size_bytes - unzipper->done_bytes;

    if (left == 0)
        return unzipper->crc == unzipper->entry.crc ? 0 : -1;

    size_t count = unpack(unzipper, out, (size_t)BXC_MIN(left, (uint64_t)size));
    unzipper->crc = crc32(unzipper->crc, out, (uInt)count);
    unzipper->done_bytes += count;
    return count > 0 ? (int)count : -1;
}
