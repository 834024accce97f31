#include "cli/descriptors.h"

#include <sys/resource.h>

#include "base/bytes.h"

enum { OWN_FILES = 32, ENOUGH = 1 << 20 };

size_t cli_spare_descriptors(void)
{
    struct rlimit limit = {0};

    getrlimit(RLIMIT_NOFILE, &limit);

    struct rlimit raised = {BXC_MIN(limit.rlim_max, ENOUGH), limit.rlim_max};
    if (raised.rlim_cur > limit.rlim_cur && setrlimit(RLIMIT_NOFILE, &raised) == 0)
        limit = raised;
    return limit.rlim_cur > OWN_FILES ? (size_t)BXC_MIN(limit.rlim_cur, ENOUGH) - OWN_FILES : 1;
}
