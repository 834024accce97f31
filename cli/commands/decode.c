/* bxc decode */
#include <string.h>
#include <unistd.h>

#include "base/console.h"
#include "base/disk.h"
#include "cli/decode/entry.h"
#include "cli/decode/input.h"
#include "cli/output.h"
#include "cli/render.h"
#include "formats/explain/capture_report.h"
#include "video/capture.h"

struct options {
    enum cli_capture_format format;
    const char *encoding;
};

/* Entries are printed as they are made, since a long capture's would not fit in memory. */
struct decoding {
    struct cli *cli;
    struct bxc_dump dump;
    struct bxc_capture capture;
    struct bxc_explainer explainer;
    struct bxc_video_capture video;
    size_t faulty;
};

static enum bxc_status load(struct decoding *decoding, const char *path,
                            const struct options *options)
{
    struct bxc_error *error = &decoding->cli->error;
    struct bxc_buffer bytes = {};
    enum bxc_status status =
        bxc_disk_read(path, BXC_CAPTURE_MAX_BYTES, _("a capture"), &bytes, error);

    if (status == BXC_OK &&
        (cli_capture_read(bxc_buffer_bytes(&bytes), options->format, options->encoding,
                          &decoding->dump, error) != BXC_OK ||
         bxc_capture_cut(&decoding->capture, &decoding->dump, bxc_video_capture_size, error) !=
             BXC_OK))
        status = bxc_error_prefix(error, "%s", strcmp(path, "-") == 0 ? _("standard input") : path);
    bxc_buffer_clear(&bytes);
    return status;
}

static enum bxc_status print_piece(struct decoding *decoding, const struct bxc_piece *piece)
{
    struct cli *cli = decoding->cli;
    struct bxc_arena arena = {};
    struct bxc_report *entry = bxc_report_new(&arena);
    struct bxc_error problem = {};
    struct bxc_buffer text = {};
    enum bxc_status status = bxc_piece_describe(&decoding->explainer, piece, entry, &problem);

    if (piece->kind == BXC_PIECE_FOREIGN)
        bxc_video_capture_describe(&decoding->video, bxc_piece_bytes(&decoding->dump, piece),
                                   entry);
    decoding->faulty += status != BXC_OK;
    if (arena.failed || status == BXC_SYSTEM_FAILED) {
        text.failed = true;
    } else if (cli->json) {
        bxc_put_text(&text, piece == decoding->capture.pieces ? "" : ",");
        cli_put_json(&text, entry, status == BXC_OK, problem.message);
    } else if (status != BXC_OK || !cli->quiet) {
        cli_put_decoded_entry(&text, entry, status != BXC_OK ? problem.message : nullptr);
    }
    bxc_arena_clear(&arena);
    return cli_print_buffer(cli, &text);
}

static size_t frame_count(const struct bxc_capture *capture)
{
    return capture->count - capture->counts[BXC_PIECE_TAIL] -
           capture->counts[BXC_PIECE_UNFINISHED] - capture->counts[BXC_PIECE_STRAY];
}

static enum bxc_status verdict(const struct decoding *decoding)
{
    struct bxc_error *error = &decoding->cli->error;
    size_t frames = frame_count(&decoding->capture);

    if (decoding->dump.size_bytes == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        decoding->dump.skipped_lines > 0 ? N_("the capture has no hex in it")
                                                         : N_("the capture is empty"));
    if (frames == 0)
        return BXC_FAIL(
            error, BXC_BAD_INPUT,
            "no whole frame in %zu bytes; if they came from a serial line, check its rate",
            decoding->dump.size_bytes);
    if (decoding->faulty > 0)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        bxc_plural(decoding->faulty, "%zu of %zu frames is faulty",
                                   "%zu of %zu frames are faulty"),
                        decoding->faulty, frames);
    return BXC_OK;
}

/* Closes the list of entries, and the document with the members that every command's has. */
static enum bxc_status finish_json(struct decoding *decoding, enum bxc_status status)
{
    struct cli *cli = decoding->cli;
    struct bxc_report *totals = bxc_report_new(&cli->arena);
    struct bxc_buffer text = {};

