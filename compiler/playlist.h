/* All of a source's programs, as the files that take turns on the card. Each program becomes one
 * part for each of its periods (compiler/periods.h, formats/parts.h). */
#ifndef BXC_COMPILER_PLAYLIST_H
#define BXC_COMPILER_PLAYLIST_H

#include "compiler/blocks.h"
#include "compiler/periods.h"

struct bxc_playlist_entry {
    const struct bxc_program_block *program;
    struct bxc_name name;
    struct bxc_periods periods; /* at least one */
    struct bxc_file *parts;     /* one for each period; the first has the program's name */
};

/* It lives in the pass's scratch arena, but the files' bytes live in the source. */
struct bxc_playlist {
    struct bxc_playlist_entry *entries; /* in the source's order */
    size_t count;
};

/* ---- playlist.c */

/* Compiles the program blocks under `root`, and checks what concerns several of them. After an
 * error, a program may have fewer parts than it needs. */
struct bxc_playlist bxc_compile_playlist(struct bxc_pass *pass, const struct bxc_node *root);

/* Whether the file is a part of a program, and needs the other file on the sign: a font or library
 * that it draws with, another of its parts, or a program that it is exclusive of and has cut. */
bool bxc_playlist_needs(struct bxc_playlist playlist, struct bxc_name file, struct bxc_name other);

/* ---- playlist_checks.c */

/* Warns of exclusive programs that take turns with each other, perhaps by mistake. */
void bxc_check_exclusive_overlap(struct bxc_pass *pass, struct bxc_playlist playlist);

/* Reports more parts than the model takes. False, after an error, if there are more than there are
 * names for, or more bytes than a sign may have. */
bool bxc_check_part_count(struct bxc_pass *pass, struct bxc_playlist playlist);

/* ---- part_names.c */

/* Names every part. There must be names enough. */
void bxc_name_parts(struct bxc_playlist playlist);

#endif
