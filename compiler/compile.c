/* A pass from start to end: the blocks in order, the limits of the whole sign, and the result. */
#include "compiler/compile.h"

#include "compiler/overlay.h"
#include "compiler/playlist.h"

const struct bxc_property bxc_source_properties[] = {
    {"sign", "{ size 128x32 }", BXC_PROPERTY_OWN, .is_block = true},
    {"font", "E000 { size 8x16 }", BXC_PROPERTY_OWN, .repeats = true, .is_block = true},
    {"pictures", "T000 { picture star \"star.png\" }", BXC_PROPERTY_OWN, .repeats = true,
     .is_block = true},
    {"program", "P000 { area { text \"Hello\" } }", BXC_PROPERTY_OWN, .repeats = true,
     .is_block = true},
    {"live", "weight { text \"${kg} kg\" }", BXC_PROPERTY_OWN, .repeats = true, .is_block = true},
    {"counter", "safe since 2026-03-01", BXC_PROPERTY_OWN, .repeats = true},
    {"config", "{ address 1 }", BXC_PROPERTY_OWN, .is_block = true},
    {"include", "\"common.led\"", BXC_PROPERTY_OWN, .repeats = true}, /* the parser's */
    {},
};

/* Everything that the source makes for one sign. The buffers are arrays. */
struct assembly {
    struct bxc_pass *pass;
    struct bxc_buffer files; /* struct bxc_file; a font has no bytes until it is drawn */
    struct bxc_buffer drawn; /* const struct bxc_drawn * */
    struct bxc_buffer uses;  /* struct bxc_uses, of every block */
    struct bxc_playlist playlist;
};

static struct bxc_file *files_of(const struct assembly *assembly, size_t *count)
{
    *count = assembly->files.size / sizeof(struct bxc_file);
    return (void *)assembly->files.data;
}

static struct bxc_files list_of(const struct assembly *assembly)
{
    struct bxc_files list;

    list.items = files_of(assembly, &list.count);
    return list;
}

static void add_file(struct assembly *assembly, struct bxc_name name, struct bxc_bytes bytes)
{
    struct bxc_file file = {name, bytes};

    BXC_PUT_VALUE(&assembly->files, file);
}

static bool is_wanted(const struct bxc_compile_options *options, struct bxc_name name)
{
    return options->build == BXC_BUILD_ALL || options->build == BXC_BUILD_SKETCH ||
           (options->build == BXC_BUILD_ONE && bxc_name_equal(options->name, name));
}

static void add_programs(struct assembly *assembly)
{
    assembly->playlist = bxc_compile_playlist(assembly->pass, assembly->pass->root);
    for (size_t i = 0; i < assembly->playlist.count; i++) {
        const struct bxc_playlist_entry *entry = &assembly->playlist.entries[i];
        struct bxc_uses uses = entry->program->uses;

        for (size_t j = 0; j < entry->periods.count; j++)
            add_file(assembly, entry->parts[j].name, entry->parts[j].bytes);
        bxc_put_bytes(&assembly->drawn, (struct bxc_bytes){(const uint8_t *)uses.drawn,
                                                           uses.drawn_count * sizeof *uses.drawn});
        BXC_PUT_VALUE(&assembly->uses, uses);
    }
}

/* ---- The whole sign */

static void add_shared_files(struct assembly *assembly)
{
    struct bxc_pass *pass = assembly->pass;
    const struct bxc_setup *setup = pass->setup;
    size_t drawn_count = assembly->drawn.size / sizeof(struct bxc_drawn *);
    struct bxc_file config = bxc_compile_config(pass);

    for (size_t i = 0; i < setup->font_count; i++) {
        if (setup->fonts[i].recipe.sources.count > 0)
            add_file(assembly, setup->fonts[i].name, (struct bxc_bytes){});
    }
    for (size_t i = 0; i < setup->library_count; i++)
        add_file(assembly, setup->libraries[i].name, setup->libraries[i].file);
    if (drawn_count > 0 && bxc_setup_library(setup, setup->typeface_library) != nullptr)
        bxc_error_at(pass->diagnostics, pass->source->root.place,
                     "no library's name is free for the pictures of a typeface");
    else if (drawn_count > 0)
        add_file(assembly, setup->typeface_library,
                 bxc_build_typeface_library(pass, (void *)assembly->drawn.data, drawn_count));
    if (config.bytes.size > 0)
        add_file(assembly, config.name, config.bytes);
}

