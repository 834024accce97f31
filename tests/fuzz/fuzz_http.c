/* What we parse of an HTTP request ourselves. The input is lines: the target, Host, Origin,
 * Authorization and Content-Type; the rest is the body of a change of settings, and of each of
 * the editor's requests. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "server/http/access.h"
#include "server/http/api.h"
#include "server/http/editor_input.h"
#include "server/http/settings.h"

#define TOKEN "secret"

static void require(bool truth)
{
    if (!truth)
        abort();
}

static const char *next_line(struct bxc_bytes *input, struct bxc_arena *arena)
{
    size_t size = 0;

    while (size < input->size && input->data[size] != '\n')
        size++;

    const char *line = bxc_arena_text(arena, bxc_bytes_slice(*input, 0, size));
    *input = bxc_bytes_from(*input, size + 1);
    return line;
}

/* Any text, once escaped, comes back as the name and leads to no other route. */
static void try_paths(const char *target, struct bxc_arena *arena)
{
    struct bxc_buffer path = {};
    struct bxc_route_match match;
    struct bxc_error error;

    if (bxc_route_find(bxc_routes, "GET", target, arena, &match, &error) == BXC_OK && match.route)
        require((match.name != nullptr) == (strchr(match.route->path, '{') != nullptr));

    bxc_put_text(&path, "/api/signs/x");
    for (const char *c = target; *c != '\0'; c++)
        bxc_put_format(&path, strchr("%/?", *c) != nullptr || *c < 0 ? "%%%02x" : "%c",
                       (uint8_t)*c);
    require(bxc_route_find(bxc_routes, "GET", bxc_buffer_text(&path), arena, &match, &error) ==
            BXC_OK);
    require(match.route != nullptr && match.route->handle == bxc_api_get_sign &&
            strcmp(match.name + 1, target) == 0);
    bxc_buffer_clear(&path);
}

static void try_access(const struct bxc_access_request *request)
{
    struct bxc_access access = {.loopback = true, .host = "127.0.0.1"};
    struct bxc_error error;

    if (bxc_access_refusal(&access, request, &error) == 0) {
        require(strncasecmp(request->content_type, "application/json", 16) == 0);
        require(request->host[0] == '[' || strncmp(request->host, "127.", 4) == 0 ||
                strncasecmp(request->host, "localhost", 9) == 0);
    }
    access = (struct bxc_access){.host = "192.0.2.7", .token = TOKEN};
    if (bxc_access_refusal(&access, request, &error) == 0)
        require(strstr(request->authorization, TOKEN) != nullptr);
}

static void try_settings(struct bxc_bytes body)
{
    struct bxc_settings_change change = {};
    struct bxc_error error;

    if (bxc_settings_parse(body, &change, &error) == BXC_OK)
        require(abs(change.power) <= 1 && change.brightness >= -1 &&
                change.brightness <= BXC_MAX_BRIGHTNESS && change.power + change.brightness > -2);
}

static void try_editor(struct bxc_bytes body)
{
    for (enum bxc_editor_task task = BXC_EDITOR_DRAFT; task <= BXC_EDITOR_DEPLOY; task++) {
        struct bxc_editor_job job = {.task = task};

        if (bxc_editor_input_parse(body, &job, &job.error) == BXC_OK && job.text.size > 0)
            require(strcspn((const char *)job.text.data, "\r") == job.text.size);
        bxc_arena_clear(&job.arena);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bxc_access_request request = {.posts = true, .has_body = true};
    struct bxc_bytes input = {data, size};
    struct bxc_arena arena = {};

    try_paths(next_line(&input, &arena), &arena);
    request.host = next_line(&input, &arena);
    request.origin = next_line(&input, &arena);
    request.authorization = next_line(&input, &arena);
    request.content_type = next_line(&input, &arena);
    try_access(&request);
    try_settings(input);
    try_editor(input);
    bxc_arena_clear(&arena);
    return 0;
}
