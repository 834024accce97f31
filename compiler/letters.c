/* From templates and values to letters. */
#include "compiler/letters.h"

#include <stdio.h>
#include <string.h>

#include "base/message.h"
#include "base/unicode.h"
#include "compiler/decimal.h"
#include "compiler/live_value.h"
#include "compiler/numeral.h"
#include "fontgen/script.h"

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
    bxc_vmessage(message, sizeof message, format, args);
    va_end(args);
    job->complain(job->context, letter, warning, message);
}

bool bxc_letter_is_digit(const struct bxc_letter *letter)
{
    return !letter->in_escape && letter->origin != BXC_FROM_MARK && bxc_is_digit(letter->character);
}

bool bxc_letter_is_numeric(const struct bxc_letter *letter)
{
    return bxc_letter_is_digit(letter) || letter->character == 0 ||
           (letter->origin != BXC_FROM_MARK && bxc_is_among(letter->character, "+-.,:"));
}

static bool is_latin(uint32_t character)
{
    return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
}

bool bxc_is_number_suffix(uint32_t character, uint32_t next)
{
    return character == '-' || character == U'百' || character == U'千' || character == U'万' ||
           character == U'亿' || (bxc_is_among(character, "kKM") && !is_latin(next));
}

/* ---- What comes before a letter */

/* An escape, as far as the letters up to some point have it. */
struct begun_escape {
    size_t first, end; /* both 0 if there is none */
    enum bxc_text_kind kind;
    struct bxc_name file;
};

/* The last escape that begins before `at`, if that is within `reach` letters. */
static struct begun_escape escape_before(const struct bxc_letter *letters, size_t at, size_t reach)
{
    uint8_t bytes[BXC_LONGEST_ESCAPE_LETTERS];
    struct bxc_bytes text = {bytes, 0};
    struct bxc_text_item item;
    size_t first = at;

    do {
        if (first == 0 || at - first == reach)
            return (struct begun_escape){};
    } while (letters[--first].character != '\\');
    for (size_t i = first; i < at && text.size < sizeof bytes; i++)
        bytes[text.size++] = letters[i].character < 0x80 ? (uint8_t)letters[i].character : '?';
    bxc_text_next(&text, &item);
    return (struct begun_escape){first, first + item.bytes.size, item.kind, item.file};
}

/* The O font that is in force at a letter, or else the K font, which any later font would end. */
static struct bxc_name wide_font_at(const struct bxc_text_job *job,
                                    const struct bxc_letter *letters, size_t at)
{
    bool k_ended = false;

    for (struct begun_escape escape; (escape = escape_before(letters, at, at)).end > 0;
         at = escape.first) {
        if (escape.kind != BXC_TEXT_FONT)
            continue;
        if (escape.file.text[0] == 'O' || (escape.file.text[0] == 'K' && !k_ended))
            return escape.file;
        k_ended = true;
    }
    return k_ended || job->k_font.text[0] == '\0' ? job->wide_font : job->k_font;
}

/* Whether a digit put at `at` would carry on a number, as it would after "12", "12." or "12:". A
 * mark and the card's own fields count as digits, and colours and fonts as nothing. */
static bool follows_digit(const struct bxc_letter *letters, size_t at)
{
    while (at > 0) {
        struct begun_escape escape = escape_before(letters, at, BXC_LONGEST_ESCAPE_LETTERS);
        const struct bxc_letter *last = &letters[at - 1];

        if (escape.end == at && (escape.kind == BXC_TEXT_COLOR || escape.kind == BXC_TEXT_FONT))
            at = escape.first;
        else if (escape.end == at)
            return escape.kind == BXC_TEXT_CLOCK || escape.kind == BXC_TEXT_TEMPERATURE;
        else if (bxc_is_digit(last->character) || last->origin == BXC_FROM_MARK)
            return true;
        else if (bxc_letter_is_numeric(last))
            at--;
        else
            break;
    }
    return false;
}

/* ---- Adding and removing letters */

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

