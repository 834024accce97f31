/* bxc font */
#include "base/unicode.h"
#include "cli/asset_file.h"
#include "cli/output.h"
#include "fontgen/glyphs.h"
#include "layout/sheet.h"

enum { MISSING_SHOWN = 24, CHARSET_NOT_GIVEN = -1 };

struct options {
    struct cli_asset_file_options library;
    struct bxc_size size;
    const char *charset;
    const char *offset;
    struct bxc_font_style style;
    enum bxc_dialect dialect;
    int jobs;
};

#define AT(field) offsetof(struct options, field)

static const struct cli_option font_options[] = {
    {"size", 0, CLI_SIZE, AT(size), "WxH", .max = BXC_CELL_MAX_PX,
     .help = "the cell; may be left out for fonts 000, 001 and 002, and .DZK tables"},
    {"charset", 0, CLI_TEXT, AT(charset), "CHARSET",
     .help = "ascii for an E font; gb2312 (the default) or gbk for an O font"},
    {"bold", 0, CLI_FLAG, AT(style.bold), .help = "the family's bold face, or thickened strokes"},
    {"weight", 0, CLI_WORD, AT(style.weight), "WEIGHT", .words = bxc_weight_words,
     .help = "of a variable font or a family, instead of regular; also 100 to 900"},
    {"italic", 0, CLI_FLAG, AT(style.italic), .help = "its italic face, or slanted glyphs"},
    {"underline", 0, CLI_FLAG, AT(style.underline), .help = "a line along the foot of each cell"},
    {"rotate", 0, CLI_WORD, AT(style.quarter_turns), .words = bxc_rotation_words,
     .help = "degrees clockwise, for a panel on its side"},
    {"pixel-size", 0, CLI_NUMBER, AT(style.pixel_size), "N", .min = 1, .max = BXC_CELL_MAX_PX,
     .help = "the font's size in pixels, instead of the largest that fits"},
    {"offset", 0, CLI_TEXT, AT(offset), "X,Y", .help = "move every glyph right and down"},
    {"hinting", 0, CLI_WORD, AT(style.hinting), .initial = "auto", .words = bxc_hinting_words,
     .help = "how outlines are fitted to the LEDs"},
    {"dialect", 0, CLI_WORD, AT(dialect), .initial = "sdk", .words = bxc_dialect_words,
     .help = "the layout of the file"},
    {"jobs", 'j', CLI_NUMBER, AT(jobs), "N", .min = 1, .max = BXC_FONTGEN_MAX_JOBS,
     .help = "threads to draw with, instead of one a core"},
    {},
};

/* With no name to go by, a cell that is taller than wide is for letters. */
static struct bxc_name usual_name(bool narrow, int charset)
{
    bool letters = charset == CHARSET_NOT_GIVEN ? narrow : charset == BXC_ASCII;

    return letters ? (struct bxc_name){"E000"} : (struct bxc_name){"O000"};
}

static enum bxc_status settle_recipe(struct bxc_name name, int charset, struct bxc_recipe *recipe,
                                     struct bxc_error *error)
{
    bool letters = name.text[0] == 'E';

    if (name.text[0] == 'K')
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "the layout of K fonts is not documented; make an E or an O font");
    if (charset == CHARSET_NOT_GIVEN)
        charset = letters ? BXC_ASCII : BXC_GB2312;
    if (letters != (charset == BXC_ASCII))
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "%s cannot hold %s: E fonts are ascii, and O fonts gb2312 or gbk",
                        name.text, bxc_word_name(bxc_charset_words, charset));
    recipe->charset = (enum bxc_charset)charset;
    if (recipe->cell.width_px == 0 && !bxc_font_default_cell(name, &recipe->cell))
        return BXC_FAIL(error, BXC_BAD_USAGE, "%s has no usual size: give --size WxH", name.text);
    return BXC_OK;
}

static enum bxc_status read_options(struct cli *cli, const struct options *options,
                                    struct cli_asset_file *library, struct bxc_recipe *recipe)
{
    int charset = CHARSET_NOT_GIVEN;

