#include "base/message.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"

enum { LONGEST_NUMBER = 400 /* the greatest double, written out */ };

/* One argument of a format, with its directive. A `*` takes an argument that has no conversion. */
struct argument {
    char conversion;
    char flags[6];
    int width, precision; /* the precision is negative if there is none */
    union {
        const char *text;
        long long integer;
        unsigned long long natural;
        double real;
    };
};

struct arguments {
    struct argument items[BXC_MESSAGE_MAX_ARGUMENTS];
    size_t count;
    va_list list;
};

/* Where a message goes. `length` also counts what did not fit. */
struct sink {
    char *out;
    size_t size, length;
};

/* The analyser loses track of a va_list in a struct. */
/* NOLINTBEGIN(clang-analyzer-valist.Uninitialized) */
static int read_amount(const char **at, struct arguments *arguments)
{
    int amount = 0;

    if (**at == '*') {
        ++*at;
        arguments->count++;
        return va_arg(arguments->list, int);
    }
    for (; **at >= '0' && **at <= '9'; ++*at)
        amount = 10 * amount + (**at - '0');
    return amount;
}

/* `size` is the directive from its length modifier on. */
/* NOLINTBEGIN(bugprone-branch-clone): the branches differ in the type that they read. */
static long long read_integer(const char *size, struct arguments *arguments)
{
    if (size[0] == 'j' || (size[0] == 'l' && size[1] == 'l'))
        return va_arg(arguments->list, long long);
    if (size[0] == 'z' || size[0] == 't')
        return va_arg(arguments->list, ptrdiff_t);
    return size[0] == 'l' ? va_arg(arguments->list, long) : va_arg(arguments->list, int);
}

static unsigned long long read_natural(const char *size, struct arguments *arguments)
{
    if (size[0] == 'j' || (size[0] == 'l' && size[1] == 'l'))
        return va_arg(arguments->list, unsigned long long);
    if (size[0] == 'z' || size[0] == 't')
        return va_arg(arguments->list, size_t);
    return size[0] == 'l' ? va_arg(arguments->list, unsigned long)
                          : va_arg(arguments->list, unsigned);
}
/* NOLINTEND(bugprone-branch-clone) */

/* Reads the directive that follows a '%', and its arguments. Returns its end, or null if it is of a
 * kind that no message has. */
static const char *read_directive(const char *at, struct arguments *arguments)
{
    struct argument argument = {.precision = -1};
    size_t flag_count = strspn(at, "-+ #0");

    memcpy(argument.flags, at, BXC_MIN(flag_count, sizeof argument.flags - 1));
    at += flag_count;
    argument.width = read_amount(&at, arguments);
    if (*at == '.') {
        at++;
        argument.precision = read_amount(&at, arguments);
    }

    const char *size = at;
    at += strspn(at, "hljzt");
    argument.conversion = *at;
    if (*at == '\0' || strchr("sdicuoxXefg", *at) == nullptr ||
        arguments->count >= BXC_MESSAGE_MAX_ARGUMENTS)
        return nullptr;
    if (*at == 's')
        argument.text = va_arg(arguments->list, const char *);
    else if (strchr("dic", *at) != nullptr)
        argument.integer = read_integer(size, arguments);
    else if (strchr("efg", *at) != nullptr)
        argument.real = va_arg(arguments->list, double);
    else
        argument.natural = read_natural(size, arguments);
    arguments->items[arguments->count++] = argument;
    return at + 1;
}
/* NOLINTEND(clang-analyzer-valist.Uninitialized) */

static bool read_arguments(const char *format, struct arguments *arguments)
{
    for (const char *at = strchr(format, '%'); at != nullptr; at = strchr(at, '%')) {
        at = at[1] == '%' ? at + 2 : read_directive(at + 1, arguments);
        if (at == nullptr)
            return false;
    }
    return true;
}

static void put(struct sink *sink, const char *text, size_t length)
{
    if (sink->length < sink->size)
        memcpy(sink->out + sink->length, text, BXC_MIN(length, sink->size - sink->length));
    sink->length += length;
}

static void put_spaces(struct sink *sink, size_t count)
{
    while (count-- > 0)
        put(sink, " ", 1);
}

/* The length of text that was cut at `length`, without a character that the cut left unfinished. */
static size_t whole_characters(const char *text, size_t length)
{
    for (size_t kept = 1; kept <= 3 && kept <= length; kept++) {
        uint8_t byte = (uint8_t)text[length - kept];
        size_t needed = byte >= 0xF0 ? 4 : byte >= 0xE0 ? 3 : byte >= 0xC0 ? 2 : 1;

        if ((byte & 0xC0) != 0x80)
            return needed > kept ? length - kept : length;
    }
    return length;
}

static void put_string(struct sink *sink, const struct argument *argument)
{
    const char *text = argument->text != nullptr ? argument->text : "";
    size_t limit = argument->precision < 0 ? SIZE_MAX : (size_t)argument->precision;
    size_t length = argument->precision < 0 ? strlen(text) : strnlen(text, limit);

    if (length == limit)
        length = whole_characters(text, length);

    size_t width = (size_t)abs(argument->width);
    size_t used = bxc_display_width((struct bxc_bytes){(const uint8_t *)text, length});
    size_t gap = width > used ? width - used : 0;
    bool on_the_left = argument->width < 0 || strchr(argument->flags, '-') != nullptr;

    put_spaces(sink, on_the_left ? 0 : gap);
    put(sink, text, length);
    put_spaces(sink, on_the_left ? gap : 0);
}

