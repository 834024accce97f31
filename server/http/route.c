#include "server/http/route.h"

#include <ctype.h>
#include <microhttpd.h>
#include <string.h>

enum { MAX_SEGMENTS = 8 }; /* more than any route has */

struct path {
    const char *segments[MAX_SEGMENTS];
    size_t count;
};

static enum bxc_status check_escapes(const char *path, struct bxc_error *error)
{
    for (const char *c = path; (c = strchr(c, '%')) != nullptr; c++) {
        if (!isxdigit((uint8_t)c[1]) || !isxdigit((uint8_t)c[2]) || (c[1] == '0' && c[2] == '0'))
            return BXC_FAIL(error, BXC_BAD_INPUT,
                            "the path has '%.3s', which is no character; write a percent sign as "
                            "%%25",
                            c);
    }
    return BXC_OK;
}

/* Cuts the text at its slashes, and decodes each piece where it lies. */
static struct path split(char *text)
{
    struct path path = {};

    while (text != nullptr && path.count < MAX_SEGMENTS) {
        char *segment = text;

        text = strchr(text, '/');
        if (text != nullptr)
            *text++ = '\0';
        MHD_http_unescape(segment);
        path.segments[path.count++] = segment;
    }
    return path;
}

static bool fits(const char *pattern, const struct path *path, const char **name)
{
    for (size_t i = 0; i < path->count; i++) {
        struct bxc_bytes wanted = {(const uint8_t *)pattern, strcspn(pattern, "/")};

        if (pattern[0] == '{' && path->segments[i][0] != '\0')
            *name = path->segments[i];
        else if (!bxc_bytes_equal(wanted, bxc_bytes_of(path->segments[i])))
            return false;
        if (pattern[wanted.size] == '\0')
            return i + 1 == path->count;
        pattern += wanted.size + 1;
    }
    return false;
}

enum bxc_status bxc_route_find(const struct bxc_route *routes, const char *method,
                               const char *target, struct bxc_arena *arena,
                               struct bxc_route_match *match, struct bxc_error *error)
{
    char *text = bxc_arena_format(arena, "%.*s", (int)strcspn(target, "?"), target);
    struct bxc_buffer allowed = {};

    *match = (struct bxc_route_match){};
    if (text == nullptr)
        return BXC_NO_MEMORY(error);
    BXC_TRY(check_escapes(text, error));

    struct path path = split(text);
    for (const struct bxc_route *route = routes; route->path != nullptr; route++) {
        bool gets = strcmp(route->method, "GET") == 0;
        const char *name = nullptr;

        if (!fits(route->path, &path, &name))
            continue;
        bxc_put_format(&allowed, "%s%s%s", allowed.size > 0 ? ", " : "", route->method,
                       gets ? ", HEAD" : "");
        if (strcmp(method, route->method) == 0 || (gets && strcmp(method, "HEAD") == 0))
            *match = (struct bxc_route_match){.route = route, .name = name};
    }
    match->allowed = (const char *)bxc_arena_keep(arena, &allowed).data;
    return arena->failed ? BXC_NO_MEMORY(error) : BXC_OK;
}
