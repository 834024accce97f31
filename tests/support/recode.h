/* Text as Notepad and Excel save it. */
#ifndef BXC_TESTS_RECODE_H
#define BXC_TESTS_RECODE_H

#include "tests/support/support.h"

struct saved_form {
    const char *encoding;
    bool marked; /* with a byte-order mark */
    const char *line_end;
};

/* Every encoding with every line end. Ends with a null encoding. */
extern const struct saved_form saved_forms[];

struct bxc_bytes saved_as(const char *utf8, const struct saved_form *form);

#endif
