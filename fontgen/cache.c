#include "fontgen/cache.h"

#include <stdlib.h>
#include <string.h>

#include "base/map.h"
#include "base/path.h"
#include "base/quiet.h"
#include "base/system.h"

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

struct bxc_font_cache {
    struct bxc_arena arena;
    FT_Library library;   /* owns the FreeType faces */
    FcConfig *config;     /* takes milliseconds to load, so only for a family name */
    char complaint[200];  /* the first thing that Fontconfig said while it did */
    struct bxc_map faces; /* by "index,weight:path" */
};

void bxc_fontgen_close_faces(struct bxc_fontgen *fontgen)
{
    struct bxc_font_cache *cache = fontgen->cache;

    if (cache == nullptr)
        return;
    FT_Done_FreeType(cache->library);
    cache->library = nullptr;
    bxc_map_clear(&cache->faces);
    bxc_arena_clear(&cache->arena);
}

void bxc_fontgen_clear(struct bxc_fontgen *fontgen)
{
    struct bxc_font_cache *cache = fontgen->cache;

    bxc_fontgen_close_faces(fontgen);
    if (cache != nullptr && cache->config != nullptr)
        FcConfigDestroy(cache->config);
    free(cache);
    fontgen->cache = nullptr;
}

static struct bxc_font_cache *cache_of(struct bxc_fontgen *fontgen)
{
    if (fontgen->cache == nullptr)
        fontgen->cache = calloc(1, sizeof *fontgen->cache);
    return fontgen->cache;
}

void *bxc_fontgen_alloc(struct bxc_fontgen *fontgen, size_t count, size_t item_size)
{
    struct bxc_font_cache *cache = cache_of(fontgen);

    return cache != nullptr ? bxc_arena_alloc(&cache->arena, count, item_size) : nullptr;
}

/* Null if it fails. */
static FcConfig *config_of_system(void)
{
    struct bxc_arena arena = {};
    const char *xml = bxc_font_configuration(&arena);
    FcConfig *config = xml != nullptr ? FcConfigCreate() : FcInitLoadConfigAndFonts();

    if (xml != nullptr && config != nullptr &&
        !(FcConfigParseAndLoadFromMemory(config, (const FcChar8 *)xml, FcTrue) &&
          FcConfigBuildFonts(config))) {
        FcConfigDestroy(config);
        config = nullptr;
    }
    bxc_arena_clear(&arena);
    return config;
}

/* Fontconfig links its patterns by offsets, which LeakSanitizer cannot follow, so it would call an
 * open configuration a leak. A cache that is really lost still shows, by its own block. */
static void load_config(void *context)
{
    struct bxc_font_cache *cache = context;

#ifdef CHECKS_LEAKS
    __lsan_disable();
#endif
    cache->config = config_of_system();
#ifdef CHECKS_LEAKS
    __lsan_enable();
#endif
}

static enum bxc_status add_complaint(const struct bxc_font_cache *cache, struct bxc_error *error)
{
    if (cache->complaint[0] != '\0')
        bxc_error_set(error, error->status, "%s [%s]", error->message, cache->complaint);
    return error->status;
}

enum bxc_status bxc_fontgen_installed(struct bxc_fontgen *fontgen, FcConfig **config,
                                      struct bxc_error *error)
{
    struct bxc_font_cache *cache = cache_of(fontgen);

    if (cache == nullptr)
        return BXC_NO_MEMORY(error);

    /* Fontconfig prints about a bad configuration, a cache that it cannot write, a clock that is
     * behind and more, and has no switch for that. */
    int failure = cache->config != nullptr ? 0
                                           : bxc_run_quietly(load_config, cache, cache->complaint,
                                                             sizeof cache->complaint);
    if (failure != 0)
        return BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, failure, "cannot list the installed fonts");
    if (cache->config == nullptr) {
        bxc_error_set(error, BXC_SYSTEM_FAILED, "Fontconfig cannot list the installed fonts");
        return add_complaint(cache, error);
    }
    *config = cache->config;
    return BXC_OK;
}

enum bxc_status bxc_fontgen_family(struct bxc_fontgen *fontgen, const char *name,
                                   struct bxc_face_wish wish, struct bxc_installed_face *found,
                                   struct bxc_error *error)
{
    FcConfig *config = nullptr;

    BXC_TRY(bxc_fontgen_installed(fontgen, &config, error));
    if (bxc_family_find(config, name, wish, found, error) != BXC_OK)
        return add_complaint(fontgen->cache, error);
    return BXC_OK;
}

char *bxc_font_source_path(struct bxc_arena *arena, const struct bxc_font_sources *sources,
                           size_t index)
{
    const char *name = sources->names[index];

    return sources->named_in != nullptr ? bxc_path_resolve(arena, sources->named_in, name)
                                        : bxc_arena_text(arena, bxc_bytes_of(name));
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
                                 struct bxc_face_id id, const struct bxc_face **found,
                                 struct bxc_error *error)
{
    const char *key = bxc_arena_format(scratch, "%ld,%d:%s", id.index, id.weight, id.path);

    if (key == nullptr)
        return BXC_NO_MEMORY(error);
    *found = bxc_map_get(&cache->faces, bxc_bytes_of(key));
    if (*found != nullptr)
        return BXC_OK;

    struct bxc_face *face = bxc_arena_alloc(&cache->arena, 1, sizeof *face);
    key = bxc_arena_text(&cache->arena, bxc_bytes_of(key));
    if (face == nullptr || key == nullptr ||
        (cache->library == nullptr && FT_Init_FreeType(&cache->library) != 0))
        return BXC_NO_MEMORY(error);
    id.path = key + strcspn(key, ":") + 1;
    BXC_TRY(bxc_face_open(cache->library, id, &cache->arena, face, error));
    *found = face;
    return bxc_map_put(&cache->faces, bxc_bytes_of(key), face) ? BXC_OK : BXC_NO_MEMORY(error);
}

enum bxc_status bxc_fontgen_open(struct bxc_fontgen *fontgen, struct bxc_face_id id,
                                 const struct bxc_face **face, struct bxc_error *error)
{
    struct bxc_font_cache *cache = cache_of(fontgen);
    struct bxc_arena scratch = {};
    enum bxc_status status =
        cache != nullptr ? open_once(cache, &scratch, id, face, error) : BXC_NO_MEMORY(error);

    bxc_arena_clear(&scratch);
    return status;
}
