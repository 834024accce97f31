/* bxc pictures */
#include <string.h>
#include <unistd.h>

#include "base/disk.h"
#include "base/map.h"
#include "base/path.h"
#include "base/unicode.h"
#include "cli/asset_file.h"
#include "cli/output.h"
#include "cli/picture.h"
#include "formats/charset.h"
#include "layout/sheet.h"

struct options {
    struct cli_asset_file_options library;
    struct bxc_image_options image;
    const char *background;
};

#define AT(field) offsetof(struct options, field)

static const struct cli_option picture_options[] = {
    {"colors", 0, CLI_WORD, AT(image.colors), .initial = "red-green", .words = bxc_colors_words,
     .help = "the sign's LEDs"},
    {"size", 0, CLI_SIZE, AT(image.fit), "WxH", .max = BXC_PANEL_MAX_PX,
     .help = "scale each picture, in proportion, to fit inside this"},
    {"threshold", 0, CLI_NUMBER, AT(image.threshold), "N", .initial = "128", .min = 1, .max = 255,
     .help = "the brightness at which an LED is lit"},
    {"dither", 0, CLI_FLAG, AT(image.dither), .help = "show shades as patterns of dots"},
    {"background", 0, CLI_TEXT, AT(background), "COLOR",
     .help = "make this dark and light the rest: auto, white, F5F0E1; or none"},
    {"invert", 0, CLI_FLAG, AT(image.invert), .help = "show a negative"},
    {},
};

struct picture {
    const char *path;
    struct bxc_bytes name; /* in UTF-8 */
    struct bxc_bitmap bitmap;
};

struct gallery {
    struct picture *pictures;
    struct bxc_named_bitmap *entries; /* the same, as the card has them */
    size_t count;
    size_t dot_bytes;
    struct bxc_map by_name;
    struct bxc_codec codec;
};

/* NAME=FILE, or a file that gives its own name, less the extension. */
static struct picture split_operand(const char *operand)
{
    size_t length = strcspn(operand, "=/");
    const char *base = bxc_path_base(operand);
    const char *dot = strrchr(base, '.');

    if (operand[length] == '=' && access(operand, F_OK) != 0)
        return (struct picture){operand + length + 1, .name = {(const uint8_t *)operand, length}};
    length = dot != nullptr ? (size_t)(dot - base) : strlen(base);
    return (struct picture){operand, .name = {(const uint8_t *)base, length}};
}

static enum bxc_status name_picture(struct cli *cli, struct gallery *gallery,
                                    struct picture *picture, struct bxc_bytes *card_name)
{
    struct bxc_error *error = &cli->error;
    struct bxc_buffer encoded = {};
    enum bxc_status status =
        bxc_picture_name_encode(&gallery->codec, picture->name, &encoded, error);

    *card_name = bxc_arena_copy(&cli->arena, bxc_buffer_bytes(&encoded));
    bxc_buffer_clear(&encoded);
    if (status != BXC_OK)
        return BXC_FAIL(error, status, "%s: %s; give it another as NAME=FILE", picture->path,
                        error->message);

    const struct picture *twin = bxc_map_get(&gallery->by_name, *card_name);
    if (twin != nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "%s and %s would have the same name; give one another as NAME=FILE",
                        twin->path, picture->path);
    if (cli->arena.failed || !bxc_map_put(&gallery->by_name, *card_name, picture))
        return BXC_NO_MEMORY(error);
    return BXC_OK;
}

static enum bxc_status add_picture(struct cli *cli, struct gallery *gallery, const char *operand,
                                   const struct options *options)
{
    struct picture *picture = &gallery->pictures[gallery->count];
    struct bxc_named_bitmap *entry = &gallery->entries[gallery->count++];

    *picture = split_operand(operand);
    entry->bitmap = &picture->bitmap;
    if (options->library.sheet != nullptr &&
        bxc_disk_same_file(options->library.sheet, picture->path))
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                        "%s is one of the pictures, so the sheet needs another name",
                        picture->path);
    BXC_TRY(cli_picture_load(cli, picture->path, options->image, options->background,
                             &picture->bitmap));
    BXC_TRY(name_picture(cli, gallery, picture, &entry->name));

    gallery->dot_bytes +=
        bxc_cell_bytes(picture->bitmap.size) * bxc_dots_planes(options->image.colors);
    if (gallery->dot_bytes > BXC_FILE_MAX_BYTES)
        return BXC_FAIL(&cli->error, BXC_BAD_INPUT,
                        "%s: the pictures pass the limit of %d MiB for a card file; --size makes "
                        "them smaller",
                        picture->path, BXC_FILE_MAX_BYTES >> 20);
    return BXC_OK;
}

