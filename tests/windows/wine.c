#include "tests/windows/wine.h"

#include <string.h>

void wine_map_port(int number, const char *path)
{
    assert_int_equal(strncmp(path, "/dev/pts/", strlen("/dev/pts/")), 0);
    run_ok("ln -sfn %s \"${WINEPREFIX:?}/ports/com%d\"", path, number);
    assert_string_equal(run_ok("readlink -e \"$WINEPREFIX/dosdevices/com%d\"", number).out,
                        formatted("%s\n", path));
}

void assert_same_on_both(const char *arguments)
{
    run_ok("rm -rf on-linux on-windows && mkdir on-linux on-windows");
    run_ok("OUT=on-linux; bxc %s", arguments);
    run_ok("OUT=on-windows; " EXE "%s", arguments);
    run_ok("test -n \"$(find on-linux -type f -size +0)\" && diff -r on-linux on-windows >&2");
}
