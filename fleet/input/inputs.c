#include "fleet/input/inputs.h"

#include <stdlib.h>
#include <string.h>

#include "fleet/input/input.h"

struct bxc_inputs {
    struct bxc_input_owner owner;
    size_t count;
    struct bxc_input *items;
};

/* ---- Ports that are taken twice */

/* Two readers of a serial port would each get some of its bytes. A TCP server may well talk to
 * several clients. */
static bool has_serial_port(const struct bxc_input *input)
{
    return input->spec.kind != BXC_INPUT_MQTT && input->spec.target.kind == BXC_TARGET_SERIAL;
}

static bool uses_port(const struct bxc_input *input, const struct bxc_target *target)
{
    struct bxc_buffer ours = {};
    struct bxc_buffer theirs = {};

    if (!has_serial_port(input) || target->kind != BXC_TARGET_SERIAL)
        return false;
    bxc_put_target_key(&ours, &input->spec.target);
    bxc_put_target_key(&theirs, target);

    bool same = !ours.failed && bxc_bytes_equal(bxc_buffer_bytes(&ours), bxc_buffer_bytes(&theirs));
    bxc_buffer_clear(&ours);
    bxc_buffer_clear(&theirs);
    return same;
}

enum bxc_status bxc_inputs_check(const struct bxc_inputs *inputs, const struct bxc_fleet *fleet,
                                 struct bxc_error *error)
{
    for (size_t i = 0; i < inputs->count; i++) {
        for (size_t j = 0; j < fleet->count; j++) {
            if (uses_port(&inputs->items[i], &fleet->members[j]->target))
                return BXC_FAIL(error, BXC_BAD_USAGE,
                                "--from %s: the sign '%s' is on that port too; an input needs a "
                                "serial port of its own",
                                inputs->items[i].state.name, fleet->members[j]->name);
        }
    }
    return BXC_OK;
}

/* ---- The set */

static enum bxc_status add(struct bxc_inputs *inputs, const char *text, struct bxc_error *error)
{
    struct bxc_input *input = &inputs->items[inputs->count];

    if (bxc_input_spec_parse(text, &input->spec, error) != BXC_OK)
        return bxc_error_prefix(error, "--from");
    for (size_t i = 0; i < inputs->count; i++) {
        if (uses_port(&inputs->items[i], &input->spec.target))
            return BXC_FAIL(error, BXC_BAD_USAGE, "--from %s: %s reads that port too", text,
                            inputs->items[i].state.name);
    }
    input->state.name = text;
    inputs->count++;
    return BXC_OK;
}

enum bxc_status bxc_inputs_new(const char *const *texts, size_t count, struct bxc_inputs **inputs,
                               struct bxc_error *error)
{
    struct bxc_inputs *made = calloc(1, sizeof *made);

    *inputs = nullptr;
    if (made == nullptr)
        return BXC_NO_MEMORY(error);
    made->items = calloc(count + 1, sizeof *made->items);

    enum bxc_status status = made->items != nullptr ? BXC_OK : BXC_NO_MEMORY(error);
    for (size_t i = 0; i < count && status == BXC_OK; i++)
        status = add(made, texts[i], error);
    if (status == BXC_OK)
        *inputs = made;
    else
        bxc_inputs_free(made);
    return status;
}

enum bxc_status bxc_inputs_open(struct bxc_inputs *inputs, uv_loop_t *loop,
                                const struct bxc_input_owner *owner, struct bxc_error *error)
{
    inputs->owner = *owner;
    for (size_t i = 0; i < inputs->count; i++) {
        struct bxc_input *input = &inputs->items[i];
        bool mqtt = input->spec.kind == BXC_INPUT_MQTT;

        input->owner = &inputs->owner;
        input->intake =
            (struct bxc_intake){loop, owner->sink, owner->warner, .name = input->state.name};
        if ((mqtt ? bxc_broker_input_open : bxc_port_input_open)(input, error) != BXC_OK)
            return bxc_error_prefix(error, "--from %s", input->state.name);
    }
    return BXC_OK;
}

void bxc_inputs_refresh(struct bxc_inputs *inputs)
{
    for (size_t i = 0; i < inputs->count; i++) {
        struct bxc_input *input = &inputs->items[i];

        memset(input->intake.told, 0, sizeof input->intake.told);
        if (input->broker != nullptr)
            bxc_broker_input_refresh(input->broker);
    }
}

const struct bxc_input_state *bxc_inputs_state(const struct bxc_inputs *inputs, size_t index)
{
    if (index >= inputs->count)
        return nullptr;

    struct bxc_input *input = &inputs->items[index];
    input->state.bad_count = input->intake.bad_count;
    return &input->state;
}

void bxc_inputs_close(struct bxc_inputs *inputs)
{
    for (size_t i = 0; i < inputs->count; i++) {
        struct bxc_input *input = &inputs->items[i];

        bxc_port_input_close(input->port);
        bxc_broker_input_close(input->broker);
        input->port = nullptr;
        input->broker = nullptr;
        bxc_intake_tell_muted(&input->intake);
    }
}

void bxc_inputs_free(struct bxc_inputs *inputs)
{
    if (inputs == nullptr)
        return;
    bxc_inputs_close(inputs);
    free(inputs->items);
    free(inputs);
}

/* ---- For the kinds of input */

void bxc_input_opened(struct bxc_input *input)
{
    bool again = input->state.lost.status != BXC_OK;

    input->state.open = true;
    input->state.lost = (struct bxc_error){};
    input->owner->changed(input->owner->context, &input->state, again);
}

void bxc_input_lost(struct bxc_input *input, const struct bxc_error *error)
{
    input->state.open = false;
    input->state.lost = *error;
    input->owner->changed(input->owner->context, &input->state, false);
}
