#include "fleet/feed.h"

#include <stdlib.h>

#include "base/words.h"

static void free_values(struct bxc_feed_value *values, size_t count)
{
    for (size_t i = 0; values != nullptr && i < count; i++)
        bxc_buffer_clear(&values[i].text);
    free(values);
}

void bxc_feed_clear(struct bxc_feed *feed)
{
    free_values(feed->shared, feed->count);
    free((void *)feed->names);
    *feed = (struct bxc_feed){};
}

void bxc_feed_own_clear(const struct bxc_feed *feed, struct bxc_feed_own *own)
{
    free_values(own->values, feed->count);
    own->values = nullptr;
}

size_t bxc_feed_find(const struct bxc_feed *feed, const char *name)
{
    size_t index = 0;

    while (index < feed->count && !bxc_same_word(feed->names[index], name))
        index++;
    return index;
}

enum bxc_status bxc_feed_declare(struct bxc_feed *feed, const char *name, struct bxc_error *error)
{
    if (bxc_feed_find(feed, name) < feed->count)
        return BXC_OK;

    const char **names = realloc((void *)feed->names, (feed->count + 1) * sizeof *names);
    if (names == nullptr)
        return BXC_NO_MEMORY(error);
    feed->names = names;
    names[feed->count++] = name;
    return BXC_OK;
}

static enum bxc_status fail_unknown(const struct bxc_feed *feed, const char *name,
                                    struct bxc_error *error)
{
    struct bxc_suggestion suggestion = {.typed = name};

    for (size_t i = 0; i < feed->count; i++)
        bxc_suggestion_offer(&suggestion, feed->names[i]);
    bxc_error_set(error, BXC_BAD_INPUT, "no live area uses '%.60s'", name);
    return bxc_error_suggest(error, &suggestion);
}

static enum bxc_status store(struct bxc_feed *feed, struct bxc_feed_own *own, const char *name,
                             struct bxc_bytes value, bool missing, int64_t heard_ms,
                             struct bxc_error *error)
{
    struct bxc_feed_value **values = own != nullptr ? &own->values : &feed->shared;
    size_t index = bxc_feed_find(feed, name);

    if (index == feed->count)
        return fail_unknown(feed, name, error);
    if (value.size > BXC_FEED_MAX_VALUE_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the value of '%s' is over the limit of %d bytes",
                        feed->names[index], BXC_FEED_MAX_VALUE_BYTES);
    if (*values == nullptr)
        *values = calloc(feed->count, sizeof **values);
    if (*values == nullptr)
        return BXC_NO_MEMORY(error);

    /* A repeat is no change, unless some sign has had a value of its own in between. */
    struct bxc_feed_value *slot = &(*values)[index];
    slot->heard_ms = heard_ms;
    if (own == nullptr && slot->stamp > feed->own_stamp && slot->missing == missing &&
        bxc_bytes_equal(bxc_buffer_bytes(&slot->text), value))
        return BXC_OK;
    bxc_buffer_truncate(&slot->text, 0);
    bxc_put_bytes(&slot->text, value);
    slot->missing = missing;
    slot->stamp = ++feed->stamp;
    if (own != nullptr)
        feed->own_stamp = slot->stamp;
    if (!slot->text.failed)
        return BXC_OK;
    bxc_buffer_clear(&slot->text);
    slot->stamp = 0;
    return BXC_NO_MEMORY(error);
}

enum bxc_status bxc_feed_set(struct bxc_feed *feed, struct bxc_feed_own *own, const char *name,
                             struct bxc_bytes value, int64_t heard_ms, struct bxc_error *error)
{
    return store(feed, own, name, value, false, heard_ms, error);
}

enum bxc_status bxc_feed_unset(struct bxc_feed *feed, struct bxc_feed_own *own, const char *name,
                               int64_t heard_ms, struct bxc_error *error)
{
    return store(feed, own, name, (struct bxc_bytes){}, true, heard_ms, error);
}

const struct bxc_feed_value *bxc_feed_get(const struct bxc_feed *feed,
                                          const struct bxc_feed_own *own, size_t index)
{
    static const struct bxc_feed_value unset = {};
    const struct bxc_feed_value *shared = feed->shared != nullptr ? &feed->shared[index] : &unset;

    return own->values != nullptr && own->values[index].stamp > shared->stamp ? &own->values[index]
                                                                              : shared;
}
