#include "compiler/properties.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "compiler/diagnostics.h"
#include "compiler/schedule.h"
#include "formats/config.h"

#define PROGRAM(member) BXC_FIELD(struct bxc_stated_program, program.member)
#define SCHEDULE(member) BXC_FIELD(struct bxc_stated_program, schedule.member)
#define AREA(member) BXC_FIELD(struct bxc_area, member)
#define CONFIG(member) BXC_FIELD(struct bxc_config, member)

const struct bxc_word bxc_unit_words[] = {{"pixels", true}, {"bytes", false}, {}};

const struct bxc_property bxc_program_properties[] = {
    {"duration", "30s", BXC_PROPERTY_DURATION, PROGRAM(duration_s), .max = UINT16_MAX,
     .unit_ms = 1000},
    {"repeat", "3", BXC_PROPERTY_NUMBER, PROGRAM(repeat), .max = UINT8_MAX},
    {"priority", "0", BXC_PROPERTY_NUMBER, PROGRAM(priority), .max = UINT8_MAX},
    {"dates", "2026-12-21..2027-01-31", BXC_PROPERTY_DATES, .repeats = true},
    {"days", "mon-fri", .type = BXC_PROPERTY_DAYS},
    {"hours", "08:30..17:45", BXC_PROPERTY_HOURS, .repeats = true},
    {"card-hours", "22:00..06:00", .type = BXC_PROPERTY_CARD_HOURS},
    {"exclusive", nullptr, BXC_PROPERTY_WORD, SCHEDULE(exclusive), .words = bxc_on_off_words},
    {"allow", "expired", BXC_PROPERTY_OWN, .words = bxc_warning_words, .repeats = true},
    {"area", "{ text \"Hello\" }", BXC_PROPERTY_OWN, .repeats = true, .is_block = true},
    {},
};

const struct bxc_property bxc_area_properties[] = {
    {"at", "0,16", BXC_PROPERTY_POINT, AREA(x_px), .max = BXC_PANEL_MAX_PX - 1},
    {"size", "128x16", BXC_PROPERTY_SIZE, AREA(size), .max = BXC_PANEL_MAX_PX},
    {"units", "pixels", BXC_PROPERTY_OWN, .words = bxc_unit_words},
    {"effect", "scroll-left", BXC_PROPERTY_WORD, AREA(effect), .words = bxc_effect_words},
    {"speed", "10", BXC_PROPERTY_NUMBER, AREA(speed), .max = BXC_SLOWEST_SPEED},
    {"hold", "5s", BXC_PROPERTY_DURATION, AREA(hold), .max = UINT8_MAX,
     .unit_ms = BXC_HOLD_UNIT_MS},
    {"lines", "single", BXC_PROPERTY_WORD, AREA(lines), .words = bxc_lines_words},
    {"wrap", "manual", BXC_PROPERTY_WORD, AREA(wrap), .words = bxc_wrap_words},
    {"align", "center", BXC_PROPERTY_WORD, AREA(align), .words = bxc_align_words},
    {"valign", "middle", BXC_PROPERTY_WORD, AREA(valign), .words = bxc_valign_words},
    {"line-spacing", "2", BXC_PROPERTY_NUMBER, AREA(line_spacing_px), .max = UINT8_MAX},
    {"letter-spacing", "1", BXC_PROPERTY_NUMBER, AREA(letter_spacing_px), .max = UINT8_MAX},
    {"direction", "right-to-left", BXC_PROPERTY_WORD, AREA(direction),
     .words = bxc_direction_words},
    {"font", "O001 E001", .type = BXC_PROPERTY_OWN},
    {"color", "green", BXC_PROPERTY_OWN, .words = bxc_color_words},
    {"typeface", "\"DejaVu Sans\" 16", .type = BXC_PROPERTY_OWN},
    {"text", "\"Hello\"", BXC_PROPERTY_OWN, .repeats = true},
    {"speak", nullptr, .type = BXC_PROPERTY_OWN},
    {"voice", "1", BXC_PROPERTY_NUMBER, AREA(speech.voice), .max = 5},
    {"volume", "7", BXC_PROPERTY_NUMBER, AREA(speech.volume), .max = 10},
    {"speech-speed", "5", BXC_PROPERTY_NUMBER, AREA(speech.speed), .max = 10},
    {"speech-repeat", "2", BXC_PROPERTY_NUMBER, AREA(speech.repeat), .max = 15},
    {"allow", "text-paged", BXC_PROPERTY_OWN, .words = bxc_warning_words, .repeats = true},
    {},
};

