/* A ZIP archive of XML parts, as a workbook is, read from memory and within limits. */
#ifndef BXC_FLEET_SHEET_PACKAGE_H
#define BXC_FLEET_SHEET_PACKAGE_H

#include "base/error.h"
#include "fleet/sheet/zip.h"

enum {
    BXC_PACKAGE_MAX_UNPACKED_BYTES = 64 * 1024 * 1024, /* of all the parts that are read */
    BXC_PACKAGE_MAX_DEPTH = 32,                        /* of elements */
};

struct bxc_package {
    struct bxc_zip zip;
    uint64_t unpacked_bytes;
};

/* An element, as it opens and again as it closes. Names come without their prefixes. */
struct bxc_element {
    const char *name;
    const char *parent;      /* "" for the root */
    const char **attributes; /* none as it closes */
    struct bxc_bytes text;   /* as it closes: what stands after the last tag */
    bool closes;
};

bool bxc_element_is(const struct bxc_element *element, const char *parent, const char *name);

/* An attribute's value, or ""; and whether that is "1" or "true". */
const char *bxc_element_attribute(const struct bxc_element *element, const char *name);
bool bxc_element_flag(const struct bxc_element *element, const char *name);

/* The bytes are borrowed. */
enum bxc_status bxc_package_open(struct bxc_package *package, struct bxc_bytes bytes,
                                 struct bxc_error *error);

bool bxc_package_has(struct bxc_package *package, const char *part);

/* Shows `visit` each element of a part, until it fails. */
enum bxc_status bxc_package_read(struct bxc_package *package, const char *part,
                                 enum bxc_status (*visit)(void *context,
                                                          const struct bxc_element *element,
                                                          struct bxc_error *error),
                                 void *context, struct bxc_error *error);

#endif
