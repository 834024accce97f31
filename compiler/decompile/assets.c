/* The font and pictures blocks, and the files beside the source that they name. */
#include <stdio.h>
#include <string.h>

#include "base/map.h"
#include "compiler/decompile/writer.h"
#include "layout/image.h"

static void write_font_head(struct bxc_writer *writer, const struct bxc_font *font)
{
    bxc_write_open(writer, "font %s", font->name.text);
    bxc_write_line(writer, "size %ux%u", font->cell.width_px, font->cell.height_px);
    if (font->charset == BXC_GBK)
        bxc_write_line(writer, "charset gbk");
}

void bxc_write_needed_fonts(struct bxc_writer *writer)
{
    for (unsigned number = 0; number < BXC_FONT_NUMBERS; number++) {
        struct bxc_font font = {bxc_name_numbered('O', number), .charset = BXC_GBK};

        if (writer->fonts[number] != BXC_FONT_NEEDS_GBK)
            continue;
        bxc_font_default_cell(font.name, &font.cell);
        write_font_head(writer, &font);
        bxc_write_line(writer, "# The text needs GBK. The size is a guess.");
        bxc_write_close(writer);
    }
}

static void write_glyphs(struct bxc_writer *writer, const struct bxc_font *font)
{
    const char *name = bxc_arena_format(writer->arena, "%s-%s.DZK", writer->stem, font->name.text);

    if (name == nullptr)
        return;
    bxc_write_line(writer, "from \"%s\"", name);
    bxc_write_attachment(writer, name, font->glyphs);
    if (font->dialect != writer->dialect)
        bxc_write_loss(writer, "it is in the other dialect, and a source has only one");
    else if (font->dialect == BXC_DIALECT_SPEC)
        bxc_write_loss(writer, "the glyphs are kept, but not the record of their style and date");
}

void bxc_write_font(struct bxc_writer *writer)
{
    const struct bxc_font *font = &writer->file->font;

    if (font->name.text[0] != (font->charset == BXC_ASCII ? 'E' : 'O')) {
        bxc_write_loss(writer,
                       "%s is left out: the language has single-byte E fonts and "
                       "double-byte O fonts",
                       font->name.text);
        return;
    }
    write_font_head(writer, font);
    if (font->glyphs.size != bxc_cell_bytes(font->cell) * bxc_charset_cell_count(font->charset))
        bxc_write_loss(writer, "the glyphs are left out: their table is not a whole one");
    else if (writer->stem == nullptr)
        bxc_write_loss(writer, "the glyphs are left out; -o writes them beside the source");
    else
        write_glyphs(writer, font);
    bxc_write_close(writer);
}

/* The pictures that the source keeps, from which the library can be built again. */
struct library {
    struct bxc_named_bitmap *kept;
    size_t count;
    struct bxc_map names;
};

static bool is_plain(struct bxc_bytes name)
{
    for (size_t i = 0; i < name.size; i++) {
        if (strchr("abcdefghijklmnopqrstuvwxyz0123456789", name.data[i]) == nullptr)
            return false;
    }
    return true;
}

/* A picture's name is untrusted, and some disks ignore case, so only the plainest goes in a path.
 */
static const char *png_name(const struct bxc_writer *writer, size_t index)
{
    const struct bxc_pictures *pictures = &writer->file->pictures;
    struct bxc_bytes name = pictures->items[index].name;
    const char *stem = writer->stem != nullptr ? writer->stem : "sign";

    if (!is_plain(name))
        return bxc_arena_format(writer->arena, "%s-%s_%zu.png", stem, pictures->name.text,
                                index + 1);
    return bxc_arena_format(writer->arena, "%s-%s-%.*s.png", stem, pictures->name.text,
                            (int)name.size, (const char *)name.data);
}

static struct bxc_bitmap *bitmap_of(struct bxc_arena *arena, const struct bxc_dots *dots)
{
    struct bxc_bitmap *bitmap = bxc_arena_alloc(arena, 1, sizeof *bitmap);
    uint8_t *pixels = bxc_arena_alloc(arena, dots->size.width_px, dots->size.height_px);

    if (bitmap == nullptr || pixels == nullptr)
        return nullptr;
    *bitmap = (struct bxc_bitmap){dots->size, pixels};
    for (int y = 0; y < dots->size.height_px; y++) {
        for (int x = 0; x < dots->size.width_px; x++)
            bxc_bitmap_set(bitmap, x, y, bxc_dots_get(dots, x, y));
    }
    return bitmap;
}

static enum bxc_status attach_picture(struct bxc_writer *writer, struct library *library,
                                      const struct bxc_picture *picture, const char *path,
                                      struct bxc_error *error)
{
    struct bxc_bitmap *bitmap = bitmap_of(writer->arena, &picture->dots);
    struct bxc_buffer png = {};

