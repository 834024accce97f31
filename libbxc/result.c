/* The calls that need no handle, and what every public call ends with. */
#include "base/unicode.h"
#include "libbxc/handles.h"

const char *bxc_version(void)
{
    return BXC_VERSION;
}

const char *bxc_set_language(const char *name)
{
    enum bxc_locale locale = BXC_LOCALE_ENGLISH;

    if (name != nullptr)
        locale = name[0] == '\0' ? bxc_locale_of_user() : bxc_locale_named(name);
    bxc_locale_set(locale);
    return locale == BXC_LOCALE_CHINESE ? "zh_CN" : "en";
}

enum bxc_result bxc_public_result(struct bxc_buffer *kept, enum bxc_status status,
                                  const struct bxc_error *error)
{
    static const enum bxc_result results[] = {
        [BXC_OK] = BXC_RESULT_OK,
        [BXC_BAD_INPUT] = BXC_RESULT_BAD_INPUT,
        [BXC_BAD_USAGE] = BXC_RESULT_BAD_USAGE,
        [BXC_DEVICE_FAILED] = BXC_RESULT_DEVICE_FAILED,
        [BXC_SYSTEM_FAILED] = BXC_RESULT_SYSTEM_FAILED,
    };

    bxc_buffer_clear(kept);
    if (status != BXC_OK)
        bxc_put_printable(kept, bxc_bytes_of(error->message));
    return results[status];
}

const char *bxc_public_text(const struct bxc_buffer *kept)
{
    return kept == nullptr || kept->failed ? _("out of memory") : bxc_buffer_text(kept);
}
