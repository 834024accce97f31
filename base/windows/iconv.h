/* Stands in for POSIX's header, which MinGW lacks, with Unicode's forms and Windows' code pages. */
#ifndef BXC_BASE_WINDOWS_ICONV_H
#define BXC_BASE_WINDOWS_ICONV_H

#include <stddef.h>

typedef struct bxc_converter *iconv_t;

iconv_t iconv_open(const char *to, const char *from);
size_t iconv(iconv_t converter, char **in, size_t *in_left, char **out, size_t *out_left);
int iconv_close(iconv_t converter);

#endif
