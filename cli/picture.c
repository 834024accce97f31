#include "cli/picture.h"

#include "cli/options.h"
#include "cli/output.h"
#include "fontgen/notices.h"

enum bxc_status cli_picture_load(struct cli *cli, const char *path,
                                 struct bxc_image_options options, const char *background,
                                 struct bxc_bitmap *bitmap)
{
    struct bxc_image image;

    *bitmap = (struct bxc_bitmap){};
    if (background != nullptr)
        BXC_TRY(cli_blame_option(
            cli, "background", bxc_background_parse(background, &options.background, &cli->error)));
    BXC_TRY(bxc_image_load(path, &options, &image, &cli->error));
    *bitmap = image.bitmap;
    for (enum bxc_image_notice notice = 0; notice < BXC_IMAGE_NOTICE_COUNT; notice++) {
        struct bxc_buffer text = {};

        if (!image.notices[notice])
            continue;
        bxc_put_image_notice(&text, notice, false);
        cli_warning("%s: %s", path, cli_keep_text(cli, &text));
    }
    return BXC_OK;
}
