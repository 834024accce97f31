/* "Who may come in", as decisions. No socket is opened, so any address can be tried. */
#include <string.h>

#include "link/listener.h"
#include "server/http/access.h"
#include "tests/support/support.h"

#define TOKEN "s3cret-of-the-site"
#define BEARER "Bearer " TOKEN

static struct bxc_error error;

static enum bxc_status try_start(struct bxc_access *access, const char *host, const char *token)
{
    union bxc_socket_address address;

    assert_true(uv_ip4_addr(host, 0, &address.v4) == 0 || uv_ip6_addr(host, 0, &address.v6) == 0);
    return bxc_access_init(access, &address.any, host, token, &error);
}

static unsigned refusal(const char *host, const char *token, struct bxc_access_request request)
{
    struct bxc_access access;

    assert_ok(try_start(&access, host, token), &error);
    return bxc_access_refusal(&access, &request, &error);
}

#define ON_LOOPBACK(...) refusal("127.0.0.1", nullptr, (struct bxc_access_request){__VA_ARGS__})
#define ELSEWHERE(...) refusal("192.0.2.7", TOKEN, (struct bxc_access_request){__VA_ARGS__})

TEST(only_loopback_starts_without_a_token)
{
    static const char *const near[] = {"127.0.0.1", "127.255.0.9", "::1", "::ffff:127.0.0.1"};
    static const char *const far[] = {"0.0.0.0",         "::",          "192.0.2.7",
                                      "128.0.0.1",       "2001:db8::1", "198.51.100.127",
                                      "::ffff:192.0.2.7"};
    struct bxc_access access;

    for (size_t i = 0; i < BXC_COUNT(near); i++)
        assert_ok(try_start(&access, near[i], nullptr), &error);
    for (size_t i = 0; i < BXC_COUNT(far); i++) {
        assert_int_equal(try_start(&access, far[i], nullptr), BXC_BAD_USAGE);
        assert_int_equal(try_start(&access, far[i], ""), BXC_BAD_USAGE);
        assert_contains(error.message, "BXC_TOKEN");
        assert_ok(try_start(&access, far[i], TOKEN), &error);
    }
}

TEST(a_token_that_cannot_be_sent_is_refused_without_being_shown)
{
    static const char *const tokens[] = {TOKEN "\r", " " TOKEN, TOKEN " ", " "};
    struct bxc_access access;

    for (size_t i = 0; i < BXC_COUNT(tokens); i++) {
        assert_int_equal(try_start(&access, "127.0.0.1", tokens[i]), BXC_BAD_USAGE);
        assert_lacks(error.message, TOKEN);
    }
}

TEST(loopback_takes_only_its_own_names_as_the_host)
{
    static const char *const own[] = {"localhost",   "LocalHost:8050", "127.0.0.1:8050",
                                      "127.0.0.2:1", "[::1]",          "[::1]:8050"};
    static const char *const foreign[] = {
        "example.com",
        "example.com:8050",
        "localhost.example.com",
        "127.0.0.1.example.com:8050",
        "localhost:8050@example.com",
        "localhost:80 example.com",
        "notlocalhost",
        "192.0.2.7",
        "0.0.0.0:8050",
        "[::]",
        "[::1",
        "[::1]x",
        "[::1%example.com]",
        ":8050",
        "",
    };

    for (size_t i = 0; i < BXC_COUNT(own); i++)
        assert_int_equal(ON_LOOPBACK(.host = own[i]), 0);
    for (size_t i = 0; i < BXC_COUNT(foreign); i++)
        assert_int_equal(ON_LOOPBACK(.host = foreign[i], .public = true), 403);
    assert_int_equal(ON_LOOPBACK(.host = formatted("%01000d", 0)), 403);
}

TEST(the_name_that_it_listens_on_is_its_own)
{
    const struct bxc_access access = {.loopback = true, .host = "gatehouse"};

    assert_int_equal(
        bxc_access_refusal(&access, &(struct bxc_access_request){.host = "Gatehouse:1"}, &error),
        0);
}