/* Fonts count by their sizes, before any is drawn. Those already on the sign take flash too. */
static void check_total_size(const struct assembly *assembly)
{
    struct bxc_pass *pass = assembly->pass;
    const struct bxc_setup *setup = pass->setup;
    struct bxc_files files = list_of(assembly);
    size_t font_bytes = 0;
    size_t absent_bytes = 0;
    size_t other_bytes = 0;

    for (size_t i = 0; i < files.count; i++)
        other_bytes += files.items[i].bytes.size;
    for (size_t i = 0; i < setup->font_count; i++) {
        const struct bxc_recipe *recipe = &setup->fonts[i].recipe;

        *(recipe->sources.count > 0 ? &font_bytes : &absent_bytes) +=
            bxc_font_file_size(recipe->cell, recipe->charset, setup->font_dialect);
    }
    if (setup->panel.flash_bytes > 0 &&
        font_bytes + absent_bytes + other_bytes > setup->panel.flash_bytes)
        bxc_error_at(pass->diagnostics, bxc_node_place_of(setup->block, "flash"),
                     "the files take %zu bytes (the fonts %zu of them), but the flash holds %lu%s",
                     font_bytes + absent_bytes + other_bytes, font_bytes + absent_bytes,
                     (unsigned long)setup->panel.flash_bytes,
                     font_bytes > other_bytes ? _("; with 'typeface', an area needs no font") : "");
    else if (font_bytes + other_bytes > BXC_BUILD_MAX_BYTES)
        bxc_error_at(pass->diagnostics, pass->source->root.place,
                     "the files would take %zu MiB: the limit for a sign is %d MiB",
                     (font_bytes + other_bytes) >> 20, BXC_BUILD_MAX_BYTES >> 20);
}

static void draw_fonts(const struct assembly *assembly)
{
    size_t count;
    struct bxc_file *files = files_of(assembly, &count);

    for (size_t i = 0; i < count && !bxc_pass_stopped(assembly->pass); i++) {
        const struct bxc_declared_font *font = bxc_setup_font(assembly->pass->setup, files[i].name);

        if (font != nullptr && font->opened)
            files[i].bytes = bxc_build_font(assembly->pass, font);
    }
}

static void assemble(struct assembly *assembly)
{
    struct bxc_pass *pass = assembly->pass;
    const struct bxc_node *root = bxc_settle_source(pass);
    size_t count;

    pass->root = root;
    bxc_pass_read_block(pass, root, bxc_source_properties, nullptr, nullptr);
    pass->setup = bxc_compile_setup(pass);
    pass->live = pass->setup != nullptr ? bxc_compile_live(pass) : nullptr;
    if (pass->live == nullptr)
        return;
    BXC_PUT_VALUE(&assembly->uses, pass->live->uses);
    if (pass->options->build == BXC_BUILD_LIVE)
        return;
    bxc_put_bytes(&assembly->drawn, (struct bxc_bytes){(const uint8_t *)pass->live->uses.drawn,
                                                       pass->live->uses.drawn_count *
                                                           sizeof *pass->live->uses.drawn});
    add_programs(assembly);
    add_shared_files(assembly);

    struct bxc_file *files = files_of(assembly, &count);
    if (count > 0)
        bxc_files_sort(files, count);
    if (count == 0 && pass->live->count == 0 && !bxc_pass_failed(pass))
        bxc_warn_at(pass->diagnostics, BXC_WARN_EMPTY, root->place,
                    "this source has no program, live area or font to build");
    if (!bxc_pass_stopped(pass))
        check_total_size(assembly);
    /* Drawing is the slow step, so it waits until nothing else is wrong. */
    if (!bxc_pass_failed(pass))
        draw_fonts(assembly);
}

/* ---- The result */

