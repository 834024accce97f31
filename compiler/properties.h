/* The properties of the blocks that become card structures: their spelling, values and storage.
 * The compiler reads a source by these rows, and the decompiler writes one.
 *
 * A property that a source leaves out keeps the value of bxc_area_default(), bxc_program_default()
 * or bxc_config_default(), except that:
 * - an area's `size` is the rest of the sign, and a config's `size` and `colors` are the sign's;
 * - `direction` makes extension_size at least 1, and `letter-spacing` makes it 2;
 * - `expire` with no `run` means `run until-expired`, and a live area's `id` is the next free one.
 *
 * In the string of `text` or `speak`, \" is a quote and \$ a dollar sign, for a literal "${". */
#ifndef BXC_COMPILER_PROPERTIES_H
#define BXC_COMPILER_PROPERTIES_H

#include "base/words.h"

/* The first four are an integer of `size` bytes at the property's offset. */
enum bxc_property_type {
    BXC_PROPERTY_NUMBER,   /* from min to max; signed if min is negative */
    BXC_PROPERTY_WORD,     /* one of `words`; with no value and no example, "on" */
    BXC_PROPERTY_DURATION, /* from min to max, in units of unit_ms */
    BXC_PROPERTY_BYTES,    /* 512K, from min to max */
    BXC_PROPERTY_SIZE,     /* struct bxc_size, each side up to max */
    BXC_PROPERTY_POINT,    /* X,Y: two integers of `size` bytes each, from min to max */
    BXC_PROPERTY_LABEL,    /* up to max printable ASCII characters and a NUL */
    BXC_PROPERTY_MODEL,    /* const struct bxc_model * */
    BXC_PROPERTY_DATES,    /* this and the next three fill a bxc_stated_program's schedule */
    BXC_PROPERTY_DAYS,
    BXC_PROPERTY_HOURS,
    BXC_PROPERTY_CARD_HOURS,
    BXC_PROPERTY_OWN, /* no plain field: the block's own code reads it */
};

struct bxc_property {
    const char *name;    /* null ends a table */
    const char *example; /* a value, for messages; null if it needs none */
    enum bxc_property_type type;
    size_t offset, size;
    int32_t min, max;
    uint32_t unit_ms;
    const struct bxc_word *words; /* with BXC_PROPERTY_OWN, those that an editor offers */
    bool repeats, is_block, may_have_block;
};

/* A row's offset and size. */
#define BXC_FIELD(type, member) \
    .offset = offsetof(type, member), .size = sizeof(((type *)0)->member)

/* Of a struct bxc_stated_program. All but `exclusive` can also be put from a struct bxc_program. */
extern const struct bxc_property bxc_program_properties[];

/* Of a struct bxc_area: those of every area, and those that a live block has as well. Their own
 * properties are text, font, color, speak, typeface, `units pixels|bytes` (how X and width go out,
 * when the sign's model should not decide), allow and overflow. */
extern const struct bxc_property bxc_area_properties[];
extern const struct bxc_property bxc_live_properties[];

/* Of a struct bxc_config. */
extern const struct bxc_property bxc_config_properties[];

/* The other blocks' tables are beside the code that reads them, and so are their objects. */
extern const struct bxc_property bxc_source_properties[], bxc_panel_properties[];
extern const struct bxc_property bxc_font_properties[], bxc_style_properties[];
extern const struct bxc_property bxc_library_properties[], bxc_image_properties[];

/* Of `units`: whether it is pixels. */
extern const struct bxc_word bxc_unit_words[];

/* Stores a value, written as in a source, in the object. Not for BXC_PROPERTY_OWN. */
enum bxc_status bxc_property_parse(const struct bxc_property *property, const char *text,
                                   void *object, struct bxc_error *error);

/* Appends the object's value as a source would have it: "scroll-left", "1.5s", "mon-fri". Appends
 * nothing for BXC_PROPERTY_OWN, and for dates, days and hours that set no limit. A value out of
 * range is written as it is, and bxc_property_parse() refuses it. */
void bxc_put_property(struct bxc_buffer *out, const struct bxc_property *property,
                      const void *object);

#endif
