/* Actions on the special area, which shows pages of text or a picture without writing flash, and on
 * the pictures that replace the card's own messages. */
#include "cli/ctl/values.h"
#include "cli/picture.h"

enum { COLUMN_PX = 8, MOST_PROMPTS = 255 };

static enum bxc_status parse_corner(struct ctl_plan *plan, struct bxc_special_area *area)
{
    struct bxc_error *error = &plan->cli->error;
    const char *parts[2];
    int64_t x;
    int64_t y;

    BXC_TRY(ctl_split(plan, plan->options->at, ",", "0,16", parts));
    BXC_TRY(bxc_parse_number(parts[0], 0, BXC_PANEL_MAX_PX - 1, &x, error));
    BXC_TRY(bxc_parse_number(parts[1], 0, BXC_PANEL_MAX_PX - 1, &y, error));
    area->x_px = (uint16_t)x;
    area->y_px = (uint16_t)y;
    return BXC_OK;
}

/* What an area of text and one of dots have in common. */
static enum bxc_status place_area(struct ctl_plan *plan, struct bxc_special_area *area)
{
    const struct ctl_options *options = plan->options;
    struct bxc_error *error = &plan->cli->error;
    uint32_t expire_s;

    area->size = options->size;
    area->run = options->expire_ms > 0 ? BXC_RUN_UNTIL_EXPIRED : BXC_RUN_LOOP;
    if (options->at != nullptr && parse_corner(plan, area) != BXC_OK)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--at: %s", error->message);
    if (options->run != nullptr &&
        ctl_word(plan, options->run, bxc_run_words, &area->run) != BXC_OK)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--run: %s", error->message);
    if (area->run == BXC_RUN_UNTIL_EXPIRED && options->expire_ms == 0)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--run until-expired needs --expire");
    BXC_TRY(ctl_units(plan, "expire", options->expire_ms, 1000, &expire_s));
    area->expire_s = (uint16_t)expire_s;
    return BXC_OK;
}

static enum bxc_status add_page(struct ctl_plan *plan, uint8_t number, size_t page_count)
{
    struct bxc_error *error = &plan->cli->error;
    struct bxc_message request = {BXC_CMD_SPECIAL_PAGE, .page = {.number = number}};
    size_t room = BXC_SPECIAL_MAX_BYTES / page_count;

    if (ctl_card_text(plan, plan->arguments.items[number], (enum bxc_charset)plan->options->charset,
                      &request.page.text) != BXC_OK)
        return bxc_error_prefix(error, "page %u", number);
    if (request.page.text.size > room)
        return BXC_FAIL(error, BXC_BAD_USAGE, "page %u has %zu bytes, and each of %zu holds %zu",
                        number, request.page.text.size, page_count, room);
    return ctl_add_request(plan, request);
}

static enum bxc_status plan_text(struct ctl_plan *plan)
{
    const struct ctl_options *options = plan->options;
    struct bxc_special_area *area = &plan->requests->special;
    size_t given = plan->arguments.count;
    size_t page_count = options->pages > 0 ? (size_t)options->pages : BXC_MAX(given, 1);
    uint32_t hold;

    if (options->size.width_px == 0)
        return BXC_FAIL(&plan->cli->error, BXC_BAD_USAGE, "give the area's size, as --size 128x32");
    if (page_count < given)
        return BXC_FAIL(&plan->cli->error, BXC_BAD_USAGE, "%zu pages are given, but --pages is %zu",
                        given, page_count);
    BXC_TRY(ctl_units(plan, "hold", options->hold_ms, BXC_HOLD_UNIT_MS, &hold));
    *area = (struct bxc_special_area){
        .type = BXC_SPECIAL_TEXT,
        .pages = (uint8_t)page_count,
        .lines = (uint8_t)options->lines,
        .line_spacing_px = (uint8_t)options->line_spacing_px,
        .wrap = (uint8_t)options->wrap,
        .hold = (uint16_t)hold,
    };
    BXC_TRY(place_area(plan, area));
    for (size_t i = 0; i < given; i++)
        BXC_TRY(add_page(plan, (uint8_t)i, page_count));
    return BXC_OK;
}

