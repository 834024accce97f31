#include "formats/model.h"

#include <stdio.h>
#include <strings.h>

#define LIMITS_5K 5, BXC_5K_BUFFER_BYTES, 32, 8, 8, 512
#define LIMITS_6K 6, BXC_6K_BUFFER_BYTES, 32, 10, 5, 1024

const struct bxc_model bxc_models[] = {
    {"BX-5K1", 0x51, LIMITS_5K, false},
    {"BX-5K2", 0x58, LIMITS_5K, false},
    {"BX-5MK1", 0x54, LIMITS_5K, false},
    {"BX-5MK2", 0x53, LIMITS_5K, false},
    {"BX-5K1Q-YY", 0x5C, LIMITS_5K, true},
    {"BX-6K1", 0x61, LIMITS_6K, false},
    {"BX-6K2", 0x62, LIMITS_6K, false},
    {"BX-6K3", 0x63, LIMITS_6K, false},
    {"BX-6K4", 0x69, LIMITS_6K, false},
    {"BX-6K1-YY", 0x64, LIMITS_6K, true},
    {"BX-6K2-YY", 0x65, LIMITS_6K, true},
    {"BX-6K3-YY", 0x66, LIMITS_6K, true},
    {"BX-6K1-4G", 0x67, LIMITS_6K, false},
    {"BX-6K2-4G", 0x68, LIMITS_6K, false},
    {},
};

const struct bxc_word bxc_color_words[] = {
    {"red", BXC_RED},
    {"green", BXC_GREEN},
    {"yellow", BXC_YELLOW},
    {"blue", BXC_BLUE},
    {"cyan", BXC_CYAN},
    {"magenta", BXC_MAGENTA},
    {"white", BXC_WHITE},
    {"红色", BXC_RED},
    {"红", BXC_RED},
    {"绿色", BXC_GREEN},
    {"绿", BXC_GREEN},
    {"黄色", BXC_YELLOW},
    {"黄", BXC_YELLOW},
    {"蓝色", BXC_BLUE},
    {"蓝", BXC_BLUE},
    {"青色", BXC_CYAN},
    {"青", BXC_CYAN},
    {"紫色", BXC_MAGENTA},
    {"紫", BXC_MAGENTA},
    {"品红", BXC_MAGENTA},
    {"白色", BXC_WHITE},
    {"白", BXC_WHITE},
    {},
};

const struct bxc_word bxc_colors_words[] = {
    {"red", BXC_COLORS_RED},        {"red-green", BXC_COLORS_RED_GREEN},
    {"rgb", BXC_COLORS_RGB},        {"单色", BXC_COLORS_RED},
    {"单红", BXC_COLORS_RED},       {"红色", BXC_COLORS_RED},
    {"双色", BXC_COLORS_RED_GREEN}, {"双基色", BXC_COLORS_RED_GREEN},
    {"红绿", BXC_COLORS_RED_GREEN}, {"全彩", BXC_COLORS_RGB},
    {"三基色", BXC_COLORS_RGB},     {},
};

const struct bxc_word bxc_dialect_words[] = {
    {"sdk", BXC_DIALECT_SDK}, {"spec", BXC_DIALECT_SPEC}, {}};

enum bxc_status bxc_model_parse(const char *text, const struct bxc_model **model,
                                struct bxc_error *error)
{
    struct bxc_word words[BXC_COUNT(bxc_models)];
    char name[64];
    int index;

    snprintf(name, sizeof name, "%s%s", strncasecmp(text, "BX", 2) == 0 ? "" : "BX-", text);
    for (char *c = name; *c != '\0'; c++) {
        if (*c == '&' || *c == ' ') /* the vendor writes BX-6K1&4G */
            *c = '-';
    }
    for (size_t i = 0; i < BXC_COUNT(bxc_models); i++)
        words[i] = (struct bxc_word){bxc_models[i].name, (int)i};
    BXC_TRY(bxc_word_parse(words, name, &index, error));
    *model = &bxc_models[index];
    return BXC_OK;
}

const struct bxc_model *bxc_model_of(uint8_t device_type)
{
    for (const struct bxc_model *model = bxc_models; model->name != nullptr; model++) {
        if (model->device_type == device_type)
            return model;
    }
    return nullptr;
}

struct bxc_model bxc_model_utmost(void)
{
    struct bxc_model most = {};

    for (const struct bxc_model *model = bxc_models; model->name != nullptr; model++) {
        most.max_programs = BXC_MAX(most.max_programs, model->max_programs);
        most.max_areas = BXC_MAX(most.max_areas, model->max_areas);
        most.max_live_areas = BXC_MAX(most.max_live_areas, model->max_live_areas);
    }
    return most;
}
