#include "formats/explain/oddities.h"

#include "base/map.h"
#include "base/unicode.h"

#define NOTE(oddities, ...) bxc_report_format((oddities), nullptr, __VA_ARGS__)

struct bxc_report *bxc_oddities_new(struct bxc_arena *arena)
{
    return bxc_report_list(bxc_report_new(arena), nullptr);
}

void bxc_report_oddities(struct bxc_report *group, const struct bxc_report *oddities)
{
    struct bxc_report *list = bxc_report_list(group, "oddities");

    for (const struct bxc_report *item = oddities ? oddities->first : nullptr; item;
         item = item->next)
        bxc_report_text(list, nullptr, item->text);
}

/* The values that the protocol document gives an area's one-byte fields. */
#define FIELD(name) offsetof(struct bxc_area, name)
static const struct {
    const char *name;
    size_t offset;
    uint8_t min, max;
} area_ranges[] = {
    {N_("type"), FIELD(type), 0, 0},
    {N_("run mode"), FIELD(run), BXC_RUN_LOOP, BXC_RUN_UNTIL_EXPIRED},
    {N_("speech mode"), FIELD(speech.mode), BXC_SILENT, BXC_SPEAK_OWN_TEXT},
    {N_("voice"), FIELD(speech.voice), 0, 5},
    {N_("volume"), FIELD(speech.volume), 0, 10},
    {N_("speech speed"), FIELD(speech.speed), 0, 10},
    {N_("direction"), FIELD(direction), BXC_LEFT_TO_RIGHT, BXC_DOWN_THEN_LEFT},
    {N_("alignment"), FIELD(align), BXC_ALIGN_LEFT, BXC_ALIGN_CENTER},
    {N_("vertical alignment"), FIELD(valign), BXC_ALIGN_TOP, BXC_ALIGN_MIDDLE},
    {N_("line mode"), FIELD(lines), BXC_SINGLE_LINE, BXC_MULTI_LINE},
    {N_("wrap mode"), FIELD(wrap), BXC_WRAP_MANUAL, BXC_WRAP_AUTO},
    {N_("effect"), FIELD(effect), BXC_STATIC, BXC_SCROLL_DOWN},
    {N_("exit mode"), FIELD(exit_mode), 0, 0},
    {N_("speed"), FIELD(speed), 0, BXC_SLOWEST_SPEED},
};

/* The commonest cause of a garbled sign. Hanzi take three bytes in UTF-8, and GB2312 text is all
 * but never made only of such triples. */
static bool is_utf8_chinese(struct bxc_bytes text)
{
    bool found = false;

    for (size_t offset = 0; offset < text.size;) {
        uint32_t character;

        if (!bxc_utf8_next(text, &offset, &character) || (character >= 0x80 && character < 0x2000))
            return false;
        found |= character >= 0x80;
    }
    return found;
}

/* Only the first fault of a text is told, since one often brings a train of others. */
static void check_text(struct bxc_bytes text, size_t number, struct bxc_report *oddities)
{
    struct bxc_text_item item;

    if (is_utf8_chinese(text)) {
        NOTE(oddities, "area %zu: the text is UTF-8 (%.*s), but the card reads GB2312 or GBK",
             number, (int)BXC_MIN(text.size, 120), (const char *)text.data);
        return;
    }
    for (struct bxc_text_reader reader = {.rest = text}; bxc_text_read(&reader, &item);) {
        bool control = item.kind == BXC_TEXT_CHARACTER && (item.code < ' ' || item.code == 0x7F);

        if (item.kind == BXC_TEXT_BAD || control) {
            NOTE(oddities, "area %zu: byte %td of the text: %s", number,
                 item.bytes.data - text.data,
                 control ? _("a control character; a new line is a backslash and an n")
                         : item.problem);
            return;
        }
    }
}

void bxc_area_oddities(const struct bxc_area *area, size_t number, struct bxc_report *oddities)
{
    for (size_t i = 0; i < BXC_COUNT(area_ranges); i++) {
        uint8_t value = ((const uint8_t *)area)[area_ranges[i].offset];

        if (value < area_ranges[i].min || value > area_ranges[i].max)
            NOTE(oddities, "area %zu: %s %u is not in the protocol document", number,
                 _(area_ranges[i].name), value);
    }
    if (area->size.width_px == 0 || area->size.height_px == 0)
        NOTE(oddities, "area %zu: at %ux%u it has no pixels", number, area->size.width_px,
             area->size.height_px);
    check_text(area->text, number, oddities);
}

