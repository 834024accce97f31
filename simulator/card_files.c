/* The commands that write, read, list and erase files. */
#include <stdio.h>
#include <string.h>

#include "base/message.h"
#include "formats/crc.h"
#include "formats/program.h"
#include "simulator/handlers.h"

/* What a read's reply has around its bytes, if all of that had to be escaped. */
enum { READ_REPLY_OVERHEAD = 2 * (BXC_FRAME_OVERHEAD + 16) };

enum { SECTOR_BYTES = 4096, READ_PADDING_BYTES = 16 };

static bool tell_host(const struct bxc_card *card, struct bxc_name name, struct bxc_bytes bytes)
{
    const struct bxc_card_host *host = card->settings.host;

    return host->write == nullptr ||
           host->write(host->context, card, (struct bxc_file){name, bytes});
}

static enum bxc_card_error erase(struct bxc_card *card, struct bxc_name name)
{
    if (bxc_card_file(card, name).size == 0)
        return BXC_ERR_NO_FILE;
    if (!tell_host(card, name, (struct bxc_bytes){}))
        return BXC_ERR_FLASH;
    bxc_flash_remove(&card->flash, name);
    card->counts.flash_writes++;
    card->lock.locked &= !bxc_name_equal(card->lock.name, name);
    bxc_card_log(card, "deleted %s", name.text);
    return BXC_ERR_NONE;
}

/* ---- What the card accepts */

static bool is_numbered_program(struct bxc_name name)
{
    return name.text[0] == 'P';
}

static enum bxc_card_error check_room(struct bxc_exchange *exchange, struct bxc_name name,
                                      size_t size_bytes)
{
    const struct bxc_card *card = exchange->card;
    const struct bxc_panel *panel = &card->settings.panel;
    size_t old_bytes = bxc_card_file(card, name).size;
    size_t free_bytes =
        panel->flash_bytes - card->flash.used_bytes + (BXC_HAS(card, NEEDS_ROOM) ? 0 : old_bytes);

    if (size_bytes > free_bytes)
        return BXC_REFUSE(exchange, BXC_ERR_FULL, "%s has %zu bytes, and %zu are free", name.text,
                          size_bytes, free_bytes);
    if (old_bytes == 0 && is_numbered_program(name) &&
        bxc_card_program_count(card) >= panel->model->max_programs)
        return BXC_REFUSE(exchange, BXC_ERR_FULL, "a %s holds %u programs", panel->model->name,
                          panel->model->max_programs);
    return BXC_ERR_NONE;
}

uint8_t bxc_card_program_count(const struct bxc_card *card)
{
    uint8_t count = 0;

    for (size_t i = 0; i < card->flash.count; i++)
        count = (uint8_t)(count + is_numbered_program(card->flash.files[i].name));
    return count;
}

static enum bxc_card_error check_program(struct bxc_exchange *exchange, struct bxc_file file)
{
    const struct bxc_card *card = exchange->card;
    const struct bxc_model *model = card->settings.panel.model;
    struct bxc_arena arena = {};
    struct bxc_program program;
    struct bxc_error problem;
    enum bxc_card_error error = BXC_ERR_NONE;

    if (bxc_program_read(file.bytes, &arena, &program, &problem) != BXC_OK) {
        bxc_card_log(card, "warning: %s cannot be played: %s", file.name.text, problem.message);
    } else if (BXC_HAS(card, SPEC_PERIODS) && program.has_hours &&
               program.dialect == BXC_DIALECT_SDK) {
        error = BXC_REFUSE(exchange, BXC_ERR_FILE_TYPE, "a play period has six bytes");
    } else if (program.area_count > model->max_areas) {
        error = BXC_REFUSE(exchange, BXC_ERR_FULL, "%s has %zu areas, and a %s shows %u",
                           file.name.text, program.area_count, model->name, model->max_areas);
    } else {
        for (size_t i = 0; i < program.area_count; i++) {
            const struct bxc_area *area = &program.areas[i];
            char what[48];

            bxc_message(what, sizeof what, "area %zu of %s", i + 1, file.name.text);
            bxc_card_check_place(card, what, area->x_px, area->y_px, area->size);
        }
    }
    bxc_arena_clear(&arena);
    return error;
}

static enum bxc_card_error check_file(struct bxc_exchange *exchange, struct bxc_file file)
{
    struct bxc_envelope envelope;

