#include "video/script.h"

#include <string.h>

#include "base/unicode.h"

void bxc_video_script_clear(struct bxc_video_script *script)
{
    bxc_buffer_clear(&script->line);
}

enum bxc_status bxc_video_script_blame(const struct bxc_video_script *script,
                                       struct bxc_error *error)
{
    if (error->status == BXC_BAD_USAGE)
        error->status = BXC_BAD_INPUT;
    return bxc_error_prefix(error, "%s:%zu", script->path, script->line_number);
}

/* Copies the next line up to any comment, with a NUL for each space. */
static void copy_line(struct bxc_video_script *script)
{
    bool in_comment = false;
    size_t offset = 0;

    bxc_buffer_truncate(&script->line, 0);
    while (offset < script->rest.size) {
        uint32_t c;

        bxc_utf8_next(script->rest, &offset, &c);
        if (c == '\n')
            break;
        if (c > 0x7F && bxc_ascii_twin(c) != 0)
            c = (uint8_t)bxc_ascii_twin(c);
        in_comment |= c == '#';
        if (!in_comment)
            bxc_put_utf8(&script->line, c == ' ' || c == '\t' ? 0 : c);
    }
    script->rest = bxc_bytes_from(script->rest, offset);
    script->line_number++;
}

enum bxc_status bxc_video_script_next(struct bxc_video_script *script, struct bxc_error *error)
{
    for (script->count = 0; script->count == 0 && script->rest.size > 0;) {
        copy_line(script);
        BXC_TRY(bxc_buffer_check(&script->line, error));

        const char *text = bxc_buffer_text(&script->line);
        for (size_t at = 0; at < script->line.size; at += strlen(text + at) + 1) {
            if (text[at] == '\0')
                continue;
            if (script->count == BXC_VIDEO_MAX_WORDS)
                return BXC_FAIL(error, BXC_BAD_INPUT, "%s:%zu: a line has at most %d words",
                                script->path, script->line_number, BXC_VIDEO_MAX_WORDS);
            script->words[script->count++] = text + at;
        }
    }
    return BXC_OK;
}