/* Replaces `removed` letters at `at` with `added` copies of one, and returns those, or null. */
static struct bxc_letter *splice(const struct bxc_text_job *job, size_t at, size_t removed,
                                 size_t added, struct bxc_letter letter)
{
    size_t count = letter_count(job);

    if (bxc_buffer_extend(job->letters, (added + 1) * sizeof letter) == nullptr)
        return nullptr;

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

    *mark = bxc_bytes_of(job->mark != nullptr ? job->mark : "");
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
    for (size_t offset = 0; letter != nullptr && offset < mark.size; letter++) {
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

/* Whether the letter could carry on a number. An escape may have a digit behind it. */
static bool may_join(const struct bxc_letter *letter)
{
    return bxc_letter_is_numeric(letter) || letter->origin == BXC_FROM_MARK || letter->in_escape;
}

bool bxc_letters_shed(const struct bxc_text_job *job, size_t at)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(job, &count);
    size_t end = at + 1;

    if (!letters[at].spare || letters[at].in_escape)
        return false;
    while (letters[at].character != ' ' && end < count && letters[end].spare)
        end++;
    if (end < count && may_join(&letters[end]) && follows_digit(letters, at))
        return false;
    splice(job, at, end - at, 0, letters[at]);
    return true;
}

/* ---- Values */

/* Whether what a value lost begins with what makes its digits another number. */
static bool changes_number(const struct bxc_text_job *job, struct bxc_bytes lost)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(job, &count);
    uint32_t characters[2] = {};

    for (size_t i = 0, offset = 0; i < BXC_COUNT(characters) && offset < lost.size; i++)
        bxc_utf8_next(lost, &offset, &characters[i]);
    return bxc_is_number_suffix(characters[0], characters[1]) &&
           (count == 0 || !is_latin(letters[count - 1].character));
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
    size_t digits = first + (first < count && bxc_is_among(letters[first].character, "+-"));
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

/* Notes what the numeral that starts at `first` can do without: spaces, a plus sign and zeros. */
static void note_spare(const struct bxc_text_job *job, size_t first)
{
    size_t end;
    struct bxc_letter *letters = bxc_letters_of(job, &end);

    for (; first < end && letters[end - 1].character == ' '; end--)
        letters[end - 1].spare = true;
    for (; first < end && bxc_is_among(letters[first].character, " +-"); first++)
        letters[first].spare = !bxc_is_among(letters[first].character, "-");
    for (; first + 1 < end && bxc_is_among(letters[first].character, "0") &&
           bxc_letter_is_digit(&letters[first + 1]);
         first++)
        letters[first].spare = true;
}

/* Rewrites a live value that is to follow the letters so far, and says whether it is a numeral. One
 * that fills in an escape is a name or a code, and stays as it is. */
static bool rewrite(const struct bxc_text_job *job, struct bxc_bytes *value, size_t columns,
                    struct bxc_letter like)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(job, &count);

    if (escape_before(letters, count, BXC_LONGEST_ESCAPE_LETTERS).kind == BXC_TEXT_BAD)
        return false;

    /* The zeros of "05" count after a bare point too, though not after that of "No.". */
    bool after_point = count > 0 && letters[count - 1].character == '.' &&
                       (count == 1 || !is_latin(letters[count - 2].character));
    struct bxc_value_place place = {like, wide_font_at(job, letters, count), columns,
                                    after_point || follows_digit(letters, count)};
    bool is_numeral = bxc_live_value_rewrite(job, &place, *value);

    *value = bxc_buffer_bytes(job->live_value);
    return is_numeral;
}

/* Takes back the start of a unit that was cut, since "12500k" is not 12500 kg. */
static void drop_cut_unit(const struct bxc_text_job *job, size_t first, struct bxc_bytes lost)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(job, &count);

    while (count > first && is_latin(letters[count - 1].character) && is_latin(lost.data[0]))
        count--;
    bxc_buffer_truncate(job->letters, count * sizeof *letters);
}

/* The card sets pictures from left to right, so a value's Hebrew or Arabic is turned round here. */
static void arrange(const struct bxc_text_job *job, size_t first)
{
    size_t end;
    struct bxc_letter *letters = bxc_letters_of(job, &end) + first;
    size_t count = BXC_MIN(end - first, BXC_ARRANGED_MAX);
    uint32_t characters[BXC_ARRANGED_MAX];
    uint8_t origins[BXC_ARRANGED_MAX];
    int sources[BXC_ARRANGED_MAX];

    for (size_t i = 0; i < count; i++) {
        characters[i] = letters[i].character;
        origins[i] = letters[i].origin;
    }
    if (!bxc_arrange(characters, count, sources))
        return;
    for (size_t i = 0; i < count; i++) {
        letters[i].character = characters[i];
        letters[i].origin = origins[sources[i]];
    }
}

