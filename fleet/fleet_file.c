#include "fleet/fleet_file.h"

#include <string.h>

#include "base/disk.h"
#include "base/encoding.h"
#include "base/path.h"
#include "fleet/fleet_rows.h"
#include "fleet/sheet/csv.h"
#include "fleet/sheet/workbook.h"

enum { HEADER_SEARCH_BYTES = 64 * 1024 };

static enum bxc_status fail_no_header(const struct bxc_fleet_file *file, const char *hint,
                                      struct bxc_error *error)
{
    return BXC_FAIL(error, BXC_BAD_INPUT, "%s:1: no header row with the %s%s", file->path,
                    file->needs_no_targets ? _("column 'name' (or 名称)")
                                           : _("columns 'name' and 'target' (or 名称 and IP地址)"),
                    hint);
}

/* Finds the separator with which a header appears. Excel's "sep=" line is then just a title. */
static bool find_separator(const struct bxc_buffer *text, const char *path, bool needs_target,
                           char *separator)
{
    const char *start = bxc_buffer_text(text);
    bool stated = text->size > 4 && strncmp(start, "sep=", 4) == 0;
    const char separators[] = {(char)(stated ? start[4] : ','), ',', ';', '\t'};
    bool found = false;

    for (size_t i = 0; i < BXC_COUNT(separators) && !found; i++) {
        struct bxc_arena arena = {};
        struct bxc_table trial = {&arena, .path = path};
        struct bxc_fleet_header header;
        struct bxc_error ignored;

        *separator = separators[i];
        bxc_csv_read(&trial, bxc_bytes_slice(bxc_buffer_bytes(text), 0, HEADER_SEARCH_BYTES),
                     *separator, &ignored);
        found = bxc_fleet_header_find(&trial, needs_target, &header);
        bxc_arena_clear(&arena);
    }
    return found;
}

static enum bxc_status choose_separator(const struct bxc_buffer *text,
                                        const struct bxc_fleet_file *file, char *separator,
                                        struct bxc_error *error)
{
    const char *start = bxc_buffer_text(text);
    const char *comma = strstr(start, "，");

    if (find_separator(text, file->path, true, separator) ||
        (file->needs_no_targets && find_separator(text, file->path, false, separator)))
        return BXC_OK;
    if (bxc_path_has_extension(file->path, ".xls")) /* as many web applications call their HTML */
        return fail_no_header(file, _("; open it and save it as .xlsx or CSV UTF-8"), error);
    if (comma != nullptr && comma - start < 256)
        return fail_no_header(file, _("; a full-width comma (，) does not separate cells"), error);

    return fail_no_header(file, _(", among at most 256"), error);
}

static enum bxc_status read_csv(struct bxc_table *table, struct bxc_bytes bytes,
                                const struct bxc_fleet_file *file, struct bxc_error *error)
{
    struct bxc_buffer text = {};
    char separator = ',';
    enum bxc_status status =
        bxc_encoding_decode_file(table->path, bytes, file->encoding, &text, error);

    if (status == BXC_OK)
        status = choose_separator(&text, file, &separator, error);
    if (status == BXC_OK)
        status = bxc_csv_read(table, bxc_buffer_bytes(&text), separator, error);
    bxc_buffer_clear(&text);
    return status;
}

enum bxc_status bxc_fleet_parse(struct bxc_fleet *fleet, struct bxc_bytes bytes,
                                const struct bxc_fleet_file *file, struct bxc_error *error)
{
    struct bxc_table table = {&fleet->arena, file->path, .warner = file->warner};
    struct bxc_fleet_header header;

    if (bxc_is_workbook(bytes))
        BXC_TRY(bxc_workbook_read(&table, bytes, error));
    else
        BXC_TRY(read_csv(&table, bytes, file, error));
    if (!bxc_fleet_header_find(&table, !file->needs_no_targets, &header))
        return fail_no_header(file, table.separator == 0 ? _(" on the first sheet") : "", error);
    return bxc_fleet_add_rows(fleet, &table, &header, file, error);
}

enum bxc_status bxc_fleet_read(struct bxc_fleet *fleet, const struct bxc_fleet_file *file,
                               struct bxc_error *error)
{
    struct bxc_buffer bytes = {};
    enum bxc_status status =
        bxc_disk_read(file->path, BXC_FLEET_MAX_BYTES, _("a fleet file"), &bytes, error);

    if (status == BXC_OK)
        status = bxc_fleet_parse(fleet, bxc_buffer_bytes(&bytes), file, error);
    bxc_buffer_clear(&bytes);
    return status;
}
