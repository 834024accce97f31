#include "fleet/via/request.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "fleet/via/message.h"

enum { UNAUTHORISED = 401 };

static void put_segment(struct bxc_buffer *out, const char *text)
{
    for (; *text != '\0'; text++) {
        if (strchr("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_", *text))
            bxc_put_u8(out, (uint8_t)*text);
        else
            bxc_put_format(out, "%%%02X", (uint8_t)*text);
    }
}

enum bxc_status bxc_put_via_request(struct bxc_buffer *out, const struct bxc_via_server *server,
                                    const char *sign, struct bxc_error *error)
{
    const char *token = server->token != nullptr ? server->token : "";

    for (const char *c = token; *c != '\0'; c++) {
        if (*c <= ' ' || *c > '~')
            return BXC_FAIL(error, BXC_BAD_USAGE, "BXC_TOKEN must be ASCII, with no spaces");
    }
    bxc_put_text(out, "GET /api/via");
    if (sign != nullptr) {
        bxc_put_u8(out, '/');
        put_segment(out, sign);
    }
    bxc_put_text(out, " HTTP/1.1\r\nHost: ");
    bxc_put_target(out, &server->place);
    if (token[0] != '\0')
        bxc_put_format(out, "\r\nAuthorization: Bearer %s", token);
    bxc_put_text(out, sign != nullptr ? "\r\nConnection: Upgrade\r\nUpgrade: " BXC_VIA_PROTOCOL
                                      : "\r\nConnection: close");
    bxc_put_text(out, "\r\n\r\n");
    return bxc_buffer_check(out, error);
}

static enum bxc_status fail_foreign(struct bxc_error *error)
{
    return BXC_FAIL(error, BXC_DEVICE_FAILED, "what answers there is not 'bxc serve'");
}

static enum bxc_status fail_refused(unsigned long status, struct bxc_bytes body,
                                    struct bxc_error *error)
{
    json_t *json = json_loadb((const char *)body.data, body.size, 0, nullptr);
    const char *words = json_string_value(json_object_get(json, "error"));

    if (status == UNAUTHORISED)
        bxc_error_set(error, BXC_DEVICE_FAILED, "the server wants its own token in BXC_TOKEN");
    else if (words != nullptr)
        bxc_error_set(error, BXC_DEVICE_FAILED, "the server refuses: %.400s", words);
    else
        bxc_error_set(error, BXC_DEVICE_FAILED, "HTTP status %lu; is that 'bxc serve'?", status);
    json_decref(json);
    return BXC_DEVICE_FAILED;
}

/* Our server states the length of every body. */
static unsigned long long body_size(const char *head)
{
    static const char name[] = "\r\nContent-Length:";

    for (const char *line = head; (line = strchr(line, '\r')) != nullptr; line++) {
        if (strncasecmp(line, name, strlen(name)) == 0)
            return strtoull(line + strlen(name), nullptr, 10);
    }
    return 0;
}

enum bxc_status bxc_via_reply_read(struct bxc_bytes input, unsigned expected,
                                   struct bxc_via_reply *reply, struct bxc_error *error)
{
    static const char start[] = "HTTP/1.1 ";
    char head[BXC_VIA_MAX_HEAD_BYTES + 1] = "";

    *reply = (struct bxc_via_reply){};
    if (input.size == 0)
        return BXC_OK;
    memcpy(head, input.data, BXC_MIN(input.size, BXC_VIA_MAX_HEAD_BYTES));

    char *end = strstr(head, "\r\n\r\n");
    if (strncmp(head, start, BXC_MIN(input.size, strlen(start))) != 0 ||
        (end == nullptr && input.size >= BXC_VIA_MAX_HEAD_BYTES))
        return fail_foreign(error);
    if (end == nullptr)
        return BXC_OK;
    *end = '\0';

    struct bxc_bytes after = bxc_bytes_from(input, (size_t)(end - head) + strlen("\r\n\r\n"));
    unsigned long long size = body_size(head);
    unsigned long status = strtoul(head + strlen(start), nullptr, 10);
    if (size > BXC_VIA_MAX_REPLY_BYTES)
        return fail_foreign(error);
    *reply = (struct bxc_via_reply){size <= after.size, bxc_bytes_slice(after, 0, (size_t)size),
                                    bxc_bytes_from(after, (size_t)size)};
    return !reply->whole || status == expected ? BXC_OK : fail_refused(status, reply->body, error);
}