const struct bxc_property bxc_live_properties[] = {
    {"id", "0", BXC_PROPERTY_NUMBER, AREA(live_id), .max = BXC_NOT_LIVE - 1},
    {"run", "once", BXC_PROPERTY_WORD, AREA(run), .words = bxc_run_words},
    {"expire", "30s", BXC_PROPERTY_DURATION, AREA(expire_s), .max = UINT16_MAX, .unit_ms = 1000},
    {"overflow", "\"---\"", .type = BXC_PROPERTY_OWN},
    {"stale", "2m", .type = BXC_PROPERTY_OWN},
    {"characters", "\"A-Z\"", .type = BXC_PROPERTY_OWN},
    {},
};

const struct bxc_property bxc_config_properties[] = {
    {"name", "\"GATE-1\"", BXC_PROPERTY_LABEL, CONFIG(label), .max = BXC_CONFIG_LABEL_SIZE},
    {"address", "1", BXC_PROPERTY_NUMBER, CONFIG(address), .min = 1, .max = 0x7FFF},
    {"baud", "57600", BXC_PROPERTY_WORD, CONFIG(baud), .words = bxc_baud_words},
    {"size", "128x32", BXC_PROPERTY_SIZE, CONFIG(size), .max = BXC_PANEL_MAX_PX},
    {"colors", "red-green", BXC_PROPERTY_WORD, CONFIG(colors), .words = bxc_colors_words},
    {"mirror", "on", BXC_PROPERTY_WORD, CONFIG(mirror), .words = bxc_on_off_words},
    {"oe-polarity", "high", BXC_PROPERTY_WORD, CONFIG(oe_polarity), .words = bxc_polarity_words},
    {"data-polarity", "high", BXC_PROPERTY_WORD, CONFIG(data_polarity),
     .words = bxc_polarity_words},
    {"row-order", "0", BXC_PROPERTY_NUMBER, CONFIG(row_order), .max = UINT8_MAX},
    {"clock-divider", "0", BXC_PROPERTY_NUMBER, CONFIG(clock_divider), .max = UINT8_MAX},
    {"oe-width", "12", BXC_PROPERTY_NUMBER, CONFIG(oe_width), .max = UINT8_MAX},
    {"oe-angle", "0", BXC_PROPERTY_NUMBER, CONFIG(oe_angle), .max = UINT8_MAX},
    {"fault-mode", "auto", BXC_PROPERTY_WORD, CONFIG(fault_mode), .words = bxc_fault_mode_words},
    {"timeout", "2s", BXC_PROPERTY_DURATION, CONFIG(timeout_s), .max = UINT8_MAX, .unit_ms = 1000},
    {"run-mode", "normal", BXC_PROPERTY_WORD, CONFIG(run_mode), .words = bxc_run_mode_words},
    {"log", "errors", BXC_PROPERTY_WORD, CONFIG(log_mode), .words = bxc_log_mode_words},
    {"language", "english", BXC_PROPERTY_WORD, CONFIG(language), .words = bxc_language_words},
    {"lattice", "red-green", BXC_PROPERTY_WORD, CONFIG(lattice), .words = bxc_lattice_words},
    {},
};

static void store(const struct bxc_property *property, void *field, int64_t value)
{
    if (property->size == sizeof(uint8_t))
        *(uint8_t *)field = (uint8_t)value;
    else if (property->size == sizeof(uint16_t))
        *(uint16_t *)field = (uint16_t)value;
    else
        *(uint32_t *)field = (uint32_t)value;
}

/* Only the blocks that are never written back have signed fields. */
static uint32_t load(const struct bxc_property *property, const void *field)
{
    if (property->size == sizeof(uint8_t))
        return *(const uint8_t *)field;
    return property->size == sizeof(uint16_t) ? *(const uint16_t *)field : *(const uint32_t *)field;
}

static enum bxc_status parse_duration(const struct bxc_property *property, const char *text,
                                      int64_t *units, struct bxc_error *error)
{
    uint32_t duration_ms;

    BXC_TRY(bxc_parse_duration(text, &duration_ms, error));
    *units = duration_ms / property->unit_ms;
    if (duration_ms % property->unit_ms != 0 || *units < property->min || *units > property->max)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "the card counts this in steps of %gs up to %gs, so it cannot be '%.60s'",
                        property->unit_ms / 1000.0, property->max * (property->unit_ms / 1000.0),
                        text);
    return BXC_OK;
}