    if (bxc_file_open(file.bytes, &envelope, &exchange->why) != BXC_OK) {
        struct bxc_bytes covered = bxc_bytes_slice(file.bytes, 0, file.bytes.size - 2);

        return bxc_crc(covered) != bxc_file_crc(file.bytes) ? BXC_ERR_FILE_CRC : BXC_ERR_FILE_TYPE;
    }
    if (!bxc_name_equal(envelope.name, file.name))
        return BXC_REFUSE(exchange, BXC_ERR_FILE_NAME, "%s was sent as %s", envelope.name.text,
                          file.name.text);
    if (BXC_HAS(exchange->card, SPEC_FONTS) && envelope.type == BXC_TYPE_SDK_FONT)
        return BXC_REFUSE(exchange, BXC_ERR_FILE_TYPE, "a font has type 04");
    return bxc_name_kind(file.name) == BXC_FILE_PROGRAM ? check_program(exchange, file)
                                                        : BXC_ERR_NONE;
}

static void configure(struct bxc_card *card, struct bxc_bytes file)
{
    struct bxc_panel *panel = &card->settings.panel;
    struct bxc_config config;
    struct bxc_error problem;

    if (bxc_config_read(file, &config, &problem) != BXC_OK) {
        bxc_card_log(card, "warning: C000 cannot be used: %s", problem.message);
        return;
    }

    const char *colors = bxc_word_name(bxc_colors_words, config.colors);
    if (colors == nullptr || BXC_MIN(config.size.width_px, config.size.height_px) == 0 ||
        BXC_MAX(config.size.width_px, config.size.height_px) > BXC_PANEL_MAX_PX) {
        bxc_card_log(card, "warning: C000 cannot be used: no panel has its size and colours");
        return;
    }
    card->config = config;
    card->settings.address = config.address;
    panel->size = config.size;
    panel->colors = config.colors;
    bxc_card_log(card, "configured: %ux%u %s, address %u", config.size.width_px,
                 config.size.height_px, colors, config.address);
}

/* Takes over the contents if it succeeds. */
static enum bxc_card_error keep_file(struct bxc_exchange *exchange, struct bxc_name name,
                                     struct bxc_share *contents)
{
    struct bxc_card *card = exchange->card;

    if (!bxc_flash_put(&card->flash, name, contents))
        return BXC_REFUSE_NO_MEMORY(exchange);
    if (strcmp(name.text, "C000") == 0)
        configure(card, bxc_card_file(card, name));
    card->playing_since_ms = exchange->now_ms;
    return BXC_ERR_NONE;
}

enum bxc_status bxc_card_load(struct bxc_card *card, struct bxc_bytes file, struct bxc_error *error)
{
    struct bxc_exchange exchange = {.card = card};
    struct bxc_share contents = {};
    struct bxc_envelope envelope;

    BXC_TRY(bxc_file_open(file, &envelope, error));
    if (check_room(&exchange, envelope.name, file.size) != BXC_ERR_NONE ||
        check_file(&exchange, (struct bxc_file){envelope.name, file}) != BXC_ERR_NONE)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s", exchange.why.message);

    bool kept = bxc_share_append(&contents, card->settings.host->pool, file.size, file) &&
                keep_file(&exchange, envelope.name, &contents) == BXC_ERR_NONE;
    bxc_share_release(&contents);
    return kept ? BXC_OK : BXC_NO_MEMORY(error);
}

/* ---- Writing */

void bxc_card_end_transfer(struct bxc_card *card)
{
    bxc_share_release(&card->transfer.received);
    card->transfer.open = false;
}

static enum bxc_card_error start_write(struct bxc_exchange *exchange)
{
    const struct bxc_start_write *start = &exchange->request.start;
    struct bxc_card *card = exchange->card;

    bxc_card_end_transfer(card);
    if (bxc_name_kind(start->name) == BXC_FILE_UNKNOWN)
        return BXC_REFUSE(exchange, BXC_ERR_FILE_NAME, "'%s' is no file's name", start->name.text);
    if ((!start->overwrite || BXC_HAS(card, NO_OVERWRITE)) &&
        bxc_card_file(card, start->name).size > 0)
        return BXC_ERR_FILE_EXISTS;

    enum bxc_card_error error = check_room(exchange, start->name, start->size_bytes);
    if (error == BXC_ERR_NONE)
        card->transfer = (struct bxc_card_transfer){
            .open = true, .name = start->name, .size_bytes = start->size_bytes};
    return error;
}

static enum bxc_card_error finish_write(struct bxc_exchange *exchange)
{
    struct bxc_card *card = exchange->card;
    struct bxc_file file = {card->transfer.name, bxc_share_bytes(&card->transfer.received)};
    enum bxc_card_error error = check_file(exchange, file);

    if (error != BXC_ERR_NONE) {
        erase(card, file.name); /* the document has the card delete it, so the old one is gone */
        return error;
    }
    if (!tell_host(card, file.name, file.bytes))
        return BXC_ERR_FLASH;
    card->counts.flash_writes++;
    if (BXC_HAS(card, LATE_FILES) && !bxc_traits_lack(card, BXC_CMD_END_FILES))
        bxc_put_name(&card->unseen, file.name);
    bxc_card_log(card, "stored %s, %zu bytes", file.name.text, file.bytes.size);
    return keep_file(exchange, file.name, &card->transfer.received);
}

