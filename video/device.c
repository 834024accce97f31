#include "video/device.h"

const struct bxc_video_device *const bxc_video_devices[] = {&bxc_video_a6000, &bxc_video_lvs600,
                                                            &bxc_video_lvp, nullptr};

enum bxc_status bxc_video_device_find(const char *name, const struct bxc_video_device **device,
                                      struct bxc_error *error)
{
    struct bxc_word names[BXC_COUNT(bxc_video_devices)] = {};
    int index;

    for (int i = 0; bxc_video_devices[i] != nullptr; i++)
        names[i] = (struct bxc_word){bxc_video_devices[i]->name, i};
    if (bxc_word_parse(names, name, &index, error) != BXC_OK)
        return BXC_FAIL(error, BXC_BAD_USAGE, "the processor: %s", error->message);
    *device = bxc_video_devices[index];
    return BXC_OK;
}

const struct bxc_video_device *bxc_video_device_of(uint8_t type)
{
    const struct bxc_video_device *const *device = bxc_video_devices;

    while (*device != nullptr && (*device)->type != type)
        device++;
    return *device;
}
