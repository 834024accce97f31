#include "video/settings.h"

#include <fnmatch.h>
#include <string.h>

void bxc_video_settings_clear(struct bxc_video_settings *settings)
{
    bxc_map_clear(&settings->by_name);
    bxc_arena_clear(&settings->arena);
    *settings =
        (struct bxc_video_settings){.outer = settings->outer, .patterns = settings->patterns};
}

struct bxc_video_text bxc_video_settings_get(const struct bxc_video_settings *settings,
                                             const char *name)
{
    struct bxc_video_text key = bxc_video_name_of(name);
    const struct bxc_video_setting *own = bxc_map_get(&settings->by_name, bxc_bytes_of(key.chars));
    struct bxc_video_text value = own != nullptr ? own->value : (struct bxc_video_text){""};

    if (value.chars[0] == '\0' && settings->outer != nullptr)
        value = bxc_video_settings_get(settings->outer, name);
    for (const struct bxc_variable *row = settings->patterns;
         value.chars[0] == '\0' && row != nullptr && row->name != nullptr; row++) {
        if (fnmatch(row->name, key.chars, 0) == 0)
            value = bxc_video_text_of("%s", row->value);
    }
    return value;
}

static struct bxc_video_setting *add(struct bxc_video_settings *settings,
                                     const struct bxc_video_text *name)
{
    struct bxc_video_setting *setting = bxc_arena_alloc(&settings->arena, 1, sizeof *setting);

    if (setting == nullptr)
        return nullptr;
    setting->name = *name;
    if (!bxc_map_put(&settings->by_name, bxc_bytes_of(setting->name.chars), setting))
        return nullptr;
    *(settings->last != nullptr ? &settings->last->next : &settings->first) = setting;
    settings->last = setting;
    return setting;
}

void bxc_video_settings_set(struct bxc_video_settings *settings, const char *name,
                            const char *value)
{
    struct bxc_video_text key = bxc_video_name_of(name);
    struct bxc_video_setting *setting = bxc_map_get(&settings->by_name, bxc_bytes_of(key.chars));

    if (setting == nullptr)
        setting = add(settings, &key);
    if (setting != nullptr)
        setting->value = bxc_video_text_of("%s", value);
    else
        settings->failed = true;
}

static bool starts_with(const struct bxc_video_setting *setting, const char *prefix)
{
    return strncmp(setting->name.chars, prefix, strlen(prefix)) == 0;
}

void bxc_video_settings_copy(struct bxc_video_settings *settings, const char *from, const char *to)
{
    for (const struct bxc_video_setting *own = settings->first; own != nullptr; own = own->next) {
        if (starts_with(own, from) && own->value.chars[0] != '\0')
            bxc_video_settings_set(
                settings, bxc_video_text_of("%s%s", to, own->name.chars + strlen(from)).chars,
                own->value.chars);
    }
}

void bxc_video_settings_forget(struct bxc_video_settings *settings, const char *prefix)
{
    for (struct bxc_video_setting *own = settings->first; own != nullptr; own = own->next) {
        if (starts_with(own, prefix))
            own->value.chars[0] = '\0';
    }
}
