/* Holding a server's replies to server/http/openapi.json. */
#ifndef BXC_TESTS_OPENAPI_H
#define BXC_TESTS_OPENAPI_H

#include <jansson.h>

#include "tests/support/http.h"

json_t *openapi_document(void);

/* The operation for a method and a path as the document spells it, or null. */
json_t *openapi_operation(const char *method, const char *path);

/* Fails the test unless the operation has a response for the reply's status and type, and any JSON
 * fits its schema. It is stricter than the standard: a member that is not described is a failure.
 * A status that has only "default" to describe it must be named in that one's description. */
void openapi_check(const json_t *operation, struct http_reply reply);

#endif
