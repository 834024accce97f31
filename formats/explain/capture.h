/* Cutting captured traffic into frames and whatever lies between them. */
#ifndef BXC_FORMATS_EXPLAIN_CAPTURE_H
#define BXC_FORMATS_EXPLAIN_CAPTURE_H

#include "formats/explain/dump.h"

enum { BXC_CAPTURE_MAX_PIECES = 250000 };

enum bxc_piece_kind {
    BXC_PIECE_FRAME,      /* a sound frame of a card's */
    BXC_PIECE_FOREIGN,    /* a sound frame of another device's */
    BXC_PIECE_UNESCAPED,  /* sound only when read as if escapes were left out */
    BXC_PIECE_DAMAGED,    /* unsound however it is read */
    BXC_PIECE_HEADLESS,   /* the capture begins just after this frame's start bytes */
    BXC_PIECE_TAIL,       /* the capture begins further into it */
    BXC_PIECE_UNFINISHED, /* the capture ends inside it */
    BXC_PIECE_STRAY,      /* part of no frame */
    BXC_PIECE_KIND_COUNT,
};

struct bxc_piece {
    enum bxc_piece_kind kind;
    uint32_t stream;       /* an index of the dump's */
    uint32_t offset, size; /* in that stream */
    uint32_t line;         /* where it begins; 0 in a raw capture */
};

/* Start from {}. */
struct bxc_capture {
    const struct bxc_piece *pieces; /* in the order in which they begin; every byte is in one */
    size_t count;
    size_t counts[BXC_PIECE_KIND_COUNT];
    struct bxc_buffer storage;
};

/* The size of another device's whole, sound frame at the start of `bytes`, or 0. After more
 * than a few stray bytes `in_noise` is set, and a good checksum alone should not be enough. */
typedef size_t bxc_foreign_size(struct bxc_bytes bytes, bool in_noise);

/* Takes time in step with the dump's size, whatever it holds. Fails past the limit of pieces. */
enum bxc_status bxc_capture_cut(struct bxc_capture *capture, const struct bxc_dump *dump,
                                bxc_foreign_size *foreign_size, struct bxc_error *error);

void bxc_capture_clear(struct bxc_capture *capture);

struct bxc_bytes bxc_piece_bytes(const struct bxc_dump *dump, const struct bxc_piece *piece);

#endif
