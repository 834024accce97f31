/* Shows each line of standard input as the weight on a sign.
 *
 *     cc weight.c $(pkg-config --cflags --libs bxc) -o weight
 *     scale-reader | ./weight weighbridge.led /dev/ttyUSB0
 */
#include <bxc.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: weight FILE.led TARGET\n", stderr);
        return 2;
    }

    struct bxc_content *content = bxc_content_new();
    struct bxc_sign *sign = bxc_sign_new();
    char kg[64];
    int failed = bxc_content_compile(content, argv[1]) ||
                 bxc_sign_open(sign, argv[2], BXC_SIGN_ANY_ADDRESS) ||
                 bxc_sign_upload(sign, content, 0) || bxc_sign_show(sign, content);

    while (!failed && fgets(kg, sizeof kg, stdin) != NULL) {
        kg[strcspn(kg, "\r\n")] = '\0';
        if (bxc_sign_set(sign, "kg", kg) || bxc_sign_update(sign))
            fprintf(stderr, "%s\n", bxc_sign_error(sign)); /* the next weight tries again */
    }
    failed = failed || bxc_sign_flush(sign);
    if (failed)
        fprintf(stderr, "%s%s\n", bxc_content_error(content), bxc_sign_error(sign));
    bxc_sign_free(sign);
    bxc_content_free(content);
    return failed;
}
