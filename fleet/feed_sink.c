#include "fleet/feed_sink.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/encoding.h"
#include "fleet/feed_json.h"

void bxc_feed_sink_clear(struct bxc_feed_sink *sink)
{
    free(sink->flat);
    sink->flat = nullptr;
}

void bxc_feed_sink_point(struct bxc_feed_sink *sink, struct bxc_feed *feed,
                         const struct bxc_fleet *fleet)
{
    bxc_feed_sink_clear(sink);
    sink->feed = feed;
    sink->fleet = fleet;
}

/* What follows "NAME." in the variable's name, or null. */
static const char *path_below(const char *variable, const char *name)
{
    size_t size = strlen(name);

    return strncasecmp(variable, name, size) == 0 && variable[size] == '.' ? variable + size + 1
                                                                           : nullptr;
}

bool bxc_feed_sink_uses_members(const struct bxc_feed_sink *sink, const char *name)
{
    for (size_t i = 0; i < sink->feed->count; i++) {
        if (path_below(sink->feed->names[i], name) != nullptr)
            return true;
    }
    return false;
}

bool bxc_feed_sink_uses(const struct bxc_feed_sink *sink, const char *name)
{
    return bxc_feed_find(sink->feed, name) < sink->feed->count ||
           bxc_feed_sink_uses_members(sink, name);
}

/* ---- One assignment */

struct destination {
    struct bxc_feed_sink *sink;
    struct bxc_feed_own *own; /* null for every sign */
    int64_t heard_ms;
};

/* Whether a replay tells nothing new. Setting it would make an old value young again. */
static bool is_old_news(const struct destination *to, const struct bxc_assignment *assignment)
{
    static const struct bxc_feed_own nobody = {};
    const struct bxc_feed *feed = to->sink->feed;

    if (assignment->replay == BXC_NOT_REPLAYED)
        return false;

    size_t index = bxc_feed_find(feed, assignment->name);
    if (index == feed->count)
        return false;

    const struct bxc_feed_value *had = bxc_feed_get(feed, to->own ? to->own : &nobody, index);
    return had->stamp != 0 && (assignment->replay == BXC_REPLAYED_AGAIN ||
                               (had->missing == assignment->missing &&
                                bxc_bytes_equal(bxc_buffer_bytes(&had->text), assignment->value)));
}

static enum bxc_status set(const struct destination *to, const struct bxc_assignment *assignment,
                           struct bxc_error *error)
{
    struct bxc_feed *feed = to->sink->feed;

    if (is_old_news(to, assignment))
        return BXC_OK;
    if (assignment->missing)
        return bxc_feed_unset(feed, to->own, assignment->name, to->heard_ms, error);
    BXC_TRY(bxc_feed_set(feed, to->own, assignment->name, assignment->value, to->heard_ms, error));
    if (assignment->problem != nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT, "'%.60s' is %s, so it is shown as empty",
                        assignment->name, assignment->problem);
    return BXC_OK;
}

/* A new value replaces all that was below its name, so that a shorter list of buses does not leave
 * the old last one on the sign. A feed with no nesting may have both "t" and "t.unit" as names,
 * though, and there the one says nothing of the other. One bad member costs the rest nothing. */
static enum bxc_status set_members(const struct destination *to, const struct bxc_assignment *whole,
                                   struct bxc_error *error)
{
    struct bxc_feed_sink *sink = to->sink;
    enum bxc_status status = BXC_OK;

    for (size_t i = 0; i < sink->feed->count; i++) {
        struct bxc_assignment member = {.name = sink->feed->names[i], .replay = whole->replay};
        const char *path = path_below(member.name, whole->name);

        if (path == nullptr || (whole->nested == nullptr && sink->flat[i]))
            continue;

        json_t *value = bxc_feed_json_find(whole->nested, path);
        bxc_assignment_read(&member, value);
        member.missing = value == nullptr || json_is_null(value);
        sink->flat[i] = false;
        if (set(to, &member, error) != BXC_OK)
            status = error->status;
    }
    return status;
}

