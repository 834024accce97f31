/* From templates and values to letters. */
#include "compiler/letters.h"

#include <stdio.h>
#include <string.h>

#include "base/unicode.h"

enum { FULL_WIDTH_BACKSLASH = 0xFF3C };

struct bxc_letter *bxc_letters_of(const struct bxc_text_job *job, size_t *count)
{
    *count = job->letters->size / sizeof(struct bxc_letter);
    return (void *)job->letters->data;
}

static size_t letter_count(const struct bxc_text_job *job)
{
    return job->letters->size / sizeof(struct bxc_letter);
}

struct bxc_place bxc_letter_place(const struct bxc_letter *letter)
{
    const struct bxc_argument *argument = letter->argument;

    /* A word has been folded, so its letters no longer line up with the file's. */
    if (!argument->quoted)
        return argument->place;
    return (struct bxc_place){argument->place.file, argument->text_offset + letter->start,
                              letter->size};
}

void bxc_letter_complain(const struct bxc_text_job *job, const struct bxc_letter *letter,
                         int warning, const char *format, ...)
{
    char message[512];
    va_list args;

    va_start(args, format);
    vsnprintf(message, sizeof message, format, args);
    va_end(args);
    job->complain(job->context, letter, warning, message);
}

static bool is_among(uint32_t character, const char *characters)
{
    int ascii = character < 0x80 ? (int)character : bxc_ascii_twin(character);

    return ascii != 0 && strchr(characters, ascii) != NULL;
}

static bool is_digit(uint32_t character)
{
    return is_among(character, "0123456789");
}

bool bxc_letter_is_digit(const struct bxc_letter *letter)
{
    return !letter->in_escape && letter->origin != BXC_FROM_MARK && is_digit(letter->character);
}

bool bxc_letter_is_numeric(const struct bxc_letter *letter)
{
    return bxc_letter_is_digit(letter) || letter->character == 0 ||
           (letter->origin != BXC_FROM_MARK && is_among(letter->character, "+-.,:"));
}

/* A mark stands for digits, and an escape may draw some, or nothing between two. */
static bool may_be_digit(const struct bxc_letter *letter)
{
    return is_digit(letter->character) || letter->origin == BXC_FROM_MARK || letter->in_escape;
}

/* Whether a digit put at `at` could carry on a number, as it would after "12", "12." or "12:". */
static bool follows_digit(const struct bxc_letter *letters, size_t at)
{
    while (at > 0 && !may_be_digit(&letters[at - 1]) && bxc_letter_is_numeric(&letters[at - 1]))
        at--;
    return at > 0 && may_be_digit(&letters[at - 1]);
}

/* On the card a column is also a byte. */
static size_t columns_of(const struct bxc_text_job *job, uint32_t character)
{
    if (character < 0x80 || job->shaped)
        return character != 0;

    uint32_t twin = bxc_character_twin(character);
    return twin != 0 && twin < 0x80 ? 1 : 2;
}

static void add(const struct bxc_text_job *job, struct bxc_letter letter, uint32_t character)
{
    letter.character = character;
    bxc_put_bytes(job->letters, (struct bxc_bytes){(const uint8_t *)&letter, sizeof letter});
}

/* Replaces `removed` letters at `at` with `added` copies of one, and returns those, or NULL. */
static struct bxc_letter *splice(const struct bxc_text_job *job, size_t at, size_t removed,
                                 size_t added, struct bxc_letter letter)
{
    size_t count = letter_count(job);

    if (bxc_buffer_extend(job->letters, (added + 1) * sizeof letter) == NULL)
        return NULL;

    struct bxc_letter *letters = (void *)job->letters->data;
    memmove(letters + at + added, letters + at + removed, (count - at - removed) * sizeof letter);
    for (size_t i = 0; i < added; i++)
        letters[at + i] = letter;
    bxc_buffer_truncate(job->letters, (count - removed + added) * sizeof letter);
    return letters + at;
}

/* What a character of a value is shown as; 0 for nothing. */
static uint32_t as_data(uint32_t character)
{
    if (character == '\\')
        return FULL_WIDTH_BACKSLASH;
    if (character >= '\t' && character <= '\r')
        return ' ';
    return bxc_is_control(character) ? 0 : character;
}

/* As much of the mark as fits in `columns`, and never none of it. Returns its columns. */
static size_t fit_mark(const struct bxc_text_job *job, size_t columns, struct bxc_bytes *mark,
                       size_t *count)
{
    size_t used = 0;
    size_t end = 0;

    *mark = bxc_bytes_of(job->mark != NULL ? job->mark : "");
    *count = 0;
    for (size_t offset = 0; offset < mark->size; end = offset, ++*count) {
        uint32_t character;

        bxc_utf8_next(*mark, &offset, &character);
        if (used + columns_of(job, as_data(character)) > columns)
            break;
        used += columns_of(job, as_data(character));
    }
    *mark = end > 0 ? bxc_bytes_slice(*mark, 0, end) : bxc_bytes_of("#");
    *count = BXC_MAX(*count, 1);
    return end > 0 ? used : 1;
}

