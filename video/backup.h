/* An A6000's settings in a file, and back.
 *
 *     bxc-video-settings a6000 1        the format and its version
 *     input_a.offset 50                 a setting and its value, for each of those that
 *     ...                               commands 40, 41 and 42 carry
 *     checksum 1a2b3c4d5e6f7081         FNV-1a of the lines above
 *
 * The checksum covers each line's words in lower case, with a space after each word and a line feed
 * after each line, so comments, spacing and the file's encoding may change. */
#ifndef BXC_VIDEO_BACKUP_H
#define BXC_VIDEO_BACKUP_H

#include "video/session.h"

/* Reads the processor and appends the file's text. */
enum bxc_status bxc_video_backup_take(struct bxc_video_session *session, struct bxc_buffer *text,
                                      struct bxc_error *error);

/* Reads a file, as bxc_encoding_read() gave it, into empty settings that the caller clears. Fails
 * with BXC_BAD_INPUT unless it is whole.
 *
 * What a processor said is believed even if out of range. A file that was `edited` needs no true
 * checksum, but every value in it must be in range. */
enum bxc_status bxc_video_backup_parse(const char *path, struct bxc_bytes text, bool edited,
                                       struct bxc_video_settings *saved, struct bxc_error *error);

/* Sends what bxc_video_backup_parse() gave, and reads it back. */
enum bxc_status bxc_video_backup_restore(struct bxc_video_session *session,
                                         const struct bxc_video_settings *saved,
                                         struct bxc_error *error);

/* For a dry run, appends a line of hex for each frame: those that restore `saved`, or if that is
 * null those that take a backup. */
enum bxc_status bxc_video_backup_put_frames(const struct bxc_video_settings *saved, uint8_t unit,
                                            struct bxc_buffer *out, struct bxc_error *error);

#endif
