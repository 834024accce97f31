#include "video/rules.h"

#include <string.h>

bool bxc_video_is_fitted(const struct bxc_video_settings *known, const char *card)
{
    struct bxc_video_text fitted = bxc_video_settings_get(known, "fitted");

    return fitted.chars[0] == '\0' || card[0] == '\0' || strcmp(card, "keep") == 0 ||
           bxc_video_list_has(fitted.chars, card);
}

struct bxc_video_rect bxc_video_output_size(const struct bxc_video_device *device,
                                            const struct bxc_video_settings *known)
{
    struct bxc_video_text resolution = bxc_video_settings_get(known, "resolution");
    struct bxc_video_rect size = {};

    if (strcmp(resolution.chars, "custom") == 0)
        resolution = bxc_video_settings_get(known, "custom_resolution");
    if (!bxc_video_rect_of(resolution.chars, &size) || size.width_px == 0)
        bxc_video_rect_of(device->largest, &size);
    return size;
}

bool bxc_video_rect_fits(struct bxc_video_rect rect, struct bxc_video_rect size)
{
    return rect.x_px + rect.width_px <= size.width_px &&
           rect.y_px + rect.height_px <= size.height_px;
}

static enum bxc_status check_inside(const struct bxc_video_request *request,
                                    const struct bxc_video_slot *slot,
                                    const struct bxc_video_settings *known, struct bxc_error *error)
{
    struct bxc_video_text text = bxc_video_slot_text(slot, request->frame.data);
    struct bxc_video_rect rect = {};
    struct bxc_video_rect size;
    bool fixed = bxc_video_rect_of(slot->field->inside, &size);

    if (!fixed)
        size = bxc_video_output_size(request->device, known);
    bxc_video_rect_of(text.chars, &rect);
    if (!bxc_video_rect_fits(rect, size))
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: %s does not fit in %s%ux%u", slot->path.chars,
                        text.chars, fixed ? "" : _("an output of "), size.width_px, size.height_px);
    if (slot->field->flags & BXC_VIDEO_FULL_WIDTH && rect.width_px != size.width_px)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "%s: %s must be %u wide, since only its top and height can be changed",
                        slot->path.chars, text.chars, size.width_px);
    return BXC_OK;
}

static enum bxc_status check_values(const struct bxc_video_request *request,
                                    const struct bxc_video_settings *known, struct bxc_error *error)
{
    for (struct bxc_video_walk walk = bxc_video_walk_of(request->command->fields);
         bxc_video_walk_next(&walk);) {
        if (!bxc_video_request_has(request, &walk.slot))
            continue;
        BXC_TRY(bxc_video_request_check_value(request, &walk.slot, error));
        if (walk.slot.field->inside != nullptr)
            BXC_TRY(check_inside(request, &walk.slot, known, error));
    }
    return request->command->rule != nullptr ? request->command->rule(request, known, error)
                                             : BXC_OK;
}

static enum bxc_status check_condition(const struct bxc_video_condition *condition,
                                       const struct bxc_video_request *request,
                                       const struct bxc_video_settings *known,
                                       struct bxc_error *error)
{
    struct bxc_video_text name = bxc_video_expand(condition->setting, request, known);
    struct bxc_video_text value = bxc_video_settings_get(known, name.chars);
    const char *wanted = condition->one_of;
    int first = (int)strcspn(wanted, ",");

    if (value.chars[0] == '\0' || bxc_video_list_has(wanted, value.chars))
        return BXC_OK;
    return BXC_FAIL(error, BXC_BAD_INPUT, "%s must be %.*s%s%s, but is %s%s%s",
                    bxc_video_name_of(name.chars).chars, first, wanted,
                    wanted[first] ? _(" or ") : "", wanted[first] ? wanted + first + 1 : "",
                    value.chars, condition->advice ? _("; ") : "",
                    condition->advice ? _(condition->advice) : "");
}

enum bxc_status bxc_video_check_conditions(const struct bxc_video_request *request,
                                           const struct bxc_video_settings *known,
                                           struct bxc_error *error)
{
    const struct bxc_video_command *command = request->command;

    for (size_t i = 0; i < BXC_COUNT(command->when) && command->when[i].setting != nullptr; i++)
        BXC_TRY(check_condition(&command->when[i], request, known, error));
    return BXC_OK;
}

enum bxc_status bxc_video_check(const struct bxc_video_request *request,
                                const struct bxc_video_settings *known, enum bxc_video_code *code,
                                struct bxc_error *error)
{
    const char *pattern = request->command->card;
    struct bxc_video_text card =
        bxc_video_expand(pattern != nullptr ? pattern : "", request, known);

    *code = BXC_VIDEO_CARD_ABSENT;
    if (!bxc_video_is_fitted(known, card.chars))
        return BXC_FAIL(error, BXC_BAD_INPUT, "card %s is not fitted", card.chars);
    *code = BXC_VIDEO_WRONG_STATE;
    BXC_TRY(bxc_video_check_conditions(request, known, error));
    *code = BXC_VIDEO_OUT_OF_RANGE;
    return check_values(request, known, error);
}