/* The source's one copy of an array, which the buffer gives up. */
static const void *share_array(struct bxc_source *source, struct bxc_buffer *array,
                               size_t item_size, size_t *count)
{
    struct bxc_bytes shared = bxc_source_share(source, bxc_buffer_bytes(array));

    bxc_source_release(source, array);
    *count = shared.size / item_size;
    return shared.data;
}

static void list_files(const struct assembly *assembly, struct bxc_compiled *compiled)
{
    struct bxc_source *source = assembly->pass->source;
    struct bxc_files all = list_of(assembly);
    struct bxc_buffer array = {};

    for (size_t i = 0; i < all.count; i++) {
        /* Filled field by field, so that the padding is zero and equal lists are equal bytes. */
        struct bxc_file *file = is_wanted(assembly->pass->options, all.items[i].name)
                                    ? (void *)bxc_buffer_extend(&array, sizeof *file)
                                    : nullptr;
        if (file != nullptr) {
            file->name = all.items[i].name;
            file->bytes = all.items[i].bytes;
        }
    }
    compiled->files.items = share_array(source, &array, sizeof *all.items, &compiled->files.count);
}

static void add_absent_font(const struct bxc_pass *pass, const struct bxc_compiled *compiled,
                            struct bxc_name name, bool optional, struct bxc_buffer *array)
{
    struct bxc_absent_font *font = (void *)array->data;

    for (size_t i = 0; i < array->size / sizeof *font; i++) {
        if (bxc_name_equal(font[i].name, name))
            return;
    }
    if (bxc_name_kind(name) != BXC_FILE_FONT || bxc_files_find(compiled->files, name) != nullptr)
        return;
    font = (void *)bxc_buffer_extend(array, sizeof *font);
    if (font != nullptr) {
        bxc_setup_describe_font(pass->setup, name, font);
        font->optional = optional;
    }
}

static void list_absent_files(const struct assembly *assembly, struct bxc_compiled *compiled)
{
    struct bxc_pass *pass = assembly->pass;
    const struct bxc_uses *uses = (const void *)assembly->uses.data;
    struct bxc_buffer array = {};
    struct bxc_buffer libraries = {};

    for (size_t i = 0; i < pass->setup->font_count; i++)
        bxc_pass_use(pass, pass->setup->fonts[i].name);
    for (size_t i = 0; i < assembly->uses.size / sizeof *uses; i++) {
        for (size_t j = 0; j < uses[i].name_count; j++)
            bxc_pass_use(pass, uses[i].names[j]);
    }

    struct bxc_uses all = bxc_pass_take_uses(pass);
    for (size_t i = 0; i < all.name_count; i++) {
        add_absent_font(pass, compiled, all.names[i], false, &array);
        if (bxc_name_kind(all.names[i]) == BXC_FILE_PICTURES &&
            bxc_files_find(compiled->files, all.names[i]) == nullptr)
            BXC_PUT_VALUE(&libraries, all.names[i]);
    }
    for (size_t i = 0; i < pass->live->count; i++)
        add_absent_font(pass, compiled, pass->live->items[i].value_font, true, &array);
    compiled->absent_libraries =
        share_array(pass->source, &libraries, sizeof *compiled->absent_libraries,
                    &compiled->absent_library_count);
    compiled->absent_fonts = share_array(pass->source, &array, sizeof *compiled->absent_fonts,
                                         &compiled->absent_font_count);
}

static void list_parts(const struct assembly *assembly, struct bxc_compiled *compiled)
{
    struct bxc_buffer array = {};

    for (size_t i = 0; i < assembly->playlist.count; i++) {
        const struct bxc_playlist_entry *entry = &assembly->playlist.entries[i];

        for (size_t j = 0; j < entry->periods.count; j++) {
            struct bxc_part part = {entry->parts[j].name, entry->name};

            BXC_PUT_VALUE(&array, part);
        }
    }
    compiled->parts =
        share_array(assembly->pass->source, &array, sizeof *compiled->parts, &compiled->part_count);
}

static void list_needs(const struct assembly *assembly, struct bxc_compiled *compiled)
{
    const struct bxc_compile_options *options = assembly->pass->options;
    struct bxc_files all = list_of(assembly);
    struct bxc_buffer array = {};

    for (size_t i = 0; i < all.count && options->build == BXC_BUILD_ONE; i++) {
        if (bxc_playlist_needs(assembly->playlist, options->name, all.items[i].name))
            BXC_PUT_VALUE(&array, all.items[i].name);
    }
    compiled->needs =
        share_array(assembly->pass->source, &array, sizeof *compiled->needs, &compiled->need_count);
}

