#include "fleet/input/topic.h"

#include <assert.h>
#include <string.h>

struct bxc_bytes bxc_topic_level(const char *topic, size_t level)
{
    for (; level > 1 && *topic != '\0'; topic++)
        level -= *topic == '/';
    return (struct bxc_bytes){(const uint8_t *)topic, strcspn(topic, "/")};
}

static bool is(struct bxc_bytes level, const char *text)
{
    return bxc_bytes_equal(level, bxc_bytes_of(text));
}

/* Notes what the level gives, if anything, and leaves in it what to subscribe to. */
static enum bxc_status read_level(struct bxc_topic_pattern *pattern, struct bxc_bytes *level,
                                  size_t number, struct bxc_error *error)
{
    const char *text = (const char *)level->data;
    int shown = (int)BXC_MIN(level->size, 60);

    if (is(*level, "{sign}") || is(*level, "{name}")) {
        size_t *place = is(*level, "{sign}") ? &pattern->sign_level : &pattern->name_level;

        if (*place != 0)
            return BXC_FAIL(error, BXC_BAD_USAGE, "the topic has %.*s twice", shown, text);
        *place = number;
        *level = bxc_bytes_of("+");
    } else if (strcspn(text, "{}") < level->size) {
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "a level with braces is {sign} or {name} and no more, not '%.*s'", shown,
                        text);
    } else if (strcspn(text, "+#") < level->size && !is(*level, "+") && strcmp(text, "#") != 0) {
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "in a topic, + stands for a whole level and # for all the last ones, "
                        "unlike in '%.60s'",
                        text);
    }
    return BXC_OK;
}

enum bxc_status bxc_topic_pattern_parse(const char *text, struct bxc_topic_pattern *pattern,
                                        struct bxc_error *error)
{
    char *out = pattern->filter;

    assert(strlen(text) < sizeof pattern->filter);
    *pattern = (struct bxc_topic_pattern){};
    if (is(bxc_topic_level(text, 1), "$share"))
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "a shared subscription gets only some of the values; leave out "
                        "$share/GROUP/, and split the signs with --only");
    for (size_t number = 1;; number++) {
        struct bxc_bytes level = bxc_topic_level(text, 1);

        text += level.size;
        BXC_TRY(read_level(pattern, &level, number, error));
        memcpy(out, level.data, level.size);
        out += level.size;
        if (*text == '\0')
            return BXC_OK;
        *out++ = *text++;
    }
}