static enum bxc_status plan_page(struct ctl_plan *plan)
{
    struct bxc_special_page *page = &plan->requests->page;

    BXC_TRY(ctl_byte(plan, plan->arguments.items[0], UINT8_MAX - 1, &page->number));
    return ctl_card_text(plan, plan->arguments.items[1], (enum bxc_charset)plan->options->charset,
                         &page->text);
}

static enum bxc_status plan_delete(struct ctl_plan *plan)
{
    if (plan->arguments.count == 0)
        return BXC_OK;
    plan->requests->command = BXC_CMD_SPECIAL_DELETE_PAGE;
    plan->done = _("page deleted");
    return ctl_byte(plan, plan->arguments.items[0], UINT8_MAX - 1, &plan->requests->page.number);
}

static enum bxc_status load_picture(struct ctl_plan *plan, const char *path, enum bxc_colors colors,
                                    struct bxc_bitmap *bitmap)
{
    const struct bxc_image_options options = {
        .colors = colors,
        .fit = plan->options->size,
        .threshold = plan->options->threshold,
        .dither = plan->options->dither,
        .invert = plan->options->invert,
    };

    return cli_picture_load(plan->cli, path, options, plan->options->background, bitmap);
}

/* The picture's dots, in the top left corner of an area that it gives a size to if there is none.
 */
static enum bxc_status draw_dots(struct ctl_plan *plan, const struct bxc_bitmap *picture,
                                 struct bxc_size *size, struct bxc_bytes *dots)
{
    uint8_t planes = bxc_dots_planes((enum bxc_colors)plan->options->colors);
    struct bxc_buffer out = {};
    struct bxc_bitmap canvas;

    if (size->width_px == 0) {
        size->width_px = (uint16_t)(bxc_cell_row_bytes(picture->size) * COLUMN_PX);
        size->height_px = picture->size.height_px;
    }
    if (bxc_cell_bytes(*size) * planes > BXC_SPECIAL_MAX_BYTES)
        return BXC_FAIL(&plan->cli->error, BXC_BAD_INPUT,
                        "%ux%u takes %zu bytes, and the area holds %d; --size scales it down",
                        size->width_px, size->height_px, bxc_cell_bytes(*size) * planes,
                        BXC_SPECIAL_MAX_BYTES);
    BXC_TRY(bxc_bitmap_init(&canvas, *size, &plan->cli->error));
    for (int y = 0; y < size->height_px; y++) {
        for (int x = 0; x < size->width_px; x++)
            bxc_bitmap_set(&canvas, x, y, bxc_bitmap_get(picture, x, y));
    }
    bxc_put_dots(&out, &canvas, planes);
    bxc_bitmap_clear(&canvas);
    *dots = bxc_arena_keep(&plan->cli->arena, &out);
    return BXC_OK;
}

/* As long a run of dots from `offset` as fits the buffer, escapes and all. */
static struct bxc_message dots_block(struct bxc_bytes dots, size_t offset, size_t buffer_bytes)
{
    struct bxc_message block = {BXC_CMD_SPECIAL_DOTS, .dots = {.offset = (uint16_t)offset}};

    for (size_t size = buffer_bytes;;) {
        block.dots.bytes = bxc_bytes_slice(dots, offset, size);
        block.dots.last = offset + block.dots.bytes.size == dots.size;

        size_t line_size = ctl_line_size(&block);
        if (line_size <= buffer_bytes)
            return block;
        size = block.dots.bytes.size - (line_size - buffer_bytes + 1) / 2; /* each may save two */
    }
}

static enum bxc_status plan_picture(struct ctl_plan *plan)
{
    struct bxc_special_area *area = &plan->requests->special;
    struct bxc_bitmap picture;
    struct bxc_bytes dots;
    size_t buffer_bytes;

