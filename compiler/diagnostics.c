#include "compiler/diagnostics.h"

#include <stdio.h>
#include <string.h>

#include "base/message.h"
#include "base/unicode.h"

/* How much of a long line is shown: before, at and after the place. */
enum { SHOWN_BYTES = 90 };

const struct bxc_word bxc_warning_words[] = {
    {"text-overflow", BXC_WARN_TEXT_OVERFLOW},
    {"text-paged", BXC_WARN_TEXT_PAGED},
    {"too-tall", BXC_WARN_TOO_TALL},
    {"blank-glyph", BXC_WARN_BLANK_GLYPH},
    {"clipped-glyph", BXC_WARN_CLIPPED_GLYPH},
    {"expired", BXC_WARN_EXPIRED},
    {"never-plays", BXC_WARN_NEVER_PLAYS},
    {"overnight", BXC_WARN_OVERNIGHT},
    {"exclusive-overlap", BXC_WARN_EXCLUSIVE_OVERLAP},
    {"lookalike", BXC_WARN_LOOKALIKE},
    {"mixed-fonts", BXC_WARN_MIXED_FONTS},
    {"unknown-font", BXC_WARN_UNKNOWN_FONT},
    {"pixel-units", BXC_WARN_PIXEL_UNITS},
    {"model-limit", BXC_WARN_MODEL_LIMIT},
    {"live-count", BXC_WARN_LIVE_COUNT},
    {"live-id", BXC_WARN_LIVE_ID},
    {"live-overlap", BXC_WARN_LIVE_OVERLAP},
    {"empty", BXC_WARN_EMPTY},
    {"no-effect", BXC_WARN_NO_EFFECT},
    {"split-number", BXC_WARN_SPLIT_NUMBER},
    {"lit-background", BXC_WARN_LIT_BACKGROUND},
    {"lost-detail", BXC_WARN_LOST_DETAIL},
    {"animated", BXC_WARN_ANIMATED},
    {},
};

void bxc_diagnostics_clear(struct bxc_diagnostics *diagnostics)
{
    bxc_arena_clear(&diagnostics->arena);
    diagnostics->items = nullptr;
    diagnostics->count = diagnostics->error_count = diagnostics->warning_count = 0;
    diagnostics->failures = 0;
    diagnostics->truncated = false;
}

static bool skip_prefix(const char **text, const char *prefix)
{
    bool present = strncmp(*text, prefix, strlen(prefix)) == 0;

    *text += present ? strlen(prefix) : 0;
    return present;
}

enum bxc_status bxc_diagnostics_configure(struct bxc_diagnostics *diagnostics, const char *setting,
                                          struct bxc_error *error)
{
    bool on = !skip_prefix(&setting, "no-");
    bool about_errors = skip_prefix(&setting, "error=");
    int warning;

    if (!about_errors && strcmp(setting, "error") == 0) {
        diagnostics->all_fatal = on;
        return BXC_OK;
    }
    if (bxc_word_parse(bxc_warning_words, setting, &warning, error) != BXC_OK)
        return BXC_FAIL(error, BXC_BAD_USAGE, "unknown warning: %s", error->message);
    if (about_errors)
        diagnostics->fatal[warning] = on ? 1 : -1;
    if (on || !about_errors)
        diagnostics->silenced[warning] = !on;
    return BXC_OK;
}

static bool continues_character(uint8_t byte)
{
    return (byte & 0xC0) == 0x80;
}

size_t bxc_place_line(struct bxc_place place)
{
    size_t line = 1;

    for (size_t i = 0; i < place.offset; i++)
        line += place.file->text.data[i] == '\n';
    return line;
}

static size_t column_of(struct bxc_place place)
{
    const uint8_t *text = place.file->text.data;
    size_t column = 1;

    for (size_t i = place.offset; i > 0 && text[i - 1] != '\n'; i--)
        column += !continues_character(text[i - 1]);
    return column;
}

/* The end of the line from `start`, or of the character that reaches `limit` bytes. */
static size_t end_within(struct bxc_bytes text, size_t start, size_t limit)
{
    size_t end = start;

    while (end < text.size && text.data[end] != '\n' &&
           (end - start < limit || continues_character(text.data[end])))
        end++;
    return end;
}

