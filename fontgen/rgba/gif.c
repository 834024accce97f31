/* The first frame of a GIF, through giflib. Its record-by-record calls are used because DGifSlurp()
 * allocates every frame, at whatever size the file claims. */
#include <gif_lib.h>
#include <string.h>

#include "fontgen/rgba/readers.h"
#include "formats/model.h"

static int on_read(GifFileType *gif, GifByteType *out, int size)
{
    struct bxc_bytes *rest = gif->UserData;
    struct bxc_bytes part = bxc_bytes_slice(*rest, 0, (size_t)size);

    if (part.size > 0)
        memcpy(out, part.data, part.size);
    *rest = bxc_bytes_from(*rest, part.size);
    return (int)part.size;
}

static enum bxc_status fail(int code, struct bxc_error *error)
{
    const char *cause =
        code == D_GIF_ERR_READ_FAILED ? _("the file is cut short") : GifErrorString(code);

    if (code == D_GIF_ERR_NOT_ENOUGH_MEM)
        return BXC_NO_MEMORY(error);
    return BXC_FAIL(error, BXC_BAD_INPUT, "damaged GIF: %s",
                    cause != nullptr ? cause : _("no picture"));
}

/* Passes over the extensions in front of a frame, of which one may make a colour transparent. False
 * if no frame follows. */
static bool find_frame(GifFileType *gif, GraphicsControlBlock *control)
{
    GifRecordType type;

    while (DGifGetRecordType(gif, &type) == GIF_OK) {
        GifByteType *block; /* a length, then that many bytes */
        int code;

        if (type != EXTENSION_RECORD_TYPE)
            return type == IMAGE_DESC_RECORD_TYPE;
        if (DGifGetExtension(gif, &code, &block) != GIF_OK)
            return false;
        if (code == GRAPHICS_EXT_FUNC_CODE && block != nullptr)
            DGifExtensionToGCB(block[0], block + 1, control);
        while (block != nullptr) {
            if (DGifGetExtensionNext(gif, &block) != GIF_OK)
                return false;
        }
    }
    return false;
}

static enum bxc_status read_row(GifFileType *gif, int transparent, uint8_t *pixel,
                                struct bxc_error *error)
{
    const ColorMapObject *map =
        gif->Image.ColorMap != nullptr ? gif->Image.ColorMap : gif->SColorMap;
    GifPixelType indexes[BXC_PANEL_MAX_PX];

    if (DGifGetLine(gif, indexes, gif->Image.Width) != GIF_OK)
        return fail(gif->Error, error);
    for (int x = 0; x < gif->Image.Width; x++, pixel += BXC_RGBA_BYTES) {
        if (indexes[x] == transparent)
            continue;
        if (map == nullptr || indexes[x] >= map->ColorCount)
            return BXC_FAIL(error, BXC_BAD_INPUT, "damaged GIF: a colour is not in its palette");

        GifColorType color = map->Colors[indexes[x]];
        memcpy(pixel, (uint8_t[]){color.Red, color.Green, color.Blue, BXC_RGBA_FULL},
               BXC_RGBA_BYTES);
    }
    return BXC_OK;
}

static enum bxc_status read_rows(GifFileType *gif, int transparent, struct bxc_rgba *image,
                                 struct bxc_error *error)
{
    static const struct pass {
        int first, step;
    } plain[] = {{0, 1}, {}}, interlaced[] = {{0, 8}, {4, 8}, {2, 4}, {1, 2}, {}};
    const GifImageDesc *frame = &gif->Image;

    for (const struct pass *pass = frame->Interlace ? interlaced : plain; pass->step > 0; pass++) {
        for (int y = frame->Top + pass->first; y < frame->Top + frame->Height; y += pass->step)
            BXC_TRY(read_row(gif, transparent, bxc_rgba_at(image, (size_t)frame->Left, (size_t)y),
                             error));
    }
    return BXC_OK;
}

static enum bxc_status read_frame(GifFileType *gif, struct bxc_rgba *image, struct bxc_error *error)
{
    GraphicsControlBlock control = {.TransparentColor = NO_TRANSPARENT_COLOR};
    const GifImageDesc *frame = &gif->Image;

    if (!find_frame(gif, &control) || DGifGetImageDesc(gif) != GIF_OK)
        return fail(gif->Error, error);
    BXC_TRY(bxc_rgba_set_size(image, frame->Width, frame->Height, error));
    /* The frame lies on a transparent canvas, which some programs declare too small for it. */
    BXC_TRY(bxc_rgba_allocate(image, BXC_MAX(gif->SWidth, frame->Left + frame->Width),
                              BXC_MAX(gif->SHeight, frame->Top + frame->Height), error));
    BXC_TRY(read_rows(gif, control.TransparentColor, image, error));
    image->animated = find_frame(gif, &control);
    return BXC_OK;
}

enum bxc_status bxc_rgba_read_gif(struct bxc_bytes file, struct bxc_rgba *image,
                                  struct bxc_error *error)
{
    int code = 0;
    GifFileType *gif = DGifOpen(&file, on_read, &code);

    if (gif == nullptr)
        return fail(file.size == 0 ? D_GIF_ERR_READ_FAILED : code, error);

    enum bxc_status status = read_frame(gif, image, error);
    DGifCloseFile(gif, &code);
    return status;
}
