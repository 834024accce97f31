#include "fontgen/glyphs.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/system.h"
#include "fontgen/cell.h"

enum {
    BATCH_CELLS = 32,         /* what a thread takes at a time */
    CELLS_FOR_A_THREAD = 512, /* fewer are drawn sooner than it can open the fonts */
};

struct slot {
    bool wanted;
    uint8_t outcome; /* an enum bxc_cell_outcome */
    uint32_t character;
};

/* Threads take batches as they become free, and write only to the cells and slots of their own. */
struct work {
    const struct bxc_cell_painter *painter;
    uint8_t *table;
    struct slot *slots;
    size_t cell_count, wanted_count;
    atomic_size_t next_cell;
    atomic_bool out_of_memory;
};

static void draw_batches(struct work *work, struct bxc_cell_painter *painter)
{
    enum bxc_charset charset = painter->recipe->charset;
    size_t cell_bytes = bxc_cell_bytes(painter->recipe->cell);
    struct bxc_codec codec = {};
    size_t first;

    while ((first = atomic_fetch_add(&work->next_cell, BATCH_CELLS)) < work->cell_count) {
        for (size_t i = first; i < BXC_MIN(first + BATCH_CELLS, work->cell_count); i++) {
            struct slot *slot = &work->slots[i];

            if (!slot->wanted)
                continue;
            uint16_t code = bxc_charset_code(charset, i);
            slot->character = bxc_codec_decode(&codec, charset, code);
            slot->outcome = (uint8_t)bxc_cell_paint(painter, code, slot->character,
                                                    work->table + i * cell_bytes);
        }
    }
    if (painter->ink.storage.failed)
        work->out_of_memory = true;
    bxc_codec_clear(&codec);
}

/* A thread that cannot start or cannot open the fonts only leaves more to the others. */
static void *assist(void *argument)
{
    struct work *work = argument;
    struct bxc_cell_painter painter;

    if (bxc_cell_painter_copy(work->painter, &painter))
        draw_batches(work, &painter);
    bxc_cell_painter_clear(&painter);
    return nullptr;
}

static size_t count_threads(const struct work *work, int jobs)
{
    size_t wanted = jobs > 0 ? (size_t)jobs : bxc_processor_count();
    bool outlines = false;

    /* Bitmaps are copied in less time than it takes to load them again. */
    for (size_t i = 0; i < work->painter->recipe->sources.count; i++)
        outlines |= bxc_face_has_outlines(&work->painter->sources[i].face);
    if (!outlines)
        return 1;
    return BXC_MIN((size_t)BXC_MIN(wanted, BXC_FONTGEN_MAX_JOBS),
                   work->wanted_count / CELLS_FOR_A_THREAD + 1);
}

static void draw_on_all_threads(struct work *work, struct bxc_cell_painter *painter, int jobs)
{
    pthread_t threads[BXC_FONTGEN_MAX_JOBS];
    size_t count = count_threads(work, jobs);
    size_t started = 0;

    while (started + 1 < count && pthread_create(&threads[started], nullptr, assist, work) == 0)
        started++;
    draw_batches(work, painter);
    while (started > 0)
        pthread_join(threads[--started], nullptr);
}

static void tally(const struct work *work, struct bxc_glyphs *glyphs)
{
    for (size_t i = 0; i < work->cell_count; i++) {
        enum bxc_cell_outcome outcome = work->slots[i].outcome;

        if (outcome == BXC_CELL_MISSING)
            glyphs->missing[glyphs->missing_count++] = work->slots[i].character;
        if (outcome == BXC_CELL_CLIPPED)
            glyphs->clipped[glyphs->clipped_count++] = work->slots[i].character;
        glyphs->drawn_count += outcome == BXC_CELL_DRAWN || outcome == BXC_CELL_CLIPPED;
    }
}

/* The slots say which cells to draw. */
static enum bxc_status build(struct bxc_fontgen *fontgen, const struct bxc_recipe *recipe,
                             struct slot *slots, struct bxc_glyphs *glyphs, struct bxc_error *error)
{
    struct bxc_cell_painter painter;
    struct work work = {&painter, .slots = slots,
                        .cell_count = bxc_charset_cell_count(recipe->charset)};

