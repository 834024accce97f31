#include "fleet/via/directory.h"

#include <jansson.h>

#include "link/blocking.h"

enum { HTTP_OK = 200 };

struct bxc_report *bxc_via_describe(const struct bxc_member *member, uint32_t baud,
                                    struct bxc_arena *arena)
{
    struct bxc_report *sign = bxc_report_new(arena);
    struct bxc_buffer target = {};

    bxc_put_target(&target, &member->target);
    bxc_report_text(sign, "name", bxc_bytes_of(member->name));
    bxc_report_text(sign, "target", bxc_arena_keep(arena, &target));
    bxc_report_number(sign, "baud", baud);
    bxc_report_number(sign, "address", member->address);
    bxc_report_number(sign, "row", (int64_t)member->row);

    struct bxc_report *columns = bxc_report_group(sign, "columns");
    for (size_t i = 0; i < member->variables.count; i++) {
        const struct bxc_variable *cell = &member->variables.items[i];

        if (cell->value != nullptr)
            bxc_report_text(columns, cell->name, bxc_bytes_of(cell->value));
    }
    return sign;
}

static enum bxc_status fail_unreadable(struct bxc_error *error)
{
    return BXC_FAIL(error, BXC_DEVICE_FAILED, "its list of signs cannot be read");
}

static enum bxc_status read_columns(json_t *columns, struct bxc_arena *arena,
                                    struct bxc_variables *variables, struct bxc_error *error)
{
    struct bxc_variable *items = bxc_arena_alloc(arena, json_object_size(columns), sizeof *items);

    *variables = (struct bxc_variables){.items = items};
    for (void *at = json_object_iter(columns); at != nullptr && items != nullptr;
         at = json_object_iter_next(columns, at)) {
        const char *value = json_string_value(json_object_iter_value(at));

        if (value == nullptr)
            return fail_unreadable(error);
        items[variables->count++] =
            (struct bxc_variable){bxc_arena_text(arena, bxc_bytes_of(json_object_iter_key(at))),
                                  bxc_arena_text(arena, bxc_bytes_of(value))};
    }
    return arena->failed ? BXC_NO_MEMORY(error) : BXC_OK;
}

static bool is_within(json_int_t number, json_int_t most)
{
    return number >= 0 && number <= most;
}

static enum bxc_status add_sign(json_t *sign, struct bxc_fleet *fleet, struct bxc_error *error)
{
    const char *name;
    const char *target;
    json_int_t baud;
    json_int_t address;
    json_int_t row;
    json_t *columns;

    if (json_unpack(sign, "{s:s, s:s, s:I, s:I, s:I, s:o}", "name", &name, "target", &target,
                    "baud", &baud, "address", &address, "row", &row, "columns", &columns) != 0 ||
        !is_within(baud, INT32_MAX) || !is_within(address, UINT16_MAX) ||
        !is_within(row, INT32_MAX))
        return fail_unreadable(error);

    struct bxc_member member = {bxc_arena_text(&fleet->arena, bxc_bytes_of(name)),
                                .address = (uint16_t)address, .row = (size_t)row};
    BXC_TRY(read_columns(columns, &fleet->arena, &member.variables, error));
    BXC_TRY(bxc_target_parse(target, 0, &member.target, error));
    member.target.baud = (uint32_t)baud;
    return bxc_fleet_add_member(fleet, &member, error);
}

enum bxc_status bxc_via_directory_parse(struct bxc_bytes json, struct bxc_fleet *fleet,
                                        uint32_t *timeout_ms, struct bxc_error *error)
{
    json_t *root = json_loadb((const char *)json.data, json.size, 0, nullptr);
    json_t *signs = json_object_get(root, "signs");
    json_int_t timeout = json_integer_value(json_object_get(root, "timeout_ms"));
    enum bxc_status status = json_is_array(signs) && is_within(timeout, BXC_MAX_TIMEOUT_MS)
                                 ? BXC_OK
                                 : fail_unreadable(error);

    for (size_t i = 0; i < json_array_size(signs) && status == BXC_OK; i++)
        status = add_sign(json_array_get(signs, i), fleet, error);
    *timeout_ms = (uint32_t)timeout;
    json_decref(root);
    return status;
}

static enum bxc_status get(struct bxc_blocking_link *link, const struct bxc_via_server *server,
                           struct bxc_buffer *bytes, struct bxc_via_reply *reply,
                           struct bxc_error *error)
{
    BXC_TRY(bxc_put_via_request(bytes, server, nullptr, error));
    BXC_TRY(link->send(link, bxc_buffer_bytes(bytes), error));
    bxc_buffer_truncate(bytes, 0);
    while (!reply->whole) {
        size_t before = bytes->size;
        struct bxc_error drop; /* which may come together with the last bytes */
        bool dropped =
            link->receive(link, link->now_ms(link) + BXC_VIA_SILENCE_MS, bytes, &drop) != BXC_OK;

        BXC_TRY(bxc_via_reply_read(bxc_buffer_bytes(bytes), HTTP_OK, reply, error));
        if (!reply->whole && (dropped || bytes->size == before))
            return BXC_FAIL(error, BXC_DEVICE_FAILED, "%s",
                            dropped ? drop.message : _("no answer; is that 'bxc serve'?"));
    }
    return BXC_OK;
}

enum bxc_status bxc_via_directory_fetch(const struct bxc_via_server *server,
                                        struct bxc_fleet *fleet, uint32_t *timeout_ms,
                                        struct bxc_error *error)
{
    struct bxc_blocking_link *link;
    struct bxc_buffer bytes = {};
    struct bxc_via_reply reply = {};

    BXC_TRY(bxc_blocking_link_open(&server->place, BXC_VIA_SILENCE_MS, &link, error));

    enum bxc_status status = get(link, server, &bytes, &reply, error);
    if (status == BXC_OK)
        status = bxc_via_directory_parse(reply.body, fleet, timeout_ms, error);
    bxc_blocking_link_close(link);
    bxc_buffer_clear(&bytes);
    return status;
}
