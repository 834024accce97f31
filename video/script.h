/* The text of scenes and of saved settings: a line is some words, and # starts a comment. */
#ifndef BXC_VIDEO_SCRIPT_H
#define BXC_VIDEO_SCRIPT_H

#include "video/arguments.h"

enum { BXC_VIDEO_MAX_FILE_BYTES = 256 * 1024 };

/* Start from {.path = the name for errors, .rest = text from bxc_encoding_read()}. */
struct bxc_video_script {
    const char *path;
    struct bxc_bytes rest;

    size_t line_number;
    const char *words[BXC_VIDEO_MAX_WORDS]; /* they last until the next line is read */
    size_t count;
    struct bxc_buffer line;
};

void bxc_video_script_clear(struct bxc_video_script *script);

/* Reads the next line that has words; `count` is 0 at the end. Full-width characters read as their
 * ASCII twins. */
enum bxc_status bxc_video_script_next(struct bxc_video_script *script, struct bxc_error *error);

/* Puts "path:line: " before the error, and makes a mistake of usage into one of input. */
enum bxc_status bxc_video_script_blame(const struct bxc_video_script *script,
                                       struct bxc_error *error);

#endif
