/* Other programs' tasks on a server's lines, and who has the use of a card's files. */
#include "server/server_parts.h"

size_t bxc_server_guest_count(const struct bxc_server *server)
{
    return server->guest_count;
}

uint32_t bxc_server_timeout_ms(const struct bxc_server *server)
{
    return server->options.line.timeout_ms;
}

uint32_t bxc_server_sign_baud(const struct bxc_server_sign *sign)
{
    return sign->job.traffic.baud != 0 ? sign->job.traffic.baud : sign->job.member->target.baud;
}

enum bxc_status bxc_server_admit(struct bxc_server_sign *sign, struct bxc_guest *guest,
                                 struct bxc_error *error)
{
    if (sign->keeper.leaving)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "the server is stopping");
    BXC_TRY(bxc_runner_start(sign->server->runner, &sign->job, &guest->relay.task, error));
    guest->sign = sign;
    guest->next = sign->guests;
    sign->guests = guest;
    sign->server->guest_count++;
    return BXC_OK;
}

void bxc_server_wake_guest(struct bxc_guest *guest)
{
    if (guest->sign != nullptr)
        bxc_runner_wake(guest->sign->server->runner, guest->sign->job.member);
}

bool bxc_server_reserve(struct bxc_guest *guest)
{
    struct bxc_keeper *keeper = &guest->sign->keeper;

    if (!guest->reserved && keeper->guest_count == 0) {
        guest->reserved = true;
        bxc_keeper_lend(keeper);
    }
    return guest->reserved && keeper->files.upload == nullptr;
}

void bxc_server_release(struct bxc_guest *guest)
{
    struct bxc_server_sign *sign = guest->sign;
    const struct bxc_relay_effects *effects = &guest->relay.effects;

    if (!guest->reserved)
        return;
    guest->reserved = false;
    bxc_keeper_take_back(&sign->keeper, effects->changed_files);
    if (effects->in_file || effects->in_batch) {
        bxc_server_log(sign->server, sign, BXC_LOG_WARNING,
                       "a command has stopped in the middle of writing, so the source's files are "
                       "put back");
        bxc_keeper_mend_files(&sign->keeper);
    }
    bxc_server_wake_guest(guest);
}

void bxc_server_dismiss(struct bxc_guest *guest)
{
    struct bxc_server_sign *sign = guest->sign;

    if (sign == nullptr)
        return;

    struct bxc_guest **place = &sign->guests;
    while (*place != guest)
        place = &(*place)->next;
    *place = guest->next;
    sign->server->guest_count--;
    bxc_runner_withdraw(sign->server->runner, &sign->job, &guest->relay.task);
    bxc_server_release(guest);
    bxc_keeper_note_visit(&sign->keeper, guest->relay.effects.changed_areas);
    bxc_server_wake_guest(guest);
    guest->sign = nullptr;
}

void bxc_server_sign_evict_guests(struct bxc_server_sign *sign)
{
    for (struct bxc_guest *guest; (guest = sign->guests) != nullptr;) {
        bxc_server_dismiss(guest);
        guest->evicted(guest);
    }
}
