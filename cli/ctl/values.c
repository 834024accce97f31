#include "cli/ctl/values.h"

#include <string.h>

#include "base/unicode.h"
#include "cli/options.h"
#include "cli/output.h"
#include "formats/text.h"

enum bxc_status ctl_add_request(struct ctl_plan *plan, struct bxc_message request)
{
    plan->requests = bxc_arena_grow(&plan->cli->arena, plan->requests, plan->count, sizeof request);
    if (plan->requests == nullptr)
        return BXC_NO_MEMORY(&plan->cli->error);
    plan->requests[plan->count++] = request;
    return BXC_OK;
}

enum bxc_status ctl_buffer_bytes(struct ctl_plan *plan, size_t unknown_bytes, size_t *bytes)
{
    const struct bxc_model *model;

    *bytes = unknown_bytes;
    if (plan->options->model == nullptr)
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
    struct bxc_buffer items = {};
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

    if (at == nullptr)
        return BXC_FAIL(&plan->cli->error, BXC_BAD_USAGE, "expected something like %s, not '%.60s'",
                        example, text);
    parts[0] = bxc_arena_format(&plan->cli->arena, "%.*s", (int)(at - text), text);
    parts[1] = at + strlen(separator);
    return parts[0] != nullptr ? BXC_OK : BXC_NO_MEMORY(&plan->cli->error);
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
    for (size_t i = 0; text != nullptr && text[i] != '\0'; i++) {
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

static enum bxc_status put_k_character(struct ctl_plan *plan, struct bxc_bytes typed,
                                       uint32_t character, struct bxc_buffer *out)
{
    const char *problem = bxc_k_character_problem(character);

    if (problem != nullptr)
        return BXC_FAIL(&plan->cli->error, BXC_BAD_INPUT, "'%.*s' (U+%04X) %s", (int)typed.size,
                        (const char *)typed.data, character, problem);
    bxc_put_k_character(out, character);
    return BXC_OK;
}

/* Card text that is being made, a character at a time. */
struct encoding {
    struct bxc_buffer out;
    enum bxc_charset charset;
    struct bxc_name k_font; /* in force, or empty */
    size_t whole_size;      /* of `out`, without an escape that is not yet whole */
    const char *problem;    /* with that escape if it went no further; null if there is none */
};

static enum bxc_status put_next(struct ctl_plan *plan, struct encoding *encoding,
                                struct bxc_bytes typed, uint32_t character)
{
    bool in_escape = encoding->problem != nullptr || character == '\\' || character == '\n';
    struct bxc_text_item item = {};

    if (character == '\n')
        bxc_put_text(&encoding->out, "\\n");
    else if (encoding->k_font.text[0] != '\0' && !in_escape)
        BXC_TRY(put_k_character(plan, typed, character, &encoding->out));
    else
        BXC_TRY(put_character(plan, typed, character, encoding->charset, &encoding->out));

    struct bxc_bytes last = bxc_bytes_from(bxc_buffer_bytes(&encoding->out), encoding->whole_size);
    if (in_escape)
        bxc_text_next(&last, &item);
    bxc_follow_k_font(&encoding->k_font, &item);
    encoding->problem = item.problem;
    if (item.problem == nullptr)
        encoding->whole_size = encoding->out.size;
    return BXC_OK;
}

static enum bxc_status put_text(struct ctl_plan *plan, struct bxc_bytes text,
                                struct encoding *encoding)
{
    for (size_t offset = 0; offset < text.size;) {
        size_t start = offset;
        uint32_t character;

        if (!bxc_utf8_next(text, &offset, &character))
            return BXC_FAIL(&plan->cli->error, BXC_BAD_INPUT,
                            "the text is not UTF-8; check the terminal's encoding");
        if (character != '\r')
            BXC_TRY(
                put_next(plan, encoding, bxc_bytes_slice(text, start, offset - start), character));
    }
    if (encoding->problem != nullptr)
        return BXC_FAIL(&plan->cli->error, BXC_BAD_INPUT, "%s", encoding->problem);
    return BXC_OK;
}

enum bxc_status ctl_card_text(struct ctl_plan *plan, const char *text, enum bxc_charset charset,
                              struct bxc_bytes *encoded)
{
    struct encoding encoding = {.charset = charset};
    enum bxc_status status = put_text(plan, bxc_bytes_of(text), &encoding);

    *encoded = bxc_arena_keep(&plan->cli->arena, &encoding.out);
    return status;
}
