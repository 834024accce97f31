/* What the system and the libraries commonly say, for xgettext to find. Nothing includes this. */

/* strerror(), with its first letter made small; libuv has the same words for many. */
N_("no such file or directory");
N_("permission denied");
N_("operation not permitted");
N_("is a directory");
N_("not a directory");
N_("directory not empty");
N_("file exists");
N_("file name too long");
N_("file too large");
N_("too many levels of symbolic links");
N_("too many open files");
N_("no space left on device");
N_("disk quota exceeded");
N_("read-only file system");
N_("input/output error");
N_("device or resource busy");
N_("no such device");
N_("no such device or address");
N_("inappropriate ioctl for device");
N_("resource temporarily unavailable");
N_("invalid argument");
N_("bad file descriptor");
N_("broken pipe");
N_("cannot allocate memory");
N_("connection refused");
N_("connection reset by peer");
N_("connection timed out");
N_("network is down");
N_("network is unreachable");
N_("no route to host");
N_("address already in use");
N_("cannot assign requested address");

/* uv_strerror() */
N_("address not available");
N_("host is unreachable");
N_("software caused connection abort");
N_("unknown node or service");
N_("temporary failure");
N_("end of file");
N_("i/o error");
N_("operation canceled");
N_("resource busy or locked");
N_("not enough memory");
