#include "cli/decode/input.h"

#include <jansson.h>

#include "base/encoding.h"

/* Every frame has bytes below a tab in its header, and text has none. */
static bool looks_binary(struct bxc_bytes bytes)
{
    for (size_t i = 0; i < bytes.size; i++) {
        if (bytes.data[i] < '\t')
            return true;
    }
    return false;
}

/* Only labels can be outside ASCII, so a wrong guess at the encoding costs no bytes, and is better
 * than a refusal. */
static enum bxc_status decode_text(struct bxc_bytes bytes, const char *encoding,
                                   struct bxc_buffer *text, struct bxc_error *error)
{
    static const char *const guesses[] = {"GBK", "ISO-8859-1"};
    enum bxc_status status = bxc_encoding_decode(bytes, encoding, text, error);

    for (size_t i = 0; i < BXC_COUNT(guesses) && status == BXC_BAD_INPUT && !encoding; i++) {
        bxc_buffer_truncate(text, 0);
        status = bxc_encoding_decode(bytes, guesses[i], text, error);
    }
    return status;
}

/* A JSON report with a list of "frames", as the doctor's is, becomes just those lines: its other
 * members may look like hex too. Any other text stays as it is. */
static void keep_frames_of_report(struct bxc_buffer *text)
{
    json_t *report = bxc_buffer_text(text)[0] == '{'
                         ? json_loadb(bxc_buffer_text(text), text->size, JSON_ALLOW_NUL, nullptr)
                         : nullptr;
    json_t *frames = json_object_get(report, "frames");

    if (json_is_string(json_array_get(frames, 0)))
        bxc_buffer_truncate(text, 0);
    else
        frames = nullptr;
    for (size_t i = 0; i < json_array_size(frames); i++) {
        const char *line = json_string_value(json_array_get(frames, i));

        bxc_put_format(text, "%s\n", line != nullptr ? line : "");
    }
    json_decref(report);
}

enum bxc_status cli_capture_read(struct bxc_bytes bytes, enum cli_capture_format format,
                                 const char *encoding, struct bxc_dump *dump,
                                 struct bxc_error *error)
{
    size_t mark_size;
    bool maybe_raw = format == CLI_CAPTURE_AUTO && encoding == nullptr && looks_binary(bytes);

    if (format == CLI_CAPTURE_RAW ||
        (maybe_raw && bxc_encoding_marked(bytes, &mark_size) == nullptr))
        return bxc_dump_read_raw(dump, bytes, error);

    struct bxc_buffer text = {};
    enum bxc_status status = decode_text(bytes, encoding, &text, error);
    if (status == BXC_OK) {
        keep_frames_of_report(&text);
        status = bxc_dump_read_hex(dump, bxc_buffer_bytes(&text), error);
    }
    bxc_buffer_clear(&text);

    /* The address FFFE is also the mark of UTF-16. */
    if (maybe_raw && dump->size_bytes == 0) {
        bxc_dump_clear(dump);
        return bxc_dump_read_raw(dump, bytes, error);
    }
    return status;
}
