#include "compiler/pass.h"

#include <string.h>

struct bxc_pending {
    struct bxc_bytes key;
    const void *result;
    struct bxc_pending *next;
};

void bxc_pass_finish(struct bxc_pass *pass)
{
    struct bxc_source *source = pass->source;

    bxc_source_release(source, &pass->letters);
    bxc_source_release(source, &pass->used_names);
    bxc_source_release(source, &pass->used_drawn);
    bxc_source_release(source, &pass->glyph_uses);
    source->arena.failed |= pass->scratch.failed;
    for (struct bxc_pending *at = pass->pending; at != nullptr && !bxc_pass_failed(pass);
         at = at->next)
        bxc_source_remember(source, at->key, at->result);
    bxc_map_clear(&pass->claims);
    bxc_map_clear(&pass->glyphs_seen);
    bxc_arena_clear(&pass->scratch);
}

static bool out_of_memory(const struct bxc_pass *pass)
{
    return pass->source->arena.failed || pass->scratch.failed;
}

bool bxc_pass_failed(const struct bxc_pass *pass)
{
    return pass->diagnostics->failures > pass->earlier_failures || out_of_memory(pass) ||
           pass->source->syntax_error.status != BXC_OK;
}

bool bxc_pass_stopped(const struct bxc_pass *pass)
{
    return pass->diagnostics->failures > pass->earlier_failures + BXC_MAX_ERRORS ||
           pass->over_limit || out_of_memory(pass);
}

bool bxc_pass_spend_pixels(struct bxc_pass *pass, size_t count, struct bxc_place place)
{
    pass->pixel_count += count;
    if (pass->pixel_count <= BXC_PASS_MAX_PIXELS)
        return true;
    pass->over_limit = true;
    return bxc_error_at(pass->diagnostics, place,
                        "too much to draw: the limit for a source's pictures is %d million pixels",
                        BXC_PASS_MAX_PIXELS >> 20);
}

bool bxc_pass_spend_letters(struct bxc_pass *pass, size_t count, uint16_t height_px,
                            struct bxc_place place)
{
    enum { LEAST_COUNTED_PX = 32 }; /* a small letter is as slow to shape */
    size_t side_px = BXC_MAX(height_px, LEAST_COUNTED_PX);

    return bxc_pass_spend_pixels(pass, count * side_px * side_px, place);
}

static void put_argument_values(const struct bxc_pass *pass, struct bxc_buffer *key,
                                const struct bxc_argument *argument)
{
    struct bxc_segment segment;

    /* Read as a path would be, it has every variable that it would have as card text. */
    for (struct bxc_bytes rest = bxc_bytes_of(argument->text);
         bxc_template_next(&rest, false, &segment);) {
        const char *value = segment.name[0] != '\0'
                                ? bxc_variables_get(pass->options->variables, segment.name)
                                : nullptr;

        /* The one copy of a long value stands for it, so keys stay in step with the source. */
        const void *shared =
            value != nullptr ? bxc_source_share(pass->source, bxc_bytes_of(value)).data : nullptr;
        if (segment.name[0] != '\0')
            BXC_PUT_VALUE(key, shared);
    }
}

void bxc_pass_put_values(const struct bxc_pass *pass, struct bxc_buffer *key,
                         const struct bxc_node *node, bool without_text)
{
    /* Not the node's own address, which depends on the statements after it once it is settled. */
    BXC_PUT_VALUE(key, node->arguments);
    BXC_PUT_VALUE(key, node->clauses);
    BXC_PUT_VALUE(key, node->children);
    if (!node->has_variables)
        return;
    for (const struct bxc_argument *at = node->arguments; at != nullptr; at = at->next)
        put_argument_values(pass, key, at);
    for (const struct bxc_node *child = node->children; child != nullptr; child = child->next) {
        if (child->has_variables && (!without_text || !bxc_node_is_text(child)))
            bxc_pass_put_values(pass, key, child, without_text);
    }
}

void bxc_pass_remember(struct bxc_pass *pass, const struct bxc_buffer *key, const void *result)
{
    struct bxc_pending *pending = bxc_arena_alloc(&pass->scratch, 1, sizeof *pending);

    if (pending == nullptr || key->failed)
        return;
    *pending = (struct bxc_pending){bxc_arena_copy(&pass->scratch, bxc_buffer_bytes(key)), result,
                                    pass->pending};
    pass->pending = pending;
}

void bxc_pass_use(struct bxc_pass *pass, struct bxc_name name)
{
    for (size_t at = 0; at < pass->used_names.size; at += sizeof name) {
        if (memcmp(pass->used_names.data + at, &name, sizeof name) == 0)
            return;
    }
    BXC_PUT_VALUE(&pass->used_names, name);
}

void bxc_pass_use_drawn(struct bxc_pass *pass, const struct bxc_drawn *drawn)
{
    BXC_PUT_VALUE(&pass->used_drawn, drawn);
    bxc_pass_use(pass, pass->setup->typeface_library);
}

struct bxc_uses bxc_pass_take_uses(struct bxc_pass *pass)
{
    struct bxc_bytes names = bxc_source_share(pass->source, bxc_buffer_bytes(&pass->used_names));
    struct bxc_bytes drawn = bxc_source_share(pass->source, bxc_buffer_bytes(&pass->used_drawn));

    bxc_buffer_truncate(&pass->used_names, 0);
    bxc_buffer_truncate(&pass->used_drawn, 0);
    return (struct bxc_uses){(const void *)names.data, names.size / sizeof(struct bxc_name),
                             (const void *)drawn.data, drawn.size / sizeof(struct bxc_drawn *)};
}
