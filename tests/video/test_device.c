/* The tables checked against themselves: a slip in a row shows here. */
#include <string.h>

#include "tests/video/rig.h"
#include "video/arguments.h"
#include "video/rules.h"

/* Repeats a block with `device` and `form` set to each row of each table. */
#define FOR_EACH_FORM \
    for (const struct bxc_video_device *const *device = bxc_video_devices; *device; device++) \
        for (const struct bxc_video_command *form = (*device)->commands; form->name; form++)

/* Marks the bits that the layout uses, and fails if two values share one. */
static void cover(const struct bxc_video_command *form, const struct bxc_video_field *fields,
                  uint8_t *used)
{
    struct bxc_video_value ones;

    memset(&ones, 0xFF, sizeof ones);
    for (struct bxc_video_walk walk = bxc_video_walk_of(fields); bxc_video_walk_next(&walk);) {
        uint8_t own[BXC_VIDEO_MAX_FRAME_BYTES + 16] = {};

        bxc_video_value_put(&walk.slot, ones, own);
        for (size_t i = 0; i < sizeof own; i++) {
            if ((own[i] & used[i]) != 0 && strcmp(walk.slot.path.chars, "key.mode_code") != 0)
                fail_msg("%s: %s overlaps at byte %zu", form->name, walk.slot.path.chars, i);
            used[i] |= own[i];
        }
    }
}

static void check_layout(const struct bxc_video_device *device,
                         const struct bxc_video_command *form, const struct bxc_video_field *fields,
                         size_t size)
{
    uint8_t used[BXC_VIDEO_MAX_FRAME_BYTES + 16] = {};

    size = size != 0 ? size : device->usual_size;
    assert_true(size <= BXC_VIDEO_MAX_FRAME_BYTES);
    cover(form, fields, used);
    for (size_t i = 0; i < sizeof used; i++) {
        if (used[i] != 0 && (i < device->values_at || i >= size - 1))
            fail_msg("%s: byte %zu is outside its values", form->name, i);
    }
}

TEST(values_lie_inside_their_frames_and_apart)
{
    FOR_EACH_FORM
    {
        check_layout(*device, form, form->fields, form->size_bytes);
        check_layout(*device, form, form->reply, form->reply_size_bytes);
        assert_non_null(form->help);
    }
}

TEST(a_backup_carries_every_bit_of_its_frames)
{
    static const char *const names[] = {"load-inputs", "stage-settings", "stage-geometry"};

    for (size_t i = 0; i < BXC_COUNT(names); i++) {
        const struct bxc_video_command *form = bxc_video_command_find(&bxc_video_a6000, names[i]);
        uint8_t used[BXC_VIDEO_MAX_FRAME_BYTES + 16] = {};

        cover(form, form->fields, used);
        for (size_t at = i == 2 ? 8 : 7; at + 1 < form->size_bytes; at++)
            assert_int_equal(used[at], 0xFF);
    }
}

TEST(every_value_of_a_command_can_be_named_on_one_line)
{
    FOR_EACH_FORM
    {
        size_t count = 2;

        for (struct bxc_video_walk walk = bxc_video_walk_of(form->fields);
             bxc_video_walk_next(&walk);)
            count++;
        assert_true(count <= BXC_VIDEO_MAX_WORDS);
    }
}

/* The request with the first value that each of its keys may have. */
static struct bxc_video_request with_keys(const struct bxc_video_device *device,
                                          const struct bxc_video_command *form)
{
    struct bxc_video_request request = bxc_video_request_new(device, form);
    struct bxc_error error;

    for (struct bxc_video_walk walk = bxc_video_walk_of(form->fields);
         bxc_video_walk_next(&walk);) {
        const struct bxc_video_field *field = walk.slot.field;

        if (field->flags & BXC_VIDEO_KEY)
            assert_ok(bxc_video_request_give(&request, &walk.slot,
                                             field->words ? field->words[0].name
                                                          : formatted("%u", field->min),
                                             &error),
                      &error);
    }
    return request;
}

static void check_reference(const struct bxc_video_request *request, const char *pattern)
{
    struct bxc_video_settings factory = {.patterns = request->device->factory};
    struct bxc_video_request other;
    struct bxc_error error;

    if (pattern != nullptr)
        assert_ok(bxc_video_request_parse_line(request->device,
                                               bxc_video_expand(pattern, request, &factory).chars,
                                               &other, &error),
                  &error);
}

TEST(the_commands_that_rows_refer_to_exist)
{
    FOR_EACH_FORM
    {
        struct bxc_video_request request = with_keys(*device, form);

        for (size_t i = 0; i < BXC_COUNT(form->needs); i++)
            check_reference(&request, form->needs[i]);
        check_reference(&request, form->shown_by);
        check_reference(&request, form->then);
        check_reference(&request, (*device)->probe);
    }
}

TEST(every_reply_has_factory_values_in_range)
{
    FOR_EACH_FORM
    {
        struct bxc_video_settings factory = {.patterns = (*device)->factory};
        struct bxc_video_request read = with_keys(*device, form);

        for (struct bxc_video_walk walk = bxc_video_walk_of(form->reply);
             bxc_video_walk_next(&walk);) {
            struct bxc_video_text name = bxc_video_setting_name(&read, &walk.slot, &factory);
            struct bxc_video_value value;
            struct bxc_error error;

            if (walk.slot.field->flags & BXC_VIDEO_KEY ||
                strstr(name.chars, "mode_code") != nullptr)
                continue;
            if (bxc_video_value_parse(walk.slot.field,
                                      bxc_video_settings_get(&factory, name.chars).chars, &value,
                                      &error) != BXC_OK ||
                bxc_video_value_check(walk.slot.field, value, &error) != BXC_OK)
                fail_msg("%s: %s: %s", form->name, name.chars, error.message);
        }
    }
}

TEST(each_form_decodes_as_itself)
{
    FOR_EACH_FORM
    {
        struct bxc_video_request request = with_keys(*device, form);
        struct bxc_video_frame frame = bxc_video_request_encode(&request, 1);
        struct bxc_video_request decoded;

        assert_int_equal(bxc_video_request_decode(*device, &frame, &decoded), BXC_VIDEO_NO_ERROR);
        assert_string_equal(decoded.command->name, form->name);
        assert_ptr_equal(decoded.command->fields, form->fields);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_lie_inside_their_frames_and_apart),
        cmocka_unit_test(a_backup_carries_every_bit_of_its_frames),
        cmocka_unit_test(every_value_of_a_command_can_be_named_on_one_line),
        cmocka_unit_test(the_commands_that_rows_refer_to_exist),
        cmocka_unit_test(every_reply_has_factory_values_in_range),
        cmocka_unit_test(each_form_decodes_as_itself),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
