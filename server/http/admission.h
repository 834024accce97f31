/* Judging a request by its head, before any of its body is kept. */
#ifndef BXC_SERVER_HTTP_ADMISSION_H
#define BXC_SERVER_HTTP_ADMISSION_H

#include "server/http/access.h"
#include "server/http/request.h"
#include "server/http/route.h"

enum { BXC_HTTP_MAX_HEAD_BYTES = 16 * 1024 }; /* the request line and the headers */

/* Fill the first part and zero the rest. */
struct bxc_admission {
    const struct bxc_route *routes;
    struct bxc_access access;
    struct bxc_warner warner;

    uint64_t quiet_until_ms; /* strangers cannot fill the log */
};

struct bxc_http_request_line {
    const char *method, *target, *version;
};

/* Gives the request's route and sets its name; or answers it with the refusal, and gives null. */
const struct bxc_route *bxc_admit(struct bxc_admission *admission, struct bxc_http_request *request,
                                  struct bxc_http_request_line line, uint64_t now_ms);

bool bxc_http_request_has_body(const struct bxc_http_request *request);

/* Fails if a body of this size is too large for the route. */
enum bxc_status bxc_check_body_size(const struct bxc_route *route, uint64_t size,
                                    struct bxc_error *error);

#endif
