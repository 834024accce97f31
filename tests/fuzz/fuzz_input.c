/* An INPUT on the first line, a topic on the second, and then a payload, which goes as far as the
 * feed. Its variables are flat and nested, and each must end up as text. */
#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"
#include "fleet/input/payload.h"
#include "fleet/input/spec.h"

static struct bxc_feed_own *own_of(void *context, const struct bxc_member *)
{
    return context;
}

static void wake([[maybe_unused]] void *context, const struct bxc_member *)
{
}

static void check_text(struct bxc_bytes text)
{
    uint32_t character;

    for (size_t offset = 0; offset < text.size;) {
        if (!bxc_utf8_next(text, &offset, &character) || character == 0)
            abort();
    }
}

static void take(const struct bxc_topic_pattern *pattern, const char *topic,
                 struct bxc_bytes payload)
{
    static const char *const names[] = {"a", "a.b", "a.b.c", "a.0", "buses.1.route", "a..", "."};
    static uv_loop_t loop; /* only its clock is read */
    struct bxc_fleet fleet = {};
    struct bxc_feed feed = {};
    struct bxc_feed_own own = {};
    struct bxc_feed_sink sink = {own_of, wake, .context = &own};
    struct bxc_intake intake = {&loop, &sink, .name = "input"};
    struct bxc_error error;

    bxc_fleet_add(&fleet, "east", "127.0.0.1", 1, 0, (struct bxc_variables){}, &error);
    for (size_t i = 0; i < BXC_COUNT(names); i++)
        bxc_feed_declare(&feed, names[i], &error);
    bxc_feed_sink_point(&sink, &feed, &fleet);
    bxc_payload_take(&intake, pattern, topic, payload, nullptr);
    intake.replay = BXC_REPLAYED;
    bxc_payload_take(&intake, pattern, topic, payload, nullptr);
    bxc_feed_sink_take_json(&sink, nullptr, payload, 0, intake.warner, &error);
    for (size_t i = 0; i < feed.count; i++)
        check_text(bxc_buffer_bytes(&bxc_feed_get(&feed, &own, i)->text));
    bxc_feed_sink_clear(&sink);
    bxc_feed_own_clear(&feed, &own);
    bxc_feed_clear(&feed);
    bxc_fleet_clear(&fleet);
}

static char *take_line(struct bxc_bytes *input)
{
    size_t size = 0;

    while (size < input->size && input->data[size] != '\n')
        size++;

    char *line = strndup(size > 0 ? (const char *)input->data : "", size);
    *input = bxc_bytes_from(*input, size + 1);
    return line;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bxc_bytes rest = {data, size};
    char *input = take_line(&rest);
    char *topic = take_line(&rest);
    struct bxc_input_spec spec;
    struct bxc_error error;

    if (bxc_input_spec_parse(input, &spec, &error) == BXC_OK && spec.kind == BXC_INPUT_MQTT) {
        if (strpbrk(spec.pattern.filter, "{}") != nullptr || strchr(spec.url.user, ':') != nullptr)
            abort();
        take(&spec.pattern, topic, rest);
    }
    free(input);
    free(topic);
    return 0;
}
