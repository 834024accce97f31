#include "formats/program.h"

enum { AREA_LENGTH_SIZE = 4, SDK_PERIOD_END = 1 };

struct bxc_program bxc_program_default(void)
{
    const struct bxc_date always = {BXC_ANY_YEAR, BXC_NOT_BCD, BXC_NOT_BCD};

    return (struct bxc_program){
        .name = {"P000"},
        .priority = 255,
        .repeat = 1,
        .first_day = always,
        .last_day = always,
        .days = BXC_EVERY_DAY,
    };
}

void bxc_program_write(const struct bxc_program *program, struct bxc_buffer *out)
{
    size_t start = bxc_file_begin(out, BXC_TYPE_PROGRAM, program->name);

    bxc_put_u8(out, program->priority);
    bxc_put_le16(out, program->duration_s);
    bxc_put_u8(out, program->repeat);
    bxc_put_bcd_date(out, program->first_day);
    bxc_put_bcd_date(out, program->last_day);
    bxc_put_u8(out, program->days);
    bxc_put_u8(out, program->has_hours); /* timed */
    bxc_put_u8(out, program->has_hours); /* the number of periods */
    if (program->has_hours) {
        bxc_put_bcd_time(out, program->from);
        bxc_put_bcd_time(out, program->until);
        if (program->dialect == BXC_DIALECT_SDK)
            bxc_put_u8(out, SDK_PERIOD_END);
    }
    bxc_put_u8(out, (uint8_t)program->area_count);
    for (size_t i = 0; i < program->area_count; i++) {
        size_t area_start = out->size;

        bxc_put_le32(out, 0);
        bxc_put_area(out, &program->areas[i]);
        bxc_patch_le32(out, area_start, (uint32_t)(out->size - area_start));
    }
    bxc_file_end(out, start);
}

static enum bxc_area_lengths judge_length(uint32_t stated, size_t walked)
{
    if (stated == walked + AREA_LENGTH_SIZE)
        return BXC_LENGTHS_INCLUSIVE;
    return stated == walked ? BXC_LENGTHS_EXCLUSIVE : BXC_LENGTHS_WRONG;
}

/* Reads from the area count to the end. With no `areas` it only checks that they are there. */
static enum bxc_status read_areas(struct bxc_reader reader, struct bxc_program *program,
                                  struct bxc_area *areas, struct bxc_error *error)
{
    program->area_count = bxc_take_u8(&reader);
    program->area_lengths = BXC_LENGTHS_INCLUSIVE;
    if (reader.failed)
        return BXC_FAIL(error, BXC_BAD_INPUT, "offset %zu: the program ends inside its schedule",
                        reader.offset);
    for (size_t i = 0; i < program->area_count; i++) {
        uint32_t stated = bxc_take_le32(&reader);
        size_t start = reader.offset;
        struct bxc_area area = bxc_take_area(&reader);
        enum bxc_area_lengths lengths = judge_length(stated, reader.offset - start);

        if (reader.failed)
            return BXC_FAIL(error, BXC_BAD_INPUT,
                            "offset %zu: the program ends inside area %zu of %zu", reader.offset,
                            i + 1, program->area_count);
        program->area_lengths = BXC_MAX(program->area_lengths, lengths);
        if (areas != nullptr)
            areas[i] = area;
    }
    if (bxc_reader_left(&reader) > 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "offset %zu: %zu bytes follow the last area",
                        reader.offset, bxc_reader_left(&reader));
    return BXC_OK;
}

/* Nothing marks the dialect: it is the one in which the areas fill the rest of the file. */
static void detect_dialect(struct bxc_reader *reader, struct bxc_program *program)
{
    struct bxc_reader sdk = *reader;
    struct bxc_error ignored;

    bxc_take_u8(&sdk);
    if (read_areas(sdk, program, nullptr, &ignored) != BXC_OK &&
        read_areas(*reader, program, nullptr, &ignored) == BXC_OK)
        program->dialect = BXC_DIALECT_SPEC;
    else
        *reader = sdk;
}

enum bxc_status bxc_program_read(struct bxc_bytes bytes, struct bxc_arena *arena,
                                 struct bxc_program *program, struct bxc_error *error)
{
    struct bxc_envelope envelope;
    struct bxc_reader *reader = &envelope.body;

    BXC_TRY(bxc_file_open_as(bytes, BXC_FILE_PROGRAM, &envelope, error));
    *program = (struct bxc_program){.name = envelope.name};
    program->priority = bxc_take_u8(reader);
    program->duration_s = bxc_take_le16(reader);
    program->repeat = bxc_take_u8(reader);
    program->first_day = bxc_take_bcd_date(reader);
    program->last_day = bxc_take_bcd_date(reader);
    program->days = bxc_take_u8(reader);

    bool timed = bxc_take_u8(reader) != 0;
    uint8_t periods = bxc_take_u8(reader);
    if (periods > 1)
        return BXC_FAIL(error, BXC_BAD_INPUT, "offset %zu: %u play periods, but a program has one",
                        reader->offset - 1, periods);
    if (periods == 1) {
        program->has_hours = timed;
        program->from = bxc_take_bcd_time(reader);
        program->until = bxc_take_bcd_time(reader);
        detect_dialect(reader, program);
    }

    BXC_TRY(read_areas(*reader, program, nullptr, error));
    program->area_bytes = bxc_bytes_slice(bytes, reader->offset, bxc_reader_left(reader));
    program->areas = bxc_arena_alloc(arena, program->area_count, sizeof *program->areas);
    if (program->areas == nullptr)
        return BXC_NO_MEMORY(error);
    return read_areas(*reader, program, program->areas, error);
}

bool bxc_program_plays_at(const struct bxc_program *program, struct bxc_moment moment)
{
    int32_t day = bxc_date_days(moment.date);
    int32_t now = bxc_time_seconds(moment.time);
    int32_t from = bxc_time_seconds(program->from);
    int32_t until = bxc_time_seconds(program->until);

    if (program->first_day.year != BXC_ANY_YEAR &&
        (day < bxc_date_days(program->first_day) || day > bxc_date_days(program->last_day)))
        return false;
    if (!(program->days & (BXC_EVERY_DAY | 1 << bxc_date_weekday(moment.date))))
        return false;
    if (!program->has_hours)
        return true;
    return from <= until ? now >= from && now <= until : now >= from || now <= until;
}