    *recipe = (struct bxc_recipe){{cli->operands.items, cli->operands.count, nullptr},
                                  options->size,
                                  .style = options->style};
    if (options->charset != nullptr &&
        bxc_word_parse(bxc_charset_words, options->charset, &charset, &cli->error) != BXC_OK)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--charset: %s", cli->error.message);
    if (options->offset != nullptr &&
        bxc_parse_point(options->offset, -BXC_CELL_MAX_PX, BXC_CELL_MAX_PX,
                        &recipe->style.offset_x_px, &recipe->style.offset_y_px,
                        &cli->error) != BXC_OK)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--offset: %s", cli->error.message);

    /* A table's length tells what it holds, which its shape may not: there are hanzi of 12x16. */
    bool narrow = options->size.width_px < options->size.height_px;
    struct bxc_size named;
    if (bxc_recipe_named_cell(recipe, &named, &narrow) && recipe->cell.width_px == 0)
        recipe->cell = named;
    BXC_TRY(cli_asset_file_name(cli, &options->library, usual_name(narrow, charset), library));
    return settle_recipe(library->name, charset, recipe, &cli->error);
}

static void put_missing(struct bxc_buffer *out, const struct bxc_glyphs *glyphs, size_t most)
{
    for (size_t i = 0; i < BXC_MIN(glyphs->missing_count, most); i++)
        bxc_put_utf8(out, glyphs->missing[i]);
}

static void warn(const struct cli_asset_file *library, const struct bxc_glyphs *glyphs)
{
    struct bxc_buffer some = {};

    put_missing(&some, glyphs, MISSING_SHOWN);
    if (glyphs->missing_count > 0)
        cli_warning("%s: no glyph for %zu of %zu characters: %s%s (a further font would fill the "
                    "gaps)",
                    library->name.text, glyphs->missing_count,
                    glyphs->missing_count + glyphs->drawn_count, bxc_buffer_text(&some),
                    glyphs->missing_count > MISSING_SHOWN ? "..." : "");
    if (glyphs->clipped_count > 0)
        cli_warning("%s: the edges of the cell cut %zu of %zu glyphs; check --pixel-size and "
                    "--offset",
                    library->name.text, glyphs->clipped_count, glyphs->drawn_count);
    bxc_buffer_clear(&some);
}

static enum bxc_status print_json(struct cli *cli, struct bxc_report *report,
                                  const struct bxc_recipe *recipe, const struct bxc_glyphs *glyphs)
{
    struct bxc_buffer missing = {};

    put_missing(&missing, glyphs, SIZE_MAX);
    bxc_report_number(report, "width_px", recipe->cell.width_px);
    bxc_report_number(report, "height_px", recipe->cell.height_px);
    bxc_report_word(report, "charset", bxc_charset_words, (int)recipe->charset);
    bxc_report_number(report, "glyph_count", (int64_t)glyphs->drawn_count);
    bxc_report_number(report, "clipped_count", (int64_t)glyphs->clipped_count);
    bxc_report_number(report, "missing_count", (int64_t)glyphs->missing_count);
    bxc_report_text(report, "missing", bxc_buffer_bytes(&missing));
    enum bxc_status status = bxc_buffer_check(&missing, &cli->error);
    bxc_buffer_clear(&missing);
    return status == BXC_OK ? cli_print_report(cli, report, BXC_OK) : status;
}

/* Lists every source's face in the report. Those that were our choice also go to `chosen`. */
static enum bxc_status name_faces(struct cli *cli, struct bxc_fontgen *fontgen,
                                  const struct bxc_recipe *recipe, struct bxc_report *report,
                                  struct bxc_buffer *chosen)
{
    struct bxc_report *list = bxc_report_list(report, "faces");
    enum bxc_status status = BXC_OK;

