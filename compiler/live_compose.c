/* One variant of a live block with its values, made to fit its area and a frame. */
#include "base/unicode.h"
#include "compiler/live_plan.h"
#include "formats/frame.h"
#include "layout/flow.h"

/* Around an area go the frame, the command's seven bytes and the area's length. The addresses, the
 * two lengths and the checksum may each need escaping. */
enum { ENVELOPE_BYTES = BXC_FRAME_OVERHEAD + 7 + 2 + 10 };

struct rendering {
    const struct bxc_live *live;
    const struct bxc_area_block *variant;
    struct bxc_live_render *render;
    struct bxc_text_job job;
    size_t limit_bytes;
    size_t earlier_warnings;
    struct bxc_sizes declared; /* by the source */
};

/* Letters from `first` up to `end`. */
struct stretch {
    size_t first, end;
};

size_t bxc_live_limit(const struct bxc_model *model)
{
    if (model == nullptr)
        return BXC_6K_BUFFER_BYTES - ENVELOPE_BYTES;
    return BXC_MIN(model->max_live_bytes, (size_t)model->buffer_bytes - ENVELOPE_BYTES);
}

size_t bxc_live_line_size(const struct bxc_area *area, struct bxc_buffer *scratch)
{
    bxc_buffer_truncate(scratch, 0);
    bxc_put_area(scratch, area);

    size_t size = scratch->size;
    for (size_t i = 0; i < scratch->size; i++)
        size += bxc_frame_escapes(scratch->data[i]);
    return size;
}

static void on_complaint(void *context, const struct bxc_letter *letter,
                         [[maybe_unused]] int warning, const char *message)
{
    const struct rendering *rendering = context;

    /* The compiler has said all there is to say about the source's own letters. */
    if (letter->origin != BXC_FROM_SOURCE)
        bxc_live_warn(
            rendering->live, rendering->render,
            bxc_bytes_slice(bxc_bytes_of(letter->argument->text), letter->start, letter->size),
            message);
}

/* ---- Numbers that the area would spoil */

/* The character at `at` if that is in the same value as the letter at `own`, or else 0. */
static uint32_t in_same_value(const struct bxc_letter *letters, size_t count, size_t own, size_t at)
{
    return at < count && letters[at].origin == BXC_FROM_VALUE && !letters[at].in_escape &&
                   letters[at].argument == letters[own].argument &&
                   letters[at].start == letters[own].start
               ? letters[at].character
               : 0;
}

/* Whether the letter is a value's space or apostrophe between thousands, as in "12 500". */
static bool is_grouping(const struct bxc_letter *letters, size_t count, size_t at)
{
    enum { GROUP_DIGITS = 3 };
    size_t digits = 0;

    while (digits <= GROUP_DIGITS && at + 1 + digits < count &&
           bxc_letter_is_digit(&letters[at + 1 + digits]))
        digits++;
    return digits == GROUP_DIGITS && bxc_is_among(letters[at].character, " '");
}

/* Whether the letter ends a value's number and is part of its worth, as in 12万 or 450-. */
static bool is_suffix(const struct bxc_letter *letters, size_t count, size_t at)
{
    return bxc_is_digit(in_same_value(letters, count, at, at - 1)) &&
           bxc_is_number_suffix(in_same_value(letters, count, at, at),
                                in_same_value(letters, count, at, at + 1));
}

/* Whether the letter belongs to a value's number in a way that the layout does not know of: between
 * thousands, as a suffix, inside 1.5e3, 10^3 or 1/2, or as the point of .5. */
static bool is_joint(const struct bxc_letter *letters, size_t count, size_t at)
{
    if (at >= count || letters[at].origin != BXC_FROM_VALUE)
        return false;

    uint32_t before = in_same_value(letters, count, at, at - 1);
    uint32_t after = in_same_value(letters, count, at, at + 1);
    if (!bxc_is_digit(before))
        return letters[at].character == '.' && bxc_is_digit(after) &&
               (before == 0 || bxc_is_among(before, " +-"));
    return is_grouping(letters, count, at) || is_suffix(letters, count, at) ||
           (bxc_is_among(letters[at].character, "eE^/") && bxc_is_among(after, "0123456789+-"));
}

