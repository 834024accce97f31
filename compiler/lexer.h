/* A source's text to tokens.
 *
 * Outside strings, full-width and typographic characters read as their ASCII twins, because that is
 * what a Chinese input method or a word processor types. */
#ifndef BXC_COMPILER_LEXER_H
#define BXC_COMPILER_LEXER_H

#include "compiler/diagnostics.h"

enum bxc_token_kind {
    BXC_TOKEN_WORD,
    BXC_TOKEN_STRING,
    BXC_TOKEN_OPEN,
    BXC_TOKEN_CLOSE,
    BXC_TOKEN_SEMICOLON,
    BXC_TOKEN_NEWLINE,
    BXC_TOKEN_END,
    BXC_TOKEN_BAD, /* already reported */
};

struct bxc_token {
    enum bxc_token_kind kind;
    struct bxc_place place;   /* with a string's quotes */
    struct bxc_bytes content; /* without them; in the file's text */
};

struct bxc_lexer {
    const struct bxc_source_file *file;
    struct bxc_diagnostics *diagnostics;
    size_t offset;
};

struct bxc_token bxc_lexer_next(struct bxc_lexer *lexer);

/* A copy of a word's content with the ASCII twins in place, or null. */
char *bxc_word_fold(struct bxc_arena *arena, struct bxc_bytes word);

#endif
