/* The pieces of a capture explained, one report each. */
#ifndef BXC_FORMATS_EXPLAIN_CAPTURE_REPORT_H
#define BXC_FORMATS_EXPLAIN_CAPTURE_REPORT_H

#include "base/map.h"
#include "base/report.h"
#include "formats/charset.h"
#include "formats/explain/capture.h"

/* What lasts from piece to piece: the files that blocks are carrying. Start from {.dump = dump}. */
struct bxc_explainer {
    const struct bxc_dump *dump;
    struct bxc_codec codec;
    struct bxc_map transfers;
    struct bxc_carried_file *newest;
    struct bxc_arena arena;
};

void bxc_explainer_clear(struct bxc_explainer *explainer);

/* Adds the piece's place, size and "status" to `group`. For a card's frame it goes on with the
 * command, the addresses, "fields", "oddities" and, on a last block, the whole "file"; a foreign
 * frame is left to the caller. Pieces come in the capture's order. Fails with BXC_BAD_INPUT, having
 * added all that it could, if a card would refuse the frame or the file. */
enum bxc_status bxc_piece_describe(struct bxc_explainer *explainer, const struct bxc_piece *piece,
                                   struct bxc_report *group, struct bxc_error *error);

#endif
