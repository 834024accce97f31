#include "formats/explain/describe.h"

#include <stdlib.h>
#include <string.h>

#include "formats/config.h"
#include "formats/explain/oddities.h"
#include "formats/text.h"

/* What the reader of each kind of file works with. */
struct description {
    struct bxc_bytes bytes;
    struct bxc_codec *codec;
    struct bxc_report *group;
    struct bxc_report *oddities;
};

void bxc_report_card_text(struct bxc_report *parent, const char *key, struct bxc_codec *codec,
                          struct bxc_bytes text)
{
    struct bxc_buffer decoded = {};

    bxc_put_decoded_text(&decoded, codec, text);
    if (parent != nullptr)
        parent->arena->failed |= decoded.failed;
    bxc_report_text(parent, key, bxc_buffer_bytes(&decoded));
    bxc_buffer_clear(&decoded);
}

void bxc_report_moment(struct bxc_report *group, const char *key, struct bxc_moment moment)
{
    if (!bxc_date_valid(moment.date) || !bxc_time_valid(moment.time)) {
        bxc_report_none(group, key);
        return;
    }
    bxc_report_format(group, key, "%04u-%02u-%02uT%02u:%02u:%02u", moment.date.year,
                      moment.date.month, moment.date.day, moment.time.hour, moment.time.minute,
                      moment.time.second);
}

void bxc_report_size(struct bxc_report *group, struct bxc_size size)
{
    bxc_report_number(group, "width_px", size.width_px);
    bxc_report_number(group, "height_px", size.height_px);
}

static void describe_date(struct bxc_date date, const char *key, struct bxc_report *group)
{
    bxc_report_format(group, key, "%04u-%02u-%02u", date.year, date.month, date.day);
}

static void describe_time(struct bxc_time time, const char *key, struct bxc_report *group)
{
    bxc_report_format(group, key, "%02u:%02u:%02u", time.hour, time.minute, time.second);
}

static void describe_speech(const struct bxc_area *area, struct bxc_codec *codec,
                            struct bxc_report *parent)
{
    const struct bxc_speech *speech = &area->speech;

    if (speech->mode == BXC_SILENT) {
        bxc_report_none(parent, "speech");
        return;
    }

    struct bxc_report *group = bxc_report_group(parent, "speech");
    bxc_report_card_text(group, "text", codec,
                         speech->mode == BXC_SPEAK_OWN_TEXT ? speech->text : area->text);
    bxc_report_number(group, "voice", speech->voice);
    bxc_report_number(group, "volume", speech->volume);
    bxc_report_number(group, "speed", speech->speed);
    bxc_report_number(group, "repeat", speech->repeat);
}

void bxc_area_describe(const struct bxc_area *area, struct bxc_codec *codec,
                       struct bxc_report *group)
{
    bool mixed_units = area->x_in_pixels != area->width_in_pixels;

    bxc_report_card_text(group, "text", codec, area->text);
    bxc_report_number(group, "x_px", area->x_px);
    bxc_report_number(group, "y_px", area->y_px);
    bxc_report_size(group, area->size);
    bxc_report_format(group, "units", "%s",
                      mixed_units ? "mixed" : (area->x_in_pixels ? "pixels" : "bytes"));
    if (area->live_id != BXC_NOT_LIVE) {
        bxc_report_number(group, "id", area->live_id);
        bxc_report_word(group, "run", bxc_run_words, area->run);
        bxc_report_number(group, "expire_s", area->expire_s);
    }
    bxc_report_word(group, "effect", bxc_effect_words, area->effect);
    bxc_report_number(group, "speed", area->speed);
    bxc_report_number(group, "hold_ms", area->hold * BXC_HOLD_UNIT_MS);
    bxc_report_word(group, "lines", bxc_lines_words, area->lines);
    bxc_report_word(group, "wrap", bxc_wrap_words, area->wrap);
    bxc_report_word(group, "align", bxc_align_words, area->align);
    bxc_report_word(group, "valign", bxc_valign_words, area->valign);
    bxc_report_number(group, "line_spacing_px", area->line_spacing_px);
    if (area->extension_size >= 1)
        bxc_report_word(group, "direction", bxc_direction_words, area->direction);
    if (area->extension_size >= 2)
        bxc_report_number(group, "letter_spacing_px", area->letter_spacing_px);
    describe_speech(area, codec, group);
}

