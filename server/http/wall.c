/* What the page shows of the signs: a stretch of the wall, and all about one.
 *
 * The page asks every second, so the searching and the ordering are done here, and it is sent only
 * the signs that are in view. */
#include <time.h>

#include "base/words.h"
#include "server/http/api.h"
#include "server/http/search.h"
#include "server/preview.h"

enum { MAX_STRETCH = 200 };

/* In their order on the wall. */
enum standing { DOWN, NOTICED, UPDATING, WELL, STANDING_COUNT };

/* A bit for each standing in the group. */
static const struct bxc_word groups[] = {
    {"all", (1 << STANDING_COUNT) - 1},
    {"trouble", 1 << DOWN | 1 << NOTICED},
    {"updating", 1 << UPDATING},
    {"well", 1 << WELL},
    {},
};

static enum standing standing_of(const struct bxc_server_sign *sign, enum bxc_sign_state state)
{
    struct bxc_sign_notice notice;

    if (state == BXC_SIGN_OFFLINE || state == BXC_SIGN_FAILED)
        return DOWN;
    if (bxc_server_sign_notice(sign, 0, &notice))
        return NOTICED;
    return state == BXC_SIGN_UPDATING ? UPDATING : WELL;
}

/* A list, since headings may repeat. Empty cells are left out. */
static void report_columns(struct bxc_report *report, const struct bxc_variables *cells)
{
    struct bxc_report *list = bxc_report_list(report, "columns");

    for (size_t i = 0; i < cells->count; i++) {
        if (cells->items[i].value == nullptr || cells->items[i].value[0] == '\0')
            continue;

        struct bxc_report *entry = bxc_report_group(list, nullptr);
        bxc_report_text(entry, "name", bxc_bytes_of(cells->items[i].name));
        bxc_report_text(entry, "value", bxc_bytes_of(cells->items[i].value));
    }
}

static void report_tile(struct bxc_report *tile, struct bxc_api *api,
                        const struct bxc_server_sign *sign)
{
    bxc_api_report_sign(bxc_report_group(tile, "sign"), sign);
    report_columns(tile, &bxc_server_sign_status(sign).member->variables);
    bxc_api_report_picture(tile, api, sign);
}

/* ---- The wall */

struct query {
    struct bxc_search search;
    int group;
    int64_t first, count;
};

static enum bxc_status read_number(const struct bxc_http_request *request, const char *name,
                                   int64_t most, int64_t *number, struct bxc_error *error)
{
    const char *text = bxc_http_request_parameter(request, name);

    if (text != nullptr && bxc_parse_number(text, 0, most, number, error) != BXC_OK)
        return bxc_error_prefix(error, "%s", name);
    return BXC_OK;
}

static enum bxc_status read_query(struct bxc_http_request *request, struct query *query,
                                  struct bxc_error *error)
{
    const char *search = bxc_http_request_parameter(request, "search");
    const char *group = bxc_http_request_parameter(request, "group");

    *query = (struct query){.group = groups[0].value, .count = MAX_STRETCH};
    if (group != nullptr && bxc_word_parse(groups, group, &query->group, error) != BXC_OK)
        return bxc_error_prefix(error, "group");
    BXC_TRY(read_number(request, "first", INT32_MAX, &query->first, error));
    BXC_TRY(read_number(request, "count", MAX_STRETCH, &query->count, error));
    return bxc_search_parse(search != nullptr ? search : "", &request->arena, &query->search,
                            error);
}

/* For each sign, the bit of its standing; or 0 if the search does not find it. */
static struct bxc_bytes sort_out(const struct bxc_server *server, const struct bxc_search *search,
                                 struct bxc_arena *arena)
{
    struct bxc_buffer bits = {};

    for (size_t i = 0; i < bxc_server_sign_count(server); i++) {
        const struct bxc_server_sign *sign = bxc_server_sign_at(server, i);
        struct bxc_sign_status status = bxc_server_sign_status(sign);
        bool found = bxc_search_finds(search, status.member);

        bxc_put_u8(&bits, (uint8_t)(found ? 1 << standing_of(sign, status.state) : 0));
    }
    return bxc_arena_keep(arena, &bits);
}

