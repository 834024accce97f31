#include "tests/support/serve.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LISTENING "listening on http://"

/* The rest of the line that has `words`, or null. */
static const char *after(const char *text, const char *words)
{
    const char *found = strstr(text, words);

    if (found == nullptr)
        return nullptr;
    found += strlen(words);
    return formatted("%.*s", (int)strcspn(found, "\n"), found);
}

struct serve serve_start(const char *format, ...)
{
    va_list args;

    va_start(args, format);
    const char *arguments = bxc_arena_vformat(test_arena(), format, args);
    va_end(args);

    const char *token = getenv("BXC_TOKEN");
    struct serve serve = {
        .process = start("bxc serve %s %s", arguments,
                         strstr(arguments, "--listen") != nullptr ? "" : "--listen 127.0.0.1:0"),
        .headers = token != nullptr ? formatted("Authorization: Bearer %s\r\n", token) : "",
    };
    const char *out = await_text(serve.process.out_path, LISTENING);

    serve.log = serve.process.err_path;
    serve.accepting = after(out, "accepting cards on ");
    serve.address = after(out, LISTENING);
    assert_non_null(serve.address);
    serve.port = (int)strtol(strrchr(serve.address, ':') + 1, nullptr, 10);
    return serve;
}

const char *serve_await(const struct serve *serve, const char *path, const char *member,
                        const char *expected)
{
    double deadline = now_seconds() + 30;

    for (;;) {
        const char *body = http_request(serve->port, "GET", path, serve->headers, nullptr).body;

        if (strcmp(json_at(body, member), expected) == 0)
            return body;
        if (now_seconds() > deadline)
            fail_msg("%s never had %s at %s:\n%.2000s\n--- log\n%.4000s", path, expected, member,
                     body, read_text(serve->log));
        usleep(20000);
    }
}

const char *serve_stop(struct serve *serve)
{
    struct outcome outcome = finish(&serve->process, SIGTERM);

    assert_exit(outcome, 0);
    return outcome.err;
}
