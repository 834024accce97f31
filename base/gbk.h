/* How far to trust GBK as the reading of text that is not UTF-8. Almost any two bytes above 7F are
 * some hanzi, so that they convert proves little; what tells is whether those hanzi are in use. */
#ifndef BXC_BASE_GBK_H
#define BXC_BASE_GBK_H

#include "base/bytes.h"

/* The iconv name of a code page in which all of the text looks more natural, or null. */
const char *bxc_gbk_rival(struct bxc_bytes raw);

/* Whether text that GBK cannot convert is likely to be in GB18030, which extends it. */
bool bxc_gbk_is_extended(struct bxc_bytes raw);

#endif
