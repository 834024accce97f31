/* The installed fonts, by family name. Fontconfig lists them, but the choice is made here, since
 * its own matching always answers with something. */
#ifndef BXC_FONTGEN_FAMILY_H
#define BXC_FONTGEN_FAMILY_H

#include <fontconfig/fontconfig.h>

#include "base/error.h"

/* The same character has different forms in these, and a large family has a face for each. */
enum bxc_language { BXC_ANY_LANGUAGE, BXC_CHINESE, BXC_JAPANESE, BXC_KOREAN };

/* Which of a family's faces is best. */
struct bxc_face_wish {
    bool bold, italic;
    int height_px; /* a family of bitmap fonts has a file for each size */
    int weight;    /* one of bxc_weight_words, or 0 to go by `bold` */
    enum bxc_language language;
};

int bxc_wished_weight(struct bxc_face_wish wish);

/* Whether the family's name marks it as made for the language: "Noto Sans CJK SC". */
bool bxc_family_is_for(const char *family, enum bxc_language language);

/* Whether the name is the family, the style or both, whatever the letter case and the spaces. A
 * face may lack either, which is then null. */
bool bxc_name_is_of_face(const char *name, const char *family, const char *style);

/* The path lasts as long as the configuration. */
struct bxc_installed_face {
    const char *path;
    int index;
    bool by_style; /* the name gave the style too */
};

/* Finds "DejaVu Sans" or "DejaVu Sans Bold", whatever the letter case and the spaces. The error
 * suggests a family that is installed. */
enum bxc_status bxc_family_find(FcConfig *config, const char *name, struct bxc_face_wish wish,
                                struct bxc_installed_face *found, struct bxc_error *error);

/* An installed family that has the character, or null. It lasts as long as the configuration. */
const char *bxc_family_with(FcConfig *config, uint32_t character);

#endif
