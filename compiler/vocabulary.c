#include "compiler/vocabulary.h"

#include "compiler/properties.h"
#include "formats/model.h"

static const struct {
    const char *keyword;
    const struct bxc_property *table, *more;
} blocks[] = {
    {"source", bxc_source_properties, NULL},
    {"sign", bxc_panel_properties, NULL},
    {"font", bxc_font_properties, bxc_style_properties},
    {"pictures", bxc_library_properties, bxc_image_properties},
    {"picture", bxc_image_properties, NULL},
    {"program", bxc_program_properties, NULL},
    {"area", bxc_area_properties, NULL},
    {"live", bxc_area_properties, bxc_live_properties},
    {"config", bxc_config_properties, NULL},
};

/* It may stand in any block, and is gone before a block is read by its table. */
static const struct bxc_property conditions[] = {
    {"when", "free < 10 { color red }", BXC_PROPERTY_OWN, .is_block = true},
    {0},
};

/* The other spellings, which include the Chinese ones, are listed apart. */
static void add_words(struct bxc_report *entry, const struct bxc_word *words)
{
    struct bxc_report *values = bxc_report_list(entry, "values");
    struct bxc_report *others = bxc_report_list(entry, "spellings");

    for (const struct bxc_word *word = words; word->name != NULL; word++)
        bxc_report_text(bxc_word_name(words, word->value) == word->name ? values : others, NULL,
                        bxc_bytes_of(word->name));
}

static void add_models(struct bxc_report *entry)
{
    struct bxc_report *values = bxc_report_list(entry, "values");

    for (const struct bxc_model *model = bxc_models; model->name != NULL; model++)
        bxc_report_text(values, NULL, bxc_bytes_of(model->name));
}

static void add_table(struct bxc_report *list, const struct bxc_property *property)
{
    for (; property != NULL && property->name != NULL; property++) {
        struct bxc_report *entry = bxc_report_group(list, NULL);

        bxc_report_text(entry, "keyword", bxc_bytes_of(property->name));
        bxc_report_flag(entry, "block", property->is_block);
        if (property->example != NULL)
            bxc_report_text(entry, "example", bxc_bytes_of(property->example));
        if (property->words != NULL)
            add_words(entry, property->words);
        else if (property->type == BXC_PROPERTY_MODEL)
            add_models(entry);
    }
}

void bxc_vocabulary_report(struct bxc_report *parent)
{
    struct bxc_report *group = bxc_report_group(parent, "blocks");

    for (size_t i = 0; i < BXC_COUNT(blocks); i++) {
        struct bxc_report *list = bxc_report_list(group, blocks[i].keyword);

        add_table(list, blocks[i].table);
        add_table(list, blocks[i].more);
        add_table(list, conditions);
    }
}