static void copy_excerpt(struct bxc_arena *arena, struct bxc_place place,
                         struct bxc_diagnostic *item)
{
    struct bxc_bytes text = place.file->text;
    const char *chars = text.size > 0 ? (const char *)text.data : "";
    size_t start = place.offset;
    size_t mark_end = end_within(text, start, BXC_MIN(place.size, SHOWN_BYTES));
    size_t end = end_within(text, mark_end, SHOWN_BYTES);

    while (start > 0 && chars[start - 1] != '\n' &&
           (place.offset - start < SHOWN_BYTES || continues_character(text.data[start])))
        start--;
    item->before =
        bxc_arena_format(arena, "%s%.*s", start > 0 && chars[start - 1] != '\n' ? "..." : "",
                         (int)(place.offset - start), chars + start);
    item->marked =
        bxc_arena_text(arena, bxc_bytes_slice(text, place.offset, mark_end - place.offset));
    item->after = bxc_arena_format(arena, "%.*s%s", (int)(end - mark_end), chars + mark_end,
                                   end < text.size && chars[end] != '\n' ? "..." : "");
}

static bool is_known(const struct bxc_diagnostics *diagnostics, const struct bxc_diagnostic *item)
{
    for (size_t i = 0; i < diagnostics->count; i++) {
        const struct bxc_diagnostic *old = &diagnostics->items[i];

        if (old->offset == item->offset && old->warning == item->warning &&
            strcmp(old->path, item->path) == 0 &&
            (item->warning != nullptr || strcmp(old->message, item->message) == 0))
            return true;
    }
    return false;
}

/* Keeps a copy of the item, whose strings are still borrowed. False if there is no room. */
static bool keep(struct bxc_diagnostics *diagnostics, struct bxc_place place,
                 struct bxc_diagnostic item)
{
    struct bxc_arena *arena = &diagnostics->arena;
    size_t *kept = item.is_error ? &diagnostics->error_count : &diagnostics->warning_count;

    if (*kept >= (item.is_error ? BXC_MAX_ERRORS : BXC_MAX_WARNINGS))
        return false;

    struct bxc_diagnostic *items =
        bxc_arena_grow(arena, diagnostics->items, diagnostics->count, sizeof *items);
    item.path = bxc_arena_text(arena, bxc_bytes_of(item.path));
    item.message = bxc_arena_text(arena, bxc_bytes_of(item.message));
    if (diagnostics->subject != nullptr)
        item.subject = bxc_arena_text(arena, bxc_bytes_of(diagnostics->subject));
    item.line = bxc_place_line(place);
    item.column = column_of(place);
    copy_excerpt(arena, place, &item);
    if (items == nullptr || arena->failed)
        return false;
    diagnostics->items = items;
    items[diagnostics->count++] = item;
    ++*kept;
    return true;
}

BXC_VPRINTF(4)
static void add(struct bxc_diagnostics *diagnostics, struct bxc_diagnostic item,
                struct bxc_place place, const char *format, va_list args)
{
    char message[640];

    bxc_vmessage(message, sizeof message, format, args);
    item.path = place.file->path;
    item.offset = place.offset;
    item.message = message;
    diagnostics->failures += item.is_error;
    if (item.is_error && diagnostics->first_failure.status == BXC_OK)
        bxc_error_set(&diagnostics->first_failure, BXC_BAD_INPUT, "%s:%zu:%zu: %s", item.path,
                      bxc_place_line(place), column_of(place), message);
    if (!is_known(diagnostics, &item) && !keep(diagnostics, place, item))
        diagnostics->truncated = true;
}

bool bxc_error_at(struct bxc_diagnostics *diagnostics, struct bxc_place place, const char *format,
                  ...)
{
    va_list args;

    va_start(args, format);
    add(diagnostics, (struct bxc_diagnostic){.is_error = true}, place, format, args);
    va_end(args);
    return false;
}

void bxc_warn_at(struct bxc_diagnostics *diagnostics, enum bxc_warning warning,
                 struct bxc_place place, const char *format, ...)
{
    struct bxc_diagnostic item = {
        .is_error = diagnostics->fatal[warning] != 0 ? diagnostics->fatal[warning] > 0
                                                     : diagnostics->all_fatal,
        .warning = bxc_word_name(bxc_warning_words, (int)warning),
    };
    va_list args;

    if (diagnostics->silenced[warning])
        return;
    va_start(args, format);
    add(diagnostics, item, place, format, args);
    va_end(args);
}

