#include "fleet/open_source.h"

#include "base/encoding.h"
#include "compiler/confinement.h"

static enum bxc_status parse(struct bxc_open_source *source, struct bxc_error *error)
{
    const char *encoding = source->settings.encoding;
    struct bxc_buffer text = {0};

    if (!source->settings.keeps_to_folder)
        return bxc_source_read(source->path, encoding, &source->diagnostics, &source->parsed,
                               error);

    enum bxc_status status =
        bxc_encoding_read(source->path, BXC_SOURCE_MAX_BYTES, "a source", encoding, &text, error);
    if (status == BXC_OK)
        status = bxc_source_parse_in_folder(source->path, bxc_buffer_bytes(&text), encoding,
                                            &source->diagnostics, &source->parsed, error);
    bxc_buffer_clear(&text);
    return status;
}

enum bxc_status bxc_open_source_read(struct bxc_open_source *source, const char *path,
                                     struct bxc_source_settings settings, struct bxc_error *error)
{
    *source = (struct bxc_open_source){path, settings, .today = bxc_moment_now().date};
    for (size_t i = 0; i < settings.warning_count; i++)
        BXC_TRY(bxc_diagnostics_configure(&source->diagnostics, settings.warnings[i], error));

    enum bxc_status status = parse(source, error);
    if (status != BXC_BAD_INPUT || source->parsed == NULL)
        return status;
    *error = (struct bxc_error){0};
    return BXC_OK;
}

enum bxc_status bxc_open_source_compile(struct bxc_open_source *source,
                                        struct bxc_compile_options options,
                                        struct bxc_compiled *compiled, struct bxc_error *error)
{
    if (options.variables == NULL)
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
    source->parsed = NULL;
}