    for (size_t i = 0; i < recipe->sources.count && status == BXC_OK; i++) {
        struct bxc_buffer name = {};
        bool is_chosen;

        status = bxc_put_recipe_face(&name, fontgen, recipe, i, &is_chosen, &cli->error);
        bxc_report_text(list, nullptr, bxc_buffer_bytes(&name));
        if (is_chosen)
            bxc_put_format(chosen, "%s %s", chosen->size == 0 ? _(", with") : _(" and"),
                           bxc_buffer_text(&name));
        bxc_buffer_clear(&name);
    }
    return status;
}

static enum bxc_status write_font(struct cli *cli, struct bxc_fontgen *fontgen,
                                  const struct cli_asset_file *library,
                                  const struct bxc_recipe *recipe, enum bxc_dialect dialect,
                                  const struct bxc_glyphs *glyphs)
{
    struct bxc_report *report = bxc_report_new(&cli->arena);
    struct bxc_font font = {library->name, dialect, recipe->cell, recipe->charset,
                            .glyphs = bxc_buffer_bytes(&glyphs->table)};
    struct bxc_buffer file = {};
    struct bxc_buffer faces = {};
    struct bxc_bitmap sheet = {};
    enum bxc_status status =
        bxc_glyphs_write(glyphs, recipe, library->name, dialect, &file, &cli->error);

    if (status == BXC_OK)
        status = name_faces(cli, fontgen, recipe, report, &faces);
    if (status == BXC_OK && library->sheet_path != nullptr)
        status = bxc_font_sheet(&font, &sheet, &cli->error);
    if (status == BXC_OK)
        status = cli_asset_file_write(cli, library, bxc_buffer_bytes(&file), &sheet, report);
    if (status == BXC_OK) {
        warn(library, glyphs);
        cli_done(cli, "%s: %ux%u %s, %zu glyphs, %zu bytes%s",
                 library->path != nullptr ? library->path : library->sheet_path, font.cell.width_px,
                 font.cell.height_px, bxc_word_name(bxc_charset_words, (int)font.charset),
                 glyphs->drawn_count, file.size, bxc_buffer_text(&faces));
    }
    bxc_bitmap_clear(&sheet);
    bxc_buffer_clear(&faces);
    bxc_buffer_clear(&file);
    return status == BXC_OK && cli->json ? print_json(cli, report, recipe, glyphs) : status;
}

static enum bxc_status run(struct cli *cli, const void *argument)
{
    const struct options *options = argument;
    struct bxc_fontgen fontgen = {.jobs = options->jobs};
    struct cli_asset_file library;
    struct bxc_recipe recipe;
    struct bxc_glyphs glyphs;

    BXC_TRY(read_options(cli, options, &library, &recipe));
    enum bxc_status status = bxc_glyphs_build(&fontgen, &recipe, &glyphs, &cli->error);
    if (status == BXC_OK)
        status = write_font(cli, &fontgen, &library, &recipe, options->dialect, &glyphs);
    bxc_glyphs_clear(&glyphs);
    bxc_fontgen_clear(&fontgen);
    return status;
}

const struct cli_command cli_font_command = {
    .name = "font",
    .topic = CLI_MAKING,
    .summary = "make a card font from font files, installed families or a .DZK table",
    .usage = "font SOURCE... --size WxH [--charset CHARSET] -o O000",
    .details = "A source is a TTF, TTC, OTF, BDF or PCF file (FILE#1 or FILE#Bold picks a face),\n"
               "the name of an installed family, or a vendor's .DZK table. Later sources supply\n"
               "the characters that earlier ones lack. Glyphs are as large as fits the cell.\n"
               "Fonts named Ennn hold ASCII, and those named Onnn Chinese.",
    .examples = "bxc font \"DejaVu Sans Mono\" --size 8x16 -o E000\n"
                "bxc font song.ttf \"DejaVu Sans\" --size 24x24 --charset gbk -o O001\n"
                "bxc font \"WenQuanYi Zen Hei\" --size 12x12 --sheet look.png",
    .min_operands = 1,
    .max_operands = CLI_MANY,
    .groups = (const struct cli_option_group[]){{cli_asset_file_option_table, AT(library)},
                                                {font_options, 0},
                                                {}},
    .options_size = sizeof(struct options),
    .run = run,
};
