#include "formats/config.h"

enum { RESERVED_SIZE = 6 };

const struct bxc_word bxc_baud_words[] = {
    {"keep", 0},  {"2400", 3},  {"4800", 4},   {"9600", 1},
    {"19200", 5}, {"57600", 2}, {"115200", 6}, {},
};

const struct bxc_word bxc_polarity_words[] = {{"low", 0}, {"high", 1}, {}};
const struct bxc_word bxc_fault_mode_words[] = {{"auto", 0}, {"manual", 1}, {}};
const struct bxc_word bxc_run_mode_words[] = {{"normal", 0}, {"debug", 1}, {}};
const struct bxc_word bxc_log_mode_words[] = {{"none", 0}, {"errors", 1}, {"all", 2}, {}};
const struct bxc_word bxc_language_words[] = {{"chinese", 0}, {"english", 1}, {"custom", 255}, {}};
const struct bxc_word bxc_lattice_words[] = {{"red-green", 0}, {"green-red", 1}, {}};

/* The one-byte fields after the size. */
#define FIELD(name) offsetof(struct bxc_config, name)
static const size_t byte_fields[] = {
    FIELD(colors),     FIELD(mirror),        FIELD(oe_polarity), FIELD(data_polarity),
    FIELD(row_order),  FIELD(clock_divider), FIELD(oe_width),    FIELD(oe_angle),
    FIELD(fault_mode), FIELD(timeout_s),     FIELD(run_mode),    FIELD(log_mode),
    FIELD(language),   FIELD(lattice),
};

struct bxc_config bxc_config_default(void)
{
    return (struct bxc_config){
        .name = {"C000"},
        .label = "LED00001",
        .address = 1,
        .colors = BXC_COLORS_RED_GREEN,
        .oe_width = 12,
        .timeout_s = 2,
    };
}

void bxc_config_write(const struct bxc_config *config, struct bxc_buffer *out)
{
    size_t start = bxc_file_begin(out, BXC_TYPE_CONFIG, config->name);

    bxc_put_padded(out, bxc_bytes_of(config->label), BXC_CONFIG_LABEL_SIZE);
    bxc_put_le16(out, config->address);
    bxc_put_u8(out, config->baud);
    bxc_put_le16(out, config->size.width_px);
    bxc_put_le16(out, config->size.height_px);
    for (size_t i = 0; i < BXC_COUNT(byte_fields); i++)
        bxc_put_u8(out, ((const uint8_t *)config)[byte_fields[i]]);
    bxc_put_fill(out, 0, RESERVED_SIZE);
    bxc_file_end(out, start);
}

enum bxc_status bxc_config_read(struct bxc_bytes bytes, struct bxc_config *config,
                                struct bxc_error *error)
{
    struct bxc_envelope envelope;
    struct bxc_reader *reader = &envelope.body;

    BXC_TRY(bxc_file_open_as(bytes, BXC_FILE_CONFIG, &envelope, error));
    *config = (struct bxc_config){.name = envelope.name};
    bxc_take_into(reader, config->label, BXC_CONFIG_LABEL_SIZE);
    config->address = bxc_take_le16(reader);
    config->baud = bxc_take_u8(reader);
    config->size.width_px = bxc_take_le16(reader);
    config->size.height_px = bxc_take_le16(reader);
    for (size_t i = 0; i < BXC_COUNT(byte_fields); i++)
        ((uint8_t *)config)[byte_fields[i]] = bxc_take_u8(reader);
    bxc_take_bytes(reader, RESERVED_SIZE);
    if (reader->failed)
        return BXC_FAIL(error, BXC_BAD_INPUT, "offset %zu: the configuration ends early",
                        reader->offset);
    return BXC_OK;
}