static bool is_in_number(const struct bxc_letter *letters, size_t count, size_t at)
{
    return bxc_letter_is_numeric(&letters[at]) || is_joint(letters, count, at);
}

/* The number around a letter, if a value has digits in it. `at` moves past it either way. */
static bool find_number(const struct bxc_letter *letters, size_t count, size_t *at,
                        struct stretch *number)
{
    const struct bxc_letter *from_value = nullptr;

    *number = (struct stretch){*at, *at};
    while (number->end < count && is_in_number(letters, count, number->end))
        number->end++;
    while (number->end > *at && number->first > 0 &&
           is_in_number(letters, count, number->first - 1))
        number->first--;
    /* The colon of "Free:12" and the full stop of "12." belong to the sentence. */
    while (number->first < number->end && letters[number->first].origin == BXC_FROM_SOURCE &&
           !bxc_letter_is_digit(&letters[number->first]))
        number->first++;

    size_t lost = *at;
    *at = BXC_MAX(number->end, *at + 1);
    while (number->end > number->first && !bxc_letter_is_digit(&letters[number->end - 1]) &&
           !is_suffix(letters, count, number->end - 1))
        number->end--;
    for (size_t i = number->first; i < number->end; i++) {
        if (letters[i].origin == BXC_FROM_VALUE && bxc_letter_is_digit(&letters[i]))
            from_value = &letters[i];
    }
    return from_value != nullptr && number->end > lost;
}

/* Where the pen's piece stands in the card text. */
static size_t offset_of(const struct bxc_flow *flow, const struct bxc_pen *pen)
{
    if (pen->piece.kind == BXC_FLOW_END)
        return flow->area->text.size;
    return (size_t)(pen->item.bytes.data - flow->area->text.data);
}

/* Where a line that is too long stops being sure to show. Only a line that starts at the area's own
 * start is known to lose its end and nothing else. */
static size_t first_hidden(const struct bxc_flow *flow, struct bxc_pen pen)
{
    const struct bxc_area *area = flow->area;
    bool from_start = flow->in_columns
                          ? area->valign == BXC_ALIGN_TOP
                          : area->align == BXC_ALIGN_LEFT && area->direction == BXC_LEFT_TO_RIGHT;
    int64_t length_px = bxc_flow_length(flow, pen.piece.size);

    while (from_start && length_px <= flow->length_px && pen.piece.kind != BXC_FLOW_END) {
        bxc_flow_advance(flow, &pen);
        length_px += area->letter_spacing_px + bxc_flow_length(flow, pen.piece.size);
    }
    return offset_of(flow, &pen);
}

static bool card_font_size(const void *context, struct bxc_name name, struct bxc_size *cell)
{
    const struct rendering *rendering = context;
    const struct bxc_live_render *render = rendering->render;

    for (size_t i = 0; i < render->card_font_count; i++) {
        const struct bxc_font_entry *font = &render->card_fonts[i];

        if (bxc_name_equal(font->name, name) && font->cell.width_px > 0 &&
            font->cell.height_px > 0) {
            *cell = font->cell;
            return true;
        }
    }
    return rendering->declared.font(rendering->declared.context, name, cell);
}

static bool picture_size(const void *context, struct bxc_name library, struct bxc_bytes name,
                         struct bxc_size *size)
{
    const struct rendering *rendering = context;

    return rendering->declared.picture(rendering->declared.context, library, name, size);
}

/* Whether the area cuts so much off the line's height that a 7 could pass for a 1. An eighth of a
 * cell is only its margin. A source may crop its own fonts further, since the compiler warns of
 * that and its author has seen the glyphs. */
