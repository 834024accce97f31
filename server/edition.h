/* An edition: the source and the fleet as they were at one reading, compiled for every sign, with
 * the feed of its live areas.
 *
 * A reload makes a new one beside the one in force. The old one lasts until the last upload or
 * request that uses its bytes has ended, so editions are counted rather than owned. */
#ifndef BXC_SERVER_EDITION_H
#define BXC_SERVER_EDITION_H

#include "fleet/live.h"
#include "server/server.h"

struct bxc_keeper;

struct bxc_edition_sign {
    struct bxc_live_sign live; /* first, so that the show's `tell` can find the rest */
    struct bxc_keeper *keeper; /* null until it has one */
};

struct bxc_edition {
    struct bxc_error error; /* why it cannot be used */
    const char **warnings;  /* those that are not diagnostics */
    size_t warning_count;

    struct bxc_deployment deployment;
    struct bxc_live_show show;
    struct bxc_edition_sign *signs; /* one for each of the fleet's members */
    size_t sign_count;              /* 0 after an error */
    struct bxc_twins twins;

    struct bxc_map files; /* the one copy of each file, by its bytes */
    size_t hold_count;
};

/* Reads and compiles; the options' `content` is borrowed. It touches nothing else, so any thread
 * may call it. The caller holds the result, which is null only when memory runs out. */
struct bxc_edition *bxc_edition_read(const struct bxc_server_options *options);

/* Each hold is ended by a release, which accepts null. */
struct bxc_edition *bxc_edition_hold(struct bxc_edition *edition);
void bxc_edition_release(struct bxc_edition *edition);

/* Never null. */
const struct bxc_diagnostics *bxc_edition_diagnostics(const struct bxc_edition *edition);

/* Moves files from older editions into this one, which spares them having to last. Set `edition`
 * and zero the rest, and clear it before any older edition is released. */
struct bxc_adoption {
    struct bxc_edition *edition;
    struct bxc_map known; /* by address, so that a font on every sign is compared only once */
    struct bxc_arena arena;
};

/* The edition's copy of the bytes, which is at the address of its own file if it has an equal one.
 * No bytes when memory runs out. */
struct bxc_bytes bxc_adopt(struct bxc_adoption *adoption, struct bxc_bytes bytes);
void bxc_adoption_clear(struct bxc_adoption *adoption);

/* Calls `visit` for each value that the feed has heard and some sign still shows: first those for
 * every sign, with a null `sign`, and then those for one. Setting them in that order restores them.
 */
void bxc_edition_visit_values(const struct bxc_edition *edition,
                              void (*visit)(void *context, const char *sign, const char *name,
                                            const struct bxc_feed_value *value),
                              void *context);

/* Sets such a value, which is missing if `text.data` is null. One for a sign or a variable that the
 * edition lacks is passed over. */
void bxc_edition_restore_value(struct bxc_edition *edition, const char *sign, const char *name,
                               struct bxc_bytes text, int64_t heard_ms);

/* Restores all the values of an older edition. */
void bxc_edition_inherit_values(struct bxc_edition *edition, const struct bxc_edition *older);

#endif
