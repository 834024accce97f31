#include "base/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "base/disk.h"
#include "base/gbk.h"
#include "base/message.h"
#include "base/unicode.h"
#include "base/words.h"

#define LITERAL(text) {(const uint8_t *)(text), sizeof(text) - 1}

const char *bxc_encoding_marked(struct bxc_bytes start, size_t *mark_size)
{
    static const struct {
        struct bxc_bytes mark;
        const char *encoding;
    } marks[] = {
        {LITERAL("\xEF\xBB\xBF"), "UTF-8"},    {LITERAL("\xFF\xFE\0\0"), "UTF-32LE"},
        {LITERAL("\0\0\xFE\xFF"), "UTF-32BE"}, {LITERAL("\xFF\xFE"), "UTF-16LE"},
        {LITERAL("\xFE\xFF"), "UTF-16BE"},
    };

    for (size_t i = 0; i < BXC_COUNT(marks); i++) {
        *mark_size = marks[i].mark.size;
        if (bxc_bytes_start_with(start, marks[i].mark))
            return marks[i].encoding;
    }
    *mark_size = 0;

    /* In UTF-16 each ASCII character has a NUL, always on the same side. */
    size_t nuls[2] = {0, 0};
    size_t size = BXC_MIN(start.size, 512);
    for (size_t i = 0; i < size; i++)
        nuls[i % 2] += start.data[i] == 0;
    if (nuls[1] > 4 * nuls[0] && nuls[1] > size / 8)
        return "UTF-16LE";
    return nuls[0] > 4 * nuls[1] && nuls[0] > size / 8 ? "UTF-16BE" : nullptr;
}

static size_t line_at(struct bxc_bytes text, size_t offset)
{
    size_t line = 1;

    for (size_t i = 0; i < offset; i++)
        line += text.data[i] == '\r' || (text.data[i] == '\n' && (!i || text.data[i - 1] != '\r'));
    return line;
}

/* What the bytes look like when read as UTF-8. */
struct survey {
    size_t bad_bytes;
    size_t first_bad;
    size_t cjk_count;
    bool certain;    /* holds a character whose bytes are no GB2312 hanzi */
    size_t odd_size; /* not 0 if a character, at odd_offset, is likelier to be a hanzi */
    size_t odd_offset;
};

