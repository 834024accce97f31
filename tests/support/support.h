/* What every test uses: cmocka, byte comparisons, the vendor's frames and scratch files.
 *
 * Tests run from the project's root. Whatever these calls return lasts until the program ends. */
#ifndef BXC_TESTS_SUPPORT_H
#define BXC_TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/arena.h"
#include "base/buffer.h"

/* A failed cmocka assertion does not return, which static analysis cannot see by itself. */
#ifdef __clang_analyzer__
#include <stdlib.h>
#undef assert_true
#undef assert_non_null
#undef fail
#define assert_true(condition) ((condition) ? (void)0 : abort())
#define assert_non_null(pointer) assert_true((pointer) != nullptr)
#define fail() abort()
#endif

/* Defines a case: TEST(upload_resends_after_timeout) { ... } */
#define TEST(name) static void name([[maybe_unused]] void **state)

/* Fails with the error's message unless the call gives BXC_OK. */
#define assert_ok(call, error) \
    do { \
        if ((call) != BXC_OK) \
            fail_msg("%s: %s", #call, (error)->message); \
    } while (0)

#define assert_bytes(actual, expected) check_bytes((actual), (expected), __FILE__, __LINE__)
#define assert_contains(text, part) check_contains((text), (part), true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains((text), (part), false, __FILE__, __LINE__)

void check_bytes(struct bxc_bytes actual, struct bxc_bytes expected, const char *file, int line);
void check_contains(const char *text, const char *part, bool wanted, const char *file, int line);

struct bxc_arena *test_arena(void);
BXC_PRINTF(1) const char *formatted(const char *format, ...);

/* A lasting copy of the buffer's bytes. Frees the buffer. */
struct bxc_bytes keep(struct bxc_buffer *buffer);

/* The bytes of "a5 01 ff". */
struct bxc_bytes hex(const char *text);

/* A frame of tests/data/frames.tsv by its label: as sent, its data, and the file that a one-block
 * write carries. */
struct bxc_bytes vendor_frame(const char *label);
struct bxc_bytes vendor_data(const char *label);
struct bxc_bytes vendor_file(const char *label);

/* The labels of the vendor's own frames in order, then null. */
const char *vendor_label(size_t index);

/* The path of one of the vendor's glyph tables, and the frames of the SDK's recorded upload of
 * E000. Neither is part of the project: the test is skipped unless BXC_VENDOR_FONTS or
 * BXC_VENDOR_UPLOAD says where they are. */
const char *vendor_font_path(const char *name);
struct bxc_bytes vendor_upload(void);

/* A path in a folder that is removed at the end; "" is the folder itself. */
const char *scratch(const char *name);

/* Writes a scratch file, making its folder, and returns its path. */
const char *write_text(const char *name, const char *text);
const char *write_bytes(const char *name, struct bxc_bytes bytes);

/* A NUL follows the bytes. */
struct bxc_bytes read_bytes(const char *path);
const char *read_text(const char *path);
bool exists(const char *path);

#endif