static void put_mark(const struct bxc_text_job *job, size_t at, size_t removed, size_t columns,
                     struct bxc_letter like)
{
    struct bxc_bytes mark;
    size_t count;

    fit_mark(job, columns, &mark, &count);
    like.origin = BXC_FROM_MARK;
    like.spare = false;

    struct bxc_letter *letter = splice(job, at, removed, count, like);
    for (size_t offset = 0; letter != NULL && offset < mark.size; letter++) {
        bxc_utf8_next(mark, &offset, &letter->character);
        letter->character = as_data(letter->character);
    }
}

static size_t columns_between(const struct bxc_text_job *job, size_t first, size_t end)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(job, &count);
    size_t columns = 0;

    for (size_t i = first; i < BXC_MIN(end, count); i++)
        columns += columns_of(job, letters[i].character);
    return columns;
}

void bxc_letters_mark(const struct bxc_text_job *job, size_t first, size_t count)
{
    size_t total;
    const struct bxc_letter *letters = bxc_letters_of(job, &total);

    put_mark(job, first, count, columns_between(job, first, first + count), letters[first]);
}

bool bxc_letters_shorten_mark(const struct bxc_text_job *job, size_t at)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(job, &count);
    size_t first = at;
    size_t end = at;

    while (first > 0 && letters[first - 1].origin == BXC_FROM_MARK)
        first--;
    while (end < count && letters[end].origin == BXC_FROM_MARK)
        end++;

    size_t columns = columns_between(job, first, end);
    if (columns > 1)
        put_mark(job, first, end - first, columns - 1, letters[first]);
    return columns > 1;
}

bool bxc_letters_shed(const struct bxc_text_job *job, size_t at)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(job, &count);
    bool leads_on = at + 1 < count &&
                    (may_be_digit(&letters[at + 1]) || bxc_letter_is_numeric(&letters[at + 1]));

    if (!letters[at].spare || letters[at].in_escape || (leads_on && follows_digit(letters, at)))
        return false;
    splice(job, at, 1, 0, letters[at]);
    return true;
}

static bool has_digit(struct bxc_bytes text)
{
    uint32_t character = 0;

    for (size_t offset = 0; offset < text.size && !is_digit(character);)
        bxc_utf8_next(text, &offset, &character);
    return is_digit(character);
}

/* Whether the text begins with what makes the digits before it another number: 12万, or 12-. */
static bool changes_number(struct bxc_bytes text)
{
    static const char *const suffixes[] = {"-", "百", "千", "万", "亿"};

    for (size_t i = 0; i < BXC_COUNT(suffixes); i++) {
        if (bxc_bytes_start_with(text, bxc_bytes_of(suffixes[i])))
            return true;
    }
    return false;
}

/* Ends a value that lost digits with the mark. What is left of their number goes too, back over
 * spaces, since "12 345" must not show as "12". */
static void end_with_mark(const struct bxc_text_job *job, size_t first, size_t limit,
                          struct bxc_letter like)
{
    struct bxc_bytes mark;
    size_t mark_count;
    size_t room = limit - fit_mark(job, limit, &mark, &mark_count);
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(job, &count);
    size_t end = count;

    for (size_t used = columns_between(job, first, end); end > first; end--) {
        const struct bxc_letter *last = &letters[end - 1];

        if (used <= room && !bxc_letter_is_numeric(last) && last->character != ' ')
            break;
        used -= columns_of(job, last->character);
    }
    put_mark(job, end, count - end, limit, like);
}

/* Adds as much of the value as fits in `limit` columns, and returns the rest. */
static struct bxc_bytes add_fitting(const struct bxc_text_job *job, struct bxc_bytes value,
                                    size_t limit, struct bxc_letter like)
{
    bool mended = false;
    size_t kept = 0;

    for (size_t offset = 0, used = 0; offset < value.size; kept = offset) {
        uint32_t character;

        bxc_utf8_next(value, &offset, &character);
        used += columns_of(job, as_data(character));
        if (used > limit)
            break;
        mended |= bxc_is_control(character);
        if (as_data(character) != 0)
            add(job, like, as_data(character));
    }
    if (mended)
        bxc_letter_complain(job, &like, BXC_WARN_LOOKALIKE,
                            "the value's control characters are shown as spaces or left out");
    return bxc_bytes_from(value, kept);
}

