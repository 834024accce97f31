/* The page's own files, which packaging/embed builds into the program. */
#include <string.h>

#include "server/http/api.h"

struct web_file {
    const char *name;
    const uint8_t *data;
    size_t size;
};

#include "web_files.inc"

/* No script or style but these files, and no request to anywhere else. Pictures are fetched with
 * the token, and so are shown from blobs. */
#define PAGE_POLICY \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; " \
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

static const struct {
    const char *extension, *type;
} types[] = {
    {".html", "text/html; charset=utf-8"},
    {".js", "text/javascript; charset=utf-8"},
    {".css", "text/css; charset=utf-8"},
    {".svg", "image/svg+xml"},
};

static const char *type_of(const char *name)
{
    const char *extension = strrchr(name, '.');

    for (size_t i = 0; extension != nullptr && i < BXC_COUNT(types); i++) {
        if (strcmp(extension, types[i].extension) == 0)
            return types[i].type;
    }
    return "application/octet-stream";
}

static void send_file(struct bxc_http_request *request, const char *name)
{
    for (size_t i = 0; i < BXC_COUNT(web_files); i++) {
        const struct web_file *file = &web_files[i];

        if (strcmp(file->name, name) == 0) {
            bxc_http_reply_file(request, type_of(name), (struct bxc_bytes){file->data, file->size});
            return;
        }
    }
    bxc_http_reply_error(request, MHD_HTTP_NOT_FOUND, "the page has no file named '%.200s'", name);
}

void bxc_api_get_page(struct bxc_http_request *request)
{
    request->policy = PAGE_POLICY;
    send_file(request, "index.html");
}

void bxc_api_get_page_file(struct bxc_http_request *request)
{
    send_file(request, request->name);
}