static enum bxc_status parse_integer(const struct bxc_property *property, const char *text,
                                     int64_t *value, struct bxc_error *error)
{
    uint32_t count;
    int word;

    switch (property->type) {
    case BXC_PROPERTY_WORD:
        BXC_TRY(bxc_word_parse(property->words, text, &word, error));
        *value = word;
        return BXC_OK;
    case BXC_PROPERTY_DURATION:
        return parse_duration(property, text, value, error);
    case BXC_PROPERTY_BYTES:
        BXC_TRY(bxc_parse_byte_count(text, &count, error));
        *value = count;
        if (*value < property->min || *value > property->max)
            return BXC_FAIL(error, BXC_BAD_INPUT, "expected from %dK to %dM, not '%.60s'",
                            property->min >> 10, property->max >> 20, text);
        return BXC_OK;
    default:
        return bxc_parse_number(text, property->min, property->max, value, error);
    }
}

static enum bxc_status parse_point(const struct bxc_property *property, const char *text,
                                   char *field, struct bxc_error *error)
{
    int x;
    int y;

    BXC_TRY(bxc_parse_point(text, property->min, property->max, &x, &y, error));
    store(property, field, x);
    store(property, field + property->size, y);
    return BXC_OK;
}

static enum bxc_status parse_label(const struct bxc_property *property, const char *text,
                                   char *field, struct bxc_error *error)
{
    bool printable = true;

    for (const char *c = text; *c != '\0'; c++)
        printable &= *c >= ' ' && *c <= '~';
    if (!printable || strlen(text) > (size_t)property->max)
        return BXC_FAIL(error, BXC_BAD_INPUT, "expected up to %d ASCII characters, not '%.60s'",
                        property->max, text);
    snprintf(field, property->size, "%s", text);
    return BXC_OK;
}

static struct bxc_schedule *schedule_in(struct bxc_stated_program *stated)
{
    return &stated->schedule;
}

enum bxc_status bxc_property_parse(const struct bxc_property *property, const char *text,
                                   void *object, struct bxc_error *error)
{
    void *field = (char *)object + property->offset;
    int64_t value;

    switch (property->type) {
    case BXC_PROPERTY_SIZE:
        return bxc_parse_size(text, (uint16_t)property->max, field, error);
    case BXC_PROPERTY_POINT:
        return parse_point(property, text, field, error);
    case BXC_PROPERTY_LABEL:
        return parse_label(property, text, field, error);
    case BXC_PROPERTY_MODEL:
        return bxc_model_parse(text, field, error);
    case BXC_PROPERTY_DATES:
        return bxc_parse_dates(text, schedule_in(object), error);
    case BXC_PROPERTY_DAYS:
        return bxc_parse_days(text, schedule_in(object), error);
    case BXC_PROPERTY_HOURS:
        return bxc_parse_hours(text, schedule_in(object), error);
    case BXC_PROPERTY_CARD_HOURS:
        return bxc_parse_card_hours(text, schedule_in(object), error);
    default:
        BXC_TRY(parse_integer(property, text, &value, error));
        store(property, field, value);
        return BXC_OK;
    }
}

static void put_integer(struct bxc_buffer *out, const struct bxc_property *property, uint32_t value)
{
    const char *word =
        property->type == BXC_PROPERTY_WORD ? bxc_word_name(property->words, (int)value) : nullptr;

    if (word != nullptr)
        bxc_put_text(out, word);
    else if (property->type == BXC_PROPERTY_DURATION)
        bxc_put_format(out, "%gs", value * (property->unit_ms / 1000.0));
    else
        bxc_put_format(out, "%" PRIu32, value);
}

static void put_label(struct bxc_buffer *out, const char *label)
{
    bxc_put_u8(out, '"');
    for (; *label != '\0'; label++)
        bxc_put_format(out, "%s%c", *label == '"' ? "\\" : "", *label);
    bxc_put_u8(out, '"');
}

void bxc_put_property(struct bxc_buffer *out, const struct bxc_property *property,
                      const void *object)
{
    const void *field = (const char *)object + property->offset;
    const struct bxc_size *size = field;

    switch (property->type) {
    case BXC_PROPERTY_SIZE:
        bxc_put_format(out, "%ux%u", size->width_px, size->height_px);
        break;
    case BXC_PROPERTY_POINT:
        bxc_put_format(out, "%" PRIu32 ",%" PRIu32, load(property, field),
                       load(property, (const char *)field + property->size));
        break;
    case BXC_PROPERTY_LABEL:
        put_label(out, field);
        break;
    case BXC_PROPERTY_DATES:
        bxc_put_dates(out, object);
        break;
    case BXC_PROPERTY_DAYS:
        bxc_put_days(out, object);
        break;
    case BXC_PROPERTY_HOURS:
    case BXC_PROPERTY_CARD_HOURS:
        bxc_put_hours(out, object);
        break;
    case BXC_PROPERTY_MODEL:
    case BXC_PROPERTY_OWN:
        break;
    default:
        put_integer(out, property, load(property, field));
    }
}
