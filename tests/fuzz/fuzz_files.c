/* Any bytes as a card file: read, described and decompiled, as they are and with the length and the
 * CRC put right so that the search gets past the envelope. */
#include <stdlib.h>
#include <string.h>

#include "cli/render.h"
#include "compiler/decompile.h"
#include "formats/explain/describe.h"

static void require_printable(const char *text)
{
    if (strpbrk(text, "\033\r") != nullptr)
        abort();
}

static void examine(struct bxc_bytes bytes, struct bxc_codec *codec)
{
    struct bxc_arena arena = {};
    struct bxc_report *report = bxc_report_new(&arena);
    struct bxc_buffer text = {};
    struct bxc_envelope envelope;
    struct bxc_decompiled decompiled;
    struct bxc_error error;
    bool sound = bxc_file_describe(bytes, codec, report, &error) == BXC_OK;

    if (!sound && bxc_report_find(report, "error_offset_bytes") == nullptr)
        abort();
    cli_put_table(&text, report, 0);
    cli_put_json(&text, report, sound, "");
    require_printable(bxc_buffer_text(&text));
    if (bxc_file_open(bytes, &envelope, &error) == BXC_OK) {
        const struct bxc_file file = {envelope.name, bytes};

        if (bxc_decompile((struct bxc_files){&file, 1}, "sign", &arena, &decompiled, &error) ==
            BXC_OK)
            require_printable((const char *)decompiled.source.data);
        else if (sound && strstr(error.message, "limit") == nullptr)
            abort();
    }
    bxc_buffer_clear(&text);
    bxc_arena_clear(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct bxc_codec codec; /* kept open, or each run would load iconv's modules again */
    struct bxc_buffer sealed = {};

    bxc_codec_decode(&codec, BXC_GB2312, 0xB0A1);
    examine((struct bxc_bytes){data, size}, &codec);
    if (size >= BXC_FILE_HEADER_SIZE) {
        bxc_put_bytes(&sealed, (struct bxc_bytes){data, size});
        bxc_file_end(&sealed, 0);
        examine(bxc_buffer_bytes(&sealed), &codec);
    }
    bxc_buffer_clear(&sealed);
    return 0;
}