    bxc_report_number(totals, "frame_count", (int64_t)frame_count(&decoding->capture));
    bxc_report_number(totals, "faulty_count", (int64_t)decoding->faulty);
    bxc_report_number(totals, "skipped_lines", (int64_t)decoding->dump.skipped_lines);
    if (cli->arena.failed)
        return BXC_NO_MEMORY(&cli->error);
    cli_put_json(&text, totals, status == BXC_OK, cli->error.message);
    bxc_buffer_consume(&text, strlen("{"));
    fputs("],", stdout);
    BXC_TRY(cli_print_buffer(cli, &text));
    return status;
}

static enum bxc_status print_capture(struct decoding *decoding)
{
    struct cli *cli = decoding->cli;
    size_t frames = frame_count(&decoding->capture);
    size_t skipped = decoding->dump.skipped_lines;
    enum bxc_status status = BXC_OK;

    if (cli->json)
        fputs("{\"frames\": [\n", stdout);
    cli->json_printed = cli->json;
    for (size_t i = 0; status == BXC_OK && i < decoding->capture.count && !ferror(stdout); i++)
        status = print_piece(decoding, &decoding->capture.pieces[i]);
    if (status == BXC_OK)
        status = verdict(decoding);
    if (cli->json)
        return finish_json(decoding, status);
    if (skipped > 0 && frames > 0)
        cli_note(
            cli,
            bxc_plural(skipped, "skipped %zu line with no hex", "skipped %zu lines with no hex"),
            skipped);
    if (status == BXC_OK)
        cli_done(cli, bxc_plural(frames, "%zu sound frame", "%zu sound frames"), frames);
    return status;
}

static enum bxc_status run(struct cli *cli, const void *options)
{
    struct decoding decoding = {.cli = cli, .explainer = {.dump = &decoding.dump}};

    if (cli->operands.count == 0 && bxc_is_terminal(STDIN_FILENO))
        cli_note(cli, "paste the hex, then press Ctrl-D");

    enum bxc_status status =
        load(&decoding, cli->operands.count > 0 ? cli->operands.items[0] : "-", options);
    if (status == BXC_OK)
        status = print_capture(&decoding);
    bxc_explainer_clear(&decoding.explainer);
    bxc_capture_clear(&decoding.capture);
    bxc_dump_clear(&decoding.dump);
    return status;
}

static const struct bxc_word format_words[] = {
    {"auto", CLI_CAPTURE_AUTO}, {"hex", CLI_CAPTURE_HEX}, {"raw", CLI_CAPTURE_RAW}, {}};

static const struct cli_option decode_options[] = {
    {"format", 0, CLI_WORD, offsetof(struct options, format), "FORMAT", .initial = "auto",
     .words = format_words, .help = "how the capture is written"},
    {"encoding", 0, CLI_TEXT, offsetof(struct options, encoding), "NAME",
     .help = "the encoding of a capture in hex, such as gbk"},
    {},
};

const struct cli_command cli_decode_command = {
    .name = "decode",
    .topic = CLI_READING,
    .summary = "explain captured traffic, and point out bad CRCs and missing escapes",
    .usage = "decode [FILE]",
    .details = "Reads the file, or standard input: raw bytes, or hex as serial monitors, xxd,\n"
               "hexdump, od, --trace and --dry-run print it. Frames of cards and of video\n"
               "processors are explained in both directions, and so is a file that blocks\n"
               "carry. The exit status is 1 if a frame is faulty; --quiet shows only those.",
    .examples = "bxc decode capture.txt\n"
                "bxc ctl status --to 192.0.2.10 --trace 2>&1 | bxc decode\n"
                "bxc decode --quiet serial.bin",
    .max_operands = 1,
    .groups = (const struct cli_option_group[]){{decode_options, 0}, {}},
    .options_size = sizeof(struct options),
    .run = run,
};
