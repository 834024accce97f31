/* Stands in for POSIX's header, which MinGW lacks. */
#ifndef BXC_BASE_WINDOWS_FNMATCH_H
#define BXC_BASE_WINDOWS_FNMATCH_H

#define FNM_NOMATCH 1

/* 0 if the text fits a pattern with *, ?, [a-z], [!a-z] and \ in it. It goes by bytes, as in the
 * "C" locale, and has no [:classes:]. `flags` must be 0. */
int fnmatch(const char *pattern, const char *text, int flags);

#endif
