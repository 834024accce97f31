#include "video/backup.h"

#include <inttypes.h>
#include <string.h>

#include "video/rules.h"
#include "video/script.h"

#define FORMAT "bxc-video-settings"
#define VERSION "1"

enum { MODE_COUNT = 16 };

/* The reads are the two inputs, the settings and each mode; the commands are the inputs, the
 * settings, each mode and then "apply". */
enum { FIRST_MODE_READ = 3, READ_COUNT = FIRST_MODE_READ + MODE_COUNT };
enum { FIRST_MODE_COMMAND = 2, COMMAND_COUNT = FIRST_MODE_COMMAND + MODE_COUNT + 1 };

static const struct bxc_video_settings nothing = {};

static struct bxc_video_text read_line(int index)
{
    static const char *const first[FIRST_MODE_READ] = {"read input A", "read input B",
                                                       "read settings"};

    return index < FIRST_MODE_READ
               ? bxc_video_text_of("%s", first[index])
               : bxc_video_text_of("read mode-geometry %d", index - FIRST_MODE_READ);
}

/* A command of the restore, with its mode but no other value. */
static struct bxc_video_request blank_command(int index)
{
    static const char *const first[FIRST_MODE_COMMAND] = {"load-inputs", "stage-settings"};
    const char *name = index < FIRST_MODE_COMMAND   ? first[index]
                       : index == COMMAND_COUNT - 1 ? "apply"
                                                    : "stage-geometry";
    struct bxc_video_request request =
        bxc_video_request_new(&bxc_video_a6000, bxc_video_command_find(&bxc_video_a6000, name));
    struct bxc_video_slot mode;
    struct bxc_error impossible;

    if (bxc_video_slot_find(request.command->fields, "mode", &mode))
        bxc_video_request_give(&request, &mode,
                               bxc_video_text_of("%d", index - FIRST_MODE_COMMAND).chars,
                               &impossible);
    return request;
}

/* Calls `visit` with the name and field of each setting that a backup holds, in order. */
static void for_each_setting(void (*visit)(void *context, const char *name,
                                           const struct bxc_video_field *field),
                             void *context)
{
    for (int i = 0; i < COMMAND_COUNT; i++) {
        struct bxc_video_request request = blank_command(i);

        for (struct bxc_video_walk walk = bxc_video_walk_of(request.command->fields);
             bxc_video_walk_next(&walk);) {
            struct bxc_video_text name = bxc_video_setting_name(&request, &walk.slot, &nothing);

            if (name.chars[0] != '\0')
                visit(context, name.chars, walk.slot.field);
        }
    }
}

/* Adds a line to what the checksum covers. */
static void put_summed(struct bxc_buffer *summed, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        for (const char *c = words[i]; *c != '\0'; c++)
            bxc_put_u8(summed, (uint8_t)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c));
        bxc_put_u8(summed, ' ');
    }
    bxc_put_u8(summed, '\n');
}

static struct bxc_video_text checksum_of(const struct bxc_buffer *summed)
{
    return bxc_video_text_of("%016" PRIx64, bxc_bytes_hash(bxc_buffer_bytes(summed)));
}

/* ---- Saving */

struct writer {
    const struct bxc_video_settings *settings;
    struct bxc_buffer *text;
    struct bxc_buffer summed;
};

static void write_setting(void *context, const char *name, const struct bxc_video_field *)
{
    struct writer *writer = context;
    struct bxc_video_text value = bxc_video_settings_get(writer->settings, name);

    bxc_put_format(writer->text, "%-32s %s\n", name, value.chars);
    put_summed(&writer->summed, (const char *[]){name, value.chars}, 2);
}

static enum bxc_status read_all(struct bxc_video_session *session, struct bxc_error *error)
{
    for (int i = 0; i < READ_COUNT; i++)
        BXC_TRY(bxc_video_session_read_line(session, read_line(i).chars, nullptr, error));
    return BXC_OK;
}

enum bxc_status bxc_video_backup_take(struct bxc_video_session *session, struct bxc_buffer *text,
                                      struct bxc_error *error)
{
    struct writer writer = {.settings = &session->known, .text = text};

    BXC_TRY(read_all(session, error));
    bxc_put_format(text,
                   FORMAT " a6000 " VERSION "\n"
                          "# bxc video a6000 restore FILE puts these back; after an edit it needs "
                          "--force.\n"
                          "# They do not include the sources, the live modes, the walls, the tiles "
                          "or the\n# resolution, which was %s.\n",
                   bxc_video_settings_get(&session->known, "resolution").chars);
    put_summed(&writer.summed, (const char *[]){FORMAT, "a6000", VERSION}, 3);
    for_each_setting(write_setting, &writer);
    bxc_put_format(text, "checksum %s\n", checksum_of(&writer.summed).chars);
    text->failed |= writer.summed.failed;
    bxc_buffer_clear(&writer.summed);
    return bxc_buffer_check(text, error);
}

/* ---- Loading */

struct loader {
    struct bxc_video_script script;
    bool edited;
    struct bxc_video_settings *saved;
    struct bxc_map fields; /* of every setting, by name */
    struct bxc_arena arena;
    struct bxc_buffer summed;
};

static void expect_setting(void *context, const char *name, const struct bxc_video_field *field)
{
    struct loader *loader = context;
    struct bxc_bytes key = bxc_arena_copy(&loader->arena, bxc_bytes_of(name));

    loader->arena.failed |= !bxc_map_put(&loader->fields, key, (void *)field);
}

