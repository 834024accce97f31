/* Which of its files a keeper knows its card to hold, and taking back the programs among them that
 * the source has lost. */
#include <stdlib.h>

#include "server/keeper_parts.h"

struct bxc_files bxc_keeper_held(const struct bxc_keeper *keeper)
{
    return (struct bxc_files){keeper->files.held, keeper->files.held_count};
}

/* Equal files of one edition are at one address, so that case is quick. */
bool bxc_file_is_among(const struct bxc_file *file, struct bxc_files files)
{
    const struct bxc_file *found = bxc_files_find(files, file->name);

    return found != nullptr &&
           (found->bytes.data == file->bytes.data || bxc_bytes_equal(found->bytes, file->bytes));
}

bool bxc_keeper_holds(const struct bxc_keeper *keeper, enum bxc_file_kind kind)
{
    struct bxc_files wanted = keeper->portion->compiled.files;

    for (size_t i = 0; i < wanted.count; i++) {
        if (bxc_name_kind(wanted.items[i].name) == kind &&
            !(keeper->files.checked &&
              bxc_file_is_among(&wanted.items[i], bxc_keeper_held(keeper))))
            return false;
    }
    return true;
}

/* ---- After an upload */

static bool was_deleted(const struct bxc_upload *upload, struct bxc_name name)
{
    for (size_t i = 0; i < upload->deleted_count; i++) {
        if (bxc_name_equal(upload->surplus.files[i].name, name))
            return true;
    }
    return upload->programs_wiped && bxc_name_kind(name) == BXC_FILE_PROGRAM;
}

/* What the card has of the upload's file number `index`. False if it has nothing of ours. */
static bool find_held(const struct bxc_keeper *keeper, size_t index, struct bxc_adoption *adoption,
                      struct bxc_file *held)
{
    const struct bxc_upload *upload = keeper->files.upload;
    const struct bxc_file *file = &upload->files.items[index];
    const struct bxc_file *before = bxc_files_find(bxc_keeper_held(keeper), file->name);
    enum bxc_file_state state = upload->outcomes[index].state;

    *held = *file;
    if (!bxc_state_needs_sending(state)) {
        if (keeper->files.upload_edition != keeper->edition)
            held->bytes = bxc_adopt(adoption, file->bytes);
        return true;
    }

    /* An older file of ours stays until writing begins. One that differs from itself is not ours.
     */
    bool intact = before != nullptr && !keeper->files.writing &&
                  (state == BXC_STATE_UNKNOWN || !bxc_file_is_among(file, bxc_keeper_held(keeper)));
    held->bytes = intact ? before->bytes : (struct bxc_bytes){};
    return state != BXC_STATE_MISSING && (before != nullptr || keeper->files.writing);
}

void bxc_keeper_note_held(struct bxc_keeper *keeper)
{
    struct bxc_keeper_files *files = &keeper->files;
    const struct bxc_upload *upload = files->upload;
    struct bxc_file *held = calloc(upload->files.count + files->held_count + 1, sizeof *held);
    struct bxc_adoption adoption = {.edition = keeper->edition};
    size_t count = 0;

    for (size_t i = 0; held != nullptr && i < upload->files.count; i++)
        count += find_held(keeper, i, &adoption, &held[count]);
    for (size_t i = 0; held != nullptr && i < files->held_count; i++) {
        struct bxc_name name = files->held[i].name;

        if (bxc_files_find(upload->files, name) == nullptr && !was_deleted(upload, name))
            held[count++] = files->held[i];
    }
    bxc_adoption_clear(&adoption);
    free(files->held);
    files->held = held;
    files->held_count = count;
    bxc_expect_as_found(&keeper->portion->expected, &files->upload_portion->expected);
}

/* ---- Programs that an earlier edition gave the card are ours to take back, pruning or not */

static enum bxc_task_move ask_to_prune(struct bxc_keeper *keeper, struct bxc_request *request)
{
    struct bxc_keeper_files *files = &keeper->files;

    if (!bxc_keeper_is_free(keeper) || files->need == BXC_NEED_UPLOAD || files->overridden)
        return BXC_TASK_WAITS;
    for (size_t i = 0; i < files->held_count; i++) {
        files->pruned = files->held[i].name;
        if (bxc_name_kind(files->pruned) == BXC_FILE_PROGRAM &&
            bxc_files_find(keeper->portion->compiled.files, files->pruned) == nullptr) {
            request->exact = true;
            request->support = &files->delete_support;
            return bxc_ask(request, (struct bxc_message){
                                        BXC_CMD_DELETE, .names = bxc_bytes_of(files->pruned.text)});
        }
    }
    return BXC_TASK_WAITS;
}

/* One that the card will not delete is a stranger from now on, and gets a notice as such. */
static bool hear_pruned(struct bxc_keeper *keeper, const struct bxc_message *reply)
{
    struct bxc_keeper_files *files = &keeper->files;
    size_t count = 0;

    for (size_t i = 0; i < files->held_count; i++) {
        if (!bxc_name_equal(files->held[i].name, files->pruned))
            files->held[count++] = files->held[i];
    }
    files->held_count = count;
    files->delete_support = BXC_UNTRIED;
    if (reply->error == BXC_ERR_NONE)
        bxc_keeper_log(keeper, BXC_LOG_NOTE, "deleted %s", files->pruned.text);
    keeper->watch.program_count = -1;
    keeper->watch.next_ms = 0;
    return true;
}

const struct bxc_duty bxc_pruning_duty = {ask_to_prune, hear_pruned, nullptr};