static void add_value(const struct bxc_text_job *job, const struct bxc_segment *variable,
                      struct bxc_bytes value, struct bxc_letter like)
{
    size_t first = letter_count(job);
    size_t limit = variable->width > 0 ? variable->width : job->value_columns;
    size_t columns = BXC_MIN(limit, job->value_columns);
    struct bxc_bytes whole = variable->width > 0 ? bxc_trim(value) : value;
    bool is_numeral = job->live_value != nullptr && rewrite(job, &whole, columns, like);
    /* Dropping an invisible character may have bared more spaces. */
    struct bxc_bytes lost =
        add_fitting(job, variable->width > 0 ? bxc_trim(whole) : whole, columns, like);

    if (lost.size > 0) {
        bxc_letter_complain(job, &like, BXC_AN_ERROR, "'%.*s' is too long for %s",
                            (int)BXC_MIN(value.size, 40), (const char *)value.data,
                            variable->width == limit ? _("its width") : _("an area"));
        if (bxc_has_digit(lost) ||
            (bxc_has_digit(whole) && changes_number(job, is_numeral ? bxc_trim(lost) : lost)))
            end_with_mark(job, first, columns, like);
        else if (is_numeral)
            drop_cut_unit(job, first, lost);
    }
    if (job->alphabet != nullptr && !is_numeral && letter_count(job) > first)
        arrange(job, first);
    pad(job, first, variable, like);
    if (is_numeral)
        note_spare(job, first);
    if (letter_count(job) == first)
        add(job, like, 0);
}

/* A value that is no number has no decimals to round, and is shown as it is. */
static void add_rounded(const struct bxc_text_job *job, const struct bxc_segment *variable,
                        struct bxc_bytes value, struct bxc_letter like)
{
    struct bxc_buffer rounded = {};
    struct bxc_decimal number;

    if (variable->rounds && bxc_decimal_parse(value, &number)) {
        bxc_put_rounded(&rounded, number, variable->decimals);
        value = bxc_buffer_bytes(&rounded);
    }
    add_value(job, variable, value, like);
    job->letters->failed |= rounded.failed;
    bxc_buffer_clear(&rounded);
}

/* Noughts, as many as the width or the decimals call for. The default's own characters come first,
 * so that they are checked against the font like the rest of the source. */
static void add_stand_in(const struct bxc_text_job *job, const struct bxc_segment *variable,
                         struct bxc_letter like)
{
    size_t first = letter_count(job);
    size_t least = variable->decimals > 0 ? (size_t)variable->decimals + 2 : 1;
    size_t width = variable->width > 0 ? variable->width : least;

    like.origin = BXC_FROM_STAND_IN;
    if (variable->problem == nullptr && least > width)
        bxc_letter_complain(job, &like, BXC_AN_ERROR,
                            "a number with these decimals needs a width of at least %zu", least);
    if (variable->problem == nullptr &&
        add_fitting(job, bxc_trim(variable->default_text),
                    variable->width > 0 ? width : job->value_columns, like)
                .size > 0)
        bxc_letter_complain(job, &like, BXC_AN_ERROR, "the default is too long for its width");
    for (size_t i = columns_between(job, first, SIZE_MAX); i < width; i++)
        add(job, like, '0');
}

static void add_variable(const struct bxc_text_job *job, const struct bxc_segment *variable,
                         struct bxc_letter like)
{
    struct bxc_bytes value;
    struct bxc_error error;

    if (variable->problem != nullptr) {
        bxc_letter_complain(job, &like, BXC_AN_ERROR, "%s", variable->problem);
    } else if (!job->stand_ins && !bxc_segment_value(variable, job->variables, &value)) {
        bxc_variable_missing(job->variables, variable->name, &error);
        bxc_letter_complain(job, &like, BXC_AN_ERROR, "%s", error.message);
    } else if (!job->stand_ins) {
        like.origin = BXC_FROM_VALUE;
        add_rounded(job, variable, value, like);
        return;
    }
    add_stand_in(job, variable, like);
}

/* ---- Templates */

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

        if (segment.name[0] != '\0' || segment.problem != nullptr)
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
    for (const struct bxc_node *node = bxc_node_first(block, keyword); node != nullptr;
         node = bxc_node_next(node)) {
        if (node->arguments == nullptr)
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

const char *bxc_spoken_keyword(const struct bxc_node *block)
{
    const struct bxc_node *speak = bxc_node_first(block, "speak");

    return speak != nullptr && speak->arguments != nullptr ? "speak" : "text";
}