static bool is_too_deep(const struct rendering *rendering, const struct bxc_flow *flow,
                        const struct bxc_flow_line *line)
{
    if (flow->scrolls_across || line->depth_px - line->depth_px / 8 <= flow->depth_px)
        return false;

    struct bxc_flow meant = bxc_flow_of(flow->area, &rendering->declared, flow->moment);
    struct bxc_pen pen = bxc_flow_start(&meant);
    for (struct bxc_flow_line other; bxc_flow_line(&meant, &pen, &other);) {
        if (other.depth_px >= line->depth_px)
            return false;
    }
    return true;
}

/* One line of the area, by offsets into the card text. */
struct shown_line {
    size_t end;
    size_t hidden; /* from here on it may be out of sight; `end` if none of it is */
    bool too_deep, splits_number;
};

/* Looks from letter `at` on for a number that the line cuts or splits. */
static bool find_spoilt_number(const struct bxc_text_job *job, const struct shown_line *line,
                               size_t at, struct stretch *number)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(job, &count);

    while (at < count && letters[at].card_offset < line->hidden && !line->too_deep)
        at++;
    while (at < count && letters[at].card_offset < line->end + line->splits_number) {
        if (find_number(letters, count, &at, number))
            return true;
    }

    /* Of pictures, the layout does not know that they are digits at all. */
    size_t next = at;
    return at < count && letters[at].card_offset == line->end &&
           (job->alphabet != nullptr || is_joint(letters, count, at) ||
            is_joint(letters, count, at - 1)) &&
           find_number(letters, count, &at, number) && number->first < next;
}

static void mark_number(const struct bxc_text_job *job, struct stretch number)
{
    size_t count;
    const struct bxc_letter *letter = bxc_letters_of(job, &count) + number.first;

    while (letter->origin != BXC_FROM_VALUE)
        letter++;
    bxc_letter_complain(job, letter, BXC_AN_ERROR,
                        "the area would cut or split a number, so it shows '%s' instead",
                        job->mark);
    bxc_letters_mark(job, number.first, number.end - number.first);
}

/* Makes the smallest change that helps a number or a mark on this line, whose letters these are, to
 * be seen whole. False if there is none to make. */
static bool mend_line(const struct bxc_text_job *job, const struct shown_line *line,
                      struct stretch own)
{
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(job, &count);
    struct stretch number;
    bool spoilt = find_spoilt_number(job, line, own.first, &number);
    size_t mark = own.first;

    while (mark < own.end &&
           (letters[mark].origin != BXC_FROM_MARK || letters[mark].card_offset < line->hidden))
        mark++;
    if (!spoilt && mark == own.end)
        return false;
    for (size_t at = own.first; at < own.end && !(spoilt && line->too_deep); at++) {
        if (bxc_letters_shed(job, at))
            return true;
    }
    if (spoilt)
        mark_number(job, number);
    return spoilt || bxc_letters_shorten_mark(job, mark);
}

/* Mends the first line that needs it, after which the text must be encoded again. */
static bool mend_a_line(const struct rendering *rendering)
{
    struct bxc_sizes sizes = {card_font_size, picture_size, rendering};
    struct bxc_flow flow = bxc_flow_of(&rendering->render->area, &sizes, (struct bxc_moment){});
    struct bxc_pen pen = bxc_flow_start(&flow);
    struct bxc_flow_line line;
    size_t count;
    const struct bxc_letter *letters = bxc_letters_of(&rendering->job, &count);
    struct stretch own = {};

    for (struct bxc_pen start = pen; bxc_flow_line(&flow, &pen, &line); start = pen) {
        bool cut = line.length_px > flow.length_px && !flow.scrolls_along;
        size_t end = offset_of(&flow, &pen);
        struct shown_line shown = {end, cut ? first_hidden(&flow, start) : end,
                                   is_too_deep(rendering, &flow, &line), line.splits_number};

        own.first = own.end;
        while (own.end < count && letters[own.end].card_offset < end)
            own.end++;
        if (mend_line(&rendering->job, &shown, own))
            return true;
    }
    return false;
}

