#include "compiler/confinement.h"

#include <string.h>

#include "base/inside.h"
#include "base/path.h"
#include "compiler/source.h"
#include "compiler/template.h"

/* Each of the source's files has a path that begins with its folder, just as that was given. */
static bool is_inside(const struct bxc_source *source, struct bxc_arena *scratch, const char *from,
                      const char *written)
{
    const char *folder = bxc_path_sibling(scratch, source->paths[0], "");
    char *path = bxc_path_resolve(scratch, from, written);

    if (folder == nullptr || path == nullptr || written[0] == '/' || written[0] == '\\' ||
        (written[0] != '\0' && written[1] == ':') || strncmp(path, folder, strlen(folder)) != 0)
        return false;
    path += strlen(folder);
    if (!bxc_path_stays_inside(folder, path))
        return false;

    /* "fonts.ttc#1" is a face of another file. */
    char *selector = strrchr(path, '#');
    if (selector == nullptr)
        return true;
    *selector = '\0';
    return bxc_path_stays_inside(folder, path);
}

bool bxc_source_keeps_to_folder(struct bxc_source *source, const char *written,
                                struct bxc_place place, struct bxc_diagnostics *diagnostics)
{
    struct bxc_arena scratch = {};
    bool allowed =
        source->reach != BXC_REACH_FOLDER || is_inside(source, &scratch, place.file->path, written);

    source->arena.failed |= scratch.failed;
    source->strayed |= !allowed;
    bxc_arena_clear(&scratch);
    return allowed || bxc_error_at(diagnostics, place,
                                   "the editor reads nothing outside the source's folder; copy the "
                                   "file there, and name it from there");
}

/* A variable with no default stands for a plain name. */
static void check_name(struct bxc_source *source, const struct bxc_argument *argument,
                       struct bxc_diagnostics *diagnostics)
{
    struct bxc_buffer name = {};
    struct bxc_segment segment;

    for (struct bxc_bytes rest = bxc_bytes_of(argument->text);
         bxc_template_next(&rest, false, &segment);) {
        struct bxc_bytes text = segment.text;

        if (segment.name[0] != '\0' && !bxc_segment_value(&segment, nullptr, &text))
            text = bxc_bytes_of("_");
        bxc_put_bytes(&name, text);
    }
    bxc_source_keeps_to_folder(source, bxc_buffer_text(&name), argument->place, diagnostics);
    bxc_source_release(source, &name);
}

/* The first of a statement's arguments that may name a file, or null. */
static const struct bxc_argument *first_name(const struct bxc_node *node)
{
    if (strcmp(node->keyword, "picture") == 0 && node->arguments != nullptr)
        return node->arguments->next;
    return strcmp(node->keyword, "from") == 0 || strcmp(node->keyword, "typeface") == 0
               ? node->arguments
               : nullptr;
}

static bool check_below(struct bxc_source *source, const struct bxc_node *block,
                        struct bxc_diagnostics *diagnostics)
{
    bool varies = false;

    for (const struct bxc_node *node = block->children; node != nullptr; node = node->next) {
        for (const struct bxc_argument *at = first_name(node); at != nullptr; at = at->next) {
            check_name(source, at, diagnostics);
            varies |= strstr(at->text, "${") != nullptr;
        }
        varies |= check_below(source, node, diagnostics);
    }
    return varies;
}

bool bxc_source_check_names(struct bxc_source *source, struct bxc_diagnostics *diagnostics)
{
    return check_below(source, &source->root, diagnostics);
}

bool bxc_source_has_strayed(const struct bxc_source *source)
{
    return source->strayed;
}
