/* What the decompiler's parts share: the sign that the files imply, and the source so far. */
#ifndef BXC_COMPILER_DECOMPILE_WRITER_H
#define BXC_COMPILER_DECOMPILE_WRITER_H

#include "compiler/decompile.h"
#include "compiler/properties.h"
#include "formats/config.h"
#include "formats/font.h"
#include "formats/pictures.h"
#include "formats/program.h"

enum { BXC_FONT_NUMBERS = 1000 };

/* What a source must say of an O font for its programs' text to compile. */
enum bxc_font_need { BXC_FONT_UNSTATED, BXC_FONT_IS_GB2312, BXC_FONT_IS_GBK, BXC_FONT_NEEDS_GBK };

/* A file that has been read. */
struct bxc_read_file {
    struct bxc_file file;
    bool inexact; /* a warning has said why it will not compile to the same bytes */
    union {
        struct bxc_font font;
        struct bxc_pictures pictures;
        struct bxc_program program;
        struct bxc_config config;
    };
};

struct bxc_writer {
    enum bxc_locale language; /* the user's; English is in force while the source is written */
    struct bxc_arena *arena;
    struct bxc_codec codec;
    enum bxc_colors colors;
    enum bxc_dialect dialect;
    uint8_t fonts[BXC_FONT_NUMBERS]; /* enum bxc_font_need, by an O font's number */

    struct bxc_buffer text;
    size_t depth;
    const char *stem;
    struct bxc_decompiled *result; /* takes the warnings and attachments */
    struct bxc_read_file *file;    /* being written, or null */
    size_t area_number;            /* likewise, from 1, or 0 */
};

/* ---- writer.c. Running out of memory shows in the arena or the text. */

BXC_PRINTF(2) void bxc_write_line(struct bxc_writer *writer, const char *format, ...);

/* Opens "name {", after an empty line unless it is the first thing in its block. */
BXC_PRINTF(2) void bxc_write_open(struct bxc_writer *writer, const char *format, ...);
void bxc_write_close(struct bxc_writer *writer);

/* Says in a comment and a warning what the source cannot hold. */
BXC_PRINTF(2) void bxc_write_loss(struct bxc_writer *writer, const char *format, ...);

/* Writes a property unless it has the value that it has in `defaults`, which may be null. One that
 * the compiler would refuse is a loss. */
void bxc_write_property(struct bxc_writer *writer, const struct bxc_property *property,
                        const void *object, const void *defaults);

/* Copies the bytes to an attachment. */
void bxc_write_attachment(struct bxc_writer *writer, const char *name, struct bxc_bytes bytes);

/* ---- text.c */

/* Notes the colours and the charsets that card text needs. */
void bxc_survey_text(struct bxc_writer *writer, struct bxc_bytes text);

/* Appends the name as it stands in a string. False if something in it had to be replaced. */
bool bxc_put_picture_name(struct bxc_buffer *out, struct bxc_writer *writer, struct bxc_bytes name);

/* Writes a statement for each line of the text, or with `split` false for all of it. */
void bxc_write_text(struct bxc_writer *writer, const char *keyword, struct bxc_bytes text,
                    bool split);

/* 1 for O001. */
size_t bxc_font_number(struct bxc_name name);

/* ---- program.c and assets.c: the block of the writer's file. */

void bxc_write_program(struct bxc_writer *writer);
void bxc_write_config(struct bxc_writer *writer);
void bxc_write_font(struct bxc_writer *writer);
enum bxc_status bxc_write_pictures(struct bxc_writer *writer, struct bxc_error *error);

/* Declares the fonts that are not among the files but must be said to be GBK. */
void bxc_write_needed_fonts(struct bxc_writer *writer);

#endif
