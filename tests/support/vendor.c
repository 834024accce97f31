/* The vendor's bytes. */
#include <stdlib.h>
#include <string.h>

#include "formats/frame.h"
#include "tests/support/support.h"

enum { BLOCK_HEADER_SIZE = 18 };

/* The start of the row at `index`, or null. */
static const char *row(size_t index)
{
    static const char *table;

    if (table == nullptr)
        table = read_text("tests/data/frames.tsv");
    for (const char *line = table; *line != '\0'; line += strcspn(line, "\n") + 1) {
        if (*line != '#' && index-- == 0)
            return line;
    }
    return nullptr;
}

const char *vendor_label(size_t index)
{
    const char *line = row(index);

    if (line == nullptr || strncmp(line, "mock-", strlen("mock-")) == 0)
        return nullptr;
    return formatted("%.*s", (int)strcspn(line, "\t"), line);
}

struct bxc_bytes vendor_frame(const char *label)
{
    size_t length = strlen(label);

    for (size_t i = 0; row(i) != nullptr; i++) {
        const char *line = row(i);

        if (strncmp(line, label, length) == 0 && line[length] == '\t')
            return hex(formatted("%.*s", (int)strcspn(line + length, "\n"), line + length));
    }
    fail_msg("no frame is labelled %s", label);
    return (struct bxc_bytes){};
}

struct bxc_bytes vendor_data(const char *label)
{
    struct bxc_bytes line = vendor_frame(label);
    struct bxc_deframer deframer = {};
    struct bxc_received received;

    assert_true(bxc_deframer_next(&deframer, &line, &received));
    assert_int_equal(received.fault, BXC_FRAME_SOUND);
    struct bxc_bytes data = bxc_arena_copy(test_arena(), received.frame.data);
    bxc_deframer_clear(&deframer);
    return data;
}

struct bxc_bytes vendor_file(const char *label)
{
    return bxc_bytes_from(vendor_data(label), BLOCK_HEADER_SIZE);
}

static const char *path_from(const char *variable)
{
    const char *path = getenv(variable);

    if (path == nullptr || !exists(path)) {
        print_message("skipped: %s does not name the vendor's files\n", variable);
        skip();
    }
    return path;
}

const char *vendor_font_path(const char *name)
{
    return formatted("%s/%s", path_from("BXC_VENDOR_FONTS"), name);
}

struct bxc_bytes vendor_upload(void)
{
    return hex(read_text(path_from("BXC_VENDOR_UPLOAD")));
}