    if (bitmap == nullptr)
        return BXC_NO_MEMORY(error);
    library->kept[library->count++] = (struct bxc_named_bitmap){picture->name, bitmap};

    enum bxc_status status = bxc_png_write(bitmap, 1, &png, error);
    bxc_write_attachment(writer, path, bxc_buffer_bytes(&png));
    bxc_buffer_clear(&png);
    return status;
}

/* Why the source cannot have the picture, or null, having appended its name as a string. */
static const char *picture_fault(struct bxc_writer *writer, const struct library *library,
                                 const struct bxc_picture *picture, struct bxc_buffer *name)
{
    struct bxc_size size = picture->dots.size;
    struct bxc_error ignored;

    if (bxc_picture_name_check(picture->name, &ignored) != BXC_OK ||
        !bxc_put_picture_name(name, writer, picture->name))
        return N_("picture %zu is left out: no text can call its name");
    if (bxc_map_get(&library->names, picture->name) != nullptr)
        return N_("picture %zu is left out: an earlier one has its name");
    if (BXC_MIN(size.width_px, size.height_px) == 0 ||
        BXC_MAX(size.width_px, size.height_px) > BXC_PANEL_MAX_PX)
        return N_("picture %zu is left out: no sign has its size");
    return nullptr;
}

static enum bxc_status write_picture(struct bxc_writer *writer, struct library *library,
                                     size_t index, struct bxc_error *error)
{
    struct bxc_picture *picture = &writer->file->pictures.items[index];
    struct bxc_buffer name = {};
    const char *fault = picture_fault(writer, library, picture, &name);
    const char *path = fault == nullptr ? png_name(writer, index) : nullptr;
    const char *quote = is_plain(picture->name) ? "" : "\"";

    if (fault != nullptr)
        bxc_write_loss(writer, fault, index + 1);
    else if (path != nullptr)
        bxc_write_line(writer, "picture %s%s%s \"%s\"", quote, bxc_buffer_text(&name), quote, path);
    writer->text.failed |= name.failed;
    bxc_buffer_clear(&name);
    if (path == nullptr)
        return BXC_OK;
    if (!bxc_map_put(&library->names, picture->name, picture))
        return BXC_NO_MEMORY(error);
    return writer->stem != nullptr ? attach_picture(writer, library, picture, path, error) : BXC_OK;
}

static void check_library(struct bxc_writer *writer, const struct library *library)
{
    const struct bxc_read_file *file = writer->file;
    struct bxc_buffer rebuilt = {};

    bxc_pictures_write(file->file.name, library->kept, library->count, writer->colors, &rebuilt);
    if (file->pictures.planes != bxc_dots_planes(writer->colors))
        bxc_write_loss(writer, "it is for a red-green sign, but other files need an RGB one");
    else if (!bxc_bytes_equal(bxc_buffer_bytes(&rebuilt), file->file.bytes))
        bxc_write_loss(writer,
                       "the pictures are kept, but not their padding or their places in the file");
    writer->text.failed |= rebuilt.failed;
    bxc_buffer_clear(&rebuilt);
}

/* Entries may share their dots, and a small file could then stand for gigabytes of PNGs. */
static enum bxc_status check_total_size(const struct bxc_pictures *pictures,
                                        struct bxc_error *error)
{
    uint64_t total = 0;

    for (size_t i = 0; i < pictures->count; i++)
        total += pictures->items[i].dots.bytes.size;
    if (total > BXC_FILE_MAX_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "its pictures add up to more than the limit of %d MiB",
                        BXC_FILE_MAX_BYTES >> 20);
    return BXC_OK;
}

enum bxc_status bxc_write_pictures(struct bxc_writer *writer, struct bxc_error *error)
{
    const struct bxc_pictures *pictures = &writer->file->pictures;
    struct library library = {
        .kept = bxc_arena_alloc(writer->arena, pictures->count, sizeof *library.kept)};
    enum bxc_status status = BXC_OK;

    if (library.kept == nullptr)
        return BXC_NO_MEMORY(error);
    BXC_TRY(check_total_size(pictures, error));
    bxc_write_open(writer, "pictures %s", pictures->name.text);
    for (size_t i = 0; status == BXC_OK && i < pictures->count; i++)
        status = write_picture(writer, &library, i, error);
    if (pictures->count == 0)
        bxc_write_loss(writer, "the library is empty, which a source's cannot be");
    else if (writer->stem == nullptr)
        bxc_write_loss(writer, "the PNGs were not written; -o writes them beside the source");
    else if (!writer->file->inexact)
        check_library(writer, &library);
    bxc_write_close(writer);
    bxc_map_clear(&library.names);
    return status;
}
