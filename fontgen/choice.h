/* From the name of a source to the face that serves best: which file of a family, which face of a
 * collection, and which weight of a variable font. */
#ifndef BXC_FONTGEN_CHOICE_H
#define BXC_FONTGEN_CHOICE_H

#include "fontgen/cache.h"

/* The face lasts until bxc_fontgen_clear(). A source that names its own face or style gets that
 * whatever the wish. Any other is an error if the wish has a weight that it lacks. */
enum bxc_status bxc_fontgen_face(struct bxc_fontgen *fontgen,
                                 const struct bxc_font_sources *sources, size_t index,
                                 struct bxc_face_wish wish, const struct bxc_face **face,
                                 struct bxc_error *error);

#endif
