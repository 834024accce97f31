#include "fontgen/family.h"

#include <stdlib.h>
#include <string.h>

#include "base/system.h"
#include "base/words.h"
#include "fontgen/fontgen.h"

static const char *text_of(const FcPattern *font, const char *property, int position)
{
    FcChar8 *text;

    if (FcPatternGetString(font, property, position, &text) != FcResultMatch)
        return nullptr;
    return (const char *)text;
}

static int number_of(const FcPattern *font, const char *property, int otherwise)
{
    int number;

    return FcPatternGetInteger(font, property, 0, &number) == FcResultMatch ? number : otherwise;
}

static bool is_set(const FcPattern *font, const char *property)
{
    FcBool set;

    return FcPatternGetBool(font, property, 0, &set) == FcResultMatch && set;
}

/* The font at that place in the list, or null past its end. */
static const FcPattern *installed(FcConfig *config, int position)
{
    const FcFontSet *fonts = FcConfigGetFonts(config, FcSetSystem);

    return fonts != nullptr && position < fonts->nfont ? fonts->fonts[position] : nullptr;
}

/* A variable font is also listed as each of its named styles, and those are the ones to use. */
static bool usable(const FcPattern *font)
{
    return text_of(font, FC_FILE, 0) != nullptr && text_of(font, FC_FAMILY, 0) != nullptr &&
           !is_set(font, FC_VARIABLE);
}

/* What follows `start` in the name, or null if it begins otherwise. */
static const char *after(const char *name, const char *start)
{
    for (;; name++, start++) {
        name += strspn(name, " -");
        start += strspn(start, " -");
        if (*start == '\0')
            return name;
        if (FcToLower((FcChar8)*name) != FcToLower((FcChar8)*start))
            return nullptr;
    }
}

static bool is_spelling_of(const char *name, const char *whole)
{
    const char *rest = name != nullptr && whole != nullptr ? after(name, whole) : nullptr;

    return rest != nullptr && *rest == '\0';
}

bool bxc_name_is_of_face(const char *name, const char *family, const char *style)
{
    return is_spelling_of(name, style) || is_spelling_of(name, family) ||
           (family != nullptr && is_spelling_of(after(name, family), style));
}

bool bxc_family_is_for(const char *family, enum bxc_language language)
{
    static const struct bxc_word marks[] = {
        {"SC", BXC_CHINESE}, {"CN", BXC_CHINESE}, {"GB", BXC_CHINESE}, {"JP", BXC_JAPANESE},
        {"J", BXC_JAPANESE}, {"KR", BXC_KOREAN},  {"K", BXC_KOREAN},   {}};

    for (const char *at = family; at != nullptr && (at = strchr(at, ' ')) != nullptr;) {
        size_t length = strcspn(++at, " ");

        for (const struct bxc_word *mark = marks; mark->name != nullptr; mark++) {
            if (strlen(mark->name) == length && strncmp(at, mark->name, length) == 0)
                return mark->value == (int)language;
        }
    }
    return false;
}

int bxc_wished_weight(struct bxc_face_wish wish)
{
    if (wish.weight != 0)
        return wish.weight;
    return wish.bold ? BXC_WEIGHT_BOLD : BXC_WEIGHT_REGULAR;
}

static bool has_style(const FcPattern *font, const char *name)
{
    const char *style;

    for (int i = 0; (style = text_of(font, FC_STYLE, i)) != nullptr; i++) {
        if (is_spelling_of(name, style))
            return true;
    }
    return false;
}

enum match { NO_MATCH, FAMILY_AND_STYLE, FAMILY };

static enum match match_name(const FcPattern *font, const char *name)
{
    enum match match = NO_MATCH;
    const char *family;

    for (int i = 0; (family = text_of(font, FC_FAMILY, i)) != nullptr; i++) {
        const char *rest = after(name, family);

        if (rest != nullptr && *rest == '\0')
            return FAMILY;
        if (rest != nullptr && has_style(font, rest))
            match = FAMILY_AND_STYLE;
    }
    return match;
}

