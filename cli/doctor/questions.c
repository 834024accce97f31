#include "cli/doctor/questions.h"

#include <errno.h>
#include <string.h>

#include "base/console.h"
#include "base/message.h"
#include "base/unicode.h"
#include "cli/output.h"
#include "layout/screen.h"
#include "layout/terminal.h"

enum { WORDS_COLUMN = BXC_TEST_CARD_WIDTH_PX + 4, SIDE_BY_SIDE_COLUMNS = 80 };

/* The test card as our model of a card shows it, or nothing if memory runs out. */
static void put_picture(struct bxc_buffer *out, struct cli *cli, const struct bxc_doctor *doctor)
{
    struct bxc_test_kit kit = bxc_doctor_kit(doctor);
    struct bxc_file files[] = {kit.pictures, kit.font};
    struct bxc_overlay overlay = {.area = bxc_test_area(doctor->question, kit, &cli->arena)};
    const struct bxc_card_profile *card = &doctor->found.card;
    struct bxc_scene scene = {
        .colors = card->panel.colors != 0 ? card->panel.colors : BXC_COLORS_RGB,
        .moment = card->status.clock.moment,
        .still = true,
        .overlays = &overlay,
        .overlay_count = 1,
    };
    struct bxc_screen *screen = bxc_screen_new();
    struct bxc_bitmap bitmap = {};
    struct bxc_error ignored;

    /* A file that the kit lacks is left out as damaged, and a font then gets a stand-in. */
    if (screen != nullptr)
        bxc_screen_load(screen, (struct bxc_files){files, BXC_COUNT(files)}, nullptr, 0, &ignored);
    if (screen != nullptr &&
        bxc_bitmap_init(&bitmap, (struct bxc_size){BXC_TEST_CARD_WIDTH_PX, BXC_TEST_CARD_HEIGHT_PX},
                        &ignored) == BXC_OK &&
        bxc_screen_draw(screen, &scene, &bitmap, &ignored) == BXC_OK)
        bxc_put_terminal(out, &bitmap, 0, cli_wants_color(stderr));
    bxc_bitmap_clear(&bitmap);
    bxc_screen_free(screen);
}

/* Prints one line of the text, without its end, and gives the rest. */
static const char *print_line(const char *text)
{
    size_t length = strcspn(text, "\n");

    fwrite(text, 1, length, stderr);
    return text + length + (text[length] != '\0');
}

/* Gives the number of choices. */
static size_t print_question(struct cli *cli, const struct bxc_doctor *doctor)
{
    const struct bxc_question *question = &bxc_questions[doctor->question];
    bool beside = cli_terminal_columns(stderr) >= SIDE_BY_SIDE_COLUMNS;
    struct bxc_buffer text = {};
    size_t count = 0;

    put_picture(&text, cli, doctor);
    const char *picture = cli_keep_text(cli, &text);
    bxc_put_message(&text, "Test card %d of %d\n\n%s\n\n", (int)doctor->question + 1,
                    BXC_QUESTION_COUNT, _(question->words));
    for (; question->choices[count].key != nullptr; count++)
        bxc_put_format(&text, "  %c  %s\n", 'a' + (int)count, _(question->choices[count].words));

    fputc('\n', stderr);
    for (const char *words = cli_keep_text(cli, &text); *picture != '\0' || *words != '\0';) {
        bool drawn = *picture != '\0';

        picture = print_line(picture);
        if (beside && *words != '\0' && *words != '\n')
            fprintf(stderr, "%*s", drawn ? 2 : WORDS_COLUMN, "");
        if (beside || !drawn)
            words = print_line(words);
        fputc('\n', stderr);
    }
    return count;
}

enum cli_answer cli_doctor_ask(struct cli *cli, struct bxc_doctor *doctor)
{
    size_t count = print_question(cli, doctor);
    char line[256];

    for (;;) {
        bxc_message(line, sizeof line,
                    "Your answer (a to %c; Enter skips, r shows it again, q stops): ",
                    'a' + (int)count - 1);
        fputs(line, stderr);

        ssize_t size = bxc_read_answer(line, sizeof line);
        bool typed = size >= 0 || errno != EINTR;
        if (size <= 0) {
            fputc('\n', stderr);
            return typed ? CLI_ENOUGH : CLI_INTERRUPTED;
        }

        struct bxc_bytes answer = bxc_bytes_slice(
            (struct bxc_bytes){(const uint8_t *)line, (size_t)size}, 0, (size_t)size - 1);
        answer = bxc_trim(answer);
        int letter = answer.size == 1 ? answer.data[0] | ('a' - 'A') : 0;
        if (letter == 'q' || letter == 'r')
            return letter == 'q' ? CLI_ENOUGH : CLI_SHOW_AGAIN;
        if (letter >= 'a' && letter < 'a' + (int)count)
            doctor->seen[doctor->question] = &bxc_questions[doctor->question].choices[letter - 'a'];
        if (answer.size == 0 || doctor->seen[doctor->question] != nullptr)
            return CLI_ANSWERED;
    }
}
