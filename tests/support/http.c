#include "tests/support/http.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/socket.h>
#include <unistd.h>

int http_connect(int port)
{
    const struct timeval patience = {.tv_sec = 30};
    const struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

    assert_true(fd >= 0);
    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    assert_int_equal(connect(fd, (const struct sockaddr *)&address, sizeof address), 0);
    return fd;
}

bool http_send(int fd, const char *text)
{
    return send(fd, text, strlen(text), MSG_NOSIGNAL) == (ssize_t)strlen(text);
}

/* False if the connection closes first. */
static bool receive_exactly(int fd, struct bxc_buffer *out, size_t size)
{
    if (size == 0)
        return true;

    ssize_t got = recv(fd, bxc_buffer_extend(out, size), size, MSG_WAITALL);
    if (got < 0 && errno == EAGAIN)
        fail_msg("the server neither answered nor closed");
    return got == (ssize_t)size;
}

struct http_reply http_receive(int fd, bool to_head)
{
    struct http_reply reply = {.head = "", .body = ""};
    struct bxc_buffer head = {}, body = {};

    /* A byte at a time, so as to leave whatever follows this reply unread. */
    while (head.size < 4 || memcmp(head.data + head.size - 4, "\r\n\r\n", 4) != 0) {
        if (!receive_exactly(fd, &head, 1)) {
            bxc_buffer_clear(&head);
            return reply;
        }
    }
    reply.head = (const char *)keep(&head).data;
    reply.status = (int)strtol(reply.head + strlen("HTTP/1.1"), nullptr, 10);

    size_t size = to_head ? 0 : strtoul(http_header(reply, "Content-Length"), nullptr, 10);
    assert_true(receive_exactly(fd, &body, size));
    reply.bytes = keep(&body);
    reply.body = (const char *)reply.bytes.data;
    return reply;
}

struct http_reply http_request(int port, const char *method, const char *path, const char *headers,
                               const char *body)
{
    struct bxc_buffer request = {};
    int fd = http_connect(port);

    headers = headers != nullptr ? headers : "";
    bxc_put_format(&request, "%s %s HTTP/1.1\r\n%s", method, path, headers);
    if (strstr(headers, "Host:") == nullptr)
        bxc_put_format(&request, "Host: 127.0.0.1:%d\r\n", port);
    if (body != nullptr && strstr(headers, "Content-Type:") == nullptr)
        bxc_put_text(&request, "Content-Type: application/json\r\n");
    if (body != nullptr)
        bxc_put_format(&request, "Content-Length: %zu\r\n", strlen(body));
    bxc_put_format(&request, "\r\n%s", body != nullptr ? body : "");
    http_send(fd, bxc_buffer_text(&request));
    bxc_buffer_clear(&request);

    struct http_reply reply = http_receive(fd, strcmp(method, "HEAD") == 0);
    close(fd);
    return reply;
}

struct http_reply http_get(int port, const char *path)
{
    return http_request(port, "GET", path, nullptr, nullptr);
}

struct http_reply http_post(int port, const char *path, const char *json)
{
    return http_request(port, "POST", path, nullptr, json);
}

const char *http_header(struct http_reply reply, const char *name)
{
    size_t size = strlen(name);

    for (const char *line = reply.head; (line = strchr(line, '\n')) != nullptr;) {
        line++;
        if (strncasecmp(line, name, size) == 0 && line[size] == ':')
            return formatted("%.*s", (int)strcspn(line + size + 2, "\r"), line + size + 2);
    }
    return "(missing)";
}

const char *http_escaped(const char *name)
{
    struct bxc_buffer out = {};

    for (const unsigned char *c = (const unsigned char *)name; *c != '\0'; c++)
        bxc_put_format(&out, *c < 128 && isalnum(*c) ? "%c" : "%%%02X", *c);
    return (const char *)keep(&out).data;
}

void check_status(struct http_reply reply, int expected, const char *file, int line)
{
    if (reply.status == expected)
        return;
    fprintf(stderr, "status %d, expected %d\n%s%.4000s\n", reply.status, expected, reply.head,
            reply.body);
    _fail(file, line);
}
