/* The program and config blocks, written from the compiler's tables of properties. */
#include <string.h>

#include "compiler/decompile/writer.h"

enum { UNIT_PX = 8, KNOWN_EXTENSION_SIZE = 2 };

static bool is_named(const struct bxc_property *property, const char *name)
{
    return strcmp(property->name, name) == 0;
}

/* With no model, the compiler uses units of 8 wherever they will do. */
static void write_units(struct bxc_writer *writer, const struct bxc_area *area)
{
    bool divisible = area->x_px % UNIT_PX == 0 && area->size.width_px % UNIT_PX == 0;

    if (area->x_in_pixels != area->width_in_pixels)
        bxc_write_loss(writer, "X and the width are in different units; they will be in the same");
    else if (area->x_in_pixels && divisible)
        bxc_write_line(writer, "units pixels");
}

static void write_speech(struct bxc_writer *writer, const struct bxc_speech *speech)
{
    if (speech->mode == BXC_SPEAK_OWN_TEXT)
        bxc_write_text(writer, "speak", speech->text, false);
    else if (speech->mode != BXC_SILENT)
        bxc_write_line(writer, "speak");
    if (speech->mode > BXC_SPEAK_OWN_TEXT)
        bxc_write_loss(writer, "speech mode %u is not in the language", speech->mode);
}

/* To name the direction or the letter spacing is to ask for its extension byte, even for a 0. */
static bool is_always_written(const struct bxc_property *property, const struct bxc_area *area)
{
    return is_named(property, "size") ||
           (is_named(property, "direction") && area->extension_size == 1) ||
           (is_named(property, "letter-spacing") && area->extension_size > 1);
}

static void write_fields_with_no_property(struct bxc_writer *writer, const struct bxc_area *area)
{
    const struct {
        const char *name;
        unsigned value, usual;
    } fields[] = {
        {"area type", area->type, 0},
        {"live id", area->live_id, BXC_NOT_LIVE},
        {"run mode", area->run, BXC_RUN_LOOP},
        {"timeout", area->expire_s, 0},
        {"exit mode", area->exit_mode, 0},
        {"extension length", BXC_MAX(area->extension_size, KNOWN_EXTENSION_SIZE),
         KNOWN_EXTENSION_SIZE},
    };

    for (size_t i = 0; i < BXC_COUNT(fields); i++) {
        if (fields[i].value != fields[i].usual)
            bxc_write_loss(writer, "%s %u is not in the language; it will be %u", fields[i].name,
                           fields[i].value, fields[i].usual);
    }
}

static void write_area(struct bxc_writer *writer, const struct bxc_area *area)
{
    const struct bxc_area defaults = bxc_area_default();

    bxc_write_open(writer, "area");
    for (const struct bxc_property *property = bxc_area_properties; property->name; property++) {
        if (is_named(property, "units"))
            write_units(writer, area);
        else if (is_named(property, "text"))
            bxc_write_text(writer, property->name, area->text, true);
        else if (is_named(property, "speak"))
            write_speech(writer, &area->speech);
        else
            bxc_write_property(writer, property, area,
                               is_always_written(property, area) ? nullptr : &defaults);
    }
    write_fields_with_no_property(writer, area);
    bxc_write_close(writer);
}

static bool is_same_day(struct bxc_date a, struct bxc_date b)
{
    return a.year == b.year && a.month == b.month && a.day == b.day;
}

/* Other ways of saying what the compiler says in one. */
static void write_spellings(struct bxc_writer *writer, const struct bxc_program *program)
{
    const struct bxc_date always = bxc_program_default().first_day;

    if (program->first_day.year == BXC_ANY_YEAR &&
        !(is_same_day(program->first_day, always) && is_same_day(program->last_day, always)))
        bxc_write_loss(writer, "the dates mean always; their unused bytes will be FF");
    if ((program->days & BXC_EVERY_DAY) && program->days != BXC_EVERY_DAY)
        bxc_write_loss(writer, "every day is written as %02X; it will be 01", program->days);
    if (program->has_hours && program->dialect != writer->dialect)
        bxc_write_loss(writer, "its hours are in the other dialect, and a source has only one");
    if (program->area_lengths != BXC_LENGTHS_INCLUSIVE)
        bxc_write_loss(writer, "the areas' lengths will be written as Onbon's tools write them");
}

void bxc_write_program(struct bxc_writer *writer)
{
    const struct bxc_program *program = &writer->file->program;
    const struct bxc_program defaults = bxc_program_default();
    /* 'hours' past midnight would come back as two programs. */
    const char *unused_hours =
        bxc_time_seconds(program->until) < bxc_time_seconds(program->from) ? "hours" : "card-hours";

    bxc_write_open(writer, "program %s", program->name.text);
    for (const struct bxc_property *property = bxc_program_properties; property->name; property++) {
        if (!is_named(property, unused_hours) && !is_named(property, "exclusive"))
            bxc_write_property(writer, property, program, &defaults);
    }
    write_spellings(writer, program);
    for (writer->area_number = 1; writer->area_number <= program->area_count; writer->area_number++)
        write_area(writer, &program->areas[writer->area_number - 1]);
    writer->area_number = 0;
    bxc_write_close(writer);
}

static void write_label(struct bxc_writer *writer, const struct bxc_property *property,
                        const char *label)
{
    struct bxc_config trial;
    struct bxc_error error;

    if (strchr(label, '\\') != nullptr || strstr(label, "${") != nullptr ||
        bxc_property_parse(property, label, &trial, &error) != BXC_OK)
        bxc_write_loss(writer, "the name '%s' is left out: a name is plain ASCII with no \\ or ${",
                       label);
    else if (strcmp(label, bxc_config_default().label) != 0)
        bxc_write_text(writer, property->name, bxc_bytes_of(label), false);
}

void bxc_write_config(struct bxc_writer *writer)
{
    const struct bxc_config *config = &writer->file->config;
    struct bxc_config defaults = bxc_config_default();

    defaults.colors = (uint8_t)writer->colors;
    if (bxc_name_equal(config->name, defaults.name))
        bxc_write_open(writer, "config");
    else
        bxc_write_open(writer, "config %s", config->name.text);
    for (const struct bxc_property *property = bxc_config_properties; property->name; property++) {
        if (property->type == BXC_PROPERTY_LABEL)
            write_label(writer, property, config->label);
        else
            bxc_write_property(writer, property, config,
                               is_named(property, "size") ? nullptr : &defaults);
    }
    bxc_write_close(writer);
}
