#include "fontgen/cache.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/disk.h"
#include "base/map.h"
#include "base/parse.h"
#include "base/path.h"

#if defined(__SANITIZE_ADDRESS__)
#define CHECKS_LEAKS
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define CHECKS_LEAKS
#endif
#endif
#ifdef CHECKS_LEAKS
#include <sanitizer/lsan_interface.h>
#endif

enum {
    NO_INDEX = -1,
    SMALL_PX = 18, /* up to here, hanzi drawn by hand are far clearer than any outline */
    MOST_SIBLINGS = 4,
};

struct bxc_font_cache {
    struct bxc_arena arena;
    FT_Library library;   /* owns the FreeType faces */
    FcConfig *config;     /* takes milliseconds to load, so only for a family name */
    struct bxc_map faces; /* by "index:path" */
};

void bxc_fontgen_clear(struct bxc_fontgen *fontgen)
{
    struct bxc_font_cache *cache = fontgen->cache;

    if (cache == NULL)
        return;
    FT_Done_FreeType(cache->library);
    if (cache->config != NULL)
        FcConfigDestroy(cache->config);
    bxc_map_clear(&cache->faces);
    bxc_arena_clear(&cache->arena);
    free(cache);
    fontgen->cache = NULL;
}

static struct bxc_font_cache *cache_of(struct bxc_fontgen *fontgen)
{
    if (fontgen->cache == NULL)
        fontgen->cache = calloc(1, sizeof *fontgen->cache);
    return fontgen->cache;
}

void *bxc_fontgen_alloc(struct bxc_fontgen *fontgen, size_t count, size_t item_size)
{
    struct bxc_font_cache *cache = cache_of(fontgen);

    return cache != NULL ? bxc_arena_alloc(&cache->arena, count, item_size) : NULL;
}

/* Fontconfig links its patterns by offsets, which LeakSanitizer cannot follow, so it would call an
 * open configuration a leak. A cache that is really lost still shows, by its own block. */
static FcConfig *load_config(void)
{
#ifdef CHECKS_LEAKS
    __lsan_disable();
#endif
    FcConfig *config = FcInitLoadConfigAndFonts();
#ifdef CHECKS_LEAKS
    __lsan_enable();
#endif
    return config;
}

enum bxc_status bxc_fontgen_installed(struct bxc_fontgen *fontgen, FcConfig **config,
                                      struct bxc_error *error)
{
    struct bxc_font_cache *cache = cache_of(fontgen);

    if (cache == NULL)
        return BXC_NO_MEMORY(error);
    if (cache->config == NULL)
        cache->config = load_config();
    if (cache->config == NULL)
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "Fontconfig cannot list the installed fonts");
    *config = cache->config;
    return BXC_OK;
}

enum bxc_status bxc_font_sources_check(const struct bxc_font_sources *sources,
                                       struct bxc_error *error)
{
    if (sources->count == 0 || sources->count > BXC_FONT_MAX_SOURCES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "a font takes from 1 to %d sources, not %zu",
                        BXC_FONT_MAX_SOURCES, sources->count);
    return BXC_OK;
}

static enum bxc_status open_once(struct bxc_font_cache *cache, struct bxc_arena *scratch,
                                 struct bxc_installed_face file, const struct bxc_face **found,
                                 struct bxc_error *error)
{
    const char *key = bxc_arena_format(scratch, "%d:%s", file.index, file.path);

    if (key == NULL)
        return BXC_NO_MEMORY(error);
    *found = bxc_map_get(&cache->faces, bxc_bytes_of(key));
    if (*found != NULL)
        return BXC_OK;

    struct bxc_face *face = bxc_arena_alloc(&cache->arena, 1, sizeof *face);
    key = bxc_arena_text(&cache->arena, bxc_bytes_of(key));
    if (face == NULL || key == NULL ||
        (cache->library == NULL && FT_Init_FreeType(&cache->library) != 0))
        return BXC_NO_MEMORY(error);
    const char *path = key + strcspn(key, ":") + 1;
    BXC_TRY(bxc_face_open(cache->library, path, file.index, &cache->arena, face, error));
    *found = face;
    return bxc_map_put(&cache->faces, bxc_bytes_of(key), face) ? BXC_OK : BXC_NO_MEMORY(error);
}

