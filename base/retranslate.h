/* Translating a message that has already been made in English.
 *
 * A server's errors and notices go to programs, which are promised English, and to people, who may
 * read another language, and each may be kept for days. So they are made once, in English, and are
 * translated here on their way to a person: by finding the catalogue's format that made them, and
 * putting what stood for its directives into that format's translation. */
#ifndef BXC_BASE_RETRANSLATE_H
#define BXC_BASE_RETRANSLATE_H

#include "base/arena.h"
#include "base/locale.h"

/* Messages inside the message, such as the cause after a place, are translated too. What is in
 * quotes, single words, and whatever no format fits stay as they are. The result is the text itself
 * or is in the arena, and ends in a NUL if the text does. */
struct bxc_bytes bxc_retranslate(struct bxc_arena *arena, struct bxc_bytes english,
                                 enum bxc_locale language);

#endif
