#include "uploader/backup.h"

#include "base/message.h"
#include "formats/program.h"
#include "formats/text.h"

static void want(struct bxc_backup *backup, struct bxc_name name)
{
    for (size_t i = 0; i < backup->wanted_count; i++) {
        if (bxc_name_equal(backup->wanted[i], name))
            return;
    }

    struct bxc_name *wanted =
        bxc_arena_grow(&backup->arena, backup->wanted, backup->wanted_count, sizeof *wanted);
    if (wanted != nullptr) {
        backup->wanted = wanted;
        wanted[backup->wanted_count++] = name;
    }
}

static void want_what_it_uses(struct bxc_backup *backup, struct bxc_bytes file)
{
    struct bxc_program program;
    struct bxc_text_item item;
    struct bxc_error not_a_program;

    if (bxc_program_read(file, &backup->arena, &program, &not_a_program) != BXC_OK)
        return;
    for (size_t i = 0; i < program.area_count; i++) {
        struct bxc_text_reader text = {.rest = program.areas[i].text};

        while (bxc_text_read(&text, &item)) {
            if (item.kind == BXC_TEXT_FONT || item.kind == BXC_TEXT_PICTURE)
                want(backup, item.file);
        }
    }
}

BXC_PRINTF(2) static void note_gap(struct bxc_backup *backup, const char *format, ...)
{
    struct bxc_buffer words = {};
    va_list args;

    va_start(args, format);
    bxc_put_vmessage(&words, format, args);
    va_end(args);

    const char *gap = (const char *)bxc_arena_keep(&backup->arena, &words).data;
    backup->gaps = bxc_arena_grow(&backup->arena, backup->gaps, backup->gap_count, sizeof gap);
    if (!backup->arena.failed)
        backup->gaps[backup->gap_count++] = gap;
}

static void finish_listing(struct bxc_backup *backup)
{
    size_t programs = backup->listing.unfound_programs;
    size_t fonts = backup->listing.unfound_fonts;

    if (programs > 0)
        note_gap(backup,
                 bxc_plural(programs, "the card counts %zu program that could not be found by name",
                            "the card counts %zu programs that could not be found by name"),
                 programs);
    if (fonts > 0)
        note_gap(backup,
                 bxc_plural(fonts, "the card counts %zu font that could not be found by name",
                            "the card counts %zu fonts that could not be found by name"),
                 fonts);
    if (backup->listing.shows_live_areas && !backup->listing.thorough)
        note_gap(backup, "the card shows a live area, whose picture library may have been missed");
    backup->task.error = backup->listing.task.error;
    for (size_t i = 0; i < backup->listing.count; i++) {
        want(backup, backup->listing.files[i].name);
        backup->task.total_bytes += backup->listing.files[i].size_bytes;
    }
}

static void finish_download(struct bxc_backup *backup)
{
    const struct bxc_download *download = &backup->download;
    bool listed = backup->next++ < backup->listing.count;

    if (download->task.error.status != BXC_OK) {
        bool unreadable =
            download->refusal != BXC_ERR_NONE && bxc_name_kind(download->name) != BXC_FILE_PROGRAM;

        if (!unreadable)
            backup->task.error = download->task.error;
        else if (listed || download->refusal != BXC_ERR_NO_FILE)
            note_gap(backup, "%s could not be read: %s", download->name.text,
                     bxc_card_error_text(download->refusal));
        else
            note_gap(backup, "a program uses %s, which the card does not have",
                     download->name.text);
        return;
    }

    struct bxc_bytes bytes = bxc_arena_copy(&backup->arena, bxc_buffer_bytes(&download->bytes));
    backup->files =
        bxc_arena_grow(&backup->arena, backup->files, backup->count, sizeof *backup->files);
    if (backup->files == nullptr)
        return;
    backup->files[backup->count++] = (struct bxc_file){download->name, bytes};
    backup->read_bytes += bytes.size;
    if (backup->read_bytes > BXC_FILE_MAX_BYTES * UINT64_C(4))
        bxc_error_set(&backup->task.error, BXC_DEVICE_FAILED,
                      "the card gives more than any can hold");
    want_what_it_uses(backup, bytes);
}

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_backup *backup = (struct bxc_backup *)task;

    while (backup->step != nullptr) {
        task->done_bytes = backup->read_bytes + backup->step->done_bytes;
        if (bxc_task_ask(backup->step, request) == BXC_TASK_ASKS)
            return BXC_TASK_ASKS;
        (backup->step == &backup->listing.task ? finish_listing : finish_download)(backup);
        bxc_download_clear(&backup->download);
        backup->step = nullptr;
        if (backup->arena.failed)
            (void)BXC_NO_MEMORY(&task->error);
        if (task->error.status == BXC_OK && backup->next < backup->wanted_count) {
            bxc_download_init(&backup->download, backup->wanted[backup->next]);
            backup->step = &backup->download.task;
        } else if (task->error.status == BXC_OK) {
            bxc_files_sort(backup->files, backup->count);
            backup->complete(backup);
        }
    }
    bxc_backup_clear(backup);
    return BXC_TASK_ENDS;
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    return bxc_task_hear(((struct bxc_backup *)task)->step, reply);
}

void bxc_backup_init(struct bxc_backup *backup, void (*complete)(struct bxc_backup *backup))
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear};

    *backup = (struct bxc_backup){
        .task.type = &type, .complete = complete, .step = &backup->listing.task};
    bxc_listing_init(&backup->listing);
}

void bxc_backup_clear(struct bxc_backup *backup)
{
    bxc_listing_clear(&backup->listing);
    bxc_download_clear(&backup->download);
    bxc_arena_clear(&backup->arena);
    backup->files = nullptr;
    backup->gaps = nullptr;
    backup->count = backup->gap_count = 0;
}