static enum bxc_card_error write_block(struct bxc_exchange *exchange)
{
    const struct bxc_block *block = &exchange->request.block;
    struct bxc_card *card = exchange->card;
    struct bxc_card_transfer *transfer = &card->transfer;
    size_t end = transfer->received.size + block->bytes.size;

    if (!transfer->open || !bxc_name_equal(transfer->name, block->name))
        return BXC_REFUSE(exchange, BXC_ERR_DOWNLOAD, "%s is not being written", block->name.text);
    exchange->reply.next_offset = (uint32_t)transfer->received.size;
    if (block->offset != transfer->received.size)
        return BXC_REFUSE(exchange, BXC_ERR_BLOCK_ADDRESS, "%s goes on at %zu, not at %u",
                          block->name.text, transfer->received.size, block->offset);
    if (exchange->request.extra.size > 0)
        return BXC_REFUSE(exchange, BXC_ERR_DOWNLOAD, "the block is longer than it says");
    if (block->offset == 0)
        transfer->block_bytes = block->bytes.size;
    if (BXC_HAS(card, EVEN_BLOCKS) && !block->last && block->bytes.size != transfer->block_bytes)
        return BXC_REFUSE(exchange, BXC_ERR_DOWNLOAD,
                          "the first block had %zu bytes, and this has %zu", transfer->block_bytes,
                          block->bytes.size);
    if (end > transfer->size_bytes || (block->last && end < transfer->size_bytes))
        return BXC_REFUSE(exchange, BXC_ERR_DOWNLOAD, "%s was to have %u bytes, not %zu",
                          block->name.text, transfer->size_bytes, end);
    if (!bxc_share_append(&transfer->received, card->settings.host->pool, transfer->size_bytes,
                          block->bytes))
        return BXC_REFUSE_NO_MEMORY(exchange);

    enum bxc_card_error error = BXC_ERR_NONE;
    if (block->last) {
        error = finish_write(exchange);
        bxc_card_end_transfer(card);
    }
    if (error == BXC_ERR_NONE && !(block->last && BXC_HAS(card, OWN_ADDRESS)))
        exchange->reply.next_offset =
            block->last && BXC_HAS(card, ALL_ONES_ADDRESS) ? UINT32_MAX : (uint32_t)end;
    return error;
}

/* ---- Reading */

/* A file's bytes if the card will admit to having it, or none. */
static struct bxc_bytes admitted_file(const struct bxc_card *card, struct bxc_name name)
{
    for (struct bxc_reader unseen = bxc_reader_of(bxc_buffer_bytes(&card->unseen));
         bxc_reader_left(&unseen) > 0;) {
        if (bxc_name_equal(bxc_take_name(&unseen), name))
            return (struct bxc_bytes){};
    }
    return bxc_card_file(card, name);
}

static enum bxc_card_error file_info(struct bxc_exchange *exchange)
{
    const struct bxc_card *card = exchange->card;
    struct bxc_file_info *info = &exchange->reply.file;
    struct bxc_name name = exchange->request.file.name;
    struct bxc_bytes file = admitted_file(card, name);

    if (file.size == 0 ||
        (BXC_HAS(card, INFO_PROGRAMS_ONLY) && bxc_name_kind(name) != BXC_FILE_PROGRAM))
        return BXC_ERR_NO_FILE;
    *info = (struct bxc_file_info){name, (uint32_t)file.size, bxc_file_crc(file)};
    if (BXC_HAS(card, CRC_ZERO))
        info->crc = bxc_crc(file);
    if (BXC_HAS(card, CRC_SWAPPED))
        info->crc = (uint16_t)(info->crc << 8 | info->crc >> 8);
    if (BXC_HAS(card, SIZE_ROUNDED))
        info->size_bytes = (info->size_bytes + SECTOR_BYTES - 1) / SECTOR_BYTES * SECTOR_BYTES;
    return BXC_ERR_NONE;
}

static enum bxc_card_error read_file(struct bxc_exchange *exchange)
{
    const struct bxc_block *asked = &exchange->request.block;
    struct bxc_bytes file = admitted_file(exchange->card, asked->name);
    size_t line_size = READ_REPLY_OVERHEAD;
    size_t size = 0;

    if (file.size == 0)
        return BXC_ERR_NO_FILE;
    if (BXC_HAS(exchange->card, READ_WITHOUT_CRC))
        file.size -= 2;

