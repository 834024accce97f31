#include "tests/fleet/fed_fleet.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

static struct bxc_feed_own *own_of(void *context, const struct bxc_member *member)
{
    return &((struct fed_fleet *)context)->own[member->index];
}

static void wake(void *context, const struct bxc_member *member)
{
    bxc_put_format(&((struct fed_fleet *)context)->woken, "%s;", member ? member->name : "all");
}

static void warn(void *context, const char *message)
{
    bxc_put_format(&((struct fed_fleet *)context)->log, "%s\n", message);
}

static void changed(void *context, const struct bxc_input_state *state, bool again)
{
    const char *opened = again ? "back" : "open";

    warn(context, state->open ? opened : formatted("lost: %s", state->lost.message));
}

static void clear_feed(struct fed_fleet *fed)
{
    for (size_t i = 0; i < BXC_COUNT(fed->own); i++)
        bxc_feed_own_clear(&fed->feed, &fed->own[i]);
    bxc_feed_clear(&fed->feed);
}

void fed_fleet_declare(struct fed_fleet *fed, const char *variables)
{
    struct bxc_error error;

    clear_feed(fed);
    while (*variables != '\0') {
        int size = (int)strcspn(variables, " ");

        assert_ok(bxc_feed_declare(&fed->feed, formatted("%.*s", size, variables), &error), &error);
        variables += size + (variables[size] == ' ');
    }
    bxc_feed_sink_point(&fed->sink, &fed->feed, &fed->fleet);
}

struct fed_fleet *fed_fleet_new(const char *variables)
{
    static const char *const names[] = {"east", "west"};
    struct fed_fleet *fed = bxc_arena_alloc(test_arena(), 1, sizeof *fed);
    struct bxc_error error;

    assert_non_null(fed);
    signal(SIGPIPE, SIG_IGN);
    for (size_t i = 0; i < BXC_COUNT(names); i++)
        assert_ok(bxc_fleet_add(&fed->fleet, names[i], "127.0.0.1", i + 1, 0,
                                (struct bxc_variables){}, &error),
                  &error);
    fed->sink = (struct bxc_feed_sink){own_of, wake, .context = fed};
    fed->warner = (struct bxc_warner){warn, fed};
    fed_fleet_declare(fed, variables);
    assert_ok(bxc_loop_open(&fed->loop, &error), &error);
    return fed;
}

void fed_fleet_free(struct fed_fleet *fed)
{
    bxc_inputs_free(fed->inputs);
    bxc_loop_close(&fed->loop);
    bxc_feed_sink_clear(&fed->sink);
    clear_feed(fed);
    bxc_fleet_clear(&fed->fleet);
    bxc_buffer_clear(&fed->log);
    bxc_buffer_clear(&fed->woken);
    bxc_buffer_clear(&fed->shown);
}

void fed_fleet_open(struct fed_fleet *fed, const char *input)
{
    const struct bxc_input_owner owner = {&fed->sink, nullptr, fed->warner, changed, fed};
    struct bxc_error error;

    assert_ok(bxc_inputs_new(&input, 1, &fed->inputs, &error), &error);
    assert_ok(bxc_inputs_open(fed->inputs, &fed->loop, &owner, &error), &error);
}

static const struct bxc_feed_value *value_of(const struct fed_fleet *fed, const char *sign,
                                             size_t index)
{
    return bxc_feed_get(&fed->feed, &fed->own[strcmp(sign, "west") == 0], index);
}

const char *fed_values(struct fed_fleet *fed, const char *sign)
{
    bxc_buffer_truncate(&fed->shown, 0);
    for (size_t i = 0; i < fed->feed.count; i++) {
        const struct bxc_feed_value *value = value_of(fed, sign, i);
        const char *text = value->missing ? "(missing)" : bxc_buffer_text(&value->text);

        bxc_put_format(&fed->shown, "%s%s", i > 0 ? "|" : "", value->stamp > 0 ? text : "(unset)");
    }
    return bxc_buffer_text(&fed->shown);
}

int64_t fed_heard_ms(const struct fed_fleet *fed, const char *sign, const char *name)
{
    return value_of(fed, sign, bxc_feed_find(&fed->feed, name))->heard_ms;
}

void fed_turn(struct fed_fleet *fed, double since, const char *awaited)
{
    if (now_seconds() - since > 30)
        fail_msg("gave up waiting for %s\nvalues: %s\nlog:\n%s", awaited, fed_values(fed, "east"),
                 bxc_buffer_text(&fed->log));
    usleep(2000);
    uv_run(&fed->loop, UV_RUN_NOWAIT);
}

void fed_await_values(struct fed_fleet *fed, const char *sign, const char *values)
{
    for (double since = now_seconds(); strcmp(fed_values(fed, sign), values) != 0;)
        fed_turn(fed, since, values);
}

const char *fed_await_log(struct fed_fleet *fed, const char *text)
{
    for (double since = now_seconds(); strstr(bxc_buffer_text(&fed->log), text) == nullptr;)
        fed_turn(fed, since, text);
    return (const char *)keep(&fed->log).data;
}
