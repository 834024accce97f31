#include "formats/explain/dump_line.h"

#include <string.h>

#include "base/unicode.h"

enum {
    SURE_RUN_BYTES = 4,   /* fewer, among other words, are more likely a count or a port */
    SURE_WORD_DIGITS = 9, /* more than any such number has */
    LABEL_MAX_BYTES = 200,
};

/* Letters and digits, with the hex digits among them if that is all that they stand for. */
struct word {
    size_t start, end;
    struct bxc_bytes digits;
};

/* Hex words with nothing between them but separators. */
struct run {
    size_t start, end;
    size_t words, bytes;
};

static int at(struct bxc_bytes text, size_t offset)
{
    return offset < text.size ? text.data[offset] : '\0';
}

static bool is_among(int c, const char *set)
{
    return c != '\0' && strchr(set, c) != nullptr;
}

static int lower(int c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static bool is_letter(int c)
{
    return lower(c) >= 'a' && lower(c) <= 'z';
}

static int hex_value(int c)
{
    if (is_digit(c))
        return c - '0';
    return lower(c) >= 'a' && lower(c) <= 'f' ? lower(c) - 'a' + 10 : -1;
}

size_t bxc_hex_span(struct bxc_bytes text, size_t offset)
{
    size_t count = 0;

    while (hex_value(at(text, offset + count)) >= 0)
        count++;
    return count;
}

void bxc_put_unhexed(struct bxc_buffer *out, struct bxc_bytes digits)
{
    int value = 0;

    for (size_t i = 0; i < digits.size; i++) {
        value = value * 16 + hex_value(digits.data[i]);
        if ((digits.size - i) % 2 == 1) {
            bxc_put_u8(out, (uint8_t)value);
            value = 0;
        }
    }
}

/* The length of `pattern` if the text has it at `offset`, in any case, else 0. 9 is any digit. */
static size_t match(struct bxc_bytes text, size_t offset, const char *pattern)
{
    size_t i = 0;

    for (; pattern[i] != '\0'; i++) {
        int c = at(text, offset + i);

        if (pattern[i] == '9' ? !is_digit(c) : lower(c) != (uint8_t)pattern[i])
            return 0;
    }
    return i;
}

/* The length of a date, a time or a Java cast at `offset`. Bytes joined by colons can look like a
 * time, but go on for longer. */
static size_t noise_span(struct bxc_bytes line, size_t offset)
{
    static const char *const patterns[] = {
        "9999-99-99t", "9999-99-99", "99:99:99:999", "99:99:99,999", "99:99:99", "9:99:99", "byte",
    };
    bool joined = at(line, offset - 1) == ':' && bxc_hex_span(line, offset - 3) == 2;

    /* Each pattern has a colon or a dash early on, or begins with a letter. */
    if (is_digit(line.data[offset]) && at(line, offset + 1) != ':' && at(line, offset + 2) != ':' &&
        at(line, offset + 4) != '-')
        return 0;
    for (size_t i = 0; !joined && i < BXC_COUNT(patterns); i++) {
        size_t span = match(line, offset, patterns[i]);

        if (span > 0)
            return at(line, offset + span) == ':' && bxc_hex_span(line, offset + span + 1) ? 0
                                                                                           : span;
    }
    return 0;
}

/* "a5", "A5A5", "0xA5", "\xa5", "A5H", and the "0" that Arduino prints; no part of "192.0.2.1". */
static struct bxc_bytes digits_of(struct bxc_bytes line, size_t start, size_t end)
{
    if (is_among(at(line, start - 1), "./=#_") || is_among(at(line, end), "/=_") ||
        (at(line, end) == '.' && is_digit(at(line, end + 1))))
        return (struct bxc_bytes){};
    if (match(line, start, "b'") > 0 || match(line, start, "b\"") > 0)
        return (struct bxc_bytes){}; /* opens Python's bytes */
    if (match(line, start, "0x") > 0)
        start += 2;
    else if (match(line, start - 1, "\\x") > 0)
        start++;
    else if (end - start == 3 && lower(at(line, end - 1)) == 'h')
        end--;

    size_t count = bxc_hex_span(line, start);
    bool whole = start + count == end && (count == 1 || count % 2 == 0);
    return bxc_bytes_slice(line, start, whole ? count : 0);
}

/* Moves on to the word after this one. */
static bool next_word(struct bxc_bytes line, struct word *word)
{
    size_t offset = word->end;

    while (offset < line.size) {
        bool begins = is_digit(line.data[offset]) || is_letter(line.data[offset]);
        size_t noise = begins ? noise_span(line, offset) : 1;

        if (noise == 0)
            break;
        offset += noise;
    }
    word->start = offset;
    while (is_digit(at(line, offset)) || is_letter(at(line, offset)))
        offset++;
    word->end = offset;
    word->digits = digits_of(line, word->start, word->end);
    return word->end > word->start;
}

/* "a5-a5" and "[a5][a5]" are runs, but in "31: a5" and "[31] a5" a label ends. */
static bool separates_bytes(struct bxc_bytes gap)
{
    bool spaced = false;
    bool closing = false;

    for (size_t i = 0; i < gap.size; i++) {
        size_t cast = match(gap, i, "(byte)");

        if (cast > 0)
            i += cast - 1;
        else if (is_among(gap.data[i], " \t"))
            spaced = true;
        else if (is_among(gap.data[i], ":[]<>"))
            closing = true;
        else if (!is_among(gap.data[i], ",-\\$%\"'"))
            return false;
    }
    return !(spaced && closing);
}

static bool has_word(struct bxc_bytes label, const char *word)
{
    for (size_t i = 0; i < label.size; i++) {
        bool inside = is_letter(word[0]) && is_letter(at(label, i - 1));

        if (!inside && match(label, i, word) > 0)
            return true;
    }
    return false;
}

static enum bxc_heading heading_of(struct bxc_bytes label)
{
    static const char *const sent[] = {"tx", "send", "sent", "writ", "发", ">>"};
    static const char *const received[] = {"rx", "recv", "receiv", "read", "收", "<<"};

    for (size_t i = 0; i < BXC_COUNT(sent); i++) {
        if (has_word(label, sent[i]))
            return BXC_HEADING_SENT;
        if (has_word(label, received[i]))
            return BXC_HEADING_RECEIVED;
    }
    if (match(label, 0, "> ") > 0)
        return BXC_HEADING_SENT;
    return match(label, 0, "< ") > 0 ? BXC_HEADING_RECEIVED : BXC_HEADING_UNSTATED;
}

/* "NAME > a5 a5", where the name may be anything: "tx", "12", "a5". A monitor's "09:00:01.250 > "
 * is not a name, or each line would be a link of its own. */
static size_t read_trace_label(struct bxc_bytes line, struct bxc_dump_label *label)
{
    size_t end = line.size;

    while (end > 0 && (line.data[end - 1] == ' ' || hex_value(line.data[end - 1]) >= 0))
        end--;
    if (end < 3 || end == line.size || end > LABEL_MAX_BYTES ||
        (match(line, end - 2, " > ") == 0 && match(line, end - 2, " < ") == 0))
        return 0;
    for (size_t i = 0; i < end; i++) {
        if (match(line, i, "9:99:99") > 0 && !is_digit(at(line, i + 7)))
            return 0;
    }
    label->heading = line.data[end - 1] == '>' ? BXC_HEADING_SENT : BXC_HEADING_RECEIVED;
    label->link = bxc_trim(bxc_bytes_slice(line, 0, end - 1));
    return end;
}

static enum bxc_status refuse_word(struct bxc_bytes line, struct word word, struct bxc_error *error)
{
    size_t size = word.end - word.start;

    return BXC_FAIL(error, BXC_BAD_INPUT, "'%.*s%s' %s", (int)BXC_MIN(size, 24),
                    (const char *)line.data + word.start, size > 24 ? "..." : "",
                    bxc_hex_span(line, word.start) == size ? _("has an odd number of hex digits")
                                                           : _("is not hex"));
}

/* Finds the longest run, and counts the line's words. A word that splits one run in two is a slip
 * of the hand, and to pass over it would lose the shorter part. */
static enum bxc_status find_run(struct bxc_bytes line, struct run *best, size_t *word_count,
                                struct bxc_error *error)
{
    struct run run = {};
    struct run before_slip = {};
    struct word slip = {};
    size_t last_end = 0;

    for (struct word word = {}; next_word(line, &word); last_end = word.end) {
        size_t size = word.end - word.start;

        ++*word_count;
        if (!separates_bytes(bxc_bytes_slice(line, last_end, word.start - last_end)))
            run = before_slip = (struct run){};
        if (word.digits.size == 0) {
            if (size >= SURE_WORD_DIGITS && size % 2 == 1 && size == line.size &&
                bxc_hex_span(line, word.start) == size)
                return refuse_word(line, word, error);
            before_slip = run;
            slip = word;
            run = (struct run){};
            continue;
        }
        run.start = run.words++ == 0 ? word.start : run.start;
        run.end = word.end;
        run.bytes += (word.digits.size + 1) / 2;
        if (before_slip.words >= 3 && run.words >= 2)
            return refuse_word(line, slip, error);
        if (run.bytes >= best->bytes)
            *best = run;
    }
    return BXC_OK;
}

/* Most lines of most captures are pairs of digits and spaces, and need none of the guessing. */
static bool read_plain(struct bxc_bytes line, struct bxc_buffer *out)
{
    size_t start = out->size;
    uint8_t *bytes = bxc_buffer_extend(out, line.size / 2);
    size_t count = 0;
    size_t offset = 0;

    while (bytes != nullptr && offset + 1 < line.size) {
        int high = hex_value(line.data[offset]);
        int low = hex_value(line.data[offset + 1]);

        if (high < 0 || low < 0)
            break;
        bytes[count++] = (uint8_t)(high * 16 + low);
        offset += at(line, offset + 2) == ' ' ? 3 : 2;
    }

    bool plain = count > 0 && offset >= line.size;
    bxc_buffer_truncate(out, start + (plain ? count : 0));
    return plain;
}

enum bxc_status bxc_dump_line_read(struct bxc_bytes line, struct bxc_dump_label *label,
                                   struct bxc_buffer *out, struct bxc_error *error)
{
    struct run run = {};
    size_t word_count = 0;

    *label = (struct bxc_dump_label){};
    line = bxc_trim(bxc_bytes_from(line, read_trace_label(line, label)));
    if (read_plain(line, out))
        return BXC_OK;
    BXC_TRY(find_run(line, &run, &word_count, error));
    if (label->heading == BXC_HEADING_UNSTATED) {
        size_t label_size = run.bytes >= SURE_RUN_BYTES ? run.start : line.size;
        label->heading = heading_of(bxc_bytes_slice(line, 0, BXC_MIN(label_size, LABEL_MAX_BYTES)));
    }

    /* A monitor that logs each read as it comes ends its lines with a byte or two. */
    struct word after = {.end = run.end};
    bool ends_line = !next_word(line, &after) && run.end - run.start + 1 >= 3 * run.bytes;
    bool labelled = label->heading != BXC_HEADING_UNSTATED ||
                    match(line, run.start - 2, "> ") > 0 || match(line, run.start - 2, "] ") > 0;
    if (run.bytes < SURE_RUN_BYTES && run.words < word_count && !(labelled && ends_line))
        return BXC_OK;
    for (struct word word = {.end = run.start}; word.end < run.end && next_word(line, &word);)
        bxc_put_unhexed(out, word.digits);
    return BXC_OK;
}
