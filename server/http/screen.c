/* A sign's screen as a PNG, drawn from what its card has acknowledged. */
#include "layout/image.h"
#include "server/http/api.h"

/* Drawing takes the loop's time, which the signs share. */
enum { MAX_PIXELS = 4 * 1024 * 1024 };

static enum bxc_status choose_scale(const struct bxc_http_request *request, struct bxc_size size,
                                    int *scale, struct bxc_error *error)
{
    const char *asked = bxc_http_request_parameter(request, "scale");
    int64_t most = BXC_SCALE_MAX, chosen = bxc_image_scale(size);

    while (most > 1 && most * most * size.width_px * size.height_px > MAX_PIXELS)
        most--;
    if (asked != NULL && bxc_parse_number(asked, 1, most, &chosen, error) != BXC_OK)
        return bxc_error_prefix(error, "scale");
    *scale = (int)BXC_MIN(chosen, most);
    return BXC_OK;
}

/* A still, as a preview's PNG is: a picture of scrolling text at one instant might show none. */
static enum bxc_status draw(struct bxc_api *api, struct bxc_sign_screen *shown,
                            struct bxc_bitmap *bitmap, struct bxc_error *error)
{
    BXC_TRY(bxc_bitmap_init(bitmap, shown->panel.size, error));
    if (!shown->lit)
        return BXC_OK;
    if (api->screen == NULL && (api->screen = bxc_screen_new()) == NULL)
        return BXC_NO_MEMORY(error);
    BXC_TRY(bxc_screen_load(api->screen, shown->files, shown->absent, shown->absent_count, error));
    shown->scene.still = true;
    return bxc_screen_draw(api->screen, &shown->scene, bitmap, error);
}

static void send_picture(struct bxc_http_request *request, struct bxc_sign_screen *shown)
{
    struct bxc_bitmap bitmap = {0};
    struct bxc_buffer png = {0};
    struct bxc_error error;
    int scale = 0;

    if (choose_scale(request, shown->panel.size, &scale, &error) == BXC_OK &&
        draw(request->api, shown, &bitmap, &error) == BXC_OK &&
        bxc_png_write(&bitmap, scale, &png, &error) == BXC_OK)
        bxc_http_reply(request, MHD_HTTP_OK, "image/png", &png);
    else
        bxc_http_reply_failure(request, &error);
    bxc_buffer_clear(&png);
    bxc_bitmap_clear(&bitmap);
}

void bxc_api_get_screen(struct bxc_http_request *request)
{
    const struct bxc_server_sign *sign = bxc_api_sign(request);
    struct bxc_sign_screen shown;
    struct bxc_error error;

    if (sign == NULL)
        return;
    if (bxc_server_sign_screen(sign, &request->arena, &shown, &error) != BXC_OK)
        bxc_http_reply_failure(request, &error);
    else if (shown.panel.size.width_px == 0 || shown.panel.size.height_px == 0)
        bxc_http_reply_error(request, MHD_HTTP_CONFLICT,
                             "the source gives this sign no size, and its card has not said");
    else
        send_picture(request, &shown);
}
