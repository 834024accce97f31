#include "compiler/decompile.h"

#include <string.h>

#include "base/unicode.h"
#include "compiler/compile.h"
#include "compiler/decompile/writer.h"

struct read_files {
    struct bxc_read_file *items;
    size_t count;
};

static enum bxc_file_kind kind_of(const struct bxc_read_file *file)
{
    return bxc_name_kind(file->file.name);
}

/* Reads a file and notes what it tells of the sign. Fonts come first, so text finds them known. */
static enum bxc_status survey(struct bxc_writer *writer, struct bxc_read_file *file,
                              struct bxc_error *error)
{
    switch (kind_of(file)) {
    case BXC_FILE_FONT:
        BXC_TRY(bxc_font_read(file->file.bytes, &file->font, error));
        writer->dialect = BXC_MAX(writer->dialect, file->font.dialect);
        if (file->font.name.text[0] == 'O' && file->font.charset != BXC_ASCII)
            writer->fonts[bxc_font_number(file->font.name)] =
                file->font.charset == BXC_GBK ? BXC_FONT_IS_GBK : BXC_FONT_IS_GB2312;
        return BXC_OK;
    case BXC_FILE_PICTURES:
        BXC_TRY(bxc_pictures_read(file->file.bytes, writer->arena, &file->pictures, error));
        if (file->pictures.planes == bxc_dots_planes(BXC_COLORS_RGB))
            writer->colors = BXC_COLORS_RGB;
        return BXC_OK;
    case BXC_FILE_PROGRAM:
        BXC_TRY(bxc_program_read(file->file.bytes, writer->arena, &file->program, error));
        writer->dialect = BXC_MAX(writer->dialect, file->program.dialect);
        for (size_t i = 0; i < file->program.area_count; i++) {
            bxc_survey_text(writer, file->program.areas[i].text);
            bxc_survey_text(writer, file->program.areas[i].speech.text);
        }
        return BXC_OK;
    default:
        return bxc_config_read(file->file.bytes, &file->config, error);
    }
}

/* The smallest sign that holds every area; 0x0 if there is none. */
static struct bxc_size extent_of(struct read_files files)
{
    int width_px = 0;
    int height_px = 0;

    for (const struct bxc_read_file *file = files.items; file < files.items + files.count; file++) {
        for (size_t i = 0; kind_of(file) == BXC_FILE_PROGRAM && i < file->program.area_count; i++) {
            const struct bxc_area *area = &file->program.areas[i];

            width_px = BXC_MAX(width_px, area->x_px + area->size.width_px);
            height_px = BXC_MAX(height_px, area->y_px + area->size.height_px);
        }
    }
    return (struct bxc_size){(uint16_t)BXC_MIN(width_px, UINT16_MAX),
                             (uint16_t)BXC_MIN(height_px, UINT16_MAX)};
}

/* Only a config records the sign's size. One that the areas do not fit is left out, since the
 * source would not compile with it. */
static bool find_size(struct read_files files, struct bxc_size extent, struct bxc_size *size)
{
    const struct bxc_read_file *last = &files.items[files.count - 1];

    if (kind_of(last) != BXC_FILE_CONFIG)
        return false;
    *size = last->config.size;
    return extent.width_px <= size->width_px && extent.height_px <= size->height_px &&
           BXC_MAX(size->width_px, size->height_px) <= BXC_PANEL_MAX_PX;
}

static void write_size(struct bxc_writer *writer, struct read_files files, struct bxc_size extent)
{
    struct bxc_size size;

    if (find_size(files, extent, &size)) {
        bxc_write_line(writer, "size %ux%u", size.width_px, size.height_px);
        return;
    }
    writer->result->lacks_size = true;
    bxc_write_line(writer, "# The files do not settle the sign's size, so nothing is checked "
                           "against it.");
    bxc_write_line(writer, "# 'bxc ctl params' shows it. Put it in the next line, which is as far "
                           "as the");
    bxc_write_line(writer, "# areas reach, and take away the #.");
    bxc_write_line(writer, "# size %ux%u", extent.width_px, extent.height_px);
}

/* No file says the sign's model, so the source does not either. */
static void write_sign(struct bxc_writer *writer, struct read_files files)
{
    struct bxc_size extent = extent_of(files);
    bool has_areas = extent.width_px > 0 && extent.height_px > 0;

    if (!has_areas && writer->colors == BXC_COLORS_RED_GREEN && writer->dialect == BXC_DIALECT_SDK)
        return;
    bxc_write_open(writer, "sign");
    if (has_areas)
        write_size(writer, files, extent);
    if (writer->colors != BXC_COLORS_RED_GREEN)
        bxc_write_line(writer, "colors %s", bxc_word_name(bxc_colors_words, (int)writer->colors));
    if (writer->dialect != BXC_DIALECT_SDK)
        bxc_write_line(writer, "dialect %s",
                       bxc_word_name(bxc_dialect_words, (int)writer->dialect));
    bxc_write_close(writer);
}

static enum bxc_status write_source(struct bxc_writer *writer, struct read_files files,
                                    bool with_pictures, struct bxc_error *error)
{
    write_sign(writer, files);
    bxc_write_needed_fonts(writer);
    for (size_t i = 0; i < files.count; i++) {
        enum bxc_file_kind kind = kind_of(&files.items[i]);

        writer->file = &files.items[i];
        if (kind == BXC_FILE_FONT)
            bxc_write_font(writer);
        else if (kind == BXC_FILE_PROGRAM)
            bxc_write_program(writer);
        else if (kind == BXC_FILE_CONFIG)
            bxc_write_config(writer);
        else if (with_pictures && bxc_write_pictures(writer, error) != BXC_OK)
            return bxc_error_prefix(error, "%s", files.items[i].file.name.text);
    }
    writer->file = nullptr;
    return bxc_buffer_check(&writer->text, error);
}