static void describe_schedule(const struct bxc_program *program, struct bxc_report *group)
{
    static const char *const day_names[] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun"};

    if (program->first_day.year == BXC_ANY_YEAR) {
        bxc_report_none(group, "dates");
    } else {
        struct bxc_report *dates = bxc_report_list(group, "dates");
        describe_date(program->first_day, nullptr, dates);
        describe_date(program->last_day, nullptr, dates);
    }

    struct bxc_report *days = bxc_report_list(group, "days");
    for (size_t i = 0; i < BXC_COUNT(day_names); i++) {
        if (program->days & (BXC_EVERY_DAY | 2 << i))
            bxc_report_text(days, nullptr, bxc_bytes_of(day_names[i]));
    }

    if (program->has_hours) {
        struct bxc_report *hours = bxc_report_list(group, "hours");
        describe_time(program->from, nullptr, hours);
        describe_time(program->until, nullptr, hours);
    } else {
        bxc_report_none(group, "hours");
    }
}

static enum bxc_status describe_program(const struct description *file, struct bxc_error *error)
{
    struct bxc_report *group = file->group;
    struct bxc_program program;

    BXC_TRY(bxc_program_read(file->bytes, group->arena, &program, error));
    if (program.has_hours || program.dialect == BXC_DIALECT_SPEC)
        bxc_report_word(group, "dialect", bxc_dialect_words, (int)program.dialect);
    else
        bxc_report_format(group, "dialect", "either");
    bxc_report_number(group, "priority", program.priority);
    bxc_report_number(group, "duration_s", program.duration_s);
    bxc_report_number(group, "repeat", program.repeat);
    describe_schedule(&program, group);

    struct bxc_report *areas = bxc_report_list(group, "areas");
    for (size_t i = 0; i < program.area_count; i++)
        bxc_area_describe(&program.areas[i], file->codec, bxc_report_group(areas, nullptr));
    bxc_program_oddities(&program, file->oddities);
    return BXC_OK;
}

static void describe_font_details(const struct bxc_font_details *details, struct bxc_report *group)
{
    bxc_report_number(group, "rotate_degrees", 90 * details->quarter_turns);
    bxc_report_flag(group, "italic", details->italic);
    bxc_report_flag(group, "bold", details->bold);
    bxc_report_flag(group, "underline", details->underline);
    bxc_report_number(group, "version", details->version);
    bxc_report_number(group, "language", details->language);
    bxc_report_number(group, "typeface", details->typeface);
    bxc_report_moment(group, "made", details->made);
}

static enum bxc_status describe_font(const struct description *file, struct bxc_error *error)
{
    struct bxc_report *group = file->group;
    struct bxc_font font;

    BXC_TRY(bxc_font_read(file->bytes, &font, error));
    size_t cell_bytes = bxc_cell_bytes(font.cell);
    size_t cells = font.glyphs.size / cell_bytes;
    size_t drawn = 0;

    for (size_t i = 0; i < cells; i++)
        drawn += !bxc_glyph_blank(bxc_bytes_slice(font.glyphs, i * cell_bytes, cell_bytes));
    bxc_report_word(group, "dialect", bxc_dialect_words, (int)font.dialect);
    bxc_report_size(group, font.cell);
    bxc_report_word(group, "charset", bxc_charset_words, (int)font.charset);
    bxc_report_number(group, "cell_count", (int64_t)cells);
    bxc_report_number(group, "glyph_count", (int64_t)drawn);
    if (font.dialect == BXC_DIALECT_SPEC)
        describe_font_details(&font.details, bxc_report_group(group, "details"));
    bxc_font_oddities(&font, file->oddities);
    return BXC_OK;
}

static enum bxc_status describe_pictures(const struct description *file, struct bxc_error *error)
{
    struct bxc_pictures pictures;

    BXC_TRY(bxc_pictures_read(file->bytes, file->group->arena, &pictures, error));
    bxc_report_word(file->group, "colors", bxc_colors_words,
                    pictures.planes == 3 ? BXC_COLORS_RGB : BXC_COLORS_RED_GREEN);

    struct bxc_report *list = bxc_report_list(file->group, "pictures");
    for (size_t i = 0; i < pictures.count; i++) {
        struct bxc_report *group = bxc_report_group(list, nullptr);

        bxc_report_card_text(group, "name", file->codec, pictures.items[i].name);
        bxc_report_size(group, pictures.items[i].dots.size);
    }
    bxc_pictures_oddities(&pictures, file->oddities);
    return BXC_OK;
}

