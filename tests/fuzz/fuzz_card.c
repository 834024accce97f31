/* A simulated card given any requests: the input is the data of frames, each after a length byte.
 */
#include <stdlib.h>

#include "simulator/view.h"

/* Kept between runs, since finding its stand-in fonts is slow. */
static struct bxc_card_view view;

static void clear_view(void)
{
    bxc_card_view_clear(&view);
}

static void ignore([[maybe_unused]] void *context, const struct bxc_card *,
                   [[maybe_unused]] const char *line)
{
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct bxc_pool pool;
    static struct bxc_codec codec;
    const struct bxc_card_host host = {.pool = &pool, .codec = &codec, .log = ignore};
    struct bxc_reader input = bxc_reader_of((struct bxc_bytes){data, size});
    struct bxc_buffer answers = {};
    struct bxc_error error;
    struct bxc_card card;
    uint64_t now_ms = 0;

    bxc_card_init(&card, &(struct bxc_card_settings){.host = &host, .panel.flash_bytes = 4096});
    for (; bxc_reader_left(&input) > 0; now_ms += 1000) {
        size_t length = bxc_take_u8(&input);
        struct bxc_bytes request = bxc_take_bytes(&input, BXC_MIN(length, bxc_reader_left(&input)));
        struct bxc_received received = {.frame = bxc_frame_request(BXC_ADDRESS_ANY, request)};

        bxc_card_hear(&card, &received, now_ms, &answers);
    }
    if (view.bitmap.pixels == nullptr)
        atexit(clear_view);
    view.revision = UINT64_MAX; /* the files that it has are the last card's */
    bxc_card_view_draw(&view, &card, now_ms, false, &error);
    if (card.flash.used_bytes > card.settings.panel.flash_bytes)
        abort();
    bxc_card_clear(&card);
    bxc_buffer_clear(&answers);
    return 0;
}
