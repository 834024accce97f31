#include "fleet/open_source.h"

#include "base/encoding.h"
#include "compiler/confinement.h"

static enum bxc_status begin(struct bxc_open_source *source, const char *path,
                             struct bxc_source_settings settings, struct bxc_error *error)
{
    *source = (struct bxc_open_source){path, settings, .today = bxc_moment_now().date};
    for (size_t i = 0; i < settings.warning_count; i++)
        BXC_TRY(bxc_diagnostics_configure(&source->diagnostics, settings.warnings[i], error));
    return BXC_OK;
}

static enum bxc_status defer_syntax_error(const struct bxc_open_source *source,
                                          enum bxc_status status, struct bxc_error *error)
{
    if (status != BXC_BAD_INPUT || source->parsed == nullptr)
        return status;
    *error = (struct bxc_error){};
    return BXC_OK;
}

enum bxc_status bxc_open_source_draft(struct bxc_open_source *source, const char *path,
                                      struct bxc_bytes text, struct bxc_source_settings settings,
                                      struct bxc_error *error)
{
    BXC_TRY(begin(source, path, settings, error));

    enum bxc_status status = bxc_source_parse_in_folder(
        path, text, settings.encoding, &source->diagnostics, &source->parsed, error);
    return defer_syntax_error(source, status, error);
}

static enum bxc_status read_as_draft(struct bxc_open_source *source, struct bxc_error *error)
{
    struct bxc_buffer text = {};
    enum bxc_status status = bxc_encoding_read(source->path, BXC_SOURCE_MAX_BYTES, _("a source"),
                                               source->settings.encoding, &text, error);

    if (status == BXC_OK)
        status = bxc_open_source_draft(source, source->path, bxc_buffer_bytes(&text),
                                       source->settings, error);
    bxc_buffer_clear(&text);
    return status;
}

enum bxc_status bxc_open_source_read(struct bxc_open_source *source, const char *path,
                                     struct bxc_source_settings settings, struct bxc_error *error)
{
    BXC_TRY(begin(source, path, settings, error));
    if (settings.keeps_to_folder)
        return read_as_draft(source, error);

    enum bxc_status status =
        bxc_source_read(path, settings.encoding, &source->diagnostics, &source->parsed, error);
    return defer_syntax_error(source, status, error);
}

enum bxc_status bxc_open_source_compile(struct bxc_open_source *source,
                                        struct bxc_compile_options options,
                                        struct bxc_compiled *compiled, struct bxc_error *error)
{
    if (options.variables == nullptr)
        options.variables = &source->settings.defines;
    if (options.today.year == 0)
        options.today = source->today;

    enum bxc_status status =
        bxc_compile(source->parsed, &options, &source->diagnostics, compiled, error);
    source->settings.compiled(source->settings.context, source, status);
    return status;
}

void bxc_open_source_close(struct bxc_open_source *source)
{
    bxc_source_free(source->parsed);
    bxc_diagnostics_clear(&source->diagnostics);
    source->parsed = nullptr;
}
