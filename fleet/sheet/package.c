#include "fleet/sheet/package.h"

#include <expat.h>
#include <string.h>

#include "base/buffer.h"

enum { CHUNK_BYTES = 64 * 1024, MOST_BYTES_BETWEEN_TAGS = 1024 * 1024 };
enum { NAME_HASHES = 8192 };

enum bxc_status bxc_package_open(struct bxc_package *package, struct bxc_bytes bytes,
                                 struct bxc_error *error)
{
    *package = (struct bxc_package){};
    if (!bxc_zip_read(bytes, &package->zip))
        return BXC_FAIL(error, BXC_BAD_INPUT, "the workbook is damaged or cut short");
    return BXC_OK;
}

bool bxc_package_has(struct bxc_package *package, const char *part)
{
    struct bxc_zip_entry entry;

    return bxc_zip_find(&package->zip, part, &entry);
}

/* ---- XML */

struct reader {
    const char *part;
    enum bxc_status (*visit)(void *, const struct bxc_element *, struct bxc_error *);
    void *context;
    struct bxc_error *error;
    XML_Parser parser;
    char names[BXC_PACKAGE_MAX_DEPTH + 1][32]; /* of the open elements, from 1 */
    size_t depth;
    struct bxc_buffer text;
    size_t bytes_since_tag;
    bool seen[NAME_HASHES]; /* of the names of elements and attributes */
    size_t seen_count;
};

static const char *without_prefix(const char *name)
{
    const char *colon = strchr(name, ':');

    return colon != nullptr ? colon + 1 : name;
}

const char *bxc_element_attribute(const struct bxc_element *element, const char *name)
{
    for (const char **at = element->attributes; at != nullptr && *at != nullptr; at += 2) {
        if (strcmp(without_prefix(at[0]), name) == 0)
            return at[1];
    }
    return "";
}

bool bxc_element_flag(const struct bxc_element *element, const char *name)
{
    const char *value = bxc_element_attribute(element, name);

    return strcmp(value, "1") == 0 || strcmp(value, "true") == 0;
}

bool bxc_element_is(const struct bxc_element *element, const char *parent, const char *name)
{
    return strcmp(element->name, name) == 0 && strcmp(element->parent, parent) == 0;
}

static enum bxc_status fail_damaged(const struct reader *reader, const char *cause)
{
    return BXC_FAIL(reader->error, BXC_BAD_INPUT, "the workbook is damaged: %.100s: %s",
                    reader->part, cause);
}

static void show(struct reader *reader, const char **attributes)
{
    const struct bxc_element element = {reader->names[reader->depth],
                                        reader->names[reader->depth - 1], attributes,
                                        bxc_buffer_bytes(&reader->text), attributes == nullptr};

    if (bxc_buffer_check(&reader->text, reader->error) == BXC_OK)
        reader->error->status = reader->visit(reader->context, &element, reader->error);
    bxc_buffer_truncate(&reader->text, 0);
    reader->bytes_since_tag = 0;
}

/* Expat keeps each new name to the end, at over ten times its size. A workbook has a few hundred.
 */
static void count_name(struct reader *reader, const char *name)
{
    bool *seen = &reader->seen[bxc_bytes_hash(bxc_bytes_of(name)) % NAME_HASHES];

    reader->seen_count += !*seen;
    *seen = true;
    if (reader->seen_count > NAME_HASHES / 2)
        fail_damaged(reader, _("it has thousands of different tags"));
}

static void on_start(void *context, const char *name, const char **attributes)
{
    struct reader *reader = context;

    count_name(reader, name);
    for (const char **at = attributes; *at != nullptr; at += 2)
        count_name(reader, *at);
    if (reader->error->status == BXC_OK && reader->depth == BXC_PACKAGE_MAX_DEPTH)
        fail_damaged(reader, _("elements are nested too deeply"));
    if (reader->error->status != BXC_OK)
        return;

    char *kept = reader->names[++reader->depth];
    name = without_prefix(name);
    size_t length = strnlen(name, sizeof reader->names[0] - 1);
    memcpy(kept, name, length);
    kept[length] = '\0';
    show(reader, attributes);
}

static void on_end(void *context, [[maybe_unused]] const char *name)
{
    struct reader *reader = context;

    if (reader->error->status != BXC_OK)
        return;
    show(reader, nullptr);
    reader->depth--;
}

static void on_text(void *context, const char *text, int size)
{
    bxc_put_bytes(&((struct reader *)context)->text,
                  (struct bxc_bytes){(const uint8_t *)text, (size_t)size});
}

/* No workbook has one, and its entities could multiply the text. */
static void on_doctype(void *context, [[maybe_unused]] const char *name,
                       [[maybe_unused]] const char *system, [[maybe_unused]] const char *public,
                       [[maybe_unused]] int has_subset)
{
    struct reader *reader = context;

    fail_damaged(reader, _("it declares a document type"));
    XML_StopParser(reader->parser, XML_FALSE);
}

static enum bxc_status parse(struct reader *reader, struct bxc_unzipper *unzipper)
{
    for (int size = 1; size > 0 && reader->error->status == BXC_OK;) {
        void *chunk = XML_GetBuffer(reader->parser, CHUNK_BYTES);

        if (chunk == nullptr)
            return BXC_NO_MEMORY(reader->error);
        size = bxc_unzipper_read(unzipper, chunk, CHUNK_BYTES);
        if (size < 0)
            return fail_damaged(reader, _("it cannot be unpacked"));
        reader->bytes_since_tag += (size_t)size;
        if (reader->bytes_since_tag > MOST_BYTES_BETWEEN_TAGS)
            return fail_damaged(reader, _("a tag or a text is over 1 MiB"));
        if (XML_ParseBuffer(reader->parser, size, size == 0) != XML_STATUS_OK &&
            reader->error->status == BXC_OK)
            return fail_damaged(reader, XML_ErrorString(XML_GetErrorCode(reader->parser)));
    }
    return reader->error->status;
}

enum bxc_status bxc_package_read(struct bxc_package *package, const char *part,
                                 enum bxc_status (*visit)(void *context,
                                                          const struct bxc_element *element,
                                                          struct bxc_error *error),
                                 void *context, struct bxc_error *error)
{
    struct reader reader = {part, visit, context, .error = error};
    struct bxc_zip_entry entry;
    struct bxc_unzipper unzipper;

    error->status = BXC_OK;
    if (!bxc_zip_find(&package->zip, part, &entry))
        return fail_damaged(&reader, _("it is missing"));
    if (entry.size_bytes > BXC_PACKAGE_MAX_UNPACKED_BYTES - package->unpacked_bytes)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "the workbook unpacks to more than the limit of %d MiB",
                        BXC_PACKAGE_MAX_UNPACKED_BYTES >> 20);
    package->unpacked_bytes += entry.size_bytes;
    reader.parser = XML_ParserCreate(nullptr);
    if (reader.parser == nullptr)
        return BXC_NO_MEMORY(error);
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, on_start, on_end);
    XML_SetCharacterDataHandler(reader.parser, on_text);
    XML_SetStartDoctypeDeclHandler(reader.parser, on_doctype);

    enum bxc_status status = bxc_unzipper_open(&unzipper, &package->zip, &entry)
                                 ? parse(&reader, &unzipper)
                                 : fail_damaged(&reader, _("it cannot be unpacked"));
    bxc_unzipper_close(&unzipper);
    XML_ParserFree(reader.parser);
    bxc_buffer_clear(&reader.text);
    return status;
}
