/* Text as people save it, to UTF-8. Every source, fleet file, scene and feed comes in here. */
#ifndef BXC_BASE_ENCODING_H
#define BXC_BASE_ENCODING_H

#include "base/buffer.h"

/* The UTF-16 or UTF-32 form that the first bytes show, by a byte-order mark or by their NULs, or
 * "UTF-8" for its mark, or null. Sets the size of the mark. */
const char *bxc_encoding_marked(struct bxc_bytes start, size_t *mark_size);

/* The error for a Chinese encoding that this system's iconv lacks. */
enum bxc_status bxc_encoding_fail_absent(const char *encoding, struct bxc_error *error);

/* Appends the text as valid UTF-8 with no NUL, no byte-order mark, and \n for every line end.
 *
 * A byte-order mark decides the encoding; then `encoding`, an iconv name or null; then the bytes
 * themselves, between UTF-8, UTF-16 and GBK, which takes in GB18030. Where they could be read two
 * ways, the error shows both and offers --encoding. Errors begin with "line N: ". */
enum bxc_status bxc_encoding_decode(struct bxc_bytes raw, const char *encoding,
                                    struct bxc_buffer *out, struct bxc_error *error);

/* How some text was stored. */
struct bxc_text_form {
    const char *encoding;
    bool marked;          /* with a byte-order mark */
    const char *line_end; /* that of its first line */
};

/* The same, and gives the form, whose encoding may be the very string that was passed. */
enum bxc_status bxc_encoding_decode_form(struct bxc_bytes raw, const char *encoding,
                                         struct bxc_buffer *out, struct bxc_text_form *form,
                                         struct bxc_error *error);

/* Fills `out` with decoded text in that form. False unless bxc_encoding_decode(), with `encoding`,
 * then gives back the same text: the form may lack a character, or be taken for another. */
bool bxc_encoding_encode(struct bxc_bytes text, struct bxc_text_form form, const char *encoding,
                         struct bxc_buffer *out);

/* Decodes the bytes of a file. Errors begin with "path:" and any line. */
enum bxc_status bxc_encoding_decode_file(const char *path, struct bxc_bytes raw,
                                         const char *encoding, struct bxc_buffer *out,
                                         struct bxc_error *error);

/* bxc_disk_read(), then that. */
enum bxc_status bxc_encoding_read(const char *path, size_t limit_bytes, const char *what,
                                  const char *encoding, struct bxc_buffer *out,
                                  struct bxc_error *error);

#endif
