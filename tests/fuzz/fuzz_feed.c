/* A live feed, from its bytes to the area that each value gives. No value may add an escape. */
#include <stdlib.h>

#include "base/lines.h"
#include "compiler/compile.h"
#include "fleet/feed_line.h"
#include "formats/text.h"

static const char source_text[] = "sign { model BX-5K1Q-YY; size 128x32 }\n"
                                  "live w { text \"\\C2重${a:6}|${a}\"; speak \"${a}\" }";

static struct bxc_source *source;
static struct bxc_compiled compiled;
static struct bxc_live_render render;

static void show(void *context, const struct bxc_assignment *assignment)
{
    struct bxc_variable variable = {"a", (const char *)assignment->value.data};
    struct bxc_text_item item;
    size_t escapes = 0;

    if (bxc_live_render(compiled.live, &(struct bxc_variables){&variable, 1, nullptr}, &render,
                        context) != BXC_OK)
        abort();
    for (struct bxc_bytes text = render.area.text; bxc_text_next(&text, &item);)
        escapes += item.kind != BXC_TEXT_CHARACTER;
    if (escapes != 1)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bxc_line_reader reader = {};
    struct bxc_diagnostics diagnostics = {};
    struct bxc_bytes input = {data, size};
    struct bxc_error error;

    if (source == nullptr &&
        (bxc_source_parse(nullptr, bxc_bytes_of(source_text), nullptr, &diagnostics, &source,
                          &error) != BXC_OK ||
         bxc_compile(source, &(struct bxc_compile_options){.build = BXC_BUILD_LIVE}, &diagnostics,
                     &compiled, &error) != BXC_OK))
        abort();
    for (bool ended = false; !ended;) {
        ended = input.size == 0;

        enum bxc_got got = ended ? bxc_line_reader_end(&reader, &error)
                                 : bxc_line_reader_next(&reader, &input, &error);
        if (got == BXC_GOT_LINE && reader.text.size > 0)
            bxc_feed_line_parse((char *)reader.text.data, show, &error, &error);
    }
    bxc_line_reader_clear(&reader);
    bxc_diagnostics_clear(&diagnostics);
    return 0;
}
