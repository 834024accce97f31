/* The configuration file, C000: the card's address and how its panel is wired. */
#ifndef BXC_FORMATS_CONFIG_H
#define BXC_FORMATS_CONFIG_H

#include "formats/file.h"
#include "formats/model.h"

enum { BXC_CONFIG_LABEL_SIZE = 8 };

/* "keep" and the rates, with the file's codes. */
extern const struct bxc_word bxc_baud_words[];

/* The words for the fields of those names. */
extern const struct bxc_word bxc_polarity_words[];
extern const struct bxc_word bxc_fault_mode_words[];
extern const struct bxc_word bxc_run_mode_words[];
extern const struct bxc_word bxc_log_mode_words[];
extern const struct bxc_word bxc_language_words[];
extern const struct bxc_word bxc_lattice_words[];

/* In the file's order. Values are kept as read. */
struct bxc_config {
    struct bxc_name name;
    char label[BXC_CONFIG_LABEL_SIZE + 1]; /* the controller's name */
    uint16_t address;
    uint8_t baud; /* a value of bxc_baud_words */
    struct bxc_size size;
    uint8_t colors; /* enum bxc_colors */
    uint8_t mirror;
    uint8_t oe_polarity; /* 0 active low, 1 active high */
    uint8_t data_polarity;
    uint8_t row_order;
    uint8_t clock_divider;
    uint8_t oe_width;
    uint8_t oe_angle;
    uint8_t fault_mode; /* 0 automatic, 1 manual */
    uint8_t timeout_s;
    uint8_t run_mode; /* 0 normal, 1 debug */
    uint8_t log_mode; /* 0 none, 1 errors, 2 everything */
    uint8_t language; /* of the card's own messages: 0 Chinese, 1 English, 255 custom */
    uint8_t lattice;  /* 0 red then green, 1 green then red */
};

/* C000 with no size; the name and the OE width are those that the vendor's SDK writes. */
struct bxc_config bxc_config_default(void);

/* Appends the whole file. */
void bxc_config_write(const struct bxc_config *config, struct bxc_buffer *out);

enum bxc_status bxc_config_read(struct bxc_bytes bytes, struct bxc_config *config,
                                struct bxc_error *error);

#endif