    BXC_TRY(bxc_charset_check(recipe->charset, error));
    BXC_TRY(bxc_cell_painter_init(&painter, fontgen, recipe, error));
    for (size_t i = 0; i < work.cell_count; i++)
        work.wanted_count += slots[i].wanted;
    work.table = bxc_buffer_extend(&glyphs->table, work.cell_count * bxc_cell_bytes(recipe->cell));
    glyphs->missing = calloc(work.wanted_count + 1, sizeof *glyphs->missing);
    glyphs->clipped = calloc(work.wanted_count + 1, sizeof *glyphs->clipped);
    if (work.table == nullptr || glyphs->missing == nullptr || glyphs->clipped == nullptr) {
        work.out_of_memory = true;
    } else {
        draw_on_all_threads(&work, &painter, fontgen->jobs);
        tally(&work, glyphs);
    }
    bxc_cell_painter_clear(&painter);
    if (!work.out_of_memory)
        return BXC_OK;
    bxc_glyphs_clear(glyphs);
    return BXC_NO_MEMORY(error);
}

enum bxc_status bxc_glyphs_build(struct bxc_fontgen *fontgen, const struct bxc_recipe *recipe,
                                 struct bxc_glyphs *glyphs, struct bxc_error *error)
{
    size_t count = bxc_charset_cell_count(recipe->charset);
    struct slot *slots = calloc(count, sizeof *slots);

    *glyphs = (struct bxc_glyphs){};
    if (slots == nullptr)
        return BXC_NO_MEMORY(error);
    for (size_t i = 0; i < count; i++)
        slots[i].wanted = true;
    enum bxc_status status = build(fontgen, recipe, slots, glyphs, error);
    free(slots);
    if (status != BXC_OK || glyphs->drawn_count > 0)
        return status;
    bxc_glyphs_clear(glyphs);

    struct bxc_fitted_source first;
    BXC_TRY(bxc_fitted_source_open(fontgen, recipe, 0, &first, error));
    BXC_TRY(bxc_face_blame_color(&first.face, error));
    return BXC_FAIL(error, BXC_BAD_INPUT, "%s: has no glyph that can be drawn for charset %s",
                    recipe->sources.names[0],
                    bxc_word_name(bxc_charset_words, (int)recipe->charset));
}

enum bxc_status bxc_glyphs_build_some(struct bxc_fontgen *fontgen, const struct bxc_recipe *recipe,
                                      const uint16_t *codes, size_t code_count,
                                      struct bxc_glyphs *glyphs, struct bxc_error *error)
{
    struct slot *slots = calloc(bxc_charset_cell_count(recipe->charset), sizeof *slots);
    size_t cell;

    *glyphs = (struct bxc_glyphs){};
    if (slots == nullptr)
        return BXC_NO_MEMORY(error);
    for (size_t i = 0; i < code_count; i++) {
        if (bxc_charset_cell(recipe->charset, codes[i], &cell))
            slots[cell].wanted = true;
    }
    enum bxc_status status = build(fontgen, recipe, slots, glyphs, error);
    free(slots);
    return status;
}

void bxc_glyphs_clear(struct bxc_glyphs *glyphs)
{
    bxc_buffer_clear(&glyphs->table);
    free(glyphs->missing);
    free(glyphs->clipped);
    *glyphs = (struct bxc_glyphs){};
}

static enum bxc_status time_of_making(struct bxc_moment *made, struct bxc_error *error)
{
    const char *epoch = getenv("SOURCE_DATE_EPOCH");
    int64_t latest = bxc_moment_seconds((struct bxc_moment){{BXC_LAST_YEAR, 12, 31}, {23, 59, 59}});
    int64_t seconds;

    *made = (struct bxc_moment){.date = {2000, 1, 1}};
    if (epoch == nullptr || epoch[0] == '\0')
        return BXC_OK;
    if (bxc_parse_number(epoch, 0, latest, &seconds, error) != BXC_OK)
        return bxc_error_prefix(error, "SOURCE_DATE_EPOCH");
    *made = bxc_moment_at(seconds);
    return BXC_OK;
}

enum bxc_status bxc_glyphs_write(const struct bxc_glyphs *glyphs, const struct bxc_recipe *recipe,
                                 struct bxc_name name, enum bxc_dialect dialect,
                                 struct bxc_buffer *out, struct bxc_error *error)
{
    const struct bxc_font_style *style = &recipe->style;
    struct bxc_font font = {
        .name = name,
        .dialect = dialect,
        .cell = recipe->cell,
        .charset = recipe->charset,
        .details = {(uint8_t)style->quarter_turns, style->italic, style->bold, style->underline,
                    .version = 1, .language = recipe->charset != BXC_ASCII},
        .glyphs = bxc_buffer_bytes(&glyphs->table),
    };

    if (dialect == BXC_DIALECT_SPEC)
        BXC_TRY(time_of_making(&font.details.made, error));
    bxc_font_write(&font, out);
    return bxc_buffer_check(out, error);
}