static enum bxc_status load_heading(const struct bxc_video_script *script, struct bxc_error *error)
{
    if (script->count != 3 || !bxc_same_word(script->words[0], FORMAT) ||
        !bxc_same_word(script->words[1], "a6000"))
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s: it was not written by bxc video a6000 save",
                        script->path);
    if (strcmp(script->words[2], VERSION) != 0)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "%s: it has format version %.20s, and this bxc reads version %s",
                        script->path, script->words[2], VERSION);
    return BXC_OK;
}

static enum bxc_status load_setting(struct loader *loader, struct bxc_error *error)
{
    struct bxc_video_text name = bxc_video_name_of(loader->script.words[0]);
    const struct bxc_video_field *field = bxc_map_get(&loader->fields, bxc_bytes_of(name.chars));
    uint8_t scratch[sizeof(struct bxc_video_value)] = {};
    struct bxc_video_slot slot = {.field = field};
    struct bxc_video_value value;

    if (field == nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT, "there is no setting called '%s'", name.chars);
    if (loader->script.count != 2)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s takes one value", name.chars);
    if (bxc_video_settings_get(loader->saved, name.chars).chars[0] != '\0')
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s is given twice", name.chars);
    if (bxc_video_value_parse(field, loader->script.words[1], &value, error) != BXC_OK ||
        (loader->edited && bxc_video_value_check(field, value, error) != BXC_OK))
        return bxc_error_prefix(error, "%s", name.chars);

    /* It is kept in the spelling that a reply will give, to be compared with one. */
    bxc_video_value_put(&slot, value, scratch);
    bxc_video_settings_set(loader->saved, name.chars, bxc_video_slot_text(&slot, scratch).chars);
    return BXC_OK;
}

/* Reads as far as the checksum's line. */
static enum bxc_status load_lines(struct loader *loader, struct bxc_error *error)
{
    struct bxc_video_script *script = &loader->script;

    BXC_TRY(bxc_video_script_next(script, error));
    BXC_TRY(load_heading(script, error));
    for (;;) {
        put_summed(&loader->summed, script->words, script->count);
        BXC_TRY(bxc_video_script_next(script, error));
        if (script->count == 0)
            return BXC_FAIL(error, BXC_BAD_INPUT, "%s:%zu: it is cut short, with no checksum",
                            script->path, script->line_number);
        if (bxc_same_word(script->words[0], "checksum"))
            return BXC_OK;
        if (load_setting(loader, error) != BXC_OK)
            return bxc_video_script_blame(script, error);
    }
}

static enum bxc_status check_whole(const struct loader *loader, struct bxc_error *error)
{
    const struct bxc_video_script *script = &loader->script;

    if (loader->summed.failed || loader->saved->failed)
        return BXC_NO_MEMORY(error);
    for (int i = 0; i < COMMAND_COUNT; i++) {
        struct bxc_video_request request = blank_command(i);
        enum bxc_video_code code;

        if (bxc_video_complete(&request, loader->saved, error) != BXC_OK ||
            (loader->edited && bxc_video_check(&request, &nothing, &code, error) != BXC_OK))
            return bxc_error_prefix(error, "%s", script->path);
    }
    if (!loader->edited && (script->count != 2 ||
                            !bxc_same_word(script->words[1], checksum_of(&loader->summed).chars)))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "%s:%zu: the checksum does not match, so the file is damaged; if it was "
                        "edited on purpose, add --force",
                        script->path, script->line_number);
    return BXC_OK;
}

static enum bxc_status load(struct loader *loader, struct bxc_error *error)
{
    for_each_setting(expect_setting, loader);
    if (loader->arena.failed)
        return BXC_NO_MEMORY(error);
    BXC_TRY(load_lines(loader, error));
    BXC_TRY(check_whole(loader, error));
    BXC_TRY(bxc_video_script_next(&loader->script, error));
    if (loader->script.count > 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s:%zu: nothing may follow the checksum",
                        loader->script.path, loader->script.line_number);
    return BXC_OK;
}

enum bxc_status bxc_video_backup_parse(const char *path, struct bxc_bytes text, bool edited,
                                       struct bxc_video_settings *saved, struct bxc_error *error)
{
    struct loader loader = {
        .script = {.path = path, .rest = text}, .edited = edited, .saved = saved};
    enum bxc_status status = load(&loader, error);

    bxc_video_script_clear(&loader.script);
    bxc_map_clear(&loader.fields);
    bxc_arena_clear(&loader.arena);
    bxc_buffer_clear(&loader.summed);
    return status;
}

/* ---- Restoring */

enum bxc_status bxc_video_backup_restore(struct bxc_video_session *session,
                                         const struct bxc_video_settings *saved,
                                         struct bxc_error *error)
{
    for (int i = 0; i < COMMAND_COUNT; i++) {
        struct bxc_video_request request = blank_command(i);
        bool confirmed;

        BXC_TRY(bxc_video_complete(&request, saved, error));
        BXC_TRY(bxc_video_session_send(session, &request, &confirmed, error));
    }
    BXC_TRY(read_all(session, error));
    return bxc_video_session_compare(session, saved, error);
}

enum bxc_status bxc_video_backup_put_frames(const struct bxc_video_settings *saved, uint8_t unit,
                                            struct bxc_buffer *out, struct bxc_error *error)
{
    for (int i = 0; i < (saved != nullptr ? COMMAND_COUNT : READ_COUNT); i++) {
        struct bxc_video_request request;

        if (saved != nullptr) {
            request = blank_command(i);
            BXC_TRY(bxc_video_complete(&request, saved, error));
        } else {
            BXC_TRY(bxc_video_request_parse_line(&bxc_video_a6000, read_line(i).chars, &request,
                                                 error));
        }
        bxc_put_video_request(out, &request, unit);
    }
    return bxc_buffer_check(out, error);
}