/* Lower is better. Size matters most, then slant, width and weight. */
static long distance(const FcPattern *font, struct bxc_face_wish wish)
{
    enum { STEP = 256 }; /* more than the range of widths or of weights */
    int weight = FcWeightFromOpenType(bxc_wished_weight(wish));
    bool slanted = number_of(font, FC_SLANT, FC_SLANT_ROMAN) != FC_SLANT_ROMAN;
    int spare_px = wish.height_px - number_of(font, FC_PIXEL_SIZE, wish.height_px);
    long total = spare_px >= 0 ? spare_px : wish.height_px - spare_px;

    total = BXC_MIN(total, STEP * STEP / 8) * 2 + (slanted != wish.italic);
    total = total * STEP + abs(number_of(font, FC_WIDTH, FC_WIDTH_NORMAL) - FC_WIDTH_NORMAL);
    return total * STEP + abs(number_of(font, FC_WEIGHT, FC_WEIGHT_REGULAR) - weight);
}

/* Ties go by path, since the order of the list differs between machines. */
static bool is_nearer(const FcPattern *font, const FcPattern *rival, struct bxc_face_wish wish)
{
    long gain = distance(rival, wish) - distance(font, wish);

    if (gain == 0)
        gain = strcmp(text_of(rival, FC_FILE, 0), text_of(font, FC_FILE, 0));
    if (gain == 0)
        gain = number_of(rival, FC_INDEX, 0) - number_of(font, FC_INDEX, 0);
    return gain > 0;
}

static enum bxc_status unknown(FcConfig *config, const char *name, struct bxc_error *error)
{
    struct bxc_suggestion suggestion = {.typed = name};
    const char *longer = nullptr;
    const FcPattern *font;

    for (int i = 0; (font = installed(config, i)) != nullptr; i++) {
        const char *family;

        for (int j = 0; (family = text_of(font, FC_FAMILY, j)) != nullptr; j++) {
            bxc_suggestion_offer(&suggestion, family);
            if (after(family, name) != nullptr && (longer == nullptr || strcmp(family, longer) < 0))
                longer = family;
        }
    }
    if (suggestion.best == nullptr)
        suggestion.best = longer;
    bxc_error_set(error, BXC_BAD_INPUT, "no font family '%.100s' is installed%s", name,
                  suggestion.best == nullptr && !bxc_system_is_windows
                      ? _(" ('fc-list : family' lists those that are)")
                      : "");
    return bxc_error_suggest(error, &suggestion);
}

enum bxc_status bxc_family_find(FcConfig *config, const char *name, struct bxc_face_wish wish,
                                struct bxc_installed_face *found, struct bxc_error *error)
{
    const FcPattern *best = nullptr;
    const FcPattern *font;
    enum match best_match = NO_MATCH;

    for (int i = 0; (font = installed(config, i)) != nullptr; i++) {
        enum match match = match_name(font, name);

        if (match == NO_MATCH || match < best_match || !usable(font))
            continue;
        if (best == nullptr || match > best_match || is_nearer(font, best, wish)) {
            best = font;
            best_match = match;
        }
    }
    if (best == nullptr)
        return unknown(config, name, error);
    *found = (struct bxc_installed_face){text_of(best, FC_FILE, 0), number_of(best, FC_INDEX, 0),
                                         best_match == FAMILY_AND_STYLE};
    return BXC_OK;
}

/* Sans-serif letters survive best on a coarse grid; the shortest name is the plainest design.
 * Among the faces of a CJK family, the cards' own language comes first. */
static bool is_plainer(const char *family, const char *rival)
{
    int gain = (strstr(family, "Sans") != nullptr) - (strstr(rival, "Sans") != nullptr);

    if (gain == 0)
        gain = (int)strlen(rival) - (int)strlen(family);
    if (gain == 0)
        gain = bxc_family_is_for(family, BXC_CHINESE) - bxc_family_is_for(rival, BXC_CHINESE);
    return gain != 0 ? gain > 0 : strcmp(family, rival) < 0;
}

const char *bxc_family_with(FcConfig *config, uint32_t character)
{
    const char *best = nullptr;
    const FcPattern *font;

    for (int i = 0; (font = installed(config, i)) != nullptr; i++) {
        const char *family = text_of(font, FC_FAMILY, 0);
        FcCharSet *characters;

        if (usable(font) && is_set(font, FC_OUTLINE) && !is_set(font, FC_COLOR) &&
            FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) == FcResultMatch &&
            FcCharSetHasChar(characters, character) &&
            (best == nullptr || is_plainer(family, best)))
            best = family;
    }
    return best;
}