static void put_argument(struct sink *sink, const struct argument *argument)
{
    char conversion = argument->conversion;
    char directive[16];
    char text[LONGEST_NUMBER];

    if (conversion == 's') {
        put_string(sink, argument);
        return;
    }

    bool real = strchr("efg", conversion) != nullptr;
    int width = argument->width;
    int precision = argument->precision;

    snprintf(directive, sizeof directive, "%%%s*.*%s%c", argument->flags, real ? "" : "ll",
             conversion);
    if (conversion == 'c')
        snprintf(text, sizeof text, "%c", (int)argument->integer);
    else if (real)
        snprintf(text, sizeof text, directive, width, precision, argument->real);
    else if (conversion == 'd' || conversion == 'i')
        snprintf(text, sizeof text, directive, width, precision, argument->integer);
    else
        snprintf(text, sizeof text, directive, width, precision, argument->natural);
    put(sink, text, strlen(text));
}

/* Puts the argument that a translation's directive stands for, and returns the directive's end.
 * `at` follows the '%', and `next` is the argument that one without a number takes. */
static const char *put_directive(struct sink *sink, const char *at,
                                 const struct arguments *arguments, size_t *next)
{
    if (*at == '%') {
        put(sink, "%", 1);
        return at + 1;
    }
    if (at[strspn(at, "0123456789")] == '$')
        *next = strtoul(at, nullptr, 10) - 1;
    while (*next < arguments->count && arguments->items[*next].conversion == '\0')
        ++*next;
    if (*next < arguments->count)
        put_argument(sink, &arguments->items[(*next)++]);
    at += strspn(at, "0123456789$-+ #.*hljzt");
    return at + (*at != '\0');
}

static void fill(struct sink *sink, const char *translation, const struct arguments *arguments)
{
    size_t next = 0;

    for (const char *at = translation; *at != '\0';) {
        size_t length = strcspn(at, "%");

        put(sink, at, length);
        at += length;
        if (*at == '%')
            at = put_directive(sink, at + 1, arguments, &next);
    }
}

void bxc_put_translation(struct bxc_buffer *buffer, const char *translation,
                         const char *const texts[], size_t count)
{
    struct arguments arguments = {.count = BXC_MIN(count, BXC_MESSAGE_MAX_ARGUMENTS)};
    struct sink measure = {};

    for (size_t i = 0; i < arguments.count; i++) {
        if (texts[i] != nullptr)
            arguments.items[i] = (struct argument){'s', .precision = -1, .text = texts[i]};
    }
    fill(&measure, translation, &arguments);

    struct sink sink = {(char *)bxc_buffer_extend(buffer, measure.length), measure.length, 0};
    if (sink.out != nullptr)
        fill(&sink, translation, &arguments);
}

size_t bxc_vmessage_as(char *out, size_t size, const char *translation, const char *format,
                       va_list args)
{
    struct arguments arguments = {};
    struct sink sink = {out, size, 0};

    va_copy(arguments.list, args);
    bool understood = read_arguments(format, &arguments);
    va_end(arguments.list);
    if (!understood)
        return (size_t)vsnprintf(out, size, format, args);

    fill(&sink, translation, &arguments);
    if (size > 0)
        out[sink.length < size ? sink.length : whole_characters(out, size - 1)] = '\0';
    return sink.length;
}

size_t bxc_vmessage(char *out, size_t size, const char *format, va_list args)
{
    if (bxc_locale_now() == BXC_LOCALE_ENGLISH)
        return (size_t)vsnprintf(out, size, format, args);
    return bxc_vmessage_as(out, size, bxc_translate(format), format, args);
}

size_t bxc_message(char *out, size_t size, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    size_t length = bxc_vmessage(out, size, format, args);
    va_end(args);
    return length;
}

void bxc_put_vmessage(struct bxc_buffer *buffer, const char *format, va_list args)
{
    /* The message is measured and then written, and the language must not change in between. */
    enum bxc_locale before = bxc_locale_override(bxc_locale_now());
    va_list measured;

    va_copy(measured, args);
    size_t length = bxc_vmessage(nullptr, 0, format, measured);
    va_end(measured);

    uint8_t *added = bxc_buffer_extend(buffer, length);
    if (added != nullptr)
        bxc_vmessage((char *)added, length + 1, format, args);
    bxc_locale_override(before);
}

void bxc_put_message(struct bxc_buffer *buffer, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    bxc_put_vmessage(buffer, format, args);
    va_end(args);
}

char *bxc_arena_message(struct bxc_arena *arena, const char *format, ...)
{
    struct bxc_buffer buffer = {};
    va_list args;

    va_start(args, format);
    bxc_put_vmessage(&buffer, format, args);
    va_end(args);

    char *text = (char *)bxc_arena_keep(arena, &buffer).data;
    return arena->failed ? nullptr : text;
}
