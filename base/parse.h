/* Values as people write them, the same in a source, a fleet file and on the command line.
 *
 * Each parser reads the whole text and fails with BXC_BAD_INPUT; the caller adds the place. */
#ifndef BXC_BASE_PARSE_H
#define BXC_BASE_PARSE_H

#include "base/buffer.h"

struct bxc_size {
    uint16_t width_px;
    uint16_t height_px;
};

bool bxc_size_equal(struct bxc_size a, struct bxc_size b);

/* Decimal with an optional sign, or hexadecimal after 0x. */
enum bxc_status bxc_parse_number(const char *text, int64_t min, int64_t max, int64_t *value,
                                 struct bxc_error *error);

/* 128x32, 128×32 or 128*32, each side from 1 to max_px. */
enum bxc_status bxc_parse_size(const char *text, uint16_t max_px, struct bxc_size *size,
                               struct bxc_error *error);

/* X,Y: two decimal numbers from min to max, each with an optional sign. */
enum bxc_status bxc_parse_point(const char *text, int min, int max, int *x, int *y,
                                struct bxc_error *error);

/* 200ms, 1.5s, 2m or 1h. A bare number is seconds. */
enum bxc_status bxc_parse_duration(const char *text, uint32_t *duration_ms,
                                   struct bxc_error *error);

/* 4096, 512K or 2M, in powers of two. */
enum bxc_status bxc_parse_byte_count(const char *text, uint32_t *count, struct bxc_error *error);

/* A rounded time for people to read: "200ms", "2.5s", "4m 10s", "1h 05m". */
void bxc_put_duration(struct bxc_buffer *buffer, uint64_t duration_ms);

#endif
