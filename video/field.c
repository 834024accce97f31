#include "video/field.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

struct bxc_video_text bxc_video_text_of(const char *format, ...)
{
    struct bxc_video_text text;
    va_list args;

    va_start(args, format);
    vsnprintf(text.chars, sizeof text.chars, format, args);
    va_end(args);
    return text;
}

struct bxc_video_text bxc_video_name_of(const char *typed)
{
    struct bxc_video_text name = bxc_video_text_of("%s", typed);

    for (char *c = name.chars; *c != '\0'; c++) {
        if (*c == '-')
            *c = '_';
        else if (*c >= 'A' && *c <= 'Z')
            *c = (char)(*c - 'A' + 'a');
    }
    return name;
}

struct bxc_video_walk bxc_video_walk_of(const struct bxc_video_field *fields)
{
    return (struct bxc_video_walk){.levels = {{.field = fields}}, .depth = fields != nullptr};
}

/* Puts the name of the level's present field after those of the groups around it. */
static void extend_path(struct bxc_video_text *path, const struct bxc_video_level *level)
{
    const struct bxc_video_field *field = level->field;
    const char *dot = level->path_size > 0 ? "." : "";
    char *end = path->chars + level->path_size;
    size_t room = sizeof path->chars - level->path_size;

    if (field->name == nullptr)
        *end = '\0';
    else if (field->count == 0)
        snprintf(end, room, "%s%s", dot, field->name);
    else
        snprintf(end, room, "%s%s%u", dot, field->name,
                 level->repeat + (field->flags & BXC_VIDEO_FROM_ZERO ? 0 : 1));
}

bool bxc_video_walk_next(struct bxc_video_walk *walk)
{
    struct bxc_video_slot *slot = &walk->slot;

    while (walk->depth > 0) {
        struct bxc_video_level *level = &walk->levels[walk->depth - 1];

        if (level->field->type == BXC_VIDEO_END) {
            walk->depth--;
            continue;
        }
        slot->field = level->field;
        slot->at = level->at + slot->field->at + level->repeat * slot->field->stride;
        extend_path(&slot->path, level);
        if (++level->repeat >= slot->field->count) {
            level->field++;
            level->repeat = 0;
        }
        if (slot->field->type != BXC_VIDEO_GROUP)
            return true;
        assert(walk->depth < BXC_COUNT(walk->levels));
        walk->levels[walk->depth++] = (struct bxc_video_level){
            .field = slot->field->members, .at = slot->at, .path_size = strlen(slot->path.chars)};
    }
    return false;
}

bool bxc_video_slot_find(const struct bxc_video_field *fields, const char *path,
                         struct bxc_video_slot *slot)
{
    for (struct bxc_video_walk walk = bxc_video_walk_of(fields); bxc_video_walk_next(&walk);) {
        if (strcmp(walk.slot.path.chars, path) == 0) {
            *slot = walk.slot;
            return true;
        }
    }
    return false;
}