static void report_counts(struct bxc_report *counts, struct bxc_bytes bits)
{
    for (const struct bxc_word *group = groups; group->name != nullptr; group++) {
        int64_t count = 0;

        for (size_t i = 0; i < bits.size; i++)
            count += (bits.data[i] & group->value) != 0;
        bxc_report_number(counts, group->name, count);
    }
}

static void report_stretch(struct bxc_report *tiles, struct bxc_api *api, const struct query *query,
                           struct bxc_bytes bits)
{
    int64_t place = 0, end = query->first + query->count;

    for (int standing = 0; standing < STANDING_COUNT; standing++) {
        for (size_t i = 0; i < bits.size && place < end; i++) {
            if ((bits.data[i] & query->group & 1 << standing) != 0 && place++ >= query->first)
                report_tile(bxc_report_group(tiles, nullptr), api,
                            bxc_server_sign_at(api->server, i));
        }
    }
}

void bxc_api_get_wall(struct bxc_http_request *request)
{
    struct bxc_report *report = bxc_report_new(&request->arena);
    struct bxc_api *api = request->api;
    struct bxc_error error;
    struct query query;

    if (read_query(request, &query, &error) != BXC_OK) {
        bxc_http_reply_failure(request, &error);
        return;
    }

    struct bxc_bytes bits = sort_out(api->server, &query.search, &request->arena);
    bxc_api_report_time(report, "now", time(nullptr));
    bxc_report_number(report, "total", (int64_t)bxc_server_sign_count(api->server));
    report_counts(bxc_report_group(report, "counts"), bits);
    report_stretch(bxc_report_list(report, "tiles"), api, &query, bits);
    bxc_http_reply_report(request, report);
}

/* ---- One sign */

static void report_ages(struct bxc_report *ages, const struct bxc_server_sign *sign)
{
    struct bxc_sign_value value;

    for (size_t i = 0; bxc_server_sign_value(sign, i, &value); i++) {
        if (value.fed)
            bxc_report_number(ages, value.name, (int64_t)value.age_ms);
    }
}

static void report_files(struct bxc_report *list, struct bxc_files wanted, struct bxc_files held)
{
    for (size_t i = 0; i < wanted.count; i++) {
        const struct bxc_file *file = &wanted.items[i];
        const struct bxc_file *copy = bxc_files_find(held, file->name);
        struct bxc_report *entry = bxc_report_group(list, nullptr);

        bxc_report_text(entry, "name", bxc_bytes_of(file->name.text));
        bxc_report_text(entry, "kind", bxc_bytes_of(bxc_file_kind_name(bxc_name_kind(file->name))));
        bxc_report_number(entry, "size_bytes", (int64_t)file->bytes.size);
        bxc_report_flag(entry, "on_card",
                        copy != nullptr && bxc_bytes_equal(copy->bytes, file->bytes));
    }
}

static void report_events(struct bxc_report *list, const struct bxc_server_sign *sign)
{
    static const char *const levels[] = {
        [BXC_LOG_NOTE] = "note", [BXC_LOG_WARNING] = "warning", [BXC_LOG_ERROR] = "error"};
    struct bxc_sign_event event;

    for (size_t i = 0; bxc_server_sign_event(sign, i, &event); i++) {
        struct bxc_report *entry = bxc_report_group(list, nullptr);

        bxc_api_report_time(entry, "time", event.time_s);
        bxc_report_text(entry, "level", bxc_bytes_of(levels[event.level]));
        bxc_report_text(entry, "message", bxc_bytes_of(event.message));
    }
}

void bxc_api_get_details(struct bxc_http_request *request)
{
    const struct bxc_server_sign *sign = bxc_api_sign(request);
    struct bxc_report *report = bxc_report_new(&request->arena);
    struct bxc_sign_screen shown;
    struct bxc_error error;

    if (sign == nullptr)
        return;
    if (bxc_server_sign_screen(sign, &request->arena, &shown, &error) != BXC_OK) {
        bxc_http_reply_failure(request, &error);
        return;
    }
    bxc_api_report_time(report, "now", time(nullptr));
    report_tile(bxc_report_group(report, "tile"), request->api, sign);
    report_ages(bxc_report_group(report, "ages_ms"), sign);
    report_files(bxc_report_list(report, "files"), bxc_server_sign_files(sign), shown.files);
    report_events(bxc_report_list(report, "events"), sign);
    bxc_http_reply_report(request, report);
}