    area->type = BXC_SPECIAL_DOTS;
    BXC_TRY(ctl_buffer_bytes(plan, BXC_5K_BUFFER_BYTES, &buffer_bytes));
    BXC_TRY(place_area(plan, area));
    BXC_TRY(load_picture(plan, plan->arguments.items[0], (enum bxc_colors)plan->options->colors,
                         &picture));

    enum bxc_status status = draw_dots(plan, &picture, &area->size, &dots);
    bxc_bitmap_clear(&picture);
    BXC_TRY(status);
    for (size_t offset = 0; offset < dots.size;) {
        struct bxc_message block = dots_block(dots, offset, buffer_bytes);

        BXC_TRY(ctl_add_request(plan, block));
        offset += block.dots.bytes.size;
    }
    return BXC_OK;
}

static enum bxc_status put_prompt(struct ctl_plan *plan, const char *path, struct bxc_buffer *list)
{
    struct bxc_bitmap picture;

    BXC_TRY(load_picture(plan, path, BXC_COLORS_RED, &picture));

    struct bxc_size size = picture.size;
    bool fits = size.width_px <= BXC_PROMPT_MAX_PX && size.height_px <= BXC_PROMPT_MAX_PX;
    if (fits)
        bxc_put_prompt(list, &picture);
    bxc_bitmap_clear(&picture);
    if (!fits)
        return BXC_FAIL(&plan->cli->error, BXC_BAD_INPUT,
                        "%s: it is %ux%u, and each side can be %d at most; --size scales it down",
                        path, size.width_px, size.height_px, BXC_PROMPT_MAX_PX);
    return BXC_OK;
}

static enum bxc_status plan_prompts(struct ctl_plan *plan)
{
    return ctl_list(plan, put_prompt, &plan->requests->prompts);
}

const struct ctl_action ctl_special_actions[] = {
    {"special text", "[PAGE...]", 0, UINT8_MAX, BXC_CMD_SPECIAL_AREA,
     N_("set up the area, and show pages of text in turn"),
     N_("A page may hold the card's escapes. X and the width are multiples of 8.\n"
        "The protocol document lists the special area for the BX-5K2 and BX-5MK."),
     "--size 128x32 'Bay 1' 'Bay 2'",
     "at size pages run expire hold lines wrap line-spacing charset model",
     .done = N_("special area set"), .plan = plan_text},
    {"special page", "N TEXT", 2, 2, BXC_CMD_SPECIAL_PAGE, N_("replace one page, counting from 0"),
     .example = "1 'Bay 2 full'", .options = "charset model", .done = N_("page set"),
     .plan = plan_page},
    {"special picture", "FILE", 1, 1, BXC_CMD_SPECIAL_AREA,
     N_("set up the area, and show a picture"),
     N_("The area is the picture's size unless --size is given. The dots go in\n"
        "blocks (A4 03) that any card can take, or larger ones with a 6K --model."),
     "logo.png --size 64x32", "at size run expire colors threshold dither background invert model",
     .done = N_("picture shown"), .reads_files = true, .plan = plan_picture},
    {"special delete", "[N]", 0, 1, BXC_CMD_SPECIAL_DELETE,
     N_("remove the area, or one page of it"), N_("A page is removed with A4 09."),
     .done = N_("special area deleted"), .plan = plan_delete},
    {"prompts", "FILE...", 1, MOST_PROMPTS, BXC_CMD_SET_PROMPTS,
     N_("replace the card's own messages with pictures"),
     N_("The card uses them when its config block has the custom language. They\n"
        "all go in one request, which must fit the card's buffer."),
     "waiting.png updating.png", "size threshold dither background invert model",
     .done = N_("prompts set"), .reads_files = true, .plan = plan_prompts},
    {"prompts delete", .command = BXC_CMD_DELETE_PROMPTS, .summary = "remove those pictures",
     .done = N_("prompts deleted")},
    {},
};
