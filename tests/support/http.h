/* A small HTTP client, for servers that a test has started on 127.0.0.1.
 *
 * Every wait fails the test after 30 seconds. */
#ifndef BXC_TESTS_HTTP_H
#define BXC_TESTS_HTTP_H

#include "tests/support/process.h"

struct http_reply {
    int status;       /* 0 if the connection closed with no reply */
    const char *head; /* the status line and the headers */
    const char *body;
    struct bxc_bytes bytes; /* the body again, for one that is not text */
};

/* One request on a connection of its own. `headers` are whole lines, each ending in \r\n, or null.
 * Host is added unless they have it, and so is the type of JSON if there is a body. */
struct http_reply http_request(int port, const char *method, const char *path, const char *headers,
                               const char *body);

struct http_reply http_get(int port, const char *path);
struct http_reply http_post(int port, const char *path, const char *json);

/* The value of a header, or "(missing)". */
const char *http_header(struct http_reply reply, const char *name);

/* A name as one segment of a path. */
const char *http_escaped(const char *name);

/* The steps of a request, for a test that keeps a connection or misbehaves on it. Sending gives
 * false once the server has closed. A reply to HEAD has no body whatever its Content-Length. */
int http_connect(int port);
bool http_send(int fd, const char *text);
struct http_reply http_receive(int fd, bool to_head);

#define assert_status(reply, expected) check_status((reply), (expected), __FILE__, __LINE__)
void check_status(struct http_reply reply, int expected, const char *file, int line);

#endif