static bool is_letter(uint32_t c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

/* Nearly a thousand common hanzi are, in GBK, also a valid two-byte UTF-8 character. This says
 * whether that character is one that somebody would have typed there. */
static bool is_natural(struct bxc_bytes raw, size_t offset, uint32_t c)
{
    uint8_t before = offset > 0 ? raw.data[offset - 1] : 0;
    uint8_t after = offset + 2 < raw.size ? raw.data[offset + 2] : 0;

    if (c == 0xA5 || c == 0xB7) /* 1楼 and 5路 */
        return before < '0' || before > '9' || (after >= '0' && after <= '9');
    if (c <= 0xFF || c == 0x3A9 || c == 0x3BC) /* Latin-1, Ω and μ */
        return true;
    if (c <= 0x36F)
        return is_letter(before) || is_letter(after);

    bool alphabet = (c >= 0x391 && c <= 0x3C9) || (c >= 0x410 && c <= 0x44F) ||
                    (c >= 0x5D0 && c <= 0x5EA) || (c >= 0x621 && c <= 0x669);
    return alphabet && (before >= 0x80 || after >= 0x80);
}

static struct survey survey_utf8(struct bxc_bytes raw)
{
    struct survey survey = {};

    for (size_t offset = 0; offset < raw.size;) {
        size_t start = offset;
        uint32_t c;

        if (!bxc_utf8_next(raw, &offset, &c)) {
            survey.first_bad = survey.bad_bytes++ == 0 ? start : survey.first_bad;
        } else if (c >= 0x800 || (c >= 0x80 && raw.data[start + 1] < 0xA1)) {
            survey.certain = true;
            survey.cjk_count += (c >= 0x3000 && c <= 0x9FFF) || (c >= 0xFF00 && c <= 0xFFEF);
        } else if (c >= 0x80 && survey.odd_size == 0 && !is_natural(raw, start, c)) {
            survey.odd_offset = start;
            survey.odd_size = 2;
        }
    }
    return survey;
}

/* Appends as much as converts. Returns 0, EINVAL for an unknown encoding or EILSEQ. */
static int recode(struct bxc_bytes raw, const char *from, const char *to, struct bxc_buffer *out)
{
    iconv_t converter = iconv_open(to, from);
    char *in = (char *)raw.data;
    int failure = 0;

    if ((intptr_t)converter == -1)
        return EINVAL;
    for (bool flushed = false; !flushed && failure == 0;) {
        uint8_t chunk[16 * 1024];
        char *end = (char *)chunk;
        size_t room = sizeof chunk;

        /* Some converters hold a letter back in case an accent follows, until they are flushed. */
        flushed = raw.size == 0;
        if (iconv(converter, flushed ? nullptr : &in, &raw.size, &end, &room) == (size_t)-1 &&
            errno != E2BIG)
            failure = EILSEQ;
        bxc_put_bytes(out, (struct bxc_bytes){chunk, sizeof chunk - room});
    }
    iconv_close(converter);
    return failure;
}

static int convert(struct bxc_bytes raw, const char *encoding, struct bxc_buffer *out)
{
    return recode(raw, encoding, "UTF-8", out);
}

/* Shows `size` bytes from the offset in both readings. */
static enum bxc_status fail_ambiguous(struct bxc_bytes raw, size_t offset, size_t size,
                                      const char *other, struct bxc_error *error)
{
    struct bxc_buffer as_gbk = {};
    struct bxc_buffer as_other = {};

    convert(bxc_bytes_slice(raw, offset, size), "gb18030", &as_gbk);
    convert(bxc_bytes_slice(raw, offset, size), other, &as_other);
    bxc_error_set(error, BXC_BAD_INPUT,
                  "line %zu: the encoding is ambiguous: '%s' in gbk is '%s' in %s; choose with "
                  "--encoding gbk or --encoding %s, or save the text as UTF-8",
                  line_at(raw, offset), bxc_buffer_text(&as_gbk), bxc_buffer_text(&as_other), other,
                  other);
    bxc_buffer_clear(&as_gbk);
    bxc_buffer_clear(&as_other);
    return BXC_BAD_INPUT;
}

/* Shows the first word that is not plain ASCII. No encoding in question has a byte below '0' as the
 * second of a character. */
static enum bxc_status fail_doubtful(struct bxc_bytes raw, const char *rival,
                                     struct bxc_error *error)
{
    enum { MOST_BYTES = 24 };
    size_t first = 0;

    while (first < raw.size && raw.data[first] < 0x80)
        first++;

    size_t start = first;
    size_t end = first;
    while (start > 0 && first - start < MOST_BYTES && is_letter(raw.data[start - 1]))
        start--;
    while (end < raw.size && end - first < MOST_BYTES && raw.data[end] >= '0')
        end++;
    return fail_ambiguous(raw, start, end - start, rival, error);
}

/* Chooses between UTF-8 and GBK for bytes that carry no mark. */
static enum bxc_status guess(struct bxc_bytes raw, const char **encoding, struct bxc_error *error)
{
    struct survey survey = survey_utf8(raw);

    *encoding = survey.bad_bytes == 0 ? "UTF-8" : "GBK";
    if (survey.bad_bytes == 0 && !survey.certain && survey.odd_size > 0)
        return fail_ambiguous(raw, survey.odd_offset, survey.odd_size, "utf-8", error);
    if (survey.bad_bytes == 0)
        return BXC_OK;
    if (survey.cjk_count >= 3 && survey.cjk_count > survey.bad_bytes / 2)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "line %zu: byte %02X is not UTF-8, though other text here is; mend it, or "
                        "name the encoding with --encoding",
                        line_at(raw, survey.first_bad), raw.data[survey.first_bad]);

    const char *rival = bxc_gbk_rival(raw);
    return rival != nullptr ? fail_doubtful(raw, rival, error) : BXC_OK;
}

/* Turns CR LF and CR into LF, from `start` on. Notepad's Ctrl-Z at the end goes too. */
static void unify_line_ends(struct bxc_buffer *text, size_t start)
{
    size_t kept = start;

    for (size_t i = start; i < text->size; i++) {
        uint8_t byte = text->data[i];

        if (byte == '\r' && text->data[i + 1] == '\n')
            continue;
        if (byte != 0x1A || i + 1 < text->size)
            text->data[kept++] = byte == '\r' ? '\n' : byte;
    }
    bxc_buffer_truncate(text, kept);
}

/* Copies UTF-8 up to its first bad byte. Returns 0 or EILSEQ. */
static int copy_utf8(struct bxc_bytes raw, struct bxc_buffer *out)
{
    struct survey survey = survey_utf8(raw);

    bxc_put_bytes(out, bxc_bytes_slice(raw, 0, survey.bad_bytes > 0 ? survey.first_bad : raw.size));
    return survey.bad_bytes > 0 ? EILSEQ : 0;
}

enum bxc_status bxc_encoding_fail_absent(const char *encoding, struct bxc_error *error)
{
    return BXC_FAIL(error, BXC_SYSTEM_FAILED,
                    "this system's iconv has no %s, which Chinese needs; install the C library's "
                    "gconv modules (part of libc6 on Debian; glibc-gconv-extra on Fedora)",
                    encoding);
}

static const char *first_line_end(const char *text)
{
    text += strcspn(text, "\r\n");
    if (text[0] != '\r')
        return "\n";
    return text[1] == '\n' ? "\r\n" : "\r";
}