static void check_schedule(const struct bxc_program *program, struct bxc_report *oddities)
{
    if (program->first_day.year != BXC_ANY_YEAR) {
        if (!bxc_date_valid(program->first_day) || !bxc_date_valid(program->last_day))
            NOTE(oddities, "its dates are not both real days");
        else if (bxc_date_days(program->first_day) > bxc_date_days(program->last_day))
            NOTE(oddities, "its last day is before its first, so it never plays");
    }
    if (program->days == 0)
        NOTE(oddities, "no day of the week is set, so it never plays");
    if (!program->has_hours)
        return;
    if (!bxc_time_valid(program->from) || !bxc_time_valid(program->until))
        NOTE(oddities, "its hours are not both real times of day");
    else if (bxc_time_seconds(program->from) > bxc_time_seconds(program->until))
        NOTE(oddities, "its hours cross midnight, which the protocol document does not cover");
}

static void check_overlap(const struct bxc_program *program, size_t index,
                          struct bxc_report *oddities)
{
    for (size_t earlier = 0; earlier < index; earlier++) {
        if (bxc_areas_overlap(&program->areas[earlier], &program->areas[index])) {
            NOTE(oddities, "area %zu: it overlaps area %zu", index + 1, earlier + 1);
            return;
        }
    }
}

void bxc_program_oddities(const struct bxc_program *program, struct bxc_report *oddities)
{
    check_schedule(program, oddities);
    if (program->area_count == 0)
        NOTE(oddities, "it has no areas");
    if (program->area_lengths == BXC_LENGTHS_EXCLUSIVE)
        NOTE(oddities, "an area's length leaves out its own 4 bytes");
    if (program->area_lengths == BXC_LENGTHS_WRONG)
        NOTE(oddities, "an area's length is wrong; the areas were read by their own fields");
    for (size_t i = 0; i < program->area_count; i++) {
        bxc_area_oddities(&program->areas[i], i + 1, oddities);
        if (program->areas[i].live_id != BXC_NOT_LIVE)
            NOTE(oddities, "area %zu: it has the live id %u, where a program's areas have 255",
                 i + 1, program->areas[i].live_id);
        check_overlap(program, i, oddities);
    }
}

void bxc_font_oddities(const struct bxc_font *font, struct bxc_report *oddities)
{
    size_t whole = bxc_cell_bytes(font->cell) * bxc_charset_cell_count(font->charset);
    const char *charset = bxc_word_name(bxc_charset_words, (int)font->charset);
    char letter = font->name.text[0];

    if (letter == 'K')
        NOTE(oddities, "the layout of K fonts is not documented");
    else if (font->glyphs.size != whole)
        NOTE(oddities, "the glyph table has %zu bytes, but a whole %s table of this size has %zu",
             font->glyphs.size, charset, whole);
    if (letter == (font->charset == BXC_ASCII ? 'O' : 'E'))
        NOTE(oddities, "the charset is %s, which does not suit an %c font", charset, letter);
}

void bxc_pictures_oddities(const struct bxc_pictures *pictures, struct bxc_report *oddities)
{
    struct bxc_map seen = {};

    for (size_t i = 0; oddities != nullptr && i < pictures->count; i++) {
        struct bxc_picture *picture = &pictures->items[i];
        const struct bxc_picture *earlier = bxc_map_get(&seen, picture->name);
        struct bxc_error error;

        if (bxc_picture_name_check(picture->name, &error) != BXC_OK)
            NOTE(oddities, "picture %zu: %s", i + 1, error.message);
        else if (earlier != nullptr)
            NOTE(oddities, "picture %zu: picture %td has the same name", i + 1,
                 earlier - pictures->items + 1);
        else if (!bxc_map_put(&seen, picture->name, picture))
            oddities->arena->failed = true;
        if (picture->dots.size.width_px == 0 || picture->dots.size.height_px == 0)
            NOTE(oddities, "picture %zu: it has no pixels", i + 1);
    }
    bxc_map_clear(&seen);
}
