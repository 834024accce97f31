#include "uploader/twins.h"

#include "formats/font.h"
#include "formats/program.h"

struct twin {
    const uint8_t *original;
    struct bxc_file file;
};

void bxc_twins_clear(struct bxc_twins *twins)
{
    bxc_map_clear(&twins->made);
    bxc_arena_clear(&twins->arena);
}

static enum bxc_dialect other(enum bxc_dialect dialect)
{
    return dialect == BXC_DIALECT_SDK ? BXC_DIALECT_SPEC : BXC_DIALECT_SDK;
}

/* Gives the file's dialect and, unless `twin` is null, appends its twin. False if it has none. */
static bool translate(struct bxc_bytes file, enum bxc_dialect *dialect, struct bxc_buffer *twin)
{
    struct bxc_arena areas = {};
    struct bxc_program program;
    struct bxc_font font;
    struct bxc_error ignored;

    if (bxc_font_read(file, &font, &ignored) == BXC_OK) {
        *dialect = font.dialect;
        font.dialect = other(font.dialect);
        /* A fixed date, so that the next run makes the same bytes and finds them on the card. */
        font.details = (struct bxc_font_details){.language = font.charset != BXC_ASCII,
                                                 .made.date = {2000, 1, 1}};
        if (twin != nullptr)
            bxc_font_write(&font, twin);
        return true;
    }

    bool timed = bxc_program_read(file, &areas, &program, &ignored) == BXC_OK && program.has_hours;
    if (timed) {
        *dialect = program.dialect;
        program.dialect = other(program.dialect);
        if (twin != nullptr)
            bxc_program_write(&program, twin);
    }
    bxc_arena_clear(&areas);
    return timed;
}

bool bxc_file_dialect(struct bxc_bytes file, enum bxc_dialect *dialect)
{
    return translate(file, dialect, nullptr);
}

static struct bxc_bytes key_of(const uint8_t *const *address)
{
    return (struct bxc_bytes){(const uint8_t *)address, sizeof *address};
}

const struct bxc_file *bxc_twin_of(struct bxc_twins *twins, const struct bxc_file *file)
{
    struct twin *twin =
        twins != nullptr ? bxc_map_get(&twins->made, key_of(&file->bytes.data)) : nullptr;
    struct bxc_buffer bytes = {};
    enum bxc_dialect dialect;

    if (twin != nullptr)
        return &twin->file;
    if (twins == nullptr || !translate(file->bytes, &dialect, &bytes))
        return nullptr;

    struct bxc_bytes kept = bxc_arena_keep(&twins->arena, &bytes);
    twin = bxc_arena_alloc(&twins->arena, 1, sizeof *twin);
    if (twin == nullptr || twins->arena.failed)
        return nullptr;
    *twin = (struct twin){file->bytes.data, {file->name, kept}};
    return bxc_map_put(&twins->made, key_of(&twin->original), twin) ? &twin->file : nullptr;
}
