#include "base/report.h"

#include <string.h>

#include "base/message.h"
#include "base/words.h"

struct bxc_report *bxc_report_new(struct bxc_arena *arena)
{
    struct bxc_report *report = bxc_arena_alloc(arena, 1, sizeof *report);

    if (report != nullptr)
        *report = (struct bxc_report){.kind = BXC_REPORT_GROUP, .arena = arena};
    return report;
}

static struct bxc_report *add(struct bxc_report *parent, const char *key, enum bxc_report_kind kind,
                              int64_t number)
{
    struct bxc_report *node = parent != nullptr ? bxc_report_new(parent->arena) : nullptr;

    if (node == nullptr)
        return nullptr;
    node->kind = kind;
    node->number = number;
    if (key != nullptr) {
        node->key = bxc_arena_text(parent->arena, bxc_bytes_of(key));
        if (node->key == nullptr)
            return nullptr;
    }
    *(parent->last != nullptr ? &parent->last->next : &parent->first) = node;
    parent->last = node;
    return node;
}

struct bxc_report *bxc_report_group(struct bxc_report *parent, const char *key)
{
    return add(parent, key, BXC_REPORT_GROUP, 0);
}

struct bxc_report *bxc_report_list(struct bxc_report *parent, const char *key)
{
    return add(parent, key, BXC_REPORT_LIST, 0);
}

void bxc_report_number(struct bxc_report *parent, const char *key, int64_t number)
{
    add(parent, key, BXC_REPORT_NUMBER, number);
}

void bxc_report_flag(struct bxc_report *parent, const char *key, bool flag)
{
    add(parent, key, BXC_REPORT_FLAG, flag);
}

void bxc_report_none(struct bxc_report *parent, const char *key)
{
    add(parent, key, BXC_REPORT_NONE, 0);
}

void bxc_report_text(struct bxc_report *parent, const char *key, struct bxc_bytes text)
{
    struct bxc_report *node = add(parent, key, BXC_REPORT_TEXT, 0);

    if (node != nullptr)
        node->text = bxc_arena_copy(node->arena, text);
}

/* Adds the buffer's text and frees the buffer. */
static void add_buffer(struct bxc_report *parent, const char *key, struct bxc_buffer *text)
{
    if (parent != nullptr)
        parent->arena->failed |= text->failed;
    bxc_report_text(parent, key, bxc_buffer_bytes(text));
    bxc_buffer_clear(text);
}

void bxc_report_format(struct bxc_report *parent, const char *key, const char *format, ...)
{
    struct bxc_buffer text = {};
    va_list args;

    va_start(args, format);
    bxc_put_vmessage(&text, format, args);
    va_end(args);
    add_buffer(parent, key, &text);
}

void bxc_report_caption(struct bxc_report *node, const char *caption)
{
    if (node != nullptr)
        node->text = bxc_arena_copy(node->arena, bxc_bytes_of(_(caption)));
}

void bxc_report_hex(struct bxc_report *parent, const char *key, struct bxc_bytes bytes)
{
    struct bxc_buffer text = {};

    bxc_put_hex(&text, bytes);
    add_buffer(parent, key, &text);
}

void bxc_report_word(struct bxc_report *parent, const char *key, const struct bxc_word *words,
                     int value)
{
    const char *name = bxc_word_name(words, value);

    if (name != nullptr)
        bxc_report_text(parent, key, bxc_bytes_of(name));
    else
        bxc_report_format(parent, key, "unknown (%d)", value);
}

struct bxc_report *bxc_report_find(const struct bxc_report *group, const char *key)
{
    for (struct bxc_report *node = group != nullptr ? group->first : nullptr; node;
         node = node->next) {
        if (node->key != nullptr && strcmp(node->key, key) == 0)
            return node;
    }
    return nullptr;
}
