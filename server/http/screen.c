/* A sign's screen as a PNG, drawn from what its card has acknowledged or from values on trial. */
#include <inttypes.h>

#include "layout/image.h"
#include "server/http/api.h"
#include "server/preview.h"

/* Drawing takes the loop's time, which the signs share. */
enum { MAX_PIXELS = 4 * 1024 * 1024 };

static enum bxc_status choose_scale(const struct bxc_http_request *request, struct bxc_size size,
                                    int *scale, struct bxc_error *error)
{
    const char *asked = bxc_http_request_parameter(request, "scale");
    int64_t most = BXC_SCALE_MAX, chosen = bxc_image_scale(size);

    while (most > 1 && most * most * size.width_px * size.height_px > MAX_PIXELS)
        most--;
    if (asked != nullptr && bxc_parse_number(asked, 1, most, &chosen, error) != BXC_OK)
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
    if (api->screen == nullptr && (api->screen = bxc_screen_new()) == nullptr)
        return BXC_NO_MEMORY(error);
    BXC_TRY(bxc_screen_load(api->screen, shown->files, shown->absent, shown->absent_count, error));
    shown->scene.still = true;
    return bxc_screen_draw(api->screen, &shown->scene, bitmap, error);
}

static bool has_size(const struct bxc_sign_screen *shown)
{
    return shown->panel.size.width_px != 0 && shown->panel.size.height_px != 0;
}

/* Appends the picture; or gives false, once the request has been answered with the reason. */
static bool write_png(struct bxc_http_request *request, struct bxc_sign_screen *shown,
                      struct bxc_buffer *png)
{
    struct bxc_bitmap bitmap = {};
    struct bxc_error error;
    int scale = 0;

    if (!has_size(shown)) {
        bxc_http_reply_error(request, MHD_HTTP_CONFLICT,
                             "the source gives this sign no size, and its card has not said");
        return false;
    }

    bool written = choose_scale(request, shown->panel.size, &scale, &error) == BXC_OK &&
                   draw(request->api, shown, &bitmap, &error) == BXC_OK &&
                   bxc_png_write(&bitmap, scale, png, &error) == BXC_OK;
    bxc_bitmap_clear(&bitmap);
    if (!written)
        bxc_http_reply_failure(request, &error);
    return written;
}

void bxc_api_get_screen(struct bxc_http_request *request)
{
    const struct bxc_server_sign *sign = bxc_api_sign(request);
    struct bxc_sign_screen shown;
    struct bxc_buffer png = {};
    struct bxc_error error;

    if (sign == nullptr)
        return;
    if (bxc_server_sign_screen(sign, &request->arena, &shown, &error) != BXC_OK)
        bxc_http_reply_failure(request, &error);
    else if (write_png(request, &shown, &png))
        bxc_http_reply(request, MHD_HTTP_OK, "image/png", &png);
    bxc_buffer_clear(&png);
}

void bxc_api_post_preview(struct bxc_http_request *request)
{
    const struct bxc_server_sign *sign = bxc_api_sign(request);
    struct bxc_report *details = bxc_report_new(&request->arena);
    struct bxc_api_warnings warnings = {bxc_report_list(details, "warnings"), 0};
    struct bxc_buffer png = {}, text = {};
    struct bxc_sign_screen shown;
    struct bxc_error error;

    if (sign == nullptr)
        return;
    if (bxc_server_sign_preview(sign, bxc_buffer_bytes(&request->body),
                                (struct bxc_warner){bxc_api_add_warning, &warnings},
                                &request->arena, &shown, &error) != BXC_OK) {
        bxc_http_reply_failure(request, &error);
    } else if (write_png(request, &shown, &png)) {
        bxc_api_end_warnings(&warnings);
        bxc_put_base64(&text, bxc_buffer_bytes(&png));
        bxc_report_text(details, "png", bxc_arena_keep(&request->arena, &text));
        bxc_http_reply_outcome(request, MHD_HTTP_OK, "", details);
    }
    bxc_buffer_clear(&png);
}

/* ---- Telling whether a picture has changed */

/* A picture changes when the card acknowledges something, and with the time: a clock field moves
 * on, or another program has its turn. The first is seen in the card's traffic. For the second the
 * sign is drawn again, but one with large fonts less often, so that pages left open cost little. */
static void renew_tag(struct bxc_picture_tag *tag, struct bxc_api *api,
                      struct bxc_sign_screen *shown)
{
    enum { LEAST_MS = 900, MOST_MS = 10000, BYTES_PER_MS = 50 };
    struct bxc_bitmap bitmap = {};
    struct bxc_error error;
    size_t file_bytes = 0;

    for (size_t i = 0; i < shown->files.count; i++)
        file_bytes += shown->files.items[i].bytes.size;
    tag->until_ms = uv_now(api->loop) + BXC_MIN(LEAST_MS + file_bytes / BYTES_PER_MS, MOST_MS);
    tag->hash = 0;
    if (draw(api, shown, &bitmap, &error) == BXC_OK)
        tag->hash = bxc_bytes_hash((struct bxc_bytes){bitmap.pixels, (size_t)bitmap.size.width_px *
                                                                         bitmap.size.height_px});
    bxc_bitmap_clear(&bitmap);
}

void bxc_api_report_picture(struct bxc_report *report, struct bxc_api *api,
                            const struct bxc_server_sign *sign)
{
    struct bxc_sign_status status = bxc_server_sign_status(sign);
    struct bxc_picture_tag *tag = &api->tags[status.member->index % BXC_COUNT(api->tags)];
    struct bxc_sign_screen shown;
    struct bxc_error error;

    if (report == nullptr ||
        bxc_server_sign_screen(sign, report->arena, &shown, &error) != BXC_OK ||
        !has_size(&shown)) {
        bxc_report_none(report, "picture");
        return;
    }
    if (tag->sign != sign || tag->received_bytes != status.counts.received_bytes ||
        tag->until_ms <= uv_now(api->loop)) {
        *tag = (struct bxc_picture_tag){sign, .received_bytes = status.counts.received_bytes};
        renew_tag(tag, api, &shown);
    }

    struct bxc_report *picture = bxc_report_group(report, "picture");
    bxc_report_number(picture, "width_px", shown.panel.size.width_px);
    bxc_report_number(picture, "height_px", shown.panel.size.height_px);
    bxc_report_format(picture, "tag", "%016" PRIx64, tag->hash);
}
