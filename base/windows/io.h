/* MinGW's header, without its old function tell(), whose name is too useful to give up. */
#define tell mingw_tell
#include_next <io.h>
#undef tell