/* Finds what no part of the decompiler knew to be lost: stale reserved bytes and the like. */
static void compare(struct bxc_writer *writer, const struct bxc_read_file *file,
                    struct bxc_files rebuilt)
{
    const struct bxc_file *twin = bxc_files_find(rebuilt, file->file.name);
    struct bxc_bytes bytes = file->file.bytes;
    size_t offset = BXC_FILE_HEADER_SIZE;

    if (twin == nullptr || file->inexact || bxc_bytes_equal(twin->bytes, bytes))
        return;
    while (offset < BXC_MIN(bytes.size, twin->bytes.size) &&
           bytes.data[offset] == twin->bytes.data[offset])
        offset++;
    bxc_write_loss(writer, "%s: the byte at offset %zu is not in the language, and will differ",
                   file->file.name.text, offset);
}

static enum bxc_status compile_back(struct bxc_writer *writer, struct read_files files,
                                    struct bxc_bytes text, struct bxc_error *error)
{
    const struct bxc_compile_options options = {.build = BXC_BUILD_ALL};
    struct bxc_diagnostics diagnostics = {};
    struct bxc_source *source = nullptr;
    struct bxc_compiled compiled;
    enum bxc_status status = bxc_source_parse(nullptr, text, "UTF-8", &diagnostics, &source, error);

    if (status == BXC_OK)
        status = bxc_compile(source, &options, &diagnostics, &compiled, error);
    for (size_t i = 0; status == BXC_OK && i < files.count; i++)
        compare(writer, &files.items[i], compiled.files);
    for (size_t i = 0; i < diagnostics.count; i++) {
        if (diagnostics.items[i].is_error)
            bxc_write_loss(writer, "the compiler will refuse this source: %s",
                           diagnostics.items[i].message);
    }
    if (status == BXC_BAD_INPUT && diagnostics.error_count == 0)
        bxc_write_loss(writer, "the compiler will refuse this source: %s", error->message);
    bxc_source_free(source);
    bxc_diagnostics_clear(&diagnostics);
    return status == BXC_BAD_INPUT ? BXC_OK : status;
}

/* The attachments are not on the disk yet, so what is compiled is the source without them. */
static enum bxc_status check_source(struct bxc_writer *writer, struct read_files files,
                                    struct bxc_error *error)
{
    struct bxc_decompiled ignored = {};
    struct bxc_writer bare = *writer;
    bool worthwhile = false;

    for (size_t i = 0; i < files.count; i++)
        worthwhile |= kind_of(&files.items[i]) >= BXC_FILE_PROGRAM;
    if (!worthwhile)
        return BXC_OK;
    bare.text = (struct bxc_buffer){};
    bare.stem = nullptr;
    bare.result = &ignored;

    enum bxc_status status = write_source(&bare, files, false, error);
    writer->codec = bare.codec;
    if (status == BXC_OK)
        status = compile_back(writer, files, bxc_buffer_bytes(&bare.text), error);
    bxc_buffer_clear(&bare.text);
    return status;
}

/* The stem goes into strings, where some characters have a meaning. */
static const char *plain_stem(struct bxc_arena *arena, const char *stem)
{
    char *plain = bxc_arena_text(arena, bxc_bytes_of(stem));
    struct bxc_bytes text = bxc_bytes_of(stem);

    for (size_t offset = 0; plain != nullptr && offset < text.size;) {
        size_t start = offset;
        uint32_t character;

        if (!bxc_utf8_next(text, &offset, &character) || bxc_is_control(character) ||
            strchr("\"\\$", stem[start]) != nullptr)
            memset(plain + start, '_', offset - start);
    }
    return plain;
}

static enum bxc_status decompile(struct bxc_writer *writer, struct bxc_files files,
                                 struct bxc_error *error)
{
    struct read_files read = {bxc_arena_alloc(writer->arena, files.count, sizeof *read.items),
                              files.count};

    if (read.items == nullptr)
        return BXC_NO_MEMORY(error);
    for (size_t i = 0; i < files.count; i++) {
        read.items[i].file = files.items[i];
        if (survey(writer, &read.items[i], error) != BXC_OK)
            return bxc_error_prefix(error, "%s", files.items[i].name.text);
    }

    /* The source is the same in every language, with the errors that its comments quote. */
    enum bxc_locale before = bxc_locale_override(BXC_LOCALE_ENGLISH);
    enum bxc_status status = write_source(writer, read, true, error);

    if (status == BXC_OK)
        status = check_source(writer, read, error);
    bxc_locale_override(before);
    BXC_TRY(status);
    writer->result->source = bxc_arena_copy(writer->arena, bxc_buffer_bytes(&writer->text));
    return writer->arena->failed || writer->text.failed ? BXC_NO_MEMORY(error) : BXC_OK;
}

enum bxc_status bxc_decompile(struct bxc_files files, const char *stem, struct bxc_arena *arena,
                              struct bxc_decompiled *decompiled, struct bxc_error *error)
{
    struct bxc_writer writer = {
        .language = bxc_locale_now(),
        .arena = arena,
        .colors = BXC_COLORS_RED_GREEN,
        .stem = stem != nullptr ? plain_stem(arena, stem) : nullptr,
        .result = decompiled,
    };

    *decompiled = (struct bxc_decompiled){};

    enum bxc_status status = decompile(&writer, files, error);
    bxc_buffer_clear(&writer.text);
    bxc_codec_clear(&writer.codec);
    return status;
}
