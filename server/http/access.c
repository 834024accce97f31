#include "server/http/access.h"

#include <microhttpd.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/words.h"

#define BLANKS " \t"

/* ---- Addresses */

static bool is_loopback(const struct sockaddr *address)
{
    enum { LOOPBACK_NETWORK = 127 };

    if (address->sa_family == AF_INET)
        return ntohl(((const struct sockaddr_in *)address)->sin_addr.s_addr) >> 24 ==
               LOOPBACK_NETWORK;

    const struct in6_addr *v6 = &((const struct sockaddr_in6 *)address)->sin6_addr;
    return IN6_IS_ADDR_LOOPBACK(v6) ||
           (IN6_IS_ADDR_V4MAPPED(v6) && v6->s6_addr[12] == LOOPBACK_NETWORK);
}

/* A Host header, or what follows the scheme of an Origin. */
struct authority {
    char host[256];   /* without the brackets of an IPv6 address */
    const char *port; /* ":8050", or empty */
};

static bool parse_authority(const char *text, struct authority *authority)
{
    bool bracketed = text[0] == '[';
    const char *host = text + bracketed;
    size_t size = strcspn(host, bracketed ? "]" : ":");

    if (size == 0 || size >= sizeof authority->host || (bracketed && host[size] != ']'))
        return false;
    snprintf(authority->host, sizeof authority->host, "%.*s", (int)size, host);

    const char *port = authority->port = host + size + bracketed;
    return port[0] == '\0' || (port[0] == ':' && port[1 + strspn(port + 1, "0123456789")] == '\0');
}

/* Whether the name means loopback whatever anyone else's name server says. It is never looked up:
 * a stranger's name that resolves to 127.0.0.1 is just what must be kept out. */
static bool names_loopback(const struct bxc_access *access, const char *host)
{
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;

    if (uv_ip4_addr(host, 0, &v4) == 0)
        return is_loopback((const struct sockaddr *)&v4);
    if (strchr(host, '%') == nullptr && uv_ip6_addr(host, 0, &v6) == 0)
        return is_loopback((const struct sockaddr *)&v6);
    return bxc_same_word(host, "localhost") || bxc_same_word(host, access->host);
}

/* What follows the prefix, which may be in any letter case; or null. */
static const char *after(const char *text, const char *prefix)
{
    return strncasecmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : nullptr;
}

/* Any port will do, since a tunnel may lead here from another. Beyond loopback so will any name,
 * since we cannot know all of ours. */
static bool is_own_host(const struct bxc_access *access, const char *text)
{
    struct authority authority;

    return !access->loopback ||
           (parse_authority(text, &authority) && names_loopback(access, authority.host));
}

/* Whether the page that sent the request came from where the request went. It may have come by
 * https, through a proxy. */
static bool is_own_origin(const struct bxc_access *access, const struct bxc_access_request *request)
{
    const char *plain = after(request->origin, "http://");
    const char *place = plain != nullptr ? plain : after(request->origin, "https://");
    struct authority from, to;

    if (place == nullptr || request->host == nullptr || !parse_authority(place, &from) ||
        !parse_authority(request->host, &to) || strcmp(from.port, to.port) != 0)
        return false;
    return access->loopback ? names_loopback(access, from.host) : bxc_same_word(from.host, to.host);
}

/* ---- The token */

/* Takes a time that depends on the length of `offered` alone, so that guesses cannot be refined. */
static bool is_token(const char *token, const char *offered)
{
    size_t token_size = strlen(token), offered_size = strlen(offered);
    volatile size_t difference = token_size ^ offered_size;

    for (size_t i = 0; i < offered_size; i++)
        difference |= (uint8_t)offered[i] ^ (uint8_t)token[i % token_size];
    return difference == 0;
}

static enum bxc_status check_token(const char *token, const char *authorization,
                                   struct bxc_error *error)
{
    const char *offered = authorization != nullptr ? after(authorization, "Bearer ") : nullptr;

    if (offered == nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "this server needs its BXC_TOKEN, as 'Authorization: Bearer TOKEN'");
    if (!is_token(token, offered + strspn(offered, BLANKS)))
        return BXC_FAIL(error, BXC_BAD_USAGE, "the token is not this server's BXC_TOKEN");
    return BXC_OK;
}

static bool fits_a_header(const char *token)
{
    for (const char *c = token; *c != '\0'; c++) {
        if ((uint8_t)*c < ' ' || *c == '\x7f')
            return false;
    }
    return token[0] != ' ' && token[strlen(token) - 1] != ' ';
}

/* ---- The rules */

enum bxc_status bxc_access_init(struct bxc_access *access, const struct sockaddr *address,
                                const char *host, const char *token, struct bxc_error *error)
{
    *access = (struct bxc_access){
        .loopback = is_loopback(address),
        .host = host,
        .token = token != nullptr && token[0] != '\0' ? token : nullptr,
    };
    if (access->token == nullptr && !access->loopback)
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "other computers could reach %.200s and change the signs; set BXC_TOKEN to "
                        "a long secret, or listen on 127.0.0.1",
                        host);
    if (access->token != nullptr && !fits_a_header(access->token))
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "BXC_TOKEN has a control character, or a space at one end, so no client "
                        "could send it");
    return BXC_OK;
}

/* A form always names its type, so a POST with neither a type nor a body is none of a form's. */
static enum bxc_status check_type(const struct bxc_access_request *request, struct bxc_error *error)
{
    const char *type = request->content_type;
    const char *rest = type != nullptr ? after(type, "application/json") : nullptr;

    if (type == nullptr && !request->has_body)
        return BXC_OK;
    if (rest != nullptr && strchr(";", rest[strspn(rest, BLANKS)]) != nullptr) /* or the end */
        return BXC_OK;
    return BXC_FAIL(error, BXC_BAD_USAGE,
                    "a POST needs 'Content-Type: application/json', and this has %.80s",
                    type != nullptr ? type : "none");
}

unsigned bxc_access_refusal(const struct bxc_access *access,
                            const struct bxc_access_request *request, struct bxc_error *error)
{
    if (request->host != nullptr && !is_own_host(access, request->host)) {
        bxc_error_set(error, BXC_BAD_USAGE,
                      "Host '%.80s' is not this server; call it localhost or 127.0.0.1",
                      request->host);
        return MHD_HTTP_FORBIDDEN;
    }
    if (request->origin != nullptr && !is_own_origin(access, request)) {
        bxc_error_set(error, BXC_BAD_USAGE,
                      "Origin '%.80s' is not this server, and other sites' pages may not use it",
                      request->origin);
        return MHD_HTTP_FORBIDDEN;
    }
    if (access->token != nullptr && !request->public &&
        check_token(access->token, request->authorization, error) != BXC_OK)
        return MHD_HTTP_UNAUTHORIZED;
    if (request->posts && check_type(request, error) != BXC_OK)
        return MHD_HTTP_UNSUPPORTED_MEDIA_TYPE;
    return 0;
}
