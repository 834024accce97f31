#include "fleet/open_source.h"

enum bxc_status bxc_open_source_read(struct bxc_open_source *source, const char *path,
                                     struct bxc_source_settings settings, struct bxc_error *error)
{
    *source = (struct bxc_open_source){path, settings, .today = bxc_moment_now().date};
    for (size_t i = 0; i < settings.warning_count; i++)
        BXC_TRY(bxc_diagnostics_configure(&source->diagnostics, settings.warnings[i], error));

    enum bxc_status status =
        bxc_source_read(path, settings.encoding, &source->diagnostics, &source->parsed, error);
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
