#include "server/state_file.h"

#include <jansson.h>
#include <string.h>

#define MARK "bxc_state"
static constexpr int64_t OLDEST_MS = INT64_C(100) * 365 * BXC_DAY_SECONDS * 1000;

/* A clock that is stepped back a little, between a stop and a start, is still good for ages. */
enum { CLOCK_STEP_MS = 2000 };

/* ---- Writing */

struct writing {
    struct bxc_report *values;
    int64_t loop_ms;
};

static void report_value(void *context, const char *sign, const char *name,
                         const struct bxc_feed_value *value)
{
    const struct writing *writing = context;
    struct bxc_report *item = bxc_report_group(writing->values, nullptr);

    if (sign != nullptr)
        bxc_report_text(item, "sign", bxc_bytes_of(sign));
    bxc_report_text(item, "name", bxc_bytes_of(name));
    if (value->missing)
        bxc_report_none(item, "text");
    else
        bxc_report_text(item, "text", bxc_buffer_bytes(&value->text));
    bxc_report_number(item, "age_ms", BXC_MAX(writing->loop_ms - value->heard_ms, 0));
}

struct bxc_report *bxc_state_report(const struct bxc_edition *edition, struct bxc_state_time now,
                                    struct bxc_arena *arena)
{
    struct bxc_report *report = bxc_report_new(arena);

    bxc_report_number(report, MARK, BXC_STATE_VERSION);
    if (now.wall_ms != 0)
        bxc_report_number(report, "saved_ms", now.wall_ms);
    else
        bxc_report_none(report, "saved_ms");

    struct writing writing = {bxc_report_list(report, "values"), (int64_t)now.loop_ms};
    bxc_edition_visit_values(edition, report_value, &writing);
    return report;
}

/* ---- Reading */

/* A power cut or a failing disk leaves a file empty, cut short or full of zeros. */
static bool looks_like_ours(struct bxc_bytes text)
{
    static const char opening[] = "{\"" MARK "\"";
    size_t matched = 0;

    for (size_t i = 0; i < text.size && opening[matched] != '\0'; i++) {
        if (text.data[i] == (uint8_t)opening[matched])
            matched++;
        else if (memchr(" \t\r\n", text.data[i], sizeof " \t\r\n") == nullptr)
            return false;
    }
    return true;
}

static bool is_sound_value(const json_t *item)
{
    const json_t *sign = json_object_get(item, "sign");
    const json_t *text = json_object_get(item, "text");
    const json_t *age = json_object_get(item, "age_ms");

    return (sign == nullptr || json_is_string(sign)) &&
           json_is_string(json_object_get(item, "name")) &&
           (json_is_null(text) ||
            (json_is_string(text) && json_string_length(text) <= BXC_FEED_MAX_VALUE_BYTES)) &&
           json_is_integer(age) && json_integer_value(age) >= 0;
}

static enum bxc_status check_values(const json_t *values, struct bxc_error *error)
{
    if (!json_is_array(values))
        return BXC_FAIL(error, BXC_BAD_INPUT, "it has no list of values");
    for (size_t i = 0; i < json_array_size(values); i++) {
        if (!is_sound_value(json_array_get(values, i)))
            return BXC_FAIL(error, BXC_BAD_INPUT, "value %zu cannot be read", i + 1);
    }
    return BXC_OK;
}

static int64_t downtime_ms(const json_t *root, struct bxc_state_time now)
{
    int64_t saved_ms = json_integer_value(json_object_get(root, "saved_ms"));

    if (saved_ms <= 0 || now.wall_ms == 0 || saved_ms > now.wall_ms + CLOCK_STEP_MS)
        return OLDEST_MS;
    return BXC_MAX(now.wall_ms - saved_ms, 0);
}

static void restore_values(struct bxc_edition *edition, const json_t *root,
                           struct bxc_state_time now)
{
    const json_t *values = json_object_get(root, "values");
    int64_t down_ms = downtime_ms(root, now);

    for (size_t i = 0; i < json_array_size(values); i++) {
        const json_t *item = json_array_get(values, i);
        const char *text = json_string_value(json_object_get(item, "text"));
        int64_t age_ms = BXC_MIN(json_integer_value(json_object_get(item, "age_ms")), OLDEST_MS);

        bxc_edition_restore_value(edition, json_string_value(json_object_get(item, "sign")),
                                  json_string_value(json_object_get(item, "name")),
                                  text != nullptr ? bxc_bytes_of(text) : (struct bxc_bytes){},
                                  (int64_t)now.loop_ms - BXC_MIN(age_ms + down_ms, OLDEST_MS));
    }
    edition->show.spoken_stamp = edition->show.feed.stamp;
}

enum bxc_state_verdict bxc_state_restore(struct bxc_edition *edition, struct bxc_bytes text,
                                         struct bxc_state_time now, struct bxc_error *error)
{
    json_error_t problem;
    json_t *root = json_loadb(text.size > 0 ? (const char *)text.data : "", text.size, 0, &problem);
    json_int_t version = json_integer_value(json_object_get(root, MARK));
    enum bxc_state_verdict verdict = BXC_STATE_FILE_FOREIGN;

    if (version > BXC_STATE_VERSION) {
        bxc_error_set(error, BXC_BAD_INPUT,
                      "it is a state file of version %lld, from a later bxc; this one reads "
                      "version %d",
                      (long long)version, BXC_STATE_VERSION);
    } else if (version == BXC_STATE_VERSION) {
        verdict = check_values(json_object_get(root, "values"), error) == BXC_OK
                      ? BXC_STATE_FILE_READ
                      : BXC_STATE_FILE_DAMAGED;
    } else if (root == nullptr && looks_like_ours(text)) {
        verdict = BXC_STATE_FILE_DAMAGED;
        bxc_error_set(error, BXC_BAD_INPUT, "line %d: %s", problem.line, problem.text);
    } else {
        bxc_error_set(error, BXC_BAD_INPUT, "it is not a state file of bxc's");
    }
    if (verdict == BXC_STATE_FILE_READ)
        restore_values(edition, root, now);
    json_decref(root);
    return verdict;
}
