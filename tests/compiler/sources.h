/* Compiling a source that a test holds as text. Files that it names are in the scratch folder. */
#ifndef BXC_TESTS_COMPILER_SOURCES_H
#define BXC_TESTS_COMPILER_SOURCES_H

#include "compiler/compile.h"
#include "formats/program.h"
#include "tests/support/support.h"

#define SIGN_6K "sign { model BX-6K3; size 128x32 }\n"

/* A source with one area that fills a 128x32 sign. */
#define IN_AREA(statements) SIGN_6K "program { area { " statements " } }\n"

struct attempt {
    enum bxc_status status;
    struct bxc_error error;
    struct bxc_source *source; /* lasts until the program ends */
    struct bxc_compiled compiled;
    const char *printed; /* the diagnostics */
};

/* Parses and compiles, with one -W setting or null. */
struct attempt attempt_with(const char *text, struct bxc_compile_options options,
                            const char *setting);

/* Builds everything, with no variables. */
struct attempt attempt(const char *text);

/* The same, failing the test on any diagnostic. */
struct bxc_compiled compile_cleanly(const char *text);

/* "name", "value", ..., null. */
const struct bxc_variables *variables_of(const char *name, ...);

struct bxc_bytes compiled_file(const struct bxc_compiled *compiled, const char *name);
struct bxc_program compiled_program(const struct bxc_compiled *compiled, const char *name);

/* Card text as UTF-8. */
const char *card_text_of(struct bxc_bytes text);

/* Puts a PNG of that size, all yellow, in the scratch folder. */
void write_yellow_png(const char *name, uint16_t width_px, uint16_t height_px);

#endif