enum bxc_status bxc_encoding_decode_form(struct bxc_bytes raw, const char *encoding,
                                         struct bxc_buffer *out, struct bxc_text_form *form,
                                         struct bxc_error *error)
{
    size_t mark_size;
    size_t start = out->size;
    const char *marked = bxc_encoding_marked(raw, &mark_size);
    const char *chosen = mark_size > 0 || encoding == nullptr ? marked : encoding;
    bool guessed = chosen == nullptr;

    raw = bxc_bytes_from(raw, mark_size);
    if (guessed && raw.size > 0 && memchr(raw.data, 0, raw.size) != nullptr)
        chosen = "UTF-8"; /* any will do: the NUL is the fault to report */
    else if (guessed)
        BXC_TRY(guess(raw, &chosen, error));

    int failure = strcmp(chosen, "UTF-8") == 0 ? copy_utf8(raw, out) : convert(raw, chosen, out);

    /* GBK goes first, since Windows has a euro sign in it that GB18030 lacks. */
    if (failure == EILSEQ && bxc_same_word(chosen, "GBK") && bxc_gbk_is_extended(raw)) {
        bxc_buffer_truncate(out, start);
        chosen = "GB18030";
        failure = convert(raw, chosen, out);
    }
    BXC_TRY(bxc_buffer_check(out, error));
    if (failure == EINVAL && bxc_same_word(chosen, "GBK"))
        return bxc_encoding_fail_absent("GBK", error);
    if (failure == EINVAL)
        return BXC_FAIL(error, BXC_BAD_USAGE, "unknown encoding '%.60s'; try utf-8, utf-16 or gbk",
                        chosen);

    struct bxc_bytes text = bxc_bytes_from(bxc_buffer_bytes(out), start);
    size_t length = text.size > 0 ? strnlen((const char *)text.data, text.size) : 0;
    char valid[80];

    bxc_message(valid, sizeof valid, "valid %s", guessed ? "" : chosen);
    if (length < text.size)
        return BXC_FAIL(error, BXC_BAD_INPUT, "line %zu: a NUL byte: this is not text",
                        line_at(text, length));
    if (failure != 0)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "line %zu: the text is not %s; save it as UTF-8, or name its encoding "
                        "with --encoding",
                        line_at(text, length), guessed ? _("UTF-8 or GBK") : valid);
    *form =
        (struct bxc_text_form){chosen, mark_size > 0, first_line_end(bxc_buffer_text(out) + start)};
    unify_line_ends(out, start);
    return BXC_OK;
}

enum bxc_status bxc_encoding_decode(struct bxc_bytes raw, const char *encoding,
                                    struct bxc_buffer *out, struct bxc_error *error)
{
    struct bxc_text_form form;

    return bxc_encoding_decode_form(raw, encoding, out, &form, error);
}

bool bxc_encoding_encode(struct bxc_bytes text, struct bxc_text_form form, const char *encoding,
                         struct bxc_buffer *out)
{
    struct bxc_buffer lines = {};
    struct bxc_buffer again = {};
    struct bxc_error unreadable;

    bxc_put_text(&lines, form.marked ? "\xEF\xBB\xBF" : "");
    for (size_t i = 0; i < text.size; i++)
        bxc_put_bytes(&lines, text.data[i] == '\n' ? bxc_bytes_of(form.line_end)
                                                   : bxc_bytes_slice(text, i, 1));
    bxc_buffer_truncate(out, 0);

    bool faithful =
        recode(bxc_buffer_bytes(&lines), "UTF-8", form.encoding, out) == 0 &&
        bxc_encoding_decode(bxc_buffer_bytes(out), encoding, &again, &unreadable) == BXC_OK &&
        bxc_bytes_equal(bxc_buffer_bytes(&again), text);
    bxc_buffer_clear(&lines);
    bxc_buffer_clear(&again);
    return faithful;
}

enum bxc_status bxc_encoding_decode_file(const char *path, struct bxc_bytes raw,
                                         const char *encoding, struct bxc_buffer *out,
                                         struct bxc_error *error)
{
    enum bxc_status status = bxc_encoding_decode(raw, encoding, out, error);

    if (status == BXC_OK)
        return BXC_OK;

    /* "line 3: cause", in whichever language, becomes "path:3: cause". */
    size_t line = strtoul(error->message + strcspn(error->message, "0123456789"), nullptr, 10);
    char place[48];
    size_t length = bxc_message(place, sizeof place, "line %zu: ", line);

    if (strncmp(error->message, place, length) == 0)
        bxc_error_set(error, status, "%s:%zu: %s", path, line, error->message + length);
    return status;
}

enum bxc_status bxc_encoding_read(const char *path, size_t limit_bytes, const char *what,
                                  const char *encoding, struct bxc_buffer *out,
                                  struct bxc_error *error)
{
    struct bxc_buffer raw = {};
    enum bxc_status status = bxc_disk_read(path, limit_bytes, what, &raw, error);

    if (status == BXC_OK)
        status = bxc_encoding_decode_file(path, bxc_buffer_bytes(&raw), encoding, out, error);
    bxc_buffer_clear(&raw);
    return status;
}
