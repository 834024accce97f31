/* One compilation of a source, and what the code for each kind of block shares.
 *
 * A stage reports a mistake and goes on as best it can. When memory runs out it just returns, since
 * the arenas and buffers remember and bxc_compile() looks at them once. */
#ifndef BXC_COMPILER_PASS_H
#define BXC_COMPILER_PASS_H

#include "compiler/letters.h"
#include "compiler/properties.h"

enum {
    BXC_ARGUMENT_MAX_BYTES = 4096,             /* with its values, unless it is an area's text */
    BXC_PASS_MAX_CHARACTERS = 2 * 1024 * 1024, /* in all areas */
    BXC_PASS_MAX_OVERLAYS = 4 * 1024 * 1024,   /* statements times those of the `when`s over them */
    BXC_PASS_MAX_PIXELS = 64 * 1024 * 1024,    /* in all pictures, and all text in a typeface */
};

/* The files that a block's areas draw with. The lists live in the source. */
struct bxc_uses {
    const struct bxc_name *names;
    size_t name_count;
    const struct bxc_drawn *const *drawn; /* may repeat */
    size_t drawn_count;
};

/* Where a character of a font that is being drawn was first used. */
struct bxc_glyph_use {
    const struct bxc_declared_font *font;
    uint16_t code;
    struct bxc_place place;
};

struct bxc_pass {
    struct bxc_source *source;
    const struct bxc_compile_options *options;
    struct bxc_diagnostics *diagnostics;
    size_t earlier_failures;
    const struct bxc_node *root; /* the source's, with its conditions settled */
    const struct bxc_setup *setup;
    const struct bxc_live_blocks *live;

    struct bxc_arena scratch;
    struct bxc_map claims; /* names, to the statements that have them */
    struct bxc_buffer letters;
    struct bxc_buffer used_names, used_drawn; /* of the current block: arrays, for bxc_uses */
    struct bxc_map glyphs_seen;
    struct bxc_buffer glyph_uses; /* an array of struct bxc_glyph_use */
    struct bxc_pending *pending;
    size_t character_count, overlay_count, variant_count, pixel_count;
    bool over_limit;
};

/* Keeps what the pass worked out for later ones, if it succeeded, and frees the rest. */
void bxc_pass_finish(struct bxc_pass *pass);

bool bxc_pass_failed(const struct bxc_pass *pass);

/* Whether to give up: there is no memory, or no point in finding more errors. */
bool bxc_pass_stopped(const struct bxc_pass *pass);

/* Counts pixels against the limit. False, after an error, once they pass it. */
bool bxc_pass_spend_pixels(struct bxc_pass *pass, size_t count, struct bxc_place place);

/* The same for letters in a typeface of that height. */
bool bxc_pass_spend_letters(struct bxc_pass *pass, size_t count, uint16_t height_px,
                            struct bxc_place place);

/* ---- Arguments. Strings live in the scratch arena, and are null after an error. */

/* An argument with its values put in. Not for card text. */
const char *bxc_pass_expand(struct bxc_pass *pass, const struct bxc_argument *argument);

/* All of a statement's arguments, joined by spaces. */
const char *bxc_pass_value(struct bxc_pass *pass, const struct bxc_node *node);

/* The value of the block's statement with that keyword, as one of `words`. False if the statement
 * is not there or is wrong. */
bool bxc_pass_word(struct bxc_pass *pass, const struct bxc_node *block, const char *keyword,
                   const struct bxc_word *words, int *value);

/* A file's name of that kind; `expected` is for the error: "a font's name, such as E000". */
bool bxc_pass_name(struct bxc_pass *pass, const struct bxc_argument *argument,
                   enum bxc_file_kind kind, const char *expected, struct bxc_name *name);

/* The same, for the one argument that a statement must have. */
bool bxc_pass_sole_name(struct bxc_pass *pass, const struct bxc_node *node, enum bxc_file_kind kind,
                        const char *expected, struct bxc_name *name);

/* Takes a name, described for the error ("font E000"), for a statement. False if another has it. */
bool bxc_pass_claim(struct bxc_pass *pass, const char *description, const struct bxc_node *node);

/* ---- Blocks */

/* Checks a block's statements against one or two tables (`more` may be null), and stores those that
 * have a field in `object`. False after any error. */
bool bxc_pass_read_block(struct bxc_pass *pass, const struct bxc_node *block,
                         const struct bxc_property *table, const struct bxc_property *more,
                         void *object);

/* Stores one statement's value in `object`. False after an error. */
bool bxc_pass_store(struct bxc_pass *pass, const struct bxc_property *property,
                    const struct bxc_node *node, void *object);

/* Silences the warnings that the block's `allow` statements name, until the value that it returns
 * is restored. */
struct bxc_allowance {
    bool silenced[BXC_WARNING_COUNT];
};
struct bxc_allowance bxc_pass_allow(struct bxc_pass *pass, const struct bxc_node *block);
void bxc_pass_restore(struct bxc_pass *pass, struct bxc_allowance earlier);

/* ---- Work that a fleet's rows share */

/* Appends a value's bytes to a key or an array. Not for a struct with padding in a key. */
#define BXC_PUT_VALUE(buffer, value) \
    bxc_put_bytes((buffer), (struct bxc_bytes){(const uint8_t *)&(value), sizeof(value)})

/* Appends what tells a statement from any other: itself, and the values of the variables in it and
 * below it. Those in `text` and `speak` are left out if `without_text`. */
void bxc_pass_put_values(const struct bxc_pass *pass, struct bxc_buffer *key,
                         const struct bxc_node *node, bool without_text);

/* Like bxc_source_remember(), for work whose checks end only when the pass does. */
void bxc_pass_remember(struct bxc_pass *pass, const struct bxc_buffer *key, const void *result);

/* Notes that the current block uses a file, or a picture of the typefaces' library. */
void bxc_pass_use(struct bxc_pass *pass, struct bxc_name name);
void bxc_pass_use_drawn(struct bxc_pass *pass, const struct bxc_drawn *drawn);

/* Gives what the current block has used, and starts afresh for the next. */
struct bxc_uses bxc_pass_take_uses(struct bxc_pass *pass);

#endif
