#include "fontgen/table.h"

#include <stdlib.h>
#include <string.h>

#include "base/disk.h"
#include "base/path.h"

/* The usual cell with that many bytes: square for hanzi, and half as wide for letters. */
static bool guess_cell(size_t cell_bytes, enum bxc_charset charset, struct bxc_size *cell)
{
    for (int height = 1; height <= BXC_CELL_MAX_PX; height++) {
        *cell = (struct bxc_size){(uint16_t)(charset == BXC_ASCII ? height / 2 : height),
                                  (uint16_t)height};
        if (bxc_cell_bytes(*cell) == cell_bytes)
            return true;
    }
    return false;
}

static enum bxc_status refuse(const struct bxc_face *face, struct bxc_size cell,
                              enum bxc_charset wanted, struct bxc_error *error)
{
    size_t size = face->bytes.size;

    bxc_error_set(error, BXC_BAD_INPUT, "%s: has %zu bytes, but a table of %ux%u %s has %zu",
                  face->id.path, size, cell.width_px, cell.height_px,
                  bxc_word_name(bxc_charset_words, (int)wanted),
                  bxc_cell_bytes(cell) * bxc_charset_cell_count(wanted));
    for (int charset = BXC_GBK; charset >= BXC_ASCII; charset--) {
        size_t count = bxc_charset_cell_count((enum bxc_charset)charset);

        if (size % count == 0 && guess_cell(size / count, (enum bxc_charset)charset, &cell))
            return BXC_FAIL(error, BXC_BAD_INPUT, "%s; it looks like %ux%u %s", error->message,
                            cell.width_px, cell.height_px,
                            bxc_word_name(bxc_charset_words, charset));
    }
    return BXC_BAD_INPUT;
}

/* A lit bit past the cell's width shows that the table was made for wider cells. */
static bool spills(const struct bxc_font *table)
{
    size_t row_bytes = bxc_cell_row_bytes(table->cell);
    unsigned padding = 0xFFU >> ((table->cell.width_px - 1) % 8 + 1);

    for (size_t i = row_bytes - 1; padding != 0 && i < table->glyphs.size; i += row_bytes) {
        if (table->glyphs.data[i] & padding)
            return true;
    }
    return false;
}

enum bxc_status bxc_table_read(const struct bxc_face *face, struct bxc_size cell,
                               enum bxc_charset wanted, struct bxc_font *table,
                               struct bxc_error *error)
{
    *table = (struct bxc_font){.cell = cell, .charset = wanted, .glyphs = face->bytes};
    if (wanted != BXC_ASCII) {
        bool is_gbk = face->bytes.size == bxc_cell_bytes(cell) * bxc_charset_cell_count(BXC_GBK);

        table->charset = is_gbk ? BXC_GBK : BXC_GB2312;
    }
    if (face->bytes.size != bxc_cell_bytes(cell) * bxc_charset_cell_count(table->charset))
        return refuse(face, cell, wanted, error);
    if (spills(table))
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: its glyphs are wider than %u pixels",
                        face->id.path, cell.width_px);
    return BXC_OK;
}

/* Reads "12x16", or "1216", "816" or "78", in which no cell is wider than it is high. */
static bool read_cell(const char *digits, struct bxc_size *cell)
{
    enum { NARROWEST_PX = 4 };
    char *end;
    unsigned long width = strtoul(digits, &end, 10);
    unsigned long height = width % (width < 100 ? 10 : 100);

    if ((*end == 'x' || *end == 'X') && end[1] >= '0' && end[1] <= '9')
        height = strtoul(end + 1, nullptr, 10);
    else if ((width /= width < 100 ? 10 : 100) > height)
        return false;
    *cell = (struct bxc_size){(uint16_t)width, (uint16_t)height};
    return BXC_MIN(width, height) >= NARROWEST_PX && BXC_MAX(width, height) <= BXC_CELL_MAX_PX;
}

bool bxc_table_named_cell(const char *path, struct bxc_size *cell, bool *letters)
{
    static const char digits[] = "0123456789";
    struct bxc_size named;
    struct bxc_disk_info file;

    if (!bxc_path_has_extension(path, ".dzk"))
        return false;

    /* A feed needs a font's size but not its file, so the name is believed if that is absent. */
    bool absent = bxc_disk_examine(path, &file) != 0;
    for (const char *at = bxc_path_base(path); (at = strpbrk(at, digits)) != nullptr;
         at += strspn(at, digits)) {
        for (int charset = BXC_ASCII; charset <= BXC_GBK && read_cell(at, &named); charset++) {
            size_t size = bxc_cell_bytes(named) * bxc_charset_cell_count((enum bxc_charset)charset);

            if (absent || file.size_bytes == size) {
                *cell = named;
                *letters = charset == BXC_ASCII;
                return true;
            }
        }
    }
    return false;
}

bool bxc_table_ink(const struct bxc_font *table, uint16_t code, struct bxc_ink *ink)
{
    struct bxc_bytes glyph = bxc_font_glyph(table, code);
    struct bxc_size cell = table->cell;

    if (bxc_glyph_blank(glyph) || !bxc_ink_reset(ink, cell.width_px, cell.height_px))
        return false;
    for (int y = 0; y < cell.height_px; y++) {
        for (int x = 0; x < cell.width_px; x++)
            bxc_ink_row(ink, y)[x] = bxc_glyph_lit(glyph, cell, x, y);
    }
    ink->left = 0;
    ink->top = cell.height_px;
    bxc_ink_trim(ink);
    return true;
}