/* The one-byte fields of C000. One with no words is a plain number. */
#define AT(name) offsetof(struct bxc_config, name)
static const struct {
    const char *key;
    size_t offset;
    const struct bxc_word *words;
} config_fields[] = {
    {N_("colors"), AT(colors), bxc_colors_words},
    {N_("baud"), AT(baud), bxc_baud_words},
    {N_("mirror"), AT(mirror), bxc_on_off_words},
    {N_("oe_polarity"), AT(oe_polarity), bxc_polarity_words},
    {N_("data_polarity"), AT(data_polarity), bxc_polarity_words},
    {N_("row_order"), AT(row_order), nullptr},
    {N_("clock_divider"), AT(clock_divider), nullptr},
    {N_("oe_width"), AT(oe_width), nullptr},
    {N_("oe_angle"), AT(oe_angle), nullptr},
    {N_("fault_mode"), AT(fault_mode), bxc_fault_mode_words},
    {N_("timeout_s"), AT(timeout_s), nullptr},
    {N_("run_mode"), AT(run_mode), bxc_run_mode_words},
    {N_("log_mode"), AT(log_mode), bxc_log_mode_words},
    {N_("language"), AT(language), bxc_language_words},
    {N_("lattice"), AT(lattice), bxc_lattice_words},
};

static enum bxc_status describe_config(const struct description *file, struct bxc_error *error)
{
    struct bxc_config config;

    BXC_TRY(bxc_config_read(file->bytes, &config, error));
    bxc_report_card_text(file->group, "label", file->codec, bxc_bytes_of(config.label));
    bxc_report_number(file->group, "address", config.address);
    bxc_report_size(file->group, config.size);
    for (size_t i = 0; i < BXC_COUNT(config_fields); i++) {
        const char *key = config_fields[i].key;
        const struct bxc_word *words = config_fields[i].words;
        uint8_t value = ((const uint8_t *)&config)[config_fields[i].offset];

        if (words == nullptr) {
            bxc_report_number(file->group, key, value);
            continue;
        }
        bxc_report_word(file->group, key, words, value);
        if (bxc_word_name(words, value) == nullptr)
            bxc_report_format(file->oddities, nullptr, "%s %u is not in the protocol document", key,
                              value);
    }
    return BXC_OK;
}

static enum bxc_status describe_body(const struct description *file, enum bxc_file_kind kind,
                                     struct bxc_error *error)
{
    switch (kind) {
    case BXC_FILE_FONT:
        return describe_font(file, error);
    case BXC_FILE_PICTURES:
        return describe_pictures(file, error);
    case BXC_FILE_PROGRAM:
        return describe_program(file, error);
    default:
        return describe_config(file, error);
    }
}

/* A file with a wrong length or CRC is often sound inside: reads a copy that has both put right. */
static void describe_mended(struct description file, enum bxc_file_kind kind)
{
    struct bxc_buffer copy = {};
    struct bxc_error ignored;

    bxc_put_bytes(&copy, bxc_bytes_slice(file.bytes, 0, file.bytes.size - sizeof(uint16_t)));
    bxc_file_end(&copy, 0);
    file.bytes = bxc_buffer_bytes(&copy);
    file.group->arena->failed |= copy.failed;
    describe_body(&file, kind, &ignored);
    bxc_buffer_clear(&copy);
}

static void describe_error(const struct bxc_error *error, struct bxc_report *group)
{
    static const char prefix[] = "offset ";

    bxc_report_text(group, "error", bxc_bytes_of(error->message));
    if (strncmp(error->message, prefix, strlen(prefix)) == 0)
        bxc_report_number(group, "error_offset_bytes",
                          strtol(error->message + strlen(prefix), nullptr, 10));
}

enum bxc_status bxc_file_describe(struct bxc_bytes bytes, struct bxc_codec *codec,
                                  struct bxc_report *group, struct bxc_error *error)
{
    if (group == nullptr)
        return BXC_NO_MEMORY(error);

    struct description file = {bytes, codec, group, bxc_oddities_new(group->arena)};
    struct bxc_envelope envelope = {};
    enum bxc_status status = bxc_file_open(bytes, &envelope, error);
    enum bxc_file_kind kind = bxc_name_kind(envelope.name);

    if (kind != BXC_FILE_UNKNOWN) {
        bxc_report_text(group, "name", bxc_bytes_of(envelope.name.text));
        bxc_report_text(group, "kind", bxc_bytes_of(bxc_file_kind_name(kind)));
        bxc_report_number(group, "size_bytes", (int64_t)bytes.size);
        bxc_report_format(group, "crc", "%04X", bxc_file_crc(bytes));
        if (status == BXC_OK)
            status = describe_body(&file, kind, error);
        else
            describe_mended(file, kind);
        bxc_report_oddities(group, file.oddities);
    }
    if (status != BXC_OK)
        describe_error(error, group);
    return status;
}
