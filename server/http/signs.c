/* The signs and their states, as JSON. */
#include "fleet/dial_in/acceptor.h"
#include "fleet/report_json.h"
#include "server/http/api.h"

struct bxc_server_sign *bxc_api_sign(struct bxc_http_request *request)
{
    struct bxc_server_sign *sign = bxc_server_find(request->api->server, request->name);

    if (sign == nullptr)
        bxc_http_reply_error(request, MHD_HTTP_NOT_FOUND, "this server has no sign named '%.200s'",
                             request->name);
    return sign;
}

static void report_text_or_none(struct bxc_report *report, const char *key, const char *text)
{
    if (text != nullptr)
        bxc_report_text(report, key, bxc_bytes_of(text));
    else
        bxc_report_none(report, key);
}

static void report_identity(struct bxc_report *report, const struct bxc_member *member)
{
    struct bxc_buffer target = {};

    bxc_put_target(&target, &member->target);
    bxc_report_text(report, "name", bxc_bytes_of(member->name));
    bxc_report_text(report, "target", bxc_arena_keep(report->arena, &target));
    bxc_report_number(report, "address", member->address);
}

void bxc_api_report_time(struct bxc_report *report, const char *key, int64_t time_s)
{
    struct bxc_buffer text = {};

    if (time_s == 0) {
        bxc_report_none(report, key);
        return;
    }
    bxc_put_moment(&text, bxc_moment_at(time_s));
    bxc_put_u8(&text, 'Z');
    bxc_report_text(report, key, bxc_arena_keep(report->arena, &text));
}

static void report_settings(struct bxc_report *report, const struct bxc_sign_status *status)
{
    if (status->power >= 0)
        bxc_report_flag(report, "power", status->power != 0);
    else
        bxc_report_none(report, "power");
    if (status->brightness >= 0)
        bxc_report_number(report, "brightness", status->brightness);
    else
        bxc_report_none(report, "brightness");
}

static void report_upload(struct bxc_report *report, const struct bxc_sign_status *status)
{
    if (status->total_bytes == 0) {
        bxc_report_none(report, "upload");
        return;
    }

    struct bxc_report *upload = bxc_report_group(report, "upload");
    bxc_report_number(upload, "done_bytes", (int64_t)status->done_bytes);
    bxc_report_number(upload, "total_bytes", (int64_t)status->total_bytes);
}

static void report_notices_and_values(struct bxc_report *report, const struct bxc_server_sign *sign)
{
    struct bxc_report *notices = bxc_report_list(report, "notices");
    struct bxc_report *values = bxc_report_group(report, "values");
    struct bxc_sign_notice notice;
    struct bxc_sign_value value;

    for (size_t i = 0; bxc_server_sign_notice(sign, i, &notice); i++) {
        struct bxc_report *entry = bxc_report_group(notices, nullptr);

        bxc_report_text(entry, "kind", bxc_bytes_of(notice.kind));
        bxc_report_text(entry, "message", bxc_bytes_of(notice.message));
    }
    for (size_t i = 0; bxc_server_sign_value(sign, i, &value); i++)
        report_text_or_none(values, value.name, value.text);
}

void bxc_api_report_sign(struct bxc_report *report, const struct bxc_server_sign *sign)
{
    struct bxc_sign_status status = bxc_server_sign_status(sign);

    if (report == nullptr)
        return;
    report_identity(report, status.member);
    bxc_report_text(report, "state", bxc_bytes_of(bxc_sign_state_name(status.state)));
    bxc_api_report_time(report, "last_seen", status.last_seen_s);
    report_text_or_none(report, "error", status.error);
    report_settings(report, &status);
    report_upload(report, &status);
    report_notices_and_values(report, sign);
}

/* Null when memory runs out. */
static struct bxc_report *report_of(const struct bxc_server_sign *sign, struct bxc_arena *arena)
{
    struct bxc_report *report = bxc_report_new(arena);

    bxc_api_report_sign(report, sign);
    return report;
}

void bxc_api_get_sign(struct bxc_http_request *request)
{
    const struct bxc_server_sign *sign = bxc_api_sign(request);

    if (sign != nullptr)
        bxc_http_reply_report(request, report_of(sign, &request->arena));
}

static struct bxc_report *report_of_strangers(const struct bxc_acceptor *acceptor,
                                              struct bxc_arena *arena)
{
    struct bxc_report *list = bxc_report_list(bxc_report_new(arena), "strangers");
    struct bxc_stranger stranger;

    for (size_t i = 0; bxc_acceptor_stranger(acceptor, i, &stranger); i++) {
        struct bxc_report *entry = bxc_report_group(list, nullptr);

        if (entry == nullptr)
            return nullptr;
        bxc_report_text(entry, "id", bxc_bytes_of(stranger.id));
        bxc_report_text(entry, "kind", bxc_bytes_of(stranger.modem ? "gprs" : "ethernet"));
        bxc_report_text(entry, "peer", bxc_bytes_of(stranger.peer));
        bxc_report_flag(entry, "connected", stranger.connected);
        bxc_api_report_time(entry, "last_login", stranger.login_s);
    }
    return list;
}

/* A sign at a time, since a tree of ten thousand would take many times the memory of their text. */
void bxc_api_get_signs(struct bxc_http_request *request)
{
    const struct bxc_server *server = request->api->server;
    const struct bxc_acceptor *acceptor = bxc_server_acceptor(server);
    struct bxc_buffer body = {};

    bxc_put_text(&body, "{\"signs\":[");
    for (size_t i = 0; i < bxc_server_sign_count(server); i++) {
        struct bxc_arena arena = {};

        bxc_put_text(&body, i > 0 ? ",\n" : "\n");
        bxc_put_json(&body, report_of(bxc_server_sign_at(server, i), &arena));
        bxc_arena_clear(&arena);
    }
    bxc_put_u8(&body, ']');
    if (acceptor != nullptr) {
        bxc_put_text(&body, ",\n\"strangers\":");
        bxc_put_json(&body, report_of_strangers(acceptor, &request->arena));
    }
    bxc_put_text(&body, "}\n");
    bxc_http_reply(request, MHD_HTTP_OK, BXC_JSON_TYPE, &body);
}