static bool comes_after(const struct bxc_diagnostic *a, const struct bxc_diagnostic *b)
{
    int order = strcmp(a->path, b->path);

    return order != 0 ? order > 0 : a->offset > b->offset;
}

/* By insertion, which keeps the order of two at one place. There are few. */
void bxc_diagnostics_sort(struct bxc_diagnostics *diagnostics, size_t first)
{
    struct bxc_diagnostic *items = diagnostics->items;

    for (size_t i = first; i < diagnostics->count; i++) {
        struct bxc_diagnostic item = items[i];
        size_t at = i;

        for (; at > first && comes_after(&items[at - 1], &item); at--)
            items[at] = items[at - 1];
        items[at] = item;
    }
}

/* Appends part of a source line, with spaces for its tabs, and returns its width. */
static size_t put_excerpt(struct bxc_buffer *out, const char *text)
{
    size_t start = out->size;

    while (*text != '\0') {
        size_t length = strcspn(text, "\t");

        bxc_put_printable(out, (struct bxc_bytes){(const uint8_t *)text, length});
        text += length;
        if (skip_prefix(&text, "\t"))
            bxc_put_text(out, "    ");
    }
    return bxc_display_width(bxc_bytes_from(bxc_buffer_bytes(out), start));
}

void bxc_put_diagnostic(struct bxc_buffer *out, const struct bxc_diagnostic *item, bool color)
{
    const char *bold = color ? "\033[1m" : "";
    const char *plain = color ? "\033[0m" : "";
    const char *tint = item->is_error ? "\033[1;31m" : "\033[1;35m";

    tint = color ? tint : "";
    bxc_put_text(out, bold);
    bxc_put_printable(out, bxc_bytes_of(item->path));
    bxc_put_format(out, ":%zu:%zu: %s%s:%s ", item->line, item->column, tint,
                   item->is_error ? _("error") : _("warning"), plain);
    bxc_put_printable(out, bxc_bytes_of(item->message));
    if (item->warning != nullptr)
        bxc_put_format(out, " [-W%s%s]", item->is_error ? "error=" : "", item->warning);

    bxc_put_format(out, "\n%5zu | ", item->line);
    size_t indent = put_excerpt(out, item->before);
    size_t width = put_excerpt(out, item->marked);
    put_excerpt(out, item->after);
    bxc_put_format(out, "\n%*s | %*s%s^", snprintf(nullptr, 0, "%5zu", item->line), "", (int)indent,
                   "", tint);
    bxc_put_fill(out, '~', BXC_MAX(width, 1) - 1);
    bxc_put_format(out, "%s\n", plain);
    if (item->subject != nullptr) {
        bxc_put_text(out, _("      = for "));
        bxc_put_printable(out, bxc_bytes_of(item->subject));
        bxc_put_u8(out, '\n');
    }
}

void bxc_put_diagnostics(struct bxc_buffer *out, const struct bxc_diagnostics *diagnostics,
                         size_t first, bool color)
{
    for (size_t i = first; i < diagnostics->count; i++)
        bxc_put_diagnostic(out, &diagnostics->items[i], color);
}

void bxc_diagnostics_report(const struct bxc_diagnostics *diagnostics, struct bxc_report *parent)
{
    bxc_report_number(parent, "errors", (int64_t)diagnostics->error_count);
    bxc_report_number(parent, "warnings", (int64_t)diagnostics->warning_count);

    struct bxc_report *list = bxc_report_list(parent, "diagnostics");
    for (size_t i = 0; i < diagnostics->count; i++) {
        const struct bxc_diagnostic *item = &diagnostics->items[i];
        struct bxc_report *entry = bxc_report_group(list, nullptr);

        bxc_report_text(entry, "severity", bxc_bytes_of(item->is_error ? "error" : "warning"));
        bxc_report_text(entry, "path", bxc_bytes_of(item->path));
        bxc_report_number(entry, "line", (int64_t)item->line);
        bxc_report_number(entry, "column", (int64_t)item->column);
        bxc_report_text(entry, "message", bxc_bytes_of(item->message));
        if (item->warning != nullptr)
            bxc_report_text(entry, "warning", bxc_bytes_of(item->warning));
        if (item->subject != nullptr)
            bxc_report_text(entry, "subject", bxc_bytes_of(item->subject));
    }
}