static enum bxc_status set_with_members(const struct destination *to,
                                        const struct bxc_assignment *assignment,
                                        struct bxc_error *error)
{
    struct bxc_feed_sink *sink = to->sink;
    size_t index = bxc_feed_find(sink->feed, assignment->name);

    if (sink->flat == nullptr)
        sink->flat = calloc(sink->feed->count + 1, sizeof *sink->flat);
    if (sink->flat == nullptr)
        return BXC_NO_MEMORY(error);

    enum bxc_status status = set_members(to, assignment, error);
    if (index < sink->feed->count)
        sink->flat[index] = true;
    else if (bxc_feed_sink_uses_members(sink, assignment->name))
        return status;
    BXC_TRY(set(to, assignment, error)); /* which has the words for a name that is not used */
    return status;
}

static enum bxc_status find_member(const struct bxc_feed_sink *sink, const char *sign,
                                   const struct bxc_member **member, struct bxc_error *error)
{
    *member = sign != nullptr ? bxc_fleet_find(sink->fleet, sign) : nullptr;
    if (sign != nullptr && *member == nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT, "no sign is named '%.60s'", sign);
    return BXC_OK;
}

enum bxc_status bxc_feed_sink_assign(struct bxc_feed_sink *sink,
                                     const struct bxc_assignment *assignment, int64_t heard_ms,
                                     struct bxc_error *error)
{
    struct destination to = {sink, nullptr, heard_ms};
    const struct bxc_member *member;

    BXC_TRY(find_member(sink, assignment->sign, &member, error));
    if (member != nullptr && member->index == SIZE_MAX)
        return BXC_OK;
    if (member != nullptr)
        to.own = sink->own_of(sink->context, member);

    enum bxc_status status = set_with_members(&to, assignment, error);
    if (member != nullptr)
        sink->wake(sink->context, member);
    sink->for_all |= member == nullptr;
    return status;
}

void bxc_feed_sink_flush(struct bxc_feed_sink *sink)
{
    if (sink->for_all)
        sink->wake(sink->context, nullptr);
    sink->for_all = false;
}

/* ---- A whole object */

struct request {
    struct bxc_feed_sink *sink;
    int64_t heard_ms;
    struct bxc_warner warner;
    struct bxc_error refusal; /* of the sign, which is the same for all the members */
};

static void assign_requested(void *context, const struct bxc_assignment *assignment)
{
    struct request *request = context;
    const struct bxc_member *member;
    struct bxc_error error;

    if (find_member(request->sink, assignment->sign, &member, &request->refusal) == BXC_OK &&
        bxc_feed_sink_assign(request->sink, assignment, request->heard_ms, &error) != BXC_OK)
        bxc_warn(request->warner, "%s", error.message);
}

enum bxc_status bxc_feed_sink_take_json(struct bxc_feed_sink *sink, const char *sign,
                                        struct bxc_bytes json, int64_t heard_ms,
                                        struct bxc_warner warner, struct bxc_error *error)
{
    struct request request = {sink, heard_ms, warner, {}};
    struct bxc_buffer text = {};
    const struct bxc_member *member;

    BXC_TRY(find_member(sink, sign, &member, error));
    if (json.size > BXC_FEED_MAX_MESSAGE_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the message is over the limit of %d bytes",
                        BXC_FEED_MAX_MESSAGE_BYTES);

    enum bxc_status status = bxc_encoding_decode(json, "UTF-8", &text, error);
    if (status == BXC_BAD_INPUT)
        bxc_error_set(error, status, "the message is not text in UTF-8");
    if (status == BXC_OK)
        status =
            bxc_feed_object_parse(bxc_buffer_text(&text), sign, assign_requested, &request, error);
    bxc_buffer_clear(&text);
    bxc_feed_sink_flush(sink);
    if (request.refusal.status == BXC_OK)
        return status;
    *error = request.refusal;
    return error->status;
}
