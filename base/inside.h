/* Whether a path leaves a folder, as the disk has them now. */
#ifndef BXC_BASE_INSIDE_H
#define BXC_BASE_INSIDE_H

/* Whether every step of `path`, from `folder` ("" for the current one), is in or below that. The
 * steps are parted by slashes, and need not exist. A link that leads nowhere counts as leaving, and
 * so does a way out and back in, so that the answer tells nothing of what is outside. */
bool bxc_path_stays_inside(const char *folder, const char *path);

/* Whether there is nothing of that name, not even a link. */
bool bxc_path_is_absent(const char *path);

#endif
