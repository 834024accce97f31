#include "tests/support/recode.h"

#include <iconv.h>

#define EACH_LINE_END(encoding, marked) \
    {encoding, marked, "\n"}, {encoding, marked, "\r\n"}, {encoding, marked, "\r"}

const struct saved_form saved_forms[] = {
    EACH_LINE_END("UTF-8", false),   EACH_LINE_END("UTF-8", true),
    EACH_LINE_END("UTF-16LE", true), EACH_LINE_END("UTF-16LE", false),
    EACH_LINE_END("UTF-16BE", true), EACH_LINE_END("UTF-16BE", false),
    EACH_LINE_END("GBK", false),     {},
};

struct bxc_bytes saved_as(const char *utf8, const struct saved_form *form)
{
    struct bxc_buffer text = {};

    bxc_put_text(&text, form->marked ? "\xEF\xBB\xBF" : "");
    for (; *utf8 != '\0'; utf8++) {
        if (*utf8 == '\n')
            bxc_put_text(&text, form->line_end);
        else
            bxc_put_u8(&text, *utf8);
    }

    struct bxc_bytes input = keep(&text);
    size_t room = 2 * input.size;
    char *start = bxc_arena_alloc(test_arena(), room + 1, 1);
    char *in = (char *)input.data;
    char *out = start;
    iconv_t converter = iconv_open(form->encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &input.size, &out, &room), 0);
    iconv_close(converter);
    return (struct bxc_bytes){(const uint8_t *)start, out - start};
}