TEST(a_page_from_elsewhere_is_refused_even_from_another_port)
{
    static const char *const own[] = {"http://127.0.0.1:8050", "http://localhost:8050"};
    static const char *const foreign[] = {
        "http://example.com:8050",
        "http://127.0.0.1:8050.example.com",
        "http://127.0.0.1:8050@example.com",
        "http://127.0.0.1:3000",
        "http://127.0.0.1:80500",
        "http://127.0.0.1",
        "ftp://127.0.0.1:8050",
        "127.0.0.1:8050",
        "null",
        "",
    };

    for (size_t i = 0; i < BXC_COUNT(own); i++)
        assert_int_equal(ON_LOOPBACK(.host = "127.0.0.1:8050", .origin = own[i]), 0);
    for (size_t i = 0; i < BXC_COUNT(foreign); i++)
        assert_int_equal(ON_LOOPBACK(.host = "127.0.0.1:8050", .origin = foreign[i]), 403);
    assert_int_equal(ON_LOOPBACK(.origin = own[0]), 403);
}

TEST(a_post_must_be_json_or_nothing_at_all)
{
    static const char *const json[] = {"application/json", "Application/JSON",
                                       "application/json ; charset=utf-8"};
    static const char *const others[] = {
        "text/plain",
        "application/x-www-form-urlencoded",
        "multipart/form-data; boundary=application/json",
        "text/plain; application/json",
        "application/json, text/plain",
        "application/jsonp",
        "",
    };

    for (size_t i = 0; i < BXC_COUNT(json); i++)
        assert_int_equal(ON_LOOPBACK(.posts = true, .has_body = true, .content_type = json[i]), 0);
    for (size_t i = 0; i < BXC_COUNT(others); i++) {
        assert_int_equal(ON_LOOPBACK(.posts = true, .content_type = others[i]), 415);
        assert_int_equal(
            ELSEWHERE(.authorization = BEARER, .posts = true, .content_type = others[i]), 415);
    }
    assert_int_equal(ON_LOOPBACK(.posts = true, .has_body = true), 415);
    assert_int_equal(ON_LOOPBACK(.posts = true), 0);
}

TEST(only_the_whole_token_opens_a_route_that_is_not_public)
{
    static const char *const wrong[] = {
        nullptr,        "",         "Bearer",     "Bearer ",          TOKEN,
        "Basic " TOKEN, BEARER "x", BEARER TOKEN, "Bearer s3cret-of", "Bearer S3cret-of-the-site",
    };

    assert_int_equal(ELSEWHERE(.authorization = BEARER), 0);
    assert_int_equal(ELSEWHERE(.authorization = "bearer   " TOKEN), 0);
    for (size_t i = 0; i < BXC_COUNT(wrong); i++) {
        assert_int_equal(ELSEWHERE(.authorization = wrong[i]), 401);
        assert_lacks(error.message, "3cret");
        assert_int_equal(ELSEWHERE(.authorization = wrong[i], .public = true), 0);
    }
}

TEST(beyond_loopback_any_host_will_do_but_not_any_page)
{
    assert_int_equal(ELSEWHERE(.authorization = BEARER, .host = "signs.example.com"), 0);
    assert_int_equal(ELSEWHERE(.host = "localhost"), 401);
    assert_int_equal(ELSEWHERE(.authorization = BEARER, .host = "signs.example.com",
                               .origin = "https://Signs.example.com"),
                     0);
    assert_int_equal(ELSEWHERE(.authorization = BEARER, .host = "signs.example.com",
                               .origin = "https://example.com"),
                     403);
}

TEST(a_token_on_loopback_adds_to_its_rules)
{
    struct bxc_access_request request = {.host = "localhost"};

    assert_int_equal(refusal("127.0.0.1", TOKEN, request), 401);
    request.authorization = BEARER;
    assert_int_equal(refusal("127.0.0.1", TOKEN, request), 0);
    request.host = "example.com";
    assert_int_equal(refusal("127.0.0.1", TOKEN, request), 403);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_loopback_starts_without_a_token),
        cmocka_unit_test(a_token_that_cannot_be_sent_is_refused_without_being_shown),
        cmocka_unit_test(loopback_takes_only_its_own_names_as_the_host),
        cmocka_unit_test(the_name_that_it_listens_on_is_its_own),
        cmocka_unit_test(a_page_from_elsewhere_is_refused_even_from_another_port),
        cmocka_unit_test(a_post_must_be_json_or_nothing_at_all),
        cmocka_unit_test(only_the_whole_token_opens_a_route_that_is_not_public),
        cmocka_unit_test(beyond_loopback_any_host_will_do_but_not_any_page),
        cmocka_unit_test(a_token_on_loopback_adds_to_its_rules),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
