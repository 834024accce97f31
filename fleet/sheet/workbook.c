/* The parts of a workbook find each other through lists of relationships: the package's list names
 * the book, and the book's names its sheets, strings and styles. */
#include "fleet/sheet/workbook.h"

#include <stdlib.h>
#include <string.h>

#include "base/map.h"
#include "base/path.h"
#include "fleet/sheet/number_format.h"
#include "fleet/sheet/worksheet.h"

enum { MOST_STYLES = 65536 }; /* as in Excel */

static const char zip_mark[] = "PK\3\4";
static const char compound_mark[] = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";
static const char *const advice = N_("use Save As, and choose Excel Workbook (.xlsx) or CSV UTF-8");

struct book {
    struct bxc_package package;
    struct bxc_arena arena;
    const char *part;     /* the book's own */
    const char *sheet_id; /* of the relationship to the sheet */
    const char *styles_part;
    struct bxc_map codes; /* of the book's own number formats, by id */
    struct bxc_worksheet sheet;
};

bool bxc_is_workbook(struct bxc_bytes bytes)
{
    return bxc_bytes_start_with(bytes, bxc_bytes_of(zip_mark)) ||
           bxc_bytes_start_with(bytes, bxc_bytes_of(compound_mark));
}

static bool opens(const struct bxc_element *element, const char *parent, const char *name)
{
    return !element->closes && bxc_element_is(element, parent, name);
}

static char *keep_attribute(struct book *book, const struct bxc_element *element, const char *name)
{
    return bxc_arena_text(&book->arena, bxc_bytes_of(bxc_element_attribute(element, name)));
}

static enum bxc_status check_memory(const struct book *book, struct bxc_error *error)
{
    return book->arena.failed ? BXC_NO_MEMORY(error) : BXC_OK;
}

/* A target is a path from the package's root if it begins with a slash, and else from the book. */
static const char *target_of(struct book *book, const struct bxc_element *element)
{
    const char *target = keep_attribute(book, element, "Target");

    if (target == nullptr || target[0] == '/' || book->part == nullptr)
        return target != nullptr ? target + (target[0] == '/') : nullptr;
    return bxc_path_sibling(&book->arena, book->part, target);
}

static enum bxc_status visit_relationships(void *context, const struct bxc_element *element,
                                           struct bxc_error *error)
{
    struct book *book = context;
    const char *type = bxc_path_base(bxc_element_attribute(element, "Type"));
    const char **part = nullptr;

    if (!opens(element, "Relationships", "Relationship"))
        return BXC_OK;
    if (book->sheet_id == nullptr)
        part = strcmp(type, "officeDocument") == 0 ? &book->part : nullptr;
    else if (strcmp(bxc_element_attribute(element, "Id"), book->sheet_id) == 0)
        part = &book->sheet.part;
    else if (strcmp(type, "sharedStrings") == 0)
        part = &book->sheet.strings_part;
    else if (strcmp(type, "styles") == 0)
        part = &book->styles_part;
    if (part != nullptr && *part == nullptr)
        *part = target_of(book, element);
    return check_memory(book, error);
}

static enum bxc_status visit_book(void *context, const struct bxc_element *element,
                                  struct bxc_error *error)
{
    struct book *book = context;
    const char *state = bxc_element_attribute(element, "state");

    if (opens(element, "workbook", "workbookPr"))
        book->sheet.days_from_1904 = bxc_element_flag(element, "date1904");
    if (opens(element, "sheets", "sheet") && book->sheet_id == nullptr &&
        (state[0] == '\0' || strcmp(state, "visible") == 0))
        book->sheet_id = keep_attribute(book, element, "id");
    return check_memory(book, error);
}

static enum bxc_status visit_styles(void *context, const struct bxc_element *element,
                                    struct bxc_error *error)
{
    struct book *book = context;
    struct bxc_worksheet *sheet = &book->sheet;

    if (book->codes.count > MOST_STYLES || sheet->format_count > MOST_STYLES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "too many styles: the limit is %d", MOST_STYLES);
    if (opens(element, "numFmts", "numFmt")) {
        const char *id = keep_attribute(book, element, "numFmtId");
        char *code = keep_attribute(book, element, "formatCode");

        if (id == nullptr || code == nullptr || !bxc_map_put(&book->codes, bxc_bytes_of(id), code))
            return BXC_NO_MEMORY(error);
    } else if (opens(element, "cellXfs", "xf")) {
        const char *id = bxc_element_attribute(element, "numFmtId");
        const char *code = bxc_map_get(&book->codes, bxc_bytes_of(id));

        sheet->formats = bxc_arena_grow(&book->arena, sheet->formats, sheet->format_count,
                                        sizeof *sheet->formats);
        if (sheet->formats == nullptr)
            return BXC_NO_MEMORY(error);
        sheet->formats[sheet->format_count++] =
            code != nullptr ? code : bxc_number_format_builtin(strtoul(id, nullptr, 10));
    }
    return BXC_OK;
}

static enum bxc_status find_sheet(struct book *book, struct bxc_error *error)
{
    static const char root[] = "_rels/.rels";
    struct bxc_package *package = &book->package;

    if (bxc_package_has(package, root))
        BXC_TRY(bxc_package_read(package, root, visit_relationships, book, error));
    if (book->part != nullptr && bxc_path_has_extension(book->part, ".xml"))
        BXC_TRY(bxc_package_read(package, book->part, visit_book, book, error));
    if (book->part == nullptr || book->sheet_id == nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT, "not an .xlsx workbook with a sheet to read; %s",
                        _(advice));

    const char *name = bxc_path_base(book->part);
    const char *list = bxc_arena_format(&book->arena, "%.*s_rels/%s.rels", (int)(name - book->part),
                                        book->part, name);
    if (list == nullptr)
        return BXC_NO_MEMORY(error);
    BXC_TRY(bxc_package_read(package, list, visit_relationships, book, error));
    if (book->sheet.part == nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "the workbook is damaged: its first sheet is missing");
    if (book->styles_part != nullptr)
        BXC_TRY(bxc_package_read(package, book->styles_part, visit_styles, book, error));
    return BXC_OK;
}

enum bxc_status bxc_workbook_read(struct bxc_table *table, struct bxc_bytes bytes,
                                  struct bxc_error *error)
{
    struct book book = {};
    size_t row = 0;

    if (bxc_bytes_start_with(bytes, bxc_bytes_of(compound_mark)))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "%s: an .xls or .et workbook, or one with a password, cannot be read; %s",
                        table->path, _(advice));

    enum bxc_status status = bxc_package_open(&book.package, bytes, error);
    if (status == BXC_OK)
        status = find_sheet(&book, error);
    if (status == BXC_OK)
        status = bxc_worksheet_read(table, &book.package, &book.sheet, &row, error);
    bxc_map_clear(&book.codes);
    bxc_arena_clear(&book.arena);
    if (status == BXC_OK)
        return BXC_OK;
    return row > 0 ? bxc_error_prefix(error, "%s:%zu", table->path, row)
                   : bxc_error_prefix(error, "%s", table->path);
}
