#include "server/http/admission.h"

#include <stdlib.h>
#include <string.h>

#include "base/words.h"

enum { QUIET_MS = 60000 };

/* The library has already refused a length that is not a number. */
static uint64_t declared_size(const struct bxc_http_request *request)
{
    const char *length = bxc_http_request_header(request, MHD_HTTP_HEADER_CONTENT_LENGTH);

    return length != nullptr ? strtoull(length, nullptr, 10) : 0;
}

bool bxc_http_request_has_body(const struct bxc_http_request *request)
{
    return declared_size(request) > 0 ||
           bxc_http_request_header(request, MHD_HTTP_HEADER_TRANSFER_ENCODING) != nullptr;
}

enum bxc_status bxc_check_body_size(const struct bxc_route *route, uint64_t size,
                                    struct bxc_error *error)
{
    if (size <= route->max_body_bytes)
        return BXC_OK;
    return BXC_FAIL(error, BXC_BAD_INPUT, "the body is past this route's limit of %zu bytes",
                    route->max_body_bytes);
}

/* ---- The head's form */

struct tally {
    const char *name;
    size_t count;
};

static enum MHD_Result count_header(void *context, enum MHD_ValueKind, const char *name,
                                    [[maybe_unused]] const char *value)
{
    struct tally *tally = context;

    tally->count += bxc_same_word(name, tally->name);
    return MHD_YES;
}

/* A header that decides who comes in, or where the body ends, must not be open to two readings. */
static enum bxc_status check_headers(const struct bxc_http_request *request, const char *version,
                                     struct bxc_error *error)
{
    static const char *const single[] = {"Host",         "Origin",         "Authorization",
                                         "Content-Type", "Content-Length", "Transfer-Encoding"};
    const char *coding = bxc_http_request_header(request, MHD_HTTP_HEADER_TRANSFER_ENCODING);

    for (size_t i = 0; i < BXC_COUNT(single); i++) {
        struct tally tally = {single[i], 0};

        MHD_get_connection_values(request->library, MHD_HEADER_KIND, count_header, &tally);
        if (tally.count > 1)
            return BXC_FAIL(error, BXC_BAD_INPUT, "the request has %s more than once", single[i]);
    }
    if (coding != nullptr &&
        (!bxc_same_word(coding, "chunked") ||
         bxc_http_request_header(request, MHD_HTTP_HEADER_CONTENT_LENGTH) != nullptr))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "a body needs either Content-Length or 'Transfer-Encoding: chunked'");
    if (bxc_http_request_header(request, MHD_HTTP_HEADER_HOST) == nullptr &&
        strcmp(version, MHD_HTTP_VERSION_1_0) != 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the request has no Host");
    return BXC_OK;
}

static size_t head_size(const struct bxc_http_request *request)
{
    const union MHD_ConnectionInfo *info =
        MHD_get_connection_info(request->library, MHD_CONNECTION_INFO_REQUEST_HEADER_SIZE);

    return info != nullptr ? info->header_size : 0;
}

/* ---- Who it is from */

static void log_refusal(struct bxc_admission *admission, const struct bxc_http_request *request,
                        const struct bxc_error *why, uint64_t now_ms)
{
    char client[INET6_ADDRSTRLEN] = "";

    if (now_ms < admission->quiet_until_ms)
        return;
    admission->quiet_until_ms = now_ms + QUIET_MS;
    uv_ip_name(
        MHD_get_connection_info(request->library, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr,
        client, sizeof client);
    bxc_warn(admission->warner, "refused a request from %s: %s", client, why->message);
}

static bool may_come_in(struct bxc_admission *admission, struct bxc_http_request *request,
                        const struct bxc_route *route, uint64_t now_ms)
{
    const struct bxc_access_request asked = {
        .host = bxc_http_request_header(request, MHD_HTTP_HEADER_HOST),
        .origin = bxc_http_request_header(request, MHD_HTTP_HEADER_ORIGIN),
        .authorization = bxc_http_request_header(request, MHD_HTTP_HEADER_AUTHORIZATION),
        .content_type = bxc_http_request_header(request, MHD_HTTP_HEADER_CONTENT_TYPE),
        .posts = route != nullptr && strcmp(route->method, MHD_HTTP_METHOD_GET) != 0,
        .has_body = bxc_http_request_has_body(request),
        .public = route != nullptr && route->public,
    };
    struct bxc_error why;
    unsigned refusal = bxc_access_refusal(&admission->access, &asked, &why);

    if (refusal == 0)
        return true;
    log_refusal(admission, request, &why, now_ms);
    bxc_http_reply_outcome(request, refusal, why.message, nullptr);
    if (refusal == MHD_HTTP_UNAUTHORIZED)
        bxc_http_reply_header(request, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer realm=\"bxc\"");
    return false;
}

/* ---- What it is for */

static void refuse_route(struct bxc_http_request *request, struct bxc_http_request_line line,
                         const char *allowed)
{
    if (allowed[0] == '\0') {
        bxc_http_reply_error(request, MHD_HTTP_NOT_FOUND,
                             "there is nothing at '%.*s'; /api/openapi.json lists the routes",
                             (int)BXC_MIN(strcspn(line.target, "?"), 200), line.target);
        return;
    }
    bxc_http_reply_error(request, MHD_HTTP_METHOD_NOT_ALLOWED, "this route takes %s, and not %.20s",
                         allowed, line.method);
    bxc_http_reply_header(request, MHD_HTTP_HEADER_ALLOW, allowed);
}

const struct bxc_route *bxc_admit(struct bxc_admission *admission, struct bxc_http_request *request,
                                  struct bxc_http_request_line line, uint64_t now_ms)
{
    struct bxc_route_match match;
    struct bxc_error error;

    if (head_size(request) > BXC_HTTP_MAX_HEAD_BYTES) {
        bxc_http_reply_error(request, MHD_HTTP_REQUEST_HEADER_FIELDS_TOO_LARGE,
                             "the request line and headers are past the limit of %d bytes",
                             BXC_HTTP_MAX_HEAD_BYTES);
        return nullptr;
    }
    if (check_headers(request, line.version, &error) != BXC_OK ||
        bxc_route_find(admission->routes, line.method, line.target, &request->arena, &match,
                       &error) != BXC_OK) {
        bxc_http_reply_failure(request, &error);
        return nullptr;
    }
    if (!may_come_in(admission, request, match.route, now_ms))
        return nullptr;
    if (match.route == nullptr) {
        refuse_route(request, line, match.allowed);
        return nullptr;
    }
    if (bxc_check_body_size(match.route, declared_size(request), &error) != BXC_OK) {
        bxc_http_reply_outcome(request, MHD_HTTP_CONTENT_TOO_LARGE, error.message, nullptr);
        return nullptr;
    }
    request->name = match.name;
    return match.route;
}