static enum bxc_status tell(struct cli *cli, const struct cli_asset_file *library,
                            const struct gallery *gallery, size_t size, struct bxc_report *report)
{
    struct bxc_report *list = bxc_report_list(report, "pictures");

    cli_done(
        cli,
        bxc_plural(gallery->count, "%s: %zu picture, %zu bytes", "%s: %zu pictures, %zu bytes"),
        library->path != nullptr ? library->path : library->sheet_path, gallery->count, size);
    for (size_t i = 0; i < gallery->count; i++) {
        const struct picture *picture = &gallery->pictures[i];
        struct bxc_report *item = bxc_report_group(list, nullptr);

        cli_done(cli, "  \\T%s%.*s|  %ux%u", library->name.text + 1, (int)picture->name.size,
                 (const char *)picture->name.data, picture->bitmap.size.width_px,
                 picture->bitmap.size.height_px);
        bxc_report_text(item, "name", picture->name);
        bxc_report_number(item, "width_px", picture->bitmap.size.width_px);
        bxc_report_number(item, "height_px", picture->bitmap.size.height_px);
    }
    return cli->json ? cli_print_report(cli, report, BXC_OK) : BXC_OK;
}

static enum bxc_status draw_sheet(struct cli *cli, struct bxc_bytes file, struct bxc_bitmap *sheet)
{
    struct bxc_pictures pictures;

    BXC_TRY(bxc_pictures_read(file, &cli->arena, &pictures, &cli->error));
    return bxc_pictures_sheet(&pictures, sheet, &cli->error);
}

static enum bxc_status write_library(struct cli *cli, const struct cli_asset_file *library,
                                     const struct gallery *gallery, enum bxc_colors colors)
{
    struct bxc_report *report = bxc_report_new(&cli->arena);
    struct bxc_buffer file = {};
    struct bxc_bitmap sheet = {};

    bxc_pictures_write(library->name, gallery->entries, gallery->count, colors, &file);
    enum bxc_status status = bxc_buffer_check(&file, &cli->error);
    if (status == BXC_OK && library->sheet_path != nullptr)
        status = draw_sheet(cli, bxc_buffer_bytes(&file), &sheet);
    if (status == BXC_OK)
        status = cli_asset_file_write(cli, library, bxc_buffer_bytes(&file), &sheet, report);
    if (status == BXC_OK)
        status = tell(cli, library, gallery, file.size, report);
    bxc_bitmap_clear(&sheet);
    bxc_buffer_clear(&file);
    return status;
}

static enum bxc_status run(struct cli *cli, const void *argument)
{
    const struct options *options = argument;
    size_t count = cli->operands.count;
    struct gallery gallery = {
        .pictures = bxc_arena_alloc(&cli->arena, count, sizeof *gallery.pictures),
        .entries = bxc_arena_alloc(&cli->arena, count, sizeof *gallery.entries),
    };
    struct cli_asset_file library;
    enum bxc_status status = BXC_OK;

    if (gallery.pictures == nullptr || gallery.entries == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    BXC_TRY(cli_asset_file_name(cli, &options->library, (struct bxc_name){"T000"}, &library));
    for (size_t i = 0; i < count && status == BXC_OK; i++)
        status = add_picture(cli, &gallery, cli->operands.items[i], options);
    if (status == BXC_OK)
        status = write_library(cli, &library, &gallery, options->image.colors);

    for (size_t i = 0; i < gallery.count; i++)
        bxc_bitmap_clear(&gallery.pictures[i].bitmap);
    bxc_map_clear(&gallery.by_name);
    bxc_codec_clear(&gallery.codec);
    return status;
}

const struct cli_command cli_pictures_command = {
    .name = "pictures",
    .topic = CLI_MAKING,
    .summary = "make a picture library from PNG, JPEG, GIF or BMP files",
    .usage = "pictures [NAME=]FILE... [--colors COLORS] -o T000",
    .details = "Each picture is named after its file, unless it is given as NAME=FILE. A name\n"
               "has up to 8 bytes, of which a hanzi takes two. Text shows star.png of T000\n"
               "with \\T000star|. Black and transparent pixels are dark, so a logo that was\n"
               "drawn on white needs --background.",
    .examples = "bxc pictures star.png arrow.png -o T000\n"
                "bxc pictures logo.jpg --size 64x32 --background white -o T002\n"
                "bxc pictures logo=company-logo.png --size 64x32 --colors rgb --dither -o T001",
    .min_operands = 1,
    .max_operands = BXC_LIBRARY_MAX_PICTURES,
    .groups = (const struct cli_option_group[]){{cli_asset_file_option_table, AT(library)},
                                                {picture_options, 0},
                                                {}},
    .options_size = sizeof(struct options),
    .run = run,
};
