#include "video/describe.h"

#include <stdlib.h>
#include <string.h>

#include "video/value.h"

static void describe_set(struct bxc_report *list, const struct bxc_word *words, unsigned mask)
{
    for (int bit = 0; mask >> bit != 0; bit++) {
        if (mask >> bit & 1)
            bxc_report_word(list, nullptr, words, bit);
    }
}

static void describe_slot(struct bxc_report *group, const char *key,
                          const struct bxc_video_slot *slot, const uint8_t *frame)
{
    const struct bxc_word *words = bxc_video_field_words(slot->field);
    struct bxc_video_text text = bxc_video_slot_text(slot, frame);
    const struct bxc_word *flag = bxc_word_find(bxc_on_off_words, text.chars);
    uint16_t code = bxc_video_value_get(slot, frame).parts[0];

    if (slot->field->type == BXC_VIDEO_NUMBER)
        bxc_report_number(group, key, strtol(text.chars, nullptr, 10));
    else if (slot->field->type == BXC_VIDEO_FLAG && flag != nullptr)
        bxc_report_flag(group, key, flag->value != 0);
    else if (slot->field->type == BXC_VIDEO_SET)
        describe_set(bxc_report_list(group, key), words, code);
    else if (words != nullptr)
        bxc_report_word(group, key, words, code);
    else
        bxc_report_text(group, key, bxc_bytes_of(text.chars));
}

void bxc_video_describe(struct bxc_report *group, const struct bxc_video_field *fields,
                        const uint8_t *frame)
{
    for (struct bxc_video_walk walk = bxc_video_walk_of(fields); bxc_video_walk_next(&walk);) {
        struct bxc_video_text path = walk.slot.path;
        struct bxc_report *parent = group;
        char *key = path.chars;

        for (char *dot; (dot = strchr(key, '.')) != nullptr; key = dot + 1) {
            *dot = '\0';
            struct bxc_report *found = bxc_report_find(parent, key);
            parent = found != nullptr ? found : bxc_report_group(parent, key);
        }
        if (bxc_report_find(parent, key) == nullptr)
            describe_slot(parent, key, &walk.slot, frame);
    }
}
