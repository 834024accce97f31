#include "cli/ctl/values.h"

#include <string.h>

#include "base/unicode.h"
#include "cli/options.h"
#include "cli/output.h"
#include "formats/text.h"

enum bxc_status ctl_add_request(struct ctl_plan *plan, struct bxc_message request)
{
    plan->requests = bxc_arena_grow(&plan->cli->arena, plan->requests, plan->count, sizeof request);
    if (plan->requests == NULL)
        return BXC_NO_MEMORY(&plan->cli->error);
    plan->requests[plan->count++] = request;
    return BXC_OK;
}

enum bxc_status ctl_buffer_bytes(struct ctl_plan *plan, size_t unknown_bytes, size_t *bytes)
{
    const struct bxc_model *model;

    *bytes = unknown_bytes;
    if (plan->options->model == NULL)
        return BXC_OK;
    BXC_TRY(cli_blame_option(plan->cli, "model",
                             bxc_model_parse(plan->options->model, &model, &plan->cli->error)));
    *bytes = model->buffer_bytes;
    return BXC_OK;
}

size_t ctl_line_size(const struct bxc_message *request)
{
    /* Another address may need two escapes, and bring a checksum that needs two more. */
    return bxc_request_line_size(request, BXC_ADDRESS_ANY) + 4;
}

enum bxc_status ctl_list(struct ctl_plan *plan,
                         enum bxc_status (*put_item)(struct ctl_plan *plan, const char *argument,
                                                     struct bxc_buffer *list),
                         struct bxc_bytes *list)
{
    struct bxc_buffer items = {0};
    enum bxc_status status = BXC_OK;

    for (size_t i = 0; i < plan->arguments.count && status == BXC_OK; i++)
        status = put_item(plan, plan->arguments.items[i], &items);
    *list = bxc_arena_keep(&plan->cli->arena, &items);
    return status;
}

enum bxc_status ctl_split(struct ctl_plan *plan, const char *text, const char *separator,
                          const char *example, const char *parts[2])
{
    const char *at = strstr(text, separator);

    if (at == NULL)
        return BXC_FAIL(&plan->cli->error, BXC_BAD_USAGE, "expected something like %s, not '%.60s'",
                        example, text);
    parts[0] = bxc_arena_format(&plan->cli->arena, "%.*s", (int)(at - text), text);
    parts[1] = at + strlen(separator);
    return parts[0] != NULL ? BXC_OK : BXC_NO_MEMORY(&plan->cli->error);
}

enum bxc_status ctl_byte(struct ctl_plan *plan, const char *text, uint8_t max, uint8_t *value)
{
    int64_t number;

    BXC_TRY(bxc_parse_number(text, 0, max, &number, &plan->cli->error));
    *value = (uint8_t)number;
    return BXC_OK;
}

enum bxc_status ctl_word(struct ctl_plan *plan, const char *text, const struct bxc_word *words,
                         uint8_t *value)
{
    int number;

    BXC_TRY(bxc_word_parse(words, text, &number, &plan->cli->error));
    *value = (uint8_t)number;
    return BXC_OK;
}

enum bxc_status ctl_units(struct ctl_plan *plan, const char *option_name, uint32_t time_ms,
                          uint32_t unit_ms, uint32_t *count)
{
    *count = time_ms / unit_ms;
    if (time_ms % unit_ms != 0)
        return BXC_FAIL(&plan->cli->error, BXC_BAD_USAGE, "--%s: the card counts in steps of %ums",
                        option_name, unit_ms);
    return BXC_OK;
}

enum bxc_status ctl_ascii(struct ctl_plan *plan, const char *what, const char *text, char *out,
                          size_t size)
{
    memset(out, 0, size);
    for (size_t i = 0; text != NULL && text[i] != '\0'; i++) {
        if (i == size || text[i] < ' ' || text[i] > '~')
            return BXC_FAIL(&plan->cli->error, BXC_BAD_USAGE,
                            "%s holds up to %zu ASCII letters, digits and signs", what, size);
        out[i] = text[i];
    }
    return BXC_OK;
}

static enum bxc_status put_character(struct ctl_plan *plan, struct bxc_bytes typed,
                                     uint32_t character, enum bxc_charset charset,
                                     struct bxc_buffer *out)
{
    const char *charset_name = bxc_word_name(bxc_charset_words, (int)charset);
    uint16_t code = bxc_codec_encode(&plan->codec, charset, character);

    if (code == 0) {
        BXC_TRY(bxc_charset_check(charset, &plan->cli->error));
        code = bxc_codec_encode(&plan->codec, charset, bxc_character_twin(character));
        if (code == 0)
            return BXC_FAIL(&plan->cli->error, BXC_BAD_INPUT, "'%.*s' (U+%04X) is not in %s",
                            (int)typed.size, (const char *)typed.data, character, charset_name);
        cli_warning("'%.*s' is not in %s, so its lookalike is sent", (int)typed.size,
                    (const char *)typed.data, charset_name);
    }
    bxc_put_code(out, code);
    return BXC_OK;
}

static enum bxc_status put_text(struct ctl_plan *plan, struct bxc_bytes text,
                                enum bxc_charset charset, struct bxc_buffer *out)
{
    for (size_t offset = 0; offset < text.size;) {
        size_t start = offset;
        uint32_t character;

        if (!bxc_utf8_next(text, &offset, &character))
            return BXC_FAIL(&plan->cli->error, BXC_BAD_INPUT,
                            "the text is not UTF-8; check the terminal's encoding");
        if (character == '\n')
            bxc_put_text(out, "\\n");
        else if (character != '\r')
            BXC_TRY(put_character(plan, bxc_bytes_slice(text, start, offset - start), character,
                                  charset, out));
    }
    return BXC_OK;
}

enum bxc_status ctl_card_text(struct ctl_plan *plan, const char *text, enum bxc_charset charset,
                              struct bxc_bytes *encoded)
{
    struct bxc_buffer out = {0};
    enum bxc_status status = put_text(plan, bxc_bytes_of(text), charset, &out);
    struct bxc_text_item item;

    *encoded = bxc_arena_keep(&plan->cli->arena, &out);
    for (struct bxc_bytes rest = *encoded; status == BXC_OK && bxc_text_next(&rest, &item);) {
        if (item.kind == BXC_TEXT_BAD)
            return BXC_FAIL(&plan->cli->error, BXC_BAD_INPUT, "%s", item.problem);
    }
    return status;
}
