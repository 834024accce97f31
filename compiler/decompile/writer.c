#include "compiler/decompile/writer.h"

#include "base/message.h"
#include "base/unicode.h"
#include "compiler/schedule.h"

enum { INDENT = 2 };

BXC_VPRINTF(2)
static void write_line(struct bxc_writer *writer, const char *format, va_list args)
{
    bxc_put_fill(&writer->text, ' ', writer->depth * INDENT);
    bxc_put_vformat(&writer->text, format, args);
}

void bxc_write_line(struct bxc_writer *writer, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    write_line(writer, format, args);
    va_end(args);
    bxc_put_u8(&writer->text, '\n');
}

void bxc_write_open(struct bxc_writer *writer, const char *format, ...)
{
    struct bxc_bytes text = bxc_buffer_bytes(&writer->text);
    va_list args;

    if (text.size > 0 && !bxc_bytes_equal(bxc_bytes_from(text, text.size - 2), bxc_bytes_of("{\n")))
        bxc_put_u8(&writer->text, '\n');
    va_start(args, format);
    write_line(writer, format, args);
    va_end(args);
    bxc_put_text(&writer->text, " {\n");
    writer->depth++;
}

void bxc_write_close(struct bxc_writer *writer)
{
    writer->depth--;
    bxc_write_line(writer, "}");
}

static void add_warning(struct bxc_writer *writer, const char *message)
{
    struct bxc_decompiled *result = writer->result;
    struct bxc_arena *arena = writer->arena;
    const char **warnings =
        bxc_arena_grow(arena, result->warnings, result->warning_count, sizeof *warnings);

    if (writer->area_number > 0)
        message = bxc_arena_message(arena, "area %zu: %s", writer->area_number, message);
    if (writer->file != nullptr && message != nullptr)
        message = bxc_arena_format(arena, "%s: %s", writer->file->file.name.text, message);
    if (warnings == nullptr || message == nullptr)
        return;
    result->warnings = warnings;
    result->warnings[result->warning_count++] = message;
}

void bxc_write_loss(struct bxc_writer *writer, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    const char *message = bxc_arena_vformat(writer->arena, format, args);
    va_end(args);
    if (message == nullptr)
        return;
    bxc_put_fill(&writer->text, ' ', writer->depth * INDENT);
    bxc_put_text(&writer->text, "# warning: ");
    bxc_put_printable(&writer->text, bxc_bytes_of(message));
    bxc_put_u8(&writer->text, '\n');

    /* The comment is English, as the whole source is. The warning is in the user's language. */
    struct bxc_buffer warning = {};
    enum bxc_locale english = bxc_locale_override(writer->language);

    va_start(args, format);
    bxc_put_vmessage(&warning, format, args);
    va_end(args);
    add_warning(writer, (const char *)bxc_arena_keep(writer->arena, &warning).data);
    bxc_locale_override(english);
    if (writer->file != nullptr)
        writer->file->inexact = true;
}

void bxc_write_property(struct bxc_writer *writer, const struct bxc_property *property,
                        const void *object, const void *defaults)
{
    union {
        struct bxc_stated_program program;
        struct bxc_area area;
        struct bxc_config config;
    } trial = {};
    struct bxc_buffer value = {};
    struct bxc_buffer usual = {};
    struct bxc_error error;

    bxc_put_property(&value, property, object);
    if (defaults != nullptr)
        bxc_put_property(&usual, property, defaults);

    const char *text = bxc_buffer_text(&value);
    if (!bxc_bytes_equal(bxc_buffer_bytes(&value), bxc_buffer_bytes(&usual))) {
        if (bxc_property_parse(property, text, &trial, &error) == BXC_OK)
            bxc_write_line(writer, "%s %s", property->name, text);
        else
            bxc_write_loss(writer, "'%s %s' is left out: %s", property->name, text, error.message);
    }
    writer->text.failed |= value.failed || usual.failed;
    bxc_buffer_clear(&value);
    bxc_buffer_clear(&usual);
}

void bxc_write_attachment(struct bxc_writer *writer, const char *name, struct bxc_bytes bytes)
{
    struct bxc_decompiled *result = writer->result;
    struct bxc_output *attachments = bxc_arena_grow(writer->arena, result->attachments,
                                                    result->attachment_count, sizeof *attachments);

    if (attachments == nullptr)
        return;
    result->attachments = attachments;
    attachments[result->attachment_count++] =
        (struct bxc_output){name, bxc_arena_copy(writer->arena, bytes)};
}
