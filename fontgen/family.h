/* The installed fonts, by family name. Fontconfig lists them, but the choice is made here, since
 * its own matching always answers with something. */
#ifndef BXC_FONTGEN_FAMILY_H
#define BXC_FONTGEN_FAMILY_H

#include <fontconfig/fontconfig.h>

#include "base/error.h"

/* Which of a family's faces is best. */
struct bxc_face_wish {
    bool bold, italic;
    int height_px; /* a family of bitmap fonts has a file for each size */
};

/* The path lasts as long as the configuration. */
struct bxc_installed_face {
    const char *path;
    int index;
};

/* Finds "DejaVu Sans" or "DejaVu Sans Bold", whatever the letter case and the spaces. The error
 * suggests a family that is installed. */
enum bxc_status bxc_family_find(FcConfig *config, const char *name, struct bxc_face_wish wish,
                                struct bxc_installed_face *found, struct bxc_error *error);

/* An installed family that has the character, or NULL. It lasts as long as the configuration. */
const char *bxc_family_with(FcConfig *config, uint32_t character);

#endif
