#include "server/http/request.h"

#include <stdlib.h>
#include <string.h>

#include "base/retranslate.h"
#include "base/words.h"
#include "fleet/report_json.h"
#include "server/http/platform.h"

/* Every answer is of the moment, is only what its type says, and is for no other site's page. */
static const struct {
    const char *name, *value;
} standing_headers[] = {
    {"Cache-Control", "no-store"},
    {"X-Content-Type-Options", "nosniff"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
};

#define ALLOW_NOTHING "default-src 'none'; frame-ancestors 'none'"

const char *bxc_http_request_header(const struct bxc_http_request *request, const char *name)
{
    return MHD_lookup_connection_value(request->library, MHD_HEADER_KIND, name);
}

const char *bxc_http_request_parameter(const struct bxc_http_request *request, const char *name)
{
    return MHD_lookup_connection_value(request->library, MHD_GET_ARGUMENT_KIND, name);
}

enum bxc_locale bxc_http_request_language(const struct bxc_http_request *request)
{
    const char *name = bxc_http_request_header(request, "Bxc-Language");

    return name != nullptr ? bxc_locale_named(name) : BXC_LOCALE_ENGLISH;
}

static bool has_key(const struct bxc_report *node, const char *key)
{
    return node->key != nullptr && strcmp(node->key, key) == 0;
}

/* A user chooses the keys of "values", so nothing in there is ours. */
static void translate_report(const struct bxc_report *parent, enum bxc_locale language)
{
    bool holds_messages = has_key(parent, "warnings") || has_key(parent, "notes");

    for (struct bxc_report *node = parent->first; node != nullptr; node = node->next) {
        if (node->kind != BXC_REPORT_TEXT && !has_key(node, "values"))
            translate_report(node, language);
        else if (holds_messages || has_key(node, "error") || has_key(node, "message") ||
                 has_key(node, "subject"))
            node->text = bxc_retranslate(node->arena, node->text, language);
    }
}

static void translate(const struct bxc_http_request *request, const struct bxc_report *report)
{
    enum bxc_locale language = bxc_http_request_language(request);

    if (report != nullptr && language != BXC_LOCALE_ENGLISH && !request->translated)
        translate_report(report, language);
}

void bxc_http_reply_header(struct bxc_http_request *request, const char *name, const char *value)
{
    if (request->response != nullptr)
        MHD_add_response_header(request->response, name, value);
}

/* A null response, for want of memory, cuts the client off. */
static void answer(struct bxc_http_request *request, unsigned status, struct MHD_Response *response)
{
    request->status = status;
    request->response = response;
    for (size_t i = 0; i < BXC_COUNT(standing_headers); i++)
        bxc_http_reply_header(request, standing_headers[i].name, standing_headers[i].value);
    bxc_http_reply_header(request, "Content-Security-Policy",
                          request->policy != nullptr ? request->policy : ALLOW_NOTHING);
    request->answered(request);
}

void bxc_http_reply(struct bxc_http_request *request, unsigned status, const char *type,
                    struct bxc_buffer *body)
{
    struct MHD_Response *response =
        body->failed
            ? nullptr
            : MHD_create_response_from_buffer_with_free_callback(body->size, body->data, free);

    if (response != nullptr) {
        request->response_bytes = body->size;
        *body = (struct bxc_buffer){};
    }
    bxc_buffer_clear(body);
    answer(request, status, response);
    bxc_http_reply_header(request, MHD_HTTP_HEADER_CONTENT_TYPE, type);
}

void bxc_http_reply_file(struct bxc_http_request *request, const char *type, struct bxc_bytes bytes)
{
    answer(request, MHD_HTTP_OK,
           MHD_create_response_from_buffer(bytes.size, (void *)bytes.data, MHD_RESPMEM_PERSISTENT));
    bxc_http_reply_header(request, MHD_HTTP_HEADER_CONTENT_TYPE, type);
}

void bxc_http_reply_report(struct bxc_http_request *request, const struct bxc_report *report)
{
    struct bxc_buffer body = {};

    translate(request, report);
    bxc_put_json(&body, report);
    bxc_put_u8(&body, '\n');
    bxc_http_reply(request, MHD_HTTP_OK, BXC_JSON_TYPE, &body);
}

void bxc_http_reply_outcome(struct bxc_http_request *request, unsigned status, const char *message,
                            const struct bxc_report *details)
{
    struct bxc_buffer body = {.failed = request->arena.failed};
    struct bxc_bytes words =
        bxc_retranslate(&request->arena, bxc_bytes_of(message), bxc_http_request_language(request));

    translate(request, details);
    bxc_put_json_outcome(&body, details, status < MHD_HTTP_BAD_REQUEST, (const char *)words.data,
                         0);
    bxc_put_u8(&body, '\n');
    bxc_http_reply(request, status, BXC_JSON_TYPE, &body);
}

void bxc_http_reply_error(struct bxc_http_request *request, unsigned status, const char *format,
                          ...)
{
    va_list args;

    va_start(args, format);
    const char *message = bxc_arena_vformat(&request->arena, format, args);
    va_end(args);
    bxc_http_reply_outcome(request, status, message != nullptr ? message : "", nullptr);
}

void bxc_http_reply_failure(struct bxc_http_request *request, const struct bxc_error *error)
{
    unsigned status = error->status == BXC_SYSTEM_FAILED   ? MHD_HTTP_INTERNAL_SERVER_ERROR
                      : error->status == BXC_DEVICE_FAILED ? MHD_HTTP_BAD_GATEWAY
                                                           : MHD_HTTP_BAD_REQUEST;

    bxc_http_reply_outcome(request, status, error->message, nullptr);
}

/* The library closes its socket when it is told that we are done, so the taker gets a copy. */
static void on_upgraded(void *context, struct MHD_Connection *, [[maybe_unused]] void *unused,
                        const char *early, size_t early_size, MHD_socket socket,
                        struct MHD_UpgradeResponseHandle *handle)
{
    struct bxc_http_request *request = context;
    uv_os_sock_t copy = bxc_socket_copy(socket);

    if (copy != BXC_NO_SOCKET)
        request->take(request->take_context, copy,
                      (struct bxc_bytes){(const uint8_t *)early, early_size});
    MHD_upgrade_action(handle, MHD_UPGRADE_ACTION_CLOSE);
}

void bxc_http_reply_upgrade(struct bxc_http_request *request, const char *protocol,
                            void (*take)(void *context, uv_os_sock_t socket,
                                         struct bxc_bytes early),
                            void *context)
{
    const char *wanted = bxc_http_request_header(request, MHD_HTTP_HEADER_UPGRADE);

    if (wanted != nullptr && bxc_same_word(wanted, protocol)) {
        request->take = take;
        request->take_context = context;
        answer(request, MHD_HTTP_SWITCHING_PROTOCOLS,
               MHD_create_response_for_upgrade(on_upgraded, request));
    } else {
        bxc_http_reply_error(request, MHD_HTTP_UPGRADE_REQUIRED, "this route needs 'Upgrade: %s'",
                             protocol);
    }
    bxc_http_reply_header(request, MHD_HTTP_HEADER_UPGRADE, protocol);
}

void bxc_http_request_clear(struct bxc_http_request *request)
{
    if (request->response != nullptr)
        MHD_destroy_response(request->response);
    bxc_buffer_clear(&request->body);
    bxc_arena_clear(&request->arena);
    *request = (struct bxc_http_request){};
}
