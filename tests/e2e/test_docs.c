/* The manual is true: every `led` block compiles, every `sh` block runs, and every link leads
 * somewhere. A page's commands run in order, in a copy of samples/, with a simulator of their own
 * standing in for 127.0.0.1. */
#include <glob.h>
#include <string.h>

#include "base/path.h"
#include "tests/support/sim.h"

static glob_t pages;

static int find_pages(void **state)
{
    (void)state;
    return glob("README*.md", 0, NULL, &pages) ||
           glob("DEVELOPERS.md", GLOB_APPEND, NULL, &pages) ||
           glob("docs/*.md", GLOB_APPEND, NULL, &pages);
}

/* The text between the next `opening` and `closing`, or NULL. */
static const char *next_between(const char **text, const char *opening, const char *closing)
{
    const char *start = strstr(*text, opening);
    const char *end = start != NULL ? strstr(start + strlen(opening), closing) : NULL;

    if (end == NULL)
        return NULL;
    start += strlen(opening);
    *text = end;
    return formatted("%.*s", (int)(end - start), start);
}

static const char *aimed_at(const char *commands, const char *target)
{
    static const char host[] = "--to 127.0.0.1";
    struct bxc_buffer aimed = {0};

    for (const char *at; (at = strstr(commands, host)) != NULL;) {
        bxc_put_format(&aimed, "%.*s--to %s", (int)(at - commands), commands, target);
        commands = at + strlen(host);
        commands += *commands == ':' ? 1 + strspn(commands + 1, "0123456789") : 0;
    }
    bxc_put_text(&aimed, commands);
    return (const char *)keep(&aimed).data;
}

TEST(every_source_compiles)
{
    size_t count = 0;

    run_ok("cp -r \"$ROOT\"/samples sources");
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        const char *text = read_text(pages.gl_pathv[i]);

        for (const char *source; (source = next_between(&text, "```led\n", "```")) != NULL;
             count++) {
            const char *name = formatted("sources/%s.led", bxc_path_base(pages.gl_pathv[i]));

            write_text(name, source);
            run_ok("bxc check %s -D title=东门 -Werror -Wno-expired", name);
        }
    }
    assert_true(count >= 10);
    run_ok("for source in \"$ROOT\"/samples/*.led; do bxc check \"$source\" -D title=东门 -Werror "
           "|| exit; done");
}

TEST(every_command_runs)
{
    size_t count = 0;

    for (size_t i = 0; i < pages.gl_pathc; i++) {
        const char *text = read_text(pages.gl_pathv[i]);
        const char *page = bxc_path_base(pages.gl_pathv[i]);
        struct sim sim = sim_start(" ");

        run_ok("cp -r \"$ROOT\"/samples %s && ln -s . %s/samples && mkdir %s/build && "
               "ln -s \"$(command -v bxc)\" %s/build/bxc",
               page, page, page, page);
        for (const char *commands; (commands = next_between(&text, "```sh\n", "```")) != NULL;
             count++) {
            assert_lacks(commands, "192.0.2.");
            run_ok("set -e; cd %s\n%s", page, aimed_at(commands, sim.target));
        }
        sim_stop(&sim);
    }
    assert_true(count >= 20);
}

TEST(every_link_leads_to_a_file)
{
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        const char *text = read_text(pages.gl_pathv[i]);

        for (const char *link; (link = next_between(&text, "](", ")")) != NULL;) {
            const char *file = formatted("%.*s", (int)strcspn(link, "#"), link);

            if (file[0] != '\0' && !strstr(file, "://") &&
                !exists(bxc_path_sibling(test_arena(), pages.gl_pathv[i], file)))
                fail_msg("%s: %s does not exist", pages.gl_pathv[i], link);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_source_compiles),
        cmocka_unit_test(every_command_runs),
        cmocka_unit_test(every_link_leads_to_a_file),
    };

    return cmocka_run_group_tests(tests, find_pages, NULL);
}
