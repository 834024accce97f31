/* What all card files share: a type, a name and a length in front, and a CRC behind. */
#ifndef BXC_FORMATS_FILE_H
#define BXC_FORMATS_FILE_H

#include "base/buffer.h"
#include "base/reader.h"

enum {
    BXC_NAME_SIZE = 4,
    BXC_FILE_HEADER_SIZE = 9,
    BXC_FILE_CRC_SIZE = 2,
    BXC_FILE_MAX_BYTES = 16 * 1024 * 1024, /* the largest flash is 4 MiB */
};

/* A file's name on the card. One that was read from bytes may hold anything, but ends in a NUL. */
struct bxc_name {
    char text[BXC_NAME_SIZE + 1];
};

/* In the order in which a card should get them: what is used goes before its user. */
enum bxc_file_kind {
    BXC_FILE_FONT,     /* Ennn, Onnn and Kxnn */
    BXC_FILE_PICTURES, /* Tnnn */
    BXC_FILE_PROGRAM,  /* Pnnn and LOGO */
    BXC_FILE_CONFIG,   /* Cnnn */
    BXC_FILE_UNKNOWN,
};

enum bxc_file_type {
    BXC_TYPE_PROGRAM = 0,
    BXC_TYPE_CONFIG = 1,
    BXC_TYPE_SDK_FONT = 3,
    BXC_TYPE_LIBRARY = 4, /* pictures, and fonts in the spec dialect */
};

enum bxc_file_kind bxc_name_kind(struct bxc_name name);

/* "font", "pictures", "program", "config" or "unknown". */
const char *bxc_file_kind_name(enum bxc_file_kind kind);

/* A name of a known kind, typed in any letter case. */
enum bxc_status bxc_name_parse(const char *text, struct bxc_name *name, struct bxc_error *error);

/* As in P007, for a number below 1000. */
struct bxc_name bxc_name_numbered(char letter, unsigned number);

bool bxc_name_equal(struct bxc_name a, struct bxc_name b);
void bxc_put_name(struct bxc_buffer *out, struct bxc_name name);
struct bxc_name bxc_take_name(struct bxc_reader *reader);

/* A whole file. The bytes are borrowed. */
struct bxc_file {
    struct bxc_name name;
    struct bxc_bytes bytes;
};

/* A borrowed list. */
struct bxc_files {
    const struct bxc_file *items;
    size_t count;
};

const struct bxc_file *bxc_files_find(struct bxc_files files, struct bxc_name name);
bool bxc_files_have(struct bxc_files files, enum bxc_file_kind kind);

/* Upload order: by kind, then by name. */
int bxc_name_compare(struct bxc_name a, struct bxc_name b);
void bxc_files_sort(struct bxc_file *items, size_t count);

/* The last two bytes, which is what a card reports as a file's CRC. */
uint16_t bxc_file_crc(struct bxc_bytes bytes);

/* Writes a header and returns where it starts. Write the body, then call bxc_file_end(). */
size_t bxc_file_begin(struct bxc_buffer *out, enum bxc_file_type type, struct bxc_name name);
void bxc_file_end(struct bxc_buffer *out, size_t start);

struct bxc_envelope {
    uint8_t type;
    struct bxc_name name;
    struct bxc_reader body; /* after the header, ending before the CRC; offsets are the file's */
};

/* Checks the name, type, length and CRC. Here and in every file reader, an error begins with
 * "offset N: ". */
enum bxc_status bxc_file_open(struct bxc_bytes bytes, struct bxc_envelope *envelope,
                              struct bxc_error *error);

/* The same, for a file that must be of that kind. */
enum bxc_status bxc_file_open_as(struct bxc_bytes bytes, enum bxc_file_kind kind,
                                 struct bxc_envelope *envelope, struct bxc_error *error);

#endif
