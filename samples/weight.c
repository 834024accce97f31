/* Shows each line of standard input as the weight on a sign.
 *
 *     cc weight.c $(pkg-config --cflags --libs bxc) -o weight
 *     scale-reader | ./weight weighbridge.led /dev/ttyUSB0
 */
#include <bxc.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

enum { PATIENCE_MS = 250 };

/* A line as it arrives. */
struct line {
    char text[64];
    size_t size; /* counts what did not fit too */
};

static void end_line(struct bxc_sign *sign, struct line *line)
{
    if (line->size >= sizeof line->text) {
        fputs("a line is too long to be a weight\n", stderr);
    } else if (line->size > 0) {
        line->text[line->size] = '\0';
        if (bxc_sign_set(sign, "weight", line->text))
            fprintf(stderr, "%s\n", bxc_sign_error(sign));
    }
    line->size = 0;
}

/* Waits a moment for input, and sets the weights in it. Returns 0 at its end. This uses read(), as
 * poll() cannot see lines that are waiting in the buffer of fgets(). */
static int read_weights(struct bxc_sign *sign, struct line *line)
{
    struct pollfd input = {STDIN_FILENO, POLLIN, 0};
    char bytes[4096];

    if (poll(&input, 1, PATIENCE_MS) <= 0)
        return 1;

    ssize_t size = read(STDIN_FILENO, bytes, sizeof bytes);
    for (ssize_t i = 0; i < size; i++) {
        if (bytes[i] == '\n' || bytes[i] == '\r')
            end_line(sign, line);
        else if (line->size++ < sizeof line->text) /* a NUL would cut the number short */
            line->text[line->size - 1] = (char)(bytes[i] != '\0' ? bytes[i] : '?');
    }
    if (size == 0)
        end_line(sign, line);
    return size > 0;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: weight FILE.led TARGET\n", stderr);
        return 2;
    }

    struct bxc_content *content = bxc_content_new();
    struct bxc_sign *sign = bxc_sign_new();
    struct line line = {"", 0};
    int failed = bxc_content_compile(content, argv[1]) ||
                 bxc_sign_open(sign, argv[2], BXC_SIGN_ANY_ADDRESS) ||
                 bxc_sign_upload(sign, content, 0) || bxc_sign_show(sign, content);

    /* An update sends at most once a second and never waits, so it is called between weights too:
     * that sends one that came too soon, and renews the area before it expires. */
    while (!failed && read_weights(sign, &line)) {
        if (bxc_sign_update(sign))
            fprintf(stderr, "%s\n", bxc_sign_error(sign)); /* the next update tries again */
        else if (*bxc_sign_warning(sign) != '\0')
            fprintf(stderr, "%s\n", bxc_sign_warning(sign));
    }
    failed = failed || bxc_sign_flush(sign);
    if (failed)
        fprintf(stderr, "%s%s\n", bxc_content_error(content), bxc_sign_error(sign));
    bxc_sign_free(sign);
    bxc_content_free(content);
    return failed;
}