/* ---- Composing */

static void encode_text(struct rendering *rendering)
{
    const struct bxc_area_block *variant = rendering->variant;
    struct bxc_live_render *render = rendering->render;

    bxc_buffer_truncate(&render->text, 0);
    bxc_put_bytes(&render->text, variant->prefix);
    bxc_letters_encode(&rendering->job, variant->style, &render->text);
    render->area.text = bxc_buffer_bytes(&render->text);
}

static bool fits(const struct rendering *rendering)
{
    return bxc_live_line_size(&rendering->render->area, &rendering->render->encoded) <=
           rendering->limit_bytes;
}

/* Renders with no value wider than `columns`, and says whether that is short enough to send. */
static bool compose(struct rendering *rendering, size_t columns)
{
    const struct bxc_area_block *variant = rendering->variant;
    struct bxc_live_render *render = rendering->render;
    bool whole = true;

    render->warning_count = rendering->earlier_warnings;
    rendering->job.value_columns = columns;
    if (render->area.speech.mode == BXC_SPEAK_OWN_TEXT) {
        bxc_buffer_truncate(&render->speech, 0);
        rendering->job.k_font = (struct bxc_name){};
        rendering->job.alphabet = nullptr;
        rendering->job.shaped = false;
        whole =
            bxc_letters_expand(&rendering->job, variant->block, bxc_spoken_keyword(variant->block));
        bxc_letters_encode(&rendering->job, variant->style, &render->speech);
        render->area.speech.text = bxc_buffer_bytes(&render->speech);
    }
    rendering->job.k_font = bxc_k_font_after(variant->prefix);
    rendering->job.alphabet = variant->alphabet;
    rendering->job.shaped = variant->alphabet != nullptr;
    whole &= bxc_letters_expand(&rendering->job, variant->texts, "text");
    encode_text(rendering);
    return whole && fits(rendering);
}

/* Composes with the most columns that fit, and returns them. Only the longest values are cut, so a
 * long message cannot push out the number after it. */
static size_t compose_widest(struct rendering *rendering, size_t most)
{
    size_t least = 1;

    if (compose(rendering, most))
        return most;
    while (most - least > 1) {
        size_t middle = least + (most - least) / 2;

        if (compose(rendering, middle))
            least = middle;
        else
            most = middle;
    }
    compose(rendering, least);
    return least;
}

static void mark_spoilt_numbers(struct rendering *rendering)
{
    while (!rendering->render->letters.failed && mend_a_line(rendering))
        encode_text(rendering);
}

/* The last resort, when not even one column of each value can be sent. */
static void show_only_mark(struct rendering *rendering)
{
    size_t count;

    rendering->render->area.speech.mode = BXC_SILENT;
    bxc_letters_of(&rendering->job, &count);
    if (count > 0)
        bxc_letters_mark(&rendering->job, 0, count);
    encode_text(rendering);
}

void bxc_live_compose(const struct bxc_live *live, const struct bxc_area_block *variant,
                      const struct bxc_variables *variables, struct bxc_live_render *render)
{
    struct rendering rendering = {
        live,
        variant,
        render,
        {live->plan->setup, &render->codec, &render->letters, variables, .card_only = true,
         .mark = variant->mark, .live_value = &render->value, .wide_font = variant->style.wide_font,
         .complain = on_complaint, .context = &rendering},
        BXC_MIN(live->plan->limit_bytes, bxc_live_limit(render->card)),
        render->warning_count,
        bxc_setup_sizes(live->plan->setup)};

    size_t columns = compose_widest(&rendering, rendering.limit_bytes);
    /* A mark is never wider than its number, but it may need escapes that the number did not. */
    for (mark_spoilt_numbers(&rendering); columns > 1 && !fits(&rendering);
         mark_spoilt_numbers(&rendering))
        compose(&rendering, columns /= 2);
    if (!fits(&rendering))
        show_only_mark(&rendering);
}