static enum bxc_status fail_not_made(const struct assembly *assembly, struct bxc_error *error)
{
    struct bxc_files all = list_of(assembly);
    struct bxc_buffer names = {};

    for (size_t i = 0; i < all.count; i++)
        bxc_put_format(&names, "%s%s", i > 0 ? ", " : "", all.items[i].name.text);
    bxc_error_set(error, BXC_BAD_INPUT, "%s does not make %s; it makes %s",
                  assembly->pass->source->paths[0], assembly->pass->options->name.text,
                  all.count > 0 ? bxc_buffer_text(&names) : _("no files"));
    bxc_buffer_clear(&names);
    return BXC_BAD_INPUT;
}

static enum bxc_status conclude(const struct assembly *assembly, struct bxc_compiled *compiled,
                                struct bxc_error *error)
{
    const struct bxc_pass *pass = assembly->pass;

    if (pass->setup == nullptr || pass->live == nullptr)
        return BXC_NO_MEMORY(error);
    if (bxc_pass_failed(pass)) {
        *error = pass->source->syntax_error.status != BXC_OK ? pass->source->syntax_error
                                                             : pass->diagnostics->first_failure;
        return BXC_BAD_INPUT;
    }
    list_files(assembly, compiled);
    if (pass->options->build == BXC_BUILD_ONE && compiled->files.count == 0)
        return fail_not_made(assembly, error);
    list_absent_files(assembly, compiled);
    list_parts(assembly, compiled);
    list_needs(assembly, compiled);
    compiled->setup = pass->setup;
    compiled->panel = pass->setup->panel;
    compiled->fixed_fonts = pass->setup->fixed_fonts;
    compiled->fixed_periods = pass->setup->fixed_periods;
    compiled->live = pass->live->items;
    compiled->live_count = pass->live->count;
    if (pass->live->uses.drawn_count > 0) {
        struct bxc_name name = pass->setup->typeface_library;
        const struct bxc_file *library = bxc_files_find(list_of(assembly), name);

        compiled->live_pictures = library != nullptr ? *library : (struct bxc_file){.name = name};
    }
    return BXC_OK;
}

/* What is wrong with the rest of the source is no concern of a feed's, and is not reported. */
static void try_live_pictures(struct bxc_source *source, struct bxc_compile_options options,
                              struct bxc_file *library)
{
    struct bxc_diagnostics unseen = {};
    struct bxc_compiled compiled;
    struct bxc_error ignored;

    options.build = BXC_BUILD_ONE;
    options.name = library->name;
    if (bxc_compile(source, &options, &unseen, &compiled, &ignored) == BXC_OK)
        *library = compiled.live_pictures;
    bxc_diagnostics_clear(&unseen);
}

enum bxc_status bxc_compile(struct bxc_source *source, const struct bxc_compile_options *options,
                            struct bxc_diagnostics *diagnostics, struct bxc_compiled *compiled,
                            struct bxc_error *error)
{
    struct bxc_pass pass = {source, options, diagnostics,
                            .earlier_failures = diagnostics->failures};
    struct assembly assembly = {.pass = &pass};

    *compiled = (struct bxc_compiled){};
    diagnostics->first_failure.status = BXC_OK;
    if (!source->arena.failed)
        assemble(&assembly);

    enum bxc_status status = conclude(&assembly, compiled, error);
    bxc_source_release(source, &assembly.files);
    bxc_source_release(source, &assembly.drawn);
    bxc_source_release(source, &assembly.uses);
    bxc_pass_finish(&pass);
    if (options->build == BXC_BUILD_LIVE && compiled->live_pictures.name.text[0] != '\0')
        try_live_pictures(source, *options, &compiled->live_pictures);
    if (source->arena.failed)
        status = BXC_NO_MEMORY(error);
    if (status != BXC_OK)
        *compiled = (struct bxc_compiled){};
    return status;
}
