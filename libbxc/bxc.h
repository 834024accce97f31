/* libbxc: compile .led sources and drive Onbon BX-5K/6K LED cards from C.
 *
 *     cc gateway.c $(pkg-config --cflags --libs bxc)
 *
 * The library never prints, exits or installs a signal handler. A handle is for one thread at a
 * time, and so is a sign together with the content that it shows; separate handles are safe on
 * separate threads. Text is UTF-8. Calls that talk to a sign block until it has answered or the
 * retries are used up.
 *
 * Every call accepts a NULL handle, as _new() gives when memory runs out, and then fails. */
#ifndef BXC_H
#define BXC_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* After a failure, bxc_content_error() or bxc_sign_error() says why. */
enum bxc_result {
    BXC_RESULT_OK = 0,
    BXC_RESULT_BAD_INPUT = 1,     /* a source, a target or a value is wrong */
    BXC_RESULT_BAD_USAGE = 2,     /* the call cannot be made like this, or not yet */
    BXC_RESULT_DEVICE_FAILED = 3, /* the sign refused or could not be reached */
    BXC_RESULT_SYSTEM_FAILED = 4  /* no memory, or no file descriptors */
};

/* Such as "1.1.0". */
const char *bxc_version(void);

/* Errors, warnings and diagnostics are in English until this is called with "zh_CN", or with "" for
 * whatever the user has chosen, by LANG or in Windows. Any other name, or NULL, means English.
 * It holds for all handles, may be called from any thread at any time, and leaves the process's
 * locale alone. Returns the language that is now in force: "zh_CN" or "en". */
const char *bxc_set_language(const char *name);

/* ---- Content: a compiled source */

struct bxc_content;

struct bxc_content *bxc_content_new(void);
void bxc_content_free(struct bxc_content *content);

/* Gives ${name} a value, before compiling. Both strings are copied. */
enum bxc_result bxc_content_define(struct bxc_content *content, const char *name,
                                   const char *value);

/* Compiles a source file, or source text whose paths are relative to the current folder. A handle
 * compiles successfully once; after a failure it may try again. */
enum bxc_result bxc_content_compile(struct bxc_content *content, const char *path);
enum bxc_result bxc_content_compile_text(struct bxc_content *content, const char *text);

/* The last call's failure in one line, and all of the last compilation's errors and warnings as
 * the command line prints them. Each is "" if there is none, and lasts until the next call. */
const char *bxc_content_error(const struct bxc_content *content);
const char *bxc_content_diagnostics(const struct bxc_content *content);

/* The bytes of card file number `index`, from 0, with its name ("P000") and size; NULL past the
 * last. They last as long as the content. */
const unsigned char *bxc_content_file(const struct bxc_content *content, size_t index,
                                      const char **name, size_t *size_bytes);

/* ---- A sign: one card, and a link to it that is kept open and reopened as needed */

struct bxc_sign;

#define BXC_SIGN_ANY_ADDRESS 0xFFFEU

struct bxc_sign *bxc_sign_new(void);

/* Closes the link. Live values that have not been flushed are not sent. */
void bxc_sign_free(struct bxc_sign *sign);

/* Says where the card is, once: "192.0.2.7", "host:5005", "/dev/ttyUSB0" or "/dev/ttyUSB0@57600".
 * The address is the card's own, 0x8000 for a card on TCP, or BXC_SIGN_ANY_ADDRESS.
 * Nothing is connected until a call needs it. A serial port serves one handle at a time. */
enum bxc_result bxc_sign_open(struct bxc_sign *sign, const char *target, unsigned address);

/* Before bxc_sign_open(). The defaults are 2,000 ms for each answer, and 6 retries. */
enum bxc_result bxc_sign_set_patience(struct bxc_sign *sign, unsigned timeout_ms, unsigned retries);

/* The last call's failure, and its latest warning: a live value that could not be shown as it is,
 * or what an upload could not verify or found that would keep its content from being seen. Each is
 * "" if there is none, and lasts until the next call. */
const char *bxc_sign_error(const struct bxc_sign *sign);
const char *bxc_sign_warning(const struct bxc_sign *sign);

#define BXC_SIGN_FORCE 1U      /* send every file, even to a card of another size or generation */
#define BXC_SIGN_PRUNE 2U      /* delete the programs that the content does not have */
#define BXC_SIGN_CONFIGURE 4U  /* allow C000, whose wrong values can blank a panel */
#define BXC_SIGN_KEEP_FONTS 8U /* trust the font list of a card that hides its files */

/* Sends the files that the card lacks, and verifies them. `flags` is 0 or some of the above. */
enum bxc_result bxc_sign_upload(struct bxc_sign *sign, const struct bxc_content *content,
                                unsigned flags);

/* Makes the content's live areas the sign's, with no values yet. The content must outlast the sign,
 * or the next call of this. */
enum bxc_result bxc_sign_show(struct bxc_sign *sign, const struct bxc_content *content);

/* Keeps a copy of a live value, in place of the one before. Sends nothing. */
enum bxc_result bxc_sign_set(struct bxc_sign *sign, const char *name, const char *value);

/* Makes a live value missing, as `stale` does, until it is set again. Sends nothing. */
enum bxc_result bxc_sign_unset(struct bxc_sign *sign, const char *name);

/* Sends what is due: areas that have changed, at most once a second, and areas that would expire,
 * have gone stale or that the card has lost. It never waits for that second to pass, so call it
 * after each value, and about once a second in between. After a failure, later calls reconnect and
 * resend. */
enum bxc_result bxc_sign_update(struct bxc_sign *sign);

/* Returns when the card has the latest values. */
enum bxc_result bxc_sign_flush(struct bxc_sign *sign);

enum bxc_result bxc_sign_ping(struct bxc_sign *sign);
enum bxc_result bxc_sign_power(struct bxc_sign *sign, int on);

/* From 0 to 15. */
enum bxc_result bxc_sign_brightness(struct bxc_sign *sign, unsigned level);

/* Sets the card's clock to this computer's local time. Fails, and sends nothing, if that clock was
 * never set or TZ names no time zone. */
enum bxc_result bxc_sign_set_clock(struct bxc_sign *sign);

/* Plays one program ("P002") alone until it is unlocked or the power is cut. */
enum bxc_result bxc_sign_lock(struct bxc_sign *sign, const char *program);
enum bxc_result bxc_sign_unlock(struct bxc_sign *sign, const char *program);

/* Removes the live areas, and forgets their values. */
enum bxc_result bxc_sign_clear(struct bxc_sign *sign);

#ifdef __cplusplus
}
#endif

#endif
