#include "tests/support/support.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/disk.h"
#include "base/path.h"

static struct bxc_arena arena;
static const char *scratch_folder;

struct bxc_arena *test_arena(void)
{
    return &arena;
}

const char *formatted(const char *format, ...)
{
    va_list args;

    va_start(args, format);
    const char *text = bxc_arena_vformat(&arena, format, args);
    va_end(args);
    return text;
}

struct bxc_bytes keep(struct bxc_buffer *buffer)
{
    struct bxc_bytes bytes = bxc_arena_copy(&arena, bxc_buffer_bytes(buffer));

    assert_false(buffer->failed);
    bxc_buffer_clear(buffer);
    return bytes;
}

static const char *hex_near(struct bxc_bytes bytes, size_t offset)
{
    struct bxc_buffer text = {};

    bxc_put_hex(&text, bxc_bytes_slice(bytes, offset, 24));
    return (const char *)keep(&text).data;
}

void check_bytes(struct bxc_bytes actual, struct bxc_bytes expected, const char *file, int line)
{
    size_t same = 0;

    if (bxc_bytes_equal(actual, expected))
        return;
    while (same < actual.size && same < expected.size && actual.data[same] == expected.data[same])
        same++;
    print_error("got %zu bytes, expected %zu; from offset %zu:\n  got      %s\n  expected %s\n",
                actual.size, expected.size, same, hex_near(actual, same), hex_near(expected, same));
    _fail(file, line);
}

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line)
{
    if ((strstr(text, part) != nullptr) == wanted)
        return;
    fprintf(stderr, "expected %s\"%s\" in:\n%.4000s\n", wanted ? "" : "no ", part, text);
    _fail(file, line);
}

struct bxc_bytes hex(const char *text)
{
    struct bxc_buffer bytes = {};

    for (text += strspn(text, " \t\r\n"); *text != '\0'; text += strspn(text, " \t\r\n")) {
        const char digits[] = {text[0], text[1], '\0'};
        char *end;

        bxc_put_u8(&bytes, strtoul(digits, &end, 16));
        assert_true(end == digits + 2);
        text += 2;
    }
    return keep(&bytes);
}

static int remove_entry(const char *path, const struct stat *, [[maybe_unused]] int type,
                        struct FTW *)
{
    return remove(path);
}

static void remove_scratch(void)
{
    nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *scratch(const char *name)
{
    if (scratch_folder == nullptr) {
        const char *parent = getenv("TMPDIR");

        scratch_folder = mkdtemp(bxc_path_join(&arena, parent ? parent : "/tmp", "bxc-XXXXXX"));
        assert_non_null(scratch_folder);
        atexit(remove_scratch);
    }
    return bxc_path_join(&arena, scratch_folder, name);
}

const char *write_bytes(const char *name, struct bxc_bytes bytes)
{
    const char *path = scratch(name);
    struct bxc_error error;

    assert_ok(bxc_disk_make_folder(bxc_path_sibling(&arena, path, ""), &error), &error);
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    if (bytes.size > 0)
        assert_int_equal(fwrite(bytes.data, 1, bytes.size, file), bytes.size);
    assert_int_equal(fclose(file), 0);
    return path;
}

const char *write_text(const char *name, const char *text)
{
    return write_bytes(name, bxc_bytes_of(text));
}

struct bxc_bytes read_bytes(const char *path)
{
    struct bxc_buffer bytes = {};
    struct bxc_error error;

    assert_ok(bxc_disk_read(path, 1 << 30, "a test file", &bytes, &error), &error);
    return keep(&bytes);
}

const char *read_text(const char *path)
{
    return (const char *)read_bytes(path).data;
}

bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}
