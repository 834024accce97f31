#include "cli/make_rule.h"

#include <ctype.h>
#include <string.h>

/* How a character is spelt on each side of the colon, where a backslash alone will not do. Make
 * looks for ';' and '=' before it expands a line, so a function hides them until after that. */
static const struct {
    char character;
    const char *in_target, *in_prerequisite;
} spellings[] = {
    {'$', "$$", "$$"},
    {'%', "\\%", "%"},
    {'|', "|", "\\|"},
    {';', "$(strip \\;)", "$(strip \\;)"},
    {'=', "$(strip =)", "$(strip =)"},
};

static void put_character(struct bxc_buffer *out, char character, bool is_target)
{
    for (size_t i = 0; i < BXC_COUNT(spellings); i++) {
        if (spellings[i].character == character) {
            bxc_put_text(out, is_target ? spellings[i].in_target : spellings[i].in_prerequisite);
            return;
        }
    }
    if (strchr(" #:*?[", character) != nullptr)
        bxc_put_u8(out, '\\');
    bxc_put_u8(out, (uint8_t)character);
}

/* Make takes NAME(MEMBER) for part of an archive and ~ for a home, with no way to say otherwise.
 * What it makes of a backslash before punctuation depends on its version. */
static bool can_be_spelt(const char *path)
{
    size_t length = strlen(path);

    for (const char *at = strchr(path, '\\'); at != nullptr; at = strchr(at + 1, '\\')) {
        if (!isalnum((unsigned char)at[1]))
            return false;
    }
    return length > 0 && strpbrk(path, "\t\n\r") == nullptr && path[0] != '~' &&
           strchr(") ", path[length - 1]) == nullptr;
}

static enum bxc_status put_path(struct bxc_buffer *out, const char *before, const char *path,
                                bool is_target, struct bxc_error *error)
{
    if (!can_be_spelt(path))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "--deps: make has no way to name the file '%.200s'; rename it", path);
    bxc_put_text(out, before);
    for (; *path != '\0'; path++)
        put_character(out, *path, is_target);
    if (is_target && path[-1] == '&')
        bxc_put_u8(out, ' '); /* "&:" would make a group of targets */
    return BXC_OK;
}

enum bxc_status cli_put_make_rule(struct bxc_buffer *out, const struct bxc_output *outputs,
                                  size_t output_count, const char *const *inputs,
                                  size_t input_count, struct bxc_error *error)
{
    for (size_t i = 0; i < output_count; i++)
        BXC_TRY(put_path(out, i > 0 ? " " : "", outputs[i].path, true, error));
    bxc_put_u8(out, ':');
    for (size_t i = 0; i < input_count; i++)
        BXC_TRY(put_path(out, i > 0 ? " \\\n  " : " ", inputs[i], false, error));
    bxc_put_u8(out, '\n');
    for (size_t i = 1; i < input_count; i++) {
        BXC_TRY(put_path(out, "", inputs[i], true, error));
        bxc_put_text(out, ":\n");
    }
    return BXC_OK;
}