static bool is_same_with_strikes(FT_Face plain, FT_Face other)
{
    return other->num_fixed_sizes > 0 && other->num_glyphs == plain->num_glyphs &&
           other->style_flags == plain->style_flags && plain->family_name != NULL &&
           other->family_name != NULL &&
           strncmp(other->family_name, plain->family_name, strlen(plain->family_name)) == 0;
}

/* A collection may keep a font's bitmaps in a second copy of it, as WenQuanYi Zen Hei does in
 * "Zen Hei Sharp". */
static const struct bxc_face *with_strikes(struct bxc_font_cache *cache, struct bxc_arena *scratch,
                                           const struct bxc_face *face)
{
    FT_Face plain = face->ft;

    if (plain == NULL || plain->num_fixed_sizes > 0 || plain->num_faces > MOST_SIBLINGS)
        return face;
    for (int index = (int)face->index + 1; index < plain->num_faces; index++) {
        struct bxc_installed_face file = {face->path, index};
        const struct bxc_face *other;
        struct bxc_error unusable;

        if (open_once(cache, scratch, file, &other, &unusable) == BXC_OK &&
            is_same_with_strikes(plain, other->ft))
            return other;
    }
    return face;
}

/* Cuts "#2" off the end of a path, unless it is part of the file's name. */
static int take_face_index(char *path)
{
    char *mark = strrchr(path, '#');
    struct bxc_error not_a_number;
    int64_t index;

    if (mark == NULL || access(path, F_OK) == 0 ||
        bxc_parse_number(mark + 1, 0, UINT16_MAX, &index, &not_a_number) != BXC_OK)
        return NO_INDEX;
    *mark = '\0';
    return (int)index;
}

static bool names_a_file(const char *name, const char *path)
{
    static const char *const extensions[] = {".ttf", ".ttc", ".otf", ".otc",  ".otb",   ".bdf",
                                             ".pcf", ".gz",  ".dzk", ".woff", ".woff2", ".fon"};

    for (size_t i = 0; i < BXC_COUNT(extensions); i++) {
        if (bxc_path_has_extension(path, extensions[i]))
            return true;
    }
    return strpbrk(name, "/\\") != NULL || (access(path, F_OK) == 0 && !bxc_disk_is_folder(path));
}

static enum bxc_status find_face(struct bxc_fontgen *fontgen, struct bxc_arena *scratch,
                                 const char *name, const char *named_in, struct bxc_face_wish wish,
                                 const struct bxc_face **face, struct bxc_error *error)
{
    char *path = named_in != NULL ? bxc_path_resolve(scratch, named_in, name)
                                  : bxc_arena_text(scratch, bxc_bytes_of(name));
    FcConfig *config;

    if (path == NULL || cache_of(fontgen) == NULL)
        return BXC_NO_MEMORY(error);
    if (name[0] == '\0')
        return BXC_FAIL(error, BXC_BAD_INPUT, "the name of a font file or family is empty");

    int index = take_face_index(path);
    struct bxc_installed_face file = {path, BXC_MAX(index, 0)};
    if (!names_a_file(name, path)) {
        BXC_TRY(bxc_fontgen_installed(fontgen, &config, error));
        BXC_TRY(bxc_family_find(config, name, wish, &file, error));
    }
    BXC_TRY(open_once(fontgen->cache, scratch, file, face, error));
    if (index == NO_INDEX && wish.height_px <= SMALL_PX)
        *face = with_strikes(fontgen->cache, scratch, *face);
    return BXC_OK;
}

enum bxc_status bxc_fontgen_face(struct bxc_fontgen *fontgen,
                                 const struct bxc_font_sources *sources, size_t index,
                                 struct bxc_face_wish wish, const struct bxc_face **face,
                                 struct bxc_error *error)
{
    struct bxc_arena scratch = {0};
    enum bxc_status status =
        find_face(fontgen, &scratch, sources->names[index], sources->named_in, wish, face, error);

    bxc_arena_clear(&scratch);
    return status;
}