    struct bxc_bytes rest = bxc_bytes_from(file, asked->offset);
    if (asked->offset > file.size)
        return BXC_REFUSE(exchange, BXC_ERR_BLOCK_ADDRESS, "%s ends before %u", asked->name.text,
                          asked->offset);
    while (size < rest.size && (size == 0 || line_size < exchange->card->settings.buffer_bytes))
        line_size += 1U + bxc_frame_escapes(rest.data[size++]);
    exchange->reply.block = (struct bxc_block){.name = asked->name,
                                               .offset = asked->offset,
                                               .bytes = bxc_bytes_slice(rest, 0, size),
                                               .last = size == rest.size};
    if (size == rest.size && BXC_HAS(exchange->card, PADDED_READ)) {
        bxc_put_bytes(&exchange->list, rest);
        bxc_put_fill(&exchange->list, 0xFF, READ_PADDING_BYTES - size % READ_PADDING_BYTES);
        exchange->reply.block.bytes = bxc_buffer_bytes(&exchange->list);
    }
    return BXC_ERR_NONE;
}

static void put_font(struct bxc_buffer *list, const struct bxc_font *font, bool in_detail)
{
    const struct bxc_font_entry entry = {
        .name = font->name,
        .cell = font->cell,
        .charset = (uint8_t)font->charset,
        .has_details = font->dialect == BXC_DIALECT_SPEC,
        .details = font->details,
        .glyph_bytes = (uint32_t)font->glyphs.size,
    };

    if (in_detail)
        bxc_put_font_entry(list, &entry);
    else
        bxc_put_font_size(list, (struct bxc_font_size){font->charset != BXC_ASCII, font->cell});
}

static enum bxc_card_error list_fonts(struct bxc_exchange *exchange)
{
    const struct bxc_flash *flash = &exchange->card->flash;
    bool in_detail = exchange->request.command == BXC_CMD_FONT_DETAILS;

    for (size_t i = 0, listed = 0; i < flash->count && listed < UINT8_MAX; i++) {
        struct bxc_font font;
        struct bxc_error ignored;

        if (bxc_name_kind(flash->files[i].name) == BXC_FILE_FONT &&
            bxc_font_read(admitted_file(exchange->card, flash->files[i].name), &font, &ignored) ==
                BXC_OK) {
            put_font(&exchange->list, &font, in_detail);
            listed++;
        }
    }
    *(in_detail ? &exchange->reply.fonts : &exchange->reply.font_sizes) =
        bxc_buffer_bytes(&exchange->list);
    return BXC_ERR_NONE;
}

/* ---- Erasing */

static enum bxc_card_error erase_all(struct bxc_card *card, bool only_programs)
{
    for (size_t i = card->flash.count; i-- > 0;) {
        struct bxc_name name = card->flash.files[i].name;

        if ((!only_programs || is_numbered_program(name)) && erase(card, name) != BXC_ERR_NONE)
            return BXC_ERR_FLASH;
    }
    return BXC_ERR_NONE;
}

static enum bxc_card_error delete_files(struct bxc_exchange *exchange)
{
    struct bxc_reader names = bxc_reader_of(exchange->request.names);
    enum bxc_card_error outcome = BXC_ERR_NONE;

    if (bxc_reader_left(&names) == 0)
        return erase_all(exchange->card, true);
    while (bxc_reader_left(&names) > 0) {
        struct bxc_name name = bxc_take_name(&names);
        enum bxc_card_error error = erase(exchange->card, name);

        if (error != BXC_ERR_NONE)
            outcome = BXC_REFUSE(exchange, error, "%s: %s", name.text,
                                 bxc_card_error_text((uint8_t)error));
    }
    return outcome;
}

static enum bxc_card_error format(struct bxc_exchange *exchange)
{
    bxc_card_log(exchange->card, "erasing every file");
    bxc_card_end_transfer(exchange->card);
    return erase_all(exchange->card, false);
}

static enum bxc_card_error reset(struct bxc_exchange *exchange)
{
    struct bxc_card *card = exchange->card;
    enum bxc_card_error error = format(exchange);

    card->power.period_count = 0;
    memset(card->client_text, 0, sizeof card->client_text);
    memset(card->brightness, BXC_MAX_BRIGHTNESS, sizeof card->brightness);
    bxc_card_restart(card, exchange->now_ms);
    return error;
}

bxc_handler *const bxc_file_handlers[BXC_CMD_COUNT] = {
    [BXC_CMD_START_WRITE] = start_write,
    [BXC_CMD_WRITE_BLOCK] = write_block,
    [BXC_CMD_FILE_INFO] = file_info,
    [BXC_CMD_READ_FILE] = read_file,
    [BXC_CMD_FONTS] = list_fonts,
    [BXC_CMD_FONT_DETAILS] = list_fonts,
    [BXC_CMD_DELETE] = delete_files,
    [BXC_CMD_FORMAT] = format,
    [BXC_CMD_RESET] = reset,
};