static void pad(const struct bxc_text_job *job, size_t first, const struct bxc_segment *variable,
                struct bxc_letter like)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(job, &count);
    size_t columns = columns_between(job, first, count);
    size_t digits = first + (first < count && is_among(letters[first].character, "+-"));
    /* Zeros in front of a word, or of nothing, would make up a number. */
    bool zeros = variable->padding == BXC_PAD_ZEROS && digits < count &&
                 bxc_letter_is_digit(&letters[digits]);

    like.character = zeros ? '0' : ' ';
    like.spare = !zeros;
    if (variable->padding == BXC_PAD_AFTER)
        first = count;
    if (columns < variable->width)
        splice(job, zeros ? digits : first, 0, variable->width - columns, like);
}

static void add_value(const struct bxc_text_job *job, const struct bxc_segment *variable,
                      const char *value, struct bxc_letter like)
{
    size_t first = letter_count(job);
    size_t limit = variable->width > 0 ? variable->width : job->value_columns;
    struct bxc_bytes whole =
        variable->width > 0 ? bxc_trim(bxc_bytes_of(value)) : bxc_bytes_of(value);
    struct bxc_bytes lost = add_fitting(job, whole, BXC_MIN(limit, job->value_columns), like);

    if (lost.size > 0) {
        bxc_letter_complain(job, &like, BXC_AN_ERROR, "'%.40s' is too long for %s", value,
                            variable->width == limit ? "its width" : "an area");
        if (has_digit(lost) || (has_digit(whole) && changes_number(lost)))
            end_with_mark(job, first, BXC_MIN(limit, job->value_columns), like);
    }
    pad(job, first, variable, like);
    if (letter_count(job) == first)
        add(job, like, 0);
}

static void add_variable(const struct bxc_text_job *job, const struct bxc_segment *variable,
                         struct bxc_letter like)
{
    const char *value = bxc_variables_get(job->variables, variable->name);

    if (variable->problem != NULL) {
        bxc_letter_complain(job, &like, BXC_AN_ERROR, "%s", variable->problem);
    } else if (value == NULL && !job->stand_ins) {
        struct bxc_error error;

        bxc_variable_missing(job->variables, variable->name, &error);
        bxc_letter_complain(job, &like, BXC_AN_ERROR, "%s", error.message);
    } else if (!job->stand_ins) {
        like.origin = BXC_FROM_VALUE;
        add_value(job, variable, value, like);
        return;
    }
    like.origin = BXC_FROM_STAND_IN;
    for (size_t i = 0; i < BXC_MAX(variable->width, 1); i++)
        add(job, like, '0');
}

static void add_literal(const struct bxc_text_job *job, struct bxc_bytes text,
                        struct bxc_letter like)
{
    for (size_t offset = 0; offset < text.size; like.start += like.size) {
        size_t start = offset;
        uint32_t character;

        bxc_utf8_next(text, &offset, &character);
        like.size = (uint32_t)(offset - start);
        add(job, like, character);
    }
}

/* False when the text has grown too long. */
static bool add_argument(const struct bxc_text_job *job, const struct bxc_argument *argument)
{
    struct bxc_bytes text = bxc_bytes_of(argument->text);
    struct bxc_segment segment;

    for (struct bxc_bytes rest = text; bxc_template_next(&rest, true, &segment);) {
        struct bxc_letter like = {argument, (uint32_t)(segment.text.data - text.data),
                                  .size = (uint32_t)segment.text.size};

        if (segment.name[0] != '\0' || segment.problem != NULL)
            add_variable(job, &segment, like);
        else
            add_literal(job, segment.text, like);
        if (letter_count(job) > BXC_TEXT_MAX_CHARACTERS) {
            bxc_letter_complain(job, &like, BXC_AN_ERROR,
                                "the text is too long: the limit is %d characters an area",
                                BXC_TEXT_MAX_CHARACTERS);
            return false;
        }
    }
    return true;
}

bool bxc_letters_expand(const struct bxc_text_job *job, const struct bxc_node *block,
                        const char *keyword)
{
    bool first = true;

    bxc_buffer_truncate(job->letters, 0);
    for (const struct bxc_node *node = bxc_node_first(block, keyword); node != NULL;
         node = bxc_node_next(node)) {
        if (node->arguments == NULL)
            continue;
        if (!first) {
            add(job, (struct bxc_letter){.argument = node->arguments}, '\\');
            add(job, (struct bxc_letter){.argument = node->arguments}, 'n');
        }
        first = false;
        if (!add_argument(job, node->arguments)) {
            bxc_buffer_truncate(job->letters, 0);
            return false;
        }
    }
    return true;
}
