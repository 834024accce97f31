#include "compiler/vocabulary.h"

#include "compiler/properties.h"
#include "formats/model.h"

static const struct {
    const char *keyword;
    const struct bxc_property *table, *more;
} blocks[] = {
    {"source", bxc_source_properties, nullptr},
    {"sign", bxc_panel_properties, nullptr},
    {"font", bxc_font_properties, bxc_style_properties},
    {"pictures", bxc_library_properties, bxc_image_properties},
    {"picture", bxc_image_properties, nullptr},
    {"program", bxc_program_properties, nullptr},
    {"area", bxc_area_properties, nullptr},
    {"live", bxc_area_properties, bxc_live_properties},
    {"config", bxc_config_properties, nullptr},
};

/* It may stand in any block, and is gone before a block is read by its table. */
static const struct bxc_property conditions[] = {
    {"when", "free < 10 { color red }", BXC_PROPERTY_OWN, .is_block = true},
    {},
};

/* The other spellings, which include the Chinese ones, are listed apart. */
static void add_words(struct bxc_report *entry, const struct bxc_word *words)
{
    struct bxc_report *values = bxc_report_list(entry, "values");
    struct bxc_report *others = bxc_report_list(entry, "spellings");

    for (const struct bxc_word *word = words; word->name != nullptr; word++)
        bxc_report_text(bxc_word_name(words, word->value) == word->name ? values : others, nullptr,
                        bxc_bytes_of(word->name));
}

static void add_models(struct bxc_report *entry)
{
    struct bxc_report *values = bxc_report_list(entry, "values");

    for (const struct bxc_model *model = bxc_models; model->name != nullptr; model++)
        bxc_report_text(values, nullptr, bxc_bytes_of(model->name));
}

static void add_table(struct bxc_report *list, const struct bxc_property *property)
{
    for (; property != nullptr && property->name != nullptr; property++) {
        struct bxc_report *entry = bxc_report_group(list, nullptr);

        bxc_report_text(entry, "keyword", bxc_bytes_of(property->name));
        bxc_report_flag(entry, "block", property->is_block);
        if (property->example != nullptr)
            bxc_report_text(entry, "example", bxc_bytes_of(property->example));
        if (property->words != nullptr)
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
