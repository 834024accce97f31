/* A compiled live block, and turning it and some values into the area to send. */
#ifndef BXC_COMPILER_LIVE_H
#define BXC_COMPILER_LIVE_H

#include "base/calendar.h"
#include "base/variables.h"
#include "formats/area.h"
#include "formats/charset.h"
#include "formats/message_items.h"

enum { BXC_LIVE_MAX_VARIABLES = 64, BXC_LIVE_MAX_WARNINGS = 4 };

/* Owned by the source that it was compiled from. */
struct bxc_live {
    const char *name;
    struct bxc_area area; /* as it is when no `when` holds, but for its texts */

    /* Each way in which its `when`s can leave it, with stand-ins for the values in its text. */
    const struct bxc_area *variants;
    size_t variant_count;
    size_t when_count; /* of those that follow the feed; at most 64 */

    /* Those that a feed can give to its text, speech and conditions: once each, in lower case. */
    const char *const *variables;
    size_t variable_count;
    uint32_t stale_ms;                /* how long a feed's value lasts unheard; 0 for ever */
    bool counts_days;                 /* it uses a counter */
    struct bxc_name value_font;       /* for any double-byte characters in its values; or empty */
    bool shows_clock;                 /* its text has a clock field */
    const struct bxc_live_plan *plan; /* the rest of what rendering needs */
};

/* Where areas are rendered, one after another; one serves any number of areas and signs. Start from
 * {}. It stops growing at a size that does not depend on the values. */
struct bxc_live_render {
    /* The model that the card says it is, whose limit holds as well as the source's; or null. */
    const struct bxc_model *card;
    /* The fonts that the card says it has, borrowed; or none. Text is measured with their cells, in
     * place of those that the source gives to fonts of the same names. */
    const struct bxc_font_entry *card_fonts;
    size_t card_font_count;
    struct bxc_date today; /* for counters; with {} they have no value */
    const char *filler;    /* for a preview: shown for a value that the area would wait for */

    /* The outcome, which lasts until the next call. */
    bool absent;             /* there is no area: it has nothing to show, or else is waiting */
    const char *waiting_for; /* a variable with no value, or null */
    uint64_t filled;         /* a bit for each variable that got the filler */
    uint64_t holding;        /* a bit for each `when` */
    size_t cue;              /* the number, from 1, of the `when` whose speech it has; or 0 */
    struct bxc_bytes words;  /* that it speaks, if it does */
    struct bxc_area area;    /* if it is absent, blank and silent */
    char warnings[BXC_LIVE_MAX_WARNINGS][200]; /* each begins "live NAME: "; not yet printable */
    size_t warning_count;

    struct bxc_codec codec;
    struct bxc_buffer letters, value, text, speech, encoded;
};

void bxc_live_render_clear(struct bxc_live_render *render);

/* Fills in the outcome. Every variable is looked up now, so lay the feed's values over the fleet
 * row and -D. Fails only when memory runs out; a value is made fit to show, with a warning:
 *
 * - a character that the font lacks loses its accents, or becomes its lookalike or '?'; a backslash
 *   becomes ＼, and a control character a space or nothing;
 * - text is cut to its width and to the model's limit for an area, which holds for the whole area
 *   as bxc_put_area() writes it, and leaves room for the frame around it;
 * - a number that would lose digits or be split over lines first loses its padding, and then
 *   becomes the block's `overflow` mark, which is shortened to fit. So does one that a font of
 *   the card's makes too high to read. */
enum bxc_status bxc_live_render(const struct bxc_live *live, const struct bxc_variables *variables,
                                struct bxc_live_render *render, struct bxc_error *error);

#endif
