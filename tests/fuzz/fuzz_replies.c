/* An upload or a backup against a card that says anything at all. Each must come to an end.
 *
 * The first byte chooses the task. Each answer is then a length byte and that much data, which is
 * put in a sound frame; a length of 0 is silence and FF drops the link. */
#include <stdlib.h>

#include "uploader/backup.h"
#include "uploader/line.h"
#include "uploader/outcome.h"

enum { MOST_STEPS = 1000000 };

static void answer(struct bxc_line *line, struct bxc_reader *script, uint64_t now_ms)
{
    uint8_t size = bxc_take_u8(script);
    struct bxc_frame request = bxc_frame_request(BXC_ADDRESS_ANY, (struct bxc_bytes){});
    struct bxc_buffer bytes = {};

    if (size == UINT8_MAX) {
        bxc_line_failed(line, &(struct bxc_error){BXC_DEVICE_FAILED, "dropped"}, now_ms);
    } else if (size > 0) {
        struct bxc_frame reply = bxc_frame_reply(&request, bxc_take_bytes(script, size));

        bxc_frame_encode(&reply, &bytes);
        bxc_line_received(line, bxc_buffer_bytes(&bytes), now_ms);
    }
    bxc_buffer_clear(&bytes);
}

static void converse(struct bxc_task *task, struct bxc_reader *script, struct bxc_traffic *traffic)
{
    const struct bxc_line_options options = {.timeout_ms = 100, .retries = 4};
    struct bxc_conversation talk = {"sign", BXC_ADDRESS_ANY, .task = task, .traffic = traffic};
    struct bxc_line line = {&options, &talk, .count = 1};
    uint64_t now_ms = 0;

    for (int steps = 0; !traffic->ended; steps++) {
        struct bxc_line_step step = bxc_line_step(&line, now_ms);

        if (steps == MOST_STEPS || step.frame.size > BXC_6K_BUFFER_BYTES)
            abort();
        if (step.action == BXC_LINE_WAIT)
            now_ms = step.until_ms;
        else if (step.action == BXC_LINE_CONNECT)
            bxc_line_opened(&line);
        else if (step.action == BXC_LINE_SEND)
            answer(&line, script, now_ms);
    }
    bxc_line_clear(&line);
}

static void ignore_backup(struct bxc_backup *)
{
}

static void ignore_notice([[maybe_unused]] void *context, enum bxc_notice_kind,
                          [[maybe_unused]] const char *message)
{
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint8_t zeros[BXC_READ_BACK_BYTES + 1];
    const struct bxc_file files[] = {
        {{"E000"}, {zeros, sizeof zeros}}, {{"P000"}, {zeros, 16}}, {{"C000"}, {zeros, 16}}};
    struct bxc_reader script = bxc_reader_of((struct bxc_bytes){data, size});
    uint8_t choice = bxc_take_u8(&script);
    struct bxc_expectations expected = {
        .whole = true, .files = {{.name = {"O000"}}, {.name = {"T000"}}}, .file_count = 2};
    struct bxc_traffic traffic = {};
    struct bxc_twins twins = {};
    struct bxc_upload upload;
    struct bxc_backup backup;

    bxc_backup_init(&backup, ignore_backup);
    bxc_upload_init(&upload, (struct bxc_files){files, BXC_COUNT(files)}, &(struct bxc_panel){},
                    (struct bxc_upload_options){choice & 1, choice & 2, choice & 4, choice & 8,
                                                .keep_fonts = choice & 32, .twins = &twins,
                                                .expected = &expected});
    converse(choice & 16 ? &backup.task : &upload.task, &script, &traffic);
    bxc_upload_remarks(&upload, &traffic.card, (struct bxc_warner){});
    bxc_upload_notices(&upload, &traffic.card, (struct bxc_notice_sink){.notice = ignore_notice});
    bxc_twins_clear(&twins);
    bxc_upload_clear(&upload);
    bxc_backup_clear(&backup);
    return 0;
}
