#include "video/scene.h"

#include "base/parse.h"
#include "video/script.h"

void bxc_video_scene_clear(struct bxc_video_scene *scene)
{
    bxc_arena_clear(&scene->arena);
    *scene = (struct bxc_video_scene){.device = scene->device};
}

static enum bxc_status append(struct bxc_video_scene *scene, const struct bxc_video_step *step,
                              struct bxc_error *error)
{
    if (scene->count == BXC_VIDEO_MAX_STEPS)
        return BXC_FAIL(error, BXC_BAD_INPUT, "a scene has at most %d commands",
                        BXC_VIDEO_MAX_STEPS);

    struct bxc_video_step *steps =
        bxc_arena_grow(&scene->arena, scene->steps, scene->count, sizeof *steps);
    if (steps == nullptr)
        return BXC_NO_MEMORY(error);
    scene->steps = steps;
    steps[scene->count++] = *step;
    return BXC_OK;
}

static enum bxc_status append_call(struct bxc_video_scene *scene,
                                   const struct bxc_video_request *request, struct bxc_error *error)
{
    const struct bxc_video_command *command = request->command;
    struct bxc_video_step step = {
        .kind = command->reply != nullptr ? BXC_VIDEO_STEP_READ : BXC_VIDEO_STEP_COMMAND,
        .request = *request,
        .name = command->name,
    };

    BXC_TRY(append(scene, &step, error));
    if (command->then == nullptr)
        return BXC_OK;
    BXC_TRY(bxc_video_request_parse_line(scene->device, command->then, &step.request, error));
    return append_call(scene, &step.request, error);
}

static enum bxc_status append_wait(struct bxc_video_scene *scene, const char *const *words,
                                   size_t count, struct bxc_error *error)
{
    struct bxc_video_step step = {.kind = BXC_VIDEO_STEP_WAIT, .name = "wait"};

    if (count != 2)
        return BXC_FAIL(error, BXC_BAD_USAGE, "wait takes one time, such as 2s");
    if (bxc_parse_duration(words[1], &step.wait_ms, error) != BXC_OK)
        return bxc_error_prefix(error, "wait");
    if (step.wait_ms > BXC_VIDEO_MAX_WAIT_MS)
        return BXC_FAIL(error, BXC_BAD_INPUT, "a wait is at most 1h");
    return append(scene, &step, error);
}

enum bxc_status bxc_video_scene_add(struct bxc_video_scene *scene, const char *const *words,
                                    size_t count, struct bxc_error *error)
{
    static const struct bxc_video_step status = {.kind = BXC_VIDEO_STEP_STATUS, .name = "status"};
    struct bxc_video_request request;

    if (bxc_same_word(words[0], "wait"))
        return append_wait(scene, words, count, error);
    if (bxc_same_word(words[0], "status"))
        return count == 1 ? append(scene, &status, error)
                          : BXC_FAIL(error, BXC_BAD_USAGE, "status takes no values");
    BXC_TRY(bxc_video_request_parse(scene->device, words, count, &request, error));
    return append_call(scene, &request, error);
}

static enum bxc_status add_lines(struct bxc_video_scene *scene, struct bxc_video_script *script,
                                 struct bxc_error *error)
{
    for (;;) {
        size_t first = scene->count;

        BXC_TRY(bxc_video_script_next(script, error));
        if (script->count == 0)
            break;
        if (bxc_video_scene_add(scene, script->words, script->count, error) != BXC_OK)
            return bxc_video_script_blame(script, error);
        while (first < scene->count)
            scene->steps[first++].line_number = script->line_number;
    }
    if (scene->count == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: there are no commands in it", script->path);
    return BXC_OK;
}

enum bxc_status bxc_video_scene_parse(struct bxc_video_scene *scene, const char *path,
                                      struct bxc_bytes text, struct bxc_error *error)
{
    struct bxc_video_script script = {.path = path, .rest = text};

    scene->path = path;
    enum bxc_status status = add_lines(scene, &script, error);
    bxc_video_script_clear(&script);
    return status;
}

const char *bxc_video_scene_erases(const struct bxc_video_scene *scene)
{
    const char *erases = nullptr;

    for (size_t i = 0; i < scene->count; i++) {
        const struct bxc_video_command *command = scene->steps[i].request.command;

        /* A reset with no scope is of everything, and so is the one to mention. */
        if (command != nullptr && command->erases != nullptr &&
            (!erases || command->scope == nullptr))
            erases = command->erases;
    }
    return erases;
}
