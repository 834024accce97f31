#include "cli/window.h"

#include <string.h>

#include "base/console.h"
#include "base/unicode.h"

struct cli_window cli_window_of(FILE *stream)
{
    size_t columns, rows;

    bxc_terminal_size(fileno(stream), &columns, &rows);
    return (struct cli_window){columns > 0 ? columns : 80, rows > 1 ? rows : SIZE_MAX};
}

/* The character or the change of colour at the start of the text. */
static struct bxc_bytes first_unit(struct bxc_bytes text)
{
    const uint8_t *end = text.data[0] == '\033' ? memchr(text.data, 'm', text.size) : nullptr;
    size_t size = 0;
    uint32_t character;

    if (end != nullptr)
        size = (size_t)(end - text.data) + 1;
    else
        bxc_utf8_next(text, &size, &character);
    return bxc_bytes_slice(text, 0, size);
}

size_t cli_window_cut(struct cli_window window, struct bxc_buffer *text)
{
    struct bxc_bytes rest = bxc_buffer_bytes(text);
    size_t kept = 0;
    size_t width = 0;
    size_t line_count = 0;

    while (rest.size > 0 && line_count + 1 < window.rows) {
        struct bxc_bytes unit = first_unit(rest);
        bool is_color = unit.data[0] == '\033';

        rest = bxc_bytes_from(rest, unit.size);
        if (unit.data[0] == '\n') {
            line_count++;
            width = 0;
        } else if (!is_color) {
            width += bxc_display_width(unit);
        }
        if (is_color || width <= window.columns) {
            memmove(text->data + kept, unit.data, unit.size);
            kept += unit.size;
        }
    }
    bxc_buffer_truncate(text, kept);
    return line_count;
}

void cli_window_erase(FILE *stream, size_t line_count)
{
    if (line_count > 0)
        fprintf(stream, "\r\033[%zuA\033[J", line_count);
}
