#include "video/usage.h"

#include "video/value.h"

/* Past these a line of usage is too long to take in, so a name stands for the rest. */
enum { MOST_VALUES = 6, LONGEST_CHOICES = 30 };

void bxc_put_video_words(struct bxc_buffer *out, const struct bxc_video_field *field, char after)
{
    const struct bxc_word *words = bxc_video_field_words(field);

    for (const struct bxc_word *word = words; word != nullptr && word->name != nullptr; word++) {
        if (bxc_word_name(words, word->value) == word->name)
            bxc_put_format(out, "%s%c", word->name, after);
    }
}

void bxc_put_video_choices(struct bxc_buffer *out, const struct bxc_video_field *field)
{
    static const char *const forms[] = {
        [BXC_VIDEO_SIZE] = "WxH",
        [BXC_VIDEO_RECT] = "WxH+X+Y",
        [BXC_VIDEO_TIMING] = "WxH@50|60",
        [BXC_VIDEO_MOMENT] = "DATE-AND-TIME",
    };

    if (field->type == BXC_VIDEO_NUMBER) {
        bxc_put_format(out, "%u..%u", field->min, bxc_video_field_max(field));
    } else if (bxc_video_field_words(field) != nullptr) {
        bxc_put_video_words(out, field, field->type == BXC_VIDEO_SET ? ',' : '|');
        bxc_buffer_truncate(out, out->size > 0 ? out->size - 1 : 0);
    } else {
        bxc_put_text(out, forms[field->type]);
    }
}

static void put_slot(struct bxc_buffer *out, const struct bxc_video_slot *slot, bool optional)
{
    bxc_put_text(out, optional ? " [" : " ");
    if (slot->field->flags & BXC_VIDEO_NAMED)
        bxc_put_format(out, "%s=", slot->path.chars);

    size_t start = out->size;
    bxc_put_video_choices(out, slot->field);
    if (out->size - start > LONGEST_CHOICES) {
        bxc_buffer_truncate(out, start);
        for (const char *c = slot->field->name; *c != '\0'; c++)
            bxc_put_u8(out, (uint8_t)(*c >= 'a' && *c <= 'z' ? *c - 'a' + 'A' : *c));
    }
    bxc_put_text(out, optional ? "]" : "");
}

void bxc_put_video_usage(struct bxc_buffer *out, const struct bxc_video_command *command)
{
    size_t count = 0;

    for (struct bxc_video_walk walk = bxc_video_walk_of(command->fields);
         bxc_video_walk_next(&walk);)
        count++;

    bxc_put_text(out, command->name);
    for (struct bxc_video_walk walk = bxc_video_walk_of(command->fields);
         bxc_video_walk_next(&walk);) {
        unsigned flags = walk.slot.field->flags;
        bool is_key = flags & BXC_VIDEO_KEY;

        if (count > MOST_VALUES && !is_key && !(flags & BXC_VIDEO_LEADS && walk.depth <= 2)) {
            bxc_put_text(out, " NAME=VALUE...");
            return;
        }
        put_slot(out, &walk.slot,
                 walk.slot.field->initial != nullptr ||
                     (command->flags & BXC_VIDEO_KEEPS && !is_key));
    }
}
