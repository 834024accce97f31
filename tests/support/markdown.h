/* A page of the manual, as far as its tests need to understand Markdown. */
#ifndef BXC_TESTS_MARKDOWN_H
#define BXC_TESTS_MARKDOWN_H

#include "tests/support/support.h"

enum piece_kind { PIECE_HEADING, PIECE_PARAGRAPH, PIECE_ITEM, PIECE_ROW, PIECE_CODE };

struct piece {
    enum piece_kind kind;
    const char *place; /* "docs/live.md:12" */
    const char *text;  /* code as it stands; anything else on one line, with its marks */

    /* The two words after the fence that opens code, as in "```led shop.led"; or "". */
    const char *language, *file;
};

struct page {
    const char *path;
    const struct piece *pieces; /* followed by one with no text */
    size_t count;
};

struct page page_read(const char *path);

/* Which of the page's headings has this anchor, by GitHub's rules and counting from 0; or -1. */
int page_heading_index(const struct page *page, const char *anchor);

/* The text between the next `opening` and `closing`, which it steps past; or null. */
const char *next_between(const char **text, const char *opening, const char *closing);

#endif
